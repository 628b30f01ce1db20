/* What a caller asks of a program's next link: locations, and outputs to capture. */
#include "gl/context.h"

enum {
    BLEND_SOURCE_COUNT = 2
};

static void free_bindings(gl_bindings *bindings) {
    for (uint32_t index = 0; index < bindings->count; index++) {
        base_free((char *)bindings->items[index].name);
    }
    base_free(bindings->items);
}

static void free_names(char **names, uint32_t count) {
    for (uint32_t index = 0; names && index < count; index++) {
        base_free(names[index]);
    }
    base_free(names);
}

void gl_program_free_requests(gl_program *program) {
    free_bindings(&program->attribute_bindings);
    free_bindings(&program->output_bindings);
    free_names(program->captured_names, program->captured_count);
}

/* NULL when memory runs out. */
static glsl_binding *find_or_add(gl_bindings *bindings, const char *name) {
    for (uint32_t index = 0; index < bindings->count; index++) {
        if (strcmp(bindings->items[index].name, name) == 0) {
            return &bindings->items[index];
        }
    }
    if (!base_reserve(&bindings->items, &bindings->capacity, bindings->count + 1,
                      sizeof(glsl_binding))) {
        return NULL;
    }
    bindings->items[bindings->count].name = base_duplicate_string(name);
    return bindings->items[bindings->count].name ? &bindings->items[bindings->count++] : NULL;
}

static void bind_name(gl_context *context, gl_bindings *bindings, const char *name, GLuint location,
                      GLuint index) {
    if (!gl_check_pointer(context, "name", name)) {
        return;
    }
    if (strncmp(name, "gl_", 3) == 0) {
        gl_fail(context, RESERVED_NAME, name);
        return;
    }
    glsl_binding *binding = find_or_add(bindings, name);
    if (!binding) {
        gl_fail(context, OUT_OF_MEMORY);
        return;
    }
    binding->location = location;
    binding->index = index;
}

void gl_bind_attrib_location(gl_context *context, GLuint program, GLuint index,
                             const GLchar *name) {
    gl_program *object = gl_program_find(context, program);
    if (object && gl_check_index(context, "index", index, IR_MAX_ATTRIBUTES)) {
        bind_name(context, &object->attribute_bindings, name, index, 0);
    }
}

void gl_bind_frag_data_location_indexed(gl_context *context, GLuint program, GLuint colorNumber,
                                        GLuint index, const GLchar *name) {
    gl_program *object = gl_program_find(context, program);
    GLuint colors = index ? GL_LIMIT_DUAL_SOURCE_BUFFERS : IR_MAX_COLORS;
    if (object && gl_check_index(context, "index", index, BLEND_SOURCE_COUNT) &&
        gl_check_index(context, "the colour number", colorNumber, colors)) {
        bind_name(context, &object->output_bindings, name, colorNumber, index);
    }
}

void gl_bind_frag_data_location(gl_context *context, GLuint program, GLuint color,
                                const GLchar *name) {
    gl_bind_frag_data_location_indexed(context, program, color, 0, name);
}

static bool copy_names(gl_context *context, char **copies, const GLchar *const *names,
                       GLsizei count) {
    for (GLsizei index = 0; copies && index < count; index++) {
        if (!gl_check_pointer(context, "one of the names", names[index])) {
            return false;
        }
        copies[index] = base_duplicate_string(names[index]);
        if (!copies[index]) {
            return gl_fail(context, OUT_OF_MEMORY);
        }
    }
    return copies || gl_fail(context, OUT_OF_MEMORY);
}

static bool is_next_buffer(const char *name) {
    return name && strcmp(name, "gl_NextBuffer") == 0;
}

static bool is_skip(const char *name) {
    static const char prefix[] = "gl_SkipComponents";
    size_t length = sizeof prefix - 1;
    return name && strncmp(name, prefix, length) == 0 && name[length] >= '1' &&
           name[length] <= '4' && !name[length + 1];
}

static bool check_markers(gl_context *context, GLsizei count, const GLchar *const *names,
                          GLenum mode) {
    GLsizei buffers = 1;
    for (GLsizei index = 0; index < count; index++) {
        if (mode == GL_SEPARATE_ATTRIBS &&
            (is_next_buffer(names[index]) || is_skip(names[index]))) {
            return gl_fail(context, MARKER_NOT_INTERLEAVED, names[index]);
        }
        buffers += is_next_buffer(names[index]);
    }
    return buffers <= GLSL_MAX_FEEDBACK_BUFFERS ||
           gl_fail(context, TOO_MANY_CAPTURE_BUFFERS, buffers, GLSL_MAX_FEEDBACK_BUFFERS);
}

static bool check_capture(gl_context *context, GLsizei count, const GLchar *const *names,
                          GLenum mode) {
    if (mode != GL_INTERLEAVED_ATTRIBS && mode != GL_SEPARATE_ATTRIBS) {
        return gl_fail(context, BAD_ENUM, "bufferMode", mode);
    }
    if (mode == GL_SEPARATE_ATTRIBS && count > GLSL_MAX_FEEDBACK_BUFFERS) {
        return gl_fail(context, TOO_MANY_CAPTURED, count, GLSL_MAX_FEEDBACK_BUFFERS);
    }
    return check_markers(context, count, names, mode);
}

void gl_transform_feedback_varyings(gl_context *context, GLuint program, GLsizei count,
                                    const GLchar *const *varyings, GLenum bufferMode) {
    gl_program *object = gl_program_find(context, program);
    if (!object || !gl_check_array(context, "count", count, varyings) ||
        !check_capture(context, count, varyings, bufferMode)) {
        return;
    }
    char **names = base_allocate_array((size_t)count + 1, sizeof(char *));
    if (!copy_names(context, names, varyings, count)) {
        free_names(names, count);
        return;
    }
    free_names(object->captured_names, object->captured_count);
    object->captured_names = names;
    object->captured_count = count;
    object->captures_separately = bufferMode == GL_SEPARATE_ATTRIBS;
}
