/* Every type and size of vertex attribute, against the conversions of OpenGL 4.2, section 2.1.2. */
#include "support/fixture.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    COUNT = 61,
    /* Neither is a multiple of any type's size. */
    OFFSET = 3,
    STRIDE = 37,
};

typedef struct attribute_type {
    GLenum type;
    int bits;
    bool is_signed;
} attribute_type;

static const attribute_type integers[] = {
    {GL_BYTE, 8, true},   {GL_UNSIGNED_BYTE, 8, false},
    {GL_SHORT, 16, true}, {GL_UNSIGNED_SHORT, 16, false},
    {GL_INT, 32, true},   {GL_UNSIGNED_INT, 32, false},
};

static uint8_t bytes[OFFSET + COUNT * STRIDE];
static double expected[COUNT][4];
static test_random random_bits = {5};

/* Vertex i lights pixel i with the bits of its attribute. */
static void use_input(const char *type, const char *conversion) {
    char vertex[512];
    snprintf(vertex, sizeof vertex,
             GLSL_330 "layout(location = 0) in %s value;\n"
                      "flat out uvec4 bits;\n"
                      "void main() {\n"
                      "    bits = %s(value);\n"
                      "    gl_Position = vec4((float(gl_VertexID) + 0.5) / 32.0 - 1.0, 0, 0, 1);\n"
                      "}\n",
             type, conversion);
    test_program(vertex,
                 GLSL_330 "flat in uvec4 bits; out uvec4 color; void main() { color = bits; }");
    test_framebuffer(GL_RGBA32UI, 64, 1);
    test_buffer(GL_ARRAY_BUFFER, 0, NULL);
    glEnableVertexAttribArray(0);
}

static void reset_expected(void) {
    for (int i = 0; i < COUNT; i++) {
        memcpy(expected[i], (double[]){0, 0, 0, 1}, sizeof expected[i]);
    }
}

/* The first vertices have the extremes of each range. */
static int64_t choose_integer(int vertex, int bits, bool is_signed) {
    int64_t range = (int64_t)1 << bits;
    int64_t low = is_signed ? -range / 2 : 0;
    const int64_t edges[] = {low, low + 1, low + range - 1, 0};
    return vertex < 4 ? edges[vertex] : low + test_random_word(&random_bits) % range;
}

static double normalize(int64_t value, int bits, bool is_signed) {
    return fmax((double)value / (ldexp(1, is_signed ? bits - 1 : bits) - 1), -1);
}

/* Returns the size of the data, which ends with the last attribute. */
static size_t fill_integers(attribute_type type, int size, bool is_normalized, int stride) {
    size_t width = type.bits / 8;
    size_t step = stride ? (size_t)stride : size * width;
    reset_expected();
    for (int i = 0; i < COUNT; i++) {
        for (int k = 0; k < size; k++) {
            int64_t value = choose_integer(i, type.bits, type.is_signed);
            memcpy(&bytes[OFFSET + i * step + k * width], &value, width);
            expected[i][k] =
                is_normalized ? normalize(value, type.bits, type.is_signed) : (double)value;
        }
    }
    return OFFSET + (COUNT - 1) * step + size * width;
}

static double interpret(uint32_t word, GLenum input) {
    float value;
    memcpy(&value, &word, sizeof value);
    return input == GL_FLOAT ? (double)value
           : input == GL_INT ? (double)(int32_t)word
                             : (double)word;
}

/* Whole numbers that a float holds must be exact, and other floats within two steps. */
static void compare(GLenum input, const char *what) {
    uint32_t words[COUNT][4];
    glReadPixels(0, 0, COUNT, 1, GL_RGBA_INTEGER, GL_UNSIGNED_INT, words);
    for (int i = 0; i < COUNT * 4; i++) {
        double actual = interpret(words[i / 4][i % 4], input);
        double wanted = expected[i / 4][i % 4];
        bool is_exact = input != GL_FLOAT || (wanted == floor(wanted) && fabs(wanted) < 1 << 24);
        if (actual != wanted &&
            (is_exact || !(fabs(actual - wanted) <= ldexp(fabs(wanted), -22)))) {
            fail_msg("%s: component %d of vertex %d is %.9g, not %.9g", what, i % 4, i / 4, actual,
                     wanted);
        }
    }
}

