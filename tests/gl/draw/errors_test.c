/* Each error of the draw calls, through every call that can give it. A refused call draws nothing,
 * and leaves the next one working. */
#include "draw/calls.h"
#include "draw/tally.h"

#include <stdio.h>
#include <string.h>

static const call good = {.mode = GL_POINTS,
                          .type = GL_UNSIGNED_BYTE,
                          .draw_count = 1,
                          .instance_counts = {1},
                          .counts = {3}};

static void begin(void) {
    tally_begin();
    test_buffer(GL_ELEMENT_ARRAY_BUFFER, 6, (GLubyte[]){0, 1, 2, 3, 4, 5});
}

static void assert_all_refuse(unsigned features, call draw, GLenum error, gl_rule rule,
                              const char *words) {
    for (call_entry entry = 0; entry < CALL_ENTRY_COUNT; entry++) {
        if (call_has(entry, features)) {
            call_make(entry, &draw);
            assert_non_null(strstr(test_last_message(), call_name(entry)));
            assert_gl_rule(error, rule, words);
        }
    }
    assert_drawn("");
}

static void assert_all_work(void) {
    for (call_entry entry = 0; entry < CALL_ENTRY_COUNT; entry++) {
        call_make(entry, &good);
        assert_no_gl_error();
        assert_drawn("100 101 102");
    }
}

static void the_eleven_modes_are_accepted(void **state) {
    (void)state;
    begin();
    call draw = good;
    for (call_entry entry = 0; entry < CALL_ENTRY_COUNT; entry++) {
        for (int i = 0; i < CALL_MODE_COUNT; i++) {
            draw.mode = call_modes[i];
            call_make(entry, &draw);
            assert_no_gl_error();
        }
    }
}

/* Quads, quad strips and polygons (7 to 9) are not core. */
static void any_other_mode_is_an_invalid_enum(void **state) {
    (void)state;
    begin();
    static const GLenum modes[] = {7, 8, 9, 15, 32, 36, 64, 0x100, GL_UNSIGNED_INT, 0xffffffff};
    for (size_t i = 0; i < sizeof modes / sizeof modes[0]; i++) {
        char words[32];
        snprintf(words, sizeof words, "mode is 0x%04x", modes[i]);
        call draw = good;
        draw.mode = modes[i];
        assert_all_refuse(0, draw, GL_INVALID_ENUM, GL_RULE_BAD_ENUM, words);
    }
    assert_all_work();
}

static void any_other_type_is_an_invalid_enum(void **state) {
    (void)state;
    begin();
    static const GLenum types[] = {0, GL_BYTE, GL_SHORT, GL_INT, GL_FLOAT, GL_UNSIGNED_INT + 2};
    for (size_t i = 0; i < sizeof types / sizeof types[0]; i++) {
        char words[32];
        snprintf(words, sizeof words, "type is 0x%04x", types[i]);
        call draw = good;
        draw.type = types[i];
        assert_all_refuse(CALL_HAS_INDICES, draw, GL_INVALID_ENUM, GL_RULE_BAD_ENUM, words);
    }
    assert_all_work();
}

static void an_empty_draw_is_still_checked(void **state) {
    (void)state;
    begin();
    call draw = {.mode = 0x99, .type = GL_UNSIGNED_BYTE};
    assert_all_refuse(0, draw, GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "mode is 0x0099");
}

static void a_negative_count_is_an_invalid_value(void **state) {
    (void)state;
    begin();
    call draw = good;
    draw.counts[0] = -5;
    assert_all_refuse(CALL_IS_DIRECT, draw, GL_INVALID_VALUE, GL_RULE_NEGATIVE, "count is -5");
    draw.counts[0] = INT32_MIN;
    assert_all_refuse(CALL_IS_DIRECT, draw, GL_INVALID_VALUE, GL_RULE_NEGATIVE,
                      "count is -2147483648");
    assert_all_work();
}

static void a_negative_instance_count_is_an_invalid_value(void **state) {
    (void)state;
    begin();
    call draw = good;
    draw.instance_counts[0] = -6;
    assert_all_refuse(CALL_IS_DIRECT | CALL_HAS_INSTANCES, draw, GL_INVALID_VALUE, GL_RULE_NEGATIVE,
                      "instancecount is -6");
    assert_all_work();
}

static void a_negative_draw_count_is_an_invalid_value(void **state) {
    (void)state;
    begin();
    call draw = good;
    draw.draw_count = -7;
    assert_all_refuse(CALL_IS_DIRECT | CALL_HAS_LIST, draw, GL_INVALID_VALUE, GL_RULE_NEGATIVE,
                      "drawcount is -7");
    assert_all_work();
}

static void a_negative_first_or_a_reversed_range_is_an_invalid_value(void **state) {
    (void)state;
    begin();
    glDrawArrays(GL_POINTS, -1, 3);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_NEGATIVE, "first is -1");
    glDrawRangeElements(GL_POINTS, 5, 4, 3, GL_UNSIGNED_BYTE, NULL);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_DRAW_RANGE_REVERSED, "end is 4");
    glDrawRangeElementsBaseVertex(GL_POINTS, 5, 4, 3, GL_UNSIGNED_BYTE, NULL, 0);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_DRAW_RANGE_REVERSED, "start, 5");
    assert_drawn("");
}

