/* What extreme geometry draws: the table in docs/reliability.md. */
#include "gl/extremes/scene.h"

static const scene_vertex usual[3] = {
    {.x = -0.5F, .y = -0.5F, .w = 1}, {.x = 0.5F, .y = -0.5F, .w = 1}, {.y = 0.5F, .w = 1}};

static void open_scene(int samples) {
    scene_open((softgl_context_desc){.samples = samples},
               GLSL_330 "out vec4 color; void main() { color = vec4(1); }");
}

static GLuint samples_of(GLenum mode, const scene_vertex *vertices, GLsizei count) {
    return scene_count(GL_SAMPLES_PASSED, mode, vertices, count);
}

static void assert_dropped(scene_vertex first) {
    const scene_vertex vertices[] = {first, usual[1], usual[2]};
    assert_int_equal(samples_of(GL_TRIANGLES, vertices, 3), 0);
    assert_int_equal(samples_of(GL_LINES, vertices, 2), 0);
    assert_int_equal(samples_of(GL_POINTS, vertices, 1), 0);
}

static void a_position_that_is_not_finite_drops_its_primitive(void **state) {
    (void)state;
    static const float values[] = {NAN, INFINITY, -INFINITY};
    open_scene(0);
    assert_int_equal(samples_of(GL_TRIANGLES, usual, 3), 16 * 16 / 2);
    for (size_t index = 0; index < 2 * sizeof values / sizeof *values; index++) {
        (index % 2 ? glEnable : glDisable)(GL_DEPTH_CLAMP);
        float value = values[index / 2];
        assert_dropped((scene_vertex){.x = value, .w = 1});
        assert_dropped((scene_vertex){.y = value, .w = 1});
        assert_dropped((scene_vertex){.z = value, .w = 1});
        assert_dropped((scene_vertex){.w = value});
    }
    assert_dropped((scene_vertex){.w = 0});
}

/* From the middle of the box, rightwards and upwards without end. */
static void a_vertex_with_no_w_is_a_direction(void **state) {
    (void)state;
    static const float values[] = {0, -0.0F, FLT_TRUE_MIN, -FLT_TRUE_MIN};
    open_scene(0);
    for (size_t index = 0; index < sizeof values / sizeof *values; index++) {
        const scene_vertex vertices[] = {
            {.w = 1}, {.x = 1, .w = values[index]}, {.y = 1, .w = values[index]}};
        assert_int_equal(samples_of(GL_TRIANGLES, vertices, 3), SCENE_BOX_PIXELS / 4);
        assert_area(64, 64, SCENE_BOX_SIDE / 2, SCENE_BOX_SIDE / 2, 0xffffffff);
    }
}

static void a_huge_triangle_covers_each_pixel_once(void **state) {
    (void)state;
    static const float sizes[] = {1e3F, 1e6F, 1e12F, 1e20F, FLT_MAX};
    open_scene(0);
    for (size_t index = 0; index < sizeof sizes / sizeof *sizes; index++) {
        float size = sizes[index];
        const scene_vertex vertices[] = {
            {.x = -size, .y = -size, .w = 1}, {.x = size, .y = -size, .w = 1}, {.y = size, .w = 1}};
        assert_int_equal(samples_of(GL_TRIANGLES, vertices, 3), SCENE_BOX_PIXELS);
    }
}

static void scaling_a_whole_position_changes_nothing(void **state) {
    (void)state;
    static const float scales[] = {0x1p-100F, 0x1p100F};
    open_scene(0);
    for (size_t index = 0; index < sizeof scales / sizeof *scales; index++) {
        scene_vertex vertices[3];
        for (size_t corner = 0; corner < 3; corner++) {
            vertices[corner] = (scene_vertex){.x = usual[corner].x * scales[index],
                                              .y = usual[corner].y * scales[index],
                                              .w = scales[index]};
        }
        assert_int_equal(samples_of(GL_TRIANGLES, vertices, 3), 16 * 16 / 2);
    }
}

static void sizes_are_clamped_and_nan_is_the_least(void **state) {
    (void)state;
    static const float thin[] = {NAN, FLT_TRUE_MIN};
    const scene_vertex line[] = {{.x = -1, .y = 1 / 32.0F, .w = 1},
                                 {.x = 1, .y = 1 / 32.0F, .w = 1}};
    for (int samples = 1; samples <= 4; samples += 3) {
        open_scene(samples);
        for (size_t index = 0; index < sizeof thin / sizeof *thin; index++) {
            glLineWidth(thin[index]);
            assert_int_equal(samples_of(GL_LINES, line, 2), SCENE_BOX_SIDE * samples);
            assert_int_equal(samples_of(GL_POINTS, &(scene_vertex){.w = 1, .size = thin[index]}, 1),
                             samples);
        }
        glLineWidth(INFINITY);
        assert_int_equal(samples_of(GL_LINES, line, 2), SCENE_BOX_PIXELS * samples);
        assert_int_equal(samples_of(GL_POINTS, &(scene_vertex){.w = 1, .size = INFINITY}, 1),
                         SCENE_BOX_PIXELS * samples);
    }
}

