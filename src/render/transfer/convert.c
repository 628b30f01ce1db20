/* Choosing and running conversions. Every method gives the bits that unpacking and packing would,
 * except that rescaling is exact where a float would not be. */
#include "render/transfer/convert.h"

#include "format/number.h"
#include "render/transfer/vector.h"

#include <math.h>

enum {
    RUN = FORMAT_TILE_SIDE,
    WORD = sizeof(uint32_t),
    ENCODING_FLAGS = FORMAT_SRGB | FORMAT_SHARED_EXPONENT,
};

format_layout render_depth_layout(format_layout layout) {
    return (format_layout){layout.size, FORMAT_DEPTH, {layout.channels[0]}};
}

format_layout render_stencil_layout(format_layout layout) {
    uint32_t last = 3;
    while (last > 0 && layout.channels[last].number == FORMAT_ABSENT) {
        last--;
    }
    return (format_layout){layout.size, FORMAT_STENCIL, {layout.channels[last]}};
}

static void add_shift(render_converter *converter, format_channel from, format_channel to) {
    render_shift shift = {(uint32_t)base_max(to.offset - from.offset, 0),
                          (uint32_t)base_max(from.offset - to.offset, 0),
                          format_channel_mask(to) << to.offset};
    for (uint32_t i = 0; i < converter->shift_count; i++) {
        if (converter->shifts[i].left == shift.left && converter->shifts[i].right == shift.right) {
            converter->shifts[i].mask |= shift.mask;
            return;
        }
    }
    converter->shifts[converter->shift_count++] = shift;
}

static bool plan_shifts(render_converter *converter) {
    if (converter->from.size > WORD || converter->to.size > WORD) {
        return false;
    }
    format_color defaults;
    format_unpack(&converter->from, &(uint32_t){0}, &defaults);
    format_pack(&converter->to, &defaults, &converter->fill);

    for (uint32_t i = 0; i < 4; i++) {
        format_channel from = converter->from.channels[i];
        format_channel to = converter->to.channels[i];
        if (from.number == FORMAT_ABSENT || to.number == FORMAT_ABSENT) {
            continue;
        }
        if (from.number != to.number || from.bits != to.bits) {
            return false;
        }
        add_shift(converter, from, to);
    }
    return format_is_integer(&converter->from) == format_is_integer(&converter->to);
}

static render_method choose_method(render_converter *converter) {
    const format_layout *from = &converter->from;
    const format_layout *to = &converter->to;
    if (converter->clamps || converter->adjustment.apply ||
        ((from->flags ^ to->flags) & ENCODING_FLAGS)) {
        return RENDER_BY_COLORS;
    }
    if (from->size == to->size && memcmp(from->channels, to->channels, sizeof to->channels) == 0) {
        return RENDER_BY_COPYING;
    }
    if (plan_shifts(converter)) {
        return RENDER_BY_SHIFTING;
    }

    format_channel depth = from->channels[0];
    bool is_one_depth = ((from->flags | to->flags) & FORMAT_DEPTH) &&
                        depth.number == FORMAT_UNORM && from->channels[1].number == FORMAT_ABSENT &&
                        to->channels[1].number == FORMAT_ABSENT;
    if (is_one_depth && to->channels[0].number == FORMAT_UNORM) {
        return RENDER_BY_RESCALING;
    }
    if (is_one_depth && depth.bits == 24 && from->size == WORD && to->size == WORD &&
        to->channels[0].number == FORMAT_FLOAT) {
        return RENDER_BY_DIVIDING;
    }
    return RENDER_BY_COLORS;
}

render_converter render_make_adjusting_converter(format_layout from, format_layout to, bool clamps,
                                                 render_adjustment adjustment) {
    bool can_exceed = (adjustment.apply || format_first_number(&from) != FORMAT_UNORM) &&
                      !format_is_integer(&from);
    render_converter converter = {
        .from = from, .to = to, .clamps = clamps && can_exceed, .adjustment = adjustment};
    converter.method = choose_method(&converter);
    return converter;
}

render_converter render_make_converter(format_layout from, format_layout to, bool clamps) {
    return render_make_adjusting_converter(from, to, clamps, (render_adjustment){0});
}

/* Every pixel but the last few moves as a whole word, whose spare bytes do no harm. */
static void widen(const uint8_t *pixels, size_t size, uint32_t count, uint32_t *words) {
    size_t i = 0;
    for (; i * size + WORD <= count * size; i++) {
        memcpy(&words[i], pixels + i * size, WORD);
    }
    for (; i < count; i++) {
        memcpy(&words[i], pixels + i * size, size);
    }
}

static void narrow(const uint32_t *words, size_t size, uint32_t count, uint8_t *pixels) {
    size_t i = 0;
    for (; i * size + WORD <= count * size; i++) {
        memcpy(pixels + i * size, &words[i], WORD);
    }
    for (; i < count; i++) {
        memcpy(pixels + i * size, &words[i], size);
    }
}

