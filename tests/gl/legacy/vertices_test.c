/* Immediate mode, client arrays, quads and polygons, and the render modes. */
#include "gl/support/fixture.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define legacy_test(function) cmocka_unit_test_setup_teardown(function, set_up, test_tear_down)

/* Coordinates are pixels. */
static int set_up(void **state) {
    test_set_up(state);
    test_replace_context((softgl_context_desc){
        .width = TEST_SIDE, .height = TEST_SIDE, .profile = SOFTGL_PROFILE_COMPATIBILITY});
    glBindVertexArray(0);
    glMatrixMode(GL_PROJECTION);
    glOrtho(0, TEST_SIDE, 0, TEST_SIDE, 0, -1);
    glMatrixMode(GL_MODELVIEW);
    return 0;
}

static const GLfloat square[][2] = {{8.5F, 8.5F}, {40.5F, 8.5F}, {40.5F, 40.5F}, {8.5F, 40.5F}};

static void draw_square(GLenum mode) {
    glClear(GL_COLOR_BUFFER_BIT);
    glBegin(mode);
    for (GLubyte i = 0; i < 4; i++) {
        glColor3ub(i + 1, 0, 0);
        glVertex2fv(square[mode == GL_QUAD_STRIP && i > 1 ? 5 - i : i]);
    }
    glEnd();
}

static void flat_quads_and_polygons_take_their_provoking_colour(void **state) {
    (void)state;
    const GLenum modes[] = {GL_QUADS, GL_QUAD_STRIP, GL_POLYGON};
    glShadeModel(GL_FLAT);
    glEnable(GL_CULL_FACE);
    for (int i = 0; i < 6; i++) {
        glProvokingVertex(i < 3 ? GL_LAST_VERTEX_CONVENTION : GL_FIRST_VERTEX_CONVENTION);
        draw_square(modes[i % 3]);
        assert_area(8, 8, 32, 32, i < 2 ? 0x040000ff : 0x010000ff);
    }
}

static void outlines_leave_out_inner_and_unflagged_edges(void **state) {
    (void)state;
    const GLenum modes[] = {GL_QUADS, GL_QUAD_STRIP, GL_POLYGON};
    glShadeModel(GL_FLAT);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    for (int i = 0; i < 6; i++) {
        uint32_t color = i < 2 ? 0x040000ff : 0x010000ff;
        glProvokingVertex(i < 3 ? GL_LAST_VERTEX_CONVENTION : GL_FIRST_VERTEX_CONVENTION);
        draw_square(modes[i % 3]);
        assert_area(9, 9, 31, 31, 0);
        for (int side = 8; side <= 40; side += 32) {
            assert_area(8, side, 33, 1, color);
            assert_area(side, 8, 1, 33, color);
        }
    }

    glClear(GL_COLOR_BUFFER_BIT);
    glColor3f(1, 1, 1);
    glBegin(GL_POLYGON);
    for (int i = 0; i < 4; i++) {
        glEdgeFlag(i != 1);
        glVertex2fv(square[i]);
    }
    glEnd();
    assert_area(9, 9, 32, 31, 0);
    assert_area(8, 40, 32, 1, 0xffffffff);
}

static void an_attribute_first_set_mid_primitive_leaves_earlier_vertices_alone(void **state) {
    (void)state;
    glEnable(GL_COLOR_SUM);
    glColor3f(0, 0, 0);
    glBegin(GL_POINTS);
    glVertex2f(0.5F, 0.5F);
    glSecondaryColor3f(0, 1, 0);
    glVertex2f(1.5F, 0.5F);
    glEnd();
    assert_pixel(0, 0, 0x000000ff);
    assert_pixel(1, 0, 0x00ff00ff);
    glEnd();
    assert_gl_error(GL_INVALID_OPERATION, "no glBegin");
}

/* The array starts and ends in pages that cannot be read. */
static void client_arrays_are_read_only_where_the_indices_point(void **state) {
    (void)state;
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 3 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_int_equal(mprotect(pages + page, page, PROT_READ | PROT_WRITE), 0);
    GLushort first = (GLushort)(page / sizeof *square);
    const GLushort indices[] = {0, 1, 2, 3, UINT16_MAX};
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(UINT16_MAX);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_NORMAL_ARRAY);
    glVertexPointer(2, GL_FLOAT, 0, pages);
    glNormalPointer(GL_FLOAT, 0, pages);
    for (GLint base = first; base < 2 * first; base += first - 4) {
        memcpy(pages + base * sizeof *square, square, sizeof square);
        glClear(GL_COLOR_BUFFER_BIT);
        glDrawElementsBaseVertex(GL_QUADS, 5, GL_UNSIGNED_SHORT, indices, base);
        memset(pages + page, 0, page);
        assert_area(8, 8, 32, 32, 0xffffffff);
    }
    munmap(pages, 3 * page);
}

static void interleaved_arrays_draw_whole_and_by_element(void **state) {
    (void)state;
    const struct {
        GLubyte color[4];
        GLfloat x, y;
    } points[] = {{{1, 2, 3, 4}, 0.5F, 0.5F}, {{5, 6, 7, 8}, 1.5F, 0.5F}};
    glInterleavedArrays(GL_C4UB_V2F, 0, points);
    glDrawArrays(GL_POINTS, 1, 1);
    glBegin(GL_POINTS);
    glArrayElement(0);
    glEnd();
    assert_pixel(0, 0, 0x01020304);
    assert_pixel(1, 0, 0x05060708);
    assert_true(glIsEnabled(GL_COLOR_ARRAY) && !glIsEnabled(GL_NORMAL_ARRAY));
}

