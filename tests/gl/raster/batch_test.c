/* Draws are recorded and run later, in as many rounds as memory needs. Neither may show. */
#include "gl/raster/scene.h"

#include <stdlib.h>
#include <string.h>

enum {
    MANY_TRIANGLES = 40000
};

static void draw_many(softgl_context_desc desc, const scene_vertex *vertices, bool blends,
                      scene_pixel *pixels) {
    scene_open(desc);
    glEnable(blends ? GL_BLEND : GL_DEPTH_TEST);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glClear(GL_DEPTH_BUFFER_BIT);
    scene_draw(GL_TRIANGLES, vertices, (size_t)3 * MANY_TRIANGLES);
    scene_read(pixels);
    assert_no_gl_error();
}

/* Small triangles, some of which cross the near and far planes. */
static void scatter_small(test_random *random, scene_vertex *triangle) {
    scene_scatter(random, triangle, 1);
    for (int i = 2; i >= 0; i--) {
        uint32_t color = test_random_word(random);
        triangle[i].x = scene_near(random, triangle->x, 4 * SUBPIXELS, 1);
        triangle[i].y = scene_near(random, triangle->y, 4 * SUBPIXELS, 1);
        triangle[i].depth = test_random_between(random, -0.05F, 1.05F);
        memcpy(triangle[i].color, &color, sizeof color);
    }
}

static void pixels_do_not_depend_on_threads_or_memory(void **state) {
    static scene_vertex vertices[3 * MANY_TRIANGLES];
    static scene_pixel expected[SCENE_PIXELS];
    static scene_pixel found[SCENE_PIXELS];
    static const softgl_context_desc others[] = {
        {.threads = 7},
        {.threads = 2, .memory_limit = 7 << 20},
        {.threads = 16, .memory_limit = 9 << 20},
        {.threads = 2, .backend = "interpreter"},
    };
    test_random random = {21};
    (void)state;
    for (size_t i = 0; i < MANY_TRIANGLES; i++) {
        scatter_small(&random, vertices + 3 * i);
    }
    for (int blends = 0; blends < 2; blends++) {
        draw_many((softgl_context_desc){.threads = 1}, vertices, blends, expected);
        for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
            draw_many(others[i], vertices, blends, found);
            assert_memory_equal(found, expected, sizeof found);
        }
    }
}

static scene_vertex point_at(int pixel, uint8_t red) {
    return (scene_vertex){(int32_t)scene_center(pixel), SUBPIXELS / 2, 0.5F, 1, {red, 0, 0, 255}};
}

/* Small storage is renamed and large storage waits. */
static void a_draw_keeps_the_buffer_contents_of_its_time(void **state) {
    (void)state;
    for (GLsizeiptr size = 1 << 10; size <= 1 << 20; size <<= 10) {
        scene_open((softgl_context_desc){0});
        glBufferData(GL_ARRAY_BUFFER, size, NULL, GL_DYNAMIC_DRAW);
        for (int i = 0; i < 30; i++) {
            scene_vertex point = point_at(i, (uint8_t)(i + 1));
            if (i % 3 == 0) {
                glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof point, &point);
            } else {
                GLbitfield access =
                    GL_MAP_WRITE_BIT | (i % 3 == 1 ? GL_MAP_INVALIDATE_BUFFER_BIT : 0);
                memcpy(glMapBufferRange(GL_ARRAY_BUFFER, 0, sizeof point, access), &point,
                       sizeof point);
                glUnmapBuffer(GL_ARRAY_BUFFER);
            }
            glDrawArrays(GL_POINTS, 0, 1);
        }
        for (int i = 0; i < 30; i++) {
            assert_pixel(i, 0, (uint32_t)(i + 1) << 24 | 0xff);
        }
    }
}

/* More draws than one tile defers at a time, and than one batch records. */
static void each_draw_keeps_its_own_uniforms(void **state) {
    enum {
        DRAWS = 40000
    };
    (void)state;
    scene_open((softgl_context_desc){0});
    scene_program(GLSL_330 "uniform uint number; out vec4 color; void main() {"
                           "    color = vec4(number >> 8, number & 255u, 0, 255) / 255.; }");
    scene_vertex points[SCENE_WIDTH];
    for (int i = 0; i < SCENE_WIDTH; i++) {
        points[i] = point_at(i, 0);
    }
    glBufferData(GL_ARRAY_BUFFER, sizeof points, points, GL_STATIC_DRAW);
    GLint number = test_uniform("number");
    for (GLuint i = 0; i < DRAWS; i++) {
        glUniform1ui(number, i);
        glDrawArrays(GL_POINTS, (GLint)(i % SCENE_WIDTH), 1);
    }
    for (uint32_t i = DRAWS - SCENE_WIDTH; i < DRAWS; i++) {
        assert_pixel((int)(i % SCENE_WIDTH), 0, i << 16 | 0xff);
    }
}

static void a_draw_outlives_its_buffer_and_program(void **state) {
    (void)state;
    scene_open((softgl_context_desc){0});
    GLuint program = scene_program(SCENE_FLAT_SHADER);
    GLint buffer;
    scene_vertex point = point_at(3, 200);
    scene_draw(GL_POINTS, &point, 1);
    glGetIntegerv(GL_ARRAY_BUFFER_BINDING, &buffer);
    glDeleteBuffers(1, (const GLuint *)&buffer);
    glUseProgram(0);
    glDeleteProgram(program);
    assert_pixel(3, 0, 0xc80000ff);
}

