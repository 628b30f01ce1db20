/* Every internal format goes through every way of getting pixels in and out. The expected values
 * come from the format's channels and precision in the specification. */
#include "image/format_table.h"
#include "image/objects.h"

#include <math.h>
#include <stdio.h>

/* Neither side is a whole number of blocks. */
enum {
    WIDTH = 7,
    HEIGHT = 5,
    PIXELS = WIDTH * HEIGHT,
};

typedef union word {
    float number;
    int32_t integer;
    uint32_t bits;
} word;

typedef struct picture {
    word pixels[PIXELS][4];
} picture;

/* A value that the channel can hold, exactly unless it is normalised. */
static word random_value(test_random *random, const test_format *format, int channel) {
    int bits = format->bits[channel] ? format->bits[channel] : 8;
    switch (format->number) {
    case TEST_UNORM:
        return (word){.number = test_random_between(random, 0, 1)};
    case TEST_SNORM:
        return (word){.number = test_random_between(random, -1, 1)};
    case TEST_FLOAT:
        return (word){.number = (float)test_random_below(random, 32) / 4 - (bits >= 16 ? 4.0F : 0)};
    case TEST_UINT:
        return (word){.bits = test_random_word(random) >> (32 - bits)};
    default:
        return (word){.integer = (int32_t)test_random_word(random) >> (32 - bits)};
    }
}

static picture random_picture(const test_format *format) {
    test_random random = {format->name};
    picture result;
    for (int pixel = 0; pixel < PIXELS; pixel++) {
        for (int channel = 0; channel < 4; channel++) {
            result.pixels[pixel][channel] = random_value(&random, format, channel);
        }
    }
    return result;
}

static double value_of(const test_format *format, word value) {
    return format->number == TEST_UINT   ? (double)value.bits
           : format->number == TEST_SINT ? (double)value.integer
                                         : (double)value.number;
}

static double tolerance_of(const test_format *format, int channel) {
    if (format->number > TEST_SNORM || !format->bits[channel]) {
        return 0;
    }
    return 0.5 / (ldexp(1, format->bits[channel] - (format->number == TEST_SNORM)) - 1) + 1e-6;
}

static double srgb_of(double linear) {
    return linear < 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055;
}

/* `is_decoded` says that an sRGB format's colours went through sampling. */
static void check_picture(const test_format *format, const picture *given, const picture *found,
                          bool is_decoded) {
    for (int pixel = 0; pixel < PIXELS; pixel++) {
        for (int channel = 0; channel < 4; channel++) {
            double actual = value_of(format, found->pixels[pixel][channel]);
            double tolerance = tolerance_of(format, channel);
            double expected = format->bits[channel]
                                  ? value_of(format, given->pixels[pixel][channel])
                                  : channel == 3;
            if (is_decoded && (format->flags & TEST_SRGB) && channel < 3) {
                actual = srgb_of(actual);
                tolerance *= 2;
            }
            if (!(fabs(actual - expected) <= tolerance)) {
                fail_msg("format 0x%04x, pixel %d, channel %d: %.9g, not %.9g", format->name, pixel,
                         channel, actual, expected);
            }
        }
    }
}

static void upload(const test_format *format, GLenum internal_format, const picture *pixels) {
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)internal_format, WIDTH, HEIGHT, 0,
                 test_wide_format(format), test_wide_type(format), pixels);
}

static void check_texture(const test_format *format, const picture *given) {
    picture found = {0};
    glGetTexImage(GL_TEXTURE_2D, 0, test_wide_format(format), test_wide_type(format), &found);
    check_picture(format, given, &found, false);
}

static void check_framebuffer(const test_format *format, const picture *given, bool is_decoded) {
    picture found = {0};
    glReadPixels(0, 0, WIDTH, HEIGHT, test_wide_format(format), test_wide_type(format), &found);
    check_picture(format, given, &found, is_decoded);
}

/* Programs that copy a texture, for floats, unsigned integers and signed ones. */
typedef struct copiers {
    GLuint programs[3];
} copiers;

static copiers make_copiers(const char *sampler, const char *coordinates) {
    static const char *const prefixes[] = {"", "u", "i"};
    copiers result;
    for (int kind = 0; kind < 3; kind++) {
        char source[256];
        snprintf(source, sizeof source,
                 GLSL_330 "uniform %s%s image; out %svec4 color;"
                          "void main() { ivec2 at = ivec2(gl_FragCoord.xy);"
                          "color = texelFetch(image, %s); }",
                 prefixes[kind], sampler, prefixes[kind], coordinates);
        result.programs[kind] = test_screen_program(source);
    }
    return result;
}

static void copy_by_drawing(const copiers *available, const test_format *format, GLenum target) {
    test_framebuffer(target, WIDTH, HEIGHT);
    glUseProgram(available->programs[format->number < TEST_UINT ? 0 : format->number - TEST_FLOAT]);
    test_draw_screen();
}

