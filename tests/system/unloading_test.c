/* exit() and dlclose() with a live context, through each way of loading softgl. The arguments are
 * the paths of libsoftgl.so, of a plug-in that holds libsoftgl.a, and of libOSMesa.so; libglvnd
 * finds the EGL library by the environment. Each case runs in a process of its own. */
#include "testing.h"

#include "platform/osmesa/osmesa.h"
#include "system/process.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <dlfcn.h>
#include <pthread.h>
#include <semaphore.h>
#include <softgl/softgl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    SIDE = 128
};

typedef struct route {
    const char *path;
    bool (*make_context)(void);
    const char *finder; /* The name of its GetProcAddress. */
    bool stays_loaded;
} route;

static const route *taken;
static void *library;

#define EXPORTED(name) ((__typeof__(name) *)dlsym(library, #name))
#define GL(name) ((__typeof__(name) *)find_function(#name))

static softgl_proc find_function(const char *name) {
    return ((softgl_proc(*)(const char *))dlsym(library, taken->finder))(name);
}

static bool make_native_context(void) {
    softgl_context_desc desc = {.size = sizeof desc,
                                .width = SIDE,
                                .height = SIDE,
                                .profile = SOFTGL_PROFILE_COMPATIBILITY};
    softgl_context *context;
    return EXPORTED(softgl_create_context)(&desc, &context) == SOFTGL_OK &&
           EXPORTED(softgl_make_current)(context) == SOFTGL_OK;
}

static bool make_osmesa_context(void) {
    static uint32_t pixels[SIDE * SIDE];
    osmesa_context *context = EXPORTED(OSMesaCreateContext)(GL_RGBA, NULL);
    return EXPORTED(OSMesaMakeCurrent)(context, pixels, GL_UNSIGNED_BYTE, SIDE, SIDE);
}

static bool make_egl_context(void) {
    static const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
                                    EGL_OPENGL_BIT, EGL_NONE};
    static const EGLint size[] = {EGL_WIDTH, SIDE, EGL_HEIGHT, SIDE, EGL_NONE};
    EGLConfig config = NULL;
    EGLint count;
    EGLDisplay display =
        EXPORTED(eglGetPlatformDisplay)(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    EXPORTED(eglInitialize)(display, NULL, NULL);
    EXPORTED(eglBindAPI)(EGL_OPENGL_API);
    EXPORTED(eglChooseConfig)(display, wanted, &config, 1, &count);
    EGLContext context = EXPORTED(eglCreateContext)(display, config, EGL_NO_CONTEXT, NULL);
    EGLSurface surface = EXPORTED(eglCreatePbufferSurface)(display, config, size);
    return context && EXPORTED(eglMakeCurrent)(display, surface, surface, context);
}

static bool load(void) {
    library = dlopen(taken->path, RTLD_NOW | RTLD_LOCAL);
    return library != NULL;
}

static void record_draws(GLsizei count) {
    static const float corners[] = {-1, -1, 3, -1, -1, 3};
    GL(glVertexPointer)(2, GL_FLOAT, 0, corners);
    GL(glEnableClientState)(GL_VERTEX_ARRAY);
    GL(glDrawArraysInstanced)(GL_TRIANGLES, 0, 3, count);
}

/* It leaves the context current, with a draw recorded. */
static bool draw(void) {
    uint8_t pixel[4] = {0};
    if (!taken->make_context()) {
        return false;
    }
    record_draws(1);
    GL(glReadPixels)(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    record_draws(1);
    return pixel[0] == UINT8_MAX && strstr((const char *)GL(glGetString)(GL_RENDERER), "softgl");
}

static sem_t is_ready, may_end;
static bool has_drawn;

static void *draw_and_wait(void *unused) {
    has_drawn = draw();
    sem_post(&is_ready);
    sem_wait(&may_end);
    return unused;
}

/* The batch would take hours. */
static void *draw_without_end(void *unused) {
    has_drawn = draw();
    record_draws(INT32_MAX);
    __typeof__(glFinish) *finish = GL(glFinish);
    sem_post(&is_ready);
    finish();
    abort();
    return unused;
}

static pthread_t start(void *(*function)(void *)) {
    pthread_t thread;
    sem_init(&is_ready, 0, 0);
    sem_init(&may_end, 0, 0);
    if (!load() || pthread_create(&thread, NULL, function, NULL) != 0) {
        _exit(EXIT_FAILURE);
    }
    sem_wait(&is_ready);
    return thread;
}

static bool exit_with_a_context(void) {
    exit(!(load() && draw()));
}

/* Code that is really unloaded cannot go on running, in any library. */
static bool close_and_exit_during_a_draw(void) {
    start(draw_without_end);
    if (taken->stays_loaded) {
        dlclose(library);
    }
    usleep(100000);
    exit(!has_drawn);
}

/* The thread ends with its context still current. Afterwards softgl is loaded again. */
static bool close_with_a_context(void) {
    pthread_t thread = start(draw_and_wait);
    dlclose(library);
    /* libglvnd leaves a thread-exit handler of its own pointing at its unmapped code. */
    if (taken->make_context != make_egl_context) {
        sem_post(&may_end);
        pthread_join(thread, NULL);
    }
    usleep(10000);
    exit(!(has_drawn && test_succeeds_in_child(exit_with_a_context) && load() && draw()));
}

static route routes[] = {
    {NULL, make_native_context, "softgl_get_proc_address", true},
    {NULL, make_native_context, "softgl_get_proc_address", false},
    {NULL, make_osmesa_context, "OSMesaGetProcAddress", true},
    {"libEGL.so.1", make_egl_context, "eglGetProcAddress", false},
};

static void try_each_route(bool (*attempt)(void)) {
    for (taken = routes; taken < routes + sizeof routes / sizeof *routes; taken++) {
        if (!test_succeeds_in_child(attempt)) {
            fail_msg("through %s", taken->path);
        }
    }
}

static void a_process_exits_with_a_live_context(void **state) {
    (void)state;
    try_each_route(exit_with_a_context);
}

static void neither_exit_nor_dlclose_waits_for_another_threads_draw(void **state) {
    (void)state;
    try_each_route(close_and_exit_during_a_draw);
}

static void threads_outlive_dlclose_and_softgl_loads_again(void **state) {
    (void)state;
    try_each_route(close_with_a_context);
}

int main(int count, char **arguments) {
    for (int i = 1; i < count && i <= 3; i++) {
        routes[i - 1].path = arguments[i];
    }
    setenv("SOFTGL_THREADS", "3", true);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_process_exits_with_a_live_context),
        cmocka_unit_test(neither_exit_nor_dlclose_waits_for_another_threads_draw),
        cmocka_unit_test(threads_outlive_dlclose_and_softgl_loads_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
