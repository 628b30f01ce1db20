/* Transformation, lighting, texturing and fog, against the specification's equations. */
#include "gl/support/fixture.h"

#include <math.h>

#define legacy_test(function) cmocka_unit_test_setup_teardown(function, set_up, test_tear_down)

static int set_up(void **state) {
    test_set_up(state);
    test_replace_context((softgl_context_desc){
        .width = TEST_SIDE, .height = TEST_SIDE, .profile = SOFTGL_PROFILE_COMPATIBILITY});
    glBindVertexArray(0);
    return 0;
}

static uint32_t packed(double red, double green, double blue, double alpha) {
    const double channels[] = {red, green, blue, alpha};
    uint32_t color = 0;
    for (int i = 0; i < 4; i++) {
        color = color << 8 | (uint32_t)lround(255 * fmin(fmax(channels[i], 0), 1));
    }
    return color;
}

static void fill_screen(void) {
    glRectf(-1, -1, 1, 1);
}

static void matrices_compose_in_the_order_given(void **state) {
    (void)state;
    glMatrixMode(GL_PROJECTION);
    glOrtho(0, TEST_SIDE, 0, TEST_SIDE, -1, 1);
    glMatrixMode(GL_MODELVIEW);
    glTranslatef(40, 8, 0);
    glPushMatrix();
    glRotatef(90, 0, 0, 5);
    glScalef(2, 4, 1);
    glRecti(0, 0, 8, 8);
    glPopMatrix();
    glColor3ub(0, 255, 0);
    glRecti(0, 0, 4, 4);

    assert_area(8, 8, 32, 16, 0xffffffff);
    assert_area(40, 8, 4, 4, 0x00ff00ff);
    assert_area(0, 24, TEST_SIDE, 1, 0);
    assert_area(7, 0, 1, TEST_SIDE, 0);
    glPopMatrix();
    assert_gl_error(GL_STACK_UNDERFLOW, "only one matrix");
}

static void a_clip_plane_is_kept_in_eye_coordinates(void **state) {
    (void)state;
    GLdouble plane[4] = {1, 0, 0, 0};
    glTranslatef(0.5F, 0, 0);
    glRotatef(180, 0, 1, 0);
    glClipPlane(GL_CLIP_PLANE3, plane);
    glLoadIdentity();
    glGetClipPlane(GL_CLIP_PLANE3, plane);
    assert_true(plane[0] == -1 && plane[1] == 0 && plane[3] == 0.5);

    glEnable(GL_CLIP_PLANE3);
    fill_screen();
    assert_area(0, 0, 48, TEST_SIDE, 0xffffffff);
    assert_area(48, 0, 16, TEST_SIDE, 0);
}

static void draw_center_point(void) {
    glPointSize(4);
    glBegin(GL_POINTS);
    glVertex3f(0, 0, 0);
    glEnd();
}

static void a_spot_light_follows_the_lighting_equation(void **state) {
    (void)state;
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT2);
    glEnable(GL_NORMALIZE);
    glLightfv(GL_LIGHT2, GL_POSITION, (const GLfloat[]){6, 0, 8, 2});
    glLightfv(GL_LIGHT2, GL_AMBIENT, (const GLfloat[]){1, 0, 0, 1});
    glLightfv(GL_LIGHT2, GL_DIFFUSE, (const GLfloat[]){0, 1, 0, 1});
    glLightfv(GL_LIGHT2, GL_SPECULAR, (const GLfloat[]){0, 0, 1, 1});
    glLightf(GL_LIGHT2, GL_SPOT_CUTOFF, 40);
    glLightf(GL_LIGHT2, GL_SPOT_EXPONENT, 2);
    glLightf(GL_LIGHT2, GL_LINEAR_ATTENUATION, 0.05F);
    glMaterialfv(GL_FRONT, GL_SPECULAR, (const GLfloat[]){1, 1, 1, 1});
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (const GLfloat[]){1, 0.5F, 1, 0.4F});
    glMaterialf(GL_FRONT, GL_SHININESS, 4);
    glNormal3f(0, 0, 3);
    draw_center_point();

    /* The light is at (3, 0, 4), and the halfway vector is along (1, 0, 3). */
    double strength = 0.8 * 0.8 / (1 + 0.05 * 5);
    double scene = 0.2 * 0.2;
    assert_pixel_near(
        32, 32,
        packed(scene + strength * 0.2, scene + strength * 0.8 * 0.5, scene + strength * 0.81, 0.4),
        1);

    glLightf(GL_LIGHT2, GL_SPOT_CUTOFF, 36);
    draw_center_point();
    assert_pixel_near(32, 32, packed(scene, scene, scene, 0.4), 1);
    glLightf(GL_LIGHT2, GL_SPOT_CUTOFF, 91);
    assert_gl_error(GL_INVALID_VALUE, "91");
}

