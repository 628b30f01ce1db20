/* Turns the allocator's steps into instructions, for the System V calling convention.
 *
 * Scratch memory holds the slots and then the frame. */
#include "backend/x86/assembler.h"

enum {
    /* The scratch register points this far in, so that negative displacements are of use too. */
    SCRATCH_BIAS = 128,
    LOOP_ALIGNMENT = 32,
    GENERAL_COUNT = 16,
    R12_TO_R15 = 0xf000,
    CALLEE_SAVED = 1 << X86_RBX | 1 << X86_RBP | R12_TO_R15,
    BYTES_PER_STEP = 8, /* A generous average. */
};

/* A constant's places in the pool, plus one. */
typedef struct pool_entry {
    uint32_t word, vector;
} pool_entry;

typedef struct emitter {
    x86_assembler assembler;
    const machine_instruction *instructions;
    const allocator_plan *plan;
    uint32_t lanes;
    size_t frame_offset;
    pool_entry *pooled;
} emitter;

static uint8_t number_of(uint8_t place) {
    return place >= X86_FIRST_VECTOR ? place - X86_FIRST_VECTOR : place % GENERAL_COUNT;
}

static void emit(emitter *out, x86_instruction instruction) {
    x86_assemble(&out->assembler, &instruction);
}

/* For the idioms that read nothing. */
static void emit_on_itself(emitter *out, x86_opcode opcode, uint8_t number) {
    emit(out, (x86_instruction){
                  .opcode = opcode, .reg = number, .vvvv = number, .rm = x86_register(number)});
}

static x86_operand in_scratch(size_t offset) {
    return x86_memory(X86_SCRATCH_REGISTER, (int32_t)offset - SCRATCH_BIAS);
}

static x86_operand in_pool(emitter *out, machine_value value, bool is_one_word) {
    const machine_instruction *constant = &out->instructions[value];
    uint32_t *entry = is_one_word ? &out->pooled[value].word : &out->pooled[value].vector;
    if (!*entry) {
        bool is_general = constant->result == MACHINE_GENERAL;
        uint32_t count = is_general ? 2 : is_one_word ? 1 : out->lanes;
        uint32_t words[IR_MAX_LANES] = {0};
        for (uint32_t i = 0; i < (is_general ? 1 : count); i++) {
            words[i] = machine_constant_word(constant, i);
        }
        *entry = 1 + x86_add_to_pool(&out->assembler, words, count * (uint32_t)sizeof *words);
    }
    return x86_memory(X86_RIP, (int32_t)*entry - 1);
}

static bool is_broadcast(const emitter *out, const machine_instruction *constant) {
    return out->assembler.is_avx512 && constant->result == MACHINE_VECTOR &&
           !(constant->variant & MACHINE_IS_PATTERN);
}

/* Where an instruction of `opcode` reads a value from. */
static x86_operand locate(emitter *out, x86_opcode opcode, uint8_t place, machine_value value) {
    if (place != ALLOCATOR_IN_MEMORY) {
        return x86_register(number_of(place));
    }
    if (out->instructions[value].kind != MACHINE_CONSTANT) {
        return in_scratch(out->plan->slots[value]);
    }
    bool broadcasts =
        x86_rows[opcode].flags & X86_BROADCASTS && is_broadcast(out, &out->instructions[value]);
    x86_operand operand = in_pool(out, value, broadcasts);
    operand.is_broadcast = broadcasts;
    return operand;
}

static void emit_all_ones(emitter *out, machine_class class, uint8_t number) {
    if (class == MACHINE_MASK) {
        /* Nothing writes k0, so reading it waits for nothing. */
        emit(out, (x86_instruction){.opcode = X86_KXNORW, .reg = number, .rm = x86_register(0)});
    } else {
        emit_on_itself(out, X86_VPCMPEQD, number);
    }
}

