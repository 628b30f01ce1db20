/* GLSL's operators and conversions, as IR. */
#pragma once

#include "glsl/builtin/builtin.h"
#include "ir/doubles.h"

/* One component of any type. Only a double has a high word. */
typedef ir_double glsl_number;

static inline glsl_number glsl_word(ir_value word) {
    return (glsl_number){word, IR_NONE};
}

/* A scalar stands for every component. */
glsl_number glsl_component(glsl_value value, uint32_t index);
void glsl_set_component(glsl_value value, uint32_t index, glsl_number number);

/* `value` must be a whole number, unless the scalar is a float or a double. */
glsl_number glsl_constant(ir_builder *builder, glsl_scalar scalar, double value);
glsl_number glsl_select(ir_builder *builder, ir_value condition, glsl_number a, glsl_number b);
glsl_number glsl_convert_number(ir_builder *builder, glsl_number value, glsl_scalar from,
                                glsl_scalar to);
glsl_number glsl_apply_unary(ir_builder *builder, glsl_operator operation, glsl_scalar scalar,
                             glsl_number a);
glsl_number glsl_apply_binary(ir_builder *builder, glsl_operator operation, glsl_scalar scalar,
                              glsl_number a, glsl_number b);

/* Any binary operator but the comma, on whole values of the types that the parser allows. */
void glsl_operate(ir_builder *builder, glsl_operator operation, glsl_value a, glsl_value b,
                  glsl_value result);

/* The sum of the products of `count` components, added from the first to the last. Those of `a`
 * are `stride` apart. */
glsl_number glsl_dot(ir_builder *builder, glsl_value a, uint32_t stride, glsl_value b,
                     uint32_t count);

/* The rest take floats or doubles, and tell which by the high word. */
static inline glsl_scalar glsl_real_of(glsl_number x) {
    return x.high ? GLSL_DOUBLE : GLSL_FLOAT;
}

static inline glsl_number glsl_like(ir_builder *builder, glsl_number x, double value) {
    return glsl_constant(builder, glsl_real_of(x), value);
}

glsl_number glsl_add(ir_builder *builder, glsl_number a, glsl_number b);
glsl_number glsl_subtract(ir_builder *builder, glsl_number a, glsl_number b);
glsl_number glsl_multiply(ir_builder *builder, glsl_number a, glsl_number b);
glsl_number glsl_divide(ir_builder *builder, glsl_number a, glsl_number b);
glsl_number glsl_negate(ir_builder *builder, glsl_number x);
ir_value glsl_less(ir_builder *builder, glsl_number a, glsl_number b);
