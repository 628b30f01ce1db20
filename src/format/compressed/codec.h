/* The codecs of single blocks. Pixels are four channels of a byte each, in rows of four. */
#pragma once

#include "base/basics.h"

typedef struct format_block_pixels {
    uint8_t channels[16][4];
} format_block_pixels;

/* A block is one or two parts, each of which holds some of the channels. `variant` is the part's
 * own, from the enumerations below. */
typedef void format_part_decoder(const uint8_t *part, uint32_t variant,
                                 format_block_pixels *pixels);
typedef void format_part_encoder(const format_block_pixels *pixels, uint32_t variant,
                                 uint8_t *part);

/* One channel as two ends and three bits a pixel: RGTC, and DXT5's alpha. The variant is the
 * channel's number, with this flag or without. */
enum {
    FORMAT_RAMP_SIGNED = 4
};
format_part_decoder format_decode_ramp;
format_part_encoder format_encode_ramp;

/* S3TC's colours, as two ends and two bits a pixel. The variant says what the order of the ends
 * chooses between: four colours, and three with something else. */
enum {
    FORMAT_COLORS_ALWAYS_FOUR,
    FORMAT_COLORS_OR_BLACK,
    FORMAT_COLORS_OR_TRANSPARENT,
};
format_part_decoder format_decode_colors;
format_part_encoder format_encode_colors;

/* DXT3's alpha, as four bits a pixel. It has no variants. */
format_part_decoder format_decode_nibbles;
format_part_encoder format_encode_nibbles;
