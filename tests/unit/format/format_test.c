/* Conversions, against the specification's formulas worked in doubles. */
#include "testing.h"

#include "format/format.h"

#include <math.h>

static uint32_t pack_word(format_layout layout, format_color color) {
    uint32_t word = 0;
    format_pack(&layout, &color, &word);
    return word;
}

static uint32_t pack_red(format_layout layout, float red) {
    return pack_word(layout, (format_color){.floats = {red}});
}

static float unpack_red(format_layout layout, uint32_t word) {
    format_color color;
    format_unpack(&layout, &word, &color);
    return color.floats[0];
}

static format_layout one_channel(format_number number, uint32_t bits) {
    return (format_layout){.size = 4, .channels = {{(uint8_t)number, (uint8_t)bits, 0}}};
}

static void channels_fit_their_pixel_and_do_not_overlap(void **state) {
    (void)state;
    for (format_id id = FORMAT_NONE + 1; id < FORMAT_COUNT; id++) {
        bool taken[128] = {false};
        for (uint32_t i = 0; i < 4; i++) {
            format_channel channel = format_layouts[id].channels[i];
            assert_true(channel.offset + channel.bits <= 8 * format_layouts[id].size);
            for (uint32_t bit = channel.offset; bit < channel.offset + channel.bits; bit++) {
                assert_false(taken[bit]);
                taken[bit] = true;
            }
        }
    }
}

static void normalised_codes_are_near_their_ratio_and_survive_a_round_trip(void **state) {
    (void)state;
    static const uint32_t widths[] = {1, 2, 3, 4, 5, 6, 8, 10, 16, 24};
    for (size_t i = 0; i < BASE_COUNT(widths); i++) {
        format_layout layout = one_channel(FORMAT_UNORM, widths[i]);
        uint32_t max = (1U << widths[i]) - 1;
        assert_true(unpack_red(layout, 0) == 0 && unpack_red(layout, max) == 1);
        for (uint32_t code = 0; code <= max; code += 1 + 2 * (max >> 17)) {
            float value = unpack_red(layout, code);
            assert_true(fabs(value - (double)code / max) <= 0x1p-23 * value);
            assert_int_equal(pack_red(layout, value), code);
        }
    }
}

static void normalised_values_clamp_and_round_to_nearest(void **state) {
    (void)state;
    static const struct {
        format_number number;
        uint32_t bits;
        float value;
        uint32_t code;
    } cases[] = {
        {FORMAT_UNORM, 8, 0.5F, 128},
        {FORMAT_UNORM, 8, 0.498F, 127},
        {FORMAT_UNORM, 8, -3, 0},
        {FORMAT_UNORM, 8, INFINITY, 255},
        {FORMAT_UNORM, 8, NAN, 0},
        {FORMAT_UNORM, 32, 1, 0xffffffff},
        {FORMAT_SNORM, 8, -2, 0x81},
        {FORMAT_SNORM, 8, NAN, 0},
        {FORMAT_SNORM, 16, 0.25F, 8192},
        {FORMAT_SNORM, 32, -1, 0x80000001},
        {FORMAT_FIXED, 32, -1.5F, 0xfffe8000},
        {FORMAT_SSCALED, 8, -300, 0x80},
    };
    for (size_t i = 0; i < BASE_COUNT(cases); i++) {
        format_layout layout = one_channel(cases[i].number, cases[i].bits);
        assert_int_equal(pack_red(layout, cases[i].value), cases[i].code);
    }
}

static void both_lowest_signed_codes_are_minus_one(void **state) {
    (void)state;
    static const uint32_t widths[] = {2, 8, 10, 16, 32};
    for (size_t i = 0; i < BASE_COUNT(widths); i++) {
        format_layout layout = one_channel(FORMAT_SNORM, widths[i]);
        uint32_t lowest = 1U << (widths[i] - 1);
        assert_true(unpack_red(layout, lowest) == -1);
        assert_true(unpack_red(layout, lowest + 1) == -1);
        assert_true(unpack_red(layout, lowest - 1) == 1);
    }
}

static void integers_clamp_and_absent_channels_have_defaults(void **state) {
    (void)state;
    format_color color = {.integers = {-200, 200, -5, 7}};
    assert_int_equal(pack_word(format_layouts[FORMAT_RGBA8_SINT], color), 0x07fb7f80);
    assert_int_equal(pack_word(format_layouts[FORMAT_RGBX8_UINT], color), 0x00ffc8ff);

    format_unpack(&format_layouts[FORMAT_R16_SINT], &(int16_t){-9}, &color);
    assert_memory_equal(color.integers, ((int32_t[]){-9, 0, 0, 1}), sizeof color);
    format_unpack(&format_layouts[FORMAT_R8_UNORM], &(uint8_t){255}, &color);
    assert_memory_equal(color.floats, ((float[]){1, 0, 0, 1}), sizeof color);
}

static double small_float(uint32_t code, int mantissa_bits) {
    int exponent = (int)(code >> mantissa_bits);
    double fraction = ldexp(code & ((1U << mantissa_bits) - 1), -mantissa_bits);
    return exponent ? ldexp(1 + fraction, exponent - 15) : ldexp(fraction, -14);
}

