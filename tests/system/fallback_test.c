/* Threads and executable memory are done without, when the system refuses them. */
#include "testing.h"

#include "system/faults.h"
#include "system/process.h"
#include "system/workloads/workloads.h"

#include <string.h>

static int grant_all(void **state) {
    (void)state;
    for (test_resource resource = 0; resource < TEST_RESOURCE_COUNT; resource++) {
        test_grant(resource);
    }
    return 0;
}

/* It comes first, while the pool has no threads. */
static void the_threads_that_start_do_the_work(void **state) {
    (void)state;
    test_outcome expected = test_run_alone(TEST_STAGES, 1);
    for (uint32_t granted = 0; granted < 2; granted++) {
        test_refuse(TEST_THREAD, granted, TEST_FOR_GOOD);
        assert_true(test_outcomes_agree(test_run_alone(TEST_STAGES, 4), expected));
        assert_int_not_equal(test_refusals(TEST_THREAD), 0);
    }

    size_t threads = test_take_census().threads;
    test_grant(TEST_THREAD);
    assert_true(test_outcomes_agree(test_run_alone(TEST_STAGES, 4), expected));
    assert_int_equal(test_take_census().threads, threads + 2);
}

/* Has an error if this processor lacks the back end. */
static test_outcome run_refusing_code(const char *backend, test_workload_number number,
                                      uint32_t granted, uint32_t refused) {
    test_grant(TEST_EXECUTABLE);
    softgl_context *context = test_open_context((softgl_context_desc){.backend = backend});
    test_refuse(TEST_EXECUTABLE, granted, refused);
    test_outcome outcome = context ? test_run(number) : (test_outcome){.error = GL_INVALID_ENUM};
    softgl_destroy_context(context);
    return outcome;
}

/* A batch then mixes routines of two back ends, which may differ in their lanes. */
static void refuse_code_midway(const char *backend, test_workload_number number) {
    test_outcome expected = run_refusing_code(backend, number, 0, 0);
    uint64_t routines = test_requests(TEST_EXECUTABLE);
    assert_true(backend || !expected.error);
    for (uint32_t turn = 0; turn < 2 * routines; turn++) {
        uint32_t refused = turn % 2 ? 1 : TEST_FOR_GOOD;
        test_outcome outcome = run_refusing_code(backend, number, turn / 2, refused);
        assert_true(test_outcomes_agree(outcome, expected));
        assert_int_not_equal(test_refusals(TEST_EXECUTABLE), 0);
    }
}

static void the_interpreter_takes_over_midway(void **state) {
    (void)state;
    refuse_code_midway(NULL, TEST_STAGES);
    refuse_code_midway("avx2", TEST_STAGES);
    refuse_code_midway("avx2", TEST_FRAMEBUFFERS);
    refuse_code_midway("avx2", TEST_FEEDBACK);
}

static void later_contexts_do_without_executable_memory(void **state) {
    (void)state;
    test_outcome expected = test_run_alone(TEST_TRIANGLE, 1);
    softgl_context *first = test_open_context((softgl_context_desc){0});
    test_refuse(TEST_EXECUTABLE, 0, TEST_FOR_GOOD);
    assert_true(test_outcomes_agree(test_run(TEST_TRIANGLE), expected));

    softgl_context *sharer = test_open_context((softgl_context_desc){.share = first});
    assert_true(sharer && test_outcomes_agree(test_run(TEST_TRIANGLE), expected));
    softgl_context *apart = test_open_context((softgl_context_desc){0});
    assert_non_null(strstr((const char *)glGetString(GL_RENDERER), "interpreter"));
    softgl_destroy_context(apart);
    softgl_destroy_context(sharer);
    softgl_destroy_context(first);
}

/* Which thread is refused is left to chance. Any but the caller's just stays out of the work. */
static void workers_that_get_no_memory_lose_nothing(void **state) {
    (void)state;
    softgl_context_desc desc = {.profile = SOFTGL_PROFILE_COMPATIBILITY, .threads = 4};
    for (uint32_t granted = 0; granted < 24; granted++) {
        uint8_t pixel[4] = {0};
        softgl_context *context = test_open_context(desc);
        for (int i = 0; i < 1000; i++) {
            glRectf(0.9F, -1, 1, 1);
        }
        test_refuse(TEST_MEMORY, granted, TEST_FOR_GOOD);
        glReadPixels(TEST_WIDTH - 1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
        test_grant(TEST_MEMORY);
        assert_int_equal(glGetError(), pixel[0] ? GL_NO_ERROR : GL_OUT_OF_MEMORY);
        softgl_destroy_context(context);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(the_threads_that_start_do_the_work, grant_all),
        cmocka_unit_test_teardown(the_interpreter_takes_over_midway, grant_all),
        cmocka_unit_test_teardown(later_contexts_do_without_executable_memory, grant_all),
        cmocka_unit_test_teardown(workers_that_get_no_memory_lose_nothing, grant_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
