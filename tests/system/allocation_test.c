/* Refuses each allocation of the workloads in turn, both once and from then on.
 *
 * Most come from a few loops of the compiler, so by default only the first from each place in the
 * code is refused. With the argument `all`, every one is. A second argument names one workload. */
#include "testing.h"

#include "base/hash.h"
#include "system/faults.h"
#include "system/workloads/workloads.h"

#include <execinfo.h>
#include <string.h>

enum {
    MOST_REQUESTS = 1 << 14,
    /* About half of these are the test's and src/base's own. */
    FRAMES_OF_A_PLACE = 8,
};

static bool refuses_all;
static const char *only_workload;

/* The places met so far in any workload, and which of this one's requests came from a new one. */
static uint64_t places[MOST_REQUESTS];
static size_t place_count;
static bool is_from_new_place[MOST_REQUESTS];

static void note_place(uint64_t request) {
    void *frames[FRAMES_OF_A_PLACE] = {0};
    backtrace(frames, FRAMES_OF_A_PLACE);
    size_t index = 0;
    places[place_count] = base_hash(frames, sizeof frames);
    while (places[index] != places[place_count]) {
        index++;
    }
    assert_true(request < MOST_REQUESTS && place_count + 1 < MOST_REQUESTS);
    is_from_new_place[request] = index == place_count;
    place_count += index == place_count;
}

/* What a context had before memory ran out, and shares with the one that runs the workload. */
typedef struct belongings {
    softgl_context *context;
    GLuint buffer, texture;
} belongings;

static belongings make_belongings(softgl_profile profile) {
    belongings made = {.context = test_open_context((softgl_context_desc){.profile = profile})};
    made.buffer = test_new_buffer(GL_ARRAY_BUFFER, 64, test_noise());
    made.texture = test_new_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, test_noise());
    return made;
}

static void check_and_destroy(belongings kept) {
    uint8_t bytes[2][64] = {0};
    softgl_make_current(kept.context);
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, sizeof bytes[0], bytes[0]);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, bytes[1]);
    assert_memory_equal(bytes[0], test_noise(), sizeof bytes[0]);
    assert_memory_equal(bytes[1], test_noise(), sizeof bytes[1]);
    softgl_destroy_context(kept.context);
}

static void check(bool holds, const char *what, test_workload_number number, uint32_t granted,
                  uint32_t refused) {
    if (!holds) {
        fail_msg("%s, with %u refusals after %u allocations: %s", test_workloads[number].name,
                 refused, granted, what);
    }
}

/* Returns the outcome under refusal, and counts the requests. */
static test_outcome run_refusing(test_workload_number number, uint32_t granted, uint32_t refused,
                                 const test_outcome *expected, test_observer *observer) {
    size_t held = test_held_bytes();
    softgl_context_desc desc = {.profile = test_workloads[number].profile, .threads = 1};
    belongings kept = make_belongings(desc.profile);
    desc.share = kept.context;

    test_refuse(TEST_MEMORY, granted, refused);
    test_observe(observer);
    softgl_context *context = test_open_context(desc);
    test_outcome outcome = context ? test_run(number) : (test_outcome){.error = GL_OUT_OF_MEMORY};
    test_observe(NULL);
    check(!refused || test_refusals(TEST_MEMORY), "none was refused", number, granted, refused);
    test_grant(TEST_MEMORY);

    if (context && outcome.error && expected) {
        check(test_outcomes_agree(test_run(number), *expected), "the context does not recover",
              number, granted, refused);
    }
    test_refuse(TEST_MEMORY, 0, TEST_FOR_GOOD);
    softgl_destroy_context(context);
    test_grant(TEST_MEMORY);
    check_and_destroy(kept);
    check(test_held_bytes() == held, "memory leaks", number, granted, refused);
    return outcome;
}

static uint32_t request_count;

static void note_request(uint64_t request) {
    note_place(request);
    request_count = (uint32_t)request + 1;
}

static void refuse_in_turn(test_workload_number number) {
    test_outcome expected = run_refusing(number, 0, 0, NULL, note_request);
    assert_int_equal(expected.error, GL_NO_ERROR);
    uint32_t tried = 0;
    for (uint32_t granted = 0; granted < request_count; granted++) {
        for (int turn = 0; turn < 2 && (refuses_all || is_from_new_place[granted]); turn++) {
            uint32_t refused = turn ? TEST_FOR_GOOD : 1;
            test_outcome outcome = run_refusing(number, granted, refused, &expected, NULL);
            check(outcome.error == GL_OUT_OF_MEMORY || test_outcomes_agree(outcome, expected),
                  outcome.error ? "another error comes first" : "a wrong result, and no error",
                  number, granted, refused);
            tried += turn;
        }
    }
    print_message("%s: %u of %u allocations\n", test_workloads[number].name, tried, request_count);
}

static void a_refusal_gives_an_error_or_changes_nothing(void **state) {
    (void)state;
    for (test_workload_number number = 0; number < TEST_WORKLOAD_COUNT; number++) {
        if (!only_workload || strcmp(only_workload, test_workloads[number].name) == 0) {
            refuse_in_turn(number);
        }
    }
}

int main(int count, char **arguments) {
    refuses_all = count > 1 && strcmp(arguments[1], "all") == 0;
    only_workload = count > 2 ? arguments[2] : NULL;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_refusal_gives_an_error_or_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
