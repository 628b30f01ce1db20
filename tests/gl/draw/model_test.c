/* Random draws through every draw call, against the model of model.h, in four ways:
 *
 * - Transform feedback captures the model's list of separate points, lines or triangles.
 * - So it does behind a geometry shader that emits all that it receives, neighbours included.
 * - Behind tessellation, it captures a digest of each patch.
 * - Drawing the model's list with glDrawArrays gives the draw's own picture. Each primitive adds
 * its provoking vertex's numbers to three channels and leaves its mark in the fourth, so that
 * facing and order show too. */
#include "draw/model.h"

#include <string.h>

enum {
    SIDE = 128
};

#define OUTPUTS           \
    "#version 400 core\n" \
    "out vertex { flat ivec4 values; flat ivec2 ids; };\n"
#define INPUTS "in vertex { flat ivec4 values; flat ivec2 ids; } given[];\n"
#define POSITION "gl_Position = vec4(vec2(values.xy) / 512.0, 0, 1);\n"

static const char fetching_source[] =
    OUTPUTS "layout(location = 0) in ivec3 own;\n"
            "layout(location = 1) in ivec3 instanced;\n"
            "void main() {\n"
            "    values = ivec4(own.xy + instanced.xy, own.z, instanced.z);\n"
            "    ids = ivec2(gl_VertexID, gl_InstanceID);\n" POSITION "}\n";

static const char listing_source[] = OUTPUTS "layout(location = 0) in ivec4 listed_values;\n"
                                             "layout(location = 1) in ivec2 listed_ids;\n"
                                             "void main() {\n"
                                             "    values = listed_values;\n"
                                             "    ids = listed_ids;\n" POSITION "}\n";

static const char fragment_source[] =
    "#version 400 core\n"
    "in vertex { flat ivec4 values; flat ivec2 ids; };\n"
    "out vec4 color;\n"
    "void main() {\n"
    "    int facing = gl_FrontFacing ? 1 : 17;\n"
    "    color = vec4(values.z + facing, values.w + ids.y, ids.x & 255, values.z);\n"
    "}\n";

#define GEOMETRY(input)                                                                \
    OUTPUTS "layout(" input ") in;\n" INPUTS "layout(points, max_vertices = 6) out;\n" \
            "void main() {\n"                                                          \
            "    for (int i = 0; i < given.length(); i++) {\n"                         \
            "        values = given[i].values;\n"                                      \
            "        ids = given[i].ids;\n"                                            \
            "        EmitVertex();\n"                                                  \
            "    }\n"                                                                  \
            "}\n"

/* By the number of vertices received. */
static const char *const geometry_sources[] = {
    [1] = GEOMETRY("points"),
    [2] = GEOMETRY("lines"),
    [3] = GEOMETRY("triangles"),
    [4] = GEOMETRY("lines_adjacency"),
    [6] = GEOMETRY("triangles_adjacency"),
};

/* At the default levels a patch becomes one triangle, so its digest is captured three times. */
static const char evaluation_source[] =
    OUTPUTS "layout(triangles) in;\n" INPUTS "void main() {\n"
            "    values = ivec4(0);\n"
            "    ids = ivec2(0);\n"
            "    for (int i = 0; i < gl_PatchVerticesIn; i++) {\n"
            "        values = 31 * values + given[i].values;\n"
            "        ids = 31 * ids + given[i].ids;\n"
            "    }\n"
            "}\n";

static GLuint fetching_program, listing_program, patch_program, geometry_programs[7];
static GLuint fetching_array, listing_array, element_buffer, list_buffer, query;

static GLuint make_program(const char *vertex, GLenum second_stage, const char *second) {
    GLuint program = glCreateProgram();
    glAttachShader(program, test_shader(GL_VERTEX_SHADER, vertex));
    glAttachShader(program, test_shader(second_stage, second));
    glTransformFeedbackVaryings(program, 2, (const char *[]){"values", "ids"},
                                GL_INTERLEAVED_ATTRIBS);
    test_link(program);
    return program;
}

