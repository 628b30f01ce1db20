/* Macro expansion, by C's rules.
 *
 * An expansion is pushed on the reader's stack as a span of tokens, and is read again from there.
 * Its macro is off until the span is used up, which is what ends self-reference. */
#include "glsl/preprocess/preprocessor.h"

typedef struct glsl_token_span {
    struct glsl_token_span *below;
    const glsl_token *next, *end;
    glsl_macro *macro;
    glsl_token lone; /* Room for a span of one token. */
} span;

typedef struct argument {
    glsl_token_list written; /* With an end token. */
    glsl_token_list expanded;
    bool is_expanded;
} argument;

static void count_token(glsl_preprocessor *preprocessor, glsl_position position) {
    if (++preprocessor->token_count > GLSL_MAX_TOKENS) {
        glsl_fail(preprocessor->job, position,
                  "the shader and its macro expansions exceed the limit of %d tokens",
                  GLSL_MAX_TOKENS);
    }
}

void glsl_add_token(glsl_preprocessor *preprocessor, glsl_token_list *list, glsl_token token) {
    /* Long ones count for more, so that the limit on tokens also bounds their text. */
    preprocessor->token_count += token.name->length / GLSL_TOKEN_CHARACTERS;
    count_token(preprocessor, token.position);
    GLSL_APPEND(&preprocessor->job->scratch, *list, token);
}

void glsl_preprocessor_descend(glsl_preprocessor *preprocessor, glsl_position position) {
    if (++preprocessor->nesting > GLSL_MAX_NESTING) {
        glsl_fail(preprocessor->job, position,
                  "the preprocessor's input is nested deeper than the limit of %d",
                  GLSL_MAX_NESTING);
    }
}

void glsl_preprocessor_ascend(glsl_preprocessor *preprocessor) {
    preprocessor->nesting--;
}

static span *push(glsl_reader *reader, const glsl_token *tokens, uint32_t count) {
    glsl_preprocessor *preprocessor = reader->preprocessor;
    span *top = preprocessor->spare_spans;
    if (top) {
        preprocessor->spare_spans = top->below;
    } else {
        top = GLSL_NEW(&preprocessor->job->scratch, span, 1);
    }
    *top = (span){.below = reader->top, .next = tokens, .end = count ? tokens + count : tokens};
    reader->top = top;
    return top;
}

static void pop(glsl_reader *reader) {
    span *top = reader->top;
    if (top->macro) {
        top->macro->is_expanding = false;
    }
    reader->top = top->below;
    top->below = reader->preprocessor->spare_spans;
    reader->preprocessor->spare_spans = top;
}

static void put_back(glsl_reader *reader, glsl_token token) {
    span *top = push(reader, NULL, 0);
    top->lone = token;
    top->next = &top->lone;
    top->end = top->next + 1;
}

glsl_reader glsl_read_list(glsl_preprocessor *preprocessor, glsl_token_list list) {
    glsl_reader reader = {.preprocessor = preprocessor, .end = list.items[list.count - 1]};
    push(&reader, list.items, list.count - 1);
    return reader;
}

glsl_token glsl_read_unexpanded(glsl_reader *reader) {
    while (reader->top && reader->top->next == reader->top->end) {
        pop(reader);
    }
    if (!reader->top) {
        return reader->reads_text ? glsl_next_text_token(reader->preprocessor) : reader->end;
    }
    glsl_token token = *reader->top->next++;
    token.is_final |= token.name->macro && token.name->macro->is_expanding;
    return token;
}

/* Reads one argument, and returns whether another follows. */
static bool read_argument(glsl_reader *reader, const glsl_token *call, glsl_token_list *list) {
    glsl_preprocessor *preprocessor = reader->preprocessor;
    for (uint32_t depth = 0;;) {
        glsl_token token = glsl_read_unexpanded(reader);
        if (token.kind == GLSL_TOKEN_END) {
            glsl_fail(preprocessor->job, call->position, "the call of macro '%s' has no ')'",
                      call->name->text);
        }
        bool is_comma = glsl_token_is(&token, ",");
        if (depth == 0 && (is_comma || glsl_token_is(&token, ")"))) {
            token.kind = GLSL_TOKEN_END;
            token.name = glsl_intern(preprocessor->source, "");
            glsl_add_token(preprocessor, list, token);
            return is_comma;
        }
        depth += glsl_token_is(&token, "(");
        depth -= glsl_token_is(&token, ")");
        glsl_add_token(preprocessor, list, token);
    }
}

