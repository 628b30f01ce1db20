/* A context's memory limit, measured against what the library really takes from the system. */
#include "testing.h"

#include "base/basics.h"
#include "system/faults.h"
#include "system/workloads/workloads.h"

enum {
    LIMIT = 6 << 20,
    TWICE_THE_LIMIT = 2 * LIMIT,
    HUGE_COUNT = LIMIT,
};

/* More than the limit, in memory that does not count as the library's. */
static char zeros[HUGE_COUNT * sizeof(GLuint)];
static char letters[HUGE_COUNT];

/* Each of these asks for more and more, until it is refused or has had far too much. */

static void take_names(void) {
    glGenBuffers(HUGE_COUNT, (GLuint *)zeros);
}

static void take_objects(void) {
    for (GLuint name = 1; name < LIMIT / 128; name++) {
        glBindBuffer(GL_ARRAY_BUFFER, name);
    }
}

static void take_images(void) {
    for (GLuint name = 1; name < 64; name++) {
        glBindTexture(GL_TEXTURE_2D, name);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 256, 256, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    }
}

/* A texture that is filtered often gets a second copy. */
static void take_sampled_images(void) {
    glEnable(GL_TEXTURE_2D);
    for (GLuint name = 1; name < 100; name++) {
        glBindTexture(GL_TEXTURE_2D, name);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 32, 32, 0, GL_RGBA, GL_UNSIGNED_BYTE, zeros);
        glRecti(-1, -1, 1, 1);
        glFlush();
    }
    take_images();
}

static void take_list(void) {
    glNewList(1, GL_COMPILE);
    glCallLists(HUGE_COUNT, GL_UNSIGNED_BYTE, zeros);
    glEndList();
}

static void give_vertices(void) {
    glBegin(GL_POINTS);
    for (int i = 0; i < LIMIT / 16; i++) {
        glVertex2f(2, 2);
    }
    glEnd();
}

static void take_listed_vertices(void) {
    glNewList(1, GL_COMPILE);
    give_vertices();
    glEndList();
}

static void take_indices(void) {
    glVertexPointer(2, GL_FLOAT, 0, zeros);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawElements(GL_POINTS, LIMIT / 4, GL_UNSIGNED_INT, zeros);
}

static void take_ranges(void) {
    glMultiDrawArrays(GL_POINTS, (const GLint *)zeros, (const GLsizei *)zeros, LIMIT / 4);
}

static void take_source(void) {
    memset(letters, 'a', sizeof letters - 1);
    glShaderSource(glCreateShader(GL_VERTEX_SHADER), 1, (const char *const[]){letters}, NULL);
}

static void take_compiler_memory(void) {
    test_use_program((test_sources){.vertex = "#define A x = x * x + x; x = x * x + x;\n"
                                              "#define B A A A A A A A A A A A A A A A A\n"
                                              "#define C B B B B B B B B B B B B B B B B\n"
                                              "#define D C C C C C C C C C C C C C C C C\n"
                                              "void main() { vec4 x = gl_Vertex; D D D D\n"
                                              "              gl_Position = x; }\n"});
}

static void nothing_that_a_caller_can_ask_for_escapes(void **state) {
    static void (*const takers[])(void) = {
        take_objects,         take_images,  take_list,           give_vertices,
        take_listed_vertices, take_indices, take_ranges,         take_source,
        take_compiler_memory, take_names,   take_sampled_images,
    };
    (void)state;
    for (size_t i = 0; i < BASE_COUNT(takers); i++) {
        size_t held = test_held_bytes();
        test_peak_bytes();
        softgl_context *context = test_open_context(
            (softgl_context_desc){.profile = SOFTGL_PROFILE_COMPATIBILITY, .memory_limit = LIMIT});
        takers[i]();
        GLenum error = glGetError();
        softgl_destroy_context(context);
        size_t peak = test_peak_bytes() - held;
        if (error != GL_OUT_OF_MEMORY || peak > LIMIT || test_held_bytes() != held) {
            fail_msg("taker %zu has error 0x%x, and took %zu bytes", i, error, peak);
        }
    }
}

