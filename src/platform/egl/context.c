/* EGL 1.5, section 3.7, and EGL_KHR_create_context. */
#include "platform/egl/context.h"

#include "base/debug.h"
#include "platform/egl/config.h"
#include "platform/egl/vendor.h"
#include "platform/settings.h"

#include <stdio.h>

enum {
    KNOWN_FLAGS = EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR | EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR |
                  EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR,
};

typedef struct request {
    EGLint major, minor, profile_mask, flags;
    bool is_es, wants_reset_notice;
} request;

static bool read_flag(request *wanted, EGLint flag, EGLint value) {
    wanted->flags |= value == EGL_TRUE ? flag : 0;
    return value == EGL_TRUE || value == EGL_FALSE;
}

static bool read_attribute(request *wanted, EGLint name, EGLint value) {
    switch (name) {
    case EGL_CONTEXT_MAJOR_VERSION:
        wanted->major = value;
        return true;
    case EGL_CONTEXT_MINOR_VERSION:
        wanted->minor = value;
        return true;
    case EGL_CONTEXT_OPENGL_PROFILE_MASK:
        wanted->profile_mask = value;
        return !wanted->is_es;
    case EGL_CONTEXT_FLAGS_KHR:
        wanted->flags |= value;
        return (value & ~KNOWN_FLAGS) == 0;
    case EGL_CONTEXT_OPENGL_DEBUG:
        return read_flag(wanted, EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR, value);
    case EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE:
        return read_flag(wanted, EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR, value);
    case EGL_CONTEXT_OPENGL_ROBUST_ACCESS:
    case EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT:
        return read_flag(wanted, EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR, value);
    case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY:
    case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT:
        wanted->wants_reset_notice = value == EGL_LOSE_CONTEXT_ON_RESET;
        return wanted->wants_reset_notice || value == EGL_NO_RESET_NOTIFICATION;
    default:
        return false;
    }
}

/* Profiles begin with 3.2. Before it, 3.1 and a forward-compatible 3.0 lack what the core profile
 * removed, and every other version has it. */
static bool choose_profile(const request *wanted, gl_profile *profile) {
    bool is_forward = wanted->flags & EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR;
    EGLint mask = wanted->profile_mask;
    bool names_core = mask == EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT;
    if (wanted->is_es) {
        *profile = GL_PROFILE_ES;
        return true;
    }
    if (wanted->major > 3 || (wanted->major == 3 && wanted->minor >= 2)) {
        *profile = names_core ? GL_PROFILE_CORE : GL_PROFILE_COMPATIBILITY;
        return names_core || mask == EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT;
    }
    bool is_core = is_forward || (wanted->major == 3 && wanted->minor == 1 && names_core);
    *profile = is_core ? GL_PROFILE_CORE : GL_PROFILE_COMPATIBILITY;
    return true;
}

static bool read_request(const EGLint *attributes, request *wanted) {
    *wanted = (request){.major = 1,
                        .profile_mask = EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                        .is_es = egl_current_api() == EGL_OPENGL_ES_API};
    for (; attributes && attributes[0] != EGL_NONE; attributes += 2) {
        if (!read_attribute(wanted, attributes[0], attributes[1])) {
            return false;
        }
    }
    return !(wanted->is_es && wanted->flags & EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR);
}

static bool choose_options(const EGLint *attributes, gl_context_options *options) {
    request wanted;
    if (!read_request(attributes, &wanted)) {
        return egl_fail(EGL_BAD_ATTRIBUTE);
    }
    options->major = wanted.major;
    options->minor = wanted.minor;
    options->is_debug = wanted.flags & EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR;
    options->is_forward_compatible = wanted.flags & EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR;
    options->is_robust = wanted.flags & EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR;
    options->loses_context_on_reset = wanted.wants_reset_notice;

    if (!choose_profile(&wanted, &options->profile) || !gl_context_is_offered(options)) {
        if (options->render.debug & BASE_DEBUG_ERRORS) {
            fprintf(stderr,
                    "softgl: eglCreateContext: OpenGL%s %d.%d is not offered as asked for\n",
                    wanted.is_es ? " ES" : "", wanted.major, wanted.minor);
        }
        return egl_fail(EGL_BAD_MATCH);
    }
    return platform_may_share(options) || egl_fail(EGL_BAD_MATCH);
}

static void free_context(egl_object *object) {
    gl_context_destroy(((egl_context *)object)->gl);
}

static EGLContext create(egl_display *display, EGLint config, const gl_context_options *options) {
    egl_context *context = egl_add_object(display, EGL_KIND_CONTEXT, sizeof *context);
    if (!context) {
        return EGL_NO_CONTEXT;
    }
    context->gl = gl_context_create(options);
    if (!context->gl) {
        egl_remove_object(display, &context->object);
        egl_fail(EGL_BAD_ALLOC);
        return EGL_NO_CONTEXT;
    }
    context->object.free_contents = free_context;
    context->display = display;
    context->config = config;
    return context->object.handle;
}

static EGLContext check_and_create(egl_display *display, EGLConfig config, EGLContext share,
                                   const EGLint *attributes) {
    EGLint id = config ? egl_find_config(display, config) : 0;
    egl_context *partner = share ? egl_find_object(display, EGL_KIND_CONTEXT, share) : NULL;
    if ((config && !id) || (share && !partner)) {
        return EGL_NO_CONTEXT;
    }
    gl_context_options options = {.share = partner ? partner->gl : NULL,
                                  .render = display->settings};
    return choose_options(attributes, &options) ? create(display, id, &options) : EGL_NO_CONTEXT;
}

EGLContext egl_create_context(EGLDisplay display, EGLConfig config, EGLContext share,
                              const EGLint *attributes) {
    egl_display *owner = egl_enter(display);
    EGLContext handle = owner ? check_and_create(owner, config, share, attributes) : EGL_NO_CONTEXT;
    egl_leave();
    return handle;
}

EGLBoolean egl_destroy_context(EGLDisplay display, EGLContext handle) {
    return egl_destroy_object(display, EGL_KIND_CONTEXT, handle);
}

static bool query(const egl_context *context, EGLint name, EGLint *value) {
    switch (name) {
    case EGL_CONFIG_ID:
        return egl_answer(value, context->config);
    case EGL_CONTEXT_CLIENT_TYPE:
        return egl_answer(value, context->gl->profile == GL_PROFILE_ES ? EGL_OPENGL_ES_API
                                                                       : EGL_OPENGL_API);
    case EGL_CONTEXT_CLIENT_VERSION:
        return egl_answer(value, (EGLint)context->gl->version / 10);
    case EGL_RENDER_BUFFER:
        return egl_answer(value, context->draw ? EGL_BACK_BUFFER : EGL_NONE);
    default:
        return egl_fail(EGL_BAD_ATTRIBUTE);
    }
}

EGLBoolean egl_query_context(EGLDisplay display, EGLContext handle, EGLint name, EGLint *value) {
    egl_context *context = egl_find_object(egl_enter(display), EGL_KIND_CONTEXT, handle);
    if (context) {
        query(context, name, value);
    }
    return egl_leave();
}
