/* Another thread cancels work that would take many minutes or far longer. Nothing is timed: work
 * that is not stopped runs into the alarm. */
#include "stopping/stages.h"

#include <pthread.h>
#include <string.h>
#include <unistd.h>

enum {
    SIDE = 512,
    HEAD_START_MICROSECONDS = 20000,
    PATIENCE_SECONDS = 100,
};

#define GREEN_SHADER GLSL_330 "out vec4 color; void main() { color = vec4(0, 1, 0, 1); }"

static void *cancel_soon(void *context) {
    usleep(HEAD_START_MICROSECONDS);
    softgl_cancel(context);
    return NULL;
}

static void start(const char *backend, softgl_profile profile) {
    test_replace_context((softgl_context_desc){.width = SIDE,
                                               .height = SIDE,
                                               .profile = profile,
                                               .threads = 3,
                                               .backend = backend,
                                               .loop_budget = SIZE_MAX});
}

static void check_context_works(void) {
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, 8, 8);
    glDisable(GL_BLEND);
    glDisable(GL_RASTERIZER_DISCARD);
    test_screen_program(GREEN_SHADER);
    test_draw_screen();
    assert_area(0, 0, 8, 8, 0x00ff00ff);
    assert_false(softgl_resume());
}

static void check_cancels(void (*work)(void)) {
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, cancel_soon, softgl_get_current_context()), 0);
    alarm(PATIENCE_SECONDS);
    work();
    glFinish();
    alarm(0);
    pthread_join(thread, NULL);

    assert_non_null(strstr(test_last_message(), "cancelled"));
    assert_true(softgl_resume());
    assert_no_gl_error();
    assert_string_equal(test_last_message(), "");
    check_context_works();
}

static void draw_many_screens(void) {
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, INT32_MAX);
}

static void draw_many_patches(void) {
    glDrawArrays(GL_PATCHES, 0, INT32_MAX);
}

static void a_screen_of_slow_pixels_stops(void **state) {
    (void)state;
    static const char *const shaders[] = {
        GLSL_330 "in vec2 uv; out vec4 c; void main() { for (c = uv.xyxy;;) c = sin(c); }",
        /* This one is within the budget, and so has no count. */
        GLSL_330 "in vec2 uv; out vec4 c; void main() { c = uv.xyxy;"
                 "for (int i = 0; i < 30000; i++) for (int k = 0; k < 30000; k++) c = sin(c); }",
    };
    for (size_t i = 0; i < 2 * sizeof shaders / sizeof *shaders; i++) {
        start(i % 2 ? "interpreter" : NULL, SOFTGL_PROFILE_CORE);
        test_screen_program(shaders[i / 2]);
        check_cancels(test_draw_screen);
    }
}

static void a_runaway_in_any_stage_stops(void **state) {
    (void)state;
    for (test_stage stage = 0; stage < TEST_STAGE_COUNT; stage++) {
        start(NULL, SOFTGL_PROFILE_CORE);
        test_stage_program(stage, "float f = item; for (;;) f = sin(f); return int(f);");
        check_cancels(draw_many_patches);
    }
}

static void billions_of_instances_stop(void **state) {
    (void)state;
    start(NULL, SOFTGL_PROFILE_CORE);
    test_screen_program(GREEN_SHADER);
    glEnable(GL_BLEND);
    check_cancels(draw_many_screens);
}

static void draw_many_points(void) {
    glDrawArraysInstanced(GL_POINTS, 0, INT32_MAX, INT32_MAX);
}

static void geometry_that_draws_nothing_stops(void **state) {
    (void)state;
    start(NULL, SOFTGL_PROFILE_CORE);
    test_screen_program(GREEN_SHADER);
    glEnable(GL_RASTERIZER_DISCARD);
    GLuint query;
    glGenQueries(1, &query);
    glBeginQuery(GL_PRIMITIVES_GENERATED, query);
    check_cancels(draw_many_points);
    glEndQuery(GL_PRIMITIVES_GENERATED);
}

static void call_first_list(void) {
    glCallList(1);
}

static void a_list_that_calls_itself_twice_stops(void **state) {
    (void)state;
    start(NULL, SOFTGL_PROFILE_COMPATIBILITY);
    glNewList(1, GL_COMPILE);
    glCallList(1);
    glCallList(1);
    glEndList();
    check_cancels(call_first_list);
}

static void only_draws_are_dropped_until_the_owner_resumes(void **state) {
    (void)state;
    test_screen_program(GREEN_SHADER);
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    test_draw_screen();
    softgl_cancel(softgl_get_current_context());
    assert_screen(0xff0000ff);

    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    test_draw_screen();
    assert_screen(0x0000ffff);

    assert_true(softgl_resume());
    test_draw_screen();
    assert_false(softgl_resume());
    assert_screen(0x00ff00ff);
}

static void resuming_does_not_bring_back_a_recorded_draw(void **state) {
    (void)state;
    test_screen_program(GREEN_SHADER);
    test_draw_screen();
    softgl_cancel(softgl_get_current_context());
    assert_true(softgl_resume());
    assert_screen(0);
}

static void cancelling_reaches_only_its_own_context(void **state) {
    (void)state;
    softgl_context_desc desc = {.size = sizeof desc, .share = softgl_get_current_context()};
    softgl_context *other;
    assert_int_equal(softgl_create_context(&desc, &other), SOFTGL_OK);
    softgl_cancel(other);
    softgl_cancel(NULL);
    check_context_works();
    softgl_destroy_context(other);

    softgl_make_current(NULL);
    assert_false(softgl_resume());
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(a_screen_of_slow_pixels_stops),
        gl_test(a_runaway_in_any_stage_stops),
        gl_test(billions_of_instances_stop),
        gl_test(geometry_that_draws_nothing_stops),
        gl_test(a_list_that_calls_itself_twice_stops),
        gl_test(only_draws_are_dropped_until_the_owner_resumes),
        gl_test(resuming_does_not_bring_back_a_recorded_draw),
        gl_test(cancelling_reaches_only_its_own_context),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
