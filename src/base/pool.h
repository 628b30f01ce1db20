/* The process's one pool of worker threads. Any thread may call.
 *
 * Threads start on first need, take no signals but those of their own faults, and sleep when idle.
 * A child of fork() starts its own. */
#pragma once

#include "base/basics.h"

enum {
    BASE_MAX_THREADS = 256
};

typedef void base_pool_job(void *data, uint32_t worker);

/* Calls `job` here as worker 0, and on up to `threads` - 1 idle threads as workers 1, 2 and so on.
 * Returns when all of those calls have. There may be no other workers, so the job claims its work
 * piece by piece until none is left. Workers are in softgl's floating-point mode, and use the
 * caller's budget. */
void base_pool_run(uint32_t threads, base_pool_job *job, void *data);
