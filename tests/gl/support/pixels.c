/* Reads pixels back and compares them. */
#include "support/fixture.h"

#include <stdlib.h>

static uint32_t color_of(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

static bool is_near(uint32_t actual, uint32_t expected, int tolerance) {
    for (int shift = 0; shift < 32; shift += 8) {
        if (abs((int)(actual >> shift & 0xff) - (int)(expected >> shift & 0xff)) > tolerance) {
            return false;
        }
    }
    return true;
}

uint32_t test_read_pixel(int x, int y) {
    uint8_t bytes[4] = {0};
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
    return color_of(bytes);
}

void test_check_area(int x, int y, int width, int height, uint32_t color, int tolerance,
                     const char *file, int line) {
    int count = width * height;
    uint8_t(*pixels)[4] = test_malloc(count * sizeof *pixels);
    glReadPixels(x, y, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);

    int index = 0;
    while (index < count && is_near(color_of(pixels[index]), color, tolerance)) {
        index++;
    }
    if (index < count) {
        print_error("pixel (%d, %d) is 0x%08x, not 0x%08x\n", x + index % width, y + index / width,
                    color_of(pixels[index]), color);
    }
    test_free(pixels);
    if (index < count) {
        _fail(file, line);
    }
}
