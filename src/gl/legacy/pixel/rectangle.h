/* Draws a rectangle of pixels at the raster position: what glDrawPixels and glCopyPixels share. */
#pragma once

#include "gl/legacy/pixel/memory.h"
#include "gl/legacy/pixel/target.h"

typedef struct gl_pixel_rectangle {
    render_rows rows;
    const gl_bits *bits; /* If not NULL, the pixels are these, and `rows` only says of what kind. */
    bool has_color_indices; /* The layout is then that of stencil values. */
    /* The pixels that there are, counted from the one at the raster position. */
    base_rectangle extent;
} gl_pixel_rectangle;

/* Applies the zoom and the pixel transfer operations. `rows.first` is the extent's first pixel. */
void gl_draw_pixel_rectangle(gl_context *context, const gl_pixel_target *target,
                             const gl_pixel_rectangle *rectangle);
