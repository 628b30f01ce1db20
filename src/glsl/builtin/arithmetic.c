/* Operators and conversions on single components, and then on whole values. */
#include "glsl/builtin/arithmetic.h"

#include "ir/maths.h"

/* The operators that are one instruction, for each glsl_scalar of one word. */
static const uint8_t opcodes[GLSL_OPERATOR_COUNT][4] = {
    [GLSL_MULTIPLY] = {IR_FMUL, IR_MUL, IR_MUL},
    [GLSL_DIVIDE] = {IR_FDIV},
    [GLSL_ADD] = {IR_FADD, IR_ADD, IR_ADD},
    [GLSL_SUBTRACT] = {IR_FSUB, IR_SUB, IR_SUB},
    [GLSL_SHIFT_LEFT] = {0, IR_SHIFT_LEFT, IR_SHIFT_LEFT},
    [GLSL_SHIFT_RIGHT] = {0, IR_SHIFT_RIGHT_SIGNED, IR_SHIFT_RIGHT},
    [GLSL_BIT_AND] = {0, IR_AND, IR_AND},
    [GLSL_BIT_XOR] = {0, IR_XOR, IR_XOR},
    [GLSL_BIT_OR] = {0, IR_OR, IR_OR},
    [GLSL_LESS] = {IR_FLESS, IR_SLESS, IR_ULESS},
    [GLSL_LESS_EQUAL] = {IR_FLESS_EQUAL},
    [GLSL_EQUAL] = {IR_FEQUAL, IR_EQUAL, IR_EQUAL},
    [GLSL_NOT_EQUAL] = {IR_FNOT_EQUAL, 0, 0, IR_XOR},
    [GLSL_AND] = {[GLSL_BOOL] = IR_AND},
    [GLSL_XOR] = {[GLSL_BOOL] = IR_XOR},
    [GLSL_OR] = {[GLSL_BOOL] = IR_OR},
};

glsl_number glsl_component(glsl_value value, uint32_t index) {
    uint32_t width = glsl_width(value.type->scalar);
    const ir_value *words = value.words + (value.type->words == width ? 0 : index * width);
    return (glsl_number){words[0], width == 2 ? words[1] : IR_NONE};
}

void glsl_set_component(glsl_value value, uint32_t index, glsl_number number) {
    uint32_t width = glsl_width(value.type->scalar);
    value.words[index * width] = number.low;
    if (width == 2) {
        value.words[index * width + 1] = number.high;
    }
}

glsl_number glsl_constant(ir_builder *builder, glsl_scalar scalar, double value) {
    switch (scalar) {
    case GLSL_DOUBLE:
        return ir_double_constant(builder, value);
    case GLSL_FLOAT:
        return glsl_word(ir_float(builder, (float)value));
    case GLSL_BOOL:
        return glsl_word(ir_bool(builder, value != 0));
    default:
        return glsl_word(ir_word(builder, (uint32_t)(int32_t)value));
    }
}

glsl_number glsl_select(ir_builder *builder, ir_value condition, glsl_number a, glsl_number b) {
    return a.high ? ir_double_select(builder, condition, a, b)
                  : glsl_word(ir_select(builder, condition, a.low, b.low));
}

static glsl_number to_double(ir_builder *builder, ir_value value, glsl_scalar from) {
    if (from == GLSL_FLOAT) {
        return ir_double_from_float(builder, value);
    }
    return from == GLSL_INT ? ir_double_from_int(builder, value)
                            : ir_double_from_unsigned(builder, value);
}

static ir_value to_word(ir_builder *builder, glsl_number value, glsl_scalar from, glsl_scalar to) {
    if (from == GLSL_DOUBLE) {
        return to == GLSL_FLOAT ? ir_double_to_float(builder, value)
                                : ir_double_to_int(builder, value);
    }
    if (to == GLSL_FLOAT) {
        return from == GLSL_INT ? ir_unary(builder, IR_INT_TO_FLOAT, value.low)
                                : ir_unsigned_to_float(builder, value.low);
    }
    if (from == GLSL_FLOAT) {
        return to == GLSL_INT ? ir_unary(builder, IR_FLOAT_TO_INT, value.low)
                              : ir_float_to_unsigned(builder, value.low);
    }
    return value.low;
}

