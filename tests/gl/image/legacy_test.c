/* Textures and framebuffers as the compatibility profile and OpenGL ES have them. */
#include "image/objects.h"

static void use_profile(softgl_profile profile) {
    test_replace_context(
        (softgl_context_desc){.width = TEST_SIDE, .height = TEST_SIDE, .profile = profile});
}

static uint32_t sample(void) {
    image_draw("sampler2D", "texture(image, uv)");
    return test_read_pixel(0, 0);
}

static uint32_t stored_texel(int level) {
    uint32_t texel = 0;
    glGetTexImage(GL_TEXTURE_2D, level, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &texel);
    return texel;
}

static void base_formats_keep_and_spread_their_components(void **state) {
    (void)state;
    static const struct {
        GLint format;
        uint32_t sampled, stored;
        GLenum size;
    } cases[] = {
        {GL_ALPHA, 0x00000044, 0x00000044, GL_TEXTURE_ALPHA_SIZE},
        {GL_ALPHA16F_ARB, 0x00000044, 0x00000044, GL_TEXTURE_ALPHA_SIZE},
        {GL_LUMINANCE16, 0x111111ff, 0x110000ff, GL_TEXTURE_LUMINANCE_SIZE},
        {GL_COMPRESSED_LUMINANCE, 0x111111ff, 0x110000ff, GL_TEXTURE_LUMINANCE_SIZE},
        {GL_SLUMINANCE8, 0x010101ff, 0x110000ff, GL_TEXTURE_LUMINANCE_SIZE},
        {2, 0x11111144, 0x11000044, GL_TEXTURE_LUMINANCE_SIZE},
        {GL_INTENSITY32F_ARB, 0x11111111, 0x110000ff, GL_TEXTURE_INTENSITY_SIZE},
    };
    use_profile(SOFTGL_PROFILE_COMPATIBILITY);
    for (size_t row = 0; row < COUNT_OF(cases); row++) {
        glTexImage2D(GL_TEXTURE_2D, 0, cases[row].format, 1, 1, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                     &(uint32_t){0x11223344});
        assert_int_equal(sample(), cases[row].sampled);
        assert_int_equal(stored_texel(0), cases[row].stored);
        assert_in_range(image_level_parameter(GL_TEXTURE_2D, 0, cases[row].size), 8, 32);
        assert_int_equal(image_level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_RED_SIZE), 0);
    }
}

static void the_core_profile_has_none_of_them(void **state) {
    (void)state;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE8, 1, 1, 0, GL_RED, GL_FLOAT, NULL);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_INTERNAL_FORMAT, "");
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R8, 1, 1, 0, GL_LUMINANCE, GL_FLOAT, NULL);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "format");
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "param");
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "pname");
}

static void luminance_is_spread_going_in_and_summed_coming_out(void **state) {
    (void)state;
    use_profile(SOFTGL_PROFILE_COMPATIBILITY);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE,
                 (uint8_t[]){0x20, 0x90});
    assert_int_equal(sample(), 0x20202090);
    uint8_t pair[2];
    glReadPixels(0, 0, 1, 1, GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE, pair);
    assert_true(pair[0] == 0x60 && pair[1] == 0x90);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, pair);
    assert_int_equal(pair[0], 0x20);
}

static void an_alpha_buffer_shows_only_alpha(void **state) {
    (void)state;
    use_profile(SOFTGL_PROFILE_COMPATIBILITY);
    test_framebuffer(GL_ALPHA8, TEST_SIDE, TEST_SIDE);
    assert_true(image_integer(GL_RED_BITS) == 0 && image_integer(GL_ALPHA_BITS) == 8);
    image_draw("sampler2D", "vec4(1, 1, 1, 0.2)");
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
    assert_pixel(0, 0, 0x00000033);
}

static void buffer_textures_have_no_spare_channels(void **state) {
    (void)state;
    use_profile(SOFTGL_PROFILE_COMPATIBILITY);
    GLuint buffer = test_buffer(GL_TEXTURE_BUFFER, 4, (uint8_t[]){1, 2, 3, 4});
    glTexBuffer(GL_TEXTURE_BUFFER, GL_LUMINANCE8_ALPHA8, buffer);
    image_draw("samplerBuffer", "texelFetch(image, 1)");
    assert_screen(0x03030304);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_ALPHA8, buffer);
    test_draw_screen();
    assert_screen(0x00000002);
}

static void depth_follows_its_mode(void **state) {
    (void)state;
    use_profile(SOFTGL_PROFILE_COMPATIBILITY);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                 &(GLfloat){0.2F});
    assert_int_equal(sample(), 0x333333ff);
    const uint32_t cases[][2] = {
        {GL_ALPHA, 0x00000033}, {GL_INTENSITY, 0x33333333}, {GL_RED, 0x330000ff}};
    for (size_t row = 0; row < COUNT_OF(cases); row++) {
        glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, (GLint)cases[row][0]);
        assert_int_equal(sample(), cases[row][1]);
    }
}

static void borders_are_left_out_and_mipmaps_follow_the_base(void **state) {
    (void)state;
    use_profile(SOFTGL_PROFILE_COMPATIBILITY);
    const uint8_t texels[4][4] = {{9, 9, 9, 9}, {9, 10, 20, 9}, {9, 30, 40, 9}, {9, 9, 9, 9}};
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R8, 4, 4, 1, GL_RED, GL_UNSIGNED_BYTE, texels);
    assert_int_equal(image_level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 2);
    assert_int_equal(stored_texel(1) >> 24, 25);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, (uint8_t[]){50});
    assert_int_equal(stored_texel(1) >> 24, 35);
}

