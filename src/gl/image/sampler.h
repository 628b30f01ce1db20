/* How a texture is sampled, as a texture or a sampler object holds it. Both are shared: use them
 * under the share group's lock. */
#pragma once

#include "gl/get/value.h"
#include "gl/object.h"
#include "routine/texture.h"

enum {
    GL_LIMIT_ANISOTROPY = ROUTINE_MAX_ANISOTROPY,
    GL_LIMIT_LOD_BIAS = ROUTINE_MAX_LOD_BIAS,
};

typedef struct gl_sampling {
    GLenum wraps[3];
    GLenum min_filter, mag_filter;
    GLenum compare_mode, compare_function;
    GLfloat min_lod, max_lod, lod_bias, max_anisotropy;
    format_color border;
} gl_sampling;

typedef struct gl_sampler {
    gl_object object;
    gl_sampling sampling;
} gl_sampler;

extern const gl_sampling gl_initial_sampling;

static inline bool gl_filter_uses_mipmaps(GLenum filter) {
    return filter != GL_NEAREST && filter != GL_LINEAR;
}

static inline bool gl_wrap_clamps(GLenum wrap) {
    return wrap == GL_CLAMP_TO_EDGE || wrap == GL_CLAMP_TO_BORDER || wrap == GL_CLAMP;
}

static inline bool gl_sampling_suits_rectangle(const gl_sampling *sampling) {
    return gl_wrap_clamps(sampling->wraps[0]) && gl_wrap_clamps(sampling->wraps[1]) &&
           !gl_filter_uses_mipmaps(sampling->min_filter);
}

/* The suffix of a glTexParameter* or glSamplerParameter* call, or of a query of one. */
typedef enum gl_parameter_form {
    GL_FORM_F,
    GL_FORM_FV,
    GL_FORM_I,
    GL_FORM_IV,
    GL_FORM_IIV, /* This and the next pass a border colour unconverted. */
    GL_FORM_IUIV,
} gl_parameter_form;

typedef struct gl_parameter {
    GLenum name;
    gl_parameter_form form;
    const void *values; /* Not NULL. */
} gl_parameter;

/* To the nearest integer that there is. NaN gives zero. */
GLint gl_round_parameter(GLfloat value);
GLint gl_parameter_integer(const gl_parameter *parameter, uint32_t index);
GLfloat gl_parameter_float(const gl_parameter *parameter);

static inline bool gl_parameter_is_vector(const gl_parameter *parameter) {
    return parameter->form != GL_FORM_F && parameter->form != GL_FORM_I;
}

/* Returns false, with nothing changed, if it reports an error. */
bool gl_sampling_set(gl_context *context, gl_sampling *sampling, const gl_parameter *parameter);
/* The whole of a query, errors included. */
void gl_sampling_get(gl_context *context, const gl_sampling *sampling, GLenum name,
                     gl_parameter_form form, void *results);

static inline gl_result_type gl_result_type_of(gl_parameter_form form) {
    return form == GL_FORM_FV     ? GL_RESULT_FLOAT
           : form == GL_FORM_IUIV ? GL_RESULT_UINT
                                  : GL_RESULT_INT;
}
