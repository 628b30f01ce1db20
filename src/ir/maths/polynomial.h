/* What the transcendental functions share.
 *
 * Their coefficients are minimax fits over the stated ranges, each rounded to a float before the
 * higher ones were fitted again. Their sums are fused or flagged IR_EXACT, so ir_contract leaves
 * them alone. */
#pragma once

#include "ir/evaluate.h"
#include "ir/maths.h"

/* Adding this to a number under 2^22 rounds it, and leaves the integer in the low bits. */
#define IR_ROUNDING_BIAS 0x1.8p23F

/* The coefficients start with the constant term. */
#define IR_POLYNOMIAL(builder, x, coefficients) \
    ir_polynomial(builder, x, coefficients, BASE_COUNT(coefficients))

static inline ir_value ir_polynomial(ir_builder *builder, ir_value x, const float *coefficients,
                                     uint32_t count) {
    ir_value sum = ir_float(builder, coefficients[--count]);
    while (count) {
        sum = ir_ternary(builder, IR_FMA, sum, x, ir_float(builder, coefficients[--count]));
    }
    return sum;
}

/* x times a polynomial in x squared. */
#define IR_ODD_POLYNOMIAL(builder, x, coefficients) \
    ir_odd_polynomial(builder, x, coefficients, BASE_COUNT(coefficients))

static inline ir_value ir_odd_polynomial(ir_builder *builder, ir_value x, const float *coefficients,
                                         uint32_t count) {
    ir_value square = ir_binary(builder, IR_FMUL, x, x);
    return ir_binary(builder, IR_FMUL, ir_polynomial(builder, square, coefficients, count), x);
}
