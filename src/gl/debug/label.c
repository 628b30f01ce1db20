/* KHR_debug's labels, which any object may have. */
#include "gl/context.h"

static const struct {
    GLenum identifier;
    gl_kind kind;
    const char *noun;
} labelled_kinds[] = {
    {GL_BUFFER, GL_KIND_BUFFER, "buffer"},
    {GL_SHADER, GL_KIND_PROGRAM, "shader"},
    {GL_PROGRAM, GL_KIND_PROGRAM, "program"},
    {GL_TEXTURE, GL_KIND_TEXTURE, "texture"},
    {GL_SAMPLER, GL_KIND_SAMPLER, "sampler"},
    {GL_RENDERBUFFER, GL_KIND_RENDERBUFFER, "renderbuffer"},
    {GL_VERTEX_ARRAY, GL_KIND_VERTEX_ARRAY, "vertex array"},
    {GL_FRAMEBUFFER, GL_KIND_FRAMEBUFFER, "framebuffer"},
    {GL_QUERY, GL_KIND_QUERY, "query"},
    {GL_TRANSFORM_FEEDBACK, GL_KIND_FEEDBACK, "transform feedback object"},
    {GL_PROGRAM_PIPELINE, GL_KIND_PIPELINE, "program pipeline"},
    {GL_DISPLAY_LIST, GL_KIND_LIST, "display list"},
};

static gl_object *find_object(gl_context *context, GLenum identifier, GLuint name) {
    for (size_t row = 0; row < BASE_COUNT(labelled_kinds); row++) {
        if (labelled_kinds[row].identifier != identifier) {
            continue;
        }
        gl_kind kind = labelled_kinds[row].kind;
        void *object = gl_object_find(context, kind, name);
        if (object && (kind != GL_KIND_PROGRAM ||
                       ((gl_code_object *)object)->is_shader == (identifier == GL_SHADER))) {
            return object;
        }
        gl_fail(context, BAD_OBJECT_NAME, name, labelled_kinds[row].noun);
        return NULL;
    }
    gl_fail(context, BAD_ENUM, "identifier", identifier);
    return NULL;
}

static void set_label(gl_context *context, gl_object *object, GLsizei length, const GLchar *label) {
    if (!object) {
        return;
    }
    char *copy = label ? gl_debug_copy_text(context, label, &length, GL_LIMIT_LABEL_LENGTH) : NULL;
    if (copy || !label) {
        base_free(object->label);
        object->label = copy;
    }
}

/* With nowhere to put the label, the caller is asking for its length. */
static void return_label(gl_context *context, const gl_object *object, GLsizei capacity,
                         GLsizei *length, GLchar *label) {
    if (!object) {
        return;
    }
    const char *text = object->label ? object->label : "";
    if (gl_string_return(context, text, "", capacity, length, label) && !label && length) {
        *length = (GLsizei)strlen(text);
    }
}

void gl_object_label(gl_context *context, GLenum identifier, GLuint name, GLsizei length,
                     const GLchar *label) {
    set_label(context, find_object(context, identifier, name), length, label);
}

void gl_get_object_label(gl_context *context, GLenum identifier, GLuint name, GLsizei bufSize,
                         GLsizei *length, GLchar *label) {
    return_label(context, find_object(context, identifier, name), bufSize, length, label);
}

void gl_object_ptr_label(gl_context *context, const void *ptr, GLsizei length,
                         const GLchar *label) {
    set_label(context, gl_sync_find(context, ptr), length, label);
}

void gl_get_object_ptr_label(gl_context *context, const void *ptr, GLsizei bufSize, GLsizei *length,
                             GLchar *label) {
    return_label(context, gl_sync_find(context, ptr), bufSize, length, label);
}
