/* The families of calls that set and read fixed-function parameters. One context's, on its thread.
 *
 * `type` is GL_FLOAT, GL_INT or GL_DOUBLE. `is_vector` is false for the forms that take one value,
 * such as glLightf. */
#pragma once

#include "gl/get/value.h"

void gl_set_light(gl_context *context, GLenum light, GLenum pname, GLenum type, bool is_vector,
                  const void *values);
void gl_set_light_model(gl_context *context, GLenum pname, GLenum type, bool is_vector,
                        const void *values);
void gl_set_material(gl_context *context, GLenum face, GLenum pname, GLenum type, bool is_vector,
                     const void *values);
void gl_set_fog(gl_context *context, GLenum pname, GLenum type, bool is_vector, const void *values);
void gl_set_texture_environment(gl_context *context, GLenum target, GLenum pname, GLenum type,
                                bool is_vector, const void *values);
/* glTexGen*. */
void gl_set_generator(gl_context *context, GLenum coord, GLenum pname, GLenum type, bool is_vector,
                      const void *values);

void gl_read_light(gl_context *context, GLenum light, GLenum pname, gl_result_type type,
                   void *results);
void gl_read_material(gl_context *context, GLenum face, GLenum pname, gl_result_type type,
                      void *results);
void gl_read_texture_environment(gl_context *context, GLenum target, GLenum pname,
                                 gl_result_type type, void *results);
void gl_read_generator(gl_context *context, GLenum coord, GLenum pname, gl_result_type type,
                       void *results);
