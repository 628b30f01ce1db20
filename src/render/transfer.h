/* Moves pixels between images and callers' memory, and from image to image. Each call takes effect
 * in order with the recorded draws, and is complete when it returns. */
#pragma once

#include "render/image.h"

/* A step between unpacking pixels and packing them again, run on any thread. `layout` is the one
 * that they came from. A depth or a stencil value comes alone, as the first channel. */
typedef struct render_adjustment {
    void (*apply)(const void *data, const format_layout *layout, format_color *colors,
                  uint32_t count);
    const void *data;
} render_adjustment;

/* Rows of pixels in a caller's memory. Nothing need be aligned. */
typedef struct render_rows {
    void *first;      /* The bottom left pixel of the area. */
    ptrdiff_t stride; /* Bytes to the row above. */
    /* Values convert as numbers, with no sRGB step. With both FORMAT_DEPTH and FORMAT_STENCIL, the
     * surface's image and its stencil image are transferred together. */
    format_layout layout;
    uint8_t swapped_size; /* 2 or 4 to reverse each run of that many bytes; otherwise 0. */
    bool clamps;          /* Clamp colours to [0, 1] last of all, whatever the result can hold. */
    render_adjustment adjustment; /* Zero for none. */
} render_rows;

/* The area lies inside the surface. A multisampled surface is resolved as it is read. */
void render_read_pixels(render_context *context, render_surface surface, base_rectangle area,
                        const render_rows *rows);
void render_write_pixels(render_context *context, render_surface surface, base_rectangle area,
                         const render_rows *rows);

typedef struct render_blit {
    render_surface source, destination; /* Colour, depth or stencil: one image each. */
    /* Corners as glBlitFramebuffer takes them: reversed to mirror, and of any size. */
    base_rectangle source_area, destination_area;
    base_rectangle scissor;
    bool is_linear;
    bool converts_srgb;
} render_blit;

/* Scales, converts and resolves. Returns false when memory runs out. */
bool render_blit_pixels(render_context *context, const render_blit *blit);

/* Copies a whole surface, with its stencil, to another of the same size and format. */
void render_copy_surface(render_context *context, render_surface source,
                         render_surface destination);

/* Fills the levels after `base_level`, up to `last_level`, each from the one before. */
void render_generate_mipmaps(render_context *context, render_image *image, uint32_t base_level,
                             uint32_t last_level);
