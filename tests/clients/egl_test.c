/* libEGL_softgl.so, as a program sees it through libglvnd. Expected errors are from EGL 1.5. */
#include "testing.h"

#define EGL_NO_X11
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glcorearb.h>

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define LIST(...) ((const EGLint[]){__VA_ARGS__, EGL_NONE})
#define VERSION(major, minor) EGL_CONTEXT_MAJOR_VERSION, major, EGL_CONTEXT_MINOR_VERSION, minor
#define PBUFFER_GL EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT
#define assert_refused(call, error) (assert_false(call), assert_int_equal(eglGetError(), error))
#define egl_test(function) cmocka_unit_test_setup_teardown(function, set_up, tear_down)

static EGLDisplay display;
static EGLConfig config;

static EGLConfig choose(const EGLint *wishes) {
    EGLConfig chosen = NULL;
    EGLint count = 0;
    assert_true(eglChooseConfig(display, wishes, &chosen, 1, &count));
    return count ? chosen : NULL;
}

static int set_up(void **state) {
    (void)state;
    display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    assert_true(eglInitialize(display, NULL, NULL));
    assert_true(eglBindAPI(EGL_OPENGL_API));
    config = choose(LIST(PBUFFER_GL, EGL_ALPHA_SIZE, 8));
    return 0;
}

static int tear_down(void **state) {
    (void)state;
    return eglTerminate(display) && eglReleaseThread() ? 0 : -1;
}

static EGLContext new_context(EGLConfig wanted, EGLContext share) {
    return eglCreateContext(display, wanted, share, LIST(VERSION(3, 3)));
}

static EGLSurface new_pbuffer(EGLConfig wanted) {
    return eglCreatePbufferSurface(display, wanted, LIST(EGL_WIDTH, 20, EGL_HEIGHT, 10));
}

static EGLint config_value(EGLConfig asked, EGLint name) {
    EGLint value = -99;
    assert_true(eglGetConfigAttrib(display, asked, name, &value));
    return value;
}

static EGLint surface_value(EGLSurface surface, EGLint name) {
    EGLint value = -99;
    assert_true(eglQuerySurface(display, surface, name, &value));
    return value;
}

static GLint integer(GLenum name) {
    GLint value = -1;
    glGetIntegerv(name, &value);
    return value;
}

