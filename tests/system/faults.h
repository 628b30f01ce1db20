/* Makes the system refuse the library memory, threads or executable pages, and counts what the
 * library holds. A program gets this by linking the CMake target test_faults, and its own calls of
 * malloc and the like are then treated the same. Any thread may call.
 *
 * Heap memory that need not be zero is handed out full of TEST_HEAP_PATTERN. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum test_resource {
    TEST_MEMORY,     /* The malloc family, and mmap. */
    TEST_EXECUTABLE, /* mprotect, with PROT_EXEC. */
    TEST_THREAD,     /* pthread_create. */
    TEST_RESOURCE_COUNT,
} test_resource;

enum {
    TEST_HEAP_PATTERN = 0xd7
};

#define TEST_FOR_GOOD UINT32_MAX

/* Grants the next `granted` requests, refuses the `refused` that follow, and grants the rest. */
void test_refuse(test_resource resource, uint32_t granted, uint32_t refused);
void test_grant(test_resource resource);

/* Each is counted from the last test_refuse or test_grant. */
uint64_t test_requests(test_resource resource);
uint64_t test_refusals(test_resource resource);

/* Shows a function each request for memory, by its number, as it is made. NULL stops that. */
typedef void test_observer(uint64_t request);
void test_observe(test_observer *observer);

/* The bytes of heap and of mappings that are held now. */
size_t test_held_bytes(void);
/* The most that were held since this was last called. */
size_t test_peak_bytes(void);
