/* The codecs of single blocks. */
#pragma once

#include "base/basics.h"

/* Pixels of the decoded format in rows of four, each at the start of eight bytes. */
typedef union format_block_pixels {
    uint8_t channels[16][8];
    uint16_t halves[16][4];
} format_block_pixels;

/* `value` repeated downward to fill a byte. It has at least four bits. */
static inline int32_t format_widen_to_byte(uint32_t value, uint32_t bits) {
    return (int32_t)(value << (8 - bits) | value >> (2 * bits - 8));
}

static inline int32_t format_extend_sign(uint32_t value, uint32_t bits) {
    uint32_t sign = 1U << (bits - 1);
    return (int32_t)(((value & (2 * sign - 1)) ^ sign) - sign);
}

/* A block is one or two parts, each of which holds some of the channels. A decoder finds its
 * channels zero. `variant` is the part's own, from the enumerations below. */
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

/* BPTC's bytes, with no variants; and its half floats, whose variant is whether they are signed. */
format_part_decoder format_decode_bptc;
format_part_encoder format_encode_bptc;
format_part_decoder format_decode_bptc_float;
format_part_encoder format_encode_bptc_float;

/* ETC2's colours. The variant is whether they have punch-through alpha. */
format_part_decoder format_decode_etc;
format_part_encoder format_encode_etc;

/* One channel of EAC. The variant is the channel's number: red or green of 11 bits, which may have
 * this flag, or alpha of 8. */
enum {
    FORMAT_EAC_SIGNED = 4
};
format_part_decoder format_decode_eac;
format_part_encoder format_encode_eac;
