/* What the compatibility profile adds to textures and to reading pixels. src/gl/image calls these
 * in any API, with the share group's lock held, and outside that profile they do nothing
 * unless OpenGL ES has the same feature. */
#pragma once

#include "gl/image/texture_request.h"

/* The other two take only a name for which the first is true. The setter returns false if it
 * reports an error. */
bool gl_legacy_has_texture_parameter(const gl_context *context, GLenum name);
bool gl_legacy_set_texture_parameter(gl_context *context, gl_texture *texture,
                                     const gl_parameter *parameter);
gl_value gl_legacy_texture_parameter(const gl_texture *texture, GLenum name);

/* After a call has written to an image: GL_GENERATE_MIPMAP. */
void gl_legacy_note_new_texels(gl_context *context, const gl_slot *slot);

/* A border is accepted and left out. Returns the part of the box that is inside it, and makes the
 * border zero; or, where there may be no such border, changes nothing. */
gl_texture_box gl_legacy_strip_border(const gl_context *context, const gl_slot *slot,
                                      const gl_format *format, gl_texture_box box, GLint *border);
void gl_legacy_skip_border(gl_texture_box inside, gl_client_pixels *pixels);

/* As render_read_pixels, but the layout's red is the sum of red, green and blue. */
void gl_legacy_read_luminance(gl_context *context, render_surface surface, base_rectangle area,
                              const render_rows *rows);

/* A clear, blend or border colour as queries give it: clamped while fragment colours are. */
gl_value gl_legacy_color_value(gl_context *context, const float color[4]);

/* What glClampColor sets for its other targets. NULL for anything else. */
GLenum *gl_legacy_clamping_of(gl_context *context, GLenum target);
