/* EGL contexts. */
#pragma once

#include "platform/egl/surface.h"

typedef struct egl_context {
    egl_object object;
    EGLDisplay display;
    EGLint config; /* 0 for none: the context then takes any surface. */
    gl_context *gl;
    bool is_current;
    egl_surface *draw, *read; /* While it is current. Both or neither are NULL. */
} egl_context;

EGLContext egl_create_context(EGLDisplay display, EGLConfig config, EGLContext share,
                              const EGLint *attributes);
EGLBoolean egl_destroy_context(EGLDisplay display, EGLContext handle);
EGLBoolean egl_query_context(EGLDisplay display, EGLContext handle, EGLint name, EGLint *value);
