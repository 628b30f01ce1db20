/* The fixed-function state that routines are specialised by. Fields are bytes and structs have no
 * padding, so that they can be parts of cache keys. */
#pragma once

#include "base/basics.h"

/* Bit 0 passes what is less than the stored value, bit 1 what is equal, bit 2 what is greater. */
typedef enum routine_compare {
    ROUTINE_NEVER,
    ROUTINE_LESS,
    ROUTINE_EQUAL,
    ROUTINE_LESS_EQUAL,
    ROUTINE_GREATER,
    ROUTINE_NOT_EQUAL,
    ROUTINE_GREATER_EQUAL,
    ROUTINE_ALWAYS,
} routine_compare;

typedef enum routine_stencil_operation {
    ROUTINE_STENCIL_KEEP,
    ROUTINE_STENCIL_ZERO,
    ROUTINE_STENCIL_REPLACE,
    ROUTINE_STENCIL_INCREMENT,
    ROUTINE_STENCIL_DECREMENT,
    ROUTINE_STENCIL_INVERT,
    ROUTINE_STENCIL_INCREMENT_WRAP,
    ROUTINE_STENCIL_DECREMENT_WRAP,
} routine_stencil_operation;

typedef struct routine_stencil_face {
    uint8_t compare;
    uint8_t on_stencil_fail, on_depth_fail, on_pass;
} routine_stencil_face;

static inline bool routine_writes_stencil(routine_stencil_face face) {
    return face.on_pass || face.on_depth_fail || face.on_stencil_fail;
}

/* An odd factor is one minus the even factor before it. */
typedef enum routine_blend_factor {
    ROUTINE_FACTOR_ZERO,
    ROUTINE_FACTOR_ONE,
    ROUTINE_FACTOR_SOURCE_COLOR,
    ROUTINE_FACTOR_ONE_MINUS_SOURCE_COLOR,
    ROUTINE_FACTOR_SOURCE_ALPHA,
    ROUTINE_FACTOR_ONE_MINUS_SOURCE_ALPHA,
    ROUTINE_FACTOR_DESTINATION_COLOR,
    ROUTINE_FACTOR_ONE_MINUS_DESTINATION_COLOR,
    ROUTINE_FACTOR_DESTINATION_ALPHA,
    ROUTINE_FACTOR_ONE_MINUS_DESTINATION_ALPHA,
    ROUTINE_FACTOR_CONSTANT_COLOR,
    ROUTINE_FACTOR_ONE_MINUS_CONSTANT_COLOR,
    ROUTINE_FACTOR_CONSTANT_ALPHA,
    ROUTINE_FACTOR_ONE_MINUS_CONSTANT_ALPHA,
    ROUTINE_FACTOR_SECOND_COLOR,
    ROUTINE_FACTOR_ONE_MINUS_SECOND_COLOR,
    ROUTINE_FACTOR_SECOND_ALPHA,
    ROUTINE_FACTOR_ONE_MINUS_SECOND_ALPHA,
    ROUTINE_FACTOR_ALPHA_SATURATE,
} routine_blend_factor;

typedef enum routine_blend_equation {
    ROUTINE_BLEND_ADD,
    ROUTINE_BLEND_SUBTRACT,
    ROUTINE_BLEND_REVERSE_SUBTRACT,
    ROUTINE_BLEND_MIN,
    ROUTINE_BLEND_MAX,
} routine_blend_equation;

typedef struct routine_blend_function {
    uint8_t equation;
    uint8_t source, destination;
} routine_blend_function;

typedef struct routine_blend {
    bool enabled;
    routine_blend_function color, alpha;
    uint8_t write_mask; /* Bit 0 is red. */
} routine_blend;

/* A logic operation is its truth table. These are the bits, in OpenGL's own numbering. */
typedef enum routine_logic_term {
    ROUTINE_LOGIC_BOTH = 1 << 0,
    ROUTINE_LOGIC_SOURCE_ONLY = 1 << 1,
    ROUTINE_LOGIC_DESTINATION_ONLY = 1 << 2,
    ROUTINE_LOGIC_NEITHER = 1 << 3,
} routine_logic_term;