static void fill(uint8_t red) {
    glClearColor((float)red / 255, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

static uint8_t read_red(void) {
    uint8_t pixel[4] = {0};
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    return pixel[0];
}

static void each_platform_gives_a_display(void **state) {
    (void)state;
    PFNEGLQUERYDEVICESEXTPROC query_devices =
        (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    PFNEGLQUERYDEVICESTRINGEXTPROC device_string =
        (PFNEGLQUERYDEVICESTRINGEXTPROC)eglGetProcAddress("eglQueryDeviceStringEXT");
    EGLDeviceEXT device;
    EGLint count = 0;
    assert_true(query_devices(1, &device, &count));
    assert_int_equal(count, 1);
    assert_non_null(strstr(device_string(device, EGL_EXTENSIONS), "EGL_MESA_device_software"));
    assert_refused(device_string(device, EGL_VERSION), EGL_BAD_PARAMETER);
    assert_refused(device_string(&count, EGL_EXTENSIONS), EGL_BAD_DEVICE_EXT);

    EGLDisplay displays[] = {eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, NULL),
                             eglGetDisplay(EGL_DEFAULT_DISPLAY)};
    for (int i = 0; i < 2; i++) {
        EGLint version[2];
        assert_true(eglInitialize(displays[i], &version[0], &version[1]));
        assert_int_equal(10 * version[0] + version[1], 15);
        assert_string_equal(eglQueryString(displays[i], EGL_VENDOR), "softgl");
        assert_true(eglTerminate(displays[i]));
        assert_refused(eglQueryString(displays[i], EGL_VENDOR), EGL_NOT_INITIALIZED);
    }
    assert_refused(eglGetPlatformDisplay(EGL_PLATFORM_GBM_KHR, NULL, NULL), EGL_BAD_PARAMETER);
    EGLDisplay x11 = eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, NULL, NULL);
    assert_refused(eglInitialize(x11, NULL, NULL), EGL_NOT_INITIALIZED);
}

static void a_bad_environment_fails_initialisation(void **state) {
    (void)state;
    eglTerminate(display);
    setenv("SOFTGL_THREADS", "many", true);
    EGLBoolean succeeded = eglInitialize(display, NULL, NULL);
    unsetenv("SOFTGL_THREADS");
    assert_refused(succeeded, EGL_NOT_INITIALIZED);
}

static void configs_are_chosen_smallest_first(void **state) {
    (void)state;
    assert_int_equal(config_value(choose(LIST(PBUFFER_GL)), EGL_BUFFER_SIZE), 24);
    assert_int_equal(config_value(config, EGL_DEPTH_SIZE), 0);
    assert_int_equal(config_value(config, EGL_SAMPLES), 0);
    assert_int_equal(config_value(choose(LIST(PBUFFER_GL, EGL_DEPTH_SIZE, 1)), EGL_DEPTH_SIZE), 16);
    assert_int_equal(config_value(choose(LIST(PBUFFER_GL, EGL_STENCIL_SIZE, 1)), EGL_DEPTH_SIZE),
                     24);
    assert_int_equal(config_value(choose(LIST(PBUFFER_GL, EGL_SAMPLES, 2)), EGL_SAMPLES), 4);
    assert_ptr_equal(
        choose(LIST(EGL_CONFIG_ID, config_value(config, EGL_CONFIG_ID), EGL_RED_SIZE, 99)), config);

    assert_null(choose(NULL));
    assert_null(choose(LIST(PBUFFER_GL, EGL_SAMPLES, 8)));
    EGLint count;
    assert_refused(eglChooseConfig(display, LIST(EGL_WIDTH, 1), NULL, 0, &count),
                   EGL_BAD_ATTRIBUTE);
    assert_refused(eglChooseConfig(display, LIST(EGL_RED_SIZE, -2), NULL, 0, &count),
                   EGL_BAD_ATTRIBUTE);
    assert_refused(eglChooseConfig(display, NULL, NULL, 0, NULL), EGL_BAD_PARAMETER);
    assert_refused(eglGetConfigAttrib(display, &count, EGL_RED_SIZE, &count), EGL_BAD_CONFIG);
}

static GLint bits_of(GLenum attachment, GLenum name) {
    GLint value = 0;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachment,
                                          GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &value);
    if (value != GL_NONE) {
        glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachment, name, &value);
    }
    return value;
}

static void every_config_gives_the_framebuffer_it_describes(void **state) {
    (void)state;
    EGLConfig configs[64];
    EGLint count = 0;
    assert_true(eglGetConfigs(display, configs, 64, &count));
    assert_int_equal(count, 20);
    EGLContext context = new_context(EGL_NO_CONFIG_KHR, NULL);
    for (EGLint i = 0; i < count; i++) {
        EGLSurface surface = new_pbuffer(configs[i]);
        assert_true(eglMakeCurrent(display, surface, surface, context));
        assert_int_equal(integer(GL_SAMPLES), config_value(configs[i], EGL_SAMPLES));
        assert_int_equal(bits_of(GL_BACK_LEFT, GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE),
                         config_value(configs[i], EGL_ALPHA_SIZE));
        assert_int_equal(bits_of(GL_DEPTH, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE),
                         config_value(configs[i], EGL_DEPTH_SIZE));
        assert_int_equal(bits_of(GL_STENCIL, GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE),
                         config_value(configs[i], EGL_STENCIL_SIZE));
        fill((uint8_t)(i + 1));
        assert_true(eglSwapBuffers(display, surface));
        assert_int_equal(read_red(), i + 1);
        assert_int_equal(glGetError(), GL_NO_ERROR);
    }
}

#define PROFILE(name) EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_##name##_PROFILE_BIT
#define FORWARD EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, EGL_TRUE

