/* What a context keeps ready for its next draw. One context's, on its thread. */
#pragma once

#include "gl/buffer/buffer.h"
#include "render/draw.h"

typedef struct gl_draw_state {
    /* A bit for each mode that may be drawn now, without and with indices. */
    uint32_t array_modes, indexed_modes;
    bool has_effect;  /* There is a program, and no failed condition. */
    uint32_t changes; /* The render_change bits that the renderer has not seen. */
    render_draw_call call;

    bool framebuffer_is_complete;
    /* It holds references to its images, so that no other context can free them. */
    render_state render;
    gl_buffer *texture_buffers[IR_STAGE_COUNT][IR_MAX_SAMPLERS];
    uint32_t texture_counts[IR_STAGE_COUNT];

    render_range *ranges; /* For multi-draws. */
    uint32_t range_capacity;
} gl_draw_state;

void gl_draw_state_free(gl_draw_state *state);
