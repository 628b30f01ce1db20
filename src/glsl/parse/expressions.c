/* The grammar of expressions. */
#include "glsl/parse/parser.h"

static glsl_expression *parse_number(glsl_parser *parser) {
    const glsl_token *token = glsl_take(parser);
    glsl_literal number = glsl_read_literal(parser->job, token);
    if (number.scalar == GLSL_DOUBLE && !GLSL_HAS(&parser->language, GLSL_DOUBLES)) {
        glsl_require_version(parser, token->position, 400, "the suffix 'lf'");
    } else if (number.scalar == GLSL_UINT || (number.has_suffix && parser->language.is_es)) {
        glsl_require_version(parser, token->position, 130, "the number's suffix");
    } else if (number.has_suffix && parser->language.version < 120) {
        glsl_warn(parser->job, token->position, "the suffix 'f' is not part of GLSL 110");
    }
    if (number.is_too_large && parser->language.version >= 130) {
        glsl_fail(parser->job, token->position, "'%s' does not fit in 32 bits", token->name->text);
    }
    return glsl_make_scalar(parser, token->position, number.scalar, number.words);
}

/* arguments: "(" ("void" | assignment ("," assignment)*)? ")" */
static glsl_expression_list parse_arguments(glsl_parser *parser) {
    glsl_expression_list arguments = {0};
    glsl_expect(parser, "(");
    if (!glsl_accept(parser, "void") && !glsl_next_is(parser, ")")) {
        do {
            glsl_expression *argument = glsl_parse_assignment(parser);
            GLSL_APPEND(&parser->job->scratch, arguments, argument);
        } while (glsl_accept(parser, ","));
    }
    glsl_expect(parser, ")");
    return arguments;
}

/* named: name arguments? */
static glsl_expression *parse_named(glsl_parser *parser) {
    const glsl_token *name = glsl_take(parser);
    const glsl_symbol *symbol = glsl_look_up(parser, name->name);
    if (glsl_next_is(parser, "(") && !(symbol && symbol->variable->storage == GLSL_SUBROUTINE)) {
        return glsl_make_call(parser, name, parse_arguments(parser));
    }
    if (!symbol) {
        glsl_fail(parser->job, name->position, "'%s' is not a declared variable", name->name->text);
    }
    return glsl_make_reference(parser, name->position, symbol->variable);
}

/* primary: number | "true" | "false" | "(" expression ")" | type arguments | named */
static glsl_expression *parse_primary(glsl_parser *parser) {
    const glsl_token *token = parser->next;
    if (token->kind == GLSL_TOKEN_NUMBER) {
        return parse_number(parser);
    }
    if (glsl_accept(parser, "true") || glsl_accept(parser, "false")) {
        return glsl_make_scalar(parser, token->position, GLSL_BOOL,
                                &(uint32_t){glsl_token_is(token, "true")});
    }
    if (glsl_accept(parser, "(")) {
        glsl_expression *inner = glsl_parse_expression(parser);
        glsl_expect(parser, ")");
        return inner;
    }
    if (glsl_is_type_name(parser, token)) {
        const glsl_type *type = glsl_parse_type(parser);
        return glsl_make_constructor(parser, token->position, type, parse_arguments(parser));
    }
    if (!glsl_is_identifier(parser, token)) {
        glsl_fail_expecting(parser, "an expression");
    }
    return parse_named(parser);
}

/* suffix: "[" expression "]" | "." name | "." "length" "(" ")" | "++" | "--" | arguments
 * Returns NULL if there is none. */
static glsl_expression *parse_suffix(glsl_parser *parser, glsl_expression *base) {
    if (glsl_accept(parser, "[")) {
        glsl_expression *index = glsl_parse_expression(parser);
        glsl_expect(parser, "]");
        return glsl_make_index(parser, base, index);
    }
    if (glsl_accept(parser, ".")) {
        const glsl_token *name = glsl_expect_identifier(parser);
        if (glsl_token_is(name, "length") && glsl_accept(parser, "(")) {
            glsl_expect(parser, ")");
            return glsl_make_length(parser, base);
        }
        return glsl_make_selection(parser, base, name);
    }
    if (base->type->kind == GLSL_TYPE_SUBROUTINE) {
        return glsl_make_subroutine_call(parser, base, parse_arguments(parser));
    }
    if (glsl_next_is(parser, "++") || glsl_next_is(parser, "--")) {
        return glsl_make_increment(parser, glsl_take(parser), base, true);
    }
    return NULL;
}

