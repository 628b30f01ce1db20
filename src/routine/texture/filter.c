/* Blends texels into a level's colour, levels into a probe's, and probes into the result.
 *
 * Formats of 8-bit UNORM channels are blended two channels to a word. The first blend, by 8-bit
 * weights, is exact in 16 bits, and later ones keep those 16. Everything else is blended as floats.
 * Either way equal texels blend to themselves, and a weight of zero gives the first. */
#include "routine/texture/sampling.h"

enum {
    WHOLE_WEIGHT = 1 << ROUTINE_WEIGHT_BITS,
};

typedef struct texel_variable {
    ir_variable values[4];
} texel_variable;

/* From halves of 8 bits to halves of 16. */
static ir_value blend_bytes(ir_builder *builder, ir_value a, ir_value b, ir_value weight) {
    weight = ir_binary_word(builder, IR_AND, weight, WHOLE_WEIGHT - 1);
    weight = ir_binary_word(builder, IR_MUL, weight, ROUTINE_BOTH_HALVES);
    ir_value rest =
        ir_binary(builder, IR_SUB, ir_word(builder, WHOLE_WEIGHT * ROUTINE_BOTH_HALVES), weight);
    return ir_binary(builder, IR_ADD, ir_binary(builder, IR_HALVES_MUL, a, rest),
                     ir_binary(builder, IR_HALVES_MUL, b, weight));
}

static ir_value blend_halves(ir_builder *builder, ir_value a, ir_value b, ir_value weight) {
    weight = ir_binary_word(builder, IR_AND, weight, WHOLE_WEIGHT - 1);
    weight =
        ir_binary_word(builder, IR_MUL, weight, ROUTINE_BOTH_HALVES << (16 - ROUTINE_WEIGHT_BITS));
    ir_value kept =
        ir_binary(builder, IR_SUB, a, ir_binary(builder, IR_HALVES_MUL_HIGH, a, weight));
    return ir_binary(builder, IR_ADD, kept, ir_binary(builder, IR_HALVES_MUL_HIGH, b, weight));
}

static ir_value blend_floats(ir_builder *builder, ir_value a, ir_value b, ir_value weight) {
    return ir_ternary(builder, IR_FMA, ir_binary(builder, IR_FSUB, b, a), weight, a);
}

typedef ir_value blender(ir_builder *builder, ir_value a, ir_value b, ir_value weight);

static routine_texel blend(const routine_sampling *sampling, routine_texel a, routine_texel b,
                           ir_value weight, bool are_bytes) {
    blender *packed = are_bytes ? blend_bytes : blend_halves;
    for (uint32_t i = 0; i < 4; i++) {
        if (routine_has_value(sampling, i)) {
            a.values[i] = (sampling->is_packed ? packed : blend_floats)(
                sampling->builder, a.values[i], b.values[i], weight);
        }
    }
    return a;
}

/* Zero times an infinite neighbour is not zero, so lanes that want the nearest texel of a float
 * format take it themselves. */
static routine_texel keep_nearest(const routine_sampling *sampling, ir_value is_nearest,
                                  routine_texel nearest, routine_texel blended) {
    bool is_float = sampling->layout->channels[0].number == FORMAT_FLOAT && !sampling->reference;
    for (uint32_t i = 0; is_nearest && is_float && i < 4; i++) {
        blended.values[i] =
            ir_select(sampling->builder, is_nearest, nearest.values[i], blended.values[i]);
    }
    return blended;
}

static routine_texel filter_taps(const routine_sampling *sampling, const routine_probe *at,
                                 routine_taps taps) {
    routine_read_taps(sampling, at, &taps);
    routine_texel *texels = taps.texels;
    routine_texel first = texels[0];
    for (uint32_t i = 0; sampling->is_packed && !sampling->is_linear && i < 2; i++) {
        texels[0].values[i] = ir_binary_word(sampling->builder, IR_SHIFT_LEFT, first.values[i], 8);
    }
    for (uint32_t axis = 0; taps.count >> axis > 1; axis++) {
        for (size_t i = 0; i < taps.count >> axis >> 1; i++) {
            texels[i] = blend(sampling, texels[2 * i], texels[2 * i + 1], taps.spans[axis].weight,
                              axis == 0);
        }
    }
    return keep_nearest(sampling, at->is_nearest, first, texels[0]);
}

static routine_texel filter_level(const routine_sampling *sampling, const routine_probe *at,
                                  ir_value index) {
    return filter_taps(sampling, at, routine_find_taps(sampling, at, index));
}

static texel_variable declare_texel(ir_builder *builder) {
    texel_variable variable;
    for (uint32_t i = 0; i < 4; i++) {
        variable.values[i] = ir_declare(builder, IR_TYPE_WORD, 1);
    }
    return variable;
}

static void set_texel(ir_builder *builder, texel_variable variable, routine_texel value) {
    for (uint32_t i = 0; i < 4; i++) {
        if (value.values[i]) {
            ir_set(builder, variable.values[i], value.values[i]);
        }
    }
}

