/* Short ways to make textures and renderbuffers, and to ask about them. */
#pragma once

#include "support/fixture.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Each is new and bound. The texture's filters are GL_NEAREST, where it has any. */
GLuint image_texture(GLenum target);
GLuint image_renderbuffer(GLenum format, int samples, int width, int height);
GLuint image_framebuffer(void);

/* Attaches a new renderbuffer of TEST_SIDE pixels square to the draw framebuffer. */
GLuint image_attach(GLenum attachment, GLenum format, int samples);

/* Defines an RGBA8 image of one colour, 0xRRGGBBAA. */
void image_fill(GLenum target, int level, int width, int height, uint32_t color);
/* Every texel of a two-dimensional image has that colour. */
void image_check(GLenum target, int level, uint32_t color);

/* Draws `expression`, a vec4 that may use `uv` and a uniform `image` of the sampler type given. */
void image_draw(const char *sampler_type, const char *expression);

GLint image_integer(GLenum name);
GLint image_level_parameter(GLenum target, int level, GLenum name);
GLint image_attachment_parameter(GLenum attachment, GLenum name);
