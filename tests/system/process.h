/* What the system says of this process, and child processes for tests that may hang or crash. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct test_census {
    size_t threads, files, mappings, resident_bytes;
} test_census;

test_census test_take_census(void);

/* Whether `work` returns true in a child of fork(), before an alarm ends that. */
bool test_succeeds_in_child(bool (*work)(void));
