/* The native API: descriptions, statuses, the environment, the caller's own pixels, and threads. */
#include "support/fixture.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#if defined(__aarch64__)
#define FOREIGN_BACKEND "avx2"
#else
#define FOREIGN_BACKEND "neon"
#endif

static softgl_status try_exactly(const softgl_context_desc *desc) {
    softgl_context *context = (softgl_context *)desc;
    softgl_status status = softgl_create_context(desc, &context);
    assert_true((status == SOFTGL_OK) == (context != NULL));
    softgl_destroy_context(context);
    return status;
}

static softgl_status try_desc(softgl_context_desc desc) {
    desc.size = sizeof desc;
    return try_exactly(&desc);
}

#define assert_status(status, ...) \
    assert_int_equal(try_desc((softgl_context_desc){__VA_ARGS__}), status)

static softgl_context *create(softgl_context_desc desc) {
    desc.size = sizeof desc;
    softgl_context *context;
    assert_int_equal(softgl_create_context(&desc, &context), SOFTGL_OK);
    return context;
}

static GLint integer(GLenum name) {
    GLint value = -1;
    glGetIntegerv(name, &value);
    return value;
}

static GLint attachment(GLenum point, GLenum name) {
    GLint value = -1;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, point, name, &value);
    return value;
}

static void zero_fields_have_their_defaults(void **state) {
    (void)state;
    softgl_context *context = create((softgl_context_desc){.width = 30, .height = 20});
    softgl_make_current(context);
    GLint viewport[4];
    glGetIntegerv(GL_VIEWPORT, viewport);
    assert_memory_equal(viewport, ((GLint[]){0, 0, 30, 20}), sizeof viewport);
    assert_int_equal(integer(GL_CONTEXT_PROFILE_MASK), GL_CONTEXT_CORE_PROFILE_BIT);
    assert_int_equal(integer(GL_CONTEXT_FLAGS), 0);
    assert_int_equal(integer(GL_SAMPLES), 0);
    assert_int_equal(attachment(GL_BACK_LEFT, GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE), 8);
    assert_int_equal(attachment(GL_DEPTH, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE), 24);
    assert_int_equal(attachment(GL_STENCIL, GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE), 8);
    assert_memory_equal(glGetString(GL_RENDERER), "softgl", 6);
    softgl_destroy_context(context);
    assert_null(softgl_get_current_context());
}

static void the_description_chooses_the_framebuffer(void **state) {
    (void)state;
    test_replace_context((softgl_context_desc){.width = 8,
                                               .height = 8,
                                               .samples = 2,
                                               .color_format = SOFTGL_COLOR_RGBA8_SRGB,
                                               .depth_format = SOFTGL_DEPTH_32F});
    assert_int_equal(integer(GL_SAMPLES), 4);
    assert_int_equal(integer(GL_CONTEXT_FLAGS), GL_CONTEXT_FLAG_DEBUG_BIT);
    assert_int_equal(attachment(GL_BACK_LEFT, GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING), GL_SRGB);
    assert_int_equal(attachment(GL_DEPTH, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE), 32);
    assert_int_equal(attachment(GL_STENCIL, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE), GL_NONE);

    test_replace_context(
        (softgl_context_desc){.width = 8, .height = 8, .depth_format = SOFTGL_DEPTH_NONE});
    assert_int_equal(attachment(GL_DEPTH, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE), GL_NONE);
    test_replace_context((softgl_context_desc){0});
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNDEFINED);
}

static void the_description_chooses_the_profile(void **state) {
    (void)state;
    softgl_context *context =
        test_replace_context((softgl_context_desc){.profile = SOFTGL_PROFILE_COMPATIBILITY});
    assert_int_equal(integer(GL_CONTEXT_PROFILE_MASK), GL_CONTEXT_COMPATIBILITY_PROFILE_BIT);
    assert_status(SOFTGL_OK, .share = context);
    assert_status(SOFTGL_ERROR_SHARE, .profile = SOFTGL_PROFILE_ES, .share = context);
    assert_status(SOFTGL_ERROR_VERSION, .profile = SOFTGL_PROFILE_ES, .major_version = 1);

    test_replace_context((softgl_context_desc){.profile = SOFTGL_PROFILE_ES});
    assert_memory_equal(glGetString(GL_VERSION), "OpenGL ES 3.0", 13);
}