glsl_number glsl_convert_number(ir_builder *builder, glsl_number value, glsl_scalar from,
                                glsl_scalar to) {
    if (from == to) {
        return value;
    }
    if (to == GLSL_BOOL) {
        return glsl_apply_binary(builder, GLSL_NOT_EQUAL, from, value,
                                 glsl_constant(builder, from, 0));
    }
    if (from == GLSL_BOOL) {
        glsl_number one = glsl_constant(builder, to, 1);
        return glsl_select(builder, value.low, one, glsl_constant(builder, to, 0));
    }
    return to == GLSL_DOUBLE ? to_double(builder, value.low, from)
                             : glsl_word(to_word(builder, value, from, to));
}

glsl_number glsl_apply_unary(ir_builder *builder, glsl_operator operation, glsl_scalar scalar,
                             glsl_number a) {
    if (operation != GLSL_NEGATE) {
        return operation == GLSL_PLUS ? a : glsl_word(ir_not(builder, a.low));
    }
    return glsl_is_real(scalar) ? glsl_negate(builder, a)
                                : glsl_word(ir_binary(builder, IR_SUB, ir_word(builder, 0), a.low));
}

static glsl_number apply_to_doubles(ir_builder *builder, glsl_operator operation, ir_double a,
                                    ir_double b) {
    switch (operation) {
    case GLSL_ADD:
        return ir_double_add(builder, a, b);
    case GLSL_SUBTRACT:
        return ir_double_subtract(builder, a, b);
    case GLSL_MULTIPLY:
        return ir_double_multiply(builder, a, b);
    case GLSL_DIVIDE:
        return ir_double_divide(builder, a, b);
    case GLSL_LESS:
        return glsl_word(ir_double_less(builder, a, b));
    case GLSL_LESS_EQUAL:
        return glsl_word(ir_double_less_equal(builder, a, b));
    case GLSL_EQUAL:
        return glsl_word(ir_double_equal(builder, a, b));
    default:
        return glsl_word(ir_not(builder, ir_double_equal(builder, a, b)));
    }
}

static ir_value apply_to_words(ir_builder *builder, glsl_operator operation, glsl_scalar scalar,
                               ir_value a, ir_value b) {
    /* GLSL leaves other counts undefined. GPUs take the low bits, and rotations count on that. */
    if (glsl_operators[operation].kind == GLSL_SHIFT) {
        b = ir_binary_word(builder, IR_AND, b, 31);
    }
    if (opcodes[operation][scalar]) {
        return ir_binary(builder, opcodes[operation][scalar], a, b);
    }
    bool is_signed = scalar == GLSL_INT;
    switch (operation) {
    case GLSL_DIVIDE:
        return is_signed ? ir_signed_divide(builder, a, b) : ir_unsigned_divide(builder, a, b);
    case GLSL_REMAINDER:
        return is_signed ? ir_signed_remainder(builder, a, b)
                         : ir_unsigned_remainder(builder, a, b);
    case GLSL_LESS_EQUAL:
        return ir_not(builder, apply_to_words(builder, GLSL_LESS, scalar, b, a));
    case GLSL_EQUAL:
        return ir_not(builder, apply_to_words(builder, GLSL_NOT_EQUAL, scalar, a, b));
    default:
        return ir_not(builder, apply_to_words(builder, GLSL_EQUAL, scalar, a, b));
    }
}

glsl_number glsl_apply_binary(ir_builder *builder, glsl_operator operation, glsl_scalar scalar,
                              glsl_number a, glsl_number b) {
    if (operation == GLSL_GREATER || operation == GLSL_GREATER_EQUAL) {
        return glsl_apply_binary(builder, operation == GLSL_GREATER ? GLSL_LESS : GLSL_LESS_EQUAL,
                                 scalar, b, a);
    }
    return scalar == GLSL_DOUBLE
               ? apply_to_doubles(builder, operation, a, b)
               : glsl_word(apply_to_words(builder, operation, scalar, a.low, b.low));
}

