#include "base/memory.h"

#include <stdlib.h>
#include <sys/mman.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#include <sanitizer/asan_interface.h>
#endif
#endif
#ifndef ASAN_POISON_MEMORY_REGION
#define ASAN_POISON_MEMORY_REGION(address, size)
#define ASAN_UNPOISON_MEMORY_REGION(address, size)
#endif

enum {
    /* From this size on, fresh pages from the kernel are cheaper than zeroing the heap's. */
    MAPPING_THRESHOLD = 256 << 10,
    HUGE_PAGE_THRESHOLD = 4 << 20,
    /* What the C library keeps for itself beside each block, at most. */
    HEAP_OVERHEAD = 24,
};

/* Comes just before each allocation. */
typedef struct receipt {
    _Alignas(max_align_t) base_budget *budget;
    size_t size;
} receipt;

/* ASan is told that a receipt is out of bounds, so that it still sees an index of -1. */
static void *hand_out(receipt *place, receipt charged) {
    *place = charged;
    ASAN_POISON_MEMORY_REGION(place, sizeof *place);
    return place + 1;
}

static receipt *take_back(void *memory) {
    receipt *place = (receipt *)memory - 1;
    ASAN_UNPOISON_MEMORY_REGION(place, sizeof *place);
    return place;
}

static void refund(receipt charged) {
    base_budget_refund(charged.budget, charged.size);
}

static bool charge_for_heap(size_t size, size_t held, receipt *charged) {
    *charged = (receipt){base_budget_in_use(), sizeof *charged + size + HEAP_OVERHEAD + held};
    return size <= PTRDIFF_MAX / 2 && base_budget_charge(charged->budget, charged->size);
}

void *base_allocate_holder(size_t size, size_t held) {
    receipt charged;
    if (!charge_for_heap(size, held, &charged)) {
        return NULL;
    }
    receipt *place = calloc(1, sizeof *place + base_max_size(size, 1));
    if (!place) {
        refund(charged);
        return NULL;
    }
    return hand_out(place, charged);
}

void *base_allocate(size_t size) {
    return base_allocate_holder(size, 0);
}

void *base_allocate_array(size_t count, size_t element_size) {
    size_t size;
    return __builtin_mul_overflow(count, element_size, &size) ? NULL : base_allocate(size);
}

void *base_duplicate(const void *bytes, size_t size) {
    void *copy = base_allocate(size);
    if (copy && size) {
        memcpy(copy, bytes, size);
    }
    return copy;
}

char *base_duplicate_string(const char *string) {
    return base_duplicate(string, strlen(string) + 1);
}

void base_free(void *memory) {
    if (memory) {
        receipt *place = take_back(memory);
        refund(*place);
        free(place);
    }
}

void base_free_foreign(void *memory) {
    free(memory);
}

/* `memory` may be NULL. The new bytes may hold anything. */
static void *enlarge(void *memory, size_t size) {
    receipt charged;
    if (!charge_for_heap(size, 0, &charged)) {
        return NULL;
    }
    receipt *place = realloc(memory ? take_back(memory) : NULL, sizeof *place + size);
    if (!place) {
        refund(charged);
        return NULL;
    }
    if (memory) {
        refund(*place);
    }
    return hand_out(place, charged);
}

bool base_reserve(void *array, uint32_t *capacity, size_t needed, size_t element_size) {
    if (needed <= *capacity) {
        return true;
    }
    size_t count = base_max_size(base_max_size(needed, 8), (size_t)*capacity * 2);
    size_t size;
    if (count > UINT32_MAX || __builtin_mul_overflow(count, element_size, &size)) {
        return false;
    }

    char *elements;
    memcpy(&elements, array, sizeof elements);
    elements = enlarge(elements, size);
    if (!elements) {
        return false;
    }
    memset(elements + *capacity * element_size, 0, size - *capacity * element_size);
    memcpy(array, &elements, sizeof elements);
    *capacity = (uint32_t)count;
    return true;
}

static void *allocate_aligned(size_t size) {
    if (size < MAPPING_THRESHOLD) {
        void *memory = aligned_alloc(BASE_CACHE_LINE, size);
        return memory ? memset(memory, 0, size) : NULL;
    }
    void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) {
        return NULL;
    }
    if (size >= HUGE_PAGE_THRESHOLD) {
        madvise(pages, size, MADV_HUGEPAGE);
    }
    return pages;
}

/* The receipt is at the end of a cache line of its own. */
void *base_allocate_bulk(base_budget *budget, size_t size) {
    receipt charged = {budget, BASE_CACHE_LINE + base_align(size, BASE_CACHE_LINE)};
    if (size > PTRDIFF_MAX / 2 || !base_budget_charge(budget, charged.size)) {
        return NULL;
    }
    uint8_t *bytes = allocate_aligned(charged.size);
    if (!bytes) {
        refund(charged);
        return NULL;
    }
    return hand_out((receipt *)(bytes + BASE_CACHE_LINE) - 1, charged);
}

void base_free_bulk(void *memory) {
    if (!memory) {
        return;
    }
    receipt charged = *take_back(memory);
    uint8_t *bytes = (uint8_t *)memory - BASE_CACHE_LINE;
    if (charged.size < MAPPING_THRESHOLD) {
        free(bytes);
    } else {
        munmap(bytes, charged.size);
    }
    refund(charged);
}
