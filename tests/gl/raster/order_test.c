/* Frames of many draws in random states, against a model that takes one sample at a time.
 *
 * The renderer defers, queues, merges and rejects early. None of that may show: the picture, the
 * stencil values and the count of samples must be those of drawing each triangle in turn. */
#include "gl/raster/scene.h"

#include <stdlib.h>
#include <string.h>

enum {
    DRAWS = 40,
    MOST_TRIANGLES = 24,
    DEPTH_STEPS = 8,
};

static const int sample_places[4][2] = {{96, 32}, {224, 96}, {32, 160}, {160, 224}};
static const GLenum stencil_operations[] = {GL_KEEP, GL_ZERO,   GL_REPLACE,   GL_INCR,
                                            GL_DECR, GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP};

typedef enum shader_kind {
    PLAIN,
    DERIVES,
    DISCARDS,
    SETS_DEPTH,
    SHADER_KINDS
} shader_kind;

static const char *const shaders[SHADER_KINDS] = {
    SCENE_FLAT_SHADER,
    GLSL_330 "flat in vec4 tint; out vec4 color;"
             "void main() { color = tint * dFdx(gl_FragCoord.x) * dFdy(gl_FragCoord.y); }",
    GLSL_330 "flat in vec4 tint; out vec4 color;"
             "void main() { if (int(gl_FragCoord.x) % 3 == 0) discard; color = tint; }",
    GLSL_330 "flat in vec4 tint; out vec4 color;"
             "void main() { color = tint; gl_FragDepth = 1. - gl_FragCoord.z; }",
};

typedef struct stencil_face {
    GLenum compare, operations[3];
    uint8_t reference, compare_mask, write_mask;
} stencil_face;

typedef struct draw_state {
    shader_kind shader;
    bool tests_depth, writes_depth, tests_stencil, adds, exclusive_ors;
    GLenum depth_compare;
    stencil_face stencil[2];
    uint32_t color_mask;
    int scissor[4];
} draw_state;

typedef struct sample {
    uint8_t color[4];
    uint8_t stencil;
    int depth;
} sample;

typedef struct frame {
    int samples;
    sample pixels[SCENE_PIXELS][4];
    GLuint passed;
} frame;

static bool one_in(test_random *random, uint32_t chances) {
    return test_random_below(random, chances) == 0;
}

static stencil_face random_face(test_random *random) {
    stencil_face face = {.compare = GL_NEVER + test_random_below(random, 8)};
    for (int i = 0; i < 3; i++) {
        face.operations[i] =
            one_in(random, 2) ? GL_KEEP : stencil_operations[test_random_below(random, 8)];
    }
    face.reference = (uint8_t)test_random_below(random, 4);
    face.compare_mask = one_in(random, 2) ? 0xff : (uint8_t)test_random_word(random);
    face.write_mask = one_in(random, 2) ? 0xff : (uint8_t)test_random_word(random);
    return face;
}

static draw_state random_state(test_random *random) {
    draw_state state = {.scissor = {0, 0, SCENE_WIDTH, SCENE_HEIGHT}};
    state.shader = one_in(random, 2) ? PLAIN : test_random_below(random, SHADER_KINDS);
    state.tests_depth = !one_in(random, 4);
    state.writes_depth = !one_in(random, 4);
    state.tests_stencil = one_in(random, 4);
    state.adds = one_in(random, 5);
    state.exclusive_ors = one_in(random, 10);
    state.depth_compare = one_in(random, 2) ? GL_LEQUAL : GL_NEVER + test_random_below(random, 8);
    state.stencil[0] = random_face(random);
    state.stencil[1] = random_face(random);
    state.color_mask = one_in(random, 4) ? test_random_below(random, 16) : 15;
    if (one_in(random, 4)) {
        for (int i = 0; i < 4; i++) {
            state.scissor[i] = (int)test_random_below(random, i < 2 ? 40 : 120);
        }
    }
    return state;
}

static void enable_if(bool condition, GLenum capability) {
    (condition ? glEnable : glDisable)(capability);
}

static void apply(const draw_state *state) {
    enable_if(state->tests_depth, GL_DEPTH_TEST);
    enable_if(state->tests_stencil, GL_STENCIL_TEST);
    enable_if(state->adds, GL_BLEND);
    enable_if(state->exclusive_ors, GL_COLOR_LOGIC_OP);
    glDepthMask(state->writes_depth);
    glDepthFunc(state->depth_compare);
    glColorMask(state->color_mask & 1, state->color_mask >> 1 & 1, state->color_mask >> 2 & 1,
                state->color_mask >> 3 & 1);
    glScissor(state->scissor[0], state->scissor[1], state->scissor[2], state->scissor[3]);
    for (int back = 0; back < 2; back++) {
        const stencil_face *face = &state->stencil[back];
        GLenum side = back ? GL_BACK : GL_FRONT;
        glStencilFuncSeparate(side, face->compare, face->reference, face->compare_mask);
        glStencilOpSeparate(side, face->operations[0], face->operations[1], face->operations[2]);
        glStencilMaskSeparate(side, face->write_mask);
    }
}