static void each_bad_field_has_its_status(void **state) {
    (void)state;
    uint32_t pixels[4] = {0};
    assert_status(SOFTGL_ERROR_DIMENSIONS, .width = -1, .height = 1);
    assert_status(SOFTGL_ERROR_DIMENSIONS, .width = 1);
    assert_status(SOFTGL_ERROR_DIMENSIONS, .width = 1, .height = 16385);
    assert_status(SOFTGL_ERROR_DIMENSIONS, .pixels = pixels);
    assert_status(SOFTGL_OK, .width = 1, .height = 16384);
    assert_status(SOFTGL_ERROR_OUT_OF_MEMORY, .width = 16384, .height = 16384, .samples = 4);
    assert_status(SOFTGL_ERROR_FORMAT, .color_format = 4);
    assert_status(SOFTGL_ERROR_FORMAT, .depth_format = (softgl_depth_format)-1);
    assert_status(SOFTGL_ERROR_SAMPLES, .samples = 5);
    assert_status(SOFTGL_ERROR_SAMPLES, .samples = -1);
    assert_status(SOFTGL_ERROR_STRIDE, .width = 2, .height = 2, .pixels = pixels, .stride = 7);
    assert_status(SOFTGL_ERROR_STRIDE, .width = 2, .height = 2, .pixels = pixels, .stride = -7);
    assert_status(SOFTGL_ERROR_STRIDE, .width = 2, .height = 2, .pixels = pixels,
                  .stride = PTRDIFF_MIN);
    assert_status(SOFTGL_ERROR_STRIDE, .width = 2, .height = 2, .stride = 8);
    assert_status(SOFTGL_ERROR_VERSION, .major_version = 9);
    assert_status(SOFTGL_ERROR_VERSION, .major_version = 4, .minor_version = 7);
    assert_status(SOFTGL_ERROR_VERSION, .profile = 7);
    assert_status(SOFTGL_OK, .major_version = 3);
    assert_status(SOFTGL_ERROR_THREADS, .threads = -1);
    assert_status(SOFTGL_ERROR_BACKEND_UNKNOWN, .backend = "gpu");
    assert_status(SOFTGL_ERROR_BACKEND_UNAVAILABLE, .backend = FOREIGN_BACKEND);

    assert_int_equal(try_exactly(NULL), SOFTGL_ERROR_NULL_ARGUMENT);
    assert_int_equal(softgl_create_context(&(softgl_context_desc){0}, NULL),
                     SOFTGL_ERROR_NULL_ARGUMENT);
}

static void older_and_newer_descriptions_are_understood(void **state) {
    (void)state;
    struct {
        softgl_context_desc desc;
        uint64_t later_field;
    } newer = {{.samples = 99}, 0};
    assert_int_equal(try_exactly(&newer.desc), SOFTGL_ERROR_DESC_SIZE);
    newer.desc.size = offsetof(softgl_context_desc, samples);
    assert_int_equal(try_exactly(&newer.desc), SOFTGL_OK);

    newer.desc = (softgl_context_desc){.size = sizeof newer};
    assert_int_equal(try_exactly(&newer.desc), SOFTGL_OK);
    newer.later_field = 1;
    assert_int_equal(try_exactly(&newer.desc), SOFTGL_ERROR_DESC_SIZE);
    newer.desc.size = SIZE_MAX;
    assert_int_equal(try_exactly(&newer.desc), SOFTGL_ERROR_DESC_SIZE);
}

static void each_status_has_its_own_words(void **state) {
    (void)state;
    for (softgl_status status = SOFTGL_OK; status <= SOFTGL_ERROR_CONTEXT_BUSY + 1; status++) {
        for (softgl_status other = SOFTGL_OK; other < status; other++) {
            assert_string_not_equal(softgl_status_string(status), softgl_status_string(other));
        }
    }
}

