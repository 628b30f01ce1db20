/* Copies a shader, or one phase of it, into a routine, whose hooks replace its shader operations.
 */
#include "base/memory.h"
#include "ir/budget.h"
#include "ir/builder_state.h"
#include "ir/phases.h"
#include "ir/request.h"

enum {
    /* An array up to this long is cleared an element at a time, and a longer one by a loop. */
    LONGEST_UNROLLED_CLEAR = 64,
};

typedef struct inliner {
    ir_builder *builder;
    const ir_program *program;
    const ir_shader_hooks *hooks;
    void *routine;
    ir_variable first_variable;
    ir_value *map;        /* For a request, its place in `texels`. */
    ir_value *texels;     /* Four for each request. */
    uint32_t texel_count; /* So far. */
    ir_place *places;
    uint32_t start, end;    /* The instructions to inline. */
    ir_crossing *crossings; /* NULL unless that is only some of them. */
    ir_loop_keeper *keeper; /* NULL if loops have no budget. */
} inliner;

static ir_value inline_request(inliner *state, ir_value value) {
    uint32_t first = state->texel_count;
    state->texel_count += 4;
    if (state->program->instructions[value].opcode == IR_TEXTURE) {
        ir_texture_request request = ir_texture_request_of(state->program, value, state->map);
        state->hooks->texture(state->routine, &request, &state->texels[first]);
    } else {
        ir_image_request request = ir_image_request_of(state->program, value, state->map);
        state->hooks->image(state->routine, &request, &state->texels[first]);
    }
    return first;
}

static ir_value inline_shader_operation(inliner *state, ir_value value) {
    const ir_instruction *instruction = &state->program->instructions[value];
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
    case IR_READ_OUTPUT:
        return hooks->read_output(state->routine, immediate, a);
    case IR_INTERPOLATE:
        return hooks->interpolate(state->routine, immediate, a,
                                  state->map[instruction->operands[1]]);
    case IR_INTERPOLATE_AT_SAMPLE:
        return hooks->interpolate_at_sample(state->routine, immediate, a);
    case IR_COUNTER:
        return hooks->counter(
            state->routine, immediate, a,
            (int32_t)state->program->instructions[instruction->operands[1]].immediate);
    case IR_PRECISE:
        return a;
    case IR_BARRIER:
        if (state->hooks->effect) {
            state->hooks->effect(state->routine, IR_BARRIER, 0);
        }
        return IR_NONE;
    case IR_PACK:
        return IR_NONE;
    case IR_TEXTURE:
    case IR_IMAGE:
        return inline_request(state, value);
    case IR_EXTRACT:
        return state->texels[a + immediate];
    default:
        hooks->effect(state->routine, instruction->opcode, immediate);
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
        return inline_shader_operation(state, value);
    }
    instruction = ir_renumbered(&instruction, state->map);
    if (ir_is_variable_access(&instruction)) {
        instruction.immediate += state->first_variable;
    } else if (instruction.opcode == IR_LOOP && state->keeper) {
        ir_before_loop(state->keeper, value);
    } else if (instruction.opcode == IR_END_LOOP) {
        uint32_t loop = state->places[value].partner;
        close_loop_phis(state, loop);
        if (state->keeper) {
            instruction.operands[0] = ir_limit_loop(state->keeper, loop, instruction.operands[0]);
        }
    }
    return ir_insert(state->builder, instruction);
}

static bool is_last_of_loop(const ir_program *program, ir_value value) {
    ir_opcode opcode = program->instructions[value].opcode;
    return (opcode == IR_END_LOOP || opcode == IR_LOOP_RESULT) &&
           (value + 1 == program->count ||
            program->instructions[value + 1].opcode != IR_LOOP_RESULT);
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
        if (ir_is_variable_access(instruction)) {
            follow_access(state, value, &starts[instruction->immediate]);
        }
    }
    for (uint32_t i = 0; i < program->variable_count; i++) {
        ir_variable_info info = program->variables[i];
        clear_elements(state->builder, state->first_variable + i, info,
                       base_min_unsigned(starts[i].written, info.length));
    }
}

/* Calls the `save` or `restore` hook for one word or bool. */
static ir_value carry(inliner *state, uint32_t number, ir_type type, ir_value saved) {
    ir_builder *builder = state->builder;
    if (!saved) {
        ir_value word = state->hooks->restore(state->routine, number);
        return type == IR_TYPE_BOOL ? ir_binary_word(builder, IR_EQUAL, word, 1) : word;
    }
    ir_value one = ir_word(builder, 1);
    ir_value word =
        type == IR_TYPE_BOOL ? ir_select(builder, saved, one, ir_word(builder, 0)) : saved;
    state->hooks->save(state->routine, number, word);
    return saved;
}

