/* The table of operators, which the parser and the preprocessor share. */
#include "glsl/operators.h"

const glsl_operator_info glsl_operators[GLSL_OPERATOR_COUNT] = {
    [GLSL_MULTIPLY] = {"*", GLSL_ARITHMETIC, 11},
    [GLSL_DIVIDE] = {"/", GLSL_ARITHMETIC, 11},
    [GLSL_REMAINDER] = {"%", GLSL_INTEGRAL, 11},
    [GLSL_ADD] = {"+", GLSL_ARITHMETIC, 10},
    [GLSL_SUBTRACT] = {"-", GLSL_ARITHMETIC, 10},
    [GLSL_SHIFT_LEFT] = {"<<", GLSL_SHIFT, 9},
    [GLSL_SHIFT_RIGHT] = {">>", GLSL_SHIFT, 9},
    [GLSL_LESS] = {"<", GLSL_ORDERING, 8},
    [GLSL_GREATER] = {">", GLSL_ORDERING, 8},
    [GLSL_LESS_EQUAL] = {"<=", GLSL_ORDERING, 8},
    [GLSL_GREATER_EQUAL] = {">=", GLSL_ORDERING, 8},
    [GLSL_EQUAL] = {"==", GLSL_EQUALITY, 7},
    [GLSL_NOT_EQUAL] = {"!=", GLSL_EQUALITY, 7},
    [GLSL_BIT_AND] = {"&", GLSL_INTEGRAL, 6},
    [GLSL_BIT_XOR] = {"^", GLSL_INTEGRAL, 5},
    [GLSL_BIT_OR] = {"|", GLSL_INTEGRAL, 4},
    [GLSL_AND] = {"&&", GLSL_LOGICAL, 3},
    [GLSL_XOR] = {"^^", GLSL_LOGICAL, 2},
    [GLSL_OR] = {"||", GLSL_LOGICAL, 1},
    [GLSL_COMMA] = {",", GLSL_SEQUENCE, 0},
    [GLSL_PLUS] = {"+", GLSL_ARITHMETIC, 0},
    [GLSL_NEGATE] = {"-", GLSL_ARITHMETIC, 0},
    [GLSL_NOT] = {"!", GLSL_LOGICAL, 0},
    [GLSL_COMPLEMENT] = {"~", GLSL_INTEGRAL, 0},
};

/* Finds the operator that `text` spells once `suffix` is taken off its end. */
static glsl_operator find(const char *text, const char *suffix, glsl_operator first,
                          glsl_operator last) {
    for (glsl_operator operation = first; operation <= last; operation++) {
        const char *spelling = glsl_operators[operation].text;
        if (text[0] == spelling[0] && (!spelling[1] || text[1] == spelling[1]) &&
            strcmp(text + (spelling[1] ? 2 : 1), suffix) == 0) {
            return operation;
        }
    }
    return GLSL_NO_OPERATOR;
}

glsl_operator glsl_find_binary_operator(const char *text) {
    return find(text, "", GLSL_MULTIPLY, GLSL_OR);
}

glsl_operator glsl_find_unary_operator(const char *text) {
    return find(text, "", GLSL_PLUS, GLSL_COMPLEMENT);
}

glsl_operator glsl_find_compound_assignment(const char *text) {
    return find(text, "=", GLSL_MULTIPLY, GLSL_BIT_OR);
}