static void make_programs(void) {
    fetching_program = make_program(fetching_source, GL_FRAGMENT_SHADER, fragment_source);
    listing_program = make_program(listing_source, GL_FRAGMENT_SHADER, fragment_source);
    patch_program = make_program(fetching_source, GL_TESS_EVALUATION_SHADER, evaluation_source);
    for (int size = 0; size < 7; size++) {
        if (geometry_sources[size]) {
            geometry_programs[size] =
                make_program(fetching_source, GL_GEOMETRY_SHADER, geometry_sources[size]);
        }
    }
}

static void add_array(GLuint location, GLint components, GLsizei stride, size_t offset) {
    glVertexAttribIPointer(location, components, GL_INT, stride, (void *)offset);
    glEnableVertexAttribArray(location);
}

static void make_arrays(void) {
    glGenVertexArrays(1, &listing_array);
    glBindVertexArray(listing_array);
    list_buffer = test_buffer(GL_ARRAY_BUFFER, 0, NULL);
    add_array(0, 4, sizeof(model_vertex), 0);
    add_array(1, 2, sizeof(model_vertex), offsetof(model_vertex, vertex_id));

    glGenVertexArrays(1, &fetching_array);
    glBindVertexArray(fetching_array);
    test_buffer(GL_ARRAY_BUFFER, sizeof model_vertices, model_vertices);
    add_array(0, 3, 0, 0);
    test_buffer(GL_ARRAY_BUFFER, sizeof model_instances, model_instances);
    add_array(1, 3, 0, 0);
    element_buffer = test_buffer(GL_ELEMENT_ARRAY_BUFFER, 0, NULL);
}

static void prepare(int threads) {
    test_replace_context((softgl_context_desc){.threads = threads});
    test_framebuffer(GL_RGBA32F, SIDE, SIDE);
    glBlendFuncSeparate(GL_ONE, GL_ONE, GL_ONE, GL_ZERO);
    glEnable(GL_BLEND);
    make_programs();
    make_arrays();
    GLuint feedback = test_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof model_output, NULL);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, feedback);
    glGenQueries(1, &query);
}

static void set_restart(model_restart restart) {
    (restart == MODEL_RESTART_CHOSEN ? glEnable : glDisable)(GL_PRIMITIVE_RESTART);
    (restart == MODEL_RESTART_FIXED ? glEnable : glDisable)(GL_PRIMITIVE_RESTART_FIXED_INDEX);
}

static void set_state(const model_trial *trial) {
    int last = trial->draw.draw_count - 1;
    size_t size = trial->offsets[last] + (size_t)trial->draw.counts[last] * trial->index_size;
    glBindVertexArray(fetching_array);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, trial->is_client ? 0 : element_buffer);
    if (!trial->is_client) {
        glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)size, model_index_bytes, GL_STREAM_DRAW);
    }
    glVertexAttribDivisor(1, trial->divisor);
    glPatchParameteri(GL_PATCH_VERTICES, trial->patch_size);
    glPrimitiveRestartIndex(trial->restart == MODEL_RESTART_FIXED ? 1 : trial->restart_index);
    set_restart(trial->restart);
}

static bool picture_agrees(const model_trial *trial) {
    static uint32_t pictures[2][SIDE * SIDE * 4];
    glUseProgram(fetching_program);
    glClear(GL_COLOR_BUFFER_BIT);
    call_make(trial->entry, &trial->draw);
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_FLOAT, pictures[0]);

    int count = model_expand(trial, false);
    glUseProgram(listing_program);
    glBindVertexArray(listing_array);
    glBindBuffer(GL_ARRAY_BUFFER, list_buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(count * sizeof(model_vertex)), model_output,
                 GL_STREAM_DRAW);
    set_restart(MODEL_RESTART_OFF);
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawArrays(model_base_mode(trial->draw.mode), 0, count);
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_FLOAT, pictures[1]);
    return memcmp(pictures[0], pictures[1], sizeof pictures[0]) == 0;
}

