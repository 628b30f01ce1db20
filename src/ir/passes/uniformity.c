/* Finds what may differ between lanes.
 *
 * Everything is uniform until shown otherwise. A node that still looks uniform waits on each node
 * that it depends on, and is woken if that one turns out to vary, so each edge is followed once. */
#include "ir/passes/pass.h"

typedef struct waiter {
    uint32_t node;
    uint32_t next;
} waiter;

typedef struct graph {
    const ir_pass *pass;
    bool *varies;
    uint32_t *first_waiters; /* For each node. */
    waiter *waiters;         /* From 1. */
    uint32_t waiter_count;
    uint32_t *stack;
} graph;

static void make_varying(graph *state, uint32_t node) {
    uint32_t size = 0;
    state->varies[node] = true;
    state->stack[size++] = node;
    while (size) {
        uint32_t link = state->first_waiters[state->stack[--size]];
        for (; link; link = state->waiters[link].next) {
            uint32_t woken = state->waiters[link].node;
            if (!state->varies[woken]) {
                state->varies[woken] = true;
                state->stack[size++] = woken;
            }
        }
    }
}

static void depend(graph *state, uint32_t node, uint32_t source) {
    if (!source || state->varies[node]) {
        return;
    }
    if (state->varies[source]) {
        make_varying(state, node);
        return;
    }
    state->waiters[++state->waiter_count] = (waiter){node, state->first_waiters[source]};
    state->first_waiters[source] = state->waiter_count;
}

/* A shuffle of one value varies only if that does, but no back end is given such a shuffle. */
static bool always_varies(const ir_pass *pass, const ir_instruction *instruction) {
    if (ir_has(instruction, IR_ACROSS_LANES)) {
        return pass->program->lanes || instruction->operands[0] != instruction->operands[1];
    }
    return ir_has(instruction, IR_PER_LANE);
}

static void depend_on_structure(graph *state, uint32_t position) {
    const ir_pass *pass = state->pass;
    const ir_instruction *instruction = ir_source(pass, position);
    ir_place place = pass->places[position];
    uint32_t variable = pass->program->count + instruction->immediate;
    switch (instruction->opcode) {
    case IR_GET:
        depend(state, position, variable);
        break;
    case IR_SET:
        depend(state, position, ir_masking_of(pass, place.region));
        depend(state, variable, position);
        break;
    case IR_IF:
        depend(state, place.partner, position);
        depend(state, place.partner, ir_masking_of(pass, place.region));
        break;
    case IR_LOOP:
        depend(state, position, place.partner);
        depend(state, position, ir_masking_of(pass, place.region));
        break;
    case IR_PHI:
        depend(state, position, place.partner);
        break;
    case IR_LOOP_RESULT:
        depend(state, position, pass->places[place.partner].partner);
        break;
    default:
        break;
    }
}

const bool *ir_find_varying(ir_pass *pass) {
    const ir_program *program = pass->program;
    size_t node_count = (size_t)program->count + program->variable_count;
    graph state = {.pass = pass};
    state.varies = IR_ARRAY(pass, bool, node_count);
    state.first_waiters = IR_ARRAY(pass, uint32_t, node_count);
    state.stack = IR_ARRAY(pass, uint32_t, node_count);
    state.waiters = IR_ARRAY(pass, waiter, (size_t)program->count * IR_MAX_OPERANDS);

    for (uint32_t i = 1; i < program->count; i++) {
        const ir_instruction *instruction = &program->instructions[i];
        const ir_value *operands = instruction->operands;
        if (instruction->opcode == IR_ANY_LANE) {
            continue;
        }
        if (state.varies[operands[0]] || state.varies[operands[1]] ||
            always_varies(pass, instruction)) {
            make_varying(&state, i);
        }
        for (uint32_t k = 0; k < IR_MAX_OPERANDS && !state.varies[i]; k++) {
            depend(&state, i, operands[k]);
        }
        if (instruction->opcode >= IR_GET) {
            depend_on_structure(&state, i);
        }
    }
    return state.varies;
}
