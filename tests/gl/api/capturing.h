/* Captures a program's outputs, for the tests of feedback and of geometry shaders. */
#pragma once

#include "api/reading.h"

enum {
    TEST_CAPTURE_CAPACITY = 64
};

/* Links and uses a program with no fragment shader. `geometry` may be NULL. */
static inline GLuint test_capturing_program(const char *vertex, const char *geometry, GLsizei count,
                                            const char *const *names, GLenum mode) {
    GLuint program = glCreateProgram();
    glAttachShader(program, test_shader(GL_VERTEX_SHADER, vertex));
    if (geometry) {
        glAttachShader(program, test_shader(GL_GEOMETRY_SHADER, geometry));
    }
    glTransformFeedbackVaryings(program, count, names, mode);
    test_link(program);
    glEnable(GL_RASTERIZER_DISCARD);
    return program;
}

/* Binds a new buffer of integers, each -1. */
static inline GLuint test_capture_buffer(GLuint index) {
    GLint unwritten[TEST_CAPTURE_CAPACITY];
    memset(unwritten, 0xff, sizeof unwritten);
    GLuint buffer = test_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof unwritten, unwritten);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, index, buffer);
    return buffer;
}

/* The buffer starts with these integers, and the next is unwritten. */
#define assert_captured(buffer, ...)                              \
    test_check_captured(buffer, (const GLint[]){__VA_ARGS__, -1}, \
                        sizeof((const GLint[]){__VA_ARGS__, -1}))

static inline void test_check_captured(GLuint buffer, const GLint *expected, size_t size) {
    glBindBuffer(GL_COPY_READ_BUFFER, buffer);
    const void *actual =
        glMapBufferRange(GL_COPY_READ_BUFFER, 0, (GLsizeiptr)size, GL_MAP_READ_BIT);
    assert_memory_equal(actual, expected, size);
    glUnmapBuffer(GL_COPY_READ_BUFFER);
}
