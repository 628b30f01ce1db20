/* The calling thread's current EGL context, and the calls that act on it. */
#pragma once

#include "platform/egl/context.h"

/* Whether the thread has a current context, and it is of this display. */
bool egl_has_current_context(EGLDisplay display);

/* Follows a window's size, unless the surface is another thread's. */
void egl_update_size(egl_surface *surface);

EGLBoolean egl_make_current(EGLDisplay display, EGLSurface draw, EGLSurface read,
                            EGLContext handle);
EGLBoolean egl_release_thread(void);
EGLBoolean egl_wait_client(void);
EGLBoolean egl_wait_native(EGLint engine);
EGLBoolean egl_swap_buffers(EGLDisplay display, EGLSurface handle);
EGLBoolean egl_swap_interval(EGLDisplay display, EGLint interval);
