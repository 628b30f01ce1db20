/* Doubles: arithmetic by the IR_PAIR operations, and the rest by integer work on their words. */
#include "ir/doubles.h"

#include "ir/evaluate.h"
#include "ir/maths.h"

/* Of the high word. */
enum {
    MANTISSA_WIDTH = 20,
    MANTISSA_BITS = (1 << MANTISSA_WIDTH) - 1,
    EXPONENT_BIAS = 1023,
    EXPONENT_BITS = 0x7ff00000,
    /* A float's mantissa has this many more bits than the high word's, and a smaller bias. */
    FLOAT_SHIFT = 3,
    FLOAT_BIAS = (EXPONENT_BIAS - 127) << MANTISSA_WIDTH,
};

ir_double ir_double_constant(ir_builder *builder, double value) {
    uint64_t bits = ir_double_bits(value);
    ir_value low = ir_word(builder, (uint32_t)bits);
    return (ir_double){low, ir_word(builder, (uint32_t)(bits >> 32))};
}

bool ir_double_is_constant(const ir_builder *builder, ir_double x, double *value) {
    uint32_t low;
    uint32_t high;
    if (!ir_is_constant(builder, x.low, &low) || !ir_is_constant(builder, x.high, &high)) {
        return false;
    }
    *value = ir_words_double(low, high);
    return true;
}

ir_double ir_double_select(ir_builder *builder, ir_value condition, ir_double if_true,
                           ir_double if_false) {
    ir_value low = ir_select(builder, condition, if_true.low, if_false.low);
    return (ir_double){low, ir_select(builder, condition, if_true.high, if_false.high)};
}

/* A quad's four doubles fill two quads of pairs. */
static ir_double apply(ir_builder *builder, ir_opcode opcode, const ir_double *operands,
                       uint32_t count) {
    double values[3] = {0};
    uint32_t known = 0;
    while (known < count && ir_double_is_constant(builder, operands[known], &values[known])) {
        known++;
    }
    if (known == count) {
        return ir_double_constant(builder,
                                  ir_evaluate_pair(opcode, values[0], values[1], values[2]));
    }

    ir_value halves[2];
    for (uint32_t half = 0; half < 2; half++) {
        ir_instruction operation = {.opcode = (uint8_t)opcode};
        for (uint32_t i = 0; i < count; i++) {
            operation.operands[i] =
                ir_binary(builder, half ? IR_INTERLEAVE_HIGH : IR_INTERLEAVE_LOW, operands[i].low,
                          operands[i].high);
        }
        halves[half] = ir_insert(builder, operation);
    }
    ir_value low = ir_shuffle(builder, halves[0], halves[1], IR_PATTERN(0, 2, 0, 2));
    return (ir_double){low, ir_shuffle(builder, halves[0], halves[1], IR_PATTERN(1, 3, 1, 3))};
}

ir_double ir_double_add(ir_builder *builder, ir_double a, ir_double b) {
    return apply(builder, IR_PAIR_ADD, (ir_double[]){a, b}, 2);
}

ir_double ir_double_subtract(ir_builder *builder, ir_double a, ir_double b) {
    return apply(builder, IR_PAIR_SUB, (ir_double[]){a, b}, 2);
}

ir_double ir_double_multiply(ir_builder *builder, ir_double a, ir_double b) {
    return apply(builder, IR_PAIR_MUL, (ir_double[]){a, b}, 2);
}

ir_double ir_double_divide(ir_builder *builder, ir_double a, ir_double b) {
    return apply(builder, IR_PAIR_DIV, (ir_double[]){a, b}, 2);
}

ir_double ir_double_fma(ir_builder *builder, ir_double a, ir_double b, ir_double c) {
    return apply(builder, IR_PAIR_FMA, (ir_double[]){a, b, c}, 3);
}

ir_double ir_double_sqrt(ir_builder *builder, ir_double x) {
    return apply(builder, IR_PAIR_SQRT, &x, 1);
}

ir_double ir_double_negate(ir_builder *builder, ir_double x) {
    return (ir_double){x.low, ir_fnegate(builder, x.high)};
}

ir_double ir_double_abs(ir_builder *builder, ir_double x) {
    return (ir_double){x.low, ir_fabs(builder, x.high)};
}

/* The size's high word, with its last bit set if the low word has any. That is enough to compare
 * it with zero, infinity and powers of two. */
static ir_value rank_of(ir_builder *builder, ir_double x) {
    ir_value sticky = ir_binary_word(builder, IR_UMIN, x.low, 1);
    return ir_binary(builder, IR_OR, ir_fabs(builder, x.high), sticky);
}

static ir_value is_smaller_than(ir_builder *builder, ir_double x, double power_of_two) {
    uint32_t limit = (uint32_t)(ir_double_bits(power_of_two) >> 32);
    return ir_binary_word(builder, IR_SLESS, ir_fabs(builder, x.high), limit);
}

