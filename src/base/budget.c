#include "base/budget.h"

#include <stdatomic.h>
#include <stdlib.h>

struct base_budget {
    atomic_size_t references;
    atomic_size_t used;
    size_t limit;
};

static _Thread_local base_budget *in_use;

/* Not from base_allocate, or it would count against whichever budget is in use. */
base_budget *base_budget_create(size_t limit) {
    base_budget *budget = calloc(1, sizeof *budget);
    if (budget) {
        atomic_init(&budget->references, 1);
        budget->limit = limit;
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
        free(budget);
    }
}

size_t base_budget_share(const base_budget *budget, size_t parts, size_t wish) {
    return budget ? base_min_size(wish, budget->limit / parts) : wish;
}

bool base_budget_charge(base_budget *budget, size_t size) {
    if (!budget) {
        return true;
    }
    size_t used = atomic_load(&budget->used);
    do {
        if (size > budget->limit - used) {
            return false;
        }
    } while (!atomic_compare_exchange_weak(&budget->used, &used, used + size));
    base_budget_retain(budget);
    return true;
}

void base_budget_refund(base_budget *budget, size_t size) {
    if (budget) {
        atomic_fetch_sub(&budget->used, size);
        base_budget_release(budget);
    }
}

base_budget *base_budget_in_use(void) {
    return in_use;
}

base_budget *base_budget_use(base_budget *budget) {
    base_budget *previous = in_use;
    in_use = budget;
    return previous;
}
