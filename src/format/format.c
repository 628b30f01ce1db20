/* The table of storage formats, and conversion of rows of pixels.
 *
 * A row is converted a channel at a time, so that each choice is made once and the loops are tight.
 * routine/pixel.c gives the same bits in IR. */
#include "format/format.h"

#include "format/number.h"

#include <math.h>

enum {
    PACK_RUN = 64
};

const format_layout format_layouts[FORMAT_COUNT] = {
#define FORMAT_ROW(name, bytes, format_flags, ...) \
    [FORMAT_##name] = {bytes, format_flags, {__VA_ARGS__}},
#include "format/formats.def"
#undef FORMAT_ROW
};

format_layout format_array(format_number number, uint32_t bits, uint32_t count) {
    format_layout layout = {.size = (uint8_t)(bits / 8 * count)};
    for (uint32_t i = 0; i < count; i++) {
        layout.channels[i] = (format_channel){(uint8_t)number, (uint8_t)bits, (uint8_t)(bits * i)};
    }
    return layout;
}

bool format_has_linear_bytes(const format_layout *layout) {
    for (uint32_t i = 0; i < 4; i++) {
        format_channel channel = layout->channels[i];
        if (channel.number != FORMAT_ABSENT &&
            (channel.number != FORMAT_UNORM || channel.bits != 8)) {
            return false;
        }
    }
    return layout->flags == 0;
}

/* Moves a channel that touches `span` bytes, in the direction that `inserts` says. */
BASE_INLINE void move_span(format_channel channel, uint32_t span, bool inserts, uint8_t *bytes,
                           size_t pixel_size, format_color *colors, uint32_t index,
                           uint32_t count) {
    uint32_t shift = channel.offset % 8;
    uint32_t mask = format_channel_mask(channel);
    bytes += channel.offset / 8;
    for (uint32_t i = 0; i < count; i++, bytes += pixel_size) {
        uint32_t word = 0;
        memcpy(&word, bytes, span);
        if (inserts) {
            word |= (colors[i].words[index] & mask) << shift;
            memcpy(bytes, &word, span);
        } else {
            colors[i].words[index] = word >> shift & mask;
        }
    }
}

BASE_INLINE void move_channel(const format_layout *layout, uint32_t index, bool inserts,
                              uint8_t *bytes, format_color *colors, uint32_t count) {
    format_channel channel = layout->channels[index];
    switch ((channel.offset % 8 + channel.bits + 7) / 8) {
    case 1:
        move_span(channel, 1, inserts, bytes, layout->size, colors, index, count);
        break;
    case 2:
        move_span(channel, 2, inserts, bytes, layout->size, colors, index, count);
        break;
    case 3:
        move_span(channel, 3, inserts, bytes, layout->size, colors, index, count);
        break;
    default:
        move_span(channel, 4, inserts, bytes, layout->size, colors, index, count);
        break;
    }
}

void format_extract_row(const format_layout *layout, uint32_t index, const void *bytes,
                        uint32_t count, format_color *colors) {
    move_channel(layout, index, false, (uint8_t *)bytes, colors, count);
}

void format_insert_row(const format_layout *layout, uint32_t index, const format_color *colors,
                       uint32_t count, void *bytes) {
    move_channel(layout, index, true, bytes, (format_color *)colors, count);
}

static void extend_signs(format_channel channel, format_color *colors, uint32_t index,
                         uint32_t count) {
    uint32_t sign = 1U << (channel.bits - 1);
    for (uint32_t i = 0; i < count; i++) {
        colors[i].words[index] = (colors[i].words[index] ^ sign) - sign;
    }
}

static void scale_to_floats(bool is_signed, float scale, format_color *colors, uint32_t index,
                            uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        int64_t value = is_signed ? (int64_t)colors[i].integers[index] : colors[i].words[index];
        colors[i].floats[index] = (float)value * scale;
    }
}

static void decode_normalised(format_channel channel, format_color *colors, uint32_t index,
                              uint32_t count) {
    bool is_signed = channel.number == FORMAT_SNORM;
    bool is_narrow = channel.bits <= FORMAT_NARROW_BITS;
    float max = (float)format_channel_max(channel);

    scale_to_floats(is_signed, is_narrow ? 1 / max : 1, colors, index, count);
    for (uint32_t i = 0; !is_narrow && i < count; i++) {
        colors[i].floats[index] /= max;
    }
    for (uint32_t i = 0; is_signed && i < count; i++) {
        colors[i].floats[index] = format_clamp(colors[i].floats[index], -1, 1);
    }
}

static void decode_channel(format_channel channel, format_color *colors, uint32_t index,
                           uint32_t count) {
    bool is_signed = format_channel_is_signed(channel);
    if (is_signed) {
        extend_signs(channel, colors, index, count);
    }

    switch (channel.number) {
    case FORMAT_UNORM:
    case FORMAT_SNORM:
        decode_normalised(channel, colors, index, count);
        break;
    case FORMAT_USCALED:
    case FORMAT_SSCALED:
        scale_to_floats(is_signed, 1, colors, index, count);
        break;
    case FORMAT_FIXED:
        scale_to_floats(true, 1 / 65536.0F, colors, index, count);
        break;
    case FORMAT_FLOAT:
        for (uint32_t i = 0; channel.bits < 32 && i < count; i++) {
            colors[i].floats[index] =
                format_small_float_decode(colors[i].words[index], channel.bits);
        }
        break;
    default:
        break;
    }
}

