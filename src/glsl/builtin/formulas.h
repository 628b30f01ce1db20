/* The built-in functions that are more than one instruction or one function of ir/maths.h. */
#pragma once

#include "glsl/builtin/builtin.h"

/* Gives one component of the result, from that component of each argument. */
typedef ir_value glsl_formula(ir_builder *builder, const ir_value *x);
/* Gives the whole result. */
typedef void glsl_whole_formula(const glsl_builtin_call *call);

glsl_formula glsl_radians, glsl_degrees, glsl_atan2, glsl_pow, glsl_mod, glsl_same_bits;
glsl_formula glsl_abs_int, glsl_sign, glsl_sign_int, glsl_min, glsl_max;
glsl_formula glsl_clamp, glsl_clamp_int, glsl_clamp_uint;
glsl_formula glsl_mix, glsl_mix_bool, glsl_step, glsl_smoothstep, glsl_isnan, glsl_isinf;
glsl_formula glsl_dfdx, glsl_dfdy, glsl_fwidth, glsl_noise;

glsl_whole_formula glsl_modf, glsl_any, glsl_all;
glsl_whole_formula glsl_length, glsl_distance, glsl_dot_product, glsl_cross, glsl_normalize;
glsl_whole_formula glsl_faceforward, glsl_reflect, glsl_refract;
glsl_whole_formula glsl_outer_product, glsl_transpose, glsl_determinant, glsl_inverse;