ir_value ir_double_is_nan(ir_builder *builder, ir_double x) {
    ir_value rank = rank_of(builder, x);
    return ir_binary(builder, IR_SLESS, ir_word(builder, EXPONENT_BITS), rank);
}

ir_value ir_double_is_infinite(ir_builder *builder, ir_double x) {
    return ir_binary_word(builder, IR_EQUAL, rank_of(builder, x), EXPONENT_BITS);
}

ir_value ir_double_equal(ir_builder *builder, ir_double a, ir_double b) {
    ir_value same = ir_binary(builder, IR_EQUAL, a.low, b.low);
    same = ir_binary(builder, IR_AND, same, ir_binary(builder, IR_EQUAL, a.high, b.high));
    same = ir_binary(builder, IR_AND_NOT, same, ir_double_is_nan(builder, a));
    ir_value ranks = rank_of(builder, a);
    ranks = ir_binary(builder, IR_OR, ranks, rank_of(builder, b));
    return ir_binary(builder, IR_OR, same, ir_binary_word(builder, IR_EQUAL, ranks, 0));
}

/* With denormals, only equal numbers differ by zero. */
ir_value ir_double_less(ir_builder *builder, ir_double a, ir_double b) {
    ir_double gap = ir_double_subtract(builder, a, b);
    ir_value rank = ir_binary_word(builder, IR_SUB, rank_of(builder, gap), 1);
    ir_value differs = ir_binary_word(builder, IR_ULESS, rank, EXPONENT_BITS);
    return ir_binary(builder, IR_AND, differs, ir_binary_word(builder, IR_SLESS, gap.high, 0));
}

ir_value ir_double_less_equal(ir_builder *builder, ir_double a, ir_double b) {
    ir_value is_less = ir_double_less(builder, a, b);
    return ir_binary(builder, IR_OR, is_less, ir_double_equal(builder, a, b));
}

ir_double ir_double_min(ir_builder *builder, ir_double a, ir_double b) {
    return ir_double_select(builder, ir_double_less(builder, a, b), a, b);
}

ir_double ir_double_max(ir_builder *builder, ir_double a, ir_double b) {
    return ir_double_select(builder, ir_double_less(builder, b, a), a, b);
}

static ir_double plus(ir_builder *builder, ir_double x, double constant) {
    return ir_double_add(builder, x, ir_double_constant(builder, constant));
}

/* From 2^52 on every double is whole, so adding that much drops the fraction. */
ir_double ir_double_round(ir_builder *builder, ir_double x) {
    ir_double whole = plus(builder, plus(builder, ir_double_abs(builder, x), 0x1p52), -0x1p52);
    whole.high = ir_with_sign_of(builder, whole.high, x.high);
    return ir_double_select(builder, is_smaller_than(builder, x, 0x1p52), whole, x);
}

ir_double ir_double_floor(ir_builder *builder, ir_double x) {
    ir_double nearest = ir_double_round(builder, x);
    ir_value is_over = ir_double_less(builder, x, nearest);
    return ir_double_select(builder, is_over, plus(builder, nearest, -1), nearest);
}

ir_double ir_double_ceil(ir_builder *builder, ir_double x) {
    return ir_double_negate(builder, ir_double_floor(builder, ir_double_negate(builder, x)));
}

ir_double ir_double_truncate(ir_builder *builder, ir_double x) {
    ir_double whole = ir_double_floor(builder, ir_double_abs(builder, x));
    return (ir_double){whole.low, ir_with_sign_of(builder, whole.high, x.high)};
}

/* Under the exponent of `base`, the low word counts in that number's last place. */
static ir_double count_from(ir_builder *builder, ir_value count, double base, double excess) {
    ir_double sum = {count, ir_double_constant(builder, base).high};
    return plus(builder, sum, -(base + excess));
}

ir_double ir_double_from_unsigned(ir_builder *builder, ir_value x) {
    return count_from(builder, x, 0x1p52, 0);
}

ir_double ir_double_from_int(ir_builder *builder, ir_value x) {
    return count_from(builder, ir_binary_word(builder, IR_XOR, x, IR_SIGN_BIT), 0x1p52, 0x1p31);
}

ir_value ir_double_to_int(ir_builder *builder, ir_double x) {
    ir_value wrapped = plus(builder, ir_double_truncate(builder, x), 0x1.8p52).low;
    ir_value fits = is_smaller_than(builder, x, 0x1p51);
    return ir_select(builder, fits, wrapped, ir_word(builder, 0));
}

