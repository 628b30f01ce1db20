/* The life of contexts and share groups: the group's lock, making and destroying a context, making
 * it current, and flushing it. */
#include "gl/context.h"

#include "base/debug.h"
#include "gl/draw/stopping.h"

#include <stdio.h>

GL_THREAD_LOCAL gl_context *gl_current_context;

void gl_enter_float_mode(gl_context *context) {
    if (context->float_mode_depth++ == 0) {
        context->callers_float_mode = base_float_mode_enter();
    }
}

void gl_leave_float_mode(gl_context *context) {
    if (--context->float_mode_depth == 0) {
        base_float_mode_leave(context->callers_float_mode);
    }
}

void gl_lock_only(gl_context *context) {
    pthread_mutex_lock(&context->share->lock);
}

void gl_unlock_only(gl_context *context) {
    pthread_mutex_unlock(&context->share->lock);
}

void gl_lock(gl_context *context) {
    gl_enter_float_mode(context);
    gl_lock_only(context);
}

void gl_unlock(gl_context *context) {
    gl_unlock_only(context);
    gl_leave_float_mode(context);
}

void gl_mark_shared(gl_context *context, uint32_t dirty) {
    context->dirty |= dirty;
    gl_mark_others(context, dirty);
}

void gl_mark_others(gl_context *context, uint32_t dirty) {
    for (gl_context *other = context->share->contexts; other; other = other->next_in_group) {
        if (other != context) {
            atomic_fetch_or_explicit(&other->foreign_dirty, dirty, memory_order_relaxed);
        }
    }
}

/* The lock is recursive because a debug callback may call OpenGL. */
static void initialise_lock(gl_share_group *group) {
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&group->lock, &attributes);
    pthread_mutexattr_destroy(&attributes);
}

static void lock_for_fork(void) {
    if (gl_current_context) {
        gl_lock_only(gl_current_context);
    }
}

static void unlock_in_parent(void) {
    if (gl_current_context) {
        gl_unlock_only(gl_current_context);
    }
}

/* The child's thread has another id, and so may not unlock what the parent's locked. */
static void unlock_in_child(void) {
    if (gl_current_context) {
        initialise_lock(gl_current_context->share);
    }
}

/* A child keeps the forking thread's context, so no other may be half way through changing what
 * that shares. A platform's lock comes before a group's, and the last to watch is called first. */
__attribute__((constructor(101))) static void watch_for_fork(void) {
    pthread_atfork(lock_for_fork, unlock_in_parent, unlock_in_child);
}

static gl_share_group *create_group(void) {
    gl_share_group *group = base_allocate(sizeof *group);
    if (group) {
        initialise_lock(group);
    }
    return group;
}

static void destroy_group(gl_share_group *group) {
    for (size_t kind = 0; kind < BASE_COUNT(group->names); kind++) {
        gl_names_free(&group->names[kind]);
    }
    pthread_mutex_destroy(&group->lock);
    base_free(group);
}

static void join_group(gl_context *context) {
    context->next_in_group = context->share->contexts;
    context->share->contexts = context;
}

static void leave_group(gl_context *context) {
    gl_context **link = &context->share->contexts;
    while (*link != context) {
        link = &(*link)->next_in_group;
    }
    *link = context->next_in_group;
}

/* The core profile holds all of 3.1, and of a forward-compatible 3.0. ES 3.0 holds all of ES 2.0.
 */
bool gl_context_is_offered(const gl_context_options *options) {
    static const uint8_t last_minors[] = {
        [1] = 5, [2] = 1, [3] = 3, [GL_NEWEST_MAJOR] = GL_NEWEST_MINOR};
    if (options->profile == GL_PROFILE_ES) {
        return (options->major == 2 || options->major == 3) && options->minor == 0;
    }
    if (options->major < 1 || options->major > GL_NEWEST_MAJOR ||
        options->minor > last_minors[options->major]) {
        return false;
    }
    uint32_t version = 10 * options->major + options->minor;
    return options->profile == GL_PROFILE_COMPATIBILITY ||
           version >= (options->is_forward_compatible ? 30 : 31);
}

/* Mostly what OpenGL ES always does, and has no capability for. */
static void start_es(gl_context *context) {
    context->version = 30;
    context->raster.shader_sets_point_size = true;
    context->output.converts_srgb = true;
    context->image.has_seamless_cubes = true;
    context->legacy.hints.mipmaps = GL_DONT_CARE;
}

