/* Geometry shaders: which modes feed which inputs, and what each primitive holds. */
#include "api/capturing.h"

#include <stdio.h>

enum {
    VERTEX_COUNT = 8,
    DRAW_CALL_COUNT = 14,
};

static const struct {
    GLenum name;
    const char *layout;
} inputs[] = {
    {GL_POINTS, "points"},
    {GL_LINES, "lines"},
    {GL_LINES_ADJACENCY, "lines_adjacency"},
    {GL_TRIANGLES, "triangles"},
    {GL_TRIANGLES_ADJACENCY, "triangles_adjacency"},
};

/* The vertices of each primitive that eight vertices make, as section 2.6.1 orders them. */
static const struct {
    GLenum mode, input;
    const char *vertices;
} modes[] = {
    {GL_POINTS, GL_POINTS, "0 1 2 3 4 5 6 7"},
    {GL_LINES, GL_LINES, "01 23 45 67"},
    {GL_LINE_STRIP, GL_LINES, "01 12 23 34 45 56 67"},
    {GL_LINE_LOOP, GL_LINES, "01 12 23 34 45 56 67 70"},
    {GL_LINES_ADJACENCY, GL_LINES_ADJACENCY, "0123 4567"},
    {GL_LINE_STRIP_ADJACENCY, GL_LINES_ADJACENCY, "0123 1234 2345 3456 4567"},
    {GL_TRIANGLES, GL_TRIANGLES, "012 345"},
    {GL_TRIANGLE_STRIP, GL_TRIANGLES, "012 213 234 435 456 657"},
    {GL_TRIANGLE_FAN, GL_TRIANGLES, "012 023 034 045 056 067"},
    {GL_TRIANGLES_ADJACENCY, GL_TRIANGLES_ADJACENCY, "012345"},
    {GL_TRIANGLE_STRIP_ADJACENCY, GL_TRIANGLES_ADJACENCY, "012643 402567"},
};

/* It emits a point for each vertex: 10 times the primitive's number, plus the vertex's. */
static GLuint use_input(const char *layout) {
    char geometry[512];
    (void)snprintf(geometry, sizeof geometry,
                   GLSL_330 "layout(%s) in; layout(points, max_vertices = 6) out;"
                            "flat in int id[]; flat out int seen;"
                            "void main() {"
                            "  for (int i = 0; i < id.length(); i++) {"
                            "    seen = 10 * gl_PrimitiveIDIn + id[i];"
                            "    EmitVertex();"
                            "  }"
                            "}",
                   layout);
    return test_capturing_program(GLSL_330 "flat out int id; void main() { id = gl_VertexID; }",
                                  geometry, 1, (const char *[]){"seen"}, GL_INTERLEAVED_ATTRIBS);
}

/* Every call draws the same eight vertices. */
static void draw_by(int call, GLenum mode) {
    static const GLubyte indices[VERTEX_COUNT] = {0, 1, 2, 3, 4, 5, 6, 7};
    static const void *const lists[] = {indices};
    static const GLsizei count = VERTEX_COUNT;
    static const GLint zero = 0;
    const GLenum type = GL_UNSIGNED_BYTE;
    switch (call) {
    case 0:
        glDrawArrays(mode, 0, count);
        break;
    case 1:
        glDrawArraysInstanced(mode, 0, count, 1);
        break;
    case 2:
        glDrawArraysInstancedBaseInstance(mode, 0, count, 1, 0);
        break;
    case 3:
        glMultiDrawArrays(mode, &zero, &count, 1);
        break;
    case 4:
        glDrawElements(mode, count, type, indices);
        break;
    case 5:
        glDrawElementsBaseVertex(mode, count, type, indices, 0);
        break;
    case 6:
        glDrawRangeElements(mode, 0, count, count, type, indices);
        break;
    case 7:
        glDrawRangeElementsBaseVertex(mode, 0, count, count, type, indices, 0);
        break;
    case 8:
        glDrawElementsInstanced(mode, count, type, indices, 1);
        break;
    case 9:
        glDrawElementsInstancedBaseVertex(mode, count, type, indices, 1, 0);
        break;
    case 10:
        glDrawElementsInstancedBaseInstance(mode, count, type, indices, 1, 0);
        break;
    case 11:
        glDrawElementsInstancedBaseVertexBaseInstance(mode, count, type, indices, 1, 0, 0);
        break;
    case 12:
        glMultiDrawElements(mode, &count, type, lists, 1);
        break;
    default:
        glMultiDrawElementsBaseVertex(mode, &count, type, lists, 1, &zero);
    }
}

