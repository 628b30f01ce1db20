/* The ways in which a call goes into the list that is being compiled. generate/recording.py says
 * which command takes which.
 *
 * None of them reports an error. A call with bad arguments is kept so that it fails when it runs.
 */
#pragma once

#include "gl/legacy/list/call.h"
#include "gl/program/uniform.h"

/* record.c. */

void gl_record(gl_context *context, const gl_call *call);
/* `sizes` has a number of bytes for each argument that is a pointer. They may be negative. */
void gl_record_copying(gl_context *context, const gl_call *call, const int64_t *sizes);

/* Zero for what is not a type. */
int64_t gl_type_size(GLenum type);
/* How many values a call such as glLightfv reads. */
int64_t gl_parameter_length(GLenum pname);

static inline int64_t gl_shape_size(uint32_t shape) {
    return (int64_t)sizeof(uint32_t) * gl_shape_words(shape);
}

/* gathering.c. A location of IR_ATTRIBUTE_COUNT is a bad one. The values are the last argument. */

void gl_record_begin(gl_context *context, const gl_call *call, GLenum mode);
void gl_record_end(gl_context *context, const gl_call *call);
void gl_record_attribute(gl_context *context, const gl_call *call, uint32_t location, GLint size,
                         GLenum type, gl_reading reading);
void gl_record_packed(gl_context *context, const gl_call *call, uint32_t location, GLint size,
                      GLenum type, gl_reading reading);

static inline uint32_t gl_generic_location(GLuint index) {
    return index < IR_MAX_ATTRIBUTES ? index : IR_ATTRIBUTE_COUNT;
}

static inline uint32_t gl_coordinates_location(GLenum texture) {
    uint32_t unit = texture - GL_TEXTURE0;
    return unit < IR_MAX_TEXTURE_COORDINATES ? IR_ATTRIBUTE_TEXTURE + unit : IR_ATTRIBUTE_COUNT;
}

/* arrays.c. */

void gl_record_array_element(gl_context *context, GLint element);
void gl_record_arrays(gl_context *context, GLenum mode, const GLint *firsts, const GLsizei *counts,
                      GLsizei draw_count);
void gl_record_elements(gl_context *context, GLenum mode, const GLsizei *counts, GLenum type,
                        const void *const *indices, GLsizei draw_count, const GLint *base_vertices);
/* Returns whether the range of a glDrawRangeElements is in order, and records the error if not. */
bool gl_record_index_range(gl_context *context, GLuint start, GLuint end);

/* pixels.c. The pixels are the last argument. `target` is GL_NONE for glDrawPixels. */

void gl_record_image(gl_context *context, const gl_call *call, GLenum target, uint32_t dimensions,
                     gl_extent size, GLenum format, GLenum type);
void gl_record_blocks(gl_context *context, const gl_call *call, GLenum target, uint32_t dimensions,
                      gl_extent size, GLenum internal_format);
void gl_record_bitmap(gl_context *context, const gl_call *call, GLsizei width, GLsizei height);
void gl_record_table(gl_context *context, const gl_call *call, GLsizei length, uint8_t entry_size);

/* The last of a call's arguments. */
static inline const void *gl_last_pointer(const gl_call *call) {
    return call->arguments[strlen(gl_calls[call->opcode].kinds) - 1].pointer;
}
