/* Packing and unpacking as IR. Each step mirrors one in format/format.c or format/number.c.
 *
 * These are in every fragment routine, so they count instructions: RGBA8 unpacks in 12 and packs in
 * 18. */
#include "routine/pixel.h"

#include "format/number.h"
#include "ir/maths.h"

#include <math.h>

enum {
    MANTISSA_BITS = 23,
    BIAS = 127,
    INFINITY_BITS = 0x7f800000,
    NAN_BITS = 0x7fc00000,
    /* The float 2^23. Adding it rounds a small positive number into the low bits. */
    ROUNDER_BITS = 0x4b000000,
};

static ir_value polynomial(ir_builder *builder, const float *terms, uint32_t count, ir_value x) {
    ir_value sum = ir_float(builder, terms[0]);
    for (uint32_t i = 1; i < count; i++) {
        sum = ir_ternary(builder, IR_FMA, sum, x, ir_float(builder, terms[i]));
    }
    return sum;
}

static ir_value shift_left(ir_builder *builder, ir_value value, uint32_t count) {
    return count ? ir_binary_word(builder, IR_SHIFT_LEFT, value, count) : value;
}

/* The channel's integer, with its sign if it has one. */
static ir_value extract(ir_builder *builder, format_channel channel, ir_value word) {
    uint32_t below = channel.offset % 32;
    uint32_t above = 32 - below - channel.bits;
    if (channel.bits == 32) {
        return word;
    }
    if (format_channel_is_signed(channel)) {
        return ir_binary_word(builder, IR_SHIFT_RIGHT_SIGNED, shift_left(builder, word, above),
                              above + below);
    }
    if (below) {
        word = ir_binary_word(builder, IR_SHIFT_RIGHT, word, below);
    }
    return above ? ir_binary_word(builder, IR_AND, word, format_channel_mask(channel)) : word;
}

/* The channel's integer as a float, times `scale`. */
static ir_value scaled(ir_builder *builder, format_channel channel, ir_value word, float scale) {
    uint32_t below = channel.offset % 32;
    bool is_signed = format_channel_is_signed(channel);

    ir_value value;
    if (!is_signed && channel.bits == 32) {
        value = ir_unsigned_to_float(builder, word);
    } else if (!is_signed && below + channel.bits < 32 && scale != 1) {
        /* The multiplication does the shift as well. */
        word = ir_binary_word(builder, IR_AND, word, format_channel_mask(channel) << below);
        value = ir_unary(builder, IR_INT_TO_FLOAT, word);
        scale /= (float)(1U << below);
    } else {
        value = ir_unary(builder, IR_INT_TO_FLOAT, extract(builder, channel, word));
    }
    return scale == 1 ? value : ir_binary_float(builder, IR_FMUL, value, scale);
}

static ir_value decode_normalised(ir_builder *builder, format_channel channel, ir_value word) {
    float max = (float)format_channel_max(channel);
    bool has_exact_reciprocal = channel.bits == 32;
    ir_value value =
        channel.bits <= FORMAT_NARROW_BITS || has_exact_reciprocal
            ? scaled(builder, channel, word, 1 / max)
            : ir_binary_float(builder, IR_FDIV, scaled(builder, channel, word, 1), max);
    return channel.number == FORMAT_SNORM ? ir_binary_float(builder, IR_FMAX, value, -1) : value;
}

static ir_value decode_srgb(ir_builder *builder, format_channel channel, ir_value word) {
    ir_value code = scaled(builder, channel, word, 1);
    ir_value straight = ir_binary_float(builder, IR_FMUL, code, 1 / (255 * FORMAT_SRGB_SLOPE));
    ir_value curved = polynomial(builder, format_srgb_decode_terms, FORMAT_SRGB_DECODE_TERMS, code);
    ir_value is_straight =
        ir_binary_float(builder, IR_FLESS_EQUAL, code, FORMAT_SRGB_LAST_STRAIGHT_CODE);
    return ir_select(builder, is_straight, straight, curved);
}

