/* What BPTC's two formats share: a stream of bits, partitions, indices and weights
 * (OpenGL 4.2, appendix C.2). */
#pragma once

#include "format/compressed/fit.h"

/* A block, read or written from its lowest bit upward. */
typedef struct format_bptc_stream {
    uint8_t bytes[16 + sizeof(uint32_t)];
    uint32_t position;
} format_bptc_stream;

format_bptc_stream format_bptc_open(const uint8_t *block);
/* `count` is at most 16. */
uint32_t format_bptc_take(format_bptc_stream *stream, uint32_t count);
void format_bptc_put(format_bptc_stream *stream, uint32_t value, uint32_t count);

typedef struct format_bptc_partition {
    uint32_t subsets; /* Two bits a pixel. */
    uint32_t anchors; /* A bit for each pixel whose index is one bit short. */
} format_bptc_partition;

format_bptc_partition format_bptc_find_partition(uint32_t subset_count, uint32_t number);

/* Each pixel's weight of the second end, out of 64, from indices of 2, 3 or 4 bits. */
void format_bptc_take_weights(format_bptc_stream *stream, format_bptc_partition partition,
                              uint32_t bits, int32_t weights[16]);

static inline int32_t format_bptc_mix(int32_t first, int32_t second, int32_t weight) {
    return (first * (64 - weight) + second * weight + 32) >> 6;
}

/* For one subset with 4-bit indices. `ends` are as they will decode. Returns whether they have to
 * be written the other way round, to keep the first index short. */
bool format_bptc_choose_indices(const format_points *points, int32_t ends[2][4],
                                uint32_t indices[16]);
void format_bptc_put_indices(format_bptc_stream *stream, const uint32_t indices[16]);
