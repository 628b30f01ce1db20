/* How pixels and vertex attributes are laid out in bits. Plain values: any thread may call. */
#pragma once

#include "base/basics.h"

typedef enum format_number {
    FORMAT_ABSENT,
    FORMAT_UNORM,
    FORMAT_SNORM,
    FORMAT_UINT,
    FORMAT_SINT,
    FORMAT_USCALED, /* An integer that is read as the float of the same value. */
    FORMAT_SSCALED,
    FORMAT_FIXED, /* Signed 16.16. */
    FORMAT_FLOAT, /* Of 64, 32 or 16 bits, or unsigned of 11 or 10. */
} format_number;

typedef struct format_channel {
    uint8_t number; /* A format_number. */
    uint8_t bits;
    uint8_t offset; /* In bits, from the lowest of the little-endian whole. */
} format_channel;

typedef enum format_flag {
    FORMAT_SRGB = 1 << 0,
    FORMAT_SHARED_EXPONENT = 1 << 1,
    FORMAT_DEPTH = 1 << 2,   /* Channel 0 is a depth. */
    FORMAT_STENCIL = 1 << 3, /* The last channel present is a stencil value. */
} format_flag;

/* Describes stored pixels, a caller's pixels and vertex attributes alike. It has no padding, so it
 * can be part of a cache key. An absent channel reads as 0, or as 1 for the fourth. */
typedef struct format_layout {
    uint8_t size; /* In bytes. */
    uint8_t flags;
    format_channel channels[4]; /* Red, green, blue, alpha. */
} format_layout;

/* The formats that images are stored in. Their sizes are 1, 2, 4, 8, 12 or 16 bytes. Depth always
 * takes a whole word, whose order as a signed integer is the depth's order. */
typedef enum format_id {
    FORMAT_NONE,
#define FORMAT_ROW(name, ...) FORMAT_##name,
#include "format/formats.def"
#undef FORMAT_ROW
    FORMAT_COUNT
} format_id;

extern const format_layout format_layouts[FORMAT_COUNT];

/* `count` channels of one kind, side by side. */
format_layout format_array(format_number number, uint32_t bits, uint32_t count);

/* The format_number of the first channel present. */
static inline uint8_t format_first_number(const format_layout *layout) {
    uint32_t first = 0;
    while (first < 3 && layout->channels[first].number == FORMAT_ABSENT) {
        first++;
    }
    return layout->channels[first].number;
}

static inline bool format_is_integer(const format_layout *layout) {
    uint8_t number = format_first_number(layout);
    return number == FORMAT_UINT || number == FORMAT_SINT;
}

/* Alpha is always linear. */
static inline bool format_channel_is_srgb(const format_layout *layout, uint32_t index) {
    return (layout->flags & FORMAT_SRGB) && index < 3;
}

static inline format_layout format_without_srgb(format_layout layout) {
    layout.flags &= (uint8_t)~FORMAT_SRGB;
    return layout;
}

/* Whether every channel is a byte that stands for [0, 1] in proportion. */
bool format_has_linear_bytes(const format_layout *layout);

/* Every bit of the channel, at the bottom of a word. */
static inline uint32_t format_channel_mask(format_channel channel) {
    return channel.bits >= 32 ? UINT32_MAX : (1U << channel.bits) - 1;
}

/* The greatest integer that the channel holds, which for a normalised one stands for 1. */
static inline uint32_t format_channel_max(format_channel channel) {
    bool is_signed = channel.number == FORMAT_SNORM || channel.number == FORMAT_SINT ||
                     channel.number == FORMAT_SSCALED || channel.number == FORMAT_FIXED;
    return format_channel_mask(channel) >> is_signed;
}

static inline bool format_channel_is_signed(format_channel channel) {
    return format_channel_max(channel) != format_channel_mask(channel);
}

/* Four channels as a shader sees them: floats, unless the format is an integer one. */
typedef union format_color {
    float floats[4];
    int32_t integers[4];
    uint32_t words[4];
} format_color;

/* One pixel to and from its bytes. With FORMAT_SRGB in the layout, the colour is linear. Packing
 * clamps to the channel's range, takes NaN as 0 where the channel has none, rounds to nearest even
 * and leaves spare bits zero. Exact results need softgl's floating-point mode. */
void format_pack(const format_layout *layout, const format_color *color, void *bytes);
void format_unpack(const format_layout *layout, const void *bytes, format_color *color);

/* The same for `count` pixels side by side, and much faster for each. */
void format_pack_row(const format_layout *layout, const format_color *colors, uint32_t count,
                     void *bytes);
void format_unpack_row(const format_layout *layout, const void *bytes, uint32_t count,
                       format_color *colors);

/* One channel's bits, unconverted, in word `index` of each colour. The channel has at most 32 bits.
 * Inserting sets bits and clears none. */
void format_extract_row(const format_layout *layout, uint32_t index, const void *bytes,
                        uint32_t count, format_color *colors);
void format_insert_row(const format_layout *layout, uint32_t index, const format_color *colors,
                       uint32_t count, void *bytes);
