/* Transform feedback from a vertex shader, and the queries that count its primitives. */
#include "api/capturing.h"

static const char *const names[] = {"id", "pair"};

static GLuint use_ids(GLsizei count, GLenum mode) {
    return test_capturing_program(
        GLSL_330 "flat out int id; flat out ivec2 pair;"
                 "void main() { id = gl_VertexID; pair = ivec2(10 * id, gl_InstanceID); }",
        NULL, count, names, mode);
}

static void capture(GLenum primitive, GLenum mode, GLint first, GLsizei count) {
    glBeginTransformFeedback(primitive);
    glDrawArrays(mode, first, count);
    glEndTransformFeedback();
}

static void outputs_are_interleaved_and_draws_append(void **state) {
    (void)state;
    use_ids(2, GL_INTERLEAVED_ATTRIBS);
    GLuint buffer = test_capture_buffer(0);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 3, 1);
    glDrawArraysInstanced(GL_POINTS, 5, 1, 2);
    glEndTransformFeedback();
    glDrawArrays(GL_POINTS, 7, 1);
    assert_captured(buffer, 3, 30, 0, 5, 50, 0, 5, 50, 1);
}

static void separate_outputs_fill_their_own_buffers(void **state) {
    (void)state;
    GLuint program = use_ids(2, GL_SEPARATE_ATTRIBS);
    GLuint ids = test_capture_buffer(0);
    GLuint pairs = test_capture_buffer(1);
    capture(GL_LINES, GL_LINES, 1, 3);
    assert_captured(ids, 1, 2);
    assert_captured(pairs, 10, 0, 20, 0);

    char name[8];
    GLsizei size;
    GLenum type;
    glGetTransformFeedbackVarying(program, 1, sizeof name, NULL, &size, &type, name);
    assert_string_equal(name, "pair");
    assert_int_equal(type, GL_INT_VEC2);
}

static void strips_and_loops_are_captured_as_separate_primitives(void **state) {
    (void)state;
    use_ids(1, GL_INTERLEAVED_ATTRIBS);
    GLuint buffer = test_capture_buffer(0);
    capture(GL_LINES, GL_LINE_LOOP, 0, 3);
    assert_captured(buffer, 0, 1, 1, 2, 2, 0);
    capture(GL_TRIANGLES, GL_TRIANGLE_STRIP, 0, 4);
    assert_captured(buffer, 0, 1, 2, 2, 1, 3);
}

static void a_full_range_takes_whole_primitives_only(void **state) {
    (void)state;
    use_ids(1, GL_INTERLEAVED_ATTRIBS);
    GLuint buffer = test_capture_buffer(0);
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer, sizeof(GLint), 8 * sizeof(GLint));
    test_begin_query(GL_PRIMITIVES_GENERATED);
    test_begin_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    capture(GL_TRIANGLES, GL_TRIANGLES, 0, 12);
    assert_int_equal(test_end_query(GL_PRIMITIVES_GENERATED), 4);
    assert_int_equal(test_end_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN), 2);
    assert_captured(buffer, -1, 0, 1, 2, 3, 4, 5);
}

static void a_later_draw_reads_what_was_captured(void **state) {
    (void)state;
    test_capturing_program(GLSL_330
                           "in int given; flat out int id; void main() { id = 2 * given + 1; }",
                           NULL, 1, names, GL_INTERLEAVED_ATTRIBS);
    GLuint buffer = test_buffer(GL_ARRAY_BUFFER, 2 * sizeof(GLint), (const GLint[]){0, 10});
    glEnableVertexAttribArray(0);
    for (int round = 0; round < 3; round++) {
        glBindBuffer(GL_ARRAY_BUFFER, buffer);
        glVertexAttribIPointer(0, 1, GL_INT, 0, NULL);
        buffer = test_capture_buffer(0);
        capture(GL_POINTS, GL_POINTS, 0, 2);
    }
    assert_captured(buffer, 7, 87);
}

static void beginning_needs_outputs_and_buffers(void **state) {
    (void)state;
    glBeginTransformFeedback(GL_POINTS);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_FEEDBACK_NOTHING_CAPTURED, "");
    GLuint program = use_ids(2, GL_SEPARATE_ATTRIBS);
    test_capture_buffer(0);
    glBeginTransformFeedback(GL_POINTS);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_FEEDBACK_WITHOUT_BUFFER, "binding 1");
    glBeginTransformFeedback(GL_LINE_STRIP);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "");
    glEndTransformFeedback();
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_FEEDBACK_INACTIVE, "");
    glTransformFeedbackVaryings(program, 5, (const char *[]){"a", "b", "c", "d", "e"},
                                GL_SEPARATE_ATTRIBS);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_TOO_MANY_CAPTURED, "count is 5");
}

