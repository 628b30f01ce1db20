/* Compressed textures keep their bytes, and sample as those bytes decode. */
#include "image/objects.h"

/* A block of one colour, and that colour as a shader reads it. 0x8410 is 0x848284 in 5:6:5, which
 * is 0x3b393b once decoded from sRGB. */
static const struct {
    GLenum name;
    int block_size;
    uint8_t block[16];
    uint32_t color;
} formats[] = {
    {GL_COMPRESSED_RED_RGTC1, 8, {0x40, 0x10}, 0x400000ff},
    {GL_COMPRESSED_SIGNED_RED_RGTC1, 8, {0x7f, 0x10}, 0xff0000ff},
    {GL_COMPRESSED_RG_RGTC2, 16, {0x40, [8] = 0xc0}, 0x40c000ff},
    {GL_COMPRESSED_SIGNED_RG_RGTC2, 16, {0x81, 0x81, [8] = 0x7f}, 0x00ff00ff},
    {GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 8, {0x10, 0x84}, 0x848284ff},
    {GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, 8, {0, 0, 1, 1, 0xff, 0xff, 0xff, 0xff}, 0},
    {GL_COMPRESSED_RGBA_S3TC_DXT3_EXT,
     16,
     {0x33, 0x33, 0x33, 0x33, 0x33, 0x33, 0x33, 0x33, 0x10, 0x84},
     0x84828433},
    {GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 16, {0x40, [8] = 0x10, 0x84}, 0x84828440},
    {GL_COMPRESSED_SRGB_S3TC_DXT1_EXT, 8, {0x10, 0x84}, 0x3b393bff},
    {GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, 8, {0x10, 0x84}, 0x3b393bff},
    {GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, 16, {[8] = 0x10, 0x84}, 0x3b393b00},
    {GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, 16, {0x40, [8] = 0x10, 0x84}, 0x3b393b40},
};

static void blocks_sample_as_their_colour(void **state) {
    (void)state;
    image_texture(GL_TEXTURE_2D);
    for (size_t row = 0; row < COUNT_OF(formats); row++) {
        glCompressedTexImage2D(GL_TEXTURE_2D, 0, formats[row].name, 3, 2, 0,
                               formats[row].block_size, formats[row].block);
        image_draw("sampler2D", "texture(image, uv)");
        assert_pixel_near(40, 40, formats[row].color, 1);
    }
}

/* Wide enough to be decoded in several strips, with ragged edges. */
enum {
    WIDTH = 4099,
    HEIGHT = 6,
    LAYERS = 2,
    BLOCKS_ACROSS = (WIDTH + 3) / 4,
    BLOCKS = BLOCKS_ACROSS * 2 * LAYERS,
};

static void blocks_come_back_unchanged(void **state) {
    (void)state;
    static uint8_t given[BLOCKS * 16];
    static uint8_t found[BLOCKS * 16];
    test_random random = {1};
    for (size_t byte = 0; byte < sizeof given; byte++) {
        given[byte] = (uint8_t)test_random_word(&random);
    }
    for (size_t row = 0; row < COUNT_OF(formats); row++) {
        int block_size = formats[row].block_size;
        int size = BLOCKS * block_size;
        glCompressedTexImage3D(GL_TEXTURE_2D_ARRAY, 0, formats[row].name, WIDTH, HEIGHT, LAYERS, 0,
                               size, given);
        glCompressedTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, WIDTH - 3, 4, 1, 3, 2, 1,
                                  formats[row].name, block_size, formats[row].block);
        assert_int_equal(
            image_level_parameter(GL_TEXTURE_2D_ARRAY, 0, GL_TEXTURE_COMPRESSED_IMAGE_SIZE), size);
        glGetCompressedTexImage(GL_TEXTURE_2D_ARRAY, 0, found);
        assert_memory_equal(found, given, size - block_size);
        assert_memory_equal(found + size - block_size, formats[row].block, block_size);
    }
}

