/* What the encoders share: they choose two ends, and give each pixel the nearest step between. */
#pragma once

#include "format/compressed/codec.h"

/* Up to 16 colours. A channel that does not count is zero. */
typedef struct format_points {
    int32_t colors[16][4];
} format_points;

/* The pixels' first `channels` bytes. */
format_points format_points_of(const format_block_pixels *pixels, uint32_t channels);

/* The two points furthest apart, which find a block's main axis with integers alone and keep a
 * block of two colours exact. `ignored` has a bit for each point that does not count. */
void format_furthest_pair(const format_points *points, uint32_t ignored, uint32_t pair[2]);

/* The nearest of the palette's first `count` colours. Its squared distance is added to `error`,
 * which may be NULL. */
uint32_t format_nearest(const int32_t color[4], const format_points *palette, uint32_t count,
                        int64_t *error);