#define FOR_EACH_FORMAT(format)                                                                   \
    for (const test_format *(format) = test_formats; (format) < test_formats + test_format_count; \
         (format)++)

static void textures_report_their_channels(void **state) {
    (void)state;
    static const GLint types[] = {GL_UNSIGNED_NORMALIZED, GL_SIGNED_NORMALIZED, GL_FLOAT,
                                  GL_UNSIGNED_INT, GL_INT};
    FOR_EACH_FORMAT(format) {
        upload(format, format->name, NULL);
        assert_int_equal(image_level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_INTERNAL_FORMAT),
                         format->name);
        assert_int_equal(image_level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_DEPTH_SIZE), 0);
        for (int channel = 0; channel < 4; channel++) {
            int bits = format->bits[channel];
            assert_in_range(image_level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_RED_SIZE + channel),
                            bits, bits ? 32 : 0);
            assert_int_equal(image_level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_RED_TYPE + channel),
                             bits ? types[format->number] : GL_NONE);
        }
    }
}

static void uploads_come_back(void **state) {
    (void)state;
    FOR_EACH_FORMAT(format) {
        picture given = random_picture(format);
        upload(format, format->name, &given);
        check_texture(format, &given);
    }
}

static void redefining_without_pixels_gives_zero(void **state) {
    (void)state;
    FOR_EACH_FORMAT(format) {
        picture given = random_picture(format);
        upload(format, format->name, &given);
        upload(format, format->name, NULL);
        check_texture(format, &(picture){0});
    }
}

static void shaders_read_every_format(void **state) {
    (void)state;
    copiers available = make_copiers("sampler2D", "at, 0");
    image_texture(GL_TEXTURE_2D);
    FOR_EACH_FORMAT(format) {
        picture given = random_picture(format);
        upload(format, format->name, &given);
        copy_by_drawing(&available, format, test_widest_format(format));
        check_framebuffer(format, &given, true);
    }
}

static void shaders_write_every_renderable_format(void **state) {
    (void)state;
    copiers available = make_copiers("sampler2D", "at, 0");
    image_texture(GL_TEXTURE_2D);
    FOR_EACH_FORMAT(format) {
        if (!(format->flags & TEST_NOT_RENDERABLE)) {
            picture given = random_picture(format);
            upload(format, test_widest_format(format), &given);
            copy_by_drawing(&available, format, format->name);
            glClampColor(GL_CLAMP_READ_COLOR, GL_FALSE);
            check_framebuffer(format, &given, false);
        }
    }
}

static void clear_pixel(const test_format *format, int pixel, const word color[4]) {
    glScissor(pixel % WIDTH, pixel / WIDTH, 1, 1);
    if (format->number == TEST_UINT) {
        glClearBufferuiv(GL_COLOR, 0, (const GLuint *)color);
    } else if (format->number == TEST_SINT) {
        glClearBufferiv(GL_COLOR, 0, (const GLint *)color);
    } else {
        glClearBufferfv(GL_COLOR, 0, (const GLfloat *)color);
    }
}

static void clears_reach_every_renderable_format(void **state) {
    (void)state;
    glEnable(GL_SCISSOR_TEST);
    glClampColor(GL_CLAMP_READ_COLOR, GL_FALSE);
    FOR_EACH_FORMAT(format) {
        if (!(format->flags & TEST_NOT_RENDERABLE)) {
            picture given = random_picture(format);
            test_framebuffer(format->name, WIDTH, HEIGHT);
            for (int pixel = 0; pixel < PIXELS; pixel++) {
                clear_pixel(format, pixel, given.pixels[pixel]);
            }
            check_framebuffer(format, &given, false);
        }
    }
}

static void framebuffers_copy_to_every_format(void **state) {
    (void)state;
    image_framebuffer();
    FOR_EACH_FORMAT(format) {
        picture given = random_picture(format);
        GLuint source = image_texture(GL_TEXTURE_2D);
        upload(format, test_widest_format(format), &given);
        glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, source, 0);
        image_texture(GL_TEXTURE_2D);
        glCopyTexImage2D(GL_TEXTURE_2D, 0, format->name, 0, 0, WIDTH, HEIGHT, 0);
        check_texture(format, &given);
    }
}

/* Reads the bound texture in its own layout, into the bound pack buffer. */
static void pack_as_stored(const test_format *format) {
    static const GLenum formats[2][4] = {
        {GL_RED, GL_RG, GL_RGB, GL_RGBA},
        {GL_RED_INTEGER, GL_RG_INTEGER, GL_RGB_INTEGER, GL_RGBA_INTEGER}};
    static const GLenum types[][3] = {
        [TEST_UNORM] = {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT},
        [TEST_FLOAT] = {0, GL_HALF_FLOAT, GL_FLOAT},
        [TEST_UINT] = {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT},
        [TEST_SINT] = {GL_BYTE, GL_SHORT, GL_INT},
    };
    int last = format->bits[3] ? 3 : format->bits[2] ? 2 : format->bits[1] ? 1 : 0;
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glGetTexImage(GL_TEXTURE_2D, 0, formats[test_format_is_integer(format)][last],
                  types[format->number][format->bits[0] / 16], NULL);
}

