/* The angle, exponential, common and derivative functions. */
#include "glsl/builtin/formulas.h"
#include "ir/maths.h"

#include <float.h>
#include <math.h>

glsl_number glsl_radians(ir_builder *builder, glsl_number *x) {
    return glsl_multiply(builder, x[0], glsl_like(builder, x[0], M_PI / 180));
}

glsl_number glsl_degrees(ir_builder *builder, glsl_number *x) {
    return glsl_multiply(builder, x[0], glsl_like(builder, x[0], 180 / M_PI));
}

glsl_number glsl_atan2(ir_builder *builder, glsl_number *x) {
    return glsl_word(ir_atan2(builder, x[0].low, x[1].low));
}

glsl_number glsl_pow(ir_builder *builder, glsl_number *x) {
    return glsl_word(ir_pow(builder, x[0].low, x[1].low));
}

glsl_number glsl_sqrt(ir_builder *builder, glsl_number *x) {
    return x->high ? ir_double_sqrt(builder, *x) : glsl_word(ir_unary(builder, IR_FSQRT, x->low));
}

glsl_number glsl_inverse_sqrt(ir_builder *builder, glsl_number *x) {
    if (!x->high) {
        return glsl_word(ir_inverse_sqrt(builder, x->low));
    }
    glsl_number root = glsl_sqrt(builder, x);
    return glsl_divide(builder, glsl_like(builder, root, 1), root);
}

glsl_number glsl_abs(ir_builder *builder, glsl_number *x) {
    return x->high ? ir_double_abs(builder, *x) : glsl_word(ir_fabs(builder, x->low));
}

/* A NaN gives zero, since its own sign depends on the processor. */
glsl_number glsl_sign(ir_builder *builder, glsl_number *x) {
    glsl_number unit = glsl_like(builder, *x, 1);
    ir_value *top = x->high ? &unit.high : &unit.low;
    ir_value sign = ir_binary_float(builder, IR_AND, x->high ? x->high : x->low, -0.0F);
    *top = ir_binary(builder, IR_OR, *top, sign);

    glsl_number zero = glsl_like(builder, *x, 0);
    glsl_number size = glsl_abs(builder, x);
    return glsl_select(builder, glsl_less(builder, zero, size), unit, zero);
}

static glsl_number floor_of(ir_builder *builder, glsl_number x) {
    return x.high ? ir_double_floor(builder, x) : glsl_word(ir_unary(builder, IR_FLOOR, x.low));
}

glsl_number glsl_fract(ir_builder *builder, glsl_number *x) {
    return x->high ? glsl_subtract(builder, *x, floor_of(builder, *x))
                   : glsl_word(ir_fract(builder, x->low));
}

glsl_number glsl_mod(ir_builder *builder, glsl_number *x) {
    glsl_number times = floor_of(builder, glsl_divide(builder, x[0], x[1]));
    return glsl_subtract(builder, x[0], glsl_multiply(builder, x[1], times));
}

glsl_number glsl_modf(ir_builder *builder, glsl_number *x) {
    x[1] = x->high ? ir_double_truncate(builder, *x)
                   : glsl_word(ir_unary(builder, IR_TRUNCATE, x->low));
    return glsl_subtract(builder, x[0], x[1]);
}

/* IR_FMIN and IR_FMAX give their second operand for NaN. A constant goes there, because shaders
 * count on max(0.0, x) and max(x, 0.0) to stop a NaN, as they do on GPUs. */
static glsl_number choose(ir_builder *builder, ir_opcode opcode, const glsl_number *x) {
    uint32_t bits;
    bool swaps = ir_is_constant(builder, x[0].low, &bits) && !isnan(base_bits_float(bits));
    return glsl_word(ir_binary(builder, opcode, x[swaps].low, x[!swaps].low));
}

glsl_number glsl_min(ir_builder *builder, glsl_number *x) {
    return x->high ? ir_double_min(builder, x[0], x[1]) : choose(builder, IR_FMIN, x);
}

glsl_number glsl_max(ir_builder *builder, glsl_number *x) {
    return x->high ? ir_double_max(builder, x[0], x[1]) : choose(builder, IR_FMAX, x);
}

glsl_number glsl_clamp(ir_builder *builder, glsl_number *x) {
    return x->high ? ir_double_min(builder, ir_double_max(builder, x[0], x[1]), x[2])
                   : glsl_word(ir_fclamp(builder, x[0].low, x[1].low, x[2].low));
}

