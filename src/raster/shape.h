/* Triangles and points as shapes, a vector of them at a time. For setup_kernel.c.
 *
 * Every kind of primitive becomes the same thing: up to three edges, a rectangle of limits, and
 * planes for the weights of its vertices. */
#pragma once

#include "raster/worker.h"
#include "routine/extent.h"

enum {
    /* An edge this far from the origin has one sign over the whole tile. */
    EDGE_LIMIT = 1 << 30,
    /* A triangle that touches the tile and is smaller than this, in subpixels, has edges whose
     * values there are under 2^31 before they are scaled to pixels. */
    NARROW_LIMIT = 22000,
};

typedef struct plane {
    simd_float per_x, per_y, at_origin;
} plane;

typedef struct edge {
    simd_int per_x, per_y, at_origin;
    simd_int fraction; /* Eight more bits of at_origin. */
} edge;

typedef struct shape {
    routine_corner corners[3]; /* From the tile's corner, and later from the origin. */
    routine_box box, limits;
    simd_mask is_absent, needs_limits;
    bool is_narrow; /* Every one in the vector. */
    edge edges[3];
    plane weights[3];
} shape;

BASE_INLINE routine_box subpixel_box(routine_box pixels) {
    return (routine_box){pixels.left * ROUTINE_SUBPIXELS, pixels.bottom * ROUTINE_SUBPIXELS,
                         pixels.right * ROUTINE_SUBPIXELS + (ROUTINE_SUBPIXELS - 1),
                         pixels.top * ROUTINE_SUBPIXELS + (ROUTINE_SUBPIXELS - 1)};
}

BASE_INLINE routine_box intersect(routine_box a, routine_box b) {
    return (routine_box){simd_max(a.left, b.left), simd_max(a.bottom, b.bottom),
                         simd_min(a.right, b.right), simd_min(a.top, b.top)};
}

BASE_INLINE void place(shape *result, routine_box pixels, base_rectangle scissor) {
    routine_box in_tile =
        routine_cut_box(pixels, (base_rectangle){0, 0, FORMAT_TILE_SIDE, FORMAT_TILE_SIDE});
    result->box = routine_cut_box(in_tile, scissor);
    result->limits = subpixel_box(result->box);
    result->is_absent = routine_box_is_empty(result->box);
    result->needs_limits =
        simd_less(in_tile.left, result->box.left) | simd_less(in_tile.bottom, result->box.bottom) |
        simd_less(result->box.right, in_tile.right) | simd_less(result->box.top, in_tile.top);

#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        result->corners[i].x -= ROUTINE_PIXEL_CENTER;
        result->corners[i].y -= ROUTINE_PIXEL_CENTER;
    }
}

/* The edge that is zero at (x, y), and includes its own line where `is_inclusive`. Returns its
 * value at the origin. Where every number `is_narrow`, words do what doubles would. */
BASE_INLINE simd_float make_edge(edge *result, simd_int per_x, simd_int per_y, simd_int x,
                                 simd_int y, simd_mask is_inclusive, bool is_narrow) {
    simd_int bias = simd_select(is_inclusive, simd_splat(0), simd_splat(1));
    simd_unsigned low_bits =
        -((simd_unsigned)per_x * (simd_unsigned)x + (simd_unsigned)per_y * (simd_unsigned)y);
    result->per_x = per_x;
    result->per_y = per_y;
    result->fraction = (simd_int)(low_bits - (simd_unsigned)bias) & (ROUTINE_SUBPIXELS - 1);
    if (is_narrow) {
        result->at_origin = ((simd_int)low_bits - bias) >> ROUTINE_SUBPIXEL_BITS;
        return simd_to_float((simd_int)low_bits);
    }

    simd_double lower = routine_cross(-per_x, x, per_y, y, false) + 0.0;
    simd_double upper = routine_cross(-per_x, x, per_y, y, true) + 0.0;
    double scale = 1.0 / ROUTINE_SUBPIXELS;
    result->at_origin = simd_narrow_floor((lower - simd_widen(bias, false)) * scale,
                                          (upper - simd_widen(bias, true)) * scale, EDGE_LIMIT);
    return simd_narrow(lower, upper);
}

