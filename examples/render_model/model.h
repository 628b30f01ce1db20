/* A model file, read through Assimp and made ready to draw. */
#pragma once

#include "common/mesh.h"

#include <assimp/scene.h>

#include <limits.h>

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

/* files.c. One model is read at a time. NULL if Assimp refuses it. */
const struct aiScene *files_import(const char *path);
bool files_find_texture(const char *name, char found[PATH_MAX]);

/* paths.c. Finds the file that the file `origin` calls `name`. */
bool path_find(const char *origin, const char *name, char found[PATH_MAX]);
const char *path_base_name(const char *path);

/* A whole file, and after it a zero byte. */
typedef struct contents {
    char *bytes;
    size_t size;
} contents;

/* text.c. A file that is not text, or of a format unknown here, stays as it is. */
void text_tidy(const char *path, contents *file);
bool text_has_suffix(const char *path, const char *suffix);

/* material.c. One for each of the scene's. */
material *material_load_all(const struct aiScene *scene);
float material_decode_srgb(float value);

/* weld.c. Adds triangles given by three corners each, making up the normals that are zero and
 * joining equal corners. The indices count from the first vertex added. */
void weld_triangles(mesh *geometry, mesh_vertex *corners, int count);