/* postfix: primary suffix* */
static glsl_expression *parse_postfix(glsl_parser *parser) {
    uint32_t nesting = parser->nesting;
    glsl_expression *node = parse_primary(parser);
    for (glsl_expression *outer; (outer = parse_suffix(parser, node)); node = outer) {
        glsl_descend(parser);
    }
    parser->nesting = nesting;

    if (node->type->contents & GLSL_HAS_SUBROUTINE) {
        glsl_fail_expecting(parser, "the subroutine's index");
    }
    if (node->type->contents & GLSL_HAS_BLOCK) {
        glsl_fail(parser->job, node->position,
                  "the block '%s' can be used only through its members",
                  glsl_without_array(node->type)->name);
    }
    return node;
}

/* unary: ("++" | "--" | "+" | "-" | "!" | "~") unary | postfix */
static glsl_expression *parse_unary(glsl_parser *parser) {
    const glsl_token *token = parser->next;
    glsl_operator operation = glsl_find_unary_operator(token->name->text);
    if (!operation && !glsl_token_is(token, "++") && !glsl_token_is(token, "--")) {
        return parse_postfix(parser);
    }
    glsl_take(parser);
    glsl_descend(parser);
    glsl_expression *operand = parse_unary(parser);
    glsl_ascend(parser);
    return operation ? glsl_make_unary(parser, token->position, operation, operand)
                     : glsl_make_increment(parser, token, operand, false);
}

/* binary: unary (operator unary)*, by precedence */
static glsl_expression *parse_binary(glsl_parser *parser, int lowest_precedence) {
    glsl_expression *left = parse_unary(parser);
    for (;;) {
        glsl_operator operation = glsl_find_binary_operator(parser->next->name->text);
        int precedence = glsl_operators[operation].precedence;
        if (precedence < lowest_precedence) {
            return left;
        }
        const glsl_token *token = glsl_take(parser);
        glsl_descend(parser);
        glsl_expression *right = parse_binary(parser, precedence + 1);
        glsl_ascend(parser);
        left = glsl_make_binary(parser, token->position, operation, left, right);
    }
}

/* conditional: binary ("?" expression ":" assignment)? */
static glsl_expression *parse_conditional(glsl_parser *parser) {
    glsl_expression *condition = parse_binary(parser, 1);
    if (!glsl_accept(parser, "?")) {
        return condition;
    }
    glsl_expression *first = glsl_parse_expression(parser);
    glsl_expect(parser, ":");
    return glsl_make_conditional(parser, condition, first, glsl_parse_assignment(parser));
}

/* assignment: conditional (("=" | "+=" | ...) assignment)? */
glsl_expression *glsl_parse_assignment(glsl_parser *parser) {
    glsl_descend(parser);
    glsl_expression *node = parse_conditional(parser);
    glsl_operator operation = glsl_find_compound_assignment(parser->next->name->text);
    if (operation || glsl_next_is(parser, "=")) {
        const glsl_token *token = glsl_take(parser);
        glsl_expression *value = glsl_parse_assignment(parser);
        node = glsl_make_assignment(parser, token->position, operation, node, value);
    }
    glsl_ascend(parser);
    return node;
}

/* expression: assignment ("," assignment)* */
glsl_expression *glsl_parse_expression(glsl_parser *parser) {
    glsl_expression *node = glsl_parse_assignment(parser);
    while (glsl_next_is(parser, ",")) {
        const glsl_token *token = glsl_take(parser);
        glsl_expression *right = glsl_parse_assignment(parser);
        node = glsl_make_binary(parser, token->position, GLSL_COMMA, node, right);
    }
    return node;
}

int64_t glsl_parse_constant_integer(glsl_parser *parser, const char *purpose) {
    glsl_descend(parser);
    const glsl_expression *node = parse_conditional(parser);
    glsl_ascend(parser);
    bool is_sequence = node->kind == GLSL_EXPRESSION_BINARY && node->operation == GLSL_COMMA &&
                       !parser->language.is_es;
    if (!node->constant || is_sequence || !glsl_is_scalar(node->type) ||
        !glsl_is_integer(node->type)) {
        glsl_fail(parser->job, node->position, "%s must be a constant integer expression", purpose);
    }
    return glsl_integer_value(node);
}
