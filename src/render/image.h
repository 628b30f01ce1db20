/* The pixels of textures, renderbuffers and window surfaces, laid out as format/tiling.h says.
 *
 * An image is counted by reference, and contexts on several threads may share it. Its memory is
 * current only after one of the `prepare` calls or inside a tile visitor: recorded draws may still
 * be due, cleared tiles may be unwritten, and equal samples may be stored once. */
#pragma once

#include "base/spin.h"
#include "format/format.h"
#include "format/tiling.h"
#include "render/context.h"

#include <stdatomic.h>

typedef struct render_image_shape {
    format_id format;
    uint32_t width, height;
    uint32_t layers;  /* Array layers, cube faces or depth slices: at least 1. */
    uint32_t levels;  /* At least 1. */
    uint32_t samples; /* 1 or 4. */
    bool is_volume;   /* Layers halve with each level. */
    bool has_stencil; /* With a depth format. */
} render_image_shape;

typedef struct render_level {
    uint32_t width, height, layers;
    uint32_t offset; /* Of layer 0, from the image's pixels. */
    uint32_t pitch, sample_stride, layer_stride;
} render_level;

typedef struct render_image {
    render_image_shape shape;
    /* One allocation under 2 GiB. Reading 16 bytes past any pixel is safe. */
    uint8_t *pixels;
    render_level levels[FORMAT_MAX_LEVELS];
    /* A depth-stencil image keeps its stencil values apart, in this FORMAT_STENCIL8 image. */
    struct render_image *stencil;

    /* The rest is the renderer's own. */
    atomic_uint references;
    atomic_uint batch_uses;
    atomic_bool is_unsettled;
    atomic_bool remembers_clears; /* Some tile's may be `is_in_memory`. */
    base_spin_lock settling;
    struct raster_tile_clear *clears;
    uint8_t *merged_blocks;

    /* See render/cells.h. `settling` guards those that are not atomic. */
    struct render_cells *cells;
    bool has_had_cells;
    atomic_bool has_changed;       /* Since cells were last asked for. */
    atomic_uint_least64_t lookups; /* Roughly, of the present contents. */
    uint64_t earlier_lookups;      /* Of the contents before those. */
} render_image;

/* A layer of a level. */
typedef struct render_surface {
    render_image *image; /* NULL for no surface. */
    uint32_t level, layer;
} render_surface;

/* Sides are from 1 to FORMAT_MAX_SIDE. Every pixel starts as zero. NULL when memory runs out. */
render_image *render_image_create(base_budget *budget, const render_image_shape *shape);
/* Whether its pixels take under 2 GiB. No other image can be created. */
bool render_image_is_addressable(const render_image_shape *shape);
render_image *render_image_retain(render_image *image);
void render_image_release(render_image *image);

format_plane render_surface_plane(render_surface surface);

/* Make the image's memory current, and safe to read or to write. Its stencil image is separate. */
void render_image_prepare_read(render_context *context, render_image *image);
void render_image_prepare_write(render_context *context, render_image *image);
/* Every writer calls this afterwards. */
static inline void render_image_finish_write(render_image *image) {
    atomic_store_explicit(&image->has_changed, true, memory_order_release);
}
/* For a writer that has no need to wait for the batch, once the image is prepared for reading. */
void render_image_forget_clears(render_image *image);

/* The part of one tile that a visitor is to read. */
typedef struct render_tile_view {
    base_rectangle area; /* In the surface's pixels. */
    format_plane plane;  /* The whole surface. */
    /* If not NULL, every sample of the area has these bytes, and the plane holds nothing. */
    const void *solid;
    /* If not NULL, a byte for each block of the tile, 16 to a row. Where it is set, the samples of
     * each pixel are equal and only sample 0 is stored. */
    const uint8_t *merged_blocks;
} render_tile_view;

typedef void render_tile_visitor(void *data, const render_tile_view *view);

/* Shows a visitor an area inside the surface, tile by tile on several threads. Where the batch
 * draws to the surface, each tile is shown as it is finished, while it is still in cache. */
void render_visit_tiles(render_context *context, render_surface surface, base_rectangle area,
                        render_tile_visitor *visitor, void *data);
