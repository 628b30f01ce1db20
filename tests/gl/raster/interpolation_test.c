/* Varyings, depth and clipping, against the triangle's equations in homogeneous coordinates, which
 * hold whether or not it crosses a plane. */
#include "gl/support/fixture.h"

#include <math.h>
#include <string.h>

enum {
    SIDE = 128,
    PIXELS = SIDE * SIDE,
    ROUNDS = 60
};

typedef struct vertex {
    float position[4];
    float value;
    float distance;
} vertex;

typedef struct pixel {
    float smooth, linear, flat, depth;
} pixel;

static const char vertex_shader[] =
    GLSL_330 "layout(location = 0) in vec4 position; layout(location = 1) in vec2 values;"
             "out float curved; noperspective out float linear; flat out float level;"
             "void main() {"
             "    curved = linear = level = values.x;"
             "    gl_ClipDistance[1] = values.y;"
             "    gl_Position = position;"
             "}";
static const char fragment_shader[] =
    GLSL_330 "in float curved; noperspective in float linear; flat in float level; out vec4 color;"
             "void main() { color = vec4(curved, linear, level, gl_FragCoord.z); }";

static void open_scene(int samples) {
    test_replace_context((softgl_context_desc){
        .width = SIDE, .height = SIDE, .samples = samples, .color_format = SOFTGL_COLOR_RGBA32F});
    test_program(vertex_shader, fragment_shader);
    test_buffer(GL_ARRAY_BUFFER, 0, NULL);
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, sizeof(vertex), NULL);
    glVertexAttribPointer(1, 2, GL_FLOAT, GL_FALSE, sizeof(vertex),
                          (void *)offsetof(vertex, value));
    glEnableVertexAttribArray(0);
    glEnableVertexAttribArray(1);
}

/* A pixel that is not drawn is all zero, and no vertex's value is. */
static void draw(GLenum mode, const vertex *vertices, int count, pixel *pixels) {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glBufferData(GL_ARRAY_BUFFER, count * (GLsizeiptr)sizeof *vertices, vertices, GL_STREAM_DRAW);
    glDrawArrays(mode, 0, count);
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_FLOAT, pixels);
}

static void random_triangle(test_random *random, float lowest_w, vertex triangle[3]) {
    for (int i = 0; i < 3; i++) {
        for (int axis = 0; axis < 3; axis++) {
            triangle[i].position[axis] = test_random_between(random, -2, 2);
        }
        triangle[i].position[3] = test_random_between(random, lowest_w, 3);
        triangle[i].value = test_random_between(random, 1, 2);
        triangle[i].distance = test_random_between(random, -1, 2);
    }
}

/* The weights by which the vertices' (x, y, w) add up to the pixel's (x, y, 1). */
static void solve(const vertex triangle[3], double x, double y, double weights[3]) {
    double determinant = 0;
    x = 2 * x / SIDE - 1;
    y = 2 * y / SIDE - 1;
    for (int i = 0; i < 3; i++) {
        const float *a = triangle[(i + 1) % 3].position;
        const float *b = triangle[(i + 2) % 3].position;
        double constant = (double)a[0] * b[1] - (double)a[1] * b[0];
        weights[i] = x * ((double)a[1] * b[3] - (double)a[3] * b[1]) +
                     y * ((double)a[3] * b[0] - (double)a[0] * b[3]) + constant;
        determinant += constant * triangle[i].position[3];
    }
    for (int i = 0; i < 3; i++) {
        weights[i] /= determinant;
    }
}

typedef struct expectation {
    bool is_inside;
    double smooth, linear, depth;
} expectation;

static expectation expect(const vertex triangle[3], double x, double y, bool clamps_depth) {
    double weights[3];
    double distance = 0;
    expectation result = {.is_inside = true};
    solve(triangle, x, y, weights);
    for (int i = 0; i < 3; i++) {
        result.is_inside &= weights[i] > 0;
        result.smooth += weights[i] * triangle[i].value / (weights[0] + weights[1] + weights[2]);
        result.linear += weights[i] * triangle[i].position[3] * triangle[i].value;
        result.depth += weights[i] * triangle[i].position[2];
        distance += weights[i] * triangle[i].distance;
    }
    result.is_inside &= distance > 0 && (clamps_depth || fabs(result.depth) < 1);
    result.depth = fmin(fmax(result.depth / 2 + 0.5, 0), 1);
    return result;
}

