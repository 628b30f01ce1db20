/* Times the jobs that softgl offers to its thread pool. The rest of a frame is serial. */
#include "base/pool.h"

#include "clock.h"

static double parallel_seconds;

void __real_base_pool_run(uint32_t threads, base_pool_job *job, void *data);
void __wrap_base_pool_run(uint32_t threads, base_pool_job *job, void *data);

/* The context has two threads, and the caller does the work of both. So the clock sees work, and
 * not waiting; and a job too small for softgl to share is serial. */
void __wrap_base_pool_run(uint32_t threads, base_pool_job *job, void *data) {
    double start = bench_now();
    __real_base_pool_run(1, job, data);
    parallel_seconds += threads > 1 ? bench_now() - start : 0;
}

double bench_parallel_seconds(void) {
    return parallel_seconds;
}