/* value >> count, rounded to nearest even, for a value under 2^31 and a count from 1 to 32. */
static ir_value shift_right_rounding(ir_builder *builder, ir_value value, ir_value count) {
    ir_value odd =
        ir_binary_word(builder, IR_AND, ir_binary(builder, IR_SHIFT_RIGHT, value, count), 1);
    ir_value under_half = ir_binary(builder, IR_SHIFT_RIGHT, ir_word(builder, INT32_MAX),
                                    ir_binary(builder, IR_SUB, ir_word(builder, 32), count));
    value = ir_binary(builder, IR_ADD, ir_binary(builder, IR_ADD, value, under_half), odd);
    return ir_binary(builder, IR_SHIFT_RIGHT, value, count);
}

static ir_value decode_double(ir_builder *builder, ir_value low, ir_value high) {
    enum {
        HIGH_MANTISSA_BITS = 20,
        DOUBLE_BIAS = 1023,
        DOUBLE_INFINITY = 0x7ff00000,
        SPARE_BITS = 7, /* The significand is kept to 31 bits, the last of them sticky. */
        LOW_DROPPED = 22,
    };
    ir_value magnitude = ir_binary_word(builder, IR_AND, high, INT32_MAX);
    ir_value sticky =
        ir_binary_word(builder, IR_UMIN, shift_left(builder, low, 32 - LOW_DROPPED), 1);
    ir_value significand = shift_left(builder, high, 32 - LOW_DROPPED);
    significand = ir_binary_word(builder, IR_AND, significand, INT32_MAX);
    significand = ir_binary_word(builder, IR_OR, significand, 1U << 30);
    significand = ir_binary(builder, IR_OR, significand, sticky);
    significand = ir_binary(builder, IR_OR, significand,
                            ir_binary_word(builder, IR_SHIFT_RIGHT, low, LOW_DROPPED));

    /* One less than the float's exponent field, since the significand's leading bit adds one. */
    ir_value exponent = ir_binary_word(builder, IR_SHIFT_RIGHT, magnitude, HIGH_MANTISSA_BITS);
    exponent = ir_binary_word(builder, IR_SUB, exponent, DOUBLE_BIAS - BIAS + 1);
    ir_value dropped = ir_binary(builder, IR_SUB, ir_word(builder, SPARE_BITS), exponent);
    dropped = ir_binary_word(builder, IR_SMAX, dropped, SPARE_BITS);
    dropped = ir_binary_word(builder, IR_SMIN, dropped, 32);
    exponent = ir_binary_word(builder, IR_SMAX, exponent, 0);
    exponent = ir_binary_word(builder, IR_SMIN, exponent, 2 * BIAS);

    ir_value bits = ir_binary(builder, IR_ADD, shift_left(builder, exponent, MANTISSA_BITS),
                              shift_right_rounding(builder, significand, dropped));
    bits = ir_binary_word(builder, IR_UMIN, bits, INFINITY_BITS);
    magnitude = ir_binary(builder, IR_OR, magnitude, ir_binary_word(builder, IR_UMIN, low, 1));
    ir_value is_nan = ir_binary(builder, IR_SLESS, ir_word(builder, DOUBLE_INFINITY), magnitude);
    bits = ir_select(builder, is_nan, ir_word(builder, NAN_BITS), bits);
    return ir_binary(builder, IR_OR, bits, ir_binary_word(builder, IR_AND, high, 1U << 31));
}

static ir_value decode_float(ir_builder *builder, format_channel channel, const ir_value *word) {
    switch (channel.bits) {
    case 64:
        return decode_double(builder, word[0], word[1]);
    case 32:
        return *word;
    case 16:
        return ir_half_to_float(builder,
                                channel.offset % 32 ? extract(builder, channel, *word) : *word);
    default:
        return ir_half_to_float(
            builder, shift_left(builder, extract(builder, channel, *word), 15U - channel.bits));
    }
}

