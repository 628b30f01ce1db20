/* Display lists: their names, what they hold and when they run. */
#include "support/legacy.h"

#include <string.h>

static const uint32_t red = 0xff0000ff, green = 0x00ff00ff, blue = 0x0000ffff, white = 0xffffffff;

/* The corners of a square of 8 pixels, at a column of the bottom row of such squares. */
static void give_square(int column) {
    glVertex2i(8 * column, 0);
    glVertex2i(8 * column + 8, 0);
    glVertex2i(8 * column + 8, 8);
    glVertex2i(8 * column, 8);
}

static void draw_square(int column) {
    glBegin(GL_QUADS);
    give_square(column);
    glEnd();
}

#define assert_square(column, color) assert_area(8 * (column), 0, 8, 8, color)

/* Squares of two pixels across half the screen. Neighbours share corners, with or without colours.
 */
static void draw_grid(int bottom, bool has_colors) {
    for (int y = bottom; y < bottom + TEST_SIDE / 2; y += 2) {
        glBegin(GL_QUADS);
        for (int corner = 0; corner < 2 * TEST_SIDE; corner++) {
            int own_x = corner / 4 * 2 + ((corner + 1) & 2), own_y = y + (corner & 2);
            if (has_colors) {
                glColor3ub((GLubyte)(own_x * 37), (GLubyte)(own_y * 59), (GLubyte)(own_x * own_y));
            }
            glVertex2i(own_x, own_y);
        }
        glEnd();
        glShadeModel(y % 8 ? GL_SMOOTH : GL_FLAT);
    }
}

static void repeated_vertices_draw_as_they_were_given(void **state) {
    static uint32_t expected[TEST_SIDE * TEST_SIDE], found[TEST_SIDE * TEST_SIDE];
    (void)state;
    draw_grid(0, false);
    draw_grid(TEST_SIDE / 2, true);
    glReadPixels(0, 0, TEST_SIDE, TEST_SIDE, GL_RGBA, GL_UNSIGNED_BYTE, expected);

    glNewList(1, GL_COMPILE);
    draw_grid(0, false);
    draw_grid(TEST_SIDE / 2, true);
    glEndList();
    for (int is_inside_begin = 0; is_inside_begin < 2; is_inside_begin++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glColor3f(1, 1, 1);
        if (is_inside_begin) {
            glBegin(GL_QUADS);
        }
        glCallList(1);
        assert_int_equal(glGetError(), is_inside_begin ? GL_INVALID_OPERATION : GL_NO_ERROR);
        glReadPixels(0, 0, TEST_SIDE, TEST_SIDE, GL_RGBA, GL_UNSIGNED_BYTE, found);
        assert_memory_equal(expected, found, sizeof found);
    }
}

static void names_come_in_unused_runs(void **state) {
    (void)state;
    glNewList(3, GL_COMPILE);
    assert_false(glIsList(3));
    glEndList();
    GLuint first = glGenLists(4);
    assert_true(first > 3);
    assert_true(glIsList(first + 3));
    assert_false(glIsList(first + 4));
    assert_int_equal(glGenLists(0), 0);

    glDeleteLists(first + 1, 2);
    assert_true(glIsList(first) && !glIsList(first + 1) && !glIsList(first + 2));
    glDeleteLists(first, INT32_MAX);
    assert_true(glIsList(3) && !glIsList(first) && !glIsList(first + 3));
}

static void each_misuse_names_its_rule(void **state) {
    (void)state;
    glNewList(0, GL_COMPILE);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_LIST_ZERO, "glNewList");
    glNewList(1, GL_RENDER);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "mode");
    glEndList();
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_LIST_NOT_OPEN, "");
    glCallLists(1, GL_DOUBLE, &(GLdouble){1});
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "type");

    glNewList(1, GL_COMPILE);
    glNewList(2, GL_COMPILE);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_LIST_ALREADY_OPEN, "list 1");
    glDrawArraysInstanced(GL_POINTS, 0, 1, 1);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_COMMAND_NOT_FOR_LISTS, "");
    assert_int_equal(test_get_integer(GL_LIST_INDEX), 1);
    assert_int_equal(test_get_integer(GL_LIST_MODE), GL_COMPILE);
}

static void the_mode_says_whether_commands_also_run_at_once(void **state) {
    (void)state;
    glNewList(1, GL_COMPILE);
    glClearStencil(5);
    glPixelStorei(GL_PACK_ROW_LENGTH, 7);
    glEndList();
    assert_int_equal(test_get_integer(GL_STENCIL_CLEAR_VALUE), 0);
    assert_int_equal(test_get_integer(GL_PACK_ROW_LENGTH), 7);

    glPixelStorei(GL_PACK_ROW_LENGTH, 0);
    glNewList(2, GL_COMPILE_AND_EXECUTE);
    glCallList(1);
    glEndList();
    assert_int_equal(test_get_integer(GL_STENCIL_CLEAR_VALUE), 5);
    assert_int_equal(test_get_integer(GL_PACK_ROW_LENGTH), 0);

    glNewList(1, GL_COMPILE);
    glClearStencil(6);
    glEndList();
    glCallList(2);
    assert_int_equal(test_get_integer(GL_STENCIL_CLEAR_VALUE), 6);
}