static void buffer_textures_have_their_formats(void **state) {
    (void)state;
    copiers available = make_copiers("samplerBuffer", "at.y * 7 + at.x");
    FOR_EACH_FORMAT(format) {
        picture given = random_picture(format);
        GLuint buffer = test_buffer(GL_PIXEL_PACK_BUFFER, sizeof given, NULL);
        glTexBuffer(GL_TEXTURE_BUFFER, format->name, buffer);
        if (!(format->flags & TEST_IN_BUFFERS)) {
            assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "");
            continue;
        }
        upload(format, format->name, &given);
        pack_as_stored(format);
        glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
        copy_by_drawing(&available, format, test_widest_format(format));
        check_framebuffer(format, &given, true);
    }
}

static const struct {
    GLenum name;
    int depth_bits, stencil_bits;
} depth_formats[] = {
    {GL_DEPTH_COMPONENT, 16, 0},   {GL_DEPTH_COMPONENT16, 16, 0},  {GL_DEPTH_COMPONENT24, 24, 0},
    {GL_DEPTH_COMPONENT32, 24, 0}, {GL_DEPTH_COMPONENT32F, 32, 0}, {GL_DEPTH_STENCIL, 24, 8},
    {GL_DEPTH24_STENCIL8, 24, 8},  {GL_DEPTH32F_STENCIL8, 32, 8},
};

typedef struct depth_stencil {
    float depth;
    uint32_t stencil;
} depth_stencil;

static void check_depths(size_t row, const depth_stencil *given) {
    float depths[PIXELS];
    depth_stencil both[PIXELS];
    glGetTexImage(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
    for (int pixel = 0; pixel < PIXELS; pixel++) {
        assert_true(fabsf(depths[pixel] - given[pixel].depth) <=
                    ldexpf(1, -depth_formats[row].depth_bits));
    }
    glGetTexImage(GL_TEXTURE_2D, 0, GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV, both);
    if (!depth_formats[row].stencil_bits) {
        assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_COMPONENTS_MISMATCH, "");
        return;
    }
    for (int pixel = 0; pixel < PIXELS; pixel++) {
        assert_true(both[pixel].depth == depths[pixel]);
        assert_int_equal(both[pixel].stencil & 0xff, given[pixel].stencil);
    }
}

static void depth_formats_are_uploaded_and_copied(void **state) {
    (void)state;
    depth_stencil given[PIXELS];
    for (int pixel = 0; pixel < PIXELS; pixel++) {
        given[pixel] = (depth_stencil){(float)pixel / (PIXELS - 1), (uint32_t)pixel * 7};
    }
    image_framebuffer();
    for (size_t row = 0; row < COUNT_OF(depth_formats); row++) {
        GLuint source = image_texture(GL_TEXTURE_2D);
        glTexImage2D(GL_TEXTURE_2D, 0, (GLint)depth_formats[row].name, WIDTH, HEIGHT, 0,
                     GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV, given);
        assert_in_range(image_level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_DEPTH_SIZE),
                        depth_formats[row].depth_bits, 32);
        assert_int_equal(image_level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_STENCIL_SIZE),
                         depth_formats[row].stencil_bits);
        check_depths(row, given);

        glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, source, 0);
        glFramebufferTexture(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT,
                             depth_formats[row].stencil_bits ? source : 0, 0);
        image_texture(GL_TEXTURE_2D);
        glCopyTexImage2D(GL_TEXTURE_2D, 0, depth_formats[row].name, 0, 0, WIDTH, HEIGHT, 0);
        check_depths(row, given);
    }
}

static void depth_reads_as_red_or_as_a_comparison(void **state) {
    (void)state;
    image_texture(GL_TEXTURE_2D);
    for (size_t row = 0; row < COUNT_OF(depth_formats); row++) {
        glTexImage2D(GL_TEXTURE_2D, 0, (GLint)depth_formats[row].name, 1, 1, 0, GL_DEPTH_COMPONENT,
                     GL_FLOAT, &(float){0.4F});
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_NONE);
        image_draw("sampler2D", "texture(image, uv)");
        assert_screen(0x660000ff);

        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
        image_draw("sampler2DShadow",
                   "vec4(texture(image, vec3(uv, 0.39)), texture(image, vec3(uv, 0.41)), 0, 1)");
        assert_screen(0xff0000ff);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(textures_report_their_channels),
        gl_test(uploads_come_back),
        gl_test(redefining_without_pixels_gives_zero),
        gl_test(clears_reach_every_renderable_format),
        gl_test(framebuffers_copy_to_every_format),
        gl_test(depth_formats_are_uploaded_and_copied),
        gl_test(shaders_read_every_format),
        gl_test(shaders_write_every_renderable_format),
        gl_test(buffer_textures_have_their_formats),
        gl_test(depth_reads_as_red_or_as_a_comparison),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
