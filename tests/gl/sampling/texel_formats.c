#include "texel_formats.h"

#include <math.h>

#define FORMAT(name, kind, precision) \
    { GL_##name, #name, TEST_##kind, precision }

const test_texel_format test_texel_formats[] = {
    FORMAT(R8, LINEAR, 8),
    FORMAT(RG8, LINEAR, 8),
    FORMAT(RGB8, LINEAR, 8),
    FORMAT(RGBA8, LINEAR, 8),
    FORMAT(R16, LINEAR, 16),
    FORMAT(RG16, LINEAR, 16),
    FORMAT(RGB16, LINEAR, 16),
    FORMAT(RGBA16, LINEAR, 16),
    FORMAT(R8_SNORM, LINEAR, 7),
    FORMAT(RG8_SNORM, LINEAR, 7),
    FORMAT(RGB8_SNORM, LINEAR, 7),
    FORMAT(RGBA8_SNORM, LINEAR, 7),
    FORMAT(R16_SNORM, LINEAR, 15),
    FORMAT(RG16_SNORM, LINEAR, 15),
    FORMAT(RGB16_SNORM, LINEAR, 15),
    FORMAT(RGBA16_SNORM, LINEAR, 15),
    FORMAT(R16F, LINEAR, 11),
    FORMAT(RG16F, LINEAR, 11),
    FORMAT(RGB16F, LINEAR, 11),
    FORMAT(RGBA16F, LINEAR, 11),
    FORMAT(R32F, LINEAR, 20),
    FORMAT(RG32F, LINEAR, 20),
    FORMAT(RGB32F, LINEAR, 20),
    FORMAT(RGBA32F, LINEAR, 20),
    FORMAT(RGB565, LINEAR, 5),
    FORMAT(R11F_G11F_B10F, LINEAR, 5),
    FORMAT(RGBA4, LINEAR, 4),
    FORMAT(RGB5_A1, LINEAR, 1),
    FORMAT(RGB10, LINEAR, 10),
    FORMAT(RGB10_A2, LINEAR, 2),
    FORMAT(RGB9_E5, LINEAR, 0),
    FORMAT(SRGB8, SRGB, 6),
    FORMAT(SRGB8_ALPHA8, SRGB, 6),
    FORMAT(R8I, SIGNED, 8),
    FORMAT(RG8I, SIGNED, 8),
    FORMAT(RGB8I, SIGNED, 8),
    FORMAT(RGBA8I, SIGNED, 8),
    FORMAT(R8UI, UNSIGNED, 8),
    FORMAT(RG8UI, UNSIGNED, 8),
    FORMAT(RGB8UI, UNSIGNED, 8),
    FORMAT(RGBA8UI, UNSIGNED, 8),
    FORMAT(R16I, SIGNED, 16),
    FORMAT(RG16I, SIGNED, 16),
    FORMAT(RGB16I, SIGNED, 16),
    FORMAT(RGBA16I, SIGNED, 16),
    FORMAT(R16UI, UNSIGNED, 16),
    FORMAT(RG16UI, UNSIGNED, 16),
    FORMAT(RGB16UI, UNSIGNED, 16),
    FORMAT(RGBA16UI, UNSIGNED, 16),
    FORMAT(R32I, SIGNED, 32),
    FORMAT(RG32I, SIGNED, 32),
    FORMAT(RGB32I, SIGNED, 32),
    FORMAT(RGBA32I, SIGNED, 32),
    FORMAT(R32UI, UNSIGNED, 32),
    FORMAT(RG32UI, UNSIGNED, 32),
    FORMAT(RGB32UI, UNSIGNED, 32),
    FORMAT(RGBA32UI, UNSIGNED, 32),
    FORMAT(RGB10_A2UI, UNSIGNED, 2),
    FORMAT(DEPTH_COMPONENT16, DEPTH, 16),
    FORMAT(DEPTH_COMPONENT24, DEPTH, 20),
    FORMAT(DEPTH_COMPONENT32F, DEPTH, 20),
    FORMAT(COMPRESSED_RED_RGTC1, LINEAR, 0),
    FORMAT(COMPRESSED_SIGNED_RED_RGTC1, LINEAR, 0),
    FORMAT(COMPRESSED_RG_RGTC2, LINEAR, 0),
    FORMAT(COMPRESSED_SIGNED_RG_RGTC2, LINEAR, 0),
    FORMAT(COMPRESSED_RGB_S3TC_DXT1_EXT, LINEAR, 0),
    FORMAT(COMPRESSED_RGBA_S3TC_DXT1_EXT, LINEAR, 0),
    FORMAT(COMPRESSED_RGBA_S3TC_DXT3_EXT, LINEAR, 0),
    FORMAT(COMPRESSED_RGBA_S3TC_DXT5_EXT, LINEAR, 0),
    FORMAT(COMPRESSED_RGBA_BPTC_UNORM, LINEAR, 0),
    FORMAT(COMPRESSED_RGB_BPTC_SIGNED_FLOAT, LINEAR, 0),
    FORMAT(COMPRESSED_RGB8_ETC2, LINEAR, 0),
    FORMAT(COMPRESSED_RGBA8_ETC2_EAC, LINEAR, 0),
    FORMAT(COMPRESSED_R11_EAC, LINEAR, 0),
    FORMAT(COMPRESSED_SIGNED_RG11_EAC, LINEAR, 0),
    FORMAT(COMPRESSED_SRGB_S3TC_DXT1_EXT, SRGB, 0),
    FORMAT(COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, SRGB, 0),
};

const size_t test_texel_format_count = sizeof test_texel_formats / sizeof test_texel_formats[0];

static const GLenum client_formats[][2] = {
    [TEST_LINEAR] = {GL_RGBA, GL_FLOAT},           [TEST_SRGB] = {GL_RGBA, GL_FLOAT},
    [TEST_DEPTH] = {GL_DEPTH_COMPONENT, GL_FLOAT}, [TEST_SIGNED] = {GL_RGBA_INTEGER, GL_INT},
    [TEST_UNSIGNED] = {GL_RGBA_INTEGER, GL_INT},
};

typedef union client_texels {
    float floats[TEST_MAX_TEXELS * 4];
    int32_t integers[TEST_MAX_TEXELS * 4];
} client_texels;

test_texels test_define_level(const test_texel_format *format, int level, int side,
                              test_random *random) {
    client_texels texels;
    for (int i = 0; i < side * side * 4; i++) {
        if (test_is_integer(format)) {
            texels.integers[i] = (int32_t)test_random_below(random, 150) - 30;
        } else {
            texels.floats[i] = test_random_between(random, -0.2F, 1);
        }
    }
    const GLenum *client = client_formats[format->kind];
    glTexImage2D(GL_TEXTURE_2D, level, (GLint)format->name, side, side, 0, client[0], client[1],
                 &texels);
    return test_read_level(format, level, side);
}

static float channel_of(const test_texel_format *format, const client_texels *texels, int index) {
    if (test_is_integer(format)) {
        return (float)texels->integers[index];
    }
    if (format->kind == TEST_DEPTH) {
        return index % 4 ? (float)(index % 4 == 3) : texels->floats[index / 4];
    }
    float value = texels->floats[index];
    if (format->kind == TEST_SRGB && index % 4 < 3) {
        return value <= 0.04045F ? value / 12.92F : powf((value + 0.055F) / 1.055F, 2.4F);
    }
    return value;
}

test_texels test_read_level(const test_texel_format *format, int level, int side) {
    client_texels texels;
    const GLenum *client = client_formats[format->kind];
    glGetTexImage(GL_TEXTURE_2D, level, client[0], client[1], &texels);
    assert_no_gl_error();

    test_texels result = {0};
    for (int i = 0; i < side * side * 4; i++) {
        result.colors[i / 4][i % 4] = channel_of(format, &texels, i);
    }
    return result;
}

void test_assert_color(const test_texel_format *format, const float actual[4],
                       const float expected[4], float tolerance) {
    for (int i = 0; i < 4; i++) {
        if (!(fabsf(actual[i] - expected[i]) <= tolerance)) {
            fail_msg("%s: channel %d is %g, not %g", format->text, i, actual[i], expected[i]);
        }
    }
}