static void assert_between(double value, const double corners[4]) {
    double low = fmin(fmin(corners[0], corners[1]), fmin(corners[2], corners[3]));
    double high = fmax(fmax(corners[0], corners[1]), fmax(corners[2], corners[3]));
    double slack = 1e-4 * (1 + fabs(value));
    if (!(value >= low - slack && value <= high + slack)) {
        fail_msg("%g is not between %g and %g", value, low, high);
    }
}

/* Snapping moves vertices a little, so any value from just around the centre will do. Returns
 * whether the pixel was surely inside. */
static bool check_pixel(const vertex triangle[3], int x, int y, pixel found, bool clamps_depth) {
    double smooth[4];
    double linear[4];
    double depth[4];
    int inside = 0;
    for (int i = 0; i < 4; i++) {
        expectation near =
            expect(triangle, x + (i & 1 ? 0.52 : 0.48), y + (i & 2 ? 0.52 : 0.48), clamps_depth);
        inside += near.is_inside;
        smooth[i] = near.smooth;
        linear[i] = near.linear;
        depth[i] = near.depth;
    }
    if (inside == 0) {
        assert_true(found.flat == 0);
    } else if (inside == 4) {
        assert_true(found.flat == triangle[2].value);
        assert_between(found.smooth, smooth);
        assert_between(found.linear, linear);
        assert_between(found.depth, depth);
    }
    return inside == 4;
}

static void check_triangles(float lowest_w, bool clamps_depth) {
    static pixel pixels[PIXELS];
    test_random random = {11};
    int checked = 0;
    open_scene(0);
    glEnable(GL_CLIP_DISTANCE1);
    (clamps_depth ? glEnable : glDisable)(GL_DEPTH_CLAMP);
    for (int round = 0; round < ROUNDS; round++) {
        vertex triangle[3];
        random_triangle(&random, lowest_w, triangle);
        draw(GL_TRIANGLES, triangle, 3, pixels);
        for (int i = 0; i < PIXELS; i++) {
            checked += check_pixel(triangle, i % SIDE, i / SIDE, pixels[i], clamps_depth);
        }
    }
    assert_true(checked > PIXELS);
}

static void varyings_follow_their_qualifiers(void **state) {
    (void)state;
    check_triangles(1, false);
}

static void triangles_that_pass_the_eye_are_clipped(void **state) {
    (void)state;
    check_triangles(-1, false);
}

static void depth_clamp_keeps_what_is_past_near_and_far(void **state) {
    (void)state;
    check_triangles(-1, true);
}

/* Spans, quads and single pixels must all give the same bits. */
static void a_pixel_is_the_same_by_every_path(void **state) {
    static pixel opaque[PIXELS];
    static pixel blended[PIXELS];
    test_random random = {12};
    (void)state;
    open_scene(0);
    glBlendFunc(GL_ONE, GL_ONE);
    for (int round = 0; round < ROUNDS; round++) {
        vertex triangle[3];
        random_triangle(&random, 0.5F, triangle);
        glDisable(GL_BLEND);
        draw(GL_TRIANGLES, triangle, 3, opaque);
        glEnable(GL_BLEND);
        draw(GL_TRIANGLES, triangle, 3, blended);
        assert_memory_equal(opaque, blended, sizeof opaque);
    }
}

static void the_late_depth_test_agrees_with_the_early_one(void **state) {
    static pixel early[PIXELS];
    static pixel late[PIXELS];
    test_random random = {13};
    (void)state;
    open_scene(0);
    glEnable(GL_DEPTH_TEST);
    glStencilOp(GL_KEEP, GL_INCR, GL_KEEP);
    for (int round = 0; round < ROUNDS; round++) {
        vertex triangle[3];
        random_triangle(&random, 0.5F, triangle);
        glDisable(GL_STENCIL_TEST);
        glDepthFunc(GL_LESS);
        draw(GL_TRIANGLES, triangle, 3, early);

        glEnable(GL_STENCIL_TEST);
        glDepthFunc(GL_EQUAL);
        glClear(GL_COLOR_BUFFER_BIT);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_FLOAT, late);
        assert_memory_equal(early, late, sizeof early);
    }
}

static void a_clipped_line_keeps_its_values(void **state) {
    static pixel pixels[PIXELS];
    const float y = 1.0F / SIDE;
    const vertex line[] = {{{-3, y, 0, 1}, 1, 0}, {{4, 2 * y, 0, 2}, 2, 0}};
    (void)state;
    open_scene(0);
    draw(GL_LINES, line, 2, pixels);
    for (int x = 0; x < SIDE - 1; x++) {
        pixel found = pixels[SIDE / 2 * SIDE + x];
        double t = ((2 * x + 1.0) / SIDE - 1 + 3) / 5;
        assert_true(fabs(found.linear - (1 + t)) < 1e-4);
        assert_true(fabs(found.smooth - 1 / (1 - t + t / 2)) < 1e-4);
        assert_true(found.flat == 2);
    }
}

