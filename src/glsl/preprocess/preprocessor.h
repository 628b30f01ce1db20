/* What the parts of the preprocessor share. */
#pragma once

#include "glsl/preprocess/lexer.h"

typedef enum glsl_macro_kind {
    GLSL_MACRO_OBJECT,
    GLSL_MACRO_FUNCTION,
    GLSL_MACRO_LINE,
    GLSL_MACRO_FILE,
} glsl_macro_kind;

typedef struct glsl_macro {
    glsl_macro_kind kind;
    bool is_predefined;
    bool is_expanding;
    uint32_t parameter_count;
    const glsl_token *parameters; /* Every second token, as they stand in the definition. */
    uint32_t length;
    const glsl_token *body;
    uint16_t *parameter_at; /* For each token of the body: its parameter from 1, or zero. */
} glsl_macro;

/* One #if ... #endif. */
typedef struct glsl_conditional {
    glsl_position position;
    bool is_skipping;
    bool is_settled; /* No later arm is taken. */
    bool has_else;
} glsl_conditional;

typedef struct glsl_preprocessor {
    glsl_source *source;
    glsl_job *job;
    glsl_lexer lexer;
    const glsl_options *options;
    GLSL_LIST(glsl_conditional) conditionals;
    uint32_t token_count; /* Against GLSL_MAX_TOKENS. */
    uint32_t nesting;
    int32_t brace_depth;
    bool has_version;
    struct glsl_token_span *spare_spans;
} glsl_preprocessor;

/* A stream of tokens: a stack of lists, and perhaps the text beneath them. */
typedef struct glsl_reader {
    glsl_preprocessor *preprocessor;
    struct glsl_token_span *top;
    bool reads_text;
    glsl_token end; /* What it gives when it runs dry. */
} glsl_reader;

/* directives.c */
/* The text's next token that is neither in a directive nor skipped by one. */
glsl_token glsl_next_text_token(glsl_preprocessor *preprocessor);

/* macros.c */
glsl_token glsl_number_token(glsl_preprocessor *preprocessor, uint32_t value);
void glsl_predefine(glsl_preprocessor *preprocessor, const char *name, uint32_t value);
void glsl_predefine_position_macros(glsl_preprocessor *preprocessor);
/* These two take the rest of the directive's line. */
void glsl_define_macro(glsl_preprocessor *preprocessor, const glsl_token *line);
void glsl_undefine_macro(glsl_preprocessor *preprocessor, const glsl_token *line);

/* expansion.c */
/* `list` includes its GLSL_TOKEN_END. */
glsl_reader glsl_read_list(glsl_preprocessor *preprocessor, glsl_token_list list);
glsl_token glsl_read_unexpanded(glsl_reader *reader);
glsl_token glsl_read_expanded(glsl_reader *reader);
void glsl_add_token(glsl_preprocessor *preprocessor, glsl_token_list *list, glsl_token token);
/* Brackets each recursive step. */
void glsl_preprocessor_descend(glsl_preprocessor *preprocessor, glsl_position position);
void glsl_preprocessor_ascend(glsl_preprocessor *preprocessor);

/* condition.c */
/* Evaluates up to `capacity` integer expressions that fill `line`, and returns their number. */
uint32_t glsl_evaluate_line(glsl_preprocessor *preprocessor, glsl_token_list line, int64_t *values,
                            uint32_t capacity);
