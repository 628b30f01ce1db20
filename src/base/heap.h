/* One span of memory that several threads carve up, and that is emptied all at once.
 *
 * What it holds is named by 32-bit offsets, which vector code can use where pointers would take
 * two lanes. Each thread allocates through a share of its own. Contents are not zeroed. */
#pragma once

#include "base/basics.h"

#include <stdatomic.h>

enum {
    BASE_HEAP_ALIGNMENT = 16,
    BASE_HEAP_SHARE_SIZE = 16 << 10,
};

typedef struct base_heap {
    uint8_t *bytes;
    size_t size; /* Under 2 GiB. */
    atomic_size_t used;
    uint32_t generation; /* It changes whenever the heap is emptied, and is then not zero. */
} base_heap;

/* No thread may be using it. */
static inline void base_heap_empty(base_heap *heap) {
    atomic_store(&heap->used, 0);
    heap->generation = heap->generation % UINT32_MAX + 1;
}

typedef struct base_heap_share {
    base_heap *heap;
    uint32_t next, end;
} base_heap_share;

/* Finds `size` free bytes at share->next, without taking them. */
static inline bool base_heap_reserve(base_heap_share *share, size_t size) {
    if (size <= share->end - share->next) {
        return true;
    }
    size = base_max_size(base_align(size, BASE_CACHE_LINE), BASE_HEAP_SHARE_SIZE);
    size_t start = atomic_fetch_add_explicit(&share->heap->used, size, memory_order_relaxed);
    if (start + size > share->heap->size) {
        return false;
    }
    share->next = (uint32_t)start;
    share->end = (uint32_t)(start + size);
    return true;
}

/* NULL when the heap is full. */
static inline void *base_heap_allocate(base_heap_share *share, size_t size) {
    size = base_align(size, BASE_HEAP_ALIGNMENT);
    if (!base_heap_reserve(share, size)) {
        return NULL;
    }
    share->next += (uint32_t)size;
    return share->heap->bytes + share->next - size;
}

static inline uint32_t base_heap_offset(const base_heap *heap, const void *memory) {
    return (uint32_t)((const uint8_t *)memory - heap->bytes);
}
