/* A lock for work that is short or seldom contended. A zeroed lock is open.
 *
 * In a child of fork(), a lock that some thread of the parent held is open too. So what it guards
 * must be usable at every step of a change. */
#pragma once

#include "base/basics.h"

#include <sched.h>
#include <stdatomic.h>

/* One, and one more in each child of fork(). */
extern uint32_t base_process_generation;

typedef struct base_spin_lock {
    atomic_uint holder; /* Its generation, or zero. */
} base_spin_lock;

static inline void base_spin_acquire(base_spin_lock *lock) {
    enum {
        PATIENCE = 4096
    };
    uint32_t ours = base_process_generation;
    while (atomic_exchange_explicit(&lock->holder, ours, memory_order_acquire) == ours) {
        for (uint32_t i = 0; atomic_load_explicit(&lock->holder, memory_order_relaxed); i++) {
            /* The holder may be waiting for this very processor. */
            if (i >= PATIENCE) {
                sched_yield();
            }
        }
    }
}

static inline void base_spin_release(base_spin_lock *lock) {
    atomic_store_explicit(&lock->holder, 0, memory_order_release);
}
