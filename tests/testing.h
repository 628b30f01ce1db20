/* What every test program includes: cmocka, and random numbers that repeat from a seed. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

typedef struct test_random {
    uint64_t state;
} test_random;

static inline uint32_t test_random_word(test_random *random) {
    random->state = random->state * 6364136223846793005ULL + 1442695040888963407ULL;
    uint64_t mixed = (random->state ^ (random->state >> 29)) * 0xbf58476d1ce4e5b9ULL;
    return (uint32_t)(mixed >> 32);
}

static inline uint32_t test_random_below(test_random *random, uint32_t limit) {
    return (uint32_t)(((uint64_t)test_random_word(random) * limit) >> 32);
}

static inline float test_random_between(test_random *random, float low, float high) {
    return low + (high - low) * ((float)(test_random_word(random) >> 8) / 16777216.0F);
}
