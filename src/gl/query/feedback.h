/* Transform feedback objects. One context's, on its thread. */
#pragma once

#include "gl/buffer/buffer.h"
#include "gl/program/program.h"

typedef struct gl_feedback {
    gl_object object;
    gl_buffer_range bindings[RENDER_MAX_FEEDBACK_BUFFERS];

    /* These last from glBeginTransformFeedback to its end. */
    gl_program *program; /* NULL unless it is active. */
    bool is_paused;
    ir_primitive primitive;
    gl_buffer_range ranges[RENDER_MAX_FEEDBACK_BUFFERS]; /* The bindings that it fills. */
    render_counter *vertices[IR_MAX_STREAMS];
    uint64_t reserved_vertices; /* OpenGL ES counts them as draws are made. */

    /* The counts of the capture that ended last, for drawing. NULL until one has. */
    render_counter *captured[IR_MAX_STREAMS];
} gl_feedback;

typedef struct gl_feedback_state {
    gl_feedback *bound; /* Never NULL. */
    gl_feedback *default_object;
} gl_feedback_state;

bool gl_feedback_state_start(gl_feedback_state *state);
void gl_feedback_state_free(gl_context *context);

/* The bound object if draws are captured now, and otherwise NULL. */
static inline const gl_feedback *gl_feedback_capturing(const gl_feedback_state *state) {
    return state->bound->program && !state->bound->is_paused ? state->bound : NULL;
}

/* Each reports it if not. A paused object is active, but not capturing. */
bool gl_check_feedback_inactive(gl_context *context, const gl_feedback *feedback);
bool gl_check_not_capturing(gl_context *context);

/* NULL if there is no such object. Zero names the default one. */
gl_feedback *gl_feedback_find(gl_context *context, GLuint name);

gl_getter gl_get_feedback_status;
