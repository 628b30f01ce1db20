/* What OpenGL takes from OpenGL ES about compilers. softgl has no binary formats, since compiling
 * is quick, and one precision for every qualifier. */
#include "gl/context.h"

#include <float.h>

bool gl_get_binary_formats(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)context;
    (void)name;
    (void)index;
    value->count = 0;
    return true;
}

void gl_get_program_binary(gl_context *context, GLuint program, GLsizei bufSize, GLsizei *length,
                           GLenum *binaryFormat, void *binary) {
    (void)binaryFormat;
    (void)binary;
    if (length) {
        *length = 0;
    }
    if (gl_executable_find(context, program) &&
        gl_check_not_negative(context, "bufSize", bufSize)) {
        gl_fail(context, NO_BINARY_FORMATS);
    }
}

void gl_program_binary(gl_context *context, GLuint program, GLenum binaryFormat, const void *binary,
                       GLsizei length) {
    (void)binary;
    if (gl_program_find(context, program) && gl_check_not_negative(context, "length", length)) {
        gl_fail(context, BAD_ENUM, "binaryFormat", binaryFormat);
    }
}

GL_LOCK_FREE void gl_shader_binary(gl_context *context, GLsizei count, const GLuint *shaders,
                                   GLenum binaryFormat, const void *binary, GLsizei length) {
    (void)binary;
    if (gl_check_array(context, "count", count, shaders) &&
        gl_check_not_negative(context, "length", length)) {
        gl_fail(context, BAD_ENUM, "binaryFormat", binaryFormat);
    }
}

/* The compiler keeps nothing between compiles, so it is always released. */
GL_LOCK_FREE void gl_release_shader_compiler(gl_context *context) {
    (void)context;
}

GL_LOCK_FREE void gl_get_shader_precision_format(gl_context *context, GLenum shadertype,
                                                 GLenum precisiontype, GLint *range,
                                                 GLint *precision) {
    if (!gl_check_choice(context, "shadertype", shadertype, GL_FRAGMENT_SHADER, GL_VERTEX_SHADER) ||
        !gl_check_choice(context, "precisiontype", precisiontype, GL_LOW_FLOAT, GL_HIGH_INT) ||
        !gl_check_pointer(context, "range", range) ||
        !gl_check_pointer(context, "precision", precision)) {
        return;
    }
    /* Each is a base-2 logarithm, rounded down. */
    bool is_float = precisiontype <= GL_HIGH_FLOAT;
    range[0] = is_float ? FLT_MAX_EXP - 1 : 31;
    range[1] = is_float ? FLT_MAX_EXP - 1 : 30;
    *precision = is_float ? FLT_MANT_DIG - 1 : 0;
}