static void errors_wait_until_the_list_runs(void **state) {
    (void)state;
    glNewList(1, GL_COMPILE);
    glDepthFunc(GL_RED);
    glEndList();
    glNewList(2, GL_COMPILE);
    glDrawArrays(GL_POINTS, 0, -1);
    glEndList();
    glNewList(3, GL_COMPILE);
    glMultiTexCoord2f(GL_TEXTURE0 + 99, 0, 0);
    glEndList();
    assert_no_gl_error();

    glCallList(1);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "glCallList");
    glCallList(2);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_NEGATIVE, "glDrawArrays");
    glCallList(3);
    assert_gl_error(GL_INVALID_ENUM, "");
}

static void a_list_that_calls_itself_stops_at_the_limit(void **state) {
    (void)state;
    glNewList(1, GL_COMPILE);
    glTranslatef(1, 0, 0);
    glCallList(1);
    glEndList();
    glCallList(1);
    GLint matrix[16];
    glGetIntegerv(GL_MODELVIEW_MATRIX, matrix);
    assert_int_equal(matrix[12], test_get_integer(GL_MAX_LIST_NESTING));
}

static void offsets_of_every_type_are_added_to_the_base(void **state) {
    (void)state;
    const struct {
        GLenum type;
        GLint offset;
        const void *bytes;
    } cases[] = {
        {GL_BYTE, -2, &(GLbyte){-2}},         {GL_UNSIGNED_BYTE, 254, &(GLubyte){254}},
        {GL_SHORT, -300, &(GLshort){-300}},   {GL_UNSIGNED_SHORT, 40000, &(GLushort){40000}},
        {GL_INT, -7, &(GLint){-7}},           {GL_FLOAT, -4, &(GLfloat){-3.5F}},
        {GL_2_BYTES, 0x0102, "\1\2"},         {GL_3_BYTES, 0x010203, "\1\2\3"},
        {GL_4_BYTES, 0x01020304, "\1\2\3\4"},
    };
    glListBase(1000);
    for (size_t index = 0; index < sizeof cases / sizeof cases[0]; index++) {
        glNewList(1000 + cases[index].offset, GL_COMPILE);
        glClearStencil((GLint)index + 1);
        glEndList();
        glCallLists(1, cases[index].type, cases[index].bytes);
        assert_int_equal(test_get_integer(GL_STENCIL_CLEAR_VALUE), index + 1);
    }
}

static void arguments_are_copied(void **state) {
    (void)state;
    GLfloat color[] = {0.25F, 0.5F, 0.75F, 1};
    glNewList(1, GL_COMPILE);
    glLightfv(GL_LIGHT1, GL_DIFFUSE, color);
    glEndList();
    memset(color, 0, sizeof color);
    glCallList(1);
    glGetLightfv(GL_LIGHT1, GL_DIFFUSE, color);
    assert_memory_equal(color, ((GLfloat[]){0.25F, 0.5F, 0.75F, 1}), sizeof color);
}

static void pixels_are_unpacked_as_the_store_was(void **state) {
    (void)state;
    const GLushort texels[] = {1, 0x0102, 2, 3, 0x0304, 4};
    test_buffer(GL_PIXEL_UNPACK_BUFFER, sizeof texels, texels);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 2);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 3);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glPixelStorei(GL_UNPACK_SWAP_BYTES, GL_TRUE);
    glNewList(1, GL_COMPILE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R16, 1, 2, 0, GL_RED, GL_UNSIGNED_SHORT, NULL);
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_R16, 9, 9, 0, GL_RED, GL_UNSIGNED_SHORT, NULL);
    glEndList();
    GLint width;
    glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
    assert_int_equal(width, 9);

    glBufferData(GL_PIXEL_UNPACK_BUFFER, 1, NULL, GL_STATIC_DRAW);
    glPixelStorei(GL_UNPACK_SWAP_BYTES, GL_FALSE);
    glCallList(1);
    GLushort result[2];
    glPixelStorei(GL_PACK_ALIGNMENT, 2);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RED, GL_UNSIGNED_SHORT, result);
    assert_memory_equal(result, ((GLushort[]){0x0201, 0x0403}), sizeof result);
    assert_int_equal(test_get_integer(GL_UNPACK_ROW_LENGTH), 3);
}

