/* A shader's access to uniforms, counters, textures and images. */
#include "routine/frame.h"

static ir_value resource_array(const routine_frame *frame, size_t field) {
    return ir_pointer_field(frame->builder, frame->data, field);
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

/* An offset past the block's end is moved to that end, where it can safely be read. */
static ir_address block_address(const routine_frame *frame, size_t field, uint32_t number,
                                ir_value byte_offset, ir_value *is_inside) {
    ir_builder *builder = frame->builder;
    ir_value blocks = resource_array(frame, field);
    size_t entry = number * sizeof(routine_block);
    ir_value bytes = ir_pointer_field(builder, blocks, entry + offsetof(routine_block, bytes));
    ir_value size = ir_field(builder, blocks, entry + offsetof(routine_block, size));
    ir_value offset = ir_binary(builder, IR_UMIN, byte_offset, size);
    *is_inside = ir_binary(builder, IR_SLESS, offset, size);
    return (ir_address){.pointer = bytes, .offset = offset};
}

ir_value routine_read_uniform(void *data, uint32_t block, ir_value byte_offset) {
    const routine_frame *frame = data;
    ir_builder *builder = frame->builder;
    if (block == 0) {
        return read_default_block(frame, byte_offset);
    }

    if ((uint64_t)ir_highest_value(builder, byte_offset) + 4 <=
        frame->stage->shader.block_sizes[block - 1]) {
        ir_value blocks = resource_array(frame, offsetof(routine_resources, blocks));
        size_t field = (block - 1) * sizeof(routine_block) + offsetof(routine_block, bytes);
        return ir_load(builder, (ir_address){.pointer = ir_pointer_field(builder, blocks, field),
                                             .offset = byte_offset});
    }

    ir_value is_inside;
    ir_address address = block_address(frame, offsetof(routine_resources, blocks), block - 1,
                                       byte_offset, &is_inside);
    return ir_select(builder, is_inside, ir_load(builder, address), ir_word(builder, 0));
}

ir_value routine_count(void *data, uint32_t binding, ir_value byte_offset, int32_t amount) {
    const routine_frame *frame = data;
    ir_builder *builder = frame->builder;
    ir_value is_inside;
    ir_address counter = block_address(frame, offsetof(routine_resources, counter_buffers), binding,
                                       byte_offset, &is_inside);
    counter.is_mutable = true;
    ir_value may_act = ir_binary(builder, IR_AND, is_inside, ir_get(builder, frame->may_act));
    ir_value old = ir_atomic(builder, counter, IR_ATOMIC_ADD, ir_word(builder, (uint32_t)amount),
                             IR_NONE, may_act);
    return ir_select(builder, may_act, old, ir_word(builder, 0));
}

/* A request for one of the stage's samplers or images, and the way to build it for each. */
typedef struct choice {
    ir_value number;
    ir_texture_target target;
    const uint8_t *targets;
    uint32_t count;
    const void *request;
    void (*build)(const routine_frame *frame, uint32_t number, const void *request,
                  ir_value result[4]);
} choice;

static void set_texel(ir_builder *builder, ir_variable texel, const ir_value *values) {
    for (uint32_t i = 0; i < 4; i++) {
        ir_set_element(builder, texel, ir_word(builder, i),
                       values ? values[i] : ir_word(builder, 0));
    }
}

/* Access is specialised by state, so a number known only at run time is a branch for each. */
static void build_chosen(const routine_frame *frame, const choice *chosen, ir_value result[4]) {
    ir_builder *builder = frame->builder;
    uint32_t number;
    if (ir_is_constant(builder, chosen->number, &number) && number < chosen->count &&
        chosen->targets[number] == chosen->target) {
        chosen->build(frame, number, chosen->request, result);
        return;
    }

    ir_variable texel = ir_declare(builder, IR_TYPE_WORD, 4);
    set_texel(builder, texel, NULL);
    for (number = 0; number < chosen->count; number++) {
        if (chosen->targets[number] == chosen->target) {
            ir_if(builder, ir_binary_word(builder, IR_EQUAL, chosen->number, number));
            chosen->build(frame, number, chosen->request, result);
            set_texel(builder, texel, result);
            ir_end_if(builder);
        }
    }
    for (uint32_t i = 0; i < 4; i++) {
        result[i] = ir_get_element(builder, texel, ir_word(builder, i));
    }
}

static ir_value resource_entry(const routine_frame *frame, size_t field, size_t offset) {
    return ir_binary_word(frame->builder, IR_POINTER_ADD, resource_array(frame, field),
                          (uint32_t)offset);
}

static void sample(const routine_frame *frame, uint32_t number, const void *request,
                   ir_value result[4]) {
    ir_value data = resource_entry(frame, offsetof(routine_resources, textures),
                                   number * sizeof(routine_texture_data));
    routine_sample(frame->builder, &frame->key->textures[number], data, request, result);
}

void routine_read_texture(void *frame, const ir_texture_request *request, ir_value result[4]) {
    const ir_shader *shader = &((const routine_frame *)frame)->stage->shader;
    choice chosen = {request->sampler,      request->target, shader->sampler_targets,
                     shader->sampler_count, request,         sample};
    build_chosen(frame, &chosen, result);
}

static void access_image(const routine_frame *frame, uint32_t number, const void *request,
                         ir_value result[4]) {
    ir_value data = resource_entry(frame, offsetof(routine_resources, images),
                                   number * sizeof(routine_image_data));
    routine_access_image(frame->builder, &frame->key->images[number], data, request,
                         ir_get(frame->builder, frame->may_act), result);
}

void routine_use_image(void *frame, const ir_image_request *request, ir_value result[4]) {
    const ir_shader *shader = &((const routine_frame *)frame)->stage->shader;
    choice chosen = {request->image,      request->target, shader->image_targets,
                     shader->image_count, request,         access_image};
    build_chosen(frame, &chosen, result);
}

ir_value routine_read_system(const routine_frame *frame, ir_system_value value) {
    switch (value) {
    case IR_SYSTEM_DEPTH_NEAR:
        return ir_field(frame->builder, frame->data, offsetof(routine_resources, depth_near));
    case IR_SYSTEM_DEPTH_FAR:
        return ir_field(frame->builder, frame->data, offsetof(routine_resources, depth_far));
    default:
        return ir_word(frame->builder, 0);
    }
}
