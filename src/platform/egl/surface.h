/* EGL surfaces. The platforms have no windows or pixmaps, so every surface is a pbuffer. */
#pragma once

#include "platform/egl/display.h"

typedef struct egl_surface {
    egl_object object;
    EGLint config;
    EGLint width, height; /* Either may be 0, though the images have at least one pixel. */
    EGLint is_largest, colorspace, swap_behavior;
    gl_drawable drawable;
    bool is_current;
} egl_surface;

EGLSurface egl_create_pbuffer_surface(EGLDisplay display, EGLConfig config,
                                      const EGLint *attributes);
EGLBoolean egl_destroy_surface(EGLDisplay display, EGLSurface handle);
EGLBoolean egl_query_surface(EGLDisplay display, EGLSurface handle, EGLint name, EGLint *value);
EGLBoolean egl_surface_attrib(EGLDisplay display, EGLSurface handle, EGLint name, EGLint value);
