/* Random draws, against a plain model of how indices become primitives.
 *
 * The model expands a draw into a list of separate points, lines or triangles, with every attribute
 * already fetched. Transform feedback must capture exactly that list. And drawing the list with
 * glDrawArrays must give the draw's own picture, in which each primitive adds its provoking
 * vertex's numbers to three channels and leaves its mark in the fourth, so that order shows too. */
#include "draw/calls.h"

#include <stdlib.h>
#include <string.h>

enum {
    SIDE = 128,
    VERTICES = 66000,
    INSTANCE_ELEMENTS = 40,
    MOST_INDICES = 24000,
    MOST_FETCHED = 3 * 4 * MOST_INDICES,
};

/* An element of either array. Positions are in eighths of a pixel, so that their sums are exact. */
typedef struct element {
    int32_t x, y, tag;
} element;

/* What the vertex shader works out. */
typedef struct fetched {
    int32_t x, y, tag, instanced_tag;
    uint32_t vertex_id, instance_id;
} fetched;

typedef struct trial {
    call_entry entry;
    call draw;
    size_t offsets[CALL_LONGEST_LIST]; /* Into `index_bytes`. */
    uint32_t index_size, divisor, restart_index;
    bool restarts, is_client;
} trial;

static element vertices[VERTICES];
static element instances[INSTANCE_ELEMENTS];
static uint8_t index_bytes[4 * (MOST_INDICES + CALL_LONGEST_LIST)];
static fetched expected[MOST_FETCHED];
static int expected_count;

static GLuint fetching_program, listing_program, fetching_array, listing_array;
static GLuint element_buffer, list_buffer, feedback_buffer, query;

/* The model. */

static element element_at(const element *array, uint32_t count, uint32_t index) {
    return index < count ? array[index] : (element){0};
}

static void expect(const trial *test, uint32_t vertex, uint32_t instance) {
    uint32_t index = test->divisor ? instance / test->divisor + test->draw.base_instance : vertex;
    element own = element_at(vertices, VERTICES, vertex);
    element shared = element_at(instances, INSTANCE_ELEMENTS, index);
    assert_true(expected_count < MOST_FETCHED);
    expected[expected_count++] =
        (fetched){own.x + shared.x, own.y + shared.y, own.tag, shared.tag, vertex, instance};
}

/* OpenGL 3.3, section 2.6.1. Primitive i needs `span` vertices from `step` times i, and is made of
 * those at `corners`. */
typedef struct pattern {
    GLenum base_mode;
    int size, span, step, corners[3];
} pattern;

static const pattern patterns[] = {
    [GL_POINTS] = {GL_POINTS, 1, 1, 1, {0}},
    [GL_LINES] = {GL_LINES, 2, 2, 2, {0, 1}},
    [GL_LINE_STRIP] = {GL_LINES, 2, 2, 1, {0, 1}},
    [GL_LINE_LOOP] = {GL_LINES, 2, 2, 1, {0, 1}},
    [GL_TRIANGLES] = {GL_TRIANGLES, 3, 3, 3, {0, 1, 2}},
    [GL_TRIANGLE_STRIP] = {GL_TRIANGLES, 3, 3, 1, {0, 1, 2}},
    [GL_TRIANGLE_FAN] = {GL_TRIANGLES, 3, 3, 1, {0, 1, 2}},
    [GL_LINES_ADJACENCY] = {GL_LINES, 2, 4, 4, {1, 2}},
    [GL_LINE_STRIP_ADJACENCY] = {GL_LINES, 2, 4, 1, {1, 2}},
    [GL_TRIANGLES_ADJACENCY] = {GL_TRIANGLES, 3, 6, 6, {0, 2, 4}},
    [GL_TRIANGLE_STRIP_ADJACENCY] = {GL_TRIANGLES, 3, 6, 2, {0, 2, 4}},
};

