/* BPTC's half floats (OpenGL 4.2, appendix C.2.2).
 *
 * The encoder uses only mode 3, one subset with ends of ten bits. It measures distances between the
 * floats' bits, which is close to measuring ratios. */
#include "format/compressed/bptc_block.h"

#include <stdlib.h>

enum {
    MAX_FIELDS = 24,
    PARTITION_BITS = 5,
    HALF_SIGN = 0x8000,
    HALF_MAX = 0x7bff,
    PLAIN_MODE = 3,
    PLAIN_BITS = 10,
};

/* The channels of the four ends. */
/* clang-format off */
typedef enum variable { NO_MORE, R0, G0, B0, R1, G1, B1, R2, G2, B2, R3, G3, B3 } variable;
/* clang-format on */

/* The stream's next bits go to bits `first` to `last` of a variable, which may run downward. */
typedef struct field {
    uint8_t variable, last, first;
} field;

typedef struct mode {
    uint8_t number;
    bool has_deltas;
    uint8_t subset_count;
    uint8_t end_bits;
    uint8_t delta_bits[3];
    field fields[MAX_FIELDS];
} mode;

/* Tables C.7 and C.8. */
/* clang-format off */
static const mode modes[] = {
    {0, true, 2, 10, {5, 5, 5}, {
        {G2, 4, 4}, {B2, 4, 4}, {B3, 4, 4}, {R0, 9, 0}, {G0, 9, 0}, {B0, 9, 0}, {R1, 4, 0},
        {G3, 4, 4}, {G2, 3, 0}, {G1, 4, 0}, {B3, 0, 0}, {G3, 3, 0}, {B1, 4, 0}, {B3, 1, 1},
        {B2, 3, 0}, {R2, 4, 0}, {B3, 2, 2}, {R3, 4, 0}, {B3, 3, 3},
    }},
    {1, true, 2, 7, {6, 6, 6}, {
        {G2, 5, 5}, {G3, 4, 4}, {G3, 5, 5}, {R0, 6, 0}, {B3, 0, 0}, {B3, 1, 1}, {B2, 4, 4},
        {G0, 6, 0}, {B2, 5, 5}, {B3, 2, 2}, {G2, 4, 4}, {B0, 6, 0}, {B3, 3, 3}, {B3, 5, 5},
        {B3, 4, 4}, {R1, 5, 0}, {G2, 3, 0}, {G1, 5, 0}, {G3, 3, 0}, {B1, 5, 0}, {B2, 3, 0},
        {R2, 5, 0}, {R3, 5, 0},
    }},
    {2, true, 2, 11, {5, 4, 4}, {
        {R0, 9, 0}, {G0, 9, 0}, {B0, 9, 0}, {R1, 4, 0}, {R0, 10, 10}, {G2, 3, 0}, {G1, 3, 0},
        {G0, 10, 10}, {B3, 0, 0}, {G3, 3, 0}, {B1, 3, 0}, {B0, 10, 10}, {B3, 1, 1}, {B2, 3, 0},
        {R2, 4, 0}, {B3, 2, 2}, {R3, 4, 0}, {B3, 3, 3},
    }},
    {6, true, 2, 11, {4, 5, 4}, {
        {R0, 9, 0}, {G0, 9, 0}, {B0, 9, 0}, {R1, 3, 0}, {R0, 10, 10}, {G3, 4, 4}, {G2, 3, 0},
        {G1, 4, 0}, {G0, 10, 10}, {G3, 3, 0}, {B1, 3, 0}, {B0, 10, 10}, {B3, 1, 1}, {B2, 3, 0},
        {R2, 3, 0}, {B3, 0, 0}, {B3, 2, 2}, {R3, 3, 0}, {G2, 4, 4}, {B3, 3, 3},
    }},
    {10, true, 2, 11, {4, 4, 5}, {
        {R0, 9, 0}, {G0, 9, 0}, {B0, 9, 0}, {R1, 3, 0}, {R0, 10, 10}, {B2, 4, 4}, {G2, 3, 0},
        {G1, 3, 0}, {G0, 10, 10}, {B3, 0, 0}, {G3, 3, 0}, {B1, 4, 0}, {B0, 10, 10}, {B2, 3, 0},
        {R2, 3, 0}, {B3, 1, 1}, {B3, 2, 2}, {R3, 3, 0}, {B3, 4, 4}, {B3, 3, 3},
    }},
    {14, true, 2, 9, {5, 5, 5}, {
        {R0, 8, 0}, {B2, 4, 4}, {G0, 8, 0}, {G2, 4, 4}, {B0, 8, 0}, {B3, 4, 4}, {R1, 4, 0},
        {G3, 4, 4}, {G2, 3, 0}, {G1, 4, 0}, {B3, 0, 0}, {G3, 3, 0}, {B1, 4, 0}, {B3, 1, 1},
        {B2, 3, 0}, {R2, 4, 0}, {B3, 2, 2}, {R3, 4, 0}, {B3, 3, 3},
    }},
    {18, true, 2, 8, {6, 5, 5}, {
        {R0, 7, 0}, {G3, 4, 4}, {B2, 4, 4}, {G0, 7, 0}, {B3, 2, 2}, {G2, 4, 4}, {B0, 7, 0},
        {B3, 3, 3}, {B3, 4, 4}, {R1, 5, 0}, {G2, 3, 0}, {G1, 4, 0}, {B3, 0, 0}, {G3, 3, 0},
        {B1, 4, 0}, {B3, 1, 1}, {B2, 3, 0}, {R2, 5, 0}, {R3, 5, 0},
    }},
    {22, true, 2, 8, {5, 6, 5}, {
        {R0, 7, 0}, {B3, 0, 0}, {B2, 4, 4}, {G0, 7, 0}, {G2, 5, 5}, {G2, 4, 4}, {B0, 7, 0},
        {G3, 5, 5}, {B3, 4, 4}, {R1, 4, 0}, {G3, 4, 4}, {G2, 3, 0}, {G1, 5, 0}, {G3, 3, 0},
        {B1, 4, 0}, {B3, 1, 1}, {B2, 3, 0}, {R2, 4, 0}, {B3, 2, 2}, {R3, 4, 0}, {B3, 3, 3},
    }},
    {26, true, 2, 8, {5, 5, 6}, {
        {R0, 7, 0}, {B3, 1, 1}, {B2, 4, 4}, {G0, 7, 0}, {B2, 5, 5}, {G2, 4, 4}, {B0, 7, 0},
        {B3, 5, 5}, {B3, 4, 4}, {R1, 4, 0}, {G3, 4, 4}, {G2, 3, 0}, {G1, 4, 0}, {B3, 0, 0},
        {G3, 3, 0}, {B1, 5, 0}, {B2, 3, 0}, {R2, 4, 0}, {B3, 2, 2}, {R3, 4, 0}, {B3, 3, 3},
    }},
    {30, false, 2, 6, {6, 6, 6}, {
        {R0, 5, 0}, {G3, 4, 4}, {B3, 0, 0}, {B3, 1, 1}, {B2, 4, 4}, {G0, 5, 0}, {G2, 5, 5},
        {B2, 5, 5}, {B3, 2, 2}, {G2, 4, 4}, {B0, 5, 0}, {G3, 5, 5}, {B3, 3, 3}, {B3, 5, 5},
        {B3, 4, 4}, {R1, 5, 0}, {G2, 3, 0}, {G1, 5, 0}, {G3, 3, 0}, {B1, 5, 0}, {B2, 3, 0},
        {R2, 5, 0}, {R3, 5, 0},
    }},
    {3, false, 1, 10, {10, 10, 10}, {
        {R0, 9, 0}, {G0, 9, 0}, {B0, 9, 0}, {R1, 9, 0}, {G1, 9, 0}, {B1, 9, 0},
    }},
    {7, true, 1, 11, {9, 9, 9}, {
        {R0, 9, 0}, {G0, 9, 0}, {B0, 9, 0}, {R1, 8, 0}, {R0, 10, 10}, {G1, 8, 0}, {G0, 10, 10},
        {B1, 8, 0}, {B0, 10, 10},
    }},
    {11, true, 1, 12, {8, 8, 8}, {
        {R0, 9, 0}, {G0, 9, 0}, {B0, 9, 0}, {R1, 7, 0}, {R0, 10, 11}, {G1, 7, 0}, {G0, 10, 11},
        {B1, 7, 0}, {B0, 10, 11},
    }},
    {15, true, 1, 16, {4, 4, 4}, {
        {R0, 9, 0}, {G0, 9, 0}, {B0, 9, 0}, {R1, 3, 0}, {R0, 10, 15}, {G1, 3, 0}, {G0, 10, 15},
        {B1, 3, 0}, {B0, 10, 15},
    }},
};
/* clang-format on */

