/* A lock for a few instructions' work, too short to sleep for. A zeroed lock is open. */
#pragma once

#include "base/basics.h"

#include <sched.h>
#include <stdatomic.h>

typedef struct base_spin_lock {
    atomic_bool is_held;
} base_spin_lock;

static inline void base_spin_acquire(base_spin_lock *lock) {
    enum {
        PATIENCE = 4096
    };
    while (atomic_exchange_explicit(&lock->is_held, true, memory_order_acquire)) {
        for (uint32_t i = 0; atomic_load_explicit(&lock->is_held, memory_order_relaxed); i++) {
            /* The holder may be waiting for this very processor. */
            if (i >= PATIENCE) {
                sched_yield();
            }
        }
    }
}

static inline void base_spin_release(base_spin_lock *lock) {
    atomic_store_explicit(&lock->is_held, false, memory_order_release);
}
