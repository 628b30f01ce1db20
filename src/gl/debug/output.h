/* KHR_debug's messages: which are wanted, and where they go. One context's, on its thread. */
#pragma once

#include "gl/get/value.h"
#include "gl/limits.h"

typedef struct gl_message {
    GLenum source, type, severity;
    GLuint id;
    GLsizei length;
    char *text; /* Ends with a NUL, which the length leaves out. */
} gl_message;

typedef struct gl_debug_group {
    gl_message message;
    uint32_t first_filter;
} gl_debug_group;

typedef struct gl_debug_state {
    bool is_enabled, is_synchronous;
    bool prints_errors;
    bool is_muted;       /* A check is being run for its answer alone. */
    uint32_t muted_rule; /* The last that such a check found broken. */
    GLDEBUGPROC callback;
    const void *callback_data;

    gl_message log[GL_LIMIT_LOGGED_MESSAGES]; /* A ring. */
    uint32_t log_first, log_count;

    /* Each glDebugMessageControl, oldest first. A group's filters go when it is popped. */
    struct gl_message_filter *filters;
    uint32_t filter_count, filter_capacity;
    gl_debug_group groups[GL_LIMIT_DEBUG_GROUPS];
    uint32_t top_group; /* Group 0 is the default one. */
} gl_debug_state;

/* Whether anyone might see a message, which is otherwise not worth making. */
static inline bool gl_debug_is_heard(const gl_debug_state *debug) {
    return debug->is_enabled | debug->prints_errors;
}

/* Gives a message that passes the filters to the callback, or copies it to the log. */
void gl_debug_send(gl_context *context, const gl_message *message);
void gl_debug_free(gl_debug_state *debug);

/* A copy of a caller's text, which ends at its NUL if `length` is negative, and must be shorter
 * than `limit`. On failure, reports the error and returns NULL. */
char *gl_debug_copy_text(gl_context *context, const GLchar *text, GLsizei *length, GLsizei limit);

gl_getter gl_get_next_message_length, gl_get_group_depth;
