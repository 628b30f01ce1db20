/* Several meshes in one buffer, with glDrawElementsBaseVertex.
 *
 * Every shape here is the same grid, bent differently. So one list of indices serves them all, and
 * the base vertex, which is added to each index, chooses whose vertices it means. */
#include "common/mesh.h"
#include "common/stage.h"

static const char fragment_source[] =
    STAGE_SHADE "in vec3 point;\n"
                "centroid in vec3 normal;\n"
                "in vec4 color;\n"
                "out vec4 pixel;\n"
                "void main() {\n"
                "    vec3 facing = normalize(gl_FrontFacing ? normal : -normal);\n"
                "    pixel = vec4(shade(point, facing, color.rgb, 0.8, vec3(0)), 1.0);\n"
                "}\n";

static vec3 vase(float u, float v, const void *data) {
    (void)data;
    float radius = 0.47F + 0.26F * sinf(6.0F * v - 0.35F) - 0.05F * v;
    return vec3_around(u, radius * (1 + 0.035F * cosf(2 * PI * (12 * u - 2.5F * v))), 2.5F * v);
}

static vec3 ring(float u, float v, const void *data) {
    (void)data;
    vec3 section = vec3_around(v, 0.23F, 0);
    return vec3_around(u, 0.52F + section.z, section.x);
}

static vec3 ball(float u, float v, const void *data) {
    const float *radius = data;
    return vec3_around(u, *radius * sinf(PI * v), -*radius * cosf(PI * v));
}

static vec3 gourd(float u, float v, const void *data) {
    (void)data;
    float radius = 0.72F * sinf(PI * v) * (1 + 0.06F * cosf(2 * PI * 11 * u));
    float dimple = 0.2F * powf(cosf(PI * v), 15);
    return vec3_around(u, radius, dimple - 0.58F * cosf(PI * v));
}

static const mesh_knot trefoil = {.turns = 2, .twists = 3, .thickness = 0.19F};
static const float ball_radius = 0.36F;

static struct {
    mesh_surface *surface;
    const void *data;
    vec3 color, place;
    GLint base_vertex;
} shapes[] = {
    {vase, NULL, {0.02F, 0.16F, 0.22F}, {-1.15F, 0, -0.9F}, 0},
    {mesh_knot_surface, &trefoil, {0.75F, 0.1F, 0.05F}, {0.75F, 0.83F, -0.3F}, 0},
    {gourd, NULL, {0.85F, 0.42F, 0.04F}, {-2.15F, 0.5F, 0.55F}, 0},
    {ring, NULL, {0.1F, 0.36F, 0.3F}, {2.15F, 0.23F, 0.95F}, 0},
    {ball, &ball_radius, {0.8F, 0.72F, 0.6F}, {-0.35F, 0.36F, 1.3F}, 0},
};
static mesh_range triangles;

static void draw(void) {
    for (int i = 0; i < COUNT(shapes); i++) {
        vec3 place = shapes[i].place;
        glUniform3f(example_uniform("offset"), place.x, place.y, place.z);
        glDrawElementsBaseVertex(GL_TRIANGLES, triangles.count, GL_UNSIGNED_INT, triangles.offset,
                                 shapes[i].base_vertex);
    }
}

int main(int argc, char **argv) {
    picture output = picture_from_arguments(argc, argv);
    picture_begin(&output);

    const mesh_grid grid = {132, 160};
    mesh all = {0};
    triangles = mesh_add_triangles(&all, grid);
    for (int i = 0; i < COUNT(shapes); i++) {
        shapes[i].base_vertex =
            mesh_add_vertices(&all, grid, shapes[i].surface, shapes[i].data, shapes[i].color);
    }
    mesh_upload(&all);

    GLuint program = example_link(stage_create_program(), stage_mesh_shader, fragment_source);
    stage scene = stage_studio((vec3){0, 3.4F, 9}, (vec3){0, 0.9F, 0}, 4.4F, 3.6F);
    stage_render(&scene, &output, program, draw);
    picture_end(&output);
    return 0;
}
