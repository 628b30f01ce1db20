/* Lowering expressions. Operands are evaluated from left to right. */
#include "glsl/builtin/arithmetic.h"
#include "glsl/lower/lowerer.h"

static glsl_value lower_operand(glsl_lowerer *lowerer, const glsl_expression *node,
                                uint32_t index) {
    return glsl_lower_expression(lowerer, node->operands.items[index]);
}

/* Between numeric types of one shape. Anything else is left as it is. */
static glsl_value convert(glsl_lowerer *lowerer, glsl_value value, const glsl_type *type) {
    if (!glsl_is_numeric(type) || value.type == type) {
        return value;
    }
    glsl_value result = glsl_new_value(lowerer, type);
    for (uint32_t i = 0; i < type->words; i++) {
        result.words[i] =
            glsl_convert_scalar(lowerer->builder, value.words[i], value.type->scalar, type->scalar);
    }
    return result;
}

/* From a scalar, for the diagonal, or from another matrix, with the identity beyond its edges. */
static void construct_matrix(ir_builder *builder, glsl_value given, glsl_value result) {
    bool is_scalar = glsl_is_scalar(given.type);
    ir_value diagonal =
        is_scalar ? glsl_convert_scalar(builder, given.words[0], given.type->scalar, GLSL_FLOAT)
                  : ir_float(builder, 1);
    for (uint32_t i = 0; i < result.type->words; i++) {
        uint32_t column = i / result.type->rows;
        uint32_t row = i % result.type->rows;
        if (!is_scalar && column < given.type->columns && row < given.type->rows) {
            result.words[i] = given.words[column * given.type->rows + row];
        } else {
            result.words[i] = column == row ? diagonal : ir_float(builder, 0);
        }
    }
}

static glsl_value lower_constructor(glsl_lowerer *lowerer, const glsl_expression *node) {
    const glsl_type *type = node->type;
    glsl_value result = glsl_new_value(lowerer, type);
    if (glsl_is_matrix(type) && node->operands.count == 1 &&
        !glsl_is_vector(node->operands.items[0]->type)) {
        construct_matrix(lowerer->builder, lower_operand(lowerer, node, 0), result);
        return result;
    }

    uint32_t filled = 0;
    for (uint32_t i = 0; i < node->operands.count; i++) {
        glsl_value given = lower_operand(lowerer, node, i);
        glsl_scalar scalar = glsl_is_numeric(type) ? type->scalar : given.type->scalar;
        for (uint32_t j = 0; j < given.type->words && filled < type->words; j++) {
            result.words[filled++] =
                glsl_convert_scalar(lowerer->builder, given.words[j], given.type->scalar, scalar);
        }
    }
    while (filled < type->words) {
        result.words[filled++] = result.words[0];
    }
    return result;
}

static glsl_value lower_unary(glsl_lowerer *lowerer, const glsl_expression *node) {
    glsl_value operand = lower_operand(lowerer, node, 0);
    glsl_value result = glsl_new_value(lowerer, node->type);
    for (uint32_t i = 0; i < node->type->words; i++) {
        result.words[i] = glsl_apply_unary(lowerer->builder, node->operation, node->type->scalar,
                                           operand.words[i]);
    }
    return result;
}

static glsl_value short_circuit(glsl_lowerer *lowerer, const glsl_expression *node,
                                glsl_value left) {
    ir_builder *builder = lowerer->builder;
    const glsl_object *result = glsl_new_variables(lowerer, node->type, false, left);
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
        const glsl_object *result = glsl_new_variables(lowerer, node->type, false, (glsl_value){0});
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

static glsl_direction direction_of(const glsl_expression *call, uint32_t argument) {
    if (call->kind == GLSL_EXPRESSION_CALL) {
        return call->function->parameters.items[argument]->direction;
    }
    return call->kind == GLSL_EXPRESSION_BUILTIN && glsl_builtin_writes(call->builtin, argument)
               ? GLSL_PASS_OUT
               : GLSL_PASS_IN;
}

static glsl_value call_builtin(glsl_lowerer *lowerer, const glsl_expression *node,
                               glsl_value *arguments) {
    glsl_builtin_call call = {.builder = lowerer->builder,
                              .count = node->operands.count,
                              .arguments = arguments,
                              .result = glsl_new_value(lowerer, node->type)};
    if (node->kind == GLSL_EXPRESSION_LOOKUP) {
        call.stage = lowerer->plan->stage;
        glsl_call_lookup(node->lookup, &call);
        return call.result;
    }

    ir_opcode effect = glsl_builtin_effect(node->builtin);
    if (effect == IR_EMIT_VERTEX) {
        glsl_write_outputs(lowerer);
    }
    if (effect) {
        ir_insert(lowerer->builder, (ir_instruction){.opcode = (uint8_t)effect});
        return call.result;
    }
    for (uint32_t i = 0; i < call.count; i++) {
        if (!arguments[i].words) {
            arguments[i] = glsl_new_value(lowerer, node->operands.items[i]->type);
        }
    }
    glsl_call_builtin(node->builtin, &call);
    return call.result;
}

/* A function needs a definition only where a call of it survives the constant conditions. */
static glsl_value call_function(glsl_lowerer *lowerer, const glsl_expression *node,
                                glsl_value *arguments) {
    const glsl_definition *definition = lowerer->unit->definitions[node->function->number];
    if (!definition) {
        glsl_fail(lowerer->job, node->position, "'%s' is called but never defined",
                  node->function->signature);
    }
    return glsl_lower_function(lowerer, definition, arguments);
}

static glsl_value lower_call(glsl_lowerer *lowerer, const glsl_expression *node) {
    uint32_t count = node->operands.count;
    glsl_value *arguments = GLSL_NEW(&lowerer->job->scratch, glsl_value, count);
    const glsl_place **places = GLSL_NEW(&lowerer->job->scratch, const glsl_place *, count);
    for (uint32_t i = 0; i < count; i++) {
        glsl_direction direction = direction_of(node, i);
        if (direction & GLSL_PASS_OUT) {
            places[i] = glsl_lower_place(lowerer, node->operands.items[i]);
        }
        if (direction & GLSL_PASS_IN) {
            arguments[i] =
                places[i] ? glsl_read(lowerer, places[i]) : lower_operand(lowerer, node, i);
        }
    }

    glsl_value result = node->kind == GLSL_EXPRESSION_CALL ? call_function(lowerer, node, arguments)
                                                           : call_builtin(lowerer, node, arguments);
    for (uint32_t i = 0; i < count; i++) {
        if (places[i]) {
            glsl_write(lowerer, places[i], convert(lowerer, arguments[i], places[i]->type));
        }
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
        [GLSL_EXPRESSION_CALL] = lower_call,
        [GLSL_EXPRESSION_BUILTIN] = lower_call,
        [GLSL_EXPRESSION_LOOKUP] = lower_call,
    };
    lowerer->position = node->position;
    glsl_lowerer_descend(lowerer);
    glsl_value value =
        lowerings[node->constant ? GLSL_EXPRESSION_CONSTANT : node->kind](lowerer, node);
    glsl_lowerer_ascend(lowerer);
    return value;
}
