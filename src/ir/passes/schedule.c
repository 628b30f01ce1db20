/* Orders each region for few live values, then marks the uniform ones.
 *
 * The builder's order mostly stays, since it keeps related work together and independent chains
 * side by side. Two things move. A pure value is lazy if waiting holds on to at most half of
 * the register that it would take. It is then made just before its first use: a load, say, or an
 * input interpolated from weights that many others share. And a store goes as early as it can. */
#include "ir/passes/pass.h"

enum {
    ONE_REGISTER = 60,
};

typedef struct node {
    uint32_t users;
    uint32_t users_passed; /* Those so far that are not lazy, and so hold it no longer. */
    uint32_t depth;        /* Of regions. */
    uint32_t ready;        /* The last position that is not lazy, among those that it needs. */
    uint32_t first_need;   /* For an IF or LOOP, a list of the lazy values that it uses inside. */
    uint32_t next_need;
    uint16_t height; /* Of its tree of lazy values. */
    uint8_t cost;    /* What waiting holds on to. */
    bool is_lazy, is_needed, is_placed;
} node;

typedef struct open_region {
    uint32_t opener; /* The IF, even in the second arm. */
    uint32_t loop;
    uint32_t first_waiting;
} open_region;

typedef struct scheduler {
    ir_pass *pass;
    node *nodes;
    open_region *regions;
    ir_value *order;
    uint32_t placed;
    ir_value *stack;
    ir_value *waiting; /* The lazy values of the open regions. */
    uint32_t waiting_count;
} scheduler;

static bool repeats(const ir_value *operands, uint32_t index) {
    return index && (operands[index] == operands[index - 1] || operands[index] == operands[0]);
}

static void count_users(scheduler *state) {
    const ir_program *program = state->pass->program;
    for (uint32_t i = 1; i < program->count; i++) {
        const ir_value *operands = program->instructions[i].operands;
        for (uint32_t k = 0; k < IR_MAX_OPERANDS; k++) {
            state->nodes[operands[k]].users += !repeats(operands, k);
        }
    }
}

static uint32_t cost_of_holding(const scheduler *state, ir_value value, uint32_t loop) {
    const node *held = &state->nodes[value];
    if (value < loop || ir_source(state->pass, value)->type == IR_TYPE_POINTER) {
        return 0;
    }
    if (held->is_lazy && held->users == 1) {
        return held->cost;
    }
    uint32_t sharers = held->users - held->users_passed;
    return (ONE_REGISTER + sharers - 1) / sharers;
}

/* `depth` is that of the place where the operands are read. */
static void weigh(scheduler *state, uint32_t position, uint32_t depth) {
    const ir_instruction *instruction = ir_source(state->pass, position);
    node *self = &state->nodes[position];
    uint32_t cost = 0;
    for (uint32_t k = 0; k < IR_MAX_OPERANDS; k++) {
        ir_value value = instruction->operands[k];
        node *operand = &state->nodes[value];
        if (operand->is_placed || value >= position || repeats(instruction->operands, k)) {
            continue;
        }
        cost += cost_of_holding(state, value, state->regions[depth].loop);
        self->ready = base_max_unsigned(self->ready, operand->is_lazy ? operand->ready : value);
        if (operand->is_lazy && operand->height >= self->height && operand->height < UINT16_MAX) {
            self->height = operand->height + 1;
        }
        if (operand->is_lazy && operand->depth < depth && !operand->is_needed) {
            node *opener = &state->nodes[state->regions[operand->depth + 1].opener];
            operand->is_needed = true;
            operand->next_need = opener->first_need;
            opener->first_need = value;
        }
    }
    self->is_lazy = cost <= ONE_REGISTER / 2 && ir_is_pure(instruction);
    self->cost = (uint8_t)cost;
    for (uint32_t k = 0; k < IR_MAX_OPERANDS && !self->is_lazy; k++) {
        ir_value value = instruction->operands[k];
        state->nodes[value].users_passed += value < position && !repeats(instruction->operands, k);
    }
}

static void put(scheduler *state, ir_value value) {
    state->nodes[value].is_placed = true;
    state->order[state->placed++] = value;
}

