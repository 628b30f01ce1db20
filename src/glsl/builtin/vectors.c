/* The geometric and matrix functions. */
#include "glsl/builtin/formulas.h"

static glsl_number dot(ir_builder *builder, glsl_value a, glsl_value b) {
    return glsl_dot(builder, a, 1, b, a.type->rows);
}

static ir_value is_negative(ir_builder *builder, glsl_number x) {
    return glsl_less(builder, x, glsl_like(builder, x, 0));
}

/* a b - c d */
static glsl_number cross_term(ir_builder *builder, glsl_number a, glsl_number b, glsl_number c,
                              glsl_number d) {
    glsl_number first = glsl_multiply(builder, a, b);
    return glsl_subtract(builder, first, glsl_multiply(builder, c, d));
}

static glsl_number length(ir_builder *builder, glsl_value x) {
    glsl_number number = glsl_is_scalar(x.type) ? glsl_component(x, 0) : dot(builder, x, x);
    return glsl_is_scalar(x.type) ? glsl_abs(builder, &number) : glsl_sqrt(builder, &number);
}

void glsl_length(const glsl_builtin_call *call) {
    glsl_set_component(call->result, 0, length(call->builder, call->arguments[0]));
}

void glsl_distance(const glsl_builtin_call *call) {
    ir_value words[8];
    glsl_value difference = {call->arguments[0].type, words};
    glsl_operate(call->builder, GLSL_SUBTRACT, call->arguments[0], call->arguments[1], difference);
    glsl_set_component(call->result, 0, length(call->builder, difference));
}

void glsl_dot_product(const glsl_builtin_call *call) {
    glsl_set_component(call->result, 0, dot(call->builder, call->arguments[0], call->arguments[1]));
}

void glsl_cross(const glsl_builtin_call *call) {
    glsl_value a = call->arguments[0];
    glsl_value b = call->arguments[1];
    for (uint32_t i = 0; i < 3; i++) {
        uint32_t j = (i + 1) % 3;
        uint32_t k = (i + 2) % 3;
        glsl_set_component(call->result, i,
                           cross_term(call->builder, glsl_component(a, j), glsl_component(b, k),
                                      glsl_component(a, k), glsl_component(b, j)));
    }
}

void glsl_normalize(const glsl_builtin_call *call) {
    glsl_value x = call->arguments[0];
    if (glsl_is_scalar(x.type)) {
        glsl_number number = glsl_component(x, 0);
        glsl_set_component(call->result, 0, glsl_sign(call->builder, &number));
        return;
    }
    glsl_number square = dot(call->builder, x, x);
    glsl_number scale = glsl_inverse_sqrt(call->builder, &square);
    for (uint32_t i = 0; i < x.type->rows; i++) {
        glsl_set_component(call->result, i,
                           glsl_multiply(call->builder, glsl_component(x, i), scale));
    }
}

void glsl_faceforward(const glsl_builtin_call *call) {
    ir_builder *builder = call->builder;
    ir_value faces = is_negative(builder, dot(builder, call->arguments[2], call->arguments[1]));
    for (uint32_t i = 0; i < call->result.type->rows; i++) {
        glsl_number normal = glsl_component(call->arguments[0], i);
        glsl_set_component(call->result, i,
                           glsl_select(builder, faces, normal, glsl_negate(builder, normal)));
    }
}

void glsl_reflect(const glsl_builtin_call *call) {
    ir_builder *builder = call->builder;
    glsl_value incident = call->arguments[0];
    glsl_value normal = call->arguments[1];
    glsl_number cosine = dot(builder, normal, incident);
    glsl_number twice = glsl_multiply(builder, cosine, glsl_like(builder, cosine, 2));
    for (uint32_t i = 0; i < call->result.type->rows; i++) {
        glsl_number change = glsl_multiply(builder, twice, glsl_component(normal, i));
        glsl_set_component(call->result, i,
                           glsl_subtract(builder, glsl_component(incident, i), change));
    }
}

