/* Coverage and the early depth test for one vector of pixels. For cover_kernel.c.
 *
 * A vector's footprint is a quad, two quads side by side, or a block. */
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
    COVER_LIMITS = 1 << 1,
    COVER_SAMPLES = 1 << 2,
    COVER_QUEUES = 1 << 3, /* Coverage is returned to be queued, and no id is written. */
    /* The usual depth test: on, written, and stored as an integer, with nothing counted. */
    COVER_PLAIN_DEPTH = 1 << 4,
} cover_feature;

/* What stays the same for all of a call's shapes. */
typedef struct cover_pass {
    simd_int lane_x, lane_y;
    simd_int depth_bias, depth_limit;
    simd_float depth_scale;
    raster_worker *worker;
    format_plane depths;
    float sample_places[FORMAT_MAX_SAMPLES][2]; /* In pixels, from the centre. */
    int32_t first_id;
    bool tests_depth, writes_depth, scales_depth, writes_ids, counts, multisamples;
} cover_pass;

BASE_INLINE uint32_t cover_samples(uint32_t features) {
    return features & COVER_SAMPLES ? FORMAT_MAX_SAMPLES : 1;
}

BASE_INLINE int cover_edge_count(uint32_t features) {
    return features & COVER_EDGES ? 3 : 0;
}

BASE_INLINE int32_t cover_sample_offset(const cover_pass *pass, uint32_t features, uint32_t sample,
                                        uint32_t axis) {
    return raster_sample_offset((features & COVER_SAMPLES) && pass->multisamples, sample, axis);
}

BASE_INLINE simd_int *cover_depths_at(const cover_pass *pass, uint32_t row, uint32_t pixel,
                                      uint32_t sample) {
    return (simd_int *)(pass->depths.pixels + (size_t)row * pass->depths.pitch + (size_t)pixel * 4 +
                        (size_t)sample * pass->depths.sample_stride);
}

BASE_INLINE simd_int cover_depth_word(const cover_pass *pass, uint32_t features, simd_float z) {
    if ((features & COVER_PLAIN_DEPTH) || pass->scales_depth) {
        return simd_round(z * pass->depth_scale);
    }
    return (simd_int)z;
}

/* Rounds at the same steps as the fragment routine does. */
BASE_INLINE simd_float cover_depth(const raster_shapes *shapes, size_t shape, simd_float x,
                                   simd_float y) {
    simd_float change = shapes->z_per_x[shape] * x + shapes->z_per_y[shape] * y;
    return simd_clamp_float(change + shapes->z_at_origin[shape],
                            simd_splat_float(shapes->lowest_z[shape]),
                            simd_splat_float(shapes->highest_z[shape]));
}

BASE_INLINE simd_mask cover_test_depth(const cover_pass *pass, uint32_t features, simd_float z,
                                       simd_int *stored, simd_mask is_covered) {
    simd_int depth = cover_depth_word(pass, features, z);
    simd_int difference =
        simd_wrapping_subtract(simd_wrapping_add(depth, pass->depth_bias), *stored);
    is_covered &= simd_less(difference, pass->depth_limit);
    if ((features & COVER_PLAIN_DEPTH) || pass->writes_depth) {
        *stored = simd_select(is_covered, depth, *stored);
    }
    return is_covered;
}

/* Negative where a sample is outside the limits. */
BASE_INLINE simd_int cover_limits(const raster_shapes *shapes, size_t shape, simd_int x, simd_int y,
                                  int32_t offset_x, int32_t offset_y) {
    x = x * ROUTINE_SUBPIXELS + (ROUTINE_PIXEL_CENTER + offset_x);
    y = y * ROUTINE_SUBPIXELS + (ROUTINE_PIXEL_CENTER + offset_y);
    return (x - shapes->limits.left[shape]) | (shapes->limits.right[shape] - x) |
           (y - shapes->limits.bottom[shape]) | (shapes->limits.top[shape] - y);
}

