/* The strings that say what this OpenGL is. */
#include "gl/context.h"

static const char *const extensions[] = {
#define GL_EXTENSION(name) "GL_" #name,
#include "gl/get/extensions.def"
#undef GL_EXTENSION
};

static const char *find_string(const gl_context *context, GLenum name) {
    switch (name) {
    case GL_VENDOR:
        return "softgl";
    case GL_RENDERER:
        return context->renderer_name;
    case GL_VERSION:
        return "4.2 (Core Profile) softgl " SOFTGL_VERSION;
    case GL_SHADING_LANGUAGE_VERSION:
        return "4.20";
    default:
        return NULL;
    }
}

GL_LOCK_FREE const GLubyte *gl_get_string(gl_context *context, GLenum name) {
    const char *string = find_string(context, name);
    if (!string) {
        gl_fail(context, BAD_ENUM, "name", name);
    }
    return (const GLubyte *)string;
}

GL_LOCK_FREE const GLubyte *gl_get_stringi(gl_context *context, GLenum name, GLuint index) {
    if (name != GL_EXTENSIONS) {
        gl_fail(context, BAD_ENUM, "name", name);
        return NULL;
    }
    if (!gl_check_index(context, "index", index, BASE_COUNT(extensions))) {
        return NULL;
    }
    return (const GLubyte *)extensions[index];
}

bool gl_get_extension_count(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)context;
    (void)name;
    (void)index;
    value->integers[0] = BASE_COUNT(extensions);
    return true;
}
