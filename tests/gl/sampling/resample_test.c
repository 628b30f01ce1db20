/* Blits and generated mipmaps, for every format that can be drawn to. */
#include "texel_formats.h"

#include <math.h>

enum {
    SIDE = 8,
    HALF = SIDE / 2,
};

static test_random generator = {1};

/* A new framebuffer and a new texture, both bound. */
static test_texels attach_texture(GLenum target, const test_texel_format *format) {
    GLuint texture, framebuffer;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    test_texels texels = test_define_level(format, 0, SIDE, &generator);

    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(target, framebuffer);
    bool is_depth = format->kind == TEST_DEPTH;
    glFramebufferTexture2D(target, is_depth ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0,
                           GL_TEXTURE_2D, texture, 0);
    if (is_depth) {
        (target == GL_READ_FRAMEBUFFER ? glReadBuffer : glDrawBuffer)(GL_NONE);
    }
    return texels;
}

static GLbitfield buffer_of(const test_texel_format *format) {
    return format->kind == TEST_DEPTH ? GL_DEPTH_BUFFER_BIT : GL_COLOR_BUFFER_BIT;
}

static void check_halved(const test_texel_format *format, const test_texels *whole,
                         const test_texels *halved, int halved_stride) {
    float half_step = 0.5F / (ldexpf(1, format->precision) - 1);
    for (int i = 0; i < HALF * HALF; i++) {
        int x = i % HALF, y = i / HALF;
        float mean[4] = {0};
        for (int j = 0; j < 16; j++) {
            mean[j % 4] += whole->colors[(2 * y + j / 8) * SIDE + 2 * x + j / 4 % 2][j % 4] / 4;
        }
        test_assert_color(format, halved->colors[y * halved_stride + x], mean, half_step + 1e-6F);
    }
}

static void a_mirrored_and_enlarged_blit_copies_texels(void **state) {
    (void)state;
    for (size_t i = 0; i < test_texel_format_count; i++) {
        const test_texel_format *format = &test_texel_formats[i];
        if (!format->precision) {
            continue;
        }
        test_texels source = attach_texture(GL_READ_FRAMEBUFFER, format);
        test_texels before = attach_texture(GL_DRAW_FRAMEBUFFER, format);
        glBlitFramebuffer(1, 2, 4, 6, 7, 0, 1, SIDE, buffer_of(format), GL_NEAREST);

        test_texels after = test_read_level(format, 0, SIDE);
        for (int j = 0; j < SIDE * SIDE; j++) {
            int x = j % SIDE, y = j / SIDE;
            const float *copied = source.colors[(2 + y / 2) * SIDE + 1 + (6 - x) / 2];
            test_assert_color(format, after.colors[j], x >= 1 && x < 7 ? copied : before.colors[j],
                              0);
        }
    }
}

static void a_linear_blit_to_half_size_averages(void **state) {
    (void)state;
    glEnable(GL_FRAMEBUFFER_SRGB);
    for (size_t i = 0; i < test_texel_format_count; i++) {
        const test_texel_format *format = &test_texel_formats[i];
        if (!format->precision || format->kind > TEST_SRGB) {
            continue;
        }
        test_texels source = attach_texture(GL_READ_FRAMEBUFFER, format);
        attach_texture(GL_DRAW_FRAMEBUFFER, format);
        glBlitFramebuffer(0, 0, SIDE, SIDE, 0, 0, HALF, HALF, GL_COLOR_BUFFER_BIT, GL_LINEAR);
        test_texels after = test_read_level(format, 0, SIDE);
        check_halved(format, &source, &after, SIDE);
    }
}

static void a_generated_mipmap_averages(void **state) {
    (void)state;
    for (size_t i = 0; i < test_texel_format_count; i++) {
        const test_texel_format *format = &test_texel_formats[i];
        if (!format->precision || format->kind > TEST_SRGB) {
            continue;
        }
        test_texels source = attach_texture(GL_READ_FRAMEBUFFER, format);
        glGenerateMipmap(GL_TEXTURE_2D);
        test_texels level = test_read_level(format, 1, HALF);
        check_halved(format, &source, &level, HALF);
    }
}

static void make_multisampled_framebuffer(void) {
    test_framebuffer(GL_RGBA8, 3 * TEST_SIDE, TEST_SIDE);
    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 3 * TEST_SIDE, TEST_SIDE);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
}

/* One tile is only cleared, one has whole pixels drawn, and one has a single sample drawn. */
static void a_resolve_sees_cleared_whole_and_partial_pixels(void **state) {
    (void)state;
    make_multisampled_framebuffer();
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    test_screen_program(GLSL_330 "out vec4 c; void main() { c = vec4(1, 0, 0, 1); }");
    glViewport(TEST_SIDE, 0, TEST_SIDE + 8, TEST_SIDE);
    test_draw_screen();
    glEnable(GL_SAMPLE_MASK);
    glSampleMaski(0, 4);
    glViewport(2 * TEST_SIDE + 8, 0, 8, TEST_SIDE);
    test_draw_screen();

    GLint multisampled;
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &multisampled);
    GLuint resolved = test_framebuffer(GL_RGBA8, 3 * TEST_SIDE, TEST_SIDE);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)multisampled);
    glBlitFramebuffer(0, 0, 3 * TEST_SIDE, TEST_SIDE, 0, 0, 3 * TEST_SIDE, TEST_SIDE,
                      GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved);
    assert_area(0, 0, TEST_SIDE, TEST_SIDE, 0x0000ffff);
    assert_area(TEST_SIDE, 0, TEST_SIDE + 8, TEST_SIDE, 0xff0000ff);
    assert_area(2 * TEST_SIDE + 8, 0, 8, TEST_SIDE, 0x4000bfff);
    assert_area(2 * TEST_SIDE + 16, 0, TEST_SIDE - 16, TEST_SIDE, 0x0000ffff);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(a_mirrored_and_enlarged_blit_copies_texels),
        gl_test(a_linear_blit_to_half_size_averages),
        gl_test(a_generated_mipmap_averages),
        gl_test(a_resolve_sees_cleared_whole_and_partial_pixels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
