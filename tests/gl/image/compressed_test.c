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
    /* Mode 6, with every bit of both ends set; then mode 3, with both ends zero. */
    {GL_COMPRESSED_RGBA_BPTC_UNORM,
     16,
     {0xc0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 1},
     0xffffffff},
    {GL_COMPRESSED_SRGB_ALPHA_BPTC_UNORM,
     16,
     {0xc0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 1},
     0xffffffff},
    {GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT, 16, {0x03}, 0x000000ff},
    {GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT, 16, {0x03}, 0x000000ff},
    /* A base of 0x84 and the modifier 2; in EAC, a base and the modifier -3 unscaled. */
    {GL_COMPRESSED_RGB8_ETC2, 8, {0x80, 0x80, 0x80, 0x02}, 0x868686ff},
    {GL_COMPRESSED_SRGB8_ETC2, 8, {0x80, 0x80, 0x80, 0x02}, 0x3d3d3dff},
    {GL_COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2, 8, {0x80, 0x80, 0x80, 0, 0xff, 0xff}, 0},
    {GL_COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2, 8, {0x80, 0x80, 0x80, 0x02}, 0x3d3d3dff},
    {GL_COMPRESSED_RGBA8_ETC2_EAC, 16, {0x40, [8] = 0x80, 0x80, 0x80, 0x02}, 0x86868640},
    {GL_COMPRESSED_SRGB8_ALPHA8_ETC2_EAC, 16, {0x40, [8] = 0x80, 0x80, 0x80, 0x02}, 0x3d3d3d40},
    {GL_COMPRESSED_R11_EAC, 8, {0x40}, 0x400000ff},
    {GL_COMPRESSED_SIGNED_R11_EAC, 8, {0x40}, 0x800000ff},
    {GL_COMPRESSED_RG11_EAC, 16, {0x40, [8] = 0xc0}, 0x40bf00ff},
    {GL_COMPRESSED_SIGNED_RG11_EAC, 16, {0xc0, [8] = 0x40}, 0x008000ff},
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

static void storage_modes_select_blocks_once_they_are_described(void **state) {
    (void)state;
    /* Two images of 2 x 3 blocks, each of which starts with its own number. */
    uint8_t memory[12][16] = {0};
    for (int block = 0; block < 12; block++) {
        memory[block][0] = (uint8_t)block;
    }
    const GLenum format = GL_COMPRESSED_RGBA_BPTC_UNORM;
    const GLint modes[][3] = {
        {GL_UNPACK_ROW_LENGTH, GL_PACK_ROW_LENGTH, 7},
        {GL_UNPACK_IMAGE_HEIGHT, GL_PACK_IMAGE_HEIGHT, 12},
        {GL_UNPACK_SKIP_PIXELS, GL_PACK_SKIP_PIXELS, 4},
        {GL_UNPACK_SKIP_ROWS, GL_PACK_SKIP_ROWS, 4},
        {GL_UNPACK_SKIP_IMAGES, GL_PACK_SKIP_IMAGES, 1},
        {GL_UNPACK_COMPRESSED_BLOCK_WIDTH, GL_PACK_COMPRESSED_BLOCK_WIDTH, 4},
        {GL_UNPACK_COMPRESSED_BLOCK_HEIGHT, GL_PACK_COMPRESSED_BLOCK_HEIGHT, 4},
        {GL_UNPACK_COMPRESSED_BLOCK_DEPTH, GL_PACK_COMPRESSED_BLOCK_DEPTH, 1},
    };
    for (size_t row = 0; row < COUNT_OF(modes); row++) {
        glPixelStorei(modes[row][0], modes[row][2]);
        glPixelStorei(modes[row][1], modes[row][2]);
    }
    uint8_t found[12][16] = {0};
    glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_SIZE, 16);
    glCompressedTexImage3D(GL_TEXTURE_3D, 0, format, 3, 8, 1, 0, 32, memory);
    glGetCompressedTexImage(GL_TEXTURE_3D, 0, found);
    assert_true(found[0][0] == 9 && found[1][0] == 11 && found[11][0] == 0);

    glPixelStorei(GL_PACK_COMPRESSED_BLOCK_SIZE, 16);
    glGetnCompressedTexImageARB(GL_TEXTURE_3D, 0, sizeof found - 1, found);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_PIXELS_DO_NOT_FIT, "");
    glGetnCompressedTexImageARB(GL_TEXTURE_3D, 0, sizeof found, found);
    assert_true(found[9][0] == 9 && found[10][0] == 0 && found[11][0] == 11);

    glPixelStorei(GL_PACK_SKIP_ROWS, 2);
    glGetCompressedTexImage(GL_TEXTURE_3D, 0, found);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_SKIP_SPLITS_BLOCKS, "");
}

static void assert_listed_formats(GLint s3tc_count) {
    GLint listed[14];
    assert_int_equal(image_integer(GL_NUM_COMPRESSED_TEXTURE_FORMATS), s3tc_count + 10);
    glGetIntegerv(GL_COMPRESSED_TEXTURE_FORMATS, listed);
    for (GLint index = 0; index < s3tc_count + 10; index++) {
        bool is_s3tc = index < s3tc_count;
        assert_in_range(
            listed[index], is_s3tc ? GL_COMPRESSED_RGB_S3TC_DXT1_EXT : GL_COMPRESSED_R11_EAC,
            is_s3tc ? GL_COMPRESSED_RGBA_S3TC_DXT5_EXT : GL_COMPRESSED_SRGB8_ALPHA8_ETC2_EAC);
        assert_true(s3tc_count == 4 || listed[index] != GL_COMPRESSED_RGBA_S3TC_DXT1_EXT);
    }
}

/* EXT_texture_compression_s3tc lists DXT1 with alpha only in OpenGL ES. */
static void the_listed_formats_are_s3tc_and_etc2(void **state) {
    (void)state;
    assert_listed_formats(3);
    test_replace_context((softgl_context_desc){.profile = SOFTGL_PROFILE_ES});
    assert_listed_formats(4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(blocks_sample_as_their_colour),
        gl_test(blocks_come_back_unchanged),
        gl_test(plain_pixels_and_mipmaps_are_compressed),
        gl_test(generic_formats_are_not_compressed),
        gl_test(compressed_calls_are_checked),
        gl_test(storage_modes_select_blocks_once_they_are_described),
        gl_test(the_listed_formats_are_s3tc_and_etc2),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
