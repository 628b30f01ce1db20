/* EGL 1.5, sections 3.7.3, 3.8 and 3.10. Recorded drawing is run before the lock is taken, so that
 * one thread's frame does not hold up another's EGL calls. */
#include "platform/egl/current.h"

#include "platform/drawable.h"
#include "platform/thread_exit.h"

static _Thread_local egl_context *current;

bool egl_has_current_context(EGLDisplay display) {
    return current && current->display == display;
}

static void hold_surface(egl_surface *surface) {
    if (surface) {
        surface->object.references++;
        surface->is_current = true;
    }
}

static void drop_surface(egl_surface *surface) {
    if (surface) {
        surface->is_current = false;
        egl_release_object(&surface->object);
    }
}

static void release_current(void) {
    egl_context *context = current;
    if (context) {
        gl_context_make_current(NULL, NULL, NULL);
        drop_surface(context->draw);
        drop_surface(context->read);
        context->draw = NULL;
        context->read = NULL;
        context->is_current = false;
        current = NULL;
        egl_release_object(&context->object);
    }
}

static void release_at_exit(void) {
    egl_release_thread();
}

static bool is_ours(const egl_surface *surface) {
    return current && (current->draw == surface || current->read == surface);
}

/* A program answers a change of its window's size with glViewport, and then expects to draw at that
 * size. Asking the server once a frame is enough. */
static void notice_viewport(void) {
    if (!current->draw->has_checked_size) {
        current->draw->has_checked_size = true;
        egl_enter_without_display();
        egl_update_size(current->draw);
        egl_leave();
    }
}

static void give_drawables(void) {
    if (!current->draw) {
        gl_context_make_current(current->gl, NULL, NULL);
        return;
    }
    gl_drawable draw = current->draw->drawable;
    draw.notice_viewport = current->draw->window ? notice_viewport : NULL;
    gl_context_make_current(current->gl, &draw, &current->read->drawable);
}

void egl_update_size(egl_surface *surface) {
    if ((!surface->is_current || is_ours(surface)) && egl_follow_window(surface) &&
        is_ours(surface)) {
        give_drawables();
    }
}

/* The arguments came from handles, so releasing them does not free them. */
static void bind_context(egl_context *context, egl_surface *draw, egl_surface *read) {
    static const platform_exit_handler exit_handler = {release_at_exit};
    release_current();

    hold_surface(draw);
    hold_surface(read);
    context->object.references++;
    context->draw = draw;
    context->read = read;
    context->is_current = true;
    current = context;
    egl_follow_window(draw);
    egl_follow_window(read);
    give_drawables();
    platform_at_thread_exit(&exit_handler);
}

static egl_surface *find_usable_surface(egl_display *display, const egl_context *context,
                                        EGLSurface handle) {
    egl_surface *surface = egl_find_object(display, EGL_KIND_SURFACE, handle);
    if (!surface) {
        return NULL;
    }
    if (surface->is_current && !is_ours(surface)) {
        egl_fail(EGL_BAD_ACCESS);
        return NULL;
    }
    if (context->config && context->config != surface->config) {
        egl_fail(EGL_BAD_MATCH);
        return NULL;
    }
    return surface;
}

static void check_and_bind(egl_display *display, egl_context *context, EGLSurface draw,
                           EGLSurface read) {
    if (context->is_current && context != current) {
        egl_fail(EGL_BAD_ACCESS);
    } else if (!draw && !read) {
        bind_context(context, NULL, NULL);
    } else if (!draw || !read) {
        egl_fail(EGL_BAD_MATCH);
    } else {
        egl_surface *draw_surface = find_usable_surface(display, context, draw);
        egl_surface *read_surface = find_usable_surface(display, context, read);
        if (draw_surface && read_surface) {
            bind_context(context, draw_surface, read_surface);
        }
    }
}

EGLBoolean egl_make_current(EGLDisplay display, EGLSurface draw, EGLSurface read,
                            EGLContext handle) {
    glFlush();
    if (!handle && !draw && !read) {
        /* This much is allowed after eglTerminate. */
        egl_enter_without_display();
        if (egl_find_display(display)) {
            release_current();
        }
        return egl_leave();
    }

    egl_display *owner = egl_enter(display);
    if (!handle) {
        egl_fail(EGL_BAD_MATCH);
    }
    egl_context *context = egl_find_object(owner, EGL_KIND_CONTEXT, handle);
    if (context) {
        check_and_bind(owner, context, draw, read);
    }
    return egl_leave();
}

EGLBoolean egl_release_thread(void) {
    glFlush();
    egl_enter_without_display();
    release_current();
    return egl_leave();
}

EGLBoolean egl_wait_client(void) {
    glFinish();
    egl_enter_without_display();
    return egl_leave();
}

/* There is no native renderer to wait for. */
EGLBoolean egl_wait_native(EGLint engine) {
    egl_enter_without_display();
    if (engine != EGL_CORE_NATIVE_ENGINE) {
        egl_fail(EGL_BAD_PARAMETER);
    }
    return egl_leave();
}

/* The thread's draw surface, if the handle names it. */
static egl_surface *enter_with_draw_surface(EGLDisplay display, EGLSurface handle) {
    egl_surface *surface = egl_find_object(egl_enter(display), EGL_KIND_SURFACE, handle);
    if (!current || current->draw != surface) {
        egl_fail(EGL_BAD_SURFACE);
        return NULL;
    }
    return surface;
}

static void show(egl_surface *surface) {
    EGLint width;
    EGLint height;
    x11_show(surface->window);
    surface->has_checked_size = false;
    if (!x11_window_size(surface->window, &width, &height)) {
        egl_fail(EGL_BAD_NATIVE_WINDOW);
    } else if (width != surface->width || height != surface->height) {
        egl_update_size(surface);
    }
}

EGLBoolean egl_swap_buffers(EGLDisplay display, EGLSurface handle) {
    egl_surface *surface = enter_with_draw_surface(display, handle);
    const render_rows *rows = NULL;
    if (surface && surface->window) {
        rows = x11_rows(surface->window, surface->width, surface->height);
        if (!rows) {
            egl_fail(EGL_BAD_ALLOC);
        }
    }
    EGLBoolean succeeded = egl_leave();
    if (!rows) {
        /* A pbuffer has nothing to swap, but a frame has ended. */
        glFlush();
        return succeeded;
    }

    platform_read_image(current->gl->renderer, surface->drawable.color, rows);
    glFlush();
    /* Another thread may have destroyed the handle meanwhile. */
    if (enter_with_draw_surface(display, handle)) {
        show(surface);
    }
    return egl_leave();
}

/* A swap never waits for the screen's refresh, as each config's range of intervals says. */
EGLBoolean egl_swap_interval(EGLDisplay display, EGLint interval) {
    (void)interval;
    egl_enter(display);
    if (!egl_has_current_context(display)) {
        egl_fail(EGL_BAD_CONTEXT);
    } else if (!current->draw) {
        egl_fail(EGL_BAD_SURFACE);
    }
    return egl_leave();
}
