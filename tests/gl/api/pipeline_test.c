/* Program pipelines, glProgramUniform* and subroutines. */
#include "api/reading.h"

#define GLSL_420 "#version 420 core\n"
#define PER_VERTEX "out gl_PerVertex { vec4 gl_Position; };"

static const char screen[] = GLSL_420 PER_VERTEX
    "uniform vec4 shade = vec4(1, 0, 0, 1);"
    "layout(location = 3) out vec4 given; layout(location = 1) out vec4 inverse;"
    "void main() {"
    "  gl_Position = vec4(gl_VertexID % 2 * 2 - 1, gl_VertexID / 2 * 2 - 1, 0, 1);"
    "  given = shade;"
    "  inverse = 1.0 - shade;"
    "}";
static const char from_third[] =
    GLSL_420 "layout(location = 3) in vec4 value; out vec4 color; void main() { color = value; }";
static const char from_first[] =
    GLSL_420 "layout(location = 1) in vec4 value; out vec4 color; void main() { color = value; }";

static GLuint separable(GLenum stage, const char *source) {
    GLuint program = glCreateShaderProgramv(stage, 1, &source);
    assert_true(test_parameter(glGetProgramiv, program, GL_LINK_STATUS));
    return program;
}

static GLuint bind_pipeline(GLuint vertex, GLuint fragment) {
    GLuint pipeline;
    glGenProgramPipelines(1, &pipeline);
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, vertex);
    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, fragment);
    glBindProgramPipeline(pipeline);
    return pipeline;
}

static void assert_draws(uint32_t color) {
    test_draw_screen();
    assert_screen(color);
}

static void stages_meet_by_location_and_can_be_exchanged(void **state) {
    (void)state;
    GLuint fragments[] = {separable(GL_FRAGMENT_SHADER, from_third),
                          separable(GL_FRAGMENT_SHADER, from_first)};
    GLuint pipeline = bind_pipeline(separable(GL_VERTEX_SHADER, screen), 0);
    for (int round = 0; round < 4; round++) {
        glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, fragments[round % 2]);
        assert_draws(round % 2 ? 0x00ffff00 : 0xff0000ff);
    }
    assert_int_equal(test_parameter(glGetProgramPipelineiv, pipeline, GL_FRAGMENT_SHADER),
                     fragments[1]);
}

static void a_current_program_hides_the_pipeline(void **state) {
    (void)state;
    bind_pipeline(separable(GL_VERTEX_SHADER, screen), separable(GL_FRAGMENT_SHADER, from_third));
    test_screen_program(GLSL_330 "out vec4 color; void main() { color = vec4(1); }");
    assert_draws(0xffffffff);
    glUseProgram(0);
    assert_draws(0xff0000ff);
}

static void uniforms_go_to_the_named_or_the_active_program(void **state) {
    (void)state;
    GLuint vertex = separable(GL_VERTEX_SHADER, screen);
    GLuint pipeline = bind_pipeline(vertex, separable(GL_FRAGMENT_SHADER, from_third));
    GLint shade = glGetUniformLocation(vertex, "shade");
    assert_draws(0xff0000ff);
    glProgramUniform4f(vertex, shade, 0, 1, 0, 1);
    glUniform4f(shade, 0, 0, 1, 1);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NO_CURRENT_PROGRAM, "");
    assert_draws(0x00ff00ff);
    glActiveShaderProgram(pipeline, vertex);
    glUniform4f(shade, 0, 0, 1, 1);
    assert_draws(0x0000ffff);
}

static void a_deleted_program_lives_until_it_leaves_the_pipeline(void **state) {
    (void)state;
    GLuint vertex = separable(GL_VERTEX_SHADER, screen);
    GLuint pipeline = bind_pipeline(vertex, separable(GL_FRAGMENT_SHADER, from_third));
    glDeleteProgram(vertex);
    assert_draws(0xff0000ff);
    glDeleteProgramPipelines(1, &pipeline);
    assert_false(glIsProgram(vertex));
    assert_int_equal(test_integer(GL_PROGRAM_PIPELINE_BINDING), 0);
}

static void part_of_a_program_does_not_make_a_pipeline(void **state) {
    (void)state;
    GLuint whole = test_program(screen, from_third);
    GLuint pipeline = bind_pipeline(whole, 0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_PROGRAM_NOT_SEPARABLE, "");
    glProgramParameteri(whole, GL_PROGRAM_SEPARABLE, GL_TRUE);
    test_link(whole);
    glUseProgram(0);
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, whole);
    test_draw_screen();
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAW_PIPELINE_INVALID, "only some of the stages");
    glValidateProgramPipeline(pipeline);
    assert_false(test_parameter(glGetProgramPipelineiv, pipeline, GL_VALIDATE_STATUS));

    glUseProgramStages(pipeline, GL_ALL_SHADER_BITS, whole);
    glValidateProgramPipeline(pipeline);
    assert_true(test_parameter(glGetProgramPipelineiv, pipeline, GL_VALIDATE_STATUS));
    assert_draws(0xff0000ff);
}

static void subroutines_are_chosen_checked_and_reset_by_use(void **state) {
    (void)state;
    GLuint program =
        test_screen_program(GLSL_420 "subroutine vec4 Paint(); subroutine float Gain();"
                                     "subroutine(Paint) vec4 red() { return vec4(1, 0, 0, 1); }"
                                     "subroutine(Paint) vec4 green() { return vec4(0, 1, 0, 1); }"
                                     "subroutine(Gain) float one() { return 1.0; }"
                                     "subroutine uniform Paint paints[2]; out vec4 color;"
                                     "void main() { color = paints[1](); }");
    const GLenum stage = GL_FRAGMENT_SHADER;
    GLuint first, indices[2];
    assert_int_equal(glGetSubroutineUniformLocation(program, stage, "paints[1]"), 1);
    glGetUniformSubroutineuiv(stage, 1, &first);
    bool starts_red = first == glGetSubroutineIndex(program, stage, "red");
    indices[0] = first;
    indices[1] = glGetSubroutineIndex(program, stage, starts_red ? "green" : "red");
    glUniformSubroutinesuiv(stage, 2, indices);

    glUniformSubroutinesuiv(stage, 1, indices);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_SUBROUTINE_COUNT, "");
    indices[1] = glGetSubroutineIndex(program, stage, "one");
    glUniformSubroutinesuiv(stage, 2, indices);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_SUBROUTINE_TYPE, "\"one\"");
    assert_draws(starts_red ? 0x00ff00ff : 0xff0000ff);
    glUseProgram(program);
    assert_draws(starts_red ? 0xff0000ff : 0x00ff00ff);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(stages_meet_by_location_and_can_be_exchanged),
        gl_test(a_current_program_hides_the_pipeline),
        gl_test(uniforms_go_to_the_named_or_the_active_program),
        gl_test(a_deleted_program_lives_until_it_leaves_the_pipeline),
        gl_test(part_of_a_program_does_not_make_a_pipeline),
        gl_test(subroutines_are_chosen_checked_and_reset_by_use),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