static void carry_variables(inliner *state, uint32_t barrier, bool saves) {
    const ir_program *program = state->program;
    for (uint32_t i = 0; i < program->variable_count; i++) {
        const ir_crossing *crossing = &state->crossings[program->count + i];
        ir_variable_info info = program->variables[i];
        bool crosses = crossing->first < barrier && barrier < crossing->last;
        for (uint32_t k = 0; crosses && k < info.length; k++) {
            ir_value index = ir_word(state->builder, k);
            ir_variable variable = state->first_variable + i;
            ir_value element = saves ? ir_get_element(state->builder, variable, index) : IR_NONE;
            element = carry(state, crossing->number + k, info.type, element);
            ir_set_element(state->builder, variable, index, element);
        }
    }
}

static void restore_earlier_phases(inliner *state) {
    for (ir_value value = 1; value < state->start; value++) {
        const ir_instruction *instruction = &state->program->instructions[value];
        const ir_crossing *crossing = &state->crossings[value];
        if (crossing->last >= state->start && crossing->is_saved) {
            state->map[value] = carry(state, crossing->number, instruction->type, IR_NONE);
        } else if (crossing->last >= state->start && ir_is_made_again(instruction)) {
            state->map[value] = inline_instruction(state, value);
        }
    }
    carry_variables(state, state->start - 1, false);
}

static void save_for_later_phases(inliner *state) {
    for (ir_value value = state->start; value < state->end; value++) {
        const ir_crossing *crossing = &state->crossings[value];
        if (crossing->is_saved && state->map[value]) {
            carry(state, crossing->number, state->program->instructions[value].type,
                  state->map[value]);
        }
    }
    carry_variables(state, state->end, true);
}

static void inline_range(inliner *state, initialisation *starts) {
    ir_find_places(state->program, state->places);
    declare_variables(state, starts);
    if (state->crossings) {
        restore_earlier_phases(state);
    }
    for (ir_value value = state->start; value < state->end && !state->builder->failed; value++) {
        state->map[value] = inline_instruction(state, value);
        if (state->keeper && is_last_of_loop(state->program, value)) {
            ir_after_loop(state->keeper, state->places[value].partner);
        }
    }
    if (state->keeper && !state->builder->failed) {
        ir_report_overruns(state->keeper);
    }
    if (state->crossings) {
        save_for_later_phases(state);
    }
}

/* Returns false if memory ran out. */
static bool start_budget(inliner *state) {
    if (!state->hooks->loop_budget) {
        return true;
    }
    ir_loop_budget budget = state->hooks->loop_budget(state->routine);
    state->keeper = ir_loop_keeper_create(state->builder, state->program, &budget);
    return state->keeper != NULL;
}

static void run(inliner *state) {
    const ir_program *program = state->program;
    size_t request_count = 0;
    for (ir_value value = state->start; value < state->end; value++) {
        ir_opcode opcode = program->instructions[value].opcode;
        request_count += opcode == IR_TEXTURE || opcode == IR_IMAGE;
    }
    state->map = base_allocate_array(program->count + 4 * request_count, sizeof *state->map);
    state->places = base_allocate_array(program->count, sizeof *state->places);
    initialisation *starts = base_allocate_array(program->variable_count, sizeof *starts);
    if (state->map && state->places && starts && start_budget(state)) {
        state->texels = state->map + program->count;
        inline_range(state, starts);
    } else {
        state->builder->failed = true;
    }
    base_free(state->map);
    base_free(state->places);
    base_free(state->keeper);
    base_free(starts);
}

void ir_inline(ir_builder *builder, const ir_program *program, const ir_shader_hooks *hooks,
               void *routine) {
    inliner state = {builder, program, hooks, routine, .start = 1, .end = program->count};
    run(&state);
}

void ir_inline_phase(ir_builder *builder, const ir_program *program, uint32_t phase,
                     const ir_shader_hooks *hooks, void *routine) {
    inliner state = {builder, program, hooks, routine, .start = 1, .end = 1};
    for (uint32_t passed = 0; state.end < program->count; state.end++) {
        if (program->instructions[state.end].opcode == IR_BARRIER) {
            if (passed++ == phase) {
                break;
            }
            state.start = state.end + 1;
        }
    }
    uint32_t saved_words;
    state.crossings = ir_find_crossings(program, &saved_words);
    if (state.crossings) {
        run(&state);
    } else {
        builder->failed = true;
    }
    base_free(state.crossings);
}