static void a_mapped_element_buffer_is_an_invalid_operation(void **state) {
    (void)state;
    begin();
    assert_all_work();
    assert_non_null(glMapBuffer(GL_ELEMENT_ARRAY_BUFFER, GL_READ_ONLY));
    assert_all_refuse(CALL_HAS_INDICES, good, GL_INVALID_OPERATION, GL_RULE_DRAW_ELEMENTS_MAPPED,
                      "mapped");
    glDrawArrays(GL_POINTS, 0, 1);
    assert_drawn("100");
    glUnmapBuffer(GL_ELEMENT_ARRAY_BUFFER);
    assert_all_work();
}

static void a_mapped_buffer_of_an_enabled_array_is_an_invalid_operation(void **state) {
    (void)state;
    begin();
    assert_all_work();
    /* The range is one that no draw reads, and the target is not the array's. */
    glBindBuffer(GL_COPY_READ_BUFFER, tally_buffers[1]);
    assert_non_null(glMapBufferRange(GL_COPY_READ_BUFFER, 4000, 4, GL_MAP_READ_BIT));
    assert_all_refuse(0, good, GL_INVALID_OPERATION, GL_RULE_DRAW_ARRAY_MAPPED, "array 1");

    glDisableVertexAttribArray(1);
    assert_all_work();
    glEnableVertexAttribArray(1);
    assert_all_refuse(0, good, GL_INVALID_OPERATION, GL_RULE_DRAW_ARRAY_MAPPED, "array 1");
    glUnmapBuffer(GL_COPY_READ_BUFFER);
    assert_all_work();
}

static void a_mapped_array_counts_though_the_shader_ignores_it(void **state) {
    (void)state;
    begin();
    test_buffer(GL_ARRAY_BUFFER, 64, NULL);
    glVertexAttribPointer(9, 1, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(9);
    assert_non_null(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY));
    assert_all_refuse(0, good, GL_INVALID_OPERATION, GL_RULE_DRAW_ARRAY_MAPPED, "array 9");
}

static void use_geometry_shader(const char *input) {
    char geometry[256];
    snprintf(geometry, sizeof geometry,
             GLSL_330 "layout(%s) in;\n"
                      "layout(points, max_vertices = 1) out;\n"
                      "void main() { gl_Position = gl_in[0].gl_Position; EmitVertex(); }\n",
             input);
    test_geometry_program(GLSL_330
                          "void main() { gl_Position = vec4(-0.984375, -0.984375, 0, 1); }",
                          geometry, GLSL_330 "out vec4 color; void main() { color = vec4(1); }");
}

static const char *input_of(GLenum mode) {
    switch (mode) {
    case GL_POINTS:
        return "points";
    case GL_LINES:
    case GL_LINE_STRIP:
    case GL_LINE_LOOP:
        return "lines";
    case GL_LINES_ADJACENCY:
    case GL_LINE_STRIP_ADJACENCY:
        return "lines_adjacency";
    case GL_TRIANGLES_ADJACENCY:
    case GL_TRIANGLE_STRIP_ADJACENCY:
        return "triangles_adjacency";
    default:
        return "triangles";
    }
}

static void assert_all_draw_something(call draw) {
    for (call_entry entry = 0; entry < CALL_ENTRY_COUNT; entry++) {
        call_make(entry, &draw);
        assert_no_gl_error();
        tally_take();
        assert_string_not_equal(tally_list(TALLY_VALUES), "");
    }
}

static void a_mode_must_suit_the_geometry_shader(void **state) {
    (void)state;
    begin();
    static const char *const inputs[] = {"points", "lines", "lines_adjacency", "triangles",
                                         "triangles_adjacency"};
    call draw = good;
    draw.counts[0] = 6;
    for (size_t input = 0; input < sizeof inputs / sizeof inputs[0]; input++) {
        use_geometry_shader(inputs[input]);
        for (int i = 0; i < CALL_MODE_COUNT; i++) {
            draw.mode = call_modes[i];
            if (strcmp(input_of(draw.mode), inputs[input]) == 0) {
                assert_all_draw_something(draw);
            } else {
                assert_all_refuse(0, draw, GL_INVALID_OPERATION, GL_RULE_DRAW_MODE_FOR_GEOMETRY,
                                  "geometry shader");
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(the_eleven_modes_are_accepted),
        gl_test(any_other_mode_is_an_invalid_enum),
        gl_test(any_other_type_is_an_invalid_enum),
        gl_test(an_empty_draw_is_still_checked),
        gl_test(a_negative_count_is_an_invalid_value),
        gl_test(a_negative_instance_count_is_an_invalid_value),
        gl_test(a_negative_draw_count_is_an_invalid_value),
        gl_test(a_negative_first_or_a_reversed_range_is_an_invalid_value),
        gl_test(a_mapped_element_buffer_is_an_invalid_operation),
        gl_test(a_mapped_buffer_of_an_enabled_array_is_an_invalid_operation),
        gl_test(a_mapped_array_counts_though_the_shader_ignores_it),
        gl_test(a_mode_must_suit_the_geometry_shader),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
