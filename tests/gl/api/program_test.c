/* Shader and program objects: their lives, linking, locations and reflection. */
#include "api/reading.h"

static const char vertex[] =
    GLSL_330 "in vec4 position; in mat2 turns[2];"
             "void main() { gl_Position = position + vec4(turns[0][0], turns[1][1]); }";
static const char white[] = GLSL_330 "out vec4 color; void main() { color = vec4(1); }";

static GLint program_parameter(GLuint program, GLenum name) {
    return test_parameter(glGetProgramiv, program, name);
}

static void source_is_joined_and_returned(void **state) {
    (void)state;
    GLuint shader = glCreateShader(GL_GEOMETRY_SHADER);
    assert_int_equal(test_parameter(glGetShaderiv, shader, GL_SHADER_SOURCE_LENGTH), 0);
    glShaderSource(shader, 3, (const char *[]){"one ", "two three", "!"},
                   (const GLint[]){-1, 3, 2});
    glShaderSource(shader, 1, (const char *[]){NULL}, NULL);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_NULL_POINTER, "");
    char source[32];
    glGetShaderSource(shader, sizeof source, NULL, source);
    assert_string_equal(source, "one two!");
    assert_int_equal(test_parameter(glGetShaderiv, shader, GL_SHADER_SOURCE_LENGTH), 9);
    assert_int_equal(test_parameter(glGetShaderiv, shader, GL_SHADER_TYPE), GL_GEOMETRY_SHADER);
}

static void a_failed_compile_has_a_log_and_a_message_and_does_not_link(void **state) {
    (void)state;
    GLuint shader = glCreateShader(GL_VERTEX_SHADER);
    glShaderSource(shader, 1, (const char *[]){GLSL_330 "void main() { missing = 1; }"}, NULL);
    glCompileShader(shader);
    assert_non_null(strstr(test_last_message(), "0:2("));
    assert_false(test_parameter(glGetShaderiv, shader, GL_COMPILE_STATUS));
    char log[256];
    GLsizei length;
    glGetShaderInfoLog(shader, sizeof log, &length, log);
    assert_non_null(strstr(log, "missing"));
    assert_int_equal(test_parameter(glGetShaderiv, shader, GL_INFO_LOG_LENGTH), length + 1);

    GLuint program = glCreateProgram();
    glAttachShader(program, shader);
    glLinkProgram(program);
    assert_false(program_parameter(program, GL_LINK_STATUS));
    assert_int_equal(program_parameter(program, GL_ACTIVE_UNIFORMS), 0);
    glUseProgram(program);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_PROGRAM_NOT_LINKED, "");
}

static void misuse_names_its_rule(void **state) {
    (void)state;
    GLuint program = glCreateProgram();
    GLuint shader = glCreateShader(GL_VERTEX_SHADER);
    glCompileShader(program);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_WRONG_CODE_OBJECT, "is a program, not a shader");
    glLinkProgram(999);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_OBJECT_NAME, "999");
    glDetachShader(program, shader);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_SHADER_NOT_ATTACHED, "");
    glAttachShader(program, shader);
    glAttachShader(program, shader);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_SHADER_ALREADY_ATTACHED, "");
    glBindAttribLocation(program, 0, "gl_%n");
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_RESERVED_NAME, "gl_%n");
    glBindFragDataLocationIndexed(program, 1, 1, "second");
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_INDEX, "");
    assert_int_equal(program_parameter(program, GL_GEOMETRY_VERTICES_OUT), TEST_UNWRITTEN);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_PROGRAM_LACKS_STAGE, "");
}

static void deleted_objects_live_until_their_last_user_goes(void **state) {
    (void)state;
    GLuint program = glCreateProgram();
    GLuint shader = test_shader(GL_VERTEX_SHADER, vertex);
    glAttachShader(program, shader);
    test_link(program);
    glDeleteShader(shader);
    glDeleteProgram(program);
    assert_true(test_parameter(glGetShaderiv, shader, GL_DELETE_STATUS));
    assert_true(program_parameter(program, GL_DELETE_STATUS));
    glUseProgram(program);
    assert_true(glIsProgram(program));

    glUseProgram(0);
    assert_false(glIsProgram(program));
    assert_false(glIsShader(shader));
}

static GLuint attached_shader(GLuint program, GLenum stage) {
    GLuint shaders[2];
    glGetAttachedShaders(program, 2, NULL, shaders);
    return shaders[test_parameter(glGetShaderiv, shaders[1], GL_SHADER_TYPE) == (GLint)stage];
}

static void relink_with(GLuint program, const char *fragment) {
    GLuint shader = attached_shader(program, GL_FRAGMENT_SHADER);
    glShaderSource(shader, 1, &fragment, NULL);
    glCompileShader(shader);
    glLinkProgram(program);
}

static void relinking_takes_effect_at_once_unless_it_fails(void **state) {
    (void)state;
    GLuint program = test_screen_program(white);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 1, 1);
    test_draw_screen();
    relink_with(program, GLSL_330 "out vec4 color; void main() { color = vec4(0, 1, 0, 1); }");
    glScissor(1, 0, 1, 1);
    test_draw_screen();
    relink_with(program, "nonsense");
    glScissor(2, 0, 1, 1);
    test_draw_screen();
    assert_pixel(0, 0, 0xffffffff);
    assert_area(1, 0, 2, 1, 0x00ff00ff);
}

