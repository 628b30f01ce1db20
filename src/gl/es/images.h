/* Where OpenGL ES 3.0 is stricter than OpenGL about textures and framebuffers. None may
 * be called for a context of another API. A check returns false if it reports an error. */
#pragma once

#include "gl/image/framebuffer.h"

bool gl_es_has_format(const gl_format *format);
bool gl_es_can_render(const gl_format *format);
bool gl_es_can_make_mipmaps(const gl_format *format);

/* What glTexImage gives an image. NULL if it reports an error. */
const gl_format *gl_es_choose_format(gl_context *context, GLenum internal_format, GLenum format,
                                     GLenum type);
bool gl_es_check_upload(gl_context *context, const gl_format *stored, GLenum format, GLenum type);
bool gl_es_check_copy(gl_context *context, const gl_format *from, const gl_format *to);

/* Of a framebuffer object that OpenGL finds complete. */
GLenum gl_es_framebuffer_status(const gl_framebuffer *framebuffer);
bool gl_es_check_draw_buffers(gl_context *context, const gl_framebuffer *framebuffer, GLsizei count,
                              const GLenum *buffers);
/* The framebuffers are complete. */
bool gl_es_check_read(gl_context *context, const gl_framebuffer *framebuffer, GLenum format,
                      GLenum type);
bool gl_es_check_blit(gl_context *context, const gl_framebuffer *read, const gl_framebuffer *draw,
                      GLbitfield mask, const render_blit *blit);
