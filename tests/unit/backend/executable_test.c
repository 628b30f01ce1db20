/* The pages that code lives in, and what happens where the system refuses them. */
#include "backend/executable.h"
#include "base/debug.h"
#include "testing.h"

#include <errno.h>
#include <inttypes.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    CANNOT_FILTER = 77
};

static const uint8_t some_code[] = {1, 2, 3, 4, 5};

/* As a hardened service's sandbox does. */
static bool refuse_executable_memory(void) {
    struct sock_filter rules[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mprotect, 0, 3),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[2])),
        BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, PROT_EXEC, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    struct sock_fprog filter = {BASE_COUNT(rules), rules};
    return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
           prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0;
}

static void the_interpreter_serves_where_executable_memory_is_refused(void **state) {
    (void)state;
    pid_t child = fork();
    if (child == 0) {
        if (!refuse_executable_memory()) {
            _exit(CANNOT_FILTER);
        }
        _exit(backend_best() != BACKEND_INTERPRETER || backend_is_available(BACKEND_AVX2) ||
              backend_make_executable(some_code, sizeof some_code, 0, &(backend_options){0}));
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    if (WIFEXITED(status) && WEXITSTATUS(status) == CANNOT_FILTER) {
        skip();
    }
    assert_int_equal(status, 0);
}

/* Returns the line of /proc/self/maps from the permissions on, or "" where nothing is mapped. */
static const char *mapping_at(uintptr_t address, char *line, int size) {
    FILE *maps = fopen("/proc/self/maps", "re");
    assert_non_null(maps);
    const char *found = "";
    while (!*found && fgets(line, size, maps)) {
        char *rest;
        uintptr_t start = strtoull(line, &rest, 16);
        if (*rest == '-' && start <= address && address < strtoull(rest + 1, &rest, 16)) {
            found = rest + 1;
        }
    }
    fclose(maps);
    return found;
}

static void code_cannot_be_written_and_goes_when_destroyed(void **state) {
    (void)state;
    assert_true(backend_executable_memory_works());
    backend_code *code =
        backend_make_executable(some_code, sizeof some_code, 0, &(backend_options){0});
    assert_non_null(code);
    uintptr_t address = (uintptr_t)code->entry;
    assert_memory_equal((const void *)address, some_code, sizeof some_code);

    char line[512];
    assert_int_equal(strncmp(mapping_at(address, line, sizeof line), "r-xp", 4), 0);
    backend_destroy(code);
    assert_int_not_equal(strncmp(mapping_at(address, line, sizeof line), "r-xp", 4), 0);
}

static void perf_learns_a_routines_name_only_on_request(void **state) {
    (void)state;
    char path[32];
    snprintf(path, sizeof path, "/tmp/perf-%d.map", (int)getpid());
    remove(path);
    backend_options options = {.name = "fragment"};
    backend_destroy(backend_make_executable(some_code, sizeof some_code, 0, &options));
    assert_int_not_equal(access(path, F_OK), 0);

    options.debug = BASE_DEBUG_PERF;
    backend_code *code = backend_make_executable(some_code, sizeof some_code, 0, &options);
    char expected[64];
    snprintf(expected, sizeof expected, "%" PRIxPTR " 5 softgl fragment\n", (uintptr_t)code->entry);
    backend_destroy(code);

    char line[64];
    FILE *map = fopen(path, "re");
    assert_non_null(map);
    remove(path);
    assert_non_null(fgets(line, sizeof line, map));
    fclose(map);
    assert_string_equal(line, expected);
}

int main(void) {
    /* The refusal comes first, since a child would inherit the knowledge that it once worked. */
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_interpreter_serves_where_executable_memory_is_refused),
        cmocka_unit_test(code_cannot_be_written_and_goes_when_destroyed),
        cmocka_unit_test(perf_learns_a_routines_name_only_on_request),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
