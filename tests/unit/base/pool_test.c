#include "testing.h"

#include "base/pool.h"

#include <fenv.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    ITEMS = 1000,
    THREADS = 5
};

typedef struct work {
    atomic_uint next;
    atomic_uint workers; /* A bit for each that came. */
    atomic_bool is_wrong;
    uint8_t done[ITEMS];
} work;

static void claim(void *data, uint32_t worker) {
    work *shared = data;
    uint32_t before = atomic_fetch_or(&shared->workers, 1U << worker);
    if (worker >= THREADS || (before >> worker & 1)) {
        shared->is_wrong = true;
    }
    for (uint32_t item = shared->next++; item < ITEMS; item = shared->next++) {
        shared->done[item]++;
    }
}

static void *run_rounds(void *succeeded) {
    bool is_right = true;
    for (int round = 0; round < 300; round++) {
        work shared = {0};
        base_pool_run(THREADS, claim, &shared);
        is_right &= !shared.is_wrong;
        for (int item = 0; item < ITEMS; item++) {
            is_right &= shared.done[item] == 1;
        }
    }
    *(bool *)succeeded = is_right;
    return NULL;
}

static void callers_on_several_threads_share_the_pool(void **state) {
    (void)state;
    pthread_t callers[3];
    bool succeeded[3] = {false};
    for (int i = 0; i < 3; i++) {
        assert_int_equal(pthread_create(&callers[i], NULL, run_rounds, &succeeded[i]), 0);
    }
    for (int i = 0; i < 3; i++) {
        pthread_join(callers[i], NULL);
        assert_true(succeeded[i]);
    }
}

/* Returns only once another worker has come. */
static void meet(void *data, uint32_t worker) {
    atomic_uint *arrived = data;
    (void)worker;
    (*arrived)++;
    while (*arrived < 2) {
        sched_yield();
    }
}

static void a_forked_child_starts_workers_of_its_own(void **state) {
    (void)state;
    atomic_uint arrived = 0;
    base_pool_run(2, meet, &arrived);
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        arrived = 0;
        base_pool_run(2, meet, &arrived);
        _exit(0);
    }
    int status = -1;
    waitpid(child, &status, 0);
    assert_int_equal(status, 0);
}

static void add_a_little(void *data, uint32_t worker) {
    volatile float one = 1;
    (void)worker;
    *(float *)data = one + 0x1p-30F;
}

static void a_job_rounds_to_nearest_and_the_callers_mode_returns(void **state) {
    (void)state;
    volatile float inside;
    volatile float outside;
    fesetround(FE_UPWARD);
    base_pool_run(1, add_a_little, (void *)&inside);
    void (*volatile directly)(void *, uint32_t) = add_a_little;
    directly((void *)&outside, 0);
    fesetround(FE_TONEAREST);
    assert_true(inside == 1);
    assert_true(outside > 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(callers_on_several_threads_share_the_pool),
        cmocka_unit_test(a_forked_child_starts_workers_of_its_own),
        cmocka_unit_test(a_job_rounds_to_nearest_and_the_callers_mode_returns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