static void each_request_gets_its_profile_or_its_error(void **state) {
    (void)state;
    static const struct {
        EGLenum api;
        EGLint attributes[7];
        const char *version;
        EGLint error;
    } cases[] = {
        {EGL_OPENGL_API, {EGL_NONE}, "Compatibility", EGL_SUCCESS},
        {EGL_OPENGL_API, {VERSION(2, 1), PROFILE(CORE), EGL_NONE}, "Compatibility", EGL_SUCCESS},
        {EGL_OPENGL_API, {VERSION(3, 0), EGL_NONE}, "Compatibility", EGL_SUCCESS},
        {EGL_OPENGL_API,
         {VERSION(4, 2), PROFILE(COMPATIBILITY), EGL_NONE},
         "Compatibility",
         EGL_SUCCESS},
        {EGL_OPENGL_API, {VERSION(3, 0), FORWARD, EGL_NONE}, "Core", EGL_SUCCESS},
        {EGL_OPENGL_API, {VERSION(3, 1), EGL_NONE}, "Core", EGL_SUCCESS},
        {EGL_OPENGL_API, {VERSION(3, 2), EGL_NONE}, "Core", EGL_SUCCESS},
        {EGL_OPENGL_API,
         {VERSION(4, 2), EGL_CONTEXT_OPENGL_ROBUST_ACCESS, EGL_TRUE, EGL_NONE},
         "Core",
         EGL_SUCCESS},
        {EGL_OPENGL_API, {VERSION(2, 1), FORWARD, EGL_NONE}, NULL, EGL_BAD_MATCH},
        {EGL_OPENGL_API, {VERSION(3, 4), EGL_NONE}, NULL, EGL_BAD_MATCH},
        {EGL_OPENGL_API, {VERSION(4, 7), EGL_NONE}, NULL, EGL_BAD_MATCH},
        {EGL_OPENGL_API, {VERSION(-1, 0), EGL_NONE}, NULL, EGL_BAD_MATCH},
        {EGL_OPENGL_API,
         {VERSION(3, 3), EGL_CONTEXT_OPENGL_PROFILE_MASK, 0, EGL_NONE},
         NULL,
         EGL_BAD_MATCH},
        {EGL_OPENGL_API, {EGL_CONTEXT_FLAGS_KHR, 0x80, EGL_NONE}, NULL, EGL_BAD_ATTRIBUTE},
        {EGL_OPENGL_API, {EGL_WIDTH, 1, EGL_NONE}, NULL, EGL_BAD_ATTRIBUTE},
        {EGL_OPENGL_ES_API, {VERSION(2, 0), EGL_NONE}, "OpenGL ES 3.0", EGL_SUCCESS},
        {EGL_OPENGL_ES_API, {VERSION(3, 0), EGL_NONE}, "OpenGL ES 3.0", EGL_SUCCESS},
        {EGL_OPENGL_ES_API, {EGL_NONE}, NULL, EGL_BAD_MATCH},
        {EGL_OPENGL_ES_API, {VERSION(3, 1), EGL_NONE}, NULL, EGL_BAD_MATCH},
        {EGL_OPENGL_ES_API, {VERSION(3, 0), PROFILE(CORE), EGL_NONE}, NULL, EGL_BAD_ATTRIBUTE},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        assert_true(eglBindAPI(cases[i].api));
        EGLContext context = eglCreateContext(display, config, NULL, cases[i].attributes);
        assert_int_equal(eglGetError(), cases[i].error);
        assert_int_equal(context != NULL, cases[i].version != NULL);
        if (cases[i].version) {
            assert_true(eglMakeCurrent(display, NULL, NULL, context));
            assert_non_null(strstr((const char *)glGetString(GL_VERSION), cases[i].version));
        }
    }
}

static void a_context_needs_no_surface_and_takes_its_flags(void **state) {
    (void)state;
    EGLContext context = eglCreateContext(display, config, NULL,
                                          LIST(VERSION(3, 3), EGL_CONTEXT_OPENGL_DEBUG, EGL_TRUE));
    assert_true(eglMakeCurrent(display, NULL, NULL, context));
    assert_memory_equal(glGetString(GL_RENDERER), "softgl", 6);
    assert_int_equal(integer(GL_CONTEXT_FLAGS), GL_CONTEXT_FLAG_DEBUG_BIT);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNDEFINED);

    EGLSurface surface = new_pbuffer(config);
    assert_true(eglMakeCurrent(display, surface, surface, context));
    GLint viewport[4];
    glGetIntegerv(GL_VIEWPORT, viewport);
    assert_memory_equal(viewport, ((GLint[]){0, 0, 20, 10}), sizeof viewport);
    EGLint buffer;
    assert_true(eglQueryContext(display, context, EGL_RENDER_BUFFER, &buffer));
    assert_int_equal(buffer, EGL_BACK_BUFFER);
}

