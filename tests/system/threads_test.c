/* Contexts on many threads, objects that change under other threads' draws, and signals. */
#include "testing.h"

#include "base/basics.h"
#include "base/pool.h"
#include "system/process.h"
#include "system/workloads/workloads.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

enum {
    CALLERS = 6,
    THREADS_EACH = 3,
    ROUNDS = 80,
    INDEX_COUNT = 30000,
    NAME = 1, /* Of the shared texture, vertex buffer and list. */
    ELEMENTS = 2,
};

/* Each function gets its number, and returns NULL for failure. */
static void run_together(void *(*function)(void *), size_t count) {
    static size_t numbers[CALLERS];
    pthread_t threads[CALLERS];
    void *results[CALLERS];
    for (size_t i = 0; i < count; i++) {
        numbers[i] = i;
        assert_int_equal(pthread_create(&threads[i], NULL, function, &numbers[i]), 0);
    }
    for (size_t i = 0; i < count; i++) {
        pthread_join(threads[i], &results[i]);
    }
    for (size_t i = 0; i < count; i++) {
        assert_non_null(results[i]);
    }
}

static test_outcome expected[TEST_WORKLOAD_COUNT];
static softgl_context *owner;

/* Half of the contexts share with one another. */
static void *run_some_workloads(void *own_number) {
    size_t first = *(size_t *)own_number;
    bool agrees = true;
    for (size_t turn = 0; turn < 4; turn++) {
        test_workload_number number = (first + 3 * turn) % TEST_WORKLOAD_COUNT;
        softgl_context *context =
            test_open_context((softgl_context_desc){.profile = test_workloads[number].profile,
                                                    .threads = THREADS_EACH,
                                                    .memory_limit = turn % 2 * (64 << 20),
                                                    .share = first % 2 ? owner : NULL});
        agrees &= test_outcomes_agree(test_run(number), expected[number]);
        softgl_destroy_context(context);
    }
    return agrees ? own_number : NULL;
}

static void contexts_on_many_threads_share_one_pool(void **state) {
    (void)state;
    for (test_workload_number number = 0; number < TEST_WORKLOAD_COUNT; number++) {
        expected[number] = test_run_alone(number, THREADS_EACH);
    }
    size_t threads = test_take_census().threads;
    owner = test_open_context((softgl_context_desc){0});
    run_together(run_some_workloads, CALLERS);
    softgl_destroy_context(owner);

    /* A thread that has been joined may still be listed for a moment. */
    for (int wait = 0; wait < 1000 && test_take_census().threads > threads; wait++) {
        usleep(1000);
    }
    assert_int_equal(test_take_census().threads, threads);
}

static const float corners[] = {-1, -1, 3, -1, -1, 3, 0, 0, 0, 0};
/* There are enough that a thread is now and then interrupted as it reads them. */
static const GLubyte indices[INDEX_COUNT + 2] = {0, 1, 2};
static const uint32_t green[16] = {0xff00ff00, 0xff00ff00, 0xff00ff00, 0xff00ff00};
static _Atomic GLuint shared_program;
static atomic_uint drawers;

/* Every version draws the same, and each has a new size, so it gets new storage. */
static void define_objects(uint32_t version) {
    glBindBuffer(GL_ARRAY_BUFFER, NAME);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)sizeof(float[2]) * (3 + version % 3), corners,
                 GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, ELEMENTS);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, INDEX_COUNT + version % 3, indices, GL_STATIC_DRAW);
    glBindTexture(GL_TEXTURE_2D, NAME);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, (GLsizei)(1 + version % 2), 1, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, green);
    glNewList(NAME, GL_COMPILE);
    glRecti(-1, -1, 1, 1);
    glEndList();
}

static void change_objects(void) {
    for (uint32_t version = 1; atomic_load_explicit(&drawers, memory_order_relaxed); version++) {
        define_objects(version);
        if (version % 256 == 0) {
            glLinkProgram(shared_program);
        }
        sched_yield();
    }
}

/* By each of the ways that read a buffer: in the batch, for client arrays, and one at a time. */
static void draw_somehow(uint32_t round) {
    glBindBuffer(GL_ARRAY_BUFFER, round % 4 == 1 ? 0 : NAME);
    glVertexPointer(2, GL_FLOAT, 0, round % 4 == 1 ? corners : NULL);
    if (round % 4 < 2) {
        glDrawArrays(GL_POINTS, 0, 1);
        glDrawElements(GL_TRIANGLES, INDEX_COUNT, GL_UNSIGNED_BYTE, NULL);
    } else if (round % 4 == 2) {
        glBegin(GL_TRIANGLES);
        for (GLint element = 0; element < 3; element++) {
            glArrayElement(element);
            sched_yield();
        }
        glEnd();
    } else {
        glCallList(NAME);
    }
}