static void active_feedback_holds_its_program_buffers_and_primitive(void **state) {
    (void)state;
    GLuint program = use_ids(1, GL_INTERLEAVED_ATTRIBS);
    GLuint buffer = test_capture_buffer(0);
    glBeginTransformFeedback(GL_LINES);
    glUseProgram(0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_FEEDBACK_ACTIVE, "glUseProgram");
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_FEEDBACK_ACTIVE, "glBindBufferBase");
    glLinkProgram(program);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_PROGRAM_IS_CAPTURING, "");
    glDrawArrays(GL_TRIANGLES, 0, 3);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAW_MODE_FOR_FEEDBACK, "mode 0x0004");
    glMapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, GL_READ_ONLY);
    glDrawArrays(GL_LINES, 0, 2);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAW_FEEDBACK_MAPPED, "");

    glDeleteBuffers(1, &buffer);
    test_begin_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glDrawArrays(GL_LINES, 0, 2);
    assert_int_equal(test_end_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN), 1);
}

static void each_object_keeps_its_buffers_and_its_place_while_paused(void **state) {
    (void)state;
    GLuint program = use_ids(1, GL_INTERLEAVED_ATTRIBS);
    GLuint first = test_capture_buffer(0);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 1, 1);
    GLuint object;
    glGenTransformFeedbacks(1, &object);
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, object);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_FEEDBACK_ACTIVE, "");
    glPauseTransformFeedback();
    glDrawArrays(GL_LINES, 2, 2);

    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, object);
    use_ids(2, GL_INTERLEAVED_ATTRIBS);
    GLuint second = test_capture_buffer(0);
    capture(GL_POINTS, GL_POINTS, 4, 1);
    glDeleteTransformFeedbacks(1, &object);
    assert_true(test_integer(GL_TRANSFORM_FEEDBACK_BUFFER_PAUSED));
    glResumeTransformFeedback();
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_FEEDBACK_OTHER_PROGRAM, "");
    glUseProgram(program);
    glResumeTransformFeedback();
    glDrawArrays(GL_POINTS, 5, 1);
    assert_captured(first, 1, 5);
    assert_captured(second, 4, 40, 0);
}

static void each_stream_has_its_own_buffer_and_queries(void **state) {
    (void)state;
    test_capturing_program("#version 400\nvoid main() {}",
                           "#version 400\nlayout(points) in; layout(points, max_vertices = 3) out;"
                           "layout(stream = 0) out int once; layout(stream = 2) out int twice;"
                           "void main() {"
                           "  once = 1; EmitStreamVertex(0);"
                           "  twice = 2; EmitStreamVertex(2);"
                           "  twice = 3; EmitStreamVertex(2);"
                           "}",
                           4,
                           (const char *[]){"once", "gl_NextBuffer", "gl_SkipComponents1", "twice"},
                           GL_INTERLEAVED_ATTRIBS);
    GLuint buffers[] = {test_capture_buffer(0), test_capture_buffer(1)};
    GLuint query;
    glGenQueries(1, &query);
    glBeginQueryIndexed(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, 2, query);
    test_begin_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    capture(GL_POINTS, GL_POINTS, 0, 1);
    glEndQueryIndexed(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, 2);
    assert_int_equal(test_parameter(glGetQueryObjectiv, query, GL_QUERY_RESULT), 2);
    assert_int_equal(test_end_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN), 1);
    assert_captured(buffers[0], 1);
    assert_captured(buffers[1], -1, 2, -1, 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(outputs_are_interleaved_and_draws_append),
        gl_test(separate_outputs_fill_their_own_buffers),
        gl_test(strips_and_loops_are_captured_as_separate_primitives),
        gl_test(a_full_range_takes_whole_primitives_only),
        gl_test(a_later_draw_reads_what_was_captured),
        gl_test(beginning_needs_outputs_and_buffers),
        gl_test(active_feedback_holds_its_program_buffers_and_primitive),
        gl_test(each_object_keeps_its_buffers_and_its_place_while_paused),
        gl_test(each_stream_has_its_own_buffer_and_queries),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