static void positions_that_are_not_finite_draw_nothing(void **state) {
    static pixel pixels[PIXELS];
    static const pixel empty[PIXELS];
    const float wild[] = {NAN, INFINITY, -INFINITY};
    const GLenum modes[] = {GL_TRIANGLES, GL_LINES, GL_POINTS};
    (void)state;
    open_scene(0);
    for (int i = 0; i < 3 * 3 * 4; i++) {
        vertex vertices[] = {{{0, 0, 0, 1}, 1, 0}, {{1, 0, 0, 1}, 1, 0}, {{0, 1, 0, 1}, 1, 0}};
        vertices[0].position[i / 9] = wild[i / 3 % 3];
        draw(modes[i % 3], vertices, 3 - i % 3, pixels);
        assert_memory_equal(pixels, empty, sizeof empty);
    }
}

static void polygon_offset_adds_slope_and_units_in_every_mode(void **state) {
    static pixel plain[PIXELS];
    static pixel offset[PIXELS];
    static const GLenum modes[][2] = {{GL_FILL, GL_POLYGON_OFFSET_FILL},
                                      {GL_LINE, GL_POLYGON_OFFSET_LINE},
                                      {GL_POINT, GL_POLYGON_OFFSET_POINT}};
    /* Depth grows by 1/2 over 64 pixels. */
    const vertex triangle[] = {{{-0.5F, -0.5F, -0.5F, 1}, 1, 0},
                               {{0.5F, -0.5F, 0.5F, 1}, 1, 0},
                               {{-0.5F, 0.5F, -0.5F, 1}, 1, 0}};
    (void)state;
    open_scene(0);
    glPolygonOffset(2, 1024);
    for (int i = 0; i < 3; i++) {
        glPolygonMode(GL_FRONT_AND_BACK, modes[i][0]);
        draw(GL_TRIANGLES, triangle, 3, plain);
        glEnable(modes[i][1]);
        draw(GL_TRIANGLES, triangle, 3, offset);
        int drawn = 0;
        for (int k = 0; k < PIXELS; k++) {
            drawn += plain[k].flat != 0;
            double expected = plain[k].flat != 0 ? plain[k].depth + 2.0 / 128 + 1024 * 0x1p-23 : 0;
            assert_true(fabs(offset[k].depth - expected) < 1e-6);
        }
        assert_in_range(drawn, i == 0 ? 2000 : i == 1 ? 190 : 3, i == 0 ? 2100 : i == 1 ? 194 : 3);
    }
}

static void a_centroid_is_inside_its_triangle_whatever_hides_it(void **state) {
    static pixel early[PIXELS];
    static pixel late[PIXELS];
    test_random random = {14};
    (void)state;
    open_scene(4);
    test_program(GLSL_330 "layout(location = 0) in vec4 position; centroid out vec3 weights;"
                          "void main() {"
                          "    weights = vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2)));"
                          "    gl_Position = position;"
                          "}",
                 GLSL_330 "centroid in vec3 weights; out vec4 color; void main() {"
                          "    color = vec4(weights, any(lessThan(weights, vec3(-1e-4))));"
                          "}");
    vertex triangles[3 * ROUNDS];
    for (size_t i = 0; i < ROUNDS; i++) {
        random_triangle(&random, 2, triangles + 3 * i);
    }
    glEnable(GL_DEPTH_TEST);
    draw(GL_TRIANGLES, triangles, 3 * ROUNDS, late);

    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    for (int i = 0; i < ROUNDS; i++) {
        glDrawArrays(GL_TRIANGLES, 3 * i, 3);
        glFinish();
    }
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_FLOAT, early);
    assert_memory_equal(early, late, sizeof early);
    for (int i = 0; i < PIXELS; i++) {
        assert_true(late[i].depth == 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(varyings_follow_their_qualifiers),
        gl_test(triangles_that_pass_the_eye_are_clipped),
        gl_test(depth_clamp_keeps_what_is_past_near_and_far),
        gl_test(a_pixel_is_the_same_by_every_path),
        gl_test(the_late_depth_test_agrees_with_the_early_one),
        gl_test(a_centroid_is_inside_its_triangle_whatever_hides_it),
        gl_test(a_clipped_line_keeps_its_values),
        gl_test(positions_that_are_not_finite_draw_nothing),
        gl_test(polygon_offset_adds_slope_and_units_in_every_mode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
