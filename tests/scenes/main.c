/* Draws every scene in several ways, and compares its hash with the one in a file. */
#include "scene.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_SCENES = 128,
    LONGEST_NAME = 64,
    USAGE_ERROR = 2,
};

static const char usage[] =
    "usage: scenes [--renew] [--pictures FOLDER] HASHES [BACKEND:THREADS...]\n"
    "With no way named, it tries each back end that this processor runs. An empty BACKEND is the "
    "best.\n"
    "  --renew     rewrite the file HASHES, if all the ways agree\n"
    "  --pictures  save each scene in the folder, as NAME-BACKEND:THREADS.ppm\n";

static const char *const usual_ways[] = {"interpreter:3", "avx2:1",   "avx2:2",    "avx2:16",
                                         "avx512:1",      "avx512:2", "avx512:16", "neon:1",
                                         "neon:16",       NULL};

typedef struct entry {
    const scene *scene;
    uint64_t hash; /* Zero until it is known. */
} entry;

typedef struct suite {
    entry entries[MOST_SCENES];
    uint32_t count;
    bool renews;
    const char *pictures;
} suite;

static bool list_scenes(suite *all) {
    const scene *const groups[] = {texture_scenes, fragment_scenes, geometry_scenes, shading_scenes,
                                   legacy_scenes};
    for (size_t i = 0; i < SCENE_COUNT(groups); i++) {
        for (const scene *each = groups[i]; each->name; each++) {
            if (all->count == MOST_SCENES) {
                fprintf(stderr, "there are more than %d scenes\n", MOST_SCENES);
                return false;
            }
            all->entries[all->count++].scene = each;
        }
    }
    return true;
}

static bool read_hashes(suite *all, const char *path) {
    FILE *file = fopen(path, "re");
    if (!file) {
        perror(path);
        return false;
    }
    char line[2 * LONGEST_NAME];
    while (fgets(line, sizeof line, file)) {
        char *name;
        uint64_t hash = strtoull(line, &name, 16);
        name += strspn(name, " ");
        name[strcspn(name, "\n")] = '\0';
        for (entry *each = all->entries; each < all->entries + all->count; each++) {
            each->hash = strcmp(name, each->scene->name) == 0 ? hash : each->hash;
        }
    }
    fclose(file);
    return true;
}

static bool write_hashes(const suite *all, const char *path) {
    FILE *file = fopen(path, "we");
    for (const entry *each = all->entries; file && each < all->entries + all->count; each++) {
        fprintf(file, "%016" PRIx64 " %s\n", each->hash, each->scene->name);
    }
    if (!file || fclose(file) != 0) {
        perror(path);
        return false;
    }
    return true;
}

/* A way is BACKEND:THREADS. */
static softgl_status create_context(const scene *which, const char *way, softgl_context **context) {
    char backend[LONGEST_NAME];
    size_t length = strcspn(way, ":");
    snprintf(backend, sizeof backend, "%.*s", (int)length, way);
    softgl_context_desc desc = {
        .size = sizeof desc,
        .width = SCENE_WIDTH,
        .height = SCENE_HEIGHT,
        .color_format = which->color_format,
        .depth_format = which->depth_format,
        .samples = which->samples,
        .profile = SOFTGL_PROFILE_COMPATIBILITY,
        .threads = way[length] ? (int32_t)strtol(way + length + 1, NULL, 10) : 0,
        .backend = backend,
    };
    return softgl_create_context(&desc, context);
}

static bool is_available(const char *way) {
    softgl_context *context;
    softgl_status status = create_context(&(scene){0}, way, &context);
    softgl_destroy_context(context);
    return status != SOFTGL_ERROR_BACKEND_UNAVAILABLE;
}

static bool save_picture(const suite *all, const scene *which, const char *way) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s-%s.ppm", all->pictures, which->name, way);
    if (!scene_save_picture(path)) {
        perror(path);
        return false;
    }
    return true;
}

static bool check(const suite *all, entry *expected, const char *way) {
    const scene *which = expected->scene;
    softgl_context *context;
    softgl_status status = create_context(which, way, &context);
    if (status != SOFTGL_OK) {
        fprintf(stderr, "%s: %s\n", way, softgl_status_string(status));
        return false;
    }
    softgl_make_current(context);
    uint64_t hash = scene_run(which);
    softgl_destroy_context(context);

    if (all->renews && !expected->hash) {
        expected->hash = hash;
    }
    if (hash != expected->hash) {
        fprintf(stderr, "%s on %s: %016" PRIx64 " and not %016" PRIx64 "\n", which->name, way, hash,
                expected->hash);
    }
    bool is_saved = !all->pictures || save_picture(all, which, way);
    return hash && hash == expected->hash && is_saved;
}

static bool check_all(suite *all, const char *const *ways) {
    bool all_match = true;
    for (const char *const *way = ways; *way; way++) {
        if (ways == usual_ways && !is_available(*way)) {
            continue;
        }
        uint32_t matches = 0;
        for (uint32_t i = 0; i < all->count; i++) {
            matches += check(all, &all->entries[i], *way);
        }
        printf("%s: %u of %u scenes match\n", *way, matches, all->count);
        all_match &= matches == all->count;
    }
    return all_match;
}

int main(int argument_count, char **arguments) {
    static suite all;
    const char *const *next = (const char *const *)arguments + (argument_count > 0);
    for (; *next && **next == '-'; next++) {
        if (strcmp(*next, "--renew") == 0) {
            all.renews = true;
        } else if (strcmp(*next, "--pictures") == 0 && next[1]) {
            all.pictures = *++next;
        } else {
            break;
        }
    }
    if (!*next || **next == '-') {
        fputs(usage, stderr);
        return USAGE_ERROR;
    }

    const char *path = *next++;
    bool passes = list_scenes(&all) && (all.renews || read_hashes(&all, path)) &&
                  check_all(&all, *next ? next : usual_ways) &&
                  (!all.renews || write_hashes(&all, path));
    return passes ? EXIT_SUCCESS : EXIT_FAILURE;
}
