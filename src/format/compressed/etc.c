/* ETC2's colours (OpenGL ES 3.0, appendix C.1.1 and C.1.9).
 *
 * Every mode but the planar one comes down to a palette of four for each half of the block. The
 * encoder uses the two modes that brighten and darken each half's mean colour. */
#include "format/compressed/etc_word.h"
#include "format/compressed/fit.h"

enum {
    ALPHA = 3,
    FLIP_BIT = 32,
    MODE_BIT = 33, /* Differential; or with punch-through alpha, opaque. */
    TABLE_COUNT = 8,
    TRANSPARENT_INDEX = 2,
    OPAQUE_FROM = 128,
};

static const uint8_t modifiers[TABLE_COUNT][2] = {{2, 8},   {5, 17},  {9, 29},   {13, 42},
                                                  {18, 60}, {24, 80}, {33, 106}, {47, 183}};
static const uint8_t distances[8] = {3, 6, 11, 16, 23, 32, 41, 64};

static uint32_t half_of(uint64_t word, uint32_t pixel) {
    return (word >> FLIP_BIT & 1 ? pixel / 4 : pixel % 4) / 2;
}

/* The lowest bit of a channel's byte, and of a half's table. */
static uint32_t channel_bit(uint32_t channel) {
    return 56 - 8 * channel;
}

static uint32_t table_bit(uint32_t half) {
    return 37 - 3 * half;
}

static uint32_t differential_code(uint64_t word, uint32_t channel, uint32_t half) {
    uint32_t byte = format_etc_bits(word, channel_bit(channel) + 7, channel_bit(channel));
    return (byte >> 3) + (half ? (uint32_t)format_extend_sign(byte, 3) : 0);
}

static void make_half_palette(uint64_t word, uint32_t half, bool is_differential, bool is_opaque,
                              format_points *palette) {
    const uint8_t *table = modifiers[format_etc_bits(word, table_bit(half) + 2, table_bit(half))];
    int32_t small = is_opaque ? table[0] : 0;
    const int32_t changes[4] = {small, table[1], -small, -table[1]};
    for (uint32_t c = 0; c < 3; c++) {
        uint32_t low = channel_bit(c) + (half ? 0 : 4);
        int32_t base = is_differential
                           ? format_widen_to_byte(differential_code(word, c, half), 5)
                           : format_widen_to_byte(format_etc_bits(word, low + 3, low), 4);
        for (uint32_t i = 0; i < 4; i++) {
            palette->colors[i][c] = base_clamp(base + changes[i], 0, UINT8_MAX);
        }
    }
}

/* `color` has four bits a channel, red highest. */
static void paint(uint32_t color, int32_t change, int32_t result[4]) {
    for (uint32_t c = 0; c < 3; c++) {
        int32_t base = format_widen_to_byte(color >> (8 - 4 * c) & 15, 4);
        result[c] = base_clamp(base + change, 0, UINT8_MAX);
    }
}

static void make_t_palette(uint64_t word, format_points *palette) {
    uint32_t first = format_etc_bits(word, 60, 59) << 10 | format_etc_bits(word, 57, 48);
    uint32_t second = format_etc_bits(word, 47, 36);
    int32_t distance =
        distances[format_etc_bits(word, 35, 34) << 1 | format_etc_bits(word, 32, 32)];
    paint(first, 0, palette->colors[0]);
    paint(second, distance, palette->colors[1]);
    paint(second, 0, palette->colors[2]);
    paint(second, -distance, palette->colors[3]);
}

static void make_h_palette(uint64_t word, format_points *palette) {
    uint32_t first = format_etc_bits(word, 62, 56) << 5 | format_etc_bits(word, 52, 51) << 3 |
                     format_etc_bits(word, 49, 47);
    uint32_t second = format_etc_bits(word, 46, 35);
    int32_t distance = distances[format_etc_bits(word, 34, 34) << 2 |
                                 format_etc_bits(word, 32, 32) << 1 | (first >= second)];
    paint(first, distance, palette->colors[0]);
    paint(first, -distance, palette->colors[1]);
    paint(second, distance, palette->colors[2]);
    paint(second, -distance, palette->colors[3]);
}

static void decode_planar(uint64_t word, bool has_alpha, format_block_pixels *pixels) {
    /* For each channel: at the origin, four pixels along, and four pixels down. */
    const uint32_t codes[3][3] = {
        {format_etc_bits(word, 62, 57),
         format_etc_bits(word, 38, 34) << 1 | format_etc_bits(word, 32, 32),
         format_etc_bits(word, 18, 13)},
        {format_etc_bits(word, 56, 56) << 6 | format_etc_bits(word, 54, 49),
         format_etc_bits(word, 31, 25), format_etc_bits(word, 12, 6)},
        {format_etc_bits(word, 48, 48) << 5 | format_etc_bits(word, 44, 43) << 3 |
             format_etc_bits(word, 41, 39),
         format_etc_bits(word, 24, 19), format_etc_bits(word, 5, 0)},
    };
    for (uint32_t c = 0; c < 3; c++) {
        uint32_t bits = c == 1 ? 7 : 6;
        int32_t origin = format_widen_to_byte(codes[c][0], bits);
        int32_t along = format_widen_to_byte(codes[c][1], bits) - origin;
        int32_t down = format_widen_to_byte(codes[c][2], bits) - origin;
        for (int32_t i = 0; i < 16; i++) {
            int32_t value = (i % 4 * along + i / 4 * down + 4 * origin + 2) >> 2;
            pixels->channels[i][c] = (uint8_t)base_clamp(value, 0, UINT8_MAX);
        }
    }
    for (uint32_t i = 0; has_alpha && i < 16; i++) {
        pixels->channels[i][ALPHA] = UINT8_MAX;
    }
}

