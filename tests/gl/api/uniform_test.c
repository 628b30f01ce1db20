/* Uniforms, in the default block and in buffers. */
#include "api/reading.h"

static const char every_kind[] =
    GLSL_330 "uniform vec4 tint; uniform int counts[3]; uniform bvec2 flags; uniform mat2x3 turn;"
             "uniform uint seed = 4000000000u; uniform sampler2D maps[2];"
             "struct Light { float power[2]; }; uniform Light lights[2]; out vec4 color;"
             "void main() {"
             "  color = tint + float(counts[2]) + vec4(flags, turn[1].xy) + float(seed) +"
             "          texture(maps[1], vec2(0)) + lights[1].power[1];"
             "}";

static const char with_block[] = GLSL_330
    "layout(std140) uniform Paint { float gloss; vec4 shades[2]; layout(row_major) mat2 turn; };"
    "uniform int choice; out vec4 color; void main() { color = shades[choice]; }";

static GLint stored_integer(GLuint program, const char *name) {
    GLint value = TEST_UNWRITTEN;
    glGetUniformiv(program, test_uniform(name), &value);
    return value;
}

static void locations_are_found_by_exact_names(void **state) {
    (void)state;
    GLuint program = test_screen_program(every_kind);
    assert_int_equal(test_uniform("counts[0]"), test_uniform("counts"));
    assert_int_equal(test_uniform("counts[2]"), test_uniform("counts") + 2);
    assert_int_equal(test_uniform("lights[1].power[1]"), test_uniform("lights[1].power") + 1);
    static const char *const absent[] = {
        "",         "count",      "counts[3]",          "counts[01]", "counts[-1]", "counts[]",
        "counts[1", "counts[1] ", "counts[4294967297]", "tint[0]",    "lights[1]",  "lights"};
    for (size_t row = 0; row < TEST_COUNT(absent); row++) {
        assert_int_equal(glGetUniformLocation(program, absent[row]), -1);
    }
}

static void an_array_write_stops_at_the_arrays_end(void **state) {
    (void)state;
    GLuint program = test_screen_program(every_kind);
    glUniform1iv(test_uniform("counts[1]"), 5, (const GLint[]){7, -8, 9, 9, 9});
    assert_int_equal(stored_integer(program, "counts[0]"), 0);
    assert_int_equal(stored_integer(program, "counts[1]"), 7);
    assert_int_equal(stored_integer(program, "counts[2]"), -8);
    GLint flags[2];
    glGetUniformiv(program, test_uniform("flags"), flags);
    assert_false(flags[0] || flags[1]);
}

static void values_convert_on_the_way_in_and_out(void **state) {
    (void)state;
    GLuint program = test_screen_program(every_kind);
    GLint integers[4];
    glUniform2f(test_uniform("flags"), -0.0F, 0.001F);
    glGetUniformiv(program, test_uniform("flags"), integers);
    assert_memory_equal(integers, ((const GLint[]){0, 1}), 2 * sizeof(GLint));
    glUniform4f(test_uniform("tint"), 1.6F, -1.6F, 0.4F, 1e30F);
    glGetUniformiv(program, test_uniform("tint"), integers);
    assert_memory_equal(integers, ((const GLint[]){2, -2, 0, INT32_MAX}), sizeof integers);

    GLfloat matrix[6];
    glUniformMatrix2x3fv(test_uniform("turn"), 1, GL_TRUE, (const GLfloat[]){1, 2, 3, 4, 5, 6});
    glGetUniformfv(program, test_uniform("turn"), matrix);
    assert_memory_equal(matrix, ((const GLfloat[]){1, 3, 5, 2, 4, 6}), sizeof matrix);
}

static void linking_restores_the_initial_values(void **state) {
    (void)state;
    GLuint program = test_screen_program(every_kind);
    glUniform1ui(test_uniform("seed"), 1);
    test_link(program);
    GLuint seed;
    glGetUniformuiv(program, test_uniform("seed"), &seed);
    assert_int_equal(seed, 4000000000U);
}