glsl_number glsl_add(ir_builder *builder, glsl_number a, glsl_number b) {
    return glsl_apply_binary(builder, GLSL_ADD, glsl_real_of(a), a, b);
}

glsl_number glsl_subtract(ir_builder *builder, glsl_number a, glsl_number b) {
    return glsl_apply_binary(builder, GLSL_SUBTRACT, glsl_real_of(a), a, b);
}

glsl_number glsl_multiply(ir_builder *builder, glsl_number a, glsl_number b) {
    return glsl_apply_binary(builder, GLSL_MULTIPLY, glsl_real_of(a), a, b);
}

glsl_number glsl_divide(ir_builder *builder, glsl_number a, glsl_number b) {
    return glsl_apply_binary(builder, GLSL_DIVIDE, glsl_real_of(a), a, b);
}

glsl_number glsl_negate(ir_builder *builder, glsl_number x) {
    return x.high ? ir_double_negate(builder, x) : glsl_word(ir_fnegate(builder, x.low));
}

ir_value glsl_less(ir_builder *builder, glsl_number a, glsl_number b) {
    return glsl_apply_binary(builder, GLSL_LESS, glsl_real_of(a), a, b).low;
}

glsl_number glsl_dot(ir_builder *builder, glsl_value a, uint32_t stride, glsl_value b,
                     uint32_t count) {
    glsl_number sum = {0};
    for (uint32_t i = 0; i < count; i++) {
        glsl_number term =
            glsl_multiply(builder, glsl_component(a, i * stride), glsl_component(b, i));
        sum = i ? glsl_add(builder, sum, term) : term;
    }
    return sum;
}

static glsl_value from_component(glsl_value value, uint32_t index) {
    return (glsl_value){value.type, value.words + index * glsl_width(value.type->scalar)};
}

/* A vector is a row on the left, and a column on the right. */
static void multiply_matrices(ir_builder *builder, glsl_value a, glsl_value b, glsl_value result) {
    uint32_t rows = glsl_is_matrix(a.type) ? a.type->rows : 1;
    uint32_t terms = b.type->rows;
    for (uint32_t i = 0; i < glsl_component_count(result.type); i++) {
        glsl_set_component(result, i,
                           glsl_dot(builder, from_component(a, i % rows), rows,
                                    from_component(b, i / rows * terms), terms));
    }
}

static ir_value compare_whole(ir_builder *builder, glsl_operator operation, glsl_value a,
                              glsl_value b) {
    ir_value result = IR_NONE;
    for (uint32_t i = 0; i < a.type->words;) {
        const glsl_type *scalar = glsl_scalar_type(glsl_scalar_at(a.type, i));
        glsl_number first = glsl_component((glsl_value){scalar, a.words + i}, 0);
        glsl_number second = glsl_component((glsl_value){scalar, b.words + i}, 0);
        ir_value part = glsl_apply_binary(builder, operation, scalar->scalar, first, second).low;
        result =
            i ? ir_binary(builder, operation == GLSL_EQUAL ? IR_AND : IR_OR, result, part) : part;
        i += scalar->words;
    }
    return result;
}

void glsl_operate(ir_builder *builder, glsl_operator operation, glsl_value a, glsl_value b,
                  glsl_value result) {
    bool has_matrix = glsl_is_matrix(a.type) || glsl_is_matrix(b.type);
    bool has_scalar = glsl_is_scalar(a.type) || glsl_is_scalar(b.type);
    if (glsl_operators[operation].kind == GLSL_EQUALITY) {
        result.words[0] = compare_whole(builder, operation, a, b);
    } else if (operation == GLSL_MULTIPLY && has_matrix && !has_scalar) {
        multiply_matrices(builder, a, b, result);
    } else {
        for (uint32_t i = 0; i < glsl_component_count(result.type); i++) {
            glsl_set_component(result, i,
                               glsl_apply_binary(builder, operation, a.type->scalar,
                                                 glsl_component(a, i), glsl_component(b, i)));
        }
    }
}
