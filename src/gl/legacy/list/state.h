/* Display lists, as the rest of src/gl sees them. The lists themselves are shared objects. */
#pragma once

#include "gl/entry/prototypes.h"

enum {
    GL_LIMIT_LIST_NESTING = 64,
};

/* One context's, on its thread. A zeroed one is ready. */
typedef struct gl_list_state {
    GLuint base;
    uint32_t depth; /* Of the lists that are running. */

    /* These are zero except between glNewList and glEndList. */
    GLuint name;
    GLenum mode;
    struct gl_recording *recording;
} gl_list_state;

void gl_list_state_free(gl_list_state *state);
