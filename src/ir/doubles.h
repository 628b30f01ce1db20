/* IEEE 754 binary64 as two words, rounded to nearest even and with denormals.
 *
 * Each function is exact, uses no control flow, and gives constants for constants. Arithmetic
 * interleaves the words into the IR_PAIR operations, and is never fused. The rest works on the
 * words. A double never counts as uniform once arithmetic has touched it. */
#pragma once

#include "ir/builder.h"

typedef struct ir_double {
    ir_value low, high;
} ir_double;

ir_double ir_double_constant(ir_builder *builder, double value);
bool ir_double_is_constant(const ir_builder *builder, ir_double x, double *value);
ir_double ir_double_select(ir_builder *builder, ir_value condition, ir_double if_true,
                           ir_double if_false);

ir_double ir_double_add(ir_builder *builder, ir_double a, ir_double b);
ir_double ir_double_subtract(ir_builder *builder, ir_double a, ir_double b);
ir_double ir_double_multiply(ir_builder *builder, ir_double a, ir_double b);
ir_double ir_double_divide(ir_builder *builder, ir_double a, ir_double b);
ir_double ir_double_fma(ir_builder *builder, ir_double a, ir_double b, ir_double c);
ir_double ir_double_sqrt(ir_builder *builder, ir_double x);
ir_double ir_double_negate(ir_builder *builder, ir_double x);
ir_double ir_double_abs(ir_builder *builder, ir_double x);
/* As IR_FMIN and IR_FMAX. */
ir_double ir_double_min(ir_builder *builder, ir_double a, ir_double b);
ir_double ir_double_max(ir_builder *builder, ir_double a, ir_double b);

ir_double ir_double_floor(ir_builder *builder, ir_double x);
ir_double ir_double_ceil(ir_builder *builder, ir_double x);
ir_double ir_double_truncate(ir_builder *builder, ir_double x);
ir_double ir_double_round(ir_builder *builder, ir_double x); /* Ties to even. */

/* Bools. The three comparisons are false for NaN. */
ir_value ir_double_equal(ir_builder *builder, ir_double a, ir_double b);
ir_value ir_double_less(ir_builder *builder, ir_double a, ir_double b);
ir_value ir_double_less_equal(ir_builder *builder, ir_double a, ir_double b);
ir_value ir_double_is_nan(ir_builder *builder, ir_double x);
ir_value ir_double_is_infinite(ir_builder *builder, ir_double x);

ir_double ir_double_from_float(ir_builder *builder, ir_value x);
ir_double ir_double_from_int(ir_builder *builder, ir_value x);
ir_double ir_double_from_unsigned(ir_builder *builder, ir_value x);
ir_value ir_double_to_float(ir_builder *builder, ir_double x);
/* Toward zero, for signed and unsigned alike: it wraps. NaN, and from 2^51 on, gives zero. */
ir_value ir_double_to_int(ir_builder *builder, ir_double x);

/* As ir_frexp and ir_ldexp. */
ir_double ir_double_frexp(ir_builder *builder, ir_double x, ir_value *exponent);
ir_double ir_double_ldexp(ir_builder *builder, ir_double x, ir_value exponent);
