/* Records draws and clears. */
#pragma once

#include "render/state.h"

/* One entry of a multi-draw, or the whole of any other draw. */
typedef struct render_range {
    /* The first vertex of an array draw. For an indexed draw, a byte offset into the element
     * buffer, or with no such buffer the address of the caller's indices. */
    uintptr_t start;
    uint32_t count; /* Indices past the end of the element buffer are not drawn. */
    int32_t base_vertex;
} render_range;

typedef struct render_draw_call {
    geometry_topology topology;
    uint32_t index_size; /* 1, 2 or 4 bytes, or 0 for an array draw. */
    render_buffer *elements;
    bool restarts;
    uint32_t restart_index;
    uint32_t patch_vertices;
    uint32_t first_draw_id; /* gl_DrawID counts on from here, by one for each range. */
    const render_range *ranges;
    uint32_t range_count;
    uint32_t instance_count, base_instance;
    bool vertex_id_omits_base; /* gl_VertexID is the index alone, or counts from zero. */
} render_draw_call;

/* `changes` has the render_change bits of whatever differs from the previous draw's state.
 * Only patches suit an evaluation shader, and they suit nothing else: other draws make nothing.
 * Returns false, with nothing drawn, when memory runs out. */
bool render_draw(render_context *context, const render_state *state, uint32_t changes,
                 const render_draw_call *call);

typedef struct render_clear_call {
    base_rectangle scissor;
    bool reaches_last_layer; /* Of each image, which may have more than the framebuffer. */
    uint8_t color_masks[IR_MAX_COLORS]; /* The channels to clear in each target; bit 0 is red. */
    format_color color;                 /* Each target reads it as its format does. */
    bool converts_srgb;
    bool clears_depth;
    float depth;
    uint8_t stencil_mask; /* The bits to clear. */
    uint8_t stencil;
} render_clear_call;

/* Clears every layer. */
void render_clear(render_context *context, const render_framebuffer *framebuffer,
                  const render_clear_call *call);
