/* How a draw's primitives are rasterised and shaded. It does not change once recorded. */
#pragma once

#include "routine/fragment.h"

/* Passes where (depth - stored + bias), wrapping, is less than `limit`. Depth words are never
 * negative, so that one form serves every comparison. */
typedef struct raster_depth_test {
    int32_t bias, limit;
} raster_depth_test;

raster_depth_test raster_depth_test_for(routine_compare compare);

typedef struct raster_state {
    /* Both NULL if the early depth test is all that the draw does. */
    const routine *span_routine; /* Also NULL where whole blocks need their samples kept apart. */
    const routine *quad_routine;
    const uint32_t *uniforms;
    routine_fragment_data data;

    uint32_t targets; /* A bit for each that is read or written. */
    /* The draw replaces whole pixels, so only its last one in each place need be shaded. */
    bool defers;
    bool shades_by_pixel; /* The quad routine has the shape ROUTINE_PIXELS. */
    bool needs_extra_setup;
    bool multisamples;
    bool point_origin_is_lower;
    uint32_t layer_word; /* If not zero, where the provoking vertex has its layer. */
    routine_extent_state extent;

    /* The depth test before shading. Where the routine tests again, this one only rejects. */
    bool tests_depth, writes_depth;
    bool rejects_farther;  /* Nothing beyond a block's farthest depth passes. */
    bool may_move_farther; /* A stored depth may grow, early or late. */
    raster_depth_test depth_test;
    float depth_scale; /* See routine_depth_scale. */

    bool offsets;
    float offset_factor, offset_units, depth_step;

    atomic_uint_least64_t *samples_passed; /* May be NULL. */
    bool routine_counts;                   /* If not, the early test has the last word. */
} raster_state;
