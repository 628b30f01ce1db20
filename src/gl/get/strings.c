/* The strings and numbers that say what this OpenGL is. */
#include "gl/context.h"

#define GL_EXTENSION(name) "GL_" #name,

static const char *const core_extensions[] = {
#include "gl/get/extensions.def"
};

static const char *const compatibility_extensions[] = {
#include "gl/get/extensions.def"
#include "gl/legacy/extensions.def"
};

static const char *const es_extensions[] = {
#include "gl/es/extensions.def"
};

#undef GL_EXTENSION
#define GL_EXTENSION(name) "GL_" #name " "

static const struct identity {
    const char *version, *language;
    GLbitfield profile_mask;
    GLuint extension_count;
    const char *const *extensions;
    const char *joined_extensions; /* The core profile has no such string. */
} identities[] = {
    [GL_PROFILE_CORE] = {"4.2 (Core Profile) softgl " SOFTGL_VERSION, "4.20",
                         GL_CONTEXT_CORE_PROFILE_BIT, BASE_COUNT(core_extensions), core_extensions,
                         NULL},
    [GL_PROFILE_COMPATIBILITY] =
        {
            "4.2 (Compatibility Profile) softgl " SOFTGL_VERSION,
            "4.20",
            GL_CONTEXT_COMPATIBILITY_PROFILE_BIT,
            BASE_COUNT(compatibility_extensions),
            compatibility_extensions,
#include "gl/get/extensions.def"
#include "gl/legacy/extensions.def"
        },
    [GL_PROFILE_ES] =
        {
            "OpenGL ES 3.0 softgl " SOFTGL_VERSION,
            "OpenGL ES GLSL ES 3.00",
            0,
            BASE_COUNT(es_extensions),
            es_extensions,
#include "gl/es/extensions.def"
        },
};

static const char *find_string(const gl_context *context, GLenum name) {
    const struct identity *identity = &identities[context->profile];
    switch (name) {
    case GL_VENDOR:
        return "softgl";
    case GL_RENDERER:
        return context->renderer_name;
    case GL_VERSION:
        return identity->version;
    case GL_SHADING_LANGUAGE_VERSION:
        return identity->language;
    case GL_EXTENSIONS:
        return identity->joined_extensions;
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
    const struct identity *identity = &identities[context->profile];
    if (name != GL_EXTENSIONS) {
        gl_fail(context, BAD_ENUM, "name", name);
        return NULL;
    }
    if (!gl_check_index(context, "index", index, identity->extension_count)) {
        return NULL;
    }
    return (const GLubyte *)identity->extensions[index];
}

bool gl_get_identity(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)index;
    if (name == GL_MAJOR_VERSION || name == GL_MINOR_VERSION) {
        value->integers[0] =
            name == GL_MAJOR_VERSION ? context->version / 10 : context->version % 10;
    } else {
        const struct identity *identity = &identities[context->profile];
        value->integers[0] =
            name == GL_NUM_EXTENSIONS ? identity->extension_count : identity->profile_mask;
    }
    return true;
}
