/* Share groups: what contexts share, and that one cannot pull anything from under another. */
#include "api/reading.h"

#include <pthread.h>

enum {
    THREAD_COUNT = 3,
    ROUND_COUNT = 60,
};

static const char from_block[] =
    GLSL_330 "uniform Paint { vec4 shade; }; uniform sampler2D map; out vec4 color;"
             "void main() { color = shade + texelFetch(map, ivec2(0), 0); }";

/* Red from the buffer and green from the texture make yellow. */
typedef struct scene {
    softgl_context *owner;
    GLuint program, buffer, texture;
} scene;

static const GLfloat red[] = {1, 0, 0, 0};
static const uint32_t yellow = 0xffff00ff;

static void define_texture(int side) {
    GLubyte green[4 * 4][4];
    for (size_t texel = 0; texel < TEST_COUNT(green); texel++) {
        memcpy(green[texel], (const GLubyte[]){0, 255, 0, 255}, 4);
    }
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, green);
}

static void bind_scene(const scene *shared) {
    glUseProgram(shared->program);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, shared->buffer);
    glBindTexture(GL_TEXTURE_2D, shared->texture);
}

static scene make_scene(void) {
    scene shared = {softgl_get_current_context(), test_screen_program(from_block),
                    test_buffer(GL_UNIFORM_BUFFER, sizeof red, red), 0};
    glGenTextures(1, &shared.texture);
    bind_scene(&shared);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    define_texture(1);
    return shared;
}

/* Makes a context in the owner's group current. It asserts nothing, so any thread may call it. */
static softgl_context *join(softgl_context *owner) {
    softgl_context_desc desc = {.size = sizeof desc, .width = 8, .height = 8, .share = owner};
    softgl_context *context;
    softgl_create_context(&desc, &context);
    softgl_make_current(context);
    GLuint array;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    return context;
}

static void containers_and_queries_are_not_shared(void **state) {
    (void)state;
    scene shared = make_scene();
    GLuint query = test_begin_query(GL_SAMPLES_PASSED);
    GLuint array;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    GLsync sync = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);

    softgl_context *other = join(shared.owner);
    assert_true(glIsProgram(shared.program) && glIsBuffer(shared.buffer) && glIsSync(sync));
    assert_false(glIsQuery(query) || glIsVertexArray(array));
    softgl_destroy_context(other);
    softgl_make_current(shared.owner);
}

static void bound_objects_outlive_deletion_by_another_context(void **state) {
    (void)state;
    scene shared = make_scene();
    softgl_context *other = join(shared.owner);
    glDeleteProgram(shared.program);
    glDeleteBuffers(1, &shared.buffer);
    glDeleteTextures(1, &shared.texture);
    softgl_destroy_context(other);

    softgl_make_current(shared.owner);
    test_draw_screen();
    assert_screen(yellow);
}

static void a_mapping_by_another_context_stops_draws(void **state) {
    (void)state;
    scene shared = make_scene();
    glBindBuffer(GL_ARRAY_BUFFER, shared.buffer);
    glVertexAttribPointer(3, 1, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(3);
    glDrawArrays(GL_POINTS, 0, 1);

    softgl_context *other = join(shared.owner);
    glBindBuffer(GL_ARRAY_BUFFER, shared.buffer);
    glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY);
    softgl_make_current(shared.owner);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAW_ARRAY_MAPPED, "array 3");
    softgl_destroy_context(other);
}

static void *read_zeros_into_buffer(void *data) {
    const scene *shared = data;
    softgl_context *context = join(shared->owner);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, shared->buffer);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, NULL);
    softgl_destroy_context(context);
    return NULL;
}

/* The first draw is still waiting, so the read gives the buffer other storage. */
static void draws_see_pixels_that_another_context_packs(void **state) {
    (void)state;
    scene shared = make_scene();
    test_draw_screen();
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, read_zeros_into_buffer, &shared), 0);
    pthread_join(thread, NULL);
    test_draw_screen();
    assert_screen(0x00ff00ff);
}

/* Respecifies every shared object with contents that give the same picture, while it draws. */
static void *churn_and_draw(void *data) {
    const scene *shared = data;
    softgl_context *context = join(shared->owner);
    uintptr_t faults = context ? 0 : 1;
    for (int round = 0; round < ROUND_COUNT; round++) {
        bind_scene(shared);
        glClear(GL_COLOR_BUFFER_BIT);
        test_draw_screen();
        glBufferData(GL_UNIFORM_BUFFER, sizeof red, red, GL_STREAM_DRAW);
        define_texture(1 + round % 4);
        if (round % 10 == 0) {
            glLinkProgram(shared->program);
        }
        test_draw_screen();
        faults += test_read_pixel(4, 4) != yellow || glGetError() != GL_NO_ERROR;
    }
    softgl_destroy_context(context);
    return (void *)faults;
}

static void threads_draw_while_others_respecify(void **state) {
    (void)state;
    scene shared = make_scene();
    pthread_t threads[THREAD_COUNT];
    for (size_t index = 0; index < THREAD_COUNT; index++) {
        assert_int_equal(pthread_create(&threads[index], NULL, churn_and_draw, &shared), 0);
    }
    void *faults[THREAD_COUNT];
    for (size_t index = 0; index < THREAD_COUNT; index++) {
        pthread_join(threads[index], &faults[index]);
    }
    for (size_t index = 0; index < THREAD_COUNT; index++) {
        assert_null(faults[index]);
    }
    test_draw_screen();
    assert_screen(yellow);
}

static void choose_paint(GLuint program, const char *name) {
    GLuint index = glGetSubroutineIndex(program, GL_FRAGMENT_SHADER, name);
    glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, 1, &index);
}

/* OpenGL 4.2 core, section 2.11.8: they are state of the context, and not of the program. */
static void each_context_has_its_own_choice_of_subroutines(void **state) {
    (void)state;
    softgl_context *owner = softgl_get_current_context();
    GLuint program =
        test_screen_program("#version 420 core\n"
                            "subroutine vec4 Paint(); uniform float level = 1.0;"
                            "subroutine(Paint) vec4 red() { return vec4(level, 0, 0, 1); }"
                            "subroutine(Paint) vec4 green() { return vec4(0, level, 0, 1); }"
                            "subroutine(Paint) vec4 blue() { return vec4(0, 0, level, 1); }"
                            "subroutine uniform Paint paint; out vec4 color;"
                            "void main() { color = paint(); }");
    choose_paint(program, "green");

    softgl_context *other = join(owner);
    glUseProgram(program);
    choose_paint(program, "blue");
    test_draw_screen();
    assert_pixel(0, 0, 0x0000ffff);
    softgl_make_current(owner);
    softgl_destroy_context(other);

    GLuint chosen;
    glGetUniformSubroutineuiv(GL_FRAGMENT_SHADER, 0, &chosen);
    assert_int_equal(chosen, glGetSubroutineIndex(program, GL_FRAGMENT_SHADER, "green"));
    test_draw_screen();
    assert_screen(0x00ff00ff);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(containers_and_queries_are_not_shared),
        gl_test(bound_objects_outlive_deletion_by_another_context),
        gl_test(a_mapping_by_another_context_stops_draws),
        gl_test(draws_see_pixels_that_another_context_packs),
        gl_test(threads_draw_while_others_respecify),
        gl_test(each_context_has_its_own_choice_of_subroutines),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
