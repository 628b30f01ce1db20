/* Vertex array objects, and the current values of attributes. */
#include "api/reading.h"

static GLint attribute_parameter(GLuint index, GLenum name) {
    return test_parameter(glGetVertexAttribiv, index, name);
}

static void assert_current(float x, float y, float z, float w) {
    const float expected[] = {x, y, z, w};
    float value[4];
    glGetVertexAttribfv(1, GL_CURRENT_VERTEX_ATTRIB, value);
    assert_memory_equal(value, expected, sizeof value);
}

static void an_array_remembers_its_attributes_and_element_buffer(void **state) {
    (void)state;
    GLuint first = test_integer(GL_VERTEX_ARRAY_BINDING);
    GLuint vertices = test_buffer(GL_ARRAY_BUFFER, 64, NULL);
    GLuint elements = test_buffer(GL_ELEMENT_ARRAY_BUFFER, 64, NULL);
    glVertexAttribPointer(2, GL_BGRA, GL_UNSIGNED_BYTE, GL_TRUE, 12, (void *)8);
    glVertexAttribDivisor(2, 5);
    glEnableVertexAttribArray(2);

    GLuint second;
    glGenVertexArrays(1, &second);
    glBindVertexArray(second);
    assert_int_equal(attribute_parameter(2, GL_VERTEX_ATTRIB_ARRAY_SIZE), 4);
    assert_int_equal(attribute_parameter(2, GL_VERTEX_ATTRIB_ARRAY_TYPE), GL_FLOAT);
    assert_int_equal(test_integer(GL_ELEMENT_ARRAY_BUFFER_BINDING), 0);
    assert_int_equal(test_integer(GL_ARRAY_BUFFER_BINDING), vertices);

    glBindVertexArray(first);
    void *pointer;
    glGetVertexAttribPointerv(2, GL_VERTEX_ATTRIB_ARRAY_POINTER, &pointer);
    assert_ptr_equal(pointer, (void *)8);
    assert_int_equal(attribute_parameter(2, GL_VERTEX_ATTRIB_ARRAY_SIZE), GL_BGRA);
    assert_int_equal(attribute_parameter(2, GL_VERTEX_ATTRIB_ARRAY_STRIDE), 12);
    assert_int_equal(attribute_parameter(2, GL_VERTEX_ATTRIB_ARRAY_DIVISOR), 5);
    assert_int_equal(attribute_parameter(2, GL_VERTEX_ATTRIB_ARRAY_NORMALIZED), GL_TRUE);
    assert_int_equal(attribute_parameter(2, GL_VERTEX_ATTRIB_ARRAY_ENABLED), GL_TRUE);
    assert_int_equal(attribute_parameter(2, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING), vertices);
    assert_int_equal(test_integer(GL_ELEMENT_ARRAY_BUFFER_BINDING), elements);
}

static void each_bad_format_names_its_rule_and_changes_nothing(void **state) {
    (void)state;
    static const struct {
        GLint size;
        GLenum type;
        GLboolean is_normalized;
        GLenum error;
        gl_rule rule;
    } cases[] = {
        {0, GL_SHORT, GL_FALSE, GL_INVALID_VALUE, GL_RULE_ATTRIBUTE_SIZE},
        {5, GL_SHORT, GL_FALSE, GL_INVALID_VALUE, GL_RULE_ATTRIBUTE_SIZE},
        {4, GL_RGBA, GL_FALSE, GL_INVALID_ENUM, GL_RULE_BAD_ENUM},
        {3, GL_INT_2_10_10_10_REV, GL_TRUE, GL_INVALID_OPERATION, GL_RULE_ATTRIBUTE_SIZE_FOR_TYPE},
        {4, GL_UNSIGNED_INT_10F_11F_11F_REV, GL_FALSE, GL_INVALID_OPERATION,
         GL_RULE_ATTRIBUTE_SIZE_FOR_TYPE},
        {GL_BGRA, GL_SHORT, GL_TRUE, GL_INVALID_OPERATION, GL_RULE_ATTRIBUTE_SIZE_FOR_TYPE},
        {GL_BGRA, GL_UNSIGNED_BYTE, GL_FALSE, GL_INVALID_OPERATION,
         GL_RULE_ATTRIBUTE_BGRA_NOT_NORMALIZED},
    };
    glVertexAttribPointer(0, 2, GL_SHORT, GL_FALSE, 0, (void *)4);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_ATTRIBUTE_WITHOUT_BUFFER, "");
    test_buffer(GL_ARRAY_BUFFER, 64, NULL);
    for (size_t row = 0; row < TEST_COUNT(cases); row++) {
        glVertexAttribPointer(0, cases[row].size, cases[row].type, cases[row].is_normalized, 0,
                              NULL);
        assert_gl_rule(cases[row].error, cases[row].rule, "glVertexAttribPointer");
    }
    glVertexAttribIPointer(0, 4, GL_HALF_FLOAT, 0, NULL);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "type is 0x140b");
    glVertexAttribIPointer(0, 4, GL_INT, -1, NULL);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_NEGATIVE, "stride is -1");
    assert_int_equal(attribute_parameter(0, GL_VERTEX_ATTRIB_ARRAY_TYPE), GL_FLOAT);
}

