/* Small programs that between them use most of OpenGL, for running where things are difficult.
 *
 * A workload makes its objects, draws, reads back, deletes them, and leaves the state as it found
 * it. It asserts nothing and survives any call's failure, so any thread or process may run it. */
#pragma once

#include <softgl/softgl.h>

enum {
    TEST_WIDTH = 72, /* Two tiles, so that two threads have work. */
    TEST_HEIGHT = 12,
};

typedef struct test_workload {
    const char *name;
    softgl_profile profile;
    void (*run)(void);
} test_workload;

typedef enum test_workload_number {
    TEST_TRIANGLE,
    TEST_STAGES,
    TEST_TEXTURES,
    TEST_FRAMEBUFFERS,
    TEST_FEEDBACK,
    TEST_PIPELINES,
    TEST_BOOKKEEPING,
    TEST_FIXED_FUNCTION,
    TEST_LISTS,
    TEST_PIXELS,
    TEST_SELECTION,
    TEST_WORKLOAD_COUNT,
} test_workload_number;

extern const test_workload test_workloads[TEST_WORKLOAD_COUNT];

typedef struct test_outcome {
    GLenum error;    /* The first. */
    uint64_t digest; /* Of all that was read back. */
} test_outcome;

/* Makes a context of the workloads' size current. NULL if there is none to be had. */
softgl_context *test_open_context(softgl_context_desc desc);
/* In the current context, or in one of its own. */
test_outcome test_run(test_workload_number number);
test_outcome test_run_alone(test_workload_number number, int32_t threads);

static inline bool test_outcomes_agree(test_outcome a, test_outcome b) {
    return !a.error && !b.error && a.digest == b.digest;
}

/* For workloads. */

#define TEST_GLSL "#version 420\n"

typedef struct test_sources {
    const char *vertex, *control, *evaluation, *geometry, *fragment;
    const char *captured; /* A varying, or NULL. */
} test_sources;

/* A triangle that covers most of the viewport, from gl_VertexID, with `out vec2 uv`. */
extern const char test_vertex_source[];

/* Links a program, and puts it in use. */
GLuint test_use_program(test_sources sources);
void test_drop_program(GLuint program);
GLuint test_new_buffer(GLenum target, size_t size, const void *bytes);
GLuint test_new_texture(GLenum target);
/* Bytes that are always the same, and look like noise. */
const uint8_t *test_noise(void);

/* Each adds to the digest. */
void test_note(const void *bytes, size_t size);
void test_note_picture(void);

void test_draw_triangle(void), test_draw_stages(void), test_draw_textures(void);
void test_draw_framebuffers(void), test_draw_feedback(void), test_draw_pipelines(void);
void test_keep_books(void), test_draw_fixed_function(void), test_draw_lists(void);
void test_draw_pixels(void), test_select(void);
