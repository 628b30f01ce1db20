#include "fuzz/calls/watchdog.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

enum {
    TICK_MICROSECONDS = 100000,
    PATIENCE_TICKS = 10,
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static softgl_context *watched;
static unsigned ticks;
static atomic_bool has_barked;

static void *keep_watch(void *unused) {
    for (;;) {
        usleep(TICK_MICROSECONDS);
        pthread_mutex_lock(&lock);
        if (watched && (++ticks > PATIENCE_TICKS || has_barked)) {
            has_barked = true;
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
    ticks = 0;
    pthread_mutex_unlock(&lock);
}

bool watchdog_has_barked(void) {
    return has_barked;
}

void watchdog_calm(void) {
    has_barked = false;
}
