/* A place to show things: ground at y = 0, a sky, and a sun that casts soft shadows. Colours are
 * linear. */
#pragma once

#include "common/example.h"
#include "common/vector.h"

typedef struct stage {
    vec3 eye, target;
    float zoom; /* As mat4_perspective takes it. */

    vec3 sun; /* The direction towards it. */
    vec3 sun_color, zenith_color, horizon_color, ground_color;
    /* Haze starts at the first distance from the eye, and hides most by the second. */
    float haze[2];

    /* Whatever is in this sphere casts a shadow. */
    vec3 shadow_center;
    float shadow_radius;
} stage;

/* Neutral light for objects within `radius` of the origin, seen from `eye`. */
stage stage_studio(vec3 eye, vec3 target, float zoom, float radius);

/* A new program, for example_link. Its vertex shader is to transform by `uniform mat4 camera`, and
 * its fragment shader may call the function that STAGE_SHADE declares. `gloss` is from 0 to 1, and
 * `glow` is light that the surface gives off. */
GLuint stage_create_program(void);
#define STAGE_SHADE "vec3 shade(vec3 point, vec3 normal, vec3 color, float gloss, vec3 glow);\n"

/* A vertex shader for a mesh. It moves each vertex by `uniform vec3 offset`, and hands on `vec3
 * point`, `vec3 normal`, `vec4 color` and `vec2 uv`. */
extern const char stage_mesh_shader[];

/* Calls `draw` twice with the program in use: as the sun sees the scene, then as the eye does. */
void stage_render(const stage *scene, const picture *output, GLuint program, void (*draw)(void));