static void bitmaps_are_unpacked_as_the_store_was(void **state) {
    (void)state;
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 7);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 10);
    glNewList('a', GL_COMPILE);
    glBitmap(3, 2, 0, 0, 4, 0, (const GLubyte[]){0x80, 0x02, 0, 0, 0x7f, 0x01});
    glEndList();
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_FALSE);

    glWindowPos2i(0, 0);
    glCallLists(2, GL_UNSIGNED_BYTE, "aa");
    for (int x = 0; x < 8; x++) {
        assert_pixel(x, 0, x % 2 == 0 ? white : 0);
        assert_pixel(x, 1, x % 4 == 1 ? white : 0);
    }
}

static void color_indices_become_texels_by_the_maps_of_the_moment(void **state) {
    (void)state;
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glNewList(1, GL_COMPILE);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_R8, 3, 0, GL_COLOR_INDEX, GL_SHORT, (GLshort[]){0, 2, 0, 0});
    glTexSubImage1D(GL_TEXTURE_1D, 0, 1, 2, GL_COLOR_INDEX, GL_BITMAP, &(GLubyte){0x40});
    glEndList();

    glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 4, (const GLfloat[]){0, 0.2F, 0.4F, 1});
    glPixelTransferi(GL_INDEX_OFFSET, 1);
    glPixelTransferi(GL_RED_SCALE, 0);
    glCallList(1);
    glPixelTransferi(GL_RED_SCALE, 1);
    GLubyte texels[3];
    glGetTexImage(GL_TEXTURE_1D, 0, GL_RED, GL_UNSIGNED_BYTE, texels);
    assert_memory_equal(texels, ((GLubyte[]){255, 102, 51}), sizeof texels);
}

static void vertices_take_current_values_until_the_list_sets_its_own(void **state) {
    (void)state;
    glNewList(1, GL_COMPILE);
    draw_square(0);
    glColor3f(0, 1, 0);
    draw_square(1);
    glBegin(GL_QUADS);
    glColor3ub(0, 0, 255);
    give_square(2);
    glColor3f(1, 1, 1);
    glEnd();
    glEndList();
    assert_screen(0);

    glColor3f(1, 0, 0);
    glCallList(1);
    draw_square(3);
    assert_square(0, red);
    assert_square(1, green);
    assert_square(2, blue);
    assert_square(3, white);
}

static void an_attribute_may_first_appear_inside_a_primitive(void **state) {
    (void)state;
    glNewList(1, GL_COMPILE);
    draw_square(0);
    glBegin(GL_QUADS);
    give_square(1);
    glColor3f(0, 1, 0);
    give_square(2);
    glEnd();
    draw_square(3);
    glEndList();

    glColor3f(1, 0, 0);
    glCallList(1);
    assert_area(0, 0, 16, 8, red);
    assert_area(16, 0, 16, 8, green);
}

static void a_primitive_may_be_spread_over_lists(void **state) {
    (void)state;
    glNewList(1, GL_COMPILE);
    glColor3f(1, 0, 0);
    glBegin(GL_QUADS);
    give_square(0);
    glEndList();
    glNewList(2, GL_COMPILE);
    glColor3f(0, 1, 0);
    give_square(1);
    glEndList();
    glNewList(3, GL_COMPILE);
    glEnd();
    glEndList();

    glCallLists(3, GL_UNSIGNED_BYTE, "\1\2\3");
    assert_square(0, red);
    assert_square(1, green);
}

static void a_whole_primitive_ends_the_one_that_calls_it(void **state) {
    (void)state;
    glNewList(1, GL_COMPILE);
    glBegin(GL_POINTS);
    glColor3f(0, 1, 0);
    give_square(0);
    glEnd();
    glEndList();

    glBegin(GL_QUADS);
    glCallList(1);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_COMMAND_AFTER_BEGIN, "");
    assert_square(0, green);
}

static void materials_change_inside_a_primitive(void **state) {
    (void)state;
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (const GLfloat[]){0, 0, 0, 0});
    glEnable(GL_LIGHTING);
    glNewList(1, GL_COMPILE);
    glBegin(GL_QUADS);
    glMaterialfv(GL_FRONT, GL_EMISSION, (const GLfloat[]){1, 0, 0, 1});
    give_square(0);
    glMaterialfv(GL_FRONT, GL_EMISSION, (const GLfloat[]){0, 0, 1, 1});
    give_square(1);
    glEnd();
    glEndList();
    glCallList(1);
    assert_square(0, red);
    assert_square(1, blue);
}

