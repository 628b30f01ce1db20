/* Converts state to the type that a caller asked for. */
#include "gl/context.h"

#include <math.h>

static bool is_integer(const gl_value *value) {
    return value->kind == GL_VALUE_INTEGER || value->kind == GL_VALUE_BITS;
}

static double as_double(const gl_value *value, uint32_t index) {
    return is_integer(value) ? (double)value->integers[index] : value->floats[index];
}

/* The nearest integer from `low` to `high`. */
static int64_t as_integer(const gl_value *value, uint32_t index, int64_t low, int64_t high) {
    if (is_integer(value)) {
        int64_t integer = value->integers[index];
        return integer < low ? low : integer > high ? high : integer;
    }
    double number = value->floats[index];
    number = round(value->kind == GL_VALUE_NORMALIZED ? number * INT32_MAX : number);
    if (isnan(number)) {
        return 0;
    }
    return number <= (double)low ? low : number >= (double)high ? high : (int64_t)number;
}

static void store(const gl_value *value, uint32_t index, gl_result_type type, void *results) {
    int64_t highest_int = value->kind == GL_VALUE_BITS ? UINT32_MAX : INT32_MAX;
    switch (type) {
    case GL_RESULT_BOOLEAN:
        ((GLboolean *)results)[index] = as_double(value, index) != 0;
        break;
    case GL_RESULT_INT:
        ((GLint *)results)[index] = (GLint)as_integer(value, index, INT32_MIN, highest_int);
        break;
    case GL_RESULT_UINT:
        ((GLuint *)results)[index] = (GLuint)as_integer(value, index, 0, UINT32_MAX);
        break;
    case GL_RESULT_INT64:
        ((GLint64 *)results)[index] = as_integer(value, index, INT64_MIN, INT64_MAX);
        break;
    case GL_RESULT_FLOAT:
        ((GLfloat *)results)[index] = (GLfloat)as_double(value, index);
        break;
    case GL_RESULT_DOUBLE:
        ((GLdouble *)results)[index] = as_double(value, index);
        break;
    }
}

void gl_value_return(gl_context *context, const gl_value *value, gl_result_type type,
                     void *results) {
    if (value->count && gl_check_pointer(context, "the result pointer", results)) {
        for (uint32_t index = 0; index < value->count; index++) {
            store(value, index, type, results);
        }
    }
}

void gl_integer_return(gl_context *context, int64_t integer, gl_result_type type, void *result) {
    gl_value_return(context, &(gl_value){.count = 1, .integers = {integer}}, type, result);
}

bool gl_parameter_return(gl_context *context, GLenum name, int64_t integer, gl_result_type type,
                         void *result) {
    if (integer == GL_NO_PARAMETER) {
        return gl_fail(context, BAD_ENUM, "pname", name);
    }
    gl_integer_return(context, integer, type, result);
    return true;
}

bool gl_string_return(gl_context *context, const char *text, const char *suffix, GLsizei capacity,
                      GLsizei *length, GLchar *result) {
    if (!gl_check_not_negative(context, "bufSize", capacity)) {
        return false;
    }
    size_t used = 0;
    if (result && capacity) {
        size_t text_length = strnlen(text, capacity - 1);
        size_t suffix_length = strnlen(suffix, capacity - 1 - text_length);
        memcpy(result, text, text_length);
        memcpy(result + text_length, suffix, suffix_length);
        used = text_length + suffix_length;
        result[used] = '\0';
    }
    if (length) {
        *length = (GLsizei)used;
    }
    return true;
}

void gl_words_return(gl_context *context, const uint32_t *words, uint32_t count, glsl_scalar scalar,
                     gl_result_type type, void *results) {
    gl_value value = {.kind = scalar == GLSL_FLOAT || scalar == GLSL_DOUBLE ? GL_VALUE_FLOAT
                                                                            : GL_VALUE_INTEGER,
                      .count = count};
    for (uint32_t index = 0; index < count; index++) {
        if (scalar == GLSL_DOUBLE) {
            memcpy(&value.floats[index], &words[2 * index], sizeof(double));
        } else if (scalar == GLSL_FLOAT) {
            value.floats[index] = base_bits_float(words[index]);
        } else {
            value.integers[index] =
                scalar == GLSL_INT ? (int64_t)(int32_t)words[index] : words[index];
        }
    }
    gl_value_return(context, &value, type, results);
}

void gl_indices_return(gl_context *context, const uint32_t *indices, uint32_t count,
                       GLint *results) {
    if (count && gl_check_pointer(context, "the result pointer", results)) {
        memcpy(results, indices, count * sizeof(GLint));
    }
}
