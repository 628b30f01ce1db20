/* Vector loops over indices. They read and write up to IR_MAX_LANES words past the last. */
#pragma once

#include "base/kernel.h"

typedef struct geometry_span {
    uint32_t lowest, highest;
} geometry_span;

typedef struct geometry_index_kernels {
    /* Widens indices of `size` bytes. */
    void (*fetch)(const uint8_t *indices, uint32_t size, uint32_t count, uint32_t *values);
    /* The position of the first index that equals `wanted`, or `count`. */
    uint32_t (*find)(const uint8_t *indices, uint32_t size, uint32_t count, uint32_t wanted);
    geometry_span (*measure)(const uint32_t *values, uint32_t count);
    /* The greatest value up to `middle`, and the least above it. There are some of each. */
    geometry_span (*find_gap)(const uint32_t *values, uint32_t count, uint32_t middle);
    /* Lowers the values above a gap, so that they follow on from those below it. */
    void (*close_gap)(uint32_t *values, uint32_t count, geometry_span gap);
    /* values[i] = first + i * step */
    void (*count_up)(uint32_t *values, uint32_t count, uint32_t first, uint32_t step);
    /* results[i] = values[i] * factor + addend. The two are the same array, or results is later. */
    void (*transform)(uint32_t *results, const uint32_t *values, uint32_t count, uint32_t factor,
                      uint32_t addend);
} geometry_index_kernels;

BASE_DECLARE_KERNEL(extern const geometry_index_kernels, geometry_indices);
