#include "base/memory.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>

enum {
    /* From this size on, fresh pages from the kernel are cheaper than zeroing the heap's. */
    MAPPING_THRESHOLD = 256 << 10,
    HUGE_PAGE_THRESHOLD = 4 << 20,
};

struct base_budget {
    atomic_size_t references;
    atomic_size_t used;
    size_t limit;
};

/* Fills the cache line before each bulk allocation. */
typedef struct bulk_header {
    _Alignas(BASE_CACHE_LINE) base_budget *budget;
    size_t size;
} bulk_header;

void *base_allocate(size_t size) {
    return size > PTRDIFF_MAX ? NULL : calloc(1, size ? size : 1);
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
    free(memory);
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
    elements = realloc(elements, size);
    if (!elements) {
        return false;
    }
    memset(elements + *capacity * element_size, 0, size - *capacity * element_size);
    memcpy(array, &elements, sizeof elements);
    *capacity = (uint32_t)count;
    return true;
}

base_budget *base_budget_create(size_t limit) {
    base_budget *budget = base_allocate(sizeof *budget);
    if (budget) {
        atomic_init(&budget->references, 1);
        budget->limit = limit ? limit : SIZE_MAX;
    }
    return budget;
}

base_budget *base_budget_retain(base_budget *budget) {
    if (budget) {
        atomic_fetch_add(&budget->references, 1);
    }
    return budget;
}

void base_budget_release(base_budget *budget) {
    if (budget && atomic_fetch_sub(&budget->references, 1) == 1) {
        base_free(budget);
    }
}

static bool charge(base_budget *budget, size_t size) {
    if (!budget) {
        return true;
    }
    size_t used = atomic_load(&budget->used);
    do {
        if (size > budget->limit - used) {
            return false;
        }
    } while (!atomic_compare_exchange_weak(&budget->used, &used, used + size));
    return true;
}

static void refund(base_budget *budget, size_t size) {
    if (budget) {
        atomic_fetch_sub(&budget->used, size);
    }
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

void *base_allocate_bulk(base_budget *budget, size_t size) {
    if (size > PTRDIFF_MAX / 2) {
        return NULL;
    }
    size = base_align(size, BASE_CACHE_LINE) + sizeof(bulk_header);
    if (!charge(budget, size)) {
        return NULL;
    }
    bulk_header *header = allocate_aligned(size);
    if (!header) {
        refund(budget, size);
        return NULL;
    }
    header->budget = base_budget_retain(budget);
    header->size = size;
    return header + 1;
}

void base_free_bulk(void *memory) {
    if (!memory) {
        return;
    }
    bulk_header *header = (bulk_header *)memory - 1;
    refund(header->budget, header->size);
    base_budget_release(header->budget);
    if (header->size < MAPPING_THRESHOLD) {
        free(header);
    } else {
        munmap(header, header->size);
    }
}
