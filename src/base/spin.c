#include "base/spin.h"

#include <pthread.h>

uint32_t base_process_generation = 1;

static void count_generation(void) {
    base_process_generation++;
}

__attribute__((constructor)) static void watch_for_fork(void) {
    pthread_atfork(NULL, NULL, count_generation);
}
