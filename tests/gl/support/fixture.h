/* What tests of the public API share: a fresh context for each test, programs, and assertions about
 * pixels and errors. A failure fails the running cmocka test, so call these on its thread. */
#pragma once

#include "gl/debug/rules.h"
#include "testing.h"

#include <softgl/softgl.h>

/* The first line of a shader. */
#define GLSL_330 "#version 330 core\n"

/* An entry of a cmocka table. The test runs in a new debug context with a vertex array bound, and
 * fails if it leaves a GL error unchecked. The default framebuffer is TEST_SIDE pixels square,
 * RGBA8 with depth and stencil, and zero. */
#define gl_test(function) cmocka_unit_test_setup_teardown(function, test_set_up, test_tear_down)

enum {
    TEST_SIDE = 64
};

int test_set_up(void **state);
int test_tear_down(void **state);

/* Replaces the test's context with another, as described. `size` and `debug` are filled in. */
softgl_context *test_replace_context(softgl_context_desc desc);

/* Whether this processor runs the back end of that name. */
bool test_has_backend(const char *name);

/* Each fails the test with the info log if its GLSL is refused. Linking puts the program in use. */
GLuint test_shader(GLenum stage, const char *source);
void test_link(GLuint program);
GLuint test_program(const char *vertex, const char *fragment);
/* `geometry` may be NULL. */
GLuint test_geometry_program(const char *vertex, const char *geometry, const char *fragment);

/* The location of an active uniform of the program in use. */
GLint test_uniform(const char *name);

/* A new buffer, bound to `target`. */
GLuint test_buffer(GLenum target, size_t size, const void *data);

/* A new framebuffer object with one colour renderbuffer, bound, and with the viewport set to it. */
GLuint test_framebuffer(GLenum format, int width, int height);

/* Covers the viewport using a fragment shader, which may read `in vec2 uv`, from 0 to 1. The first
 * puts the program in use, and the second draws with it. */
GLuint test_screen_program(const char *fragment);
void test_draw_screen(void);

/* A pixel of the read framebuffer, as 0xRRGGBBAA. */
uint32_t test_read_pixel(int x, int y);

/* Every pixel of an area of the read framebuffer is `color`, as 0xRRGGBBAA. */
#define assert_area(x, y, width, height, color) \
    test_check_area(x, y, width, height, color, 0, __FILE__, __LINE__)
#define assert_pixel(x, y, color) assert_area(x, y, 1, 1, color)
#define assert_screen(color) assert_area(0, 0, TEST_SIDE, TEST_SIDE, color)
/* Each channel may be off by `tolerance`. */
#define assert_pixel_near(x, y, color, tolerance) \
    test_check_area(x, y, 1, 1, color, tolerance, __FILE__, __LINE__)

/* glGetError gives `error`, and that error's debug message contains `words`: enough of the rule's
 * text, or of the offending value, to tell which rule fired. */
#define assert_gl_error(error, words) test_check_error(error, 0, words, __FILE__, __LINE__)
/* As assert_gl_error, and the message's id is that of `rule`, a gl_rule. */
#define assert_gl_rule(error, rule, words) test_check_error(error, rule, words, __FILE__, __LINE__)
#define assert_no_gl_error() assert_gl_error(GL_NO_ERROR, "")

/* The latest debug message of any type since the last check of errors, or "". */
const char *test_last_message(void);

void test_check_area(int x, int y, int width, int height, uint32_t color, int tolerance,
                     const char *file, int line);
void test_check_error(GLenum error, GLuint rule, const char *words, const char *file, int line);