/* Consecutive vertices and scattered ones are fetched in different ways. */
static void check(GLenum input, GLenum type, int size, size_t data_size) {
    char what[64];
    snprintf(what, sizeof what, "type 0x%04x, size %d", type, size);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)data_size, bytes, GL_STATIC_DRAW);
    glClearBufferuiv(GL_COLOR, 0, (GLuint[]){7, 7, 7, 7});
    glDrawArrays(GL_POINTS, 0, COUNT);
    compare(input, what);

    GLuint indices[2 * COUNT];
    for (int i = 0; i < 2 * COUNT; i++) {
        /* The odd ones are far out of range, and off the screen. */
        indices[i] = i % 2 ? 1000000U * i : i * 17U % COUNT;
    }
    glClearBufferuiv(GL_COLOR, 0, (GLuint[]){7, 7, 7, 7});
    glDrawElements(GL_POINTS, 2 * COUNT, GL_UNSIGNED_INT, indices);
    compare(input, what);
}

static void integers_become_floats(void **state) {
    (void)state;
    use_input("vec4", "floatBitsToUint");
    for (size_t i = 0; i < sizeof integers / sizeof integers[0]; i++) {
        for (int variant = 0; variant < 16; variant++) {
            int size = variant % 4 + 1;
            bool is_normalized = variant & 4;
            int stride = variant & 8 ? STRIDE : 0;
            glVertexAttribPointer(0, size, integers[i].type, is_normalized, stride, (void *)OFFSET);
            check(GL_FLOAT, integers[i].type, size,
                  fill_integers(integers[i], size, is_normalized, stride));
        }
    }
}

static void integers_stay_integers(void **state) {
    (void)state;
    for (size_t i = 0; i < sizeof integers / sizeof integers[0]; i++) {
        use_input(integers[i].is_signed ? "ivec4" : "uvec4", "uvec4");
        for (int variant = 0; variant < 8; variant++) {
            int size = variant % 4 + 1;
            int stride = variant & 4 ? STRIDE : 0;
            glVertexAttribIPointer(0, size, integers[i].type, stride, (void *)OFFSET);
            check(integers[i].is_signed ? GL_INT : GL_UNSIGNED_INT, integers[i].type, size,
                  fill_integers(integers[i], size, false, stride));
        }
    }
}

static double half_value(uint32_t bits) {
    int exponent = (int)(bits >> 10 & 31);
    int fraction = (int)(bits & 1023);
    double magnitude = exponent == 31 ? INFINITY
                       : exponent     ? ldexp(1024 + fraction, exponent - 25)
                                      : ldexp(fraction, -24);
    return bits >> 15 ? -magnitude : magnitude;
}

/* Any half but a NaN. */
static double store_half(uint8_t *place) {
    uint32_t bits = test_random_below(&random_bits, 1 << 16);
    bits &= isinf(half_value(bits)) ? 0xfc00 : 0xffff;
    memcpy(place, &bits, 2);
    return half_value(bits);
}

static double store_float(uint8_t *place, size_t width) {
    if (width == 2) {
        return store_half(place);
    }
    double wide = ldexp(test_random_between(&random_bits, -1, 1) / 3.0,
                        (int)test_random_below(&random_bits, 200) - 100);
    float narrow = (float)wide;
    memcpy(place, width == 8 ? (void *)&wide : (void *)&narrow, width);
    return narrow;
}

