/* Exponentials, logarithms, powers and the hyperbolic functions. */
#include "ir/maths/polynomial.h"

#include <float.h>

#define LOG2_OF_E 1.44269504F
#define LOG_OF_2 0.693147181F
#define ROOT_OF_HALF 0.707106781F

enum {
    MANTISSA_WIDTH = 23,
    EXPONENT_BIAS = 127,
    LARGEST_MULTIPLIED_POWER = 256,
};

/* 2^x on [0, 1], to 8.3e-8 of the result. */
static const float exp2_terms[] = {
    1, 0.693151295F, 0.240164593F, 0.0557995141F, 0.00901748054F, 0.00186695252F};

/* log2(1 + x) / x with 1 + x in [sqrt(1/2), sqrt(2)], to 1.9e-7 of the result. */
static const float log2_terms[] = {1.4426949F,  -0.721351981F, 0.480925441F, -0.360269636F,
                                   0.28708446F, -0.248577356F, 0.23397778F,  -0.146499634F};

/* Odd series on [-1/2, 1/2], where the closed forms would cancel; to 1.2e-7 of the result. */
static const float sinh_terms[] = {1, 0.166661292F, 0.00840268657F};
static const float tanh_terms[] = {1, -0.333331496F, 0.133260116F, -0.0530544706F, 0.0172599517F};
static const float asinh_terms[] = {1, -0.166662931F, 0.0748487785F, -0.0427074805F, 0.0201388374F};
static const float atanh_terms[] = {
    1, 0.333337426F, 0.199777201F, 0.146751836F, 0.0821481943F, 0.182215467F};

/* At the ends of the clamp the scale's bits are those of zero and infinity. */
ir_value ir_exp2(ir_builder *builder, ir_value x) {
    x = ir_binary(builder, IR_FMAX, ir_float(builder, -EXPONENT_BIAS), x);
    x = ir_binary(builder, IR_FMIN, ir_float(builder, EXPONENT_BIAS + 1), x);
    ir_value whole = ir_unary(builder, IR_FLOOR, x);
    ir_value fraction = ir_exact(builder, IR_FSUB, x, whole);

    ir_value bias = ir_float(builder, IR_ROUNDING_BIAS + EXPONENT_BIAS);
    ir_value exponent = ir_exact(builder, IR_FADD, whole, bias);
    ir_value scale = ir_binary_word(builder, IR_SHIFT_LEFT, exponent, MANTISSA_WIDTH);
    return ir_binary(builder, IR_FMUL, IR_POLYNOMIAL(builder, fraction, exp2_terms), scale);
}

static ir_value log2_of_normal(ir_builder *builder, ir_value x) {
    uint32_t least = base_float_bits(ROOT_OF_HALF);
    ir_value distance = ir_binary_word(builder, IR_SUB, x, least);
    ir_value exponent = ir_binary_word(builder, IR_SHIFT_RIGHT_SIGNED, distance, MANTISSA_WIDTH);
    ir_value whole = ir_unary(builder, IR_INT_TO_FLOAT, exponent);

    ir_value mantissa = ir_binary_word(builder, IR_AND, distance, (1U << MANTISSA_WIDTH) - 1);
    mantissa = ir_binary_word(builder, IR_ADD, mantissa, least);
    ir_value excess = ir_exact(builder, IR_FSUB, mantissa, ir_float(builder, 1));
    return ir_ternary(builder, IR_FMA, IR_POLYNOMIAL(builder, excess, log2_terms), excess, whole);
}

/* Gives -FLT_MAX or less for whatever is under the smallest normal number; keeps infinity and NaN.
 * Taking FLT_MAX from x does all of that at once. */
static ir_value log2_or_lowest(ir_builder *builder, ir_value x) {
    uint32_t least = base_float_bits(FLT_MIN);
    uint32_t span = base_float_bits(INFINITY) - least;
    ir_value rank = ir_binary_word(builder, IR_ADD, x, IR_SIGN_BIT - least);
    ir_value is_normal = ir_binary_word(builder, IR_SLESS, rank, IR_SIGN_BIT + span);
    ir_value special = ir_exact(builder, IR_FSUB, x, ir_float(builder, FLT_MAX));
    return ir_select(builder, is_normal, log2_of_normal(builder, x), special);
}

ir_value ir_log2(ir_builder *builder, ir_value x) {
    ir_value is_negative = ir_binary_float(builder, IR_FLESS, x, 0);
    ir_value nan = ir_float(builder, NAN);
    ir_value low = ir_select(builder, is_negative, nan, ir_float(builder, -INFINITY));

    /* Only infinity and NaN win this maximum. */
    ir_value special = ir_exact(builder, IR_FSUB, x, ir_float(builder, FLT_MAX));
    ir_value high = ir_binary(builder, IR_FMAX, log2_of_normal(builder, x), special);
    return ir_select(builder, ir_binary_float(builder, IR_FLESS, x, FLT_MIN), low, high);
}

ir_value ir_exp(ir_builder *builder, ir_value x) {
    return ir_exp2(builder, ir_binary_float(builder, IR_FMUL, x, LOG2_OF_E));
}

ir_value ir_log(ir_builder *builder, ir_value x) {
    return ir_binary_float(builder, IR_FMUL, ir_log2(builder, x), LOG_OF_2);
}

