/* What softgl does where OpenGL is silent, or its documents disagree. Each test runs with and
 * without the context option reference_page_draws, which changes two of them. */
#include "draw/tally.h"

#include <string.h>

static bool follows_pages;

static void begin(void) {
    test_replace_context((softgl_context_desc){
        .width = TEST_SIDE, .height = TEST_SIDE, .reference_page_draws = follows_pages});
    tally_begin();
}

static void restart_is_compared_before_the_base_vertex_is_added(void **state) {
    (void)state;
    begin();
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(7);
    glDrawElementsBaseVertex(GL_POINTS, 3, GL_UNSIGNED_SHORT, (GLushort[]){2, 7, 9}, 5);
    assert_drawn("107 114");
}

static void a_restart_index_too_big_for_the_type_never_matches(void **state) {
    (void)state;
    begin();
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(0xffff);
    glDrawElements(GL_POINTS, 2, GL_UNSIGNED_BYTE, (GLubyte[]){1, 0xff});
    assert_drawn("101 355");
}

static void a_vertex_out_of_range_reads_zero(void **state) {
    (void)state;
    begin();
    const GLuint indices[] = {TALLY_ELEMENTS - 1, TALLY_ELEMENTS, 0x40000000, 0xffffffff};
    glDrawElements(GL_POINTS, 4, GL_UNSIGNED_INT, indices);
    assert_drawn("0 0 0 70099");
    glDrawArrays(GL_POINTS, TALLY_ELEMENTS - 1, 2);
    assert_drawn("0 70099");
    glDrawArrays(GL_POINTS, INT32_MAX, 2);
    assert_drawn("0 0");
}

static void a_negative_sum_reads_zero(void **state) {
    (void)state;
    begin();
    glDrawElementsBaseVertex(GL_POINTS, 3, GL_UNSIGNED_BYTE, (GLubyte[]){0, 4, 5}, -5);
    assert_drawn("0 0 100");
}

static void an_instanced_element_out_of_range_reads_zero(void **state) {
    (void)state;
    begin();
    glVertexAttribDivisor(1, 1);
    glDrawArraysInstancedBaseInstance(GL_POINTS, 0, 1, 3, TALLY_ELEMENTS - 1);
    tally_take();
    assert_column(TALLY_OTHERS, "70499 0 0");
}

static void show_attribute(void) {
    test_program(GLSL_330 "layout(location = 0) in vec4 value;\n"
                          "flat out vec4 shown;\n"
                          "void main() {\n"
                          "    shown = value;\n"
                          "    gl_Position = vec4(-0.984375, -0.984375, 0, 1);\n"
                          "}\n",
                 GLSL_330 "flat in vec4 shown; out vec4 color; void main() { color = shown; }");
    glDisable(GL_BLEND);
}

static void missing_components_default_even_out_of_range(void **state) {
    (void)state;
    begin();
    show_attribute();
    test_buffer(GL_ARRAY_BUFFER, 12, (float[]){1, 1, 1});
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_pixel(0, 0, 0xffff00ff);
    glDrawArrays(GL_POINTS, 2, 1);
    assert_pixel(0, 0, 0x000000ff);

    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, (void *)400);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_pixel(0, 0, 0x00000000);
}

static void a_uniform_block_out_of_range_reads_zero(void **state) {
    (void)state;
    begin();
    glDisable(GL_BLEND);
    test_screen_program(GLSL_330 "layout(std140) uniform block { vec4 values[64]; };\n"
                                 "uniform int far;\n"
                                 "out vec4 color;\n"
                                 "void main() {\n"
                                 "    color = vec4(values[0].x, values[63].x, values[far].x, 1);\n"
                                 "}\n");
    glBindBufferBase(GL_UNIFORM_BUFFER, 0,
                     test_buffer(GL_UNIFORM_BUFFER, 16, (float[]){1, 1, 1, 1}));
    glUniform1i(test_uniform("far"), 1000000);
    test_draw_screen();
    assert_screen(0xff0000ff);
}

