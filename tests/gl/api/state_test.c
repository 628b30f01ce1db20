/* Fixed-function state, glEnable, glGet's conversions, limits and strings. */
#include "api/reading.h"

typedef struct named_value {
    GLenum name;
    GLint value;
} named_value;

static void assert_values(const named_value *rows, size_t count) {
    for (size_t row = 0; row < count; row++) {
        if (test_integer(rows[row].name) != rows[row].value) {
            fail_msg("0x%04x is %d, not %d", rows[row].name, test_integer(rows[row].name),
                     rows[row].value);
        }
    }
}

static void state_starts_as_the_specification_says(void **state) {
    (void)state;
    static const named_value rows[] = {
        {GL_CULL_FACE_MODE, GL_BACK},
        {GL_FRONT_FACE, GL_CCW},
        {GL_DEPTH_FUNC, GL_LESS},
        {GL_DEPTH_WRITEMASK, GL_TRUE},
        {GL_STENCIL_FUNC, GL_ALWAYS},
        {GL_STENCIL_BACK_FAIL, GL_KEEP},
        {GL_STENCIL_WRITEMASK, -1},
        {GL_BLEND_SRC_RGB, GL_ONE},
        {GL_BLEND_DST_ALPHA, GL_ZERO},
        {GL_BLEND_EQUATION_RGB, GL_FUNC_ADD},
        {GL_LOGIC_OP_MODE, GL_COPY},
        {GL_DITHER, GL_TRUE},
        {GL_MULTISAMPLE, GL_TRUE},
        {GL_BLEND, GL_FALSE},
        {GL_LINE_WIDTH, 1},
        {GL_POINT_SIZE, 1},
        {GL_PROVOKING_VERTEX, GL_LAST_VERTEX_CONVENTION},
        {GL_POINT_SPRITE_COORD_ORIGIN, GL_UPPER_LEFT},
        {GL_LINE_SMOOTH_HINT, GL_DONT_CARE},
        {GL_SAMPLE_COVERAGE_VALUE, 1},
        {GL_PRIMITIVE_RESTART_INDEX, 0},
        {GL_CONTEXT_PROFILE_MASK, GL_CONTEXT_CORE_PROFILE_BIT},
        {GL_CONTEXT_FLAGS, GL_CONTEXT_FLAG_DEBUG_BIT},
    };
    assert_values(rows, TEST_COUNT(rows));
    GLint box[4];
    glGetIntegerv(GL_SCISSOR_BOX, box);
    assert_memory_equal(box, ((const GLint[]){0, 0, TEST_SIDE, TEST_SIDE}), sizeof box);
}

static void setters_reach_their_own_state(void **state) {
    (void)state;
    glStencilFuncSeparate(GL_BACK, GL_GEQUAL, 300, 0x0f);
    glStencilOpSeparate(GL_FRONT, GL_INVERT, GL_INCR_WRAP, GL_REPLACE);
    glStencilMaskSeparate(GL_BACK, 3);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_SRC1_COLOR, GL_DST_COLOR, GL_CONSTANT_ALPHA);
    glBlendEquationSeparate(GL_MIN, GL_FUNC_SUBTRACT);
    glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, GL_LOWER_LEFT);
    glHint(GL_FRAGMENT_SHADER_DERIVATIVE_HINT, GL_NICEST);
    static const named_value rows[] = {
        {GL_STENCIL_FUNC, GL_ALWAYS},
        {GL_STENCIL_BACK_FUNC, GL_GEQUAL},
        {GL_STENCIL_BACK_REF, 255},
        {GL_STENCIL_BACK_VALUE_MASK, 0x0f},
        {GL_STENCIL_FAIL, GL_INVERT},
        {GL_STENCIL_PASS_DEPTH_FAIL, GL_INCR_WRAP},
        {GL_STENCIL_PASS_DEPTH_PASS, GL_REPLACE},
        {GL_STENCIL_BACK_FAIL, GL_KEEP},
        {GL_STENCIL_BACK_WRITEMASK, 3},
        {GL_BLEND_SRC_RGB, GL_SRC_ALPHA},
        {GL_BLEND_DST_RGB, GL_SRC1_COLOR},
        {GL_BLEND_SRC_ALPHA, GL_DST_COLOR},
        {GL_BLEND_DST_ALPHA, GL_CONSTANT_ALPHA},
        {GL_BLEND_EQUATION_RGB, GL_MIN},
        {GL_BLEND_EQUATION_ALPHA, GL_FUNC_SUBTRACT},
        {GL_POINT_SPRITE_COORD_ORIGIN, GL_LOWER_LEFT},
        {GL_FRAGMENT_SHADER_DERIVATIVE_HINT, GL_NICEST},
    };
    assert_values(rows, TEST_COUNT(rows));
}

