/* EGL window surfaces, checked by reading the window back from the X server. */
#include "testing.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>

#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glcorearb.h>

#define LIST(...) ((const EGLint[]){__VA_ARGS__, EGL_NONE})
#define window_test(function) cmocka_unit_test_setup_teardown(function, set_up, tear_down)

/* The width is odd, so that rows of 16-bit pixels are padded. */
enum {
    WIDTH = 701,
    HEIGHT = 500
};

static Display *server;
static Visual *visual;
static Window window;
static EGLDisplay display;
static EGLConfig config;
static EGLContext context;
static EGLSurface surface;

static void attach(EGLDisplay chosen, EGLint samples) {
    display = chosen;
    assert_true(eglInitialize(display, NULL, NULL));
    assert_true(eglBindAPI(EGL_OPENGL_ES_API));
    EGLint count = 0;
    eglChooseConfig(display, LIST(EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_SAMPLES, samples),
                    &config, 1, &count);
    assert_int_equal(count, 1);
    context = eglCreateContext(display, config, NULL, LIST(EGL_CONTEXT_CLIENT_VERSION, 2));
    surface = eglCreatePlatformWindowSurface(display, config, &window, NULL);
    assert_true(eglMakeCurrent(display, surface, surface, context));
    assert_memory_equal(glGetString(GL_RENDERER), "softgl", 6);
}

static int set_up(void **state) {
    (void)state;
    server = XOpenDisplay(NULL);
    assert_non_null(server);
    visual = DefaultVisual(server, 0);
    window = XCreateSimpleWindow(server, DefaultRootWindow(server), 0, 0, WIDTH, HEIGHT, 0, 0, 0);
    XMapWindow(server, window);
    attach(eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, server, NULL), 0);
    return 0;
}

/* The surface is still current when the connection closes. */
static int tear_down(void **state) {
    (void)state;
    eglTerminate(display);
    XCloseDisplay(server);
    return eglReleaseThread() ? 0 : -1;
}

/* Blue, with a red bottom left corner. */
static void draw_frame(void) {
    glDisable(GL_SCISSOR_TEST);
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 10, 10);
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

static int count_wrong_pixels(int width, int height) {
    XImage *image = XGetImage(server, window, 0, 0, width, height, AllPlanes, ZPixmap);
    int wrong = 0;
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            bool is_corner = x < 10 && y >= height - 10;
            wrong += XGetPixel(image, x, y) != (is_corner ? visual->red_mask : visual->blue_mask);
        }
    }
    XDestroyImage(image);
    return wrong;
}

static void assert_frame_shows(int width, int height) {
    draw_frame();
    assert_true(eglSwapBuffers(display, surface));
    assert_int_equal(count_wrong_pixels(width, height), 0);
}

static void a_frame_shows_at_the_swap_and_not_before(void **state) {
    (void)state;
    EGLint id = 0;
    eglGetConfigAttrib(display, config, EGL_NATIVE_VISUAL_ID, &id);
    assert_int_equal(id, XVisualIDFromVisual(visual));
    draw_frame();
    glFinish();
    assert_int_equal(count_wrong_pixels(WIDTH, HEIGHT), WIDTH * HEIGHT);
    assert_frame_shows(WIDTH, HEIGHT);
}

static void the_surface_follows_the_size_of_the_window(void **state) {
    (void)state;
    XResizeWindow(server, window, 750, 550);
    glViewport(0, 0, 750, 550);
    assert_frame_shows(750, 550);

    XResizeWindow(server, window, 33, 44);
    assert_true(eglSwapBuffers(display, surface));
    assert_frame_shows(33, 44);

    XResizeWindow(server, window, 80, 60);
    EGLint height = 0;
    assert_true(eglQuerySurface(display, surface, EGL_HEIGHT, &height));
    assert_int_equal(height, 60);
    assert_frame_shows(80, 60);
}

static void the_default_display_has_windows_and_they_may_be_multisampled(void **state) {
    (void)state;
    eglTerminate(display);
    XSync(server, False);
    attach(eglGetDisplay(EGL_DEFAULT_DISPLAY), 4);
    assert_frame_shows(WIDTH, HEIGHT);
}

/* Its attributes are ints, where those of EGL 1.5 are as wide as a pointer. */
static void the_call_of_platform_base_makes_a_surface_too(void **state) {
    (void)state;
    PFNEGLCREATEPLATFORMWINDOWSURFACEEXTPROC create =
        (PFNEGLCREATEPLATFORMWINDOWSURFACEEXTPROC)eglGetProcAddress(
            "eglCreatePlatformWindowSurfaceEXT");
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroySurface(display, surface);
    surface = create(display, config, &window, LIST(EGL_RENDER_BUFFER, EGL_BACK_BUFFER));
    assert_true(eglMakeCurrent(display, surface, surface, context));
    assert_frame_shows(WIDTH, HEIGHT);
}

static void bad_windows_are_errors(void **state) {
    (void)state;
    assert_null(eglCreateWindowSurface(display, config, window, NULL));
    assert_int_equal(eglGetError(), EGL_BAD_ALLOC);
    assert_null(eglCreateWindowSurface(display, config, window + 12345, NULL));
    assert_int_equal(eglGetError(), EGL_BAD_NATIVE_WINDOW);

    /* An error that reached Xlib would end the program at the XSync. */
    XDestroyWindow(server, window);
    assert_false(eglSwapBuffers(display, surface));
    assert_int_equal(eglGetError(), EGL_BAD_NATIVE_WINDOW);
    XSync(server, False);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        window_test(a_frame_shows_at_the_swap_and_not_before),
        window_test(the_surface_follows_the_size_of_the_window),
        window_test(the_default_display_has_windows_and_they_may_be_multisampled),
        window_test(the_call_of_platform_base_makes_a_surface_too),
        window_test(bad_windows_are_errors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
