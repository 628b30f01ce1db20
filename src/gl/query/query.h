/* Queries, conditional rendering, transform feedback and sync objects. Only the last are shared. */
#pragma once

#include "gl/buffer/buffer.h"

/* One query at a time may be active in each. */
typedef enum gl_query_slot {
    GL_SLOT_OCCLUSION,
    GL_SLOT_GENERATED,
    GL_SLOT_WRITTEN,
    GL_SLOT_TIME,
    GL_SLOT_COUNT,
} gl_query_slot;

typedef struct gl_query {
    gl_object object;
    GLenum target;
    bool is_active;
    render_counter *counter; /* NULL for a timer. */
    uint64_t time;           /* A timer's start while it is active, and then its result. */
} gl_query;

typedef struct gl_query_state {
    gl_query *active[GL_SLOT_COUNT];
    GLuint condition;     /* The query of glBeginConditionalRender, until its end. */
    bool skips_rendering; /* The condition failed: draws, clears and blits do nothing. */
} gl_query_state;

typedef struct gl_feedback_state {
    render_counter *vertices; /* NULL unless feedback is active. */
    ir_primitive primitive;
    gl_buffer_range ranges[RENDER_MAX_FEEDBACK_BUFFERS]; /* The ones in use, as it began. */
} gl_feedback_state;

/* Ends feedback, if it is active. */
void gl_feedback_stop(gl_context *context);

/* Reports it if feedback is active. */
bool gl_check_feedback_inactive(gl_context *context);

/* The sync object behind a GLsync. If there is none, reports it and returns NULL. */
gl_object *gl_sync_find(gl_context *context, const void *handle);

gl_getter gl_get_timestamp;
