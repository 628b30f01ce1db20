/* Short ways to make programs, buffers and framebuffers. */
#include "support/fixture.h"

enum {
    LOG_SIZE = 4096
};

GLuint test_shader(GLenum stage, const char *source) {
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);

    GLint compiled = GL_FALSE;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (!compiled) {
        char log[LOG_SIZE] = "";
        glGetShaderInfoLog(shader, sizeof log, NULL, log);
        fail_msg("%s\nin this shader:\n%s", log, source);
    }
    return shader;
}

void test_link(GLuint program) {
    glLinkProgram(program);

    GLint linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked) {
        char log[LOG_SIZE] = "";
        glGetProgramInfoLog(program, sizeof log, NULL, log);
        fail_msg("%s", log);
    }
    glUseProgram(program);
}

static void attach(GLuint program, GLenum stage, const char *source) {
    if (source) {
        GLuint shader = test_shader(stage, source);
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
}

GLuint test_geometry_program(const char *vertex, const char *geometry, const char *fragment) {
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, vertex);
    attach(program, GL_GEOMETRY_SHADER, geometry);
    attach(program, GL_FRAGMENT_SHADER, fragment);
    test_link(program);
    return program;
}

GLuint test_program(const char *vertex, const char *fragment) {
    return test_geometry_program(vertex, NULL, fragment);
}

GLint test_uniform(const char *name) {
    GLint program = 0;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    GLint location = glGetUniformLocation(program, name);
    if (location < 0) {
        fail_msg("the program has no active uniform \"%s\"", name);
    }
    return location;
}

GLuint test_buffer(GLenum target, size_t size, const void *data) {
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, (GLsizeiptr)size, data, GL_STATIC_DRAW);
    return buffer;
}

GLuint test_framebuffer(GLenum format, int width, int height) {
    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, format, width, height);

    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
    glViewport(0, 0, width, height);
    return framebuffer;
}

GLuint test_screen_program(const char *fragment) {
    return test_program("#version 330 core\n"
                        "out vec2 uv;\n"
                        "void main() {\n"
                        "    uv = vec2(gl_VertexID & 1, gl_VertexID >> 1);\n"
                        "    gl_Position = vec4(uv * 2.0 - 1.0, 0.0, 1.0);\n"
                        "}\n",
                        fragment);
}

void test_draw_screen(void) {
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}