static void assert_primitives(GLuint buffer, const char *vertices) {
    GLint expected[TEST_CAPTURE_CAPACITY];
    size_t count = 0;
    for (int primitive = 0; *vertices; vertices++) {
        if (*vertices == ' ') {
            primitive++;
        } else {
            expected[count++] = 10 * primitive + (*vertices - '0');
        }
    }
    expected[count++] = -1;
    test_check_captured(buffer, expected, count * sizeof(GLint));
}

static void check_draw(GLenum input, size_t row, int call) {
    bool fits = modes[row].input == input;
    GLuint buffer = test_capture_buffer(0);
    glBeginTransformFeedback(GL_POINTS);
    draw_by(call, modes[row].mode);
    assert_gl_rule(fits ? GL_NO_ERROR : GL_INVALID_OPERATION,
                   fits ? 0 : GL_RULE_DRAW_MODE_FOR_GEOMETRY, "");
    glEndTransformFeedback();
    assert_primitives(buffer, fits ? modes[row].vertices : "");
    glDeleteBuffers(1, &buffer);
}

static void every_call_feeds_each_input_from_its_own_modes_only(void **state) {
    (void)state;
    for (size_t input = 0; input < TEST_COUNT(inputs); input++) {
        GLuint program = use_input(inputs[input].layout);
        assert_int_equal(test_parameter(glGetProgramiv, program, GL_GEOMETRY_INPUT_TYPE),
                         inputs[input].name);
        for (size_t row = 0; row < TEST_COUNT(modes); row++) {
            for (int call = 0; call < DRAW_CALL_COUNT; call++) {
                check_draw(inputs[input].name, row, call);
            }
        }
    }
}

static void feedback_matches_the_shaders_output_and_not_the_mode(void **state) {
    (void)state;
    GLuint program = use_input("lines");
    assert_int_equal(test_parameter(glGetProgramiv, program, GL_GEOMETRY_OUTPUT_TYPE), GL_POINTS);
    assert_int_equal(test_parameter(glGetProgramiv, program, GL_GEOMETRY_VERTICES_OUT), 6);
    test_capture_buffer(0);
    glBeginTransformFeedback(GL_LINES);
    glDrawArrays(GL_LINES, 0, 2);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAW_MODE_FOR_FEEDBACK, "");
}

static void a_point_becomes_a_strip_that_is_counted_and_drawn(void **state) {
    (void)state;
    test_geometry_program(
        GLSL_330 "void main() {}",
        GLSL_330 "layout(points) in; layout(triangle_strip, max_vertices = 4) out;"
                 "void main() {"
                 "  for (int i = 0; i < 4; i++) {"
                 "    gl_Position = vec4(i % 2 * 2 - 1, i / 2 * 2 - 1, 0, 1);"
                 "    gl_PrimitiveID = 51;"
                 "    EmitVertex();"
                 "  }"
                 "}",
        GLSL_330 "out vec4 color; void main() { color = vec4(gl_PrimitiveID) / 255.0; }");
    test_begin_query(GL_PRIMITIVES_GENERATED);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_int_equal(test_end_query(GL_PRIMITIVES_GENERATED), 2);
    assert_screen(0x33333333);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(every_call_feeds_each_input_from_its_own_modes_only),
        gl_test(feedback_matches_the_shaders_output_and_not_the_mode),
        gl_test(a_point_becomes_a_strip_that_is_counted_and_drawn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
