/* What bounds the time, memory and stack that any source can cost. Each is far above real use, and
 * each has its own message. docs/reliability.md lists them. */
#pragma once

enum {
    GLSL_MAX_SOURCE_BYTES = 16 << 20,
    GLSL_MAX_TOKEN_LENGTH = 32 << 10,
    GLSL_MAX_TOKENS = 2 << 20,      /* Read or made by macros, all told. */
    GLSL_TOKEN_CHARACTERS = 64,     /* A token counts once more for each run of this many. */
    GLSL_MAX_NAME_BYTES = 64 << 20, /* Of the names that are put together, such as "a[1].b". */
    GLSL_MAX_NESTING = 128,         /* Of statements, expressions, types or macro arguments. */
    GLSL_MAX_PARAMETERS = 256,      /* Of a function or a macro. */
    GLSL_MAX_OVERLOADS = 1024,
    GLSL_MAX_TYPE_WORDS = 1 << 18,
    GLSL_MAX_GLOBAL_WORDS = 1 << 24, /* Declared in all of a program's shaders, used or not. */
    GLSL_MAX_CALL_DEPTH = 64,
    GLSL_MAX_INLINED_NESTING = 320,
    GLSL_MAX_INLINED_SIZE = 4 << 20, /* In scalar values made, folded away or not. */
    GLSL_MAX_INSTRUCTIONS = 1 << 20,
    GLSL_MAX_INDEXED_WORDS = 1 << 18, /* A stage's dynamically indexed variables, together. */
    GLSL_MAX_SAVED_WORDS = 1 << 18,   /* What a patch's invocations keep across barriers. */
    GLSL_MAX_EXPANDED_SIZE = 2 << 20, /* See ir_expanded_size. */
};