static void each_side_has_its_own_material(void **state) {
    (void)state;
    glEnable(GL_LIGHTING);
    glEnable(GL_COLOR_MATERIAL);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (const GLfloat[]){0, 0, 0, 1});
    glColorMaterial(GL_BACK, GL_EMISSION);
    glMaterialfv(GL_FRONT_AND_BACK, GL_EMISSION, (const GLfloat[]){1, 0, 0, 1});
    glColor3f(0, 0, 1);
    glRectf(-1, -1, 0, 1);
    glRectf(1, -1, 0, 1);
    assert_area(0, 0, 32, TEST_SIDE, 0xff0000ff);
    assert_area(32, 0, 32, TEST_SIDE, 0x0000ffff);
}

static void a_material_keeps_the_colour_that_it_tracked_for_a_moment(void **state) {
    (void)state;
    static const GLfloat color[] = {0.25F, 0.5F, 0.75F, 1};
    GLfloat diffuse[4];
    glColor4fv(color);
    glEnable(GL_COLOR_MATERIAL);
    glDisable(GL_COLOR_MATERIAL);
    glColor3f(1, 1, 1);
    glGetMaterialfv(GL_FRONT, GL_DIFFUSE, diffuse);
    assert_memory_equal(diffuse, color, sizeof color);
}

static void a_material_may_change_within_a_primitive(void **state) {
    (void)state;
    glEnable(GL_LIGHTING);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (const GLfloat[]){0, 0, 0, 1});
    glBegin(GL_QUADS);
    glVertex2f(-1, 1);
    glVertex2f(-1, -1);
    glMaterialfv(GL_FRONT, GL_EMISSION, (const GLfloat[]){0, 1, 0, 1});
    glVertex2f(1, -1);
    glVertex2f(1, 1);
    glEnd();
    assert_pixel_near(15, 40, packed(0, 15.5 / TEST_SIDE, 0, 1), 1);
}

static void one_texel(GLenum unit, const GLfloat texel[4]) {
    GLuint texture;
    glGenTextures(1, &texture);
    glActiveTexture(unit);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_FLOAT, texel);
    glEnable(GL_TEXTURE_2D);
}

static void texture_environments_follow_their_tables(void **state) {
    (void)state;
    const struct {
        GLint mode;
        uint32_t color;
    } rows[] = {
        {GL_REPLACE, packed(0.2, 0.4, 1, 0.6)},   {GL_MODULATE, packed(0.1, 0.1, 0, 0.3)},
        {GL_DECAL, packed(0.32, 0.34, 0.6, 0.5)}, {GL_ADD, packed(0.7, 0.65, 1, 0.3)},
        {GL_BLEND, packed(0.6, 0.15, 0.5, 0.3)},
    };
    one_texel(GL_TEXTURE5, (const GLfloat[]){0.2F, 0.4F, 1, 0.6F});
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, (const GLfloat[]){1, 0, 0.5F, 0});
    glColor4f(0.5F, 0.25F, 0, 0.5F);
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, rows[i].mode);
        fill_screen();
        assert_pixel_near(9, 9, rows[i].color, 1);
    }
}

static void a_combiner_reads_any_unit(void **state) {
    (void)state;
    one_texel(GL_TEXTURE3, (const GLfloat[]){0, 0, 0, 0.8F});
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_DECAL);
    glDisable(GL_TEXTURE_2D);
    glEnable(GL_TEXTURE_2D);
    one_texel(GL_TEXTURE0, (const GLfloat[]){0.6F, 0.4F, 0.2F, 1});
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_SUBTRACT);
    glTexEnvi(GL_TEXTURE_ENV, GL_SRC1_RGB, GL_TEXTURE3);
    glTexEnvi(GL_TEXTURE_ENV, GL_OPERAND1_RGB, GL_ONE_MINUS_SRC_ALPHA);
    glTexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, 2);
    fill_screen();
    assert_pixel_near(9, 9, packed(0.2 * 0.8, 0.2 * 0.4, 0, 1), 1);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_ALPHA, GL_DOT3_RGB);
    assert_gl_error(GL_INVALID_ENUM, "0x86ae");
}

static void an_incomplete_texture_turns_its_unit_off(void **state) {
    (void)state;
    glEnable(GL_TEXTURE_2D);
    glColor3f(0, 1, 0);
    fill_screen();
    assert_screen(0x00ff00ff);
}

