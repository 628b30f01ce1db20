/* What the benchmark's scenes share. Whatever fails ends the program with a message. */
#pragma once

#define GL_GLEXT_PROTOTYPES
#include "common/vector.h"

#include <GL/gl.h>

#include <stdbool.h>
#include <stddef.h>

typedef struct bench_scene {
    const char *name;
    const char *description;
    int width, height, samples;
    bool grows_in_pixels; /* If not, it may read bench_growth itself. */
    void (*prepare)(const struct bench_scene *scene);
    /* `time` differs in every frame, so that no frame can reuse another's result. */
    void (*draw)(float time);
    /* Only for a scene with a framebuffer of its own. It writes three bytes a pixel. */
    void (*read)(unsigned char *pixels);
} bench_scene;

/* How many times its usual work a scene is to do. */
extern int bench_growth;

/* Each list ends with a scene that has no name. */
extern const bench_scene bench_geometry_scenes[], bench_pixel_scenes[], bench_program_scenes[];

#define BENCH_FULL_HD 1920, 1080

_Noreturn void bench_fail(const char *message);

/* The sources of a program's stages, in GLSL 4.20 with no #version line. Unused ones are NULL. */
typedef struct bench_stages {
    const char *vertex, *control, *evaluation, *geometry, *fragment;
} bench_stages;

void bench_use_program(bench_stages stages);
GLint bench_uniform(const char *name);

/* The first moves a mesh by the attribute `place` (an offset and a scale) and hands on `normal` and
 * `uv`. The second lights it. */
extern const char bench_mesh_shader[], bench_lit_shader[];
enum {
    BENCH_PLACE_ATTRIBUTE = 3
};

/* Sets `uniform mat4 camera` to look at the origin from a point that circles it. */
void bench_circle_camera(float time, float distance, float height);

typedef struct bench_vertex {
    vec3 position, normal;
    float uv[2];
} bench_vertex;

/* A new buffer, bound to `target`. */
void bench_buffer(GLenum target, size_t size, const void *data);
void bench_upload_vertices(const bench_vertex *vertices, size_t count);
/* A new trilinear RGBA texture, bound. */
void bench_upload_texture(const unsigned char *texels, int width, int height);

/* Uploads a surface over the unit square as triangles, and returns the count of 32-bit indices. */
typedef vec3 bench_surface(float u, float v);
GLsizei bench_upload_surface(bench_surface *surface, int columns, int rows);
bench_surface bench_ring, bench_ground;

void *bench_allocate(size_t count, size_t size);
/* The next of a fixed sequence of numbers from `low` to `high`. */
float bench_random(float low, float high);
