/* A scene is random OpenGL state, a little drawing, and the numbers that result. The same seed
 * makes the same calls on any implementation.
 *
 * Scenes keep clear of what the specification leaves open, such as a coordinate on the edge between
 * two texels, and say how far two correct implementations may still differ. */
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/glcorearb.h>

#include "image/format_table.h"
#include "testing.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum {
    SCENE_SIDE = 32,
    SCENE_PIXELS = SCENE_SIDE * SCENE_SIDE,
    SCENE_DEPTH = 4, /* The channels after red, green, blue and alpha. */
    SCENE_STENCIL,
    SCENE_CHANNELS,
};

typedef struct scene {
    test_random random;
    char description[2048];
    GLenum error;

    /* A channel may be off by this much, times its size where that is more than one. */
    double tolerances[SCENE_CHANNELS];
    int allowed_outliers; /* Pixels that may be off by more, since they could lie on an edge. */
    double pixels[SCENE_PIXELS][SCENE_CHANNELS];
} scene;

void scene_draw_sampling(scene *self);
void scene_draw_fragments(scene *self);
void scene_draw_blit(scene *self);

__attribute__((format(printf, 2, 3))) void scene_note(scene *self, const char *format, ...);

int scene_below(scene *self, int limit);
/* True one time in `times`. */
bool scene_chance(scene *self, int times);
/* One of some enums, which is noted under `what`. */
#define scene_pick(self, what, choices) scene_pick_from(self, what, choices, COUNT_OF(choices))
GLenum scene_pick_from(scene *self, const char *what, const GLenum *choices, size_t count);
GLenum scene_pick_comparison(scene *self, const char *what);
/* Enables a capability one time in `times`, and otherwise disables it. */
bool scene_toggle(scene *self, const char *what, GLenum capability, int times);
void scene_pick_scissor(scene *self);
bool scene_can_render(const test_format *format);
const test_format *scene_pick_format(scene *self, bool must_be_renderable);

/* Four channels as test_wide_type has them, which the format holds exactly. */
void scene_pick_color(scene *self, const test_format *format, uint32_t color[4]);
/* The difference between neighbouring values of a channel near one. Zero for integers. */
double scene_step(const test_format *format, int channel);
/* "", "u" or "i": what starts the names of the format's GLSL types. */
const char *scene_prefix(const test_format *format);

/* Defines a level of the bound texture, with random texels. The target says which sizes count. */
void scene_fill_level(scene *self, GLenum target, int level, const test_format *format,
                      const int size[3]);

/* Compiles a program, without its #version lines, and puts it in use until the next. */
GLuint scene_program(const char *vertex, const char *fragment);
/* Binds a new framebuffer for drawing. `depth_format` may be GL_NONE. */
GLuint scene_framebuffer(GLenum color_format, GLenum depth_format, int samples);
/* Takes the colours of the read framebuffer as the result. */
void scene_read_colors(scene *self, const test_format *format);