static void change_by_upload(void) {
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, "abcd");
}

static void change_by_part_of_a_clear(void) {
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 1, 1);
    glClearBufferfv(GL_COLOR, 0, (float[]){1, 0, 0, 0});
    glDisable(GL_SCISSOR_TEST);
}

static void change_by_another_clear(void) {
    glClearBufferfv(GL_COLOR, 0, (float[]){1, 0, 0, 0});
}

static void change_by_draw(void) {
    test_screen_program(GLSL_330 "out vec4 color; void main() { color = vec4(1); }");
    test_draw_screen();
}

static void change_by_image_store(void) {
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    test_screen_program("#version 420 core\n"
                        "layout(rgba8) uniform image2D target;\n"
                        "void main() { imageStore(target, ivec2(0), vec4(1)); }");
    test_draw_screen();
}

static uint32_t sample_first_texel(void) {
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    test_screen_program(GLSL_330 "uniform sampler2D source; out vec4 color;\n"
                                 "void main() { color = texelFetch(source, ivec2(0), 0); }");
    test_draw_screen();
    return test_read_pixel(0, 0);
}

static void the_same_clear_again_undoes_every_kind_of_change(void **state) {
    void (*const changes[])(void) = {change_by_upload,        change_by_part_of_a_clear,
                                     change_by_another_clear, change_by_draw,
                                     change_by_image_store,   NULL};
    (void)state;
    GLuint texture, framebuffer;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, TEST_SIDE, TEST_SIDE);
    glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA8);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    glClearColor(0, 1, 0, 1);

    for (size_t i = 0;; i++) {
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        glClear(GL_COLOR_BUFFER_BIT);
        assert_int_equal(sample_first_texel(), 0x00ff00ff);
        if (!changes[i]) {
            break;
        }
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        changes[i]();
        assert_int_not_equal(sample_first_texel(), 0x00ff00ff);
    }
}

enum {
    GRID_SIDE = 150,
    GRID_INDICES = 6 * (GRID_SIDE - 1) * (GRID_SIDE - 1),
    GRID_BASE = 7,
};

/* Triangles in random order. A few use the first and last vertices, far outside the others' span.
 */
static void shuffle_grid(test_random *random, GLuint *indices, GLuint first, GLuint last) {
    static const GLuint corners[] = {0, 1, GRID_SIDE, 1, GRID_SIDE + 1, GRID_SIDE};
    for (GLuint i = 0; i < GRID_INDICES; i += 3) {
        GLuint other = 3 * test_random_below(random, i / 3 + 1);
        for (GLuint k = 0; k < 3; k++) {
            indices[i + k] = indices[other + k];
            indices[other + k] = first + i / 6 + i / 6 / (GRID_SIDE - 1) + corners[i % 6 + k];
        }
    }
    indices[GRID_INDICES / 2] = 0;
    indices[GRID_INDICES - 1] = last;
}

static void a_scattered_mesh_draws_as_its_triangles_do(void **state) {
    enum {
        SPARE = 500,
        VERTICES = GRID_BASE + GRID_SIDE * GRID_SIDE + 2 * SPARE
    };
    static scene_vertex vertices[VERTICES], triangles[GRID_INDICES];
    static GLuint indices[GRID_INDICES];
    static scene_pixel expected[SCENE_PIXELS], found[SCENE_PIXELS];
    (void)state;
    test_random random = {5};
    for (int i = 0; i < VERTICES; i++) {
        int place = i - GRID_BASE - SPARE;
        uint32_t color = test_random_word(&random);
        vertices[i].x = scene_near(&random, place % GRID_SIDE * SUBPIXELS, 2 * SUBPIXELS, 1);
        vertices[i].y =
            scene_near(&random, place / GRID_SIDE * SUBPIXELS * 2 / 3, 2 * SUBPIXELS, 1);
        vertices[i].depth = test_random_between(&random, -0.02F, 1);
        memcpy(vertices[i].color, &color, sizeof color);
    }
    shuffle_grid(&random, indices, SPARE, VERTICES - GRID_BASE - 1);
    for (int i = 0; i < GRID_INDICES; i++) {
        triangles[i] = vertices[GRID_BASE + indices[i]];
    }
    scene_open((softgl_context_desc){0});
    scene_draw(GL_TRIANGLES, triangles, GRID_INDICES);
    scene_read(expected);

    /* The first frames find too small a heap to share vertices in. */
    scene_open((softgl_context_desc){.threads = 5});
    glBufferData(GL_ARRAY_BUFFER, sizeof vertices, vertices, GL_STATIC_DRAW);
    for (int frame = 0; frame < 3; frame++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glDrawElementsBaseVertex(GL_TRIANGLES, GRID_INDICES, GL_UNSIGNED_INT, indices, GRID_BASE);
        scene_read(found);
        assert_memory_equal(expected, found, sizeof found);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(pixels_do_not_depend_on_threads_or_memory),
        gl_test(a_scattered_mesh_draws_as_its_triangles_do),
        gl_test(a_draw_keeps_the_buffer_contents_of_its_time),
        gl_test(each_draw_keeps_its_own_uniforms),
        gl_test(a_draw_outlives_its_buffer_and_program),
        gl_test(the_same_clear_again_undoes_every_kind_of_change),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