/* NULL for a reserved mode. */
static const mode *take_mode(format_bptc_stream *stream) {
    uint32_t number = format_bptc_take(stream, 2);
    if (number >= 2) {
        number |= format_bptc_take(stream, 3) << 2;
    }
    for (size_t i = 0; i < BASE_COUNT(modes); i++) {
        if (modes[i].number == number) {
            return &modes[i];
        }
    }
    return NULL;
}

static void take_fields(format_bptc_stream *stream, const field *fields, uint32_t codes[4][3]) {
    for (; fields->variable != NO_MORE; fields++) {
        uint32_t *code = &codes[(fields->variable - R0) / 3][(fields->variable - R0) % 3];
        if (fields->last >= fields->first) {
            *code |= format_bptc_take(stream, fields->last - fields->first + 1U) << fields->first;
            continue;
        }
        for (int32_t bit = fields->first; bit >= fields->last; bit--) {
            *code |= format_bptc_take(stream, 1) << bit;
        }
    }
}

/* To 16 bits, of which a signed value's magnitude has 15. */
static int32_t unquantise(uint32_t code, uint32_t bits, bool is_signed) {
    int32_t value =
        is_signed ? format_extend_sign(code, bits) : (int32_t)(code & ((1U << bits) - 1));
    if (bits == 16 || value == 0) {
        return value;
    }
    int32_t magnitude = abs(value) >= (1 << (bits - is_signed)) - 1
                            ? UINT16_MAX >> is_signed
                            : ((abs(value) << 15) + 0x4000) >> (bits - 1);
    return value < 0 ? -magnitude : magnitude;
}