static void arrays_are_read_when_the_list_is_compiled(void **state) {
    (void)state;
    GLshort corners[][2] = {{0, 0}, {0, 8}, {8, 0}, {8, 8}, {16, 0}, {16, 8}, {24, 0}, {24, 8}};
    glVertexPointer(2, GL_SHORT, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(9);
    glNewList(1, GL_COMPILE);
    glDrawArrays(GL_TRIANGLE_STRIP, 2, 4);
    glColor3f(0, 1, 0);
    glDrawElementsBaseVertex(GL_TRIANGLE_STRIP, 9, GL_UNSIGNED_INT,
                             (const GLint[]){-1, 0, 1, 2, 9, 3, 4, 5, 6}, 1);
    glEndList();

    memset(corners, 0, sizeof corners);
    glCallList(1);
    assert_square(0, green);
    assert_square(1, white);
    assert_square(2, green);
}

/* Each list is likely to be given the memory of the one before. */
static void a_list_that_is_made_again_draws_its_new_vertices(void **state) {
    (void)state;
    for (int column = 0; column < 8; column++) {
        glNewList(1, GL_COMPILE);
        draw_square(column);
        glEndList();
        glCallList(1);
        glDeleteLists(1, 1);
    }
    assert_area(0, 0, 64, 8, white);
}

static void a_list_outlives_the_context_that_compiled_it(void **state) {
    (void)state;
    softgl_context_desc desc = {
        .width = TEST_SIDE, .height = TEST_SIDE, .profile = SOFTGL_PROFILE_COMPATIBILITY};
    desc.share = test_replace_context(desc);
    glNewList(1, GL_COMPILE);
    draw_square(0);
    glEndList();

    test_replace_context(desc);
    glOrtho(0, TEST_SIDE, 0, TEST_SIDE, -1, 1);
    glCallList(1);
    glDeleteLists(1, 1);
    assert_square(0, white);
}

static void a_list_that_does_not_fit_leaves_the_old_one(void **state) {
    (void)state;
    enum {
        SIDE = 4096
    };
    static GLubyte pixels[SIDE * SIDE];
    test_replace_context((softgl_context_desc){.profile = SOFTGL_PROFILE_COMPATIBILITY,
                                               .memory_limit = sizeof pixels / 2});
    glNewList(1, GL_COMPILE);
    glClearStencil(1);
    glEndList();
    glNewList(1, GL_COMPILE);
    glClearStencil(2);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R8, SIDE, SIDE, 0, GL_RED, GL_UNSIGNED_BYTE, pixels);
    glEndList();
    assert_gl_rule(GL_OUT_OF_MEMORY, GL_RULE_OUT_OF_MEMORY, "glEndList");
    glCallList(1);
    assert_int_equal(test_get_integer(GL_STENCIL_CLEAR_VALUE), 1);
}

static void entry_points_know_their_api_and_glbegin(void **state) {
    (void)state;
    glBegin(GL_POINTS);
    glEnable(GL_BLEND);
    assert_int_equal(glGetError(), 0);
    glEnd();
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_COMMAND_AFTER_BEGIN, "glEnable");
    assert_false(glIsEnabled(GL_BLEND));

    test_replace_context((softgl_context_desc){0});
    glColor3f(0, 0, 0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_COMMAND_NOT_IN_API, "glColor3f: the core profile");
    test_replace_context((softgl_context_desc){.profile = SOFTGL_PROFILE_ES});
    glVertexAttrib1f(1, 0);
    assert_no_gl_error();
    glVertexAttrib1d(1, 0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_COMMAND_NOT_IN_API, "OpenGL ES");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        legacy_test(names_come_in_unused_runs),
        legacy_test(each_misuse_names_its_rule),
        legacy_test(the_mode_says_whether_commands_also_run_at_once),
        legacy_test(errors_wait_until_the_list_runs),
        legacy_test(a_list_that_calls_itself_stops_at_the_limit),
        legacy_test(offsets_of_every_type_are_added_to_the_base),
        legacy_test(arguments_are_copied),
        legacy_test(pixels_are_unpacked_as_the_store_was),
        legacy_test(bitmaps_are_unpacked_as_the_store_was),
        legacy_test(color_indices_become_texels_by_the_maps_of_the_moment),
        legacy_test(vertices_take_current_values_until_the_list_sets_its_own),
        legacy_test(an_attribute_may_first_appear_inside_a_primitive),
        legacy_test(a_primitive_may_be_spread_over_lists),
        legacy_test(a_whole_primitive_ends_the_one_that_calls_it),
        legacy_test(materials_change_inside_a_primitive),
        legacy_test(repeated_vertices_draw_as_they_were_given),
        legacy_test(arrays_are_read_when_the_list_is_compiled),
        legacy_test(a_list_that_is_made_again_draws_its_new_vertices),
        legacy_test(a_list_outlives_the_context_that_compiled_it),
        legacy_test(a_list_that_does_not_fit_leaves_the_old_one),
        legacy_test(entry_points_know_their_api_and_glbegin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
