#include "glsl/builtin/formulas.h"

#include "glsl/builtin/arithmetic.h"
#include "ir/maths.h"

#include <math.h>

static ir_value add(ir_builder *builder, ir_value a, ir_value b) {
    return ir_binary(builder, IR_FADD, a, b);
}

static ir_value subtract(ir_builder *builder, ir_value a, ir_value b) {
    return ir_binary(builder, IR_FSUB, a, b);
}

static ir_value multiply(ir_builder *builder, ir_value a, ir_value b) {
    return ir_binary(builder, IR_FMUL, a, b);
}

static ir_value is_negative(ir_builder *builder, ir_value x) {
    return ir_binary_float(builder, IR_FLESS, x, 0);
}

static bool is_constant(const ir_builder *builder, ir_value x) {
    uint32_t bits;
    return ir_is_constant(builder, x, &bits);
}

/* a b - c d */
static ir_value cross_term(ir_builder *builder, ir_value a, ir_value b, ir_value c, ir_value d) {
    ir_value first = multiply(builder, a, b);
    return subtract(builder, first, multiply(builder, c, d));
}

ir_value glsl_radians(ir_builder *builder, const ir_value *x) {
    return ir_binary_float(builder, IR_FMUL, x[0], (float)(M_PI / 180));
}

ir_value glsl_degrees(ir_builder *builder, const ir_value *x) {
    return ir_binary_float(builder, IR_FMUL, x[0], (float)(180 / M_PI));
}

ir_value glsl_atan2(ir_builder *builder, const ir_value *x) {
    return ir_atan2(builder, x[0], x[1]);
}

ir_value glsl_pow(ir_builder *builder, const ir_value *x) {
    return ir_pow(builder, x[0], x[1]);
}

ir_value glsl_mod(ir_builder *builder, const ir_value *x) {
    ir_value times = ir_unary(builder, IR_FLOOR, ir_binary(builder, IR_FDIV, x[0], x[1]));
    return subtract(builder, x[0], multiply(builder, x[1], times));
}

ir_value glsl_same_bits(ir_builder *builder, const ir_value *x) {
    (void)builder;
    return x[0];
}

ir_value glsl_abs_int(ir_builder *builder, const ir_value *x) {
    return ir_binary(builder, IR_SMAX, x[0],
                     glsl_apply_unary(builder, GLSL_NEGATE, GLSL_INT, x[0]));
}

ir_value glsl_sign(ir_builder *builder, const ir_value *x) {
    ir_value sign = ir_binary_float(builder, IR_AND, x[0], -0.0F);
    ir_value unit = ir_binary_float(builder, IR_OR, sign, 1);
    ir_value zero = ir_float(builder, 0);
    return ir_select(builder, ir_binary(builder, IR_FEQUAL, x[0], zero), zero, unit);
}

ir_value glsl_sign_int(ir_builder *builder, const ir_value *x) {
    return ir_binary_word(builder, IR_SMIN, ir_binary_word(builder, IR_SMAX, x[0], UINT32_MAX), 1);
}

/* IR_FMIN and IR_FMAX give their second operand for NaN. A constant goes there, because shaders
 * count on max(0.0, x) and max(x, 0.0) to stop a NaN, as they do on GPUs. */
static ir_value choose(ir_builder *builder, ir_opcode opcode, const ir_value *x) {
    uint32_t bits;
    bool swaps = ir_is_constant(builder, x[0], &bits) && !isnan(base_bits_float(bits));
    return ir_binary(builder, opcode, x[swaps], x[!swaps]);
}

ir_value glsl_min(ir_builder *builder, const ir_value *x) {
    return choose(builder, IR_FMIN, x);
}

ir_value glsl_max(ir_builder *builder, const ir_value *x) {
    return choose(builder, IR_FMAX, x);
}

ir_value glsl_clamp(ir_builder *builder, const ir_value *x) {
    return ir_fclamp(builder, x[0], x[1], x[2]);
}

ir_value glsl_clamp_int(ir_builder *builder, const ir_value *x) {
    return ir_binary(builder, IR_SMIN, ir_binary(builder, IR_SMAX, x[0], x[1]), x[2]);
}

ir_value glsl_clamp_uint(ir_builder *builder, const ir_value *x) {
    return ir_binary(builder, IR_UMIN, ir_binary(builder, IR_UMAX, x[0], x[1]), x[2]);
}

/* Two instructions, like x + (y - x) a, but exact at both ends. */
ir_value glsl_mix(ir_builder *builder, const ir_value *x) {
    return ir_ternary(builder, IR_FMA, x[2], x[1], ir_ternary(builder, IR_FNMA, x[2], x[0], x[0]));
}

ir_value glsl_mix_bool(ir_builder *builder, const ir_value *x) {
    return ir_select(builder, x[2], x[1], x[0]);
}

