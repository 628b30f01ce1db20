/* Replaces divergent control flow with masks, selects and uniform branches.
 *
 * Each arm of a divergent `if` either simply runs, if it is cheap, or runs when its mask has a
 * lane. A divergent loop carries the mask of the lanes that are still going round.
 *
 * Whether a region is skipped depends on the whole vector. So whatever leaves one goes through a
 * select on its full mask, and a lane outside that mask gets the same value either way. */
#include "ir/passes/frame.h"

enum {
    /* About what testing a mask costs, with a share of a wrong prediction. */
    CHEAP_ARM_COST = 14,
    DEEPEST_PARTED_TERM = 4,
};

/* An open IF or LOOP. */
typedef struct construct {
    ir_value outer_mask;
    bool may_skip; /* The current arm of a divergent IF has a branch round it. */
} construct;

typedef struct predicator {
    ir_pass *pass;
    ir_builder *builder;
    const bool *varies;
    const uint8_t *columns; /* From ir_find_rows. */
    ir_frame frame;
    construct *top;
    ir_value mask; /* IR_NONE where every lane is active. */
    /* For a PHI, its value at the end of an arm. For a LOOP_RESULT, the LOOP_PHI that holds it. */
    ir_value *pending;
    ir_value *carriers; /* For a value that a varying LOOP_PHI takes next, that LOOP_PHI. */
    bool reads_inactive_lanes;
} predicator;

/* Of two bools, where IR_NONE stands for true. */
static ir_value conjoin(predicator *state, ir_value a, ir_value b) {
    if (a && b) {
        return ir_binary(state->builder, IR_AND, a, b);
    }
    return a ? a : b;
}

static bool is_made_after(const predicator *state, ir_value value, uint32_t position) {
    return value > position && ir_source(state->pass, value)->opcode != IR_CONSTANT;
}

static void enter_arm(predicator *state, uint32_t opener, ir_value condition) {
    construct *top = state->top;
    top->may_skip =
        !ir_is_cheap(state->pass, opener, state->pass->places[opener].partner, CHEAP_ARM_COST);
    if (top->may_skip) {
        state->mask = conjoin(state, top->outer_mask, condition);
        ir_if(state->builder, ir_unary(state->builder, IR_ANY_LANE, state->mask));
    }
}

/* The map holds each PHI's value so far, and `pending` what the arm makes of it, if anything. */
static void leave_arm(predicator *state, uint32_t first, uint32_t end) {
    ir_value *map = state->pass->map;
    if (state->top->may_skip) {
        ir_end_if(state->builder);
    }
    for (ir_value phi = first; phi < end; phi++) {
        ir_value value = state->pending[phi];
        if (value) {
            map[phi] = state->top->may_skip
                           ? ir_append_merge(state->builder, IR_PHI, value, map[phi])
                           : value;
        }
    }
    state->mask = state->top->outer_mask;
}

static void merge_first_arm(predicator *state, ir_value phi, uint32_t opener) {
    ir_pass *pass = state->pass;
    const ir_instruction *merge = ir_source(pass, phi);
    ir_value value = ir_mapped_operand(pass, phi, 0);
    ir_value chooser = state->top->may_skip ? state->mask : ir_mapped_operand(pass, opener, 0);
    if (!is_made_after(state, merge->operands[1], opener)) {
        pass->map[phi] = ir_mapped_operand(pass, phi, 1);
        state->pending[phi] = ir_select(state->builder, chooser, value, pass->map[phi]);
    } else if (!state->top->may_skip || !is_made_after(state, merge->operands[0], opener)) {
        pass->map[phi] = value;
        state->pending[phi] = IR_NONE;
    } else {
        /* The second arm overwrites every other active lane. */
        pass->map[phi] = ir_constant(state->builder, merge->type, 0);
        bool matters = state->reads_inactive_lanes && state->top->outer_mask;
        state->pending[phi] =
            matters ? ir_select(state->builder, chooser, value, pass->map[phi]) : value;
    }
}

