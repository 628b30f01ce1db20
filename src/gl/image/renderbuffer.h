/* Renderbuffer objects. They are shared: use them under the share group's lock. */
#pragma once

#include "gl/image/image.h"
#include "gl/object.h"

typedef struct gl_renderbuffer {
    gl_object object;
    gl_image image;
} gl_renderbuffer;

/* The format and sample count for a request, as renderbuffers and multisample textures take them.
 * Returns false if it reports an error. */
bool gl_check_renderable(gl_context *context, GLenum internal_format, GLsizei samples,
                         gl_image_shape *shape);
