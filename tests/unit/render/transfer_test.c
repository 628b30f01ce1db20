/* Reads, writes, blits and mipmaps, each against a calculation made one pixel at a time. */
#include "image_access.h"

#include "render/transfer.h"
#include "render/transfer/convert.h"

#include <math.h>

/* More than one tile each way, and no multiple of a block. */
enum {
    WIDTH = 75,
    HEIGHT = 70,
    STRIDE = WIDTH * 16 + 3,
    UNTOUCHED = 0xa5,
};

static render_context *context;
static test_random generator = {1};
static uint8_t memory[HEIGHT * STRIDE + 1];

static const base_rectangle everywhere = {0, 0, WIDTH, HEIGHT};
static const base_rectangle across_tiles = {53, 57, 74, 69};

#define CHANNEL(number, bits, offset) \
    { FORMAT_##number, bits, offset }

static const format_layout client_layouts[] = {
    {4,
     0,
     {CHANNEL(UNORM, 8, 16), CHANNEL(UNORM, 8, 8), CHANNEL(UNORM, 8, 0), CHANNEL(UNORM, 8, 24)}},
    {3, 0, {CHANNEL(UNORM, 8, 0), CHANNEL(UNORM, 8, 8), CHANNEL(UNORM, 8, 16)}},
    {1, 0, {[3] = CHANNEL(UNORM, 8, 0)}},
    {2, 0, {CHANNEL(UNORM, 5, 0), CHANNEL(UNORM, 6, 5), CHANNEL(UNORM, 5, 11)}},
    {4, 0, {CHANNEL(FLOAT, 32, 0)}},
    {12, 0, {CHANNEL(FLOAT, 32, 0), CHANNEL(FLOAT, 32, 32), CHANNEL(FLOAT, 32, 64)}},
};

static render_surface create_surface(render_image_shape shape) {
    render_image *image = render_image_create(NULL, &shape);
    render_image_prepare_write(context, image);
    test_randomise_image(image, &generator);
    return (render_surface){.image = image};
}

static render_surface random_surface(format_id format, uint32_t samples) {
    return create_surface((render_image_shape){format, WIDTH, HEIGHT, 1, 1, samples, false, false});
}

static format_color through(const format_layout *layout, format_color color) {
    uint8_t bytes[sizeof color];
    format_pack(layout, &color, bytes);
    format_unpack(layout, bytes, &color);
    return color;
}

static uint8_t *client_pixel(const render_rows *rows, base_rectangle area, int32_t x, int32_t y) {
    return (uint8_t *)rows->first + (y - area.bottom) * rows->stride +
           (ptrdiff_t)(x - area.left) * rows->layout.size;
}

static void check_rows_match(render_surface surface, base_rectangle area, const render_rows *rows,
                             bool were_read) {
    format_layout stored = format_without_srgb(format_layouts[surface.image->shape.format]);
    for (int32_t y = area.bottom; y < area.top; y++) {
        for (int32_t x = area.left; x < area.right; x++) {
            format_color inside = test_get_pixel(surface, &stored, x, y, 0);
            format_color outside;
            format_unpack(&rows->layout, client_pixel(rows, area, x, y), &outside);
            format_color expected =
                were_read ? through(&rows->layout, inside) : through(&stored, outside);
            assert_memory_equal(were_read ? &outside : &inside, &expected, sizeof expected);
        }
        assert_int_equal(*client_pixel(rows, area, area.right, y), UNTOUCHED);
    }
}

/* What is read is written back somewhere else, so that the write has something to change. */
static void check_read_and_write(render_surface surface, format_layout layout,
                                 base_rectangle area) {
    render_rows rows = {.first = memory + 1 + (ptrdiff_t)(HEIGHT - 1) * STRIDE, .stride = -STRIDE};
    rows.layout = format_without_srgb(layout);
    memset(memory, UNTOUCHED, sizeof memory);
    render_read_pixels(context, surface, area, &rows);
    check_rows_match(surface, area, &rows, true);

    area = (base_rectangle){area.left - 1, area.bottom - 1, area.right - 1, area.top - 1};
    const format_layout *stored = &format_layouts[surface.image->shape.format];
    format_color beside = test_get_pixel(surface, stored, area.right, area.bottom, 0);
    render_write_pixels(context, surface, area, &rows);
    check_rows_match(surface, area, &rows, false);
    format_color after = test_get_pixel(surface, stored, area.right, area.bottom, 0);
    assert_memory_equal(&beside, &after, sizeof after);
}

static void every_format_reads_and_writes_as_its_pixels_convert(void **state) {
    (void)state;
    for (format_id format = FORMAT_NONE + 1; format < FORMAT_COUNT; format++) {
        const format_layout *layout = &format_layouts[format];
        render_surface surface = random_surface(format, 1);
        check_read_and_write(surface, *layout, (base_rectangle){1, 50, WIDTH, HEIGHT});
        if (format_is_integer(layout)) {
            check_read_and_write(surface, format_array(format_first_number(layout), 8, 3),
                                 across_tiles);
        } else if (layout->flags & FORMAT_DEPTH) {
            check_read_and_write(surface, format_array(FORMAT_FLOAT, 32, 1), across_tiles);
        } else {
            for (size_t i = 0; i < BASE_COUNT(client_layouts); i++) {
                check_read_and_write(surface, client_layouts[i], across_tiles);
            }
        }
        render_image_release(surface.image);
    }
}

static uint32_t converted(format_layout from, format_layout to, bool clamps, uint32_t pixel) {
    render_converter converter = render_make_converter(from, to, clamps);
    uint32_t result = 0;
    render_convert(&converter, (const uint8_t *)&pixel, 1, (uint8_t *)&result);
    return result;
}

static void numbers_of_different_kinds_convert_by_value(void **state) {
    (void)state;
    format_layout floats = format_array(FORMAT_FLOAT, 32, 1);
    format_layout words = format_array(FORMAT_UINT, 32, 1),
                  integers = format_array(FORMAT_SINT, 32, 1);
    format_layout depth = format_layouts[FORMAT_DEPTH24], stencil = format_layouts[FORMAT_STENCIL8];
    assert_int_equal(converted(integers, words, false, (uint32_t)-5), 0);
    assert_int_equal(converted(words, integers, false, UINT32_MAX), INT32_MAX);
    assert_int_equal(converted(words, stencil, false, 0x1234), 0x34);
    assert_int_equal(converted(stencil, floats, false, 7), base_float_bits(7));
    assert_int_equal(converted(floats, floats, true, base_float_bits(1.5F)), base_float_bits(1));
    assert_int_equal(converted(depth, format_array(FORMAT_UNORM, 32, 1), false, 0xc01234),
                     0xc01234bf);
    assert_int_equal(converted(format_array(FORMAT_UNORM, 32, 1), depth, false, 0xc01234bf),
                     0xc01234);
}

static void depth_and_stencil_travel_together(void **state) {
    (void)state;
    render_surface surface =
        create_surface((render_image_shape){FORMAT_DEPTH24, 2, 1, 1, 1, 1, false, true});
    uint32_t written[2] = {0x12345678, 0xfedcba98}, read[2];
    base_rectangle area = {0, 0, 2, 1};
    render_rows rows = {
        .first = written,
        .layout = {4, FORMAT_DEPTH | FORMAT_STENCIL, {CHANNEL(UNORM, 24, 8), CHANNEL(UINT, 8, 0)}}};
    render_write_pixels(context, surface, area, &rows);

    rows.first = read;
    rows.swapped_size = 4;
    render_read_pixels(context, surface, area, &rows);
    assert_int_equal(read[0], 0x78563412);
    assert_int_equal(read[1], 0x98badcfe);
    rows = (render_rows){.first = read, .layout = format_layouts[FORMAT_STENCIL8]};
    render_read_pixels(context, surface, area, &rows);
    assert_memory_equal(read, "\x78\x98", 2);
    render_image_release(surface.image);
}

static void add_pixel(render_surface surface, int32_t x, int32_t y, uint32_t sample, double weight,
                      double sum[4]) {
    const render_level *level = &surface.image->levels[surface.level];
    const format_layout *layout = &format_layouts[surface.image->shape.format];
    format_color color =
        test_get_pixel(surface, layout, base_clamp(x, 0, (int32_t)level->width - 1),
                       base_clamp(y, 0, (int32_t)level->height - 1), sample);
    for (uint32_t i = 0; i < 4; i++) {
        sum[i] += weight * (format_is_integer(layout) ? (double)color.words[i] : color.floats[i]);
    }
}

/* The pixel must be what a value very near the exact one rounds to. */
static void assert_pixel_is(render_surface surface, int32_t x, int32_t y, uint32_t sample,
                            const double exact[4]) {
    const format_layout *layout = &format_layouts[surface.image->shape.format];
    format_color actual = test_get_pixel(surface, layout, x, y, sample);
    format_color low, high;
    for (uint32_t i = 0; i < 4; i++) {
        low.floats[i] = (float)(exact[i] - 1e-5);
        high.floats[i] = (float)(exact[i] + 1e-5);
    }
    low = through(layout, low);
    high = through(layout, high);
    for (uint32_t i = 0; i < 4; i++) {
        if (format_is_integer(layout)) {
            assert_true(actual.words[i] == exact[i]);
        } else if (!(actual.floats[i] >= low.floats[i] && actual.floats[i] <= high.floats[i])) {
            fail_msg("(%d, %d) has %g for %g", x, y, actual.floats[i], exact[i]);
        }
    }
}

static double source_of(int32_t pixel, int32_t to_start, int32_t to_end, int32_t start,
                        int32_t end) {
    return start + (pixel + 0.5 - to_start) * ((double)end - start) / ((double)to_end - to_start);
}

/* Returns whether the blit writes the pixel. */
static bool blitted(const render_blit *blit, int32_t x, int32_t y, uint32_t sample, double sum[4]) {
    base_rectangle from = blit->source_area, to = blit->destination_area;
    double u = source_of(x, to.left, to.right, from.left, from.right);
    double v = source_of(y, to.bottom, to.top, from.bottom, from.top);
    if ((x < to.left) == (x < to.right) || (y < to.bottom) == (y < to.top) || u < 0 || v < 0 ||
        u >= WIDTH || v >= HEIGHT ||
        base_is_empty(base_intersect(blit->scissor, (base_rectangle){x, y, x + 1, y + 1}))) {
        return false;
    }

    const render_image_shape *shape = &blit->source.image->shape;
    const format_layout *layout = &format_layouts[shape->format];
    bool averages = shape->samples > blit->destination.image->shape.samples &&
                    !format_is_integer(layout) && !(layout->flags & FORMAT_DEPTH);
    for (uint32_t i = 0; i < 4; i++) {
        if (blit->is_linear) {
            double column = floor(u - 0.5) + (i & 1), row = floor(v - 0.5) + (i >> 1);
            double weight = (1 - fabs(u - 0.5 - column)) * (1 - fabs(v - 0.5 - row));
            add_pixel(blit->source, (int32_t)column, (int32_t)row, 0, weight, sum);
        } else {
            add_pixel(blit->source, (int32_t)u, (int32_t)v, averages ? i : sample % shape->samples,
                      0.25, sum);
        }
    }
    return true;
}

static render_surface twin_of(render_surface surface) {
    render_surface twin = {.image = render_image_create(NULL, &surface.image->shape)};
    render_copy_surface(context, surface, twin);
    return twin;
}

static void check_blit(render_blit blit) {
    render_surface source = twin_of(blit.source), before = twin_of(blit.destination);
    assert_true(render_blit_pixels(context, &blit));
    blit.source = source;
    for (int32_t i = 0; i < WIDTH * HEIGHT; i += 7) {
        uint32_t sample = (uint32_t)i % before.image->shape.samples;
        double exact[4] = {0};
        if (!blitted(&blit, i % WIDTH, i / WIDTH, sample, exact)) {
            add_pixel(before, i % WIDTH, i / WIDTH, sample, 1, exact);
        }
        assert_pixel_is(blit.destination, i % WIDTH, i / WIDTH, sample, exact);
    }
    render_image_release(source.image);
    render_image_release(before.image);
}

/* The first UNSCALED_AREAS pairs have equal sizes. */
enum {
    UNSCALED_AREAS = 5
};
static const base_rectangle blit_areas[][2] = {
    {{0, 0, WIDTH, HEIGHT}, {0, 0, WIDTH, HEIGHT}},
    {{-3, 9, 80, 68}, {2, -2, 85, 57}},
    {{0, 0, 72, 68}, {0, 68, 72, 0}},
    {{70, 5, 3, 66}, {1, 2, 68, 63}},
    {{70, 66, 3, 5}, {68, 63, 1, 2}},
    {{10, 20, 30, 45}, {-5, 3, 73, 90}},
    {{90, -10, -8, 75}, {7, 9, 50, 40}},
    {{INT32_MIN, INT32_MIN, INT32_MAX, INT32_MAX},
     {INT32_MIN + 9, INT32_MIN, INT32_MAX, INT32_MAX}},
};

static void check_blits(render_surface source, render_surface destination, size_t count,
                        bool may_filter) {
    for (size_t i = 0; i < count; i++) {
        render_blit blit = {source,
                            destination,
                            blit_areas[i][0],
                            blit_areas[i][1],
                            i % 3 == 1 ? (base_rectangle){5, 6, 69, 200} : everywhere,
                            false,
                            true};
        check_blit(blit);
        blit.is_linear = true;
        if (may_filter && i >= UNSCALED_AREAS) {
            check_blit(blit);
        }
    }
}

static void blits_clip_mirror_scale_and_convert(void **state) {
    (void)state;
    static const format_id pairs[][2] = {
        {FORMAT_RGBA8_UNORM, FORMAT_RGBA8_UNORM}, {FORMAT_RGBX8_UNORM, FORMAT_RGBA8_UNORM},
        {FORMAT_RGBA8_SRGB, FORMAT_RGB32_FLOAT},  {FORMAT_RGBA16_FLOAT, FORMAT_RGBA8_SRGB},
        {FORMAT_R8_UNORM, FORMAT_RGB565_UNORM},   {FORMAT_RG8_UINT, FORMAT_RGBA32_UINT},
    };
    for (size_t i = 0; i < BASE_COUNT(pairs); i++) {
        render_surface source = random_surface(pairs[i][0], 1);
        render_surface destination = random_surface(pairs[i][1], 1);
        check_blits(source, destination, BASE_COUNT(blit_areas), pairs[i][0] != FORMAT_RG8_UINT);
        render_image_release(source.image);
        render_image_release(destination.image);
    }
}

static void an_overlapping_blit_reads_the_old_pixels(void **state) {
    (void)state;
    render_surface surface = random_surface(FORMAT_RGBA8_UNORM, 1);
    check_blits(surface, surface, BASE_COUNT(blit_areas), true);
    render_image_release(surface.image);
}

static void samples_resolve_copy_and_spread(void **state) {
    (void)state;
    static const format_id formats[] = {FORMAT_RGBA8_UNORM,  FORMAT_RG8_UNORM, FORMAT_RGBA8_SRGB,
                                        FORMAT_RGBA16_FLOAT, FORMAT_R16_SINT,  FORMAT_DEPTH24};
    for (size_t i = 0; i < BASE_COUNT(formats); i++) {
        render_surface many = random_surface(formats[i], 4), other = random_surface(formats[i], 4);
        render_surface one = random_surface(formats[i], 1);
        check_blits(many, one, UNSCALED_AREAS, false);
        check_blits(many, other, 1, false);
        check_blits(one, other, 1, false);
        render_image_release(many.image);
        render_image_release(other.image);
        render_image_release(one.image);
    }
}

/* The share of a new pixel that an old one lies under. */
static double overlap(uint32_t pixel, uint32_t size, uint32_t old_pixel, uint32_t old_size) {
    double scale = (double)size / old_size;
    return fmax(0, fmin(pixel + 1, (old_pixel + 1) * scale) - fmax(pixel, old_pixel * scale));
}

static void check_reduced_pixel(render_surface surface, uint32_t x, uint32_t y) {
    const render_level *level = &surface.image->levels[surface.level], *old = level - 1;
    double exact[4] = {0};
    for (uint32_t i = 0; i < 9 * old->layers; i++) {
        uint32_t u = 2 * x + i % 3, v = 2 * y + i / 3 % 3, layer = i / 9;
        double weight = overlap(x, level->width, u, old->width) *
                        overlap(y, level->height, v, old->height) *
                        overlap(surface.layer, level->layers, layer, old->layers);
        if (weight > 0) {
            add_pixel((render_surface){surface.image, surface.level - 1, layer}, (int32_t)u,
                      (int32_t)v, 0, weight, exact);
        }
    }
    assert_pixel_is(surface, (int32_t)x, (int32_t)y, 0, exact);
}

static void each_mipmap_is_the_mean_of_the_area_under_it(void **state) {
    (void)state;
    static const render_image_shape shapes[] = {
        {FORMAT_RGBA8_UNORM, 140, 12, 2, 8, 1, false, false},
        {FORMAT_RG8_UNORM, 12, 132, 1, 8, 1, false, false},
        {FORMAT_RGBA8_UNORM, 8, 12, 10, 4, 1, true, false},
        {FORMAT_RGBA8_SRGB, 261, 6, 1, 9, 1, false, false},
        {FORMAT_RGB32_FLOAT, 3, 9, 7, 4, 1, true, false},
        {FORMAT_R16_FLOAT, 37, 1, 3, 6, 1, false, false},
    };
    for (size_t i = 0; i < BASE_COUNT(shapes); i++) {
        render_surface surface = create_surface(shapes[i]);
        render_generate_mipmaps(context, surface.image, 0, shapes[i].levels - 1);
        for (surface.level = 1; surface.level < shapes[i].levels; surface.level++) {
            const render_level *level = &surface.image->levels[surface.level];
            for (uint32_t j = 0; j < level->width * level->height * level->layers; j++) {
                surface.layer = j / level->width / level->height;
                check_reduced_pixel(surface, j % level->width, j / level->width % level->height);
            }
        }
        render_image_release(surface.image);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_reads_and_writes_as_its_pixels_convert),
        cmocka_unit_test(numbers_of_different_kinds_convert_by_value),
        cmocka_unit_test(depth_and_stencil_travel_together),
        cmocka_unit_test(blits_clip_mirror_scale_and_convert),
        cmocka_unit_test(an_overlapping_blit_reads_the_old_pixels),
        cmocka_unit_test(samples_resolve_copy_and_spread),
        cmocka_unit_test(each_mipmap_is_the_mean_of_the_area_under_it),
    };
    context = render_create(&(render_options){.backend = BACKEND_INTERPRETER, .threads = 2});
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    render_destroy(context);
    return failures;
}
