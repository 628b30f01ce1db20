/* What a separable stage keeps of its inputs and outputs. */
#pragma once

#include "glsl/glsl.h"

typedef struct glsl_port {
    const char *name;
    const char *type;
    int32_t location; /* -1 if it has none. */
    uint32_t words;   /* For one vertex. */
    const uint16_t *slots;
} glsl_port;
