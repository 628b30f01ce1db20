/* Lets go of the context that a thread leaves current when it ends, so that it can be used or freed
 * elsewhere. */
#pragma once

typedef struct platform_exit_handler {
    void (*run)(void);
} platform_exit_handler;

/* Replaces the calling thread's handler, which must be static. A process that has no
 * thread-specific key to spare goes without. */
void platform_at_thread_exit(const platform_exit_handler *handler);
