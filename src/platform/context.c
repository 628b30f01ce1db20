#include "platform/context.h"

#include "platform/drawable.h"
#include "platform/thread_exit.h"

/* Its address stands for the thread. */
static _Thread_local platform_context *current;

void *platform_context_create(size_t size, const gl_context_options *options) {
    platform_context *context = base_allocate(size);
    gl_context *gl = context ? gl_context_create(options) : NULL;
    if (!gl) {
        base_free(context);
        return NULL;
    }
    context->gl = gl;
    atomic_init(&context->references, 1);
    return context;
}

static void drop(platform_context *context) {
    if (atomic_fetch_sub(&context->references, 1) == 1) {
        gl_context_destroy(context->gl);
        platform_drawable_free(&context->drawable);
        base_free_bulk(context->bulk);
        base_free(context);
    }
}

void platform_context_destroy(platform_context *context) {
    if (context == current) {
        platform_release_current();
    }
    drop(context);
}

void platform_release_current(void) {
    platform_context *context = current;
    if (!context) {
        return;
    }
    current = NULL;
    if (atomic_load(&context->owner) == &current) {
        gl_context_make_current(NULL, NULL, NULL);
        atomic_store(&context->owner, NULL);
    } else {
        /* Another thread has taken it, and may be drawing. */
        gl_current_context = NULL;
    }
    base_budget_use(NULL);
    drop(context);
}

bool platform_make_current(platform_context *context, bool may_take) {
    static const platform_exit_handler exit_handler = {platform_release_current};
    const void *owner = NULL;
    if (!atomic_compare_exchange_strong(&context->owner, &owner, &current) && owner != &current &&
        !may_take) {
        return false;
    }
    atomic_fetch_add(&context->references, 1);
    platform_release_current();

    atomic_store(&context->owner, &current);
    base_budget_use(gl_budget(context->gl));
    const gl_drawable *drawable = context->drawable.color ? &context->drawable : NULL;
    gl_context_make_current(context->gl, drawable, drawable);
    current = context;
    platform_at_thread_exit(&exit_handler);
    return true;
}

void *platform_current_context(void) {
    return current;
}
