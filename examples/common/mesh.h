/* Builds one vertex buffer and one index buffer that hold many shapes. A zeroed mesh is empty. */
#pragma once

#include "common/example.h"
#include "common/vector.h"

/* Attributes 0 to 3. */
typedef struct mesh_vertex {
    vec3 position, normal;
    float color[4];
    float uv[2];
} mesh_vertex;

typedef struct mesh {
    mesh_vertex *vertices;
    GLuint *indices;
    int vertex_count, index_count;
} mesh;

/* A run of the index buffer, as the draw calls take it. */
typedef struct mesh_range {
    GLsizei count;
    const void *offset;
} mesh_range;

/* A grid of quads, which a surface bends into shape. */
typedef struct mesh_grid {
    int columns, rows;
} mesh_grid;

/* u and v run from 0 to 1. Seen from outside, u runs right where v runs up. */
typedef vec3 mesh_surface(float u, float v, const void *data);

/* Adds a grid's triangles, which number its vertices from 0. */
mesh_range mesh_add_triangles(mesh *shapes, mesh_grid grid);
/* Adds a grid's vertices, row by row, and returns the first one's number: the base vertex. */
GLint mesh_add_vertices(mesh *shapes, mesh_grid grid, mesh_surface *surface, const void *data,
                        vec3 color);

/* Moves the mesh into buffers of the bound vertex array, and leaves it empty. */
void mesh_upload(mesh *shapes);

/* A tube round a torus knot. Its data is a mesh_knot. */
typedef struct mesh_knot {
    float turns, twists, thickness;
} mesh_knot;
mesh_surface mesh_knot_surface;
