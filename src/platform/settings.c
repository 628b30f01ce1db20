#include "platform/settings.h"

#include "base/debug.h"

#include <stdlib.h>

enum {
    MOST_THREADS = 1024
};

/* An empty variable counts as unset, and so does any in a set-user-ID program. */
static const char *variable(const char *name) {
    const char *value = secure_getenv(name);
    return value ? value : "";
}

static softgl_status choose_threads(int32_t wish, uint32_t *threads) {
    long count = wish;
    if (wish == 0) {
        char *end;
        count = strtol(variable("SOFTGL_THREADS"), &end, 10);
        if (*end) {
            return SOFTGL_ERROR_THREADS;
        }
    }
    *threads = (uint32_t)count;
    return count < 0 || count > MOST_THREADS ? SOFTGL_ERROR_THREADS : SOFTGL_OK;
}

static softgl_status choose_backend(const char *wish, backend_kind *backend) {
    const char *name = wish && *wish ? wish : variable("SOFTGL_BACKEND");
    if (!*name) {
        *backend = backend_best();
        return SOFTGL_OK;
    }
    for (backend_kind kind = 0; kind < BACKEND_KIND_COUNT; kind++) {
        if (strcmp(name, backend_name(kind)) == 0) {
            *backend = kind;
            return backend_is_available(kind) ? SOFTGL_OK : SOFTGL_ERROR_BACKEND_UNAVAILABLE;
        }
    }
    /* The name is kept for an AArch64 JIT. */
    return strcmp(name, "neon") == 0 ? SOFTGL_ERROR_BACKEND_UNAVAILABLE
                                     : SOFTGL_ERROR_BACKEND_UNKNOWN;
}

static uint32_t debug_flag(const char *word, size_t length) {
    static const struct {
        char name[8];
        base_debug_flag flag;
    } options[] = {
        {"errors", BASE_DEBUG_ERRORS},
        {"ir", BASE_DEBUG_IR},
        {"asm", BASE_DEBUG_ASSEMBLY},
        {"perf", BASE_DEBUG_PERF},
    };
    for (size_t i = 0; i < BASE_COUNT(options); i++) {
        if (strlen(options[i].name) == length && memcmp(options[i].name, word, length) == 0) {
            return options[i].flag;
        }
    }
    return 0;
}

static softgl_status choose_debug(uint32_t *flags) {
    static const char separators[] = ", ";
    const char *word = variable("SOFTGL_DEBUG");
    for (word += strspn(word, separators); *word; word += strspn(word, separators)) {
        size_t length = strcspn(word, separators);
        uint32_t flag = debug_flag(word, length);
        if (!flag) {
            return SOFTGL_ERROR_DEBUG_OPTION;
        }
        *flags |= flag;
        word += length;
    }
    return SOFTGL_OK;
}

softgl_status platform_settings(const char *backend, int32_t threads, render_options *options) {
    *options = (render_options){0};
    softgl_status status = choose_threads(threads, &options->threads);
    if (status == SOFTGL_OK) {
        status = choose_backend(backend, &options->backend);
    }
    if (status == SOFTGL_OK) {
        status = choose_debug(&options->debug);
    }
    return status;
}
