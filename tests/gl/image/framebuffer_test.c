/* Framebuffers: completeness, attachments, draw buffers, clears and the rules of blits. */
#include "image/objects.h"

#define assert_status(status) assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), status)

static void clear_to(float red, float green, float blue, float alpha) {
    glClearColor(red, green, blue, alpha);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void the_window_describes_itself(void **state) {
    (void)state;
    assert_status(GL_FRAMEBUFFER_COMPLETE);
    assert_int_equal(
        image_attachment_parameter(GL_FRONT_LEFT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE),
        GL_FRAMEBUFFER_DEFAULT);
    assert_int_equal(
        image_attachment_parameter(GL_FRONT_RIGHT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE), GL_NONE);
    assert_int_equal(
        image_attachment_parameter(GL_FRONT_LEFT, GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE), 8);
    assert_int_equal(image_attachment_parameter(GL_DEPTH, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE),
                     24);
    assert_int_equal(image_attachment_parameter(GL_STENCIL, GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE),
                     8);
    assert_int_equal(image_integer(GL_DRAW_BUFFER),
                     image_integer(GL_DOUBLEBUFFER) ? GL_BACK : GL_FRONT);
    assert_int_equal(image_integer(GL_SAMPLE_BUFFERS), 0);

    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_ATTACHING_TO_WINDOW, "");
    glDrawBuffer(GL_COLOR_ATTACHMENT0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NO_SUCH_BUFFER, "");
    glReadBuffer(GL_RIGHT);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NO_SUCH_BUFFER, "");
}

static void no_window_is_undefined(void **state) {
    (void)state;
    test_replace_context((softgl_context_desc){0});
    assert_status(GL_FRAMEBUFFER_UNDEFINED);
    assert_int_equal(image_integer(GL_DRAW_BUFFER), GL_NONE);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_gl_rule(GL_INVALID_FRAMEBUFFER_OPERATION, GL_RULE_FRAMEBUFFER_NOT_COMPLETE, "");
}

static void renderbuffers_have_no_samples_or_four(void **state) {
    (void)state;
    for (int samples = 0; samples <= 4; samples++) {
        image_renderbuffer(GL_RGB10_A2, samples, 3, 5);
        GLint value;
        glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_SAMPLES, &value);
        assert_int_equal(value, samples ? 4 : 0);
        glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_ALPHA_SIZE, &value);
        assert_int_equal(value, 2);
    }
}

static void refused_storage_changes_nothing(void **state) {
    (void)state;
    test_replace_context((softgl_context_desc){.memory_limit = 16 << 20});
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 1, 1);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NO_RENDERBUFFER_BOUND, "");
    test_framebuffer(GL_RGBA8, TEST_SIDE, TEST_SIDE);
    clear_to(0, 1, 0, 1);

    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 5, GL_RGBA8, 1, 1);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_TOO_MANY_SAMPLES, "");
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGB9_E5, 1, 1);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_NOT_RENDERABLE, "");
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 1,
                          image_integer(GL_MAX_RENDERBUFFER_SIZE) + 1);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_IMAGE_TOO_LARGE, "");
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 4096, 4096);
    assert_gl_rule(GL_OUT_OF_MEMORY, GL_RULE_OUT_OF_MEMORY, "");
    assert_screen(0x00ff00ff);
}

static void completeness_follows_the_attachments(void **state) {
    (void)state;
    image_framebuffer();
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
    image_attach(GL_COLOR_ATTACHMENT1, GL_DEPTH_COMPONENT16, 0);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 0, 4);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 4, 4);
    assert_status(GL_FRAMEBUFFER_COMPLETE);

    image_attach(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH_COMPONENT24, 0);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    image_attach(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 2);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE);

    GLuint texture = image_texture(GL_TEXTURE_2D_MULTISAMPLE);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGBA8, 4, 4, GL_FALSE);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, texture, 0);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 1, GL_RGBA8, 4, 4, GL_TRUE);
    assert_status(GL_FRAMEBUFFER_COMPLETE);
    assert_int_equal(image_integer(GL_SAMPLES), 4);
}

static GLuint layered_texture(GLenum target, GLenum format) {
    GLuint texture = image_texture(target);
    glTexImage3D(target, 0, (GLint)format, 4, 4, 3, 0, format, GL_FLOAT, NULL);
    return texture;
}

