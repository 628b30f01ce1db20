/* The builder's storage, its open regions, and value numbering within them. */
#include "base/memory.h"
#include "ir/builder_state.h"
#include "ir/fold/fold.h"

enum {
    USUAL_COUNT = 120,
};

static ir_value fail(ir_builder *builder) {
    builder->failed = true;
    if (builder->on_failure) {
        longjmp(*builder->on_failure, 1);
    }
    return IR_NONE;
}

ir_builder *ir_builder_create_sized(uint32_t count) {
    ir_builder *builder = base_allocate(sizeof *builder);
    if (!builder) {
        return NULL;
    }
    if (!base_reserve(&builder->program.instructions, &builder->capacity, count + count / 8 + 8,
                      sizeof(ir_instruction)) ||
        !base_reserve(&builder->regions, &builder->region_capacity, 1, sizeof(ir_open_region))) {
        ir_builder_destroy(builder);
        return NULL;
    }
    builder->program.count = 1;
    return builder;
}

ir_builder *ir_builder_create(void) {
    return ir_builder_create_sized(USUAL_COUNT);
}

void ir_builder_destroy(ir_builder *builder) {
    if (builder) {
        base_free(builder->program.instructions);
        base_free(builder->program.variables);
        base_free(builder->table);
        base_free(builder->regions);
        base_free(builder->accesses);
        base_free(builder);
    }
}

ir_program *ir_finish(ir_builder *builder) {
    ir_program *program = NULL;
    if (builder && !builder->failed) {
        program = base_duplicate(&builder->program, sizeof *program);
    }
    if (program) {
        builder->program = (ir_program){0};
    }
    ir_builder_destroy(builder);
    return program;
}

static bool is_in_sight(const ir_builder *builder, ir_sighting sighting) {
    return sighting.depth <= builder->depth &&
           builder->regions[sighting.depth].opener < sighting.position;
}

static void follow_control(ir_builder *builder, ir_opcode opcode, uint32_t position) {
    if (opcode == IR_ELSE) {
        builder->regions[builder->depth].opener = position;
    } else if (opcode == IR_END_IF || opcode == IR_END_LOOP) {
        builder->depth--;
    } else if (base_reserve(&builder->regions, &builder->region_capacity, builder->depth + 2,
                            sizeof *builder->regions)) {
        uint32_t loop = opcode == IR_LOOP ? position : builder->regions[builder->depth].loop;
        builder->regions[++builder->depth] = (ir_open_region){position, loop};
    } else {
        fail(builder);
    }
}

static inline ir_value store(ir_builder *builder, const ir_instruction *instruction) {
    ir_program *program = &builder->program;
    if (program->count == builder->capacity &&
        !base_reserve(&program->instructions, &builder->capacity, (size_t)program->count + 1,
                      sizeof *instruction)) {
        return fail(builder);
    }
    program->instructions[program->count] = *instruction;
    return program->count++;
}

ir_value ir_append(ir_builder *builder, const ir_instruction *instruction) {
    ir_value value = store(builder, instruction);
    if (ir_has(instruction, IR_CONTROL) && !builder->failed) {
        follow_control(builder, instruction->opcode, value);
    }
    return value;
}

/* The entry that holds the instruction's twin, or else the empty one where it belongs. */
static inline ir_sighting *find_entry(const ir_builder *builder,
                                      const ir_instruction *instruction) {
    uint64_t words[3];
    _Static_assert(sizeof words == sizeof *instruction, "an instruction has no padding");
    memcpy(words, instruction, sizeof words);
    uint64_t hash = words[0] * 0x9e3779b97f4a7c15ULL + words[1] * 0xc2b2ae3d27d4eb4fULL +
                    words[2] * 0x165667b19e3779f9ULL;

    /* The top bits are the only ones that every bit of a float constant reaches. */
    uint32_t index = (uint32_t)(((hash >> 32) * builder->table_size) >> 32);
    for (;; index = (index + 1) & (builder->table_size - 1)) {
        ir_sighting *entry = &builder->table[index];
        if (!entry->position ||
            memcmp(ir_at(builder, entry->position), instruction, sizeof *instruction) == 0) {
            return entry;
        }
    }
}

static bool grow_table(ir_builder *builder) {
    ir_sighting *old = builder->table;
    uint32_t old_size = builder->table_size;
    uint64_t size = old_size ? (uint64_t)old_size * 4 : 16;
    while (size < (uint64_t)builder->capacity * 2) {
        size *= 2;
    }
    ir_sighting *table = size <= UINT32_MAX ? base_allocate_array(size, sizeof *table) : NULL;
    if (!table) {
        return false;
    }

    builder->table = table;
    builder->table_size = (uint32_t)size;
    builder->table_room = (uint32_t)size / 2;
    for (uint32_t i = 0; i < old_size; i++) {
        if (old[i].position && is_in_sight(builder, old[i])) {
            *find_entry(builder, ir_at(builder, old[i].position)) = old[i];
            builder->table_room--;
        }
    }
    base_free(old);
    return true;
}