static void a_bad_enum_is_refused_and_changes_nothing(void **state) {
    (void)state;
    const struct {
        void (*set)(GLenum);
        GLenum name;
    } rows[] = {
        {glCullFace, GL_CULL_FACE_MODE},
        {glFrontFace, GL_FRONT_FACE},
        {glDepthFunc, GL_DEPTH_FUNC},
        {glLogicOp, GL_LOGIC_OP_MODE},
        {glBlendEquation, GL_BLEND_EQUATION_RGB},
        {glProvokingVertex, GL_PROVOKING_VERTEX},
        {glEnable, GL_BLEND},
    };
    for (size_t row = 0; row < TEST_COUNT(rows); row++) {
        GLint before = test_integer(rows[row].name);
        rows[row].set(GL_VIEWPORT);
        assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "0x0ba2");
        assert_int_equal(test_integer(rows[row].name), before);
    }
    /* Enums are 32 bits, however they are stored. */
    glDepthFunc(0x10000 | GL_EQUAL);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "");
    assert_int_equal(test_integer(0x10000 | GL_DEPTH_FUNC), TEST_UNWRITTEN);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "glGetIntegerv");
}

static void bad_sizes_are_refused(void **state) {
    (void)state;
    glViewport(0, 0, -1, 1);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_NEGATIVE_SIDE, "-1 by 1");
    glScissor(0, 0, 1, -2);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_NEGATIVE_SIDE, "1 by -2");
    glLineWidth(0);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_SIZE_NOT_POSITIVE, "width is 0");
    glPointSize(-0.5F);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_SIZE_NOT_POSITIVE, "size is -0.5");
    glPointParameterf(GL_POINT_FADE_THRESHOLD_SIZE, -1);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_FADE_SIZE_NEGATIVE, "");
}

static void the_first_error_is_kept_until_it_is_read(void **state) {
    (void)state;
    glLineWidth(0);
    glCullFace(GL_NONE);
    assert_int_equal(glGetError(), GL_INVALID_VALUE);
    assert_int_equal(glGetError(), GL_NO_ERROR);
}

static void values_convert_to_the_type_asked_for(void **state) {
    (void)state;
    glLineWidth(2.6F);
    assert_int_equal(test_integer(GL_LINE_WIDTH), 3);
    glPolygonOffset(-1e20F, 0.25F);
    assert_int_equal(test_integer(GL_POLYGON_OFFSET_FACTOR), INT32_MIN);
    GLboolean truth = GL_FALSE;
    glGetBooleanv(GL_POLYGON_OFFSET_UNITS, &truth);
    assert_int_equal(truth, GL_TRUE);

    glDepthRange(-3, 7);
    GLint range[2];
    glGetIntegerv(GL_DEPTH_RANGE, range);
    assert_memory_equal(range, ((const GLint[]){0, INT32_MAX}), sizeof range);

    glPrimitiveRestartIndex(UINT32_MAX);
    GLint64 wide;
    glGetInteger64v(GL_PRIMITIVE_RESTART_INDEX, &wide);
    assert_int_equal(wide, UINT32_MAX);
    assert_int_equal((GLuint)test_integer(GL_PRIMITIVE_RESTART_INDEX), UINT32_MAX);

    GLdouble number;
    glGetDoublev(GL_DEPTH_FUNC, &number);
    assert_true(number == GL_LESS);
}

