/* Processors differ in the sign and the payload of the NaNs that they make, so neither may turn
 * into a difference between numbers. Each case is drawn with several NaNs as `n`, and the pictures
 * must be the same but for their own NaNs. */
#include "support/fixture.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    SIDE = 8,
    WORDS = SIDE * SIDE * 4,
    LONGEST_SHADER = 2048,
};

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define DECLARATIONS                           \
    "#version 420 core\n uniform uint bits;\n" \
    "#define n uintBitsToFloat(bits)\n"        \
    "#define wide packDouble2x32(uvec2(bits * 8u & 0x1ffffffu, bits | 0x7ff80000u))\n"

/* AArch64's own, x86's own, and two that a shader was given. */
static const uint32_t nans[] = {0x7fc00000, 0xffc00000, 0x7fffffff, 0xffd23457};

static void draw_with(uint32_t nan, GLenum mode, float picture[WORDS]) {
    glUniform1ui(test_uniform("bits"), nan);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glDrawArrays(mode, 0, 3);
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_FLOAT, picture);
}

static bool is_same_for_every_nan(GLenum mode, const char *name) {
    float first[WORDS];
    draw_with(nans[0], mode, first);
    for (size_t i = 1; i < COUNT(nans); i++) {
        float other[WORDS];
        draw_with(nans[i], mode, other);
        for (int k = 0; k < WORDS; k++) {
            bool is_same = first[k] == other[k] && !signbit(first[k]) == !signbit(other[k]);
            if (!is_same && !(isnan(first[k]) && isnan(other[k]))) {
                print_error("%s gives %a, but %a for %08x\n", name, first[k], other[k], nans[i]);
                return false;
            }
        }
    }
    return true;
}

static void use_fragment_code(const char *statements) {
    char source[LONGEST_SHADER];
    snprintf(source, sizeof source,
             DECLARATIONS
             "in vec2 uv; out vec4 result;\n"
             "layout(binding = 0) uniform sampler2D image;\n"
             "layout(binding = 1) uniform samplerCube cube;\n"
             "layout(binding = 2) uniform sampler2DArrayShadow layers;\n"
             "void main() { float x = floor(uv.x * 8) / 2 - 2; int e; float f; double d; %s; }",
             statements);
    test_screen_program(source);
}

static void check_expressions(const char *const *expressions, size_t count) {
    test_framebuffer(GL_RGBA32F, SIDE, SIDE);
    uint32_t failures = 0;
    for (size_t i = 0; i < count; i++) {
        char statement[LONGEST_SHADER / 2];
        snprintf(statement, sizeof statement, "result = vec4(%s)", expressions[i]);
        use_fragment_code(statement);
        failures += !is_same_for_every_nan(GL_TRIANGLES, expressions[i]);
    }
    assert_int_equal(failures, 0);
}

static void built_in_functions_hide_which_nan(void **state) {
    (void)state;
    static const char *const expressions[] = {
        "sign(n), abs(n), fract(n), roundEven(n)",
        "floor(n), ceil(n), trunc(n), round(n)",
        "sin(n), cos(n), tan(n), atan(n)",
        "asin(n), acos(n), atan(n, x), atan(x, n)",
        "atan(n, n), sinh(n), cosh(n), tanh(n)",
        "asinh(n), acosh(n), atanh(n), inversesqrt(n)",
        "exp(n), log(n), exp2(n), log2(n)",
        "pow(n, x), pow(x, n), pow(n, 7), pow(n, 0.5)",
        "min(n, x), min(x, n), max(n, x), max(x, n)",
        "clamp(n, 0, 1), clamp(x, n, 1), step(n, x), smoothstep(0, 1, n)",
        "mod(n, x), mod(x, n), modf(n, f), f",
        "frexp(n, e), e, ldexp(n, int(x * 90)), isinf(n)",
        "int(n), uint(n), bool(n), isnan(n)",
        "packUnorm2x16(vec2(n)), packSnorm2x16(vec2(n)), 0, 0",
        "packUnorm4x8(vec4(n)), packSnorm4x8(vec4(n)), 0, 0",
        "unpackHalf2x16(packHalf2x16(vec2(n, x))), faceforward(vec2(x), uv, vec2(n))",
        "refract(uv, vec2(x), n), normalize(vec2(n, x))",
        "sign(wide), abs(wide), fract(wide), roundEven(wide)",
        "floor(wide), ceil(wide), trunc(wide), mod(wide, double(x))",
        "min(wide, double(x)), max(wide, double(x)), min(double(x), wide), step(wide, double(x))",
        "int(wide), uint(wide), bool(wide), float(wide)",
        "frexp(wide, e), e, ldexp(wide, int(x * 900)), modf(wide, d)",
        "wide < x, wide > x, wide == wide, isinf(wide)",
        "sign(double(n)), int(double(n)), sqrt(wide), inversesqrt(wide)",
    };
    check_expressions(expressions, COUNT(expressions));
}

