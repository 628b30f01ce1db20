/* Buffer objects and their bindings. Buffers are shared: use them under the share group's lock. */
#pragma once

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
    GL_TARGET_COUNT,
} gl_buffer_target;

typedef struct gl_buffer_range {
    gl_buffer *buffer;
    size_t offset, size; /* A size of zero is the whole buffer, however that changes. */
} gl_buffer_range;

typedef struct gl_buffer_state {
    gl_buffer *bound[GL_TARGET_COUNT];
    gl_buffer_range blocks[GL_LIMIT_BLOCK_BINDINGS];
    gl_buffer_range feedback[RENDER_MAX_FEEDBACK_BUFFERS];
} gl_buffer_state;

static inline bool gl_buffer_is_mapped(const gl_buffer *buffer) {
    return buffer && buffer->mapping.pointer;
}

void gl_buffer_state_free(gl_buffer_state *state);
