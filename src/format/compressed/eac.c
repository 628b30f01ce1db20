/* One channel of EAC (OpenGL ES 3.0, appendix C.1.3, C.1.5 and C.1.7): a base, and a table of eight
 * modifiers with a multiplier. Channels of 11 bits are stored in 16. */
#include "format/compressed/etc_word.h"
#include "format/compressed/fit.h"

#include <stdlib.h>

enum {
    ALPHA = 3,
    TABLE_COUNT = 16,
    STEPS = 8,
    BASE_BIT = 56,
    MULTIPLIER_BIT = 52,
    TABLE_BIT = 48,
};

/* Table C.10's first four columns, negated. Each of the other four is one less than these. */
static const uint8_t modifiers[TABLE_COUNT][4] = {
    {3, 6, 9, 15}, {3, 7, 10, 13}, {2, 5, 8, 13}, {2, 4, 6, 13}, {3, 6, 8, 12}, {3, 7, 9, 11},
    {4, 7, 8, 11}, {3, 5, 8, 11},  {2, 6, 8, 10}, {2, 5, 8, 10}, {2, 4, 8, 10}, {2, 5, 7, 10},
    {3, 4, 7, 10}, {1, 2, 3, 10},  {4, 6, 8, 9},  {3, 5, 7, 9},
};

static uint32_t index_bit(uint32_t pixel) {
    return 45 - 3 * format_etc_place(pixel);
}

/* In the channel's own 8 or 11 bits. */
static void make_palette(uint64_t word, uint32_t variant, format_points *palette) {
    uint32_t base = format_etc_bits(word, BASE_BIT + 7, BASE_BIT);
    int32_t multiplier = (int32_t)format_etc_bits(word, MULTIPLIER_BIT + 3, MULTIPLIER_BIT);
    const uint8_t *table = modifiers[format_etc_bits(word, TABLE_BIT + 3, TABLE_BIT)];

    for (uint32_t i = 0; i < STEPS; i++) {
        int32_t modifier = i < 4 ? -table[i] : table[i - 4] - 1;
        int32_t wide = modifier * base_max(8 * multiplier, 1);
        if (variant == ALPHA) {
            palette->colors[i][0] = base_clamp((int32_t)base + modifier * multiplier, 0, UINT8_MAX);
        } else if (variant & FORMAT_EAC_SIGNED) {
            int32_t middle = 8 * base_max(format_extend_sign(base, 8), -127);
            palette->colors[i][0] = base_clamp(middle + wide, -1023, 1023);
        } else {
            palette->colors[i][0] = base_clamp(8 * (int32_t)base + 4 + wide, 0, 2047);
        }
    }
}

static uint16_t widen(int32_t value, bool is_signed) {
    int32_t magnitude = abs(value) << 5 | abs(value) >> (is_signed ? 5 : 6);
    return (uint16_t)(value < 0 ? -magnitude : magnitude);
}

void format_decode_eac(const uint8_t *part, uint32_t variant, format_block_pixels *pixels) {
    uint64_t word = format_etc_load(part);
    format_points palette;
    make_palette(word, variant, &palette);
    for (uint32_t i = 0; i < 16; i++) {
        int32_t value = palette.colors[word >> index_bit(i) & (STEPS - 1)][0];
        if (variant == ALPHA) {
            pixels->channels[i][ALPHA] = (uint8_t)value;
        } else {
            pixels->halves[i][variant % 4] = widen(value, variant & FORMAT_EAC_SIGNED);
        }
    }
}

static int32_t value_of(const format_block_pixels *pixels, uint32_t pixel, uint32_t variant) {
    if (variant == ALPHA) {
        return pixels->channels[pixel][ALPHA];
    }
    uint16_t half = pixels->halves[pixel][variant % 4];
    return (variant & FORMAT_EAC_SIGNED ? format_extend_sign(half, 16) : half) / 32;
}

/* The header that stretches a table from `low` to `high`. */
static uint64_t fit_table(uint32_t table, int32_t low, int32_t high, uint32_t variant) {
    int32_t unit = variant == ALPHA ? 1 : 8;
    int32_t reach = (2 * modifiers[table][3] - 1) * unit;
    int32_t multiplier = base_clamp((high - low + reach / 2) / reach, variant == ALPHA, 15);
    int32_t base = (low + high + multiplier * unit) / (2 * unit);
    base = variant & FORMAT_EAC_SIGNED ? base_clamp(base, -127, 127) : base_min(base, UINT8_MAX);
    return (uint64_t)(uint8_t)base << BASE_BIT | (uint64_t)multiplier << MULTIPLIER_BIT |
           (uint64_t)table << TABLE_BIT;
}

void format_encode_eac(const format_block_pixels *pixels, uint32_t variant, uint8_t *part) {
    format_points points = {0}, palette = {0};
    int32_t low = INT32_MAX, high = INT32_MIN;
    for (uint32_t i = 0; i < 16; i++) {
        points.colors[i][0] = value_of(pixels, i, variant);
        low = base_min(low, points.colors[i][0]);
        high = base_max(high, points.colors[i][0]);
    }

    int64_t least = INT64_MAX;
    for (uint32_t table = 0; table < TABLE_COUNT && least > 0; table++) {
        uint64_t word = fit_table(table, low, high, variant);
        make_palette(word, variant, &palette);
        int64_t error = 0;
        for (uint32_t i = 0; i < 16; i++) {
            word |= (uint64_t)format_nearest(points.colors[i], &palette, STEPS, &error)
                    << index_bit(i);
        }
        if (error < least) {
            least = error;
            format_etc_store(word, part);
        }
    }
}
