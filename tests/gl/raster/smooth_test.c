/* GL_LINE_SMOOTH, against the areas that section 3.5.2 asks for. */
#include "gl/raster/scene.h"

#include <math.h>

enum {
    STEPS = 16,
    /* In 255. A pixel is filtered as a square that faces along the line, and not along the axes. */
    TOLERANCE = 40,
};

static double covered_area(const scene_vertex ends[2], double width, int x, int y) {
    double along_x = ends[1].x - ends[0].x, along_y = ends[1].y - ends[0].y;
    double length = hypot(along_x, along_y);
    int count = 0;
    for (int row = 0; row < STEPS; row++) {
        for (int column = 0; column < STEPS; column++) {
            double from_x = (x + (column + 0.5) / STEPS) * SUBPIXELS - ends[0].x;
            double from_y = (y + (row + 0.5) / STEPS) * SUBPIXELS - ends[0].y;
            double along = (from_x * along_x + from_y * along_y) / length;
            double across = (from_x * along_y - from_y * along_x) / length;
            count += along > 0 && along < length && fabs(across) < width * SUBPIXELS / 2;
        }
    }
    return (double)count / (STEPS * STEPS);
}

static void alpha_is_the_part_of_the_pixel_that_the_line_covers(void **state) {
    static scene_pixel pixels[SCENE_PIXELS];
    test_random random = {4};
    (void)state;
    scene_open((softgl_context_desc){0});
    glEnable(GL_LINE_SMOOTH);
    for (int round = 0; round < 24; round++) {
        scene_vertex ends[2];
        scene_scatter(&random, ends, 2);
        float width = test_random_between(&random, 1, 5);
        glLineWidth(width);
        glProvokingVertex(round % 2 ? GL_FIRST_VERTEX_CONVENTION : GL_LAST_VERTEX_CONVENTION);
        glClear(GL_COLOR_BUFFER_BIT);
        scene_draw(GL_LINES, ends, 2);
        scene_read(pixels);
        for (int y = 0; y < SCENE_HEIGHT; y++) {
            for (int x = 0; x < SCENE_WIDTH; x++) {
                int alpha = pixels[y * SCENE_WIDTH + x].channels[3];
                double wanted = 255 * covered_area(ends, width, x, y);
                if (fabs(alpha - wanted) > TOLERANCE) {
                    fail_msg("round %d: (%d, %d) has alpha %d, and not %.0f", round, x, y, alpha,
                             wanted);
                }
            }
        }
    }
}

static void only_lines_and_outlines_are_smoothed(void **state) {
    const scene_vertex triangle[] = {
        {10 * SUBPIXELS, 20 * SUBPIXELS + SUBPIXELS / 4, 0.5F, 1, {255, 255, 255, 255}},
        {90 * SUBPIXELS, 20 * SUBPIXELS + SUBPIXELS / 4, 0.5F, 1, {255, 255, 255, 255}},
        {50 * SUBPIXELS, 80 * SUBPIXELS, 0.5F, 1, {255, 255, 255, 255}},
    };
    (void)state;
    scene_open((softgl_context_desc){0});
    glEnable(GL_LINE_SMOOTH);
    scene_draw(GL_LINES, triangle, 2);
    scene_draw(GL_TRIANGLES, triangle, 3);
    assert_pixel(50, 19, 0xffffff40);
    assert_pixel(50, 20, 0xffffffff);

    glClear(GL_COLOR_BUFFER_BIT);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    scene_draw(GL_TRIANGLES, triangle, 3);
    assert_pixel(50, 19, 0xffffff40);
    assert_pixel(50, 20, 0xffffffbf);
    assert_pixel(50, 21, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(alpha_is_the_part_of_the_pixel_that_the_line_covers),
        gl_test(only_lines_and_outlines_are_smoothed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
