/* Reads a tile as one sample a pixel. Colours are averaged; integers, depths and stencil values
 * take sample 0. */
#pragma once

#include "render/image.h"

typedef enum render_averaging {
    RENDER_FIRST_SAMPLE,
    RENDER_AVERAGE_BYTES,
    RENDER_AVERAGE_COLORS,
} render_averaging;

typedef struct render_resolver {
    format_layout layout; /* With FORMAT_SRGB, linear values are averaged. */
    render_averaging averaging;
} render_resolver;

render_resolver render_make_resolver(format_layout layout, uint32_t samples);

/* In both, the view is not solid, and `strip` is a part of its area in one row of blocks. */

/* Writes each block that the strip touches, side by side. */
void render_resolve_blocks(const render_resolver *resolver, const render_tile_view *view,
                           base_rectangle strip, uint8_t *blocks);
/* `rows` is the strip's bottom left pixel. */
void render_resolve_rows(const render_resolver *resolver, const render_tile_view *view,
                         base_rectangle strip, uint8_t *rows, ptrdiff_t stride);
