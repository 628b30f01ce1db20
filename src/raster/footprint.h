/* Coverage and the early tests for one vector of pixels. For cover_kernel.c.
 *
 * A vector's footprint is a quad, two quads side by side, or a block. Truths are kept in the signs
 * of words, which arithmetic gives with no comparison. */
#pragma once

#include "base/simd.h"
#include "raster/worker.h"

enum {
    FOOTPRINT_WIDTH = SIMD_LANES == 4 ? 2 : 4,
    FOOTPRINT_HEIGHT = SIMD_LANES / FOOTPRINT_WIDTH,
};

/* The loops are specialised by a constant set of these. */
typedef enum cover_feature {
    COVER_EDGES = 1 << 0,
    COVER_LONG_EDGES = 1 << 1, /* With COVER_EDGES: their steps do not fit in halves of words. */
    COVER_LIMITS = 1 << 2,
    COVER_SAMPLES = 1 << 3,
    COVER_QUEUES = 1 << 4, /* What is covered is queued, and no id is written. */
    /* The usual tests: an integer depth is ordered and written, and that is all. */
    COVER_PLAIN = 1 << 5,
} cover_feature;

/* A footprint of a shape. As a word, its x and y are the halves that `per_xy` multiplies. */
typedef struct cover_footprint {
    uint8_t x, shape, y, unused;
} cover_footprint;

enum {
    FOOTPRINT_SHAPE = 1 << 8,
    FOOTPRINT_Y = 1 << 16,
    FOOTPRINT_XY_BITS = 0xff | 0xff * FOOTPRINT_Y,
};

/* What stays the same for all of a call's shapes. */
typedef struct cover_pass {
    simd_int lane_xy;
    simd_int sign_bias;
    simd_float depth_scale;
    raster_worker *worker;
    const raster_stencil_face *stencil;
    size_t depth_sample_stride;                 /* In words. */
    float sample_places[FORMAT_MAX_SAMPLES][2]; /* In pixels, from the centre. */
    bool tests_depth, writes_depth, orders_depth, scales_depth, writes_ids, counts, multisamples;
} cover_pass;

/* What every footprint of a shape needs. */
typedef struct cover_shape {
    size_t number;
    simd_float z_per_x, z_per_y, z_at_origin, lowest_z, highest_z;
    simd_int id;
} cover_shape;

typedef struct cover_pixels {
    simd_int xy;
    simd_float x, y;
    simd_int edges[3];
    int32_t *depths, *ids; /* Of sample 0. */
    size_t row, first;     /* The row of blocks, and the first pixel's number in it. */
} cover_pixels;

BASE_INLINE uint32_t cover_samples(uint32_t features) {
    return features & COVER_SAMPLES ? FORMAT_MAX_SAMPLES : 1;
}

BASE_INLINE cover_shape cover_load_shape(const raster_shapes *shapes, size_t number) {
    return (cover_shape){
        .number = number,
        .z_per_x = simd_splat_float(shapes->z_per_x[number]),
        .z_per_y = simd_splat_float(shapes->z_per_y[number]),
        .z_at_origin = simd_splat_float(shapes->z_at_origin[number]),
        .lowest_z = simd_splat_float(shapes->lowest_z[number]),
        .highest_z = simd_splat_float(shapes->highest_z[number]),
        .id = simd_splat(shapes->ids[number]),
    };
}

/* What an edge gains from the origin to some pixels. */
BASE_INLINE simd_int cover_edge_change(const raster_shapes *shapes, uint32_t features, size_t shape,
                                       int edge, simd_int xy) {
    if (features & COVER_LONG_EDGES) {
        return (xy & UINT16_MAX) * shapes->edges[edge].per_x[shape] +
               (xy >> 16) * shapes->edges[edge].per_y[shape];
    }
    return simd_dot_halves(xy, simd_splat(shapes->edges[edge].per_xy[shape]));
}

/* The arguments are the corner of a footprint. A step in x is four pixels along a row of blocks,
 * except that a block's right-hand quads start at its pixels 4 and 12. */
