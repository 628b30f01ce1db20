/* The table of compressed formats, and the walk over an image's blocks. */
#include "format/compressed.h"

#include "format/compressed/codec.h"

enum {
    SIDE = FORMAT_COMPRESSED_SIDE,
    MAX_PARTS = 2,
};

typedef struct block_part {
    format_part_decoder *decode;
    format_part_encoder *encode;
    uint8_t variant;
    uint8_t size;
} block_part;

typedef struct compression_info {
    format_id decoded;
    block_part parts[MAX_PARTS];
} compression_info;

/* clang-format off */
#define RAMP(variant) {format_decode_ramp, format_encode_ramp, variant, 8}
#define COLORS(variant) {format_decode_colors, format_encode_colors, variant, 8}
#define BPTC {format_decode_bptc, format_encode_bptc, 0, 16}
#define BPTC_FLOAT(variant) {format_decode_bptc_float, format_encode_bptc_float, variant, 16}
#define ETC(variant) {format_decode_etc, format_encode_etc, variant, 8}
#define EAC(variant) {format_decode_eac, format_encode_eac, variant, 8}
#define NIBBLES {format_decode_nibbles, format_encode_nibbles, 0, 8}

static const compression_info compressions[FORMAT_COMPRESSION_COUNT] = {
    [FORMAT_RGTC1] = {FORMAT_R8_UNORM, {RAMP(0)}},
    [FORMAT_RGTC1_SIGNED] = {FORMAT_R8_SNORM, {RAMP(FORMAT_RAMP_SIGNED)}},
    [FORMAT_RGTC2] = {FORMAT_RG8_UNORM, {RAMP(0), RAMP(1)}},
    [FORMAT_RGTC2_SIGNED] = {FORMAT_RG8_SNORM, {RAMP(FORMAT_RAMP_SIGNED), RAMP(FORMAT_RAMP_SIGNED | 1)}},
    [FORMAT_DXT1_RGB] = {FORMAT_RGBX8_UNORM, {COLORS(FORMAT_COLORS_OR_BLACK)}},
    [FORMAT_DXT1_RGBA] = {FORMAT_RGBA8_UNORM, {COLORS(FORMAT_COLORS_OR_TRANSPARENT)}},
    [FORMAT_DXT3] = {FORMAT_RGBA8_UNORM, {NIBBLES, COLORS(FORMAT_COLORS_ALWAYS_FOUR)}},
    [FORMAT_DXT5] = {FORMAT_RGBA8_UNORM, {RAMP(3), COLORS(FORMAT_COLORS_ALWAYS_FOUR)}},
    [FORMAT_BPTC] = {FORMAT_RGBA8_UNORM, {BPTC}},
    [FORMAT_BPTC_FLOAT] = {FORMAT_RGBX16_FLOAT, {BPTC_FLOAT(false)}},
    [FORMAT_BPTC_SIGNED_FLOAT] = {FORMAT_RGBX16_FLOAT, {BPTC_FLOAT(true)}},
    [FORMAT_ETC2_RGB] = {FORMAT_RGBX8_UNORM, {ETC(false)}},
    [FORMAT_ETC2_PUNCHTHROUGH] = {FORMAT_RGBA8_UNORM, {ETC(true)}},
    [FORMAT_ETC2_RGBA] = {FORMAT_RGBA8_UNORM, {EAC(3), ETC(false)}},
    [FORMAT_EAC_R] = {FORMAT_R16_UNORM, {EAC(0)}},
    [FORMAT_EAC_R_SIGNED] = {FORMAT_R16_SNORM, {EAC(FORMAT_EAC_SIGNED)}},
    [FORMAT_EAC_RG] = {FORMAT_RG16_UNORM, {EAC(0), EAC(1)}},
    [FORMAT_EAC_RG_SIGNED] = {FORMAT_RG16_SNORM, {EAC(FORMAT_EAC_SIGNED), EAC(FORMAT_EAC_SIGNED | 1)}},
};
/* clang-format on */

format_id format_decoded_format(format_compression compression) {
    return compressions[compression].decoded;
}

uint32_t format_compressed_block_size(format_compression compression) {
    const block_part *parts = compressions[compression].parts;
    return (uint32_t)parts[0].size + parts[1].size;
}

size_t format_compressed_size(format_compression compression, uint32_t width, uint32_t height) {
    return base_align(width, SIDE) / SIDE * (base_align(height, SIDE) / SIDE) *
           format_compressed_block_size(compression);
}

static void store_block(const format_block_pixels *block, uint32_t width, uint32_t height,
                        size_t pixel_size, uint8_t *pixels, size_t stride) {
    for (uint32_t y = 0; y < height; y++, pixels += stride) {
        for (uint32_t x = 0; x < width; x++) {
            /* The usual size is a constant, so that its copy is one move. */
            if (pixel_size == sizeof(uint32_t)) {
                memcpy(pixels + x * pixel_size, block->channels[y * SIDE + x], sizeof(uint32_t));
            } else {
                memcpy(pixels + x * pixel_size, block->channels[y * SIDE + x], pixel_size);
            }
        }
    }
}

void format_decode(format_compression compression, const void *blocks, uint32_t width,
                   uint32_t height, void *pixels, size_t stride) {
    const compression_info *info = &compressions[compression];
    size_t pixel_size = format_layouts[info->decoded].size;
    const uint8_t *next = blocks;

    for (uint32_t y = 0; y < height; y += SIDE) {
        for (uint32_t x = 0; x < width; x += SIDE) {
            format_block_pixels block = {0};
            for (uint32_t i = 0; i < MAX_PARTS && info->parts[i].size; i++) {
                info->parts[i].decode(next, info->parts[i].variant, &block);
                next += info->parts[i].size;
            }
            store_block(&block, base_min_unsigned(width - x, SIDE),
                        base_min_unsigned(height - y, SIDE), pixel_size,
                        (uint8_t *)pixels + y * stride + x * pixel_size, stride);
        }
    }
}

/* A block that overhangs the image repeats the pixels that it has. */
static format_block_pixels load_block(const uint8_t *pixels, size_t stride, size_t pixel_size,
                                      uint32_t width, uint32_t height) {
    format_block_pixels block = {0};
    for (uint32_t i = 0; i < SIDE * SIDE; i++) {
        const uint8_t *pixel = pixels + i / SIDE % height * stride + i % SIDE % width * pixel_size;
        memcpy(block.channels[i], pixel, pixel_size);
    }
    return block;
}

void format_encode(format_compression compression, const void *pixels, size_t stride,
                   uint32_t width, uint32_t height, void *blocks) {
    const compression_info *info = &compressions[compression];
    size_t pixel_size = format_layouts[info->decoded].size;
    uint8_t *next = blocks;

    for (uint32_t y = 0; y < height; y += SIDE) {
        for (uint32_t x = 0; x < width; x += SIDE) {
            const uint8_t *corner = (const uint8_t *)pixels + y * stride + x * pixel_size;
            format_block_pixels block =
                load_block(corner, stride, pixel_size, width - x, height - y);
            for (uint32_t i = 0; i < MAX_PARTS && info->parts[i].size; i++) {
                info->parts[i].encode(&block, info->parts[i].variant, next);
                next += info->parts[i].size;
            }
        }
    }
}