static bool compare(GLenum function, int value, int stored) {
    const bool results[] = {false, value<stored, value == stored, value <= stored, value> stored,
                            value != stored, value >= stored, true};
    return results[function - GL_NEVER];
}

static void operate(const stencil_face *face, int outcome, uint8_t *stencil) {
    int old = *stencil;
    const int results[] = {old,  0,       face->reference, old + (old < 255), old - (old > 0),
                           ~old, old + 1, old - 1};
    for (int i = 0; i < 8; i++) {
        if (stencil_operations[i] == face->operations[outcome]) {
            *stencil = (uint8_t)((old & ~face->write_mask) | (results[i] & face->write_mask));
        }
    }
}

static void write_color(const draw_state *state, const uint8_t color[4], sample *stored) {
    for (int i = 0; i < 4; i++) {
        int sum = stored->color[i] + color[i];
        int value = state->adds ? (sum < 255 ? sum : 255) : color[i];
        value = state->exclusive_ors ? stored->color[i] ^ color[i] : value;
        stored->color[i] = state->color_mask >> i & 1 ? (uint8_t)value : stored->color[i];
    }
}

static bool draw_sample(const draw_state *state, const scene_vertex *triangle, sample *stored) {
    bool is_back = scene_turn(&triangle[0], &triangle[1], triangle[2].x, triangle[2].y) < 0;
    const stencil_face *face = &state->stencil[is_back];
    int depth = (int)(triangle->depth * DEPTH_STEPS);
    depth = state->shader == SETS_DEPTH ? DEPTH_STEPS - depth : depth;

    bool passes_stencil =
        !state->tests_stencil || compare(face->compare, face->reference & face->compare_mask,
                                         stored->stencil & face->compare_mask);
    bool passes_depth = !state->tests_depth || compare(state->depth_compare, depth, stored->depth);
    if (state->tests_stencil) {
        operate(face, passes_stencil ? 1 + passes_depth : 0, &stored->stencil);
    }
    if (!passes_stencil || !passes_depth) {
        return false;
    }
    stored->depth = state->tests_depth && state->writes_depth ? depth : stored->depth;
    write_color(state, triangle[2].color, stored);
    return true;
}

static bool is_in_scissor(const draw_state *state, int x, int y) {
    return x >= state->scissor[0] && x < state->scissor[0] + state->scissor[2] &&
           y >= state->scissor[1] && y < state->scissor[1] + state->scissor[3];
}

static bool is_beside(const scene_vertex *triangle, int x, int y) {
    int left = 0;
    int below = 0;
    for (int i = 0; i < 3; i++) {
        left += (triangle[i].x < x * SUBPIXELS) - (triangle[i].x > (x + 1) * SUBPIXELS);
        below += (triangle[i].y < y * SUBPIXELS) - (triangle[i].y > (y + 1) * SUBPIXELS);
    }
    return abs(left) == 3 || abs(below) == 3;
}

static void draw_in_model(frame *model, const draw_state *state, const scene_vertex *triangle) {
    for (int i = 0; i < SCENE_PIXELS; i++) {
        int x = i % SCENE_WIDTH;
        int y = i / SCENE_WIDTH;
        if (is_beside(triangle, x, y) || !is_in_scissor(state, x, y) ||
            (state->shader == DISCARDS && x % 3 == 0)) {
            continue;
        }
        for (int k = 0; k < model->samples; k++) {
            int64_t across =
                model->samples > 1 ? x * SUBPIXELS + sample_places[k][0] : scene_center(x);
            int64_t up = model->samples > 1 ? y * SUBPIXELS + sample_places[k][1] : scene_center(y);
            if (scene_covers(triangle, across, up)) {
                model->passed += draw_sample(state, triangle, &model->pixels[i][k]);
            }
        }
    }
}

static void draw_both(test_random *random, frame *model, const draw_state *state) {
    scene_vertex vertices[3 * MOST_TRIANGLES];
    size_t count = 3 * (1 + (size_t)test_random_below(random, MOST_TRIANGLES));
    for (scene_vertex *triangle = vertices; triangle < vertices + count; triangle += 3) {
        scene_scatter(random, triangle, 3);
        float depth = (float)(1 + test_random_below(random, DEPTH_STEPS - 1)) / DEPTH_STEPS;
        for (int i = 0; i < 3; i++) {
            uint32_t color = test_random_word(random) & 0x7f7f7f7f;
            triangle[i].depth = depth;
            memcpy(triangle[i].color, &color, sizeof color);
        }
        draw_in_model(model, state, triangle);
    }
    scene_draw(GL_TRIANGLES, vertices, count);
}

