/* Functions built from IR operations, so that they give the same bits on every back end.
 * None uses control flow, so constant arguments give a constant. */
#pragma once

#include "ir/builder.h"

ir_value ir_fnegate(ir_builder *builder, ir_value x);
ir_value ir_fabs(ir_builder *builder, ir_value x);
/* `size`, which is not negative, with the sign of x. */
ir_value ir_with_sign_of(ir_builder *builder, ir_value size, ir_value x);
ir_value ir_fract(ir_builder *builder, ir_value x);
/* NaN gives `low`. */
ir_value ir_fclamp(ir_builder *builder, ir_value x, ir_value low, ir_value high);
ir_value ir_saturate(ir_builder *builder, ir_value x);
ir_value ir_inverse_sqrt(ir_builder *builder, ir_value x);

/* These take a denormal as zero, and give zero in place of one. */
ir_value ir_exp2(ir_builder *builder, ir_value x);
ir_value ir_log2(ir_builder *builder, ir_value x);
ir_value ir_exp(ir_builder *builder, ir_value x);
ir_value ir_log(ir_builder *builder, ir_value x);
/* A negative x counts as zero, unless y is a small whole constant. Anything to the 0 is 1. */
ir_value ir_pow(ir_builder *builder, ir_value x, ir_value y);

ir_value ir_sin(ir_builder *builder, ir_value x);
ir_value ir_cos(ir_builder *builder, ir_value x);
ir_value ir_tan(ir_builder *builder, ir_value x);
ir_value ir_asin(ir_builder *builder, ir_value x);
ir_value ir_acos(ir_builder *builder, ir_value x);
ir_value ir_atan(ir_builder *builder, ir_value x);
ir_value ir_atan2(ir_builder *builder, ir_value y, ir_value x);
ir_value ir_sinh(ir_builder *builder, ir_value x);
ir_value ir_cosh(ir_builder *builder, ir_value x);
ir_value ir_tanh(ir_builder *builder, ir_value x);
ir_value ir_asinh(ir_builder *builder, ir_value x);
ir_value ir_acosh(ir_builder *builder, ir_value x);
ir_value ir_atanh(ir_builder *builder, ir_value x);

/* Division by zero gives all ones, and so does its remainder. */
ir_value ir_unsigned_divide(ir_builder *builder, ir_value a, ir_value b);
ir_value ir_unsigned_remainder(ir_builder *builder, ir_value a, ir_value b);
/* Toward zero, as in C. INT32_MIN / -1 wraps. */
ir_value ir_signed_divide(ir_builder *builder, ir_value a, ir_value b);
ir_value ir_signed_remainder(ir_builder *builder, ir_value a, ir_value b);

ir_value ir_bit_count(ir_builder *builder, ir_value x);
/* These three give -1 where there is no such bit. The signed one looks for a 0 in a negative x. */
ir_value ir_find_lowest_bit(ir_builder *builder, ir_value x);
ir_value ir_find_highest_bit(ir_builder *builder, ir_value x);
ir_value ir_find_highest_signed_bit(ir_builder *builder, ir_value x);
ir_value ir_reverse_bits(ir_builder *builder, ir_value x);
/* `count` may be 0 to 32. */
ir_value ir_extract_bits(ir_builder *builder, ir_value x, ir_value offset, ir_value count);
ir_value ir_extract_signed_bits(ir_builder *builder, ir_value x, ir_value offset, ir_value count);
ir_value ir_insert_bits(ir_builder *builder, ir_value base, ir_value bits, ir_value offset,
                        ir_value count);
/* The word, 0 or 1, that a + b carries and that a - b borrows. */
ir_value ir_carry(ir_builder *builder, ir_value a, ir_value b);
ir_value ir_borrow(ir_builder *builder, ir_value a, ir_value b);
/* The high word of a 64-bit product, whose low word is IR_MUL's. */
ir_value ir_unsigned_multiply_high(ir_builder *builder, ir_value a, ir_value b);
ir_value ir_signed_multiply_high(ir_builder *builder, ir_value a, ir_value b);

/* As in C, denormals included. Zero, infinity and NaN have the exponent 0. */
ir_value ir_frexp(ir_builder *builder, ir_value x, ir_value *exponent);
/* Exact unless the result is denormal, when it may be a unit in the last place out. */
ir_value ir_ldexp(ir_builder *builder, ir_value x, ir_value exponent);

ir_value ir_unsigned_to_float(ir_builder *builder, ir_value x);
ir_value ir_float_to_unsigned(ir_builder *builder, ir_value x);
/* A binary16 is the low half of a word. The high half is ignored going in, and zero coming out. */
ir_value ir_half_to_float(ir_builder *builder, ir_value x);
ir_value ir_float_to_half(ir_builder *builder, ir_value x);

/* Differences within a quad, whose lanes are the pixels (0, 0), (1, 0), (0, 1) and (1, 1). */
ir_value ir_derivative_x(ir_builder *builder, ir_value x);
ir_value ir_derivative_y(ir_builder *builder, ir_value x);