/* Negative where a sample is outside an edge, given the edges' values at the pixels' centres. */
BASE_INLINE simd_int cover_edges(const raster_shapes *shapes, size_t shape, uint32_t features,
                                 const simd_int centers[3], uint32_t sample) {
    simd_int outside = simd_splat(0);
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        outside |= centers[i] +
                   (features & COVER_SAMPLES ? shapes->edges[i].to_samples[sample][shape] : 0);
    }
    return outside;
}

/* The pixels of one footprint. */
typedef struct cover_pixels {
    simd_int x, y;
    simd_float from_origin_x, from_origin_y;
    simd_int edges[3];
    uint32_t row, first;
} cover_pixels;

BASE_INLINE simd_mask cover_sample(const cover_pass *pass, uint32_t features, size_t shape,
                                   const cover_pixels *pixels, uint32_t sample) {
    const raster_shapes *shapes = &pass->worker->shapes;
    int32_t offset_x = cover_sample_offset(pass, features, sample, 0);
    int32_t offset_y = cover_sample_offset(pass, features, sample, 1);
    simd_int outside = simd_splat(0);
    if (features & COVER_EDGES) {
        outside = cover_edges(shapes, shape, features, pixels->edges, sample);
    }
    if (features & COVER_LIMITS) {
        outside |= cover_limits(shapes, shape, pixels->x, pixels->y, offset_x, offset_y);
    }
    simd_mask is_covered = simd_less(simd_splat(-1), outside);
    if (!(features & COVER_PLAIN_DEPTH) && !pass->tests_depth) {
        return is_covered;
    }

    simd_float x = pixels->from_origin_x;
    simd_float y = pixels->from_origin_y;
    if (features & COVER_SAMPLES) {
        x += pass->sample_places[sample][0];
        y += pass->sample_places[sample][1];
    }
    return cover_test_depth(pass, features, cover_depth(shapes, shape, x, y),
                            cover_depths_at(pass, pixels->row, pixels->first, sample), is_covered);
}

/* `first` is the number of pixel (x, y) in its row of blocks. Returns 16 bits for each sample. */
BASE_INLINE uint64_t cover_footprint(const cover_pass *pass, uint32_t features, size_t shape,
                                     uint32_t x, uint32_t y, uint32_t first) {
    raster_worker *worker = pass->worker;
    const raster_shapes *shapes = &worker->shapes;
    int edge_count = cover_edge_count(features);
    cover_pixels pixels = {.x = pass->lane_x + (int32_t)x,
                           .y = pass->lane_y + (int32_t)y,
                           .row = y / FORMAT_BLOCK_SIDE,
                           .first = first};
    simd_int from_x = pixels.x - shapes->origin_x[shape];
    simd_int from_y = pixels.y - shapes->origin_y[shape];
    pixels.from_origin_x = simd_to_float(from_x);
    pixels.from_origin_y = simd_to_float(from_y);
#pragma GCC unroll 3
    for (int i = 0; i < edge_count; i++) {
        pixels.edges[i] = from_x * shapes->edges[i].per_x[shape] +
                          from_y * shapes->edges[i].per_y[shape] +
                          shapes->edges[i].at_origin[shape];
    }

    uint64_t coverage = 0;
    simd_int id = simd_splat(pass->first_id + (int32_t)(shape * sizeof(routine_setup)));
    uint32_t samples = cover_samples(features);
#pragma GCC unroll 4
    for (uint32_t sample = 0; sample < samples; sample++) {
        simd_mask is_covered = cover_sample(pass, features, shape, &pixels, sample);
        coverage |= (uint64_t)simd_bits(is_covered) << FORMAT_BLOCK_PIXELS * sample;
        if (!(features & COVER_QUEUES) && pass->writes_ids) {
            simd_int *ids =
                (simd_int *)&worker->ids[sample][pixels.row * ROUTINE_ROW_PIXELS + first];
            *ids = simd_select(is_covered, id, *ids);
        }
    }
    if (!(features & COVER_PLAIN_DEPTH) && pass->counts) {
        worker->samples_passed += (uint64_t)__builtin_popcountll(coverage);
    }
    return coverage;
}
