/* What a context shares with its running routines, so that their loops end and others can stop
 * them. Any thread may call. */
#pragma once

#include "base/basics.h"

#include <stdatomic.h>

typedef struct routine_watch {
    /* See ir_loop_budget. Zero cancels: routines then return early, with their output unfinished.
     * It leaves zero only while none is running. */
    atomic_uint loop_budget;
    atomic_uint overruns; /* A bit for each stage in which a loop has reached the budget. */
} routine_watch;

static inline bool routine_is_cancelled(const routine_watch *watch) {
    return !atomic_load_explicit(&watch->loop_budget, memory_order_relaxed);
}
