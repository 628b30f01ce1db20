/* Vertices that are given one by one, and drawn in blocks. One context's, on its thread. */
#pragma once

#include "gl/vertex/array.h"

/* Each family of calls that sets a conventional attribute. `attribute` is an ir_attribute, and
 * setting IR_ATTRIBUTE_VERTEX makes a vertex. */
void gl_set_conventional(gl_context *context, uint32_t attribute, GLint size, GLenum type,
                         gl_reading reading, const void *values);
void gl_set_packed_conventional(gl_context *context, uint32_t attribute, GLint size, GLenum type,
                                gl_reading reading, const GLuint *value);
/* The attribute of a GL_TEXTUREi, or after reporting an error one that the two above pass over. */
uint32_t gl_texture_attribute(gl_context *context, GLenum texture);
/* glRect*, glRasterPos* and glWindowPos*. */
void gl_draw_rectangle(gl_context *context, GLenum type, const void *first, const void *second);
void gl_set_raster_position(gl_context *context, GLint size, GLenum type, const void *values);
void gl_set_window_position(gl_context *context, GLint size, GLenum type, const void *values);

/* Sets a generic or conventional attribute to four words. Between glBegin and glEnd, location 0
 * and IR_ATTRIBUTE_VERTEX make a vertex. */
void gl_set_current(gl_context *context, uint32_t location, const format_color *value);

/* Vertices in a buffer. Each has four words for every attribute in `attributes`, in order of
 * location; the other attributes have their current values. */
typedef struct gl_vertex_block {
    render_buffer *buffer;
    uint32_t attributes; /* A bit for each location. Positions are at IR_ATTRIBUTE_VERTEX. */
    size_t offset;       /* Of vertex 0. */
    /* If not NULL, ranges are of these 32-bit indices, and start at bytes. */
    render_buffer *indices;
} gl_vertex_block;

/* Draws as glMultiDrawArrays would, whatever vertex array is bound. Calls in a row with one block
 * share their state, and so are nearly free. The buffer need live only through the call. */
void gl_draw_block(gl_context *context, const gl_vertex_block *block, GLenum mode,
                   const render_range *ranges, uint32_t range_count);

/* Reads an enabled array's element, from a buffer or from the caller's memory. */
void gl_read_array(gl_context *context, uint32_t location, uint32_t element, format_color *value);

/* A pixel of glDrawPixels, glCopyPixels or glBitmap. */
typedef struct gl_fragment {
    float x, y; /* Whole numbers. */
    float depth, unused;
    float color[4];
} gl_fragment;

/* Sends fragments through texturing, fog or the fragment shader, and all that follows. Their other
 * values are the raster position's. The render mode is GL_RENDER. */
void gl_draw_fragments(gl_context *context, const gl_fragment *fragments, uint32_t count);
/* Whether those steps would leave each fragment's colour as it is, and discard none. */
bool gl_fragments_are_unshaded(gl_context *context);
/* In selection or feedback mode: reports the raster position under a token such as
 * GL_BITMAP_TOKEN. */
void gl_report_raster_position(gl_context *context, GLenum token);
/* Whether GL_CLAMP_FRAGMENT_COLOR is in effect for the draw framebuffer. */
bool gl_clamps_fragment_colors(gl_context *context);
