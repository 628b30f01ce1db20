/* Every internal format that has storage of its own, and textures of them with known contents. */
#pragma once

#include "support/fixture.h"

typedef enum test_texel_kind {
    TEST_LINEAR, /* Normalised or floating-point. */
    TEST_SRGB,
    TEST_DEPTH,
    TEST_SIGNED,
    TEST_UNSIGNED,
} test_texel_kind;

typedef struct test_texel_format {
    GLenum name;
    const char *text;
    test_texel_kind kind;
    int precision; /* The bits of its coarsest channel, over [0, 1]; 0 if it cannot be drawn to. */
} test_texel_format;

extern const test_texel_format test_texel_formats[];
extern const size_t test_texel_format_count;

enum {
    TEST_MAX_TEXELS = 256
};

/* Texels as glGetTexImage gives them, with sRGB made linear and integers made floats. */
typedef struct test_texels {
    float colors[TEST_MAX_TEXELS][4];
} test_texels;

static inline bool test_is_integer(const test_texel_format *format) {
    return format->kind >= TEST_SIGNED;
}

/* Each works on a square level of the bound 2D texture. The first gives it random texels. */
test_texels test_define_level(const test_texel_format *format, int level, int side,
                              test_random *random);
test_texels test_read_level(const test_texel_format *format, int level, int side);

void test_assert_color(const test_texel_format *format, const float actual[4],
                       const float expected[4], float tolerance);