static bool start_state(gl_context *context, const gl_context_options *options) {
    context->reset_strategy = options->loses_context_on_reset ? GL_LOSE_CONTEXT_ON_RESET_ARB
                                                              : GL_NO_RESET_NOTIFICATION_ARB;
    context->flags = (options->is_debug ? GL_CONTEXT_FLAG_DEBUG_BIT : 0) |
                     (options->is_robust ? GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT_ARB : 0) |
                     (options->is_forward_compatible ? GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT : 0);
    context->reference_page_draws = options->reference_page_draws;
    context->debug.is_enabled = options->is_debug;
    context->debug.prints_errors = options->render.debug & BASE_DEBUG_ERRORS;
    context->profile = options->profile;
    context->legacy.profile_bit = (uint8_t)(1U << options->profile);
    context->version = 10 * GL_NEWEST_MAJOR + GL_NEWEST_MINOR;
    context->dirty = GL_DIRTY_ALL;
    context->draw.changes = RENDER_CHANGED_ALL;
    (void)snprintf(context->renderer_name, sizeof context->renderer_name, "softgl (%s)",
                   backend_name(options->render.backend));

    gl_raster_state_start(&context->raster);
    gl_output_state_start(&context->output);
    gl_pixel_state_start(&context->legacy.pixel);
    if (options->profile == GL_PROFILE_ES) {
        start_es(context);
    }
    context->renderer = render_create(&options->render);
    return context->renderer && gl_vertex_state_start(&context->vertices) &&
           gl_feedback_state_start(&context->feedback) && gl_image_state_start(context) &&
           (context->profile != GL_PROFILE_COMPATIBILITY || gl_legacy_start(context));
}

static void free_state(gl_context *context) {
    gl_legacy_free(context);
    gl_image_state_free(context);
    gl_pixel_state_free(&context->legacy.pixel);
    gl_draw_state_free(&context->draw);
    gl_feedback_state_free(context);
    gl_program_state_free(context);
    gl_vertex_state_free(&context->vertices);
    gl_buffer_state_free(&context->buffers);
    gl_debug_free(&context->debug);
    for (size_t kind = 0; kind < BASE_COUNT(context->names); kind++) {
        gl_names_free(&context->names[kind]);
    }
    render_destroy(context->renderer);
}

gl_context *gl_context_create(const gl_context_options *options) {
    gl_context *context = base_allocate(sizeof *context);
    if (!context) {
        return NULL;
    }
    context->share = options->share ? options->share->share : create_group();
    if (!context->share) {
        base_free(context);
        return NULL;
    }

    gl_lock(context);
    join_group(context);
    bool has_started = start_state(context, options);
    gl_unlock(context);
    if (!has_started) {
        gl_context_destroy(context);
        return NULL;
    }
    return context;
}

void gl_context_destroy(gl_context *context) {
    if (!context) {
        return;
    }
    if (context == gl_current_context) {
        gl_context_make_current(NULL, NULL, NULL);
    }

    gl_lock(context);
    free_state(context);
    leave_group(context);
    bool was_last = !context->share->contexts;
    gl_unlock(context);
    if (was_last) {
        destroy_group(context->share);
    }
    base_free(context);
}

static void set_drawables(gl_context *context, const gl_drawable *draw, const gl_drawable *read) {
    static const gl_drawable none;
    draw = draw ? draw : &none;
    gl_lock(context);
    gl_image_set_drawables(context, draw, read ? read : &none);
    gl_unlock(context);
    context->present = draw->present;
    context->present_data = draw->present_data;
    context->notice_viewport = NULL;
    context->dirty |= GL_DIRTY_FRAMEBUFFER;

    if (draw->color && !context->has_had_drawable) {
        const render_image_shape *shape = &draw->color->shape;
        gl_viewport(context, 0, 0, (GLsizei)shape->width, (GLsizei)shape->height);
        gl_scissor(context, 0, 0, (GLsizei)shape->width, (GLsizei)shape->height);
        context->has_had_drawable = true;
    }
    context->notice_viewport = draw->notice_viewport;
}

void gl_context_make_current(gl_context *context, const gl_drawable *draw,
                             const gl_drawable *read) {
    gl_context *previous = gl_current_context;
    if (previous) {
        gl_flush(previous);
    }
    if (previous && previous != context) {
        set_drawables(previous, NULL, NULL);
    }
    if (context) {
        set_drawables(context, draw, read);
    }
    gl_current_context = context;
}

GL_LOCK_FREE void gl_flush(gl_context *context) {
    if (context->present) {
        context->present(context->present_data, context->renderer);
    }
    render_flush(context->renderer);
    gl_draw_release_images(&context->draw, gl_dirty_bits(context));
    gl_report_stopped_draws(context);
}

/* Nothing is in flight once a batch has run. */
GL_LOCK_FREE void gl_finish(gl_context *context) {
    gl_flush(context);
}

/* A batch that has run has made all of its writes, so one barrier serves for every kind. */
GL_LOCK_FREE void gl_memory_barrier(gl_context *context, GLbitfield barriers) {
    if (barriers) {
        render_flush(context->renderer);
    }
}

/* Nothing resets a context. */
GL_LOCK_FREE GLenum gl_get_graphics_reset_status_arb(gl_context *context) {
    (void)context;
    return GL_NO_ERROR;
}
