/* All of the library's allocation. New memory is zero, and failure is NULL. Any thread may call. */
#pragma once

#include "base/basics.h"

void *base_allocate(size_t size);
void *base_allocate_array(size_t count, size_t element_size);
void *base_duplicate(const void *bytes, size_t size);
char *base_duplicate_string(const char *string);
void base_free(void *memory);

/* Makes room for `needed` elements in a growing array. `array` is the address of the pointer to
 * its elements. On failure the array is as it was. */
bool base_reserve(void *array, uint32_t *capacity, size_t needed, size_t element_size);

/* A count of bulk memory against a limit, shared by reference. */
typedef struct base_budget base_budget;

/* A limit of zero is no limit. */
base_budget *base_budget_create(size_t limit);
base_budget *base_budget_retain(base_budget *budget);
void base_budget_release(base_budget *budget);

/* Bulk memory: pixels, buffer contents and batches. It is aligned to a cache line, costs nothing
 * until it is touched when it is large, and keeps its budget (which may be NULL) alive. */
void *base_allocate_bulk(base_budget *budget, size_t size);
void base_free_bulk(void *memory);
