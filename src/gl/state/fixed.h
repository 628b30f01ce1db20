/* The fixed-function state, as OpenGL gave it. One context's, on its thread. Face 0 is the front.
 */
#pragma once

#include "gl/get/value.h"
#include "render/state.h"

typedef struct gl_box {
    GLint x, y, width, height;
} gl_box;

typedef struct gl_view {
    GLfloat area[4]; /* x, y, width and height. */
    GLfloat depth_range[2];
    gl_box scissor;
} gl_view;

typedef struct gl_raster_state {
    gl_view views[IR_MAX_VIEWPORTS];
    bool tests_scissor[IR_MAX_VIEWPORTS];
    GLenum clip_origin, clip_depth;
    GLfloat outer_levels[4], inner_levels[2];
    bool discards, culls, clamps_depth, multisamples;
    bool clips[IR_MAX_CLIP_DISTANCES];
    GLenum cull_face, front_face, provoking_vertex;
    GLenum polygon_modes[2];
    bool offsets[GEOMETRY_POLYGON_MODE_COUNT];
    GLfloat offset_factor, offset_units;
    GLfloat line_width, point_size, point_fade_size;
    bool shader_sets_point_size;
    GLenum point_origin;
    bool smooths_lines, smooths_polygons;
    GLenum line_hint, polygon_hint, compression_hint, derivative_hint;
} gl_raster_state;

typedef struct gl_stencil_face {
    GLenum function;
    GLint reference;
    GLuint compare_mask, write_mask;
    GLenum on_stencil_fail, on_depth_fail, on_pass;
} gl_stencil_face;

typedef struct gl_blend_function {
    GLenum equation, source, destination;
} gl_blend_function;

typedef struct gl_blend {
    gl_blend_function color, alpha;
} gl_blend;

typedef struct gl_output_state {
    bool tests_depth, writes_depth, tests_stencil;
    GLenum depth_function;
    gl_stencil_face stencil[2];
    bool blends[IR_MAX_COLORS];
    gl_blend functions[IR_MAX_COLORS];
    GLfloat blend_color[4];
    uint8_t color_masks[IR_MAX_COLORS]; /* Bit 0 is red. */
    bool uses_logic, dithers, converts_srgb;
    GLenum logic;
    bool alpha_to_coverage, alpha_to_one, uses_coverage, inverts_coverage, uses_sample_mask;
    bool shades_samples;
    GLfloat coverage, shaded_fraction;
    GLbitfield sample_mask;
} gl_output_state;

/* A bit for each face that `face` names. Zero, after an error is reported, if it names none. */
uint32_t gl_faces(gl_context *context, GLenum face);

void gl_raster_state_start(gl_raster_state *state);
void gl_output_state_start(gl_output_state *state);

/* The first viewport's. With the test off, a rectangle that covers every framebuffer. */
base_rectangle gl_scissor_rectangle(const gl_raster_state *state);

/* Each fills in a zeroed description. */
void gl_views_describe(const gl_raster_state *state, render_viewport *descriptions);
void gl_raster_describe(const gl_raster_state *state, render_raster_state *description);
void gl_output_describe(const gl_output_state *state, render_output_state *description);

/* Whether any draw buffer blends with a fragment shader's second colour. */
bool gl_output_uses_second_color(const render_output_state *description);

gl_getter gl_get_size_limit, gl_get_stencil_reference, gl_get_color_mask, gl_get_sample_mask;

/* Clamps to [0, 1]. NaN gives 0. */
static inline float gl_saturate(double value) {
    return value > 1 ? 1.0F : value > 0 ? (float)value : 0.0F;
}
