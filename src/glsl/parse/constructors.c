/* What constructors take. */
#include "glsl/parse/parser.h"

static void check_numeric_argument(glsl_parser *parser, const glsl_expression *node,
                                   const glsl_expression *argument, uint32_t argument_count) {
    if (!glsl_is_numeric(argument->type)) {
        glsl_fail(parser->job, argument->position, "'%s' cannot be constructed from '%s'",
                  glsl_type_name_of(parser, node), glsl_type_name_of(parser, argument));
    }
    if (glsl_is_matrix(node->type) && glsl_is_matrix(argument->type)) {
        if (!parser->language.is_es) {
            glsl_require_version(parser, argument->position, 120, "a matrix made from a matrix");
        }
        if (argument_count > 1) {
            glsl_fail(parser->job, argument->position,
                      "a matrix must be the only argument of the '%s' constructor",
                      glsl_type_name_of(parser, node));
        }
    }
}

static void add_numeric_arguments(glsl_parser *parser, glsl_expression *node,
                                  glsl_expression_list arguments) {
    uint32_t components = 0;
    for (uint32_t i = 0; i < arguments.count; i++) {
        glsl_expression *argument = arguments.items[i];
        check_numeric_argument(parser, node, argument, arguments.count);
        if (components >= glsl_component_count(node->type)) {
            glsl_fail(parser->job, argument->position,
                      "the '%s' constructor has too many arguments",
                      glsl_type_name_of(parser, node));
        }
        components += glsl_component_count(argument->type);
        glsl_add_operand(parser, node, argument);
    }

    bool resizes =
        components && glsl_is_matrix(node->type) && glsl_is_matrix(arguments.items[0]->type);
    if (components != 1 && components < glsl_component_count(node->type) && !resizes) {
        glsl_fail(parser->job, node->position, "the '%s' constructor needs %u components, not %u",
                  glsl_type_name_of(parser, node), glsl_component_count(node->type), components);
    }
}

static void add_parts(glsl_parser *parser, glsl_expression *node, glsl_expression_list arguments) {
    const glsl_type *type = node->type;
    if (arguments.count != type->length || !arguments.count) {
        glsl_fail(parser->job, node->position, "the '%s' constructor needs %u arguments, not %u",
                  glsl_type_name_of(parser, node), base_max_unsigned(type->length, 1),
                  arguments.count);
    }
    for (uint32_t i = 0; i < arguments.count; i++) {
        const glsl_type *part = glsl_is_array(type) ? type->element : type->fields[i].type;
        glsl_add_operand(
            parser, node,
            glsl_convert(parser, arguments.items[i], part, "the constructor's argument"));
    }
}

glsl_expression *glsl_make_constructor(glsl_parser *parser, glsl_position position,
                                       const glsl_type *type, glsl_expression_list arguments) {
    if (type->kind == GLSL_TYPE_VOID || type->contents & GLSL_HAS_OPAQUE) {
        glsl_fail(parser->job, position, "'%s' has no constructor",
                  glsl_type_name(parser->job, type));
    }
    if (glsl_is_array(type)) {
        glsl_require_version(parser, position, 120, "an array constructor");
    }
    if (glsl_is_unsized(type)) {
        type = glsl_array_type(parser->job, position, type->element, arguments.count);
    }
    glsl_expression *node =
        glsl_new_expression(parser, GLSL_EXPRESSION_CONSTRUCT, position, type, NULL, NULL);
    if (glsl_is_numeric(type)) {
        add_numeric_arguments(parser, node, arguments);
    } else {
        add_parts(parser, node, arguments);
    }
    return glsl_fold(parser, node);
}