static void the_environment_is_checked(void **state) {
    (void)state;
    static const struct {
        const char *name, *value;
        softgl_status status;
    } cases[] = {
        {"SOFTGL_THREADS", "3", SOFTGL_OK},
        {"SOFTGL_THREADS", "", SOFTGL_OK},
        {"SOFTGL_THREADS", "-2", SOFTGL_ERROR_THREADS},
        {"SOFTGL_THREADS", "2x", SOFTGL_ERROR_THREADS},
        {"SOFTGL_THREADS", "4294967298", SOFTGL_ERROR_THREADS},
        {"SOFTGL_BACKEND", "interpreter", SOFTGL_OK},
        {"SOFTGL_BACKEND", "sse", SOFTGL_ERROR_BACKEND_UNKNOWN},
        {"SOFTGL_BACKEND", FOREIGN_BACKEND, SOFTGL_ERROR_BACKEND_UNAVAILABLE},
        {"SOFTGL_DEBUG", "errors, ir,asm", SOFTGL_OK},
        {"SOFTGL_DEBUG", "errors,i", SOFTGL_ERROR_DEBUG_OPTION},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        setenv(cases[i].name, cases[i].value, true);
        softgl_status status = try_desc((softgl_context_desc){0});
        unsetenv(cases[i].name);
        assert_int_equal(status, cases[i].status);
        assert_true(status == SOFTGL_OK || strstr(softgl_status_string(status), cases[i].name));
    }
}

static void the_description_overrides_the_environment(void **state) {
    (void)state;
    setenv("SOFTGL_BACKEND", FOREIGN_BACKEND, true);
    test_replace_context((softgl_context_desc){.backend = "interpreter"});
    unsetenv("SOFTGL_BACKEND");
    assert_non_null(strstr((const char *)glGetString(GL_RENDERER), "interpreter"));
}

static void the_memory_limit_holds_and_memory_comes_back(void **state) {
    (void)state;
    const size_t megabyte = 1 << 20;
    assert_status(SOFTGL_ERROR_OUT_OF_MEMORY, .width = 1024, .height = 1024,
                  .memory_limit = 6 * megabyte);
    test_replace_context((softgl_context_desc){.memory_limit = 8 * megabyte});
    GLuint first = test_buffer(GL_ARRAY_BUFFER, 5 * megabyte, NULL);
    assert_no_gl_error();
    test_buffer(GL_ARRAY_BUFFER, 5 * megabyte, NULL);
    assert_gl_error(GL_OUT_OF_MEMORY, "memory");
    glDeleteBuffers(1, &first);
    test_buffer(GL_ARRAY_BUFFER, 5 * megabyte, NULL);
}

static void shared_objects_outlive_the_context_that_made_them(void **state) {
    (void)state;
    softgl_context *first = test_replace_context((softgl_context_desc){.backend = "interpreter"});
    GLuint buffer = test_buffer(GL_ARRAY_BUFFER, 4, "abc");
    softgl_status status = try_desc((softgl_context_desc){.share = first, .backend = "avx2"});
    assert_true(status == SOFTGL_ERROR_SHARE || status == SOFTGL_ERROR_BACKEND_UNAVAILABLE);

    test_replace_context((softgl_context_desc){.share = first});
    char text[4] = "";
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, sizeof text, text);
    assert_string_equal(text, "abc");

    test_replace_context((softgl_context_desc){0});
    assert_false(glIsBuffer(buffer));
}

