/* What a platform gives a context as framebuffer 0. */
#pragma once

#include "render/transfer.h"

typedef struct gl_drawable {
    render_image *color;
    render_image *depth_stencil; /* NULL, or a depth image with or without a stencil image. */
    bool is_double_buffered;     /* Whether OpenGL calls the colour image GL_BACK or GL_FRONT. */

    /* If set, runs the batch for glFlush and glFinish, and for a context that leaves the drawable,
     * so that the platform can take the pixels as they are finished. */
    void (*present)(void *data, render_context *renderer);
    void *present_data;
    /* If set, glViewport calls it first. It may give the context new drawables. */
    void (*notice_viewport)(void);
} gl_drawable;
