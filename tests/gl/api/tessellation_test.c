/* Which modes and stages go with tessellation, and the state of patches. */
#include "api/reading.h"

#include <stdio.h>

static const char control[] = "#version 400\nlayout(vertices = 2) out; void main() {}";

static void attach(GLuint program, GLenum stage, const char *before, const char *layout,
                   const char *after) {
    char source[256];
    (void)snprintf(source, sizeof source, "#version 400\n%s%s%s void main() {}", before, layout,
                   after);
    glAttachShader(program, test_shader(stage, source));
}

/* `geometry_input` may be NULL. */
static GLuint use_domain(const char *domain, const char *geometry_input) {
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, "", "", "");
    attach(program, GL_TESS_EVALUATION_SHADER, "layout(", domain, ") in;");
    if (geometry_input) {
        attach(program, GL_GEOMETRY_SHADER, "layout(", geometry_input,
               ") in; layout(points, max_vertices = 1) out;");
    }
    test_link(program);
    return program;
}

static void patches_and_evaluation_shaders_need_each_other(void **state) {
    (void)state;
    test_screen_program(GLSL_330 "void main() {}");
    glDrawArrays(GL_PATCHES, 0, 3);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAW_PATCHES_WITHOUT_EVALUATION, "");
    use_domain("quads", NULL);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAW_MODE_FOR_TESSELLATION, "mode is 0x0004");
}

static void a_geometry_shader_must_take_what_the_tessellator_makes(void **state) {
    (void)state;
    static const char *const rows[][2] = {{"quads", "triangles"},
                                          {"triangles", "triangles"},
                                          {"isolines", "lines"},
                                          {"quads, point_mode", "points"}};
    static const char *const inputs[] = {"points", "lines", "triangles", "triangles_adjacency"};
    for (size_t row = 0; row < TEST_COUNT(rows); row++) {
        for (size_t input = 0; input < TEST_COUNT(inputs); input++) {
            bool fits = strcmp(rows[row][1], inputs[input]) == 0;
            use_domain(rows[row][0], inputs[input]);
            glDrawArrays(GL_PATCHES, 0, 3);
            assert_gl_rule(fits ? GL_NO_ERROR : GL_INVALID_OPERATION,
                           fits ? 0 : GL_RULE_DRAW_TESSELLATION_FOR_GEOMETRY, "");
        }
    }
}

static void the_patch_size_and_default_levels_decide_the_primitives(void **state) {
    (void)state;
    use_domain("isolines", NULL);
    glPatchParameteri(GL_PATCH_VERTICES, 5);
    glPatchParameteri(GL_PATCH_VERTICES, 0);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_PATCH_SIZE, "value is 0");
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, (const GLfloat[]){3, 4, 1, 1});
    test_begin_query(GL_PRIMITIVES_GENERATED);
    glDrawArrays(GL_PATCHES, 0, 14);
    assert_int_equal(test_end_query(GL_PRIMITIVES_GENERATED), 2 * 3 * 4);
}

static void a_program_reports_its_layout(void **state) {
    (void)state;
    GLuint program = use_domain("quads, fractional_odd_spacing, cw", NULL);
    test_parameter(glGetProgramiv, program, GL_TESS_CONTROL_OUTPUT_VERTICES);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_PROGRAM_LACKS_STAGE, "");
    glAttachShader(program, test_shader(GL_TESS_CONTROL_SHADER, control));
    test_link(program);
    assert_int_equal(test_parameter(glGetProgramiv, program, GL_TESS_CONTROL_OUTPUT_VERTICES), 2);
    assert_int_equal(test_parameter(glGetProgramiv, program, GL_TESS_GEN_MODE), GL_QUADS);
    assert_int_equal(test_parameter(glGetProgramiv, program, GL_TESS_GEN_SPACING),
                     GL_FRACTIONAL_ODD);
    assert_int_equal(test_parameter(glGetProgramiv, program, GL_TESS_GEN_VERTEX_ORDER), GL_CW);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(patches_and_evaluation_shaders_need_each_other),
        gl_test(a_geometry_shader_must_take_what_the_tessellator_makes),
        gl_test(the_patch_size_and_default_levels_decide_the_primitives),
        gl_test(a_program_reports_its_layout),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
