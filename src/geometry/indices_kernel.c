#include "geometry/indices.h"

#include "base/simd.h"

BASE_INLINE simd_int load_indices(const uint8_t *indices, uint32_t size, size_t position) {
    if (size == 4) {
        return simd_load(indices + 4 * position);
    }
    return size == 2 ? simd_load_shorts(indices + 2 * position)
                     : simd_load_bytes(indices + position);
}

static void fetch(const uint8_t *indices, uint32_t size, uint32_t count, uint32_t *values) {
    for (size_t i = 0; i < count; i += SIMD_LANES) {
        base_prefetch_past(indices + i * size, BASE_PREFETCH_DISTANCE);
        simd_store(values + i, load_indices(indices, size, i));
    }
}

static uint32_t find(const uint8_t *indices, uint32_t size, uint32_t count, uint32_t wanted) {
    simd_int target = simd_splat((int32_t)wanted);
    for (uint32_t i = 0; i < count; i += SIMD_LANES) {
        uint32_t found = simd_bits(simd_equal(load_indices(indices, size, i), target));
        if (found) {
            return base_min_unsigned(i + (uint32_t)__builtin_ctz(found), count);
        }
    }
    return count;
}

/* With the sign bit turned over, signed comparisons order unsigned values. */
BASE_INLINE simd_int ordered(uint32_t value) {
    return simd_splat((int32_t)value ^ INT32_MIN);
}

/* Lanes past the end repeat the first value. */
BASE_INLINE simd_int load_ordered(const uint32_t *values, uint32_t count, uint32_t position) {
    simd_int next = simd_load(values + position) ^ INT32_MIN;
    if (count - position < SIMD_LANES) {
        next = simd_select(simd_first_lanes(count - position), next, ordered(values[0]));
    }
    return next;
}

BASE_INLINE uint32_t least_of(simd_int values) {
    return (uint32_t)(~simd_greatest(~values) ^ INT32_MIN);
}

BASE_INLINE uint32_t greatest_of(simd_int values) {
    return (uint32_t)(simd_greatest(values) ^ INT32_MIN);
}

static geometry_span measure(const uint32_t *values, uint32_t count) {
    simd_int lowest = ordered(values[0]);
    simd_int highest = lowest;
    for (uint32_t i = 0; i < count; i += SIMD_LANES) {
        simd_int next = load_ordered(values, count, i);
        lowest = simd_min(lowest, next);
        highest = simd_max(highest, next);
    }
    return (geometry_span){least_of(lowest), greatest_of(highest)};
}

static geometry_span find_gap(const uint32_t *values, uint32_t count, uint32_t middle) {
    simd_int below = ordered(0);
    simd_int above = ordered(UINT32_MAX);
    for (uint32_t i = 0; i < count; i += SIMD_LANES) {
        simd_int next = load_ordered(values, count, i);
        simd_mask is_above = simd_less(ordered(middle), next);
        below = simd_max(below, simd_select(is_above, ordered(0), next));
        above = simd_min(above, simd_select(is_above, next, ordered(UINT32_MAX)));
    }
    return (geometry_span){greatest_of(below), least_of(above)};
}

static void close_gap(uint32_t *values, uint32_t count, geometry_span gap) {
    simd_int width = simd_splat((int32_t)(gap.highest - gap.lowest - 1));
    for (uint32_t i = 0; i < count; i += SIMD_LANES) {
        simd_int next = simd_load(values + i);
        simd_mask is_above = simd_less(ordered(gap.lowest), next ^ INT32_MIN);
        simd_store(values + i, simd_select(is_above, simd_wrapping_subtract(next, width), next));
    }
}

static void count_up(uint32_t *values, uint32_t count, uint32_t first, uint32_t step) {
    simd_unsigned next = (simd_unsigned)simd_lane_index() * step + first;
    for (size_t i = 0; i < count; i += SIMD_LANES) {
        simd_store(values + i, (simd_int)next);
        next += step * SIMD_LANES;
    }
}

static void transform(uint32_t *results, const uint32_t *values, uint32_t count, uint32_t factor,
                      uint32_t addend) {
    for (size_t i = 0; i < count; i += SIMD_LANES) {
        simd_store(results + i, (simd_int)((simd_unsigned)simd_load(values + i) * factor + addend));
    }
}

const geometry_index_kernels SIMD_NAME(geometry_indices) = {
    fetch, find, measure, find_gap, close_gap, count_up, transform,
};
