#include "common/mesh.h"

#include <stdlib.h>

mesh_range mesh_add_triangles(mesh *shapes, mesh_grid grid) {
    mesh_range range = {6 * grid.columns * grid.rows,
                        (void *)(shapes->index_count * sizeof(GLuint))};
    shapes->indices =
        example_resize(shapes->indices, shapes->index_count + range.count, sizeof(GLuint));

    for (int row = 0; row < grid.rows; row++) {
        for (int column = 0; column < grid.columns; column++) {
            GLuint below = row * (grid.columns + 1) + column;
            GLuint above = below + grid.columns + 1;
            GLuint quad[] = {below, below + 1, above, above, below + 1, above + 1};
            for (int corner = 0; corner < COUNT(quad); corner++) {
                shapes->indices[shapes->index_count++] = quad[corner];
            }
        }
    }
    return range;
}

static vec3 normal_at(mesh_surface *surface, const void *data, float u, float v) {
    const float step = 1e-3F;
    /* A pole has no direction of u, but just beside it there is one. */
    v = fminf(fmaxf(v, step), 1 - step);
    vec3 along_u = vec3_subtract(surface(u + step, v, data), surface(u - step, v, data));
    vec3 along_v = vec3_subtract(surface(u, v + step, data), surface(u, v - step, data));
    return vec3_normalize(vec3_cross(along_u, along_v));
}

GLint mesh_add_vertices(mesh *shapes, mesh_grid grid, mesh_surface *surface, const void *data,
                        vec3 color) {
    GLint base = shapes->vertex_count;
    int count = (grid.columns + 1) * (grid.rows + 1);
    shapes->vertices = example_resize(shapes->vertices, base + count, sizeof(mesh_vertex));

    for (int row = 0; row <= grid.rows; row++) {
        for (int column = 0; column <= grid.columns; column++) {
            float u = (float)column / (float)grid.columns;
            float v = (float)row / (float)grid.rows;
            shapes->vertices[shapes->vertex_count++] = (mesh_vertex){surface(u, v, data),
                                                                     normal_at(surface, data, u, v),
                                                                     {color.x, color.y, color.z, 1},
                                                                     {u, v}};
        }
    }
    return base;
}

void mesh_upload(mesh *shapes) {
    example_buffer(GL_ELEMENT_ARRAY_BUFFER, shapes->index_count * sizeof(GLuint), shapes->indices);
    example_buffer(GL_ARRAY_BUFFER, shapes->vertex_count * sizeof(mesh_vertex), shapes->vertices);
    example_attribute(0, 3, sizeof(mesh_vertex), offsetof(mesh_vertex, position));
    example_attribute(1, 3, sizeof(mesh_vertex), offsetof(mesh_vertex, normal));
    example_attribute(2, 4, sizeof(mesh_vertex), offsetof(mesh_vertex, color));
    example_attribute(3, 2, sizeof(mesh_vertex), offsetof(mesh_vertex, uv));

    free(shapes->vertices);
    free(shapes->indices);
    *shapes = (mesh){0};
}

static vec3 knot_center(const mesh_knot *knot, float along) {
    float around = 2 * PI * knot->turns * along;
    float through = 2 * PI * knot->twists * along;
    float radius = 0.62F + 0.27F * cosf(through);
    return (vec3){radius * sinf(around), radius * cosf(around), 0.3F * sinf(through)};
}

vec3 mesh_knot_surface(float u, float v, const void *data) {
    const mesh_knot *knot = data;
    vec3 center = knot_center(knot, v);
    vec3 ahead = vec3_subtract(knot_center(knot, v + 0.004F), knot_center(knot, v - 0.004F));
    vec3 side = vec3_normalize(vec3_cross(ahead, (vec3){0, 0, 1}));
    vec3 front = vec3_normalize(vec3_cross(side, ahead));
    vec3 rim = vec3_around(u, knot->thickness, 0);
    return vec3_add(center, vec3_add(vec3_scale(side, rim.x), vec3_scale(front, rim.z)));
}
