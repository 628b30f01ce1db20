/* Which samples a triangle, a line or a point covers, against exact models. */
#include "gl/raster/scene.h"

#include <stdlib.h>

enum {
    ROUNDS = 250
};

__extension__ typedef __int128 wide;

/* How many of a pixel's samples a primitive covers. */
typedef int model(const scene_vertex *vertices, int x, int y);

static const int sample_places[4][2] = {{96, 32}, {224, 96}, {32, 160}, {160, 224}};

static void check_primitive(GLenum mode, const scene_vertex *vertices, size_t count, model *covered,
                            int samples) {
    static scene_pixel pixels[SCENE_PIXELS];
    glClear(GL_COLOR_BUFFER_BIT);
    scene_draw(mode, vertices, count);
    scene_read(pixels);
    for (int i = 0; i < SCENE_PIXELS; i++) {
        int found = (pixels[i].channels[0] * samples + 127) / 255;
        int expected = covered(vertices, i % SCENE_WIDTH, i / SCENE_WIDTH);
        if (found != expected) {
            fail_msg("pixel (%d, %d) has %d samples, not %d, for (%d, %d) to (%d, %d)",
                     i % SCENE_WIDTH, i / SCENE_WIDTH, found, expected, vertices[0].x,
                     vertices[0].y, vertices[count - 1].x, vertices[count - 1].y);
        }
    }
}

/* Half of the rounds blend, which takes the other path to the framebuffer. */
static void check_random(GLenum mode, size_t count, model *covered, int samples) {
    test_random random = {mode + 7};
    scene_open((softgl_context_desc){.samples = samples > 1 ? samples : 0});
    glBlendFunc(GL_ONE, GL_ONE);
    for (int round = 0; round < ROUNDS; round++) {
        scene_vertex vertices[3];
        scene_scatter(&random, vertices, count);
        vertices[0].size = 1 + (float)test_random_below(&random, round % 3 ? 24 : 600) / 4;
        (round % 2 ? glEnable : glDisable)(GL_BLEND);
        check_primitive(mode, vertices, count, covered, samples);
    }
}

static int triangle_model(const scene_vertex *vertices, int x, int y) {
    return scene_covers(vertices, scene_center(x), scene_center(y));
}

static int multisampled_triangle_model(const scene_vertex *vertices, int x, int y) {
    int count = 0;
    for (int sample = 0; sample < 4; sample++) {
        count += scene_covers(vertices, x * SUBPIXELS + sample_places[sample][0],
                              y * SUBPIXELS + sample_places[sample][1]);
    }
    return count;
}

static bool square_has(const scene_vertex *point, int64_t x, int64_t y) {
    int64_t radius = (int64_t)(point->size * SUBPIXELS / 2);
    return x >= point->x - radius && x < point->x + radius && y >= point->y - radius &&
           y < point->y + radius;
}

static int point_model(const scene_vertex *point, int x, int y) {
    return square_has(point, scene_center(x), scene_center(y));
}

static int multisampled_point_model(const scene_vertex *point, int x, int y) {
    int count = 0;
    for (int sample = 0; sample < 4; sample++) {
        count += square_has(point, x * SUBPIXELS + sample_places[sample][0],
                            y * SUBPIXELS + sample_places[sample][1]);
    }
    return count;
}

/* A line's end from a pixel's centre, moved by (-e, -e^2) as section 3.5.1 says, and turned by 45
 * degrees so that the pixel's diamond is a square. A shallow line's end that lies between two
 * diamonds moves a little along the line. */
static void turn_end(const scene_vertex *ends, int which, int x, int y, wide turned[2]) {
    const scene_vertex *end = &ends[which];
    wide across = (wide)(end->x - scene_center(x)) * ((wide)1 << 40) - (1 << 20);
    wide up = (wide)(end->y - scene_center(y)) * ((wide)1 << 40) - 1;
    int along_x = ends[1].x - ends[0].x, along_y = ends[1].y - ends[0].y;
    if (abs(along_x) >= abs(along_y) && end->x % SUBPIXELS == 0 &&
        abs(end->y % SUBPIXELS) == SUBPIXELS / 2) {
        across += (wide)along_x * (1 << 21);
        up += (wide)along_y * (1 << 21);
    }
    turned[0] = across + up;
    turned[1] = across - up;
}

static int line_model(const scene_vertex *ends, int x, int y) {
    wide half = (wide)(SUBPIXELS / 2) << 40;
    wide a[2];
    wide b[2];
    turn_end(ends, 0, x, y, a);
    turn_end(ends, 1, x, y, b);
    bool holds_end = true;
    for (int axis = 0; axis < 2; axis++) {
        if ((a[axis] >= half && b[axis] >= half) || (a[axis] <= -half && b[axis] <= -half)) {
            return 0;
        }
        holds_end &= b[axis] > -half && b[axis] < half;
    }

    /* The line meets the square if the square's corners are not all on one side of it. */
    wide along[2] = {b[0] - a[0], b[1] - a[1]};
    wide distance = along[0] * a[1] - along[1] * a[0];
    wide reach =
        half * ((along[0] < 0 ? -along[0] : along[0]) + (along[1] < 0 ? -along[1] : along[1]));
    return !holds_end && distance < reach && distance > -reach;
}

