#include "testing.h"

#include "geometry/tessellator.h"

#include <math.h>
#include <stdlib.h>

enum {
    ROUNDS = 300
};

static geometry_tessellator tessellator;

static geometry_levels random_levels(test_random *random, int round) {
    geometry_levels levels;
    float highest = round % 10 ? 7 : 70;
    for (int i = 0; i < 6; i++) {
        float level = test_random_between(random, 0.1F, highest);
        *(i < 4 ? &levels.outer[i] : &levels.inner[i - 4]) = round % 3 ? level : ceilf(level);
    }
    return levels;
}

static uint32_t segments(float level, ir_spacing spacing) {
    uint32_t count = spacing == IR_SPACING_FRACTIONAL_EVEN ? 2 : 1;
    uint32_t step = spacing == IR_SPACING_EQUAL ? 1 : 2;
    while ((float)count < level && count + step <= IR_MAX_TESSELLATION_LEVEL) {
        count += step;
    }
    return count;
}

static double area_of(const geometry_pattern *pattern, const uint32_t *corners) {
    double u[3];
    double v[3];
    for (int i = 0; i < 3; i++) {
        assert_true(corners[i] < pattern->point_count);
        u[i] = pattern->u[corners[i]];
        v[i] = pattern->v[corners[i]];
    }
    return ((u[1] - u[0]) * (v[2] - v[0]) - (u[2] - u[0]) * (v[1] - v[0])) / 2;
}

/* Triangles of one winding whose areas add up to the domain's neither overlap nor leave a hole.
 * Euler's formula then says that every point is a corner. */
static void triangles_fill_the_domain(void **state) {
    test_random random = {1};
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        ir_tessellation mode = {(uint8_t)(round % 2), (uint8_t)test_random_below(&random, 3),
                                test_random_below(&random, 2), false};
        geometry_levels levels = random_levels(&random, round / 2);
        const geometry_pattern *pattern = geometry_find_pattern(&tessellator, mode, &levels);
        double total = 0;
        for (uint32_t i = 0; i < pattern->corner_count; i += 3) {
            double area = area_of(pattern, pattern->corners + i) * (mode.is_clockwise ? -1 : 1);
            assert_true(area > -1e-8);
            total += area;
        }
        assert_true(fabs(total - (mode.domain == IR_DOMAIN_QUADS ? 1 : 0.5)) < 1e-9);

        uint32_t outline = 0;
        for (int i = 0; i < (mode.domain == IR_DOMAIN_QUADS ? 4 : 3); i++) {
            outline += segments(levels.outer[i], mode.spacing);
        }
        assert_int_equal(pattern->corner_count / 3, 2 * pattern->point_count - outline - 2);
    }
}

static int compare_floats(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

/* Where the points of the edge with a given outer level lie along it, in order. */
static uint32_t edge_stops(const geometry_pattern *pattern, int edge, float *stops) {
    bool is_quad = pattern->mode.domain == IR_DOMAIN_QUADS;
    uint32_t count = 0;
    for (uint32_t i = 0; i < pattern->point_count; i++) {
        float u = pattern->u[i];
        float v = pattern->v[i];
        const float distances[] = {u, v, is_quad ? 1 - u : 1 - u - v, 1 - v};
        if (distances[edge] == 0) {
            stops[count++] = edge % 2 ? u : v;
        }
    }
    qsort(stops, count, sizeof *stops, compare_floats);
    return count;
}

static void an_edge_depends_on_its_level_alone_and_is_symmetric(void **state) {
    test_random random = {2};
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        uint8_t spacing = (uint8_t)(round % 3);
        float level = random_levels(&random, round / 3).outer[0];
        float stops[7][IR_MAX_TESSELLATION_LEVEL + 1];
        for (int i = 0; i < 7; i++) {
            ir_tessellation mode = {.domain = i < 4 ? IR_DOMAIN_QUADS : IR_DOMAIN_TRIANGLES,
                                    spacing};
            geometry_levels levels = random_levels(&random, 1);
            levels.outer[i % 4] = level;
            uint32_t count =
                edge_stops(geometry_find_pattern(&tessellator, mode, &levels), i % 4, stops[i]);
            assert_int_equal(count, segments(level, spacing) + 1);
            for (uint32_t k = 0; k < count; k++) {
                assert_true(stops[i][k] == stops[0][k] &&
                            stops[i][k] == 1 - stops[i][count - 1 - k]);
            }
        }
    }
}

static void fractional_spacing_has_two_short_segments(void **state) {
    (void)state;
    ir_tessellation mode = {.domain = IR_DOMAIN_QUADS, IR_SPACING_FRACTIONAL_ODD};
    geometry_levels levels = {{4, 1, 1, 1}, {1, 1}};
    const float expected[] = {0, 0.25F, 0.375F, 0.625F, 0.75F, 1};
    float stops[IR_MAX_TESSELLATION_LEVEL + 1];
    assert_int_equal(edge_stops(geometry_find_pattern(&tessellator, mode, &levels), 0, stops), 6);
    assert_memory_equal(stops, expected, sizeof expected);
}

static void isolines_stop_short_of_the_top(void **state) {
    (void)state;
    ir_tessellation mode = {.domain = IR_DOMAIN_ISOLINES, IR_SPACING_FRACTIONAL_ODD};
    geometry_levels levels = {{3.5F, 5, -1, NAN}, {0, 0}};
    const geometry_pattern *pattern = geometry_find_pattern(&tessellator, mode, &levels);
    assert_int_equal(pattern->point_count, 4 * 6);
    assert_int_equal(pattern->corner_count, 2 * 4 * 5);
    assert_true(pattern->u[23] == 1 && pattern->v[23] == 0.75F);
}

static void an_outer_level_that_is_not_positive_discards_the_patch(void **state) {
    (void)state;
    const float bad[] = {0, -1, NAN};
    for (int i = 0; i < 12; i++) {
        geometry_levels levels = {{2, 2, 2, 2}, {NAN, -1}};
        levels.outer[i % 4] = bad[i / 4];
        ir_tessellation mode = {.domain = IR_DOMAIN_TRIANGLES, .makes_points = true};
        assert_int_equal(geometry_find_pattern(&tessellator, mode, &levels)->corner_count,
                         i % 4 == 3 ? 7 : 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(triangles_fill_the_domain),
        cmocka_unit_test(an_edge_depends_on_its_level_alone_and_is_symmetric),
        cmocka_unit_test(fractional_spacing_has_two_short_segments),
        cmocka_unit_test(isolines_stop_short_of_the_top),
        cmocka_unit_test(an_outer_level_that_is_not_positive_discards_the_patch),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    geometry_tessellator_free(&tessellator);
    return failures;
}