ir_value glsl_step(ir_builder *builder, const ir_value *x) {
    ir_value is_past = ir_binary(builder, IR_FLESS_EQUAL, x[0], x[1]);
    return glsl_convert_scalar(builder, is_past, GLSL_BOOL, GLSL_FLOAT);
}

ir_value glsl_smoothstep(ir_builder *builder, const ir_value *x) {
    ir_value width = subtract(builder, x[1], x[0]);
    ir_value t = ir_binary(builder, IR_FDIV, subtract(builder, x[2], x[0]), width);
    t = ir_saturate(builder, t);
    ir_value twice = ir_binary_float(builder, IR_FMUL, t, 2);
    ir_value slope = subtract(builder, ir_float(builder, 3), twice);
    return multiply(builder, multiply(builder, t, t), slope);
}

ir_value glsl_isnan(ir_builder *builder, const ir_value *x) {
    return ir_binary(builder, IR_FNOT_EQUAL, x[0], x[0]);
}

ir_value glsl_isinf(ir_builder *builder, const ir_value *x) {
    return ir_binary_float(builder, IR_FEQUAL, ir_fabs(builder, x[0]), INFINITY);
}

ir_value glsl_dfdx(ir_builder *builder, const ir_value *x) {
    return is_constant(builder, x[0]) ? ir_float(builder, 0) : ir_derivative_x(builder, x[0]);
}

ir_value glsl_dfdy(ir_builder *builder, const ir_value *x) {
    return is_constant(builder, x[0]) ? ir_float(builder, 0) : ir_derivative_y(builder, x[0]);
}

ir_value glsl_fwidth(ir_builder *builder, const ir_value *x) {
    ir_value across = ir_fabs(builder, glsl_dfdx(builder, x));
    return add(builder, across, ir_fabs(builder, glsl_dfdy(builder, x)));
}

/* GLSL 4.40 defines the noise functions to be zero, as drivers had long made them. */
ir_value glsl_noise(ir_builder *builder, const ir_value *x) {
    (void)x;
    return ir_float(builder, 0);
}

void glsl_modf(const glsl_builtin_call *call) {
    for (uint32_t i = 0; i < call->result.type->words; i++) {
        ir_value x = call->arguments[0].words[i];
        ir_value whole = ir_unary(call->builder, IR_TRUNCATE, x);
        call->arguments[1].words[i] = whole;
        call->result.words[i] = subtract(call->builder, x, whole);
    }
}

static void reduce(const glsl_builtin_call *call, ir_opcode opcode) {
    glsl_value x = call->arguments[0];
    call->result.words[0] = x.words[0];
    for (uint32_t i = 1; i < x.type->words; i++) {
        call->result.words[0] = ir_binary(call->builder, opcode, call->result.words[0], x.words[i]);
    }
}

void glsl_any(const glsl_builtin_call *call) {
    reduce(call, IR_OR);
}

void glsl_all(const glsl_builtin_call *call) {
    reduce(call, IR_AND);
}

static ir_value dot(ir_builder *builder, glsl_value a, glsl_value b) {
    return glsl_dot(builder, a.words, 1, b.words, a.type->words);
}

static ir_value length(ir_builder *builder, glsl_value x) {
    return glsl_is_scalar(x.type) ? ir_fabs(builder, x.words[0])
                                  : ir_unary(builder, IR_FSQRT, dot(builder, x, x));
}

void glsl_length(const glsl_builtin_call *call) {
    call->result.words[0] = length(call->builder, call->arguments[0]);
}

void glsl_distance(const glsl_builtin_call *call) {
    ir_value words[4];
    glsl_value difference = {call->arguments[0].type, words};
    glsl_operate(call->builder, GLSL_SUBTRACT, call->arguments[0], call->arguments[1], difference);
    call->result.words[0] = length(call->builder, difference);
}

void glsl_dot_product(const glsl_builtin_call *call) {
    call->result.words[0] = dot(call->builder, call->arguments[0], call->arguments[1]);
}

void glsl_cross(const glsl_builtin_call *call) {
    const ir_value *a = call->arguments[0].words;
    const ir_value *b = call->arguments[1].words;
    for (uint32_t i = 0; i < 3; i++) {
        uint32_t j = (i + 1) % 3;
        uint32_t k = (i + 2) % 3;
        call->result.words[i] = cross_term(call->builder, a[j], b[k], a[k], b[j]);
    }
}

void glsl_normalize(const glsl_builtin_call *call) {
    glsl_value x = call->arguments[0];
    if (glsl_is_scalar(x.type)) {
        call->result.words[0] = glsl_sign(call->builder, x.words);
        return;
    }
    ir_value scale = ir_inverse_sqrt(call->builder, dot(call->builder, x, x));
    for (uint32_t i = 0; i < x.type->words; i++) {
        call->result.words[i] = multiply(call->builder, x.words[i], scale);
    }
}

