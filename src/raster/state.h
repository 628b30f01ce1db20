/* How a draw's primitives are rasterised and shaded. It does not change once recorded. */
#pragma once

#include "routine/fragment.h"

/* A comparison of two words that are under 2^30, in a form that needs no branch on its kind. */
typedef struct raster_comparison {
    /* It holds where (value - stored + bias), wrapping, is less than `limit`. */
    int32_t bias, limit;
    /* Or, more cheaply but only for an ordering, where (value - stored + sign_bias) is negative. */
    int32_t sign_bias;
    bool is_ordering;
} raster_comparison;

raster_comparison raster_comparison_for(routine_compare compare);

/* Gives (stored * factor + addend), except that a stored value of `stop` stays. */
typedef struct raster_stencil_operation {
    int32_t factor, addend, stop;
} raster_stencil_operation;

typedef struct raster_stencil_face {
    raster_comparison test;
    int32_t masked_reference, compare_mask;
    int32_t write_mask; /* Zero if no operation changes anything. */
    raster_stencil_operation on_stencil_fail, on_depth_fail, on_pass;
} raster_stencil_face;

raster_stencil_face raster_stencil_face_for(routine_stencil_face face, routine_stencil_data data);

/* Each pixel that is shaded adds to a count of some texture's lookups. */
typedef struct raster_meter {
    const struct raster_meter *next;
    atomic_uint_least64_t *count;
    uint32_t per_pixel;
} raster_meter;

typedef struct raster_state {
    /* Both NULL if the early tests are all that the draw does. */
    const routine *span_routine; /* Also NULL where whole blocks need their samples kept apart. */
    const routine *quad_routine;
    const uint32_t *uniforms;
    routine_fragment_data data;
    const raster_meter *meters;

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
    bool changes_depth;    /* Early or late. */
    bool may_move_farther; /* That may make a stored depth grow. */
    raster_comparison depth_test;
    float depth_scale;                  /* See routine_depth_scale. */
    const raster_stencil_face *stencil; /* Front and back; or NULL, if there is no early test. */

    bool offsets;
    float offset_factor, offset_units, depth_step;

    atomic_uint_least64_t *samples_passed; /* May be NULL. */
    bool routine_counts;                   /* If not, the early test has the last word. */
} raster_state;
