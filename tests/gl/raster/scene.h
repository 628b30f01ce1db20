/* Draws primitives given in window coordinates, for tests that compare them with a model.
 *
 * The viewport is a power of two across, so a position in subpixels reaches the rasteriser exactly.
 */
#pragma once

#include "gl/support/fixture.h"

enum {
    SUBPIXELS = 256,
    /* More than one tile, and no whole number of blocks. */
    SCENE_WIDTH = 150,
    SCENE_HEIGHT = 101,
    SCENE_PIXELS = SCENE_WIDTH * SCENE_HEIGHT,
    /* Between the framebuffer's corner and the viewport's. */
    SCENE_MARGIN = 128,
    SCENE_VIEWPORT = 512,
};

typedef struct scene_vertex {
    int32_t x, y; /* In subpixels. */
    float depth;  /* From 0 to 1. */
    float size;
    uint8_t color[4];
} scene_vertex;

typedef struct scene_pixel {
    uint8_t channels[4];
} scene_pixel;

#define SCENE_FLAT_SHADER \
    GLSL_330 "flat in vec4 tint; out vec4 color; void main() { color = tint; }"

static inline GLuint scene_program(const char *fragment) {
    return test_program(GLSL_330 "layout(location = 0) in vec2 position;"
                                 "layout(location = 1) in vec2 depth_and_size;"
                                 "layout(location = 2) in vec4 color;"
                                 "flat out vec4 tint;"
                                 "void main() {"
                                 "    tint = color;"
                                 "    gl_PointSize = depth_and_size.y;"
                                 "    gl_Position = vec4(position / 65536. - .5,"
                                 "                       2. * depth_and_size.x - 1., 1);"
                                 "}",
                        fragment);
}

static inline void scene_open(softgl_context_desc desc) {
    desc.width = SCENE_WIDTH;
    desc.height = SCENE_HEIGHT;
    test_replace_context(desc);
    glViewport(-SCENE_MARGIN, -SCENE_MARGIN, SCENE_VIEWPORT, SCENE_VIEWPORT);
    glEnable(GL_PROGRAM_POINT_SIZE);
    test_buffer(GL_ARRAY_BUFFER, 0, NULL);

    GLsizei stride = sizeof(scene_vertex);
    glVertexAttribPointer(0, 2, GL_INT, GL_FALSE, stride, (void *)offsetof(scene_vertex, x));
    glVertexAttribPointer(1, 2, GL_FLOAT, GL_FALSE, stride, (void *)offsetof(scene_vertex, depth));
    glVertexAttribPointer(2, 4, GL_UNSIGNED_BYTE, GL_TRUE, stride,
                          (void *)offsetof(scene_vertex, color));
    for (GLuint location = 0; location < 3; location++) {
        glEnableVertexAttribArray(location);
    }
    scene_program(SCENE_FLAT_SHADER);
}

static inline void scene_draw(GLenum mode, const scene_vertex *vertices, size_t count) {
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(count * sizeof *vertices), vertices, GL_STREAM_DRAW);
    glDrawArrays(mode, 0, (GLsizei)count);
}

static inline void scene_read(scene_pixel pixels[SCENE_PIXELS]) {
    glReadPixels(0, 0, SCENE_WIDTH, SCENE_HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
}

/* Within `reach` subpixels of a place, on a grid. A coarse grid makes ties common. */
static inline int32_t scene_near(test_random *random, int32_t place, int32_t reach, int32_t grid) {
    int32_t value = place - reach + (int32_t)test_random_below(random, 2 * (uint32_t)reach + 1);
    return value / grid * grid;
}

/* `count` vertices that lie close together or far apart, by chance. */
static inline void scene_scatter(test_random *random, scene_vertex *vertices, size_t count) {
    static const int32_t reaches[] = {2, 6, 20, 120};
    static const int32_t grids[] = {1, 32, SUBPIXELS / 2};
    int32_t reach = reaches[test_random_below(random, 4)] * SUBPIXELS;
    int32_t grid = grids[test_random_below(random, 3)];
    int32_t x = (int32_t)test_random_below(random, SCENE_WIDTH * SUBPIXELS);
    int32_t y = (int32_t)test_random_below(random, SCENE_HEIGHT * SUBPIXELS);
    for (size_t i = 0; i < count; i++) {
        vertices[i] = (scene_vertex){.depth = 0.5F, .size = 1, .color = {255, 255, 255, 255}};
        vertices[i].x = scene_near(random, x, reach, grid);
        vertices[i].y = scene_near(random, y, reach, grid);
    }
}

/* Twice the area of a, b and the point (x, y): positive if they run anticlockwise. */
static inline int64_t scene_turn(const scene_vertex *a, const scene_vertex *b, int64_t x,
                                 int64_t y) {
    return ((int64_t)b->x - a->x) * (y - a->y) - ((int64_t)b->y - a->y) * (x - a->x);
}

/* A sample on an edge goes with the sample just to its right, or failing that just above it. */
static inline bool scene_covers(const scene_vertex triangle[3], int64_t x, int64_t y) {
    int64_t area = scene_turn(&triangle[0], &triangle[1], triangle[2].x, triangle[2].y);
    for (int i = 0; i < 3; i++) {
        const scene_vertex *a = &triangle[i];
        const scene_vertex *b = &triangle[(i + 1) % 3];
        int64_t side = scene_turn(a, b, x, y);
        side = side ? side : scene_turn(a, b, x + 1, y);
        side = side ? side : scene_turn(a, b, x, y + 1);
        if (!area || (side > 0) != (area > 0)) {
            return false;
        }
    }
    return true;
}

static inline int64_t scene_center(int pixel) {
    return (int64_t)pixel * SUBPIXELS + SUBPIXELS / 2;
}