/* Whether the capture holds the first `count` vertices of model_output, each `repeats` times. */
static bool capture_agrees(const model_trial *trial, GLuint program, GLenum mode, int count,
                           int repeats) {
    glUseProgram(program);
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query);
    glBeginTransformFeedback(mode);
    call_make(trial->entry, &trial->draw);
    glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glDisable(GL_RASTERIZER_DISCARD);

    GLint written = -1;
    glGetQueryObjectiv(query, GL_QUERY_RESULT, &written);
    const model_vertex *captured = glMapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, GL_READ_ONLY);
    bool agrees = written * model_input_size(mode) == count * repeats;
    for (int i = 0; agrees && i < count * repeats; i++) {
        agrees = memcmp(&captured[i], &model_output[i / repeats], sizeof *captured) == 0;
    }
    glUnmapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER);
    return agrees;
}

static bool patches_agree(const model_trial *trial) {
    int count = model_expand(trial, true) / trial->patch_size;
    for (int patch = 0; patch < count; patch++) {
        uint32_t digest[6] = {0};
        for (int i = 0; i < trial->patch_size; i++) {
            uint32_t words[6];
            memcpy(words, &model_output[patch * trial->patch_size + i], sizeof words);
            for (int word = 0; word < 6; word++) {
                digest[word] = 31 * digest[word] + words[word];
            }
        }
        memcpy(&model_output[patch], digest, sizeof digest);
    }
    return capture_agrees(trial, patch_program, GL_TRIANGLES, count, 3);
}

/* NULL if there is none. */
static const char *find_disagreement(const model_trial *trial) {
    GLenum mode = trial->draw.mode;
    set_state(trial);
    if (mode == GL_PATCHES) {
        return patches_agree(trial) ? NULL : "patches";
    }
    /* OpenGL 4.2 captures the adjacency modes only through a geometry shader. */
    if (mode < GL_LINES_ADJACENCY && !capture_agrees(trial, fetching_program, model_base_mode(mode),
                                                     model_expand(trial, false), 1)) {
        return "capture";
    }
    if (!capture_agrees(trial, geometry_programs[model_input_size(mode)], GL_POINTS,
                        model_expand(trial, true), 1)) {
        return "geometry shader input";
    }
    return picture_agrees(trial) ? NULL : "picture";
}

static bool is_picture_blank(void) {
    static const uint8_t blank[SIDE * SIDE * 4];
    static uint8_t picture[sizeof blank];
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, picture);
    return memcmp(picture, blank, sizeof blank) == 0;
}

static void run_trials(uint64_t seed, int threads, int count, int most_indices,
                       int most_instances) {
    test_random random = {seed};
    model_fill_arrays(&random);
    prepare(threads);
    int blanks = 0;
    for (int number = 0; number < count; number++) {
        model_trial trial = model_choose_trial(&random, most_indices, most_instances);
        const char *what = find_disagreement(&trial);
        assert_no_gl_error();
        if (what) {
            fail_msg("trial %d has the wrong %s: %s, mode %u, %d lists, %u-byte indices, divisor "
                     "%u, restart %d, client %d",
                     number, what, call_name(trial.entry), trial.draw.mode, trial.draw.draw_count,
                     trial.index_size, trial.divisor, trial.restart, trial.is_client);
        }
        blanks += is_picture_blank();
    }
    /* Blank pictures agree, but prove nothing. */
    assert_true(blanks < count / 2);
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
    run_trials(3, 3, 80, MODEL_MOST_INDICES, 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(small_draws_follow_the_model),
        gl_test(draws_of_many_small_instances_follow_the_model),
        gl_test(draws_of_thousands_of_indices_follow_the_model),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
