/* Calls, and the passing of their arguments. */
#include "glsl/parse/parser.h"

/* An "out" argument keeps its own type, and is converted as it is copied back. */
static void pass(glsl_parser *parser, glsl_expression *call, glsl_expression *argument,
                 const glsl_type *type, glsl_direction direction) {
    if (direction & GLSL_PASS_OUT) {
        glsl_note_write(parser, argument);
        call->needs_branch = true;
    } else {
        argument = glsl_convert(parser, argument, type, "the argument");
    }
    glsl_add_operand(parser, call, argument);
}

static void note_unknown_effects(glsl_parser *parser, glsl_expression *call) {
    call->needs_branch = true;
    parser->reach = (glsl_reach){0};
}

static void check_access_is_kept(glsl_parser *parser, const glsl_expression *argument,
                                 const glsl_variable *parameter) {
    const glsl_variable *image =
        argument->type->contents & GLSL_HAS_IMAGE ? glsl_root_variable(argument) : NULL;
    if (image && image->access & ~parameter->access) {
        glsl_fail(parser->job, argument->position,
                  "the parameter lacks a memory qualifier that '%s' has", image->name);
    }
}

static glsl_expression *call_function(glsl_parser *parser, glsl_position position,
                                      glsl_function *function, glsl_expression_list arguments) {
    glsl_expression *call =
        glsl_new_expression(parser, GLSL_EXPRESSION_CALL, position, function->result, NULL, NULL);
    call->function = function;
    for (uint32_t i = 0; i < arguments.count; i++) {
        const glsl_variable *parameter = function->parameters.items[i];
        check_access_is_kept(parser, arguments.items[i], parameter);
        pass(parser, call, arguments.items[i], parameter->type, parameter->direction);
    }
    if (function->last_caller != parser->function) {
        function->last_caller = parser->function;
        GLSL_APPEND(parser->arena, parser->function->callees, function);
    }
    note_unknown_effects(parser, call);
    return call;
}

static glsl_expression *refer_to_builtin(glsl_parser *parser, glsl_position position,
                                         const char *name) {
    return glsl_make_reference(parser, position,
                               glsl_look_up(parser, glsl_intern(parser->source, name))->variable);
}

static glsl_expression *spell_out_transform(glsl_parser *parser, glsl_position position) {
    glsl_expression *matrix = refer_to_builtin(parser, position, "gl_ModelViewProjectionMatrix");
    return glsl_make_binary(parser, position, GLSL_MULTIPLY, matrix,
                            refer_to_builtin(parser, position, "gl_Vertex"));
}

static glsl_expression *call_builtin(glsl_parser *parser, const glsl_token *name,
                                     const glsl_signature *signature,
                                     glsl_expression_list arguments) {
    glsl_expression *call = glsl_new_expression(parser, GLSL_EXPRESSION_BUILTIN, name->position,
                                                signature->result, NULL, NULL);
    for (uint32_t i = 0; i < arguments.count; i++) {
        pass(parser, call, arguments.items[i], signature->parameters[i],
             signature->outputs >> i & 1 ? GLSL_PASS_OUT : GLSL_PASS_IN);
    }
    glsl_check_builtin_call(parser, name, signature, call);

    if (signature->lookup) {
        call->kind = GLSL_EXPRESSION_LOOKUP;
        call->lookup = signature->lookup;
        call->needs_branch = true;
        return call;
    }
    if (signature->image_function) {
        call->kind = GLSL_EXPRESSION_IMAGE;
        call->image_function = signature->image_function;
        note_unknown_effects(parser, call);
        return call;
    }
    call->builtin = signature->builtin;
    if (glsl_builtin_action(call->builtin) == GLSL_TRANSFORM) {
        return spell_out_transform(parser, name->position);
    }
    if (glsl_builtin_action(call->builtin)) {
        note_unknown_effects(parser, call);
        return call;
    }
    return glsl_builtin_folds(&parser->language, call->builtin) ? glsl_fold(parser, call) : call;
}

/* A shader's own function hides every built-in of its name, except in GLSL ES. */
glsl_expression *glsl_make_call(glsl_parser *parser, const glsl_token *name,
                                glsl_expression_list arguments) {
    const glsl_name *word = name->name;
    if (word->symbol && glsl_shares_name_space(parser)) {
        glsl_fail(parser->job, name->position, "'%s' is a variable, not a function", word->text);
    }
    const glsl_signatures *signatures = NULL;
    if (!word->overloads || parser->language.is_es) {
        glsl_find_signatures(&parser->language, word->text,
                             arguments.count ? arguments.items[0]->type : &glsl_void_type,
                             &parser->signatures);
        signatures = &parser->signatures;
    }
    if (!word->overloads && !signatures->is_name_known) {
        glsl_fail(parser->job, name->position, "there is no function '%s'", word->text);
    }

    glsl_overload best = glsl_choose_overload(parser, name->position, word->text, word->overloads,
                                              signatures, arguments);
    return best.function ? call_function(parser, name->position, best.function, arguments)
                         : call_builtin(parser, name, best.signature, arguments);
}

glsl_expression *glsl_make_subroutine_call(glsl_parser *parser, glsl_expression *uniform,
                                           glsl_expression_list arguments) {
    glsl_function *prototype = uniform->type->prototype;
    glsl_choose_overload(parser, uniform->position, prototype->name, prototype, NULL, arguments);
    glsl_expression *call = call_function(parser, uniform->position, prototype, arguments);
    glsl_add_operand(parser, call, uniform);
    return call;
}
