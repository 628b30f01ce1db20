/* Every uncompressed colour format, as the specification describes it. Enums are plain numbers
 * here, so that a program may use this with any OpenGL header. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum test_number {
    TEST_UNORM,
    TEST_SNORM,
    TEST_FLOAT,
    TEST_UINT,
    TEST_SINT,
} test_number;

enum {
    TEST_SRGB = 1 << 0,
    TEST_NOT_RENDERABLE = 1 << 1,
    TEST_IN_BUFFERS = 1 << 2,
};

typedef struct test_format {
    unsigned name;
    test_number number;
    int bits[4]; /* The least that each channel may have. */
    int flags;
} test_format;

extern const test_format test_formats[];
extern const size_t test_format_count;

static inline bool test_format_is_integer(const test_format *format) {
    return format->number >= TEST_UINT;
}

/* The client format and type that hold four channels of a word each. */
unsigned test_wide_format(const test_format *format);
unsigned test_wide_type(const test_format *format);
/* The internal format of the same kind that loses nothing. */
unsigned test_widest_format(const test_format *format);
