/* Answers questions about attributes and their bindings. */
#include "gl/context.h"

static int64_t read_parameter(const gl_vertex_array *array, GLuint index, GLenum name) {
    const gl_attribute *attribute = &array->attributes[index];
    switch (name) {
    case GL_VERTEX_ATTRIB_ARRAY_ENABLED:
        return array->enabled >> index & 1;
    case GL_VERTEX_ATTRIB_ARRAY_SIZE:
        return attribute->size;
    case GL_VERTEX_ATTRIB_ARRAY_STRIDE:
        return attribute->stride;
    case GL_VERTEX_ATTRIB_ARRAY_TYPE:
        return attribute->type;
    case GL_VERTEX_ATTRIB_ARRAY_NORMALIZED:
        return attribute->reading == GL_READ_NORMALIZED;
    case GL_VERTEX_ATTRIB_ARRAY_INTEGER:
        return attribute->reading == GL_READ_INTEGER;
    case GL_VERTEX_ATTRIB_ARRAY_LONG:
        return attribute->reading == GL_READ_DOUBLE;
    case GL_VERTEX_ATTRIB_BINDING:
        return attribute->binding;
    case GL_VERTEX_ATTRIB_RELATIVE_OFFSET:
        return attribute->relative_offset;
    case GL_VERTEX_ATTRIB_ARRAY_DIVISOR:
        return array->bindings[attribute->binding].divisor;
    case GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING:
        return gl_object_name(array->bindings[attribute->binding].buffer);
    default:
        return GL_NO_PARAMETER;
    }
}

/* A current value has no type of its own: the call says whether its words are floats. */
static void get(gl_context *context, GLuint index, GLenum name, glsl_scalar scalar,
                gl_result_type type, void *results) {
    if (!gl_check_index(context, "index", index, IR_MAX_ATTRIBUTES)) {
        return;
    }
    if (name == GL_CURRENT_VERTEX_ATTRIB) {
        uint32_t words[8];
        memcpy(words, context->vertices.values[index], sizeof words);
        gl_words_return(context, words, 4, scalar, type, results);
    } else {
        gl_parameter_return(context, name, read_parameter(context->vertices.array, index, name),
                            type, results);
    }
}

GL_LOCK_FREE void gl_get_vertex_attribfv(gl_context *context, GLuint index, GLenum pname,
                                         GLfloat *params) {
    get(context, index, pname, GLSL_FLOAT, GL_RESULT_FLOAT, params);
}

GL_LOCK_FREE void gl_get_vertex_attribdv(gl_context *context, GLuint index, GLenum pname,
                                         GLdouble *params) {
    get(context, index, pname, GLSL_FLOAT, GL_RESULT_DOUBLE, params);
}

GL_LOCK_FREE void gl_get_vertex_attribiv(gl_context *context, GLuint index, GLenum pname,
                                         GLint *params) {
    get(context, index, pname, GLSL_FLOAT, GL_RESULT_INT, params);
}

GL_LOCK_FREE void gl_get_vertex_attrib_iiv(gl_context *context, GLuint index, GLenum pname,
                                           GLint *params) {
    get(context, index, pname, GLSL_INT, GL_RESULT_INT, params);
}

GL_LOCK_FREE void gl_get_vertex_attrib_iuiv(gl_context *context, GLuint index, GLenum pname,
                                            GLuint *params) {
    get(context, index, pname, GLSL_UINT, GL_RESULT_UINT, params);
}

GL_LOCK_FREE void gl_get_vertex_attrib_pointerv(gl_context *context, GLuint index, GLenum pname,
                                                void **pointer) {
    if (pname != GL_VERTEX_ATTRIB_ARRAY_POINTER) {
        gl_fail(context, BAD_ENUM, "pname", pname);
    } else if (gl_check_index(context, "index", index, IR_MAX_ATTRIBUTES) &&
               gl_check_pointer(context, "pointer", pointer)) {
        *pointer = (void *)context->vertices.array->attributes[index].pointer;
    }
}

GL_LOCK_FREE void gl_get_vertex_attrib_ldv(gl_context *context, GLuint index, GLenum pname,
                                           GLdouble *params) {
    get(context, index, pname, GLSL_DOUBLE, GL_RESULT_DOUBLE, params);
}

bool gl_get_vertex_binding(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    const gl_vertex_binding *binding = &context->vertices.array->bindings[index];
    if (name == GL_VERTEX_BINDING_BUFFER) {
        value->integers[0] = gl_object_name(binding->buffer);
    } else if (name == GL_VERTEX_BINDING_OFFSET) {
        value->integers[0] = (int64_t)binding->offset;
    } else {
        value->integers[0] = name == GL_VERTEX_BINDING_STRIDE ? binding->stride : binding->divisor;
    }
    return true;
}
