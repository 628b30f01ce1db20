#include "routine/frame.h"

routine_frame routine_frame_open(ir_builder *builder, const routine_stage *stage,
                                 const routine_key *key) {
    routine_frame frame = {builder, stage, key, .lanes = routine_lanes(stage, key)};
    frame.data = ir_argument(builder, 0);
    frame.job = ir_argument(builder, 1);
    frame.uniforms = ir_argument(builder, 2);
    frame.may_act = ir_declare(builder, IR_TYPE_BOOL, 1);
    return frame;
}

routine_loop routine_loop_open(ir_builder *builder, ir_value first) {
    routine_loop loop = {.counter = ir_declare(builder, IR_TYPE_WORD, 1)};
    ir_set(builder, loop.counter, first);
    ir_loop(builder);
    loop.index = ir_get(builder, loop.counter);
    return loop;
}

static ir_address watch_field(const routine_frame *frame, size_t field) {
    ir_value watch =
        ir_pointer_field(frame->builder, frame->data, offsetof(routine_resources, watch));
    return (ir_address){.pointer = watch, .displacement = (uint32_t)field, .is_mutable = true};
}

/* A helper's wild inputs are not the shader's fault, and a discarded lane harms no picture. */
static void report_overrun(void *data) {
    const routine_frame *frame = data;
    ir_builder *builder = frame->builder;
    ir_atomic(builder, watch_field(frame, offsetof(routine_watch, overruns)), IR_ATOMIC_OR,
              ir_word(builder, 1U << frame->key->stage), IR_NONE, ir_get(builder, frame->may_act));
}

ir_loop_budget routine_loop_budget(void *frame) {
    return (ir_loop_budget){
        .turns = watch_field(frame, offsetof(routine_watch, loop_budget)),
        .least_turns = 1U << ((const routine_frame *)frame)->key->loop_budget_log2,
        .report = report_overrun,
        .routine = frame,
    };
}

void routine_loop_close(const routine_frame *frame, routine_loop loop, uint32_t step,
                        ir_value end) {
    ir_builder *builder = frame->builder;
    if (frame->stage->usage.is_slow) {
        ir_value budget =
            ir_load(builder, watch_field(frame, offsetof(routine_watch, loop_budget)));
        end = ir_select(builder, ir_binary_word(builder, IR_EQUAL, budget, 0), budget, end);
    }
    ir_value next = ir_binary_word(builder, IR_ADD, loop.index, step);
    ir_set(builder, loop.counter, next);
    ir_end_loop(builder, ir_binary(builder, IR_SLESS, next, end));
}

ir_value routine_lane_item(const routine_frame *frame, ir_value index, ir_value count) {
    ir_builder *builder = frame->builder;
    ir_value item = ir_binary(builder, IR_ADD, index, ir_lane_index(builder));
    ir_set(builder, frame->may_act, ir_binary(builder, IR_SLESS, item, count));
    return ir_binary(builder, IR_SMIN, item, ir_binary_word(builder, IR_SUB, count, 1));
}

ir_value routine_job_word(const routine_frame *frame, size_t field) {
    return ir_field(frame->builder, frame->job, field);
}

ir_value routine_job_pointer(const routine_frame *frame, size_t field) {
    return ir_pointer_field(frame->builder, frame->job, field);
}

static ir_address element_address(const routine_frame *frame, size_t field, ir_value index) {
    ir_value array = routine_job_pointer(frame, field);
    return (ir_address){.pointer = array,
                        .offset = ir_binary_word(frame->builder, IR_SHIFT_LEFT, index, 2)};
}

ir_value routine_job_element(const routine_frame *frame, size_t field, ir_value index) {
    return ir_load(frame->builder, element_address(frame, field, index));
}

ir_value routine_job_lanes(const routine_frame *frame, size_t field, ir_value index) {
    return ir_load_lanes(frame->builder, element_address(frame, field, index));
}

void routine_load_rows(ir_builder *builder, ir_address address, ir_value words[4]) {
    for (uint32_t lane = 0; lane < IR_QUAD_LANES; lane++) {
        words[lane] = ir_load_quad(builder, address, lane);
    }
    ir_transpose(builder, words, words);
}

void routine_store_rows(ir_builder *builder, ir_address address, const ir_value words[4]) {
    ir_value rows[4];
    ir_transpose(builder, words, rows);
    for (uint32_t lane = 0; lane < IR_QUAD_LANES; lane++) {
        ir_store_quad(builder, address, lane, rows[lane]);
    }
}

ir_value routine_record_word(ir_builder *builder, ir_address record, uint32_t word) {
    if (!word) {
        return ir_word(builder, 0);
    }
    ir_value words[4];
    record.displacement += 4 * (word & ~3U);
    routine_load_rows(builder, record, words);
    return words[word % 4];
}

ir_value routine_spread(ir_builder *builder, ir_value value, uint32_t lane) {
    return ir_shuffle(builder, value, value, IR_PATTERN(lane, lane, lane, lane));
}

ir_value routine_has_bits(ir_builder *builder, ir_value word, uint32_t bits) {
    ir_value masked = ir_binary_word(builder, IR_AND, word, bits);
    if (bits < 0x80000000U) {
        return ir_binary(builder, IR_SLESS, ir_word(builder, 0), masked);
    }
    return ir_not(builder, ir_binary_word(builder, IR_EQUAL, masked, 0));
}
