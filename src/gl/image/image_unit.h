/* The units through which shaders load and store texels. One context's, but their textures are
 * shared, so they are used under the share group's lock. */
#pragma once

#include "gl/image/texture.h"

/* As glBindImageTexture gave it. */
typedef struct gl_image_unit {
    gl_texture *texture; /* Holds a reference. */
    uint32_t level, layer;
    bool is_layered;
    GLenum access;
    const gl_format *format;
} gl_image_unit;

/* Gives each unit that holds `texture` its initial state. NULL is for the units that hold none. */
void gl_reset_image_units(gl_context *context, const gl_texture *texture);