static void the_raster_position_is_a_transformed_point(void **state) {
    (void)state;
    GLfloat values[4];
    GLboolean is_valid;
    glColor4f(2, 0.5F, 0, 1);
    glTranslatef(4, 0, 0);
    glRasterPos3f(8, 16, 0.25F);
    glGetFloatv(GL_CURRENT_RASTER_POSITION, values);
    assert_memory_equal(values, ((const GLfloat[]){12, 16, 0.25F, 1}), sizeof values);
    glGetFloatv(GL_CURRENT_RASTER_COLOR, values);
    assert_memory_equal(values, ((const GLfloat[]){1, 0.5F, 0, 1}), sizeof values);
    assert_screen(0);

    glRasterPos2i(-5, 0);
    glGetBooleanv(GL_CURRENT_RASTER_POSITION_VALID, &is_valid);
    assert_false(is_valid);
}

static void an_incomplete_framebuffer_refuses_a_raster_position(void **state) {
    (void)state;
    GLuint framebuffer;
    GLfloat values[4];
    glRasterPos2i(8, 16);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glRasterPos2i(4, 4);
    assert_gl_rule(GL_INVALID_FRAMEBUFFER_OPERATION, GL_RULE_FRAMEBUFFER_NOT_COMPLETE, "");
    glGetFloatv(GL_CURRENT_RASTER_POSITION, values);
    assert_memory_equal(values, ((const GLfloat[]){8, 16, 0, 1}), sizeof values);
}

static void selection_reports_what_survives_clipping_and_culling(void **state) {
    (void)state;
    GLuint hits[8];
    glSelectBuffer(8, hits);
    glRenderMode(GL_SELECT);
    glEnable(GL_CULL_FACE);
    glPushName(7);
    glRecti(100, 0, 110, 10);
    glRecti(10, 0, 0, 10);
    glLoadName(8);
    glBegin(GL_LINES);
    glVertex3f(0, 5, 0.5F);
    glVertex3f(128, 5, 1);
    glEnd();
    assert_int_equal(glRenderMode(GL_RENDER), 1);
    assert_memory_equal(hits, ((const GLuint[]){1, 0x80000000, 0xbfffffff, 8}), sizeof(GLuint[4]));
    assert_screen(0);
}

static void feedback_reports_window_coordinates(void **state) {
    (void)state;
    GLfloat values[12];
    const GLfloat expected[] = {
        GL_PASS_THROUGH_TOKEN, 9, GL_LINE_RESET_TOKEN, 0, 8, 16, 8, GL_LINE_TOKEN, 16, 8, 16, 32};
    glFeedbackBuffer(12, GL_2D, values);
    for (int size = 3; size <= 4; size++) {
        glRenderMode(GL_FEEDBACK);
        glPassThrough(9);
        glBegin(GL_LINE_STRIP);
        for (int i = 0; i < size; i++) {
            glVertex2i(i ? 16 : -16, i < 2 ? 8 : 16 * i);
        }
        glEnd();
        assert_int_equal(glRenderMode(GL_RENDER), size == 3 ? 12 : -1);
        assert_memory_equal(values, expected, sizeof values);
    }
}

/* Its first line has no length, so the second is still at the start of the stipple. */
static void feedback_resets_a_long_strip_only_at_its_start(void **state) {
    (void)state;
    enum {
        LINES = 1000
    };
    static GLfloat values[LINES][5];
    glFeedbackBuffer(5 * LINES, GL_2D, values[0]);
    glRenderMode(GL_FEEDBACK);
    glBegin(GL_LINE_STRIP);
    for (int i = 0; i <= LINES; i++) {
        glVertex2i(8 + (i ? i % 2 : 1), 8);
    }
    glEnd();
    assert_int_equal(glRenderMode(GL_RENDER), 5 * LINES);
    for (int i = 0; i < LINES; i++) {
        assert_int_equal((GLenum)values[i][0], i ? GL_LINE_TOKEN : GL_LINE_RESET_TOKEN);
    }
}

/* The second strip starts at the very vertex where the first ends. */
static void a_primitive_restart_starts_the_stipple_again(void **state) {
    (void)state;
    static const GLfloat vertices[][2] = {{0, 0.5F}, {5, 0.5F}, {21, 0.5F}};
    static const GLubyte indices[] = {0, 1, 9, 1, 2};
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(9);
    glEnable(GL_LINE_STIPPLE);
    glLineStipple(1, 0x0003);
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, GL_FLOAT, 0, vertices);
    glDrawElements(GL_LINE_STRIP, 5, GL_UNSIGNED_BYTE, indices);
    for (int x = 0; x < 21; x++) {
        assert_pixel(x, 0, (x < 5 ? x : x - 5) < 2 ? 0xffffffff : 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        legacy_test(flat_quads_and_polygons_take_their_provoking_colour),
        legacy_test(outlines_leave_out_inner_and_unflagged_edges),
        legacy_test(an_attribute_first_set_mid_primitive_leaves_earlier_vertices_alone),
        legacy_test(client_arrays_are_read_only_where_the_indices_point),
        legacy_test(interleaved_arrays_draw_whole_and_by_element),
        legacy_test(the_raster_position_is_a_transformed_point),
        legacy_test(an_incomplete_framebuffer_refuses_a_raster_position),
        legacy_test(selection_reports_what_survives_clipping_and_culling),
        legacy_test(feedback_reports_window_coordinates),
        legacy_test(feedback_resets_a_long_strip_only_at_its_start),
        legacy_test(a_primitive_restart_starts_the_stipple_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
