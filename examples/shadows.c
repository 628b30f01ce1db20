/* A rotunda in low sun: shadow mapping into a 4x multisampled framebuffer.
 *
 * This file builds the scene, by turning outlines about an axis. common/stage.c draws it twice:
 * into a depth texture from the sun, and then for the eye, comparing with that texture. */
#include "common/mesh.h"
#include "common/stage.h"

enum {
    COLUMNS = 12,
    MOST_PARTS = 48,
};

static const char fragment_source[] =
    STAGE_SHADE "in vec3 point;\n"
                "centroid in vec3 normal;\n"
                "in vec4 color;\n"
                "uniform float gloss;\n"
                "out vec4 pixel;\n"
                "void main() {\n"
                "    pixel = vec4(shade(point, normalize(normal), color.rgb, gloss, vec3(0)), 1);\n"
                "}\n";

/* A corner of an outline. On the way to the next, the outline bows out by `bulge`, and has grooves
 * as deep as `fluting`. */
typedef struct corner {
    float radius, height, bulge, fluting;
} corner;

static const corner steps[] = {{3.7F, 0, 0, 0},      {3.7F, 0.18F, 0, 0}, {3.3F, 0.18F, 0, 0},
                               {3.3F, 0.36F, 0, 0},  {2.9F, 0.36F, 0, 0}, {2.9F, 0.54F, 0, 0},
                               {0.45F, 0.54F, 0, 0}, {0.45F, 1.0F, 0, 0}, {0, 1.0F, 0, 0}};
static const corner column[] = {{0.27F, 0.54F, 0.04F, 0},      {0.27F, 0.66F, 0, 0},
                                {0.21F, 0.68F, 0.01F, 0.012F}, {0.17F, 3.04F, 0.025F, 0},
                                {0.28F, 3.16F, 0, 0},          {0.28F, 3.24F, 0, 0}};
static const corner lintel[] = {{2.1F, 3.24F, 0, 0},  {2.7F, 3.24F, 0, 0},  {2.7F, 3.56F, 0, 0},
                                {2.86F, 3.62F, 0, 0}, {2.86F, 3.72F, 0, 0}, {2.1F, 3.78F, 0, 0},
                                {2.1F, 3.24F, 0, 0}};

static vec3 turned(float u, float v, const void *data) {
    const corner *from = data;
    const corner *to = from + 1;
    float radius = from->radius + v * (to->radius - from->radius) + from->bulge * sinf(PI * v) -
                   from->fluting * cosf(2 * PI * 16 * u);
    return vec3_around(u, radius, from->height + v * (to->height - from->height));
}

static vec3 globe(float u, float v, const void *data) {
    (void)data;
    return vec3_around(u, 0.62F * sinf(PI * v), 1.6F - 0.62F * cosf(PI * v));
}

/* Grids that are drawn together. */
typedef struct object {
    mesh_range triangles;
    GLint base_vertices[MOST_PARTS];
    int count;
} object;

static object building, pillar, ornament;

static void add_outline(mesh *all, object *whole, mesh_grid grid, const corner *outline,
                        int count) {
    const vec3 marble = {0.8F, 0.72F, 0.62F};
    for (int i = 0; i + 1 < count; i++) {
        whole->base_vertices[whole->count++] =
            mesh_add_vertices(all, grid, turned, &outline[i], marble);
    }
}

static void upload(void) {
    const mesh_grid grid = {128, 6};
    const mesh_grid globe_grid = {64, 32};
    mesh all = {0};
    building.triangles = pillar.triangles = mesh_add_triangles(&all, grid);
    add_outline(&all, &building, grid, steps, COUNT(steps));
    add_outline(&all, &building, grid, lintel, COUNT(lintel));
    add_outline(&all, &pillar, grid, column, COUNT(column));

    ornament.triangles = mesh_add_triangles(&all, globe_grid);
    ornament.base_vertices[ornament.count++] =
        mesh_add_vertices(&all, globe_grid, globe, NULL, (vec3){0.02F, 0.25F, 0.3F});
    mesh_upload(&all);
}

static void draw_object(const object *whole, vec3 place, float gloss) {
    glUniform3f(example_uniform("offset"), place.x, place.y, place.z);
    glUniform1f(example_uniform("gloss"), gloss);
    for (int i = 0; i < whole->count; i++) {
        glDrawElementsBaseVertex(GL_TRIANGLES, whole->triangles.count, GL_UNSIGNED_INT,
                                 whole->triangles.offset, whole->base_vertices[i]);
    }
}

static void draw(void) {
    draw_object(&building, (vec3){0, 0, 0}, 0.1F);
    draw_object(&ornament, (vec3){0, 0, 0}, 1);
    for (int i = 0; i < COLUMNS; i++) {
        draw_object(&pillar, vec3_around(((float)i + 0.72F) / COLUMNS, 2.4F, 0), 0.1F);
    }
}

int main(int argc, char **argv) {
    picture output = picture_from_arguments(argc, argv);
    picture_begin(&output);
    upload();

    stage evening = {.eye = {1.9F, 5.6F, 14},
                     .target = {1.9F, 1.35F, 0},
                     .zoom = 3.9F,
                     .sun = {-1, 0.56F, 0.28F},
                     .sun_color = {2.6F, 1.9F, 1.15F},
                     .zenith_color = {0.2F, 0.3F, 0.6F},
                     .horizon_color = {0.12F, 0.12F, 0.22F},
                     .ground_color = {0.5F, 0.24F, 0.13F},
                     .haze = {17, 34},
                     .shadow_center = {0, 1.5F, 0},
                     .shadow_radius = 4.6F};
    GLuint program = example_link(stage_create_program(), stage_mesh_shader, fragment_source);
    stage_render(&evening, &output, program, draw);
    picture_end(&output);
    return 0;
}
