/* EGL surfaces: pbuffers, and X11 windows. A window's picture is drawn as a pbuffer's is, and
 * copied out at each swap. */
#pragma once

#include "platform/egl/display.h"

typedef struct egl_surface {
    egl_object object;
    EGLint config;
    EGLint width, height; /* Either may be 0, though the images have at least one pixel. */
    EGLint is_largest, colorspace, swap_behavior, render_buffer;
    gl_drawable drawable;
    bool is_current;

    x11_window *window; /* NULL for a pbuffer. */
    uintptr_t native;
    bool has_checked_size; /* In this frame. */
} egl_surface;

/* Gives a window surface new images if its window's size has changed, and returns whether it did.
 * A context that has the old ones must be bound again. */
bool egl_follow_window(egl_surface *surface);

EGLSurface egl_create_window_surface(EGLDisplay display, EGLConfig config,
                                     EGLNativeWindowType window, const EGLint *attributes);
EGLSurface egl_create_platform_window_surface(EGLDisplay display, EGLConfig config, void *window,
                                              const EGLAttrib *attributes);
EGLSurface egl_create_platform_window_surface_ext(EGLDisplay display, EGLConfig config,
                                                  void *window, const EGLint *attributes);

EGLSurface egl_create_pbuffer_surface(EGLDisplay display, EGLConfig config,
                                      const EGLint *attributes);
EGLBoolean egl_destroy_surface(EGLDisplay display, EGLSurface handle);
EGLBoolean egl_query_surface(EGLDisplay display, EGLSurface handle, EGLint name, EGLint *value);
EGLBoolean egl_surface_attrib(EGLDisplay display, EGLSurface handle, EGLint name, EGLint value);
