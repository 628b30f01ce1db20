/* Compressed textures, in blocks of 4 x 4 pixels. Plain values: any thread may call.
 *
 * Nothing samples a compressed block. An image is decoded as it is uploaded, into an ordinary
 * storage format. An sRGB variant has the same blocks, and the sRGB twin of that format. */
#pragma once

#include "format/format.h"

typedef enum format_compression {
    FORMAT_UNCOMPRESSED,
    FORMAT_RGTC1,
    FORMAT_RGTC1_SIGNED,
    FORMAT_RGTC2,
    FORMAT_RGTC2_SIGNED,
    FORMAT_DXT1_RGB,
    FORMAT_DXT1_RGBA,
    FORMAT_DXT3,
    FORMAT_DXT5,
    FORMAT_BPTC,
    FORMAT_BPTC_FLOAT,
    FORMAT_BPTC_SIGNED_FLOAT,
    FORMAT_ETC2_RGB,
    FORMAT_ETC2_PUNCHTHROUGH,
    FORMAT_ETC2_RGBA,
    FORMAT_EAC_R,
    FORMAT_EAC_R_SIGNED,
    FORMAT_EAC_RG,
    FORMAT_EAC_RG_SIGNED,
    FORMAT_COMPRESSION_COUNT,
} format_compression;

enum {
    FORMAT_COMPRESSED_SIDE = 4
};

/* No function here takes FORMAT_UNCOMPRESSED. */
format_id format_decoded_format(format_compression compression);
uint32_t format_compressed_block_size(format_compression compression);
/* The bytes of an image: whole blocks, row after row with no padding. */
size_t format_compressed_size(format_compression compression, uint32_t width, uint32_t height);

/* `pixels` holds `width` x `height` pixels of the decoded format, in rows `stride` bytes apart. The
 * sides need not be multiples of four. Nothing need be aligned. */
void format_decode(format_compression compression, const void *blocks, uint32_t width,
                   uint32_t height, void *pixels, size_t stride);
void format_encode(format_compression compression, const void *pixels, size_t stride,
                   uint32_t width, uint32_t height, void *blocks);
