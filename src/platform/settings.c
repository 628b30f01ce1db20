#include "platform/settings.h"

#include "base/debug.h"

#include <stdio.h>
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
    return SOFTGL_ERROR_BACKEND_UNKNOWN;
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

bool platform_default_settings(render_options *options) {
    softgl_status status = platform_settings(NULL, 0, options);
    if (status != SOFTGL_OK) {
        fprintf(stderr, "softgl: %s\n", softgl_status_string(status));
    }
    return status == SOFTGL_OK;
}

bool platform_choose_version(gl_profile profile, int32_t major, int32_t minor,
                             gl_context_options *options) {
    static const int32_t first_versions[][2] = {
        [GL_PROFILE_CORE] = {3, 2}, [GL_PROFILE_COMPATIBILITY] = {1, 0}, [GL_PROFILE_ES] = {2, 0}};
    const int32_t *first = first_versions[profile];
    bool is_older = major < first[0] || (major == first[0] && minor < first[1]);
    options->profile = profile;
    options->major = is_older ? first[0] : major;
    options->minor = is_older ? first[1] : minor;
    /* OpenGL ES 1 is no part of the later versions. */
    bool is_es_1 = profile == GL_PROFILE_ES && major == 1;
    return major >= 0 && minor >= 0 && !is_es_1 && gl_context_is_offered(options);
}
