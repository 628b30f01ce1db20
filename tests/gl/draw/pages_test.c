/* What the reference pages of glDrawElements, glDrawElementsBaseVertex,
 * glDrawElementsInstancedBaseVertexBaseInstance and glMultiDrawElementsBaseVertex describe. Their
 * errors are in errors_test.c, and how each mode builds its primitives is in model_test.c. */
#include "draw/tally.h"

#include <string.h>

static void bind_shorts(void) {
    static const GLushort indices[] = {9, 2, 7, 4, 2, 11};
    test_buffer(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, indices);
}

static void count_elements_are_used_from_the_offset(void **state) {
    (void)state;
    tally_begin();
    bind_shorts();
    glDrawElements(GL_POINTS, 6, GL_UNSIGNED_SHORT, NULL);
    assert_drawn("102 102 104 107 109 111");
    glDrawElements(GL_POINTS, 2, GL_UNSIGNED_SHORT, NULL);
    assert_drawn("102 109");
    glDrawElements(GL_POINTS, 2, GL_UNSIGNED_SHORT, (void *)4);
    assert_drawn("104 107");
    glDrawElements(GL_POINTS, 0, GL_UNSIGNED_SHORT, NULL);
    assert_drawn("");
}

static void the_type_says_how_wide_an_index_is(void **state) {
    (void)state;
    tally_begin();
    test_buffer(GL_ELEMENT_ARRAY_BUFFER, 4, (GLubyte[]){0x83, 2, 1, 0});
    glDrawElements(GL_POINTS, 4, GL_UNSIGNED_BYTE, NULL);
    assert_drawn("100 101 102 231");
    glDrawElements(GL_POINTS, 2, GL_UNSIGNED_SHORT, NULL);
    assert_drawn("101 743");
    glDrawElements(GL_POINTS, 1, GL_UNSIGNED_INT, NULL);
    assert_drawn("66279");
}

static void indices_come_from_the_buffer_that_is_bound_now(void **state) {
    (void)state;
    tally_begin();
    bind_shorts();
    glDrawElements(GL_POINTS, 1, GL_UNSIGNED_SHORT, NULL);
    test_buffer(GL_ELEMENT_ARRAY_BUFFER, 2, (GLushort[]){20});
    glDrawElements(GL_POINTS, 1, GL_UNSIGNED_SHORT, NULL);
    glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0, 2, (GLushort[]){30});
    glDrawElements(GL_POINTS, 1, GL_UNSIGNED_SHORT, NULL);
    assert_drawn("109 120 130");
}

static void each_enabled_array_is_used(void **state) {
    (void)state;
    tally_begin();
    bind_shorts();
    glDrawElements(GL_POINTS, 3, GL_UNSIGNED_SHORT, NULL);
    assert_drawn("102 107 109");
    assert_column(TALLY_OTHERS, "502 507 509");
    assert_column(TALLY_VERTEX_IDS, "2 7 9");
}

static void an_attribute_with_no_array_keeps_its_value(void **state) {
    (void)state;
    tally_begin();
    bind_shorts();
    glDisableVertexAttribArray(1);
    glVertexAttrib4f(1, 42, 43, 44, 45);
    glDrawElements(GL_POINTS, 2, GL_UNSIGNED_SHORT, NULL);
    assert_drawn("102 109");
    assert_column(TALLY_OTHERS, "42 42");

    float current[4];
    glGetVertexAttribfv(1, GL_CURRENT_VERTEX_ATTRIB, current);
    assert_memory_equal(current, ((float[]){42, 43, 44, 45}), sizeof current);
}

static void the_base_vertex_is_added_for_each_array(void **state) {
    (void)state;
    tally_begin();
    bind_shorts();
    glDrawElementsBaseVertex(GL_POINTS, 3, GL_UNSIGNED_SHORT, NULL, 1000);
    assert_drawn("1102 1107 1109");
    assert_column(TALLY_OTHERS, "1502 1507 1509");
    glDrawElementsBaseVertex(GL_POINTS, 3, GL_UNSIGNED_SHORT, NULL, -2);
    assert_drawn("100 105 107");
    glDrawElementsBaseVertex(GL_POINTS, 3, GL_UNSIGNED_SHORT, NULL, 0);
    assert_drawn("102 107 109");
}

static void a_sum_beyond_the_type_is_made_in_32_bits(void **state) {
    (void)state;
    tally_begin();
    glDrawElementsBaseVertex(GL_POINTS, 1, GL_UNSIGNED_BYTE, (GLubyte[]){250}, 10);
    assert_drawn("360");
    glDrawElementsBaseVertex(GL_POINTS, 1, GL_UNSIGNED_SHORT, (GLushort[]){65530}, 10);
    assert_drawn("65640");
    glDrawElementsInstancedBaseVertexBaseInstance(GL_POINTS, 1, GL_UNSIGNED_SHORT,
                                                  (GLushort[]){65530}, 1, 10, 0);
    assert_drawn("65640");
}

static void a_sum_beyond_32_bits_wraps(void **state) {
    (void)state;
    tally_begin();
    const GLuint indices[] = {0xfffffffa, 0xffffffff, 1};
    glDrawElementsBaseVertex(GL_POINTS, 3, GL_UNSIGNED_INT, indices, 10);
    assert_drawn("104 109 111");
    glDrawElementsInstancedBaseVertexBaseInstance(GL_POINTS, 3, GL_UNSIGNED_INT, indices, 1, 10, 0);
    assert_drawn("104 109 111");
    glDrawElementsBaseVertex(GL_POINTS, 1, GL_UNSIGNED_INT, (GLuint[]){0x80000005}, INT32_MIN);
    assert_drawn("105");
}

