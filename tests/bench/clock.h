#pragma once

#include <time.h>

/* Only libEGL_clocked.so has this: the total so far. */
__attribute__((visibility("default"))) double bench_parallel_seconds(void);

static inline double bench_now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}
