/* Where primitives lie, a vector of them at a time. For kernels: see base/simd.h. */
#pragma once

#include "base/simd.h"
#include "routine/primitive.h"

typedef struct routine_corner {
    simd_int x, y;
    simd_float z, inverse_w;
} routine_corner;

/* In subpixels or in pixels, with both ends included. */
typedef struct routine_box {
    simd_int left, bottom, right, top;
} routine_box;

/* Lane i's vertex is at vertices + offsets[i * step]. */
BASE_INLINE routine_corner routine_load_corner(const uint8_t *vertices, const uint32_t *offsets,
                                               size_t step) {
    simd_int words[4];
    simd_gather_rows(vertices, offsets, step, words);
    return (routine_corner){words[0], words[1], (simd_float)words[2], (simd_float)words[3]};
}

/* a * b - c * d for half of the lanes. A double holds it exactly. */
BASE_INLINE simd_double routine_cross(simd_int a, simd_int b, simd_int c, simd_int d, bool upper) {
    return simd_widen(a, upper) * simd_widen(b, upper) -
           simd_widen(c, upper) * simd_widen(d, upper);
}

/* Twice the area, positive if anticlockwise. Its sign is exact. */
BASE_INLINE simd_float routine_double_area(const routine_corner corners[3]) {
    simd_int x1 = corners[1].x - corners[0].x;
    simd_int y1 = corners[1].y - corners[0].y;
    simd_int x2 = corners[2].x - corners[0].x;
    simd_int y2 = corners[2].y - corners[0].y;
    return simd_narrow(routine_cross(x1, y2, x2, y1, false), routine_cross(x1, y2, x2, y1, true));
}

BASE_INLINE routine_box routine_triangle_box(const routine_corner corners[3]) {
    return (routine_box){
        simd_min(corners[0].x, simd_min(corners[1].x, corners[2].x)),
        simd_min(corners[0].y, simd_min(corners[1].y, corners[2].y)),
        simd_max(corners[0].x, simd_max(corners[1].x, corners[2].x)),
        simd_max(corners[0].y, simd_max(corners[1].y, corners[2].y)),
    };
}

/* A line that starts inside a diamond draws that pixel, so it may reach half a pixel further than
 * its width says. */
BASE_INLINE routine_box routine_line_box(const routine_extent_state *state, routine_corner start,
                                         routine_corner end) {
    int32_t reach = (state->line_width + 1) * ROUTINE_PIXEL_CENTER;
    return (routine_box){simd_min(start.x, end.x) - reach, simd_min(start.y, end.y) - reach,
                         simd_max(start.x, end.x) + reach, simd_max(start.y, end.y) + reach};
}

/* Half of each point's side, in subpixels. */
BASE_INLINE simd_int routine_point_radius(const routine_extent_state *state,
                                          const uint8_t *vertices, const uint32_t *offsets,
                                          size_t step) {
    simd_float size = simd_splat_float(state->point_size);
    if (state->point_size_word) {
        simd_int words[4];
        simd_gather_rows(vertices + 4 * (state->point_size_word & ~3U), offsets, step, words);
        size = (simd_float)words[state->point_size_word % 4];
    }
    size = simd_clamp_float(size, simd_splat_float(1), simd_splat_float(state->largest_point));
    return simd_round(size * (float)ROUTINE_PIXEL_CENTER);
}

/* As with triangles, the left and bottom sides belong to the point. */
BASE_INLINE routine_box routine_point_box(routine_corner center, simd_int radius) {
    return (routine_box){center.x - radius, center.y - radius, center.x + radius - 1,
                         center.y + radius - 1};
}

/* The pixels that may have a sample in a box of subpixels. */
BASE_INLINE routine_box routine_pixel_box(const routine_extent_state *state, routine_box box) {
    int32_t up = ROUTINE_PIXEL_CENTER - 1 - state->sample_reach;
    int32_t down = ROUTINE_PIXEL_CENTER - state->sample_reach;
    return (routine_box){
        (box.left + up) >> ROUTINE_SUBPIXEL_BITS,
        (box.bottom + up) >> ROUTINE_SUBPIXEL_BITS,
        (box.right - down) >> ROUTINE_SUBPIXEL_BITS,
        (box.top - down) >> ROUTINE_SUBPIXEL_BITS,
    };
}

BASE_INLINE routine_box routine_cut_box(routine_box box, base_rectangle limits) {
    return (routine_box){
        simd_max(box.left, simd_splat(limits.left)),
        simd_max(box.bottom, simd_splat(limits.bottom)),
        simd_min(box.right, simd_splat(limits.right - 1)),
        simd_min(box.top, simd_splat(limits.top - 1)),
    };
}

BASE_INLINE simd_mask routine_box_is_empty(routine_box box) {
    return simd_less(box.right, box.left) | simd_less(box.top, box.bottom);
}
