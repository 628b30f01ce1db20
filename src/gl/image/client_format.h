/* The layout of a caller's pixels, from the `format` and `type` of a pixel transfer. */
#pragma once

#include "gl/image/internal_format.h"

typedef struct gl_client_format {
    GLenum name; /* The `format`, for messages. */
    format_layout layout;
    uint8_t element_size; /* Of the `type`: offsets into a buffer are multiples of it. */
    bool is_integer;      /* One of the *_INTEGER formats. */
    bool is_luminance;    /* The layout's red is a luminance. */
} gl_client_format;

/* The first of depth, stencil and red that the pixels stand for. */
static inline gl_component gl_client_format_component(const gl_client_format *client) {
    return client->layout.flags & FORMAT_DEPTH     ? GL_COMPONENT_DEPTH
           : client->layout.flags & FORMAT_STENCIL ? GL_COMPONENT_STENCIL
                                                   : GL_COMPONENT_RED;
}

/* Returns false if it reports an error. */
bool gl_client_format_find(gl_context *context, GLenum format, GLenum type,
                           gl_client_format *client);

/* Whether pixels can pass between the two: colours of one kind, depths, or stencil values. Returns
 * false if it reports an error. */
bool gl_client_format_check(gl_context *context, const gl_client_format *client,
                            const gl_format *format);

/* Treats the stencil value of a combined layout as padding. */
void gl_layout_drop_stencil(format_layout *layout);
