/* Table 3.12 of the specification, with the unsized formats. */
#include "image/format_table.h"

#include <softgl/gl.h>

/* clang-format off */
const test_format test_formats[] = {
    {GL_R8, TEST_UNORM, {8}, TEST_IN_BUFFERS},
    {GL_RG8, TEST_UNORM, {8, 8}, TEST_IN_BUFFERS},
    {GL_RGB8, TEST_UNORM, {8, 8, 8}, 0},
    {GL_RGBA8, TEST_UNORM, {8, 8, 8, 8}, TEST_IN_BUFFERS},
    {GL_R8_SNORM, TEST_SNORM, {8}, 0},
    {GL_RG8_SNORM, TEST_SNORM, {8, 8}, 0},
    {GL_RGB8_SNORM, TEST_SNORM, {8, 8, 8}, 0},
    {GL_RGBA8_SNORM, TEST_SNORM, {8, 8, 8, 8}, 0},
    {GL_R16, TEST_UNORM, {16}, TEST_IN_BUFFERS},
    {GL_RG16, TEST_UNORM, {16, 16}, TEST_IN_BUFFERS},
    {GL_RGB16, TEST_UNORM, {16, 16, 16}, 0},
    {GL_RGBA16, TEST_UNORM, {16, 16, 16, 16}, TEST_IN_BUFFERS},
    {GL_R16_SNORM, TEST_SNORM, {16}, 0},
    {GL_RG16_SNORM, TEST_SNORM, {16, 16}, 0},
    {GL_RGB16_SNORM, TEST_SNORM, {16, 16, 16}, 0},
    {GL_RGBA16_SNORM, TEST_SNORM, {16, 16, 16, 16}, 0},
    {GL_R16F, TEST_FLOAT, {16}, TEST_IN_BUFFERS},
    {GL_RG16F, TEST_FLOAT, {16, 16}, TEST_IN_BUFFERS},
    {GL_RGB16F, TEST_FLOAT, {16, 16, 16}, 0},
    {GL_RGBA16F, TEST_FLOAT, {16, 16, 16, 16}, TEST_IN_BUFFERS},
    {GL_R32F, TEST_FLOAT, {32}, TEST_IN_BUFFERS},
    {GL_RG32F, TEST_FLOAT, {32, 32}, TEST_IN_BUFFERS},
    {GL_RGB32F, TEST_FLOAT, {32, 32, 32}, TEST_IN_BUFFERS},
    {GL_RGBA32F, TEST_FLOAT, {32, 32, 32, 32}, TEST_IN_BUFFERS},
    {GL_R8UI, TEST_UINT, {8}, TEST_IN_BUFFERS},
    {GL_RG8UI, TEST_UINT, {8, 8}, TEST_IN_BUFFERS},
    {GL_RGB8UI, TEST_UINT, {8, 8, 8}, 0},
    {GL_RGBA8UI, TEST_UINT, {8, 8, 8, 8}, TEST_IN_BUFFERS},
    {GL_R8I, TEST_SINT, {8}, TEST_IN_BUFFERS},
    {GL_RG8I, TEST_SINT, {8, 8}, TEST_IN_BUFFERS},
    {GL_RGB8I, TEST_SINT, {8, 8, 8}, 0},
    {GL_RGBA8I, TEST_SINT, {8, 8, 8, 8}, TEST_IN_BUFFERS},
    {GL_R16UI, TEST_UINT, {16}, TEST_IN_BUFFERS},
    {GL_RG16UI, TEST_UINT, {16, 16}, TEST_IN_BUFFERS},
    {GL_RGB16UI, TEST_UINT, {16, 16, 16}, 0},
    {GL_RGBA16UI, TEST_UINT, {16, 16, 16, 16}, TEST_IN_BUFFERS},
    {GL_R16I, TEST_SINT, {16}, TEST_IN_BUFFERS},
    {GL_RG16I, TEST_SINT, {16, 16}, TEST_IN_BUFFERS},
    {GL_RGB16I, TEST_SINT, {16, 16, 16}, 0},
    {GL_RGBA16I, TEST_SINT, {16, 16, 16, 16}, TEST_IN_BUFFERS},
    {GL_R32UI, TEST_UINT, {32}, TEST_IN_BUFFERS},
    {GL_RG32UI, TEST_UINT, {32, 32}, TEST_IN_BUFFERS},
    {GL_RGB32UI, TEST_UINT, {32, 32, 32}, TEST_IN_BUFFERS},
    {GL_RGBA32UI, TEST_UINT, {32, 32, 32, 32}, TEST_IN_BUFFERS},
    {GL_R32I, TEST_SINT, {32}, TEST_IN_BUFFERS},
    {GL_RG32I, TEST_SINT, {32, 32}, TEST_IN_BUFFERS},
    {GL_RGB32I, TEST_SINT, {32, 32, 32}, TEST_IN_BUFFERS},
    {GL_RGBA32I, TEST_SINT, {32, 32, 32, 32}, TEST_IN_BUFFERS},
    {GL_R3_G3_B2, TEST_UNORM, {3, 3, 2}, 0},
    {GL_RGB4, TEST_UNORM, {4, 4, 4}, 0},
    {GL_RGB5, TEST_UNORM, {5, 5, 5}, 0},
    {GL_RGB565, TEST_UNORM, {5, 6, 5}, 0},
    {GL_RGB10, TEST_UNORM, {10, 10, 10}, 0},
    {GL_RGB12, TEST_UNORM, {12, 12, 12}, 0},
    {GL_RGBA2, TEST_UNORM, {2, 2, 2, 2}, 0},
    {GL_RGBA4, TEST_UNORM, {4, 4, 4, 4}, 0},
    {GL_RGB5_A1, TEST_UNORM, {5, 5, 5, 1}, 0},
    {GL_RGB10_A2, TEST_UNORM, {10, 10, 10, 2}, 0},
    {GL_RGBA12, TEST_UNORM, {12, 12, 12, 12}, 0},
    {GL_RED, TEST_UNORM, {8}, 0},
    {GL_RG, TEST_UNORM, {8, 8}, 0},
    {GL_RGB, TEST_UNORM, {8, 8, 8}, 0},
    {GL_RGBA, TEST_UNORM, {8, 8, 8, 8}, 0},
    {GL_SRGB8, TEST_UNORM, {8, 8, 8}, TEST_SRGB},
    {GL_SRGB8_ALPHA8, TEST_UNORM, {8, 8, 8, 8}, TEST_SRGB},
    {GL_SRGB, TEST_UNORM, {8, 8, 8}, TEST_SRGB},
    {GL_SRGB_ALPHA, TEST_UNORM, {8, 8, 8, 8}, TEST_SRGB},
    {GL_RGB10_A2UI, TEST_UINT, {10, 10, 10, 2}, 0},
    {GL_R11F_G11F_B10F, TEST_FLOAT, {11, 11, 10}, 0},
    {GL_RGB9_E5, TEST_FLOAT, {9, 9, 9}, TEST_NOT_RENDERABLE},
};
/* clang-format on */

const size_t test_format_count = sizeof test_formats / sizeof *test_formats;

unsigned test_wide_format(const test_format *format) {
    return test_format_is_integer(format) ? GL_RGBA_INTEGER : GL_RGBA;
}

unsigned test_wide_type(const test_format *format) {
    return format->number == TEST_UINT   ? GL_UNSIGNED_INT
           : format->number == TEST_SINT ? GL_INT
                                         : GL_FLOAT;
}

unsigned test_widest_format(const test_format *format) {
    return format->number == TEST_UINT   ? GL_RGBA32UI
           : format->number == TEST_SINT ? GL_RGBA32I
                                         : GL_RGBA32F;
}