static void pbuffers_take_their_attributes(void **state) {
    (void)state;
    EGLSurface surface =
        eglCreatePbufferSurface(display, config,
                                LIST(EGL_WIDTH, 99999, EGL_HEIGHT, 2, EGL_LARGEST_PBUFFER, EGL_TRUE,
                                     EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB));
    assert_int_equal(surface_value(surface, EGL_WIDTH),
                     config_value(config, EGL_MAX_PBUFFER_WIDTH));
    assert_true(eglMakeCurrent(display, surface, surface, new_context(config, NULL)));
    assert_int_equal(bits_of(GL_BACK_LEFT, GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING), GL_SRGB);
    assert_int_equal(surface_value(eglCreatePbufferSurface(display, config, NULL), EGL_HEIGHT), 0);

    assert_refused(eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, -1)),
                   EGL_BAD_PARAMETER);
    assert_refused(eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, 99999)), EGL_BAD_ALLOC);
    assert_refused(eglCreatePbufferSurface(display, config, LIST(EGL_RED_SIZE, 8)),
                   EGL_BAD_ATTRIBUTE);
    assert_refused(eglCreateWindowSurface(display, config, 1, NULL), EGL_BAD_NATIVE_WINDOW);
    assert_refused(eglCreatePixmapSurface(display, NULL, 1, NULL), EGL_BAD_NATIVE_PIXMAP);
}

static void drawing_and_reading_may_use_different_surfaces(void **state) {
    (void)state;
    EGLContext context = new_context(config, NULL);
    EGLSurface first = new_pbuffer(config);
    EGLSurface second = new_pbuffer(config);
    assert_true(eglMakeCurrent(display, first, second, context));
    fill(50);
    assert_int_equal(read_red(), 0);
    assert_true(eglMakeCurrent(display, second, first, new_context(config, NULL)));
    assert_int_equal(read_red(), 50);
}

static void a_refused_binding_leaves_the_old_one(void **state) {
    (void)state;
    EGLContext context = new_context(config, NULL);
    EGLSurface surface = new_pbuffer(config);
    EGLSurface other = new_pbuffer(choose(LIST(PBUFFER_GL, EGL_SAMPLES, 4)));
    assert_true(eglMakeCurrent(display, surface, surface, context));
    fill(60);
    assert_refused(eglMakeCurrent(display, other, other, context), EGL_BAD_MATCH);
    assert_refused(eglMakeCurrent(display, surface, NULL, context), EGL_BAD_MATCH);
    assert_refused(eglMakeCurrent(display, context, context, context), EGL_BAD_SURFACE);
    assert_refused(eglMakeCurrent(display, surface, surface, surface), EGL_BAD_CONTEXT);
    assert_refused(eglSwapBuffers(display, other), EGL_BAD_SURFACE);
    assert_ptr_equal(eglGetCurrentContext(), context);
    assert_int_equal(read_red(), 60);
}

static void current_objects_outlive_destruction_and_termination(void **state) {
    (void)state;
    EGLContext context = new_context(config, NULL);
    EGLSurface surface = new_pbuffer(config);
    assert_true(eglMakeCurrent(display, surface, surface, context));
    assert_true(eglDestroySurface(display, surface));
    assert_true(eglDestroyContext(display, context));
    assert_refused(eglDestroySurface(display, surface), EGL_BAD_SURFACE);
    assert_refused(eglDestroyContext(display, context), EGL_BAD_CONTEXT);
    assert_true(eglTerminate(display));

    fill(70);
    assert_int_equal(read_red(), 70);
    assert_true(eglMakeCurrent(display, NULL, NULL, NULL));
}

static void contexts_share_objects_when_asked(void **state) {
    (void)state;
    EGLContext first = new_context(config, NULL);
    assert_true(eglMakeCurrent(display, NULL, NULL, first));
    GLuint program = glCreateProgram();
    assert_true(eglMakeCurrent(display, NULL, NULL, new_context(config, NULL)));
    assert_false(glIsProgram(program));
    assert_true(eglMakeCurrent(display, NULL, NULL, new_context(config, first)));
    assert_true(eglDestroyContext(display, first));
    assert_true(glIsProgram(program));
    assert_refused(new_context(config, first), EGL_BAD_CONTEXT);
}

