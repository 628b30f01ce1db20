/* The grammar of types. */
#include "glsl/parse/parser.h"

typedef struct field_list {
    GLSL_LIST(glsl_field) fields;
    GLSL_LIST(const glsl_token *) names;
} field_list;

bool glsl_is_type_name(glsl_parser *parser, const glsl_token *token) {
    const glsl_keyword *keyword = glsl_keyword_of(parser, token);
    if (keyword) {
        return keyword->kind >= GLSL_KEYWORD_VOID;
    }
    const glsl_symbol *symbol = glsl_look_up(parser, token->name);
    return symbol && symbol->type;
}

/* array_suffix: ("[" constant? "]")? */
const glsl_type *glsl_parse_array_suffix(glsl_parser *parser, const glsl_type *element) {
    glsl_position position = parser->next->position;
    if (!glsl_accept(parser, "[")) {
        return element;
    }
    int64_t length = 0;
    if (!glsl_next_is(parser, "]") || parser->language.number == 100) {
        length = glsl_parse_constant_integer(parser, "an array's size");
        if (length <= 0) {
            glsl_fail(parser->job, position, "an array's size must be positive, not %lld",
                      (long long)length);
        }
    }
    glsl_expect(parser, "]");

    if (glsl_is_array(element) || glsl_next_is(parser, "[")) {
        glsl_fail(parser->job, position, "GLSL %u has no arrays of arrays",
                  parser->language.number);
    }
    if (element->kind == GLSL_TYPE_VOID) {
        glsl_fail(parser->job, position, "there are no arrays of 'void'");
    }
    return glsl_array_type(parser->job, position, element, (uint32_t)length);
}

/* fields: precision? type name array_suffix ("," name array_suffix)* ";" */
static void parse_fields(glsl_parser *parser, field_list *list) {
    glsl_qualifiers qualifiers = glsl_parse_qualifiers(parser);
    glsl_allow_qualifiers(parser, &qualifiers, GLSL_PRECISIONS, "a struct's field");
    if (glsl_next_is(parser, "struct") && parser->language.number != 110) {
        glsl_fail(parser->job, parser->next->position, "a struct cannot be defined inside another");
    }
    const glsl_type *base = glsl_parse_type(parser);
    glsl_check_precision(parser, &qualifiers, base);
    do {
        const glsl_token *name = glsl_expect_identifier(parser);
        glsl_check_new_name(parser, name);
        glsl_field field = {.name = name->name->text,
                            .type = glsl_parse_array_suffix(parser, base)};
        if (field.type->words == 0 ||
            field.type->contents & (GLSL_HAS_COUNTER | GLSL_HAS_SUBROUTINE)) {
            glsl_fail(parser->job, name->position, "the field '%s' cannot have type '%s'",
                      field.name, glsl_type_name(parser->job, field.type));
        }
        GLSL_APPEND(parser->arena, list->fields, field);
        GLSL_APPEND(&parser->job->scratch, list->names, name);
    } while (glsl_accept(parser, ","));
    glsl_expect(parser, ";");
}

/* struct: "struct" name? "{" fields+ "}" */
static const glsl_type *parse_struct(glsl_parser *parser) {
    glsl_position position = glsl_take(parser)->position;
    const glsl_token *name = glsl_next_is(parser, "{") ? NULL : glsl_expect_identifier(parser);
    field_list list = {0};
    glsl_expect(parser, "{");
    glsl_descend(parser);
    do {
        parse_fields(parser, &list);
    } while (!glsl_accept(parser, "}"));
    glsl_ascend(parser);

    const glsl_type *type =
        glsl_struct_type(parser->job, position, name ? name->name->text : "struct",
                         list.fields.items, list.fields.count);
    for (uint32_t i = 0; i < list.names.count; i++) {
        glsl_add_member(parser, type, list.names.items[i], i);
    }
    if (name && name->name->overloads && parser->scope_depth == 0) {
        glsl_fail(parser->job, name->position, "'%s' is already a function", name->name->text);
    }
    if (name) {
        glsl_declare(parser, name)->type = type;
    }
    return type;
}

static const glsl_type *parse_type_name(glsl_parser *parser) {
    if (!glsl_is_type_name(parser, parser->next)) {
        glsl_fail_expecting(parser, "a type");
    }
    const glsl_name *name = glsl_take(parser)->name;
    const glsl_keyword *keyword = name->keyword;
    if (!keyword) {
        return name->symbol->type;
    }
    switch (keyword->kind) {
    case GLSL_KEYWORD_VOID:
        return &glsl_void_type;
    case GLSL_KEYWORD_COUNTER:
        return &glsl_counter_type;
    case GLSL_KEYWORD_NUMERIC:
        return glsl_matrix_type(keyword->scalar, keyword->columns, keyword->rows);
    default:
        return glsl_texture_type(
            parser->job, keyword->kind == GLSL_KEYWORD_IMAGE ? GLSL_TYPE_IMAGE : GLSL_TYPE_SAMPLER,
            keyword->scalar, keyword->target, keyword->is_shadow);
    }
}

/* type: (struct | type_name) array_suffix */
const glsl_type *glsl_parse_type(glsl_parser *parser) {
    const glsl_type *type =
        glsl_next_is(parser, "struct") ? parse_struct(parser) : parse_type_name(parser);
    if (glsl_next_is(parser, "[") && !parser->language.is_es) {
        glsl_require_version(parser, parser->next->position, 120, "an array type");
    }
    return glsl_parse_array_suffix(parser, type);
}
