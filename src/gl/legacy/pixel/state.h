/* Pixel transfer, zoom and the accumulation buffer, and the calls that the rest of src/gl makes to
 * them. One context's, on its thread. */
#pragma once

#include "gl/get/value.h"
#include "render/transfer.h"

enum {
    GL_LIMIT_PIXEL_MAP = 256,
    GL_PIXEL_MAP_COUNT = 10,
    GL_SCALED_DEPTH = 4, /* Its place after the colours, among the scales and biases. */
};

/* With the read buffer, this is GL_PIXEL_MODE_BIT. */
typedef struct gl_pixel_mode_group {
    bool maps_colors, maps_stencils;
    GLint index_shift, index_offset;
    float scales[5], biases[5];
    float zoom[2];
} gl_pixel_mode_group;

typedef struct gl_pixel_map {
    uint32_t last; /* One less than the size. */
    float values[GL_LIMIT_PIXEL_MAP];
} gl_pixel_map;

typedef struct gl_accumulation {
    format_color *pixels; /* In rows. NULL until it is first used, and taken as zero till then. */
    uint32_t width, height;
} gl_accumulation;

typedef struct gl_pixel_state {
    gl_pixel_mode_group modes;
    float accumulation_clear[4]; /* GL_ACCUM_BUFFER_BIT. */
    gl_accumulation accumulation;
    gl_pixel_map maps[GL_PIXEL_MAP_COUNT]; /* In the order of their names. */
} gl_pixel_state;

/* Every profile starts this state, so that a transfer need not ask which it is in. */
void gl_pixel_state_start(gl_pixel_state *state);
void gl_pixel_state_free(gl_pixel_state *state);

/* Has the pixel transfer operations applied to rows, if they would change anything. */
void gl_apply_pixel_transfer(const gl_context *context, render_rows *rows);
/* An unscaled blit inside both surfaces, with those operations. False when memory runs out. */
bool gl_blit_with_pixel_transfer(gl_context *context, const render_blit *blit);

/* glClear's GL_ACCUM_BUFFER_BIT. */
void gl_clear_accumulation(gl_context *context);

gl_getter gl_get_pixel_map_size, gl_get_accumulation_bits;