BASE_INLINE cover_pixels cover_pixels_at(const raster_worker *worker, size_t x, size_t y) {
    size_t along_row = FORMAT_BLOCK_SIDE * x - (SIMD_LANES == 4 ? 2 * (x & 2) : 0);
    size_t up_block = SIMD_LANES == 16 ? 0 : FORMAT_BLOCK_SIDE * (y & 2);
    const float *block_y = (const float *)worker->block_y;
    return (cover_pixels){
        .x = (simd_float)simd_load(worker->pixel_x + along_row),
        .y = (simd_float)simd_load(block_y + FORMAT_BLOCK_SIDE * y),
        .depths = worker->rows[y].depths + along_row,
        .ids = worker->rows[y].ids + along_row,
        .row = y / FORMAT_BLOCK_SIDE,
        .first = along_row + up_block,
    };
}

BASE_INLINE cover_pixels cover_find_pixels(const cover_pass *pass, uint32_t features,
                                           const cover_footprint *footprint) {
    const raster_shapes *shapes = &pass->worker->shapes;
    cover_pixels pixels = cover_pixels_at(pass->worker, footprint->x, footprint->y);
    int32_t word;
    memcpy(&word, footprint, sizeof word);
    pixels.xy = (simd_splat(word) + pass->lane_xy) & FOOTPRINT_XY_BITS;
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        pixels.edges[i] = cover_edge_change(shapes, features, footprint->shape, i, pixels.xy) +
                          shapes->edges[i].at_origin[footprint->shape];
    }
    return pixels;
}

/* Both halves are compared at once. One borrows from the other only if it is outside already. */
BASE_INLINE simd_int cover_outside_limits(const cover_pass *pass, uint32_t features, size_t shape,
                                          simd_int xy, uint32_t sample) {
    const raster_shapes *shapes = &pass->worker->shapes;
    bool multisamples = (features & COVER_SAMPLES) && pass->multisamples;
    int32_t x = ROUTINE_PIXEL_CENTER + raster_sample_offset(multisamples, sample, 0);
    int32_t y = ROUTINE_PIXEL_CENTER + raster_sample_offset(multisamples, sample, 1);
    simd_int position = xy * ROUTINE_SUBPIXELS + (x + y * FOOTPRINT_Y);
    simd_int outside =
        (position - shapes->lower_limit[shape]) | (shapes->upper_limit[shape] - position);
    return outside | (simd_int)((simd_unsigned)outside << 16);
}

BASE_INLINE simd_int cover_outside(const cover_pass *pass, uint32_t features, size_t shape,
                                   const cover_pixels *pixels, uint32_t sample) {
    const raster_shapes *shapes = &pass->worker->shapes;
    int edge_count = features & COVER_EDGES ? 3 : 0;
    simd_int outside = simd_splat(0);
#pragma GCC unroll 3
    for (int i = 0; i < edge_count; i++) {
        outside |= pixels->edges[i] +
                   (features & COVER_SAMPLES ? shapes->edges[i].to_samples[sample][shape] : 0);
    }
    if (features & COVER_LIMITS) {
        outside |= cover_outside_limits(pass, features, shape, pixels->xy, sample);
    }
    return outside;
}

BASE_INLINE uint8_t *cover_address(const format_plane *plane, size_t pixel_size, size_t row,
                                   size_t first, size_t sample) {
    return plane->pixels + row * plane->pitch + first * pixel_size + sample * plane->sample_stride;
}

/* Rounds at the same steps as the fragment routine does. */
BASE_INLINE simd_int cover_depth(const cover_pass *pass, uint32_t features,
                                 const cover_shape *shape, const cover_pixels *pixels,
                                 uint32_t sample) {
    simd_float x = pixels->x;
    simd_float y = pixels->y;
    if (features & COVER_SAMPLES) {
        x += pass->sample_places[sample][0];
        y += pass->sample_places[sample][1];
    }
    simd_float change = shape->z_per_x * x + shape->z_per_y * y;
    simd_float z = simd_clamp_float(change + shape->z_at_origin, shape->lowest_z, shape->highest_z);
    if ((features & COVER_PLAIN) || pass->scales_depth) {
        return simd_round(z * pass->depth_scale);
    }
    return (simd_int)z;
}

