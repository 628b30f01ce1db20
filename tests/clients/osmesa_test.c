/* A program that is built against Mesa's libOSMesa, and run on softgl's by the library path alone.
 */
#include "testing.h"

#include <GL/osmesa.h>

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define osmesa_test(function) cmocka_unit_test_teardown(function, tear_down)

static OSMesaContext context;

static int tear_down(void **state) {
    (void)state;
    OSMesaDestroyContext(context);
    context = NULL;
    return 0;
}

static void begin(GLenum format, void *buffer, GLenum type, int width, int height) {
    OSMesaDestroyContext(context);
    context = OSMesaCreateContext(format, NULL);
    assert_true(OSMesaMakeCurrent(context, buffer, type, width, height));
}

static void clear_corner(void) {
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 1, 1);
    glClearColor(1, 0.2F, 0, 0.6F);
    glClear(GL_COLOR_BUFFER_BIT);
    glFinish();
}

static GLint osmesa_integer(GLint name) {
    GLint value = -1;
    OSMesaGetIntegerv(name, &value);
    return value;
}

static void the_renderer_is_softgl_and_draws_old_opengl(void **state) {
    (void)state;
    uint32_t pixels[2] = {0};
    begin(OSMESA_RGBA, pixels, GL_UNSIGNED_BYTE, 2, 1);
    assert_memory_equal(glGetString(GL_RENDERER), "softgl", 6);
    glTranslatef(1, 0, 0);
    glColor3f(0, 1, 0);
    glRectf(-1, -1, 1, 1);
    glFlush();
    assert_memory_equal(pixels, ((uint32_t[]){0, 0xff00ff00}), sizeof pixels);
}

static void each_format_and_type_has_its_layout(void **state) {
    (void)state;
    const struct {
        GLenum format, type;
        size_t size;
        const void *bytes;
    } cases[] = {
        {OSMESA_RGBA, GL_UNSIGNED_BYTE, 4, (uint8_t[]){255, 51, 0, 153}},
        {OSMESA_BGRA, GL_UNSIGNED_BYTE, 4, (uint8_t[]){0, 51, 255, 153}},
        {OSMESA_ARGB, GL_UNSIGNED_BYTE, 4, (uint8_t[]){153, 255, 51, 0}},
        {OSMESA_RGB, GL_UNSIGNED_BYTE, 3, (uint8_t[]){255, 51, 0}},
        {OSMESA_BGR, GL_UNSIGNED_BYTE, 3, (uint8_t[]){0, 51, 255}},
        {OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5, 2, (uint16_t[]){31 << 11 | 13 << 5}},
        {OSMESA_RGBA, GL_UNSIGNED_SHORT, 8, (uint16_t[]){65535, 13107, 0, 39321}},
        {OSMESA_RGBA, GL_FLOAT, 16, (float[]){1, 0.2F, 0, 0.6F}},
        {OSMESA_RGB, GL_FLOAT, 12, (float[]){1, 0.2F, 0}},
        {OSMESA_BGRA, GL_FLOAT, 16, (float[]){0, 0.2F, 1, 0.6F}},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        uint8_t pixel[17];
        memset(pixel, 7, sizeof pixel);
        begin(cases[i].format, pixel, cases[i].type, 1, 1);
        clear_corner();
        assert_memory_equal(pixel, cases[i].bytes, cases[i].size);
        assert_int_equal(pixel[cases[i].size], 7);
        assert_int_equal(osmesa_integer(OSMESA_FORMAT), cases[i].format);
        assert_int_equal(osmesa_integer(OSMESA_TYPE), cases[i].type);
    }
}

