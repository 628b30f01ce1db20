/* What a context keeps ready for its next draw. One context's, on its thread. */
#pragma once

#include "gl/buffer/buffer.h"
#include "render/draw.h"

enum {
    GL_INDEX_TYPE_COUNT = 3
};

/* A bit for each mode that may be drawn. */
typedef struct gl_legal_modes {
    uint32_t arrays, indexed;
} gl_legal_modes;

/* The references behind one stage's textures and images. */
typedef struct gl_held_textures {
    gl_buffer *buffers[IR_MAX_SAMPLERS];
    uint32_t count;
    gl_buffer *image_buffers[IR_MAX_IMAGES];
    uint32_t image_count;
} gl_held_textures;

typedef struct gl_draw_state {
    gl_legal_modes modes;
    bool has_effect;  /* There is a program, and no failed condition. */
    uint32_t changes; /* The render_change bits that the renderer has not seen. */
    /* The parts of each call that come from state. */
    render_draw_call array_call, indexed_calls[GL_INDEX_TYPE_COUNT];

    bool has_warned_of_smoothing, has_warned_of_cancel;
    bool framebuffer_is_complete;
    const char *pipeline_fault; /* Why the pipeline in use cannot run, or NULL. */
    int32_t conflicting_unit;   /* One that samplers of two types read, or -1. */
    /* It holds references to its images, so that no other context can free them. The context's
     * bindings hold the rest. */
    render_state render;
    gl_held_textures held[IR_STAGE_COUNT];

    /* What the compatibility profile and OpenGL ES add: see gl_draw_prepare. */
    bool needs_preparing;
    uint32_t client_arrays; /* A bit for each enabled array in the caller's memory. */
    render_buffer *stream;  /* Vertices that are used once. */
    size_t stream_used;
    struct gl_executable *fixed_fragment; /* Stands in for a missing fragment shader. */

    render_range *ranges; /* For multi-draws. */
    uint32_t range_capacity;
} gl_draw_state;

/* Brings all of that up to date with the context's dirty state. */
void gl_draw_update(gl_context *context);
/* Lets go of the images of the groups in `dirty`, which may be the last references to them. */
void gl_draw_release_images(gl_draw_state *state, uint32_t dirty);
void gl_draw_state_free(gl_draw_state *state);

static inline bool gl_mode_is_among(GLenum mode, uint32_t modes) {
    return mode < 32 && modes >> mode & 1;
}

/* The lock must be held. */
gl_legal_modes gl_find_legal_modes(gl_context *context);
/* Reports why a mode is not among them. */
void gl_refuse_mode(gl_context *context, GLenum mode, bool is_indexed);