static void blending_and_masks_are_kept_for_each_draw_buffer(void **state) {
    (void)state;
    glEnable(GL_BLEND);
    glDisablei(GL_BLEND, 0);
    assert_false(glIsEnabled(GL_BLEND));
    assert_true(glIsEnabledi(GL_BLEND, 7));
    glEnablei(GL_BLEND, 8);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_INDEX, "index is 8");
    glEnablei(GL_DEPTH_TEST, 0);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "");

    glColorMask(GL_TRUE, GL_FALSE, GL_FALSE, GL_TRUE);
    glColorMaski(2, GL_FALSE, 2, GL_FALSE, GL_FALSE);
    GLboolean mask[4];
    glGetBooleanv(GL_COLOR_WRITEMASK, mask);
    assert_memory_equal(mask, ((const GLboolean[]){1, 0, 0, 1}), sizeof mask);
    glGetBooleani_v(GL_COLOR_WRITEMASK, 2, mask);
    assert_memory_equal(mask, ((const GLboolean[]){0, 1, 0, 0}), sizeof mask);
}

static void a_second_blend_colour_allows_only_one_draw_buffer(void **state) {
    (void)state;
    test_framebuffer(GL_RGBA8, 1, 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_RENDERBUFFER,
                              test_integer(GL_RENDERBUFFER_BINDING));
    test_screen_program(
        GLSL_330
        "layout(location = 0) out vec4 color; layout(location = 0, index = 1) out vec4 factor;"
        "void main() { color = vec4(1); factor = vec4(0, 1, 0, 1); }");
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC1_COLOR, GL_ZERO);
    glDrawBuffers(2, (const GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    test_draw_screen();
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAW_DUAL_SOURCE_BUFFERS, "draw buffer 1");
    glDrawBuffer(GL_COLOR_ATTACHMENT0);
    test_draw_screen();
    assert_pixel(0, 0, 0x00ff00ff);
}

static void coverage_and_the_sample_mask_choose_samples(void **state) {
    (void)state;
    test_replace_context((softgl_context_desc){.width = 1, .height = 1, .samples = 4});
    test_screen_program(GLSL_330 "void main() {}");
    static const struct {
        GLfloat coverage;
        GLboolean inverts;
        GLbitfield mask;
        GLint samples;
    } rows[] = {{0, GL_FALSE, 15, 0},
                {0.25F, GL_FALSE, 15, 1},
                {0.25F, GL_TRUE, 15, 3},
                {1, GL_FALSE, 0x35, 2}};
    glEnable(GL_SAMPLE_COVERAGE);
    glEnable(GL_SAMPLE_MASK);
    for (size_t row = 0; row < TEST_COUNT(rows); row++) {
        glSampleCoverage(rows[row].coverage, rows[row].inverts);
        glSampleMaski(0, rows[row].mask);
        test_begin_query(GL_SAMPLES_PASSED);
        test_draw_screen();
        assert_int_equal(test_end_query(GL_SAMPLES_PASSED), rows[row].samples);
    }
}

static void a_huge_scissor_box_does_not_wrap(void **state) {
    (void)state;
    test_screen_program(GLSL_330 "out vec4 color; void main() { color = vec4(1); }");
    glEnable(GL_SCISSOR_TEST);
    glScissor(10, INT32_MIN, INT32_MAX, INT32_MAX);
    test_draw_screen();
    assert_screen(0);
    glScissor(10, 0, INT32_MAX, INT32_MAX);
    test_draw_screen();
    assert_area(0, 0, 10, TEST_SIDE, 0);
    assert_area(10, 0, TEST_SIDE - 10, TEST_SIDE, 0xffffffff);
}

