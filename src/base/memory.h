/* All of the library's allocation. New memory is zero, and failure is NULL. Any thread may call.
 *
 * Memory counts against the budget that was in use on the thread that allocated it, until it is
 * freed on any. */
#pragma once

#include "base/budget.h"

void *base_allocate(size_t size);
/* For the record of something that holds `held` more bytes elsewhere, which then count too. */
void *base_allocate_holder(size_t size, size_t held);
void *base_allocate_array(size_t count, size_t element_size);
void *base_duplicate(const void *bytes, size_t size);
char *base_duplicate_string(const char *string);
void base_free(void *memory);
/* For what another library has allocated with malloc. */
void base_free_foreign(void *memory);

/* Makes room for `needed` elements in a growing array. `array` is the address of the pointer to
 * its elements. On failure the array is as it was. */
bool base_reserve(void *array, uint32_t *capacity, size_t needed, size_t element_size);

/* Bulk memory: pixels, buffer contents and batches. It is aligned to a cache line, costs nothing
 * until it is touched when it is large, and counts against the budget given. */
void *base_allocate_bulk(base_budget *budget, size_t size);
void base_free_bulk(void *memory);