void glsl_refract(const glsl_builtin_call *call) {
    ir_builder *builder = call->builder;
    glsl_value incident = call->arguments[0];
    glsl_value normal = call->arguments[1];
    glsl_number eta = glsl_component(call->arguments[2], 0);
    glsl_number one = glsl_like(builder, eta, 1);

    glsl_number cosine = dot(builder, normal, incident);
    glsl_number sine_squared = glsl_subtract(builder, one, glsl_multiply(builder, cosine, cosine));
    glsl_number k = glsl_subtract(
        builder, one, glsl_multiply(builder, glsl_multiply(builder, eta, eta), sine_squared));
    glsl_number root = glsl_sqrt(builder, &k);
    glsl_number along_normal = glsl_add(builder, glsl_multiply(builder, eta, cosine), root);
    ir_value is_trapped = is_negative(builder, k);

    for (uint32_t i = 0; i < call->result.type->rows; i++) {
        glsl_number bent = cross_term(builder, eta, glsl_component(incident, i), along_normal,
                                      glsl_component(normal, i));
        glsl_set_component(call->result, i,
                           glsl_select(builder, is_trapped, glsl_like(builder, k, 0), bent));
    }
}

void glsl_outer_product(const glsl_builtin_call *call) {
    uint32_t rows = call->result.type->rows;
    for (uint32_t i = 0; i < glsl_component_count(call->result.type); i++) {
        glsl_set_component(call->result, i,
                           glsl_multiply(call->builder,
                                         glsl_component(call->arguments[0], i % rows),
                                         glsl_component(call->arguments[1], i / rows)));
    }
}

void glsl_transpose(const glsl_builtin_call *call) {
    const glsl_type *type = call->result.type;
    for (uint32_t i = 0; i < glsl_component_count(type); i++) {
        glsl_set_component(
            call->result, i,
            glsl_component(call->arguments[0], i % type->rows * type->columns + i / type->rows));
    }
}

/* The determinant of the columns and rows that the masks pick, by expansion down the first of
 * those columns. The builder merges the small minors that larger ones share. */
static glsl_number minor_of(ir_builder *builder, glsl_value matrix, uint32_t columns,
                            uint32_t rows) {
    uint32_t first = (uint32_t)__builtin_ctz(columns) * matrix.type->rows;
    uint32_t other_columns = columns & (columns - 1);
    glsl_number sum = {0};
    uint32_t terms = 0;
    for (uint32_t row = 0; row < matrix.type->rows; row++) {
        if (!(rows >> row & 1)) {
            continue;
        }
        glsl_number term = glsl_component(matrix, first + row);
        if (other_columns) {
            term = glsl_multiply(builder, term,
                                 minor_of(builder, matrix, other_columns, rows & ~(1U << row)));
        }
        sum = terms ? (terms % 2 ? glsl_subtract : glsl_add)(builder, sum, term) : term;
        terms++;
    }
    return sum;
}

void glsl_determinant(const glsl_builtin_call *call) {
    uint32_t all = (1U << call->arguments[0].type->rows) - 1;
    glsl_set_component(call->result, 0, minor_of(call->builder, call->arguments[0], all, all));
}

void glsl_inverse(const glsl_builtin_call *call) {
    ir_builder *builder = call->builder;
    glsl_value matrix = call->arguments[0];
    uint32_t size = matrix.type->rows;
    uint32_t all = (1U << size) - 1;

    glsl_number determinant = minor_of(builder, matrix, all, all);
    glsl_number scale = glsl_divide(builder, glsl_like(builder, determinant, 1), determinant);
    glsl_number signed_scales[2] = {scale, glsl_negate(builder, scale)};
    for (uint32_t column = 0; column < size; column++) {
        for (uint32_t row = 0; row < size; row++) {
            glsl_number minor =
                minor_of(builder, matrix, all & ~(1U << row), all & ~(1U << column));
            glsl_set_component(call->result, column * size + row,
                               glsl_multiply(builder, minor, signed_scales[(row + column) % 2]));
        }
    }
}
