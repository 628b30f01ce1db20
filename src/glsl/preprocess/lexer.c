/* Reads characters into tokens, and keeps one name for each spelling. */
#include "glsl/preprocess/lexer.h"

enum {
    NO_CHARACTER = -1
};

typedef struct spelling {
    uint32_t length;
    char *text;
} spelling;

glsl_name *glsl_intern(glsl_source *source, const char *text) {
    glsl_name *name = glsl_table_find(&source->names, text);
    if (!name) {
        name = GLSL_NEW(&source->job->scratch, glsl_name, 1);
        name->length = (uint32_t)strlen(text);
        name->text = base_arena_string(&source->job->kept, text, name->length);
        glsl_table_add(&source->job->scratch, &source->names, name->text, name);
    }
    return name;
}

glsl_lexer glsl_start_lexer(glsl_source *source, const char *text, size_t length) {
    size_t longest = base_min_size(length, GLSL_MAX_TOKEN_LENGTH);
    return (glsl_lexer){.source = source,
                        .buffer = base_arena_allocate(&source->job->scratch, longest + 1),
                        .next = text,
                        .end = text + length,
                        .position = {.line = 1, .column = 1},
                        .is_at_line_start = true};
}

static int peek(const glsl_lexer *lexer, ptrdiff_t distance) {
    return distance < lexer->end - lexer->next ? (unsigned char)lexer->next[distance]
                                               : NO_CHARACTER;
}

static bool is_line_end(int character) {
    return character == '\n' || character == '\r';
}

static bool is_digit(int character) {
    return character >= '0' && character <= '9';
}

static bool is_word_character(int character) {
    int letter = character | ('a' - 'A');
    return (letter >= 'a' && letter <= 'z') || character == '_' || is_digit(character);
}

/* CR LF and LF CR are each one line end. */
static void step(glsl_lexer *lexer) {
    int character = peek(lexer, 0);
    lexer->next++;
    lexer->position.column++;
    if (is_line_end(character)) {
        int following = peek(lexer, 0);
        lexer->next += is_line_end(following) && following != character;
        lexer->position.line++;
        lexer->position.column = 1;
    }
}

/* GLSL has continuation lines only from 4.20, but older shaders use them freely. */
static void skip_continuations(glsl_lexer *lexer) {
    while (peek(lexer, 0) == '\\' && is_line_end(peek(lexer, 1))) {
        step(lexer);
        step(lexer);
    }
}

/* A comment is continued only where the version says so, since older ones may end in a backslash.
 */
static void step_in_comment(glsl_lexer *lexer) {
    static const glsl_availability continuations = {420, 0, GLSL_ES_300,
                                                    GLSL_WITH(ARB_shading_language_420pack)};
    step(lexer);
    if (peek(lexer, 0) == '\\' && glsl_is_available(&lexer->source->language, continuations)) {
        skip_continuations(lexer);
    }
}

static void skip_line_comment(glsl_lexer *lexer) {
    while (peek(lexer, 0) != NO_CHARACTER && !is_line_end(peek(lexer, 0))) {
        step_in_comment(lexer);
    }
}

static void skip_block_comment(glsl_lexer *lexer) {
    glsl_position start = lexer->position;
    step(lexer);
    step_in_comment(lexer);
    for (int previous = 0; previous != '*' || peek(lexer, 0) != '/'; step_in_comment(lexer)) {
        previous = peek(lexer, 0);
        if (previous == NO_CHARACTER) {
            glsl_fail(lexer->source->job, start, "the comment never ends");
        }
    }
    step(lexer);
}

/* It may come anywhere, since programs join the files that they load. */
static bool is_at_byte_order_mark(const glsl_lexer *lexer) {
    return peek(lexer, 0) == 0xef && peek(lexer, 1) == 0xbb && peek(lexer, 2) == 0xbf;
}

/* Stops at a token or a line end. NULs are skipped, as lengths often count a terminator. */
static void skip_space(glsl_lexer *lexer) {
    for (;;) {
        skip_continuations(lexer);
        int character = peek(lexer, 0);
        if (character == ' ' || character == '\t' || character == '\v' || character == '\f' ||
            character == '\0') {
            step(lexer);
        } else if (character == '/' && peek(lexer, 1) == '/') {
            skip_line_comment(lexer);
        } else if (character == '/' && peek(lexer, 1) == '*') {
            skip_block_comment(lexer);
        } else if (is_at_byte_order_mark(lexer)) {
            lexer->next += 3;
        } else {
            return;
        }
    }
}

static void take(glsl_lexer *lexer, spelling *token) {
    if (token->length == GLSL_MAX_TOKEN_LENGTH) {
        glsl_fail(lexer->source->job, lexer->position,
                  "the token is longer than the limit of %d characters", GLSL_MAX_TOKEN_LENGTH);
    }
    token->text[token->length++] = *lexer->next;
    step(lexer);
    skip_continuations(lexer);
}

static bool continues_number(const spelling *token, int character) {
    if (character != '+' && character != '-') {
        return is_word_character(character) || character == '.';
    }
    bool is_hexadecimal = token->length > 1 && (token->text[1] == 'x' || token->text[1] == 'X');
    char last = token->text[token->length - 1];
    return (last == 'e' || last == 'E') && !is_hexadecimal;
}

static void take_rest_of_punctuator(glsl_lexer *lexer, spelling *token) {
    char first = token->text[0];
    if (peek(lexer, 0) == first && strchr("+-&|^<>#", first)) {
        take(lexer, token);
        if (first != '<' && first != '>') {
            return;
        }
    }
    if (peek(lexer, 0) == '=' && strchr("+-*/%&|^<>=!", first)) {
        take(lexer, token);
    }
}

static glsl_token_kind take_token(glsl_lexer *lexer, spelling *token) {
    int first = peek(lexer, 0);
    take(lexer, token);
    if (is_digit(first) || (first == '.' && is_digit(peek(lexer, 0)))) {
        while (continues_number(token, peek(lexer, 0))) {
            take(lexer, token);
        }
        return GLSL_TOKEN_NUMBER;
    }
    if (is_word_character(first)) {
        while (is_word_character(peek(lexer, 0))) {
            take(lexer, token);
        }
        return GLSL_TOKEN_WORD;
    }
    if (strchr("()[]{}.,:;?~+-*/%&|^<>=!#", first)) {
        take_rest_of_punctuator(lexer, token);
        return GLSL_TOKEN_PUNCTUATOR;
    }
    return GLSL_TOKEN_STRAY;
}

glsl_token glsl_lex_in_line(glsl_lexer *lexer) {
    const char *start = lexer->next;
    skip_space(lexer);
    glsl_token token = {.position = lexer->position,
                        .follows_space = lexer->next != start,
                        .starts_line = lexer->is_at_line_start};

    spelling letters = {.text = lexer->buffer};
    if (peek(lexer, 0) != NO_CHARACTER && !is_line_end(peek(lexer, 0))) {
        token.kind = (uint8_t)take_token(lexer, &letters);
        lexer->is_at_line_start = false;
    }
    letters.text[letters.length] = '\0';
    token.name = glsl_intern(lexer->source, letters.text);
    return token;
}

glsl_token glsl_lex(glsl_lexer *lexer) {
    for (skip_space(lexer); is_line_end(peek(lexer, 0)); skip_space(lexer)) {
        step(lexer);
        lexer->is_at_line_start = true;
    }
    return glsl_lex_in_line(lexer);
}