static ir_value decode_shared_exponent(ir_builder *builder, format_channel channel, ir_value word) {
    ir_value exponent =
        ir_binary_word(builder, IR_SHIFT_RIGHT, word, FORMAT_SHARED_EXPONENT_OFFSET);
    exponent = ir_binary_word(builder, IR_ADD, exponent,
                              BIAS - FORMAT_EXPONENT_BIAS - FORMAT_SHARED_MANTISSA_BITS);
    return ir_binary(builder, IR_FMUL, scaled(builder, channel, word, 1),
                     shift_left(builder, exponent, MANTISSA_BITS));
}

static ir_value unpack_channel(ir_builder *builder, const format_layout *layout, uint32_t index,
                               const ir_value *words) {
    format_channel channel = layout->channels[index];
    const ir_value *word = &words[channel.offset / 32];
    switch (channel.number) {
    case FORMAT_UNORM:
    case FORMAT_SNORM:
        return format_channel_is_srgb(layout, index) ? decode_srgb(builder, channel, *word)
                                                     : decode_normalised(builder, channel, *word);
    case FORMAT_UINT:
    case FORMAT_SINT:
        return extract(builder, channel, *word);
    case FORMAT_USCALED:
    case FORMAT_SSCALED:
        return scaled(builder, channel, *word, 1);
    case FORMAT_FIXED:
        return scaled(builder, channel, *word, 1 / 65536.0F);
    case FORMAT_FLOAT:
        return layout->flags & FORMAT_SHARED_EXPONENT
                   ? decode_shared_exponent(builder, channel, *word)
                   : decode_float(builder, channel, word);
    default:
        return format_is_integer(layout) ? ir_word(builder, index == 3)
                                         : ir_float(builder, index == 3 ? 1 : 0);
    }
}

void routine_unpack(ir_builder *builder, const format_layout *layout, const ir_value *words,
                    ir_value color[4]) {
    ir_value channels[4];
    for (uint32_t i = 0; i < 4; i++) {
        channels[i] = unpack_channel(builder, layout, i, words);
    }
    memcpy(color, channels, sizeof channels);
}

static ir_value encode_srgb(ir_builder *builder, ir_value linear) {
    ir_value root = ir_unary(builder, IR_FSQRT, ir_unary(builder, IR_FSQRT, linear));
    ir_value curved = polynomial(builder, format_srgb_encode_terms, FORMAT_SRGB_ENCODE_TERMS, root);
    return ir_select(builder, ir_binary_float(builder, IR_FLESS, linear, FORMAT_SRGB_KNEE),
                     ir_binary_float(builder, IR_FMUL, linear, FORMAT_SRGB_SLOPE), curved);
}

static ir_value encode_snorm(ir_builder *builder, format_channel channel, ir_value value) {
    value = ir_select(builder, ir_binary(builder, IR_FEQUAL, value, value), value,
                      ir_float(builder, 0));
    value = ir_fclamp(builder, value, ir_float(builder, -1), ir_float(builder, 1));
    /* Half as much again keeps negative sums in the same binade. */
    ir_value rounder = ir_float(builder, 1.5F * base_bits_float(ROUNDER_BITS));
    ir_value max = ir_float(builder, (float)format_channel_max(channel));
    return ir_ternary(builder, IR_FMA, value, max, rounder);
}

