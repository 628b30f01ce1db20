/* A raster worker's memory, and the steps that share it. For use inside src/raster.
 *
 *     tile.c              follows the runs, and decides when pixels are shaded
 *     setup_kernel.c      primitives -> edges and planes, with shape.h and line_shape.h
 *     cover_kernel.c      edges -> covered samples and early tests, with listing.h and footprint.h
 *     visible_kernel.c    what deferred draws left visible -> the queues
 *     queue.c             the queues -> the fragment routines
 *
 * A deferred draw only notes, for each sample, which primitive got there last. Any other draw
 * queues its covered quads at once. Coordinates here count from the tile's corner. */
#pragma once

#include "base/kernel.h"
#include "raster/raster.h"

enum {
    RASTER_MAX_SHAPES = 64,
    RASTER_MAX_DEFERRED = 256,
    RASTER_QUEUE_LANES = 2048,
    RASTER_BLOCK_QUADS = FORMAT_BLOCK_PIXELS / IR_QUAD_LANES,
};

typedef int32_t raster_integers[RASTER_MAX_SHAPES];
typedef float raster_floats[RASTER_MAX_SHAPES];

/* A bit for each block of the tile. */
typedef struct raster_block_set {
    uint16_t rows[RASTER_TILE_SIDE_BLOCKS];
} raster_block_set;

/* Where sample 0 of a row's first pixel is. */
typedef struct raster_row {
    int32_t *depths, *ids;
} raster_row;

/* Primitives that are ready to be covered, field by field. */
typedef struct raster_shapes {
    /* A pixel's centre is inside where at_origin + x * per_x + y * per_y is not negative. Adding
     * `to_samples` tests a sample instead. */
    struct {
        raster_integers per_x, per_y, at_origin;
        raster_integers per_xy; /* Both as the halves of a word, unless edges are long. */
        raster_integers to_samples[FORMAT_MAX_SAMPLES];
    } edges[3];
    /* In pixels, with both ends included. */
    struct {
        raster_integers left, bottom, right, top;
    } box;
    /* The corners of a rectangle that cuts samples off where the edges do not. They are included,
     * and have x and y in subpixels as the halves of a word. */
    raster_integers lower_limit, upper_limit;
    raster_integers ids;
    raster_floats z_per_x, z_per_y, z_at_origin, lowest_z, highest_z;

    const routine_primitive *primitives;
    routine_primitive_kind kind;
    uint64_t present;                  /* A bit for each that may cover a sample. */
    bool needs_limits, has_long_edges; /* For any of them. */
    uint32_t first_setup;              /* A byte offset. */
    base_rectangle extent;
} raster_shapes;

/* The primitives of a deferred draw whose pixels are still to be shaded. */
typedef struct raster_deferred {
    const raster_state *state;
    uint32_t first_setup, end_setup;
    base_rectangle extent;
} raster_deferred;

/* The last primitive is repeated to the end of its vector. */
typedef void raster_setup_function(raster_worker *worker, routine_primitive_kind kind,
                                   const routine_primitive *primitives, uint32_t count);
typedef void raster_cover_function(raster_worker *worker);
typedef void raster_visible_function(raster_worker *worker, const raster_deferred *deferred);

BASE_DECLARE_KERNEL(raster_setup_function, raster_set_up);
BASE_DECLARE_KERNEL(raster_cover_function, raster_cover);
BASE_DECLARE_KERNEL(raster_visible_function, raster_shade_visible);

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there is one for each thread. */
struct raster_worker {
    routine_setup setups[ROUTINE_MAX_SETUPS];
    routine_extra_setup extra_setups[ROUTINE_MAX_SETUPS];

