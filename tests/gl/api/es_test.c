/* What OpenGL ES 3.0 has, and what it refuses that OpenGL allows. */
#include "api/capturing.h"

static const char vertex[] = "#version 300 es\nflat out int id; void main() { id = gl_VertexID; }";
static const char fragment[] = "#version 300 es\nvoid main() {}";

static void use_es(void) {
    test_replace_context(
        (softgl_context_desc){.width = 4, .height = 4, .profile = SOFTGL_PROFILE_ES});
}

static void it_names_itself_and_its_own_extensions(void **state) {
    (void)state;
    use_es();
    assert_memory_equal(glGetString(GL_VERSION), "OpenGL ES 3.0 ", strlen("OpenGL ES 3.0 "));
    assert_int_equal(10 * test_integer(GL_MAJOR_VERSION) + test_integer(GL_MINOR_VERSION), 30);
    const char *joined = (const char *)glGetString(GL_EXTENSIONS);
    assert_null(strstr(joined, "GL_ARB_"));
    for (GLint index = 0; index < test_integer(GL_NUM_EXTENSIONS); index++) {
        assert_non_null(strstr(joined, (const char *)glGetStringi(GL_EXTENSIONS, index)));
    }
}

static void the_enums_of_opengl_alone_are_refused(void **state) {
    (void)state;
    use_es();
    glEnable(GL_DEPTH_CLAMP);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "glEnable");
    assert_int_equal(glCreateShader(GL_GEOMETRY_SHADER), 0);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "glCreateShader");
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, 0);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "glBindBuffer");
    test_begin_query(GL_SAMPLES_PASSED);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "glBeginQuery");
    glVertexAttribPointer(0, 1, GL_DOUBLE, GL_FALSE, 0, NULL);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "glVertexAttribPointer");
    glDrawArrays(GL_LINES_ADJACENCY, 0, 4);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "mode is 0x000a");
}

static void a_program_has_one_shader_of_each_stage(void **state) {
    (void)state;
    use_es();
    GLuint program = glCreateProgram();
    glAttachShader(program, test_shader(GL_VERTEX_SHADER, vertex));
    glAttachShader(program, test_shader(GL_VERTEX_SHADER, vertex));
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_ES_STAGE_ATTACHED, "");
    glLinkProgram(program);
    assert_false(test_parameter(glGetProgramiv, program, GL_LINK_STATUS));
}

static void feedback_takes_only_array_draws_of_its_mode_that_fit(void **state) {
    (void)state;
    use_es();
    GLuint program = test_program(vertex, fragment);
    glTransformFeedbackVaryings(program, 1, (const char *[]){"id"}, GL_INTERLEAVED_ATTRIBS);
    test_link(program);
    GLuint buffer = test_capture_buffer(0);
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer, 0, 4 * sizeof(GLint));
    glBeginTransformFeedback(GL_LINES);
    glDrawArrays(GL_LINE_STRIP, 0, 2);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_ES_DRAW_FOR_FEEDBACK, "");
    glDrawElements(GL_LINES, 2, GL_UNSIGNED_BYTE, (const GLubyte[]){0, 1});
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_ES_DRAW_FOR_FEEDBACK, "");
    glDrawArrays(GL_LINES, 2, 3);
    glDrawArraysInstanced(GL_LINES, 4, 2, 2);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_ES_FEEDBACK_OVERFLOW, "6 vertices");
    glMultiDrawArrays(GL_LINES, (const GLint[]){0, 0}, (const GLsizei[]){2, 2}, 2);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_ES_FEEDBACK_OVERFLOW, "6 vertices");
    glDrawArrays(GL_LINES, 6, 3);
    assert_captured(buffer, 2, 3, 6, 7);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(it_names_itself_and_its_own_extensions),
        gl_test(the_enums_of_opengl_alone_are_refused),
        gl_test(a_program_has_one_shader_of_each_stage),
        gl_test(feedback_takes_only_array_draws_of_its_mode_that_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