enum {
    LINE_WIDTH = 4
};

/* Section 3.5.2: a thin line, moved down or left, and repeated upward or rightward. */
static int wide_line_model(const scene_vertex *ends, int x, int y) {
    bool is_steep = abs(ends[1].y - ends[0].y) > abs(ends[1].x - ends[0].x);
    scene_vertex moved[2] = {ends[0], ends[1]};
    for (int i = 0; i < 2; i++) {
        *(is_steep ? &moved[i].x : &moved[i].y) -= (LINE_WIDTH - 1) * SUBPIXELS / 2;
    }
    int count = 0;
    for (int i = 0; i < LINE_WIDTH; i++) {
        count += line_model(moved, is_steep ? x - i : x, is_steep ? y : y - i);
    }
    return count;
}

static void triangles_cover_the_centres_inside_them(void **state) {
    (void)state;
    check_random(GL_TRIANGLES, 3, triangle_model, 1);
}

static void triangles_cover_the_standard_sample_positions(void **state) {
    (void)state;
    check_random(GL_TRIANGLES, 3, multisampled_triangle_model, 4);
}

static void triangles_far_larger_than_the_viewport_keep_exact_edges(void **state) {
    (void)state;
    test_random random = {3};
    scene_open((softgl_context_desc){0});
    for (int round = 0; round < ROUNDS; round++) {
        scene_vertex vertices[3];
        scene_scatter(&random, vertices, 3);
        for (int i = round % 2; i < 3; i++) {
            vertices[i].x = scene_near(&random, 0, 7900 * SUBPIXELS, 1);
            vertices[i].y = scene_near(&random, 0, 7900 * SUBPIXELS, 1);
        }
        check_primitive(GL_TRIANGLES, vertices, 3, triangle_model, 1);
    }
}

static void points_are_squares_of_their_size(void **state) {
    (void)state;
    check_random(GL_POINTS, 1, point_model, 1);
    check_random(GL_POINTS, 1, multisampled_point_model, 4);
}

static void lines_draw_the_diamonds_that_they_exit(void **state) {
    (void)state;
    check_random(GL_LINES, 2, line_model, 1);
}

static void wide_lines_repeat_a_thin_one(void **state) {
    (void)state;
    test_random random = {5};
    scene_open((softgl_context_desc){0});
    glLineWidth(LINE_WIDTH);
    for (int round = 0; round < ROUNDS / 2; round++) {
        scene_vertex ends[2];
        scene_scatter(&random, ends, 2);
        check_primitive(GL_LINES, ends, 2, wide_line_model, 1);
    }
}

/* The line (10.25, 20.5) to (90.75, 20.5), three pixels wide. */
static int rectangle_model(const scene_vertex *ends, int x, int y) {
    int count = 0;
    for (int sample = 0; sample < 4; sample++) {
        int across = x * SUBPIXELS + sample_places[sample][0];
        int up = y * SUBPIXELS + sample_places[sample][1];
        count +=
            across > ends[0].x && across < ends[1].x && abs(up - ends[0].y) < 3 * SUBPIXELS / 2;
    }
    return count;
}

static void multisampled_lines_are_rectangles(void **state) {
    (void)state;
    scene_open((softgl_context_desc){.samples = 4});
    glLineWidth(3);
    const scene_vertex ends[] = {{2624, 5248, 0.5F, 1, {255}}, {23232, 5248, 0.5F, 1, {255}}};
    check_primitive(GL_LINES, ends, 2, rectangle_model, 4);
}

static int all_samples_at_the_centre(const scene_vertex *vertices, int x, int y) {
    return 4 * triangle_model(vertices, x, y);
}

static void without_multisampling_the_centre_decides_for_every_sample(void **state) {
    (void)state;
    test_random random = {9};
    scene_open((softgl_context_desc){.samples = 4});
    glDisable(GL_MULTISAMPLE);
    for (int round = 0; round < ROUNDS / 4; round++) {
        scene_vertex vertices[3];
        scene_scatter(&random, vertices, 3);
        check_primitive(GL_TRIANGLES, vertices, 3, all_samples_at_the_centre, 4);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(triangles_cover_the_centres_inside_them),
        gl_test(triangles_cover_the_standard_sample_positions),
        gl_test(triangles_far_larger_than_the_viewport_keep_exact_edges),
        gl_test(points_are_squares_of_their_size),
        gl_test(lines_draw_the_diamonds_that_they_exit),
        gl_test(wide_lines_repeat_a_thin_one),
        gl_test(multisampled_lines_are_rectangles),
        gl_test(without_multisampling_the_centre_decides_for_every_sample),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
