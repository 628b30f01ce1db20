/* S3TC's colour part and DXT3's alpha part (EXT_texture_compression_s3tc). */
#include "format/compressed/fit.h"

enum {
    ALPHA = 3,
    OPAQUE_FROM = 128,
    TRANSPARENT_INDEX = 3,
};

typedef struct color_part {
    uint16_t ends[2];
    uint32_t indices;
} color_part;

static const struct { uint32_t offset, max; } fields[3] = {{11, 31}, {5, 63}, {0, 31}};

static bool has_four_colors(const color_part *part, uint32_t variant) {
    return variant == FORMAT_COLORS_ALWAYS_FOUR || part->ends[0] > part->ends[1];
}

static void make_palette(const color_part *part, uint32_t variant, format_points *palette) {
    bool has_four = has_four_colors(part, variant);
    for (uint32_t c = 0; c < 3; c++) {
        uint32_t max = fields[c].max;
        uint32_t first = (part->ends[0] >> fields[c].offset & max) * UINT8_MAX;
        uint32_t second = (part->ends[1] >> fields[c].offset & max) * UINT8_MAX;
        uint32_t sixths[4] = {6 * first, 6 * second, 3 * (first + second), 0};
        if (has_four) {
            sixths[2] = 4 * first + 2 * second;
            sixths[3] = 2 * first + 4 * second;
        }
        for (uint32_t i = 0; i < 4; i++) {
            palette->colors[i][c] = (int32_t)((sixths[i] + 3 * max) / (6 * max));
        }
    }
}

void format_decode_colors(const uint8_t *part, uint32_t variant, format_block_pixels *pixels) {
    color_part colors;
    memcpy(&colors, part, sizeof colors);
    format_points palette = {0};
    make_palette(&colors, variant, &palette);

    for (uint32_t i = 0; i < 16; i++) {
        uint32_t index = colors.indices >> (2 * i) & 3;
        for (uint32_t c = 0; c < 3; c++) {
            pixels->channels[i][c] = (uint8_t)palette.colors[index][c];
        }
        if (variant == FORMAT_COLORS_OR_TRANSPARENT) {
            bool is_opaque = index != TRANSPARENT_INDEX || has_four_colors(&colors, variant);
            pixels->channels[i][ALPHA] = is_opaque ? UINT8_MAX : 0;
        }
    }
}

static uint16_t quantise(const int32_t *color) {
    uint32_t code = 0;
    for (uint32_t c = 0; c < 3; c++) {
        code |= (color[c] * fields[c].max + UINT8_MAX / 2) / UINT8_MAX << fields[c].offset;
    }
    return (uint16_t)code;
}

/* `transparent` has a bit for each pixel whose colour does not count. */
static color_part choose_ends(const format_points *points, uint32_t transparent) {
    uint32_t pair[2];
    format_furthest_pair(points, transparent, pair);
    color_part part = {
        .ends = {quantise(points->colors[pair[0]]), quantise(points->colors[pair[1]])}};

    /* Only ascending ends leave an index for transparency. */
    if ((part.ends[0] > part.ends[1]) == (transparent != 0)) {
        part = (color_part){.ends = {part.ends[1], part.ends[0]}};
    }
    return part;
}

void format_encode_colors(const format_block_pixels *pixels, uint32_t variant, uint8_t *part) {
    uint32_t transparent = 0;
    for (uint32_t i = 0; variant == FORMAT_COLORS_OR_TRANSPARENT && i < 16; i++) {
        transparent |= (uint32_t)(pixels->channels[i][ALPHA] < OPAQUE_FROM) << i;
    }

    format_points points = format_points_of(pixels, 3);
    color_part colors = choose_ends(&points, transparent);
    format_points palette = {0};
    make_palette(&colors, variant, &palette);
    uint32_t count = has_four_colors(&colors, variant) ? 4 : 3;
    for (uint32_t i = 0; i < 16; i++) {
        uint32_t index = transparent >> i & 1
                             ? TRANSPARENT_INDEX
                             : format_nearest(points.colors[i], &palette, count, NULL);
        colors.indices |= index << (2 * i);
    }
    memcpy(part, &colors, sizeof colors);
}

void format_decode_nibbles(const uint8_t *part, uint32_t variant, format_block_pixels *pixels) {
    (void)variant;
    for (uint32_t i = 0; i < 16; i++) {
        pixels->channels[i][ALPHA] = (uint8_t)((part[i / 2] >> (i % 2 * 4) & 15) * 17);
    }
}

void format_encode_nibbles(const format_block_pixels *pixels, uint32_t variant, uint8_t *part) {
    (void)variant;
    for (uint32_t i = 0; i < 16; i += 2) {
        uint32_t low = (pixels->channels[i][ALPHA] + 8U) / 17;
        uint32_t high = (pixels->channels[i + 1][ALPHA] + 8U) / 17;
        part[i / 2] = (uint8_t)(low | high << 4);
    }
}
