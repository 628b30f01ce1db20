#include "platform/thread_exit.h"

#include <pthread.h>
#include <stdatomic.h>

static pthread_key_t key;
static atomic_bool has_key;

static void run_handler(void *handler) {
    ((const platform_exit_handler *)handler)->run();
}

static void create_key(void) {
    has_key = pthread_key_create(&key, run_handler) == 0;
}

/* After a dlclose, a thread that ends must not call code that is gone. */
__attribute__((destructor)) static void delete_key(void) {
    if (atomic_exchange(&has_key, 0)) {
        pthread_key_delete(key);
    }
}

void platform_at_thread_exit(const platform_exit_handler *handler) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, create_key);
    if (has_key) {
        pthread_setspecific(key, handler);
    }
}
