/* One tile of a render target, and the two ways in which its memory may lag behind its contents.
 *
 * A cleared tile is only noted as such until something is drawn to it. A multisampled block whose
 * samples are all equal is merged: only sample 0 is stored. One thread has a tile at a time. */
#pragma once

#include "format/tiling.h"

enum {
    RASTER_TILE_SIDE_BLOCKS = FORMAT_TILE_SIDE / FORMAT_BLOCK_SIDE,
    RASTER_TILE_BLOCKS = RASTER_TILE_SIDE_BLOCKS * RASTER_TILE_SIDE_BLOCKS,
    RASTER_TILE_PIXELS = FORMAT_TILE_SIDE * FORMAT_TILE_SIDE,
};

typedef struct raster_tile_clear {
    uint32_t words[4];
    bool is_pending;
    /* Memory holds just these words, so a tile that is cleared and sampled but never drawn to, as
     * most of a shadow map is, costs nothing from one frame to the next. */
    bool is_in_memory;
} raster_tile_clear;

/* Layers of a level of an image. */
typedef struct raster_surface {
    format_plane plane; /* Of the first. Its pixels are NULL where there is no surface. */
    uint32_t layer_stride;
    uint32_t width, height, samples;
    raster_tile_clear *clears; /* For each tile; or NULL, if clears are not put off. */
    uint8_t *merged;           /* For each block of each tile; or NULL, if none is ever merged. */
} raster_surface;

typedef struct raster_tile_place {
    uint32_t column, row, layer;
} raster_tile_place;

typedef struct raster_surface_tile {
    format_plane plane;    /* From the tile's corner. */
    base_rectangle pixels; /* The part inside the surface, also from the tile's corner. */
    uint32_t samples;
    raster_tile_clear *clear;
    uint8_t *merged;
} raster_surface_tile;

static inline uint32_t raster_tiles_across(uint32_t pixels) {
    return (pixels + FORMAT_TILE_SIDE - 1) / FORMAT_TILE_SIDE;
}

raster_surface_tile raster_surface_tile_at(const raster_surface *surface, raster_tile_place place);

/* Carries out a pending clear, before the tile is changed. */
void raster_write_clear(const raster_surface_tile *tile);
/* Stores every sample of a merged block. */
void raster_unmerge_block(const raster_surface_tile *tile, uint32_t block);
/* Brings all of the tile's memory up to date. Whoever then writes to it resets `is_in_memory`. */
void raster_settle_tile(const raster_surface_tile *tile);

typedef struct raster_clear_value {
    uint32_t words[4];
    uint32_t masks[4]; /* The bits to change. */
    bool is_whole;     /* Those are all the bits that matter. */
} raster_clear_value;

/* Whether clearing an area, counted from the tile's corner, would only make a note. */
bool raster_can_put_off_clear(const raster_surface_tile *tile, base_rectangle area,
                              const raster_clear_value *value);
void raster_clear_tile(const raster_surface_tile *tile, base_rectangle area,
                       const raster_clear_value *value);
