/* The linker sends calls of the C library's NAME to __wrap_NAME, and __real_NAME is the original.
 */
#include "system/faults.h"

#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>

#define WRAP(result, name, ...)                                  \
    result real_##name(__VA_ARGS__) __asm__("__real_" #name);    \
    result wrapped_##name(__VA_ARGS__) __asm__("__wrap_" #name); \
    result wrapped_##name(__VA_ARGS__)

typedef struct schedule {
    _Atomic uint64_t requests;
    _Atomic uint64_t refusals;
    _Atomic uint64_t first_refused;
    _Atomic uint64_t refused_count;
} schedule;

static schedule schedules[TEST_RESOURCE_COUNT];
static test_observer *_Atomic watcher;
static atomic_size_t held;
static atomic_size_t peak;

void test_refuse(test_resource resource, uint32_t granted, uint32_t refused) {
    schedule *plan = &schedules[resource];
    plan->requests = 0;
    plan->refusals = 0;
    plan->first_refused = granted;
    plan->refused_count = refused;
}

void test_grant(test_resource resource) {
    test_refuse(resource, 0, 0);
}

uint64_t test_requests(test_resource resource) {
    return schedules[resource].requests;
}

uint64_t test_refusals(test_resource resource) {
    return schedules[resource].refusals;
}

void test_observe(test_observer *observer) {
    watcher = observer;
}

size_t test_held_bytes(void) {
    return held;
}

size_t test_peak_bytes(void) {
    return atomic_exchange(&peak, held);
}

/* Counts are relaxed, so that they give TSan no order between threads that the library lacks. */
static bool refuses(test_resource resource) {
    schedule *plan = &schedules[resource];
    uint64_t number = atomic_fetch_add_explicit(&plan->requests, 1, memory_order_relaxed);
    test_observer *observer = watcher;
    if (observer && resource == TEST_MEMORY) {
        observer(number);
    }
    if (number - plan->first_refused >= plan->refused_count) {
        return false;
    }
    atomic_fetch_add_explicit(&plan->refusals, 1, memory_order_relaxed);
    errno = ENOMEM;
    return true;
}

static void hold(size_t size) {
    size_t now = atomic_fetch_add_explicit(&held, size, memory_order_relaxed) + size;
    size_t most = atomic_load_explicit(&peak, memory_order_relaxed);
    while (now > most && !atomic_compare_exchange_weak_explicit(
                             &peak, &most, now, memory_order_relaxed, memory_order_relaxed)) {
    }
}

static void let_go(size_t size) {
    atomic_fetch_sub_explicit(&held, size, memory_order_relaxed);
}

/* Fills a new block from `kept` on. */
static void *hold_block(void *block, size_t kept, size_t size) {
    if (block) {
        hold(malloc_usable_size(block));
    }
    if (block && kept < size) {
        memset((char *)block + kept, TEST_HEAP_PATTERN, size - kept);
    }
    return block;
}

WRAP(void *, malloc, size_t size) {
    return refuses(TEST_MEMORY) ? NULL : hold_block(real_malloc(size), 0, size);
}

WRAP(void *, calloc, size_t count, size_t size) {
    return refuses(TEST_MEMORY) ? NULL : hold_block(real_calloc(count, size), 0, 0);
}

WRAP(void *, aligned_alloc, size_t alignment, size_t size) {
    return refuses(TEST_MEMORY) ? NULL : hold_block(real_aligned_alloc(alignment, size), 0, size);
}

WRAP(void *, realloc, void *block, size_t size) {
    size_t old_size = malloc_usable_size(block);
    void *moved = refuses(TEST_MEMORY) ? NULL : real_realloc(block, size);
    if (moved) {
        let_go(old_size);
    }
    return hold_block(moved, old_size, size);
}

WRAP(void, free, void *block) {
    let_go(malloc_usable_size(block));
    real_free(block);
}

WRAP(void *, mmap, void *address, size_t size, int protection, int flags, int file, off_t offset) {
    void *pages = refuses(TEST_MEMORY) ? MAP_FAILED
                                       : real_mmap(address, size, protection, flags, file, offset);
    if (pages != MAP_FAILED) {
        hold(size);
    }
    return pages;
}

WRAP(int, munmap, void *pages, size_t size) {
    let_go(size);
    return real_munmap(pages, size);
}

WRAP(int, mprotect, void *pages, size_t size, int protection) {
    if ((protection & PROT_EXEC) && refuses(TEST_EXECUTABLE)) {
        errno = EACCES;
        return -1;
    }
    return real_mprotect(pages, size, protection);
}

WRAP(int, pthread_create, pthread_t *thread, const pthread_attr_t *attributes,
     void *(*function)(void *), void *data) {
    return refuses(TEST_THREAD) ? EAGAIN : real_pthread_create(thread, attributes, function, data);
}
