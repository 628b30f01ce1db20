/* Moves pixels, unconverted, between a plane's blocks and plain rows. */
#pragma once

#include "format/format.h"
#include "format/tiling.h"

enum {
    RENDER_MAX_PIXEL_SIZE = 16,
    /* Transfers work on strips: one row of a tile's blocks, which fits the first-level cache. */
    RENDER_RUN_SIZE = FORMAT_TILE_SIDE * RENDER_MAX_PIXEL_SIZE,
    RENDER_STRIP_SIZE = RENDER_RUN_SIZE * FORMAT_BLOCK_SIDE,
};

/* `rows` is the area's bottom left pixel. Only sample 0 is touched. */
void render_untile(const format_plane *plane, base_rectangle area, uint8_t *rows, ptrdiff_t stride);
void render_tile(const format_plane *plane, base_rectangle area, const uint8_t *rows,
                 ptrdiff_t stride);

/* Puts the pixels of row `y` that `columns` names side by side. */
void render_gather_row(const format_plane *plane, const int32_t *columns, int32_t y, uint32_t count,
                       uint8_t *row);

/* Repeats the first pixel of a row until there are `count`. */
void render_repeat_pixel(uint8_t *row, size_t pixel_size, uint32_t count);

static inline format_plane render_sample_plane(format_plane plane, uint32_t sample) {
    plane.pixels += (size_t)sample * plane.sample_stride;
    return plane;
}

/* The first multiple of `side`, a power of two, above `position`; or `limit` if that is less. */
static inline int32_t render_next_boundary(int32_t position, int32_t side, int32_t limit) {
    return base_min((position | (side - 1)) + 1, limit);
}
