/* The level of detail (OpenGL 4.2, 3.9.11, and EXT_texture_filter_anisotropic).
 *
 * The scale factor is the specification's ideal one. From derivatives it is found once a quad,
 * except on a cube, whose projection changes it from pixel to pixel. */
#include "routine/texture/sampling.h"

#include "ir/maths.h"

/* Limits a squared scale to a finite number, so that no NaN's bits are read. */
#define MAX_SQUARED_SCALE 0x1p100F
/* A footprint this little longer than it is wide does not earn another probe. */
#define ANISOTROPY_SLACK 0.0625F

/* How the coordinates change towards the next pixel in x and in y, and that step's squared length
 * in texels of the base level. */
typedef struct footprint {
    ir_value changes[2][3];
    ir_value squares[2];
} footprint;

static ir_value squared_length(const routine_sampling *sampling, const ir_value change[3]) {
    ir_builder *builder = sampling->builder;
    ir_value projected[3] = {change[0], change[1], change[2]};
    if (routine_is_cube(sampling->request->target)) {
        routine_face face = routine_choose_face(builder, sampling->request->coordinates);
        routine_project_change(builder, &face, projected);
    }

    routine_level base = routine_load_level(sampling, IR_NONE);
    ir_value sum = IR_NONE;
    for (uint32_t axis = 0; axis < 3 && axis < sampling->dimensions; axis++) {
        ir_value texels = projected[axis];
        if (sampling->request->target != IR_TEXTURE_RECTANGLE) {
            texels = ir_binary(builder, IR_FMUL, texels, base.size[axis]);
        }
        sum = sum ? ir_ternary(builder, IR_FMA, texels, texels, sum)
                  : ir_binary(builder, IR_FMUL, texels, texels);
    }
    return ir_binary_float(builder, IR_FMIN, sum, MAX_SQUARED_SCALE);
}

/* Lane 0 works on the step in x while lane 1 works on the step in y. */
static footprint footprint_of_quad(const routine_sampling *sampling) {
    ir_builder *builder = sampling->builder;
    footprint found = {0};
    ir_value changes[3] = {IR_NONE};
    for (uint32_t i = 0; i < routine_coordinate_count(sampling); i++) {
        ir_value coordinate = sampling->request->coordinates[i];
        ir_value beside = ir_shuffle(builder, coordinate, coordinate, IR_PATTERN(1, 2, 1, 2));
        changes[i] = ir_binary(builder, IR_FSUB, beside, routine_spread(builder, coordinate, 0));
        found.changes[0][i] = routine_spread(builder, changes[i], 0);
        found.changes[1][i] = routine_spread(builder, changes[i], 1);
    }

    ir_value squares = squared_length(sampling, changes);
    found.squares[0] = routine_spread(builder, squares, 0);
    found.squares[1] = routine_spread(builder, squares, 1);
    return found;
}

static footprint footprint_of_lane(const routine_sampling *sampling) {
    const ir_texture_request *request = sampling->request;
    bool is_given = request->operation == IR_SAMPLE_GRADIENT;
    footprint found;
    for (uint32_t i = 0; i < 3; i++) {
        found.changes[0][i] = is_given
                                  ? request->gradient_x[i]
                                  : ir_derivative_x(sampling->builder, request->coordinates[i]);
        found.changes[1][i] = is_given
                                  ? request->gradient_y[i]
                                  : ir_derivative_y(sampling->builder, request->coordinates[i]);
    }
    found.squares[0] = squared_length(sampling, found.changes[0]);
    found.squares[1] = squared_length(sampling, found.changes[1]);
    return found;
}

static bool has_footprint_in_each_lane(const ir_texture_request *request) {
    return request->operation == IR_SAMPLE_GRADIENT ||
           (request->operation != IR_SAMPLE_LEVEL && routine_is_cube(request->target));
}

/* Spreads probes along the longer step, and returns the squared length that each covers. */
static ir_value plan_probes(const routine_sampling *sampling, const footprint *steps,
                            ir_value longer, routine_detail *detail) {
    ir_builder *builder = sampling->builder;
    ir_value shorter = ir_binary(builder, IR_FMIN, steps->squares[0], steps->squares[1]);
    /* Probes less than a texel apart would add nothing. */
    shorter = ir_binary_float(builder, IR_FMAX, shorter, 1);
    ir_value ratio = ir_unary(builder, IR_FSQRT, ir_binary(builder, IR_FDIV, longer, shorter));
    ir_value count =
        ir_unary(builder, IR_CEIL, ir_binary_float(builder, IR_FSUB, ratio, ANISOTROPY_SLACK));
    count = ir_fclamp(builder, count, ir_float(builder, 1),
                      ROUTINE_TEXTURE_FIELD(sampling, max_anisotropy));
    detail->probe_count = count;

    ir_value is_y = ir_binary(builder, IR_FLESS, steps->squares[0], steps->squares[1]);
    for (uint32_t i = 0; i < routine_coordinate_count(sampling); i++) {
        ir_value line = ir_select(builder, is_y, steps->changes[1][i], steps->changes[0][i]);
        /* A wild neighbour must not move this pixel's probes to nowhere. */
        ir_value is_finite = ir_binary_float(builder, IR_FLESS, longer, MAX_SQUARED_SCALE);
        detail->line[i] = ir_select(builder, is_finite, line, ir_float(builder, 0));
    }
    return ir_binary(builder, IR_FDIV, longer, ir_binary(builder, IR_FMUL, count, count));
}

