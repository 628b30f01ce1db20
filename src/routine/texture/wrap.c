/* From a coordinate to texel indices and a weight (OpenGL 4.2, 3.9.11).
 *
 * The position is measured in texels from the first texel's centre, or from its edge when only the
 * nearest is wanted, so that its whole part is the first index. For packed filtering it is in
 * fixed point, and one conversion gives both the index and the weight. */
#include "routine/texture/sampling.h"

#include "ir/maths.h"

/* Beyond any texture in fixed point, and within an integer. */
#define FAR_AWAY 0x1p30F

typedef struct axis_wrap {
    ir_builder *builder;
    routine_wrap mode;
    bool is_power_of_two;
    bool needs_both;    /* The second texel counts even when it has no weight. */
    bool starts_inside; /* The coordinate was brought into [0, 1] before it was scaled. */
    float unit;         /* One texel, in the position's terms. */
    ir_value size, last;
} axis_wrap;

/* size + texels, in the position's terms. */
static ir_value past_end(const axis_wrap *wrap, float texels) {
    ir_builder *builder = wrap->builder;
    return ir_ternary(builder, IR_FMA, wrap->size, ir_float(builder, wrap->unit),
                      ir_float(builder, texels * wrap->unit));
}

static ir_value in_units(const axis_wrap *wrap, ir_value value) {
    return wrap->unit == 1 ? value : ir_binary_float(wrap->builder, IR_FMUL, value, wrap->unit);
}

static ir_value find_position(const routine_sampling *sampling, const axis_wrap *wrap,
                              ir_value coordinate, ir_value offset, ir_value is_nearest) {
    ir_builder *builder = sampling->builder;
    bool is_normalised = sampling->request->target != IR_TEXTURE_RECTANGLE;
    ir_value scale = is_normalised ? wrap->size : ir_float(builder, 1);
    offset = offset ? ir_unary(builder, IR_INT_TO_FLOAT, offset) : ir_float(builder, 0);

    ir_value start = ir_binary_float(builder, IR_FSUB, offset, sampling->is_linear ? 0.5F : 0);
    ir_value position =
        ir_ternary(builder, IR_FMA, in_units(wrap, coordinate), scale, in_units(wrap, start));
    if (!is_nearest) {
        return position;
    }

    ir_value nearest =
        ir_unary(builder, IR_FLOOR, ir_ternary(builder, IR_FMA, coordinate, scale, offset));
    nearest = in_units(wrap, nearest);
    if (wrap->mode == ROUTINE_WRAP_CLAMP || wrap->starts_inside) {
        nearest = ir_fclamp(builder, nearest, ir_float(builder, 0), past_end(wrap, -1));
    }
    return ir_select(builder, is_nearest, nearest, position);
}

static ir_value limit_position(const axis_wrap *wrap, ir_value position) {
    ir_builder *builder = wrap->builder;
    switch (wrap->mode) {
    case ROUTINE_WRAP_CLAMP:
        return ir_fclamp(builder, position, ir_float(builder, -wrap->unit / 2),
                         past_end(wrap, -0.5F));
    case ROUTINE_WRAP_CLAMP_TO_EDGE:
        return ir_fclamp(builder, position, ir_float(builder, wrap->needs_both ? -1 : 0),
                         past_end(wrap, -1));
    case ROUTINE_WRAP_CLAMP_TO_BORDER:
    case ROUTINE_WRAP_MIRROR_CLAMP_TO_EDGE:
        return ir_fclamp(builder, position, ir_float(builder, -FAR_AWAY),
                         ir_float(builder, FAR_AWAY));
    default:
        return position;
    }
}

/* The index modulo `period`, a float; `last` is one less, as an integer. */
static ir_value modulo(const axis_wrap *wrap, ir_value index, ir_value period, ir_value last) {
    ir_builder *builder = wrap->builder;
    if (wrap->is_power_of_two) {
        return ir_binary(builder, IR_AND, index, last);
    }
    /* After starting inside, the only indices out of range are those of the last texel. */
    if (!wrap->starts_inside) {
        ir_value whole = ir_unary(builder, IR_INT_TO_FLOAT, index);
        ir_value centre = ir_binary_float(builder, IR_FADD, whole, 0.5F);
        ir_value turns = ir_unary(builder, IR_FLOOR, ir_binary(builder, IR_FDIV, centre, period));
        index =
            ir_unary(builder, IR_FLOAT_TO_INT, ir_ternary(builder, IR_FNMA, turns, period, whole));
    }
    return ir_binary(builder, IR_UMIN, index, last);
}

static ir_value next(const axis_wrap *wrap, ir_value index) {
    return ir_binary_word(wrap->builder, IR_ADD, index, 1);
}

/* The index after one that is within [0, last], going round. */
static ir_value next_round(const axis_wrap *wrap, ir_value index, ir_value last) {
    ir_builder *builder = wrap->builder;
    if (wrap->is_power_of_two) {
        return ir_binary(builder, IR_AND, next(wrap, index), last);
    }
    return ir_binary(builder, IR_UMIN, next(wrap, index), ir_binary(builder, IR_SUB, index, last));
}

