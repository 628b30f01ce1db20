/* Buffers' names, and the targets that they are bound to. */
#include "gl/context.h"

enum {
    WORD_SIZE = 4
};

static const GLenum target_names[GL_TARGET_COUNT] = {
    [GL_TARGET_ARRAY] = GL_ARRAY_BUFFER,
    [GL_TARGET_COPY_READ] = GL_COPY_READ_BUFFER,
    [GL_TARGET_COPY_WRITE] = GL_COPY_WRITE_BUFFER,
    [GL_TARGET_PIXEL_PACK] = GL_PIXEL_PACK_BUFFER,
    [GL_TARGET_PIXEL_UNPACK] = GL_PIXEL_UNPACK_BUFFER,
    [GL_TARGET_TEXTURE] = GL_TEXTURE_BUFFER,
    [GL_TARGET_FEEDBACK] = GL_TRANSFORM_FEEDBACK_BUFFER,
    [GL_TARGET_UNIFORM] = GL_UNIFORM_BUFFER,
    [GL_TARGET_COUNTER] = GL_ATOMIC_COUNTER_BUFFER,
    [GL_TARGET_INDIRECT] = GL_DRAW_INDIRECT_BUFFER,
    [GL_TARGET_PARAMETER] = GL_PARAMETER_BUFFER_ARB,
};

static gl_buffer **find_binding(gl_context *context, GLenum target) {
    if (target == GL_ELEMENT_ARRAY_BUFFER) {
        return &context->vertices.array->elements;
    }
    for (size_t index = 0; index < GL_TARGET_COUNT; index++) {
        if (target_names[index] == target && !gl_es_lacks(context, target)) {
            return &context->buffers.bound[index];
        }
    }
    gl_fail(context, BAD_ENUM, "target", target);
    return NULL;
}

gl_buffer *gl_buffer_at(gl_context *context, GLenum target) {
    gl_buffer **binding = find_binding(context, target);
    if (binding && !*binding) {
        gl_fail(context, BUFFER_NOT_BOUND, target);
    }
    return binding ? *binding : NULL;
}

static void destroy_buffer(void *object) {
    render_buffer_destroy(((gl_buffer *)object)->storage);
}

static gl_buffer *create_buffer(gl_context *context, GLuint name) {
    render_buffer *storage = render_buffer_create();
    if (!storage) {
        gl_fail(context, OUT_OF_MEMORY);
        return NULL;
    }
    gl_buffer *buffer =
        gl_object_create(context, GL_KIND_BUFFER, name, sizeof *buffer, destroy_buffer);
    if (!buffer) {
        render_buffer_destroy(storage);
        return NULL;
    }
    buffer->storage = storage;
    buffer->usage = GL_STATIC_DRAW;
    buffer->legacy_access = GL_READ_WRITE;
    return buffer;
}

bool gl_buffer_bind_name(gl_context *context, gl_buffer **binding, GLuint name) {
    gl_buffer *buffer = gl_object_find(context, GL_KIND_BUFFER, name);
    if (name && !buffer) {
        buffer = create_buffer(context, name);
        if (!buffer) {
            return false;
        }
    }
    gl_object_bind(binding, buffer);
    return true;
}

void gl_bind_buffer(gl_context *context, GLenum target, GLuint buffer) {
    gl_buffer **binding = find_binding(context, target);
    if (binding && gl_buffer_bind_name(context, binding, buffer) &&
        target == GL_ELEMENT_ARRAY_BUFFER) {
        context->dirty |= GL_DIRTY_VERTICES;
    }
}

void gl_buffer_range_set(gl_buffer_range *range, gl_buffer_range value) {
    gl_object_bind(&range->buffer, value.buffer);
    *range = value;
}

render_buffer_range gl_buffer_range_describe(const gl_buffer_range *range) {
    return (render_buffer_range){
        .buffer = range->buffer ? range->buffer->storage : NULL,
        .offset = range->offset,
        .size = range->size ? range->size : RENDER_MAX_BUFFER_SIZE,
    };
}

/* A target's indexed bindings, or NULL if it has none. */
static gl_buffer_range *ranges_of(gl_context *context, GLenum target, GLuint *count) {
    switch (target) {
    case GL_UNIFORM_BUFFER:
        *count = GL_LIMIT_BLOCK_BINDINGS;
        return context->buffers.blocks;
    case GL_ATOMIC_COUNTER_BUFFER:
        *count = IR_MAX_COUNTER_BUFFERS;
        return context->buffers.counters;
    case GL_TRANSFORM_FEEDBACK_BUFFER:
        *count = RENDER_MAX_FEEDBACK_BUFFERS;
        return context->feedback.bound->bindings;
    default:
        return NULL;
    }
}

static gl_buffer_range *find_range(gl_context *context, GLenum target, GLuint index) {
    GLuint count;
    gl_buffer_range *ranges = ranges_of(context, target, &count);
    if (!ranges || gl_es_lacks(context, target)) {
        gl_fail(context, BAD_ENUM, "target", target);
        return NULL;
    }
    if (target == GL_TRANSFORM_FEEDBACK_BUFFER &&
        !gl_check_feedback_inactive(context, context->feedback.bound)) {
        return NULL;
    }
    return gl_check_index(context, "index", index, count) ? &ranges[index] : NULL;
}

static bool check_alignment(gl_context *context, const char *what, long long value,
                            uint32_t alignment) {
    return gl_check_not_negative(context, what, value) &&
           (value % alignment == 0 ||
            gl_fail(context, BUFFER_BINDING_MISALIGNED, what, value, alignment));
}