static void merge_second_arm(predicator *state, ir_value phi, uint32_t opener) {
    ir_pass *pass = state->pass;
    ir_value so_far = pass->map[phi];
    ir_value value = ir_mapped_operand(pass, phi, 1);
    if (!is_made_after(state, ir_source(pass, phi)->operands[1], opener)) {
        state->pending[phi] = IR_NONE;
    } else if (state->top->may_skip) {
        state->pending[phi] = ir_select(state->builder, state->mask, value, so_far);
    } else {
        ir_value condition = ir_mapped_operand(pass, opener, 0);
        state->pending[phi] = ir_select(state->builder, condition, so_far, value);
    }
}

static void enter_if(predicator *state, uint32_t position) {
    ir_value condition = ir_mapped_operand(state->pass, position, 0);
    *++state->top = (construct){.outer_mask = state->mask};
    if (state->varies[position]) {
        enter_arm(state, position, condition);
    } else {
        ir_if(state->builder, condition);
    }
}

static void enter_else(predicator *state, uint32_t position) {
    ir_pass *pass = state->pass;
    uint32_t end_if = pass->places[position].partner;
    uint32_t opener = pass->places[end_if].partner;
    if (!state->varies[opener]) {
        for (ir_value phi = end_if + 1, end = ir_after_merges(pass, end_if); phi < end; phi++) {
            state->pending[phi] = ir_mapped_operand(pass, phi, 0);
        }
        ir_else(state->builder);
        return;
    }
    uint32_t end = ir_after_merges(pass, end_if);
    for (ir_value phi = end_if + 1; phi < end; phi++) {
        merge_first_arm(state, phi, opener);
    }
    leave_arm(state, end_if + 1, end);
    enter_arm(state, position, ir_not(state->builder, ir_mapped_operand(pass, opener, 0)));
}

static void leave_if(predicator *state, uint32_t position) {
    ir_pass *pass = state->pass;
    uint32_t opener = pass->places[position].partner;
    uint32_t end = ir_after_merges(pass, position);
    if (!state->varies[opener]) {
        state->top->may_skip = true;
    }
    for (ir_value phi = position + 1; phi < end; phi++) {
        if (state->varies[opener]) {
            merge_second_arm(state, phi, opener);
        } else {
            pass->map[phi] = ir_mapped_operand(pass, phi, 1);
        }
    }
    leave_arm(state, position + 1, end);
    state->top--;
}

/* A result needs a LOOP_PHI that stops changing when its lane leaves. Where the loop carries the
 * same value anyway, that one serves. */
static void hold_results(predicator *state, uint32_t end_loop, const ir_value zeros[]) {
    ir_pass *pass = state->pass;
    uint32_t loop = pass->places[end_loop].partner;
    for (ir_value result = end_loop + 1, end = ir_after_merges(pass, end_loop); result < end;
         result++) {
        const ir_instruction *merge = ir_source(pass, result);
        ir_value carrier = state->carriers[merge->operands[0]];
        state->pending[result] =
            carrier && pass->places[carrier].partner == loop
                ? pass->map[carrier]
                : ir_append_merge(state->builder, IR_LOOP_PHI, zeros[merge->type], IR_NONE);
    }
}

static void enter_loop(predicator *state, uint32_t position) {
    ir_pass *pass = state->pass;
    ir_builder *builder = state->builder;
    uint32_t end_loop = pass->places[position].partner;
    uint32_t body = ir_after_merges(pass, position);
    *++state->top = (construct){.outer_mask = state->mask};

    ir_value zeros[IR_TYPE_BOOL + 1] = {[IR_TYPE_WORD] = ir_word(builder, 0)};
    zeros[IR_TYPE_BOOL] = ir_bool(builder, false);
    ir_value entering = state->mask ? state->mask : ir_bool(builder, true);
    for (ir_value phi = position + 1; phi < body; phi++) {
        pass->map[phi] = ir_mapped_operand(pass, phi, 0);
    }
    ir_loop(builder);
    for (ir_value phi = position + 1; phi < body; phi++) {
        pass->map[phi] = ir_append_merge(builder, IR_LOOP_PHI, pass->map[phi], IR_NONE);
        if (state->varies[phi]) {
            state->carriers[ir_source(pass, phi)->operands[1]] = phi;
        }
    }
    if (state->varies[end_loop]) {
        state->mask = ir_append_merge(builder, IR_LOOP_PHI, entering, IR_NONE);
        hold_results(state, end_loop, zeros);
    }
}