static void mirror_and_repeat(const axis_wrap *wrap, ir_value index, routine_texel_span *span) {
    ir_builder *builder = wrap->builder;
    ir_value last = next(wrap, ir_binary(builder, IR_ADD, wrap->last, wrap->last));
    span->indices[0] =
        modulo(wrap, index, ir_binary(builder, IR_FADD, wrap->size, wrap->size), last);
    span->indices[1] = next_round(wrap, span->indices[0], last);
    for (uint32_t i = 0; i < 2; i++) {
        ir_value mirrored = ir_binary(builder, IR_SUB, last, span->indices[i]);
        span->indices[i] = ir_binary(builder, IR_UMIN, span->indices[i], mirrored);
    }
}

static void clamp_index(const axis_wrap *wrap, ir_value index, routine_texel_span *span,
                        uint32_t which) {
    ir_builder *builder = wrap->builder;
    if (wrap->mode == ROUTINE_WRAP_MIRROR_CLAMP_TO_EDGE) {
        ir_value sign = ir_binary_word(builder, IR_SHIFT_RIGHT_SIGNED, index, 31);
        index = ir_binary(builder, IR_XOR, index, sign);
    }
    span->indices[which] = ir_binary(builder, IR_UMIN, index, wrap->last);
    if (wrap->mode == ROUTINE_WRAP_CLAMP_TO_BORDER || wrap->mode == ROUTINE_WRAP_CLAMP) {
        span->is_inside[which] = ir_binary(builder, IR_EQUAL, span->indices[which], index);
    }
}

static void wrap_indices(const axis_wrap *wrap, ir_value index, routine_texel_span *span) {
    switch (wrap->mode) {
    case ROUTINE_WRAP_REPEAT:
        span->indices[0] = modulo(wrap, index, wrap->size, wrap->last);
        span->indices[1] = next_round(wrap, span->indices[0], wrap->last);
        break;
    case ROUTINE_WRAP_MIRRORED_REPEAT:
        mirror_and_repeat(wrap, index, span);
        break;
    case ROUTINE_WRAP_CLAMP_TO_EDGE:
        span->indices[0] =
            wrap->needs_both ? ir_binary_word(wrap->builder, IR_SMAX, index, 0) : index;
        clamp_index(wrap, next(wrap, index), span, 1);
        break;
    default:
        clamp_index(wrap, index, span, 0);
        clamp_index(wrap, next(wrap, index), span, 1);
        break;
    }
}

/* Mirrored textures have no cells. */
static ir_value cell_of(const axis_wrap *wrap, ir_value index, const routine_texel_span *span) {
    switch (wrap->mode) {
    case ROUTINE_WRAP_REPEAT:
        return span->indices[0];
    case ROUTINE_WRAP_CLAMP_TO_BORDER:
        index = ir_binary_word(wrap->builder, IR_SMAX, index, UINT32_MAX);
        return ir_binary(wrap->builder, IR_SMIN, index, wrap->last);
    default:
        return index;
    }
}

/* A seamless face clamps to its outline too, and finds its border on the next face. */
static routine_wrap mode_of(const routine_sampling *sampling, uint32_t axis) {
    routine_wrap mode =
        sampling->is_seamless ? ROUTINE_WRAP_CLAMP : sampling->key->sampler.wrap[axis];
    return mode == ROUTINE_WRAP_CLAMP && !sampling->is_linear ? ROUTINE_WRAP_CLAMP_TO_EDGE : mode;
}

routine_texel_span routine_wrap_axis(const routine_sampling *sampling, const routine_level *level,
                                     uint32_t axis, ir_value coordinate, ir_value is_nearest) {
    ir_builder *builder = sampling->builder;
    ir_value offset = sampling->request->offsets[axis];
    axis_wrap wrap = {
        .builder = builder,
        .mode = mode_of(sampling, axis),
        .is_power_of_two = sampling->key->power_of_two >> axis & 1,
        .needs_both = sampling->request->operation == IR_GATHER,
        .unit = sampling->is_packed && sampling->is_linear ? 1 << ROUTINE_WEIGHT_BITS : 1,
        .size = level->size[axis],
        .last = level->last[axis],
    };
    wrap.starts_inside = wrap.mode == ROUTINE_WRAP_REPEAT && !wrap.is_power_of_two && !offset &&
                         sampling->request->target != IR_TEXTURE_RECTANGLE;
    if (wrap.starts_inside) {
        coordinate =
            ir_binary(builder, IR_FSUB, coordinate, ir_unary(builder, IR_FLOOR, coordinate));
    }
    ir_value position = find_position(sampling, &wrap, coordinate, offset, is_nearest);
    position = limit_position(&wrap, position);

    routine_texel_span span = {0};
    ir_value index;
    if (wrap.unit == 1) {
        ir_value whole = ir_unary(builder, IR_FLOOR, position);
        span.weight = ir_binary(builder, IR_FSUB, position, whole);
        index = ir_unary(builder, IR_FLOAT_TO_INT, whole);
    } else {
        span.weight = ir_unary(builder, IR_ROUND_TO_INT, position);
        index = ir_binary_word(builder, IR_SHIFT_RIGHT_SIGNED, span.weight, ROUTINE_WEIGHT_BITS);
    }
    wrap_indices(&wrap, index, &span);
    span.cell = cell_of(&wrap, index, &span);
    return span;
}
