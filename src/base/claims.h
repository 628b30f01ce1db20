/* Numbered items that threads share out. Each thread has a stretch of its own, and then helps with
 * the others'. So neighbouring items seldom go to different threads, whose caches would fight over
 * the memory where they meet, and a thread gets much the same items from one frame to the next. */
#pragma once

#include "base/basics.h"

#include <stdatomic.h>

enum {
    BASE_MAX_STRETCHES = 64 /* Any more threads share them. */
};

typedef struct base_claims {
    uint32_t stretch_count;
    struct {
        atomic_uint next;
        uint32_t end;
        uint8_t apart[BASE_CACHE_LINE - 2 * sizeof(uint32_t)];
    } stretches[BASE_MAX_STRETCHES];
} base_claims;

/* Where one thread has got to. */
typedef struct base_claimant {
    uint32_t stretch, stretches_left;
} base_claimant;

static inline void base_claims_open(base_claims *claims, uint32_t count, uint32_t threads) {
    claims->stretch_count = base_min_unsigned(threads, BASE_MAX_STRETCHES);
    for (uint64_t i = 0; i < claims->stretch_count; i++) {
        atomic_init(&claims->stretches[i].next, (uint32_t)(count * i / claims->stretch_count));
        claims->stretches[i].end = (uint32_t)(count * (i + 1) / claims->stretch_count);
    }
}

static inline base_claimant base_claimant_for(const base_claims *claims, uint32_t thread) {
    return (base_claimant){thread % claims->stretch_count, claims->stretch_count};
}

/* False when every item has been claimed. */
static inline bool base_claim(base_claims *claims, base_claimant *own, uint32_t *item) {
    for (; own->stretches_left; own->stretches_left--) {
        *item = atomic_fetch_add_explicit(&claims->stretches[own->stretch].next, 1,
                                          memory_order_relaxed);
        if (*item < claims->stretches[own->stretch].end) {
            return true;
        }
        own->stretch = (own->stretch + 1) % claims->stretch_count;
    }
    return false;
}
