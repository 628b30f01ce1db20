/* Counting, finding and moving bits; long products; a float's exponent. */
#include "ir/evaluate.h"
#include "ir/maths.h"

enum {
    MANTISSA_WIDTH = 23,
    EXPONENT_BIAS = 127,
    EXPONENT_BITS = 0x7f800000,
};

static ir_value field(ir_builder *builder, ir_value x, uint32_t shift, uint32_t mask) {
    return ir_binary_word(builder, IR_AND, ir_binary_word(builder, IR_SHIFT_RIGHT, x, shift), mask);
}

/* Sums of pairs, of fours, of bytes, and then of the four bytes. */
ir_value ir_bit_count(ir_builder *builder, ir_value x) {
    x = ir_binary(builder, IR_SUB, x, field(builder, x, 1, 0x55555555));
    ir_value even = field(builder, x, 0, 0x33333333);
    x = ir_binary(builder, IR_ADD, even, field(builder, x, 2, 0x33333333));
    x = ir_binary(builder, IR_ADD, x, ir_binary_word(builder, IR_SHIFT_RIGHT, x, 4));
    x = ir_binary_word(builder, IR_MUL, field(builder, x, 0, 0x0f0f0f0f), 0x01010101);
    return ir_binary_word(builder, IR_SHIFT_RIGHT, x, 24);
}

/* The exponent of x as a float, which must not round up to the next power of two. */
static ir_value exponent_of_integer(ir_builder *builder, ir_value x) {
    ir_value biased = field(builder, ir_unary(builder, IR_INT_TO_FLOAT, x), MANTISSA_WIDTH, 0xff);
    return ir_binary_word(builder, IR_SMAX, ir_binary_word(builder, IR_SUB, biased, EXPONENT_BIAS),
                          UINT32_MAX);
}

ir_value ir_find_lowest_bit(ir_builder *builder, ir_value x) {
    ir_value negative = ir_binary(builder, IR_SUB, ir_word(builder, 0), x);
    return exponent_of_integer(builder, ir_binary(builder, IR_AND, x, negative));
}

/* With the bit under the highest cleared, no rounding can reach the next power. */
static ir_value highest_bit_of_positive(ir_builder *builder, ir_value x) {
    ir_value below = ir_binary_word(builder, IR_SHIFT_RIGHT, x, 1);
    return exponent_of_integer(builder, ir_binary(builder, IR_AND_NOT, x, below));
}

ir_value ir_find_highest_bit(ir_builder *builder, ir_value x) {
    ir_value found = highest_bit_of_positive(builder, x);
    ir_value is_top = ir_binary_word(builder, IR_SLESS, x, 0);
    return ir_select(builder, is_top, ir_word(builder, 31), found);
}

ir_value ir_find_highest_signed_bit(ir_builder *builder, ir_value x) {
    ir_value sign = ir_binary_word(builder, IR_SHIFT_RIGHT_SIGNED, x, 31);
    return highest_bit_of_positive(builder, ir_binary(builder, IR_XOR, x, sign));
}

ir_value ir_reverse_bits(ir_builder *builder, ir_value x) {
    for (uint32_t width = 16, mask = 0xffff; width; width /= 2, mask ^= mask << width) {
        ir_value raised = ir_binary_word(builder, IR_SHIFT_LEFT, field(builder, x, 0, mask), width);
        x = ir_binary(builder, IR_OR, raised, field(builder, x, width, mask));
    }
    return x;
}

static ir_value ones_above(ir_builder *builder, ir_value count) {
    return ir_binary(builder, IR_SHIFT_LEFT, ir_word(builder, UINT32_MAX), count);
}

ir_value ir_extract_bits(ir_builder *builder, ir_value x, ir_value offset, ir_value count) {
    ir_value lowered = ir_binary(builder, IR_SHIFT_RIGHT, x, offset);
    return ir_binary(builder, IR_AND_NOT, lowered, ones_above(builder, count));
}

ir_value ir_extract_signed_bits(ir_builder *builder, ir_value x, ir_value offset, ir_value count) {
    ir_value spare = ir_binary(builder, IR_SUB, ir_word(builder, 32), count);
    ir_value lowered = ir_binary(builder, IR_SHIFT_RIGHT, x, offset);
    ir_value raised = ir_binary(builder, IR_SHIFT_LEFT, lowered, spare);
    return ir_binary(builder, IR_SHIFT_RIGHT_SIGNED, raised, spare);
}

ir_value ir_insert_bits(ir_builder *builder, ir_value base, ir_value bits, ir_value offset,
                        ir_value count) {
    ir_value mask =
        ir_binary(builder, IR_SHIFT_LEFT, ir_not(builder, ones_above(builder, count)), offset);
    ir_value raised = ir_binary(builder, IR_SHIFT_LEFT, bits, offset);
    ir_value kept = ir_binary(builder, IR_AND_NOT, base, mask);
    return ir_binary(builder, IR_OR, kept, ir_binary(builder, IR_AND, raised, mask));
}