static void a_refused_write_names_its_rule_and_changes_nothing(void **state) {
    (void)state;
    glUniform1f(0, 1);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NO_CURRENT_PROGRAM, "glUniform1f");
    GLuint program = test_screen_program(every_kind);
    glUniform1f(-1, 1);
    assert_no_gl_error();
    glUniform1f(-2, 1);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_UNIFORM_LOCATION, "location -2");
    glUniform1ui(test_uniform("counts"), 1);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_UNIFORM_TYPE, "\"counts\"");
    glUniformMatrix2fv(test_uniform("tint"), 1, GL_FALSE, (const GLfloat[4]){0});
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_UNIFORM_TYPE, "\"tint\"");
    glUniform4fv(test_uniform("tint"), 2, (const GLfloat[8]){0});
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_UNIFORM_NOT_ARRAY, "count is 2");
    glUniform1iv(test_uniform("counts"), -1, NULL);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_NEGATIVE, "");
    glUniform1iv(test_uniform("maps"), 2, (const GLint[]){3, -1});
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_SAMPLER_UNIT, "unit -1");
    assert_int_equal(stored_integer(program, "counts"), 0);
    assert_int_equal(stored_integer(program, "maps"), 0);
}

static void draw_column(int x) {
    glViewport(x, 0, 1, TEST_SIDE);
    test_draw_screen();
}

static void each_draw_keeps_the_uniforms_that_it_had(void **state) {
    (void)state;
    static const char tinted[] =
        GLSL_330 "uniform vec4 tint; out vec4 color; void main() { color = tint; }";
    GLuint first = test_screen_program(tinted);
    glUniform4f(test_uniform("tint"), 1, 0, 0, 1);
    draw_column(0);
    glUniform4f(test_uniform("tint"), 0, 1, 0, 1);
    draw_column(1);
    test_screen_program(tinted);
    glUniform4f(test_uniform("tint"), 0, 0, 1, 1);
    draw_column(2);
    glUseProgram(first);
    draw_column(3);
    assert_pixel(0, 0, 0xff0000ff);
    assert_pixel(1, 0, 0x00ff00ff);
    assert_pixel(2, 0, 0x0000ffff);
    assert_pixel(3, 0, 0x00ff00ff);
}

static void assert_members(GLuint program, GLenum name, GLint gloss, GLint shades, GLint turn,
                           GLint choice) {
    GLuint indices[4];
    GLint values[4];
    glGetUniformIndices(program, 4, (const char *[]){"gloss", "shades[0]", "turn", "choice"},
                        indices);
    glGetActiveUniformsiv(program, 4, indices, name, values);
    assert_memory_equal(values, ((const GLint[]){gloss, shades, turn, choice}), sizeof values);
}

static void a_block_reports_its_std140_layout(void **state) {
    (void)state;
    GLuint program = test_screen_program(with_block);
    assert_members(program, GL_UNIFORM_OFFSET, 0, 16, 48, -1);
    assert_members(program, GL_UNIFORM_ARRAY_STRIDE, 0, 16, 0, -1);
    assert_members(program, GL_UNIFORM_MATRIX_STRIDE, 0, 0, 16, -1);
    assert_members(program, GL_UNIFORM_IS_ROW_MAJOR, 0, 0, 1, 0);
    assert_members(program, GL_UNIFORM_BLOCK_INDEX, 0, 0, 0, -1);
    assert_int_equal(glGetUniformLocation(program, "gloss"), -1);
    assert_int_equal(glGetUniformBlockIndex(program, "Pain"), GL_INVALID_INDEX);

    GLint value;
    glGetActiveUniformBlockiv(program, 0, GL_UNIFORM_BLOCK_DATA_SIZE, &value);
    assert_int_equal(value, 80);
    glGetActiveUniformBlockiv(program, 0, GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER, &value);
    assert_false(value);
    glUniformBlockBinding(program, 1, 0);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_INDEX, "uniformBlockIndex is 1");
}