static void floats_of_each_width_are_read(void **state) {
    (void)state;
    use_input("vec4", "floatBitsToUint");
    static const GLenum types[] = {GL_HALF_FLOAT, GL_FLOAT, GL_DOUBLE};
    for (int variant = 0; variant < 24; variant++) {
        GLenum type = types[variant / 8];
        size_t width = (size_t)2 << variant / 8;
        int size = variant % 4 + 1;
        size_t stride = variant & 4 ? STRIDE : size * width;
        reset_expected();
        for (int i = 0; i < COUNT * size; i++) {
            expected[i / size][i % size] =
                store_float(&bytes[OFFSET + i / size * stride + i % size * width], width);
        }
        /* `normalized` means nothing for floats. */
        glVertexAttribPointer(0, size, type, variant % 2 == 1, (GLsizei)stride, (void *)OFFSET);
        check(GL_FLOAT, type, size, OFFSET + (COUNT - 1) * stride + size * width);
    }
}

static void swap_red_and_blue(void) {
    for (int i = 0; i < COUNT; i++) {
        double red = expected[i][0];
        expected[i][0] = expected[i][2];
        expected[i][2] = red;
    }
}

static void fill_packed(bool is_signed, bool is_normalized) {
    for (int i = 0; i < COUNT; i++) {
        uint32_t word = 0;
        for (int k = 0; k < 4; k++) {
            int bits = k < 3 ? 10 : 2;
            int64_t value = choose_integer(i, bits, is_signed);
            word |= ((uint32_t)value & ((1U << bits) - 1)) << 10 * k;
            expected[i][k] = is_normalized ? normalize(value, bits, is_signed) : (double)value;
        }
        memcpy(&bytes[OFFSET + 4 * i], &word, sizeof word);
    }
}

static void packed_words_are_unpacked(void **state) {
    (void)state;
    use_input("vec4", "floatBitsToUint");
    for (int variant = 0; variant < 6; variant++) {
        bool is_signed = variant % 2;
        bool is_normalized = variant >= 2;
        GLint size = variant >= 4 ? GL_BGRA : 4;
        GLenum type = is_signed ? GL_INT_2_10_10_10_REV : GL_UNSIGNED_INT_2_10_10_10_REV;
        fill_packed(is_signed, is_normalized);
        if (size == GL_BGRA) {
            swap_red_and_blue();
        }
        glVertexAttribPointer(0, size, type, is_normalized, 0, (void *)OFFSET);
        check(GL_FLOAT, type, size, OFFSET + 4 * COUNT);
    }
}

static void packed_floats_are_unpacked(void **state) {
    (void)state;
    use_input("vec4", "floatBitsToUint");
    reset_expected();
    for (int i = 0; i < COUNT; i++) {
        uint32_t word = 0;
        for (int k = 0; k < 3; k++) {
            /* Each is a half with no sign and a shorter fraction. */
            int dropped = k < 2 ? 4 : 5;
            uint32_t bits = test_random_below(&random_bits, 0x7c00) >> dropped;
            word |= bits << 11 * k;
            expected[i][k] = half_value(bits << dropped);
        }
        memcpy(&bytes[OFFSET + 4 * i], &word, sizeof word);
    }
    glVertexAttribPointer(0, 3, GL_UNSIGNED_INT_10F_11F_11F_REV, GL_FALSE, 0, (void *)OFFSET);
    check(GL_FLOAT, GL_UNSIGNED_INT_10F_11F_11F_REV, 3, OFFSET + 4 * COUNT);
}

static void bgra_bytes_are_reordered(void **state) {
    (void)state;
    use_input("vec4", "floatBitsToUint");
    size_t size = fill_integers((attribute_type){GL_UNSIGNED_BYTE, 8, false}, 4, true, 0);
    swap_red_and_blue();
    glVertexAttribPointer(0, GL_BGRA, GL_UNSIGNED_BYTE, GL_TRUE, 0, (void *)OFFSET);
    check(GL_FLOAT, GL_UNSIGNED_BYTE, GL_BGRA, size);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(integers_become_floats),        gl_test(integers_stay_integers),
        gl_test(floats_of_each_width_are_read), gl_test(packed_words_are_unpacked),
        gl_test(packed_floats_are_unpacked),    gl_test(bgra_bytes_are_reordered),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
