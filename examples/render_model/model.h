/* A model file, read through Assimp and made ready to draw. */
#pragma once

#include "common/mesh.h"

#include <assimp/scene.h>

typedef struct material {
    float color[4];  /* Linear. */
    GLuint texture;  /* 0 for none. */
    GLint wraps[2];  /* For s and t. */
    unsigned uv_set; /* Which of a mesh's coordinates the texture takes. */
    bool is_gltf;    /* Its vertex colours are then linear, and not sRGB. */
    bool is_default; /* The file gave none, so vertex colours replace its colour. */
    bool is_opaque;  /* Whatever the alphas say. */
} material;

/* A run of the index buffer. */
typedef struct model_part {
    GLenum mode;
    mesh_range range;
    GLint base_vertex;
    const material *material;
} model_part;

/* It stands on y = 0, is centred on the y axis, and is 2 long at its longest. A normal is zero on
 * points and lines that have none. */
typedef struct model {
    mesh geometry;
    float height;
    material *materials;
    model_part *parts;
    int part_count;
} model;

/* model.c. A context must be current, for the textures. */
model model_load(const char *path, bool is_z_up);

/* files.c. */
extern struct aiFileIO model_files;

/* material.c. One for each of the scene's, whose textures are found from the model's path. */
material *material_load_all(const struct aiScene *scene, const char *path);
float material_decode_srgb(float value);

/* weld.c. Adds triangles given by three corners each, making up the normals that are zero and
 * joining equal corners. The indices count from the first vertex added. */
void weld_triangles(mesh *geometry, mesh_vertex *corners, int count);
