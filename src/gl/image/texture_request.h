/* What the calls that define or change a texture's image have in common: a box, as the caller gave
 * it, and its checks. Each check returns false if it reports an error. */
#pragma once

#include "gl/image/texture.h"

/* A call with fewer dimensions has zero offsets and sizes of one for the rest. */
typedef struct gl_texture_box {
    GLint x, y, z;
    GLsizei width, height, depth;
} gl_texture_box;

bool gl_check_format_suits_target(gl_context *context, const gl_texture *texture,
                                  const gl_format *format);

/* Sets the shape's size, given its format. A proxy whose image is too large is no error: the shape
 * becomes that of an undefined image. */
bool gl_check_definition(gl_context *context, const gl_slot *slot, gl_texture_box box, GLint border,
                         gl_image_shape *shape);

/* What immutable storage asks besides. */
bool gl_check_immutable(gl_context *context, const gl_slot *slot, GLsizei levels,
                        const gl_format *format, gl_texture_box box);

/* The image must be defined, and hold the box. */
bool gl_check_region(gl_context *context, const gl_slot *slot, gl_texture_box box,
                     gl_region *region);

/* For a region of a texture, as pixel_store.h does. `transfer` lacks only its sizes. */
bool gl_locate_texels(gl_context *context, const gl_texture *texture, gl_transfer transfer,
                      gl_extent size, gl_client_pixels *pixels);
bool gl_locate_texture_blocks(gl_context *context, const gl_texture *texture, gl_transfer transfer,
                              const gl_format *format, gl_extent size, gl_client_pixels *blocks);

/* The size as OpenGL gives it, in which the layers of a 1D array are its height. The conversion is
 * its own inverse. */
static inline gl_extent gl_extent_for_caller(const gl_texture *texture, gl_extent size) {
    bool swaps = texture->target == IR_TEXTURE_1D_ARRAY;
    return swaps ? (gl_extent){size.width, size.layers, size.height} : size;
}