static void shift_vectors(const render_converter *converter, const render_words *from,
                          uint32_t count, render_words *to) {
    render_words fill = (render_words){0} + converter->fill;
    for (uint32_t term = 0; term < base_max_unsigned(converter->shift_count, 1); term++) {
        render_shift shift = converter->shifts[term];
        for (uint32_t i = 0; i < count; i++) {
            to[i] = (term ? to[i] : fill) | (from[i] << shift.left >> shift.right & shift.mask);
        }
    }
}

static void divide_vectors(format_channel depth, const render_words *from, uint32_t count,
                           render_words *to) {
    uint32_t max = format_channel_max(depth);
    for (uint32_t i = 0; i < count; i++) {
        render_integers codes = (render_integers)(from[i] >> depth.offset & max);
        to[i] = (render_words)(__builtin_convertvector(codes, render_floats) / (float)max);
    }
}

/* Runs of whole vectors of words are used where they lie. */
static void convert_words(const render_converter *converter, const uint8_t *from, uint32_t count,
                          uint8_t *to) {
    uint32_t widened[RUN], converted[RUN];
    bool widens = converter->from.size != WORD || count % 4 != 0;
    bool narrows = converter->to.size != WORD || count % 4 != 0;
    if (widens) {
        memset(widened, 0, sizeof widened);
        widen(from, converter->from.size, count, widened);
    }

    const render_words *input = widens ? (const void *)widened : from;
    render_words *output = narrows ? (void *)converted : to;
    if (converter->method == RENDER_BY_SHIFTING) {
        shift_vectors(converter, input, (count + 3) / 4, output);
    } else {
        divide_vectors(converter->from.channels[0], input, (count + 3) / 4, output);
    }
    if (narrows) {
        narrow(converted, converter->to.size, count, to);
    }
}

static void rescale(const render_converter *converter, const uint8_t *from, uint32_t count,
                    uint8_t *to) {
    double ratio = (double)format_channel_max(converter->to.channels[0]) /
                   format_channel_max(converter->from.channels[0]);
    format_color codes[RUN];
    format_extract_row(&converter->from, 0, from, count, codes);
    for (uint32_t i = 0; i < count; i++) {
        codes[i].words[0] = (uint32_t)llrint(codes[i].words[0] * ratio);
    }
    memset(to, 0, (size_t)count * converter->to.size);
    format_insert_row(&converter->to, 0, codes, count, to);
}

/* Takes a value from the way that one layout unpacks to the way that another packs. */
static uint32_t change_number(const render_converter *converter, uint32_t word) {
    uint8_t from = format_first_number(&converter->from);
    int64_t value = from == FORMAT_SINT ? (int64_t)(int32_t)word : word;
    if (!format_is_integer(&converter->from)) {
        value = (int64_t)format_clamp(base_bits_float(word), -0x1p32F, 0x1p32F);
    }
    if (!format_is_integer(&converter->to)) {
        return base_float_bits((float)value);
    }
    /* A stencil value is masked, where a colour is clamped. */
    if (converter->to.flags & FORMAT_STENCIL) {
        return (uint32_t)value & format_channel_max(converter->to.channels[0]);
    }
    bool is_signed = format_first_number(&converter->to) == FORMAT_SINT;
    int64_t low = is_signed ? INT32_MIN : 0;
    int64_t high = is_signed ? INT32_MAX : UINT32_MAX;
    return (uint32_t)(value < low ? low : value > high ? high : value);
}

static void convert_colors(const render_converter *converter, const uint8_t *from, uint32_t count,
                           uint8_t *to) {
    format_color colors[RUN];
    format_unpack_row(&converter->from, from, count, colors);
    if (converter->adjustment.apply) {
        converter->adjustment.apply(converter->adjustment.data, &converter->from, colors, count);
    }

    bool has_integers = format_is_integer(&converter->from) || format_is_integer(&converter->to);
    for (uint32_t i = 0; (converter->clamps || has_integers) && i < 4 * count; i++) {
        format_color *color = &colors[i / 4];
        if (converter->clamps) {
            color->floats[i % 4] = format_clamp(color->floats[i % 4], 0, 1);
        }
        if (has_integers) {
            color->words[i % 4] = change_number(converter, color->words[i % 4]);
        }
    }
    format_pack_row(&converter->to, colors, count, to);
}

void render_convert(const render_converter *converter, const uint8_t *from, uint32_t count,
                    uint8_t *to) {
    switch (converter->method) {
    case RENDER_BY_COPYING:
        memcpy(to, from, (size_t)count * converter->to.size);
        break;
    case RENDER_BY_SHIFTING:
    case RENDER_BY_DIVIDING:
        convert_words(converter, from, count, to);
        break;
    case RENDER_BY_RESCALING:
        rescale(converter, from, count, to);
        break;
    case RENDER_BY_COLORS:
        convert_colors(converter, from, count, to);
        break;
    }
}

void render_swap_bytes(uint8_t *bytes, size_t size, uint32_t unit) {
    for (size_t start = 0; unit > 1 && start + unit <= size; start += unit) {
        for (size_t low = start, high = start + unit - 1; low < high; low++, high--) {
            uint8_t byte = bytes[low];
            bytes[low] = bytes[high];
            bytes[high] = byte;
        }
    }
}
