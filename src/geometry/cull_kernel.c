/* Judges a vector of primitives by planes, facing and extent, and packs those that are left. */
#include "geometry/cull.h"

#include "routine/extent.h"

enum {
    TILE_SHIFT = 6,
    PREFETCH_DISTANCE = 16, /* In primitives. */
    CLIPPING_BOUNDS = 0xff, /* A routine_tile_bounds whose left is past its right. */
};

typedef struct verdict {
    simd_mask is_kept;
    simd_mask needs_clipping;
    simd_mask is_clockwise;
    simd_int facing;
    routine_box pixels;
} verdict;

/* A word with the sign of the area, and no other bit set if that is zero. */
BASE_INLINE simd_int area_of(const routine_corner corners[3], routine_box box, simd_mask matters) {
    simd_int size = simd_max(box.right - box.left, box.top - box.bottom);
    if (simd_bits(matters & simd_less(simd_splat(INT16_MAX), size))) {
        return (simd_int)routine_double_area(corners);
    }
    simd_unsigned x1 = (simd_unsigned)(corners[1].x - corners[0].x);
    simd_unsigned y1 = (simd_unsigned)(corners[1].y - corners[0].y);
    simd_unsigned x2 = (simd_unsigned)(corners[2].x - corners[0].x);
    simd_unsigned y2 = (simd_unsigned)(corners[2].y - corners[0].y);
    return (simd_int)(x1 * y2 - x2 * y1);
}

BASE_INLINE void judge_facing(const geometry_cull_state *state, routine_primitive_kind kind,
                              simd_int area, verdict *result) {
    simd_int zero = simd_splat(0);
    result->is_clockwise = simd_less(area, zero);
    result->is_kept = simd_and_not(result->is_kept, simd_equal(area & INT32_MAX, zero));
    if (kind == ROUTINE_HALF_LINE) {
        return;
    }

    result->facing = (state->front_is_clockwise ? ~area : area) & INT32_MIN;
    simd_mask is_back = simd_less(result->facing, zero);
    if (state->culls[0]) {
        result->is_kept &= is_back;
    }
    if (state->culls[1]) {
        result->is_kept = simd_and_not(result->is_kept, is_back);
    }
}

/* A primitive is gone if all its corners are outside one plane, and clipped if any is outside. */
BASE_INLINE void judge_planes(const routine_corner corners[3], uint32_t corner_count,
                              simd_mask is_present, verdict *result) {
    simd_int zero = simd_splat(0);
    simd_int shared = simd_splat(-1);
    simd_mask is_outside = simd_less(zero, zero);
#pragma GCC unroll 3
    for (uint32_t i = 0; i < corner_count; i++) {
        simd_mask has_planes = simd_equal(corners[i].x, simd_splat(ROUTINE_OUTSIDE));
        shared &= simd_select(has_planes, corners[i].y, zero);
        is_outside |= has_planes;
    }
    result->needs_clipping = is_present & is_outside & simd_equal(shared, zero);
    result->is_kept = simd_and_not(is_present, is_outside);
}

BASE_INLINE verdict judge(const geometry_cull_state *state, routine_primitive_kind kind,
                          const uint8_t *vertices, const uint32_t *offsets, uint32_t remaining) {
    const routine_extent_state *extent = &state->extent;
    uint32_t corner_count = geometry_corners_of(kind);
    routine_corner corners[3];
#pragma GCC unroll 3
    for (uint32_t i = 0; i < corner_count; i++) {
        corners[i] = routine_load_corner(vertices, offsets + i, corner_count);
    }

    verdict result = {0};
    judge_planes(corners, corner_count, simd_first_lanes(remaining), &result);
#pragma GCC unroll 3
    for (uint32_t i = 0; i < corner_count; i++) {
        /* Keeps the lanes that have no position from overflowing. */
        corners[i].x = simd_max(corners[i].x, simd_splat(ROUTINE_OUTSIDE / 4));
    }

    routine_box box;
    if (kind == ROUTINE_POINT) {
        box = routine_point_box(corners[0], routine_point_radius(extent, vertices, offsets, 1));
    } else if (kind == ROUTINE_LINE) {
        box = routine_line_box(extent, corners[0], corners[1]);
    } else {
        box = routine_triangle_box(corners);
        judge_facing(state, kind, area_of(corners, box, result.is_kept), &result);
    }
    base_rectangle scissor = kind == ROUTINE_TRIANGLE ? extent->polygon_scissor : extent->scissor;
    result.pixels = routine_cut_box(routine_pixel_box(extent, box), scissor);
    result.is_kept = simd_and_not(result.is_kept, routine_box_is_empty(result.pixels));
    return result;
}