static argument *read_arguments(glsl_reader *reader, const glsl_token *call,
                                const glsl_macro *macro) {
    glsl_job *job = reader->preprocessor->job;
    uint32_t room = base_max_unsigned(macro->parameter_count, 1);
    argument *arguments = GLSL_NEW(&job->scratch, argument, room);
    uint32_t count = 0;
    bool has_more = true;
    while (has_more && count < room) {
        has_more = read_argument(reader, call, &arguments[count++].written);
    }
    if (has_more || count < room || (!macro->parameter_count && arguments->written.count > 1)) {
        glsl_fail(job, call->position, "the macro '%s' takes %u argument%s", call->name->text,
                  macro->parameter_count, macro->parameter_count == 1 ? "" : "s");
    }
    return arguments;
}

static glsl_token_list expand_argument(glsl_preprocessor *preprocessor, argument *given) {
    if (!given->is_expanded) {
        glsl_preprocessor_descend(preprocessor, given->written.items->position);
        glsl_reader reader = glsl_read_list(preprocessor, given->written);
        glsl_token token;
        do {
            token = glsl_read_expanded(&reader);
            glsl_add_token(preprocessor, &given->expanded, token);
        } while (token.kind != GLSL_TOKEN_END);
        given->is_expanded = true;
        glsl_preprocessor_ascend(preprocessor);
    }
    return given->expanded;
}

static void paste(glsl_preprocessor *preprocessor, glsl_token *left, const glsl_token *right) {
    const char *text = glsl_print(preprocessor->job, "%s%s", left->name->text, right->name->text);
    glsl_lexer lexer = glsl_start_lexer(preprocessor->source, text, strlen(text));
    lexer.position = left->position;
    glsl_token joined = glsl_lex(&lexer);
    if (joined.kind == GLSL_TOKEN_END || lexer.next != lexer.end) {
        glsl_fail(preprocessor->job, left->position, "'##' makes '%s', which is not one token",
                  text);
    }
    *left = joined;
}

/* What the body's token `index` stands for. Beside a "##", an argument is not expanded. */
static glsl_token_list replace(glsl_preprocessor *preprocessor, const glsl_macro *macro,
                               uint32_t index, argument *arguments, glsl_token *room) {
    const glsl_token *token = &macro->body[index];
    if (!arguments || !macro->parameter_at[index]) {
        room->name = token->name;
        room->kind = token->kind;
        return (glsl_token_list){room, 1};
    }
    argument *given = &arguments[macro->parameter_at[index] - 1];
    bool is_pasted = glsl_token_is(token + 1, "##") || (index && glsl_token_is(token - 1, "##"));
    glsl_token_list list = is_pasted ? given->written : expand_argument(preprocessor, given);
    return (glsl_token_list){list.items, list.count - 1};
}

static glsl_token_list substitute(glsl_preprocessor *preprocessor, const glsl_macro *macro,
                                  glsl_position position, argument *arguments) {
    glsl_token_list result = {0};
    uint32_t run_start = 0; /* Where the operands that "##" joins began. They may all be empty. */
    for (uint32_t i = 0; i < macro->length; i++) {
        count_token(preprocessor, position);
        if (glsl_token_is(&macro->body[i], "##")) {
            continue;
        }
        if (i == 0 || !glsl_token_is(&macro->body[i - 1], "##")) {
            run_start = result.count;
        }
        glsl_token room = {.position = position};
        glsl_token_list piece = replace(preprocessor, macro, i, arguments, &room);
        for (uint32_t j = 0; j < piece.count; j++) {
            if (j == 0 && result.count > run_start) {
                paste(preprocessor, &result.items[result.count - 1], piece.items);
            } else {
                glsl_add_token(preprocessor, &result, piece.items[j]);
            }
        }
    }
    return result;
}

/* Returns false where the word turns out not to be a call. */
static bool expand(glsl_reader *reader, const glsl_token *call, glsl_macro *macro) {
    glsl_preprocessor *preprocessor = reader->preprocessor;
    if (macro->kind == GLSL_MACRO_LINE || macro->kind == GLSL_MACRO_FILE) {
        bool is_line = macro->kind == GLSL_MACRO_LINE;
        glsl_token token =
            glsl_number_token(preprocessor, is_line ? call->position.line : call->position.source);
        token.position = call->position;
        put_back(reader, token);
        return true;
    }

    argument *arguments = NULL;
    if (macro->kind == GLSL_MACRO_FUNCTION) {
        glsl_token following = glsl_read_unexpanded(reader);
        if (!glsl_token_is(&following, "(")) {
            put_back(reader, following);
            return false;
        }
        arguments = read_arguments(reader, call, macro);
    }
    glsl_token_list tokens = substitute(preprocessor, macro, call->position, arguments);
    push(reader, tokens.items, tokens.count)->macro = macro;
    macro->is_expanding = true;
    return true;
}

glsl_token glsl_read_expanded(glsl_reader *reader) {
    for (;;) {
        glsl_token token = glsl_read_unexpanded(reader);
        if (!token.name->macro || token.is_final || !expand(reader, &token, token.name->macro)) {
            return token;
        }
    }
}