static uint16_t half_of(int32_t value, bool is_signed) {
    int32_t magnitude = abs(value) * 31 >> (is_signed ? 5 : 6);
    return (uint16_t)(value < 0 ? magnitude | HALF_SIGN : magnitude);
}

static void take_ends(format_bptc_stream *stream, const mode *info, bool is_signed,
                      int32_t ends[4][3]) {
    uint32_t codes[4][3] = {0};
    take_fields(stream, info->fields, codes);
    for (uint32_t end = 0; end < 4; end++) {
        for (uint32_t c = 0; c < 3; c++) {
            uint32_t code = codes[end][c];
            if (end > 0 && info->has_deltas) {
                code = codes[0][c] + (uint32_t)format_extend_sign(code, info->delta_bits[c]);
            }
            ends[end][c] = unquantise(code, info->end_bits, is_signed);
        }
    }
}

void format_decode_bptc_float(const uint8_t *part, uint32_t variant, format_block_pixels *pixels) {
    format_bptc_stream stream = format_bptc_open(part);
    const mode *info = take_mode(&stream);
    if (!info) {
        return;
    }
    int32_t ends[4][3];
    take_ends(&stream, info, variant, ends);

    bool is_split = info->subset_count == 2;
    format_bptc_partition partition = format_bptc_find_partition(
        info->subset_count, format_bptc_take(&stream, is_split ? PARTITION_BITS : 0));
    int32_t weights[16];
    format_bptc_take_weights(&stream, partition, is_split ? 3 : 4, weights);

    for (uint32_t i = 0; i < 16; i++) {
        uint32_t first = 2 * (partition.subsets >> (2 * i) & 1);
        for (uint32_t c = 0; c < 3; c++) {
            int32_t value = format_bptc_mix(ends[first][c], ends[first + 1][c], weights[i]);
            pixels->halves[i][c] = half_of(value, variant);
        }
    }
}

/* The inverse of half_of. */
static int32_t value_of(uint16_t half, bool is_signed) {
    int32_t magnitude = base_min(half & ~HALF_SIGN, HALF_MAX) * (is_signed ? 32 : 64) / 31;
    if (half & HALF_SIGN) {
        return is_signed ? -magnitude : 0;
    }
    return magnitude;
}

void format_encode_bptc_float(const format_block_pixels *pixels, uint32_t variant, uint8_t *part) {
    format_points points = {0};
    for (uint32_t i = 0; i < 16 * 3; i++) {
        points.colors[i / 3][i % 3] = value_of(pixels->halves[i / 3][i % 3], variant);
    }
    uint32_t pair[2];
    format_furthest_pair(&points, 0, pair);

    uint32_t codes[2][3];
    int32_t ends[2][4] = {0};
    for (uint32_t i = 0; i < 6; i++) {
        codes[i / 3][i % 3] =
            (uint32_t)(points.colors[pair[i / 3]][i % 3] / (1 << (16 - PLAIN_BITS)));
        ends[i / 3][i % 3] = unquantise(codes[i / 3][i % 3], PLAIN_BITS, variant);
    }
    uint32_t indices[16];
    bool swaps = format_bptc_choose_indices(&points, ends, indices);

    format_bptc_stream stream = {0};
    format_bptc_put(&stream, PLAIN_MODE, 5);
    for (uint32_t i = 0; i < 6; i++) {
        format_bptc_put(&stream, codes[(i / 3) ^ swaps][i % 3], PLAIN_BITS);
    }
    format_bptc_put_indices(&stream, indices);
    memcpy(part, stream.bytes, 16);
}
