/* What bounds the time, memory and stack that any source can cost. Each is far above real use, and
 * each has its own message. docs/reliability.md lists them. */
#pragma once

enum {
    GLSL_MAX_SOURCE_BYTES = 16 << 20,
    GLSL_MAX_TOKEN_LENGTH = 32 << 10,
    GLSL_MAX_TOKENS = 2 << 20, /* Read or made by macros, all told. */
    GLSL_MAX_NESTING = 128,    /* Of statements, expressions, types or macro arguments. */
    GLSL_MAX_PARAMETERS = 256, /* Of a function or a macro. */
    GLSL_MAX_OVERLOADS = 1024,
    GLSL_MAX_TYPE_WORDS = 1 << 18,
    GLSL_MAX_CALL_DEPTH = 64,
    GLSL_MAX_INLINED_NESTING = 320,
    GLSL_MAX_INLINED_SIZE = 4 << 20, /* In scalar values made, folded away or not. */
    GLSL_MAX_INSTRUCTIONS = 1 << 20,
    GLSL_MAX_INDEXED_WORDS = 1 << 18, /* A stage's dynamically indexed variables, together. */
};
