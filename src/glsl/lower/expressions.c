/* Lowering expressions. Operands are evaluated from left to right. */
#include "glsl/builtin/arithmetic.h"
#include "glsl/lower/lowerer.h"

static glsl_value lower_operand(glsl_lowerer *lowerer, const glsl_expression *node,
                                uint32_t index) {
    return glsl_lower_expression(lowerer, node->operands.items[index]);
}

glsl_value glsl_convert_value(glsl_lowerer *lowerer, glsl_value value, const glsl_type *type) {
    if (!glsl_is_numeric(type) || value.type == type) {
        return value;
    }
    glsl_value result = glsl_new_value(lowerer, type);
    for (uint32_t i = 0; i < glsl_component_count(type); i++) {
        glsl_set_component(result, i,
                           glsl_convert_number(lowerer->builder, glsl_component(value, i),
                                               value.type->scalar, type->scalar));
    }
    return result;
}

/* From a scalar, for the diagonal, or from another matrix, with the identity beyond its edges. */
static void construct_matrix(glsl_lowerer *lowerer, glsl_value given, glsl_value result) {
    glsl_scalar scalar = result.type->scalar;
    given = glsl_convert_value(lowerer, given, glsl_with_scalar(given.type, scalar));
    for (uint32_t i = 0; i < glsl_component_count(result.type); i++) {
        uint32_t column = i / result.type->rows;
        uint32_t row = i % result.type->rows;
        bool is_given = glsl_is_scalar(given.type)
                            ? column == row
                            : column < given.type->columns && row < given.type->rows;
        glsl_set_component(result, i,
                           is_given ? glsl_component(given, column * given.type->rows + row)
                                    : glsl_constant(lowerer->builder, scalar, column == row));
    }
}

static void construct_from_components(glsl_lowerer *lowerer, const glsl_expression *node,
                                      glsl_value result) {
    uint32_t count = glsl_component_count(result.type);
    uint32_t filled = 0;
    for (uint32_t i = 0; i < node->operands.count; i++) {
        glsl_value given = lower_operand(lowerer, node, i);
        for (uint32_t j = 0; j < glsl_component_count(given.type) && filled < count; j++) {
            glsl_set_component(result, filled++,
                               glsl_convert_number(lowerer->builder, glsl_component(given, j),
                                                   given.type->scalar, result.type->scalar));
        }
    }
    while (filled < count) {
        glsl_set_component(result, filled++, glsl_component(result, 0));
    }
}

static glsl_value lower_constructor(glsl_lowerer *lowerer, const glsl_expression *node) {
    glsl_value result = glsl_new_value(lowerer, node->type);
    if (!glsl_is_numeric(node->type)) {
        ir_value *next = result.words;
        for (uint32_t i = 0; i < node->operands.count; i++) {
            glsl_value part = lower_operand(lowerer, node, i);
            next = mempcpy(next, part.words, part.type->words * sizeof *next);
        }
    } else if (glsl_is_matrix(node->type) && node->operands.count == 1 &&
               !glsl_is_vector(node->operands.items[0]->type)) {
        construct_matrix(lowerer, lower_operand(lowerer, node, 0), result);
    } else {
        construct_from_components(lowerer, node, result);
    }
    return result;
}

static glsl_value lower_unary(glsl_lowerer *lowerer, const glsl_expression *node) {
    glsl_value operand = lower_operand(lowerer, node, 0);
    glsl_value result = glsl_new_value(lowerer, node->type);
    for (uint32_t i = 0; i < glsl_component_count(node->type); i++) {
        glsl_set_component(result, i,
                           glsl_apply_unary(lowerer->builder, node->operation, node->type->scalar,
                                            glsl_component(operand, i)));
    }
    return result;
}

static glsl_value short_circuit(glsl_lowerer *lowerer, const glsl_expression *node,
                                glsl_value left) {
    ir_builder *builder = lowerer->builder;
    const glsl_object *result = glsl_new_variables(lowerer, node->type, GLSL_PLAIN, left);
    ir_if(builder, node->operation == GLSL_AND ? left.words[0] : ir_not(builder, left.words[0]));
    glsl_write_object(lowerer, result, lower_operand(lowerer, node, 1));
    ir_end_if(builder);
    return glsl_read_object(lowerer, result);
}

static glsl_value finish_binary(glsl_lowerer *lowerer, const glsl_expression *node,
                                glsl_value left) {
    if ((node->operation == GLSL_AND || node->operation == GLSL_OR) &&
        node->operands.items[1]->needs_branch) {
        return short_circuit(lowerer, node, left);
    }
    glsl_value right = lower_operand(lowerer, node, 1);
    if (node->operation == GLSL_COMMA) {
        return right;
    }
    glsl_value result = glsl_new_value(lowerer, node->type);
    glsl_operate(lowerer->builder, node->operation, left, right, result);
    return result;
}