static void expect_run(const trial *test, const uint32_t *run, int length, uint32_t instance) {
    GLenum mode = test->draw.mode;
    const pattern *shape = &patterns[mode];
    bool alternates = mode == GL_TRIANGLE_STRIP || mode == GL_TRIANGLE_STRIP_ADJACENCY;
    for (int i = 0; i * shape->step + shape->span <= length; i++) {
        for (int corner = 0; corner < shape->size; corner++) {
            int source = alternates && i % 2 == 1 && corner < 2 ? 1 - corner : corner;
            bool is_hub = mode == GL_TRIANGLE_FAN && corner == 0;
            expect(test, run[is_hub ? 0 : i * shape->step + shape->corners[source]], instance);
        }
    }
    if (mode == GL_LINE_LOOP && length >= 2) {
        expect(test, run[length - 1], instance);
        expect(test, run[0], instance);
    }
}

static void expect_list(const trial *test, int list, uint32_t instance) {
    static uint32_t run[MOST_INDICES];
    int length = 0;
    for (int i = 0; i < test->draw.counts[list]; i++) {
        uint32_t index = 0;
        memcpy(&index, &index_bytes[test->offsets[list] + (size_t)i * test->index_size],
               test->index_size);
        if (!call_has(test->entry, CALL_HAS_INDICES)) {
            run[length++] = test->draw.firsts[list] + i;
        } else if (test->restarts && index == test->restart_index) {
            expect_run(test, run, length, instance);
            length = 0;
        } else {
            run[length++] = index + (uint32_t)test->draw.base_vertices[list];
        }
    }
    expect_run(test, run, length, instance);
}

static void run_model(const trial *test) {
    expected_count = 0;
    for (int instance = 0; instance < test->draw.instance_count; instance++) {
        for (int list = 0; list < test->draw.draw_count; list++) {
            expect_list(test, list, instance);
        }
    }
}

/* Random draws. */

static bool chance(test_random *random, uint32_t one_in) {
    return test_random_below(random, one_in) == 0;
}

/* Dense and scattered indices take different paths. Some are out of range. */
static void choose_indices(test_random *random, const trial *test, int list) {
    static const uint32_t spreads[] = {4, 40, 700, VERTICES + 2000};
    uint32_t spread = spreads[test_random_below(random, 4)];
    uint32_t start = test_random_below(random, chance(random, 2) ? 100 : VERTICES);
    uint32_t drift = test_random_below(random, 3);
    uint32_t restart_gap = chance(random, 2) ? 7 : 1500;
    if (test->index_size == 4) {
        start -= (uint32_t)test->draw.base_vertices[list];
    }
    for (int i = 0; i < test->draw.counts[list]; i++) {
        uint32_t index = start + drift * i / 2 + test_random_below(random, spread);
        index = chance(random, restart_gap) ? test->restart_index : index;
        memcpy(&index_bytes[test->offsets[list] + (size_t)i * test->index_size], &index,
               test->index_size);
    }
}

static void choose_lists(test_random *random, trial *test, int most_indices) {
    size_t offset = 0;
    for (int list = 0; list < test->draw.draw_count; list++) {
        int count = (int)test_random_below(random, most_indices / test->draw.draw_count + 1);
        test->draw.counts[list] = count;
        test->draw.firsts[list] = (GLint)test_random_below(random, VERTICES);
        if (call_has(test->entry, CALL_HAS_BASE_VERTEX)) {
            bool is_wild = test->index_size == 4 && chance(random, 3);
            test->draw.base_vertices[list] =
                (GLint)(is_wild ? test_random_word(random) : test_random_below(random, 400) - 100);
        }
        offset += test_random_below(random, 4);
        test->offsets[list] = offset;
        test->draw.indices[list] = test->is_client ? &index_bytes[offset] : (void *)offset;
        choose_indices(random, test, list);
        offset += (size_t)count * test->index_size;
    }
}

