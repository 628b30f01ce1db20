/* A context's framebuffers, pixel transfer and textures, as the rest of src/gl sees them. Each
 * function is called with the share group's lock held. */
#pragma once

#include "gl/buffer/buffer.h"
#include "gl/drawable.h"
#include "gl/image/framebuffer.h"
#include "gl/image/image_unit.h"
#include "glsl/glsl.h"
#include "render/state.h"

typedef struct gl_image_state {
    gl_framebuffer *framebuffers[GL_ROLE_COUNT]; /* NULL for the window. */
    gl_window windows[GL_ROLE_COUNT];
    gl_renderbuffer *renderbuffer;

    format_color clear_color;
    GLfloat clear_depth;
    GLint clear_stencil;
    gl_pixel_store stores[2]; /* By gl_direction. */
    GLenum read_clamping;

    GLuint active_unit;
    bool has_seamless_cubes;
    gl_texture *default_textures[IR_TEXTURE_TARGET_COUNT];
    gl_texture *proxies[IR_TEXTURE_TARGET_COUNT]; /* Their images have shapes and no storage. */
    gl_texture_unit units[GL_LIMIT_TEXTURE_UNITS];
    gl_image_unit image_units[GLSL_IMAGE_UNITS];
} gl_image_state;

/* The state starts zeroed. It is freed even if it failed to start for lack of memory. */
bool gl_image_state_start(gl_context *context);
void gl_image_state_free(gl_context *context);

/* Gives framebuffer 0 its images, and retains them. A drawable with no images is no drawable. */
void gl_image_set_drawables(gl_context *context, const gl_drawable *draw, const gl_drawable *read);

/* Returns whether the draw framebuffer is complete, and if it is fills in the zeroed description.
 * The caller takes its own references. */
bool gl_image_describe_framebuffer(gl_context *context, render_framebuffer *description);

/* Fills in the zeroed description of what a sampler of `type` reads from a unit. Returns the owner
 * of its buffer, if it has one. The caller takes its own references. */
gl_buffer *gl_image_describe_texture(gl_context *context, uint32_t unit,
                                     const glsl_reflected_type *type, render_texture *description);
/* The base format of a unit's texture, as a texture environment sees it: a depth texture's is its
 * GL_DEPTH_TEXTURE_MODE. GL_NONE if the texture is not complete. */
GLenum gl_image_base_format(gl_context *context, uint32_t unit, ir_texture_target target);
/* As gl_image_describe_texture, for an image unit. */
gl_buffer *gl_image_describe_unit(gl_context *context, uint32_t index,
                                  render_image_unit *description);

/* The rows of state.def that are computed. */
gl_getter gl_get_framebuffer_state, gl_get_color_kind, gl_get_read_format, gl_get_image_unit;
gl_getter gl_get_texture_unit, gl_get_buffer_texture, gl_get_compressed_formats;
gl_getter gl_get_buffer_bits, gl_get_output_color;
