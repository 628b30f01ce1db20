/* Making expression nodes: folding them, and converting them implicitly. */
#include "glsl/lower/lower.h"
#include "glsl/parse/parser.h"

void glsl_add_operand(glsl_parser *parser, glsl_expression *node, glsl_expression *operand) {
    GLSL_APPEND(parser->arena, node->operands, operand);
    node->needs_branch |= operand->needs_branch;
}

glsl_expression *glsl_new_expression(glsl_parser *parser, glsl_expression_kind kind,
                                     glsl_position position, const glsl_type *type,
                                     glsl_expression *first, glsl_expression *second) {
    glsl_expression *node = GLSL_NEW(parser->arena, glsl_expression, 1);
    node->kind = (uint8_t)kind;
    node->position = position;
    node->type = type;
    if (first) {
        glsl_add_operand(parser, node, first);
    }
    if (second) {
        glsl_add_operand(parser, node, second);
    }
    return node;
}

glsl_expression *glsl_fold(glsl_parser *parser, glsl_expression *node) {
    for (uint32_t i = 0; i < node->operands.count; i++) {
        if (!node->operands.items[i]->constant) {
            return node;
        }
    }
    node->constant = glsl_evaluate(parser->job, node);
    return node;
}

glsl_expression *glsl_make_scalar(glsl_parser *parser, glsl_position position, glsl_scalar scalar,
                                  const uint32_t *words) {
    glsl_expression *node = glsl_new_expression(parser, GLSL_EXPRESSION_CONSTANT, position,
                                                glsl_scalar_type(scalar), NULL, NULL);
    node->constant = base_arena_duplicate(parser->arena, words, node->type->words * sizeof *words);
    return node;
}

int64_t glsl_integer_value(const glsl_expression *constant) {
    uint32_t bits = constant->constant[0];
    return constant->type->scalar == GLSL_INT ? (int64_t)(int32_t)bits : (int64_t)bits;
}

const char *glsl_type_name_of(glsl_parser *parser, const glsl_expression *node) {
    return glsl_type_name(parser->job, node->type);
}

bool glsl_scalar_converts(const glsl_parser *parser, glsl_scalar from, glsl_scalar to) {
    const glsl_language *language = &parser->language;
    if (from == to || from == GLSL_BOOL || from == GLSL_DOUBLE ||
        !GLSL_HAS(language, GLSL_DESKTOP(120))) {
        return false;
    }
    return glsl_is_real(to) ||
           (from == GLSL_INT && to == GLSL_UINT && GLSL_HAS(language, GLSL_SHADER5));
}

bool glsl_converts(const glsl_parser *parser, const glsl_type *from, const glsl_type *to) {
    return glsl_is_numeric(from) && glsl_is_numeric(to) && from->rows == to->rows &&
           from->columns == to->columns && glsl_scalar_converts(parser, from->scalar, to->scalar);
}

glsl_expression *glsl_try_convert(glsl_parser *parser, glsl_expression *value,
                                  const glsl_type *type) {
    if (glsl_same_type(value->type, type)) {
        return value;
    }
    if (!glsl_converts(parser, value->type, type)) {
        return NULL;
    }
    return glsl_fold(parser, glsl_new_expression(parser, GLSL_EXPRESSION_CONSTRUCT, value->position,
                                                 type, value, NULL));
}

glsl_expression *glsl_convert(glsl_parser *parser, glsl_expression *value, const glsl_type *type,
                              const char *purpose) {
    glsl_expression *converted = glsl_try_convert(parser, value, type);
    if (!converted) {
        glsl_fail(parser->job, value->position, "%s must be '%s', not '%s'", purpose,
                  glsl_type_name(parser->job, type), glsl_type_name(parser->job, value->type));
    }
    return converted;
}
