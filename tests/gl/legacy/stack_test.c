/* The attribute stacks. Which bit saves what is from the specification's state tables. */
#include "support/legacy.h"

static const struct {
    GLenum name;
    GLbitfield bit; /* Besides GL_ENABLE_BIT. */
} capabilities[] = {
    {GL_ALPHA_TEST, GL_COLOR_BUFFER_BIT},
    {GL_AUTO_NORMAL, GL_EVAL_BIT},
    {GL_BLEND, GL_COLOR_BUFFER_BIT},
    {GL_CLIP_PLANE3, GL_TRANSFORM_BIT},
    {GL_COLOR_LOGIC_OP, GL_COLOR_BUFFER_BIT},
    {GL_COLOR_MATERIAL, GL_LIGHTING_BIT},
    {GL_COLOR_SUM, GL_FOG_BIT},
    {GL_CULL_FACE, GL_POLYGON_BIT},
    {GL_DEPTH_CLAMP, GL_TRANSFORM_BIT},
    {GL_DEPTH_TEST, GL_DEPTH_BUFFER_BIT},
    {GL_DITHER, GL_COLOR_BUFFER_BIT},
    {GL_FOG, GL_FOG_BIT},
    {GL_FRAMEBUFFER_SRGB, GL_COLOR_BUFFER_BIT},
    {GL_LIGHT5, GL_LIGHTING_BIT},
    {GL_LIGHTING, GL_LIGHTING_BIT},
    {GL_LINE_SMOOTH, GL_LINE_BIT},
    {GL_LINE_STIPPLE, GL_LINE_BIT},
    {GL_MAP2_VERTEX_4, GL_EVAL_BIT},
    {GL_MULTISAMPLE, GL_MULTISAMPLE_BIT},
    {GL_NORMALIZE, GL_TRANSFORM_BIT},
    {GL_POINT_SMOOTH, GL_POINT_BIT},
    {GL_POINT_SPRITE, GL_POINT_BIT},
    {GL_POLYGON_OFFSET_LINE, GL_POLYGON_BIT},
    {GL_POLYGON_STIPPLE, GL_POLYGON_BIT},
    {GL_PROGRAM_POINT_SIZE, 0},
    {GL_RESCALE_NORMAL, GL_TRANSFORM_BIT},
    {GL_SAMPLE_COVERAGE, GL_MULTISAMPLE_BIT},
    {GL_SCISSOR_TEST, GL_SCISSOR_BIT},
    {GL_STENCIL_TEST, GL_STENCIL_BUFFER_BIT},
    {GL_TEXTURE_3D, GL_TEXTURE_BIT},
    {GL_TEXTURE_GEN_Q, GL_TEXTURE_BIT},
    {GL_VERTEX_PROGRAM_TWO_SIDE, 0},
};

/* Whether popping `mask` undoes a change of a capability. */
static bool restores_capability(GLbitfield mask, GLenum name) {
    GLboolean was_enabled = glIsEnabled(name);
    glPushAttrib(mask);
    (was_enabled ? glDisable : glEnable)(name);
    glPopAttrib();
    return glIsEnabled(name) == was_enabled;
}

static void a_capability_is_saved_by_its_group_and_by_the_enable_bit_alone(void **state) {
    (void)state;
    for (size_t row = 0; row < sizeof capabilities / sizeof capabilities[0]; row++) {
        GLenum name = capabilities[row].name;
        GLbitfield bit = capabilities[row].bit;
        if (!restores_capability(GL_ENABLE_BIT, name) || (bit && !restores_capability(bit, name)) ||
            restores_capability(~(bit | GL_ENABLE_BIT), name)) {
            fail_msg("capability 0x%04x", name);
        }
    }
}

static const struct {
    GLenum name;
    GLbitfield bit;
} values[] = {
    {GL_ACCUM_CLEAR_VALUE, GL_ACCUM_BUFFER_BIT},
    {GL_ACTIVE_TEXTURE, GL_TEXTURE_BIT},
    {GL_ALPHA_TEST_FUNC, GL_COLOR_BUFFER_BIT},
    {GL_BLEND_SRC_RGB, GL_COLOR_BUFFER_BIT},
    {GL_CURRENT_NORMAL, GL_CURRENT_BIT},
    {GL_CURRENT_RASTER_POSITION, GL_CURRENT_BIT},
    {GL_DEPTH_CLEAR_VALUE, GL_DEPTH_BUFFER_BIT},
    {GL_DRAW_BUFFER, GL_COLOR_BUFFER_BIT},
    {GL_FOG_START, GL_FOG_BIT},
    {GL_FRONT_FACE, GL_POLYGON_BIT},
    {GL_LINE_SMOOTH_HINT, GL_HINT_BIT},
    {GL_LINE_WIDTH, GL_LINE_BIT},
    {GL_LIST_BASE, GL_LIST_BIT},
    {GL_MAP1_GRID_SEGMENTS, GL_EVAL_BIT},
    {GL_MATRIX_MODE, GL_TRANSFORM_BIT},
    {GL_POINT_SIZE, GL_POINT_BIT},
    {GL_READ_BUFFER, GL_PIXEL_MODE_BIT},
    {GL_RED_SCALE, GL_PIXEL_MODE_BIT},
    {GL_SAMPLE_COVERAGE_INVERT, GL_MULTISAMPLE_BIT},
    {GL_SCISSOR_BOX, GL_SCISSOR_BIT},
    {GL_SHADE_MODEL, GL_LIGHTING_BIT},
    {GL_STENCIL_BACK_FUNC, GL_STENCIL_BUFFER_BIT},
    {GL_VIEWPORT, GL_VIEWPORT_BIT},
    {GL_ZOOM_X, GL_PIXEL_MODE_BIT},
};

