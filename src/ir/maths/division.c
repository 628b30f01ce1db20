/* Exact integer division, from floats.
 *
 * A reciprocal made a little too small gives a quotient that is never too large, and short by at
 * most a part in 2^20 and three. The same step on what remains leaves it short by at most one,
 * which a comparison repairs. */
#include "ir/evaluate.h"
#include "ir/maths.h"

/* Further under one than the four roundings of an estimate can make up. */
#define UNDER_ONE (1 - 0x1p-21F)

enum {
    /* A numerator under this needs only the second step. */
    SMALL_NUMERATOR = 1 << 19,
};

typedef struct division {
    ir_value quotient;
    ir_value remainder;
} division;

static division take(ir_builder *builder, division so_far, ir_value b, ir_value times) {
    ir_value product = ir_binary(builder, IR_MUL, times, b);
    ir_value quotient = ir_binary(builder, IR_ADD, so_far.quotient, times);
    return (division){quotient, ir_binary(builder, IR_SUB, so_far.remainder, product)};
}

static ir_value estimate(ir_builder *builder, ir_value numerator, ir_value reciprocal) {
    return ir_unary(builder, IR_FLOAT_TO_INT, ir_binary(builder, IR_FMUL, numerator, reciprocal));
}

static division divide_by_estimates(ir_builder *builder, ir_value a, ir_value b) {
    ir_value divisor = ir_unsigned_to_float(builder, b);
    ir_value reciprocal = ir_exact(builder, IR_FDIV, ir_float(builder, UNDER_ONE), divisor);
    division result = {ir_word(builder, 0), a};

    if (ir_possible_bits(builder, a) >= SMALL_NUMERATOR) {
        /* Half the quotient, so that it fits a signed integer. */
        ir_value half = ir_binary_word(builder, IR_SHIFT_RIGHT, a, 1);
        ir_value times = estimate(builder, ir_unary(builder, IR_INT_TO_FLOAT, half), reciprocal);
        result = take(builder, result, b, ir_binary(builder, IR_ADD, times, times));
    }

    bool stays_positive = ir_possible_bits(builder, b) < 1U << 29;
    ir_value rest = stays_positive ? ir_unary(builder, IR_INT_TO_FLOAT, result.remainder)
                                   : ir_unsigned_to_float(builder, result.remainder);
    result = take(builder, result, b, estimate(builder, rest, reciprocal));

    ir_value is_done =
        ir_binary(builder, stays_positive ? IR_SLESS : IR_ULESS, result.remainder, b);
    ir_value one_more = ir_binary_word(builder, IR_ADD, result.quotient, 1);
    ir_value less = ir_binary(builder, IR_SUB, result.remainder, b);
    result.quotient = ir_select(builder, is_done, result.quotient, one_more);
    result.remainder = ir_binary(builder, IR_UMIN, result.remainder, less);
    return result;
}

static bool is_power_of_two(const ir_builder *builder, ir_value b, uint32_t *bits) {
    return ir_is_constant(builder, b, bits) && *bits && !(*bits & (*bits - 1));
}

static division divide(ir_builder *builder, ir_value a, ir_value b) {
    uint32_t bits;
    if (!is_power_of_two(builder, b, &bits)) {
        return divide_by_estimates(builder, a, b);
    }
    ir_value quotient = ir_binary_word(builder, IR_SHIFT_RIGHT, a, (uint32_t)__builtin_ctz(bits));
    return (division){quotient, ir_binary_word(builder, IR_AND, a, bits - 1)};
}

static ir_value unless_by_zero(ir_builder *builder, ir_value b, ir_value result) {
    ir_value is_zero = ir_binary_word(builder, IR_EQUAL, b, 0);
    return ir_select(builder, is_zero, ir_word(builder, UINT32_MAX), result);
}

ir_value ir_unsigned_divide(ir_builder *builder, ir_value a, ir_value b) {
    return unless_by_zero(builder, b, divide(builder, a, b).quotient);
}

ir_value ir_unsigned_remainder(ir_builder *builder, ir_value a, ir_value b) {
    return unless_by_zero(builder, b, divide(builder, a, b).remainder);
}

/* All ones for a negative number. */
static ir_value sign_of(ir_builder *builder, ir_value x) {
    return ir_binary_word(builder, IR_SHIFT_RIGHT_SIGNED, x, 31);
}

static ir_value negate_if(ir_builder *builder, ir_value x, ir_value sign) {
    return ir_binary(builder, IR_SUB, ir_binary(builder, IR_XOR, x, sign), sign);
}

static division divide_signed(ir_builder *builder, ir_value a, ir_value b) {
    ir_value sign_a = sign_of(builder, a);
    uint32_t bits;
    if (is_power_of_two(builder, b, &bits) && bits != IR_SIGN_BIT) {
        ir_value bias = ir_binary_word(builder, IR_AND, sign_a, bits - 1);
        ir_value biased = ir_binary(builder, IR_ADD, a, bias);
        ir_value low = ir_binary_word(builder, IR_AND, biased, bits - 1);
        ir_value quotient =
            ir_binary_word(builder, IR_SHIFT_RIGHT_SIGNED, biased, (uint32_t)__builtin_ctz(bits));
        return (division){quotient, ir_binary(builder, IR_SUB, low, bias)};
    }
    ir_value sign_b = sign_of(builder, b);
    ir_value size_a = negate_if(builder, a, sign_a);
    division sizes = divide(builder, size_a, negate_if(builder, b, sign_b));
    ir_value sign = ir_binary(builder, IR_XOR, sign_a, sign_b);
    ir_value quotient = negate_if(builder, sizes.quotient, sign);
    return (division){quotient, negate_if(builder, sizes.remainder, sign_a)};
}

ir_value ir_signed_divide(ir_builder *builder, ir_value a, ir_value b) {
    return unless_by_zero(builder, b, divide_signed(builder, a, b).quotient);
}

ir_value ir_signed_remainder(ir_builder *builder, ir_value a, ir_value b) {
    return unless_by_zero(builder, b, divide_signed(builder, a, b).remainder);
}
