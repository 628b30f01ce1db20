/* Flattens Assimp's tree of nodes into one mesh of a standard size.
 *
 * Assimp only parses and triangulates. Its other steps have fixed tolerances, which ruin models
 * measured in nanometres or light years, and they refuse point clouds. Positions here are doubles
 * until they have been scaled. */
#include "model.h"

#include <assimp/cimport.h>
#include <assimp/postprocess.h>

#include <stdlib.h>
#include <string.h>

enum {
    MOST_CORNERS = 1 << 25
};

/* The first three rows of a matrix. */
typedef struct transform {
    double rows[3][4];
} transform;

/* A mesh, and where a node puts it. */
typedef struct placement {
    const struct aiMesh *mesh;
    transform transform;
} placement;

typedef struct loader {
    const char *path;
    const struct aiScene *scene;
    placement *placements;
    int placement_count;
    size_t corner_count;
    double center[3], scale;
} loader;

static void check_indices(const char *path, const struct aiMesh *source) {
    for (unsigned i = 0; i < source->mNumFaces; i++) {
        const struct aiFace *face = &source->mFaces[i];
        for (unsigned j = 0; j < face->mNumIndices; j++) {
            if (face->mIndices[j] >= source->mNumVertices) {
                example_fail("cannot read %s: a face uses vertex %u, but there are only %u", path,
                             face->mIndices[j], source->mNumVertices);
            }
        }
    }
}

static const struct aiScene *import(const char *path) {
    const struct aiScene *scene = files_import(path);
    bool has_polygons = false;
    for (unsigned i = 0; scene && i < scene->mNumMeshes; i++) {
        check_indices(path, scene->mMeshes[i]);
        has_polygons |= scene->mMeshes[i]->mPrimitiveTypes & aiPrimitiveType_POLYGON;
    }
    if (scene) {
        scene = aiApplyPostProcessing(scene, aiProcess_GenUVCoords | aiProcess_TransformUVCoords |
                                                 (has_polygons ? aiProcess_Triangulate : 0));
    }
    if (!scene) {
        example_fail("cannot read %s: %s", path, aiGetErrorString());
    }
    return scene;
}

static transform combine(const transform *parent, const struct aiMatrix4x4 *m) {
    const double child[4][4] = {{m->a1, m->a2, m->a3, m->a4},
                                {m->b1, m->b2, m->b3, m->b4},
                                {m->c1, m->c2, m->c3, m->c4},
                                {0, 0, 0, 1}};
    transform product = {0};
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 4; column++) {
            for (int k = 0; k < 4; k++) {
                product.rows[row][column] += parent->rows[row][k] * child[k][column];
            }
        }
    }
    return product;
}

/* A mesh with no faces is a cloud of points. */
static unsigned face_count(const struct aiMesh *source) {
    return source->mNumFaces ? source->mNumFaces : source->mNumVertices;
}

static unsigned face_size(const struct aiMesh *source, unsigned face) {
    return source->mNumFaces ? source->mFaces[face].mNumIndices : 1;
}

static unsigned face_vertex(const struct aiMesh *source, unsigned face, unsigned corner) {
    return source->mNumFaces ? source->mFaces[face].mIndices[corner] : face;
}

static void place_node(loader *load, const struct aiNode *node, const transform *parent) {
    transform own = combine(parent, &node->mTransformation);
    for (unsigned i = 0; i < node->mNumMeshes; i++) {
        if (node->mMeshes[i] >= load->scene->mNumMeshes) {
            example_fail("cannot read %s: a node uses a mesh that is not there", load->path);
        }
        const struct aiMesh *source = load->scene->mMeshes[node->mMeshes[i]];
        if (!source->mVertices) {
            continue;
        }
        load->placements =
            example_resize(load->placements, load->placement_count + 1, sizeof(placement));
        load->placements[load->placement_count++] = (placement){source, own};
        load->corner_count += (size_t)face_count(source) * (source->mNumFaces ? 3 : 1);
    }
    for (unsigned i = 0; i < node->mNumChildren; i++) {
        place_node(load, node->mChildren[i], &own);
    }
}