static void change_every_value(void) {
    glClearAccum(1, 1, 1, 1);
    glActiveTexture(GL_TEXTURE2);
    glAlphaFunc(GL_LESS, 0);
    glBlendFunc(GL_ZERO, GL_ZERO);
    glNormal3f(1, 0, 0);
    glWindowPos2i(3, 3);
    glClearDepth(0);
    glDrawBuffer(GL_NONE);
    glFogi(GL_FOG_START, 4);
    glFrontFace(GL_CW);
    glHint(GL_LINE_SMOOTH_HINT, GL_NICEST);
    glLineWidth(3);
    glListBase(3);
    glMapGrid1f(3, 0, 1);
    glMatrixMode(GL_TEXTURE);
    glPointSize(3);
    glReadBuffer(GL_NONE);
    glPixelTransferi(GL_RED_SCALE, 3);
    glSampleCoverage(1, GL_TRUE);
    glScissor(3, 3, 3, 3);
    glShadeModel(GL_FLAT);
    glStencilFunc(GL_LESS, 0, 0);
    glViewport(3, 3, 3, 3);
    glPixelZoom(3, 3);
}

static bool restores_value(GLbitfield mask, GLenum name) {
    GLint before = test_get_integer(name);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glPushAttrib(mask);
    change_every_value();
    glPopAttrib();
    bool is_restored = test_get_integer(name) == before;
    glPopAttrib();
    return is_restored;
}

static void a_value_is_saved_by_its_group_alone(void **state) {
    (void)state;
    for (size_t row = 0; row < sizeof values / sizeof values[0]; row++) {
        if (!restores_value(values[row].bit, values[row].name) ||
            restores_value(~values[row].bit, values[row].name)) {
            fail_msg("state 0x%04x", values[row].name);
        }
    }
}

static void draws_see_what_was_popped(void **state) {
    (void)state;
    glColor3f(0, 1, 0);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glColor3f(1, 0, 0);
    glColorMask(GL_TRUE, GL_FALSE, GL_FALSE, GL_FALSE);
    glViewport(0, 0, 1, 1);
    glEnable(GL_LIGHTING);
    glRecti(0, 0, TEST_SIDE, TEST_SIDE);
    glPopAttrib();
    glRecti(0, 0, TEST_SIDE, TEST_SIDE);
    assert_screen(0x00ff00ff);
}

static void textures_come_back_with_their_parameters_unless_deleted(void **state) {
    (void)state;
    glBindTexture(GL_TEXTURE_2D, 1);
    glBindTexture(GL_TEXTURE_3D, 2);
    glPushAttrib(GL_TEXTURE_BIT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 2);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glBindTexture(GL_TEXTURE_2D, 3);
    glBindTexture(GL_TEXTURE_1D, 4);
    glDeleteTextures(1, &(GLuint){2});
    glPopAttrib();

    assert_int_equal(test_get_integer(GL_TEXTURE_BINDING_1D), 0);
    assert_int_equal(test_get_integer(GL_TEXTURE_BINDING_2D), 1);
    assert_int_equal(test_get_integer(GL_TEXTURE_BINDING_3D), 0);
    GLint value;
    glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, &value);
    assert_int_equal(value, 1000);
    glGetTexParameteriv(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, &value);
    assert_int_equal(value, GL_REPEAT);
}

static void the_client_stack_restores_the_groups_in_its_mask(void **state) {
    (void)state;
    const GLint corners[] = {0, 0, 8, 0, 8, 8, 0, 8};
    GLuint buffer = test_buffer(GL_ARRAY_BUFFER, sizeof corners, corners);
    glVertexPointer(2, GL_INT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 5);
    glDisableClientState(GL_VERTEX_ARRAY);
    glDeleteBuffers(1, &buffer);

    glPopClientAttrib();
    assert_int_equal(test_get_integer(GL_UNPACK_SKIP_ROWS), 5);
    assert_int_equal(test_get_integer(GL_ARRAY_BUFFER_BINDING), 0);
    glDrawArrays(GL_QUADS, 0, 4);
    assert_area(0, 0, 8, 8, 0xffffffff);
    glPopClientAttrib();
    assert_int_equal(test_get_integer(GL_UNPACK_SKIP_ROWS), 0);
}

static void the_stacks_have_ends(void **state) {
    (void)state;
    glPopAttrib();
    assert_gl_rule(GL_STACK_UNDERFLOW, GL_RULE_ATTRIBUTE_STACK_EMPTY, "");
    glPopClientAttrib();
    assert_gl_rule(GL_STACK_UNDERFLOW, GL_RULE_ATTRIBUTE_STACK_EMPTY, "");
    for (GLint depth = 0; depth < test_get_integer(GL_MAX_ATTRIB_STACK_DEPTH); depth++) {
        assert_int_equal(test_get_integer(GL_ATTRIB_STACK_DEPTH), depth);
        glPushAttrib(GL_ALL_ATTRIB_BITS);
        glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
    }
    assert_no_gl_error();
    glPushAttrib(0);
    assert_gl_rule(GL_STACK_OVERFLOW, GL_RULE_ATTRIBUTE_STACK_FULL, "");
    glPushClientAttrib(0);
    assert_gl_rule(GL_STACK_OVERFLOW, GL_RULE_ATTRIBUTE_STACK_FULL, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        legacy_test(a_capability_is_saved_by_its_group_and_by_the_enable_bit_alone),
        legacy_test(a_value_is_saved_by_its_group_alone),
        legacy_test(draws_see_what_was_popped),
        legacy_test(textures_come_back_with_their_parameters_unless_deleted),
        legacy_test(the_client_stack_restores_the_groups_in_its_mask),
        legacy_test(the_stacks_have_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
