/* The stacks of glPushAttrib and glPushClientAttrib. One context's, on its thread. */
#pragma once

#include "gl/entry/prototypes.h"

enum {
    GL_LIMIT_ATTRIBUTE_DEPTH = 16,
};

/* Zeroed ones are empty and ready. */
typedef struct gl_attribute_stacks {
    uint32_t depth, client_depth;
    struct gl_saved_groups *top;
    struct gl_saved_client *client_top;
} gl_attribute_stacks;

/* The share group's lock must be held. */
void gl_attribute_stack_free(gl_attribute_stacks *stacks);
void gl_client_stack_free(gl_attribute_stacks *stacks);
