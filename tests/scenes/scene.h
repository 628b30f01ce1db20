/* Small scenes, each of which must give the same bits on every back end and thread count.
 *
 * So must a scene's own inputs: they come from scene_random and plain arithmetic, never from libm,
 * and no expression calls it twice, since compilers differ in their order. */
#pragma once

#include <softgl/softgl.h>
#include <stdint.h>

#define SCENE_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define SCENE_GLSL "#version 420 core\n"

enum {
    /* Six tiles, of which four are partial. */
    SCENE_WIDTH = 139,
    SCENE_HEIGHT = 75,
};

/* It runs in a new compatibility context whose framebuffer is cleared, and is recorded at its end.
 */
typedef struct scene {
    const char *name;
    void (*draw)(uint32_t variant);
    uint32_t variant;
    softgl_color_format color_format;
    softgl_depth_format depth_format;
    int32_t samples;
} scene;

/* Each ends with an entry that has no name. */
extern const scene fragment_scenes[], geometry_scenes[], legacy_scenes[], shading_scenes[],
    texture_scenes[];

/* Draws it in the current context. Returns its hash, or zero after saying what is wrong with it. */
uint64_t scene_run(const scene *which);
/* Of the scene that ran last, as a PPM file. */
bool scene_save_picture(const char *path);

/* Adds the colour, depth and stencil of the default framebuffer to the hash. */
void scene_record(void);
void scene_record_bytes(const void *bytes, size_t size);

uint32_t scene_random(void);
float scene_between(float low, float high);
void scene_fill(float *numbers, size_t count, float low, float high);
void scene_fill_bytes(uint8_t *bytes, size_t count);

/* Any may be NULL. The default vertex shader passes attribute 0 to gl_Position, and attribute 1 to
 * `color`, which the default fragment shader shows. */
typedef struct scene_shaders {
    const char *vertex, *control, *evaluation, *geometry, *fragment;
    const char *captured; /* By transform feedback. */
} scene_shaders;

/* Both put the program in use. The second takes the rest of a fragment shader, after the
 * declarations of `color` and of its output, `result`. */
GLuint scene_program(scene_shaders shaders);
GLuint scene_fragment_program(const char *rest);

/* Random vertices in perspective, in clusters of three about `size` across, in units of half the
 * screen. Some are outside the frustum. Colours are from 0 to 1. */
void scene_draw_random(GLenum mode, GLsizei count, float size);
/* A floor that fills the screen and recedes, with `color.xy` from 0 to 1 across it. */
void scene_draw_floor(void);