/* Primitives are binned by their boxes, so a long one comes to many tiles that it misses. */
BASE_INLINE void drop_missed(shape *result) {
    simd_int outside = simd_splat(0);
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        const edge *line = &result->edges[i];
        simd_int x = simd_select_by_sign(line->per_x, result->box.left, result->box.right);
        simd_int y = simd_select_by_sign(line->per_y, result->box.bottom, result->box.top);
        simd_int to_samples = ((simd_abs(line->per_x) + simd_abs(line->per_y)) >> 1) + 1;
        simd_unsigned change = (simd_unsigned)x * (simd_unsigned)line->per_x +
                               (simd_unsigned)y * (simd_unsigned)line->per_y;
        outside |= simd_wrapping_add(line->at_origin + to_samples, (simd_int)change);
    }
    result->is_absent |= simd_less(outside, simd_splat(0));
}

/* Edge i faces vertex i. Left edges are inclusive, and so are level ones at the bottom. */
BASE_INLINE void triangle_edges(shape *result, bool is_narrow) {
    simd_float values[3];
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        routine_corner from = result->corners[(i + 1) % 3];
        routine_corner to = result->corners[(i + 2) % 3];
        simd_int per_x = from.y - to.y;
        simd_int per_y = to.x - from.x;
        simd_mask is_inclusive = simd_less(
            simd_splat(0), per_x + per_x + simd_clamp(per_y, simd_splat(0), simd_splat(1)));
        values[i] =
            make_edge(&result->edges[i], per_x, per_y, from.x, from.y, is_inclusive, is_narrow);
    }

    const edge *edges = result->edges;
    simd_float area =
        is_narrow ? simd_to_float(edges[1].per_x * edges[2].per_y - edges[2].per_x * edges[1].per_y)
                  : routine_double_area(result->corners);
    simd_float scale = 1.0F / area;
    simd_float pixel_scale = scale * (float)ROUTINE_SUBPIXELS;
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        result->weights[i] =
            (plane){simd_to_float(edges[i].per_x) * pixel_scale,
                    simd_to_float(edges[i].per_y) * pixel_scale, values[i] * scale};
    }
}

BASE_INLINE void set_up_triangle(const raster_state *state, shape *result, base_rectangle scissor) {
    routine_box box = routine_triangle_box(result->corners);
    simd_int size = simd_max(box.right - box.left, box.top - box.bottom);
    place(result, routine_pixel_box(&state->extent, box), scissor);
    result->is_narrow = simd_bits(simd_less(size, simd_splat(NARROW_LIMIT))) == SIMD_ALL_BITS;
    if (result->is_narrow) {
        triangle_edges(result, true);
    } else {
        triangle_edges(result, false);
        drop_missed(result);
    }
}

/* The weights of vertices 1 and 2 are the point's own coordinates. */
BASE_INLINE void set_up_point(const raster_state *state, shape *result, base_rectangle scissor,
                              simd_int radius) {
    routine_box square = routine_point_box(result->corners[0], radius);
    place(result, routine_pixel_box(&state->extent, square), scissor);
    result->limits = intersect(result->limits, square);
    result->edges[0] = result->edges[1] = result->edges[2] = (edge){0};
    result->is_narrow = true;

    simd_float zero = simd_splat_float(0);
    simd_float scale = 0.5F / simd_to_float(radius);
    simd_float upward = state->point_origin_is_lower ? scale : -scale;
    routine_corner center = result->corners[0];
    result->weights[0] = (plane){0};
    result->weights[1] =
        (plane){scale * (float)ROUTINE_SUBPIXELS, zero, 0.5F - simd_to_float(center.x) * scale};
    result->weights[2] =
        (plane){zero, upward * (float)ROUTINE_SUBPIXELS, 0.5F - simd_to_float(center.y) * upward};
}
