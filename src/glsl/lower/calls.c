/* Lowering calls, of a shader's functions and of built-in ones. */
#include "glsl/lower/lowerer.h"

/* A call's arguments. One that is only "out" has no words until the function gives it some. */
typedef struct passing {
    uint32_t count;
    glsl_value *values;
    const glsl_place **places; /* For those that are copied back. */
} passing;

static glsl_direction direction_of(const glsl_expression *call, uint32_t argument) {
    if (call->kind == GLSL_EXPRESSION_CALL) {
        const glsl_variable_list *parameters = &call->function->parameters;
        return argument < parameters->count ? parameters->items[argument]->direction : GLSL_PASS_IN;
    }
    return call->kind == GLSL_EXPRESSION_BUILTIN && glsl_builtin_writes(call->builtin, argument)
               ? GLSL_PASS_OUT
               : GLSL_PASS_IN;
}

static passing copy_in(glsl_lowerer *lowerer, const glsl_expression *node) {
    uint32_t count = node->operands.count;
    passing arguments = {count, GLSL_NEW(&lowerer->job->scratch, glsl_value, count),
                         GLSL_NEW(&lowerer->job->scratch, const glsl_place *, count)};
    for (uint32_t i = 0; i < count; i++) {
        glsl_direction direction = direction_of(node, i);
        if (direction == GLSL_PASS_IN) {
            arguments.values[i] = glsl_lower_expression(lowerer, node->operands.items[i]);
            continue;
        }
        arguments.places[i] = glsl_lower_place(lowerer, node->operands.items[i]);
        if (direction & GLSL_PASS_IN) {
            arguments.values[i] = glsl_read(lowerer, arguments.places[i]);
        }
    }
    return arguments;
}

static void copy_out(glsl_lowerer *lowerer, passing arguments) {
    for (uint32_t i = 0; i < arguments.count; i++) {
        const glsl_place *place = arguments.places[i];
        if (place) {
            glsl_write(lowerer, place,
                       glsl_convert_value(lowerer, arguments.values[i], place->type));
        }
    }
}

/* Each subroutine that the uniform can hold is inlined, under a test of its index. */
static glsl_value call_subroutine(glsl_lowerer *lowerer, const glsl_expression *node,
                                  passing arguments) {
    ir_builder *builder = lowerer->builder;
    ir_value index = arguments.values[arguments.count - 1].words[0];
    const glsl_object *result =
        glsl_new_variables(lowerer, node->type, GLSL_PLAIN, (glsl_value){0});
    for (uint32_t i = 0; i < lowerer->plan->subroutines.count; i++) {
        const glsl_definition *definition = lowerer->plan->subroutines.items[i];
        glsl_spend(lowerer, 1);
        if (!glsl_is_subroutine_of(definition->function, node->function)) {
            continue;
        }
        passing own = arguments;
        own.values = base_arena_duplicate(&lowerer->job->scratch, own.values,
                                          own.count * sizeof *own.values);
        ir_if(builder, ir_binary_word(builder, IR_EQUAL, index, i));
        glsl_write_object(lowerer, result, glsl_lower_function(lowerer, definition, own.values));
        copy_out(lowerer, own);
        ir_end_if(builder);
    }
    return glsl_read_object(lowerer, result);
}

/* A function needs a definition only where a call of it survives the constant conditions. */
static glsl_value call_function(glsl_lowerer *lowerer, const glsl_expression *node,
                                passing arguments) {
    const glsl_definition *definition = lowerer->unit->definitions[node->function->number];
    if (!definition) {
        glsl_fail(lowerer->job, node->position, "'%s' is called but never defined",
                  node->function->signature);
    }
    glsl_value result = glsl_lower_function(lowerer, definition, arguments.values);
    copy_out(lowerer, arguments);
    return result;
}

static glsl_value call_builtin(glsl_lowerer *lowerer, const glsl_expression *node,
                               passing arguments) {
    for (uint32_t i = 0; i < arguments.count; i++) {
        if (arguments.places[i]) {
            arguments.values[i] = glsl_new_value(lowerer, arguments.places[i]->type);
        }
    }
    glsl_builtin_call call = {.builder = lowerer->builder,
                              .count = arguments.count,
                              .arguments = arguments.values,
                              .result = glsl_new_value(lowerer, node->type)};
    if (node->kind == GLSL_EXPRESSION_LOOKUP) {
        call.stage = lowerer->plan->stage;
        glsl_call_lookup(node->lookup, &call);
    } else if (node->kind == GLSL_EXPRESSION_IMAGE) {
        glsl_call_image_function(node->image_function, &call);
    } else {
        glsl_call_builtin(node->builtin, &call);
    }
    copy_out(lowerer, arguments);
    return call.result;
}

static glsl_value interpolate(glsl_lowerer *lowerer, const glsl_expression *node) {
    glsl_place *place = glsl_lower_place(lowerer, node->operands.items[0]);
    glsl_value where = {0};
    if (node->operands.count > 1) {
        where = glsl_lower_expression(lowerer, node->operands.items[1]);
    }
    place->interpolation = &where;
    glsl_value value = glsl_read(lowerer, place);
    place->interpolation = NULL;
    return value;
}

static glsl_value act(glsl_lowerer *lowerer, const glsl_expression *node, glsl_action action) {
    static const uint8_t opcodes[] = {[GLSL_EMIT_VERTEX] = IR_EMIT_VERTEX,
                                      [GLSL_END_PRIMITIVE] = IR_END_PRIMITIVE,
                                      [GLSL_WAIT_AT_BARRIER] = IR_BARRIER,
                                      [GLSL_ORDER_MEMORY] = IR_FENCE};
    uint32_t stream = node->operands.count ? node->operands.items[0]->constant[0] : 0;
    if (action == GLSL_EMIT_VERTEX) {
        glsl_write_outputs(lowerer, stream);
    }
    ir_effect(lowerer->builder, opcodes[action], stream);
    return glsl_new_value(lowerer, node->type);
}

glsl_value glsl_lower_call(glsl_lowerer *lowerer, const glsl_expression *node) {
    glsl_action action =
        node->kind == GLSL_EXPRESSION_BUILTIN ? glsl_builtin_action(node->builtin) : GLSL_NO_ACTION;
    if (action > GLSL_TOUCH_MEMORY) {
        return action == GLSL_INTERPOLATE ? interpolate(lowerer, node) : act(lowerer, node, action);
    }
    passing arguments = copy_in(lowerer, node);
    if (node->kind != GLSL_EXPRESSION_CALL) {
        return call_builtin(lowerer, node, arguments);
    }
    return node->function->is_subroutine_type ? call_subroutine(lowerer, node, arguments)
                                              : call_function(lowerer, node, arguments);
}