static void clear_corner(void) {
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 1, 1);
    glClearColor(1, 0.2F, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void own_pixels_start_the_picture_and_keep_their_padding(void **state) {
    (void)state;
    for (int samples = 0; samples <= 4; samples += 4) {
        uint32_t pixels[2][3] = {{1, 2, 3}, {4, 5, 6}};
        test_replace_context((softgl_context_desc){
            .width = 2, .height = 2, .samples = samples, .pixels = pixels, .stride = 12});
        assert_pixel(1, 1, 0x05000000);
        clear_corner();
        glFinish();
        assert_memory_equal(pixels, ((uint32_t[]){0xff0033ff, 2, 3, 4, 5, 6}), sizeof pixels);
        test_replace_context((softgl_context_desc){0});
    }
}

static void own_pixels_may_be_bgra_from_the_top_down(void **state) {
    (void)state;
    uint32_t pixels[2][2] = {{1, 2}, {3, 4}};
    softgl_context *context = create((softgl_context_desc){.width = 2,
                                                           .height = 2,
                                                           .color_format = SOFTGL_COLOR_BGRA8,
                                                           .pixels = pixels[1],
                                                           .stride = -8});
    softgl_make_current(context);
    clear_corner();
    softgl_destroy_context(context);
    assert_memory_equal(pixels, ((uint32_t[]){1, 2, 0xffff3300, 4}), sizeof pixels);
}

static void own_pixels_may_be_floats(void **state) {
    (void)state;
    static float pixel[4];
    test_replace_context((softgl_context_desc){
        .width = 1, .height = 1, .color_format = SOFTGL_COLOR_RGBA32F, .pixels = pixel});
    test_screen_program(GLSL_330 "out vec4 color; void main() { color = vec4(-1, 0.5, 3, 1e9); }");
    test_draw_screen();
    glFlush();
    assert_memory_equal(pixel, ((float[]){-1, 0.5F, 3, 1e9F}), sizeof pixel);
}

static void functions_are_found_by_name(void **state) {
    (void)state;
    assert_true(softgl_get_proc_address("glDrawElements") == (softgl_proc)glDrawElements);
    assert_true(softgl_get_proc_address("glDrawElement") == NULL);
    assert_true(softgl_get_proc_address(NULL) == NULL);
}

typedef struct visit {
    softgl_context *context;
    softgl_status status;
    pthread_barrier_t *meeting;
} visit;

/* It ends with the context still current. */
static void *visit_context(void *data) {
    visit *visitor = data;
    visitor->status = softgl_make_current(visitor->context);
    if (visitor->meeting) {
        pthread_barrier_wait(visitor->meeting);
        pthread_barrier_wait(visitor->meeting);
    }
    clear_corner();
    return NULL;
}

static softgl_status visit_from_thread(softgl_context *context) {
    visit visitor = {context, SOFTGL_OK, NULL};
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, visit_context, &visitor), 0);
    pthread_join(thread, NULL);
    return visitor.status;
}

static void a_context_is_current_on_one_thread_at_a_time(void **state) {
    (void)state;
    softgl_context *context = softgl_get_current_context();
    assert_int_equal(visit_from_thread(context), SOFTGL_ERROR_CONTEXT_BUSY);
    assert_screen(0);

    softgl_make_current(NULL);
    assert_int_equal(visit_from_thread(context), SOFTGL_OK);
    assert_int_equal(softgl_make_current(context), SOFTGL_OK);
    assert_pixel(0, 0, 0xff3300ff);
}

static void destruction_waits_for_the_thread_that_uses_the_context(void **state) {
    (void)state;
    uint32_t pixel = 0;
    pthread_barrier_t meeting;
    pthread_barrier_init(&meeting, NULL, 2);
    visit visitor = {create((softgl_context_desc){.width = 1, .height = 1, .pixels = &pixel}),
                     SOFTGL_OK, &meeting};
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, visit_context, &visitor), 0);

    pthread_barrier_wait(&meeting);
    softgl_destroy_context(visitor.context);
    pthread_barrier_wait(&meeting);
    pthread_join(thread, NULL);
    pthread_barrier_destroy(&meeting);
    assert_int_equal(pixel, 0xff0033ff);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(zero_fields_have_their_defaults),
        gl_test(the_description_chooses_the_framebuffer),
        gl_test(the_description_chooses_the_profile),
        gl_test(each_bad_field_has_its_status),
        gl_test(older_and_newer_descriptions_are_understood),
        gl_test(each_status_has_its_own_words),
        gl_test(the_environment_is_checked),
        gl_test(the_description_overrides_the_environment),
        gl_test(the_memory_limit_holds_and_memory_comes_back),
        gl_test(shared_objects_outlive_the_context_that_made_them),
        gl_test(own_pixels_start_the_picture_and_keep_their_padding),
        gl_test(own_pixels_may_be_bgra_from_the_top_down),
        gl_test(own_pixels_may_be_floats),
        gl_test(functions_are_found_by_name),
        gl_test(a_context_is_current_on_one_thread_at_a_time),
        gl_test(destruction_waits_for_the_thread_that_uses_the_context),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