static trial choose_trial(test_random *random, int most_indices, int most_instances) {
    trial test = {.entry = test_random_below(random, CALL_ENTRY_COUNT)};
    uint32_t width = test_random_below(random, 3);
    test.index_size = 1U << width;
    test.draw = (call){.mode = call_modes[test_random_below(random, CALL_MODE_COUNT)],
                       .type = GL_UNSIGNED_BYTE + 2 * width,
                       .draw_count = 1,
                       .instance_count = 1};
    test.divisor = test_random_below(random, 5);
    test.is_client = chance(random, 3);
    test.restarts = call_has(test.entry, CALL_HAS_INDICES) && chance(random, 2);
    test.restart_index = chance(random, 2) ? UINT32_MAX >> (32 - 8 * test.index_size)
                                           : test_random_below(random, 300);

    if (call_has(test.entry, CALL_HAS_INSTANCES)) {
        test.draw.instance_count = (GLsizei)test_random_below(random, most_instances + 1);
    }
    if (call_has(test.entry, CALL_HAS_BASE_INSTANCE)) {
        test.draw.base_instance = test_random_below(random, INSTANCE_ELEMENTS);
    }
    if (call_has(test.entry, CALL_HAS_LIST)) {
        test.draw.draw_count = 1 + (GLsizei)test_random_below(random, CALL_LONGEST_LIST);
    }
    choose_lists(random, &test, most_indices);
    return test;
}

/* OpenGL. */

static GLuint make_program(const char *vertex, bool is_captured) {
    GLuint program = test_program(
        vertex,
        GLSL_330 "flat in ivec4 values;\n"
                 "flat in ivec2 ids;\n"
                 "out vec4 color;\n"
                 "void main() {\n"
                 "    int facing = gl_FrontFacing ? 1 : 17;\n"
                 "    color = vec4(values.z + facing, values.w + ids.y, ids.x & 255, values.z);\n"
                 "}\n");
    if (is_captured) {
        glTransformFeedbackVaryings(program, 2, (const char *[]){"values", "ids"},
                                    GL_INTERLEAVED_ATTRIBS);
        test_link(program);
    }
    return program;
}

#define VERTEX_SHADER(inputs, fetch)                                           \
    GLSL_330 inputs "flat out ivec4 values;\n"                                 \
                    "flat out ivec2 ids;\n"                                    \
                    "void main() {\n" fetch                                    \
                    "    gl_Position = vec4(vec2(values.xy) / 512.0, 0, 1);\n" \
                    "}\n"

static void add_array(GLuint location, GLint components, GLsizei stride, size_t offset) {
    glVertexAttribIPointer(location, components, GL_INT, stride, (void *)offset);
    glEnableVertexAttribArray(location);
}

static void fill(test_random *random, element *array, int count, int reach) {
    for (int i = 0; i < count; i++) {
        array[i].x = (int32_t)test_random_below(random, 2 * reach) - reach;
        array[i].y = (int32_t)test_random_below(random, 2 * reach) - reach;
        array[i].tag = 1 + (int32_t)test_random_below(random, 100);
    }
    test_buffer(GL_ARRAY_BUFFER, count * sizeof *array, array);
}

static void prepare(test_random *random, int threads) {
    test_replace_context((softgl_context_desc){.threads = threads});
    test_framebuffer(GL_RGBA32F, SIDE, SIDE);
    glBlendFuncSeparate(GL_ONE, GL_ONE, GL_ONE, GL_ZERO);
    glEnable(GL_BLEND);
    fetching_program =
        make_program(VERTEX_SHADER("layout(location = 0) in ivec3 own;\n"
                                   "layout(location = 1) in ivec3 instanced;\n",
                                   "values = ivec4(own.xy + instanced.xy, own.z, instanced.z);\n"
                                   "ids = ivec2(gl_VertexID, gl_InstanceID);\n"),
                     true);
    listing_program = make_program(VERTEX_SHADER("layout(location = 0) in ivec4 listed_values;\n"
                                                 "layout(location = 1) in ivec2 listed_ids;\n",
                                                 "values = listed_values;\n"
                                                 "ids = listed_ids;\n"),
                                   false);

    glGenVertexArrays(1, &listing_array);
    glBindVertexArray(listing_array);
    list_buffer = test_buffer(GL_ARRAY_BUFFER, 0, NULL);
    add_array(0, 4, sizeof(fetched), 0);
    add_array(1, 2, sizeof(fetched), offsetof(fetched, vertex_id));

    glGenVertexArrays(1, &fetching_array);
    glBindVertexArray(fetching_array);
    fill(random, vertices, VERTICES, 64);
    add_array(0, 3, 0, 0);
    fill(random, instances, INSTANCE_ELEMENTS, 400);
    add_array(1, 3, 0, 0);

    element_buffer = test_buffer(GL_ELEMENT_ARRAY_BUFFER, 0, NULL);
    feedback_buffer = test_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof expected, NULL);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, feedback_buffer);
    glGenQueries(1, &query);
}

