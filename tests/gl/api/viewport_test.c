/* Viewport arrays and clip control. */
#include "api/reading.h"

static void assert_viewport(GLuint index, float x, float y, float width, float height) {
    const float expected[] = {x, y, width, height};
    float area[4];
    glGetFloati_v(GL_VIEWPORT, index, area);
    assert_memory_equal(area, expected, sizeof area);
}

static void a_call_with_no_index_sets_every_viewport(void **state) {
    (void)state;
    glViewport(1, 2, 3, 4);
    glViewportIndexedf(2, 0.5F, -1e9F, 1e9F, 8);
    assert_viewport(15, 1, 2, 3, 4);
    assert_viewport(2, 0.5F, -32768, 16384, 8);
    glEnable(GL_SCISSOR_TEST);
    glDisablei(GL_SCISSOR_TEST, 0);
    assert_true(glIsEnabledi(GL_SCISSOR_TEST, 15) && !glIsEnabled(GL_SCISSOR_TEST));
}

static void a_refused_array_changes_none_of_its_entries(void **state) {
    (void)state;
    static const GLfloat areas[] = {1, 1, 1, 1, 2, 2, 2, -2};
    glViewportArrayv(3, 2, areas);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_NEGATIVE_SIDE, "2 by -2");
    glViewportArrayv(UINT32_MAX, 1, areas);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_VIEWPORT_RUN, "");
    assert_viewport(3, 0, 0, TEST_SIDE, TEST_SIDE);
}

static void a_geometry_shader_chooses_a_viewport_and_its_scissor(void **state) {
    (void)state;
    test_geometry_program(
        "#version 410\nvoid main() {}",
        "#version 410\nlayout(points) in; layout(triangle_strip, max_vertices = 4) out;"
        "void main() {"
        "  for (int i = 0; i < 4; i++) {"
        "    gl_Position = vec4(i % 2 * 2 - 1, i / 2 * 2 - 1, 0, 1);"
        "    gl_ViewportIndex = 5;"
        "    EmitVertex();"
        "  }"
        "}",
        "#version 410\nout vec4 color; void main() { color = vec4(gl_FragCoord.z); }");
    glViewportIndexedf(5, 0, 0, 8, TEST_SIDE);
    glScissorIndexed(5, 0, 0, TEST_SIDE, 4);
    glEnablei(GL_SCISSOR_TEST, 5);
    glDepthRangeIndexed(5, 1, 1);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_area(0, 0, 8, 4, 0xffffffff);
    assert_pixel(8, 0, 0);
    assert_pixel(0, 4, 0);
}

static void clip_control_flips_the_picture_and_moves_depth(void **state) {
    (void)state;
    test_screen_program(
        GLSL_330 "in vec2 uv; out vec4 color;"
                 "void main() { color = vec4(uv.y < 0.5, gl_FragCoord.z, gl_FrontFacing, 1); }");
    glClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
    test_draw_screen();
    assert_pixel(0, 0, 0x0000ffff);
    assert_pixel(0, TEST_SIDE - 1, 0xff00ffff);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(a_call_with_no_index_sets_every_viewport),
        gl_test(a_refused_array_changes_none_of_its_entries),
        gl_test(a_geometry_shader_chooses_a_viewport_and_its_scissor),
        gl_test(clip_control_flips_the_picture_and_moves_depth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