static bool check_extent(gl_context *context, GLenum target, GLintptr offset, GLsizeiptr size) {
    if (target == GL_UNIFORM_BUFFER) {
        return check_alignment(context, "offset", offset, GL_LIMIT_BLOCK_ALIGNMENT);
    }
    return check_alignment(context, "offset", offset, WORD_SIZE) &&
           (target == GL_ATOMIC_COUNTER_BUFFER ||
            check_alignment(context, "size", size, WORD_SIZE));
}

static void bind_range(gl_context *context, GLenum target, GLuint index, GLuint name,
                       GLintptr offset, GLsizeiptr size) {
    gl_buffer_range *range = find_range(context, target, index);
    if (!range || (name && !check_extent(context, target, offset, size))) {
        return;
    }
    gl_buffer **binding = find_binding(context, target);
    if (gl_buffer_bind_name(context, binding, name)) {
        gl_buffer_range_set(range, name ? (gl_buffer_range){*binding, offset, size}
                                        : (gl_buffer_range){0});
        context->dirty |= GL_DIRTY_BLOCKS;
    }
}

void gl_bind_buffer_range(gl_context *context, GLenum target, GLuint index, GLuint buffer,
                          GLintptr offset, GLsizeiptr size) {
    if (buffer && size <= 0) {
        gl_fail(context, BUFFER_SIZE_NOT_POSITIVE, (long long)size);
        return;
    }
    bind_range(context, target, index, buffer, offset, size);
}

void gl_bind_buffer_base(gl_context *context, GLenum target, GLuint index, GLuint buffer) {
    bind_range(context, target, index, buffer, 0, 0);
}

void gl_bind_buffer_offset_ext(gl_context *context, GLenum target, GLuint index, GLuint buffer,
                               GLintptr offset) {
    if (target != GL_TRANSFORM_FEEDBACK_BUFFER) {
        gl_fail(context, BAD_ENUM, "target", target);
        return;
    }
    bind_range(context, target, index, buffer, offset, 0);
}

void gl_buffer_ranges_release(gl_buffer_range *ranges, size_t count, const gl_buffer *buffer) {
    for (size_t index = 0; index < count; index++) {
        if (!buffer || ranges[index].buffer == buffer) {
            gl_buffer_range_set(&ranges[index], (gl_buffer_range){0});
        }
    }
}

/* With a `buffer` of NULL, it releases every one. */
static void release_bindings(gl_buffer_state *state, const gl_buffer *buffer) {
    for (size_t index = 0; index < GL_TARGET_COUNT; index++) {
        if (!buffer || state->bound[index] == buffer) {
            gl_object_bind(&state->bound[index], NULL);
        }
    }
    gl_buffer_ranges_release(state->blocks, BASE_COUNT(state->blocks), buffer);
    gl_buffer_ranges_release(state->counters, BASE_COUNT(state->counters), buffer);
}

void gl_buffer_state_free(gl_buffer_state *state) {
    release_bindings(state, NULL);
}

static void unbind_buffer(gl_context *context, void *buffer) {
    gl_buffer_end_mapping(context, buffer);
    release_bindings(&context->buffers, buffer);
    gl_buffer_ranges_release(context->feedback.bound->bindings, RENDER_MAX_FEEDBACK_BUFFERS,
                             buffer);
    gl_vertex_array_detach(context->vertices.array, buffer);
    context->dirty |= GL_DIRTY_VERTICES | GL_DIRTY_BLOCKS;
}

void gl_gen_buffers(gl_context *context, GLsizei n, GLuint *buffers) {
    gl_names_generate(context, GL_KIND_BUFFER, n, buffers);
}

void gl_delete_buffers(gl_context *context, GLsizei n, const GLuint *buffers) {
    gl_names_delete(context, GL_KIND_BUFFER, n, buffers, unbind_buffer);
}

GLboolean gl_is_buffer(gl_context *context, GLuint buffer) {
    return gl_object_find(context, GL_KIND_BUFFER, buffer) != NULL;
}

bool gl_get_element_buffer(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)name;
    (void)index;
    value->integers[0] = gl_object_name(context->vertices.array->elements);
    return true;
}

bool gl_get_buffer_range(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    static const struct {
        uint16_t target, binding, start, size;
    } names[] = {
        {GL_UNIFORM_BUFFER, GL_UNIFORM_BUFFER_BINDING, GL_UNIFORM_BUFFER_START,
         GL_UNIFORM_BUFFER_SIZE},
        {GL_ATOMIC_COUNTER_BUFFER, GL_ATOMIC_COUNTER_BUFFER_BINDING, GL_ATOMIC_COUNTER_BUFFER_START,
         GL_ATOMIC_COUNTER_BUFFER_SIZE},
        {GL_TRANSFORM_FEEDBACK_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER_BINDING,
         GL_TRANSFORM_FEEDBACK_BUFFER_START, GL_TRANSFORM_FEEDBACK_BUFFER_SIZE},
    };
    for (size_t row = 0; row < BASE_COUNT(names); row++) {
        GLuint count;
        const gl_buffer_range *ranges = ranges_of(context, names[row].target, &count);
        if (name == names[row].binding) {
            value->integers[0] = gl_object_name(ranges[index].buffer);
        } else if (name == names[row].start) {
            value->integers[0] = (int64_t)ranges[index].offset;
        } else if (name == names[row].size) {
            value->integers[0] = (int64_t)ranges[index].size;
        }
    }
    return true;
}
