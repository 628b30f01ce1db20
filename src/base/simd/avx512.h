/* base/simd.h on AVX-512. portable.h says what each function does. */
#pragma once

#include <immintrin.h>

typedef __mmask16 simd_mask;

BASE_INLINE simd_mask simd_less(simd_int a, simd_int b) {
    return _mm512_cmplt_epi32_mask((__m512i)a, (__m512i)b);
}

BASE_INLINE simd_mask simd_equal(simd_int a, simd_int b) {
    return _mm512_cmpeq_epi32_mask((__m512i)a, (__m512i)b);
}

BASE_INLINE simd_mask simd_and_not(simd_mask a, simd_mask b) {
    return _kandn_mask16(b, a);
}

BASE_INLINE uint32_t simd_bits(simd_mask mask) {
    return mask;
}

BASE_INLINE simd_int simd_select(simd_mask mask, simd_int a, simd_int b) {
    return (simd_int)_mm512_mask_blend_epi32(mask, (__m512i)b, (__m512i)a);
}

BASE_INLINE uint32_t simd_sign_bits(simd_int signs) {
    return _mm512_movepi32_mask((__m512i)signs);
}

BASE_INLINE simd_int simd_select_by_sign(simd_int signs, simd_int a, simd_int b) {
    return simd_select(_mm512_movepi32_mask((__m512i)signs), a, b);
}

BASE_INLINE simd_int simd_pack(simd_int a, uint32_t bits) {
    return (simd_int)_mm512_mask_compress_epi32((__m512i)a, (__mmask16)bits, (__m512i)a);
}

BASE_INLINE simd_int simd_dot_halves(simd_int a, simd_int b) {
    return (simd_int)_mm512_madd_epi16((__m512i)a, (__m512i)b);
}

BASE_INLINE simd_int simd_min(simd_int a, simd_int b) {
    return (simd_int)_mm512_min_epi32((__m512i)a, (__m512i)b);
}

BASE_INLINE simd_int simd_max(simd_int a, simd_int b) {
    return (simd_int)_mm512_max_epi32((__m512i)a, (__m512i)b);
}

BASE_INLINE simd_float simd_min_float(simd_float a, simd_float b) {
    return _mm512_min_ps(a, b);
}

BASE_INLINE simd_float simd_max_float(simd_float a, simd_float b) {
    return _mm512_max_ps(a, b);
}

BASE_INLINE simd_int simd_round(simd_float a) {
    return (simd_int)_mm512_cvtps_epi32(a);
}

BASE_INLINE simd_double simd_widen(simd_int a, bool upper) {
    return _mm512_cvtepi32_pd(upper ? _mm512_extracti64x4_epi64((__m512i)a, 1)
                                    : _mm512_castsi512_si256((__m512i)a));
}

BASE_INLINE simd_float simd_narrow(simd_double lower, simd_double upper) {
    return _mm512_insertf32x8(_mm512_castps256_ps512(_mm512_cvtpd_ps(lower)),
                              _mm512_cvtpd_ps(upper), 1);
}

BASE_INLINE __m256i simd_half_floor(simd_double a, double limit) {
    a = _mm512_min_pd(_mm512_max_pd(a, _mm512_set1_pd(-limit)), _mm512_set1_pd(limit));
    return _mm512_cvttpd_epi32(_mm512_floor_pd(a));
}

BASE_INLINE simd_int simd_narrow_floor(simd_double lower, simd_double upper, double limit) {
    return (simd_int)_mm512_inserti64x4(_mm512_castsi256_si512(simd_half_floor(lower, limit)),
                                        simd_half_floor(upper, limit), 1);
}

BASE_INLINE simd_int simd_load_bytes(const uint8_t *bytes) {
    return (simd_int)_mm512_cvtepu8_epi32(_mm_loadu_si128((const void *)bytes));
}

BASE_INLINE simd_int simd_load_shorts(const uint8_t *bytes) {
    return (simd_int)_mm512_cvtepu16_epi32(_mm256_loadu_si256((const void *)bytes));
}

BASE_INLINE simd_int simd_load_groups(const void *const rows[SIMD_LANES / 4]) {
    __m512i groups = _mm512_castsi128_si512(_mm_loadu_si128(rows[0]));
    groups = _mm512_inserti32x4(groups, _mm_loadu_si128(rows[1]), 1);
    groups = _mm512_inserti32x4(groups, _mm_loadu_si128(rows[2]), 2);
    return (simd_int)_mm512_inserti32x4(groups, _mm_loadu_si128(rows[3]), 3);
}

BASE_INLINE void simd_store_group(void *row, simd_int a, size_t group) {
    _mm_storeu_si128(row, group == 0   ? _mm512_castsi512_si128((__m512i)a)
                          : group == 1 ? _mm512_extracti32x4_epi32((__m512i)a, 1)
                          : group == 2 ? _mm512_extracti32x4_epi32((__m512i)a, 2)
                                       : _mm512_extracti32x4_epi32((__m512i)a, 3));
}

BASE_INLINE simd_int simd_interleave_low(simd_int a, simd_int b) {
    return (simd_int)_mm512_unpacklo_epi32((__m512i)a, (__m512i)b);
}

BASE_INLINE simd_int simd_interleave_high(simd_int a, simd_int b) {
    return (simd_int)_mm512_unpackhi_epi32((__m512i)a, (__m512i)b);
}

BASE_INLINE simd_int simd_join_low(simd_int a, simd_int b) {
    return (simd_int)_mm512_unpacklo_epi64((__m512i)a, (__m512i)b);
}

BASE_INLINE simd_int simd_join_high(simd_int a, simd_int b) {
    return (simd_int)_mm512_unpackhi_epi64((__m512i)a, (__m512i)b);
}

BASE_INLINE simd_int simd_group_max(simd_int a) {
    a = simd_max(a, (simd_int)_mm512_shuffle_epi32((__m512i)a, _MM_PERM_CDAB));
    return simd_max(a, (simd_int)_mm512_shuffle_epi32((__m512i)a, _MM_PERM_BADC));
}

BASE_INLINE int32_t simd_greatest(simd_int a) {
    return _mm512_reduce_max_epi32((__m512i)a);
}
