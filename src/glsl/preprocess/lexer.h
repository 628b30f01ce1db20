/* Cuts text into tokens, dropping comments and white space. */
#pragma once

#include "glsl/bounds.h"
#include "glsl/preprocess/preprocess.h"

typedef struct glsl_lexer {
    glsl_source *source;
    const char *next, *end;
    char *buffer; /* Room for the longest token. */
    glsl_position position;
    bool is_at_line_start;
} glsl_lexer;

glsl_lexer glsl_start_lexer(glsl_source *source, const char *text, size_t length);

glsl_token glsl_lex(glsl_lexer *lexer);
/* Like glsl_lex, but gives GLSL_TOKEN_END at the end of the line, and stays there. */
glsl_token glsl_lex_in_line(glsl_lexer *lexer);
