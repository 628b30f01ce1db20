/* The chores that the examples share. Whatever fails ends the program with a message. */
#pragma once

#include <softgl/softgl.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

typedef struct picture {
    const char *path;
    int width, height;
} picture;

/* Reads a command line of "OUT.png [WIDTHxHEIGHT]". */
picture picture_from_arguments(int argc, char **argv);
void picture_parse_size(picture *output, const char *text);

/* Makes a context of the picture's size, with 4x multisampling, and makes it current. */
void picture_begin(const picture *output);
/* Writes what has been drawn as a PNG file. */
void picture_save(const picture *output);
/* Saves the picture, and destroys the context. */
void picture_end(const picture *output);

/* Compiles GLSL 4.20 that has no #version line, and attaches it. */
void example_attach(GLuint program, GLenum stage, const char *source);
/* Adds two shaders to a program, links it and puts it in use. */
GLuint example_link(GLuint program, const char *vertex, const char *fragment);
/* A uniform of the program in use. */
GLint example_uniform(const char *name);

/* A new buffer, bound to `target`. */
void example_buffer(GLenum target, size_t size, const void *data);
/* Enables an array of floats in the bound GL_ARRAY_BUFFER. */
void example_attribute(GLuint location, int components, size_t stride, size_t offset);

/* The next of a fixed sequence of numbers from `low` to `high`. */
float example_random(float low, float high);

/* realloc for arrays. */
void *example_resize(void *array, size_t count, size_t element_size);

void example_warn(const char *format, ...) __attribute__((format(printf, 1, 2)));
_Noreturn void example_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
