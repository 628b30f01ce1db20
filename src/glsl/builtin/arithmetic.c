#include "glsl/builtin/arithmetic.h"

#include "ir/maths.h"

/* The operators that are one instruction, for each glsl_scalar. */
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

ir_value glsl_zero(ir_builder *builder, glsl_scalar scalar) {
    return scalar == GLSL_BOOL ? ir_bool(builder, false) : ir_word(builder, 0);
}

ir_value glsl_convert_scalar(ir_builder *builder, ir_value value, glsl_scalar from,
                             glsl_scalar to) {
    if (from == to) {
        return value;
    }
    if (to == GLSL_BOOL) {
        return glsl_apply_binary(builder, GLSL_NOT_EQUAL, from, value, ir_word(builder, 0));
    }
    if (from == GLSL_BOOL) {
        ir_value one = to == GLSL_FLOAT ? ir_float(builder, 1) : ir_word(builder, 1);
        return ir_select(builder, value, one, ir_word(builder, 0));
    }
    if (to == GLSL_FLOAT) {
        return from == GLSL_INT ? ir_unary(builder, IR_INT_TO_FLOAT, value)
                                : ir_unsigned_to_float(builder, value);
    }
    if (from == GLSL_FLOAT) {
        return to == GLSL_INT ? ir_unary(builder, IR_FLOAT_TO_INT, value)
                              : ir_float_to_unsigned(builder, value);
    }
    return value;
}

ir_value glsl_apply_unary(ir_builder *builder, glsl_operator operation, glsl_scalar scalar,
                          ir_value a) {
    if (operation == GLSL_NEGATE) {
        return scalar == GLSL_FLOAT ? ir_fnegate(builder, a)
                                    : ir_binary(builder, IR_SUB, ir_word(builder, 0), a);
    }
    return operation == GLSL_PLUS ? a : ir_not(builder, a);
}

ir_value glsl_apply_binary(ir_builder *builder, glsl_operator operation, glsl_scalar scalar,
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
    case GLSL_GREATER:
        return glsl_apply_binary(builder, GLSL_LESS, scalar, b, a);
    case GLSL_GREATER_EQUAL:
        return glsl_apply_binary(builder, GLSL_LESS_EQUAL, scalar, b, a);
    case GLSL_LESS_EQUAL:
        return ir_not(builder, glsl_apply_binary(builder, GLSL_LESS, scalar, b, a));
    case GLSL_EQUAL:
        return ir_not(builder, glsl_apply_binary(builder, GLSL_NOT_EQUAL, scalar, a, b));
    default:
        return ir_not(builder, glsl_apply_binary(builder, GLSL_EQUAL, scalar, a, b));
    }
}

ir_value glsl_dot(ir_builder *builder, const ir_value *a, uint32_t stride, const ir_value *b,
                  uint32_t count) {
    ir_value sum = ir_binary(builder, IR_FMUL, a[0], b[0]);
    for (uint32_t i = 1; i < count; i++) {
        sum = ir_binary(builder, IR_FADD, sum, ir_binary(builder, IR_FMUL, a[i * stride], b[i]));
    }
    return sum;
}

/* A vector is a row on the left, and a column on the right. */
static void multiply_matrices(ir_builder *builder, glsl_value a, glsl_value b, glsl_value result) {
    uint32_t rows = glsl_is_matrix(a.type) ? a.type->rows : 1;
    uint32_t terms = b.type->rows;
    for (uint32_t i = 0; i < result.type->words; i++) {
        result.words[i] =
            glsl_dot(builder, a.words + i % rows, rows, b.words + i / rows * terms, terms);
    }
}

static ir_value compare_whole(ir_builder *builder, glsl_operator operation, glsl_value a,
                              glsl_value b) {
    ir_value result = IR_NONE;
    for (uint32_t i = 0; i < a.type->words; i++) {
        ir_value part = glsl_apply_binary(builder, operation, glsl_scalar_at(a.type, i), a.words[i],
                                          b.words[i]);
        result =
            i ? ir_binary(builder, operation == GLSL_EQUAL ? IR_AND : IR_OR, result, part) : part;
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
        for (uint32_t i = 0; i < result.type->words; i++) {
            result.words[i] = glsl_apply_binary(builder, operation, a.type->scalar,
                                                glsl_component(a, i), glsl_component(b, i));
        }
    }
}
