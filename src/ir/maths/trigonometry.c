/* The circular functions and their inverses. */
#include "ir/maths/polynomial.h"

#include <float.h>

#define PI 3.14159274F
#define PI_REMAINDER (-8.74227801e-08F) /* What the float above is short of pi. */
#define INVERSE_PI 0.318309886F

/* Clearing this bit brings any float under 2. */
#define HIGH_EXPONENT_BIT 0x40000000U

/* In x squared. On [-pi/2, pi/2]: sin(x) / x and cos(x), each to 5.4e-8. The sine's last term is
 * lowered until no rounding takes it over one. */
static const float sin_terms[] = {1, -0.166666597F, 0.00833306834F, -0.000198096706F, 2.605e-06F};
static const float cos_terms[] = {1, -0.499999315F, 0.0416639671F, -0.00138557528F,
                                  2.31902814e-05F};
/* atan(x) / x on [-1, 1], to 7.4e-7 of the result. */
static const float atan_terms[] = {
    1, -0.333284914F, 0.198978662F, -0.135445446F, 0.0848404244F, -0.0377961732F, 0.00810618512F};
/* asin(x) / x on [-1/2, 1/2], to 9.2e-8. */
static const float asin_terms[] = {1, 0.16665563F, 0.0754094124F, 0.0400068276F, 0.0500115491F};

/* An angle less the nearest multiple of pi. Past 2^22 half turns that means nothing, but the
 * limits here and in `sine` still keep results within [-1, 1]. */
typedef struct reduced_angle {
    ir_value angle;
    ir_value square; /* At most 4. */
    ir_value sign;   /* The sign bit, if the multiple is odd. */
} reduced_angle;

static reduced_angle reduce(ir_builder *builder, ir_value x) {
    ir_value bias = ir_float(builder, IR_ROUNDING_BIAS);
    ir_value biased = ir_ternary(builder, IR_FMA, x, ir_float(builder, INVERSE_PI), bias);
    ir_value multiple = ir_exact(builder, IR_FSUB, biased, bias);
    ir_value angle = ir_ternary(builder, IR_FNMA, multiple, ir_float(builder, PI), x);
    angle = ir_ternary(builder, IR_FNMA, multiple, ir_float(builder, PI_REMAINDER), angle);

    ir_value square = ir_binary(builder, IR_FMUL, angle, angle);
    square = ir_binary(builder, IR_FMIN, ir_float(builder, 4), square);
    return (reduced_angle){angle, square, ir_binary_word(builder, IR_SHIFT_LEFT, biased, 31)};
}

static ir_value sine(ir_builder *builder, reduced_angle x, ir_value sign) {
    ir_value angle = ir_binary_word(builder, IR_AND, x.angle, ~HIGH_EXPONENT_BIT);
    angle = ir_binary(builder, IR_XOR, angle, sign);
    return ir_binary(builder, IR_FMUL, IR_POLYNOMIAL(builder, x.square, sin_terms), angle);
}

ir_value ir_sin(ir_builder *builder, ir_value x) {
    reduced_angle reduced = reduce(builder, x);
    return sine(builder, reduced, reduced.sign);
}

ir_value ir_cos(ir_builder *builder, ir_value x) {
    reduced_angle reduced = reduce(builder, x);
    ir_value cosine = IR_POLYNOMIAL(builder, reduced.square, cos_terms);
    return ir_binary(builder, IR_XOR, cosine, reduced.sign);
}

ir_value ir_tan(ir_builder *builder, ir_value x) {
    reduced_angle reduced = reduce(builder, x);
    ir_value cosine = IR_POLYNOMIAL(builder, reduced.square, cos_terms);
    return ir_exact(builder, IR_FDIV, sine(builder, reduced, ir_word(builder, 0)), cosine);
}

static ir_value subtract_from(ir_builder *builder, float constant, ir_value x) {
    return ir_exact(builder, IR_FSUB, ir_float(builder, constant), x);
}

/* Up to a half, `angle` is asin |x|. Beyond, it is asin sqrt((1 - |x|) / 2), half of acos |x|. */
typedef struct arc {
    ir_value is_small;
    ir_value angle;
} arc;

static arc find_arc(ir_builder *builder, ir_value x) {
    ir_value half = ir_float(builder, 0.5F);
    ir_value size = ir_fabs(builder, x);
    ir_value is_small = ir_binary(builder, IR_FLESS, size, half);
    /* Rounding often leaves a cosine a little over one, and NaN would be no use for it. */
    ir_value gap = ir_ternary(builder, IR_FNMA, size, half, half);
    gap = ir_binary(builder, IR_FMAX, ir_float(builder, 0), gap);
    ir_value argument = ir_select(builder, is_small, size, ir_unary(builder, IR_FSQRT, gap));
    return (arc){is_small, IR_ODD_POLYNOMIAL(builder, argument, asin_terms)};
}

ir_value ir_asin(ir_builder *builder, ir_value x) {
    arc found = find_arc(builder, x);
    ir_value two = ir_float(builder, 2);
    ir_value large = ir_ternary(builder, IR_FNMA, found.angle, two, ir_float(builder, PI / 2));
    return ir_with_sign_of(builder, ir_select(builder, found.is_small, found.angle, large), x);
}

ir_value ir_acos(ir_builder *builder, ir_value x) {
    arc found = find_arc(builder, x);
    ir_value small = subtract_from(builder, PI / 2, found.angle);
    ir_value large = ir_binary_float(builder, IR_FMUL, found.angle, 2);
    ir_value angle = ir_select(builder, found.is_small, small, large);
    ir_value mirrored = subtract_from(builder, PI, angle);
    return ir_select(builder, ir_binary_float(builder, IR_FLESS, x, 0), mirrored, angle);
}

/* `slope` is the smaller of the two sides over the larger. */
static ir_value first_quadrant(ir_builder *builder, ir_value slope, ir_value is_steep) {
    ir_value angle = IR_ODD_POLYNOMIAL(builder, slope, atan_terms);
    return ir_select(builder, is_steep, subtract_from(builder, PI / 2, angle), angle);
}

ir_value ir_atan(ir_builder *builder, ir_value x) {
    ir_value one = ir_float(builder, 1);
    ir_value size = ir_fabs(builder, x);
    ir_value slope = ir_binary(builder, IR_FMIN, ir_exact(builder, IR_FDIV, one, size), size);
    ir_value angle = first_quadrant(builder, slope, ir_binary(builder, IR_FLESS, one, size));
    return ir_with_sign_of(builder, angle, x);
}

ir_value ir_atan2(ir_builder *builder, ir_value y, ir_value x) {
    ir_value height = ir_fabs(builder, y);
    ir_value width = ir_fabs(builder, x);
    ir_value smaller = ir_binary(builder, IR_FMIN, width, height);
    ir_value larger = ir_binary(builder, IR_FMAX, height, width);

    /* Neither 0 / 0 nor infinity / infinity. */
    larger = ir_binary(builder, IR_FMAX, ir_float(builder, FLT_MIN), larger);
    ir_value slope = ir_exact(builder, IR_FDIV, smaller, larger);
    ir_value is_diagonal = ir_binary(builder, IR_FEQUAL, smaller, larger);
    slope = ir_select(builder, is_diagonal, ir_float(builder, 1), slope);

    ir_value angle = first_quadrant(builder, slope, ir_binary(builder, IR_FLESS, width, height));
    ir_value mirrored = subtract_from(builder, PI, angle);
    angle = ir_select(builder, ir_binary_word(builder, IR_SLESS, x, 0), mirrored, angle);
    return ir_with_sign_of(builder, angle, y);
}
