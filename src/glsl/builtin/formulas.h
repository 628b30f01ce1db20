/* The built-in functions that are more than one instruction or one function of ir/maths.h. Those
 * that GLSL has for doubles take floats or doubles. */
#pragma once

#include "glsl/builtin/arithmetic.h"

/* Gives one component of the result from that component of each argument, and sets any "out" one.
 */
typedef glsl_number glsl_formula(ir_builder *builder, glsl_number *x);
/* Gives the whole result. */
typedef void glsl_whole_formula(const glsl_builtin_call *call);

/* common.c */
glsl_formula glsl_radians, glsl_degrees, glsl_atan2, glsl_pow, glsl_sqrt, glsl_inverse_sqrt;
glsl_formula glsl_abs, glsl_sign, glsl_fract, glsl_mod, glsl_modf, glsl_min, glsl_max, glsl_clamp;
glsl_formula glsl_mix, glsl_mix_bool, glsl_step, glsl_smoothstep, glsl_isnan, glsl_isinf;
glsl_formula glsl_fma, glsl_frexp, glsl_ldexp, glsl_dfdx, glsl_dfdy, glsl_fwidth, glsl_noise;

/* integers.c */
glsl_formula glsl_abs_int, glsl_sign_int, glsl_clamp_int, glsl_clamp_uint;
glsl_formula glsl_add_with_carry, glsl_subtract_with_borrow, glsl_multiply_int, glsl_multiply_uint;
glsl_formula glsl_extract_int, glsl_extract_uint, glsl_insert_bits;
glsl_whole_formula glsl_same_bits, glsl_any, glsl_all;
glsl_whole_formula glsl_pack_unorm, glsl_pack_snorm, glsl_pack_half;
glsl_whole_formula glsl_unpack_unorm, glsl_unpack_snorm, glsl_unpack_half;
glsl_whole_formula glsl_read_counter, glsl_increment_counter, glsl_decrement_counter;

/* vectors.c */
glsl_whole_formula glsl_length, glsl_distance, glsl_dot_product, glsl_cross, glsl_normalize;
glsl_whole_formula glsl_faceforward, glsl_reflect, glsl_refract;
glsl_whole_formula glsl_outer_product, glsl_transpose, glsl_determinant, glsl_inverse;