static void weigh_all(scheduler *state) {
    uint32_t depth = 0;
    for (uint32_t i = 1; i < state->pass->program->count; i++) {
        ir_opcode opcode = ir_source(state->pass, i)->opcode;
        if (opcode == IR_CONSTANT) {
            put(state, i);
            continue;
        }
        depth -= opcode == IR_END_IF || opcode == IR_END_LOOP;
        state->nodes[i].depth = depth;
        bool reads_inside = opcode == IR_PHI || opcode == IR_END_LOOP || opcode == IR_LOOP_RESULT;
        weigh(state, i, depth + reads_inside);
        if (opcode == IR_IF || opcode == IR_LOOP) {
            uint32_t loop = opcode == IR_LOOP ? i : state->regions[depth].loop;
            state->regions[++depth] = (open_region){i, loop, 0};
        }
    }
}

/* The tallest comes first, so that the short ones are not held while it is made. */
static ir_value next_operand(const scheduler *state, ir_value user) {
    const ir_value *operands = ir_source(state->pass, user)->operands;
    ir_value tallest = IR_NONE;
    for (uint32_t k = 0; k < IR_MAX_OPERANDS; k++) {
        const node *operand = &state->nodes[operands[k]];
        if (!operand->is_placed && (!tallest || operand->height > state->nodes[tallest].height)) {
            tallest = operands[k];
        }
    }
    return tallest;
}

/* Places an instruction after the lazy values that it still lacks. */
static void place(scheduler *state, ir_value value) {
    uint32_t size = 0;
    while (!state->nodes[value].is_placed) {
        ir_value operand = next_operand(state, value);
        if (operand) {
            state->stack[size++] = value;
            value = operand;
        } else {
            put(state, value);
            value = size ? state->stack[--size] : value;
        }
    }
}

static void place_control(scheduler *state, uint32_t position) {
    ir_opcode opcode = ir_source(state->pass, position)->opcode;
    uint32_t depth = state->nodes[position].depth + (opcode != IR_ELSE);
    open_region *region = &state->regions[depth];
    if (opcode == IR_IF || opcode == IR_LOOP) {
        uint32_t need = state->nodes[position].first_need;
        for (; need; need = state->nodes[need].next_need) {
            place(state, need);
        }
        region->first_waiting = state->waiting_count;
    } else {
        for (uint32_t i = region->first_waiting; i < state->waiting_count; i++) {
            place(state, state->waiting[i]);
        }
        state->waiting_count = region->first_waiting;
    }
    place(state, position);
}

/* `next` is the first instruction not yet placed that must keep its order. */
static uint32_t place_early_stores(scheduler *state, uint32_t position, uint32_t next) {
    const ir_program *program = state->pass->program;
    for (next = base_max_unsigned(next, position + 1); next < program->count; next++) {
        const ir_instruction *instruction = &program->instructions[next];
        if (ir_is_pure(instruction)) {
            continue;
        }
        if (!ir_has(instruction, IR_EFFECT) || state->nodes[next].ready > position) {
            break;
        }
        place(state, next);
    }
    return next;
}

static void place_all(scheduler *state) {
    uint32_t next_in_order = 0;
    for (uint32_t i = 1; i < state->pass->program->count; i++) {
        const ir_instruction *instruction = ir_source(state->pass, i);
        if (state->nodes[i].is_lazy) {
            state->waiting[state->waiting_count++] = i;
            continue;
        }
        if (ir_has(instruction, IR_CONTROL)) {
            place_control(state, i);
        } else if (ir_has(instruction, IR_MERGES)) {
            put(state, i);
        } else {
            place(state, i);
        }
        next_in_order = place_early_stores(state, i, next_in_order);
    }
}

static void mark_uniform_values(ir_pass *pass) {
    ir_program *program = pass->program;
    program->lanes = pass->lanes;
    const bool *varies = ir_find_varying(pass);
    for (uint32_t i = 1; i < program->count; i++) {
        ir_instruction *instruction = &program->instructions[i];
        bool is_uniform = !varies[i] && instruction->type != IR_TYPE_VOID;
        instruction->flags = (instruction->flags & IR_MUTABLE) | (is_uniform ? IR_IS_UNIFORM : 0);
    }
}

void ir_schedule(ir_pass *pass) {
    ir_begin_step(pass);
    mark_uniform_values(pass);
    uint32_t count = pass->program->count;
    scheduler state = {.pass = pass};
    state.nodes = IR_ARRAY(pass, node, count);
    state.regions = IR_ARRAY(pass, open_region, count / 2 + 1);
    state.order = IR_ARRAY(pass, ir_value, count);
    state.stack = IR_ARRAY(pass, ir_value, count);
    state.waiting = IR_ARRAY(pass, ir_value, count);

    put(&state, IR_NONE);
    count_users(&state);
    weigh_all(&state);
    place_all(&state);
    ir_reorder(pass, state.order, "scheduling");
}
