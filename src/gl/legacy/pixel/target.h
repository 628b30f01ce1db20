/* Where pixel rectangles and bitmaps go: the draw framebuffer, directly or as fragments. */
#pragma once

#include "gl/image/framebuffer.h"
#include "gl/legacy/vertices.h"

typedef struct gl_pixel_target {
    render_framebuffer surfaces;
    base_rectangle bounds; /* Inside the scissor. Empty if nothing may be drawn. */
} gl_pixel_target;

/* Returns false if it reports that the framebuffer is not complete, or that memory ran out. */
bool gl_open_pixel_target(gl_context *context, gl_pixel_target *target);

/* Whether a call goes on to make fragments. If it is for selection or feedback, it is reported. */
bool gl_rasterises_pixels(gl_context *context, GLenum token);

/* The raster position's x or y, on the grid that vertices are snapped to. */
double gl_raster_origin(const gl_context *context, uint32_t axis);

/* Whether colours would reach every draw buffer as they are, and do nothing else. */
bool gl_colors_pass_unchanged(gl_context *context, const gl_pixel_target *target);

enum {
    GL_FRAGMENT_QUEUE_LENGTH = 512
};

typedef struct gl_fragment_queue {
    gl_context *context;
    gl_fragment model; /* The raster position's depth and colour. */
    uint32_t count;
    gl_fragment fragments[GL_FRAGMENT_QUEUE_LENGTH];
} gl_fragment_queue;

void gl_start_fragments(gl_context *context, gl_fragment_queue *queue);
/* The caller may change the fragment until it next uses the queue. */
gl_fragment *gl_queue_fragment(gl_fragment_queue *queue, int32_t x, int32_t y);
void gl_send_fragments(gl_fragment_queue *queue);
