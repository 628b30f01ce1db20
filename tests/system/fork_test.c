/* A child of fork() draws, whatever the parent's threads were doing. */
#include "testing.h"

#include "base/spin.h"
#include "system/faults.h"
#include "system/process.h"
#include "system/workloads/workloads.h"

#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>

static test_outcome expected;
static softgl_context *own;

static int draw_in_parent(void **state) {
    (void)state;
    own = test_open_context((softgl_context_desc){.threads = 2});
    expected = test_run(TEST_TRIANGLE);
    return expected.error != GL_NO_ERROR;
}

static int destroy_context(void **state) {
    (void)state;
    softgl_destroy_context(own);
    return 0;
}

/* With the context that it inherits, and then with a new one. */
static bool draw_in_child(void) {
    return test_outcomes_agree(test_run(TEST_TRIANGLE), expected) &&
           test_outcomes_agree(test_run_alone(TEST_TRIANGLE, 2), expected) &&
           test_take_census().threads >= 2;
}

static bool draw_in_child_and_grandchild(void) {
    return draw_in_child() && softgl_make_current(own) == SOFTGL_OK &&
           test_succeeds_in_child(draw_in_child);
}

static void children_and_their_children_draw(void **state) {
    (void)state;
    assert_true(test_succeeds_in_child(draw_in_child_and_grandchild));
    assert_true(test_outcomes_agree(test_run(TEST_TRIANGLE), expected));
}

static bool finds_white(void) {
    uint32_t pixel = 0;
    glReadPixels(TEST_WIDTH - 1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
    return pixel == UINT32_MAX;
}

static void both_finish_the_draws_that_were_recorded(void **state) {
    (void)state;
    softgl_context *context = test_open_context(
        (softgl_context_desc){.profile = SOFTGL_PROFILE_COMPATIBILITY, .threads = 2});
    glRecti(-1, -1, 1, 1);
    assert_true(test_succeeds_in_child(finds_white));
    assert_true(finds_white());
    softgl_destroy_context(context);
}

static sem_t is_inside, has_forked;

static void dawdle(uint64_t request) {
    if (request == 0) {
        sem_post(&is_inside);
        usleep(50000);
    }
}

/* It allocates nothing after its one call, for a sanitizer's heap does not survive a fork. */
static void *compile_slowly(void *unused) {
    softgl_context *context = test_open_context((softgl_context_desc){.share = own});
    GLuint shader = glCreateShader(GL_VERTEX_SHADER);
    glShaderSource(shader, 1, (const char *const[]){test_vertex_source}, NULL);
    test_grant(TEST_MEMORY);
    test_observe(dawdle);
    glCompileShader(shader);
    sem_wait(&has_forked);
    softgl_destroy_context(context);
    return unused;
}

static void a_child_draws_though_a_sharing_thread_was_compiling(void **state) {
    (void)state;
    pthread_t thread;
    sem_init(&is_inside, 0, 0);
    sem_init(&has_forked, 0, 0);
    pthread_create(&thread, NULL, compile_slowly, NULL);
    sem_wait(&is_inside);
    test_observe(NULL);
    bool has_drawn = test_succeeds_in_child(draw_in_child);
    sem_post(&has_forked);
    pthread_join(thread, NULL);
    assert_true(has_drawn);
}

static base_spin_lock lock;

static bool take_lock(void) {
    base_spin_acquire(&lock);
    return true;
}

static void a_spin_lock_is_open_in_the_child(void **state) {
    (void)state;
    base_spin_acquire(&lock);
    assert_true(test_succeeds_in_child(take_lock));
}

static atomic_bool should_stop;

static void *keep_busy(void *share) {
    for (uint32_t turn = 0; !should_stop; turn++) {
        softgl_context *context =
            test_open_context((softgl_context_desc){.threads = 3, .share = share});
        test_run(turn % TEST_FIXED_FUNCTION);
        softgl_destroy_context(context);
    }
    return NULL;
}

static void children_draw_while_other_threads_are_at_work(void **state) {
    (void)state;
#ifdef TEST_IS_SANITIZED /* A child would inherit the locks of the sanitizer's own heap. */
    skip();
#endif
    pthread_t threads[2];
    pthread_create(&threads[0], NULL, keep_busy, own);
    pthread_create(&threads[1], NULL, keep_busy, NULL);
    bool have_drawn = true;
    for (int child = 0; child < 40 && have_drawn; child++) {
        have_drawn = test_succeeds_in_child(draw_in_child);
    }
    should_stop = true;
    pthread_join(threads[0], NULL);
    pthread_join(threads[1], NULL);
    assert_true(have_drawn);
}

#define fork_test(function) \
    cmocka_unit_test_setup_teardown(function, draw_in_parent, destroy_context)

int main(void) {
    const struct CMUnitTest tests[] = {
        fork_test(children_and_their_children_draw),
        fork_test(both_finish_the_draws_that_were_recorded),
        fork_test(a_child_draws_though_a_sharing_thread_was_compiling),
        fork_test(a_spin_lock_is_open_in_the_child),
        fork_test(children_draw_while_other_threads_are_at_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
