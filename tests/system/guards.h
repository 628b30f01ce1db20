/* Guard pages round bulk memory: buffers, images, and the memory of batches and workers.
 *
 * Sanitizers cannot see into generated code, but a stray access that lands on a guard page is a
 * SIGSEGV. A program gets guards by linking the CMake target test_guards. Any thread may call. */
#pragma once

/* Memory is aligned to a cache line, so it can touch only one of its two guards. The gap on the
 * other side holds a pattern, and freeing the memory aborts if that has changed. */
typedef enum test_guard_side {
    TEST_GUARD_END, /* The default. */
    TEST_GUARD_START,
} test_guard_side;

/* For the allocations that follow. */
void test_guard(test_guard_side side);