static GLuint samples_with_distances(float first, float others) {
    scene_vertex vertices[] = {usual[0], usual[1], usual[2]};
    vertices[0].distance = first;
    vertices[1].distance = vertices[2].distance = others;
    return samples_of(GL_TRIANGLES, vertices, 3);
}

static void clip_distances_are_cut_where_they_change_sign(void **state) {
    (void)state;
    open_scene(0);
    assert_int_equal(samples_with_distances(INFINITY, -INFINITY), samples_with_distances(1, -1));
    assert_int_equal(samples_with_distances(-INFINITY, 1), 0);
    assert_int_equal(samples_with_distances(NAN, NAN), 0);
    assert_int_equal(samples_with_distances(NAN, 1), 16 * 16 / 2);
}

static GLuint triangles_with_levels(float outer, float inner) {
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, (const float[]){outer, outer, outer, outer});
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, (const float[]){inner, inner});
    return scene_count(GL_PRIMITIVES_GENERATED, GL_PATCHES, usual, 3);
}

static void tessellation_levels_are_clamped(void **state) {
    (void)state;
    open_scene(0);
    GLuint program = glCreateProgram();
    glAttachShader(program, test_shader(GL_VERTEX_SHADER, SCENE_VERTEX_SHADER));
    glAttachShader(program, test_shader(GL_TESS_EVALUATION_SHADER,
                                        "#version 420 core\nlayout(quads) in;"
                                        "void main() { gl_Position = vec4(gl_TessCoord, 1); }"));
    test_link(program);
    GLint most;
    glGetIntegerv(GL_MAX_TESS_GEN_LEVEL, &most);
    assert_int_equal(triangles_with_levels(INFINITY, INFINITY), 2 * most * most);
    assert_int_equal(triangles_with_levels(FLT_MAX, 0x1p32F), 2 * most * most);
    assert_int_equal(triangles_with_levels(FLT_TRUE_MIN, NAN), 2);
    assert_int_equal(triangles_with_levels(1, -INFINITY), 2);
    assert_int_equal(triangles_with_levels(NAN, 4), 0);
    assert_int_equal(triangles_with_levels(-INFINITY, 4), 0);
}

static float depth_drawn(void) {
    float depth;
    samples_of(GL_TRIANGLES, usual, 3);
    glReadPixels(64, 64, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    return depth;
}

static void depths_are_clamped_and_nan_is_zero(void **state) {
    (void)state;
    open_scene(0);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    glDepthRange(INFINITY, DBL_MAX);
    assert_true(depth_drawn() == 1);
    glDepthRange(NAN, -INFINITY);
    assert_true(depth_drawn() == 0);

    glDepthRange(0, 1);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(0, INFINITY);
    assert_true(depth_drawn() == 1);
    glPolygonOffset(0, NAN);
    assert_true(depth_drawn() == 0);
}

static void viewports_are_clamped_and_nan_is_the_least(void **state) {
    (void)state;
    float bounds[2];
    float sides[2];
    float viewport[4];
    glGetFloatv(GL_VIEWPORT_BOUNDS_RANGE, bounds);
    glGetFloatv(GL_MAX_VIEWPORT_DIMS, sides);
    glViewportIndexedf(0, NAN, INFINITY, NAN, INFINITY);
    glGetFloatv(GL_VIEWPORT, viewport);
    assert_memory_equal(viewport, ((const float[]){bounds[0], bounds[1], 0, sides[1]}),
                        sizeof viewport);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(a_position_that_is_not_finite_drops_its_primitive),
        gl_test(a_vertex_with_no_w_is_a_direction),
        gl_test(a_huge_triangle_covers_each_pixel_once),
        gl_test(scaling_a_whole_position_changes_nothing),
        gl_test(sizes_are_clamped_and_nan_is_the_least),
        gl_test(clip_distances_are_cut_where_they_change_sign),
        gl_test(tessellation_levels_are_clamped),
        gl_test(depths_are_clamped_and_nan_is_zero),
        gl_test(viewports_are_clamped_and_nan_is_the_least),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