static void a_block_reads_its_range_as_it_was_at_the_draw(void **state) {
    (void)state;
    static const GLfloat rows[][4] = {{0}, {1, 0, 0, 1}, {0, 1, 0, 1}, {0, 0, 1, 1}};
    GLuint program = test_screen_program(with_block);
    GLuint buffer = test_buffer(GL_UNIFORM_BUFFER, sizeof rows, rows);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
    glBindBufferRange(GL_UNIFORM_BUFFER, 5, buffer, sizeof rows[0], 2 * sizeof rows[0]);
    draw_column(0);
    glUniformBlockBinding(program, glGetUniformBlockIndex(program, "Paint"), 5);
    draw_column(1);
    glBufferSubData(GL_UNIFORM_BUFFER, 2 * sizeof rows[0], sizeof rows[0], rows[3]);
    draw_column(2);
    glUniform1i(test_uniform("choice"), 1);
    draw_column(3);
    glDeleteBuffers(1, &buffer);

    assert_pixel(0, 0, 0xff0000ff);
    assert_pixel(1, 0, 0x00ff00ff);
    assert_pixel(2, 0, 0x0000ffff);
    assert_pixel(3, 0, 0); /* Past the range. */
    glUniform1i(test_uniform("choice"), 0);
    draw_column(0);
    assert_pixel(0, 0, 0); /* With no buffer. */
}

static void a_matrix_of_doubles_is_transposed_and_read_within_its_bounds(void **state) {
    (void)state;
    GLuint program = test_screen_program(
        "#version 400\nuniform dmat2 turn; out vec4 color; void main() { color = vec4(turn); }");
    glUniformMatrix2dv(test_uniform("turn"), 1, GL_TRUE, (const GLdouble[]){0.1, 0.2, 0.3, 0.4});
    GLdouble matrix[4];
    glGetnUniformdvARB(program, test_uniform("turn"), sizeof matrix - 1, matrix);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_UNIFORM_DOES_NOT_FIT, "32 bytes");
    glGetnUniformdvARB(program, test_uniform("turn"), sizeof matrix, matrix);
    assert_memory_equal(matrix, ((const GLdouble[]){0.1, 0.3, 0.2, 0.4}), sizeof matrix);
}

static void an_atomic_counter_counts_in_its_range_of_its_buffer(void **state) {
    (void)state;
    GLuint program = test_screen_program(
        "#version 420\nlayout(binding = 3, offset = 4) uniform atomic_uint seen;"
        "void main() { atomicCounterIncrement(seen); }");
    GLint value;
    glGetActiveAtomicCounterBufferiv(program, 0, GL_ATOMIC_COUNTER_BUFFER_BINDING, &value);
    assert_int_equal(value, 3);
    GLuint words[] = {0, 0, 7};
    glBindBufferRange(GL_ATOMIC_COUNTER_BUFFER, 3,
                      test_buffer(GL_ATOMIC_COUNTER_BUFFER, sizeof words, words), 4, 8);
    draw_column(0);
    glGetBufferSubData(GL_ATOMIC_COUNTER_BUFFER, 0, sizeof words, words);
    assert_memory_equal(words, ((const GLuint[]){0, 0, 7 + TEST_SIDE}), sizeof words);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(locations_are_found_by_exact_names),
        gl_test(an_array_write_stops_at_the_arrays_end),
        gl_test(values_convert_on_the_way_in_and_out),
        gl_test(linking_restores_the_initial_values),
        gl_test(a_refused_write_names_its_rule_and_changes_nothing),
        gl_test(each_draw_keeps_the_uniforms_that_it_had),
        gl_test(a_block_reports_its_std140_layout),
        gl_test(a_block_reads_its_range_as_it_was_at_the_draw),
        gl_test(a_matrix_of_doubles_is_transposed_and_read_within_its_bounds),
        gl_test(an_atomic_counter_counts_in_its_range_of_its_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
