/* The shader operations: writing them, and replacing them as a shader is inlined. */
#include "ir/shader.h"

#include "base/memory.h"
#include "ir/builder_state.h"

/* A TEXTURE's immediate holds its operation, its target, and a bit for each value of the request
 * that is present. Those values are in its packs, in order. */
enum {
    TARGET_SHIFT = 4,
    PRESENCE_SHIFT = 8,
    FIELD_MASK = 15,
    REQUEST_VALUES = 16,
    PACK_WORDS = 3,
    /* An array up to this long is cleared an element at a time, and a longer one by a loop. */
    LONGEST_UNROLLED_CLEAR = 64,
};

#define FIRST_REQUEST_VALUE offsetof(ir_texture_request, sampler)
_Static_assert(sizeof(ir_texture_request) - FIRST_REQUEST_VALUE ==
                   REQUEST_VALUES * sizeof(ir_value),
               "a request ends with its values");

static ir_value insert(ir_builder *builder, ir_opcode opcode, uint32_t immediate, ir_value a) {
    ir_instruction instruction = {
        .opcode = (uint8_t)opcode, .immediate = immediate, .operands = {a}};
    return ir_insert(builder, instruction);
}

ir_value ir_input(ir_builder *builder, uint32_t slot, ir_value vertex) {
    return insert(builder, IR_INPUT, slot, vertex);
}

ir_value ir_system(ir_builder *builder, ir_system_value value) {
    return insert(builder, IR_SYSTEM, value, IR_NONE);
}

ir_value ir_uniform(ir_builder *builder, uint32_t block, ir_value byte_offset) {
    return insert(builder, IR_UNIFORM, block, byte_offset);
}

void ir_output(ir_builder *builder, uint32_t slot, ir_value value) {
    insert(builder, IR_OUTPUT, slot, value);
}

void ir_texture(ir_builder *builder, const ir_texture_request *request, ir_value result[4]) {
    ir_value values[REQUEST_VALUES];
    memcpy(values, (const char *)request + FIRST_REQUEST_VALUE, sizeof values);

    ir_value present[REQUEST_VALUES + PACK_WORDS] = {0};
    uint32_t count = 0;
    uint32_t immediate = request->operation | request->target << TARGET_SHIFT;
    for (uint32_t i = 0; i < REQUEST_VALUES; i++) {
        if (values[i]) {
            present[count++] = values[i];
            immediate |= 1U << (PRESENCE_SHIFT + i);
        }
    }

    ir_value pack = IR_NONE;
    for (uint32_t packs = count ? (count + PACK_WORDS - 1) / PACK_WORDS : 1; packs; packs--) {
        const ir_value *words = &present[(packs - 1) * PACK_WORDS];
        pack =
            ir_insert(builder, (ir_instruction){.opcode = IR_PACK,
                                                .operands = {words[0], words[1], words[2], pack}});
    }
    ir_value texture = insert(builder, IR_TEXTURE, immediate, pack);
    for (uint32_t i = 0; i < 4; i++) {
        result[i] = insert(builder, IR_EXTRACT, i, texture);
    }
}

ir_texture_operation ir_texture_operation_of(const ir_instruction *texture) {
    return texture->immediate & FIELD_MASK;
}

typedef struct inliner {
    ir_builder *builder;
    const ir_program *program;
    const ir_shader_hooks *hooks;
    void *routine;
    ir_variable first_variable;
    ir_value *map;        /* For a TEXTURE, its place in `texels`. */
    ir_value *texels;     /* Four for each TEXTURE. */
    uint32_t texel_count; /* So far. */
    ir_place *places;
} inliner;

static ir_value inline_texture(inliner *state, const ir_instruction *texture) {
    const ir_instruction *instructions = state->program->instructions;
    const ir_instruction *pack = &instructions[texture->operands[0]];
    ir_value values[REQUEST_VALUES] = {0};
    uint32_t word = 0;
    for (uint32_t i = 0; i < REQUEST_VALUES; i++) {
        if (texture->immediate & (1U << (PRESENCE_SHIFT + i))) {
            if (word == PACK_WORDS) {
                pack = &instructions[pack->operands[PACK_WORDS]];
                word = 0;
            }
            values[i] = state->map[pack->operands[word++]];
        }
    }

    ir_texture_request request = {.operation = ir_texture_operation_of(texture),
                                  .target = (texture->immediate >> TARGET_SHIFT) & FIELD_MASK};
    memcpy((char *)&request + FIRST_REQUEST_VALUE, values, sizeof values);
    uint32_t first = state->texel_count;
    state->texel_count += 4;
    state->hooks->texture(state->routine, &request, &state->texels[first]);
    return first;
}

