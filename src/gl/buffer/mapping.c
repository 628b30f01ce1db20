/* Maps buffers. A mapping is the storage itself, so it is always coherent, and flushing and
 * unmapping copy nothing. */
#include "gl/context.h"

enum {
    INVALIDATING_BITS = GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT,
    WRITE_ONLY_BITS = INVALIDATING_BITS | GL_MAP_UNSYNCHRONIZED_BIT,
    READ_WRITE_BITS = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT,
    STORAGE_BITS = READ_WRITE_BITS | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT,
    ALL_BITS = STORAGE_BITS | WRITE_ONLY_BITS | GL_MAP_FLUSH_EXPLICIT_BIT,
};

static bool check_access(gl_context *context, GLbitfield access) {
    if (access & ~ALL_BITS) {
        return gl_fail(context, BUFFER_ACCESS_UNKNOWN, access);
    }
    if (!(access & READ_WRITE_BITS)) {
        return gl_fail(context, BUFFER_ACCESS_CONFLICT, access, "neither reads nor writes");
    }
    if (access & GL_MAP_READ_BIT && access & WRITE_ONLY_BITS) {
        return gl_fail(context, BUFFER_ACCESS_CONFLICT, access,
                       "reads, and also invalidates or is unsynchronised");
    }
    if (access & GL_MAP_FLUSH_EXPLICIT_BIT && !(access & GL_MAP_WRITE_BIT)) {
        return gl_fail(context, BUFFER_ACCESS_CONFLICT, access, "flushes but does not write");
    }
    return true;
}

static render_access choose_access(GLbitfield access, bool is_whole) {
    if (access & (is_whole ? INVALIDATING_BITS : GL_MAP_INVALIDATE_BUFFER_BIT)) {
        return RENDER_OVERWRITE;
    }
    if (access & GL_MAP_UNSYNCHRONIZED_BIT) {
        return RENDER_UNSYNCHRONISED;
    }
    return access & GL_MAP_WRITE_BIT ? RENDER_WRITE : RENDER_READ;
}

static void *map(gl_context *context, gl_buffer *buffer, GLintptr offset, GLsizeiptr length,
                 GLbitfield access) {
    static uint8_t no_bytes;
    if (!gl_check_range(context, offset, length, render_buffer_size(buffer->storage)) ||
        !gl_buffer_check_flags(context, buffer, access & STORAGE_BITS)) {
        return NULL;
    }
    if (buffer->mapping.pointer) {
        gl_fail(context, BUFFER_IS_MAPPED, buffer->object.name);
        return NULL;
    }
    bool is_whole = (size_t)length == render_buffer_size(buffer->storage);
    uint8_t *bytes =
        length ? gl_buffer_open(context, buffer, choose_access(access, is_whole)) : &no_bytes;

    render_buffer_pin(buffer->storage, true);
    buffer->mapping = (gl_mapping){bytes + offset, offset, length, access};
    buffer->legacy_access = GL_READ_ONLY + (access & READ_WRITE_BITS) - 1;
    gl_mark_shared(context, GL_DIRTY_LEGALITY);
    return buffer->mapping.pointer;
}

void *gl_map_buffer_range(gl_context *context, GLenum target, GLintptr offset, GLsizeiptr length,
                          GLbitfield access) {
    gl_buffer *buffer = gl_buffer_at(context, target);
    if (!buffer || !check_access(context, access)) {
        return NULL;
    }
    if (length == 0 && offset >= 0) {
        gl_fail(context, BUFFER_MAPPING_EMPTY);
        return NULL;
    }
    return map(context, buffer, offset, length, access);
}

/* GL_READ_ONLY, GL_WRITE_ONLY and GL_READ_WRITE count as the two access bits do. */
void *gl_map_buffer(gl_context *context, GLenum target, GLenum access) {
    if (access < GL_READ_ONLY || access > GL_READ_WRITE ||
        (context->profile == GL_PROFILE_ES && access != GL_WRITE_ONLY)) {
        gl_fail(context, BAD_ENUM, "access", access);
        return NULL;
    }
    gl_buffer *buffer = gl_buffer_at(context, target);
    if (!buffer) {
        return NULL;
    }
    return map(context, buffer, 0, (GLsizeiptr)render_buffer_size(buffer->storage),
               access - GL_READ_ONLY + 1);
}

void gl_buffer_end_mapping(gl_context *context, gl_buffer *buffer) {
    if (buffer->mapping.pointer) {
        render_buffer_pin(buffer->storage, false);
        buffer->mapping = (gl_mapping){0};
        gl_mark_shared(context, GL_DIRTY_LEGALITY);
    }
}

static bool check_mapped(gl_context *context, const gl_buffer *buffer) {
    return buffer &&
           (buffer->mapping.pointer || gl_fail(context, BUFFER_NOT_MAPPED, buffer->object.name));
}

GLboolean gl_unmap_buffer(gl_context *context, GLenum target) {
    gl_buffer *buffer = gl_buffer_at(context, target);
    if (!check_mapped(context, buffer)) {
        return GL_FALSE;
    }
    gl_buffer_end_mapping(context, buffer);
    return GL_TRUE;
}

void gl_flush_mapped_buffer_range(gl_context *context, GLenum target, GLintptr offset,
                                  GLsizeiptr length) {
    const gl_buffer *buffer = gl_buffer_at(context, target);
    if (!check_mapped(context, buffer)) {
        return;
    }
    if (buffer->mapping.access & GL_MAP_FLUSH_EXPLICIT_BIT) {
        gl_check_range(context, offset, length, buffer->mapping.length);
    } else {
        gl_fail(context, BUFFER_FLUSH_NOT_EXPLICIT, buffer->object.name);
    }
}

void gl_get_buffer_pointerv(gl_context *context, GLenum target, GLenum pname, void **params) {
    if (pname != GL_BUFFER_MAP_POINTER) {
        gl_fail(context, BAD_ENUM, "pname", pname);
        return;
    }
    const gl_buffer *buffer = gl_buffer_at(context, target);
    if (buffer && gl_check_pointer(context, "params", params)) {
        *params = buffer->mapping.pointer;
    }
}