static void generated_coordinates_reach_a_users_shader(void **state) {
    (void)state;
    GLuint program = glCreateProgram();
    glAttachShader(
        program, test_shader(GL_FRAGMENT_SHADER, "void main() { gl_FragColor = gl_TexCoord[2]; }"));
    test_link(program);
    glActiveTexture(GL_TEXTURE2);
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR);
    glTexGenfv(GL_S, GL_OBJECT_PLANE, (const GLfloat[]){0, 0.5F, 0, 0.5F});
    glTexGeni(GL_R, GL_TEXTURE_GEN_MODE, GL_NORMAL_MAP);
    glEnable(GL_TEXTURE_GEN_S);
    glEnable(GL_TEXTURE_GEN_R);
    glMatrixMode(GL_TEXTURE);
    glScalef(1, 2, 0.5F);
    glMultiTexCoord2f(GL_TEXTURE2, 9, 0.125F);
    fill_screen();
    assert_pixel_near(3, 47, packed(47.5 / TEST_SIDE, 0.25, 0.5, 1), 1);
}

static void fog_follows_each_of_its_equations(void **state) {
    (void)state;
    const GLint modes[] = {GL_LINEAR, GL_EXP, GL_EXP2};
    const double clearness[] = {(2 - 0.75) / 2, exp(-0.6), exp(-0.36)};
    glEnable(GL_FOG);
    glFogf(GL_FOG_DENSITY, 0.8F);
    glFogf(GL_FOG_END, 2);
    glFogfv(GL_FOG_COLOR, (const GLfloat[]){0, 0, 1, 0});
    glColor3f(1, 0, 0);
    glTranslatef(0, 0, -0.75F);
    for (int i = 0; i < 3; i++) {
        glFogi(GL_FOG_MODE, modes[i]);
        fill_screen();
        assert_pixel_near(5, 5, packed(clearness[i], 0, 1 - clearness[i], 1), 1);
    }
}

static void the_alpha_test_and_stipple_apply_to_a_users_shaders(void **state) {
    (void)state;
    test_program("void main() { gl_Position = ftransform(); }",
                 "void main() { gl_FragColor = vec4(1, 1, 1, gl_FragCoord.y / 64.); }");
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_GEQUAL, 0.5F);
    fill_screen();
    assert_area(0, 0, TEST_SIDE, 32, 0);
    assert_pixel_near(7, 32, 0xffffff81, 1);

    glAlphaFunc(GL_ALWAYS, 0);
    glEnable(GL_LINE_STIPPLE);
    glLineStipple(2, 0x0013);
    glBegin(GL_LINE_STRIP);
    for (int x = 0; x <= TEST_SIDE; x += 3) {
        glVertex2f((float)x / 32 - 1, -63.0F / 64);
    }
    glEnd();
    for (int x = 0; x < 63; x++) {
        assert_pixel(x, 0, 0x0013 >> x / 2 % 16 & 1 ? 0xffffff02 : 0);
    }
}

static void a_users_shader_sees_a_material_change_from_the_end_of_the_primitive(void **state) {
    (void)state;
    test_program(
        "void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_FrontMaterial.emission; }",
        "void main() { gl_FragColor = gl_Color; }");
    glMaterialfv(GL_FRONT, GL_EMISSION, (float[]){0, 1, 0, 1});
    glBegin(GL_TRIANGLES);
    glMaterialfv(GL_FRONT, GL_EMISSION, (float[]){1, 0, 0, 1});
    glVertex2f(-1, -1);
    glVertex2f(3, -1);
    glVertex2f(-1, 3);
    glEnd();
    assert_pixel(5, 5, 0x00ff00ff);
    fill_screen();
    assert_pixel(5, 5, 0xff0000ff);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        legacy_test(matrices_compose_in_the_order_given),
        legacy_test(a_clip_plane_is_kept_in_eye_coordinates),
        legacy_test(a_spot_light_follows_the_lighting_equation),
        legacy_test(each_side_has_its_own_material),
        legacy_test(a_material_keeps_the_colour_that_it_tracked_for_a_moment),
        legacy_test(a_material_may_change_within_a_primitive),
        legacy_test(texture_environments_follow_their_tables),
        legacy_test(a_combiner_reads_any_unit),
        legacy_test(an_incomplete_texture_turns_its_unit_off),
        legacy_test(generated_coordinates_reach_a_users_shader),
        legacy_test(fog_follows_each_of_its_equations),
        legacy_test(the_alpha_test_and_stipple_apply_to_a_users_shaders),
        legacy_test(a_users_shader_sees_a_material_change_from_the_end_of_the_primitive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