static void bound_locations_apply_at_the_next_link(void **state) {
    (void)state;
    GLuint program = test_program(
        vertex, GLSL_330 "out vec4 first, second; void main() { first = second = vec4(1); }");
    GLint before = glGetAttribLocation(program, "turns");
    glBindAttribLocation(program, 2, "turns");
    glBindAttribLocation(program, 9, "turns");
    glBindFragDataLocationIndexed(program, 0, 0, "second");
    glBindFragDataLocationIndexed(program, 0, 1, "first");
    assert_int_equal(glGetAttribLocation(program, "turns"), before);
    test_link(program);
    assert_int_equal(glGetAttribLocation(program, "turns"), 9);
    assert_int_equal(glGetAttribLocation(program, "turns[1]"), 11);
    assert_int_equal(glGetAttribLocation(program, "absent"), -1);
    assert_int_equal(glGetFragDataLocation(program, "first"), 0);
    assert_int_equal(glGetFragDataIndex(program, "first"), 1);
    assert_int_equal(glGetFragDataIndex(program, "second"), 0);
}

static void an_active_array_is_named_by_its_first_element(void **state) {
    (void)state;
    GLuint program = test_screen_program(GLSL_330 "uniform mat3x2 weights[3]; out vec4 color;"
                                                  "void main() { color = weights[2][1].xyxy; }");
    char name[32];
    GLsizei length;
    GLint size;
    GLenum type;
    assert_int_equal(program_parameter(program, GL_ACTIVE_UNIFORMS), 1);
    assert_int_equal(program_parameter(program, GL_ACTIVE_UNIFORM_MAX_LENGTH), sizeof "weights[0]");
    glGetActiveUniform(program, 0, sizeof name, &length, &size, &type, name);
    assert_string_equal(name, "weights[0]");
    assert_int_equal(size, 3);
    assert_int_equal(type, GL_FLOAT_MAT3x2);
    glGetActiveUniformName(program, 0, 9, &length, name);
    assert_string_equal(name, "weights[");
    assert_int_equal(length, 8);
    glGetActiveUniformName(program, 1, sizeof name, &length, name);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_INDEX, "");
}

static void an_attribute_array_keeps_its_bare_name(void **state) {
    (void)state;
    GLuint program = test_program(
        GLSL_330 "in vec4 ends[2]; void main() { gl_Position = ends[0] + ends[1]; }", white);
    char name[32];
    GLint size;
    glGetActiveAttrib(program, 0, sizeof name, NULL, &size, NULL, name);
    assert_string_equal(name, "ends");
    assert_int_equal(size, 2);
    assert_int_equal(program_parameter(program, GL_ACTIVE_ATTRIBUTE_MAX_LENGTH), sizeof "ends");
}

static void samplers_of_two_types_cannot_share_a_unit(void **state) {
    (void)state;
    GLuint program = test_screen_program(
        GLSL_330 "uniform sampler2D flat_map; uniform samplerCube sky; out vec4 color;"
                 "void main() { color = texture(flat_map, vec2(0)) + texture(sky, vec3(1)); }");
    glValidateProgram(program);
    assert_false(program_parameter(program, GL_VALIDATE_STATUS));
    test_draw_screen();
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAW_SAMPLER_CONFLICT, "unit 0");
    assert_screen(0);

    glUniform1i(test_uniform("sky"), 1);
    glValidateProgram(program);
    assert_true(program_parameter(program, GL_VALIDATE_STATUS));
    test_draw_screen();
    assert_screen(0x000000ff);
}

static void no_binary_format_is_offered_or_taken(void **state) {
    (void)state;
    GLuint program = test_screen_program(white);
    assert_int_equal(test_integer(GL_NUM_PROGRAM_BINARY_FORMATS), 0);
    assert_int_equal(test_integer(GL_PROGRAM_BINARY_FORMATS), TEST_UNWRITTEN);
    glProgramParameteri(program, GL_PROGRAM_BINARY_RETRIEVABLE_HINT, GL_TRUE);
    assert_false(program_parameter(program, GL_PROGRAM_BINARY_RETRIEVABLE_HINT));
    test_link(program);
    assert_true(program_parameter(program, GL_PROGRAM_BINARY_RETRIEVABLE_HINT));

    char binary[4] = {0};
    GLenum format = 0;
    glGetProgramBinary(program, sizeof binary, NULL, &format, binary);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NO_BINARY_FORMATS, "");
    glProgramBinary(program, format, binary, sizeof binary);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "binaryFormat");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(source_is_joined_and_returned),
        gl_test(a_failed_compile_has_a_log_and_a_message_and_does_not_link),
        gl_test(misuse_names_its_rule),
        gl_test(deleted_objects_live_until_their_last_user_goes),
        gl_test(relinking_takes_effect_at_once_unless_it_fails),
        gl_test(bound_locations_apply_at_the_next_link),
        gl_test(an_active_array_is_named_by_its_first_element),
        gl_test(an_attribute_array_keeps_its_bare_name),
        gl_test(samplers_of_two_types_cannot_share_a_unit),
        gl_test(no_binary_format_is_offered_or_taken),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