static void small_floats_are_exact_and_round_ties_to_even(void **state) {
    (void)state;
    static const int widths[][2] = {{16, 10}, {11, 6}, {10, 5}};
    for (size_t i = 0; i < BASE_COUNT(widths); i++) {
        format_layout layout = one_channel(FORMAT_FLOAT, widths[i][0]);
        uint32_t infinity = 31U << widths[i][1];
        for (uint32_t code = 0; code + 1 < infinity; code++) {
            double value = small_float(code, widths[i][1]);
            float middle = (float)((value + small_float(code + 1, widths[i][1])) / 2);
            assert_true(unpack_red(layout, code) == value);
            assert_int_equal(pack_red(layout, nextafterf(middle, 0)), code);
            assert_int_equal(pack_red(layout, middle), code + code % 2);
            assert_int_equal(pack_red(layout, nextafterf(middle, INFINITY)), code + 1);
        }
        bool is_half = widths[i][0] == 16;
        assert_int_equal(pack_red(layout, INFINITY), infinity);
        assert_int_equal(pack_red(layout, 1e9F), is_half ? infinity : infinity - 1);
        assert_int_equal(pack_red(layout, -2), is_half ? 0xc000 : 0);
        assert_true(isnan(unpack_red(layout, pack_red(layout, NAN))));
    }
}

static uint32_t specified_shared_exponent(const float *color) {
    double clamped[3];
    for (uint32_t c = 0; c < 3; c++) {
        clamped[c] = fmax(0, fmin(65408, color[c]));
    }
    double largest = fmax(clamped[0], fmax(clamped[1], clamped[2]));
    int exponent = (int)fmax(-16, floor(log2(largest))) + 16;
    exponent += floor(ldexp(largest, 24 - exponent) + 0.5) == 512;

    uint32_t code = (uint32_t)exponent << 27;
    for (uint32_t c = 0; c < 3; c++) {
        code |= (uint32_t)floor(ldexp(clamped[c], 24 - exponent) + 0.5) << (9 * c);
    }
    return code;
}

static void shared_exponent_follows_the_specification(void **state) {
    (void)state;
    format_layout layout = format_layouts[FORMAT_RGB9_E5_FLOAT];
    test_random random = {1};
    for (uint32_t i = 0; i < 20000; i++) {
        format_color color;
        int scale = (int)test_random_below(&random, 48) - 28;
        for (uint32_t c = 0; c < 4; c++) {
            color.floats[c] = ldexpf(test_random_between(&random, -0.2F, 1), scale);
        }
        uint32_t code = pack_word(layout, color);
        assert_int_equal(code, specified_shared_exponent(color.floats));
        assert_true(unpack_red(layout, code) == ldexp(code & 511, (int)(code >> 27) - 24));
    }
}

static void srgb_follows_its_curve_and_survives_a_round_trip(void **state) {
    (void)state;
    format_layout layout = format_layouts[FORMAT_RGBX8_SRGB];
    assert_true(unpack_red(layout, 255) == 1);
    for (uint32_t code = 0; code < 256; code++) {
        double encoded = code / 255.0;
        double linear = encoded <= 0.04045 ? encoded / 12.92 : pow((encoded + 0.055) / 1.055, 2.4);
        assert_true(fabs(unpack_red(layout, code) - linear) <= 1.1e-4 * linear);
        assert_int_equal(pack_red(layout, unpack_red(layout, code)), code);
    }
    for (uint32_t i = 0; i <= 20000; i++) {
        double linear = (float)i / 20000;
        double encoded = linear < 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055;
        assert_true(fabs(pack_red(layout, (float)linear) - 255 * encoded) <= 0.51);
    }
}

static void rows_convert_as_their_pixels_do(void **state) {
    (void)state;
    enum {
        COUNT = 150
    };
    test_random random = {2};
    format_color colors[COUNT], unpacked[COUNT];
    for (uint32_t i = 0; i < 4 * COUNT; i++) {
        colors[i / 4].floats[i % 4] = test_random_between(&random, -1.5F, 1.5F);
    }
    for (format_id id = FORMAT_NONE + 1; id < FORMAT_COUNT; id++) {
        const format_layout *layout = &format_layouts[id];
        uint8_t row[COUNT * sizeof(format_color)];
        format_pack_row(layout, colors, COUNT, row);
        format_unpack_row(layout, row, COUNT, unpacked);
        for (size_t i = 0; i < COUNT; i++) {
            uint8_t pixel[sizeof(format_color)];
            format_color color;
            format_pack(layout, &colors[i], pixel);
            format_unpack(layout, pixel, &color);
            assert_memory_equal(pixel, row + i * layout->size, layout->size);
            assert_memory_equal(&color, &unpacked[i], sizeof color);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(channels_fit_their_pixel_and_do_not_overlap),
        cmocka_unit_test(normalised_codes_are_near_their_ratio_and_survive_a_round_trip),
        cmocka_unit_test(normalised_values_clamp_and_round_to_nearest),
        cmocka_unit_test(both_lowest_signed_codes_are_minus_one),
        cmocka_unit_test(integers_clamp_and_absent_channels_have_defaults),
        cmocka_unit_test(small_floats_are_exact_and_round_ties_to_even),
        cmocka_unit_test(shared_exponent_follows_the_specification),
        cmocka_unit_test(srgb_follows_its_curve_and_survives_a_round_trip),
        cmocka_unit_test(rows_convert_as_their_pixels_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
