/* The parser's view of the tokens. */
#include "glsl/parse/parser.h"

const glsl_token *glsl_take(glsl_parser *parser) {
    const glsl_token *token = parser->next;
    parser->next += token->kind != GLSL_TOKEN_END;
    return token;
}

bool glsl_next_is(const glsl_parser *parser, const char *text) {
    return glsl_token_is(parser->next, text);
}

bool glsl_accept(glsl_parser *parser, const char *text) {
    bool is_next = glsl_next_is(parser, text);
    parser->next += is_next;
    return is_next;
}

void glsl_expect(glsl_parser *parser, const char *text) {
    if (!glsl_accept(parser, text)) {
        glsl_fail_expecting(parser, glsl_print(parser->job, "'%s'", text));
    }
}

void glsl_fail_expecting(glsl_parser *parser, const char *expected) {
    const glsl_token *token = parser->next;
    const glsl_keyword *keyword = glsl_keyword_of(parser, token);
    if (token->kind == GLSL_TOKEN_END) {
        glsl_fail(parser->job, token->position, "expected %s, but the shader ends", expected);
    }
    if (keyword && keyword->kind == GLSL_KEYWORD_RESERVED) {
        glsl_fail(parser->job, token->position, "'%s' is a reserved word in GLSL %u",
                  token->name->text, parser->language.number);
    }
    glsl_fail(parser->job, token->position, "expected %s, not '%s'", expected, token->name->text);
}

bool glsl_is_identifier(glsl_parser *parser, const glsl_token *token) {
    return token->kind == GLSL_TOKEN_WORD && !glsl_keyword_of(parser, token);
}

const glsl_token *glsl_expect_identifier(glsl_parser *parser) {
    if (!glsl_is_identifier(parser, parser->next)) {
        glsl_fail_expecting(parser, "a name");
    }
    return glsl_take(parser);
}

bool glsl_is_keyword(glsl_parser *parser, const glsl_token *token, const char *text) {
    if (!glsl_token_is(token, text)) {
        return false;
    }
    const glsl_keyword *keyword = glsl_keyword_of(parser, token);
    return keyword && keyword->kind != GLSL_KEYWORD_RESERVED;
}

bool glsl_accept_keyword(glsl_parser *parser, const char *text) {
    bool is_next = glsl_is_keyword(parser, parser->next, text);
    parser->next += is_next;
    return is_next;
}

void glsl_require_version(glsl_parser *parser, glsl_position position, uint32_t version,
                          const char *feature) {
    if (parser->language.version < version) {
        glsl_fail(parser->job, position, "%s needs GLSL %u, and this shader is %u", feature,
                  version, parser->language.number);
    }
}

void glsl_descend(glsl_parser *parser) {
    if (++parser->nesting > GLSL_MAX_NESTING) {
        glsl_fail(parser->job, parser->next->position,
                  "the code is nested deeper than the limit of %d", GLSL_MAX_NESTING);
    }
}

void glsl_ascend(glsl_parser *parser) {
    parser->nesting--;
}
