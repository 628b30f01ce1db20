/* Draws whose parameters come from buffers or from feedback, and what shaders see of any draw's. */
#include "api/capturing.h"

/* Captures a digit each of the draw's number, base instance, base vertex, instance and vertex. */
static GLuint capture_parameters(void) {
    test_capturing_program(
        GLSL_330
        "#extension GL_ARB_shader_draw_parameters : require\n"
        "flat out int digits;"
        "void main() {"
        "  digits = gl_DrawIDARB * 10000 + gl_BaseInstanceARB * 1000 + gl_BaseVertexARB * 100 +"
        "           gl_InstanceID * 10 + gl_VertexID;"
        "}",
        NULL, 1, (const char *[]){"digits"}, GL_INTERLEAVED_ATTRIBS);
    test_buffer(GL_ELEMENT_ARRAY_BUFFER, 3 * sizeof(GLushort), (const GLushort[]){1, 2, 3});
    GLuint buffer = test_capture_buffer(0);
    glBeginTransformFeedback(GL_POINTS);
    return buffer;
}

static void an_empty_entry_of_a_multi_draw_uses_up_its_id(void **state) {
    (void)state;
    GLuint buffer = capture_parameters();
    glMultiDrawElementsBaseVertex(GL_POINTS, (const GLsizei[]){1, 0, 2}, GL_UNSIGNED_SHORT,
                                  (const void *[]){NULL, NULL, (void *)2}, 3,
                                  (const GLint[]){4, 0, 5});
    glDrawArraysInstancedBaseInstance(GL_POINTS, 6, 1, 1, 7);
    assert_captured(buffer, 405, 20507, 20508, 7006);
}

static void commands_are_drawn_in_order_with_their_own_parameters(void **state) {
    (void)state;
    /* The count, instances, first index, base vertex and base instance, and a word of padding. */
    static const GLuint commands[][6] = {{9},    {1, 1, 0, 0, 0}, {1, 1, 2, 4, 0},
                                         {1, 0}, {1, 2, 1, 0, 3}, {1, 1, 0, 0, 5}};
    GLuint buffer = capture_parameters();
    test_buffer(GL_DRAW_INDIRECT_BUFFER, sizeof commands, commands);
    glMultiDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_SHORT, (void *)sizeof commands[0], 5,
                                sizeof commands[0]);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_captured(buffer, 1, 10407, 33002, 33012, 45001, 0);
}

static void a_long_list_keeps_counting_its_draws(void **state) {
    (void)state;
    enum {
        COUNT = 1000
    };
    static GLuint commands[COUNT][4];
    for (size_t index = 0; index < COUNT; index++) {
        commands[index][0] = index % 333 == 0;
        commands[index][1] = 1;
    }
    GLuint buffer = capture_parameters();
    test_buffer(GL_DRAW_INDIRECT_BUFFER, sizeof commands, commands);
    glMultiDrawArraysIndirect(GL_POINTS, NULL, COUNT, 0);
    assert_captured(buffer, 0, 3330000, 6660000, 9990000);
}

static void a_count_from_a_buffer_is_held_to_its_maximum(void **state) {
    (void)state;
    static const GLuint commands[][4] = {{1, 1, 5, 0}, {1, 1, 6, 0}, {1, 1, 7, 0}};
    GLuint buffer = capture_parameters();
    test_buffer(GL_DRAW_INDIRECT_BUFFER, sizeof commands, commands);
    test_buffer(GL_PARAMETER_BUFFER_ARB, 2 * sizeof(GLuint), (const GLuint[]){1, UINT32_MAX});
    glMultiDrawArraysIndirectCount(GL_POINTS, NULL, 0, 3, 0);
    glMultiDrawArraysIndirectCount(GL_POINTS, NULL, 4, 2, 0);
    assert_captured(buffer, 5, 5, 10006);
}

static void each_bad_list_names_its_rule_and_draws_nothing(void **state) {
    (void)state;
    static const GLuint commands[][4] = {{1, 1, 5, 0}, {1, 1, 6, 0}};
    GLuint buffer = capture_parameters();
    glDrawArraysIndirect(GL_POINTS, commands);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_BUFFER_NOT_BOUND, "0x8f3f");
    test_buffer(GL_DRAW_INDIRECT_BUFFER, sizeof commands, commands);
    glDrawArraysIndirect(GL_POINTS, (void *)2);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_DRAW_INDIRECT_MISALIGNED, "indirect is 2");
    glMultiDrawArraysIndirect(GL_POINTS, NULL, 1, 18);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_DRAW_INDIRECT_MISALIGNED, "stride is 18");
    glMultiDrawArraysIndirect(GL_POINTS, NULL, -1, 0);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_NEGATIVE, "");
    glMultiDrawArraysIndirect(GL_POINTS, NULL, 2, 20);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAW_INDIRECT_OUTSIDE, "36 bytes");
    glDrawArraysIndirect(GL_POINTS, (void *)(UINTPTR_MAX - 3));
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAW_INDIRECT_OUTSIDE, "");
    test_buffer(GL_PARAMETER_BUFFER_ARB, sizeof(GLuint), commands);
    glMultiDrawArraysIndirectCount(GL_POINTS, NULL, 4, 1, 0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAW_INDIRECT_OUTSIDE, "offset 4");
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0);
    glDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_SHORT, NULL);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAW_INDIRECT_WITHOUT_ELEMENTS, "");
    glMapBuffer(GL_DRAW_INDIRECT_BUFFER, GL_READ_ONLY);
    glDrawArraysIndirect(GL_POINTS, NULL);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_BUFFER_IS_MAPPED, "");
    assert_captured(buffer, -1);
}

static void a_feedback_object_draws_as_many_vertices_as_it_last_captured(void **state) {
    (void)state;
    GLuint object;
    glGenTransformFeedbacks(1, &object);
    glDrawTransformFeedback(GL_POINTS, object);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_OBJECT_NAME, "");
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, object);
    capture_parameters();
    glDrawTransformFeedback(GL_POINTS, object);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAW_NOTHING_CAPTURED, "");
    glDrawArrays(GL_POINTS, 7, 2);
    glEndTransformFeedback();

    GLuint buffer = test_capture_buffer(0);
    glBeginTransformFeedback(GL_POINTS);
    glDrawTransformFeedbackInstanced(GL_POINTS, object, 2);
    glDrawTransformFeedbackStream(GL_POINTS, object, 1);
    glDrawTransformFeedback(GL_POINTS, object);
    assert_captured(buffer, 0, 1, 10, 11, 0, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(an_empty_entry_of_a_multi_draw_uses_up_its_id),
        gl_test(commands_are_drawn_in_order_with_their_own_parameters),
        gl_test(a_long_list_keeps_counting_its_draws),
        gl_test(a_count_from_a_buffer_is_held_to_its_maximum),
        gl_test(each_bad_list_names_its_rule_and_draws_nothing),
        gl_test(a_feedback_object_draws_as_many_vertices_as_it_last_captured),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
