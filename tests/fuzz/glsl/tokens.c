#include "tokens.h"

#include <ctype.h>

static bool is_among(char character, const char *set) {
    return character && strchr(set, character);
}

static bool is_in_word(char character) {
    return isalnum((uint8_t)character) || character == '_';
}

static bool is_in_operator(char character) {
    return is_among(character, "+-*/%<>=!&|^~");
}

static bool is_in_number(char character) {
    return is_in_word(character) || character == '.';
}

static const char *skip(const char *next, const char *end, bool (*belongs)(char character)) {
    while (next < end && belongs(*next)) {
        next++;
    }
    return next;
}

static fuzz_token read_token(const char *start, const char *end) {
    const char *digit = start + (*start == '.' && start + 1 < end);
    if (isdigit((uint8_t)*digit)) {
        end = skip(start, end, is_in_number);
        bool is_float = memchr(start, '.', (size_t)(end - start));
        return (fuzz_token){.span = {start, end}, .kind = is_float ? FUZZ_FLOAT : FUZZ_INTEGER};
    }
    if (is_in_word(*start)) {
        return (fuzz_token){.span = {start, skip(start, end, is_in_word)}, .kind = FUZZ_WORD};
    }
    if (is_in_operator(*start)) {
        return (fuzz_token){.span = {start, skip(start, end, is_in_operator)},
                            .kind = FUZZ_OPERATOR};
    }
    return (fuzz_token){.span = {start, start + 1}, .kind = FUZZ_PUNCTUATION};
}

static uint32_t follow_depth(uint32_t depth, char character, const char *opens,
                             const char *closes) {
    return depth + is_among(character, opens) - (depth && is_among(character, closes));
}

void fuzz_tokenise(const char *text, size_t length, fuzz_tokens *tokens) {
    const char *end = text + length;
    fuzz_token last = {.span.end = text};
    tokens->count = 0;
    for (const char *next = text; next < end && tokens->count < FUZZ_MAX_TOKENS;) {
        if (isspace((uint8_t)*next)) {
            next++;
            continue;
        }
        fuzz_token token = read_token(next, end);
        token.braces = follow_depth(last.braces, *next, "{", "}");
        token.brackets = follow_depth(last.brackets, *next, "([", ")]");
        last = tokens->items[tokens->count++] = token;
        next = token.span.end;
    }
}

/* NULL if no token passes. */
static const fuzz_token *pick(fuzz_chance *chance, const fuzz_tokens *tokens, fuzz_token_kind kind,
                              const char *starts, bool is_in_braces) {
    const fuzz_token *chosen = NULL;
    uint32_t count = 0;
    for (const fuzz_token *token = tokens->items; token < tokens->items + tokens->count; token++) {
        if (token->kind == kind && (token->braces > 0) == is_in_braces &&
            (!starts || is_among(*token->span.start, starts)) && fuzz_one_in(chance, ++count)) {
            chosen = token;
        }
    }
    return chosen;
}

fuzz_span fuzz_pick_token(fuzz_chance *chance, const fuzz_tokens *tokens, fuzz_token_kind kind,
                          bool is_in_braces) {
    const fuzz_token *token = pick(chance, tokens, kind, NULL, is_in_braces);
    return token ? token->span : (fuzz_span){0};
}

static bool starts_with(const fuzz_token *token, const char *text) {
    size_t length = strlen(text);
    return (size_t)(token->span.end - token->span.start) >= length &&
           memcmp(token->span.start, text, length) == 0;
}

fuzz_span fuzz_pick_statement(fuzz_chance *chance, const fuzz_tokens *tokens, bool is_in_braces) {
    const fuzz_token *before = pick(chance, tokens, FUZZ_PUNCTUATION, ";{}", is_in_braces);
    const fuzz_token *end = tokens->items + tokens->count;
    if (!before || before->brackets || before + 1 == end || starts_with(before + 1, "else")) {
        return (fuzz_span){0};
    }
    for (const fuzz_token *last = before + 1; last < end && last->braces >= before->braces;
         last++) {
        bool goes_on = last + 1 < end && starts_with(last + 1, "else");
        if (is_among(*last->span.start, ";}") && last->braces == before->braces &&
            !last->brackets && !goes_on) {
            return (fuzz_span){before->span.end, last->span.end};
        }
    }
    return (fuzz_span){before->span.end, before->span.end};
}

fuzz_span fuzz_pick_bracketed(fuzz_chance *chance, const fuzz_tokens *tokens) {
    const fuzz_token *open = pick(chance, tokens, FUZZ_PUNCTUATION, "([", true);
    for (const fuzz_token *close = open; open && close < tokens->items + tokens->count; close++) {
        if (close->brackets < open->brackets) {
            return (fuzz_span){open->span.end, close->span.start};
        }
    }
    return (fuzz_span){0};
}