static bool draw_shared_objects(void) {
    bool is_right = true;
    glUseProgram(shared_program);
    glBindTexture(GL_TEXTURE_2D, NAME);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, ELEMENTS);
    glEnableClientState(GL_VERTEX_ARRAY);
    for (uint32_t round = 0; round < ROUNDS; round++) {
        uint32_t pixel = 0;
        glClear(GL_COLOR_BUFFER_BIT);
        draw_somehow(round);
        glReadPixels(TEST_WIDTH - 2, 5, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
        is_right &= pixel == green[0];
        sched_yield();
    }
    atomic_fetch_sub_explicit(&drawers, 1, memory_order_relaxed);
    return is_right;
}

static void *change_or_draw(void *own_number) {
    softgl_context *context = test_open_context((softgl_context_desc){
        .profile = SOFTGL_PROFILE_COMPATIBILITY, .threads = 2, .share = owner});
    bool is_right = true;
    if (*(size_t *)own_number == 0) {
        change_objects();
    } else {
        is_right = draw_shared_objects();
    }
    is_right &= glGetError() == GL_NO_ERROR;
    softgl_destroy_context(context);
    return is_right ? own_number : NULL;
}

static void make_shared_objects(void) {
    owner = test_open_context((softgl_context_desc){.profile = SOFTGL_PROFILE_COMPATIBILITY});
    define_objects(0);
    shared_program = test_use_program((test_sources){
        .fragment = "uniform sampler2D picture;\n"
                    "void main() { gl_FragColor = texture2D(picture, vec2(0.3)); }\n"});
    glUseProgram(0);
    softgl_make_current(NULL);
}

static void draws_are_right_while_another_thread_redefines_what_they_use(void **state) {
    (void)state;
    make_shared_objects();
    drawers = 3;
    run_together(change_or_draw, 4);
    softgl_destroy_context(owner);
}

static void *delete_everything(void *success) {
    softgl_make_current(owner);
    glDeleteBuffers(2, (const GLuint[]){NAME, ELEMENTS});
    glDeleteTextures(1, (const GLuint[]){NAME});
    glDeleteLists(NAME, 1);
    glDeleteProgram(shared_program);
    softgl_destroy_context(owner);
    return success;
}

static void a_batch_outlives_its_objects_and_the_context_that_made_them(void **state) {
    (void)state;
    for (uint32_t round = 0; round < 4; round++) {
        uint32_t pixel = 0;
        make_shared_objects();
        softgl_context *context = test_open_context(
            (softgl_context_desc){.profile = SOFTGL_PROFILE_COMPATIBILITY, .share = owner});
        glUseProgram(shared_program);
        glBindTexture(GL_TEXTURE_2D, NAME);
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, ELEMENTS);
        glEnableClientState(GL_VERTEX_ARRAY);
        draw_somehow(round);
        glUseProgram(0);
        glBindTexture(GL_TEXTURE_2D, 0);

        pthread_t thread;
        pthread_create(&thread, NULL, delete_everything, &pixel);
        glReadPixels(TEST_WIDTH - 2, 5, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
        pthread_join(thread, NULL);
        assert_int_equal(pixel, green[0]);
        softgl_destroy_context(context);
    }
}

static sigset_t masks[2];
static atomic_uint arrivals;

static void note_mask(void *data, uint32_t worker) {
    (void)data;
    pthread_sigmask(SIG_BLOCK, NULL, &masks[worker]);
    for (arrivals++; arrivals < 2;) {
        sched_yield();
    }
}

static bool have_same_signals(const sigset_t *a, const sigset_t *b) {
    bool are_same = true;
    for (int number = 1; number < NSIG; number++) {
        are_same &= sigismember(a, number) == sigismember(b, number);
    }
    return are_same;
}

/* It comes first, so that the pool's threads start here. */
static void handlers_and_masks_are_left_alone(void **state) {
    (void)state;
    struct sigaction actions[2][NSIG] = {0};
    sigset_t own;
    sigemptyset(&own);
    sigaddset(&own, SIGUSR1);
    pthread_sigmask(SIG_SETMASK, &own, NULL);
    for (int turn = 0; turn < 2; turn++) {
        for (int number = 1; number < NSIG; number++) {
            sigaction(number, NULL, &actions[turn][number]);
            assert_true(!turn || actions[0][number].sa_handler == actions[1][number].sa_handler);
        }
        test_run_alone(TEST_TRIANGLE, 2);
    }

    base_pool_run(2, note_mask, NULL);
    assert_true(have_same_signals(&masks[0], &own));
    assert_true(sigismember(&masks[1], SIGINT) && sigismember(&masks[1], SIGALRM));
    assert_false(sigismember(&masks[1], SIGSEGV) || sigismember(&masks[1], SIGBUS));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(handlers_and_masks_are_left_alone),
        cmocka_unit_test(contexts_on_many_threads_share_one_pool),
        cmocka_unit_test(draws_are_right_while_another_thread_redefines_what_they_use),
        cmocka_unit_test(a_batch_outlives_its_objects_and_the_context_that_made_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
