/* Blends texels into a level's colour, levels into a probe's, and probes into the result.
 *
 * Formats of 8-bit UNORM channels are blended two channels to a word. The first blend, by 8-bit
 * weights, is exact in 16 bits, and later ones keep those 16. Everything else is blended as floats.
 * Either way equal texels blend to themselves, and a weight of zero gives the first. */
#include "routine/texture/sampling.h"

#include "ir/maths.h"
#include "routine/pixel.h"

enum {
    LOW_BYTES = 0x00ff00ff,
    WHOLE_WEIGHT = 1 << ROUTINE_WEIGHT_BITS,
    BOTH_HALVES = 0x00010001,
};

/* Four channels; or when packed, red with blue and green with alpha. */
typedef struct texel {
    ir_value values[4];
} texel;

typedef struct texel_variable {
    ir_variable values[4];
} texel_variable;

/* A position in a texture. */
typedef struct probe {
    ir_value coordinates[3];
    ir_value layer; /* An integer, or IR_NONE. A cube's face is its layer. */
    ir_value is_nearest;
} probe;

static bool has_value(const routine_sampling *sampling, uint32_t index) {
    return sampling->is_packed ? index < 2
                               : sampling->layout->channels[index].number != FORMAT_ABSENT;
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

static texel decode_texel(const routine_sampling *sampling, const ir_value words[4]) {
    ir_builder *builder = sampling->builder;
    texel decoded = {0};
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

static texel read_texel(const routine_sampling *sampling, ir_value offset, ir_value is_inside) {
    ir_builder *builder = sampling->builder;
    ir_value words[4];
    routine_load_texel(sampling, offset, words);
    for (size_t i = 0; is_inside && i * 4 < sampling->layout->size; i++) {
        size_t border = offsetof(routine_texture_data, border) + i * sizeof(uint32_t);
        words[i] =
            ir_select(builder, is_inside, words[i], ir_field(builder, sampling->data, border));
    }
    return decode_texel(sampling, words);
}

/* A cube's corner has only three texels. The fourth is their mean. */
static void fill_corner(const routine_sampling *sampling, const routine_span spans[2],
                        uint32_t index, texel taps[4]) {
    ir_builder *builder = sampling->builder;
    ir_opcode add = sampling->is_packed ? IR_ADD : IR_FADD;
    ir_value exists[4];
    ir_value sum = ir_word(builder, sampling->is_packed ? BOTH_HALVES : 0);
    for (uint32_t tap = 0; tap < 4; tap++) {
        exists[tap] =
            ir_binary(builder, IR_OR, spans[0].is_inside[tap % 2], spans[1].is_inside[tap / 2]);
        ir_value value = taps[tap].values[index];
        sum = ir_binary(builder, add, sum,
                        ir_select(builder, exists[tap], value, ir_word(builder, 0)));
    }

    ir_value mean = sampling->is_packed ? ir_binary_word(builder, IR_HALVES_MUL_HIGH, sum,
                                                         (65536 / 3 + 1) * BOTH_HALVES)
                                        : ir_binary_float(builder, IR_FDIV, sum, 3);
    for (uint32_t tap = 0; tap < 4; tap++) {
        taps[tap].values[index] = ir_select(builder, exists[tap], taps[tap].values[index], mean);
    }
}

/* Bit n of a tap's number chooses its side along axis n. */
static void read_taps(const routine_sampling *sampling, const routine_level *level, ir_value layer,
                      const routine_span spans[3], uint32_t count, texel taps[ROUTINE_MAX_TAPS]) {
    ir_value offsets[ROUTINE_MAX_TAPS];
    ir_value is_inside[ROUTINE_MAX_TAPS] = {IR_NONE};
    for (uint32_t tap = 0; tap < count; tap++) {
        ir_value indices[3] = {IR_NONE, IR_NONE, layer};
        for (uint32_t axis = 0; axis < sampling->dimensions; axis++) {
            uint32_t side = tap >> axis & 1;
            indices[axis] = spans[axis].indices[side];
            is_inside[tap] =
                routine_both(sampling->builder, is_inside[tap], spans[axis].is_inside[side]);
        }
        offsets[tap] = routine_texel_offset(sampling, level, indices);
    }

    if (sampling->is_seamless) {
        routine_cross_edges(sampling, level, layer, spans, offsets);
    }
    for (uint32_t tap = 0; tap < count; tap++) {
        taps[tap] =
            read_texel(sampling, offsets[tap], sampling->is_seamless ? IR_NONE : is_inside[tap]);
    }
    for (uint32_t i = 0; sampling->is_seamless && i < 4; i++) {
        if (has_value(sampling, i)) {
            fill_corner(sampling, spans, i, taps);
        }
    }
}

/* From halves of 8 bits to halves of 16. */
static ir_value blend_bytes(ir_builder *builder, ir_value a, ir_value b, ir_value weight) {
    weight = ir_binary_word(builder, IR_AND, weight, WHOLE_WEIGHT - 1);
    weight = ir_binary(builder, IR_OR, weight, ir_binary_word(builder, IR_SHIFT_LEFT, weight, 16));
    ir_value rest =
        ir_binary(builder, IR_SUB, ir_word(builder, WHOLE_WEIGHT * BOTH_HALVES), weight);
    return ir_binary(builder, IR_ADD, ir_binary(builder, IR_HALVES_MUL, a, rest),
                     ir_binary(builder, IR_HALVES_MUL, b, weight));
}

static ir_value blend_halves(ir_builder *builder, ir_value a, ir_value b, ir_value weight) {
    weight = ir_binary_word(builder, IR_SHIFT_LEFT, weight, 32 - ROUTINE_WEIGHT_BITS);
    weight = ir_binary(builder, IR_OR, weight, ir_binary_word(builder, IR_SHIFT_RIGHT, weight, 16));
    ir_value kept =
        ir_binary(builder, IR_SUB, a, ir_binary(builder, IR_HALVES_MUL_HIGH, a, weight));
    return ir_binary(builder, IR_ADD, kept, ir_binary(builder, IR_HALVES_MUL_HIGH, b, weight));
}

static ir_value blend_floats(ir_builder *builder, ir_value a, ir_value b, ir_value weight) {
    return ir_ternary(builder, IR_FMA, ir_binary(builder, IR_FSUB, b, a), weight, a);
}

typedef ir_value blender(ir_builder *builder, ir_value a, ir_value b, ir_value weight);

static texel blend(const routine_sampling *sampling, texel a, texel b, ir_value weight,
                   bool are_bytes) {
    blender *packed = are_bytes ? blend_bytes : blend_halves;
    for (uint32_t i = 0; i < 4; i++) {
        if (has_value(sampling, i)) {
            a.values[i] = (sampling->is_packed ? packed : blend_floats)(
                sampling->builder, a.values[i], b.values[i], weight);
        }
    }
    return a;
}

/* Zero times an infinite neighbour is not zero, so lanes that want the nearest texel of a float
 * format take it themselves. */
static texel keep_nearest(const routine_sampling *sampling, ir_value is_nearest, texel nearest,
                          texel blended) {
    bool is_float = sampling->layout->channels[0].number == FORMAT_FLOAT && !sampling->reference;
    for (uint32_t i = 0; is_nearest && is_float && i < 4; i++) {
        blended.values[i] =
            ir_select(sampling->builder, is_nearest, nearest.values[i], blended.values[i]);
    }
    return blended;
}

static texel filter_level(const routine_sampling *sampling, const probe *at, ir_value index) {
    routine_level level = routine_load_level(sampling, index);
    routine_span spans[3] = {0};
    for (uint32_t axis = 0; axis < sampling->dimensions; axis++) {
        spans[axis] =
            routine_wrap_axis(sampling, &level, axis, at->coordinates[axis], at->is_nearest);
    }
    uint32_t count = sampling->is_linear ? 1U << sampling->dimensions : 1;
    texel taps[ROUTINE_MAX_TAPS] = {0};
    read_taps(sampling, &level, at->layer, spans, count, taps);

    texel first = taps[0];
    for (uint32_t i = 0; sampling->is_packed && !sampling->is_linear && i < 2; i++) {
        taps[0].values[i] = ir_binary_word(sampling->builder, IR_SHIFT_LEFT, first.values[i], 8);
    }
    for (uint32_t axis = 0; count > 1; axis++, count /= 2) {
        for (size_t i = 0; i < count / 2; i++) {
            taps[i] = blend(sampling, taps[2 * i], taps[2 * i + 1], spans[axis].weight, axis == 0);
        }
    }
    return keep_nearest(sampling, at->is_nearest, first, taps[0]);
}

static texel_variable declare_texel(ir_builder *builder) {
    texel_variable variable;
    for (uint32_t i = 0; i < 4; i++) {
        variable.values[i] = ir_declare(builder, IR_TYPE_WORD, 1);
    }
    return variable;
}

static void set_texel(ir_builder *builder, texel_variable variable, texel value) {
    for (uint32_t i = 0; i < 4; i++) {
        if (value.values[i]) {
            ir_set(builder, variable.values[i], value.values[i]);
        }
    }
}

static texel get_texel(ir_builder *builder, texel_variable variable) {
    texel value;
    for (uint32_t i = 0; i < 4; i++) {
        value.values[i] = ir_get(builder, variable.values[i]);
    }
    return value;
}

/* The second level is skipped where it has no weight. In halves a weight of zero changes nothing,
 * so any lane may take the others along. */
static texel filter_two_levels(const routine_sampling *sampling, const probe *at, ir_value level) {
    ir_builder *builder = sampling->builder;
    ir_value index, weight;
    if (sampling->is_packed) {
        weight = ir_unary(builder, IR_ROUND_TO_INT,
                          ir_binary_float(builder, IR_FMUL, level, WHOLE_WEIGHT));
        index = ir_binary_word(builder, IR_SHIFT_RIGHT, weight, ROUTINE_WEIGHT_BITS);
        weight = ir_binary_word(builder, IR_AND, weight, WHOLE_WEIGHT - 1);
    } else {
        index = ir_unary(builder, IR_FLOAT_TO_INT, level);
        weight = ir_binary(builder, IR_FSUB, level, ir_unary(builder, IR_FLOOR, level));
    }
    texel first = filter_level(sampling, at, index);
    texel_variable result = declare_texel(builder);
    set_texel(builder, result, first);

    ir_value has_weight = ir_binary(builder, IR_SLESS, ir_word(builder, 0), weight);
    ir_if(builder, sampling->is_packed ? ir_unary(builder, IR_ANY_LANE, has_weight) : has_weight);
    index = ir_binary(builder, IR_UMIN, ir_binary_word(builder, IR_ADD, index, 1),
                      ROUTINE_TEXTURE_FIELD(sampling, last_level));
    texel second = filter_level(sampling, at, index);
    set_texel(builder, result, blend(sampling, first, second, weight, false));
    ir_end_if(builder);
    return get_texel(builder, result);
}

static texel filter_levels(const routine_sampling *sampling, const probe *at, ir_value level) {
    ir_builder *builder = sampling->builder;
    switch (sampling->key->sampler.between_levels) {
    case ROUTINE_FILTER_LINEAR:
        return filter_two_levels(sampling, at, level);
    case ROUTINE_FILTER_NEAREST:
        level = ir_unary(builder, IR_CEIL, ir_binary_float(builder, IR_FSUB, level, 0.5F));
        return filter_level(sampling, at, ir_unary(builder, IR_FLOAT_TO_INT, level));
    default:
        return filter_level(sampling, at, IR_NONE);
    }
}

static ir_value find_layer(const routine_sampling *sampling) {
    ir_builder *builder = sampling->builder;
    ir_value coordinate = sampling->request->coordinates[sampling->dimensions];
    ir_value last =
        ir_unary(builder, IR_INT_TO_FLOAT, routine_load_level(sampling, IR_NONE).last[2]);
    ir_value rounded = ir_binary_float(builder, IR_FADD, coordinate, 0.5F);
    return ir_unary(builder, IR_FLOAT_TO_INT,
                    ir_fclamp(builder, rounded, ir_float(builder, 0), last));
}

static texel halves_to_floats(ir_builder *builder, texel packed) {
    texel color;
    for (uint32_t i = 0; i < 4; i++) {
        ir_value pair = packed.values[i % 2];
        ir_value half = i < 2 ? ir_binary_word(builder, IR_AND, pair, UINT16_MAX)
                              : ir_binary_word(builder, IR_SHIFT_RIGHT, pair, 16);
        color.values[i] =
            ir_binary_float(builder, IR_FMUL, ir_unary(builder, IR_INT_TO_FLOAT, half),
                            1.0F / UINT8_MAX / WHOLE_WEIGHT);
    }
    return color;
}

/* The result is never packed. */
static texel filter_probe(const routine_sampling *sampling, const routine_detail *detail,
                          const ir_value coordinates[3]) {
    probe at = {{coordinates[0], coordinates[1], coordinates[2]}, IR_NONE, detail->is_nearest};
    if (sampling->request->target == IR_TEXTURE_CUBE) {
        routine_face face = routine_choose_face(sampling->builder, coordinates);
        memcpy(at.coordinates, face.coordinates, sizeof face.coordinates);
        at.layer = face.number;
    } else if (routine_is_array(sampling->request->target)) {
        at.layer = find_layer(sampling);
    }
    texel color = filter_levels(sampling, &at, detail->level);
    return sampling->is_packed ? halves_to_floats(sampling->builder, color) : color;
}

/* Probes stand at the middles of equal parts of the line. */
static void place_probe(const routine_sampling *sampling, const routine_detail *detail,
                        ir_value number, ir_value coordinates[3]) {
    ir_builder *builder = sampling->builder;
    ir_value middle = ir_binary_float(builder, IR_FADD, number, 0.5F);
    ir_value along = ir_binary(builder, IR_FDIV, middle, detail->probe_count);
    along = ir_binary_float(builder, IR_FSUB, along, 0.5F);
    for (uint32_t i = 0; i < routine_coordinate_count(sampling); i++) {
        coordinates[i] =
            ir_ternary(builder, IR_FMA, detail->line[i], along, sampling->request->coordinates[i]);
    }
}

static texel filter_probes(const routine_sampling *sampling, const routine_detail *detail) {
    ir_builder *builder = sampling->builder;
    ir_value zero = ir_float(builder, 0);
    texel_variable sums = declare_texel(builder);
    set_texel(builder, sums, (texel){{zero, zero, zero, zero}});
    ir_variable number = ir_declare(builder, IR_TYPE_WORD, 1);
    ir_set(builder, number, zero);

    ir_loop(builder);
    ir_value coordinates[3] = {IR_NONE};
    place_probe(sampling, detail, ir_get(builder, number), coordinates);
    texel color = filter_probe(sampling, detail, coordinates);
    texel sum = get_texel(builder, sums);
    for (uint32_t i = 0; i < 4 && color.values[i]; i++) {
        sum.values[i] = ir_binary(builder, IR_FADD, sum.values[i], color.values[i]);
    }
    set_texel(builder, sums, sum);
    ir_value next = ir_binary_float(builder, IR_FADD, ir_get(builder, number), 1);
    ir_set(builder, number, next);
    ir_end_loop(builder, ir_binary(builder, IR_FLESS, next, detail->probe_count));

    color = get_texel(builder, sums);
    for (uint32_t i = 0; i < 4; i++) {
        color.values[i] = ir_binary(builder, IR_FDIV, color.values[i], detail->probe_count);
    }
    return color;
}

/* A fixed-point depth is compared as an integer, with the reference rounded to the same bits. */
static ir_value find_reference(const routine_sampling *sampling) {
    ir_value reference = sampling->request->reference;
    if (!reference || !sampling->key->sampler.compares) {
        return IR_NONE;
    }
    routine_pack(sampling->builder, sampling->layout, (ir_value[4]){reference}, &reference);
    return reference;
}

void routine_filter_texture(routine_sampling *sampling, ir_value color[4]) {
    const routine_sampler *sampler = &sampling->key->sampler;
    sampling->is_linear =
        sampler->magnify == ROUTINE_FILTER_LINEAR || sampler->minify == ROUTINE_FILTER_LINEAR;
    sampling->is_seamless = sampler->is_seamless && sampling->is_linear;
    sampling->is_packed = format_has_linear_bytes(sampling->layout) &&
                          (sampling->is_linear || sampler->between_levels == ROUTINE_FILTER_LINEAR);
    sampling->reference = find_reference(sampling);

    routine_detail detail = routine_find_detail(sampling);
    texel result = detail.probe_count
                       ? filter_probes(sampling, &detail)
                       : filter_probe(sampling, &detail, sampling->request->coordinates);
    for (uint32_t i = 0; i < 4; i++) {
        if (sampling->layout->channels[i].number != FORMAT_ABSENT) {
            color[i] = result.values[i];
        }
    }
}
