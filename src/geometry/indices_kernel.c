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
        __builtin_prefetch(indices + i * size + 4096);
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
static geometry_span measure(const uint32_t *values, uint32_t count) {
    simd_int first = simd_splat((int32_t)values[0]);
    simd_int lowest = first ^ INT32_MIN;
    simd_int highest = lowest;
    for (uint32_t i = 0; i < count; i += SIMD_LANES) {
        simd_int next = simd_load(values + i);
        if (count - i < SIMD_LANES) {
            next = simd_select(simd_first_lanes(count - i), next, first);
        }
        lowest = simd_min(lowest, next ^ INT32_MIN);
        highest = simd_max(highest, next ^ INT32_MIN);
    }
    return (geometry_span){(uint32_t)(~simd_greatest(~lowest) ^ INT32_MIN),
                           (uint32_t)(simd_greatest(highest) ^ INT32_MIN)};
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
    fetch, find, measure, count_up, transform,
};
