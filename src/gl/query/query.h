/* Queries and conditional rendering, which are one context's, and sync objects, which are shared.
 */
#pragma once

#include "gl/buffer/buffer.h"

/* One query at a time may be active in each. */
typedef enum gl_query_slot {
    GL_SLOT_OCCLUSION,
    GL_SLOT_GENERATED, /* This and the next have one for each stream. */
    GL_SLOT_WRITTEN = GL_SLOT_GENERATED + IR_MAX_STREAMS,
    GL_SLOT_TIME = GL_SLOT_WRITTEN + IR_MAX_STREAMS,
    GL_SLOT_COUNT,
} gl_query_slot;

typedef struct gl_query {
    gl_object object;
    GLenum target;
    GLuint index; /* Its stream, when it was last begun. */
    bool is_active;
    render_counter *counter; /* NULL for a timer. */
    uint64_t time;           /* A timer's start while it is active, and then its result. */
} gl_query;

typedef struct gl_query_state {
    gl_query *active[GL_SLOT_COUNT];
    GLuint condition;     /* The query of glBeginConditionalRender, until its end. */
    bool skips_rendering; /* The condition failed: draws, clears and blits do nothing. */
} gl_query_state;

/* The sync object behind a GLsync. If there is none, reports it and returns NULL. */
gl_object *gl_sync_find(gl_context *context, const void *handle);

gl_getter gl_get_timestamp;