static ir_value encode_unsigned_float(ir_builder *builder, uint32_t bits, ir_value value) {
    uint32_t mantissa_bits = bits - FORMAT_EXPONENT_BITS;
    uint32_t smallest_normal = (uint32_t)(BIAS + 1 - FORMAT_EXPONENT_BIAS) << MANTISSA_BITS;
    uint32_t infinity = ((1U << FORMAT_EXPONENT_BITS) - 1) << mantissa_bits;

    ir_value clamped = ir_fclamp(builder, value, ir_float(builder, 0),
                                 ir_float(builder, format_small_float_max(bits)));
    ir_value binade = ir_binary_word(builder, IR_AND, clamped, INFINITY_BITS);
    binade = ir_binary_word(builder, IR_UMAX, binade, smallest_normal);
    ir_value rounder =
        ir_binary_word(builder, IR_ADD, binade, (MANTISSA_BITS - mantissa_bits) << MANTISSA_BITS);
    ir_value significand =
        ir_binary(builder, IR_SUB, ir_binary(builder, IR_FADD, clamped, rounder), rounder);
    ir_value exponent = ir_binary_word(builder, IR_SHIFT_RIGHT,
                                       ir_binary_word(builder, IR_SUB, binade, smallest_normal),
                                       MANTISSA_BITS - mantissa_bits);

    ir_value code = ir_binary(builder, IR_ADD, significand, exponent);
    code = ir_select(builder, ir_binary_float(builder, IR_FEQUAL, value, INFINITY),
                     ir_word(builder, infinity), code);
    return ir_select(builder, ir_binary(builder, IR_FEQUAL, value, value), code,
                     ir_word(builder, infinity | 1U << (mantissa_bits - 1)));
}

static ir_value encode_shared_exponent(ir_builder *builder, const ir_value color[4]) {
    ir_value clamped[3];
    ir_value largest = ir_word(builder, 0);
    for (uint32_t i = 0; i < 3; i++) {
        clamped[i] = ir_fclamp(builder, color[i], ir_float(builder, 0),
                               ir_float(builder, FORMAT_SHARED_EXPONENT_MAX));
        largest = ir_binary(builder, IR_UMAX, largest, clamped[i]);
    }

    ir_value exponent = ir_binary_word(builder, IR_ADD, largest,
                                       1U << (MANTISSA_BITS - FORMAT_SHARED_MANTISSA_BITS));
    exponent = ir_binary_word(builder, IR_SHIFT_RIGHT, exponent, MANTISSA_BITS);
    exponent = ir_binary_word(builder, IR_SUB, exponent, BIAS - FORMAT_EXPONENT_BIAS - 1);
    exponent = ir_binary_word(builder, IR_SMAX, exponent, 0);
    ir_value top = ir_word(builder, BIAS + FORMAT_EXPONENT_BIAS + FORMAT_SHARED_MANTISSA_BITS + 1);
    ir_value to_halves =
        shift_left(builder, ir_binary(builder, IR_SUB, top, exponent), MANTISSA_BITS);

    ir_value code = shift_left(builder, exponent, FORMAT_SHARED_EXPONENT_OFFSET);
    for (uint32_t i = 0; i < 3; i++) {
        ir_value halves =
            ir_unary(builder, IR_FLOAT_TO_INT, ir_binary(builder, IR_FMUL, clamped[i], to_halves));
        ir_value mantissa =
            ir_binary_word(builder, IR_SHIFT_RIGHT, ir_binary_word(builder, IR_ADD, halves, 1), 1);
        code = ir_binary(builder, IR_OR, code,
                         shift_left(builder, mantissa, i * FORMAT_SHARED_MANTISSA_BITS));
    }
    return code;
}

/* Any channel but a narrow UNORM one, in the low bits of a word that has no others. */
static ir_value encode_channel(ir_builder *builder, format_channel channel, ir_value value) {
    uint32_t max = format_channel_max(channel);
    if (channel.bits == 32) {
        return value;
    }
    switch (channel.number) {
    case FORMAT_UNORM:
        value = ir_binary_float(builder, IR_FMUL, ir_saturate(builder, value), (float)max);
        return ir_unary(builder, IR_ROUND_TO_INT, value);
    case FORMAT_SNORM:
        value = encode_snorm(builder, channel, value);
        break;
    case FORMAT_UINT:
        return ir_binary_word(builder, IR_UMIN, value, max);
    case FORMAT_SINT:
        value =
            ir_binary_word(builder, IR_SMAX, ir_binary_word(builder, IR_SMIN, value, max), ~max);
        break;
    default:
        return channel.bits == 16 ? ir_float_to_half(builder, value)
                                  : encode_unsigned_float(builder, channel.bits, value);
    }
    return ir_binary_word(builder, IR_AND, value, format_channel_mask(channel));
}