/* A loop's condition, as the part that is uniform and the part that varies. Either may be absent.
 */
typedef struct parted_condition {
    ir_value uniform, varying;
} parted_condition;

static bool is_conjunction(const ir_instruction *instruction) {
    return instruction->opcode == IR_AND || instruction->opcode == IR_AND_NOT;
}

/* Only a conjunction that has a uniform term is taken apart. */
static parted_condition part_condition(predicator *state, ir_value condition, uint32_t depth) {
    ir_pass *pass = state->pass;
    const ir_instruction *test = ir_source(pass, condition);
    ir_value whole = ir_mapped(pass, condition);
    if (!state->varies[condition]) {
        return (parted_condition){.uniform = whole};
    }
    if (!depth || !is_conjunction(test)) {
        return (parted_condition){.varying = whole};
    }
    bool negates = test->opcode == IR_AND_NOT;
    parted_condition a = part_condition(state, test->operands[0], depth - 1);
    parted_condition b = part_condition(state, test->operands[1], negates ? 0 : depth - 1);
    if (!a.uniform && !b.uniform) {
        return (parted_condition){.varying = whole};
    }
    if (negates) {
        ir_value *only = b.uniform ? &b.uniform : &b.varying;
        *only = ir_not(state->builder, *only);
    }
    return (parted_condition){conjoin(state, a.uniform, b.uniform),
                              conjoin(state, a.varying, b.varying)};
}

/* Returns the uniform condition. A counter's test, which is uniform, stays out of the mask. */
static ir_value narrow_mask(predicator *state, ir_value repeat) {
    ir_builder *builder = state->builder;
    parted_condition parts = part_condition(state, repeat, DEEPEST_PARTED_TERM);
    ir_value staying = ir_binary(builder, IR_AND, state->mask, parts.varying);
    ir_at(builder, state->mask)->operands[1] = staying;
    return conjoin(state, ir_unary(builder, IR_ANY_LANE, staying), parts.uniform);
}

static void leave_loop(predicator *state, uint32_t position) {
    ir_pass *pass = state->pass;
    ir_builder *builder = state->builder;
    uint32_t loop = pass->places[position].partner;
    uint32_t end = ir_after_merges(pass, position);
    ir_close_loop_phis(pass, loop);
    for (ir_value result = position + 1; result < end; result++) {
        ir_value value = ir_mapped_operand(pass, result, 0);
        if (state->varies[position]) {
            value = ir_select(builder, state->mask, value, state->pending[result]);
            ir_at(builder, state->pending[result])->operands[1] = value;
        }
        pass->map[result] = value;
    }

    ir_value repeat = ir_source(pass, position)->operands[0];
    ir_end_loop(builder,
                state->varies[position] ? narrow_mask(state, repeat) : ir_mapped(pass, repeat));
    for (ir_value result = position + 1; result < end; result++) {
        pass->map[result] = ir_append_merge(builder, IR_LOOP_RESULT, pass->map[result], IR_NONE);
    }
    state->mask = state->top->outer_mask;
    state->top--;
}

static void copy_store(predicator *state, uint32_t position) {
    ir_instruction store = ir_with_mapped_operands(state->pass, position);
    store.operands[3] = conjoin(state, state->mask, store.operands[3]);
    ir_insert_folded(state->builder, &store);
}