static void check_level_matches_its_blocks(GLuint texture, int level, GLenum format) {
    int side = 8 >> level;
    uint8_t blocks[64];
    float held[8 * 8 * 4];
    float decoded[8 * 8 * 4];
    glBindTexture(GL_TEXTURE_2D, texture);
    int size = image_level_parameter(GL_TEXTURE_2D, level, GL_TEXTURE_COMPRESSED_IMAGE_SIZE);
    glGetCompressedTexImage(GL_TEXTURE_2D, level, blocks);
    glGetTexImage(GL_TEXTURE_2D, level, GL_RGBA, GL_FLOAT, held);
    assert_float_equal(held[0], 0.5F, 0.15F);

    glBindTexture(GL_TEXTURE_2D, 0);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, side, side, 0, size, blocks);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, decoded);
    assert_memory_equal(held, decoded, sizeof(float) * 4 * side * side);
}

static void plain_pixels_and_mipmaps_are_compressed(void **state) {
    (void)state;
    test_random random = {2};
    float pixels[8 * 8 * 3];
    for (size_t index = 0; index < COUNT_OF(pixels); index++) {
        pixels[index] = test_random_between(&random, 0.45F, 0.55F);
    }
    for (size_t row = 0; row < COUNT_OF(formats); row++) {
        GLuint texture = image_texture(GL_TEXTURE_2D);
        glTexImage2D(GL_TEXTURE_2D, 0, (GLint)formats[row].name, 8, 8, 0, GL_RGB, GL_FLOAT, pixels);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 4, 4, 4, 4, GL_RGB, GL_FLOAT, pixels);
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 4, 0, 0, 0, 4, 4);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 4, 0, 4, 4, GL_RGB, GL_FLOAT, pixels);
        glGenerateMipmap(GL_TEXTURE_2D);
        for (int level = 0; level < 4; level++) {
            check_level_matches_its_blocks(texture, level, formats[row].name);
        }
    }
}

static void generic_formats_are_not_compressed(void **state) {
    (void)state;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RG, 4, 4, 0, GL_RG, GL_FLOAT, NULL);
    assert_int_equal(image_level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_INTERNAL_FORMAT), GL_RG);
    assert_int_equal(image_level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED), GL_FALSE);
    uint8_t blocks[16] = {0};
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, blocks);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NOT_COMPRESSED, "");
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RG, 4, 4, 0, 16, blocks);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "");
}

static void compressed_calls_are_checked(void **state) {
    (void)state;
    const GLenum format = GL_COMPRESSED_RED_RGTC1;
    const uint8_t blocks[32] = {0};
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 8, 8, 0, 31, blocks);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_COMPRESSED_SIZE_WRONG, "");
    glCompressedTexImage1D(GL_TEXTURE_1D, 0, format, 4, 0, 8, blocks);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_TARGET_NOT_COMPRESSIBLE, "");
    glCompressedTexImage3D(GL_TEXTURE_3D, 0, format, 4, 4, 1, 0, 8, blocks);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_FORMAT_NOT_FOR_VOLUMES, "");

    GLuint texture = image_texture(GL_TEXTURE_2D);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 8, 8, 0, 32, NULL);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 2, 0, 4, 4, format, 8, blocks);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_REGION_SPLITS_BLOCKS, "");
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 3, GL_RED, GL_UNSIGNED_BYTE, blocks);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_REGION_SPLITS_BLOCKS, "");
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_COMPRESSED_SIGNED_RED_RGTC1, 8,
                              blocks);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_COMPRESSED_FORMAT_DIFFERS, "");

    image_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER),
                     GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(blocks_sample_as_their_colour),
        gl_test(blocks_come_back_unchanged),
        gl_test(plain_pixels_and_mipmaps_are_compressed),
        gl_test(generic_formats_are_not_compressed),
        gl_test(compressed_calls_are_checked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
