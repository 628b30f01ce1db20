/* GLSL's operators and conversions, as IR. */
#pragma once

#include "glsl/builtin/builtin.h"

ir_value glsl_zero(ir_builder *builder, glsl_scalar scalar);
ir_value glsl_convert_scalar(ir_builder *builder, ir_value value, glsl_scalar from, glsl_scalar to);
ir_value glsl_apply_unary(ir_builder *builder, glsl_operator operation, glsl_scalar scalar,
                          ir_value a);
ir_value glsl_apply_binary(ir_builder *builder, glsl_operator operation, glsl_scalar scalar,
                           ir_value a, ir_value b);

/* Any binary operator but the comma, on whole values of the types that the parser allows. */
void glsl_operate(ir_builder *builder, glsl_operator operation, glsl_value a, glsl_value b,
                  glsl_value result);

/* The sum of a[i * stride] * b[i], added from the first term to the last. */
ir_value glsl_dot(ir_builder *builder, const ir_value *a, uint32_t stride, const ir_value *b,
                  uint32_t count);

/* A scalar stands for every component. */
static inline ir_value glsl_component(glsl_value value, uint32_t index) {
    return value.words[value.type->words == 1 ? 0 : index];
}
