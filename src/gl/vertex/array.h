/* Vertex arrays, and the values of attributes that have no array. One context's, on its thread.
 *
 * An attribute has a format and names a binding, which has the buffer. glVertexAttribPointer sets
 * both at the attribute's own index. */
#pragma once

#include "gl/buffer/buffer.h"
#include "render/draw.h"

/* How a shader sees the numbers. */
typedef enum gl_reading {
    GL_READ_SCALED,
    GL_READ_NORMALIZED,
    GL_READ_INTEGER,
    GL_READ_DOUBLE, /* As pairs of words. */
} gl_reading;

typedef struct gl_attribute {
    format_layout layout;
    uint32_t relative_offset;
    uint32_t binding;

    /* As they were given, for queries. */
    GLint size;
    GLenum type;
    gl_reading reading;
    GLsizei stride;
    const void *pointer;
} gl_attribute;

typedef struct gl_vertex_binding {
    gl_buffer *buffer;
    size_t offset;
    uint32_t stride, divisor;
    bool is_client; /* The offset is an address in the caller's memory. */
} gl_vertex_binding;

typedef struct gl_vertex_array {
    gl_object object;
    uint32_t enabled; /* A bit for each attribute. */
    gl_attribute attributes[IR_ATTRIBUTE_COUNT];
    gl_vertex_binding bindings[IR_ATTRIBUTE_COUNT];
    gl_buffer *elements;
} gl_vertex_array;

typedef struct gl_vertex_state {
    gl_vertex_array *array; /* Never NULL. */
    /* Stands in while array 0 is bound. The core profile neither draws from it nor fills it. */
    gl_vertex_array *default_array;
    format_color values[IR_ATTRIBUTE_COUNT][2]; /* Only doubles reach the second half. */
    uint32_t patch_vertices;
    bool restarts, restarts_at_greatest;
    GLuint restart_index;
} gl_vertex_state;

/* The index of `size` bytes that restarts a primitive, if any does. */
static inline uint32_t gl_restart_index(const gl_vertex_state *state, uint32_t size) {
    return state->restarts_at_greatest ? UINT32_MAX >> (32 - 8 * size) : state->restart_index;
}

bool gl_vertex_state_start(gl_vertex_state *state);
void gl_vertex_state_free(gl_vertex_state *state);

/* Takes a buffer that is being deleted out of an array. */
void gl_vertex_array_detach(gl_vertex_array *array, const gl_buffer *buffer);
void gl_vertex_describe(const gl_context *context, render_attribute *descriptions);
/* A bit for each location that is read from the caller's memory. */
uint32_t gl_vertex_client_arrays(const gl_vertex_array *array);
/* Whether the bound array may be given this pointer. Reports it if not. */
bool gl_check_attribute_pointer(gl_context *context, const void *pointer);
/* The rest of a gl*Pointer call, for any location. */
void gl_set_attribute_pointer(gl_context *context, GLuint index, GLint size, GLenum type,
                              gl_reading reading, GLsizei stride, const void *pointer);

/* client.c. Room in the context's stream at a multiple of `multiple`, which no recorded draw uses.
 * Both report it if memory runs out. */
uint8_t *gl_stream_reserve(gl_context *context, size_t size, size_t multiple, size_t *offset);
bool gl_upload_client_arrays(gl_context *context, const render_draw_call *call);

gl_getter gl_get_vertex_binding;

/* Whether the bound array may be used, as 0 may not in the core profile. Reports it if not. */
bool gl_check_vertex_array(gl_context *context);
/* Whether a draw may read its buffers. They need the lock, and report it if not. */
bool gl_check_arrays_unmapped(gl_context *context);
bool gl_check_elements_unmapped(gl_context *context);

/* Whether attributes may have this format. Reports it if not. */
bool gl_check_attribute_format(gl_context *context, GLint size, GLenum type, gl_reading reading);
/* `type` and `size` are valid together. */
format_layout gl_attribute_layout(GLint size, GLenum type, gl_reading reading);

format_color gl_attribute_value(GLint size, GLenum type, gl_reading reading, const void *values);

/* Every glVertexAttrib* that sets a value. */
void gl_set_attribute(gl_context *context, GLuint index, GLint size, GLenum type,
                      gl_reading reading, const void *values);
void gl_set_packed_attribute(gl_context *context, GLuint index, GLint size, GLenum type,
                             GLboolean is_normalized, const GLuint *value);
void gl_set_double_attribute(gl_context *context, GLuint index, GLint size, const GLdouble *values);
