/* An image in OpenGL's sense: a renderbuffer's pixels, a window's, or one level of one face of a
 * texture. It is a format, a size, and a place in some render_image. It is guarded as its owner is.
 *
 * Sizes here are the renderer's: the rows of a 1D array are layers, and so are a volume's slices.
 */
#pragma once

#include "gl/image/pixel_store.h"

enum {
    GL_LIMIT_IMAGE_SIDE = FORMAT_MAX_SIDE,
    GL_LIMIT_VOLUME_SIDE = 2048,
    GL_LIMIT_LAYERS = 2048,
    GL_LIMIT_SAMPLES = FORMAT_MAX_SAMPLES,
};

typedef struct gl_extent {
    uint32_t width, height, layers;
} gl_extent;

/* A part of an image. */
typedef struct gl_region {
    uint32_t x, y, layer;
    gl_extent size;
} gl_region;

typedef struct gl_image_shape {
    const gl_format *format; /* NULL for an image that was never defined. */
    gl_extent size;
    uint8_t samples;              /* 0, or GL_LIMIT_SAMPLES. */
    bool varies_sample_locations; /* As the caller allowed. They never do. */
} gl_image_shape;

typedef struct gl_image {
    gl_image_shape shape;
    render_surface surface; /* The first layer, holding a reference. None if the image is empty. */
    uint8_t *blocks;        /* A compressed image's own bytes, for reading back. */
} gl_image;

static inline bool gl_extent_is_empty(gl_extent size) {
    return !size.width || !size.height || !size.layers;
}

static inline bool gl_extents_are_equal(gl_extent a, gl_extent b) {
    return a.width == b.width && a.height == b.height && a.layers == b.layers;
}

static inline gl_region gl_image_whole(const gl_image *image) {
    return (gl_region){.size = image->shape.size};
}

/* The storage that holds an image of this shape and nothing else. */
render_image_shape gl_image_storage_shape(const gl_image_shape *shape);
/* NULL when memory runs out, which it does not report. */
render_image *gl_image_create_storage(gl_context *context, const render_image_shape *shape);
/* Reports why that gave NULL. Always false, like gl_fail. */
bool gl_fail_for_storage(gl_context *context, render_image_shape shape);

/* Retains the surface's image, and releases the one before. */
void gl_image_place(gl_image *image, render_surface surface);
/* Leaves the image undefined. */
void gl_image_free(gl_image *image);

/* Where one layer keeps a component: its stencil values may be apart from the rest. */
render_surface gl_image_surface(const gl_image *image, uint32_t layer, gl_component component);

/* Sets every pixel to zero. */
void gl_image_erase(gl_context *context, gl_image *image);
/* Before its storage is read directly: alpha and luminance formats have channels that anything may
 * write, and that must read as zero. */
void gl_image_erase_spare_channels(gl_context *context, const gl_image *image);

/* Both do nothing where there are no pixels. Writing also renews a compressed image's blocks. */
void gl_image_write(gl_context *context, gl_image *image, gl_region region,
                    const gl_client_pixels *pixels);
void gl_image_read(gl_context *context, const gl_image *image, const gl_client_pixels *pixels);

/* The rest is for compressed images. A region is of whole blocks, or ends where the image does. */

size_t gl_compressed_size(const gl_format *format, gl_extent size);
void gl_image_write_blocks(gl_context *context, gl_image *image, gl_region region,
                           const gl_client_pixels *blocks);
void gl_image_read_blocks(const gl_image *image, const gl_client_pixels *blocks);
/* After pixels were stored directly: encodes them, and replaces them with what the blocks decode
 * to, so that sampling and reading back agree. Does nothing to an uncompressed image. */
void gl_image_compress(gl_context *context, gl_image *image, gl_region region);
