/* usage: bench [SCENE SECONDS OUT.rgb]
 * Draws a scene again and again, reading each frame back, and prints the median frame's
 * milliseconds, the process's peak megabytes and the renderer. With no arguments it lists the
 * scenes. */
#include "bench.h"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    FEWEST_FRAMES = 3,
    MOST_FRAMES = 5000,
};

/* The two are the same unless the scene is multisampled. */
static GLuint drawn_framebuffer, resolved_framebuffer;

static void open_context(void) {
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API)) {
        bench_fail("there is no surfaceless EGL display");
    }
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, NULL, NULL);
    if (!context || !eglMakeCurrent(display, NULL, NULL, context)) {
        bench_fail("there is no OpenGL context");
    }
}

static void attach(const bench_scene *scene, int samples, GLenum attachment, GLenum format) {
    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, scene->width, scene->height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
}

static GLuint create_framebuffer(const bench_scene *scene, int samples) {
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach(scene, samples, GL_COLOR_ATTACHMENT0, GL_RGBA8);
    attach(scene, samples, GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24);
    glViewport(0, 0, scene->width, scene->height);
    return framebuffer;
}

static void draw_frame(const bench_scene *scene, int frame, unsigned char *pixels) {
    float time = (float)frame / 1024;
    if (scene->read) {
        scene->draw(time);
        scene->read(pixels);
        return;
    }

    int width = scene->width, height = scene->height;
    glBindFramebuffer(GL_FRAMEBUFFER, drawn_framebuffer);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    scene->draw(time);
    if (scene->samples) {
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved_framebuffer);
        glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT,
                          GL_NEAREST);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved_framebuffer);
    }
    glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
}

static void write_picture(const bench_scene *scene, const unsigned char *pixels, const char *path) {
    FILE *file = fopen(path, "wb");
    for (int i = 0; file && i < scene->width * scene->height; i++) {
        fwrite(pixels + i * (scene->read ? 3 : 4), 3, 1, file);
    }
    if (!file || ferror(file) || fclose(file) != 0) {
        bench_fail("the picture cannot be written");
    }
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static int compare_times(const void *first, const void *second) {
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static double median_frame(const bench_scene *scene, double seconds, unsigned char *pixels) {
    static double times[MOST_FRAMES];
    int count = 0;
    for (double end = now() + seconds;
         count < FEWEST_FRAMES || (count < MOST_FRAMES && now() < end); count++) {
        double start = now();
        draw_frame(scene, count + 1, pixels);
        times[count] = now() - start;
    }
    qsort(times, count, sizeof *times, compare_times);
    return times[count / 2];
}

/* getrusage would count the peak of the process that started this one. */
static long peak_megabytes(void) {
    static const char label[] = "VmHWM:";
    FILE *status = fopen("/proc/self/status", "r");
    if (!status) {
        bench_fail("/proc/self/status cannot be read");
    }
    long kilobytes = 0;
    for (char line[200]; fgets(line, sizeof line, status);) {
        if (strncmp(line, label, strlen(label)) == 0) {
            kilobytes = strtol(line + strlen(label), NULL, 10);
        }
    }
    fclose(status);
    return kilobytes / 1024;
}

static void measure(const bench_scene *scene, double seconds, const char *path) {
    open_context();
    if (!scene->read) {
        resolved_framebuffer = create_framebuffer(scene, 0);
        drawn_framebuffer =
            scene->samples ? create_framebuffer(scene, scene->samples) : resolved_framebuffer;
    }
    scene->prepare(scene);

    /* The first frame compiles the shaders. It is the one that is compared, and is not timed. */
    unsigned char *pixels = bench_allocate(scene->width * scene->height, 4);
    draw_frame(scene, 0, pixels);
    write_picture(scene, pixels, path);
    double median = median_frame(scene, seconds, pixels);
    free(pixels);
    if (glGetError() != GL_NO_ERROR) {
        bench_fail("the scene raised an OpenGL error");
    }
    printf("%.4f %ld %s\n", median * 1000, peak_megabytes(), glGetString(GL_RENDERER));
}

int main(int argc, char **argv) {
    const bench_scene *lists[] = {bench_geometry_scenes, bench_pixel_scenes, bench_program_scenes,
                                  NULL};
    for (const bench_scene **list = lists; *list; list++) {
        for (const bench_scene *scene = *list; scene->name; scene++) {
            if (argc == 1) {
                printf("%s %s, %d x %d\n", scene->name, scene->description, scene->width,
                       scene->height);
            } else if (argc == 4 && strcmp(argv[1], scene->name) == 0) {
                measure(scene, strtod(argv[2], NULL), argv[3]);
                return 0;
            }
        }
    }
    if (argc > 1) {
        bench_fail("usage: bench [SCENE SECONDS OUT.rgb]");
    }
    return 0;
}
