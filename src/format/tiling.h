/* Where each pixel of an image is stored.
 *
 * Textures and render targets share one layout: rows of 4 x 4 blocks, each block four 2 x 2 quads.
 * So a quad is four adjacent lanes, a block of 32-bit pixels is one cache line and one AVX-512
 * vector, and a filter's footprint seldom leaves that line.
 *
 *     10 11 14 15
 *      8  9 12 13      A pixel wider than a word is split: the block holds word 0 of its 16
 *      2  3  6  7      pixels, then word 1, and so on. No access needs a transposition.
 *      0  1  4  5
 */
#pragma once

#include "base/basics.h"

enum {
    FORMAT_BLOCK_SIDE = 4,
    FORMAT_BLOCK_PIXELS = 16,
    FORMAT_WORD_STRIDE = 64, /* From one word of a pixel to the next. */
    FORMAT_TILE_SIDE = 64,   /* The unit of rendering work, and of lazy clears. */
    FORMAT_MAX_SIDE = 16384,
    FORMAT_MAX_LEVELS = 15,
    FORMAT_MAX_SAMPLES = 4,
};

/* A two-dimensional array of pixels. */
typedef struct format_plane {
    uint8_t *pixels;
    uint32_t pitch;         /* Bytes from one row of blocks to the next. */
    uint32_t sample_stride; /* Bytes from one sample's whole plane to the next's. */
    uint32_t pixel_size;
} format_plane;

static inline uint32_t format_pixel_in_block(uint32_t x, uint32_t y) {
    return (x & 1) | (y & 1) << 1 | (x & 2) << 1 | (y & 2) << 2;
}

static inline uint8_t *format_block_at(const format_plane *plane, uint32_t x, uint32_t y) {
    return plane->pixels + (size_t)(y / FORMAT_BLOCK_SIDE) * plane->pitch +
           (size_t)(x / FORMAT_BLOCK_SIDE) * FORMAT_BLOCK_PIXELS * plane->pixel_size;
}

/* The first word of sample 0. */
static inline uint8_t *format_pixel_at(const format_plane *plane, uint32_t x, uint32_t y) {
    return format_block_at(plane, x, y) +
           (size_t)format_pixel_in_block(x, y) * base_min_unsigned(plane->pixel_size, 4);
}
