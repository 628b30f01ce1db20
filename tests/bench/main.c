/* usage: bench [SCENE GROWTH OUT.rgb]
 * Draws a scene's first frame, which compiles the shaders, saves it and prints the renderer. Then,
 * for each count of frames on its input, it draws that many and reads each back. It answers with
 * the median frame's milliseconds, the share of their time that was serial, and the process's peak
 * megabytes. So a caller can have several such processes take turns. GROWTH multiplies the scene's
 * work. With no arguments it lists the scenes. */
#include "bench.h"
#include "clock.h"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_FRAMES = 5000,
};

int bench_growth;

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

static void write_picture(const bench_scene *scene, unsigned char *pixels, const char *path) {
    FILE *file = fopen(path, "wb");
    size_t count = (size_t)scene->width * scene->height;
    for (size_t i = 1; !scene->read && i < count; i++) {
        memmove(pixels + 3 * i, pixels + 4 * i, 3);
    }
    if (!file || fwrite(pixels, 3, count, file) != count || fclose(file) != 0) {
        bench_fail("the picture cannot be written");
    }
}

static int compare_times(const void *first, const void *second) {
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* Zero unless the renderer has a clock. */
static double parallel_seconds(void) {
    void *library = dlopen("libEGL_clocked.so", RTLD_NOW | RTLD_NOLOAD);
    double (*read_clock)(void) = library ? dlsym(library, "bench_parallel_seconds") : NULL;
    return read_clock ? read_clock() : 0;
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

static void time_frames(const bench_scene *scene, int count, unsigned char *pixels) {
    static double times[MOST_FRAMES];
    static int frame;
    double parallel = -parallel_seconds();
    double total = 0;
    for (int i = 0; i < count; i++) {
        double start = bench_now();
        draw_frame(scene, ++frame, pixels);
        total += times[i] = bench_now() - start;
    }
    parallel += parallel_seconds();
    if (glGetError() != GL_NO_ERROR) {
        bench_fail("the scene raised an OpenGL error");
    }
    qsort(times, count, sizeof *times, compare_times);
    printf("%.4f %.4f %ld\n", 1000 * times[count / 2], 1 - parallel / total, peak_megabytes());
}

static void serve(bench_scene scene, const char *path) {
    if (scene.grows_in_pixels) {
        scene.width = (int)lround(scene.width * sqrt(bench_growth));
        scene.height = (int)lround(scene.height * sqrt(bench_growth));
    }
    open_context();
    if (!scene.read) {
        resolved_framebuffer = create_framebuffer(&scene, 0);
        drawn_framebuffer =
            scene.samples ? create_framebuffer(&scene, scene.samples) : resolved_framebuffer;
    }
    scene.prepare(&scene);

    unsigned char *pixels = bench_allocate(scene.width * scene.height, 4);
    draw_frame(&scene, 0, pixels);
    write_picture(&scene, pixels, path);
    puts((const char *)glGetString(GL_RENDERER));
    for (char line[32]; fflush(stdout) == 0 && fgets(line, sizeof line, stdin);) {
        long count = strtol(line, NULL, 10);
        time_frames(&scene, count < 1 ? 1 : count > MOST_FRAMES ? MOST_FRAMES : (int)count, pixels);
    }
    free(pixels);
}

int main(int argc, char **argv) {
    const bench_scene *lists[] = {bench_geometry_scenes, bench_pixel_scenes, bench_program_scenes,
                                  NULL};
    bench_growth = argc == 4 ? (int)strtol(argv[2], NULL, 10) : 0;
    for (const bench_scene **list = lists; *list; list++) {
        for (const bench_scene *scene = *list; scene->name; scene++) {
            if (argc == 1) {
                printf("%s %s, %d x %d\n", scene->name, scene->description, scene->width,
                       scene->height);
            } else if (bench_growth > 0 && strcmp(argv[1], scene->name) == 0) {
                serve(*scene, argv[3]);
                return 0;
            }
        }
    }
    if (argc > 1) {
        bench_fail("usage: bench [SCENE GROWTH OUT.rgb]");
    }
    return 0;
}