static void fences_are_signalled(void **state) {
    (void)state;
    assert_refused(eglCreateSync(display, EGL_SYNC_FENCE, NULL), EGL_BAD_MATCH);
    assert_true(eglMakeCurrent(display, NULL, NULL, new_context(config, NULL)));
    assert_refused(eglCreateSync(display, EGL_NONE, NULL), EGL_BAD_PARAMETER);

    PFNEGLCREATESYNCKHRPROC create_sync =
        (PFNEGLCREATESYNCKHRPROC)eglGetProcAddress("eglCreateSyncKHR");
    assert_refused(create_sync(display, EGL_NONE, NULL), EGL_BAD_ATTRIBUTE);
    assert_refused(create_sync(&config, EGL_SYNC_FENCE, NULL), EGL_BAD_DISPLAY);
    EGLSync sync = create_sync(display, EGL_SYNC_FENCE, NULL);
    EGLAttrib status = 0;
    assert_int_equal(eglClientWaitSync(display, sync, 0, 0), EGL_CONDITION_SATISFIED);
    assert_true(eglWaitSync(display, sync, 0));
    assert_true(eglGetSyncAttrib(display, sync, EGL_SYNC_STATUS, &status));
    assert_int_equal(status, EGL_SIGNALED);
    assert_true(eglDestroySync(display, sync));
    assert_refused(eglClientWaitSync(display, sync, 0, 0), EGL_BAD_PARAMETER);
}

typedef struct worker {
    pthread_t thread;
    EGLContext busy_context;
    EGLSurface busy_surface;
    uint8_t red;
    int successes;
} worker;

enum {
    ROUNDS = 25
};

static void *work(void *data) {
    worker *self = data;
    eglBindAPI(EGL_OPENGL_API);
    for (int round = 0; round < ROUNDS; round++) {
        EGLContext context = new_context(config, self->busy_context);
        EGLSurface surface = new_pbuffer(config);
        bool is_right = !eglMakeCurrent(display, NULL, NULL, self->busy_context) &&
                        eglGetError() == EGL_BAD_ACCESS &&
                        !eglMakeCurrent(display, self->busy_surface, surface, context) &&
                        eglGetError() == EGL_BAD_ACCESS &&
                        eglMakeCurrent(display, surface, surface, context);
        fill(self->red);
        eglDestroySurface(display, surface);
        eglDestroyContext(display, context);
        self->successes += is_right && read_red() == self->red;
    }
    eglReleaseThread();
    return NULL;
}

static void threads_work_at_once_but_cannot_take_what_is_current_elsewhere(void **state) {
    (void)state;
    EGLContext context = new_context(config, NULL);
    EGLSurface surface = new_pbuffer(config);
    assert_true(eglMakeCurrent(display, surface, surface, context));
    worker workers[4];
    for (int i = 0; i < 4; i++) {
        workers[i] =
            (worker){.busy_context = context, .busy_surface = surface, .red = (uint8_t)(i + 1)};
        assert_int_equal(pthread_create(&workers[i].thread, NULL, work, &workers[i]), 0);
    }
    for (int i = 0; i < 4; i++) {
        pthread_join(workers[i].thread, NULL);
    }
    for (int i = 0; i < 4; i++) {
        assert_int_equal(workers[i].successes, ROUNDS);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        egl_test(each_platform_gives_a_display),
        egl_test(a_bad_environment_fails_initialisation),
        egl_test(configs_are_chosen_smallest_first),
        egl_test(every_config_gives_the_framebuffer_it_describes),
        egl_test(each_request_gets_its_profile_or_its_error),
        egl_test(a_context_needs_no_surface_and_takes_its_flags),
        egl_test(pbuffers_take_their_attributes),
        egl_test(drawing_and_reading_may_use_different_surfaces),
        egl_test(a_refused_binding_leaves_the_old_one),
        egl_test(current_objects_outlive_destruction_and_termination),
        egl_test(contexts_share_objects_when_asked),
        egl_test(fences_are_signalled),
        egl_test(threads_work_at_once_but_cannot_take_what_is_current_elsewhere),
    };
    /* With no X server, the default display has no windows. */
    unsetenv("DISPLAY");
    return cmocka_run_group_tests(tests, NULL, NULL);
}
