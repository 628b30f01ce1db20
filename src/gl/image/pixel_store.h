/* Where the pixels of a transfer lie, in the caller's memory or in a pixel buffer. */
#pragma once

#include "gl/image/client_format.h"
#include "render/transfer.h"

typedef enum gl_direction {
    GL_DIRECTION_UNPACK, /* From the caller. */
    GL_DIRECTION_PACK,
} gl_direction;

typedef struct gl_pixel_store {
    bool swaps_bytes, lsb_first;
    GLint row_length, image_height, skip_pixels, skip_rows, skip_images, alignment;
    GLint block_width, block_height, block_depth, block_size; /* For compressed images. */
} gl_pixel_store;

typedef struct gl_client_memory {
    const void *pointer; /* Or an offset into the bound pixel buffer. */
    bool is_bounded;     /* The call has a `bufSize`, which counts only without a buffer. */
    GLsizei capacity;
} gl_client_memory;

/* A transfer, in the terms of the call that asks for it. */
typedef struct gl_transfer {
    gl_direction direction;
    gl_client_format format;
    uint32_t dimensions; /* The modes for images count only with three. */
    uint32_t width, height, depth;
    gl_client_memory memory;
} gl_transfer;

typedef struct gl_client_pixels {
    render_rows rows; /* Of the first image. `first` is NULL where there are no pixels. */
    size_t image_stride;
} gl_client_pixels;

/* The compressed blocks that a run of pixels takes. */
static inline uint32_t gl_blocks_in(uint32_t pixels) {
    return (pixels + FORMAT_COMPRESSED_SIDE - 1) / FORMAT_COMPRESSED_SIDE;
}

/* Both return false if they report an error. What they find in a buffer is good until the call
 * ends. A NULL pointer is an error only for packing. */
bool gl_locate_pixels(gl_context *context, const gl_transfer *transfer, gl_client_pixels *pixels);
/* For blocks of a compressed format, whose rows are rows of blocks. The transfer's own format is
 * not used. */
bool gl_locate_blocks(gl_context *context, const gl_transfer *transfer, const gl_format *format,
                      gl_client_pixels *blocks);