static void a_texel_out_of_range_reads_zero(void **state) {
    (void)state;
    begin();
    glDisable(GL_BLEND);
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, (GLuint[]){~0U});
    test_screen_program(GLSL_330 "uniform sampler2D image;\n"
                                 "out vec4 color;\n"
                                 "void main() {\n"
                                 "    color = texelFetch(image, ivec2(gl_FragCoord.xy) - 1, 0);\n"
                                 "}\n");
    test_draw_screen();
    assert_pixel(1, 1, 0xffffffff);
    assert_area(0, 0, TEST_SIDE, 1, 0);
    assert_area(2, 0, TEST_SIDE - 2, TEST_SIDE, 0);
}

static void indices_past_the_buffer_are_not_drawn(void **state) {
    (void)state;
    begin();
    /* The last index is cut short. */
    test_buffer(GL_ELEMENT_ARRAY_BUFFER, 7, (GLushort[]){1, 2, 3, 4});
    glDrawElements(GL_POINTS, INT32_MAX, GL_UNSIGNED_SHORT, (void *)2);
    assert_non_null(strstr(test_last_message(), "past the element buffer"));
    assert_no_gl_error();
    assert_drawn("102 103");

    glDrawElements(GL_POINTS, 1, GL_UNSIGNED_SHORT, (void *)8);
    glDrawElements(GL_POINTS, 4, GL_UNSIGNED_SHORT, (void *)(UINTPTR_MAX - 1));
    glDrawElementsInstanced(GL_POINTS, INT32_MAX, GL_UNSIGNED_SHORT, (void *)8, INT32_MAX);
    assert_drawn("");
}

static void misaligned_offsets_work(void **state) {
    (void)state;
    begin();
    uint8_t bytes[16] = {0};
    memcpy(bytes + 1, (GLuint[]){1, 0}, 8);
    test_buffer(GL_ELEMENT_ARRAY_BUFFER, sizeof bytes, bytes);
    memcpy(bytes + 3, &(float){31}, 4);
    memcpy(bytes + 10, &(float){47}, 4);
    test_buffer(GL_ARRAY_BUFFER, 14, bytes);
    glVertexAttribPointer(0, 1, GL_FLOAT, GL_FALSE, 7, (void *)3);
    glDrawElements(GL_POINTS, 2, GL_UNSIGNED_INT, (void *)1);
    assert_drawn("31 47");
}

static void client_indices_are_read_during_the_call(void **state) {
    (void)state;
    begin();
    GLushort indices[] = {3, 5};
    glDrawElements(GL_POINTS, 2, GL_UNSIGNED_SHORT, indices);
    indices[0] = 8;
    glMultiDrawElements(GL_POINTS, (GLsizei[]){1}, GL_UNSIGNED_SHORT, (const void *[]){indices}, 1);
    indices[0] = 9;
    assert_drawn("103 105 108");
}

static void null_client_indices_are_an_invalid_operation(void **state) {
    (void)state;
    begin();
    glDrawElements(GL_POINTS, 1, GL_UNSIGNED_BYTE, NULL);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAW_NULL_INDICES, "NULL");
    glMultiDrawElements(GL_POINTS, (GLsizei[]){1, 1}, GL_UNSIGNED_BYTE,
                        (const void *[]){(GLubyte[]){1}, NULL}, 2);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAW_NULL_INDICES, "NULL");
    assert_drawn("");
}

static void a_mapped_buffer_is_always_refused(void **state) {
    (void)state;
    begin();
    assert_non_null(
        glMapBufferRange(GL_ARRAY_BUFFER, 0, 4, GL_MAP_WRITE_BIT | GL_MAP_UNSYNCHRONIZED_BIT));
    glDrawArrays(GL_POINTS, 0, 0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAW_ARRAY_MAPPED, "mapped");
}

static void vertex_id_includes_the_base_vertex_unless_the_pages_are_followed(void **state) {
    (void)state;
    begin();
    const GLubyte indices[] = {1, 2};
    glDrawElementsBaseVertex(GL_POINTS, 2, GL_UNSIGNED_BYTE, indices, 10);
    glDrawElementsInstancedBaseVertexBaseInstance(GL_POINTS, 2, GL_UNSIGNED_BYTE, indices, 1, 20,
                                                  0);
    glMultiDrawElementsBaseVertex(GL_POINTS, (GLsizei[]){1, 1}, GL_UNSIGNED_BYTE,
                                  (const void *[]){indices, indices}, 2, (GLint[]){30, 35});
    glDrawArrays(GL_POINTS, 40, 1);
    assert_drawn("111 112 121 122 131 136 140");
    assert_column(TALLY_VERTEX_IDS, follows_pages ? "1 2 1 2 1 1 40" : "11 12 21 22 31 36 40");
}