static void layers_must_agree_and_exist(void **state) {
    (void)state;
    image_framebuffer();
    GLuint array = layered_texture(GL_TEXTURE_2D_ARRAY, GL_RGBA);
    GLuint volume = layered_texture(GL_TEXTURE_3D, GL_RGBA);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, volume, 0);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT,
                         layered_texture(GL_TEXTURE_2D_ARRAY, GL_DEPTH_COMPONENT), 0);
    assert_status(GL_FRAMEBUFFER_COMPLETE);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, array, 0);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, volume, 0, 2);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS);

    image_framebuffer();
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, array, 0, 3);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    glFramebufferTexture3D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_3D, volume, 0, 2);
    assert_status(GL_FRAMEBUFFER_COMPLETE);
    assert_int_equal(
        image_attachment_parameter(GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER),
        2);
}

/* OpenGL 4.2 core, section 4.4.7. */
static void a_clear_reaches_layers_that_another_attachment_lacks(void **state) {
    (void)state;
    image_framebuffer();
    GLuint longer = layered_texture(GL_TEXTURE_2D_ARRAY, GL_RGBA);
    GLuint shorter = layered_texture(GL_TEXTURE_2D_ARRAY, GL_RGBA);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA, 4, 4, 1, 0, GL_RGBA, GL_FLOAT, NULL);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, longer, 0);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, shorter, 0);
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);

    image_framebuffer();
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, longer, 0, 2);
    assert_area(0, 0, 4, 4, 0x00ff00ff);
}

static void a_whole_cube_needs_every_face_and_clears_them(void **state) {
    (void)state;
    image_framebuffer();
    GLuint cube = image_texture(GL_TEXTURE_CUBE_MAP);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, cube, 2);
    for (int face = 5; face >= 0; face--) {
        assert_status(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
        image_fill(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 2, 5, 5, 0x000000ff);
    }
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_FALSE);
    clear_to(1, 0, 1, 0);
    for (int face = 0; face < 6; face++) {
        image_check(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 2, 0xff00ffff);
    }
}

static void attaching_is_checked(void **state) {
    (void)state;
    image_framebuffer();
    GLuint texture = image_texture(GL_TEXTURE_2D);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT8, texture, 0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NO_SUCH_ATTACHMENT, "");
    glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH, texture, 0);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "");
    glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, texture, 15);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_INDEX, "");
    glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, 99, 0);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_OBJECT_NAME, "");
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, 99, 0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NO_SUCH_OBJECT, "");
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_RECTANGLE, texture, 0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_TEXTURE_NOT_ATTACHABLE, "");
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, texture, 0, 0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_TEXTURE_NOT_ATTACHABLE, "");
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
}

static void attachments_report_what_they_are(void **state) {
    (void)state;
    image_framebuffer();
    GLuint cube = image_texture(GL_TEXTURE_CUBE_MAP);
    glTexImage2D(GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 1, GL_SRGB8, 2, 2, 0, GL_RGB, GL_FLOAT, NULL);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT3, GL_TEXTURE_CUBE_MAP_NEGATIVE_Y,
                           cube, 1);
    const GLuint expected[][2] = {
        {GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, GL_TEXTURE},
        {GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, cube},
        {GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL, 1},
        {GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE, GL_TEXTURE_CUBE_MAP_NEGATIVE_Y},
        {GL_FRAMEBUFFER_ATTACHMENT_LAYERED, GL_FALSE},
        {GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING, GL_SRGB},
        {GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, GL_UNSIGNED_NORMALIZED},
        {GL_FRAMEBUFFER_ATTACHMENT_BLUE_SIZE, 8},
        {GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE, 0},
    };
    for (size_t row = 0; row < COUNT_OF(expected); row++) {
        assert_int_equal(image_attachment_parameter(GL_COLOR_ATTACHMENT3, expected[row][0]),
                         expected[row][1]);
    }
    assert_int_equal(
        image_attachment_parameter(GL_DEPTH_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME), 0);
    image_attachment_parameter(GL_DEPTH_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NOTHING_ATTACHED, "");
    image_attach(GL_DEPTH_ATTACHMENT, GL_DEPTH24_STENCIL8, 0);
    image_attachment_parameter(GL_DEPTH_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "");
    image_attachment_parameter(GL_DEPTH_STENCIL_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DEPTH_AND_STENCIL_DIFFER, "");
}

static void deleting_detaches_only_from_bound_framebuffers(void **state) {
    (void)state;
    GLuint unbound = image_framebuffer();
    GLuint renderbuffer = image_attach(GL_COLOR_ATTACHMENT0, GL_RGBA8, 0);
    clear_to(0, 0, 1, 1);
    image_framebuffer();
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    glDeleteRenderbuffers(1, &renderbuffer);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
    assert_false(glIsRenderbuffer(renderbuffer));
    assert_int_equal(image_integer(GL_RENDERBUFFER_BINDING), 0);

    glBindFramebuffer(GL_READ_FRAMEBUFFER, unbound);
    assert_screen(0x0000ffff);
    glDeleteFramebuffers(1, &unbound);
    assert_int_equal(image_integer(GL_READ_FRAMEBUFFER_BINDING), 0);
    assert_screen(0);
}

