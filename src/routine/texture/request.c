/* The entry point, and the requests that do not filter. */
#include "routine/texture/sampling.h"

#include "routine/pixel.h"

uint32_t routine_texture_dimensions(ir_texture_target target) {
    switch (target) {
    case IR_TEXTURE_1D:
    case IR_TEXTURE_1D_ARRAY:
    case IR_TEXTURE_BUFFER:
        return 1;
    case IR_TEXTURE_3D:
        return 3;
    default:
        return 2;
    }
}

static bool is_multisampled(ir_texture_target target) {
    return target == IR_TEXTURE_2D_MULTISAMPLE || target == IR_TEXTURE_2D_MULTISAMPLE_ARRAY;
}

/* Forces an index to be at most `last`, and notes in `is_inside` whether it was. */
static ir_value confine(ir_builder *builder, ir_value index, ir_value last, ir_value *is_inside) {
    ir_value confined = ir_binary(builder, IR_UMIN, index, last);
    *is_inside = routine_both(builder, *is_inside, ir_binary(builder, IR_EQUAL, confined, index));
    return confined;
}

static routine_level requested_level(routine_sampling *sampling, ir_value *is_inside) {
    const ir_texture_request *request = sampling->request;
    uint32_t constant = 0;
    bool has_level = request->level && !is_multisampled(request->target);
    bool is_constant = !has_level || ir_is_constant(sampling->builder, request->level, &constant);
    if (is_constant && constant == 0) {
        return routine_load_level(sampling, IR_NONE);
    }
    sampling->level_scope = is_constant ? ROUTINE_LEVEL_OF_ALL : ROUTINE_LEVEL_OF_LANE;
    ir_value last = ROUTINE_TEXTURE_FIELD(sampling, last_level);
    return routine_load_level(sampling,
                              confine(sampling->builder, request->level, last, is_inside));
}

/* Returns whether the texel exists. */
static ir_value fetch_from_image(routine_sampling *sampling, ir_value words[4]) {
    ir_builder *builder = sampling->builder;
    const ir_texture_request *request = sampling->request;
    ir_value is_inside = IR_NONE;
    routine_level level = requested_level(sampling, &is_inside);

    ir_value indices[3] = {IR_NONE};
    for (uint32_t axis = 0; axis < sampling->dimensions; axis++) {
        ir_value index = request->coordinates[axis];
        if (request->offsets[axis]) {
            index = ir_binary(builder, IR_ADD, index, request->offsets[axis]);
        }
        indices[axis] = confine(builder, index, level.last[axis], &is_inside);
    }
    if (routine_is_array(request->target)) {
        ir_value layer = request->coordinates[sampling->dimensions];
        indices[2] = confine(builder, layer, level.last[2], &is_inside);
    }

    ir_value offset = routine_texel_offset(sampling, &level, indices);
    if (is_multisampled(request->target)) {
        ir_value last =
            ir_binary_word(builder, IR_SUB, ROUTINE_TEXTURE_FIELD(sampling, samples), 1);
        ir_value sample = confine(builder, request->level, last, &is_inside);
        ir_value stride = ROUTINE_TEXTURE_FIELD(sampling, sample_stride);
        offset = ir_binary(builder, IR_ADD, offset, ir_binary(builder, IR_MUL, sample, stride));
    }
    routine_load_texel(sampling, offset, words);
    return is_inside;
}

static ir_value fetch_from_buffer(const routine_sampling *sampling, ir_value words[4]) {
    ir_builder *builder = sampling->builder;
    ir_value index = sampling->request->coordinates[0];
    ir_value is_inside =
        ir_binary(builder, IR_ULESS, index, ROUTINE_TEXTURE_FIELD(sampling, texel_count));
    index = ir_select(builder, is_inside, index, ir_word(builder, 0));

    ir_address address = {
        .pointer =
            ir_pointer_field(builder, sampling->data, offsetof(routine_texture_data, pixels)),
        .offset = ir_binary_word(builder, IR_MUL, index, sampling->layout->size),
    };
    if (sampling->layout->size > sizeof(uint32_t)) {
        routine_load_four(builder, address, words);
    } else {
        words[0] = ir_load(builder, address);
    }
    return is_inside;
}

static void fetch(routine_sampling *sampling, ir_value color[4]) {
    ir_builder *builder = sampling->builder;
    ir_value words[4];
    ir_value is_inside = sampling->request->target == IR_TEXTURE_BUFFER
                             ? fetch_from_buffer(sampling, words)
                             : fetch_from_image(sampling, words);
    for (uint32_t i = 0; i * 4 < sampling->layout->size; i++) {
        words[i] = ir_select(builder, is_inside, words[i], ir_word(builder, 0));
    }
    routine_unpack(builder, sampling->layout, words, color);
}

static void find_size(routine_sampling *sampling, ir_value size[4]) {
    ir_builder *builder = sampling->builder;
    if (sampling->request->target == IR_TEXTURE_BUFFER) {
        size[0] = ROUTINE_TEXTURE_FIELD(sampling, texel_count);
        return;
    }

    ir_value exists = IR_NONE;
    routine_level level = requested_level(sampling, &exists);
    for (uint32_t axis = 0; axis < sampling->dimensions; axis++) {
        size[axis] = ir_binary_word(builder, IR_ADD, level.last[axis], 1);
    }
    if (routine_is_array(sampling->request->target)) {
        size[sampling->dimensions] = ir_binary_word(builder, IR_ADD, level.last[2], 1);
    }
}

void routine_sample(ir_builder *builder, const routine_texture_key *key, ir_value data,
                    const ir_texture_request *request, ir_value result[4]) {
    routine_sampling sampling = {
        .builder = builder,
        .key = key,
        .request = request,
        .layout = &format_layouts[key->format],
        .data = data,
        .dimensions = routine_texture_dimensions(request->target),
    };
    ir_value zero = ir_word(builder, 0);
    ir_value one = key->is_integer ? ir_word(builder, 1) : ir_float(builder, 1);
    ir_value sources[] = {zero, zero, zero, one, zero, one}; /* By routine_swizzle. */

    bool is_swizzled = key->format != FORMAT_NONE && request->operation != IR_TEXTURE_SIZE;
    if (is_swizzled && request->operation == IR_FETCH) {
        fetch(&sampling, sources);
    } else if (is_swizzled) {
        routine_filter_texture(&sampling, sources);
    } else if (key->format != FORMAT_NONE) {
        find_size(&sampling, sources);
    }
    for (uint32_t i = 0; i < 4; i++) {
        result[i] = sources[is_swizzled ? key->sampler.swizzle[i] : i];
    }
}
