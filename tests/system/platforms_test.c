/* The EGL and OSMesa layers, when memory runs out and across fork(). They are linked in, so that
 * their allocations can be refused, and this program stands in for libglvnd. */
#include "testing.h"

#include "platform/egl/config.h"
#include "platform/egl/current.h"
#include "platform/egl/sync.h"
#include "platform/osmesa/osmesa.h"
#include "system/faults.h"
#include "system/process.h"

#include <glvnd/libeglabi.h>
#include <semaphore.h>
#include <unistd.h>

enum {
    SIDE = 4
};

static EGLDisplay display;

static EGLenum current_api(void) {
    return EGL_OPENGL_API;
}

static int open_display(void **state) {
    static const __EGLapiExports exports = {.getCurrentApi = current_api};
    __EGLapiImports imports;
    (void)state;
    __egl_Main(EGL_VENDOR_ABI_VERSION, &exports, NULL, &imports);
    display = egl_get_platform_display(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    return !egl_initialize(display, NULL, NULL);
}

static bool clears_to_white(void) {
    uint8_t pixel[4] = {0};
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glReadPixels(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    glFinish();
    return pixel[0] == UINT8_MAX;
}

/* Stops at the first failure, and returns its error. */
static EGLint use_egl(void) {
    static const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,  EGL_RENDERABLE_TYPE,
                                    EGL_OPENGL_BIT,   EGL_STENCIL_SIZE, 8,
                                    EGL_NONE};
    static const EGLint size[] = {EGL_WIDTH, SIDE, EGL_HEIGHT, SIDE, EGL_NONE};
    EGLConfig config;
    EGLint count;
    egl_initialize(display, NULL, NULL);
    egl_choose_config(display, wanted, &config, 1, &count);
    EGLContext first = egl_create_context(display, config, EGL_NO_CONTEXT, NULL);
    EGLContext second = first ? egl_create_context(display, config, first, NULL) : NULL;
    EGLSurface surface = second ? egl_create_pbuffer_surface(display, config, size) : NULL;
    if (surface && egl_make_current(display, surface, surface, second)) {
        if (!clears_to_white()) {
            return EGL_BAD_SURFACE;
        }
        egl_create_sync(display, EGL_SYNC_FENCE, NULL);
    }
    EGLint error = egl_get_error();
    egl_release_thread();
    egl_terminate(display);
    return error;
}

static bool egl_succeeds(void) {
    EGLint error = use_egl();
    assert_true(error == EGL_SUCCESS || error == EGL_BAD_ALLOC);
    return error == EGL_SUCCESS;
}

/* A larger buffer that cannot be bound leaves the smaller one in use. */
static bool osmesa_succeeds(void) {
    uint32_t pixels[2][SIDE * SIDE] = {0};
    GLint unwanted;
    void *depths;
    osmesa_context *context = OSMesaCreateContext(GL_RGBA, NULL);
    bool is_bound = OSMesaMakeCurrent(context, pixels[0], GL_UNSIGNED_BYTE, 2, 2);
    bool has_grown =
        is_bound && OSMesaMakeCurrent(context, pixels[1], GL_UNSIGNED_BYTE, SIDE, SIDE);
    bool has_depths = OSMesaGetDepthBuffer(context, &unwanted, &unwanted, &unwanted, &depths);
    assert_true(!is_bound || (clears_to_white() && pixels[has_grown][0] == UINT32_MAX));
    OSMesaDestroyContext(context);
    return has_grown && has_depths;
}

static void refuse_in_turn(bool (*succeeds)(void)) {
    size_t held = test_held_bytes();
    uint32_t failures = 0;
    for (uint32_t turn = 0, refusals = 1; refusals; turn++) {
        test_refuse(TEST_MEMORY, turn / 2, turn % 2 ? 1 : TEST_FOR_GOOD);
        bool has_succeeded = succeeds();
        refusals = (uint32_t)test_refusals(TEST_MEMORY);
        test_grant(TEST_MEMORY);
        assert_true(has_succeeded || refusals);
        assert_int_equal(test_held_bytes(), held);
        failures += !has_succeeded;
    }
    assert_true(failures > 20);
}

static void egl_reports_each_refusal(void **state) {
    (void)state;
    refuse_in_turn(egl_succeeds);
}

static void osmesa_reports_each_refusal(void **state) {
    (void)state;
    refuse_in_turn(osmesa_succeeds);
}

static sem_t is_inside, has_forked;

static void *linger_in_a_call(void *unused) {
    egl_enter_without_display();
    sem_post(&is_inside);
    usleep(50000);
    egl_leave();
    sem_wait(&has_forked);
    return unused;
}

static bool both_succeed(void) {
    return egl_succeeds() && osmesa_succeeds();
}

static void a_child_uses_egl_though_another_thread_was_in_a_call(void **state) {
    (void)state;
    pthread_t thread;
    sem_init(&is_inside, 0, 0);
    sem_init(&has_forked, 0, 0);
    pthread_create(&thread, NULL, linger_in_a_call, NULL);
    sem_wait(&is_inside);
    bool has_succeeded = test_succeeds_in_child(both_succeed);
    sem_post(&has_forked);
    pthread_join(thread, NULL);
    assert_true(has_succeeded);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(egl_reports_each_refusal),
        cmocka_unit_test(osmesa_reports_each_refusal),
        cmocka_unit_test(a_child_uses_egl_though_another_thread_was_in_a_call),
    };
    return cmocka_run_group_tests(tests, open_display, NULL);
}
