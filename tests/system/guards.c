/* The linker sends the library's calls of base_allocate_bulk and base_free_bulk here. A region is
 *
 *     a page for its record | guard | gap, memory, gap | guard
 */
#include "system/guards.h"

#include "base/basics.h"
#include "base/memory.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    GUARD_SIZE = 16 << 20,
    GAP_PATTERN = 0xa5,
    /* So many freed regions stay out of reach, to catch a use after free. */
    QUARANTINE_SIZE = 64,
};

void *real_allocate(base_budget *budget, size_t size) __asm__("__real_base_allocate_bulk");
void real_free(void *memory) __asm__("__real_base_free_bulk");
void *guarded_allocate(base_budget *budget, size_t size) __asm__("__wrap_base_allocate_bulk");
void guarded_free(void *memory) __asm__("__wrap_base_free_bulk");

typedef struct region {
    void *ticket; /* An unused allocation of the same size, which keeps the budget right. */
    size_t size;
} region;

static _Atomic test_guard_side guarded_side;

void test_guard(test_guard_side side) {
    guarded_side = side;
}

static size_t page_size(void) {
    return (size_t)sysconf(_SC_PAGESIZE);
}

static size_t open_size(size_t size) {
    return base_align(base_max_size(size, 1), page_size());
}

static size_t region_size(size_t size) {
    return page_size() + GUARD_SIZE + open_size(size) + GUARD_SIZE;
}

static uint8_t *open_pages(region *record) {
    return (uint8_t *)record + page_size() + GUARD_SIZE;
}

static region *map_region(size_t size) {
    region *record = mmap(NULL, region_size(size), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (record == MAP_FAILED) {
        return NULL;
    }
    if (mprotect(record, page_size(), PROT_READ | PROT_WRITE) != 0 ||
        mprotect(open_pages(record), open_size(size), PROT_READ | PROT_WRITE) != 0) {
        munmap(record, region_size(size));
        return NULL;
    }
    record->size = size;
    return record;
}

void *guarded_allocate(base_budget *budget, size_t size) {
    void *ticket = real_allocate(budget, size);
    region *record = ticket ? map_region(size) : NULL;
    if (!record) {
        real_free(ticket);
        return NULL;
    }
    record->ticket = ticket;

    size_t spare = open_size(size) - base_align(base_max_size(size, 1), BASE_CACHE_LINE);
    size_t before = guarded_side == TEST_GUARD_END ? spare : 0;
    uint8_t *pages = open_pages(record);
    memset(pages, GAP_PATTERN, before);
    memset(pages + before + size, GAP_PATTERN, open_size(size) - before - size);
    return pages + before;
}

static void check_gap(const uint8_t *gap, size_t length, const char *side, size_t size) {
    if (length && (gap[0] != GAP_PATTERN || memcmp(gap, gap + 1, length - 1) != 0)) {
        fprintf(stderr, "guards: something wrote %s a bulk allocation of %zu bytes\n", side, size);
        abort();
    }
}

static void quarantine(region *record) {
    static region *_Atomic regions[QUARANTINE_SIZE];
    static atomic_uint count;

    madvise(open_pages(record), open_size(record->size), MADV_DONTNEED);
    mprotect(open_pages(record), open_size(record->size), PROT_NONE);
    region *oldest = atomic_exchange(&regions[count++ % QUARANTINE_SIZE], record);
    if (oldest) {
        munmap(oldest, region_size(oldest->size));
    }
}

void guarded_free(void *memory) {
    if (!memory) {
        return;
    }
    size_t before = (uintptr_t)memory % page_size();
    uint8_t *pages = (uint8_t *)memory - before;
    region *record = (region *)(pages - GUARD_SIZE - page_size());
    size_t size = record->size;
    check_gap(pages, before, "before", size);
    check_gap(pages + before + size, open_size(size) - before - size, "after", size);

    real_free(record->ticket);
    quarantine(record);
}