static void decode_indices(uint64_t word, const format_points palettes[2], bool has_alpha,
                           bool is_opaque, format_block_pixels *pixels) {
    for (uint32_t i = 0; i < 16; i++) {
        uint64_t bits = word >> format_etc_place(i);
        uint32_t index = (uint32_t)((bits >> 15 & 2) | (bits & 1));
        if (!is_opaque && index == TRANSPARENT_INDEX) {
            continue;
        }
        for (uint32_t c = 0; c < 3; c++) {
            pixels->channels[i][c] = (uint8_t)palettes[half_of(word, i)].colors[index][c];
        }
        if (has_alpha) {
            pixels->channels[i][ALPHA] = UINT8_MAX;
        }
    }
}

/* A difference that leaves the range of red, green or blue marks the T, H or planar mode. */
void format_decode_etc(const uint8_t *part, uint32_t variant, format_block_pixels *pixels) {
    uint64_t word = format_etc_load(part);
    bool is_differential = variant || (word >> MODE_BIT & 1);
    bool is_opaque = !variant || (word >> MODE_BIT & 1);
    uint32_t overflowing = is_differential ? 0 : 3;
    while (overflowing < 3 && differential_code(word, overflowing, 1) < 32) {
        overflowing++;
    }

    format_points palettes[2];
    if (overflowing == 2) {
        decode_planar(word, variant, pixels);
        return;
    }
    for (uint32_t half = 0; half < 2; half++) {
        if (overflowing < 2) {
            (overflowing == 0 ? make_t_palette : make_h_palette)(word, &palettes[half]);
        } else {
            make_half_palette(word, half, is_differential, is_opaque, &palettes[half]);
        }
    }
    decode_indices(word, palettes, variant, is_opaque, pixels);
}

typedef struct encoding {
    format_points points;
    uint32_t transparent; /* A bit for each pixel. */
    bool is_differential;
    uint64_t word;
    int64_t error;
} encoding;

static int32_t mean_code(const encoding *block, uint32_t half, uint32_t channel, int32_t max) {
    int32_t sum = 0, count = 0;
    for (uint32_t i = 0; i < 16; i++) {
        if (half_of(block->word, i) == half && !(block->transparent >> i & 1)) {
            sum += block->points.colors[i][channel];
            count++;
        }
    }
    return count ? (sum * max + count * UINT8_MAX / 2) / (count * UINT8_MAX) : -1;
}

static void choose_bases(encoding *block) {
    for (uint32_t c = 0; c < 3; c++) {
        int32_t first = mean_code(block, 0, c, block->is_differential ? 31 : 15);
        int32_t second = mean_code(block, 1, c, block->is_differential ? 31 : 15);
        /* A half with nothing to show follows the other. */
        first = first < 0 ? base_max(second, 0) : first;
        second = second < 0 ? first : second;
        int32_t byte = block->is_differential ? first << 3 | (base_clamp(second - first, -4, 3) & 7)
                                              : first << 4 | second;
        block->word |= (uint64_t)byte << channel_bit(c);
    }
}

/* The word with this table for one half, and that half's indices. */
static uint64_t try_table(const encoding *block, uint32_t half, uint32_t table, int64_t *error) {
    uint64_t word = block->word | (uint64_t)table << table_bit(half);
    format_points palette = {0};
    make_half_palette(word, half, block->is_differential, !block->transparent, &palette);
    /* Beside transparency, the index that means it only repeats the colour of index 0. */
    for (uint32_t i = 0; i < 16; i++) {
        if (half_of(word, i) == half) {
            uint32_t index = block->transparent >> i & 1
                                 ? TRANSPARENT_INDEX
                                 : format_nearest(block->points.colors[i], &palette, 4, error);
            word |= (uint64_t)((index & 2) << 15 | (index & 1)) << format_etc_place(i);
        }
    }
    return word;
}

static void choose_table(encoding *block, uint32_t half) {
    uint64_t best = 0;
    int64_t least = INT64_MAX;
    for (uint32_t table = 0; table < TABLE_COUNT; table++) {
        int64_t error = 0;
        uint64_t word = try_table(block, half, table, &error);
        if (error < least) {
            least = error;
            best = word;
        }
    }
    block->word = best;
    block->error += least;
}

void format_encode_etc(const format_block_pixels *pixels, uint32_t variant, uint8_t *part) {
    encoding block = {.points = format_points_of(pixels, 3)};
    for (uint32_t i = 0; variant && i < 16; i++) {
        block.transparent |= (uint32_t)(pixels->channels[i][ALPHA] < OPAQUE_FROM) << i;
    }

    int64_t least = INT64_MAX;
    for (uint32_t attempt = 0; attempt < (variant ? 2 : 4); attempt++) {
        block.is_differential = attempt < 2;
        bool sets_mode = block.is_differential && !block.transparent;
        block.word = (uint64_t)sets_mode << MODE_BIT | (uint64_t)(attempt % 2) << FLIP_BIT;
        block.error = 0;
        choose_bases(&block);
        choose_table(&block, 0);
        choose_table(&block, 1);
        if (block.error < least) {
            least = block.error;
            format_etc_store(block.word, part);
        }
    }
}
