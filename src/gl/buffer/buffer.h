/* Buffer objects and their bindings. Buffers are shared: use them under the share group's lock. */
#pragma once

#include "gl/get/value.h"
#include "gl/limits.h"
#include "gl/object.h"
#include "render/state.h"

typedef struct gl_mapping {
    uint8_t *pointer; /* NULL unless the buffer is mapped. */
    size_t offset, length;
    GLbitfield access;
} gl_mapping;

typedef struct gl_buffer {
    gl_object object;
    render_buffer *storage; /* The same for the buffer's whole life. */
    GLenum usage;
    bool is_immutable;
    GLbitfield storage_flags;
    GLenum legacy_access; /* GL_BUFFER_ACCESS. */
    gl_mapping mapping;
} gl_buffer;

/* The targets that are the context's. GL_ELEMENT_ARRAY_BUFFER is a vertex array's. */
typedef enum gl_buffer_target {
    GL_TARGET_ARRAY,
    GL_TARGET_COPY_READ,
    GL_TARGET_COPY_WRITE,
    GL_TARGET_PIXEL_PACK,
    GL_TARGET_PIXEL_UNPACK,
    GL_TARGET_TEXTURE,
    GL_TARGET_FEEDBACK,
    GL_TARGET_UNIFORM,
    GL_TARGET_COUNTER,
    GL_TARGET_INDIRECT,
    GL_TARGET_PARAMETER,
    GL_TARGET_COUNT,
} gl_buffer_target;

typedef struct gl_buffer_range {
    gl_buffer *buffer;
    size_t offset, size; /* A size of zero is the whole buffer, however that changes. */
} gl_buffer_range;

typedef struct gl_buffer_state {
    gl_buffer *bound[GL_TARGET_COUNT];
    gl_buffer_range blocks[GL_LIMIT_BLOCK_BINDINGS];
    gl_buffer_range counters[IR_MAX_COUNTER_BUFFERS];
} gl_buffer_state;

/* Whether a mapping keeps OpenGL from using the buffer, as a persistent one does not. */
static inline bool gl_buffer_is_mapped(const gl_buffer *buffer) {
    return buffer && buffer->mapping.pointer && !(buffer->mapping.access & GL_MAP_PERSISTENT_BIT);
}

/* The buffer that is bound to a target. If there is none, reports why and returns NULL. */
gl_buffer *gl_buffer_at(gl_context *context, GLenum target);

/* Whether a range lies inside `whole` bytes, or inside a buffer that is not mapped. They report it
 * if not. */
bool gl_check_range(gl_context *context, GLintptr offset, GLsizeiptr size, size_t whole);
bool gl_buffer_check_unmapped_range(gl_context *context, const gl_buffer *buffer, GLintptr offset,
                                    GLsizeiptr size);

/* Whether its storage was made with all of these flags. Reports it if not. */
bool gl_buffer_check_flags(gl_context *context, const gl_buffer *buffer, GLbitfield flags);

/* Binds the named buffer, which its first binding makes. Returns false if it reports an error. */
bool gl_buffer_bind_name(gl_context *context, gl_buffer **binding, GLuint name);
/* Where to put new bytes, or to find the present ones. */
uint8_t *gl_buffer_open(gl_context *context, gl_buffer *buffer, render_access access);
void gl_buffer_end_mapping(gl_context *context, gl_buffer *buffer);

void gl_buffer_range_set(gl_buffer_range *range, gl_buffer_range value);
/* Empties the ranges that hold `buffer`, or with NULL all of them. */
void gl_buffer_ranges_release(gl_buffer_range *ranges, size_t count, const gl_buffer *buffer);
render_buffer_range gl_buffer_range_describe(const gl_buffer_range *range);

void gl_buffer_state_free(gl_buffer_state *state);
gl_getter gl_get_element_buffer, gl_get_buffer_range;