static bool is_in_word(format_channel channel, uint32_t word) {
    return channel.number != FORMAT_ABSENT && channel.offset / 32U == word;
}

static bool is_narrow_unorm(format_channel channel) {
    return channel.number == FORMAT_UNORM && channel.bits <= FORMAT_NARROW_BITS;
}

/* A narrow UNORM channel is rounded by one fused multiply-add onto 2^23, whose exponent stays in
 * the word. Shifting drops it, except from the lowest channels. This is the sum of what is left. */
static uint32_t leftover_exponents(const format_layout *layout, uint32_t word) {
    uint32_t sum = 0;
    for (uint32_t i = 0; i < 4; i++) {
        format_channel channel = layout->channels[i];
        if (is_in_word(channel, word) && is_narrow_unorm(channel)) {
            sum += (uint32_t)ROUNDER_BITS << channel.offset % 32;
        }
    }
    return sum;
}

/* A channel in the middle of the word cancels the leftover for nothing, by starting from a larger
 * even number that its shift carries into the top byte. */
static ir_value encode_narrow_unorm(ir_builder *builder, const format_layout *layout,
                                    uint32_t index, ir_value value, uint32_t *leftover) {
    format_channel channel = layout->channels[index];
    uint32_t below = channel.offset % 32;
    uint32_t rounder = ROUNDER_BITS;
    if (below >= 10 && below < 24) {
        rounder += -*leftover >> below;
        *leftover = 0;
    }

    if (format_channel_is_srgb(layout, index)) {
        value = encode_srgb(builder, value);
    }
    return ir_ternary(builder, IR_FMA, value, ir_float(builder, (float)format_channel_max(channel)),
                      ir_word(builder, rounder));
}

static ir_value pack_word(ir_builder *builder, const format_layout *layout, const ir_value color[4],
                          uint32_t word) {
    uint32_t leftover = leftover_exponents(layout, word);
    ir_value sum = IR_NONE;
    for (uint32_t i = 0; i < 4; i++) {
        format_channel channel = layout->channels[i];
        if (!is_in_word(channel, word)) {
            continue;
        }
        ir_value code = is_narrow_unorm(channel)
                            ? encode_narrow_unorm(builder, layout, i, color[i], &leftover)
                            : encode_channel(builder, channel, color[i]);
        code = shift_left(builder, code, channel.offset % 32);
        sum = sum ? ir_binary(builder, IR_ADD, sum, code) : code;
    }
    if (leftover) {
        sum = ir_binary_word(builder, IR_SUB, sum, leftover);
    }
    return sum ? sum : ir_word(builder, 0);
}

void routine_pack_in_range(ir_builder *builder, const format_layout *layout,
                           const ir_value color[4], ir_value *words) {
    if (layout->flags & FORMAT_SHARED_EXPONENT) {
        words[0] = encode_shared_exponent(builder, color);
        return;
    }
    for (uint32_t word = 0; word * 4 < layout->size; word++) {
        words[word] = pack_word(builder, layout, color, word);
    }
}

void routine_pack(ir_builder *builder, const format_layout *layout, const ir_value color[4],
                  ir_value *words) {
    ir_value in_range[4];
    for (uint32_t i = 0; i < 4; i++) {
        in_range[i] =
            is_narrow_unorm(layout->channels[i]) ? ir_saturate(builder, color[i]) : color[i];
    }
    routine_pack_in_range(builder, layout, in_range, words);
}