static void es_takes_only_its_own_combinations(void **state) {
    (void)state;
    static const GLenum cases[][4] = {
        {GL_RGB565, GL_RGB, GL_UNSIGNED_BYTE, GL_NO_ERROR},
        {GL_LUMINANCE, GL_LUMINANCE, GL_HALF_FLOAT_OES, GL_NO_ERROR},
        {GL_BGRA, GL_BGRA, GL_UNSIGNED_BYTE, GL_NO_ERROR},
        {GL_COMPRESSED_SIGNED_RG_RGTC2, GL_RG, GL_BYTE, GL_NO_ERROR},
        {GL_COMPRESSED_RGB8_ETC2, GL_RGB, GL_UNSIGNED_BYTE, GL_INVALID_OPERATION},
        {GL_RGBA8, GL_RGBA, GL_FLOAT, GL_INVALID_OPERATION},
        {GL_RGBA, GL_RGB, GL_UNSIGNED_BYTE, GL_INVALID_OPERATION},
        {GL_RGBA16, GL_RGBA, GL_UNSIGNED_SHORT, GL_INVALID_VALUE},
    };
    use_profile(SOFTGL_PROFILE_ES);
    const uint32_t texel[4] = {0};
    for (size_t row = 0; row < COUNT_OF(cases); row++) {
        glTexImage2D(GL_TEXTURE_2D, 0, (GLint)cases[row][0], 1, 1, 0, cases[row][1], cases[row][2],
                     NULL);
        assert_gl_error(cases[row][3], "");
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, cases[row][1], cases[row][2], texel);
        assert_gl_error(cases[row][3] ? GL_INVALID_OPERATION : GL_NO_ERROR, "");
    }
    glBindTexture(GL_TEXTURE_1D_ARRAY, 0);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "target");
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "param");
}

static void es_framebuffers_are_stricter(void **state) {
    (void)state;
    use_profile(SOFTGL_PROFILE_ES);
    assert_int_equal(image_attachment_parameter(GL_BACK, GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE), 8);
    float color[4];
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, color);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_ES_READ_MISMATCH, "");
    glBlitFramebuffer(0, 0, 1, 1, 1, 1, 2, 2, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_ES_BLIT_REFUSED, "one image");
    glInvalidateFramebuffer(GL_FRAMEBUFFER, 2, (GLenum[]){GL_COLOR, GL_DEPTH_ATTACHMENT});
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "0x8d00");

    test_framebuffer(GL_RGB8, 1, 1);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_ALPHA, 0, 0, 1, 1, 0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_ES_COPY_MISMATCH, "");
    glDrawBuffers(1, (GLenum[]){GL_COLOR_ATTACHMENT1});
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_ES_DRAW_BUFFER_OUT_OF_PLACE, "");
    image_renderbuffer(GL_RGBA8_SNORM, 0, 1, 1);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_NOT_RENDERABLE, "");
    image_renderbuffer(GL_R8UI, 4, 1, 1);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_TOO_MANY_SAMPLES, "");
    image_attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, 0);
    image_attach(GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8, 0);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNSUPPORTED);
}

static void a_comparison_reaches_a_scalar_look_up_in_any_depth_mode(void **state) {
    (void)state;
    use_profile(SOFTGL_PROFILE_COMPATIBILITY);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                 &(GLfloat){0.5F});
    glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, GL_ALPHA);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    image_draw("sampler2DShadow", "vec4(texture(image, vec3(uv, 0.25)))");
    assert_screen(0xffffffff);
}

static void colours_are_reported_clamped_while_fragments_are(void **state) {
    (void)state;
    use_profile(SOFTGL_PROFILE_COMPATIBILITY);
    glClearColor(3, 0, 0, 0);
    GLfloat color[4];
    glGetFloatv(GL_COLOR_CLEAR_VALUE, color);
    assert_true(color[0] == 1);
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_FALSE);
    glGetFloatv(GL_COLOR_CLEAR_VALUE, color);
    assert_true(color[0] == 3);
}

static void signed_buffers_clamp_vertex_colours_but_not_inverse_factors(void **state) {
    (void)state;
    use_profile(SOFTGL_PROFILE_COMPATIBILITY);
    test_framebuffer(GL_R8_SNORM, 1, 1);
    glClampColor(GL_CLAMP_READ_COLOR, GL_FALSE);
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_FALSE);
    glClampColor(GL_CLAMP_VERTEX_COLOR, GL_FIXED_ONLY);
    glClearBufferfv(GL_COLOR, 0, (GLfloat[4]){-1});
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE_MINUS_DST_COLOR, GL_ZERO);
    const float cases[][2] = {{0.25F, 0.5F}, {-1, 0}};
    for (size_t row = 0; row < COUNT_OF(cases); row++) {
        glColor3f(cases[row][0], 0, 0);
        glRectf(-1, -1, 1, 1);
        float red;
        glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, &red);
        assert_float_equal(red, cases[row][1], 0.01F);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(base_formats_keep_and_spread_their_components),
        gl_test(the_core_profile_has_none_of_them),
        gl_test(luminance_is_spread_going_in_and_summed_coming_out),
        gl_test(an_alpha_buffer_shows_only_alpha),
        gl_test(buffer_textures_have_no_spare_channels),
        gl_test(depth_follows_its_mode),
        gl_test(borders_are_left_out_and_mipmaps_follow_the_base),
        gl_test(es_takes_only_its_own_combinations),
        gl_test(es_framebuffers_are_stricter),
        gl_test(a_comparison_reaches_a_scalar_look_up_in_any_depth_mode),
        gl_test(colours_are_reported_clamped_while_fragments_are),
        gl_test(signed_buffers_clamp_vertex_colours_but_not_inverse_factors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