glsl_number glsl_fma(ir_builder *builder, glsl_number *x) {
    return x->high ? ir_double_fma(builder, x[0], x[1], x[2])
                   : glsl_word(ir_ternary(builder, IR_FMA, x[0].low, x[1].low, x[2].low));
}

/* Two instructions, like x + (y - x) a, but exact at both ends. */
glsl_number glsl_mix(ir_builder *builder, glsl_number *x) {
    glsl_number rest = x->high
                           ? ir_double_fma(builder, glsl_negate(builder, x[2]), x[0], x[0])
                           : glsl_word(ir_ternary(builder, IR_FNMA, x[2].low, x[0].low, x[0].low));
    return glsl_fma(builder, (glsl_number[]){x[2], x[1], rest});
}

glsl_number glsl_mix_bool(ir_builder *builder, glsl_number *x) {
    return glsl_select(builder, x[2].low, x[1], x[0]);
}

glsl_number glsl_step(ir_builder *builder, glsl_number *x) {
    glsl_number is_past = glsl_apply_binary(builder, GLSL_LESS_EQUAL, glsl_real_of(*x), x[0], x[1]);
    return glsl_convert_number(builder, is_past, GLSL_BOOL, glsl_real_of(*x));
}

glsl_number glsl_smoothstep(ir_builder *builder, glsl_number *x) {
    glsl_number width = glsl_subtract(builder, x[1], x[0]);
    glsl_number range[3] = {glsl_divide(builder, glsl_subtract(builder, x[2], x[0]), width)};
    range[1] = glsl_like(builder, width, 0);
    range[2] = glsl_like(builder, width, 1);

    glsl_number t = glsl_clamp(builder, range);
    glsl_number twice = glsl_multiply(builder, t, glsl_like(builder, t, 2));
    glsl_number slope = glsl_subtract(builder, glsl_like(builder, t, 3), twice);
    return glsl_multiply(builder, glsl_multiply(builder, t, t), slope);
}

glsl_number glsl_isnan(ir_builder *builder, glsl_number *x) {
    return glsl_word(x->high ? ir_double_is_nan(builder, *x)
                             : ir_binary(builder, IR_FNOT_EQUAL, x->low, x->low));
}

glsl_number glsl_isinf(ir_builder *builder, glsl_number *x) {
    return glsl_word(x->high
                         ? ir_double_is_infinite(builder, *x)
                         : ir_binary_float(builder, IR_FEQUAL, ir_fabs(builder, x->low), INFINITY));
}

glsl_number glsl_frexp(ir_builder *builder, glsl_number *x) {
    return x->high ? ir_double_frexp(builder, x[0], &x[1].low)
                   : glsl_word(ir_frexp(builder, x[0].low, &x[1].low));
}

/* A denormal float would not be exact, so it is flushed to zero, as GLSL allows and GPUs do. */
glsl_number glsl_ldexp(ir_builder *builder, glsl_number *x) {
    if (x->high) {
        return ir_double_ldexp(builder, x[0], x[1].low);
    }
    ir_value scaled = ir_ldexp(builder, x[0].low, x[1].low);
    ir_value is_tiny = ir_binary_float(builder, IR_FLESS, ir_fabs(builder, scaled), FLT_MIN);
    return glsl_word(
        ir_select(builder, is_tiny, ir_binary_float(builder, IR_AND, scaled, -0.0F), scaled));
}

static glsl_number differentiate(ir_builder *builder, ir_value x,
                                 ir_value (*derivative)(ir_builder *, ir_value)) {
    return glsl_word(ir_is_constant(builder, x, NULL) ? ir_float(builder, 0)
                                                      : derivative(builder, x));
}

glsl_number glsl_dfdx(ir_builder *builder, glsl_number *x) {
    return differentiate(builder, x->low, ir_derivative_x);
}

glsl_number glsl_dfdy(ir_builder *builder, glsl_number *x) {
    return differentiate(builder, x->low, ir_derivative_y);
}

glsl_number glsl_fwidth(ir_builder *builder, glsl_number *x) {
    ir_value across = ir_fabs(builder, glsl_dfdx(builder, x).low);
    return glsl_word(
        ir_binary(builder, IR_FADD, across, ir_fabs(builder, glsl_dfdy(builder, x).low)));
}

/* GLSL 4.40 defines the noise functions to be zero, as drivers had long made them. */
glsl_number glsl_noise(ir_builder *builder, glsl_number *x) {
    return glsl_like(builder, *x, 0);
}
