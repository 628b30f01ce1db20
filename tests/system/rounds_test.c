/* Creating, drawing and destroying, over and over, leaves the process as it was. An argument gives
 * the number of rounds. */
#include "testing.h"

#include "system/faults.h"
#include "system/process.h"
#include "system/workloads/workloads.h"

#include <stdlib.h>

enum {
    THREADS = 3,
    /* The C library may start another arena for a thread, and keeps some freed memory. */
    SPARE_MAPPINGS = 2 * THREADS,
    SPARE_RESIDENT_BYTES = 4 << 20,
};

static uint32_t round_count = 2 * TEST_WORKLOAD_COUNT;

static void print_census(const char *when, test_census census) {
    print_message("%s: %zu bytes held, %zu kB resident, %zu mappings, %zu files, %zu threads\n",
                  when, test_held_bytes(), census.resident_bytes >> 10, census.mappings,
                  census.files, census.threads);
}

/* The first rounds start the threads, and fill what is kept from one draw to the next. */
static void check_flat(test_outcome (*run)(test_workload_number number), size_t spare_bytes) {
    test_outcome expected[TEST_WORKLOAD_COUNT];
    for (uint32_t round = 0; round < 2 * TEST_WORKLOAD_COUNT; round++) {
        expected[round % TEST_WORKLOAD_COUNT] = run(round % TEST_WORKLOAD_COUNT);
    }
    size_t held = test_held_bytes();
    test_census before = test_take_census();
    print_census("before", before);

    for (uint32_t round = 0; round < round_count; round++) {
        test_workload_number number = round % TEST_WORKLOAD_COUNT;
        assert_true(test_outcomes_agree(run(number), expected[number]));
    }
    test_census after = test_take_census();
    print_census("after", after);
    assert_in_range(test_held_bytes(), 0, held + spare_bytes);
    assert_true(before.threads >= THREADS && after.threads == before.threads);
    assert_int_equal(after.files, before.files);
#ifndef TEST_IS_SANITIZED /* A sanitizer holds on to freed memory. */
    assert_in_range(after.mappings, 1, before.mappings + SPARE_MAPPINGS);
    assert_in_range(after.resident_bytes, 1, before.resident_bytes + SPARE_RESIDENT_BYTES);
#endif
}

static test_outcome run_alone(test_workload_number number) {
    return test_run_alone(number, THREADS);
}

static void contexts_leave_nothing_behind(void **state) {
    (void)state;
    check_flat(run_alone, 0);
}

static softgl_context *lasting[2];

static test_outcome run_in_lasting_context(test_workload_number number) {
    softgl_make_current(lasting[test_workloads[number].profile]);
    return test_run(number);
}

/* With one thread, what a context keeps does not depend on which workers happened to take part. */
static void objects_leave_nothing_behind(void **state) {
    (void)state;
    for (softgl_profile profile = 0; profile < 2; profile++) {
        lasting[profile] =
            test_open_context((softgl_context_desc){.profile = profile, .threads = 1});
    }
    /* A context keeps the 32 pipelines that it has used last. */
    softgl_make_current(lasting[SOFTGL_PROFILE_CORE]);
    for (int i = 0; i < 32; i++) {
        test_run(TEST_PIPELINES);
    }
    check_flat(run_in_lasting_context, 4096);
    softgl_destroy_context(lasting[0]);
    softgl_destroy_context(lasting[1]);
}

int main(int count, char **arguments) {
    round_count = count > 1 ? (uint32_t)strtoul(arguments[1], NULL, 10) : round_count;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(contexts_leave_nothing_behind),
        cmocka_unit_test(objects_leave_nothing_behind),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