static ir_value inline_shader_operation(inliner *state, const ir_instruction *instruction) {
    const ir_shader_hooks *hooks = state->hooks;
    uint32_t immediate = instruction->immediate;
    ir_value a = state->map[instruction->operands[0]];
    switch (instruction->opcode) {
    case IR_INPUT:
        return hooks->input(state->routine, immediate, a);
    case IR_SYSTEM:
        return hooks->system(state->routine, immediate);
    case IR_UNIFORM:
        return hooks->uniform(state->routine, immediate, a);
    case IR_OUTPUT:
        hooks->output(state->routine, immediate, a);
        return IR_NONE;
    case IR_PACK:
        return IR_NONE;
    case IR_TEXTURE:
        return inline_texture(state, instruction);
    case IR_EXTRACT:
        return state->texels[a + immediate];
    default:
        hooks->effect(state->routine, instruction->opcode);
        return IR_NONE;
    }
}

static void close_loop_phis(inliner *state, uint32_t loop) {
    uint32_t last = loop + ir_merge_count(state->program, loop);
    for (ir_value phi = loop + 1; phi <= last; phi++) {
        ir_value next = state->map[state->program->instructions[phi].operands[1]];
        ir_at(state->builder, state->map[phi])->operands[1] = next;
    }
}

static ir_value inline_instruction(inliner *state, ir_value value) {
    ir_instruction instruction = state->program->instructions[value];
    if (ir_has(&instruction, IR_SHADER)) {
        return inline_shader_operation(state, &instruction);
    }
    instruction = ir_renumbered(&instruction, state->map);
    if (instruction.opcode == IR_GET || instruction.opcode == IR_SET) {
        instruction.immediate += state->first_variable;
    } else if (instruction.opcode == IR_END_LOOP) {
        close_loop_phis(state, state->places[value].partner);
    }
    return ir_insert(state->builder, instruction);
}

static void clear_elements(ir_builder *builder, ir_variable variable, ir_variable_info info,
                           uint32_t first) {
    ir_value zero = ir_constant(builder, info.type, 0);
    if (info.length - first <= LONGEST_UNROLLED_CLEAR) {
        for (uint32_t i = first; i < info.length; i++) {
            ir_set_element(builder, variable, ir_word(builder, i), zero);
        }
        return;
    }
    ir_variable counter = ir_declare(builder, IR_TYPE_WORD, 1);
    ir_set(builder, counter, ir_word(builder, first));
    ir_loop(builder);
    ir_value index = ir_get(builder, counter);
    ir_set_element(builder, variable, index, zero);
    ir_value next = ir_binary_word(builder, IR_ADD, index, 1);
    ir_set(builder, counter, next);
    ir_end_loop(builder, ir_binary_word(builder, IR_ULESS, next, info.length));
}

/* What a variable's first accesses write, in order and before any read, needs no clearing. */
typedef struct initialisation {
    uint32_t written; /* Elements from the first. */
    uint32_t region;
    bool has_ended;
} initialisation;

static void follow_access(const inliner *state, ir_value value, initialisation *start) {
    const ir_instruction *access = &state->program->instructions[value];
    const ir_instruction *index = &state->program->instructions[access->operands[0]];
    uint32_t region = state->places[value].region;
    if (access->opcode == IR_GET) {
        start->has_ended = true;
        if (value > state->places[start->region].partner) {
            start->written = 0;
        }
    } else if (!start->has_ended && index->opcode == IR_CONSTANT &&
               index->immediate == start->written && (!start->written || region == start->region)) {
        start->written++;
        start->region = region;
    }
}

static void declare_variables(inliner *state, initialisation *starts) {
    const ir_program *program = state->program;
    state->first_variable = state->builder->program.variable_count;
    for (uint32_t i = 0; i < program->variable_count; i++) {
        ir_declare(state->builder, program->variables[i].type, program->variables[i].length);
    }
    for (ir_value value = 1; value < program->count && program->variable_count; value++) {
        const ir_instruction *instruction = &program->instructions[value];
        if (instruction->opcode == IR_GET || instruction->opcode == IR_SET) {
            follow_access(state, value, &starts[instruction->immediate]);
        }
    }
    for (uint32_t i = 0; i < program->variable_count; i++) {
        ir_variable_info info = program->variables[i];
        clear_elements(state->builder, state->first_variable + i, info,
                       base_min_unsigned(starts[i].written, info.length));
    }
}

void ir_inline(ir_builder *builder, const ir_program *program, const ir_shader_hooks *hooks,
               void *routine) {
    size_t texture_count = 0;
    for (ir_value value = 1; value < program->count; value++) {
        texture_count += program->instructions[value].opcode == IR_TEXTURE;
    }
    inliner state = {.builder = builder, .program = program, .hooks = hooks, .routine = routine};
    state.map = base_allocate_array(program->count + 4 * texture_count, sizeof *state.map);
    state.places = base_allocate_array(program->count, sizeof *state.places);
    initialisation *starts = base_allocate_array(program->variable_count, sizeof *starts);

    if (state.map && state.places && starts) {
        state.texels = state.map + program->count;
        ir_find_places(program, state.places);
        declare_variables(&state, starts);
        for (ir_value value = 1; value < program->count && !builder->failed; value++) {
            state.map[value] = inline_instruction(&state, value);
        }
    } else {
        builder->failed = true;
    }
    base_free(state.map);
    base_free(state.places);
    base_free(starts);
}