static void set_state(const trial *test) {
    int last = test->draw.draw_count - 1;
    size_t size = test->offsets[last] + (size_t)test->draw.counts[last] * test->index_size;
    glUseProgram(fetching_program);
    glBindVertexArray(fetching_array);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, test->is_client ? 0 : element_buffer);
    if (!test->is_client) {
        glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)size, index_bytes, GL_STREAM_DRAW);
    }
    glVertexAttribDivisor(1, test->divisor);
    glPrimitiveRestartIndex(test->restart_index);
    (test->restarts ? glEnable : glDisable)(GL_PRIMITIVE_RESTART);
}

static bool pictures_agree(const trial *test) {
    static uint32_t pictures[2][SIDE * SIDE * 4];
    glClear(GL_COLOR_BUFFER_BIT);
    call_make(test->entry, &test->draw);
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_FLOAT, pictures[0]);

    glUseProgram(listing_program);
    glBindVertexArray(listing_array);
    glBindBuffer(GL_ARRAY_BUFFER, list_buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(expected_count * sizeof(fetched)), expected,
                 GL_STREAM_DRAW);
    glDisable(GL_PRIMITIVE_RESTART);
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawArrays(patterns[test->draw.mode].base_mode, 0, expected_count);
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_FLOAT, pictures[1]);

    /* Two blank pictures would prove nothing. */
    static const uint32_t blank[SIDE * SIDE * 4];
    assert_true(expected_count < 1000 || memcmp(pictures[1], blank, sizeof blank) != 0);
    return memcmp(pictures[0], pictures[1], sizeof pictures[0]) == 0;
}

static bool capture_agrees(const trial *test) {
    const pattern *shape = &patterns[test->draw.mode];
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query);
    glBeginTransformFeedback(shape->base_mode);
    call_make(test->entry, &test->draw);
    glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glDisable(GL_RASTERIZER_DISCARD);

    GLint written = -1;
    glGetQueryObjectiv(query, GL_QUERY_RESULT, &written);
    const void *captured = glMapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, GL_READ_ONLY);
    bool agrees = written * shape->size == expected_count &&
                  memcmp(captured, expected, expected_count * sizeof(fetched)) == 0;
    glUnmapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER);
    return agrees;
}

static void report(const char *what, int number, const trial *test) {
    fail_msg(
        "trial %d has the wrong %s: %s, mode %u, %d lists from one of %d indices of %u bytes, %d "
        "instances, divisor %u, restart %d, client %d",
        number, what, call_name(test->entry), test->draw.mode, test->draw.draw_count,
        test->draw.counts[0], test->index_size, test->draw.instance_count, test->divisor,
        test->restarts, test->is_client);
}

static void run_trials(uint64_t seed, int threads, int count, int most_indices,
                       int most_instances) {
    test_random random = {seed};
    prepare(&random, threads);
    for (int number = 0; number < count; number++) {
        trial test = choose_trial(&random, most_indices, most_instances);
        run_model(&test);
        set_state(&test);
        /* OpenGL 3.3 captures adjacency modes only through a geometry shader. */
        if (test.draw.mode < GL_LINES_ADJACENCY && !capture_agrees(&test)) {
            report("capture", number, &test);
        }
        if (!pictures_agree(&test)) {
            report("picture", number, &test);
        }
        assert_no_gl_error();
    }
}

static void small_draws_follow_the_model(void **state) {
    (void)state;
    run_trials(1, 1, 600, 40, 6);
}

static void draws_of_many_small_instances_follow_the_model(void **state) {
    (void)state;
    run_trials(2, 2, 100, 30, 600);
}

static void draws_of_thousands_of_indices_follow_the_model(void **state) {
    (void)state;
    run_trials(3, 3, 80, MOST_INDICES, 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(small_draws_follow_the_model),
        gl_test(draws_of_many_small_instances_follow_the_model),
        gl_test(draws_of_thousands_of_indices_follow_the_model),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
