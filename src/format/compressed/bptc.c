/* BPTC's bytes (OpenGL 4.2, appendix C.2.1). The encoder uses only mode 6: one subset, with alpha
 * and sixteen steps. */
#include "format/compressed/bptc_block.h"

enum {
    ALPHA = 3,
    MAX_ENDS = 6,
    PLAIN_MODE = 6,
};

/* Table C.1. All but the first are counts of bits. */
typedef struct mode {
    uint8_t subset_count, partition, rotation, selection, color, alpha;
    uint8_t own_low, shared_low; /* The lowest bit of an end's channels, or of a subset's. */
    uint8_t index, second_index;
} mode;

static const mode modes[8] = {
    {3, 4, 0, 0, 4, 0, 1, 0, 3, 0}, {2, 6, 0, 0, 6, 0, 0, 1, 3, 0}, {3, 6, 0, 0, 5, 0, 0, 0, 2, 0},
    {2, 6, 0, 0, 7, 0, 1, 0, 2, 0}, {1, 0, 2, 1, 5, 6, 0, 0, 2, 3}, {1, 0, 2, 0, 7, 8, 0, 0, 2, 2},
    {1, 0, 0, 0, 7, 7, 1, 0, 4, 0}, {2, 6, 0, 0, 5, 5, 1, 0, 2, 0},
};

static void take_ends(format_bptc_stream *stream, const mode *info, int32_t ends[MAX_ENDS][4]) {
    uint32_t count = 2U * info->subset_count;
    uint32_t codes[MAX_ENDS][4] = {0};
    for (uint32_t c = 0; c < 4; c++) {
        for (uint32_t end = 0; end < count; end++) {
            codes[end][c] = format_bptc_take(stream, c == ALPHA ? info->alpha : info->color);
        }
    }

    uint32_t low_bits = info->own_low | info->shared_low;
    uint32_t low = 0;
    for (uint32_t end = 0; end < count; end++) {
        if (info->own_low || end % 2 == 0) {
            low = format_bptc_take(stream, low_bits);
        }
        for (uint32_t c = 0; c < 4; c++) {
            uint32_t bits = c == ALPHA ? info->alpha : info->color;
            ends[end][c] =
                bits ? format_widen_to_byte(codes[end][c] << low_bits | low, bits + low_bits) : 255;
        }
    }
}

/* The reserved mode decodes as transparent black. */
void format_decode_bptc(const uint8_t *part, uint32_t variant, format_block_pixels *pixels) {
    (void)variant;
    if (part[0] == 0) {
        return;
    }
    format_bptc_stream stream = format_bptc_open(part);
    stream.position = (uint32_t)__builtin_ctz(part[0]) + 1;
    const mode *info = &modes[stream.position - 1];

    format_bptc_partition partition =
        format_bptc_find_partition(info->subset_count, format_bptc_take(&stream, info->partition));
    uint32_t rotated = (format_bptc_take(&stream, info->rotation) + ALPHA) % 4;
    uint32_t selection = format_bptc_take(&stream, info->selection);
    int32_t ends[MAX_ENDS][4] = {0};
    take_ends(&stream, info, ends);

    int32_t weights[2][16];
    format_bptc_take_weights(&stream, partition, info->index, weights[0]);
    memcpy(weights[1], weights[0], sizeof weights[0]);
    if (info->second_index) {
        format_bptc_take_weights(&stream, partition, info->second_index, weights[1]);
    }

    for (uint32_t i = 0; i < 16; i++) {
        uint32_t first = 2 * (partition.subsets >> (2 * i) & 3);
        for (uint32_t c = 0; c < 4; c++) {
            int32_t weight = weights[(c == ALPHA) ^ selection][i];
            uint32_t place = c == ALPHA ? rotated : c == rotated ? ALPHA : c;
            pixels->channels[i][place] =
                (uint8_t)format_bptc_mix(ends[first][c], ends[first + 1][c], weight);
        }
    }
}

void format_encode_bptc(const format_block_pixels *pixels, uint32_t variant, uint8_t *part) {
    (void)variant;
    format_points points = format_points_of(pixels, 4);
    uint32_t pair[2];
    format_furthest_pair(&points, 0, pair);

    /* An end's channels share their lowest bit. Taking alpha's keeps opaque pixels opaque. */
    int32_t ends[2][4];
    for (uint32_t i = 0; i < 8; i++) {
        const int32_t *color = points.colors[pair[i / 4]];
        ends[i / 4][i % 4] = (color[i % 4] & ~1) | (color[ALPHA] & 1);
    }
    uint32_t indices[16];
    bool swaps = format_bptc_choose_indices(&points, ends, indices);

    format_bptc_stream stream = {0};
    format_bptc_put(&stream, 1U << PLAIN_MODE, PLAIN_MODE + 1);
    for (uint32_t i = 0; i < 8; i++) {
        format_bptc_put(&stream, (uint32_t)ends[(i % 2) ^ swaps][i / 2] >> 1,
                        modes[PLAIN_MODE].color);
    }
    format_bptc_put(&stream, (uint32_t)ends[swaps][ALPHA], 1);
    format_bptc_put(&stream, (uint32_t)ends[!swaps][ALPHA], 1);
    format_bptc_put_indices(&stream, indices);
    memcpy(part, stream.bytes, 16);
}