static void copy_atomic(predicator *state, uint32_t position) {
    ir_builder *builder = state->builder;
    ir_instruction atomic = ir_with_mapped_operands(state->pass, position);
    if (state->mask) {
        atomic.operands[1] =
            ir_select(builder, state->mask, atomic.operands[1], ir_word(builder, UINT32_MAX));
    }
    state->pass->map[position] = ir_append(builder, &atomic);
}

/* Looking across the lanes of one uniform value gives that value. */
static bool is_idle_across_lanes(const ir_pass *pass, const bool *varies, uint32_t position) {
    const ir_instruction *instruction = ir_source(pass, position);
    return !varies[position] && ir_has(instruction, IR_ACROSS_LANES) &&
           !varies[instruction->operands[0]];
}

static void copy_other(predicator *state, uint32_t position) {
    const ir_instruction *instruction = ir_source(state->pass, position);
    if (is_idle_across_lanes(state->pass, state->varies, position)) {
        state->pass->map[position] = ir_mapped_operand(state->pass, position, 0);
    } else if (state->columns && state->columns[position]) {
        state->pass->map[position] =
            ir_load_from_row(state->pass, position, state->columns[position] - 1U);
    } else if (!ir_has(instruction, IR_MERGES)) {
        ir_copy(state->pass, position);
    }
}

static void step(predicator *state, uint32_t position) {
    switch (ir_source(state->pass, position)->opcode) {
    case IR_IF:
        enter_if(state, position);
        break;
    case IR_ELSE:
        enter_else(state, position);
        break;
    case IR_END_IF:
        leave_if(state, position);
        break;
    case IR_LOOP:
        enter_loop(state, position);
        break;
    case IR_END_LOOP:
        leave_loop(state, position);
        break;
    case IR_GET:
        state->pass->map[position] = ir_frame_get(&state->frame, position);
        break;
    case IR_SET:
        ir_frame_set(&state->frame, position, state->mask);
        break;
    case IR_ATOMIC:
        copy_atomic(state, position);
        break;
    case IR_STORE:
        copy_store(state, position);
        break;
    default:
        copy_other(state, position);
    }
}

static bool reads_inactive_lanes(const ir_pass *pass, const bool *varies) {
    for (uint32_t i = 1; i < pass->program->count; i++) {
        const ir_instruction *instruction = ir_source(pass, i);
        ir_opcode opcode = instruction->opcode;
        if ((ir_has(instruction, IR_ACROSS_LANES) || opcode == IR_LOAD_QUAD ||
             opcode == IR_STORE_LANES || opcode == IR_STORE_QUAD) &&
            varies[ir_masking_of(pass, pass->places[i].region)]) {
            return true;
        }
    }
    return false;
}

static bool has_work(const ir_pass *pass, const bool *varies) {
    for (uint32_t i = 1; i < pass->program->count; i++) {
        const ir_instruction *instruction = ir_source(pass, i);
        if ((ir_has(instruction, IR_CONTROL) && varies[i]) ||
            is_idle_across_lanes(pass, varies, i)) {
            return true;
        }
    }
    return pass->program->variable_count != 0;
}

void ir_predicate(ir_pass *pass) {
    ir_begin_step(pass);
    const bool *varies = ir_find_varying(pass);
    const uint8_t *columns = ir_find_rows(pass, varies);
    if (!columns && !has_work(pass, varies)) {
        return;
    }
    ir_begin_rewrite(pass);
    uint32_t count = pass->program->count;
    predicator state = {
        .pass = pass, .builder = pass->builder, .varies = varies, .columns = columns};
    state.top = IR_ARRAY(pass, construct, count / 2 + 1);
    state.pending = IR_ARRAY(pass, ir_value, count);
    state.carriers = IR_ARRAY(pass, ir_value, count);
    state.reads_inactive_lanes = reads_inactive_lanes(pass, state.varies);
    state.frame = ir_begin_frame(pass, state.varies);
    for (uint32_t position = 1; position < count; position++) {
        step(&state, position);
    }
    ir_end_rewrite(pass, "predication");
}