ir_value ir_insert_numbered(ir_builder *builder, const ir_instruction *instruction) {
    if (!ir_is_pure(instruction)) {
        return ir_append(builder, instruction);
    }
    if (!builder->table_room && !grow_table(builder)) {
        return fail(builder);
    }
    ir_sighting *entry = find_entry(builder, instruction);
    if (!entry->position) {
        builder->table_room--;
    } else if (is_in_sight(builder, *entry)) {
        return entry->position;
    }
    entry->depth = instruction->opcode == IR_CONSTANT ? 0 : builder->depth;
    entry->position = store(builder, instruction);
    return entry->position;
}

ir_value ir_insert_folded(ir_builder *builder, ir_instruction *instruction) {
    ir_value folded = ir_fold(builder, instruction);
    if (folded || instruction->opcode == IR_NOTHING) {
        return folded;
    }
    return ir_insert_numbered(builder, instruction);
}

static ir_type infer_type(const ir_builder *builder, const ir_instruction *instruction) {
    ir_type type = ir_opcodes[instruction->opcode].type;
    if (type != IR_TYPE_ANY) {
        return type;
    }
    switch (instruction->opcode) {
    case IR_CONSTANT:
        return instruction->type ? instruction->type : IR_TYPE_WORD;
    case IR_GET:
        return builder->program.variables[instruction->immediate].type;
    default:
        return ir_type_of(builder, instruction->operands[instruction->opcode == IR_SELECT]);
    }
}

/* A scalar that nothing can have written since its last access is not read again. The caller gets
 * its constants at once this way, and most reads never become instructions. */
static ir_value access_scalar(ir_builder *builder, ir_instruction *instruction) {
    ir_sighting *latest = &builder->accesses[instruction->immediate];
    uint32_t index;
    bool is_element = ir_is_constant(builder, instruction->operands[0], &index) && index == 0;
    if (is_element && instruction->opcode == IR_GET && is_in_sight(builder, *latest) &&
        latest->position > builder->regions[builder->depth].loop) {
        const ir_instruction *access = ir_at(builder, latest->position);
        return access->opcode == IR_GET ? latest->position : access->operands[1];
    }
    ir_value value = ir_insert_folded(builder, instruction);
    *latest = (ir_sighting){is_element ? value : 0, builder->depth};
    return value;
}

ir_value ir_insert(ir_builder *builder, ir_instruction instruction) {
    if (builder->failed) {
        return IR_NONE;
    }
    instruction.type = (uint8_t)infer_type(builder, &instruction);
    if (ir_is_variable_access(&instruction) &&
        builder->program.variables[instruction.immediate].length == 1) {
        return access_scalar(builder, &instruction);
    }
    return ir_insert_folded(builder, &instruction);
}

ir_value ir_constant(ir_builder *builder, ir_type type, uint32_t bits) {
    ir_instruction constant = {.opcode = IR_CONSTANT, .type = (uint8_t)type, .immediate = bits};
    return builder->failed ? IR_NONE : ir_insert_numbered(builder, &constant);
}

ir_variable ir_declare(ir_builder *builder, ir_type type, uint32_t length) {
    ir_program *program = &builder->program;
    size_t needed = (size_t)program->variable_count + 1;
    if (!base_reserve(&program->variables, &builder->variable_capacity, needed,
                      sizeof *program->variables) ||
        !base_reserve(&builder->accesses, &builder->access_capacity, needed,
                      sizeof *builder->accesses)) {
        return fail(builder);
    }
    program->variables[program->variable_count] = (ir_variable_info){type, length};
    return program->variable_count++;
}

void ir_end_if(ir_builder *builder) {
    if (ir_at(builder, builder->regions[builder->depth].opener)->opcode == IR_IF) {
        ir_else(builder);
    }
    ir_insert(builder, (ir_instruction){.opcode = IR_END_IF});
}

ir_type ir_type_of(const ir_builder *builder, ir_value value) {
    return ir_at(builder, value)->type;
}

bool ir_is_constant(const ir_builder *builder, ir_value value, uint32_t *bits) {
    const ir_instruction *instruction = ir_at(builder, value);
    if (instruction->opcode != IR_CONSTANT) {
        return false;
    }
    if (bits) {
        *bits = instruction->immediate;
    }
    return true;
}

uint32_t ir_instruction_count(const ir_builder *builder) {
    return builder->program.count;
}
