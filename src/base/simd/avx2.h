/* base/simd.h on AVX2. portable.h says what each function does. */
#pragma once

#include <immintrin.h>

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

BASE_INLINE uint32_t simd_bits(simd_mask mask) {
    return (uint32_t)_mm256_movemask_ps((__m256)mask);
}

BASE_INLINE simd_int simd_select(simd_mask mask, simd_int a, simd_int b) {
    return (simd_int)_mm256_blendv_ps((__m256)b, (__m256)a, (__m256)mask);
}

BASE_INLINE uint32_t simd_sign_bits(simd_int signs) {
    return simd_bits(signs);
}

/* Given the intrinsic, gcc puts a needless comparison before it. */
BASE_INLINE simd_int simd_select_by_sign(simd_int signs, simd_int a, simd_int b) {
    simd_int result;
    __asm__("vblendvps %3, %2, %1, %0" : "=x"(result) : "x"(b), "x"(a), "x"(signs));
    return result;
}

/* An order has four bits for each place, which name the lane that goes there. */
#define SIMD_PLACE(bits, lane)               \
    ((uint32_t)((bits) >> (lane)&1) * (lane) \
     << 4 * __builtin_popcount((bits) & ((1 << (lane)) - 1)))
#define SIMD_ORDER(bits)                                                                     \
    (SIMD_PLACE(bits, 1) | SIMD_PLACE(bits, 2) | SIMD_PLACE(bits, 3) | SIMD_PLACE(bits, 4) | \
     SIMD_PLACE(bits, 5) | SIMD_PLACE(bits, 6) | SIMD_PLACE(bits, 7))

BASE_INLINE simd_int simd_pack(simd_int a, uint32_t bits) {
    static const uint32_t orders[] = {BASE_TABLE_256(SIMD_ORDER, 0)};
    simd_int order = simd_splat((int32_t)orders[bits]) >> 4 * simd_lane_index();
    return (simd_int)_mm256_permutevar8x32_epi32((__m256i)a, (__m256i)order);
}

BASE_INLINE simd_int simd_dot_halves(simd_int a, simd_int b) {
    return (simd_int)_mm256_madd_epi16((__m256i)a, (__m256i)b);
}

BASE_INLINE simd_int simd_min(simd_int a, simd_int b) {
    return (simd_int)_mm256_min_epi32((__m256i)a, (__m256i)b);
}

BASE_INLINE simd_int simd_max(simd_int a, simd_int b) {
    return (simd_int)_mm256_max_epi32((__m256i)a, (__m256i)b);
}

BASE_INLINE simd_float simd_min_float(simd_float a, simd_float b) {
    return _mm256_min_ps(a, b);
}

BASE_INLINE simd_float simd_max_float(simd_float a, simd_float b) {
    return _mm256_max_ps(a, b);
}

BASE_INLINE simd_int simd_round(simd_float a) {
    return (simd_int)_mm256_cvtps_epi32(a);
}

BASE_INLINE simd_double simd_widen(simd_int a, bool upper) {
    return _mm256_cvtepi32_pd(upper ? _mm256_extracti128_si256((__m256i)a, 1)
                                    : _mm256_castsi256_si128((__m256i)a));
}

BASE_INLINE simd_float simd_narrow(simd_double lower, simd_double upper) {
    return _mm256_set_m128(_mm256_cvtpd_ps(upper), _mm256_cvtpd_ps(lower));
}

BASE_INLINE __m128i simd_half_floor(simd_double a, double limit) {
    a = _mm256_min_pd(_mm256_max_pd(a, _mm256_set1_pd(-limit)), _mm256_set1_pd(limit));
    return _mm256_cvttpd_epi32(_mm256_floor_pd(a));
}

BASE_INLINE simd_int simd_narrow_floor(simd_double lower, simd_double upper, double limit) {
    return (simd_int)_mm256_set_m128i(simd_half_floor(upper, limit), simd_half_floor(lower, limit));
}

BASE_INLINE simd_int simd_load_bytes(const uint8_t *bytes) {
    return (simd_int)_mm256_cvtepu8_epi32(_mm_loadu_si64(bytes));
}

BASE_INLINE simd_int simd_load_shorts(const uint8_t *bytes) {
    return (simd_int)_mm256_cvtepu16_epi32(_mm_loadu_si128((const void *)bytes));
}

BASE_INLINE simd_int simd_load_groups(const void *const rows[SIMD_LANES / 4]) {
    return (simd_int)_mm256_loadu2_m128i(rows[1], rows[0]);
}

BASE_INLINE void simd_store_group(void *row, simd_int a, size_t group) {
    _mm_storeu_si128(row, group ? _mm256_extracti128_si256((__m256i)a, 1)
                                : _mm256_castsi256_si128((__m256i)a));
}

BASE_INLINE simd_int simd_interleave_low(simd_int a, simd_int b) {
    return (simd_int)_mm256_unpacklo_epi32((__m256i)a, (__m256i)b);
}

BASE_INLINE simd_int simd_interleave_high(simd_int a, simd_int b) {
    return (simd_int)_mm256_unpackhi_epi32((__m256i)a, (__m256i)b);
}

BASE_INLINE simd_int simd_join_low(simd_int a, simd_int b) {
    return (simd_int)_mm256_unpacklo_epi64((__m256i)a, (__m256i)b);
}

BASE_INLINE simd_int simd_join_high(simd_int a, simd_int b) {
    return (simd_int)_mm256_unpackhi_epi64((__m256i)a, (__m256i)b);
}

BASE_INLINE simd_int simd_group_max(simd_int a) {
    a = simd_max(a, (simd_int)_mm256_shuffle_epi32((__m256i)a, _MM_SHUFFLE(2, 3, 0, 1)));
    return simd_max(a, (simd_int)_mm256_shuffle_epi32((__m256i)a, _MM_SHUFFLE(1, 0, 3, 2)));
}

BASE_INLINE int32_t simd_greatest(simd_int a) {
    simd_int swapped = (simd_int)_mm256_permute2x128_si256((__m256i)a, (__m256i)a, 1);
    return simd_group_max(simd_max(a, swapped))[0];
}
