/* Where bitmaps and plain tables lie, in the caller's memory or in a pixel buffer. Each function
 * returns false if it reports an error. What it finds in a buffer is good until the call ends. */
#pragma once

#include "gl/image/pixel_store.h"

typedef struct gl_bits {
    uint8_t *first; /* NULL where there are no bits. */
    ptrdiff_t stride;
    size_t image_stride;
    uint32_t skipped; /* The bits of each row's first byte that come before it. */
    bool lsb_first;
} gl_bits;

bool gl_locate_bits(gl_context *context, gl_direction direction, gl_client_memory memory,
                    uint32_t width, uint32_t height, gl_bits *bits);
/* For any number of dimensions. The transfer's own format is not used. */
bool gl_locate_bit_images(gl_context *context, gl_transfer transfer, gl_bits *bits);

/* The pixel store does not count for a table. */
bool gl_locate_table(gl_context *context, gl_direction direction, gl_client_memory memory,
                     uint32_t length, uint8_t entry_size, void **entries);

static inline gl_bits gl_bits_of_image(gl_bits bits, uint32_t image) {
    bits.first += image * bits.image_stride;
    return bits;
}

static inline uint8_t *gl_byte_of_bit(const gl_bits *bits, uint32_t x, uint32_t y) {
    return bits->first + (ptrdiff_t)y * bits->stride + (x + bits->skipped) / 8;
}

static inline uint8_t gl_mask_of_bit(const gl_bits *bits, uint32_t x) {
    uint32_t place = (x + bits->skipped) % 8;
    return (uint8_t)(1U << (bits->lsb_first ? place : 7 - place));
}

static inline bool gl_bit_is_set(const gl_bits *bits, uint32_t x, uint32_t y) {
    return *gl_byte_of_bit(bits, x, y) & gl_mask_of_bit(bits, x);
}