static ir_value multiply_out(ir_builder *builder, ir_value x, uint32_t power) {
    /* Squaring a small number again and again passes through denormals, which are slow. */
    if (power > 4) {
        ir_value least = ir_exp2(builder, ir_float(builder, -125.0F / (float)power));
        ir_value vanishes = ir_binary(builder, IR_FLESS, ir_fabs(builder, x), least);
        x = ir_select(builder, vanishes, ir_float(builder, 0), x);
    }
    ir_value product = ir_float(builder, 1);
    for (; power; power >>= 1) {
        if (power & 1) {
            product = ir_binary(builder, IR_FMUL, product, x);
        }
        x = power > 1 ? ir_binary(builder, IR_FMUL, x, x) : x;
    }
    return product;
}

static ir_value constant_power(ir_builder *builder, ir_value x, float power) {
    float size = fabsf(power);
    ir_value result;
    if (size == 0.5F) {
        ir_value base = ir_binary(builder, IR_FMAX, ir_float(builder, 0), x);
        result = ir_unary(builder, IR_FSQRT, base);
    } else if (size <= LARGEST_MULTIPLIED_POWER && size == (float)(uint32_t)size) {
        result = multiply_out(builder, x, (uint32_t)size);
    } else {
        return IR_NONE;
    }
    return power < 0 ? ir_exact(builder, IR_FDIV, ir_float(builder, 1), result) : result;
}

ir_value ir_pow(ir_builder *builder, ir_value x, ir_value y) {
    uint32_t bits;
    ir_value result = IR_NONE;
    if (ir_is_constant(builder, y, &bits)) {
        result = constant_power(builder, x, base_bits_float(bits));
    }
    if (result) {
        return result;
    }
    return ir_exp2(builder, ir_binary(builder, IR_FMUL, log2_or_lowest(builder, x), y));
}

static ir_value near_zero_or(ir_builder *builder, ir_value x, ir_value near, ir_value far_size) {
    ir_value is_near = ir_binary_float(builder, IR_FLESS, ir_fabs(builder, x), 0.5F);
    return ir_select(builder, is_near, near, ir_with_sign_of(builder, far_size, x));
}

/* (e^|x| + sign e^-|x|) / 2. The exponent takes the halving, so nothing overflows early. */
static ir_value mean_of_exponentials(ir_builder *builder, ir_value x, float sign) {
    ir_value size = ir_fabs(builder, x);
    ir_value scale = ir_float(builder, LOG2_OF_E);
    ir_value large =
        ir_exp2(builder, ir_ternary(builder, IR_FMS, size, scale, ir_float(builder, 1)));
    ir_value small = ir_exact(builder, IR_FDIV, ir_float(builder, sign / 4), large);
    return ir_exact(builder, IR_FADD, large, small);
}

ir_value ir_sinh(ir_builder *builder, ir_value x) {
    ir_value near = IR_ODD_POLYNOMIAL(builder, x, sinh_terms);
    return near_zero_or(builder, x, near, mean_of_exponentials(builder, x, -1));
}

ir_value ir_cosh(ir_builder *builder, ir_value x) {
    return mean_of_exponentials(builder, x, 1);
}

ir_value ir_tanh(ir_builder *builder, ir_value x) {
    ir_value one = ir_float(builder, 1);
    ir_value exponent = ir_binary_float(builder, IR_FMUL, ir_fabs(builder, x), 2 * LOG2_OF_E);
    ir_value sum = ir_exact(builder, IR_FADD, ir_exp2(builder, exponent), one);
    ir_value shortfall = ir_exact(builder, IR_FDIV, ir_float(builder, 2), sum);
    ir_value far = ir_exact(builder, IR_FSUB, one, shortfall);
    return near_zero_or(builder, x, IR_ODD_POLYNOMIAL(builder, x, tanh_terms), far);
}

/* log(x + sqrt(x^2 + term)). Where the square would overflow, that is log(x) + log(2). */
static ir_value log_of_sum_with_root(ir_builder *builder, ir_value x, float term) {
    ir_value square = ir_ternary(builder, IR_FMA, x, x, ir_float(builder, term));
    ir_value sum = ir_exact(builder, IR_FADD, x, ir_unary(builder, IR_FSQRT, square));
    ir_value is_modest = ir_binary_float(builder, IR_FLESS, x, 0x1p60F);
    ir_value logarithm = ir_log2(builder, ir_select(builder, is_modest, sum, x));

    ir_value scale = ir_float(builder, LOG_OF_2);
    ir_value extra = ir_select(builder, is_modest, ir_float(builder, 0), scale);
    return ir_ternary(builder, IR_FMA, logarithm, scale, extra);
}

ir_value ir_asinh(ir_builder *builder, ir_value x) {
    ir_value far = log_of_sum_with_root(builder, ir_fabs(builder, x), 1);
    return near_zero_or(builder, x, IR_ODD_POLYNOMIAL(builder, x, asinh_terms), far);
}

ir_value ir_acosh(ir_builder *builder, ir_value x) {
    return log_of_sum_with_root(builder, x, -1);
}

ir_value ir_atanh(ir_builder *builder, ir_value x) {
    ir_value one = ir_float(builder, 1);
    ir_value size = ir_fabs(builder, x);
    ir_value above = ir_exact(builder, IR_FADD, one, size);
    ir_value ratio = ir_exact(builder, IR_FDIV, above, ir_exact(builder, IR_FSUB, one, size));
    ir_value far = ir_binary_float(builder, IR_FMUL, ir_log2(builder, ratio), LOG_OF_2 / 2);
    return near_zero_or(builder, x, IR_ODD_POLYNOMIAL(builder, x, atanh_terms), far);
}
