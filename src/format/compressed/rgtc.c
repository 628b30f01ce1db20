/* One channel as a ramp between two ends (OpenGL 4.2, appendix C.1).
 *
 * Signed values are worked on with 127 added, so that both kinds run from zero. */
#include "format/compressed/codec.h"

#include <stdlib.h>

enum {
    STEPS = 8,
    INDEX_BITS = 3,
    INDEX_BYTES = 6,
    SIGNED_ZERO = 127,
};

static int32_t value_of_byte(uint8_t byte, bool is_signed) {
    return is_signed ? base_max((int8_t)byte + SIGNED_ZERO, 0) : byte;
}

static uint8_t byte_of_value(int32_t value, bool is_signed) {
    return (uint8_t)(is_signed ? value - SIGNED_ZERO : value);
}

static int32_t greatest_value(bool is_signed) {
    return is_signed ? 2 * SIGNED_ZERO : UINT8_MAX;
}

static void make_ramp(const uint8_t ends[2], bool is_signed, int32_t ramp[STEPS]) {
    bool descends = is_signed ? (int8_t)ends[0] > (int8_t)ends[1] : ends[0] > ends[1];
    int32_t intervals = descends ? 7 : 5;

    ramp[0] = value_of_byte(ends[0], is_signed);
    ramp[1] = value_of_byte(ends[1], is_signed);
    ramp[6] = 0;
    ramp[7] = greatest_value(is_signed);
    for (int32_t i = 1; i < intervals; i++) {
        ramp[i + 1] = (ramp[0] * (intervals - i) + ramp[1] * i + intervals / 2) / intervals;
    }
}

void format_decode_ramp(const uint8_t *part, uint32_t variant, format_block_pixels *pixels) {
    bool is_signed = variant & FORMAT_RAMP_SIGNED;
    int32_t ramp[STEPS];
    make_ramp(part, is_signed, ramp);

    uint64_t indices = 0;
    memcpy(&indices, part + 2, INDEX_BYTES);
    for (uint32_t i = 0; i < 16; i++, indices >>= INDEX_BITS) {
        pixels->channels[i][variant % 4] = byte_of_value(ramp[indices % STEPS], is_signed);
    }
}

/* Writes the part that has these ends, and returns its squared error. */
static int32_t encode_with_ends(const int32_t values[16], int32_t first, int32_t second,
                                bool is_signed, uint8_t *part) {
    part[0] = byte_of_value(first, is_signed);
    part[1] = byte_of_value(second, is_signed);
    int32_t ramp[STEPS];
    make_ramp(part, is_signed, ramp);

    uint64_t indices = 0;
    int32_t error = 0;
    for (uint32_t i = 0; i < 16; i++) {
        uint32_t best = 0;
        for (uint32_t step = 1; step < STEPS; step++) {
            best = abs(ramp[step] - values[i]) < abs(ramp[best] - values[i]) ? step : best;
        }
        indices |= (uint64_t)best << (i * INDEX_BITS);
        error += (ramp[best] - values[i]) * (ramp[best] - values[i]);
    }
    memcpy(part + 2, &indices, INDEX_BYTES);
    return error;
}

/* Tries eight steps over all the values, and six over those that are not extreme. */
void format_encode_ramp(const format_block_pixels *pixels, uint32_t variant, uint8_t *part) {
    bool is_signed = variant & FORMAT_RAMP_SIGNED;
    int32_t greatest = greatest_value(is_signed);
    int32_t values[16];
    int32_t low = greatest, high = 0;
    int32_t inner_low = greatest, inner_high = 0;
    for (uint32_t i = 0; i < 16; i++) {
        values[i] = value_of_byte(pixels->channels[i][variant % 4], is_signed);
        low = base_min(low, values[i]);
        high = base_max(high, values[i]);
        if (values[i] > 0 && values[i] < greatest) {
            inner_low = base_min(inner_low, values[i]);
            inner_high = base_max(inner_high, values[i]);
        }
    }

    uint8_t other[2 + INDEX_BYTES];
    int32_t error = encode_with_ends(values, high, low, is_signed, part);
    if (error > 0 && encode_with_ends(values, inner_low, inner_high, is_signed, other) < error) {
        memcpy(part, other, sizeof other);
    }
}
