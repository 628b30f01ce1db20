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

/* Random blocks reach every mode and partition. Each checksum is of pixels that Mesa 22.3's
 * decoders also give for these blocks, value for value. */
static void random_blocks_decode_as_another_decoder_has_them(void **state) {
    (void)state;
    enum {
        SIDE = 256
    };
    static const uint32_t checksums[FORMAT_COMPRESSION_COUNT] = {
        [FORMAT_BPTC] = 0x930f4fcc,
        [FORMAT_BPTC_FLOAT] = 0xa2132def,
        [FORMAT_BPTC_SIGNED_FLOAT] = 0xf4420d1f,
        [FORMAT_ETC2_RGB] = 0x8178b999,
        [FORMAT_ETC2_PUNCHTHROUGH] = 0x466f7350,
        [FORMAT_ETC2_RGBA] = 0x46cf23d2,
        [FORMAT_EAC_R] = 0x9e549fdd,
        [FORMAT_EAC_R_SIGNED] = 0x3d963bac,
        [FORMAT_EAC_RG] = 0x06a76a45,
        [FORMAT_EAC_RG_SIGNED] = 0x28b087d4,
    };
    static uint8_t blocks[SIDE * SIDE], pixels[SIDE * SIDE * 8];
    for (format_compression kind = FORMAT_BPTC; kind < FORMAT_COMPRESSION_COUNT; kind++) {
        test_random random = {kind};
        for (size_t i = 0; i < sizeof blocks; i++) {
            blocks[i] = (uint8_t)test_random_word(&random);
        }
        for (size_t i = 0; kind == FORMAT_BPTC && i < sizeof blocks; i += 16) {
            blocks[i] = (uint8_t)((blocks[i] | 1) << (i / 16 % 9));
        }

        size_t stride = (size_t)SIDE * format_layouts[format_decoded_format(kind)].size;
        format_decode(kind, blocks, SIDE, SIDE, pixels, stride);
        uint32_t checksum = 0;
        for (size_t i = 0; i < stride * SIDE; i++) {
            checksum = checksum * 31 + pixels[i];
        }
        assert_int_equal(checksum, checksums[kind]);
    }
}

/* In 255ths. */
static const float tolerances[FORMAT_COMPRESSION_COUNT] = {
    [FORMAT_RGTC1] = 6,
    [FORMAT_RGTC1_SIGNED] = 8,
    [FORMAT_RGTC2] = 6,
    [FORMAT_RGTC2_SIGNED] = 8,
    [FORMAT_DXT1_RGB] = 18,
    [FORMAT_DXT1_RGBA] = 18,
    [FORMAT_DXT3] = 18,
    [FORMAT_DXT5] = 18,
    [FORMAT_BPTC] = 4,
    [FORMAT_BPTC_FLOAT] = 12,
    [FORMAT_BPTC_SIGNED_FLOAT] = 12,
    [FORMAT_ETC2_RGB] = 18,
    [FORMAT_ETC2_PUNCHTHROUGH] = 18,
    [FORMAT_ETC2_RGBA] = 18,
    [FORMAT_EAC_R] = 8,
    [FORMAT_EAC_R_SIGNED] = 8,
    [FORMAT_EAC_RG] = 8,
    [FORMAT_EAC_RG_SIGNED] = 8,
};

static void assert_pixels_near(const format_layout *layout, const uint8_t *first,
                               const uint8_t *second, float tolerance) {
    format_color a, b;
    format_unpack(layout, first, &a);
    format_unpack(layout, second, &b);
    for (uint32_t i = 0; i < 4; i++) {
        assert_float_equal(a.floats[i], b.floats[i], tolerance / 255);
    }
}

/* A change of brightness, which every format can follow. Signed formats get a negative green. */
static format_color gradient_color(format_compression kind, float along) {
    bool is_signed =
        kind == FORMAT_BPTC_SIGNED_FLOAT ||
        format_first_number(&format_layouts[format_decoded_format(kind)]) == FORMAT_SNORM;
    bool is_cut_out = kind == FORMAT_DXT1_RGBA || kind == FORMAT_ETC2_PUNCHTHROUGH;
    float rise = 0.6F * along;
    return (format_color){.floats = {0.4F + rise, is_signed ? rise - 0.9F : 0.2F + rise,
                                     0.3F + rise, is_cut_out ? 1 : 1 - along}};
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
            format_color color = gradient_color(kind, along);
            format_pack(layout, &color, pixels + i * layout->size);
        }

        format_encode(kind, pixels, stride, WIDTH, HEIGHT, blocks);
        format_decode(kind, blocks, WIDTH, HEIGHT, decoded, stride);
        for (size_t i = 0; i < stride * HEIGHT; i += layout->size) {
            assert_pixels_near(layout, pixels + i, decoded + i, tolerances[kind]);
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

static void punch_through_alpha_survives_encoding(void **state) {
    (void)state;
    test_random random = {4};
    for (uint32_t round = 0; round < 100; round++) {
        uint32_t pixels[16], decoded[16];
        for (uint32_t i = 0; i < 16; i++) {
            pixels[i] = test_random_word(&random) | (round % 4 ? 0 : 0xff000000);
        }
        uint8_t block[8];
        format_encode(FORMAT_ETC2_PUNCHTHROUGH, pixels, 16, 4, 4, block);
        format_decode(FORMAT_ETC2_PUNCHTHROUGH, block, 4, 4, decoded, 16);
        for (uint32_t i = 0; i < 16; i++) {
            assert_true(pixels[i] >> 31 ? decoded[i] >> 24 == 255 : decoded[i] == 0);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_blocks_decode_as_specified),
        cmocka_unit_test(random_blocks_decode_as_another_decoder_has_them),
        cmocka_unit_test(a_gradient_of_odd_size_survives_encoding),
        cmocka_unit_test(two_colours_and_transparency_encode_exactly),
        cmocka_unit_test(punch_through_alpha_survives_encoding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