/* Half of log2, to within 0.004, and exact at powers of two. A float's bits are a piecewise linear
 * logarithm, and a parabola bends each piece. */
static ir_value half_logarithm(ir_builder *builder, ir_value value) {
    ir_value straight = ir_ternary(builder, IR_FMA, ir_unary(builder, IR_INT_TO_FLOAT, value),
                                   ir_float(builder, 0x1p-24F), ir_float(builder, -127 / 2.0F));
    ir_value mantissa = ir_binary_word(builder, IR_AND, value, 0x007fffff);
    mantissa = ir_unary(builder, IR_INT_TO_FLOAT, mantissa);
    const float bend = 0.34655F / 2 * 0x1p-23F;
    ir_value slope = ir_ternary(builder, IR_FMA, mantissa, ir_float(builder, -bend * 0x1p-23F),
                                ir_float(builder, bend));
    return ir_ternary(builder, IR_FMA, mantissa, slope, straight);
}

static ir_value base_detail(const routine_sampling *sampling, routine_detail *detail) {
    ir_builder *builder = sampling->builder;
    const ir_texture_request *request = sampling->request;
    if (request->operation == IR_SAMPLE_LEVEL) {
        return request->level ? request->level : ir_float(builder, 0);
    }

    footprint steps = has_footprint_in_each_lane(request) ? footprint_of_lane(sampling)
                                                          : footprint_of_quad(sampling);
    ir_value square = ir_binary(builder, IR_FMAX, steps.squares[0], steps.squares[1]);
    if (sampling->key->is_anisotropic) {
        square = plan_probes(sampling, &steps, square, detail);
    }
    return half_logarithm(builder, square);
}

static ir_value find_bias(const routine_sampling *sampling) {
    ir_builder *builder = sampling->builder;
    ir_value bias = ROUTINE_TEXTURE_FIELD(sampling, lod_bias);
    if (sampling->request->operation == IR_SAMPLE && sampling->request->level) {
        bias = ir_binary(builder, IR_FADD, bias, sampling->request->level);
    }
    return ir_fclamp(builder, bias, ir_float(builder, -ROUTINE_MAX_LOD_BIAS),
                     ir_float(builder, ROUTINE_MAX_LOD_BIAS));
}

static routine_level_scope find_scope(const routine_sampling *sampling) {
    const ir_texture_request *request = sampling->request;
    uint32_t bits;
    if (has_footprint_in_each_lane(request) ||
        (request->level && !ir_is_constant(sampling->builder, request->level, &bits))) {
        return ROUTINE_LEVEL_OF_LANE;
    }
    return request->operation == IR_SAMPLE ? ROUTINE_LEVEL_OF_QUAD : ROUTINE_LEVEL_OF_ALL;
}

routine_detail routine_find_detail(routine_sampling *sampling) {
    ir_builder *builder = sampling->builder;
    const routine_sampler *sampler = &sampling->key->sampler;
    routine_detail detail = {0};
    sampling->level_scope = find_scope(sampling);
    ir_value bias = find_bias(sampling);
    detail.lambda = ir_binary(builder, IR_FADD, base_detail(sampling, &detail), bias);

    if (sampler->between_levels != ROUTINE_FILTER_NONE) {
        detail.level =
            ir_fclamp(builder, detail.lambda, ROUTINE_TEXTURE_FIELD(sampling, lowest_level),
                      ROUTINE_TEXTURE_FIELD(sampling, highest_level));
    }
    if (sampler->between_levels == ROUTINE_FILTER_NEAREST) {
        detail.level =
            ir_unary(builder, IR_CEIL, ir_binary_float(builder, IR_FSUB, detail.level, 0.5F));
    }
    if (sampler->magnify != sampler->minify) {
        ir_value magnifies = ir_binary(builder, IR_FLESS_EQUAL, detail.lambda,
                                       ROUTINE_TEXTURE_FIELD(sampling, magnifies_up_to));
        detail.is_nearest =
            sampler->magnify == ROUTINE_FILTER_NEAREST ? magnifies : ir_not(builder, magnifies);
    }
    return detail;
}

void routine_query_detail(routine_sampling *sampling, ir_value result[2]) {
    routine_detail detail = routine_find_detail(sampling);
    /* Rounding up can leave a negative zero. */
    result[0] =
        detail.level ? ir_fabs(sampling->builder, detail.level) : ir_float(sampling->builder, 0);
    result[1] = detail.lambda;
}
