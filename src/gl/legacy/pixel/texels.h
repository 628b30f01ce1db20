/* Colour indices as the source of a texture image. They are looked up first, and the call then goes
 * on as one with GL_RGBA and GL_FLOAT. Use these under the share group's lock. */
#pragma once

#include "gl/buffer/buffer.h"
#include "gl/image/texture_request.h"
#include "gl/legacy/pixel/state.h"

typedef struct gl_indexed_texels {
    format_color *colors; /* NULL where there are no pixels. */

    /* What has been applied already, and is set aside for the rest of the call. */
    gl_pixel_store store;
    gl_buffer *buffer;
    gl_pixel_mode_group modes;
} gl_indexed_texels;

/* Returns false if it reports an error. Otherwise gl_indexed_texels_close must follow. */
bool gl_indexed_texels_open(gl_context *context, const gl_slot *slot, gl_texture_box box,
                            GLenum type, const void *pixels, gl_indexed_texels *texels);
void gl_indexed_texels_close(gl_context *context, const gl_indexed_texels *texels);

/* A texture call of another size fails before it reads anything. Negative sizes are large here. */
static inline bool gl_could_be_texture_size(gl_extent size) {
    enum {
        WITH_BORDERS = GL_LIMIT_IMAGE_SIDE + 2
    };
    return size.width <= WITH_BORDERS && size.height <= WITH_BORDERS && size.layers <= WITH_BORDERS;
}