ir_value ir_borrow(ir_builder *builder, ir_value a, ir_value b) {
    ir_value borrows = ir_binary(builder, IR_ULESS, a, b);
    ir_value one = ir_word(builder, 1);
    return ir_select(builder, borrows, one, ir_word(builder, 0));
}

ir_value ir_carry(ir_builder *builder, ir_value a, ir_value b) {
    return ir_borrow(builder, ir_binary(builder, IR_ADD, a, b), a);
}

/* a * b plus the high half of `below`, for halves a and b. That cannot overflow. */
static ir_value partial_product(ir_builder *builder, ir_value a, ir_value b, ir_value below) {
    ir_value product = ir_binary(builder, IR_MUL, a, b);
    return ir_binary(builder, IR_ADD, product, field(builder, below, 16, 0xffff));
}

ir_value ir_unsigned_multiply_high(ir_builder *builder, ir_value a, ir_value b) {
    ir_value a_low = field(builder, a, 0, 0xffff);
    ir_value a_high = field(builder, a, 16, 0xffff);
    ir_value b_low = field(builder, b, 0, 0xffff);
    ir_value b_high = field(builder, b, 16, 0xffff);

    ir_value first =
        partial_product(builder, a_high, b_low, ir_binary(builder, IR_MUL, a_low, b_low));
    ir_value second = ir_binary(builder, IR_MUL, a_low, b_high);
    second = ir_binary(builder, IR_ADD, second, field(builder, first, 0, 0xffff));
    ir_value top = partial_product(builder, a_high, b_high, first);
    return ir_binary(builder, IR_ADD, top, field(builder, second, 16, 0xffff));
}

/* A negative factor, taken as unsigned, is 2^32 too large. */
ir_value ir_signed_multiply_high(ir_builder *builder, ir_value a, ir_value b) {
    ir_value factors[2] = {a, b};
    ir_value high = ir_unsigned_multiply_high(builder, a, b);
    for (uint32_t i = 0; i < 2; i++) {
        ir_value sign = ir_binary_word(builder, IR_SHIFT_RIGHT_SIGNED, factors[i], 31);
        high = ir_binary(builder, IR_SUB, high, ir_binary(builder, IR_AND, sign, factors[1 - i]));
    }
    return high;
}

ir_value ir_frexp(ir_builder *builder, ir_value x, ir_value *exponent) {
    /* A denormal's bits are its value in units of 2^-149. */
    ir_value size = ir_fabs(builder, x);
    ir_value is_denormal = ir_binary_word(builder, IR_SLESS, size, 1U << MANTISSA_WIDTH);
    ir_value normal =
        ir_select(builder, is_denormal, ir_unary(builder, IR_INT_TO_FLOAT, size), size);
    ir_value usual_bias = ir_word(builder, EXPONENT_BIAS - 1);
    ir_value bias =
        ir_select(builder, is_denormal, ir_word(builder, EXPONENT_BIAS - 1 + 149), usual_bias);
    ir_value power = ir_binary(builder, IR_SUB, field(builder, normal, MANTISSA_WIDTH, 0xff), bias);

    ir_value fraction = ir_binary_word(builder, IR_AND, normal, (1U << MANTISSA_WIDTH) - 1);
    fraction = ir_binary_word(builder, IR_OR, fraction, base_float_bits(0.5F));
    fraction = ir_binary(builder, IR_OR, fraction, ir_binary_word(builder, IR_AND, x, IR_SIGN_BIT));

    ir_value rank = ir_binary_word(builder, IR_SUB, size, 1);
    ir_value is_ordinary = ir_binary_word(builder, IR_ULESS, rank, EXPONENT_BITS - 1);
    *exponent = ir_select(builder, is_ordinary, power, ir_word(builder, 0));
    return ir_select(builder, is_ordinary, fraction, x);
}

/* Three factors span the distance from the smallest denormal to overflow. The flag stops
 * ir_contract from joining them. */
ir_value ir_ldexp(ir_builder *builder, ir_value x, ir_value exponent) {
    for (uint32_t i = 0; i < 3; i++) {
        ir_value part = ir_binary_word(builder, IR_SMIN, exponent, EXPONENT_BIAS);
        part = ir_binary_word(builder, IR_SMAX, part, (uint32_t)(1 - EXPONENT_BIAS));
        ir_value biased = ir_binary_word(builder, IR_ADD, part, EXPONENT_BIAS);
        x = ir_exact(builder, IR_FMUL, x,
                     ir_binary_word(builder, IR_SHIFT_LEFT, biased, MANTISSA_WIDTH));
        exponent = ir_binary(builder, IR_SUB, exponent, part);
    }
    return x;
}