/* The texture fits only if the records and the workers have kept to their parts of the limit. */
static void many_draws_and_threads_leave_room_in_a_small_limit(void **state) {
    (void)state;
    softgl_context *context = test_open_context((softgl_context_desc){
        .profile = SOFTGL_PROFILE_COMPATIBILITY, .memory_limit = TWICE_THE_LIMIT, .threads = 16});
    for (int i = 0; i < 10000; i++) {
        glViewport(i % 2, 0, TEST_WIDTH, TEST_HEIGHT);
        glRectf(0, 0, 0.1F, 0.1F);
    }
    glFinish();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1024, 768, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    assert_int_equal(glGetError(), GL_NO_ERROR);
    softgl_destroy_context(context);
}

static void a_deleted_image_makes_room_though_a_draw_has_used_it(void **state) {
    (void)state;
    softgl_context *context = test_open_context((softgl_context_desc){
        .profile = SOFTGL_PROFILE_COMPATIBILITY, .memory_limit = TWICE_THE_LIMIT, .threads = 1});
    glEnable(GL_TEXTURE_2D);
    for (int turn = 0; turn < 3; turn++) {
        GLuint texture = test_new_texture(GL_TEXTURE_2D);
        glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 1024, 1536);
        glRecti(-1, -1, 1, 1);
        glDeleteTextures(1, &texture);
        assert_int_equal(glGetError(), GL_NO_ERROR);
    }
    softgl_destroy_context(context);
}

static void a_new_context_is_not_charged_to_the_current_one(void **state) {
    (void)state;
    softgl_context *limited = test_open_context((softgl_context_desc){.memory_limit = LIMIT});
    take_images();
    softgl_context *other = test_open_context((softgl_context_desc){0});
    assert_non_null(other);
    assert_int_equal(test_run(TEST_TRIANGLE).error, GL_NO_ERROR);
    softgl_destroy_context(other);
    softgl_destroy_context(limited);
}

/* Each of these states needs a routine of its own. */
static void draw_variants(uint32_t first, uint32_t count) {
    for (uint32_t i = first; i < first + count; i++) {
        glColorMask(GL_TRUE, i & 1, i >> 1 & 1, i >> 2 & 1);
        glStencilFunc(GL_NEVER + (i >> 3 & 7), 0, 1);
        glDepthFunc(GL_LESS + (i >> 6));
        glDrawArrays(GL_TRIANGLES, 0, 3);
        glFinish();
    }
}

static void the_routines_of_a_program_are_bounded(void **state) {
    (void)state;
    softgl_context *context = test_open_context(
        (softgl_context_desc){.profile = SOFTGL_PROFILE_COMPATIBILITY, .threads = 1});
    test_use_program((test_sources){
        .vertex = test_vertex_source,
        .fragment = "void main() { if (gl_FragCoord.x < 2.0) discard; gl_FragColor = vec4(1); }"});
    glEnable(GL_STENCIL_TEST);
    glEnable(GL_DEPTH_TEST);
    draw_variants(0, 8);
    size_t start = test_held_bytes();
    draw_variants(8, 100);
    size_t full = test_held_bytes();
    draw_variants(108, 64);
    assert_int_equal(glGetError(), GL_NO_ERROR);
    assert_true(full > start && test_held_bytes() < full + (full - start) / 4);
    softgl_destroy_context(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_that_a_caller_can_ask_for_escapes),
        cmocka_unit_test(many_draws_and_threads_leave_room_in_a_small_limit),
        cmocka_unit_test(a_deleted_image_makes_room_though_a_draw_has_used_it),
        cmocka_unit_test(a_new_context_is_not_charged_to_the_current_one),
        cmocka_unit_test(the_routines_of_a_program_are_bounded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