static void draws_see_a_redefined_attachment(void **state) {
    (void)state;
    test_framebuffer(GL_RGBA8, 4, 4);
    image_draw("sampler2D", "vec4(1, 0, 0, 1)");
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 0, 0);
    test_draw_screen();
    assert_gl_error(GL_INVALID_FRAMEBUFFER_OPERATION, "");
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGB565, TEST_SIDE, TEST_SIDE);
    glViewport(0, 0, TEST_SIDE, TEST_SIDE);
    test_draw_screen();
    assert_screen(0xff0000ff);
}

static void draw_buffers_route_clears(void **state) {
    (void)state;
    image_framebuffer();
    for (int index = 0; index < 3; index++) {
        image_attach(GL_COLOR_ATTACHMENT0 + index, GL_RGBA8, 0);
    }
    glDrawBuffers(3, (GLenum[]){GL_COLOR_ATTACHMENT2, GL_NONE, GL_COLOR_ATTACHMENT0});
    glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT1});
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAW_BUFFER_REPEATED, "");
    glDrawBuffers(1, (GLenum[]){GL_FRONT});
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "");
    glDrawBuffers(9, (GLenum[9]){GL_NONE});
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_INDEX, "");
    assert_int_equal(image_integer(GL_DRAW_BUFFER2), GL_COLOR_ATTACHMENT0);

    glColorMaski(2, GL_TRUE, GL_FALSE, GL_FALSE, GL_TRUE);
    clear_to(1, 1, 1, 1);
    glClearBufferfv(GL_COLOR, 0, (GLfloat[]){0, 1, 0, 1});
    const uint32_t expected[] = {0xff0000ff, 0, 0x00ff00ff};
    for (int index = 0; index < 3; index++) {
        glReadBuffer(GL_COLOR_ATTACHMENT0 + index);
        assert_screen(expected[index]);
    }
    glReadBuffer(GL_COLOR_ATTACHMENT3);
    test_read_pixel(0, 0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NOTHING_TO_READ, "");
}

static void extensions_ask_about_any_draw_buffer(void **state) {
    (void)state;
    test_framebuffer(GL_RG16F, 1, 1);
    image_attach(GL_COLOR_ATTACHMENT1, GL_R32I, 0);
    assert_false(image_integer(GL_RGBA_INTEGER_MODE_EXT));
    glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    assert_true(image_integer(GL_RGBA_INTEGER_MODE_EXT));
    assert_false(image_integer(GL_FRAMEBUFFER_SRGB_CAPABLE_EXT));
    GLint values[4];
    glGetIntegerv(GL_RGBA_SIGNED_COMPONENTS_EXT, values);
    assert_memory_equal(values, ((GLint[]){1, 1, 0, 0}), sizeof values);

    glClearColorIiEXT(-7, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glReadBuffer(GL_COLOR_ATTACHMENT1);
    glReadPixels(0, 0, 1, 1, GL_RED_INTEGER, GL_INT, values);
    assert_int_equal(values[0], -7);
}

static uint32_t depth_and_stencil_at(int x, int y) {
    uint32_t word = 0;
    glReadPixels(x, y, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &word);
    return word;
}

static void clears_obey_the_scissor_and_the_masks(void **state) {
    (void)state;
    glEnable(GL_SCISSOR_TEST);
    glScissor(3, 5, 2, 1);
    glStencilMaskSeparate(GL_FRONT, 0x0f);
    glClearStencil(0x1ff);
    glClearDepth(2);
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    assert_int_equal(depth_and_stencil_at(4, 5), 0xffffff0f);
    assert_int_equal(depth_and_stencil_at(5, 5), 0);
    assert_screen(0);

    glDepthMask(GL_FALSE);
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 0, 3);
    assert_int_equal(depth_and_stencil_at(4, 5), 0xffffff03);
    glEnable(GL_RASTERIZER_DISCARD);
    clear_to(1, 1, 1, 1);
    assert_screen(0);
}

static void clears_encode_srgb_only_when_asked(void **state) {
    (void)state;
    test_framebuffer(GL_SRGB8_ALPHA8, 1, 1);
    clear_to(0.2F, 0, 1, 0.2F);
    assert_pixel(0, 0, 0x3300ff33);
    glEnable(GL_FRAMEBUFFER_SRGB);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_pixel(0, 0, 0x7c00ff33);
}