static void each_instance_draws_every_element(void **state) {
    (void)state;
    tally_begin();
    bind_shorts();
    glDrawElementsInstancedBaseVertexBaseInstance(GL_POINTS, 2, GL_UNSIGNED_SHORT, NULL, 3, 10, 0);
    assert_drawn("112 119 112 119 112 119");
    assert_column(TALLY_INSTANCE_IDS, "0 0 1 1 2 2");
    glDrawElementsInstancedBaseVertexBaseInstance(GL_POINTS, 2, GL_UNSIGNED_SHORT, NULL, 0, 10, 0);
    assert_drawn("");
}

static void an_instanced_array_is_read_at_instance_over_divisor_plus_base(void **state) {
    (void)state;
    tally_begin();
    bind_shorts();
    glVertexAttribDivisor(1, 1);
    glDrawElementsInstancedBaseVertexBaseInstance(GL_POINTS, 1, GL_UNSIGNED_SHORT, NULL, 3, 30, 7);
    assert_drawn("139 139 139");
    assert_column(TALLY_OTHERS, "507 508 509");

    glVertexAttribDivisor(1, 3);
    glDrawElementsInstancedBaseVertexBaseInstance(GL_POINTS, 1, GL_UNSIGNED_SHORT, NULL, 7, 30, 7);
    tally_take();
    assert_column(TALLY_OTHERS, "507 507 507 508 508 508 509");

    glVertexAttribDivisor(1, UINT32_MAX);
    glDrawElementsInstancedBaseVertexBaseInstance(GL_POINTS, 1, GL_UNSIGNED_SHORT, NULL, 3, 30, 7);
    tally_take();
    assert_column(TALLY_OTHERS, "507 507 507");
}

static void the_base_instance_changes_neither_instance_id_nor_other_arrays(void **state) {
    (void)state;
    tally_begin();
    bind_shorts();
    glDrawElementsInstancedBaseVertexBaseInstance(GL_POINTS, 1, GL_UNSIGNED_SHORT, NULL, 2, 0, 7);
    assert_drawn("109 109");
    assert_column(TALLY_OTHERS, "509 509");
    assert_column(TALLY_INSTANCE_IDS, "0 1");
}

static void a_draw_that_is_not_instanced_is_instance_zero(void **state) {
    (void)state;
    tally_begin();
    bind_shorts();
    glVertexAttribDivisor(1, 1);
    glDrawElementsInstancedBaseVertexBaseInstance(GL_POINTS, 1, GL_UNSIGNED_SHORT, NULL, 2, 0, 7);
    tally_take();
    glDrawElementsBaseVertex(GL_POINTS, 2, GL_UNSIGNED_SHORT, NULL, 5);
    assert_drawn("107 114");
    assert_column(TALLY_OTHERS, "500 500");
    assert_column(TALLY_INSTANCE_IDS, "0 0");
}

static void a_multi_draw_is_a_loop_over_primcount_lists(void **state) {
    (void)state;
    tally_begin();
    bind_shorts();
    const GLsizei counts[] = {2, 0, 1, 3};
    const void *offsets[] = {(void *)0, (void *)2, (void *)10, (void *)2};
    const GLint bases[] = {0, 50, 20, 40};
    glMultiDrawElementsBaseVertex(GL_POINTS, counts, GL_UNSIGNED_SHORT, offsets, 4, bases);
    assert_drawn("102 109 131 142 144 147");
    assert_column(TALLY_INSTANCE_IDS, "0 0 0 0 0 0");
    glMultiDrawElementsBaseVertex(GL_POINTS, counts, GL_UNSIGNED_SHORT, offsets, 3, bases);
    assert_drawn("102 109 131");
    glMultiDrawElementsBaseVertex(GL_POINTS, counts, GL_UNSIGNED_SHORT, offsets, 0, bases);
    assert_drawn("");
}

static bool has_extension(const char *name) {
    GLint count = 0;
    glGetIntegerv(GL_NUM_EXTENSIONS, &count);
    for (GLint i = 0; i < count; i++) {
        if (strcmp((const char *)glGetStringi(GL_EXTENSIONS, i), name) == 0) {
            return true;
        }
    }
    return false;
}

static void the_version_and_extensions_promise_these_calls(void **state) {
    (void)state;
    GLint major = 0;
    GLint minor = 0;
    glGetIntegerv(GL_MAJOR_VERSION, &major);
    glGetIntegerv(GL_MINOR_VERSION, &minor);
    assert_true(10 * major + minor >= 32);
    assert_true(has_extension("GL_ARB_draw_elements_base_vertex"));
    assert_true(has_extension("GL_ARB_base_instance"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(count_elements_are_used_from_the_offset),
        gl_test(the_type_says_how_wide_an_index_is),
        gl_test(indices_come_from_the_buffer_that_is_bound_now),
        gl_test(each_enabled_array_is_used),
        gl_test(an_attribute_with_no_array_keeps_its_value),
        gl_test(the_base_vertex_is_added_for_each_array),
        gl_test(a_sum_beyond_the_type_is_made_in_32_bits),
        gl_test(a_sum_beyond_32_bits_wraps),
        gl_test(each_instance_draws_every_element),
        gl_test(an_instanced_array_is_read_at_instance_over_divisor_plus_base),
        gl_test(the_base_instance_changes_neither_instance_id_nor_other_arrays),
        gl_test(a_draw_that_is_not_instanced_is_instance_zero),
        gl_test(a_multi_draw_is_a_loop_over_primcount_lists),
        gl_test(the_version_and_extensions_promise_these_calls),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
