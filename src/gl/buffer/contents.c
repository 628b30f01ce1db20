/* Defines, writes, reads and copies the bytes of buffers. */
#include "gl/context.h"

enum {
    MUTABLE_FLAGS = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT | GL_DYNAMIC_STORAGE_BIT,
    ALL_FLAGS = MUTABLE_FLAGS | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT | GL_CLIENT_STORAGE_BIT,
};

bool gl_check_range(gl_context *context, GLintptr offset, GLsizeiptr size, size_t whole) {
    if (!gl_check_not_negative(context, "offset", offset) ||
        !gl_check_not_negative(context, "size", size)) {
        return false;
    }
    return ((size_t)offset <= whole && (size_t)size <= whole - offset) ||
           gl_fail(context, BUFFER_RANGE_OUTSIDE, (long long)size, (long long)offset, whole);
}

bool gl_buffer_check_unmapped_range(gl_context *context, const gl_buffer *buffer, GLintptr offset,
                                    GLsizeiptr size) {
    return gl_check_range(context, offset, size, render_buffer_size(buffer->storage)) &&
           (!gl_buffer_is_mapped(buffer) ||
            gl_fail(context, BUFFER_IS_MAPPED, buffer->object.name));
}

static bool overlap(size_t first, size_t first_size, size_t second, size_t second_size) {
    return first < second + second_size && second < first + first_size;
}

/* The nine usages are three runs of three, four apart. */
static bool is_usage(GLenum usage) {
    return usage >= GL_STREAM_DRAW && usage <= GL_DYNAMIC_COPY && (usage - GL_STREAM_DRAW) % 4 != 3;
}

/* A write may give the buffer other storage. This context's renderer sees that for itself. */
static void tell_others(gl_context *context) {
    gl_mark_others(context, GL_DIRTY_VERTICES | GL_DIRTY_BLOCKS | GL_DIRTY_COUNTING);
}

uint8_t *gl_buffer_open(gl_context *context, gl_buffer *buffer, render_access access) {
    if (access == RENDER_WRITE || access == RENDER_OVERWRITE) {
        tell_others(context);
    }
    return render_buffer_access(context->renderer, buffer->storage, access);
}

static bool define(gl_context *context, gl_buffer *buffer, GLsizeiptr size, const void *data,
                   GLenum usage, GLbitfield flags) {
    if (buffer->is_immutable) {
        return gl_fail(context, BUFFER_IMMUTABLE, buffer->object.name);
    }
    if ((size_t)size > RENDER_MAX_BUFFER_SIZE) {
        return gl_failed(gl_report(context, GL_RULE_OUT_OF_MEMORY,
                                   "size is %lld, over the limit of %zu bytes in a buffer",
                                   (long long)size, RENDER_MAX_BUFFER_SIZE));
    }
    if (!render_buffer_define(context->renderer, buffer->storage, size, data)) {
        return gl_fail(context, OUT_OF_MEMORY);
    }
    tell_others(context);
    gl_buffer_end_mapping(context, buffer);
    buffer->usage = usage;
    buffer->storage_flags = flags;
    buffer->legacy_access = GL_READ_WRITE;
    return true;
}

void gl_buffer_data(gl_context *context, GLenum target, GLsizeiptr size, const void *data,
                    GLenum usage) {
    gl_buffer *buffer = gl_buffer_at(context, target);
    if (buffer && gl_check_not_negative(context, "size", size) &&
        (is_usage(usage) || gl_fail(context, BAD_ENUM, "usage", usage))) {
        define(context, buffer, size, data, usage, MUTABLE_FLAGS);
    }
}

static bool check_storage(gl_context *context, GLsizeiptr size, GLbitfield flags) {
    if (flags & ~ALL_FLAGS) {
        return gl_fail(context, BUFFER_STORAGE_FLAGS, flags, "has unknown bits");
    }
    if (flags & GL_MAP_PERSISTENT_BIT && !(flags & (GL_MAP_READ_BIT | GL_MAP_WRITE_BIT))) {
        return gl_fail(context, BUFFER_STORAGE_FLAGS, flags,
                       "is persistent, but neither reads nor writes");
    }
    if (flags & GL_MAP_COHERENT_BIT && !(flags & GL_MAP_PERSISTENT_BIT)) {
        return gl_fail(context, BUFFER_STORAGE_FLAGS, flags, "is coherent, but not persistent");
    }
    return size > 0 || gl_fail(context, BUFFER_SIZE_NOT_POSITIVE, (long long)size);
}

void gl_buffer_storage(gl_context *context, GLenum target, GLsizeiptr size, const void *data,
                       GLbitfield flags) {
    gl_buffer *buffer = gl_buffer_at(context, target);
    if (buffer && check_storage(context, size, flags) &&
        define(context, buffer, size, data, GL_DYNAMIC_DRAW, flags)) {
        buffer->is_immutable = true;
    }
}

