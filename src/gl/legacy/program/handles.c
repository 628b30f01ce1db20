/* ARB_shader_objects, in which one handle may be a shader or a program. Its other calls are aliases
 * of OpenGL 2.0's. */
#include "gl/context.h"

static gl_code_object *find_handle(gl_context *context, GLhandleARB handle) {
    gl_code_object *code = gl_object_find(context, GL_KIND_PROGRAM, handle);
    if (!code) {
        gl_fail(context, BAD_OBJECT_NAME, handle, "shader or program");
    }
    return code;
}

void gl_delete_object_arb(gl_context *context, GLhandleARB obj) {
    gl_code_object *code = obj ? find_handle(context, obj) : NULL;
    if (code) {
        gl_code_delete(context, code);
    }
}

GLhandleARB gl_get_handle_arb(gl_context *context, GLenum pname) {
    bool is_known = pname == GL_PROGRAM_OBJECT_ARB || gl_fail(context, BAD_ENUM, "pname", pname);
    return is_known ? gl_object_name(context->program.current) : 0;
}

void gl_get_object_parameteriv_arb(gl_context *context, GLhandleARB obj, GLenum pname,
                                   GLint *params) {
    const gl_code_object *code = find_handle(context, obj);
    if (!code) {
        return;
    }
    if (pname == GL_OBJECT_TYPE_ARB) {
        gl_integer_return(context, code->is_shader ? GL_SHADER_OBJECT_ARB : GL_PROGRAM_OBJECT_ARB,
                          GL_RESULT_INT, params);
    } else if (code->is_shader) {
        gl_get_shaderiv(context, obj, pname, params);
    } else {
        gl_get_programiv(context, obj, pname, params);
    }
}

/* No parameter is negative. */
void gl_get_object_parameterfv_arb(gl_context *context, GLhandleARB obj, GLenum pname,
                                   GLfloat *params) {
    GLint value = -1;
    gl_get_object_parameteriv_arb(context, obj, pname, &value);
    if (value >= 0) {
        gl_integer_return(context, value, GL_RESULT_FLOAT, params);
    }
}

void gl_get_info_log_arb(gl_context *context, GLhandleARB obj, GLsizei maxLength, GLsizei *length,
                         GLcharARB *infoLog) {
    const gl_code_object *code = find_handle(context, obj);
    if (code) {
        gl_string_return(context, base_text_string(&code->log), "", maxLength, length, infoLog);
    }
}

void gl_get_attached_objects_arb(gl_context *context, GLhandleARB containerObj, GLsizei maxCount,
                                 GLsizei *count, GLhandleARB *obj) {
    gl_get_attached_shaders(context, containerObj, maxCount, count, obj);
}
