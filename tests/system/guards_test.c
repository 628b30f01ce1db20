/* The guards catch what they are meant to. */
#include "testing.h"

#include "base/memory.h"
#include "system/guards.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Like generated code, this is hidden from sanitizers. */
__attribute__((no_sanitize("address", "thread"))) static void write_at(volatile uint8_t *byte) {
    *byte = 1;
}

/* The signal that ends a process which writes at `offset` of `size` bytes, or zero. */
static int signal_of_write(size_t size, ptrdiff_t offset, bool is_after_free) {
    pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0});
        signal(SIGSEGV, SIG_DFL);
        close(STDERR_FILENO);
        uint8_t *bytes = base_allocate_bulk(NULL, size);
        base_free_bulk(is_after_free ? bytes : NULL);
        write_at(bytes + offset);
        base_free_bulk(is_after_free ? NULL : bytes);
        _exit(0);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFSIGNALED(status) ? WTERMSIG(status) : 0;
}

static void stray_writes_end_the_process(void **state) {
    (void)state;
    test_guard(TEST_GUARD_END);
    assert_int_equal(signal_of_write(100, 0, false), 0);
    assert_int_equal(signal_of_write(100, 99, false), 0);
    assert_int_equal(signal_of_write(100, 100, false), SIGABRT);
    assert_int_equal(signal_of_write(100, 128, false), SIGSEGV);
    assert_int_equal(signal_of_write(100, -1, false), SIGABRT);
    assert_int_equal(signal_of_write(100, 0, true), SIGSEGV);

    test_guard(TEST_GUARD_START);
    assert_int_equal(signal_of_write(100, -1, false), SIGSEGV);
    assert_int_equal(signal_of_write(100, 128, false), SIGABRT);
}

static void guarded_memory_counts_against_its_budget(void **state) {
    (void)state;
    base_budget *budget = base_budget_create(10000);
    for (int turn = 0; turn < 2; turn++) {
        void *memory = base_allocate_bulk(budget, 6000);
        assert_non_null(memory);
        assert_null(base_allocate_bulk(budget, 6000));
        base_free_bulk(memory);
    }
    base_budget_release(budget);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stray_writes_end_the_process),
        cmocka_unit_test(guarded_memory_counts_against_its_budget),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