bool gl_buffer_check_flags(gl_context *context, const gl_buffer *buffer, GLbitfield flags) {
    GLbitfield lacking = flags & ~(buffer->is_immutable ? buffer->storage_flags : MUTABLE_FLAGS);
    return !lacking || gl_fail(context, BUFFER_STORAGE_FORBIDS, buffer->object.name, lacking);
}

static uint8_t *open_to_write(gl_context *context, gl_buffer *buffer, size_t offset, size_t size) {
    bool is_whole = size == render_buffer_size(buffer->storage);
    return gl_buffer_open(context, buffer, is_whole ? RENDER_OVERWRITE : RENDER_WRITE) + offset;
}

static void write_bytes(gl_context *context, gl_buffer *buffer, GLintptr offset, GLsizeiptr size,
                        const void *data) {
    if (!gl_check_range(context, offset, size, render_buffer_size(buffer->storage)) ||
        !gl_buffer_check_flags(context, buffer, GL_DYNAMIC_STORAGE_BIT)) {
        return;
    }
    if (gl_buffer_is_mapped(buffer) &&
        overlap(offset, size, buffer->mapping.offset, buffer->mapping.length)) {
        gl_fail(context, BUFFER_IS_MAPPED, buffer->object.name);
    } else if (size && data) {
        memmove(open_to_write(context, buffer, offset, size), data, size);
    }
}

void gl_buffer_sub_data(gl_context *context, GLenum target, GLintptr offset, GLsizeiptr size,
                        const void *data) {
    gl_buffer *buffer = gl_buffer_at(context, target);
    if (buffer) {
        write_bytes(context, buffer, offset, size, data);
    }
}

static const uint8_t *open_to_read(gl_context *context, const gl_buffer *buffer, size_t offset) {
    return render_buffer_access(context->renderer, buffer->storage, RENDER_READ) + offset;
}

void gl_get_buffer_sub_data(gl_context *context, GLenum target, GLintptr offset, GLsizeiptr size,
                            void *data) {
    const gl_buffer *buffer = gl_buffer_at(context, target);
    if (buffer && gl_buffer_check_unmapped_range(context, buffer, offset, size) && size &&
        gl_check_pointer(context, "data", data)) {
        memcpy(data, open_to_read(context, buffer, offset), size);
    }
}

static void copy_bytes(gl_context *context, const gl_buffer *source, gl_buffer *destination,
                       GLintptr from, GLintptr to, GLsizeiptr size) {
    if (!gl_buffer_check_unmapped_range(context, source, from, size) ||
        !gl_buffer_check_unmapped_range(context, destination, to, size)) {
        return;
    }
    if (source == destination && overlap(from, size, to, size)) {
        gl_fail(context, BUFFER_COPY_OVERLAPS, (long long)size, (long long)from, (long long)to);
    } else if (size) {
        /* Opening to write may move the bytes, so it comes first. */
        uint8_t *bytes = open_to_write(context, destination, to, size);
        memcpy(bytes, open_to_read(context, source, from), size);
    }
}

void gl_copy_buffer_sub_data(gl_context *context, GLenum readTarget, GLenum writeTarget,
                             GLintptr readOffset, GLintptr writeOffset, GLsizeiptr size) {
    const gl_buffer *source = gl_buffer_at(context, readTarget);
    gl_buffer *destination = source ? gl_buffer_at(context, writeTarget) : NULL;
    if (destination) {
        copy_bytes(context, source, destination, readOffset, writeOffset, size);
    }
}

static int64_t read_parameter(const gl_buffer *buffer, GLenum name) {
    switch (name) {
    case GL_BUFFER_SIZE:
        return (int64_t)render_buffer_size(buffer->storage);
    case GL_BUFFER_USAGE:
        return buffer->usage;
    case GL_BUFFER_ACCESS:
        return buffer->legacy_access;
    case GL_BUFFER_ACCESS_FLAGS:
        return buffer->mapping.access;
    case GL_BUFFER_MAPPED:
        return buffer->mapping.pointer != NULL;
    case GL_BUFFER_IMMUTABLE_STORAGE:
        return buffer->is_immutable;
    case GL_BUFFER_STORAGE_FLAGS:
        return buffer->storage_flags;
    case GL_BUFFER_MAP_OFFSET:
        return (int64_t)buffer->mapping.offset;
    case GL_BUFFER_MAP_LENGTH:
        return (int64_t)buffer->mapping.length;
    default:
        return GL_NO_PARAMETER;
    }
}

static void get_parameter(gl_context *context, const gl_buffer *buffer, GLenum name,
                          gl_result_type type, void *result) {
    if (buffer) {
        gl_parameter_return(context, name, read_parameter(buffer, name), type, result);
    }
}

void gl_get_buffer_parameteriv(gl_context *context, GLenum target, GLenum pname, GLint *params) {
    get_parameter(context, gl_buffer_at(context, target), pname, GL_RESULT_INT, params);
}

void gl_get_buffer_parameteri64v(gl_context *context, GLenum target, GLenum pname,
                                 GLint64 *params) {
    get_parameter(context, gl_buffer_at(context, target), pname, GL_RESULT_INT64, params);
}
