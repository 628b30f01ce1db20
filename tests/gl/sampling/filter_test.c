/* Filters, wraps and the choice of level, for every format, drawn into floats. */
#include "texel_formats.h"

#include <math.h>
#include <stdio.h>

enum {
    SIDE = 4, /* Of a texture. */
    LEVELS = 3,
    SCREEN = 16,
};

static const GLenum wraps[] = {GL_REPEAT, GL_MIRRORED_REPEAT, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER,
                               GL_MIRROR_CLAMP_TO_EDGE};
static test_random generator = {1};

/* By kind: the program samples at uv * scale - 1. */
static void make_programs(GLuint programs[TEST_UNSIGNED + 1]) {
    test_framebuffer(GL_RGBA32F, SCREEN, SCREEN);
    for (int kind = TEST_DEPTH; kind <= TEST_UNSIGNED; kind++) {
        char source[256];
        snprintf(source, sizeof source,
                 GLSL_330 "uniform %ssampler2D image; uniform float scale; in vec2 uv; out vec4 c;"
                          "void main() { c = vec4(texture(image, uv * scale - 1.)); }",
                 (const char *[]){"", "i", "u"}[kind - TEST_DEPTH]);
        programs[kind] = test_screen_program(source);
    }
    programs[TEST_LINEAR] = programs[TEST_SRGB] = programs[TEST_DEPTH];
}

static GLuint new_texture(GLenum minify, GLenum magnify) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, (GLint)minify);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, (GLint)magnify);
    return texture;
}

static test_texels draw(float scale) {
    glUniform1f(test_uniform("scale"), scale);
    test_draw_screen();
    test_texels drawn;
    glReadPixels(0, 0, SCREEN, SCREEN, GL_RGBA, GL_FLOAT, &drawn);
    return drawn;
}

/* -1 is the border. */
static int wrapped(GLenum wrap, int index, int side) {
    int mirrored = index < 0 ? -1 - index : index;
    switch (wrap) {
    case GL_REPEAT:
        return (index % side + side) % side;
    case GL_MIRRORED_REPEAT:
        return mirrored / side % 2 ? side - 1 - mirrored % side : mirrored % side;
    case GL_CLAMP_TO_EDGE:
        return index < 0 ? 0 : index < side ? index : side - 1;
    case GL_CLAMP_TO_BORDER:
        return index >= 0 && index < side ? index : -1;
    default:
        return mirrored < side ? mirrored : side - 1;
    }
}

typedef struct lookup {
    GLenum wraps[2];
    bool is_linear;
    float scale;
    float border[4];
} lookup;

static void add_level(const lookup *how, const test_texels *texels, int side, int pixel,
                      float weight, float sum[4]) {
    for (int tap = 0; tap < (how->is_linear ? 4 : 1); tap++) {
        int indices[2];
        float share = weight;
        for (int axis = 0; axis < 2; axis++) {
            int along = axis ? pixel / SCREEN : pixel % SCREEN;
            float u = (((float)along + 0.5F) / SCREEN * how->scale - 1) * (float)side;
            u -= how->is_linear ? 0.5F : 0;
            int index = (int)floorf(u) + (tap >> axis & 1);
            share *= how->is_linear ? 1 - fabsf(u - (float)index) : 1;
            indices[axis] = wrapped(how->wraps[axis], index, side);
        }
        bool is_border = indices[0] < 0 || indices[1] < 0;
        const float *color =
            is_border ? how->border : texels->colors[indices[1] * side + indices[0]];
        for (int i = 0; i < 4; i++) {
            sum[i] += share * color[i];
        }
    }
}

static void check_wraps(const test_texel_format *format, lookup how) {
    GLenum filter = how.is_linear ? GL_LINEAR : GL_NEAREST;
    GLuint texture = new_texture(filter, filter);
    test_texels texels = test_define_level(format, 0, SIDE, &generator);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, (GLint)how.wraps[0]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, (GLint)how.wraps[1]);
    /* Every format holds this colour exactly, or lacks the channel and supplies the same. */
    how.border[0] = how.border[3] = 1;
    if (test_is_integer(format)) {
        glTexParameterIiv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (GLint[]){1, 0, 0, 1});
    } else {
        glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, how.border);
    }

    test_texels drawn = draw(how.scale);
    for (int pixel = 0; pixel < SCREEN * SCREEN; pixel++) {
        float expected[4] = {0};
        add_level(&how, &texels, SIDE, pixel, 1, expected);
        test_assert_color(format, drawn.colors[pixel], expected, 2e-4F);
    }
    glDeleteTextures(1, &texture);
}

static void every_format_filters_and_wraps(void **state) {
    (void)state;
    GLuint programs[TEST_UNSIGNED + 1];
    make_programs(programs);
    for (size_t i = 0; i < test_texel_format_count; i++) {
        const test_texel_format *format = &test_texel_formats[i];
        glUseProgram(programs[format->kind]);
        lookup how = {.wraps = {wraps[i % 5], wraps[i / 5 % 5]}, .scale = 3};
        check_wraps(format, how);
        if (!test_is_integer(format)) {
            how = (lookup){.wraps = {wraps[(i + 2) % 5], wraps[3]}, .is_linear = true, .scale = 3};
            check_wraps(format, how);
        }
    }
}