/* A long sum is a tree that leans left, so this goes down that side without recursion. */
static glsl_value lower_binary(glsl_lowerer *lowerer, const glsl_expression *node) {
    GLSL_LIST(const glsl_expression *) chain = {0};
    for (; node->kind == GLSL_EXPRESSION_BINARY && !node->constant;
         node = node->operands.items[0]) {
        GLSL_APPEND(&lowerer->job->scratch, chain, node);
    }
    glsl_value value = glsl_lower_expression(lowerer, node);
    while (chain.count) {
        value = finish_binary(lowerer, chain.items[--chain.count], value);
    }
    return value;
}

static glsl_value lower_assignment(glsl_lowerer *lowerer, const glsl_expression *node) {
    const glsl_place *place = glsl_lower_place(lowerer, node->operands.items[0]);
    glsl_value value = lower_operand(lowerer, node, 1);
    if (!node->operation) {
        glsl_write(lowerer, place, value);
        return value;
    }
    glsl_value old = glsl_read(lowerer, place);
    glsl_value result = glsl_new_value(lowerer, node->type);
    glsl_operate(lowerer->builder, node->operation, old, value, result);
    glsl_write(lowerer, place, result);
    return node->is_postfix ? old : result;
}

static glsl_value lower_conditional(glsl_lowerer *lowerer, const glsl_expression *node) {
    ir_builder *builder = lowerer->builder;
    ir_value condition = lower_operand(lowerer, node, 0).words[0];
    uint32_t holds;
    if (ir_is_constant(builder, condition, &holds)) {
        return lower_operand(lowerer, node, holds ? 1 : 2);
    }
    if (node->operands.items[1]->needs_branch || node->operands.items[2]->needs_branch) {
        const glsl_object *result =
            glsl_new_variables(lowerer, node->type, GLSL_PLAIN, (glsl_value){0});
        ir_if(builder, condition);
        glsl_write_object(lowerer, result, lower_operand(lowerer, node, 1));
        ir_else(builder);
        glsl_write_object(lowerer, result, lower_operand(lowerer, node, 2));
        ir_end_if(builder);
        return glsl_read_object(lowerer, result);
    }

    glsl_value first = lower_operand(lowerer, node, 1);
    glsl_value second = lower_operand(lowerer, node, 2);
    glsl_value result = glsl_new_value(lowerer, node->type);
    for (uint32_t i = 0; i < node->type->words; i++) {
        result.words[i] = ir_select(builder, condition, first.words[i], second.words[i]);
    }
    return result;
}

static glsl_value lower_place_value(glsl_lowerer *lowerer, const glsl_expression *node) {
    return glsl_read(lowerer, glsl_lower_place(lowerer, node));
}

glsl_value glsl_lower_expression(glsl_lowerer *lowerer, const glsl_expression *node) {
    static glsl_value (*const lowerings[])(glsl_lowerer *, const glsl_expression *) = {
        [GLSL_EXPRESSION_CONSTANT] = lower_place_value,
        [GLSL_EXPRESSION_VARIABLE] = lower_place_value,
        [GLSL_EXPRESSION_INDEX] = lower_place_value,
        [GLSL_EXPRESSION_FIELD] = lower_place_value,
        [GLSL_EXPRESSION_SWIZZLE] = lower_place_value,
        [GLSL_EXPRESSION_CONSTRUCT] = lower_constructor,
        [GLSL_EXPRESSION_UNARY] = lower_unary,
        [GLSL_EXPRESSION_BINARY] = lower_binary,
        [GLSL_EXPRESSION_ASSIGN] = lower_assignment,
        [GLSL_EXPRESSION_CONDITIONAL] = lower_conditional,
        [GLSL_EXPRESSION_CALL] = glsl_lower_call,
        [GLSL_EXPRESSION_BUILTIN] = glsl_lower_call,
        [GLSL_EXPRESSION_LOOKUP] = glsl_lower_call,
        [GLSL_EXPRESSION_IMAGE] = glsl_lower_call,
    };
    lowerer->position = node->position;
    glsl_lowerer_descend(lowerer);
    glsl_value value =
        lowerings[node->constant ? GLSL_EXPRESSION_CONSTANT : node->kind](lowerer, node);
    glsl_lowerer_ascend(lowerer);
    return value;
}
