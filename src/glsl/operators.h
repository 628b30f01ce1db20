/* GLSL's operators: their spellings, precedences and kinds. */
#pragma once

#include "base/basics.h"

/* MULTIPLY to OR are binary, and those up to BIT_OR also make compound assignments. */
typedef enum glsl_operator {
    GLSL_NO_OPERATOR,
    GLSL_MULTIPLY,
    GLSL_DIVIDE,
    GLSL_REMAINDER,
    GLSL_ADD,
    GLSL_SUBTRACT,
    GLSL_SHIFT_LEFT,
    GLSL_SHIFT_RIGHT,
    GLSL_BIT_AND,
    GLSL_BIT_XOR,
    GLSL_BIT_OR,
    GLSL_LESS,
    GLSL_GREATER,
    GLSL_LESS_EQUAL,
    GLSL_GREATER_EQUAL,
    GLSL_EQUAL,
    GLSL_NOT_EQUAL,
    GLSL_AND,
    GLSL_XOR,
    GLSL_OR,
    GLSL_COMMA,
    GLSL_PLUS,
    GLSL_NEGATE,
    GLSL_NOT,
    GLSL_COMPLEMENT,
    GLSL_OPERATOR_COUNT,
} glsl_operator;

/* Operators of one kind have the same rules for their operands. */
typedef enum glsl_operator_kind {
    GLSL_ARITHMETIC,
    GLSL_INTEGRAL,
    GLSL_SHIFT,
    GLSL_ORDERING,
    GLSL_EQUALITY,
    GLSL_LOGICAL,
    GLSL_SEQUENCE,
} glsl_operator_kind;

typedef struct glsl_operator_info {
    char text[3];
    uint8_t kind;
    uint8_t precedence; /* Higher binds tighter. Zero for the comma and the unary operators. */
} glsl_operator_info;

extern const glsl_operator_info glsl_operators[GLSL_OPERATOR_COUNT];

/* Each gives GLSL_NO_OPERATOR for any other text. */
glsl_operator glsl_find_binary_operator(const char *text);
glsl_operator glsl_find_unary_operator(const char *text);
glsl_operator glsl_find_compound_assignment(const char *text);
