/* A GL context with a default framebuffer of its own, as the native API and OSMesa have.
 *
 * Any thread may call. A context lives until it is destroyed and no thread has it current. */
#pragma once

#include "gl/context.h"

/* The first member of each API's context. */
typedef struct platform_context {
    gl_context *gl;
    gl_drawable drawable; /* Zero if there is no default framebuffer. */
    void *bulk;           /* NULL, or bulk memory that is freed with the context. */
    atomic_uint references;
    _Atomic(const void *) owner; /* The thread that may draw with it, or NULL. */
} platform_context;

/* `size` is that of the API's context, which starts zeroed. NULL when memory runs out. */
void *platform_context_create(size_t size, const gl_context_options *options);
/* Releases it first, if it is current on this thread. */
void platform_context_destroy(platform_context *context);

/* Releases the thread's context, and binds this one with the drawable that it has now. If another
 * thread has it, this takes it from that thread when `may_take` is set, and otherwise fails and
 * changes nothing. */
bool platform_make_current(platform_context *context, bool may_take);
void platform_release_current(void);

/* NULL from the moment that a release begins. */
void *platform_current_context(void);
