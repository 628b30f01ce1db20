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

static routine_place place_in_image(routine_sampling *sampling) {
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
    if (routine_is_array(request->target) || routine_is_cube(request->target)) {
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
    ir_address address = {.pointer = routine_texture_pixels(sampling), .offset = offset};
    return (routine_place){address, FORMAT_WORD_STRIDE, is_inside};
}

static routine_place place_in_buffer(const routine_sampling *sampling) {
    ir_builder *builder = sampling->builder;
    ir_value index = sampling->request->coordinates[0];
    ir_value is_inside =
        ir_binary(builder, IR_ULESS, index, ROUTINE_TEXTURE_FIELD(sampling, texel_count));
    index = ir_select(builder, is_inside, index, ir_word(builder, 0));

    ir_address address = {.pointer = routine_texture_pixels(sampling),
                          .offset = ir_binary_word(builder, IR_MUL, index, sampling->layout->size)};
    return (routine_place){address, sizeof(uint32_t), is_inside};
}

routine_place routine_find_place(routine_sampling *sampling) {
    return sampling->request->target == IR_TEXTURE_BUFFER ? place_in_buffer(sampling)
                                                          : place_in_image(sampling);
}

static void fetch(routine_sampling *sampling, ir_value color[4]) {
    ir_builder *builder = sampling->builder;
    routine_place place = routine_find_place(sampling);
    ir_value words[4];
    routine_load_texel(sampling, place.address, place.word_stride, words);
    for (uint32_t i = 0; i * 4 < sampling->layout->size; i++) {
        words[i] = ir_select(builder, place.exists, words[i], ir_word(builder, 0));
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
    if (sampling->request->target == IR_TEXTURE_CUBE_ARRAY) {
        size[2] = routine_count_cubes(builder, size[2]);
    }
}

/* `sources` are by routine_swizzle, and start as the values of absent channels. */
static void read_swizzled(routine_sampling *sampling, ir_value sources[6], ir_value result[4]) {
    const uint8_t *swizzle = sampling->key->sampler.swizzle;
    if (sampling->request->operation == IR_GATHER) {
        uint32_t source = swizzle[sampling->request->component];
        result[0] = result[1] = result[2] = result[3] = sources[source];
        if (source <= ROUTINE_SWIZZLE_ALPHA) {
            routine_gather_channel(sampling, source, result);
        }
        return;
    }

    (sampling->request->operation == IR_FETCH ? fetch : routine_filter_texture)(sampling, sources);
    for (uint32_t i = 0; i < 4; i++) {
        result[i] = sources[swizzle[i]];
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
    ir_value sources[] = {zero, zero, zero, one, zero, one};
    for (uint32_t i = 0; i < 4; i++) {
        result[i] = sources[request->operation == IR_GATHER ? request->component : i];
    }

    if (key->format == FORMAT_NONE) {
        return;
    }
    switch (request->operation) {
    case IR_TEXTURE_SIZE:
        find_size(&sampling, result);
        break;
    case IR_QUERY_LEVEL:
        routine_query_detail(&sampling, result);
        break;
    default:
        read_swizzled(&sampling, sources, result);
        break;
    }
}
