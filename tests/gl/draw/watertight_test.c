/* A mesh that covers the screen covers each sample exactly once, whatever its triangles are like.
 *
 * Each mesh starts as two triangles larger than the screen, and grows by splitting triangles at an
 * inner point, and pairs of them at a point on their shared edge. A vertex is moved to the nearest
 * 1/256 pixel and a split that would fold a triangle over is refused, so the mesh is a true tiling
 * however thin its triangles get. */
#include "support/fixture.h"

#include <math.h>
#include <stdlib.h>

enum {
    SIDE = 128,
    UNITS = 256 * SIDE / 2, /* Sub-pixel steps from the centre to the edge. */
    MOST_TRIANGLES = 30000,
};

typedef struct point {
    int64_t x, y;
} point;

typedef struct recipe {
    int triangles;
    int64_t reach;  /* Of the first square, in half screens. */
    int64_t snap;   /* Vertices lie on multiples of this many sub-pixel steps. */
    float thinness; /* The higher, the nearer to a corner or an edge splits fall. */
    bool has_depth; /* Each vertex has its own w. */
} recipe;

static point points[MOST_TRIANGLES];
static GLuint triangles[MOST_TRIANGLES + 2][3];
static int point_count, triangle_count;

static bool turns_left(point a, point b, point c) {
    return (b.x - a.x) * (c.y - a.y) > (b.y - a.y) * (c.x - a.x);
}

static point choose_point(test_random *random, const recipe *how, const GLuint *corners,
                          int count) {
    double x = 0;
    double y = 0;
    double total = 0;
    for (int i = 0; i < count; i++) {
        double weight = powf(test_random_between(random, 0.05F, 1), how->thinness);
        x += weight * (double)points[corners[i]].x;
        y += weight * (double)points[corners[i]].y;
        total += weight;
    }
    total *= (double)how->snap;
    return (point){llround(x / total) * how->snap, llround(y / total) * how->snap};
}

/* Replaces the triangles that fill a polygon by a fan from a new point, if that is inside it. */
static void fan_out(point hub, const GLuint *rim, int count, const int *replaced) {
    for (int i = 0; i < count; i++) {
        if (!turns_left(hub, points[rim[i]], points[rim[(i + 1) % count]])) {
            return;
        }
    }
    points[point_count] = hub;
    for (int i = 0; i < count; i++) {
        GLuint *triangle = triangles[i < count - 2 ? replaced[i] : triangle_count++];
        triangle[i % 3] = point_count;
        triangle[(i + 1) % 3] = rim[i];
        triangle[(i + 2) % 3] = rim[(i + 1) % count];
    }
    point_count++;
}

static void split(test_random *random, const recipe *how, int chosen) {
    const GLuint *own = triangles[chosen];
    uint32_t turn = test_random_below(random, 3);
    GLuint rim[4] = {own[turn], own[(turn + 1) % 3], own[(turn + 2) % 3]};
    /* The neighbour is looked for only among the latest, which keeps this quick. */
    for (int other = triangle_count - 1; other >= 0 && other > triangle_count - 200; other--) {
        for (int i = 0; i < 3; i++) {
            if (triangles[other][i] == rim[0] && triangles[other][(i + 1) % 3] == rim[2]) {
                rim[3] = triangles[other][(i + 2) % 3];
                fan_out(choose_point(random, how, (GLuint[]){rim[0], rim[2]}, 2), rim, 4,
                        (int[]){chosen, other});
                return;
            }
        }
    }
    fan_out(choose_point(random, how, rim, 3), rim, 3, &chosen);
}

static bool may_be_on_screen(const GLuint *triangle) {
    unsigned outside = 15;
    for (int i = 0; i < 3; i++) {
        point at = points[triangle[i]];
        outside &=
            (at.x < -UNITS) | (at.x > UNITS) << 1 | (at.y < -UNITS) << 2 | (at.y > UNITS) << 3;
    }
    return outside == 0;
}

static void build_mesh(test_random *random, const recipe *how) {
    int64_t reach = how->reach * UNITS;
    points[0] = (point){-reach, -reach};
    points[1] = (point){reach, -reach};
    points[2] = (point){reach, reach};
    points[3] = (point){-reach, reach};
    for (int i = 0; i < 6; i++) {
        triangles[i / 3][i % 3] = i < 3 ? i : (i - 1) % 4;
    }
    point_count = 4;
    triangle_count = 2;
    for (int tries = 0; tries < 8 * how->triangles && triangle_count < how->triangles; tries++) {
        int chosen = (int)test_random_below(random, triangle_count);
        if (may_be_on_screen(triangles[chosen])) {
            split(random, how, chosen);
        }
    }
}

/* A w that is a power of two leaves the position on the screen exact. */
static void upload_mesh(test_random *random, const recipe *how) {
    static float positions[MOST_TRIANGLES][4];
    for (int i = 0; i < point_count; i++) {
        float w = how->has_depth ? ldexpf(1, (int)test_random_below(random, 9) - 4) : 1;
        positions[i][0] = (float)points[i].x / UNITS * w;
        positions[i][1] = (float)points[i].y / UNITS * w;
        positions[i][2] = test_random_between(random, -0.9F, 0.9F) * w;
        positions[i][3] = w;
    }
    /* Either winding must do. */
    for (int i = 0; i < triangle_count; i++) {
        if (test_random_below(random, 2)) {
            GLuint first = triangles[i][0];
            triangles[i][0] = triangles[i][1];
            triangles[i][1] = first;
        }
    }
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(point_count * sizeof positions[0]), positions,
                 GL_STREAM_DRAW);
}

