/* Prints docs/supported.md: the versions, extensions and limits that each kind of context reports.
 */
#include <softgl/softgl.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    CORE,
    COMPATIBILITY,
    ES,
    API_COUNT,
    MOST_EXTENSIONS = 1000,
};

static const char *const api_names[API_COUNT] = {"Core", "Compatibility", "OpenGL ES"};
static softgl_context *contexts[API_COUNT];

static void print_versions(void) {
    puts("## Versions\n\n| API | `GL_VERSION` | `GL_SHADING_LANGUAGE_VERSION` |\n|---|---|---|");
    for (int api = 0; api < API_COUNT; api++) {
        softgl_make_current(contexts[api]);
        printf("| %s | `%s` | `%s` |\n", api_names[api], glGetString(GL_VERSION),
               glGetString(GL_SHADING_LANGUAGE_VERSION));
    }
}

static void print_heading(const char *title, const char *subject, const char *alignment) {
    printf("\n## %s\n\n| %s |", title, subject);
    for (int api = 0; api < API_COUNT; api++) {
        printf(" %s |", api_names[api]);
    }
    printf("\n|---|%s|%s|%s|\n", alignment, alignment, alignment);
}

typedef struct extension {
    const char *name;
    int api;
} extension;

static int compare_names(const void *first, const void *second) {
    return strcmp(((const extension *)first)->name, ((const extension *)second)->name);
}

static void print_extensions(void) {
    static extension all[MOST_EXTENSIONS + 1];
    size_t count = 0;
    for (int api = 0; api < API_COUNT; api++) {
        GLint own_count = 0;
        softgl_make_current(contexts[api]);
        glGetIntegerv(GL_NUM_EXTENSIONS, &own_count);
        for (GLint i = 0; i < own_count && count < MOST_EXTENSIONS; i++) {
            all[count++] = (extension){(const char *)glGetStringi(GL_EXTENSIONS, (GLuint)i), api};
        }
    }
    qsort(all, count, sizeof *all, compare_names);

    print_heading("Extensions", "Extension", ":-:");
    for (size_t first = 0, end = 0; first < count; first = end) {
        const char *marks[API_COUNT] = {"", "", ""};
        for (; end < count && compare_names(&all[first], &all[end]) == 0; end++) {
            marks[all[end].api] = "yes";
        }
        printf("| `%s` | %s | %s | %s |\n", all[first].name, marks[CORE], marks[COMPATIBILITY],
               marks[ES]);
    }
}

/* Leaves the text empty where the context has no such limit. Some limits are pairs. */
static void read_limit(GLenum name, char *text, size_t size) {
    const float unwritten = -12345;
    float values[4] = {unwritten, unwritten};
    GLint64 whole[4] = {0};
    glGetFloatv(name, values);
    glGetInteger64v(name, whole);
    if (glGetError() != GL_NO_ERROR) {
        *text = '\0';
    } else if (values[1] != unwritten) {
        snprintf(text, size, "%g, %g", (double)values[0], (double)values[1]);
    } else if ((float)whole[0] == values[0]) {
        snprintf(text, size, "%lld", (long long)whole[0]);
    } else {
        snprintf(text, size, "%g", (double)values[0]);
    }
}

static void print_limits(void) {
    static const struct {
        const char *text;
        GLenum name;
    } limits[] = {
#define LIMIT(name) {#name, name},
#include "limits.def"
    };
    print_heading("Limits", "Limit", "--:");
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
        char values[API_COUNT][40];
        for (int api = 0; api < API_COUNT; api++) {
            softgl_make_current(contexts[api]);
            read_limit(limits[i].name, values[api], sizeof values[api]);
        }
        if (*values[CORE] || *values[COMPATIBILITY] || *values[ES]) {
            printf("| `%s` | %s | %s | %s |\n", limits[i].text, values[CORE], values[COMPATIBILITY],
                   values[ES]);
        }
    }
}

int main(void) {
    static const softgl_profile profiles[API_COUNT] = {
        SOFTGL_PROFILE_CORE, SOFTGL_PROFILE_COMPATIBILITY, SOFTGL_PROFILE_ES};
    for (int api = 0; api < API_COUNT; api++) {
        softgl_context_desc desc = {.size = sizeof desc, .profile = profiles[api]};
        softgl_status status = softgl_create_context(&desc, &contexts[api]);
        if (status != SOFTGL_OK) {
            fprintf(stderr, "supported: %s\n", softgl_status_string(status));
            return 1;
        }
    }

    puts("# Supported versions, extensions and limits\n\n"
         "This page is what the library reports. `cmake --build build --target renew_supported` "
         "writes it,\n"
         "and a test fails if it is out of date. [opengl.md](opengl.md) says what is missing, and\n"
         "[reliability.md](reliability.md#limits) has the limits that OpenGL has no query for.\n");
    print_versions();
    print_extensions();
    print_limits();
    for (int api = 0; api < API_COUNT; api++) {
        softgl_destroy_context(contexts[api]);
    }
    return 0;
}
