/* A piece of state on its way to a glGet* call, and its conversion to the type asked for. */
#pragma once

#include "base/basics.h"
#include "gl/entry/prototypes.h"
#include "glsl/glsl.h"

enum {
    GL_VALUE_CAPACITY = 16
};

typedef enum gl_value_kind {
    GL_VALUE_INTEGER,    /* Enums and booleans too. */
    GL_VALUE_BITS,       /* An unsigned word: as a GLint, it keeps its bits. */
    GL_VALUE_FLOAT,      /* Rounds to an integer. */
    GL_VALUE_NORMALIZED, /* A colour or depth: as an integer, 1.0 is the greatest one. */
} gl_value_kind;

typedef struct gl_value {
    gl_value_kind kind;
    uint32_t count;
    union {
        int64_t integers[GL_VALUE_CAPACITY];
        double floats[GL_VALUE_CAPACITY];
    };
} gl_value;

/* Computes a row of state.def. `value` starts as one integer, zero. `index` is zero unless the
 * call has one. Returns false if it reports an error. */
typedef bool gl_getter(gl_context *context, GLenum name, GLuint index, gl_value *value);

/* Finds a capability whose place depends on other state. NULL if it reports an error. */
typedef bool *gl_flag_finder(gl_context *context, GLenum name);

/* Where a GL_FIELD row is kept. If the profile lacks it, reports that and returns NULL. */
void *gl_field_find(gl_context *context, GLenum name);

gl_getter gl_get_identity;

typedef enum gl_result_type {
    GL_RESULT_BOOLEAN,
    GL_RESULT_INT,
    GL_RESULT_UINT,
    GL_RESULT_INT64,
    GL_RESULT_FLOAT,
    GL_RESULT_DOUBLE,
} gl_result_type;

/* Converts as section 6.1.2 says. A NULL `results` is reported. */
void gl_value_return(gl_context *context, const gl_value *value, gl_result_type type,
                     void *results);
void gl_integer_return(gl_context *context, int64_t integer, gl_result_type type, void *result);

/* The same for `count` scalars as a shader holds them. */
void gl_words_return(gl_context *context, const uint32_t *words, uint32_t count, glsl_scalar scalar,
                     gl_result_type type, void *results);

void gl_indices_return(gl_context *context, const uint32_t *indices, uint32_t count,
                       GLint *results);

/* Returns an object's parameter, or reports that `name` is not one. */
#define GL_NO_PARAMETER INT64_MIN
bool gl_parameter_return(gl_context *context, GLenum name, int64_t integer, gl_result_type type,
                         void *result);

/* Copies as much of `text` and then `suffix` as fits, as glGetShaderInfoLog and its like do.
 * Returns false if it reports that `capacity` is negative. */
bool gl_string_return(gl_context *context, const char *text, const char *suffix, GLsizei capacity,
                      GLsizei *length, GLchar *result);
