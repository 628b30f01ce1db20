/* Reads the texels under a filter: borders, depth comparisons and the corners of cubes. */
#include "routine/texture/sampling.h"

#include "ir/maths.h"
#include "routine/pixel.h"

enum {
    LOW_BYTES = 0x00ff00ff
};

/* A fixed-point depth is compared as an integer, with the reference rounded to the same bits. */
static ir_value find_reference(const routine_sampling *sampling) {
    ir_value reference = sampling->request->reference;
    if (!reference || !sampling->key->sampler.compares) {
        return IR_NONE;
    }
    routine_pack(sampling->builder, sampling->layout, (ir_value[4]){reference}, &reference);
    return reference;
}

void routine_plan_taps(routine_sampling *sampling, bool is_linear, bool is_packed) {
    sampling->is_linear = is_linear;
    sampling->is_seamless = sampling->key->sampler.is_seamless && is_linear;
    sampling->is_packed = is_packed;
    sampling->reads_cells = sampling->key->has_cells && is_linear;
    sampling->reference = find_reference(sampling);
}

/* For an array of cubes, the cube's number. */
static ir_value find_layer(const routine_sampling *sampling) {
    ir_builder *builder = sampling->builder;
    ir_value last = routine_load_level(sampling, IR_NONE).last[2];
    if (sampling->request->target == IR_TEXTURE_CUBE_ARRAY) {
        last = routine_count_cubes(builder, last);
    }
    ir_value coordinate = sampling->request->coordinates[routine_coordinate_count(sampling)];
    ir_value layer = ir_fclamp(builder, ir_binary_float(builder, IR_FADD, coordinate, 0.5F),
                               ir_float(builder, 0), ir_unary(builder, IR_INT_TO_FLOAT, last));
    return ir_unary(builder, IR_FLOAT_TO_INT, layer);
}

routine_probe routine_place_probe(const routine_sampling *sampling, const ir_value coordinates[3]) {
    ir_builder *builder = sampling->builder;
    routine_probe at = {.coordinates = {coordinates[0], coordinates[1], coordinates[2]}};
    if (routine_is_array(sampling->request->target)) {
        at.layer = find_layer(sampling);
    }
    if (routine_is_cube(sampling->request->target)) {
        routine_face face = routine_choose_face(builder, coordinates);
        memcpy(at.coordinates, face.coordinates, sizeof face.coordinates);
        at.face = face.number;
        at.layer = at.layer
                       ? ir_binary(builder, IR_ADD, at.face,
                                   ir_binary_word(builder, IR_MUL, at.layer, ROUTINE_CUBE_FACES))
                       : at.face;
    }
    return at;
}

static ir_value compare_depth(const routine_sampling *sampling, ir_value depth) {
    ir_builder *builder = sampling->builder;
    ir_value reference = sampling->reference;
    uint32_t compare = sampling->key->sampler.compare;
    /* Each function with two of its three bits is the opposite of one with a single bit. */
    bool inverts = __builtin_popcount(compare) >= 2;
    bool is_float = sampling->layout->channels[0].number == FORMAT_FLOAT;

    ir_value holds = ir_bool(builder, false);
    switch (inverts ? compare ^ ROUTINE_ALWAYS : compare) {
    case ROUTINE_LESS:
        holds = ir_binary(builder, is_float ? IR_FLESS : IR_SLESS, reference, depth);
        break;
    case ROUTINE_EQUAL:
        holds = ir_binary(builder, is_float ? IR_FEQUAL : IR_EQUAL, reference, depth);
        break;
    case ROUTINE_GREATER:
        holds = ir_binary(builder, is_float ? IR_FLESS : IR_SLESS, depth, reference);
        break;
    default:
        break;
    }
    return ir_select(builder, holds, ir_float(builder, !inverts), ir_float(builder, inverts));
}

