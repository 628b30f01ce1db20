/* Random choices that a seed decides. */
#pragma once

#include "base/basics.h"

typedef struct fuzz_chance {
    uint64_t state;
} fuzz_chance;

static inline uint32_t fuzz_bits(fuzz_chance *chance) {
    chance->state = chance->state * 6364136223846793005ULL + 1442695040888963407ULL;
    uint64_t mixed = (chance->state ^ chance->state >> 32) * 0x9e3779b97f4a7c15ULL;
    return (uint32_t)(mixed >> 32);
}

static inline uint32_t fuzz_below(fuzz_chance *chance, size_t count) {
    return (uint32_t)((uint64_t)fuzz_bits(chance) * count >> 32);
}

static inline bool fuzz_one_in(fuzz_chance *chance, uint32_t count) {
    return fuzz_below(chance, count) == 0;
}

#define FUZZ_PICK(chance, array) ((array)[fuzz_below(chance, BASE_COUNT(array))])