static void rows_may_be_longer_and_run_down(void **state) {
    (void)state;
    uint32_t pixels[2][3] = {{1, 2, 3}, {4, 5, 6}};
    begin(OSMESA_RGBA, pixels, GL_UNSIGNED_BYTE, 2, 2);
    OSMesaPixelStore(OSMESA_ROW_LENGTH, 3);
    OSMesaPixelStore(OSMESA_Y_UP, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    clear_corner();
    assert_memory_equal(pixels, ((uint32_t[]){0, 0, 3, 0x990033ff, 0, 6}), sizeof pixels);
    assert_int_equal(osmesa_integer(OSMESA_ROW_LENGTH), 3);
    assert_int_equal(osmesa_integer(OSMESA_Y_UP), 0);

    OSMesaPixelStore(OSMESA_ROW_LENGTH, -1);
    assert_int_equal(glGetError(), GL_INVALID_VALUE);
    OSMesaPixelStore(OSMESA_WIDTH, 1);
    assert_int_equal(glGetError(), GL_INVALID_ENUM);
}

static void the_colour_and_depth_buffers_can_be_had(void **state) {
    (void)state;
    uint32_t pixels[2];
    begin(OSMESA_BGRA, pixels, GL_UNSIGNED_BYTE, 2, 1);
    GLint facts[3];
    void *buffer;
    assert_true(OSMesaGetColorBuffer(context, &facts[0], &facts[1], &facts[2], &buffer));
    assert_memory_equal(facts, ((GLint[]){2, 1, OSMESA_BGRA}), sizeof facts);
    assert_ptr_equal(buffer, pixels);

    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    assert_true(OSMesaGetDepthBuffer(context, &facts[0], &facts[1], &facts[2], &buffer));
    assert_memory_equal(facts, ((GLint[]){2, 1, 4}), sizeof facts);
    assert_memory_equal(buffer, ((uint32_t[]){0xffffff, 0xffffff}), 8);

    clear_corner();
    glClearDepth(0);
    glClearStencil(5);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glFinish();
    assert_memory_equal(buffer, ((uint32_t[]){0x05000000, 0xffffff}), 8);
}

static void contexts_have_the_buffers_and_profile_asked_for(void **state) {
    (void)state;
    uint32_t pixel;
    GLint facts[3];
    void *buffer;
    context = OSMesaCreateContextExt(OSMESA_RGBA, 16, 0, 0, NULL);
    assert_true(OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 1, 1));
    assert_true(OSMesaGetDepthBuffer(context, &facts[0], &facts[1], &facts[2], &buffer));
    assert_int_equal(facts[2], 2);
    GLuint texture = 77;
    glBindTexture(GL_TEXTURE_2D, texture);

    OSMesaContext core = OSMesaCreateContextAttribs((int[]){OSMESA_PROFILE, OSMESA_CORE_PROFILE,
                                                            OSMESA_CONTEXT_MAJOR_VERSION, 3,
                                                            OSMESA_CONTEXT_MINOR_VERSION, 3, 0},
                                                    context);
    assert_true(OSMesaMakeCurrent(core, &pixel, GL_UNSIGNED_BYTE, 1, 1));
    assert_false(OSMesaGetDepthBuffer(core, &facts[0], &facts[1], &facts[2], &buffer));
    assert_non_null(strstr((const char *)glGetString(GL_VERSION), "Core"));
    assert_true(glIsTexture(texture));
    OSMesaDestroyContext(core);
}

static void bad_requests_are_refused(void **state) {
    (void)state;
    assert_null(OSMesaCreateContext(OSMESA_COLOR_INDEX, NULL));
    assert_null(OSMesaCreateContextAttribs((int[]){OSMESA_CONTEXT_MAJOR_VERSION, 9, 0}, NULL));
    assert_null(OSMesaCreateContextAttribs((int[]){OSMESA_WIDTH, 1, 0}, NULL));
    uint32_t pixel;
    begin(OSMESA_RGBA, &pixel, GL_UNSIGNED_BYTE, 1, 1);
    assert_false(OSMesaMakeCurrent(context, NULL, GL_UNSIGNED_BYTE, 1, 1));
    assert_false(OSMesaMakeCurrent(context, &pixel, GL_INT, 1, 1));
    assert_false(OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 0, 1));
    assert_ptr_equal(OSMesaGetCurrentContext(), context);
}

/* Programs free a buffer before they replace it, release the context or destroy it. */
static void only_a_flush_writes_to_the_buffer(void **state) {
    (void)state;
    uint32_t first = 1;
    uint32_t second[2] = {2, 2};
    begin(OSMESA_RGBA, &first, GL_UNSIGNED_BYTE, 1, 1);
    clear_corner();
    first = 1;
    assert_true(OSMesaMakeCurrent(context, second, GL_UNSIGNED_BYTE, 2, 1));
    assert_int_equal(osmesa_integer(OSMESA_WIDTH), 2);
    assert_true(OSMesaMakeCurrent(NULL, NULL, GL_FLOAT, 0, 0));
    assert_null(OSMesaGetCurrentContext());
    assert_true(OSMesaMakeCurrent(context, second, GL_UNSIGNED_BYTE, 2, 1));
    tear_down(state);
    assert_int_equal(first + second[0] + second[1], 5);
}

static void *draw_and_destroy(void *pixel) {
    OSMesaMakeCurrent(context, pixel, GL_UNSIGNED_BYTE, 1, 1);
    clear_corner();
    tear_down(NULL);
    return NULL;
}

static void another_thread_may_take_a_context_that_was_left_current(void **state) {
    (void)state;
    uint32_t pixel = 0;
    begin(OSMESA_RGBA, &pixel, GL_UNSIGNED_BYTE, 1, 1);
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, draw_and_destroy, &pixel), 0);
    pthread_join(thread, NULL);
    assert_int_equal(pixel, 0x990033ff);
    assert_true(OSMesaMakeCurrent(NULL, NULL, GL_UNSIGNED_BYTE, 0, 0));
}

static void functions_are_found_by_name(void **state) {
    (void)state;
    assert_true(OSMesaGetProcAddress("glGenFramebuffersEXT") != NULL);
    assert_true(OSMesaGetProcAddress("OSMesaCreateContextAttribs") != NULL);
    assert_true(OSMesaGetProcAddress("OSMesaNothing") == NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        osmesa_test(the_renderer_is_softgl_and_draws_old_opengl),
        osmesa_test(each_format_and_type_has_its_layout),
        osmesa_test(rows_may_be_longer_and_run_down),
        osmesa_test(the_colour_and_depth_buffers_can_be_had),
        osmesa_test(contexts_have_the_buffers_and_profile_asked_for),
        osmesa_test(bad_requests_are_refused),
        osmesa_test(only_a_flush_writes_to_the_buffer),
        osmesa_test(another_thread_may_take_a_context_that_was_left_current),
        osmesa_test(functions_are_found_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