    /* For each sample, `first_id` plus the offset of a set-up. Ids only grow, so what earlier
     * tiles left behind never needs clearing. */
    int32_t ids[FORMAT_MAX_SAMPLES][RASTER_TILE_PIXELS];
    /* No depth in the block is greater. A vector may be read from any of them. */
    int32_t farthest[RASTER_TILE_BLOCKS + IR_MAX_LANES];
    int32_t farthest_in_tile;
    raster_block_set drawn_blocks; /* Those whose `farthest` may since have come nearer. */
    _Alignas(BASE_CACHE_LINE) raster_shapes shapes;

    /* Of each pixel in a row of blocks. */
    _Alignas(BASE_CACHE_LINE) float pixel_x[ROUTINE_ROW_PIXELS];
    float pixel_y[ROUTINE_ROW_PIXELS];
    uint32_t pixel_places[ROUTINE_ROW_PIXELS];
    float block_y[RASTER_TILE_SIDE_BLOCKS][FORMAT_BLOCK_PIXELS]; /* Of any block in each row. */

    raster_row rows[FORMAT_TILE_SIDE];

    uint32_t lane_setups[RASTER_QUEUE_LANES + IR_MAX_SPLIT_LANES];
    uint32_t places[RASTER_QUEUE_LANES + IR_MAX_SPLIT_LANES];
    routine_span spans[RASTER_TILE_BLOCKS];
    uint32_t span_count;
    /* Quads that may overlap are queued in four columns. One quad always goes to the same column,
     * so it keeps its order and is never twice in a vector. */
    uint32_t column_ends[RASTER_BLOCK_QUADS];
    raster_block_set split_blocks; /* Multisampled blocks that those quads are in. */

    raster_setup_function *set_up;
    raster_cover_function *cover;
    raster_visible_function *shade_visible;

    const raster_tile_job *tile;
    const raster_state *state;
    uint32_t samples;
    uint32_t ready_targets;
    raster_surface_tile targets[ROUTINE_TARGET_COUNT];
    routine_fragment_job job;
    uint64_t samples_passed;

    uint32_t setup_count;
    int32_t first_id;
    uint32_t deferred_count;
    raster_deferred deferred[RASTER_MAX_DEFERRED];
};

/* A pixel's number in its row of blocks. */
static inline uint32_t raster_pixel_in_row(uint32_t x, uint32_t y) {
    return x / FORMAT_BLOCK_SIDE * FORMAT_BLOCK_PIXELS + format_pixel_in_block(x, y);
}

/* In subpixels from a pixel's centre, where every sample is unless the draw multisamples. */
static inline int32_t raster_sample_offset(bool multisamples, size_t sample, size_t axis) {
    return multisamples ? routine_sample_offsets[sample][axis] : 0;
}

/* Adds to a row of pixel_places to make it the row of blocks `row`. */
static inline uint32_t raster_row_place(uint32_t row) {
    return row * FORMAT_BLOCK_SIDE << ROUTINE_PLACE_Y;
}

/* Each of these empties a queue, with the routines of the worker's current state. */
void raster_shade_spans(raster_worker *worker);
void raster_shade_columns(raster_worker *worker);
/* For a deferred draw's quads, which follow each other and do not overlap. */
void raster_shade_lanes(raster_worker *worker, uint32_t count);

/* Make a multisampled block's colours ready for the quad routine, or for the span routine. That
 * one writes sample 0 alone, so it cannot have a block whose old samples differ and matter. */
void raster_unmerge(raster_worker *worker, uint32_t block);
bool raster_merge(raster_worker *worker, uint32_t block);

static inline void raster_queue_blocks(raster_worker *worker, uint32_t setup, uint32_t row,
                                       uint32_t column, uint32_t count) {
    uint32_t first = column * FORMAT_BLOCK_PIXELS;
    uint32_t end = first + count * FORMAT_BLOCK_PIXELS;
    if (worker->span_count) {
        routine_span *last = &worker->spans[worker->span_count - 1];
        if (last->setup == setup && last->row == row && last->end_pixel == first) {
            last->end_pixel = end;
            return;
        }
    }
    worker->spans[worker->span_count++] = (routine_span){setup, row, first, end};
}