static void deleting_the_bound_array_leaves_none(void **state) {
    (void)state;
    GLuint array = test_integer(GL_VERTEX_ARRAY_BINDING);
    glDeleteVertexArrays(1, &array);
    assert_false(glIsVertexArray(array));
    assert_int_equal(test_integer(GL_VERTEX_ARRAY_BINDING), 0);
    glDisableVertexAttribArray(0);
    assert_no_gl_error();
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NO_VERTEX_ARRAY, "");
    glDrawArrays(GL_POINTS, 0, 1);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NO_VERTEX_ARRAY, "glDrawArrays");
}

static void values_convert_and_missing_components_default(void **state) {
    (void)state;
    assert_current(0, 0, 0, 1);
    glVertexAttrib3s(1, -3, 4, 5);
    assert_current(-3, 4, 5, 1);
    glVertexAttrib1f(1, 0.5F);
    assert_current(0.5F, 0, 0, 1);
    glVertexAttrib4d(1, 0.25, -1e10, 3, 4);
    assert_current(0.25F, -1e10F, 3, 4);
    glVertexAttrib4ubv(1, (const GLubyte[]){255, 0, 1, 2});
    assert_current(255, 0, 1, 2);
    glVertexAttrib4Nub(1, 255, 0, 255, 0);
    assert_current(1, 0, 1, 0);
    glVertexAttrib4Nsv(1, (const GLshort[]){INT16_MIN, -INT16_MAX, 0, INT16_MAX});
    assert_current(-1, -1, 0, 1);
    glVertexAttrib4Nuiv(1, (const GLuint[]){UINT32_MAX, 0, 0, UINT32_MAX});
    assert_current(1, 0, 0, 1);
    glVertexAttribP4ui(1, GL_INT_2_10_10_10_REV, GL_FALSE,
                       0x3ffU | 7U << 10 | 0x200U << 20 | 2U << 30);
    assert_current(-1, 7, -512, -2);
    glVertexAttribP2ui(1, GL_UNSIGNED_INT_2_10_10_10_REV, GL_TRUE, UINT32_MAX);
    assert_current(1, 1, 0, 1);

    glVertexAttribP2ui(1, GL_UNSIGNED_INT, GL_TRUE, 0);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "glVertexAttribP2ui");
    glVertexAttrib1f(test_integer(GL_MAX_VERTEX_ATTRIBS), 0);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_INDEX, "index is 16");
}

static void integer_values_stay_integers(void **state) {
    (void)state;
    GLint value[4];
    glVertexAttribI2i(1, INT32_MIN, 16777217);
    glGetVertexAttribIiv(1, GL_CURRENT_VERTEX_ATTRIB, value);
    assert_memory_equal(value, ((const GLint[]){INT32_MIN, 16777217, 0, 1}), sizeof value);
    glVertexAttribI4bv(1, (const GLbyte[]){-1, 2, -128, 127});
    glGetVertexAttribIiv(1, GL_CURRENT_VERTEX_ATTRIB, value);
    assert_memory_equal(value, ((const GLint[]){-1, 2, -128, 127}), sizeof value);
}

static GLuint use_color_attribute(void) {
    glViewport(0, 0, 1, 1);
    return test_program(GLSL_330 "layout(location = 1) in vec4 given; out vec4 color;"
                                 "void main() { gl_Position = vec4(0, 0, 0, 1); color = given; }",
                        GLSL_330 "in vec4 color; out vec4 result; void main() { result = color; }");
}

static void a_shader_reads_the_value_unless_the_array_is_enabled(void **state) {
    (void)state;
    use_color_attribute();
    test_buffer(GL_ARRAY_BUFFER, 4, (const GLubyte[]){1, 2, 3, 4});
    glVertexAttribPointer(1, 4, GL_UNSIGNED_BYTE, GL_TRUE, 0, NULL);
    glVertexAttrib2f(1, 0, 1);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_pixel(0, 0, 0x00ff00ff);
    glEnableVertexAttribArray(1);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_pixel(0, 0, 0x01020304);
}

