/* Cuts GLSL into tokens, roughly: enough to know where a change has a chance of compiling. */
#pragma once

#include "chance.h"

enum {
    FUZZ_MAX_TOKENS = 4096
};

typedef enum fuzz_token_kind {
    FUZZ_WORD,
    FUZZ_INTEGER,
    FUZZ_FLOAT,
    FUZZ_OPERATOR,
    FUZZ_PUNCTUATION,
} fuzz_token_kind;

typedef struct fuzz_span {
    const char *start, *end;
} fuzz_span;

typedef struct fuzz_token {
    fuzz_span span;
    fuzz_token_kind kind;
    uint32_t braces, brackets; /* How many of each are open after it. */
} fuzz_token;

typedef struct fuzz_tokens {
    fuzz_token items[FUZZ_MAX_TOKENS];
    uint32_t count;
} fuzz_tokens;

void fuzz_tokenise(const char *text, size_t length, fuzz_tokens *tokens);

/* Each of these picks one at random, and gives a span of NULLs if there is none. */
fuzz_span fuzz_pick_token(fuzz_chance *chance, const fuzz_tokens *tokens, fuzz_token_kind kind,
                          bool is_in_braces);
/* With `is_in_braces` false, it is a declaration or a function. */
fuzz_span fuzz_pick_statement(fuzz_chance *chance, const fuzz_tokens *tokens, bool is_in_braces);
/* What stands between a pair of round or square brackets. */
fuzz_span fuzz_pick_bracketed(fuzz_chance *chance, const fuzz_tokens *tokens);
