/* Runs a vector as two of half the width, side by side.
 *
 * A loop whose turns wait on each other leaves most of a processor idle. Two halves are two
 * independent chains under one set of branches, and each fills the other's waits. */
#include "ir/passes.h"
#include "ir/passes/pass.h"

typedef struct splitter {
    ir_pass *pass;
    ir_value *upper;     /* As the pass's map, for the upper half. Uniform values are in both. */
    uint32_t lanes;      /* Of a half. */
    ir_value lane_count; /* That as a constant. */
} splitter;

static bool is_uniform(const ir_pass *pass, ir_value value) {
    return !value || (ir_source(pass, value)->flags & IR_IS_UNIFORM);
}

static ir_value copy_upper_half(splitter *state, ir_value value) {
    ir_builder *builder = state->pass->builder;
    ir_instruction half = ir_renumbered(ir_source(state->pass, value), state->upper);
    if (half.opcode == IR_LANE_INDEX) {
        half = (ir_instruction){IR_ADD, IR_TYPE_WORD,
                                .operands = {state->pass->map[value], state->lane_count}};
    } else if (half.opcode == IR_LOAD_LANES || half.opcode == IR_STORE_LANES) {
        half.immediate += state->lanes * (uint32_t)sizeof(uint32_t);
    }
    return ir_append(builder, &half);
}

static void split_instruction(splitter *state, ir_value value) {
    ir_pass *pass = state->pass;
    const ir_instruction *source = ir_source(pass, value);
    ir_instruction lower = ir_renumbered(source, pass->map);
    if (source->opcode == IR_ANY_LANE && !is_uniform(pass, source->operands[0])) {
        ir_instruction either = {
            IR_OR, IR_TYPE_BOOL,
            .operands = {lower.operands[0], state->upper[source->operands[0]]}};
        lower.operands[0] = ir_append(pass->builder, &either);
    }
    pass->map[value] = ir_append(pass->builder, &lower);
    bool is_shared = is_uniform(pass, value) || ir_has(source, IR_CONTROL) ||
                     source->opcode == IR_FENCE || source->opcode == IR_PREFETCH;
    state->upper[value] = is_shared ? pass->map[value] : copy_upper_half(state, value);
}

static void close_loop_phis(splitter *state, uint32_t loop) {
    ir_pass *pass = state->pass;
    ir_close_loop_phis(pass, loop);
    for (ir_value phi = loop + 1, end = ir_after_merges(pass, loop); phi < end; phi++) {
        ir_value next = state->upper[ir_source(pass, phi)->operands[1]];
        ir_at(pass->builder, state->upper[phi])->operands[1] = next;
    }
}

static void split(ir_pass *pass) {
    ir_begin_step(pass);
    ir_begin_rewrite(pass);
    uint32_t count = pass->program->count;
    splitter state = {pass, IR_ARRAY(pass, ir_value, count), pass->program->lanes / 2, IR_NONE};
    pass->builder->program.lanes = state.lanes;
    ir_instruction lanes = {IR_CONSTANT, IR_TYPE_WORD, IR_IS_UNIFORM, .immediate = state.lanes};
    state.lane_count = ir_append(pass->builder, &lanes);

    for (ir_value value = 1; value < count; value++) {
        if (ir_source(pass, value)->opcode == IR_END_LOOP) {
            close_loop_phis(&state, pass->places[value].partner);
        }
        split_instruction(&state, value);
    }
    ir_end_rewrite(pass, "splitting");
}

bool ir_split(ir_program **program) {
    return ir_run_pass(program, split, 0);
}
