#include "format/compressed/bptc_block.h"

/* Tables C.2 and C.3: each pixel's subset, with the first pixel in the lowest bits. */
static const uint32_t partitions[2][64] = {
    {
        0x50505050, 0x40404040, 0x54545454, 0x54505040, 0x50404000, 0x55545450, 0x55545040,
        0x54504000, 0x50400000, 0x55555450, 0x55544000, 0x54400000, 0x55555440, 0x55550000,
        0x55555500, 0x55000000, 0x55150100, 0x00004054, 0x15010000, 0x00405054, 0x00004050,
        0x15050100, 0x05010000, 0x40505054, 0x00404050, 0x05010100, 0x14141414, 0x05141450,
        0x01155440, 0x00555500, 0x15014054, 0x05414150, 0x44444444, 0x55005500, 0x11441144,
        0x05055050, 0x05500550, 0x11114444, 0x41144114, 0x44111144, 0x15055054, 0x01055040,
        0x05041050, 0x05455150, 0x14414114, 0x50050550, 0x41411414, 0x00141400, 0x00041504,
        0x00105410, 0x10541000, 0x04150400, 0x50410514, 0x41051450, 0x05415014, 0x14054150,
        0x41050514, 0x41505014, 0x40011554, 0x54150140, 0x50505500, 0x00555050, 0x15151010,
        0x54540404,
    },
    {
        0xaa685050, 0x6a5a5040, 0x5a5a4200, 0x5450a0a8, 0xa5a50000, 0xa0a05050, 0x5555a0a0,
        0x5a5a5050, 0xaa550000, 0xaa555500, 0xaaaa5500, 0x90909090, 0x94949494, 0xa4a4a4a4,
        0xa9a59450, 0x2a0a4250, 0xa5945040, 0x0a425054, 0xa5a5a500, 0x55a0a0a0, 0xa8a85454,
        0x6a6a4040, 0xa4a45000, 0x1a1a0500, 0x0050a4a4, 0xaaa59090, 0x14696914, 0x69691400,
        0xa08585a0, 0xaa821414, 0x50a4a450, 0x6a5a0200, 0xa9a58000, 0x5090a0a8, 0xa8a09050,
        0x24242424, 0x00aa5500, 0x24924924, 0x24499224, 0x50a50a50, 0x500aa550, 0xaaaa4444,
        0x66660000, 0xa5a0a5a0, 0x50a050a0, 0x69286928, 0x44aaaa44, 0x66666600, 0xaa444444,
        0x54a854a8, 0x95809580, 0x96969600, 0xa85454a8, 0x80959580, 0xaa141414, 0x96960000,
        0xaaaa1414, 0xa05050a0, 0xa0a5a5a0, 0x96000000, 0x40804080, 0xa9a8a9a8, 0xaaaaaa44,
        0x2a4a5254,
    },
};

/* Tables C.4 to C.6: the second of two subsets, and the second and third of three. */
static const uint8_t anchors[3][64] = {
    {
        15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 2,  8, 2,  2, 8,
        8,  15, 2,  8,  2,  2,  8,  8,  2,  2,  15, 15, 6,  8,  2,  8,  15, 15, 2, 8,  2, 2,
        2,  15, 15, 6,  6,  2,  6,  8,  15, 15, 2,  2,  15, 15, 15, 15, 15, 2,  2, 15,
    },
    {
        3,  3,  15, 15, 8, 3,  15, 15, 8,  8,  6, 6,  6, 5,  3, 3,  3,  3,  8,  15, 3,  3,
        6,  10, 5,  8,  8, 6,  8,  5,  15, 15, 8, 15, 3, 5,  6, 10, 8,  15, 15, 3,  15, 5,
        15, 15, 15, 15, 3, 15, 5,  5,  5,  8,  5, 10, 5, 10, 8, 13, 15, 12, 3,  3,
    },
    {
        15, 8, 8, 3,  15, 15, 3,  8,  15, 15, 15, 15, 15, 15, 15, 8,  15, 8,  15, 3,  15, 8,
        15, 8, 3, 15, 6,  10, 15, 15, 10, 8,  15, 3,  15, 10, 10, 8,  9,  10, 6,  15, 8,  15,
        3,  6, 6, 8,  15, 3,  15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 3,  15, 15, 8,
    },
};

format_bptc_stream format_bptc_open(const uint8_t *block) {
    format_bptc_stream stream = {0};
    memcpy(stream.bytes, block, 16);
    return stream;
}

uint32_t format_bptc_take(format_bptc_stream *stream, uint32_t count) {
    uint32_t word;
    memcpy(&word, &stream->bytes[stream->position / 8], sizeof word);
    word >>= stream->position % 8;
    stream->position += count;
    return word & ((1U << count) - 1);
}

void format_bptc_put(format_bptc_stream *stream, uint32_t value, uint32_t count) {
    uint32_t word;
    memcpy(&word, &stream->bytes[stream->position / 8], sizeof word);
    word |= (value & ((1U << count) - 1)) << stream->position % 8;
    memcpy(&stream->bytes[stream->position / 8], &word, sizeof word);
    stream->position += count;
}

format_bptc_partition format_bptc_find_partition(uint32_t subset_count, uint32_t number) {
    switch (subset_count) {
    case 2:
        return (format_bptc_partition){partitions[0][number], 1U | 1U << anchors[0][number]};
    case 3:
        return (format_bptc_partition){partitions[1][number],
                                       1U | 1U << anchors[1][number] | 1U << anchors[2][number]};
    default:
        return (format_bptc_partition){0, 1};
    }
}

static int32_t weight_of(uint32_t index, uint32_t bits) {
    static const uint8_t weights[3][16] = {
        {0, 21, 43, 64},
        {0, 9, 18, 27, 37, 46, 55, 64},
        {0, 4, 9, 13, 17, 21, 26, 30, 34, 38, 43, 47, 51, 55, 60, 64},
    };
    return weights[bits - 2][index];
}

void format_bptc_take_weights(format_bptc_stream *stream, format_bptc_partition partition,
                              uint32_t bits, int32_t weights[16]) {
    for (uint32_t i = 0; i < 16; i++) {
        uint32_t index = format_bptc_take(stream, bits - (partition.anchors >> i & 1));
        weights[i] = weight_of(index, bits);
    }
}

bool format_bptc_choose_indices(const format_points *points, int32_t ends[2][4],
                                uint32_t indices[16]) {
    format_points palette;
    for (uint32_t i = 0; i < 16; i++) {
        for (uint32_t c = 0; c < 4; c++) {
            palette.colors[i][c] = format_bptc_mix(ends[0][c], ends[1][c], weight_of(i, 4));
        }
    }
    bool swaps = format_nearest(points->colors[0], &palette, 16, NULL) >= 8;
    for (uint32_t i = 0; i < 16; i++) {
        indices[i] = format_nearest(points->colors[i], &palette, 16, NULL) ^ (swaps ? 15 : 0);
    }
    return swaps;
}

void format_bptc_put_indices(format_bptc_stream *stream, const uint32_t indices[16]) {
    for (uint32_t i = 0; i < 16; i++) {
        format_bptc_put(stream, indices[i], i == 0 ? 3 : 4);
    }
}
