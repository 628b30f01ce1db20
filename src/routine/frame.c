#include "routine/frame.h"

routine_frame routine_frame_open(ir_builder *builder, const routine_stage *stage,
                                 const routine_key *key, size_t resources) {
    routine_frame frame = {builder, stage, key, routine_lanes(stage, key), .resources = resources};
    frame.data = ir_argument(builder, 0);
    frame.job = ir_argument(builder, 1);
    frame.uniforms = ir_argument(builder, 2);
    return frame;
}

static ir_value resource_array(const routine_frame *frame, size_t field) {
    return ir_pointer_field(frame->builder, frame->data, frame->resources + field);
}

/* A draw keeps only the stage's own range of the default block. */
static ir_value read_default_block(const routine_frame *frame, ir_value byte_offset) {
    ir_builder *builder = frame->builder;
    const ir_shader *shader = &frame->stage->shader;
    if (!shader->uniform_count) {
        return ir_word(builder, 0);
    }
    ir_value offset = ir_binary_word(builder, IR_SUB, byte_offset, 4 * shader->first_uniform);
    offset = ir_binary_word(builder, IR_UMIN, offset, 4 * (shader->uniform_count - 1));
    return ir_load(builder, (ir_address){.pointer = frame->uniforms, .offset = offset});
}

ir_value routine_read_uniform(void *data, uint32_t block, ir_value byte_offset) {
    const routine_frame *frame = data;
    ir_builder *builder = frame->builder;
    if (block == 0) {
        return read_default_block(frame, byte_offset);
    }

    ir_value blocks = resource_array(frame, offsetof(routine_resources, blocks));
    size_t entry = (block - 1) * sizeof(routine_block);
    ir_value bytes = ir_pointer_field(builder, blocks, entry + offsetof(routine_block, bytes));
    ir_value size = ir_field(builder, blocks, entry + offsetof(routine_block, size));

    ir_value offset = ir_binary(builder, IR_UMIN, byte_offset, size);
    ir_value word = ir_load(builder, (ir_address){.pointer = bytes, .offset = offset});
    return ir_select(builder, ir_binary(builder, IR_SLESS, offset, size), word,
                     ir_word(builder, 0));
}

static void sample(const routine_frame *frame, uint32_t sampler, const ir_texture_request *request,
                   ir_value result[4]) {
    ir_value textures = resource_array(frame, offsetof(routine_resources, textures));
    ir_value data = ir_binary_word(frame->builder, IR_POINTER_ADD, textures,
                                   sampler * (uint32_t)sizeof(routine_texture_data));
    routine_sample(frame->builder, &frame->key->textures[sampler], data, request, result);
}

/* Sampling is specialised by state, so a sampler chosen at run time is a branch for each. */
static void sample_chosen(const routine_frame *frame, const ir_texture_request *request,
                          ir_value result[4]) {
    ir_builder *builder = frame->builder;
    const ir_shader *shader = &frame->stage->shader;
    ir_variable texel = ir_declare(builder, IR_TYPE_WORD, 4);
    for (uint32_t i = 0; i < 4; i++) {
        ir_set_element(builder, texel, ir_word(builder, i), ir_word(builder, 0));
    }

    for (uint32_t sampler = 0; sampler < shader->sampler_count; sampler++) {
        if (shader->sampler_targets[sampler] != request->target) {
            continue;
        }
        ir_if(builder, ir_binary_word(builder, IR_EQUAL, request->sampler, sampler));
        sample(frame, sampler, request, result);
        for (uint32_t i = 0; i < 4; i++) {
            ir_set_element(builder, texel, ir_word(builder, i), result[i]);
        }
        ir_end_if(builder);
    }

    for (uint32_t i = 0; i < 4; i++) {
        result[i] = ir_get_element(builder, texel, ir_word(builder, i));
    }
}

void routine_read_texture(void *data, const ir_texture_request *request, ir_value result[4]) {
    const routine_frame *frame = data;
    const ir_shader *shader = &frame->stage->shader;
    uint32_t sampler;
    if (ir_is_constant(frame->builder, request->sampler, &sampler) &&
        sampler < shader->sampler_count && shader->sampler_targets[sampler] == request->target) {
        sample(frame, sampler, request, result);
    } else {
        sample_chosen(frame, request, result);
    }
}

ir_value routine_read_system(const routine_frame *frame, ir_system_value value) {
    switch (value) {
    case IR_SYSTEM_DEPTH_NEAR:
        return ir_field(frame->builder, frame->data,
                        frame->resources + offsetof(routine_resources, depth_near));
    case IR_SYSTEM_DEPTH_FAR:
        return ir_field(frame->builder, frame->data,
                        frame->resources + offsetof(routine_resources, depth_far));
    default:
        return ir_word(frame->builder, 0);
    }
}

routine_loop routine_loop_open(ir_builder *builder, ir_value first) {
    routine_loop loop = {.counter = ir_declare(builder, IR_TYPE_WORD, 1)};
    ir_set(builder, loop.counter, first);
    ir_loop(builder);
    loop.index = ir_get(builder, loop.counter);
    return loop;
}

void routine_loop_close(ir_builder *builder, routine_loop loop, uint32_t step, ir_value end) {
    ir_value next = ir_binary_word(builder, IR_ADD, loop.index, step);
    ir_set(builder, loop.counter, next);
    ir_end_loop(builder, ir_binary(builder, IR_SLESS, next, end));
}

ir_value routine_job_lanes(const routine_frame *frame, size_t field, ir_value index) {
    ir_builder *builder = frame->builder;
    ir_value array = ir_pointer_field(builder, frame->job, field);
    ir_value offset = ir_binary_word(builder, IR_SHIFT_LEFT, index, 2);
    return ir_load_lanes(builder, (ir_address){.pointer = array, .offset = offset});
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