static void a_deleted_buffer_lives_on_in_an_array_that_is_not_bound(void **state) {
    (void)state;
    use_color_attribute();
    GLuint array = test_integer(GL_VERTEX_ARRAY_BINDING);
    GLuint buffer = test_buffer(GL_ARRAY_BUFFER, 4, (const GLubyte[]){1, 2, 3, 4});
    glVertexAttribPointer(1, 4, GL_UNSIGNED_BYTE, GL_TRUE, 0, NULL);
    glEnableVertexAttribArray(1);
    glBindVertexArray(0);
    glDeleteBuffers(1, &buffer);
    glBindVertexArray(array);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_pixel(0, 0, 0x01020304);
}

static void a_buffer_deleted_from_the_bound_array_reads_zero(void **state) {
    (void)state;
    use_color_attribute();
    GLuint buffer = test_buffer(GL_ARRAY_BUFFER, 4, (const GLubyte[]){1, 2, 3, 4});
    glVertexAttribPointer(1, 3, GL_UNSIGNED_BYTE, GL_TRUE, 0, NULL);
    glEnableVertexAttribArray(1);
    glDrawArrays(GL_POINTS, 0, 1);
    glDeleteBuffers(1, &buffer);
    assert_int_equal(attribute_parameter(1, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING), 0);
    assert_pixel(0, 0, 0x010203ff);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_pixel(0, 0, 0x000000ff);
}

static void an_attribute_reads_through_its_binding(void **state) {
    (void)state;
    use_color_attribute();
    GLuint buffer =
        test_buffer(GL_COPY_READ_BUFFER, 10, (const GLubyte[]){0, 1, 2, 3, 4, 5, 6, 7, 8, 9});
    glVertexAttribFormat(1, 4, GL_UNSIGNED_BYTE, GL_TRUE, 2);
    glVertexAttribBinding(1, 7);
    glBindVertexBuffer(7, buffer, 1, 3);
    glEnableVertexAttribArray(1);
    glDrawArrays(GL_POINTS, 1, 1);
    assert_pixel(0, 0, 0x06070809);
    glBindVertexBuffer(7, buffer, 1, 0);
    glDrawArrays(GL_POINTS, 1, 1);
    assert_pixel(0, 0, 0x03040506);
    assert_int_equal(test_indexed_integer(GL_VERTEX_BINDING_OFFSET, 7), 1);
    assert_int_equal(attribute_parameter(1, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING), buffer);
}

static void doubles_reach_a_shader_whole(void **state) {
    (void)state;
    static const GLdouble values[] = {1 + 0x1p-40, 2, 3, 4 - 0x1p-45};
    glViewport(0, 0, 1, 1);
    test_program("#version 410\nlayout(location = 1) in dvec4 constant; layout(location = 2) in "
                 "dvec4 element;"
                 "uniform dvec4 wanted; out vec4 color;"
                 "void main() {"
                 "  gl_Position = vec4(0, 0, 0, 1);"
                 "  color = vec4(constant == wanted, element == wanted, wanted.x == 1.0lf, 1);"
                 "}",
                 "#version 410\nin vec4 color; out vec4 result; void main() { result = color; }");
    glUniform4dv(test_uniform("wanted"), 1, values);
    glVertexAttribL4dv(1, values);
    test_buffer(GL_ARRAY_BUFFER, sizeof values, values);
    glVertexAttribLPointer(2, 4, GL_DOUBLE, 0, NULL);
    glEnableVertexAttribArray(2);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_pixel(0, 0, 0xffff00ff);

    GLdouble current[4];
    glGetVertexAttribLdv(1, GL_CURRENT_VERTEX_ATTRIB, current);
    assert_memory_equal(current, values, sizeof values);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(an_array_remembers_its_attributes_and_element_buffer),
        gl_test(each_bad_format_names_its_rule_and_changes_nothing),
        gl_test(deleting_the_bound_array_leaves_none),
        gl_test(values_convert_and_missing_components_default),
        gl_test(integer_values_stay_integers),
        gl_test(a_shader_reads_the_value_unless_the_array_is_enabled),
        gl_test(a_deleted_buffer_lives_on_in_an_array_that_is_not_bound),
        gl_test(a_buffer_deleted_from_the_bound_array_reads_zero),
        gl_test(an_attribute_reads_through_its_binding),
        gl_test(doubles_reach_a_shader_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
