/* Makes the images of a default framebuffer. Any thread may call. */
#pragma once

#include "gl/drawable.h"

typedef struct platform_pixel_format {
    format_id color;
    format_id depth; /* May be FORMAT_NONE. */
    bool has_stencil;
    uint32_t samples; /* 1 or 4. */
} platform_pixel_format;

/* Sides are from 1 to FORMAT_MAX_SIDE. When memory runs out it returns false, and holds nothing. */
bool platform_drawable_create(gl_drawable *drawable, platform_pixel_format format, uint32_t width,
                              uint32_t height, base_budget *budget);
/* A zeroed drawable may be freed. */
void platform_drawable_free(gl_drawable *drawable);

static inline bool platform_is_side(int32_t side) {
    return side >= 1 && side <= FORMAT_MAX_SIDE;
}

/* The whole of one of a drawable's images. The renderer is one that the calling thread may use. */
void platform_read_image(render_context *renderer, render_image *image, const render_rows *rows);
void platform_write_image(render_context *renderer, render_image *image, const render_rows *rows);
