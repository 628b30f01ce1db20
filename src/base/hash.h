/* A fast hash for tables and cache keys. It is no defence against chosen input. */
#pragma once

#include "base/basics.h"

static inline uint64_t base_hash_mix(uint64_t hash, uint64_t value) {
    hash = (hash ^ value) * 0x9e3779b97f4a7c15ULL;
    return hash ^ (hash >> 32);
}

static inline uint64_t base_hash(const void *bytes, size_t size) {
    const unsigned char *next = bytes;
    uint64_t hash = size;
    uint64_t word;
    for (; size >= sizeof word; size -= sizeof word, next += sizeof word) {
        memcpy(&word, next, sizeof word);
        hash = base_hash_mix(hash, word);
    }
    for (word = 0; size; size--) {
        word = word << 8 | next[size - 1];
    }
    return base_hash_mix(hash, word);
}
