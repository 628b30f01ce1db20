/* Queries, conditional rendering and sync objects. */
#include "api/reading.h"

static void draw_area(int width, int height) {
    glViewport(0, 0, width, height);
    test_draw_screen();
}

static void use_white(void) {
    test_screen_program(GLSL_330 "out vec4 color; void main() { color = vec4(1); }");
}

static void occlusion_counts_only_the_samples_drawn_while_it_is_active(void **state) {
    (void)state;
    use_white();
    draw_area(9, 9);
    GLuint query = test_begin_query(GL_SAMPLES_PASSED);
    draw_area(3, 5);
    draw_area(2, 2);
    glEndQuery(GL_SAMPLES_PASSED);
    draw_area(9, 9);
    assert_true(test_parameter(glGetQueryObjectiv, query, GL_QUERY_RESULT_AVAILABLE));
    assert_int_equal(test_parameter(glGetQueryObjectiv, query, GL_QUERY_RESULT), 19);

    test_begin_query(GL_ANY_SAMPLES_PASSED);
    draw_area(3, 5);
    assert_int_equal(test_end_query(GL_ANY_SAMPLES_PASSED), GL_TRUE);
}

static void a_query_begun_again_forgets_draws_that_have_not_run(void **state) {
    (void)state;
    use_white();
    GLuint query = test_begin_query(GL_SAMPLES_PASSED);
    draw_area(3, 5);
    glEndQuery(GL_SAMPLES_PASSED);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    draw_area(2, 2);
    assert_int_equal(test_end_query(GL_SAMPLES_PASSED), 4);
}

static void deleting_an_active_query_frees_its_target(void **state) {
    (void)state;
    use_white();
    GLuint query = test_begin_query(GL_SAMPLES_PASSED);
    draw_area(3, 5);
    glDeleteQueries(1, &query);
    draw_area(3, 5);
    assert_false(glIsQuery(query));
    test_begin_query(GL_SAMPLES_PASSED);
    assert_int_equal(test_end_query(GL_SAMPLES_PASSED), 0);
}

static void misuse_names_its_rule(void **state) {
    (void)state;
    glBeginQuery(GL_SAMPLES_PASSED, 0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_QUERY_UNKNOWN, "");
    glBeginQuery(GL_SAMPLES_PASSED, 77);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NAME_NOT_GENERATED, "77");
    GLuint query = test_begin_query(GL_SAMPLES_PASSED);
    test_begin_query(GL_ANY_SAMPLES_PASSED);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_QUERY_TARGET_BUSY, "");
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_QUERY_TARGET_IDLE, "");
    assert_int_equal(test_parameter(glGetQueryObjectiv, query, GL_QUERY_RESULT), TEST_UNWRITTEN);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_QUERY_IS_ACTIVE, "");
    glEndQuery(GL_SAMPLES_PASSED);
    glQueryCounter(query, GL_TIMESTAMP);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_QUERY_OTHER_TARGET, "");

    glEndConditionalRender();
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_CONDITION_INACTIVE, "");
    glBeginConditionalRender(query, GL_QUERY_WAIT);
    glBeginConditionalRender(query, GL_QUERY_WAIT);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_CONDITION_ACTIVE, "");
}

static void timers_fall_between_the_timestamps_around_them(void **state) {
    (void)state;
    use_white();
    GLint64 before, stamp, elapsed, after;
    GLuint stamp_query;
    glGenQueries(1, &stamp_query);
    glGetInteger64v(GL_TIMESTAMP, &before);
    GLuint timer = test_begin_query(GL_TIME_ELAPSED);
    test_draw_screen();
    glEndQuery(GL_TIME_ELAPSED);
    glQueryCounter(stamp_query, GL_TIMESTAMP);
    glGetInteger64v(GL_TIMESTAMP, &after);

    glGetQueryObjecti64v(timer, GL_QUERY_RESULT, &elapsed);
    glGetQueryObjecti64v(stamp_query, GL_QUERY_RESULT, &stamp);
    assert_true(elapsed > 0 && before + elapsed <= stamp && stamp <= after);
}

static void a_failed_condition_skips_draws_and_clears(void **state) {
    (void)state;
    use_white();
    GLuint nothing = test_begin_query(GL_SAMPLES_PASSED);
    glEndQuery(GL_SAMPLES_PASSED);
    glBeginConditionalRender(nothing, GL_QUERY_NO_WAIT);
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    test_draw_screen();
    glEndConditionalRender();
    assert_screen(0);

    GLuint something = test_begin_query(GL_ANY_SAMPLES_PASSED);
    draw_area(1, 1);
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    glBeginConditionalRender(something, GL_QUERY_BY_REGION_WAIT);
    draw_area(TEST_SIDE, TEST_SIDE);
    glEndConditionalRender();
    assert_screen(0xffffffff);

    glBeginConditionalRender(something, GL_QUERY_WAIT_INVERTED);
    glClear(GL_COLOR_BUFFER_BIT);
    glEndConditionalRender();
    assert_screen(0xffffffff);
    glBeginConditionalRender(nothing, GL_QUERY_BY_REGION_NO_WAIT_INVERTED);
    glClear(GL_COLOR_BUFFER_BIT);
    glEndConditionalRender();
    assert_screen(0xff0000ff);
}

static void a_fence_signals_and_its_handle_dies_with_it(void **state) {
    (void)state;
    GLsync sync = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    assert_int_equal(glClientWaitSync(sync, GL_SYNC_FLUSH_COMMANDS_BIT, 0), GL_ALREADY_SIGNALED);
    GLint status;
    GLsizei length;
    glGetSynciv(sync, GL_SYNC_STATUS, 1, &length, &status);
    assert_int_equal(status, GL_SIGNALED);
    assert_int_equal(length, 1);
    glWaitSync(sync, 0, 5);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_SYNC_TIMEOUT, "timeout is 5");
    assert_null(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 1));
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_SYNC_FLAGS, "");

    glDeleteSync(sync);
    assert_false(glIsSync(sync));
    assert_int_equal(glClientWaitSync(sync, 0, 0), GL_WAIT_FAILED);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_SYNC_UNKNOWN, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(occlusion_counts_only_the_samples_drawn_while_it_is_active),
        gl_test(a_query_begun_again_forgets_draws_that_have_not_run),
        gl_test(deleting_an_active_query_frees_its_target),
        gl_test(misuse_names_its_rule),
        gl_test(timers_fall_between_the_timestamps_around_them),
        gl_test(a_failed_condition_skips_draws_and_clears),
        gl_test(a_fence_signals_and_its_handle_dies_with_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