/* False if the position is infinite or not a number, as scanners mark the points they missed. */
static bool locate(const placement *placed, unsigned vertex, double position[3]) {
    struct aiVector3D local = placed->mesh->mVertices[vertex];
    for (int axis = 0; axis < 3; axis++) {
        const double *row = placed->transform.rows[axis];
        position[axis] = row[0] * local.x + row[1] * local.y + row[2] * local.z + row[3];
    }
    return isfinite(position[0] + position[1] + position[2]);
}

static void grow_bounds(const placement *placed, double low[3], double high[3]) {
    for (unsigned face = 0; face < face_count(placed->mesh); face++) {
        for (unsigned corner = 0; corner < face_size(placed->mesh, face); corner++) {
            double position[3];
            bool is_finite = locate(placed, face_vertex(placed->mesh, face, corner), position);
            for (int axis = 0; is_finite && axis < 3; axis++) {
                low[axis] = fmin(low[axis], position[axis]);
                high[axis] = fmax(high[axis], position[axis]);
            }
        }
    }
}

/* Returns the model's height once it is scaled. */
static float measure(loader *load) {
    double low[3] = {INFINITY, INFINITY, INFINITY};
    double high[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (int i = 0; i < load->placement_count; i++) {
        grow_bounds(&load->placements[i], low, high);
    }
    if (low[0] > high[0]) {
        example_fail("%s holds nothing to draw", load->path);
    }
    double longest = fmax(high[0] - low[0], fmax(high[1] - low[1], high[2] - low[2]));
    load->scale = longest > 0 ? 2 / longest : 1;
    load->center[0] = (low[0] + high[0]) / 2;
    load->center[1] = low[1];
    load->center[2] = (low[2] + high[2]) / 2;
    return (float)((high[1] - low[1]) * load->scale);
}

/* Normals turn by the cofactors of the transform. Their sign does not matter: both sides are lit.
 */
static vec3 turn_normal(const transform *by, struct aiVector3D normal) {
    double turned[3];
    for (int axis = 0; axis < 3; axis++) {
        const double *a = by->rows[(axis + 1) % 3];
        const double *b = by->rows[(axis + 2) % 3];
        turned[axis] = (a[1] * b[2] - a[2] * b[1]) * normal.x +
                       (a[2] * b[0] - a[0] * b[2]) * normal.y +
                       (a[0] * b[1] - a[1] * b[0]) * normal.z;
    }
    double length = hypot(hypot(turned[0], turned[1]), turned[2]);
    if (!isnormal(length)) {
        return (vec3){0, 0, 0};
    }
    return (vec3){(float)(turned[0] / length), (float)(turned[1] / length),
                  (float)(turned[2] / length)};
}

static void paint(mesh_vertex *vertex, const struct aiMesh *source, unsigned index,
                  const material *look) {
    static const float clay[4] = {0.62F, 0.27F, 0.14F, 1};
    static const float white[4] = {1, 1, 1, 1};
    const struct aiColor4D *colors = source->mColors[0];
    memcpy(vertex->color, !look->is_default ? look->color : colors ? white : clay, sizeof white);
    if (colors) {
        float channels[] = {colors[index].r, colors[index].g, colors[index].b};
        for (int i = 0; i < 3; i++) {
            vertex->color[i] *= look->is_gltf ? channels[i] : material_decode_srgb(channels[i]);
        }
    }

    bool has_set =
        look->uv_set < AI_MAX_NUMBER_OF_TEXTURECOORDS && source->mTextureCoords[look->uv_set];
    const struct aiVector3D *uvs = source->mTextureCoords[has_set ? look->uv_set : 0];
    if (uvs) {
        /* Assimp's v runs up, and images start with their top row. */
        vertex->uv[0] = uvs[index].x;
        vertex->uv[1] = 1 - uvs[index].y;
    }
}

static bool read_vertex(const loader *load, const placement *placed, unsigned index,
                        const material *look, mesh_vertex *vertex) {
    double position[3];
    if (!locate(placed, index, position)) {
        return false;
    }
    *vertex = (mesh_vertex){.position = {(float)((position[0] - load->center[0]) * load->scale),
                                         (float)((position[1] - load->center[1]) * load->scale),
                                         (float)((position[2] - load->center[2]) * load->scale)}};
    if (placed->mesh->mNormals) {
        vertex->normal = turn_normal(&placed->transform, placed->mesh->mNormals[index]);
    }
    paint(vertex, placed->mesh, index, look);
    return true;
}

/* Reads the corners of the faces that have `size` of them, and returns how many that was. */
static int read_corners(const loader *load, const placement *placed, unsigned size,
                        const material *look, mesh_vertex *corners) {
    int count = 0;
    for (unsigned face = 0; face < face_count(placed->mesh); face++) {
        bool is_wanted = face_size(placed->mesh, face) == size;
        for (unsigned i = 0; is_wanted && i < size; i++) {
            is_wanted = read_vertex(load, placed, face_vertex(placed->mesh, face, i), look,
                                    &corners[count + i]);
        }
        count += is_wanted ? (int)size : 0;
    }
    return count;
}

static void add_part(model *result, GLenum mode, const material *look, mesh_vertex *corners,
                     int count) {
    mesh *geometry = &result->geometry;
    mesh_range range = {count, (void *)(geometry->index_count * sizeof(GLuint))};
    result->parts[result->part_count++] = (model_part){mode, range, geometry->vertex_count, look};
    if (mode == GL_TRIANGLES) {
        weld_triangles(geometry, corners, count);
        return;
    }
    for (int i = 0; i < count; i++) {
        geometry->indices[geometry->index_count++] = i;
        geometry->vertices[geometry->vertex_count++] = corners[i];
    }
}

static void add_placement(const loader *load, const placement *placed, model *result) {
    static const GLenum modes[] = {GL_POINTS, GL_LINES, GL_TRIANGLES};
    static const material plain = {.is_default = true};
    unsigned index = placed->mesh->mMaterialIndex;
    const material *look = index < load->scene->mNumMaterials ? &result->materials[index] : &plain;

    mesh_vertex *corners = example_resize(NULL, face_count(placed->mesh), 3 * sizeof *corners);
    for (int i = 0; i < COUNT(modes); i++) {
        int count = read_corners(load, placed, i + 1, look, corners);
        if (count > 0) {
            add_part(result, modes[i], look, corners, count);
        }
    }
    free(corners);
}

model model_load(const char *path, bool is_z_up) {
    static const transform y_up = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
    static const transform z_up = {{{1, 0, 0, 0}, {0, 0, 1, 0}, {0, -1, 0, 0}}};
    loader load = {.path = path, .scene = import(path)};
    if (load.scene->mRootNode) {
        place_node(&load, load.scene->mRootNode, is_z_up ? &z_up : &y_up);
    }
    if (load.corner_count > MOST_CORNERS) {
        example_fail("%s has more than %d triangles", path, MOST_CORNERS / 3);
    }

    model result = {.height = measure(&load)};
    result.materials = material_load_all(load.scene);
    result.parts = example_resize(NULL, load.placement_count, 3 * sizeof(model_part));
    result.geometry.vertices = example_resize(NULL, load.corner_count, sizeof(mesh_vertex));
    result.geometry.indices = example_resize(NULL, load.corner_count, sizeof(GLuint));
    for (int i = 0; i < load.placement_count; i++) {
        add_placement(&load, &load.placements[i], &result);
    }
    if (result.part_count == 0) {
        example_fail("%s holds nothing to draw", path);
    }
    free(load.placements);
    aiReleaseImport(load.scene);
    return result;
}
