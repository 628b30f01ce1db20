/* Source text to tokens, with the directives obeyed and the macros expanded.
 *
 * Tokens, names and macros live in the job's scratch arena, and end with the compile. */
#pragma once

#include "glsl/containers.h"
#include "glsl/glsl.h"
#include "glsl/job.h"
#include "glsl/language.h"

typedef enum glsl_token_kind {
    GLSL_TOKEN_END,
    GLSL_TOKEN_WORD,
    GLSL_TOKEN_NUMBER, /* Anything that starts like one. */
    GLSL_TOKEN_PUNCTUATOR,
    GLSL_TOKEN_STRAY, /* A byte that GLSL has no use for. */
} glsl_token_kind;

/* One for each distinct spelling, so that what a word means is found with no search. The text is
 * in the job's kept arena. */
typedef struct glsl_name {
    const char *text;
    struct glsl_macro *macro;
    uint32_t length;
    uint32_t parameter; /* While a macro is being defined: the parameter's number, from 1. */

    /* The parser's. */
    bool is_classified;
    const struct glsl_keyword *keyword;
    struct glsl_symbol *symbol; /* The innermost. */
    struct glsl_function *overloads;
    uint8_t block_storages; /* A bit for each glsl_storage that has a block of this name. */
} glsl_name;

typedef struct glsl_token {
    glsl_name *name;
    glsl_position position;
    uint8_t kind;
    bool follows_space;
    bool starts_line;
    bool is_final; /* It names a macro, but came out of that macro and is never expanded. */
} glsl_token;

typedef GLSL_LIST(glsl_token) glsl_token_list;

typedef struct glsl_source {
    glsl_job *job;
    glsl_language language;
    glsl_table names;
    glsl_token_list tokens; /* The last is GLSL_TOKEN_END. */
} glsl_source;

/* Fills in a source that has only its job and its stage. */
void glsl_preprocess(glsl_source *source, const char *text, size_t length,
                     const glsl_options *options);

glsl_name *glsl_intern(glsl_source *source, const char *text);

static inline bool glsl_token_is(const glsl_token *token, const char *text) {
    return token->name->text[0] == text[0] && strcmp(token->name->text, text) == 0;
}

typedef struct glsl_literal {
    glsl_scalar scalar;
    bool has_suffix;
    bool is_too_large; /* An integer of more than 32 bits. */
    uint32_t words[2];
} glsl_literal;

/* Fails unless the token is a well-formed number. */
glsl_literal glsl_read_literal(glsl_job *job, const glsl_token *token);
