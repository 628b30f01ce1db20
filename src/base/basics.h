/* The standard types, and the few small functions that every module wants. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define BASE_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define BASE_PRINTF(format_index, first_index) \
    __attribute__((format(printf, format_index, first_index)))

/* For the inner functions of hot loops, which are specialised by their constant arguments. */
#define BASE_INLINE static inline __attribute__((always_inline))

/* The elements of a table that is a formula of its index. */
#define BASE_TABLE_4(formula, first) \
    formula(first), formula((first) + 1), formula((first) + 2), formula((first) + 3)
#define BASE_TABLE_16(formula, first)                                 \
    BASE_TABLE_4(formula, first), BASE_TABLE_4(formula, (first) + 4), \
        BASE_TABLE_4(formula, (first) + 8), BASE_TABLE_4(formula, (first) + 12)
#define BASE_TABLE_64(formula, first)                                    \
    BASE_TABLE_16(formula, first), BASE_TABLE_16(formula, (first) + 16), \
        BASE_TABLE_16(formula, (first) + 32), BASE_TABLE_16(formula, (first) + 48)
#define BASE_TABLE_256(formula, first)                                   \
    BASE_TABLE_64(formula, first), BASE_TABLE_64(formula, (first) + 64), \
        BASE_TABLE_64(formula, (first) + 128), BASE_TABLE_64(formula, (first) + 192)

enum {
    BASE_CACHE_LINE = 64
};

static inline int32_t base_min(int32_t a, int32_t b) {
    return a < b ? a : b;
}

static inline int32_t base_max(int32_t a, int32_t b) {
    return a > b ? a : b;
}

static inline int32_t base_clamp(int32_t value, int32_t low, int32_t high) {
    return base_min(base_max(value, low), high);
}

static inline uint32_t base_min_unsigned(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

static inline uint32_t base_max_unsigned(uint32_t a, uint32_t b) {
    return a > b ? a : b;
}

static inline size_t base_min_size(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t base_max_size(size_t a, size_t b) {
    return a > b ? a : b;
}

/* `alignment` is a power of two. */
static inline size_t base_align(size_t value, size_t alignment) {
    return (value + alignment - 1) & ~(alignment - 1);
}

static inline uint32_t base_float_bits(float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline float base_bits_float(uint32_t bits) {
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* The pixels with left <= x < right and bottom <= y < top. */
typedef struct base_rectangle {
    int32_t left, bottom, right, top;
} base_rectangle;

static inline base_rectangle base_intersect(base_rectangle a, base_rectangle b) {
    return (base_rectangle){base_max(a.left, b.left), base_max(a.bottom, b.bottom),
                            base_min(a.right, b.right), base_min(a.top, b.top)};
}

static inline bool base_is_empty(base_rectangle rectangle) {
    return rectangle.left >= rectangle.right || rectangle.bottom >= rectangle.top;
}

enum {
    /* In bytes. A loop over an array takes longer to get this far than memory does to answer. */
    BASE_PREFETCH_DISTANCE = 4096
};

/* Asks for the cache line that is some way past a place, and need not exist. */
BASE_INLINE void base_prefetch_past(const void *place, size_t distance) {
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): C has no pointers outside an object. */
    __builtin_prefetch((const void *)((uintptr_t)place + distance));
}

/* Asks for every cache line of some bytes, without waiting for them. */
BASE_INLINE void base_prefetch(const void *bytes, size_t size) {
    size += (uintptr_t)bytes % BASE_CACHE_LINE;
    for (size_t done = 0; done < size; done += BASE_CACHE_LINE) {
        base_prefetch_past(bytes, done);
    }
}
