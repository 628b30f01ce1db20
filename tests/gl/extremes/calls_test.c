/* Calls whose few arguments ask for endless work, or for memory that is not theirs. Nothing is
 * timed: work that does not end runs into the test's time-out. */
#include "gl/support/legacy.h"

#include <limits.h>

static void enable_flat_map(void) {
    static const GLfloat corners[] = {0, 0, 0, 8, 0, 0, 0, 8, 0, 8, 8, 0};
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2, corners);
    glEnable(GL_MAP2_VERTEX_3);
}

static void draw_endless_meshes(void) {
    for (GLenum mode = GL_POINT; mode <= GL_FILL; mode++) {
        glEvalMesh2(mode, INT_MIN, INT_MAX, INT_MIN, INT_MAX);
    }
}

static void a_mesh_with_no_vertices_costs_nothing(void **state) {
    (void)state;
    draw_endless_meshes();
    enable_flat_map();
    for (int repeat = 0; repeat < 1000; repeat++) {
        glEvalMesh2(GL_LINE, 1, 0, INT_MIN, INT_MAX);
        glEvalMesh2(GL_LINE, INT_MIN, INT_MAX, 1, 0);
    }
    assert_screen(0);
}

static void a_mesh_stops_when_it_is_cancelled(void **state) {
    (void)state;
    enable_flat_map();
    softgl_cancel(softgl_get_current_context());
    draw_endless_meshes();
    assert_true(softgl_resume());
    glEvalMesh2(GL_FILL, 0, 1, 0, 1);
    assert_area(0, 0, 8, 8, 0xffffffff);
}

static void a_mesh_stops_when_memory_runs_out(void **state) {
    (void)state;
    test_replace_context((softgl_context_desc){
        .width = 8, .height = 8, .profile = SOFTGL_PROFILE_COMPATIBILITY, .memory_limit = 2 << 20});
    enable_flat_map();
    glEvalMesh2(GL_FILL, INT_MIN, INT_MAX, INT_MIN, INT_MAX);
    assert_gl_error(GL_OUT_OF_MEMORY, "");
}

static void a_run_of_lists_stops_when_it_is_cancelled(void **state) {
    (void)state;
    static const GLubyte lists[] = {1, 1, 1};
    glNewList(1, GL_COMPILE);
    glPushMatrix();
    glEndList();
    softgl_cancel(softgl_get_current_context());
    glCallLists(3, GL_UNSIGNED_BYTE, lists);
    assert_true(softgl_resume());
    assert_int_equal(test_get_integer(GL_MODELVIEW_STACK_DEPTH), 1);
    glCallLists(3, GL_UNSIGNED_BYTE, lists);
    assert_int_equal(test_get_integer(GL_MODELVIEW_STACK_DEPTH), 4);
}

static void a_listed_draw_with_no_positions_costs_nothing(void **state) {
    (void)state;
    test_buffer(GL_ARRAY_BUFFER, 0, NULL);
    glColorPointer(4, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_COLOR_ARRAY);
    glNewList(1, GL_COMPILE);
    for (int repeat = 0; repeat < 1000; repeat++) {
        glDrawArrays(GL_POINTS, 0, INT_MAX);
    }
    glEndList();
    glCallList(1);
    assert_screen(0);
}

static void a_listed_draw_reads_zero_for_a_negative_element(void **state) {
    (void)state;
    static const GLfloat positions[] = {8, 0, 0, 8};
    glVertexPointer(2, GL_FLOAT, 0, positions);
    glEnableClientState(GL_VERTEX_ARRAY);
    glNewList(1, GL_COMPILE);
    glDrawElementsBaseVertex(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, (const GLubyte[]){0, 1, 2}, -1);
    glEndList();
    glCallList(1);
    assert_area(0, 0, 4, 4, 0xffffffff);
    assert_pixel(5, 5, 0);
}

static void interleaved_arrays_with_no_memory_read_zero(void **state) {
    (void)state;
    glInterleavedArrays(GL_C4UB_V2F, 0, NULL);
    glDrawArrays(GL_POINTS, 0, 1);
    void *pointer = &pointer;
    glGetPointerv(GL_VERTEX_ARRAY_POINTER, &pointer);
    assert_null(pointer);
}

static void interleaved_arrays_that_are_refused_change_nothing(void **state) {
    (void)state;
    GLuint array;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glEnableClientState(GL_NORMAL_ARRAY);
    glInterleavedArrays(GL_V2F, 0, (const GLfloat[]){0, 0});
    assert_gl_error(GL_INVALID_OPERATION, "no buffer");
    assert_true(glIsEnabled(GL_NORMAL_ARRAY));
    assert_false(glIsEnabled(GL_VERTEX_ARRAY));
}

/* Each row is a byte, and the images start three rows apart. */
static void upload_bits(void) {
    static const GLubyte rows[] = {0xff, 0xff, 0xff, 0x80, 0x00, 0xff, 0x00, 0x80};
    glTexImage3D(GL_TEXTURE_3D, 0, GL_R8, 1, 2, 2, 0, GL_COLOR_INDEX, GL_BITMAP, rows);
}

static void assert_uploaded_bits(void) {
    GLubyte texels[4];
    glGetTexImage(GL_TEXTURE_3D, 0, GL_RED, GL_UNSIGNED_BYTE, texels);
    assert_memory_equal(texels, ((const GLubyte[]){255, 0, 0, 255}), sizeof texels);
}

static void a_volume_of_bits_follows_the_modes_for_images(void **state) {
    (void)state;
    glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 2, (const GLfloat[]){0, 1});
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, 3);
    glPixelStorei(GL_UNPACK_SKIP_IMAGES, 1);
    upload_bits();
    assert_uploaded_bits();

    glNewList(1, GL_COMPILE);
    upload_bits();
    glEndList();
    glBindTexture(GL_TEXTURE_3D, 1);
    glCallList(1);
    assert_uploaded_bits();
}

static void a_raster_position_is_not_given_to_a_geometry_shader(void **state) {
    (void)state;
    test_geometry_program("#version 150 compatibility\n"
                          "void main() { gl_Position = gl_Vertex; }",
                          "#version 150 compatibility\n"
                          "layout(triangles_adjacency) in; layout(points, max_vertices = 1) out;"
                          "void main() { gl_Position = -gl_in[5].gl_Position; EmitVertex(); }",
                          "#version 150 compatibility\n"
                          "void main() { gl_FragColor = vec4(1); }");
    glRasterPos2f(0.5F, 0);
    assert_true(test_get_integer(GL_CURRENT_RASTER_POSITION_VALID));
    assert_int_equal(test_get_integer(GL_CURRENT_RASTER_POSITION), TEST_SIDE * 3 / 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        legacy_test(a_mesh_with_no_vertices_costs_nothing),
        legacy_test(a_mesh_stops_when_it_is_cancelled),
        legacy_test(a_mesh_stops_when_memory_runs_out),
        legacy_test(a_run_of_lists_stops_when_it_is_cancelled),
        legacy_test(a_listed_draw_with_no_positions_costs_nothing),
        legacy_test(a_listed_draw_reads_zero_for_a_negative_element),
        legacy_test(interleaved_arrays_with_no_memory_read_zero),
        legacy_test(interleaved_arrays_that_are_refused_change_nothing),
        legacy_test(a_volume_of_bits_follows_the_modes_for_images),
        legacy_test(a_raster_position_is_not_given_to_a_geometry_shader),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
