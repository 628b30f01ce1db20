/* Evaluators, seen through feedback and pixels. */
#include "support/legacy.h"

static const GLfloat square[2][2][3] = {{{0, 0, 0}, {0, 16, 0}}, {{16, 0, 0}, {16, 16, 0}}};

static void enable_square(GLfloat u1, GLfloat u2) {
    glMap2f(GL_MAP2_VERTEX_3, u1, u2, 6, 2, 0, 1, 3, 2, (const GLfloat *)square);
    glEnable(GL_MAP2_VERTEX_3);
    glMapGrid2f(2, u1, u2, 2, 0, 1);
}

static void a_curve_is_the_bernstein_sum_of_its_points(void **state) {
    (void)state;
    const GLdouble points[][4] = {{0, 0, 0, -1}, {0, 64, 0, -1}, {32, 32, 0, -1}, {64, 0, 0, -1}};
    glNewList(1, GL_COMPILE);
    glMap1d(GL_MAP1_VERTEX_3, 2, 6, 4, 4, (const GLdouble *)points);
    glEnable(GL_MAP1_VERTEX_3);
    glBegin(GL_POINTS);
    glEvalCoord1f(3);
    glEnd();
    glEndList();

    GLfloat results[3];
    glFeedbackBuffer(3, GL_2D, results);
    glRenderMode(GL_FEEDBACK);
    glCallList(1);
    assert_int_equal(glRenderMode(GL_RENDER), 3);
    /* A quarter of the way along, the weights are 27, 27, 9 and 1 in 64. */
    assert_float_equal(results[1], 5.5F, 0.01F);
    assert_float_equal(results[2], 31.5F, 0.01F);
}

static void a_mesh_is_filled_without_changing_the_current_color(void **state) {
    (void)state;
    enable_square(0, 1);
    glMap2f(GL_MAP2_COLOR_4, 0, 1, 4, 1, 0, 1, 4, 1, (const GLfloat[]){0, 1, 0, 1});
    glEnable(GL_MAP2_COLOR_4);
    glEvalMesh2(GL_FILL, 0, 2, 0, 1);
    glRecti(0, 8, 16, 16);
    assert_area(0, 0, 16, 8, 0x00ff00ff);
    assert_area(0, 8, 16, 8, 0xffffffff);
    assert_area(16, 0, 8, 16, 0);
}

static void meshes_give_their_points_and_lines(void **state) {
    (void)state;
    enable_square(0, 1);
    glTranslatef(8, 8, 0);
    GLfloat results[128];
    glFeedbackBuffer(128, GL_2D, results);
    glRenderMode(GL_FEEDBACK);
    glEvalMesh2(GL_POINT, 0, 2, 0, 1);
    assert_int_equal(glRenderMode(GL_FEEDBACK), 6 * 3);
    glEvalMesh2(GL_LINE, 0, 2, 0, 1);
    assert_int_equal(glRenderMode(GL_RENDER), 7 * 5);
}

static void automatic_normals_follow_the_parameters(void **state) {
    (void)state;
    glEnable(GL_AUTO_NORMAL);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (const GLfloat[]){0, 0, 0, 0});
    glNormal3f(1, 0, 0);
    enable_square(0, 1);
    glEvalMesh2(GL_FILL, 0, 2, 0, 2);
    assert_area(0, 0, 16, 16, 0xccccccff);
    enable_square(1, 0);
    glEvalMesh2(GL_FILL, 0, 2, 0, 2);
    assert_area(0, 0, 16, 16, 0x000000ff);
}

static void maps_are_read_back(void **state) {
    (void)state;
    GLint numbers[12];
    glGetMapiv(GL_MAP1_NORMAL, GL_COEFF, numbers);
    assert_memory_equal(numbers, ((GLint[]){0, 0, 1}), 3 * sizeof(GLint));

    glMap2f(GL_MAP2_TEXTURE_COORD_2, 1, 2, 3, 2, 3, 4, 6, 2, (const GLfloat *)square);
    glGetMapiv(GL_MAP2_TEXTURE_COORD_2, GL_COEFF, numbers);
    assert_memory_equal(numbers, ((GLint[]){0, 0, 16, 0, 0, 16, 16, 16}), 8 * sizeof(GLint));
    glGetMapiv(GL_MAP2_TEXTURE_COORD_2, GL_DOMAIN, numbers);
    assert_memory_equal(numbers, ((GLint[]){1, 2, 3, 4}), 4 * sizeof(GLint));
    glGetnMapivARB(GL_MAP2_TEXTURE_COORD_2, GL_ORDER, 7, numbers);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_MAP_DOES_NOT_FIT, "8 bytes");
}

static void each_bad_map_names_its_rule(void **state) {
    (void)state;
    const GLfloat *points = (const GLfloat *)square;
    glMap1f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, points);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "target");
    glMap1f(GL_MAP1_VERTEX_3, 1, 1, 3, 2, points);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_MAP_DOMAIN_EMPTY, "");
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 2, 2, points);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_MAP_LAYOUT, "");
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, test_get_integer(GL_MAX_EVAL_ORDER) + 1, points);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_MAP_LAYOUT, "");
    glMapGrid1f(0, 0, 1);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_GRID_EMPTY, "");
    glActiveTexture(GL_TEXTURE1);
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 2, points);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_MAP_FOR_OTHER_UNIT, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        legacy_test(a_curve_is_the_bernstein_sum_of_its_points),
        legacy_test(a_mesh_is_filled_without_changing_the_current_color),
        legacy_test(meshes_give_their_points_and_lines),
        legacy_test(automatic_normals_follow_the_parameters),
        legacy_test(maps_are_read_back),
        legacy_test(each_bad_map_names_its_rule),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