static void emit_constant(emitter *out, uint8_t number, machine_value value) {
    const machine_instruction *constant = &out->instructions[value];
    bool is_mask = constant->result == MACHINE_MASK;
    bool broadcasts = is_broadcast(out, constant);
    if (constant->result == MACHINE_GENERAL) {
        /* Even for zero, since xor would change the flags. */
        emit(out, (x86_instruction){.opcode = X86_MOV_IMMEDIATE,
                                    .rm = x86_register(number),
                                    .immediate = constant->immediate});
    } else if (constant->immediate == 0 && !(constant->variant & MACHINE_IS_PATTERN)) {
        emit_on_itself(out, is_mask ? X86_KXORW : X86_VXORPS_LOW, number);
    } else if (constant->immediate == UINT32_MAX && !broadcasts) {
        emit_all_ones(out, constant->result, number);
    } else {
        emit(out, (x86_instruction){.opcode = broadcasts ? X86_VBROADCASTSS : X86_VMOVUPS,
                                    .reg = number,
                                    .rm = in_pool(out, value, broadcasts)});
    }
}

static void emit_spill(emitter *out, machine_class class, uint8_t place, machine_value value) {
    static const uint8_t stores[] = {[MACHINE_GENERAL] = X86_MOV_STORE_WIDE,
                                     [MACHINE_VECTOR] = X86_VMOVUPS_STORE,
                                     [MACHINE_MASK] = X86_KMOVW_STORE};
    emit(out, (x86_instruction){.opcode = stores[class],
                                .reg = number_of(place),
                                .rm = in_scratch(out->plan->slots[value])});
}

static void emit_move(emitter *out, const allocator_step *step) {
    static const uint8_t loads[] = {[MACHINE_GENERAL] = X86_MOV_WIDE,
                                    [MACHINE_VECTOR] = X86_VMOVUPS,
                                    [MACHINE_MASK] = X86_KMOVW};
    uint8_t from = step->operands[0];
    if (step->result == ALLOCATOR_IN_MEMORY) {
        emit_spill(out, step->moved_class, from, step->value);
    } else if (from == ALLOCATOR_IN_MEMORY &&
               out->instructions[step->source].kind == MACHINE_CONSTANT) {
        emit_constant(out, number_of(step->result), step->source);
    } else {
        x86_opcode load = loads[step->moved_class];
        emit(out, (x86_instruction){.opcode = load,
                                    .reg = number_of(step->result),
                                    .rm = locate(out, load, from, step->source)});
    }
}

static x86_operand address_of(const emitter *out, const allocator_step *step) {
    const machine_instruction *operation = &out->instructions[step->value];
    if (operation->variant & MACHINE_IS_FRAME) {
        return in_scratch(out->frame_offset);
    }
    x86_operand address = operation->in_slot
                              ? in_scratch(out->plan->slots[operation->operands[MACHINE_BASE]])
                              : x86_memory(step->operands[MACHINE_BASE], 0);
    address.displacement += operation->displacement;
    address.is_broadcast = operation->variant & X86_READS_ELEMENT;
    if (operation->operands[MACHINE_INDEX]) {
        address.index = number_of(step->operands[MACHINE_INDEX]);
        address.scale = operation->variant & MACHINE_SCALES_INDEX ? 2 : 0;
    }
    return address;
}

static void find_sources(emitter *out, const allocator_step *step, x86_operand *sources) {
    const machine_instruction *operation = &out->instructions[step->value];
    bool has_address = operation->operands[MACHINE_BASE] || operation->variant & MACHINE_IS_FRAME;
    for (uint32_t i = 0; i < MACHINE_SOURCE_COUNT; i++) {
        machine_value value = operation->operands[i];
        if (value && out->instructions[value].result) {
            sources[i] = locate(out, operation->opcode, step->operands[i], value);
        } else if (has_address) {
            sources[i] = address_of(out, step);
            has_address = false;
        }
    }
}

static bool is_register(x86_operand operand, uint8_t number) {
    return !operand.is_memory && operand.number == number;
}

static void swap(x86_operand *a, x86_operand *b) {
    x86_operand first = *a;
    *a = *b;
    *b = first;
}