static void a_negative_count_refuses_a_multi_draw_unless_the_pages_are_followed(void **state) {
    (void)state;
    begin();
    const GLubyte indices[] = {1};
    glMultiDrawElementsBaseVertex(GL_POINTS, (GLsizei[]){1, -1, 1}, GL_UNSIGNED_BYTE,
                                  (const void *[]){indices, indices, indices}, 3,
                                  (GLint[]){0, 10, 20});
    if (!follows_pages) {
        assert_gl_rule(GL_INVALID_VALUE, GL_RULE_NEGATIVE, "count is -1");
    }
    assert_drawn(follows_pages ? "101 121" : "");

    glDrawElements(GL_POINTS, -1, GL_UNSIGNED_BYTE, indices);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_NEGATIVE, "count is -1");
}

static void new_storage_is_zero(void **state) {
    (void)state;
    begin();
    /* The old storage is there for the allocator to hand out again. */
    glBindBuffer(GL_ARRAY_BUFFER, tally_buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, 12, (float[]){1, 2, 3}, GL_STATIC_DRAW);
    glBufferData(GL_ARRAY_BUFFER, 12, NULL, GL_STATIC_DRAW);
    glDrawArrays(GL_POINTS, 0, 3);
    assert_drawn("0 0 0");

    test_framebuffer(GL_RGBA8, TEST_SIDE, TEST_SIDE);
    assert_screen(0);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    assert_screen(0);
}

static void variables_never_written_are_zero(void **state) {
    (void)state;
    begin();
    glDisable(GL_BLEND);
    test_screen_program(GLSL_330
                        "in vec2 uv;\n"
                        "out vec4 color;\n"
                        "float global;\n"
                        "void main() {\n"
                        "    float local, array[9];\n"
                        "    if (uv.x > 2.0) local = 1.0;\n"
                        "    color = 1.0 - abs(vec4(global, local, array[int(uv.x * 8.0)], 0));\n"
                        "}\n");
    test_draw_screen();
    assert_screen(0xffffffff);
}

static void a_call_with_no_current_context_does_nothing(void **state) {
    (void)state;
    begin();
    softgl_context *context = softgl_get_current_context();
    softgl_make_current(NULL);
    glDrawArrays(GL_POINTS, 0, 1);
    glDrawArrays(GL_POINTS, 0, -1);
    assert_int_equal(glGetError(), GL_NO_ERROR);
    assert_int_equal(glCreateProgram(), 0);
    assert_null(glGetString(GL_RENDERER));

    softgl_make_current(context);
    assert_drawn("");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(restart_is_compared_before_the_base_vertex_is_added),
        gl_test(a_restart_index_too_big_for_the_type_never_matches),
        gl_test(a_vertex_out_of_range_reads_zero),
        gl_test(a_negative_sum_reads_zero),
        gl_test(an_instanced_element_out_of_range_reads_zero),
        gl_test(missing_components_default_even_out_of_range),
        gl_test(a_uniform_block_out_of_range_reads_zero),
        gl_test(a_texel_out_of_range_reads_zero),
        gl_test(indices_past_the_buffer_are_not_drawn),
        gl_test(misaligned_offsets_work),
        gl_test(client_indices_are_read_during_the_call),
        gl_test(null_client_indices_are_an_invalid_operation),
        gl_test(a_mapped_buffer_is_always_refused),
        gl_test(vertex_id_includes_the_base_vertex_unless_the_pages_are_followed),
        gl_test(a_negative_count_refuses_a_multi_draw_unless_the_pages_are_followed),
        gl_test(new_storage_is_zero),
        gl_test(variables_never_written_are_zero),
        gl_test(a_call_with_no_current_context_does_nothing),
    };
    int failures = cmocka_run_group_tests_name("by the specification", tests, NULL, NULL);
    follows_pages = true;
    return failures + cmocka_run_group_tests_name("by the reference pages", tests, NULL, NULL);
}
