/* Signs, clamps, conversions and derivatives. */
#include "ir/evaluate.h"
#include "ir/maths.h"

ir_value ir_fnegate(ir_builder *builder, ir_value x) {
    return ir_binary_word(builder, IR_XOR, x, IR_SIGN_BIT);
}

ir_value ir_fabs(ir_builder *builder, ir_value x) {
    return ir_binary_word(builder, IR_AND, x, ~IR_SIGN_BIT);
}

ir_value ir_with_sign_of(ir_builder *builder, ir_value size, ir_value x) {
    return ir_binary(builder, IR_OR, size, ir_binary_word(builder, IR_AND, x, IR_SIGN_BIT));
}

ir_value ir_fract(ir_builder *builder, ir_value x) {
    return ir_exact(builder, IR_FSUB, x, ir_unary(builder, IR_FLOOR, x));
}

ir_value ir_fclamp(ir_builder *builder, ir_value x, ir_value low, ir_value high) {
    return ir_binary(builder, IR_FMIN, ir_binary(builder, IR_FMAX, x, low), high);
}

ir_value ir_saturate(ir_builder *builder, ir_value x) {
    ir_value zero = ir_float(builder, 0);
    return ir_fclamp(builder, x, zero, ir_float(builder, 1));
}

/* The divider works beside the multipliers, so this costs less than Newton's method would. */
ir_value ir_inverse_sqrt(ir_builder *builder, ir_value x) {
    ir_value root = ir_unary(builder, IR_FSQRT, x);
    return ir_binary(builder, IR_FDIV, ir_float(builder, 1), root);
}

ir_value ir_unsigned_to_float(ir_builder *builder, ir_value x) {
    if (ir_possible_bits(builder, x) <= INT32_MAX) {
        return ir_unary(builder, IR_INT_TO_FLOAT, x);
    }
    ir_value high =
        ir_unary(builder, IR_INT_TO_FLOAT, ir_binary_word(builder, IR_SHIFT_RIGHT, x, 16));
    ir_value low = ir_unary(builder, IR_INT_TO_FLOAT, ir_binary_word(builder, IR_AND, x, 0xffff));
    return ir_ternary(builder, IR_FMA, high, ir_float(builder, 0x1p16F), low);
}

/* A negative number wraps, as a conversion to a signed integer would have it. */
ir_value ir_float_to_unsigned(ir_builder *builder, ir_value x) {
    ir_value half_range = ir_float(builder, 0x1p31F);
    ir_value excess = ir_unary(builder, IR_FLOAT_TO_INT, ir_exact(builder, IR_FSUB, x, half_range));
    ir_value large = ir_binary_word(builder, IR_XOR, excess, IR_SIGN_BIT);
    ir_value small = ir_unary(builder, IR_FLOAT_TO_INT, x);
    return ir_select(builder, ir_binary(builder, IR_FLESS, x, half_range), small, large);
}

ir_value ir_half_to_float(ir_builder *builder, ir_value x) {
    return ir_unary(builder, IR_HALF_TO_FLOAT, x);
}

ir_value ir_float_to_half(ir_builder *builder, ir_value x) {
    return ir_unary(builder, IR_FLOAT_TO_HALF, x);
}

static ir_value difference(ir_builder *builder, ir_value x, uint32_t to, uint32_t from) {
    ir_value end = ir_shuffle(builder, x, x, to);
    return ir_binary(builder, IR_FSUB, end, ir_shuffle(builder, x, x, from));
}

ir_value ir_derivative_x(ir_builder *builder, ir_value x) {
    return difference(builder, x, IR_PATTERN(1, 1, 3, 3), IR_PATTERN(0, 0, 2, 2));
}

ir_value ir_derivative_y(ir_builder *builder, ir_value x) {
    return difference(builder, x, IR_PATTERN(2, 3, 2, 3), IR_PATTERN(0, 1, 0, 1));
}