static void unpack_channel(const format_layout *layout, uint32_t index, const uint8_t *bytes,
                           uint32_t count, format_color *colors) {
    format_channel channel = layout->channels[index];
    if (channel.number == FORMAT_ABSENT) {
        uint32_t one = format_is_integer(layout) ? 1 : base_float_bits(1);
        for (uint32_t i = 0; i < count; i++) {
            colors[i].words[index] = index == 3 ? one : 0;
        }
    } else if (channel.bits == 64) {
        for (uint32_t i = 0; i < count; i++) {
            double value;
            memcpy(&value, bytes + (size_t)i * layout->size + channel.offset / 8, sizeof value);
            colors[i].floats[index] = (float)value;
        }
    } else if (format_channel_is_srgb(layout, index)) {
        format_extract_row(layout, index, bytes, count, colors);
        for (uint32_t i = 0; i < count; i++) {
            colors[i].floats[index] = format_srgb_decode(colors[i].words[index]);
        }
    } else {
        format_extract_row(layout, index, bytes, count, colors);
        decode_channel(channel, colors, index, count);
    }
}

void format_unpack_row(const format_layout *layout, const void *bytes, uint32_t count,
                       format_color *colors) {
    if (layout->flags & FORMAT_SHARED_EXPONENT) {
        for (uint32_t i = 0; i < count; i++) {
            uint32_t code;
            memcpy(&code, (const uint8_t *)bytes + i * sizeof code, sizeof code);
            format_shared_exponent_decode(code, colors[i].floats);
            colors[i].floats[3] = 1;
        }
        return;
    }
    for (uint32_t index = 0; index < 4; index++) {
        unpack_channel(layout, index, bytes, count, colors);
    }
}

/* Rounds value * scale, clamped to [low, high]. A double holds a narrow channel's product exactly.
 * Depth's 24 bits are multiplied as floats, which is all that a routine can afford. */
static void round_to_integers(format_channel channel, double scale, double low,
                              format_color *colors, uint32_t index, uint32_t count) {
    double high = format_channel_max(channel);
    for (uint32_t i = 0; i < count; i++) {
        double value = (double)colors[i].floats[index] * scale;
        value = isnan(value) ? 0 : value;
        value = value > low ? value : low;
        value = value < high ? value : high;
        colors[i].words[index] = (uint32_t)llrint(channel.bits == 24 ? (float)value : value);
    }
}

static void encode_channel(format_channel channel, format_color *colors, uint32_t index,
                           uint32_t count) {
    uint32_t max = format_channel_max(channel);
    double lowest = format_channel_is_signed(channel) ? -(double)max - 1 : 0;

    switch (channel.number) {
    case FORMAT_UNORM:
        round_to_integers(channel, max, 0, colors, index, count);
        break;
    case FORMAT_SNORM:
        round_to_integers(channel, max, -(double)max, colors, index, count);
        break;
    case FORMAT_USCALED:
    case FORMAT_SSCALED:
        round_to_integers(channel, 1, lowest, colors, index, count);
        break;
    case FORMAT_FIXED:
        round_to_integers(channel, 65536, lowest, colors, index, count);
        break;
    case FORMAT_UINT:
        for (uint32_t i = 0; i < count; i++) {
            colors[i].words[index] = base_min_unsigned(colors[i].words[index], max);
        }
        break;
    case FORMAT_SINT:
        for (uint32_t i = 0; i < count; i++) {
            colors[i].integers[index] =
                base_clamp(colors[i].integers[index], (int32_t)lowest, (int32_t)max);
        }
        break;
    default:
        for (uint32_t i = 0; channel.bits < 32 && i < count; i++) {
            colors[i].words[index] =
                format_small_float_encode(colors[i].floats[index], channel.bits);
        }
        break;
    }
}

/* Spoils the colours' word `index`. */
static void pack_channel(const format_layout *layout, uint32_t index, format_color *colors,
                         uint32_t count, uint8_t *bytes) {
    format_channel channel = layout->channels[index];
    if (channel.bits == 64) {
        for (uint32_t i = 0; i < count; i++) {
            double value = colors[i].floats[index];
            memcpy(bytes + (size_t)i * layout->size + channel.offset / 8, &value, sizeof value);
        }
        return;
    }

    for (uint32_t i = 0; format_channel_is_srgb(layout, index) && i < count; i++) {
        colors[i].floats[index] = format_srgb_encode(format_clamp(colors[i].floats[index], 0, 1));
    }
    encode_channel(channel, colors, index, count);
    format_insert_row(layout, index, colors, count, bytes);
}

static void pack_run(const format_layout *layout, const format_color *colors, uint32_t count,
                     uint8_t *bytes) {
    if (layout->flags & FORMAT_SHARED_EXPONENT) {
        for (uint32_t i = 0; i < count; i++) {
            uint32_t code = format_shared_exponent_encode(colors[i].floats);
            memcpy(bytes + i * sizeof code, &code, sizeof code);
        }
        return;
    }

    format_color scratch[PACK_RUN];
    memcpy(scratch, colors, count * sizeof *colors);
    memset(bytes, 0, (size_t)count * layout->size);
    for (uint32_t index = 0; index < 4; index++) {
        if (layout->channels[index].number != FORMAT_ABSENT) {
            pack_channel(layout, index, scratch, count, bytes);
        }
    }
}

void format_pack_row(const format_layout *layout, const format_color *colors, uint32_t count,
                     void *bytes) {
    for (uint32_t done = 0; done < count; done += PACK_RUN) {
        pack_run(layout, colors + done, base_min_unsigned(count - done, PACK_RUN),
                 (uint8_t *)bytes + (size_t)done * layout->size);
    }
}

void format_pack(const format_layout *layout, const format_color *color, void *bytes) {
    pack_run(layout, color, 1, bytes);
}

void format_unpack(const format_layout *layout, const void *bytes, format_color *color) {
    format_unpack_row(layout, bytes, 1, color);
}