static routine_texel decode_texel(const routine_sampling *sampling, const ir_value words[4]) {
    ir_builder *builder = sampling->builder;
    routine_texel decoded = {0};
    if (sampling->is_packed) {
        decoded.values[0] = ir_binary_word(builder, IR_AND, words[0], LOW_BYTES);
        decoded.values[1] = ir_insert(builder, (ir_instruction){.opcode = IR_HALVES_SHIFT_RIGHT,
                                                                .immediate = 8,
                                                                .operands = {words[0]}});
    } else if (sampling->reference) {
        decoded.values[0] = compare_depth(sampling, words[0]);
    } else {
        routine_unpack(builder, sampling->layout, words, decoded.values);
    }
    return decoded;
}

static routine_texel decode_or_border(const routine_sampling *sampling, ir_value words[4],
                                      ir_value is_inside) {
    ir_builder *builder = sampling->builder;
    for (size_t i = 0; is_inside && i * 4 < sampling->layout->size; i++) {
        size_t border = offsetof(routine_texture_data, border) + i * sizeof(uint32_t);
        words[i] =
            ir_select(builder, is_inside, words[i], ir_field(builder, sampling->data, border));
    }
    return decode_texel(sampling, words);
}

static routine_texel read_texel(const routine_sampling *sampling, ir_value offset,
                                ir_value is_inside) {
    ir_value words[4];
    ir_address address = {.pointer = routine_texture_pixels(sampling), .offset = offset};
    routine_load_texel(sampling, address, FORMAT_WORD_STRIDE, words);
    return decode_or_border(sampling, words, is_inside);
}

/* A cube's corner has only three texels. The fourth is their mean. */
static void fill_corner(const routine_sampling *sampling, const routine_texel_span spans[2],
                        uint32_t index, routine_texel taps[4]) {
    ir_builder *builder = sampling->builder;
    ir_opcode add = sampling->is_packed ? IR_ADD : IR_FADD;
    ir_value exists[4];
    ir_value sum = ir_word(builder, sampling->is_packed ? ROUTINE_BOTH_HALVES : 0);
    for (uint32_t tap = 0; tap < 4; tap++) {
        exists[tap] =
            ir_binary(builder, IR_OR, spans[0].is_inside[tap % 2], spans[1].is_inside[tap / 2]);
        ir_value value = taps[tap].values[index];
        sum = ir_binary(builder, add, sum,
                        ir_select(builder, exists[tap], value, ir_word(builder, 0)));
    }

    ir_value mean = sampling->is_packed ? ir_binary_word(builder, IR_HALVES_MUL_HIGH, sum,
                                                         (65536 / 3 + 1) * ROUTINE_BOTH_HALVES)
                                        : ir_binary_float(builder, IR_FDIV, sum, 3);
    for (uint32_t tap = 0; tap < 4; tap++) {
        taps[tap].values[index] = ir_select(builder, exists[tap], taps[tap].values[index], mean);
    }
}

/* Whether a tap is inside the level, or IR_NONE if it must be. */
static ir_value tap_is_inside(const routine_sampling *sampling, const routine_taps *taps,
                              uint32_t tap) {
    ir_value is_inside = IR_NONE;
    for (uint32_t axis = 0; axis < sampling->dimensions; axis++) {
        is_inside = routine_both(sampling->builder, is_inside,
                                 taps->spans[axis].is_inside[tap >> axis & 1]);
    }
    return is_inside;
}

static ir_value tap_offset(const routine_sampling *sampling, const routine_level *level,
                           const routine_probe *at, const routine_taps *taps, uint32_t tap) {
    ir_value indices[3] = {IR_NONE, IR_NONE, at->layer};
    for (uint32_t axis = 0; axis < sampling->dimensions; axis++) {
        const routine_texel_span *span = &taps->spans[axis];
        indices[axis] =
            sampling->reads_cells && axis < 2 ? span->cell : span->indices[tap >> axis & 1];
    }
    return (sampling->reads_cells ? routine_cell_offset : routine_texel_offset)(sampling, level,
                                                                                indices);
}

static void read_within_layer(const routine_sampling *sampling, routine_taps *taps) {
    const ir_value *offsets = taps->offsets;
    for (uint32_t tap = 0; tap < taps->count; tap++) {
        ir_value is_inside = sampling->is_seamless ? IR_NONE : tap_is_inside(sampling, taps, tap);
        if (sampling->reads_cells) {
            ir_value words[4];
            routine_load_from_cell(sampling, offsets[tap], tap % 4, words);
            taps->texels[tap] = decode_or_border(sampling, words, is_inside);
        } else {
            taps->texels[tap] = read_texel(sampling, offsets[tap], is_inside);
        }
    }
}