/* A scale of 4 puts one texel of level 0 on each pixel. These keep clear of texels' edges. */
static void check_levels(const test_texel_format *format, GLenum filter) {
    static const float scales[] = {1, 5, 7, 11, 13, 41};
    bool is_linear = filter == GL_LINEAR_MIPMAP_LINEAR || filter == GL_LINEAR_MIPMAP_NEAREST;
    bool blends = filter == GL_LINEAR_MIPMAP_LINEAR || filter == GL_NEAREST_MIPMAP_LINEAR;
    GLuint texture = new_texture(filter, test_is_integer(format) ? GL_NEAREST : GL_LINEAR);
    static test_texels levels[LEVELS + 1];
    for (int level = 0; level < LEVELS; level++) {
        levels[level] = test_define_level(format, level, SIDE >> level, &generator);
    }

    for (size_t i = 0; i < sizeof scales / sizeof scales[0]; i++) {
        float lambda = log2f(scales[i] / SIDE);
        lookup how = {.wraps = {GL_REPEAT, GL_REPEAT}, .scale = scales[i]};
        how.is_linear = lambda > 0 ? is_linear : !test_is_integer(format);
        float level = fminf(fmaxf(blends ? lambda : roundf(lambda), 0), LEVELS - 1);
        int first = (int)level, second = (int)ceilf(level);

        test_texels drawn = draw(scales[i]);
        for (int pixel = 0; pixel < SCREEN * SCREEN; pixel += 5) {
            float expected[4] = {0};
            float fraction = level - (float)first;
            add_level(&how, &levels[first], SIDE >> first, pixel, 1 - fraction, expected);
            add_level(&how, &levels[second], SIDE >> second, pixel, fraction, expected);
            test_assert_color(format, drawn.colors[pixel], expected, 0.007F);
        }
    }
    glDeleteTextures(1, &texture);
}

static void every_format_chooses_its_levels_by_derivatives(void **state) {
    (void)state;
    static const GLenum filters[] = {GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_NEAREST,
                                     GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR_MIPMAP_LINEAR};
    GLuint programs[TEST_UNSIGNED + 1];
    make_programs(programs);
    for (size_t i = 0; i < test_texel_format_count; i++) {
        const test_texel_format *format = &test_texel_formats[i];
        glUseProgram(programs[format->kind]);
        check_levels(format, filters[test_is_integer(format) ? 0 : i % 4]);
    }
}

/* Levels of `side` texels and down, each a red of 40 times its number. */
static void define_numbered_levels(GLenum target, int side) {
    static uint8_t texels[TEST_SIDE * TEST_SIDE];
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    for (int level = 0; side >> level; level++) {
        for (size_t i = 0; i < sizeof texels; i++) {
            texels[i] = (uint8_t)(40 * level);
        }
        glTexImage2D(target, level, GL_R8, side >> level, side >> level, 0, GL_RED,
                     GL_UNSIGNED_BYTE, texels);
    }
}

static void a_cube_chooses_one_level_across_its_edges(void **state) {
    (void)state;
    for (GLenum face = 0; face < 6; face++) {
        define_numbered_levels(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, TEST_SIDE);
    }
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
    /* Near the edge between -x and +z, a pixel is an eighth of a unit: four texels. */
    test_screen_program(GLSL_330 "uniform samplerCube image; out vec4 c; void main() {"
                                 "vec2 p = (gl_FragCoord.xy - 1.) / 8.;"
                                 "c = texture(image, vec3(p.x - 1., p.y, 1)); }");
    test_draw_screen();
    assert_area(0, 0, 4, 4, 0x500000ff);
}

static void anisotropy_keeps_the_level_of_the_short_axis(void **state) {
    (void)state;
    define_numbered_levels(GL_TEXTURE_2D, TEST_SIDE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    test_screen_program(GLSL_330 "uniform sampler2D image; in vec2 uv; out vec4 c;"
                                 "void main() { c = texture(image, uv * vec2(2, 16)); }");
    static const uint32_t levels[] = {4, 3, 2, 1, 1};
    for (int i = 0; i < 5; i++) {
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY, (float)(1 << i));
        test_draw_screen();
        assert_screen(40 * levels[i] << 24 | 0xff);
    }
}

static void sizes_count_from_the_base_level(void **state) {
    (void)state;
    for (int level = 1; level < 4; level++) {
        glTexImage3D(GL_TEXTURE_2D_ARRAY, level, GL_RGBA8, 40 >> level, 8 >> level, 7, 0, GL_RGBA,
                     GL_UNSIGNED_BYTE, NULL);
    }
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_BASE_LEVEL, 1);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAX_LEVEL, 3);
    test_screen_program(GLSL_330
                        "uniform sampler2DArray image; out vec4 c; void main() {"
                        "c = vec4(textureSize(image, int(gl_FragCoord.x)), 255) / 255.; }");
    test_draw_screen();
    assert_pixel(0, 0, 0x140407ff);
    assert_pixel(1, 0, 0x0a0207ff);
    assert_pixel(2, 0, 0x050107ff);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(every_format_filters_and_wraps),
        gl_test(every_format_chooses_its_levels_by_derivatives),
        gl_test(a_cube_chooses_one_level_across_its_edges),
        gl_test(anisotropy_keeps_the_level_of_the_short_axis),
        gl_test(sizes_count_from_the_base_level),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