void glsl_faceforward(const glsl_builtin_call *call) {
    ir_builder *builder = call->builder;
    ir_value faces = is_negative(builder, dot(builder, call->arguments[2], call->arguments[1]));
    for (uint32_t i = 0; i < call->result.type->words; i++) {
        ir_value normal = call->arguments[0].words[i];
        call->result.words[i] = ir_select(builder, faces, normal, ir_fnegate(builder, normal));
    }
}

void glsl_reflect(const glsl_builtin_call *call) {
    ir_builder *builder = call->builder;
    glsl_value incident = call->arguments[0];
    glsl_value normal = call->arguments[1];
    ir_value twice = ir_binary_float(builder, IR_FMUL, dot(builder, normal, incident), 2);
    for (uint32_t i = 0; i < call->result.type->words; i++) {
        call->result.words[i] =
            subtract(builder, incident.words[i], multiply(builder, twice, normal.words[i]));
    }
}

void glsl_refract(const glsl_builtin_call *call) {
    ir_builder *builder = call->builder;
    glsl_value incident = call->arguments[0];
    glsl_value normal = call->arguments[1];
    ir_value eta = call->arguments[2].words[0];
    ir_value one = ir_float(builder, 1);

    ir_value cosine = dot(builder, normal, incident);
    ir_value sine_squared = subtract(builder, one, multiply(builder, cosine, cosine));
    ir_value k =
        subtract(builder, one, multiply(builder, multiply(builder, eta, eta), sine_squared));
    ir_value root = ir_unary(builder, IR_FSQRT, k);
    ir_value along_normal = add(builder, multiply(builder, eta, cosine), root);
    ir_value is_trapped = is_negative(builder, k);

    for (uint32_t i = 0; i < call->result.type->words; i++) {
        ir_value bent = cross_term(builder, eta, incident.words[i], along_normal, normal.words[i]);
        call->result.words[i] = ir_select(builder, is_trapped, ir_float(builder, 0), bent);
    }
}

void glsl_outer_product(const glsl_builtin_call *call) {
    uint32_t rows = call->result.type->rows;
    for (uint32_t i = 0; i < call->result.type->words; i++) {
        call->result.words[i] = multiply(call->builder, call->arguments[0].words[i % rows],
                                         call->arguments[1].words[i / rows]);
    }
}

void glsl_transpose(const glsl_builtin_call *call) {
    const glsl_type *type = call->result.type;
    for (uint32_t i = 0; i < type->words; i++) {
        call->result.words[i] =
            call->arguments[0].words[i % type->rows * type->columns + i / type->rows];
    }
}

/* The determinant of the columns and rows that the masks pick, by expansion down the first of
 * those columns. The builder merges the small minors that larger ones share. */
static ir_value minor_of(ir_builder *builder, glsl_value matrix, uint32_t columns, uint32_t rows) {
    const ir_value *column = matrix.words + (uint32_t)__builtin_ctz(columns) * matrix.type->rows;
    uint32_t other_columns = columns & (columns - 1);
    ir_value sum = IR_NONE;
    uint32_t terms = 0;
    for (uint32_t row = 0; row < matrix.type->rows; row++) {
        if (!(rows >> row & 1)) {
            continue;
        }
        ir_value term = column[row];
        if (other_columns) {
            term = multiply(builder, term,
                            minor_of(builder, matrix, other_columns, rows & ~(1U << row)));
        }
        sum = terms ? ir_binary(builder, terms % 2 ? IR_FSUB : IR_FADD, sum, term) : term;
        terms++;
    }
    return sum;
}

void glsl_determinant(const glsl_builtin_call *call) {
    uint32_t all = (1U << call->arguments[0].type->rows) - 1;
    call->result.words[0] = minor_of(call->builder, call->arguments[0], all, all);
}

void glsl_inverse(const glsl_builtin_call *call) {
    ir_builder *builder = call->builder;
    glsl_value matrix = call->arguments[0];
    uint32_t size = matrix.type->rows;
    uint32_t all = (1U << size) - 1;

    ir_value determinant = minor_of(builder, matrix, all, all);
    ir_value scale = ir_binary(builder, IR_FDIV, ir_float(builder, 1), determinant);
    ir_value signed_scales[2] = {scale, ir_fnegate(builder, scale)};
    for (uint32_t column = 0; column < size; column++) {
        for (uint32_t row = 0; row < size; row++) {
            ir_value minor = minor_of(builder, matrix, all & ~(1U << row), all & ~(1U << column));
            call->result.words[column * size + row] =
                multiply(builder, minor, signed_scales[(row + column) % 2]);
        }
    }
}
