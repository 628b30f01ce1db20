/* ETC2 and EAC parts are big-endian words, and number their pixels down the columns. */
#pragma once

#include "base/basics.h"

static inline uint64_t format_etc_load(const uint8_t *part) {
    uint64_t word;
    memcpy(&word, part, sizeof word);
    return __builtin_bswap64(word);
}

static inline void format_etc_store(uint64_t word, uint8_t *part) {
    word = __builtin_bswap64(word);
    memcpy(part, &word, sizeof word);
}

/* Bits `high` down to `low`. */
static inline uint32_t format_etc_bits(uint64_t word, uint32_t high, uint32_t low) {
    return (uint32_t)(word >> low) & ((2U << (high - low)) - 1);
}

static inline uint32_t format_etc_place(uint32_t pixel) {
    return pixel % 4 * 4 + pixel / 4;
}