static void read_across_faces(routine_sampling sampling, const routine_probe *at,
                              routine_taps *taps) {
    sampling.reads_cells = false;
    routine_level level = routine_load_level(&sampling, taps->level_index);
    ir_value offsets[4];
    for (uint32_t tap = 0; tap < 4; tap++) {
        offsets[tap] = tap_offset(&sampling, &level, at, taps, tap);
    }
    routine_cross_edges(&sampling, &level, at, taps->spans, offsets);
    for (uint32_t tap = 0; tap < 4; tap++) {
        taps->texels[tap] = read_texel(&sampling, offsets[tap], IR_NONE);
    }
    /* Integers have no mean, and keep the neighbour that they read. */
    for (uint32_t i = 0; !format_is_integer(sampling.layout) && i < 4; i++) {
        if (routine_has_value(&sampling, i)) {
            fill_corner(&sampling, taps->spans, i, taps->texels);
        }
    }
}

static void set_taps(const routine_sampling *sampling, ir_variable variable,
                     const routine_taps *taps) {
    for (uint32_t i = 0; i < 4 * 4; i++) {
        if (routine_has_value(sampling, i % 4)) {
            ir_set_element(sampling->builder, variable, ir_word(sampling->builder, i),
                           taps->texels[i / 4].values[i % 4]);
        }
    }
}

/* Few vectors have a lane at the edge of a face. The other lanes get the same either way. */
static void read_seamless(const routine_sampling *sampling, const routine_probe *at,
                          routine_taps *taps) {
    ir_builder *builder = sampling->builder;
    ir_variable texels = ir_declare(builder, IR_TYPE_WORD, 4 * 4);
    ir_value is_inside = ir_binary(builder, IR_AND, tap_is_inside(sampling, taps, 0),
                                   tap_is_inside(sampling, taps, 3));
    ir_if(builder, ir_unary(builder, IR_ANY_LANE, ir_not(builder, is_inside)));
    read_across_faces(*sampling, at, taps);
    set_taps(sampling, texels, taps);
    ir_else(builder);
    read_within_layer(sampling, taps);
    set_taps(sampling, texels, taps);
    ir_end_if(builder);

    for (uint32_t i = 0; i < 4 * 4; i++) {
        taps->texels[i / 4].values[i % 4] = ir_get_element(builder, texels, ir_word(builder, i));
    }
}

routine_taps routine_find_taps(const routine_sampling *sampling, const routine_probe *at,
                               ir_value level_index) {
    routine_level level = routine_load_level(sampling, level_index);
    routine_taps taps = {.count = sampling->is_linear ? 1U << sampling->dimensions : 1,
                         .level_index = level_index};
    for (uint32_t axis = 0; axis < sampling->dimensions; axis++) {
        taps.spans[axis] =
            routine_wrap_axis(sampling, &level, axis, at->coordinates[axis], at->is_nearest);
    }
    for (uint32_t tap = 0; tap < taps.count; tap++) {
        taps.offsets[tap] = tap_offset(sampling, &level, at, &taps, tap);
    }
    return taps;
}

void routine_read_taps(const routine_sampling *sampling, const routine_probe *at,
                       routine_taps *taps) {
    if (sampling->is_seamless) {
        read_seamless(sampling, at, taps);
    } else {
        read_within_layer(sampling, taps);
    }
}

void routine_gather_channel(routine_sampling *sampling, uint32_t channel, ir_value result[4]) {
    static const uint8_t order[4] = {2, 3, 1, 0};
    routine_plan_taps(sampling, true, false);
    routine_probe at = routine_place_probe(sampling, sampling->request->coordinates);
    routine_taps taps = routine_find_taps(sampling, &at, IR_NONE);
    routine_read_taps(sampling, &at, &taps);
    for (uint32_t i = 0; routine_has_value(sampling, channel) && i < 4; i++) {
        result[i] = taps.texels[order[i]].values[channel];
    }
}