/* The masks and the scissor bear on a clear too. */
static void clear_both(frame *model, const draw_state *state) {
    static const uint8_t color[4] = {51, 102, 153, 204};
    draw_state plain = {.color_mask = state->color_mask};
    stencil_face replacing = {.operations = {GL_REPLACE}, 2, 0, state->stencil[0].write_mask};
    glClearColor(0.2F, 0.4F, 0.6F, 0.8F);
    glClearDepth(0.75);
    glClearStencil(replacing.reference);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    for (int i = 0; i < SCENE_PIXELS; i++) {
        for (int k = 0; k < 4 && is_in_scissor(state, i % SCENE_WIDTH, i / SCENE_WIDTH); k++) {
            sample *stored = &model->pixels[i][k];
            write_color(&plain, color, stored);
            operate(&replacing, 0, &stored->stencil);
            stored->depth = state->writes_depth ? 3 * DEPTH_STEPS / 4 : stored->depth;
        }
    }
}

static void check_picture(const frame *model) {
    static scene_pixel pixels[SCENE_PIXELS];
    static uint8_t stencils[SCENE_PIXELS];
    scene_read(pixels);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glReadPixels(0, 0, SCENE_WIDTH, SCENE_HEIGHT, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, stencils);
    for (int i = 0; i < SCENE_PIXELS; i++) {
        assert_int_equal(stencils[i], model->pixels[i][0].stencil);
        for (int channel = 0; channel < 4; channel++) {
            int sum = 0;
            for (int k = 0; k < model->samples; k++) {
                sum += model->pixels[i][k].color[channel];
            }
            assert_true(abs(pixels[i].channels[channel] * model->samples - sum) <=
                        model->samples / 2);
        }
    }
}

static void check_frame(test_random *random, frame *model, const GLuint *programs, bool counts) {
    GLuint query;
    glGenQueries(1, &query);
    if (counts) {
        glBeginQuery(GL_SAMPLES_PASSED, query);
    }
    model->passed = 0;
    for (int draw = 0; draw < DRAWS; draw++) {
        draw_state state = random_state(random);
        apply(&state);
        glUseProgram(programs[state.shader]);
        if (draw == 0 || one_in(random, 25)) {
            clear_both(model, &state);
        }
        draw_both(random, model, &state);
    }
    if (counts) {
        GLuint passed;
        glEndQuery(GL_SAMPLES_PASSED);
        glGetQueryObjectuiv(query, GL_QUERY_RESULT, &passed);
        assert_int_equal(passed, model->passed);
    }
    check_picture(model);
}

static void check_frames(softgl_context_desc desc, int frames) {
    static frame model;
    test_random random = {(uint64_t)desc.samples * 100 + desc.depth_format + desc.threads};
    memset(&model, 0, sizeof model);
    model.samples = desc.samples ? desc.samples : 1;
    scene_open(desc);
    GLuint programs[SHADER_KINDS];
    for (int i = 0; i < SHADER_KINDS; i++) {
        programs[i] = scene_program(shaders[i]);
    }
    glEnable(GL_SCISSOR_TEST);
    glBlendFunc(GL_ONE, GL_ONE);
    glLogicOp(GL_XOR);
    glClearDepth(0);
    glClear(GL_DEPTH_BUFFER_BIT);
    for (int number = 0; number < frames; number++) {
        check_frame(&random, &model, programs, number % 2);
    }
}

static void draws_take_effect_in_order(void **state) {
    (void)state;
    check_frames((softgl_context_desc){.threads = 3}, 6);
}

static void draws_take_effect_in_order_with_float_depth(void **state) {
    (void)state;
    check_frames((softgl_context_desc){.depth_format = SOFTGL_DEPTH_32F_STENCIL_8}, 2);
}

static void draws_take_effect_in_order_at_each_sample(void **state) {
    (void)state;
    check_frames((softgl_context_desc){.samples = 4}, 4);
}

static void draws_take_effect_in_order_on_the_interpreter(void **state) {
    (void)state;
    check_frames((softgl_context_desc){.backend = "interpreter"}, 2);
    check_frames((softgl_context_desc){.backend = "interpreter", .samples = 4}, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(draws_take_effect_in_order),
        gl_test(draws_take_effect_in_order_with_float_depth),
        gl_test(draws_take_effect_in_order_at_each_sample),
        gl_test(draws_take_effect_in_order_on_the_interpreter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