static void clears_are_checked(void **state) {
    (void)state;
    glClear(GL_COLOR_BUFFER_BIT | 1);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_BUFFER_MASK, "");
    glClearBufferuiv(GL_STENCIL, 0, (GLuint[]){0});
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "");
    glClearBufferiv(GL_DEPTH, 0, (GLint[]){0});
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "");
    glClearBufferfv(GL_COLOR, 8, (GLfloat[4]){0});
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_INDEX, "");
    glClearBufferfi(GL_DEPTH_STENCIL, 1, 0, 0);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_INDEX, "");
}

static void blit_all(GLbitfield mask, GLenum filter) {
    glBlitFramebuffer(0, 0, TEST_SIDE, TEST_SIDE, 0, 0, TEST_SIDE, TEST_SIDE, mask, filter);
}

static void blits_resolve_colour_depth_and_stencil(void **state) {
    (void)state;
    image_framebuffer();
    image_attach(GL_COLOR_ATTACHMENT0, GL_RGB8, 4);
    image_attach(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 4);
    clear_to(1, 0, 1, 0);
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 1, 9);
    GLfloat position[2];
    glGetMultisamplefv(GL_SAMPLE_POSITION, 1, position);
    assert_true(position[0] == 0.875F && position[1] == 0.375F);
    test_read_pixel(0, 0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_READING_SAMPLES, "");

    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 2, 2, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_BLIT_SCALES_SAMPLES, "");
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 9, TEST_SIDE);
    blit_all(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
    assert_area(0, 0, 9, TEST_SIDE, 0xff00ffff);
    assert_pixel(9, 0, 0);
    assert_int_equal(depth_and_stencil_at(8, 8), 0xffffff09);
}

static void blits_are_checked(void **state) {
    (void)state;
    image_framebuffer();
    image_attach(GL_COLOR_ATTACHMENT0, GL_RGBA8UI, 0);
    image_attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F, 0);
    blit_all(GL_COLOR_BUFFER_BIT, GL_LINEAR);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_BLIT_NOT_FILTERABLE, "");
    blit_all(GL_DEPTH_BUFFER_BIT, GL_LINEAR);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_BLIT_NOT_FILTERABLE, "");

    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    blit_all(GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_BLIT_FORMATS_DIFFER, "");
    blit_all(GL_DEPTH_BUFFER_BIT, GL_NEAREST);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_BLIT_FORMATS_DIFFER, "");
    blit_all(GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    assert_no_gl_error();
}

static void formats_report_their_sample_counts(void **state) {
    (void)state;
    GLint counts[2] = {-1, -1};
    glGetInternalformativ(GL_RENDERBUFFER, GL_RGBA8I, GL_NUM_SAMPLE_COUNTS, 0, counts);
    assert_int_equal(counts[0], -1);
    glGetInternalformativ(GL_TEXTURE_2D_MULTISAMPLE, GL_DEPTH24_STENCIL8, GL_SAMPLES, 2, counts);
    assert_true(counts[0] == 4 && counts[1] == -1);
    glGetInternalformativ(GL_TEXTURE_2D, GL_RGBA8, GL_SAMPLES, 2, counts);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "target");
    glGetInternalformativ(GL_RENDERBUFFER, GL_RGB9_E5, GL_SAMPLES, 2, counts);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_NOT_RENDERABLE, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(the_window_describes_itself),
        gl_test(no_window_is_undefined),
        gl_test(renderbuffers_have_no_samples_or_four),
        gl_test(refused_storage_changes_nothing),
        gl_test(completeness_follows_the_attachments),
        gl_test(layers_must_agree_and_exist),
        gl_test(a_clear_reaches_layers_that_another_attachment_lacks),
        gl_test(a_whole_cube_needs_every_face_and_clears_them),
        gl_test(attaching_is_checked),
        gl_test(attachments_report_what_they_are),
        gl_test(deleting_detaches_only_from_bound_framebuffers),
        gl_test(draws_see_a_redefined_attachment),
        gl_test(draw_buffers_route_clears),
        gl_test(extensions_ask_about_any_draw_buffer),
        gl_test(clears_obey_the_scissor_and_the_masks),
        gl_test(clears_encode_srgb_only_when_asked),
        gl_test(clears_are_checked),
        gl_test(blits_resolve_colour_depth_and_stencil),
        gl_test(blits_are_checked),
        gl_test(formats_report_their_sample_counts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
