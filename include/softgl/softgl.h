/* softgl: OpenGL on the CPU. This header makes contexts, and <softgl/gl.h> is OpenGL itself.
 *
 *     softgl_context_desc desc = {.size = sizeof desc, .width = 800, .height = 600};
 *     softgl_context *context;
 *     softgl_status status = softgl_create_context(&desc, &context);
 *     if (status != SOFTGL_OK) {
 *         fprintf(stderr, "%s\n", softgl_status_string(status));
 *         return 1;
 *     }
 *     softgl_make_current(context);
 *     ...
 *     softgl_destroy_context(context);
 *
 * Any thread may call these functions. A context is current on one thread at a time. */
#ifndef SOFTGL_SOFTGL_H
#define SOFTGL_SOFTGL_H

#include <softgl/gl.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

typedef struct softgl_context softgl_context;

/* Later releases may add values. softgl_status_string describes each. */
typedef enum softgl_status {
    SOFTGL_OK = 0,
    SOFTGL_ERROR_OUT_OF_MEMORY = 1,
    SOFTGL_ERROR_NULL_ARGUMENT = 2,
    SOFTGL_ERROR_DESC_SIZE = 3,
    SOFTGL_ERROR_DIMENSIONS = 4,
    SOFTGL_ERROR_FORMAT = 5,
    SOFTGL_ERROR_SAMPLES = 6,
    SOFTGL_ERROR_STRIDE = 7,
    SOFTGL_ERROR_VERSION = 8,
    SOFTGL_ERROR_THREADS = 9,
    SOFTGL_ERROR_BACKEND_UNKNOWN = 10,
    SOFTGL_ERROR_BACKEND_UNAVAILABLE = 11,
    SOFTGL_ERROR_DEBUG_OPTION = 12,
    SOFTGL_ERROR_SHARE = 13,
    SOFTGL_ERROR_CONTEXT_BUSY = 14,
} softgl_status;

typedef enum softgl_profile {
    SOFTGL_PROFILE_CORE = 0,
    SOFTGL_PROFILE_COMPATIBILITY = 1,
    SOFTGL_PROFILE_ES = 2,
} softgl_profile;

/* The names give the order of the channels in the caller's own pixels. */
typedef enum softgl_color_format {
    SOFTGL_COLOR_RGBA8 = 0,
    SOFTGL_COLOR_BGRA8 = 1,
    SOFTGL_COLOR_RGBA8_SRGB = 2, /* Encodes while GL_FRAMEBUFFER_SRGB is enabled. */
    SOFTGL_COLOR_RGBA32F = 3,
} softgl_color_format;

typedef enum softgl_depth_format {
    SOFTGL_DEPTH_24_STENCIL_8 = 0,
    SOFTGL_DEPTH_NONE = 1,
    SOFTGL_DEPTH_24 = 2,
    SOFTGL_DEPTH_32F = 3,
    SOFTGL_DEPTH_32F_STENCIL_8 = 4,
} softgl_depth_format;

/* A field that is zero has its default. Later releases add fields only at the end. */
typedef struct softgl_context_desc {
    /* sizeof(softgl_context_desc). */
    size_t size;

    /* The default framebuffer, up to 16384 pixels a side. With both zero there is none, and the
     * context draws to framebuffer objects only. */
    int32_t width, height;
    softgl_color_format color_format;
    softgl_depth_format depth_format;
    /* 2 to 4 give 4x multisampling. */
    int32_t samples;

    /* The oldest OpenGL that will do. The context has the newest that softgl offers. */
    softgl_profile profile;
    int32_t major_version, minor_version;

    /* A debug context, in which GL_DEBUG_OUTPUT starts enabled. */
    bool debug;
    /* Follows the reference pages where they contradict the specification: gl_VertexID leaves out
     * the base vertex, and a multi-draw skips an entry whose count is negative. */
    bool reference_page_draws;

    /* How many threads draw, the caller's included. The default is SOFTGL_THREADS, or else one for
     * each processor. */
    int32_t threads;
    /* "avx512", "avx2", "neon" or "interpreter". The default is that of `share`, or SOFTGL_BACKEND,
     * or else the fastest that this processor runs. */
    const char *backend;
    /* The most bytes that the context may allocate, for objects, shaders, draws and itself. Past
     * it, a call gives GL_OUT_OF_MEMORY. The default is no limit. */
    size_t memory_limit;
    /* A context whose buffers, textures, programs and other shareable objects this one shares. */
    softgl_context *share;

    /* The caller's own pixels, in `color_format`, which must outlive the context. The default
     * framebuffer starts with their contents, and they hold its picture after glFlush or glFinish,
     * or once the context is no longer current. `pixels` is the bottom row, and `stride` the bytes
     * from one row to the row above: negative for memory that starts with the top row. The default
     * stride leaves no gap. */
    void *pixels;
    ptrdiff_t stride;

    /* A shader's loop is stopped after this many turns, counting those of the loops inside it. The
     * default is 4,194,304, and anything over 2^30 counts as that. */
    size_t loop_budget;
} softgl_context_desc;

/* On failure `*context` is NULL. */
softgl_status softgl_create_context(const softgl_context_desc *desc, softgl_context **context);

/* If the context is current on the calling thread, it is released first. If it is current on
 * another, it lives until that thread releases it. NULL is allowed. */
void softgl_destroy_context(softgl_context *context);

/* Sends the calling thread's OpenGL calls to `context`, or nowhere if that is NULL. Fails, and
 * changes nothing, if the context is current on another thread. */
softgl_status softgl_make_current(softgl_context *context);
softgl_context *softgl_get_current_context(void);

/* Stops the context's drawing: the draws that are running, those that are recorded, and all that
 * follow until softgl_resume. What they would have written is left partly written. Every other call
 * works as usual. This returns at once, and any thread or signal handler may call it for as long as
 * the context lives. NULL is allowed. */
void softgl_cancel(softgl_context *context);

/* Lets the calling thread's current context draw again. Returns whether it had been cancelled: if
 * not, no draw since the last call of this has been dropped. */
bool softgl_resume(void);

/* An OpenGL function by its usual name, such as "glDrawElements", or NULL if softgl lacks it. The
 * result serves every context. */
typedef void (*softgl_proc)(void);
softgl_proc softgl_get_proc_address(const char *name);

/* The cause in English, valid for ever. */
const char *softgl_status_string(softgl_status status);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
