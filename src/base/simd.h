/* Vectors for the hand-written loops.
 *
 * A file named *_kernel.c is compiled once for each instruction set, and exports a table of
 * functions under SIMD_NAME. Arithmetic uses C's operators. What differs between instruction sets
 * is in simd/, and every function there gives the same bits on each. */
#pragma once

#include "base/basics.h"

#if defined(SIMD_AVX512)
#define SIMD_LANES 16
#define SIMD_NAME(name) name##_avx512
#elif defined(SIMD_AVX2)
#define SIMD_LANES 8
#define SIMD_NAME(name) name##_avx2
#else
#define SIMD_LANES 4
#define SIMD_NAME(name) name##_portable
#endif

enum {
    SIMD_ALL_BITS = (1 << SIMD_LANES) - 1
};

typedef int32_t simd_int __attribute__((vector_size(4 * SIMD_LANES), may_alias));
typedef uint32_t simd_unsigned __attribute__((vector_size(4 * SIMD_LANES), may_alias));
typedef float simd_float __attribute__((vector_size(4 * SIMD_LANES), may_alias));
/* Doubles are twice the size, so a vector of words makes two of these. */
typedef double simd_double __attribute__((vector_size(4 * SIMD_LANES)));

BASE_INLINE simd_int simd_splat(int32_t value) {
    return (simd_int){0} + value;
}

BASE_INLINE simd_float simd_splat_float(float value) {
    return (simd_float)simd_splat((int32_t)base_float_bits(value));
}

BASE_INLINE simd_int simd_load(const void *words) {
    simd_int vector;
    memcpy(&vector, words, sizeof vector);
    return vector;
}

BASE_INLINE void simd_store(void *words, simd_int vector) {
    memcpy(words, &vector, sizeof vector);
}

/* The low byte of each lane. */
BASE_INLINE void simd_store_bytes(uint8_t *bytes, simd_int vector) {
    typedef uint8_t simd_bytes __attribute__((vector_size(SIMD_LANES)));
    simd_bytes narrow = __builtin_convertvector(vector, simd_bytes);
    memcpy(bytes, &narrow, sizeof narrow);
}

BASE_INLINE simd_int simd_lane_index(void) {
    static const int32_t indices[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return simd_load(indices);
}

BASE_INLINE simd_float simd_to_float(simd_int a) {
    return __builtin_convertvector(a, simd_float);
}

/* Sums and products that wrap, where those of simd_int would overflow. */
BASE_INLINE simd_int simd_wrapping_add(simd_int a, simd_int b) {
    return (simd_int)((simd_unsigned)a + (simd_unsigned)b);
}

BASE_INLINE simd_int simd_wrapping_subtract(simd_int a, simd_int b) {
    return (simd_int)((simd_unsigned)a - (simd_unsigned)b);
}

#if defined(SIMD_AVX512)
#include "base/simd/avx512.h"
#elif defined(SIMD_AVX2)
#include "base/simd/avx2.h"
#else
#include "base/simd/portable.h"
#endif

BASE_INLINE simd_int simd_clamp(simd_int a, simd_int low, simd_int high) {
    return simd_min(simd_max(a, low), high);
}

BASE_INLINE simd_float simd_clamp_float(simd_float a, simd_float low, simd_float high) {
    return simd_min_float(simd_max_float(a, low), high);
}

BASE_INLINE simd_int simd_abs(simd_int a) {
    return simd_max(a, -a);
}

BASE_INLINE simd_float simd_abs_float(simd_float a) {
    return (simd_float)((simd_int)a & INT32_MAX);
}

BASE_INLINE simd_mask simd_first_lanes(uint32_t count) {
    return simd_less(simd_lane_index(), simd_splat((int32_t)base_min_unsigned(count, SIMD_LANES)));
}

/* Within each group of four lanes, lane j of vector i changes places with lane i of vector j. */
BASE_INLINE void simd_transpose(simd_int vectors[4]) {
    simd_int low01 = simd_interleave_low(vectors[0], vectors[1]);
    simd_int low23 = simd_interleave_low(vectors[2], vectors[3]);
    simd_int high01 = simd_interleave_high(vectors[0], vectors[1]);
    simd_int high23 = simd_interleave_high(vectors[2], vectors[3]);
    vectors[0] = simd_join_low(low01, low23);
    vectors[1] = simd_join_high(low01, low23);
    vectors[2] = simd_join_low(high01, high23);
    vectors[3] = simd_join_high(high01, high23);
}

/* Lane i of the four `columns` gets the four words at base + offsets[i * step]. */
BASE_INLINE void simd_gather_rows(const uint8_t *base, const uint32_t *offsets, size_t step,
                                  simd_int columns[4]) {
#pragma GCC unroll 4
    for (size_t k = 0; k < 4; k++) {
        const void *rows[SIMD_LANES / 4];
#pragma GCC unroll 4
        for (size_t group = 0; group < SIMD_LANES / 4; group++) {
            rows[group] = base + offsets[(4 * group + k) * step];
        }
        columns[k] = simd_load_groups(rows);
    }
    simd_transpose(columns);
}

/* Lane i of the four `columns` gets the four words at base + i * stride. */
BASE_INLINE void simd_load_rows(const void *base, size_t stride, simd_int columns[4]) {
#pragma GCC unroll 4
    for (size_t k = 0; k < 4; k++) {
        const void *rows[SIMD_LANES / 4];
#pragma GCC unroll 4
        for (size_t group = 0; group < SIMD_LANES / 4; group++) {
            rows[group] = (const uint8_t *)base + (4 * group + k) * stride;
        }
        columns[k] = simd_load_groups(rows);
    }
    simd_transpose(columns);
}

/* The reverse of simd_load_rows. */
BASE_INLINE void simd_store_rows(void *base, size_t stride, simd_int a, simd_int b, simd_int c,
                                 simd_int d) {
    simd_int rows[4] = {a, b, c, d};
    simd_transpose(rows);
#pragma GCC unroll 16
    for (size_t lane = 0; lane < SIMD_LANES; lane++) {
        simd_store_group((uint8_t *)base + lane * stride, rows[lane % 4], lane / 4);
    }
}