/* The predicate that compares b with a as this one compares a with b. Among those in use, that
 * pairs less with greater, and less-or-equal with greater-or-equal. */
static uint32_t mirror(x86_opcode opcode, uint32_t predicate) {
    bool is_symmetric = (predicate & 3) == 0;
    return is_symmetric ? predicate : predicate ^ (opcode == X86_VCMPPS ? 15 : 7);
}

/* Only the last source can be memory, and only the first can be overwritten. */
static void commute(x86_instruction *instruction, x86_operand *sources, uint8_t result) {
    bool overwrites = x86_rows[instruction->opcode].flags & X86_OVERWRITES;
    if (overwrites ? !is_register(sources[0], result) : sources[0].is_memory) {
        swap(&sources[0], &sources[1]);
        instruction->immediate = mirror(instruction->opcode, instruction->immediate);
    }
}

/* The digits of a form say which of reg, vvvv and rm are the two factors, and then the addend. */
static void arrange_fused(x86_instruction *instruction, x86_operand *sources, uint8_t result) {
    enum {
        FORM_132,
        FORM_213,
        FORM_231
    };
    x86_operand *addend = &sources[MACHINE_C];
    if (sources[0].is_memory || is_register(sources[1], result)) {
        swap(&sources[0], &sources[1]);
    }

    instruction->reg = result;
    if (!is_register(sources[0], result)) {
        instruction->opcode += FORM_231;
        instruction->vvvv = sources[0].number;
        instruction->rm = sources[1];
    } else if (addend->is_memory) {
        instruction->opcode += FORM_213;
        instruction->vvvv = sources[1].number;
        instruction->rm = *addend;
    } else {
        instruction->vvvv = addend->number;
        instruction->rm = sources[1];
    }
}

/* `operands` are the destination, if that is not a source too, and then the sources. */
static void fill_fields(x86_instruction *instruction, x86_operand *operands) {
    const x86_row *row = &x86_rows[instruction->opcode];
    if (row->flags & X86_REVERSED) {
        swap(&operands[0], &operands[1]);
    }
    if (x86_field_is_operand(row->fields[X86_REG_FIELD])) {
        instruction->reg = operands++->number;
    }
    if (x86_field_is_operand(row->fields[X86_VVVV_FIELD])) {
        instruction->vvvv = operands++->number;
    }
    instruction->rm = *operands++;
    if (instruction->opcode == X86_VBLENDVPS) {
        instruction->immediate = (uint32_t)operands->number << 4;
    }
}

/* A gather merges into its destination, and zeroing that first saves waiting for its old value. */
static void emit_by_lane(emitter *out, const allocator_step *step) {
    const machine_instruction *operation = &out->instructions[step->value];
    uint8_t mask = number_of(step->temporary);
    if (operation->operands[MACHINE_PREDICATE]) {
        x86_operand chosen = x86_register(number_of(step->operands[MACHINE_PREDICATE]));
        emit(out, (x86_instruction){.opcode = X86_KMOVW, .reg = mask, .rm = chosen});
    } else {
        emit_all_ones(out, operation->temporary, mask);
    }
    if (operation->result) {
        emit_on_itself(out, X86_VXORPS_LOW, number_of(step->result));
    }
    emit(out, (x86_instruction){
                  .opcode = operation->opcode,
                  .reg = number_of(operation->result ? step->result : step->operands[MACHINE_A]),
                  .mask = mask,
                  .rm = address_of(out, step),
              });
}

