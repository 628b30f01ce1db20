#include "image_access.h"

static uint8_t *byte_of(const format_plane *plane, uint32_t x, uint32_t y, uint32_t sample,
                        uint32_t byte) {
    return format_pixel_at(plane, x, y) + (size_t)sample * plane->sample_stride +
           (size_t)(byte / 4) * FORMAT_WORD_STRIDE + byte % 4;
}

format_color test_get_pixel(render_surface surface, const format_layout *layout, int32_t x,
                            int32_t y, uint32_t sample) {
    format_plane plane = render_surface_plane(surface);
    uint8_t bytes[sizeof(format_color)];
    for (uint32_t i = 0; i < layout->size; i++) {
        bytes[i] = *byte_of(&plane, (uint32_t)x, (uint32_t)y, sample, i);
    }
    format_color color;
    format_unpack(layout, bytes, &color);
    return color;
}

static void random_pixel(const format_layout *layout, test_random *random, uint8_t *bytes) {
    bool has_sign = layout->channels[0].number != FORMAT_UNORM && !(layout->flags & FORMAT_DEPTH);
    format_color color;
    for (uint32_t i = 0; i < 4; i++) {
        if (format_is_integer(layout)) {
            uint32_t spare = 32 - base_max_unsigned(layout->channels[i].bits, 1);
            color.words[i] = format_channel_is_signed(layout->channels[i])
                                 ? (uint32_t)((int32_t)test_random_word(random) >> spare)
                                 : test_random_word(random) >> spare;
        } else {
            color.floats[i] = test_random_between(random, has_sign ? -1 : 0, 1);
        }
    }
    format_pack(layout, &color, bytes);
}

static void randomise_surface(render_surface surface, test_random *random) {
    const format_layout *layout = &format_layouts[surface.image->shape.format];
    const render_level *level = &surface.image->levels[surface.level];
    format_plane plane = render_surface_plane(surface);
    uint32_t area = level->width * level->height;
    for (uint32_t i = 0; i < area * surface.image->shape.samples; i++) {
        uint8_t bytes[sizeof(format_color)];
        random_pixel(layout, random, bytes);
        for (uint32_t byte = 0; byte < layout->size; byte++) {
            *byte_of(&plane, i % level->width, i % area / level->width, i / area, byte) =
                bytes[byte];
        }
    }
}

void test_randomise_image(render_image *image, test_random *random) {
    for (uint32_t level = 0; level < image->shape.levels; level++) {
        for (uint32_t layer = 0; layer < image->levels[level].layers; layer++) {
            randomise_surface((render_surface){image, level, layer}, random);
        }
    }
}
