/* The integer expressions of #if, #elif and #line. Arithmetic has 64 bits, and wraps. */
#include "glsl/preprocess/preprocessor.h"

#include "glsl/operators.h"
#include "glsl/types.h"

typedef struct evaluator {
    glsl_preprocessor *preprocessor;
    glsl_reader reader;
    glsl_token token;
    uint32_t unevaluated; /* How many short circuits lie around this point. */
} evaluator;

static int64_t binary(evaluator *state, int lowest_precedence);

static void advance(evaluator *state) {
    state->token = glsl_read_expanded(&state->reader);
}

static bool accept(evaluator *state, const char *text) {
    if (!glsl_token_is(&state->token, text)) {
        return false;
    }
    advance(state);
    return true;
}

static _Noreturn void fail_expecting(const evaluator *state, const char *expected) {
    const glsl_token *token = &state->token;
    glsl_fail(state->preprocessor->job, token->position, "expected %s in the directive, not '%s'",
              expected, token->kind == GLSL_TOKEN_END ? "the end of the line" : token->name->text);
}

static void expect_closing(evaluator *state) {
    if (!accept(state, ")")) {
        fail_expecting(state, "')'");
    }
}

/* defined: "defined" name | "defined" "(" name ")" */
static int64_t defined(evaluator *state) {
    state->token = glsl_read_unexpanded(&state->reader);
    bool is_bracketed = glsl_token_is(&state->token, "(");
    if (is_bracketed) {
        state->token = glsl_read_unexpanded(&state->reader);
    }
    if (state->token.kind != GLSL_TOKEN_WORD) {
        fail_expecting(state, "a macro's name");
    }
    bool is_defined = state->token.name->macro;
    advance(state);
    if (is_bracketed) {
        expect_closing(state);
    }
    return is_defined;
}

/* primary: integer | defined | name | "(" binary ")" */
static int64_t primary(evaluator *state) {
    if (glsl_token_is(&state->token, "defined")) {
        return defined(state);
    }
    if (accept(state, "(")) {
        int64_t value = binary(state, 1);
        expect_closing(state);
        return value;
    }
    glsl_literal number = {.scalar = GLSL_INT};
    if (state->token.kind == GLSL_TOKEN_NUMBER) {
        number = glsl_read_literal(state->preprocessor->job, &state->token);
    } else if (state->token.kind != GLSL_TOKEN_WORD) {
        fail_expecting(state, "an expression");
    } else if (state->preprocessor->source->language.is_es && !state->unevaluated) {
        fail_expecting(state, "a number or a macro");
    }
    if (glsl_is_real(number.scalar) || number.is_too_large) {
        fail_expecting(state, "a 32-bit integer");
    }
    advance(state);
    return number.words[0];
}

/* unary: ("+" | "-" | "~" | "!") unary | primary */
static int64_t unary(evaluator *state) {
    glsl_preprocessor_descend(state->preprocessor, state->token.position);
    int64_t value;
    if (accept(state, "+")) {
        value = unary(state);
    } else if (accept(state, "-")) {
        value = (int64_t)(0 - (uint64_t)unary(state));
    } else if (accept(state, "~")) {
        value = ~unary(state);
    } else if (accept(state, "!")) {
        value = !unary(state);
    } else {
        value = primary(state);
    }
    glsl_preprocessor_ascend(state->preprocessor);
    return value;
}

static int64_t divide(const evaluator *state, int64_t a, int64_t b, bool wants_remainder) {
    if (b == 0 && !state->unevaluated) {
        glsl_fail(state->preprocessor->job, state->token.position,
                  "division by zero in the directive");
    }
    if (b == 0 || b == -1) {
        return wants_remainder ? 0 : (int64_t)(0 - (uint64_t)a);
    }
    return wants_remainder ? a % b : a / b;
}

static int64_t apply(const evaluator *state, glsl_operator operation, int64_t a, int64_t b) {
    switch (operation) {
    case GLSL_MULTIPLY:
        return (int64_t)((uint64_t)a * (uint64_t)b);
    case GLSL_DIVIDE:
    case GLSL_REMAINDER:
        return divide(state, a, b, operation == GLSL_REMAINDER);
    case GLSL_ADD:
        return (int64_t)((uint64_t)a + (uint64_t)b);
    case GLSL_SUBTRACT:
        return (int64_t)((uint64_t)a - (uint64_t)b);
    case GLSL_SHIFT_LEFT:
        return (int64_t)((uint64_t)a << (b & 63));
    case GLSL_SHIFT_RIGHT:
        return a >> (b & 63);
    case GLSL_LESS:
        return a < b;
    case GLSL_GREATER:
        return a > b;
    case GLSL_LESS_EQUAL:
        return a <= b;
    case GLSL_GREATER_EQUAL:
        return a >= b;
    case GLSL_EQUAL:
        return a == b;
    case GLSL_NOT_EQUAL:
        return a != b;
    case GLSL_BIT_AND:
        return a & b;
    case GLSL_BIT_XOR:
        return a ^ b;
    case GLSL_BIT_OR:
        return a | b;
    case GLSL_AND:
        return a && b;
    default:
        return a || b;
    }
}

/* binary: unary (operator unary)*, by precedence */
static int64_t binary(evaluator *state, int lowest_precedence) {
    glsl_preprocessor_descend(state->preprocessor, state->token.position);
    int64_t value = unary(state);
    for (;;) {
        glsl_operator operation = glsl_find_binary_operator(state->token.name->text);
        int precedence = glsl_operators[operation].precedence;
        if (precedence < lowest_precedence || operation == GLSL_XOR) {
            break;
        }
        advance(state);

        bool is_settled = (operation == GLSL_AND && !value) || (operation == GLSL_OR && value);
        state->unevaluated += is_settled;
        int64_t right = binary(state, precedence + 1);
        state->unevaluated -= is_settled;
        value = apply(state, operation, value, right);
    }
    glsl_preprocessor_ascend(state->preprocessor);
    return value;
}

uint32_t glsl_evaluate_line(glsl_preprocessor *preprocessor, glsl_token_list line, int64_t *values,
                            uint32_t capacity) {
    evaluator state = {.preprocessor = preprocessor, .reader = glsl_read_list(preprocessor, line)};
    advance(&state);

    uint32_t count = 0;
    do {
        values[count++] = binary(&state, 1);
    } while (count < capacity && state.token.kind != GLSL_TOKEN_END);
    if (state.token.kind != GLSL_TOKEN_END) {
        fail_expecting(&state, "nothing more");
    }
    return count;
}
