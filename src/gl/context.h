/* An OpenGL context, and the share group that it belongs to.
 *
 * A context is current on at most one thread, and only that thread touches it. What contexts share
 * is guarded by their group's lock, which each entry point holds for its whole call unless its
 * implementation is marked GL_LOCK_FREE. generate/implementations.py says how a function becomes an
 * entry point. Taking the lock also enters softgl's floating-point mode.
 *
 * A call that changes state only stores it and sets a gl_dirty bit. The next draw translates the
 * dirty groups for the renderer, and works out which modes are legal. */
#pragma once

#include "base/cpu.h"
#include "gl/buffer/buffer.h"
#include "gl/debug/error.h"
#include "gl/debug/output.h"
#include "gl/draw/draw.h"
#include "gl/drawable.h"
#include "gl/es/es.h"
#include "gl/get/value.h"
#include "gl/image/state.h"
#include "gl/legacy/state.h"
#include "gl/program/program.h"
#include "gl/query/feedback.h"
#include "gl/query/query.h"
#include "gl/state/fixed.h"
#include "gl/vertex/array.h"

#include <pthread.h>

/* Marks an entry point that touches nothing shared, or that takes the lock for itself. */
#define GL_LOCK_FREE

enum {
    GL_NEWEST_MAJOR = 4,
    GL_NEWEST_MINOR = 2,
};

typedef enum gl_profile {
    GL_PROFILE_CORE,
    GL_PROFILE_COMPATIBILITY,
    GL_PROFILE_ES,
} gl_profile;

typedef struct gl_context_options {
    /* The oldest version that will do. The context has the newest that is compatible with it. */
    uint32_t major, minor;
    gl_profile profile;
    bool is_forward_compatible;
    bool is_debug;
    /* Both are only reported back: access is always robust, and nothing resets a context. */
    bool is_robust, loses_context_on_reset;
    bool reference_page_draws;
    gl_context *share; /* May be NULL, or current on any thread. */
    render_options render;
} gl_context_options;

/* Each bit says what must set it. Any of them also renews the legal modes. */
typedef enum gl_dirty {
    GL_DIRTY_RASTER = 1 << 0,      /* gl_raster_state. */
    GL_DIRTY_TEXTURES = 1 << 1,    /* A sampler's unit, or anything bound there. */
    GL_DIRTY_BLOCKS = 1 << 2,      /* An indexed buffer binding, or a block's choice. */
    GL_DIRTY_OUTPUT = 1 << 3,      /* gl_output_state. */
    GL_DIRTY_FRAMEBUFFER = 1 << 4, /* The draw framebuffer, its draw buffers or their images. */
    GL_DIRTY_PROGRAM = 1 << 5,     /* The executable of any stage. */
    GL_DIRTY_VERTICES = 1 << 6,    /* gl_vertex_state, or the bound vertex array's contents. */
    GL_DIRTY_COUNTING = 1 << 7,    /* Active queries, and transform feedback. */
    /* A buffer's mapping, the rendering condition, or state that chooses fixed-function shaders. */
    GL_DIRTY_LEGALITY = 1 << 8,
    GL_DIRTY_ALL = (1 << 9) - 1,
} gl_dirty;

typedef struct gl_share_group {
    pthread_mutex_t lock; /* Recursive. */
    gl_context *contexts; /* A list. The last to leave frees the group. */
    gl_names names[GL_KIND_FIRST_UNSHARED];
} gl_share_group;

struct gl_context {
    const char *call; /* The entry point that is running, for messages. */
    uint32_t dirty;
    atomic_uint foreign_dirty; /* Set by the group's other contexts. */
    render_context *renderer;
    gl_program_state program;
    gl_draw_state draw;

    gl_buffer_state buffers;
    gl_vertex_state vertices;
    gl_raster_state raster;
    gl_output_state output;
    gl_query_state queries;
    gl_feedback_state feedback;
    gl_image_state image;
    gl_debug_state debug;
    GLenum error;
    bool lacked_memory; /* Since the draw state was last brought up to date. */
    uint32_t float_mode_depth;
    base_float_mode callers_float_mode;
    gl_profile profile;
    uint32_t version; /* Such as 42, or for OpenGL ES 20 or 30. */

    gl_names names[GL_KIND_COUNT - GL_KIND_FIRST_UNSHARED];
    gl_share_group *share;
    gl_context *next_in_group;

    GLbitfield flags; /* GL_CONTEXT_FLAGS. */
    GLenum reset_strategy;
    bool reference_page_draws;
    bool has_had_drawable;
    void (*present)(void *data, render_context *renderer);
    void *present_data;
    void (*notice_viewport)(void);
    char renderer_name[32];

    gl_legacy_state legacy; /* Other profiles start only its gates, hints and pixel state. */
};

/* For platforms. */

bool gl_context_is_offered(const gl_context_options *options);
/* NULL when memory runs out. */
gl_context *gl_context_create(const gl_context_options *options);
/* It must not be current on another thread. */
void gl_context_destroy(gl_context *context);

/* Flushes the thread's previous context. Any argument may be NULL. The drawables are copied, and
 * their images retained until the context is given others or stops being current. The platform
 * sees that a context is current on one thread at most. */
void gl_context_make_current(gl_context *context, const gl_drawable *draw, const gl_drawable *read);

typedef void gl_function(void);
/* NULL for a name that is not implemented. */
gl_function *gl_find_function(const char *name);

/* glibc keeps room for a little initial-exec storage in libraries that are loaded late. */
#ifdef __GLIBC__
#define GL_THREAD_LOCAL _Thread_local __attribute__((tls_model("initial-exec")))
#else
#define GL_THREAD_LOCAL _Thread_local
#endif
extern GL_THREAD_LOCAL gl_context *gl_current_context;

/* For entry points. */

BASE_INLINE gl_context *gl_enter(const char *call) {
    gl_context *context = gl_current_context;
    if (context) {
        context->call = call;
    }
    return context;
}

/* These nest, and only the outermost pair touches the processor. */
void gl_enter_float_mode(gl_context *context);
void gl_leave_float_mode(gl_context *context);

void gl_lock(gl_context *context);
void gl_unlock(gl_context *context);
/* These leave the floating-point mode as it is. */
void gl_lock_only(gl_context *context);
void gl_unlock_only(gl_context *context);

BASE_INLINE uint32_t gl_dirty_bits(gl_context *context) {
    return context->dirty | atomic_load_explicit(&context->foreign_dirty, memory_order_relaxed);
}

/* Sets gl_dirty bits in every context of the group, after a change to a shared object. The lock
 * must be held. */
void gl_mark_shared(gl_context *context, uint32_t dirty);
/* The same, leaving out this context. */
void gl_mark_others(gl_context *context, uint32_t dirty);

/* What the context's memory counts against. */
static inline base_budget *gl_budget(const gl_context *context) {
    return render_options_of(context->renderer)->budget;
}