ir_double ir_double_from_float(ir_builder *builder, ir_value x) {
    ir_value size = ir_fabs(builder, x);
    ir_value moved = ir_binary_word(builder, IR_SHIFT_RIGHT, size, FLOAT_SHIFT);
    ir_value finite = ir_binary_word(builder, IR_ADD, moved, FLOAT_BIAS);
    ir_value special = ir_binary_word(builder, IR_OR, moved, EXPONENT_BITS);
    ir_value is_finite = ir_binary_word(builder, IR_SLESS, size, base_float_bits(INFINITY));
    ir_double result = {.high = ir_select(builder, is_finite, finite, special)};
    result.low = ir_binary_word(builder, IR_SHIFT_LEFT, size, 32 - FLOAT_SHIFT);

    ir_value is_denormal = ir_binary_word(builder, IR_SLESS, size, base_float_bits(0x1p-126F));
    result = ir_double_select(builder, is_denormal, count_from(builder, size, 0x1p-97, 0), result);
    return (ir_double){result.low, ir_with_sign_of(builder, result.high, x)};
}

ir_value ir_double_to_float(ir_builder *builder, ir_double x) {
    enum {
        DROPPED_BITS = 32 - FLOAT_SHIFT,
    };
    ir_double size = ir_double_abs(builder, x);
    ir_value kept = ir_binary_word(builder, IR_SUB, size.high, FLOAT_BIAS);
    kept = ir_binary_word(builder, IR_SHIFT_LEFT, kept, FLOAT_SHIFT);
    kept = ir_binary(builder, IR_OR, kept,
                     ir_binary_word(builder, IR_SHIFT_RIGHT, x.low, DROPPED_BITS));

    ir_value rest = ir_binary_word(builder, IR_AND, x.low, (1U << DROPPED_BITS) - 1);
    rest = ir_binary_word(builder, IR_ADD, rest, (1U << (DROPPED_BITS - 1)) - 1);
    rest = ir_binary(builder, IR_ADD, rest, ir_binary_word(builder, IR_AND, kept, 1));
    ir_value result = ir_binary(builder, IR_ADD, kept,
                                ir_binary_word(builder, IR_SHIFT_RIGHT, rest, DROPPED_BITS));

    ir_value denormal = plus(builder, size, 0x1p-97).low;
    result = ir_select(builder, is_smaller_than(builder, x, 0x1p-126), denormal, result);
    ir_value infinity = ir_float(builder, INFINITY);
    result = ir_select(builder, is_smaller_than(builder, x, 0x1p128), result, infinity);
    ir_value nan = ir_float(builder, NAN);
    return ir_select(builder, ir_double_is_nan(builder, x), nan,
                     ir_with_sign_of(builder, result, x.high));
}

ir_double ir_double_frexp(ir_builder *builder, ir_double x, ir_value *exponent) {
    enum {
        LIFT = 64,
    };
    ir_value is_denormal = is_smaller_than(builder, x, 0x1p-1022);
    ir_double lifted = ir_double_multiply(builder, x, ir_double_constant(builder, 0x1p64));
    ir_double normal = ir_double_select(builder, is_denormal, lifted, x);
    ir_value bias = ir_word(builder, EXPONENT_BIAS - 1);
    bias = ir_select(builder, is_denormal, ir_word(builder, EXPONENT_BIAS - 1 + LIFT), bias);
    ir_value power =
        ir_binary_word(builder, IR_SHIFT_RIGHT, ir_fabs(builder, normal.high), MANTISSA_WIDTH);
    power = ir_binary(builder, IR_SUB, power, bias);

    normal.high = ir_binary_word(builder, IR_AND, normal.high, IR_SIGN_BIT | MANTISSA_BITS);
    normal.high =
        ir_binary_word(builder, IR_OR, normal.high, (EXPONENT_BIAS - 1) << MANTISSA_WIDTH);
    ir_value rank = ir_binary_word(builder, IR_SUB, rank_of(builder, x), 1);
    ir_value is_ordinary = ir_binary_word(builder, IR_ULESS, rank, EXPONENT_BITS - 1);
    *exponent = ir_select(builder, is_ordinary, power, ir_word(builder, 0));
    return ir_double_select(builder, is_ordinary, normal, x);
}

ir_double ir_double_ldexp(ir_builder *builder, ir_double x, ir_value exponent) {
    for (uint32_t i = 0; i < 3; i++) {
        ir_value part = ir_binary_word(builder, IR_SMIN, exponent, EXPONENT_BIAS);
        part = ir_binary_word(builder, IR_SMAX, part, (uint32_t)(1 - EXPONENT_BIAS));
        ir_value biased = ir_binary_word(builder, IR_ADD, part, EXPONENT_BIAS);
        ir_double factor = {.high = ir_binary_word(builder, IR_SHIFT_LEFT, biased, MANTISSA_WIDTH)};
        factor.low = ir_word(builder, 0);
        x = ir_double_multiply(builder, x, factor);
        exponent = ir_binary(builder, IR_SUB, exponent, part);
    }
    return x;
}
