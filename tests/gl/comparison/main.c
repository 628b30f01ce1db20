/* Draws seeded scenes on two implementations of OpenGL, and compares them.
 *
 *     gl_comparison VENDOR_FILE REFERENCE_VENDOR_FILE [FIRST_SEED [COUNT]]
 *
 * libglvnd reads its vendor file once, so each implementation gets a process of its own, which
 * sends its scenes down a pipe. A difference is a question, not a verdict: llvmpipe has faults too.
 */
#include "comparison/scene.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    DEFAULT_COUNT = 60
};

typedef struct seeds {
    long first, count;
} seeds;

static void (*const scene_kinds[])(scene *self) = {scene_draw_sampling, scene_draw_fragments,
                                                   scene_draw_blit};

/* In a new context, so that no scene depends on the one before. */
static bool draw_scene(EGLDisplay display, long seed, scene *result) {
    static const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION,
                                        3,
                                        EGL_CONTEXT_MINOR_VERSION,
                                        3,
                                        EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                        EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                        EGL_NONE};
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes);
    if (!context || !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) {
        return false;
    }
    GLuint vertex_array;
    glGenVertexArrays(1, &vertex_array);
    glBindVertexArray(vertex_array);

    memset(result, 0, sizeof *result);
    result->random.state = seed;
    scene_kinds[seed % COUNT_OF(scene_kinds)](result);
    result->error = glGetError();
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    return eglDestroyContext(display, context);
}

static bool draw_scenes(const char *vendor_file, seeds range, FILE *output) {
    static scene result;
    setenv("__EGL_VENDOR_LIBRARY_FILENAMES", vendor_file, 1);
    setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
    setenv("GALLIVM_PERF", "nopt", 1); /* Compiling is nearly all of llvmpipe's time here. */
    setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    bool succeeds = output && eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API);
    for (long seed = range.first; succeeds && seed < range.first + range.count; seed++) {
        succeeds = draw_scene(display, seed, &result) &&
                   fwrite(&result, sizeof result, 1, output) == 1 && fflush(output) == 0;
    }
    if (!succeeds) {
        fprintf(stderr, "%s stopped, with EGL error 0x%x\n", vendor_file, eglGetError());
    }
    return succeeds;
}

/* Returns the pipe that the scenes arrive on, or NULL. */
static FILE *start_drawing(const char *vendor_file, seeds range) {
    int ends[2];
    pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child < 0) {
        return NULL;
    }
    if (child == 0) {
        close(ends[0]);
        _exit(draw_scenes(vendor_file, range, fdopen(ends[1], "wb")) ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    close(ends[1]);
    return fdopen(ends[0], "rb");
}

/* The first channel of a pixel that is too far off, or -1. */
static int find_difference(const scene *found, const scene *reference, int pixel) {
    for (int channel = 0; channel < SCENE_CHANNELS; channel++) {
        double expected = reference->pixels[pixel][channel];
        double tolerance = reference->tolerances[channel] * fmax(1, fabs(expected));
        if (!(fabs(found->pixels[pixel][channel] - expected) <= tolerance)) {
            return channel;
        }
    }
    return -1;
}

static bool compare(long seed, const scene *found, const scene *reference) {
    int outliers = 0;
    int example = 0;
    for (int pixel = 0; pixel < SCENE_PIXELS; pixel++) {
        if (find_difference(found, reference, pixel) >= 0) {
            outliers++;
            example = pixel;
        }
    }
    if (!found->error && !reference->error && outliers <= reference->allowed_outliers) {
        return true;
    }

    printf("seed %ld: %s\n", seed, found->description);
    if (found->error || reference->error) {
        printf("  GL error 0x%x, and 0x%x from the reference\n", found->error, reference->error);
    } else {
        int channel = find_difference(found, reference, example);
        printf("  %d pixels differ: channel %d of (%d, %d) is %.9g, not %.9g within %.3g\n",
               outliers, channel, example % SCENE_SIDE, example / SCENE_SIDE,
               found->pixels[example][channel], reference->pixels[example][channel],
               reference->tolerances[channel]);
    }
    return false;
}

static long count_agreements(FILE *tested, FILE *reference, seeds range) {
    static scene pair[2];
    long agreements = 0;
    for (long seed = range.first; seed < range.first + range.count; seed++) {
        if (fread(&pair[0], sizeof(scene), 1, tested) != 1 ||
            fread(&pair[1], sizeof(scene), 1, reference) != 1) {
            printf("seed %ld: a process ended early\n", seed);
            break;
        }
        agreements += compare(seed, &pair[0], &pair[1]);
    }
    return agreements;
}

int main(int argument_count, char **arguments) {
    seeds range = {argument_count > 3 ? strtol(arguments[3], NULL, 10) : 0,
                   argument_count > 4 ? strtol(arguments[4], NULL, 10) : DEFAULT_COUNT};
    if (argument_count < 3 || argument_count > 5 || range.first < 0 || range.count < 1) {
        fputs("usage: gl_comparison VENDOR_FILE REFERENCE_VENDOR_FILE [FIRST_SEED [COUNT]]\n",
              stderr);
        return EXIT_FAILURE;
    }
    FILE *tested = start_drawing(arguments[1], range);
    FILE *reference = start_drawing(arguments[2], range);
    if (!tested || !reference) {
        perror("cannot start a process");
        return EXIT_FAILURE;
    }

    long agreements = count_agreements(tested, reference, range);
    fclose(tested);
    fclose(reference);
    while (wait(NULL) > 0) {
    }
    printf("%ld of %ld scenes agree\n", agreements, range.count);
    return agreements == range.count ? EXIT_SUCCESS : EXIT_FAILURE;
}
