/* A count of memory against a limit, shared by reference. NULL is a budget with no limit. Any
 * thread may call. */
#pragma once

#include "base/basics.h"

typedef struct base_budget base_budget;

/* NULL when memory runs out. */
base_budget *base_budget_create(size_t limit);
base_budget *base_budget_retain(base_budget *budget);
void base_budget_release(base_budget *budget);

/* `wish`, or one of so many equal parts of the limit if that is less. */
size_t base_budget_share(const base_budget *budget, size_t parts, size_t wish);

/* Fails if the limit would be passed. A charge keeps the budget alive until it is refunded. */
bool base_budget_charge(base_budget *budget, size_t size);
void base_budget_refund(base_budget *budget, size_t size);

/* The budget that this thread's allocations count against, which must live for as long as it is in
 * use. The second returns the one that it replaces. */
base_budget *base_budget_in_use(void);
base_budget *base_budget_use(base_budget *budget);
