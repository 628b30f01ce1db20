/* base/simd.h in plain vector C, and the statement of what each function does. */
#pragma once

#include <math.h>

/* A truth for each lane. C's &, | and ^ combine masks. */
typedef simd_int simd_mask;

BASE_INLINE simd_mask simd_less(simd_int a, simd_int b) {
    return a < b;
}

BASE_INLINE simd_mask simd_equal(simd_int a, simd_int b) {
    return a == b;
}

BASE_INLINE simd_mask simd_and_not(simd_mask a, simd_mask b) {
    return a & ~b;
}

/* Bit i is lane i. */
BASE_INLINE uint32_t simd_bits(simd_mask mask) {
    simd_int bits = mask & (simd_int){1, 2, 4, 8};
    return (uint32_t)(bits[0] | bits[1] | bits[2] | bits[3]);
}

BASE_INLINE simd_int simd_select(simd_mask mask, simd_int a, simd_int b) {
    return (a & mask) | (b & ~mask);
}

/* As the last two, with the mask of the lanes that are negative. */
BASE_INLINE uint32_t simd_sign_bits(simd_int signs) {
    return simd_bits(signs >> 31);
}

BASE_INLINE simd_int simd_select_by_sign(simd_int signs, simd_int a, simd_int b) {
    return simd_select(signs >> 31, a, b);
}

/* Moves the lanes whose bits are set to the front, in order. The rest may hold anything. */
BASE_INLINE simd_int simd_pack(simd_int a, uint32_t bits) {
    int32_t packed[SIMD_LANES] = {0};
    for (uint32_t lane = 0, count = 0; lane < SIMD_LANES; lane++) {
        packed[count] = a[lane];
        count += bits >> lane & 1;
    }
    return simd_load(packed);
}

/* Takes each word as two signed halves, and adds the products of the low and of the high ones. */
BASE_INLINE simd_int simd_dot_halves(simd_int a, simd_int b) {
    simd_int low_a = (simd_int)((simd_unsigned)a << 16) >> 16;
    simd_int low_b = (simd_int)((simd_unsigned)b << 16) >> 16;
    return simd_wrapping_add(low_a * low_b, (a >> 16) * (b >> 16));
}

BASE_INLINE simd_int simd_min(simd_int a, simd_int b) {
    return simd_select(a < b, a, b);
}

BASE_INLINE simd_int simd_max(simd_int a, simd_int b) {
    return simd_select(a > b, a, b);
}

/* Where either is NaN, these two give b. */
BASE_INLINE simd_float simd_min_float(simd_float a, simd_float b) {
    return (simd_float)simd_select(a < b, (simd_int)a, (simd_int)b);
}

BASE_INLINE simd_float simd_max_float(simd_float a, simd_float b) {
    return (simd_float)simd_select(a > b, (simd_int)a, (simd_int)b);
}

/* To the nearest integer, which must be in range. */
BASE_INLINE simd_int simd_round(simd_float a) {
    return (simd_int){(int32_t)lrintf(a[0]), (int32_t)lrintf(a[1]), (int32_t)lrintf(a[2]),
                      (int32_t)lrintf(a[3])};
}

/* The lower or the upper half of the lanes. */
BASE_INLINE simd_double simd_widen(simd_int a, bool upper) {
    return upper ? (simd_double){a[2], a[3]} : (simd_double){a[0], a[1]};
}

BASE_INLINE simd_float simd_narrow(simd_double lower, simd_double upper) {
    return (simd_float){(float)lower[0], (float)lower[1], (float)upper[0], (float)upper[1]};
}

/* Clamps to plus or minus `limit`, and rounds down. */
BASE_INLINE simd_int simd_narrow_floor(simd_double lower, simd_double upper, double limit) {
    simd_int result;
    for (int lane = 0; lane < SIMD_LANES; lane++) {
        double value = lane < 2 ? lower[lane] : upper[lane - 2];
        value = value < -limit ? -limit : value > limit ? limit : value;
        int32_t truncated = (int32_t)value;
        result[lane] = truncated - (truncated > value);
    }
    return result;
}

BASE_INLINE simd_int simd_load_bytes(const uint8_t *bytes) {
    return (simd_int){bytes[0], bytes[1], bytes[2], bytes[3]};
}

BASE_INLINE simd_int simd_load_shorts(const uint8_t *bytes) {
    uint16_t shorts[SIMD_LANES];
    memcpy(shorts, bytes, sizeof shorts);
    return (simd_int){shorts[0], shorts[1], shorts[2], shorts[3]};
}

/* The rest work on groups of four lanes. */

BASE_INLINE simd_int simd_load_groups(const void *const rows[SIMD_LANES / 4]) {
    return simd_load(rows[0]);
}

BASE_INLINE void simd_store_group(void *row, simd_int a, size_t group) {
    memcpy(row, (const int32_t *)&a + 4 * group, 16);
}

BASE_INLINE simd_int simd_interleave_low(simd_int a, simd_int b) {
    return (simd_int){a[0], b[0], a[1], b[1]};
}

BASE_INLINE simd_int simd_interleave_high(simd_int a, simd_int b) {
    return (simd_int){a[2], b[2], a[3], b[3]};
}

BASE_INLINE simd_int simd_join_low(simd_int a, simd_int b) {
    return (simd_int){a[0], a[1], b[0], b[1]};
}

BASE_INLINE simd_int simd_join_high(simd_int a, simd_int b) {
    return (simd_int){a[2], a[3], b[2], b[3]};
}

/* Every lane gets its group's greatest. */
BASE_INLINE simd_int simd_group_max(simd_int a) {
    return simd_splat(base_max(base_max(a[0], a[1]), base_max(a[2], a[3])));
}

/* The greatest of all the lanes. */
BASE_INLINE int32_t simd_greatest(simd_int a) {
    return simd_group_max(a)[0];
}