BASE_INLINE simd_int cover_compare(const raster_comparison *comparison, simd_int value,
                                   simd_int stored) {
    simd_int difference = simd_wrapping_add(value - stored, simd_splat(comparison->bias));
    return simd_select(simd_less(difference, simd_splat(comparison->limit)), simd_splat(-1),
                       simd_splat(0));
}

/* Returns the candidates that pass, and writes their depths. */
BASE_INLINE simd_int cover_test_depth(const cover_pass *pass, uint32_t features,
                                      const cover_shape *shape, const cover_pixels *pixels,
                                      uint32_t sample, simd_int candidates) {
    bool is_plain = features & COVER_PLAIN;
    if (!is_plain && !pass->tests_depth) {
        return candidates;
    }
    simd_int *stored = (simd_int *)(pixels->depths + sample * pass->depth_sample_stride);
    simd_int depth = cover_depth(pass, features, shape, pixels, sample);
    if (is_plain || pass->orders_depth) {
        candidates &= simd_wrapping_subtract(simd_wrapping_add(depth, pass->sign_bias), *stored);
    } else {
        candidates &= cover_compare(&pass->worker->state->depth_test, depth, *stored);
    }
    if (is_plain || pass->writes_depth) {
        *stored = simd_select_by_sign(candidates, depth, *stored);
    }
    return candidates;
}

BASE_INLINE simd_int cover_operate(const raster_stencil_operation *operation, simd_int stored) {
    simd_int value = simd_dot_halves(stored, simd_splat(operation->factor)) + operation->addend;
    return simd_select(simd_equal(stored, simd_splat(operation->stop)), stored, value);
}

BASE_INLINE simd_int cover_test_stencil_and_depth(const cover_pass *pass, uint32_t features,
                                                  const cover_shape *shape,
                                                  const cover_pixels *pixels, uint32_t sample,
                                                  simd_int covered) {
    const raster_worker *worker = pass->worker;
    bool is_back = worker->shapes.primitives[shape->number].id & ROUTINE_BACK_FACING;
    const raster_stencil_face *face = &pass->stencil[is_back];
    uint8_t *bytes = cover_address(&worker->targets[ROUTINE_STENCIL_TARGET].plane, 1, pixels->row,
                                   pixels->first, sample);
    simd_int stored = simd_load_bytes(bytes);
    simd_int candidates = covered & cover_compare(&face->test, simd_splat(face->masked_reference),
                                                  stored & face->compare_mask);
    simd_int passed = cover_test_depth(pass, features, shape, pixels, sample, candidates);

    if (pass->stencil[0].write_mask | pass->stencil[1].write_mask) {
        simd_int value = simd_select_by_sign(passed, cover_operate(&face->on_pass, stored),
                                             cover_operate(&face->on_depth_fail, stored));
        value =
            simd_select_by_sign(candidates, value, cover_operate(&face->on_stencil_fail, stored));
        simd_store_bytes(bytes, stored ^ ((value ^ stored) & face->write_mask & covered >> 31));
    }
    return passed;
}

/* Returns each lane's samples that pass, as the bits of a place. */
BASE_INLINE simd_int cover_test(const cover_pass *pass, uint32_t features, const cover_shape *shape,
                                const cover_pixels *pixels) {
    raster_worker *worker = pass->worker;
    bool is_plain = features & COVER_PLAIN;
    simd_int coverage = simd_splat(0);
    uint32_t samples = cover_samples(features);
#pragma GCC unroll 4
    for (uint32_t sample = 0; sample < samples; sample++) {
        simd_int passed = ~cover_outside(pass, features, shape->number, pixels, sample);
        passed = !is_plain && pass->stencil
                     ? cover_test_stencil_and_depth(pass, features, shape, pixels, sample, passed)
                     : cover_test_depth(pass, features, shape, pixels, sample, passed);
        coverage |= passed >> 31 & 1 << (ROUTINE_PLACE_COVERAGE + sample);

        if (!(features & COVER_QUEUES) && pass->writes_ids) {
            simd_int *ids = (simd_int *)(pixels->ids + sample * RASTER_TILE_PIXELS);
            *ids = simd_select_by_sign(passed, shape->id, *ids);
        }
        if (!is_plain && pass->counts) {
            worker->samples_passed += (uint32_t)__builtin_popcount(simd_sign_bits(passed));
        }
    }
    return coverage;
}
