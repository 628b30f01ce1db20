/* Gives each routine pages of its own, which turn from writable to executable once filled. */
#include "backend/executable.h"

#include "base/debug.h"
#include "base/memory.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct executable_code {
    backend_code code;
    void *pages;
    size_t size;
} executable_code;

/* Only success is remembered, since a failure may pass. A later refusal undoes it. */
static atomic_bool has_worked;

static void *map_code(const uint8_t *bytes, size_t size) {
    char *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) {
        return NULL;
    }
    memcpy(pages, bytes, size);
    if (mprotect(pages, size, PROT_READ | PROT_EXEC) != 0) {
        atomic_store(&has_worked, false);
        munmap(pages, size);
        return NULL;
    }
    __builtin___clear_cache(pages, pages + size);
    return pages;
}

bool backend_executable_memory_works(void) {
    if (!atomic_load(&has_worked)) {
        const uint8_t trial = 0;
        void *pages = map_code(&trial, sizeof trial);
        if (!pages) {
            return false;
        }
        munmap(pages, sizeof trial);
        atomic_store(&has_worked, true);
    }
    return true;
}

/* Linux perf looks in this file for the names of code that no file backs. */
static void add_to_perf_map(const executable_code *code, const char *name) {
    char path[32];
    snprintf(path, sizeof path, "/tmp/perf-%d.map", (int)getpid());
    int file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0600);
    if (file >= 0) {
        dprintf(file, "%" PRIxPTR " %zx softgl %s\n", (uintptr_t)code->pages, code->size,
                name ? name : "routine");
        close(file);
    }
}

static void destroy(backend_code *code) {
    executable_code *executable = (executable_code *)code;
    munmap(executable->pages, executable->size);
    base_free(executable);
}

backend_code *backend_make_executable(const uint8_t *bytes, size_t size, size_t scratch_size,
                                      const backend_options *options) {
    size_t held = base_align(size, (size_t)sysconf(_SC_PAGESIZE));
    executable_code *executable = base_allocate_holder(sizeof *executable, held);
    void *pages = executable ? map_code(bytes, size) : NULL;
    if (!pages) {
        base_free(executable);
        return NULL;
    }
    *executable = (executable_code){
        .code = {.entry = (backend_entry *)pages, .destroy = destroy, .scratch_size = scratch_size},
        .pages = pages,
        .size = size,
    };
    if (options->debug & BASE_DEBUG_PERF) {
        add_to_perf_map(executable, options->name);
    }
    return &executable->code;
}