static void make_texture(GLenum unit, GLenum target) {
    test_random random = {unit};
    float texels[SIDE * WORDS];
    for (size_t i = 0; i < COUNT(texels); i++) {
        texels[i] = test_random_between(&random, 0, 1);
    }
    glActiveTexture(GL_TEXTURE0 + unit);
    if (target == GL_TEXTURE_2D_ARRAY) {
        glTexImage3D(target, 0, GL_DEPTH_COMPONENT32F, SIDE, SIDE, SIDE, 0, GL_DEPTH_COMPONENT,
                     GL_FLOAT, texels);
        glTexParameteri(target, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
        glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        return;
    }
    for (size_t face = 0; face < (target == GL_TEXTURE_2D ? 1 : 6); face++) {
        glTexImage2D(target == GL_TEXTURE_2D ? target
                                             : GL_TEXTURE_CUBE_MAP_POSITIVE_X + (GLenum)face,
                     0, GL_RGBA8, SIDE, SIDE, 0, GL_RGBA, GL_FLOAT, texels + face * WORDS);
    }
    glGenerateMipmap(target);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
}

static void texture_lookups_hide_which_nan(void **state) {
    (void)state;
    static const char *const expressions[] = {
        "texture(image, vec2(n, uv.y))",
        "texture(image, vec2(x < 0 ? n : x, uv.y))",
        "texture(image, uv * 3, n)",
        "textureLod(image, uv, n)",
        "textureGrad(image, uv, vec2(n, 0.3), vec2(0.1))",
        "textureGrad(image, uv, vec2(0.3), vec2(0.1, n))",
        "textureGather(image, vec2(uv.x, n))",
        "textureQueryLod(image, vec2(n, x)), textureQueryLod(cube, vec3(n, uv))",
        "texture(cube, vec3(n, uv))",
        "texture(cube, vec3(x, n, uv.y))",
        "texture(cube, vec3(x, uv.y, n))",
        "texture(layers, vec4(uv, n, 0.5)), texture(layers, vec4(uv, x, n)), 0, 0",
    };
    static const GLint wraps[] = {GL_REPEAT, GL_MIRRORED_REPEAT, GL_CLAMP_TO_EDGE,
                                  GL_CLAMP_TO_BORDER};
    make_texture(2, GL_TEXTURE_2D_ARRAY);
    make_texture(1, GL_TEXTURE_CUBE_MAP);
    make_texture(0, GL_TEXTURE_2D);
    for (size_t i = 0; i < COUNT(wraps); i++) {
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wraps[i]);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wraps[i]);
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, i % 2 ? 4 : 1);
        (i % 2 ? glEnable : glDisable)(GL_TEXTURE_CUBE_MAP_SEAMLESS);
        check_expressions(expressions, COUNT(expressions));
    }
}

static void targets_and_tests_hide_which_nan(void **state) {
    (void)state;
    static const GLenum formats[] = {GL_RGBA8,    GL_SRGB8_ALPHA8, GL_RGBA16,        GL_RGBA8_SNORM,
                                     GL_RGB10_A2, GL_RGBA16F,      GL_R11F_G11F_B10F};
    glEnable(GL_FRAMEBUFFER_SRGB);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_COLOR);
    use_fragment_code("result = x < 0 ? vec4(n, uv, 0.5) : vec4(uv, x, n)");
    for (size_t i = 0; i < 2 * COUNT(formats); i++) {
        test_framebuffer(formats[i / 2], SIDE, SIDE);
        (i % 2 ? glEnable : glDisable)(GL_BLEND);
        assert_true(is_same_for_every_nan(GL_TRIANGLES, "a target"));
    }

    test_replace_context((softgl_context_desc){
        .width = SIDE, .height = SIDE, .samples = 4, .depth_format = SOFTGL_DEPTH_32F});
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    glClearDepth(0.5);
    use_fragment_code("result = vec4(uv, 1, x < 0 ? n : 1); gl_FragDepth = x < 0 ? 0 : n");
    assert_true(is_same_for_every_nan(GL_TRIANGLES, "depth and coverage"));
}

static void vertices_hide_which_nan(void **state) {
    (void)state;
    static const char *const statements[] = {
        "gl_Position.x = n",      "gl_Position.z = n", "gl_Position.w = n",
        "gl_ClipDistance[0] = n", "gl_PointSize = n",
    };
    static const GLenum modes[] = {GL_TRIANGLES, GL_LINE_LOOP, GL_POINTS};
    test_framebuffer(GL_RGBA32F, SIDE, SIDE);
    glEnable(GL_CLIP_DISTANCE0);
    glEnable(GL_PROGRAM_POINT_SIZE);
    for (size_t i = 0; i < COUNT(statements); i++) {
        char source[LONGEST_SHADER];
        snprintf(
            source, sizeof source,
            DECLARATIONS
            "void main() {\n"
            "    gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID / 2) * 1.4 - 0.7, 0, 1);\n"
            "    gl_PointSize = gl_ClipDistance[0] = 3;\n"
            "    if (gl_VertexID == 1) %s;\n"
            "}",
            statements[i]);
        test_program(source, GLSL_330 "out vec4 result; void main() { result = gl_FragCoord; }");
        for (size_t k = 0; k < 2 * COUNT(modes); k++) {
            (k % 2 ? glEnable : glDisable)(GL_DEPTH_CLAMP);
            assert_true(is_same_for_every_nan(modes[k / 2], statements[i]));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(built_in_functions_hide_which_nan),
        gl_test(texture_lookups_hide_which_nan),
        gl_test(targets_and_tests_hide_which_nan),
        gl_test(vertices_hide_which_nan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