/* Orders the corners as routine_primitive has them. */
BASE_INLINE void order_corners(const geometry_cull_state *state, routine_primitive_kind kind,
                               const verdict *result, simd_int corners[4]) {
    simd_int first = corners[0];
    simd_int second = corners[1];
    simd_int third = corners[2];
    if (kind == ROUTINE_POINT) {
        corners[1] = corners[2] = first;
    } else if (kind == ROUTINE_LINE) {
        corners[0] = state->provokes_first ? first : second;
        corners[1] = first;
        corners[2] = second;
    } else {
        simd_mask turns = simd_and_not(result->is_clockwise, result->needs_clipping);
        simd_int next = state->provokes_first ? second : first;
        simd_int last = state->provokes_first ? third : second;
        corners[0] = state->provokes_first ? first : third;
        corners[1] = simd_select(turns, last, next);
        corners[2] = simd_select(turns, next, last);
    }
}

BASE_INLINE simd_int tile_bounds(const verdict *result) {
    routine_box pixels = result->pixels;
    simd_unsigned bounds = (simd_unsigned)(pixels.left >> TILE_SHIFT) |
                           (simd_unsigned)(pixels.bottom >> TILE_SHIFT) << 8 |
                           (simd_unsigned)(pixels.right >> TILE_SHIFT) << 16 |
                           (simd_unsigned)(pixels.top >> TILE_SHIFT) << 24;
    return simd_select(result->needs_clipping, simd_splat(CLIPPING_BOUNDS), (simd_int)bounds);
}

/* Writes every lane and advances past the kept ones, since a branch here cannot be predicted. */
BASE_INLINE size_t keep_lanes(uint32_t kept, simd_int rows[4], simd_int bounds,
                              const geometry_survivors *survivors, size_t count) {
    routine_primitive *primitives = survivors->primitives;
    routine_tile_bounds *all_bounds = survivors->bounds;
    routine_tile_bounds lane_bounds[SIMD_LANES];
    simd_store(lane_bounds, bounds);
    simd_transpose(rows);
#pragma GCC unroll 16
    for (size_t lane = 0; lane < SIMD_LANES; lane++) {
        simd_store_group(&primitives[count], rows[lane % 4], lane / 4);
        memcpy(&all_bounds[count], &lane_bounds[lane], sizeof lane_bounds[lane]);
        count += kept >> lane & 1;
    }
    return count;
}

BASE_INLINE void cull(const geometry_cull_state *state, routine_primitive_kind kind,
                      const uint8_t *heap, const geometry_batch *batch,
                      geometry_survivors *survivors) {
    size_t corner_count = geometry_corners_of(kind);
    size_t count = 0;
    uint32_t clipped = 0;
    for (size_t i = 0; i < corner_count; i++) {
        simd_store(batch->corners + batch->count * corner_count + i * SIMD_LANES, simd_splat(0));
    }

    for (uint32_t first = 0; first < batch->count; first += SIMD_LANES) {
        const uint32_t *offsets = batch->corners + first * corner_count;
        if (batch->is_scattered && first + PREFETCH_DISTANCE + SIMD_LANES <= batch->count) {
            for (size_t i = 0; i < SIMD_LANES * corner_count; i++) {
                __builtin_prefetch(heap + batch->base +
                                   offsets[PREFETCH_DISTANCE * corner_count + i]);
            }
        }
        verdict result = judge(state, kind, heap + batch->base, offsets, batch->count - first);
        uint32_t kept = simd_bits(result.is_kept | result.needs_clipping);
        if (!kept) {
            continue;
        }
        clipped |= simd_bits(result.needs_clipping);

        simd_int rows[4];
        simd_load_rows(offsets, 4 * corner_count, rows);
        order_corners(state, kind, &result, rows);
        rows[0] += (int32_t)batch->base;
        rows[1] += (int32_t)batch->base;
        rows[2] += (int32_t)batch->base;
        rows[3] = batch->ids ? simd_load(batch->ids + first) : simd_splat((int32_t)batch->id);
        if (kind == ROUTINE_TRIANGLE) {
            rows[3] &= INT32_MAX;
        }
        rows[3] |= simd_select(result.needs_clipping, simd_splat(0), result.facing);
        count = keep_lanes(kept, rows, tile_bounds(&result), survivors, count);
    }
    survivors->count = (uint32_t)count;
    survivors->need_clipping = clipped != 0;
}

void SIMD_NAME(geometry_cull)(const geometry_cull_state *state, const uint8_t *heap,
                              const geometry_batch *batch, geometry_survivors *survivors) {
    /* Copies that no store can alias, so that the compiler keeps them in registers. */
    geometry_cull_state own_state = *state;
    geometry_batch own_batch = *batch;
    switch (batch->kind) {
    case ROUTINE_POINT:
        cull(&own_state, ROUTINE_POINT, heap, &own_batch, survivors);
        break;
    case ROUTINE_LINE:
        cull(&own_state, ROUTINE_LINE, heap, &own_batch, survivors);
        break;
    case ROUTINE_TRIANGLE:
        cull(&own_state, ROUTINE_TRIANGLE, heap, &own_batch, survivors);
        break;
    case ROUTINE_HALF_LINE:
        cull(&own_state, ROUTINE_HALF_LINE, heap, &own_batch, survivors);
        break;
    }
}
