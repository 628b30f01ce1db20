/* Removes what no effect depends on: values, cycles of merges, whole regions, unread variables.
 *
 * One backward walk marks nearly everything. What it finds behind itself (a loop's next values, a
 * variable's later writes) waits on a stack. */
#include "ir/passes/pass.h"

typedef struct sweeper {
    const ir_pass *pass;
    uint32_t *live; /* At the end, each live instruction's new position. */
    uint32_t cursor;
    uint32_t *stack;
    uint32_t stack_size;
    uint32_t *variable_is_read; /* At the end, the new number of each that is. */
    uint32_t *last_sets;        /* For each variable. */
    uint32_t *earlier_sets;     /* For each SET. */
} sweeper;

static inline void mark(sweeper *state, ir_value value) {
    if (value > state->cursor && !state->live[value]) {
        state->stack[state->stack_size++] = value;
    }
    state->live[value] = true;
}

static void mark_needs(sweeper *state, ir_value value) {
    const ir_instruction *instruction = ir_source(state->pass, value);
    if (instruction->opcode == IR_CONSTANT) {
        return;
    }
    ir_place place = state->pass->places[value];
    for (uint32_t i = 0; i < IR_MAX_OPERANDS; i++) {
        mark(state, instruction->operands[i]);
    }
    mark(state, place.region);
    mark(state, place.partner);

    if (instruction->opcode == IR_GET && !state->variable_is_read[instruction->immediate]) {
        state->variable_is_read[instruction->immediate] = true;
        for (uint32_t set = state->last_sets[instruction->immediate]; set;
             set = state->earlier_sets[set]) {
            mark(state, set);
        }
    }
}

/* Most instructions need only what stands before them, which the walk has yet to reach. */
static inline void mark_needs_at_cursor(sweeper *state, const ir_instruction *instruction) {
    uint32_t *live = state->live;
    if (instruction->opcode < IR_GET && instruction->opcode != IR_CONSTANT) {
        live[state->pass->places[state->cursor].region] = true;
        live[instruction->operands[0]] = true;
        live[instruction->operands[1]] = true;
        live[instruction->operands[2]] = true;
        live[instruction->operands[3]] = true;
        return;
    }
    mark_needs(state, state->cursor);
    while (state->stack_size) {
        mark_needs(state, state->stack[--state->stack_size]);
    }
}

static void mark_all(sweeper *state) {
    const ir_program *program = state->pass->program;
    for (state->cursor = program->count - 1; state->cursor; state->cursor--) {
        const ir_instruction *instruction = &program->instructions[state->cursor];
        if (state->live[state->cursor] ||
            (ir_has(instruction, IR_EFFECT) && instruction->opcode != IR_SET)) {
            state->live[state->cursor] = true;
            mark_needs_at_cursor(state, instruction);
        }
    }
    state->live[0] = false;
}

static void link_sets(sweeper *state, ir_pass *pass) {
    const ir_program *program = pass->program;
    state->variable_is_read = IR_ARRAY(pass, uint32_t, program->variable_count);
    state->last_sets = IR_ARRAY(pass, uint32_t, program->variable_count);
    state->earlier_sets = IR_ARRAY(pass, uint32_t, program->count);
    for (uint32_t i = 1; i < program->count; i++) {
        if (program->instructions[i].opcode == IR_SET) {
            state->earlier_sets[i] = state->last_sets[program->instructions[i].immediate];
            state->last_sets[program->instructions[i].immediate] = i;
        }
    }
}

static void compact_variables(ir_program *program, uint32_t *is_read) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < program->variable_count; i++) {
        if (is_read[i]) {
            program->variables[count] = program->variables[i];
            is_read[i] = count++;
        }
    }
    program->variable_count = count;
    for (uint32_t i = 1; i < program->count; i++) {
        ir_instruction *instruction = &program->instructions[i];
        if (ir_is_variable_access(instruction)) {
            instruction->immediate = is_read[instruction->immediate];
        }
    }
}

static void compact(ir_program *program, uint32_t *live) {
    uint32_t count = 1;
    for (uint32_t i = 1; i < program->count; i++) {
        live[i] = live[i] ? count++ : 0;
    }
    if (count == program->count) {
        return;
    }
    for (uint32_t i = 1; i < program->count; i++) {
        if (live[i]) {
            program->instructions[live[i]] = ir_renumbered(&program->instructions[i], live);
        }
    }
    program->count = count;
}

void ir_sweep(ir_pass *pass) {
    ir_begin_step(pass);
    ir_program *program = pass->program;
    sweeper state = {.pass = pass};
    state.live = IR_ARRAY(pass, uint32_t, program->count);
    state.stack = IR_ARRAY(pass, uint32_t, program->count);
    if (program->variable_count) {
        link_sets(&state, pass);
    }
    mark_all(&state);
    compact(program, state.live);
    if (program->variable_count) {
        compact_variables(program, state.variable_is_read);
    }
    ir_end_step(pass, "sweeping");
}
