/* What the compatibility profile relaxes in objects, programs and state. */
#include "api/reading.h"

static void use_compatibility(void) {
    test_replace_context(
        (softgl_context_desc){.width = 4, .height = 4, .profile = SOFTGL_PROFILE_COMPATIBILITY});
}

static void any_name_makes_a_buffer_and_is_then_not_generated(void **state) {
    (void)state;
    use_compatibility();
    static const GLuint chosen[] = {1, 2, UINT32_MAX};
    for (size_t index = 0; index < TEST_COUNT(chosen); index++) {
        glBindBuffer(GL_ARRAY_BUFFER, chosen[index]);
        assert_true(glIsBuffer(chosen[index]));
    }
    GLuint generated;
    glGenBuffers(1, &generated);
    assert_int_equal(generated, 3);
    glBindVertexArray(77);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NAME_NOT_GENERATED, "77");
}

static void old_hints_and_single_faces_are_only_its_own(void **state) {
    (void)state;
    glHint(GL_FOG_HINT, GL_NICEST);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "glHint");
    glPolygonMode(GL_BACK, GL_LINE);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "glPolygonMode");

    use_compatibility();
    glHint(GL_FOG_HINT, GL_NICEST);
    glPolygonMode(GL_BACK, GL_LINE);
    GLint modes[2];
    glGetIntegerv(GL_POLYGON_MODE, modes);
    assert_memory_equal(modes, ((const GLint[]){GL_FILL, GL_LINE}), sizeof modes);
    assert_int_equal(test_integer(GL_FOG_HINT), GL_NICEST);
    assert_non_null(strstr((const char *)glGetString(GL_EXTENSIONS), "GL_ARB_shader_objects "));
}

static void enable_takes_a_client_array(void **state) {
    (void)state;
    use_compatibility();
    glEnable(GL_NORMAL_ARRAY);
    assert_true(glIsEnabled(GL_NORMAL_ARRAY));
    glDisableClientState(GL_NORMAL_ARRAY);
    assert_false(glIsEnabled(GL_NORMAL_ARRAY));
}

static void a_handle_is_a_shader_or_a_program(void **state) {
    (void)state;
    use_compatibility();
    GLhandleARB program = glCreateProgramObjectARB();
    GLhandleARB shader = glCreateShaderObjectARB(GL_VERTEX_SHADER_ARB);
    test_link(program);
    glAttachObjectARB(program, shader);
    assert_int_equal(glGetHandleARB(GL_PROGRAM_OBJECT_ARB), program);
    assert_int_equal(test_parameter(glGetObjectParameterivARB, shader, GL_OBJECT_TYPE_ARB),
                     GL_SHADER_OBJECT_ARB);
    GLfloat count;
    glGetObjectParameterfvARB(program, GL_OBJECT_ATTACHED_OBJECTS_ARB, &count);
    assert_true(count == 1);
    glDeleteObjectARB(shader);
    assert_true(test_parameter(glGetObjectParameterivARB, shader, GL_OBJECT_DELETE_STATUS_ARB));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(any_name_makes_a_buffer_and_is_then_not_generated),
        gl_test(old_hints_and_single_faces_are_only_its_own),
        gl_test(enable_takes_a_client_array),
        gl_test(a_handle_is_a_shader_or_a_program),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
