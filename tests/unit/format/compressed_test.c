/* Blocks worked out from the specifications, and the encoders' error. */
#include "testing.h"

#include "format/compressed.h"

#include <stdlib.h>

/* Three-bit indices 0 to 7, twice; and two-bit indices 0 to 3 in each row. */
#define RAMP_INDICES 0x88, 0xc6, 0xfa, 0x88, 0xc6, 0xfa
#define COLOR_INDICES 0xe4, 0xe4, 0xe4, 0xe4
#define RED 0x00, 0xf8
#define BLUE 0x1f, 0x00

static void known_blocks_decode_as_specified(void **state) {
    (void)state;
    static const struct {
        format_compression compression;
        uint8_t block[16];
        uint32_t compared;
        int16_t bytes[16];
    } cases[] = {
        {FORMAT_RGTC1, {210, 70, RAMP_INDICES}, 8, {210, 70, 190, 170, 150, 130, 110, 90}},
        {FORMAT_RGTC1, {50, 100, RAMP_INDICES}, 8, {50, 100, 60, 70, 80, 90, 0, 255}},
        {FORMAT_RGTC1_SIGNED, {35, 0xdd, RAMP_INDICES}, 8, {35, -35, 25, 15, 5, -5, -15, -25}},
        {FORMAT_RGTC1_SIGNED,
         {0x80, 0xb3, RAMP_INDICES},
         8,
         {-127, -77, -117, -107, -97, -87, -127, 127}},
        {FORMAT_RGTC2,
         {210, 70, RAMP_INDICES, 50, 100, RAMP_INDICES},
         6,
         {210, 50, 70, 100, 190, 60}},
        {FORMAT_DXT1_RGBA,
         {RED, BLUE, COLOR_INDICES},
         16,
         {255, 0, 0, 255, 0, 0, 255, 255, 170, 0, 85, 255, 85, 0, 170, 255}},
        {FORMAT_DXT1_RGBA,
         {BLUE, RED, COLOR_INDICES},
         16,
         {0, 0, 255, 255, 255, 0, 0, 255, 128, 0, 128, 255, 0, 0, 0, 0}},
        {FORMAT_DXT3,
         {0x10, 0xf8, 0, 0, 0, 0, 0, 0, BLUE, RED, COLOR_INDICES},
         16,
         {0, 0, 255, 0, 255, 0, 0, 17, 85, 0, 170, 136, 170, 0, 85, 255}},
        {FORMAT_DXT5,
         {210, 70, RAMP_INDICES, RED, BLUE, COLOR_INDICES},
         16,
         {255, 0, 0, 210, 0, 0, 255, 70, 170, 0, 85, 190, 85, 0, 170, 170}},
    };
    for (size_t i = 0; i < BASE_COUNT(cases); i++) {
        uint8_t pixels[64];
        size_t pixel_size = format_layouts[format_decoded_format(cases[i].compression)].size;
        format_decode(cases[i].compression, cases[i].block, 4, 4, pixels, 4 * pixel_size);
        for (uint32_t byte = 0; byte < cases[i].compared; byte++) {
            assert_int_equal(pixels[byte], (uint8_t)cases[i].bytes[byte]);
        }
    }
}

/* Buffers of the exact size let a sanitiser see any overrun by a partial block. */
static void a_gradient_of_odd_size_survives_encoding(void **state) {
    (void)state;
    enum {
        WIDTH = 13,
        HEIGHT = 6,
    };
    for (format_compression kind = FORMAT_RGTC1; kind < FORMAT_COMPRESSION_COUNT; kind++) {
        const format_layout *layout = &format_layouts[format_decoded_format(kind)];
        size_t stride = (size_t)WIDTH * layout->size;
        assert_int_equal(format_compressed_size(kind, WIDTH, HEIGHT),
                         8 * format_compressed_block_size(kind));
        uint8_t *blocks = malloc(format_compressed_size(kind, WIDTH, HEIGHT));
        uint8_t *pixels = malloc(stride * HEIGHT);
        uint8_t *decoded = malloc(stride * HEIGHT);
        for (size_t i = 0; i < (size_t)WIDTH * HEIGHT; i++) {
            size_t diagonal = i % WIDTH + i / WIDTH;
            float along = (float)diagonal / (WIDTH + HEIGHT);
            float alpha = kind == FORMAT_DXT1_RGBA ? 1 : along;
            format_color color = {.floats = {along - 0.3F, 1 - along, 0.5F, alpha}};
            format_pack(layout, &color, pixels + i * layout->size);
        }

        format_encode(kind, pixels, stride, WIDTH, HEIGHT, blocks);
        format_decode(kind, blocks, WIDTH, HEIGHT, decoded, stride);
        for (size_t i = 0; i < stride * HEIGHT; i++) {
            assert_in_range(abs((int8_t)(pixels[i] - decoded[i])), 0,
                            kind < FORMAT_DXT1_RGB ? 6 : 18);
        }
        free(blocks);
        free(pixels);
        free(decoded);
    }
}

static void two_colours_and_transparency_encode_exactly(void **state) {
    (void)state;
    static const uint32_t choices[] = {0xff00ff00, 0xffff00ff, 0};
    test_random random = {3};
    for (uint32_t round = 0; round < 100; round++) {
        uint32_t pixels[16], decoded[16];
        for (uint32_t i = 0; i < 16; i++) {
            pixels[i] = choices[test_random_below(&random, 1 + round % 3)];
        }
        uint8_t block[8];
        format_encode(FORMAT_DXT1_RGBA, pixels, 16, 4, 4, block);
        format_decode(FORMAT_DXT1_RGBA, block, 4, 4, decoded, 16);
        assert_memory_equal(pixels, decoded, sizeof pixels);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_blocks_decode_as_specified),
        cmocka_unit_test(a_gradient_of_odd_size_survives_encoding),
        cmocka_unit_test(two_colours_and_transparency_encode_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