static routine_texel get_texel(ir_builder *builder, texel_variable variable) {
    routine_texel value;
    for (uint32_t i = 0; i < 4; i++) {
        value.values[i] = ir_get(builder, variable.values[i]);
    }
    return value;
}

/* Both levels are found before either is read, so that their waits for memory overlap. Only a
 * minified pixel has a second level, so that one never mixes the two filters. */
static routine_texel blend_levels(const routine_sampling *sampling, const routine_probe *at,
                                  ir_value index, ir_value weight, ir_value has_weight) {
    ir_builder *builder = sampling->builder;
    routine_sampling next = *sampling;
    routine_probe next_at = *at;
    routine_plan_taps(&next, next.key->sampler.minify == ROUTINE_FILTER_LINEAR, next.is_packed);
    next_at.is_nearest = IR_NONE;
    ir_value next_index = ir_binary(builder, IR_UMIN, ir_binary_word(builder, IR_ADD, index, 1),
                                    ROUTINE_TEXTURE_FIELD(sampling, last_level));
    routine_taps taps = routine_find_taps(sampling, at, index);
    routine_taps next_taps = routine_find_taps(&next, &next_at, next_index);

    routine_texel first = filter_taps(sampling, at, taps);
    routine_texel both =
        blend(sampling, first, filter_taps(&next, &next_at, next_taps), weight, false);
    for (uint32_t i = 0; !sampling->is_packed && i < 4; i++) {
        if (routine_has_value(sampling, i)) {
            both.values[i] = ir_select(builder, has_weight, both.values[i], first.values[i]);
        }
    }
    return both;
}

/* The second level is skipped where no lane gives it any weight. */
static routine_texel filter_two_levels(const routine_sampling *sampling, const routine_probe *at,
                                       ir_value level) {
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
    texel_variable result = declare_texel(builder);
    ir_value has_weight = ir_binary(builder, IR_SLESS, ir_word(builder, 0), weight);
    ir_if(builder, ir_unary(builder, IR_ANY_LANE, has_weight));
    set_texel(builder, result, blend_levels(sampling, at, index, weight, has_weight));
    ir_else(builder);
    set_texel(builder, result, filter_level(sampling, at, index));
    ir_end_if(builder);
    return get_texel(builder, result);
}

static routine_texel filter_levels(const routine_sampling *sampling, const routine_probe *at,
                                   ir_value level) {
    ir_builder *builder = sampling->builder;
    switch (sampling->key->sampler.between_levels) {
    case ROUTINE_FILTER_LINEAR:
        return filter_two_levels(sampling, at, level);
    case ROUTINE_FILTER_NEAREST:
        return filter_level(sampling, at, ir_unary(builder, IR_FLOAT_TO_INT, level));
    default:
        return filter_level(sampling, at, IR_NONE);
    }
}

static routine_texel halves_to_floats(ir_builder *builder, routine_texel packed) {
    routine_texel color;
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
static routine_texel filter_probe(const routine_sampling *sampling, const routine_detail *detail,
                                  const ir_value coordinates[3]) {
    routine_probe at = routine_place_probe(sampling, coordinates);
    at.is_nearest = detail->is_nearest;
    routine_texel color = filter_levels(sampling, &at, detail->level);
    return sampling->is_packed ? halves_to_floats(sampling->builder, color) : color;
}

/* Probes stand at the middles of equal parts of the line. */
static void step_along_line(const routine_sampling *sampling, const routine_detail *detail,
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

static routine_texel filter_probes(const routine_sampling *sampling, const routine_detail *detail) {
    ir_builder *builder = sampling->builder;
    ir_value zero = ir_float(builder, 0);
    texel_variable sums = declare_texel(builder);
    set_texel(builder, sums, (routine_texel){{zero, zero, zero, zero}});
    ir_variable number = ir_declare(builder, IR_TYPE_WORD, 1);
    ir_set(builder, number, zero);

    ir_loop(builder);
    ir_value coordinates[3] = {IR_NONE};
    step_along_line(sampling, detail, ir_get(builder, number), coordinates);
    routine_texel color = filter_probe(sampling, detail, coordinates);
    routine_texel sum = get_texel(builder, sums);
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

void routine_filter_texture(routine_sampling *sampling, ir_value result[4]) {
    const routine_sampler *sampler = &sampling->key->sampler;
    bool is_linear =
        sampler->magnify == ROUTINE_FILTER_LINEAR || sampler->minify == ROUTINE_FILTER_LINEAR;
    bool blends = is_linear || sampler->between_levels == ROUTINE_FILTER_LINEAR;
    routine_plan_taps(sampling, is_linear, blends && format_has_linear_bytes(sampling->layout));

    routine_detail detail = routine_find_detail(sampling);
    routine_texel color = detail.probe_count
                              ? filter_probes(sampling, &detail)
                              : filter_probe(sampling, &detail, sampling->request->coordinates);
    for (uint32_t i = 0; i < 4; i++) {
        if (sampling->layout->channels[i].number != FORMAT_ABSENT) {
            result[i] = color.values[i];
        }
    }
}