/* Each fragment adds 0x20 to red, and sets green. With multisampling, a sample covered twice could
 * hide one that was missed in red's average, but not in green's. */
static void check_meshes(int mesh_count, recipe how) {
    for (int samples = 0; samples <= 4; samples += 4) {
        test_replace_context(
            (softgl_context_desc){.width = SIDE, .height = SIDE, .samples = samples});
        test_program(GLSL_330 "layout(location = 0) in vec4 at; void main() { gl_Position = at; }",
                     GLSL_330
                     "out vec4 color; void main() { color = vec4(32.0 / 255.0, 1, 0, 1); }");
        glBlendFunc(GL_ONE, GL_ONE);
        glEnable(GL_BLEND);
        test_buffer(GL_ARRAY_BUFFER, 0, NULL);
        glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
        glEnableVertexAttribArray(0);

        test_random random = {(uint64_t)how.triangles + samples};
        for (int i = 0; i < mesh_count; i++) {
            build_mesh(&random, &how);
            upload_mesh(&random, &how);
            glClear(GL_COLOR_BUFFER_BIT);
            glDrawElements(GL_TRIANGLES, 3 * triangle_count, GL_UNSIGNED_INT, triangles);
            assert_area(0, 0, SIDE, SIDE, 0x20ff00ff);
        }
    }
}

static void large_triangles_cover_once(void **state) {
    (void)state;
    check_meshes(20, (recipe){.triangles = 40, .reach = 1, .snap = 1, .thinness = 1});
}

static void tiny_triangles_cover_once(void **state) {
    (void)state;
    check_meshes(1, (recipe){.triangles = MOST_TRIANGLES, .reach = 1, .snap = 1, .thinness = 0.3F});
}

static void slivers_cover_once(void **state) {
    (void)state;
    check_meshes(
        5, (recipe){.triangles = 1500, .reach = 1, .snap = 1, .thinness = 5, .has_depth = true});
}

static void edges_and_vertices_on_samples_cover_once(void **state) {
    (void)state;
    check_meshes(5, (recipe){.triangles = 3000, .reach = 1, .snap = 128, .thinness = 1});
    check_meshes(5, (recipe){.triangles = 3000, .reach = 1, .snap = 32, .thinness = 1});
}

static void triangles_past_the_screen_cover_once(void **state) {
    (void)state;
    check_meshes(
        10, (recipe){.triangles = 400, .reach = 4, .snap = 1, .thinness = 1, .has_depth = true});
}

/* These reach past any guard band, so clipping cuts them. */
static void huge_triangles_cover_once(void **state) {
    (void)state;
    check_meshes(
        20, (recipe){.triangles = 60, .reach = 1000, .snap = 1, .thinness = 1, .has_depth = true});
    check_meshes(20, (recipe){.triangles = 60, .reach = 60000, .snap = 64, .thinness = 1});
}

/* From inside, a closed surface covers every direction, and much of it is behind the eye. */
static void a_room_clipped_by_the_near_plane_covers_once(void **state) {
    (void)state;
    test_program(GLSL_330 "layout(location = 0) in vec3 at;\n"
                          "uniform vec3 axis;\n"
                          "void main() {\n"
                          "    vec3 seen = reflect(at, normalize(axis));\n"
                          "    gl_Position = vec4(0.4 * seen.xy, -seen.z - 0.02, -seen.z);\n"
                          "}\n",
                 GLSL_330 "out vec4 color; void main() { color = vec4(32.0 / 255.0); }");
    glBlendFunc(GL_ONE, GL_ONE);
    glEnable(GL_BLEND);
    test_buffer(GL_ARRAY_BUFFER, 0, NULL);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    static const GLubyte octahedron[] = {0, 2, 4, 2, 1, 4, 1, 3, 4, 3, 0, 4,
                                         2, 0, 5, 1, 2, 5, 3, 1, 5, 0, 3, 5};

    test_random random = {9};
    for (int round = 0; round < 200; round++) {
        float corners[6][3] = {0};
        float axis[3];
        for (int i = 0; i < 6; i++) {
            corners[i][i / 2] = test_random_between(&random, 0.5F, 8) * (i % 2 ? -1.0F : 1.0F);
            axis[i / 2] = test_random_between(&random, -1, 1);
        }
        glBufferData(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STREAM_DRAW);
        glUniform3fv(test_uniform("axis"), 1, axis);
        glClear(GL_COLOR_BUFFER_BIT);
        glDrawElements(GL_TRIANGLES, sizeof octahedron, GL_UNSIGNED_BYTE, octahedron);
        assert_screen(0x20202020);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(large_triangles_cover_once),
        gl_test(tiny_triangles_cover_once),
        gl_test(slivers_cover_once),
        gl_test(edges_and_vertices_on_samples_cover_once),
        gl_test(triangles_past_the_screen_cover_once),
        gl_test(huge_triangles_cover_once),
        gl_test(a_room_clipped_by_the_near_plane_covers_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
