/* sRGB, small floats and the shared exponent. Only exactly rounded operations appear. */
#include "format/number.h"

#include <math.h>

enum {
    MANTISSA_BITS = 23,
    BIAS = 127,
    INFINITE_EXPONENT = (1 << FORMAT_EXPONENT_BITS) - 1,
    SMALLEST_NORMAL_EXPONENT = BIAS + 1 - FORMAT_EXPONENT_BIAS, /* As a float's field. */
};

const float format_srgb_decode_terms[FORMAT_SRGB_DECODE_TERMS] = {
    -4.10211148e-16F, 3.62961722e-13F, -1.43776005e-10F, 4.83147637e-08F,
    7.57287216e-06F,  0.000137044699F, 0.000860822911F,
};

const float format_srgb_encode_terms[FORMAT_SRGB_ENCODE_TERMS] = {
    0.0813322365F, -0.335518092F, 1.12270677F, 0.196122408F, -0.0646092296F,
};

static float polynomial(const float *terms, uint32_t count, float x) {
    float sum = terms[0];
    for (uint32_t i = 1; i < count; i++) {
        sum = fmaf(sum, x, terms[i]);
    }
    return sum;
}

float format_srgb_decode(uint32_t code) {
    if (code <= FORMAT_SRGB_LAST_STRAIGHT_CODE) {
        return (float)code * (1.0F / (255.0F * FORMAT_SRGB_SLOPE));
    }
    return polynomial(format_srgb_decode_terms, FORMAT_SRGB_DECODE_TERMS, (float)code);
}

float format_srgb_encode(float linear) {
    if (linear < FORMAT_SRGB_KNEE) {
        return linear * FORMAT_SRGB_SLOPE;
    }
    return polynomial(format_srgb_encode_terms, FORMAT_SRGB_ENCODE_TERMS, sqrtf(sqrtf(linear)));
}

static float power_of_two(int32_t exponent) {
    return base_bits_float((uint32_t)(exponent + BIAS) << MANTISSA_BITS);
}

static uint32_t small_mantissa_bits(uint32_t bits) {
    return bits - FORMAT_EXPONENT_BITS - (bits == 16);
}

float format_small_float_max(uint32_t bits) {
    return 65536.0F - power_of_two(FORMAT_EXPONENT_BIAS - (int32_t)small_mantissa_bits(bits));
}

float format_small_float_decode(uint32_t code, uint32_t bits) {
    uint32_t mantissa_bits = small_mantissa_bits(bits);
    uint32_t mantissa = code & ((1U << mantissa_bits) - 1);
    uint32_t exponent = code >> mantissa_bits & INFINITE_EXPONENT;

    float magnitude;
    if (exponent == INFINITE_EXPONENT) {
        magnitude = mantissa ? NAN : INFINITY;
    } else {
        uint32_t significand = exponent ? mantissa | 1U << mantissa_bits : mantissa;
        int32_t scale = base_max((int32_t)exponent, 1) - FORMAT_EXPONENT_BIAS;
        magnitude = (float)significand * power_of_two(scale - (int32_t)mantissa_bits);
    }
    return code >> 15 & 1 ? -magnitude : magnitude;
}

/* Adding a power of two whose last place is the result's makes the processor do the rounding, for
 * normal and denormal results alike. A carry out of the mantissa raises the exponent. */
static uint32_t encode_magnitude(float magnitude, uint32_t mantissa_bits) {
    uint32_t exponent =
        base_max_unsigned(base_float_bits(magnitude) >> MANTISSA_BITS, SMALLEST_NORMAL_EXPONENT);
    uint32_t rounder = (exponent + MANTISSA_BITS - mantissa_bits) << MANTISSA_BITS;
    uint32_t significand = base_float_bits(magnitude + base_bits_float(rounder)) - rounder;
    return significand + ((exponent - SMALLEST_NORMAL_EXPONENT) << mantissa_bits);
}

uint32_t format_small_float_encode(float value, uint32_t bits) {
    uint32_t mantissa_bits = small_mantissa_bits(bits);
    uint32_t infinity = (uint32_t)INFINITE_EXPONENT << mantissa_bits;
    if (isnan(value)) {
        return infinity | 1U << (mantissa_bits - 1);
    }
    if (bits == 16) {
        uint32_t sign = base_float_bits(value) >> 31 << 15;
        return sign | encode_magnitude(format_clamp(fabsf(value), 0, 65536.0F), mantissa_bits);
    }
    /* OpenGL 4.2, 2.1.3: a finite value stays finite. */
    if (value == INFINITY) {
        return infinity;
    }
    return encode_magnitude(format_clamp(value, 0, format_small_float_max(bits)), mantissa_bits);
}

void format_shared_exponent_decode(uint32_t code, float color[3]) {
    int32_t exponent = (int32_t)(code >> FORMAT_SHARED_EXPONENT_OFFSET);
    float scale = power_of_two(exponent - FORMAT_EXPONENT_BIAS - FORMAT_SHARED_MANTISSA_BITS);
    for (uint32_t i = 0; i < 3; i++) {
        uint32_t mantissa = code >> (i * FORMAT_SHARED_MANTISSA_BITS);
        color[i] = (float)(mantissa & ((1U << FORMAT_SHARED_MANTISSA_BITS) - 1)) * scale;
    }
}

/* OpenGL 4.2, 3.9.3. */
uint32_t format_shared_exponent_encode(const float color[3]) {
    float clamped[3];
    uint32_t largest = 0;
    for (uint32_t i = 0; i < 3; i++) {
        clamped[i] = format_clamp(color[i], 0, FORMAT_SHARED_EXPONENT_MAX);
        largest = base_max_unsigned(largest, base_float_bits(clamped[i]));
    }

    /* Rounding first finds the case where the largest mantissa would overflow. */
    uint32_t rounded = largest + (1U << (MANTISSA_BITS - FORMAT_SHARED_MANTISSA_BITS));
    int32_t exponent =
        base_max((int32_t)(rounded >> MANTISSA_BITS) - BIAS + FORMAT_EXPONENT_BIAS + 1, 0);
    float to_halves =
        power_of_two(FORMAT_EXPONENT_BIAS + FORMAT_SHARED_MANTISSA_BITS + 1 - exponent);

    uint32_t code = (uint32_t)exponent << FORMAT_SHARED_EXPONENT_OFFSET;
    for (uint32_t i = 0; i < 3; i++) {
        uint32_t mantissa = ((uint32_t)(clamped[i] * to_halves) + 1) >> 1;
        code |= mantissa << (i * FORMAT_SHARED_MANTISSA_BITS);
    }
    return code;
}
