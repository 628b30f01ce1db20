/* Scenes of other people's models and renderers, from Debian's packages. */
#include "bench.h"

#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <mujoco/mujoco.h>
#include <stb_image.h>

#include <stdlib.h>
#include <string.h>

enum {
    MOST_PARTS = 16
};

static struct {
    GLuint vertex_array;
    GLsizei index_count;
} parts[MOST_PARTS];

static void upload_mesh(const struct aiMesh *mesh) {
    bench_vertex *vertices = bench_allocate(mesh->mNumVertices, sizeof *vertices);
    for (unsigned i = 0; i < mesh->mNumVertices; i++) {
        memcpy(&vertices[i].position, &mesh->mVertices[i], sizeof(vec3));
        memcpy(&vertices[i].normal, &mesh->mNormals[i], sizeof(vec3));
        if (mesh->mTextureCoords[0]) {
            memcpy(vertices[i].uv, &mesh->mTextureCoords[0][i], sizeof vertices[i].uv);
        }
    }
    bench_upload_vertices(vertices, mesh->mNumVertices);
    free(vertices);

    GLuint(*triangles)[3] = bench_allocate(mesh->mNumFaces, sizeof *triangles);
    for (unsigned i = 0; i < mesh->mNumFaces; i++) {
        memcpy(triangles[i], mesh->mFaces[i].mIndices, sizeof *triangles);
    }
    bench_buffer(GL_ELEMENT_ARRAY_BUFFER, mesh->mNumFaces * sizeof *triangles, triangles);
    free(triangles);
}

static void load_model(const char *path, const char *fragment) {
    const struct aiScene *file = aiImportFile(
        path, aiProcess_Triangulate | aiProcess_JoinIdenticalVertices | aiProcess_GenSmoothNormals |
                  aiProcess_PreTransformVertices | aiProcess_FlipUVs);
    if (!file || file->mNumMeshes >= MOST_PARTS) {
        bench_fail(file ? "the model has too many parts" : aiGetErrorString());
    }
    for (unsigned i = 0; i < file->mNumMeshes; i++) {
        glGenVertexArrays(1, &parts[i].vertex_array);
        glBindVertexArray(parts[i].vertex_array);
        upload_mesh(file->mMeshes[i]);
        parts[i].index_count = (GLsizei)(3 * file->mMeshes[i]->mNumFaces);
    }
    aiReleaseImport(file);
    bench_use_program((bench_stages){.vertex = bench_mesh_shader, .fragment = fragment});
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
}

static void draw_model(float time) {
    bench_circle_camera(time, 3, 0.8F);
    for (size_t i = 0; parts[i].vertex_array; i++) {
        glBindVertexArray(parts[i].vertex_array);
        glDrawElements(GL_TRIANGLES, parts[i].index_count, GL_UNSIGNED_INT, NULL);
    }
}

static void prepare_bunny(const bench_scene *scene) {
    (void)scene;
    load_model("/usr/share/glmark2/models/bunny.obj", bench_lit_shader);
}

#define TRUCK "/usr/share/assimp/models/glTF/CesiumMilkTruck/CesiumMilkTruck"

static void prepare_truck(const bench_scene *scene) {
    (void)scene;
    load_model(TRUCK ".gltf",
               "in Surface { vec3 normal; vec2 uv; };\n"
               "uniform sampler2D paint;\n"
               "out vec4 color;\n"
               "void main() {\n"
               "    color = texture(paint, uv) * (0.7 + 0.3 * normalize(normal).y);\n"
               "}\n");
    glVertexAttrib4f(BENCH_PLACE_ATTRIBUTE, 0, -0.7F, 0, 0.55F);

    int width, height, channels;
    unsigned char *texels = stbi_load(TRUCK ".png", &width, &height, &channels, 4);
    if (!texels) {
        bench_fail("the truck's texture cannot be read");
    }
    bench_upload_texture(texels, width, height);
    stbi_image_free(texels);
}

static void draw_truck(float time) {
    draw_model(time + 0.1F);
}

static struct {
    mjModel *model;
    mjData *data;
    mjvScene scene;
    mjrContext context;
    mjrRect viewport;
} humanoid;

static void prepare_humanoid(const bench_scene *scene) {
    char problem[1000];
    humanoid.model =
        mj_loadXML("/usr/share/mujoco/model/humanoid/humanoid.xml", NULL, problem, sizeof problem);
    if (!humanoid.model) {
        bench_fail(problem);
    }
    humanoid.model->vis.global.offwidth = scene->width;
    humanoid.model->vis.global.offheight = scene->height;
    humanoid.viewport = (mjrRect){0, 0, scene->width, scene->height};
    humanoid.data = mj_makeData(humanoid.model);
    mj_forward(humanoid.model, humanoid.data);
    mjv_makeScene(humanoid.model, &humanoid.scene, 1000);
    mjr_makeContext(humanoid.model, &humanoid.context, mjFONTSCALE_100);
    mjr_setBuffer(mjFB_OFFSCREEN, &humanoid.context);
}

static void draw_humanoid(float time) {
    mjvCamera camera;
    mjvOption options;
    mjv_defaultFreeCamera(humanoid.model, &camera);
    camera.azimuth += 360 * time;
    mjv_defaultOption(&options);
    mjv_updateScene(humanoid.model, humanoid.data, &options, NULL, &camera, mjCAT_ALL,
                    &humanoid.scene);
    mjr_render(humanoid.viewport, &humanoid.scene, &humanoid.context);
}

static void read_humanoid(unsigned char *pixels) {
    mjr_readPixels(pixels, NULL, humanoid.viewport, &humanoid.context);
}

const bench_scene bench_program_scenes[] = {
    {"bunny", "The Stanford bunny, 69,666 triangles", BENCH_FULL_HD, 0, .prepare = prepare_bunny,
     .draw = draw_model},
    {"truck", "Cesium's milk truck, a textured glTF model", BENCH_FULL_HD, 0,
     .prepare = prepare_truck, .draw = draw_truck},
    {"humanoid", "MuJoCo, with shadows and reflections", 640, 480, 0, .prepare = prepare_humanoid,
     .draw = draw_humanoid, .read = read_humanoid},
    {"observation", "The same, as a learning agent sees it", 84, 84, 0, .prepare = prepare_humanoid,
     .draw = draw_humanoid, .read = read_humanoid},
    {0},
};