static void emit_operation(emitter *out, const allocator_step *step) {
    const machine_instruction *operation = &out->instructions[step->value];
    uint32_t flags = x86_rows[operation->opcode].flags;
    uint8_t result = number_of(step->result);
    x86_instruction instruction = {
        .opcode = operation->opcode,
        .condition = operation->condition,
        .immediate = operation->immediate,
        .mask = operation->operands[MACHINE_PREDICATE]
                    ? number_of(step->operands[MACHINE_PREDICATE])
                    : 0,
        .zeroes = operation->variant & X86_ZEROES,
    };
    x86_operand operands[1 + MACHINE_SOURCE_COUNT] = {x86_register(result)};
    x86_operand *sources = operands + 1;
    find_sources(out, step, sources);

    if (flags & X86_COMMUTES) {
        commute(&instruction, sources, result);
    }
    if (flags & X86_FUSED) {
        arrange_fused(&instruction, sources, result);
    } else {
        fill_fields(&instruction, operation->result && !operation->reusable ? operands : sources);
    }
    emit(out, instruction);
}

static void emit_definition(emitter *out, const allocator_step *step) {
    const machine_instruction *definition = &out->instructions[step->value];
    if (definition->temporary) {
        emit_by_lane(out, step);
    } else if (step->kind == ALLOCATOR_OPERATE) {
        emit_operation(out, step);
    }
    if (out->plan->is_spilled[step->value]) {
        emit_spill(out, definition->result, step->result, step->value);
    }
}

static void emit_step(emitter *out, const allocator_step *step) {
    switch (step->kind) {
    case ALLOCATOR_MOVE:
        emit_move(out, step);
        break;
    case ALLOCATOR_HOT_LABEL:
        x86_align_code(&out->assembler, LOOP_ALIGNMENT);
        /* fall through */
    case ALLOCATOR_LABEL:
        x86_place_label(&out->assembler, step->value);
        break;
    case ALLOCATOR_JUMP:
        x86_assemble_jump(&out->assembler, X86_ALWAYS, step->value);
        break;
    case ALLOCATOR_JUMP_IF:
    case ALLOCATOR_JUMP_UNLESS:
        x86_assemble_jump(&out->assembler, allocator_jump_condition(step, out->instructions),
                          step->value);
        break;
    default:
        emit_definition(out, step);
    }
}

static void emit_entry(emitter *out) {
    emit(out, (x86_instruction){.opcode = X86_ENDBR64});
    ALLOCATOR_EACH(number, out->plan->used & CALLEE_SAVED) {
        emit(out, (x86_instruction){.opcode = X86_PUSH, .rm = x86_register((uint8_t)number)});
    }
    emit(out, (x86_instruction){.opcode = X86_ADD_IMMEDIATE,
                                .rm = x86_register(X86_SCRATCH_REGISTER),
                                .immediate = SCRATCH_BIAS});
}

static void emit_exit(emitter *out) {
    for (uint8_t number = GENERAL_COUNT; number--;) {
        if (out->plan->used & CALLEE_SAVED & allocator_bit(number)) {
            emit(out, (x86_instruction){.opcode = X86_POP, .rm = x86_register(number)});
        }
    }
    emit(out, (x86_instruction){.opcode = X86_VZEROUPPER});
    emit(out, (x86_instruction){.opcode = X86_RET});
}

machine_routine x86_emit(const ir_program *source, const machine_program *program,
                         const allocator_plan *plan, base_text *listing) {
    base_arena *arena = program->arena;
    emitter out = {
        .assembler = {.arena = arena,
                      .is_avx512 = x86_is_avx512(source),
                      .listing = listing,
                      .labels = base_arena_array(arena, program->count, sizeof(uint32_t))},
        .instructions = program->instructions,
        .plan = plan,
        .lanes = source->lanes,
        .frame_offset = base_align(plan->slot_bytes, BASE_CACHE_LINE),
        .pooled = base_arena_array(arena, program->count, sizeof(pool_entry)),
    };
    x86_bytes *code = &out.assembler.code;
    code->bytes =
        machine_reserve(arena, NULL, &code->capacity, (size_t)plan->step_count * BYTES_PER_STEP, 1);

    emit_entry(&out);
    for (uint32_t i = 0; i < plan->step_count; i++) {
        emit_step(&out, &plan->steps[i]);
    }
    emit_exit(&out);

    machine_routine routine = x86_link(&out.assembler);
    routine.scratch_size = out.frame_offset + source->frame_size;
    return routine;
}
