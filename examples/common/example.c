#include "common/example.h"

#include <stb_image_write.h>

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* The PNG writer counts bytes in an int. */
    LARGEST_SIDE = 8192,
    LOG_SIZE = 4096,
};

/* In one piece, since several processes may share the terminal. */
__attribute__((format(printf, 1, 0))) static void say(const char *format, va_list arguments) {
    char message[2 * LOG_SIZE];
    vsnprintf(message, sizeof message, format, arguments);
    fprintf(stderr, "%s: %s\n", program_invocation_short_name, message);
}

void example_warn(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
}

void example_fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    exit(1);
}

void *example_resize(void *array, size_t count, size_t element_size) {
    array = reallocarray(array, count ? count : 1, element_size);
    if (!array) {
        example_fail("out of memory");
    }
    return array;
}

float example_random(float low, float high) {
    static uint64_t state = 1;
    state = state * 6364136223846793005ULL + 1442695040888963407ULL;
    return low + (high - low) * (float)(state >> 40) / (1 << 24);
}

picture picture_from_arguments(int argc, char **argv) {
    if (argc < 2 || argc > 3 || argv[1][0] == '-') {
        fprintf(stderr, "usage: %s OUT.png [WIDTHxHEIGHT]\n", program_invocation_short_name);
        exit(2);
    }
    picture output = {argv[1], 1280, 720};
    if (argc == 3) {
        picture_parse_size(&output, argv[2]);
    }
    return output;
}

void picture_parse_size(picture *output, const char *text) {
    char *end;
    long width = strtol(text, &end, 10);
    long height = *end == 'x' || *end == 'X' ? strtol(end + 1, &end, 10) : 0;
    if (*end || width < 1 || height < 1 || width > LARGEST_SIDE || height > LARGEST_SIDE) {
        example_fail("the size '%s' is not WIDTHxHEIGHT, with each from 1 to %d", text,
                     LARGEST_SIDE);
    }
    output->width = (int)width;
    output->height = (int)height;
}

static void fail_on_error(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                          const GLchar *message, const void *data) {
    (void)id;
    (void)severity;
    (void)data;
    if (source == GL_DEBUG_SOURCE_API && type == GL_DEBUG_TYPE_ERROR) {
        example_fail("%.*s", length, message);
    }
}

void picture_begin(const picture *output) {
    softgl_context_desc desc = {.size = sizeof desc,
                                .width = output->width,
                                .height = output->height,
                                .samples = 4,
                                .debug = true};
    softgl_context *context;
    softgl_status status = softgl_create_context(&desc, &context);
    if (status != SOFTGL_OK) {
        example_fail("%s", softgl_status_string(status));
    }
    softgl_make_current(context);
    glDebugMessageCallback(fail_on_error, NULL);

    GLuint vertex_array;
    glGenVertexArrays(1, &vertex_array);
    glBindVertexArray(vertex_array);
}

static void write_bytes(void *file, void *bytes, int size) {
    fwrite(bytes, 1, size, file);
}

void picture_save(const picture *output) {
    void *pixels = example_resize(NULL, (size_t)output->width * output->height, 3);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glReadPixels(0, 0, output->width, output->height, GL_RGB, GL_UNSIGNED_BYTE, pixels);

    FILE *file = fopen(output->path, "wb");
    stbi_flip_vertically_on_write(1);
    if (!file ||
        !stbi_write_png_to_func(write_bytes, file, output->width, output->height, 3, pixels, 0) ||
        ferror(file) || fclose(file)) {
        example_fail("cannot write %s: %s", output->path, strerror(errno));
    }
    free(pixels);
}

void picture_end(const picture *output) {
    picture_save(output);
    softgl_destroy_context(softgl_get_current_context());
}

void example_attach(GLuint program, GLenum stage, const char *source) {
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 2, (const char *[]){"#version 420 core\n", source}, NULL);
    glCompileShader(shader);

    GLint compiled;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (!compiled) {
        char log[LOG_SIZE];
        glGetShaderInfoLog(shader, sizeof log, NULL, log);
        example_fail("%s", log);
    }
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

GLuint example_link(GLuint program, const char *vertex, const char *fragment) {
    example_attach(program, GL_VERTEX_SHADER, vertex);
    example_attach(program, GL_FRAGMENT_SHADER, fragment);
    glLinkProgram(program);

    GLint linked;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked) {
        char log[LOG_SIZE];
        glGetProgramInfoLog(program, sizeof log, NULL, log);
        example_fail("%s", log);
    }
    glUseProgram(program);
    return program;
}

GLint example_uniform(const char *name) {
    GLint program;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    return glGetUniformLocation(program, name);
}

void example_buffer(GLenum target, size_t size, const void *data) {
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, (GLsizeiptr)size, data, GL_STATIC_DRAW);
}

void example_attribute(GLuint location, int components, size_t stride, size_t offset) {
    glVertexAttribPointer(location, components, GL_FLOAT, GL_FALSE, (int)stride, (void *)offset);
    glEnableVertexAttribArray(location);
}
