/* Conversions of single numbers, and the constants that their twins in IR share with them. */
#pragma once

#include "base/basics.h"

enum {
    /* A normalised channel of up to this many bits is read with one multiplication by a reciprocal,
     * which is exact at 0 and 1, and is written with one rounding. Wider ones are divided, since
     * the reciprocal's error would reach their last bit. */
    FORMAT_NARROW_BITS = 16,
    /* Floats of 16, 11 and 10 bits and the shared-exponent format all have this exponent. */
    FORMAT_EXPONENT_BITS = 5,
    FORMAT_EXPONENT_BIAS = 15,
    FORMAT_SHARED_MANTISSA_BITS = 9,
    FORMAT_SHARED_EXPONENT_OFFSET = 27,

    FORMAT_SRGB_LAST_STRAIGHT_CODE = 10,
    FORMAT_SRGB_DECODE_TERMS = 7,
    FORMAT_SRGB_ENCODE_TERMS = 5,
};

#define FORMAT_SHARED_EXPONENT_MAX 65408.0F
#define FORMAT_SRGB_SLOPE 12.92F
#define FORMAT_SRGB_KNEE 0.0031308F

/* Minimax polynomials for the curved part of sRGB, highest power first, to be summed by fused
 * multiply-adds. The first takes a code from 11 to 255, and is within 0.011%. The second takes the
 * fourth root of a linear value, and is within 0.009 of a code. */
extern const float format_srgb_decode_terms[FORMAT_SRGB_DECODE_TERMS];
extern const float format_srgb_encode_terms[FORMAT_SRGB_ENCODE_TERMS];

float format_srgb_decode(uint32_t code);
/* From [0, 1] to about [0, 1]. */
float format_srgb_encode(float linear);

/* `bits` is 16, or 11 or 10 for an unsigned float. */
float format_small_float_decode(uint32_t code, uint32_t bits);
uint32_t format_small_float_encode(float value, uint32_t bits);
/* The greatest finite value. */
float format_small_float_max(uint32_t bits);

void format_shared_exponent_decode(uint32_t code, float color[3]);
uint32_t format_shared_exponent_encode(const float color[3]);

/* NaN gives `low`. */
static inline float format_clamp(float value, float low, float high) {
    value = value > low ? value : low;
    return value < high ? value : high;
}
