/* Initialisers, which from GLSL 4.20 may be lists in braces. */
#include "glsl/parse/parser.h"

static const glsl_type *part_type(glsl_parser *parser, const glsl_type *type, uint32_t index) {
    bool is_struct = type->kind == GLSL_TYPE_STRUCT;
    if (!glsl_is_unsized(type) && index >= (is_struct ? type->length : glsl_part_count(type))) {
        glsl_fail(parser->job, parser->next->position, "the list has too many items for '%s'",
                  glsl_type_name(parser->job, type));
    }
    return is_struct ? type->fields[index].type : glsl_part_type(type);
}

/* list: "{" initializer ("," initializer)* ","? "}" */
static glsl_expression *parse_list(glsl_parser *parser, const glsl_type *type) {
    glsl_position position = glsl_take(parser)->position;
    if (!glsl_is_vector(type) &&
        !(type->contents & (GLSL_HAS_MATRIX | GLSL_HAS_ARRAY | GLSL_HAS_STRUCT))) {
        glsl_fail(parser->job, position, "'%s' cannot be set by a list",
                  glsl_type_name(parser->job, type));
    }
    glsl_expression_list items = {0};
    do {
        const glsl_type *part = part_type(parser, type, items.count);
        glsl_expression *item =
            glsl_convert(parser, glsl_parse_initializer(parser, part), part, "the list's item");
        GLSL_APPEND(&parser->job->scratch, items, item);
    } while (glsl_accept(parser, ",") && !glsl_next_is(parser, "}"));
    glsl_expect(parser, "}");

    if (glsl_is_numeric(type) && items.count < glsl_part_count(type)) {
        glsl_fail(parser->job, position, "the list has too few items for '%s'",
                  glsl_type_name(parser->job, type));
    }
    return glsl_make_constructor(parser, position, type, items);
}

/* initializer: list | assignment */
glsl_expression *glsl_parse_initializer(glsl_parser *parser, const glsl_type *type) {
    if (!glsl_next_is(parser, "{") || !GLSL_HAS(&parser->language, GLSL_420PACK)) {
        return glsl_parse_assignment(parser);
    }
    glsl_descend(parser);
    glsl_expression *list = parse_list(parser, type);
    glsl_ascend(parser);
    return list;
}
