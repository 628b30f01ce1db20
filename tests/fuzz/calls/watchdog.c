#include "fuzz/calls/watchdog.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

enum {
    TICK_MICROSECONDS = 100000,
    PATIENCE_TICKS = 20,
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static softgl_context *watched;
static atomic_uint ticks;

static void *keep_watch(void *unused) {
    for (;;) {
        usleep(TICK_MICROSECONDS);
        pthread_mutex_lock(&lock);
        if (watched && ++ticks > PATIENCE_TICKS) {
            softgl_cancel(watched);
        }
        pthread_mutex_unlock(&lock);
    }
    return unused;
}

static void start(void) {
    pthread_t thread;
    if (pthread_create(&thread, NULL, keep_watch, NULL) == 0) {
        pthread_detach(thread);
    }
}

void watchdog_watch(softgl_context *context) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start);
    pthread_mutex_lock(&lock);
    watched = context;
    pthread_mutex_unlock(&lock);
}

bool watchdog_has_barked(void) {
    return ticks > PATIENCE_TICKS;
}

void watchdog_calm(void) {
    ticks = 0;
}