static void limits_reach_the_minimums_of_3_3(void **state) {
    (void)state;
    static const named_value minimums[] = {
        {GL_MAX_CLIP_DISTANCES, 8},
        {GL_SUBPIXEL_BITS, 4},
        {GL_MAX_VERTEX_ATTRIBS, 16},
        {GL_MAX_VERTEX_UNIFORM_COMPONENTS, 1024},
        {GL_MAX_VERTEX_UNIFORM_BLOCKS, 12},
        {GL_MAX_VERTEX_OUTPUT_COMPONENTS, 64},
        {GL_MAX_GEOMETRY_OUTPUT_VERTICES, 256},
        {GL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS, 1024},
        {GL_MAX_GEOMETRY_OUTPUT_COMPONENTS, 128},
        {GL_MAX_FRAGMENT_INPUT_COMPONENTS, 128},
        {GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, 48},
        {GL_MAX_UNIFORM_BUFFER_BINDINGS, 36},
        {GL_MAX_UNIFORM_BLOCK_SIZE, 16384},
        {GL_MAX_VARYING_COMPONENTS, 60},
        {GL_MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS, 64},
        {GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS, 4},
        {GL_MAX_DUAL_SOURCE_DRAW_BUFFERS, 1},
        {GL_MAX_LABEL_LENGTH, 256},
    };
    for (size_t row = 0; row < TEST_COUNT(minimums); row++) {
        assert_true(test_integer(minimums[row].name) >= minimums[row].value);
    }
}

static void strings_name_the_version_and_each_extension_once(void **state) {
    (void)state;
    static const char version[] = "4.2 (Core Profile) softgl ";
    assert_memory_equal(glGetString(GL_VERSION), version, strlen(version));
    assert_memory_equal(glGetString(GL_RENDERER), "softgl (", strlen("softgl ("));
    assert_null(glGetString(GL_EXTENSIONS));
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "");

    GLint count = test_integer(GL_NUM_EXTENSIONS);
    for (GLint index = 0; index < count; index++) {
        for (GLint other = 0; other < index; other++) {
            assert_string_not_equal(glGetStringi(GL_EXTENSIONS, index),
                                    glGetStringi(GL_EXTENSIONS, other));
        }
    }
    assert_null(glGetStringi(GL_EXTENSIONS, count));
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_INDEX, "");
}

static void an_alias_is_the_same_function(void **state) {
    (void)state;
    assert_non_null(softgl_get_proc_address("glDrawArraysInstanced"));
    assert_ptr_equal(softgl_get_proc_address("glDrawArraysInstancedARB"),
                     softgl_get_proc_address("glDrawArraysInstanced"));
    assert_null(softgl_get_proc_address("glDrawArraysInstance"));
}

static void blend_functions_are_kept_for_each_draw_buffer(void **state) {
    (void)state;
    glBlendFunc(GL_DST_ALPHA, GL_SRC_COLOR);
    glBlendFuncSeparatei(3, GL_ONE, GL_ONE, GL_ZERO, GL_DST_COLOR);
    glBlendEquationi(3, GL_MAX);
    assert_int_equal(test_indexed_integer(GL_BLEND_DST_ALPHA, 3), GL_DST_COLOR);
    assert_int_equal(test_indexed_integer(GL_BLEND_DST_ALPHA, 7), GL_SRC_COLOR);
    assert_int_equal(test_indexed_integer(GL_BLEND_EQUATION_RGB, 3), GL_MAX);
    assert_int_equal(test_integer(GL_BLEND_EQUATION_RGB), GL_FUNC_ADD);
    glBlendFunci(8, GL_ONE, GL_ONE);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_INDEX, "buf is 8");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(state_starts_as_the_specification_says),
        gl_test(setters_reach_their_own_state),
        gl_test(a_bad_enum_is_refused_and_changes_nothing),
        gl_test(bad_sizes_are_refused),
        gl_test(the_first_error_is_kept_until_it_is_read),
        gl_test(values_convert_to_the_type_asked_for),
        gl_test(blending_and_masks_are_kept_for_each_draw_buffer),
        gl_test(a_second_blend_colour_allows_only_one_draw_buffer),
        gl_test(coverage_and_the_sample_mask_choose_samples),
        gl_test(a_huge_scissor_box_does_not_wrap),
        gl_test(limits_reach_the_minimums_of_3_3),
        gl_test(strings_name_the_version_and_each_extension_once),
        gl_test(an_alias_is_the_same_function),
        gl_test(blend_functions_are_kept_for_each_draw_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
