/* Blending, against tables 4.1 and 4.2 of OpenGL 4.2 core. */
#include "gl/support/fixture.h"

#include <math.h>

enum {
    ALPHA = 3,
    ROUNDS = 400,
};

typedef enum operand {
    SOURCE,
    SECOND,
    DESTINATION,
    CONSTANT,
    OPERAND_COUNT,
} operand;

/* Names, in the order colour, one minus that, alpha, and one minus that. */
static const GLenum factors_of[OPERAND_COUNT][4] = {
    [SOURCE] = {GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA},
    [SECOND] = {GL_SRC1_COLOR, GL_ONE_MINUS_SRC1_COLOR, GL_SRC1_ALPHA, GL_ONE_MINUS_SRC1_ALPHA},
    [DESTINATION] = {GL_DST_COLOR, GL_ONE_MINUS_DST_COLOR, GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA},
    [CONSTANT] = {GL_CONSTANT_COLOR, GL_ONE_MINUS_CONSTANT_COLOR, GL_CONSTANT_ALPHA,
                  GL_ONE_MINUS_CONSTANT_ALPHA},
};

typedef struct blend_function {
    GLenum equation, source, destination;
} blend_function;

typedef struct trial {
    float colors[OPERAND_COUNT][4];
    blend_function color, alpha;
    float limits[2]; /* Of what the format holds. */
} trial;

static GLenum random_factor(test_random *random) {
    static const GLenum others[] = {GL_ZERO, GL_ONE, GL_SRC_ALPHA_SATURATE};
    uint32_t row = test_random_below(random, OPERAND_COUNT + 1);
    return row < OPERAND_COUNT ? factors_of[row][test_random_below(random, 4)]
                               : others[test_random_below(random, 3)];
}

static blend_function random_function(test_random *random) {
    static const GLenum equations[] = {GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT,
                                       GL_MIN, GL_MAX};
    blend_function function = {.equation = equations[test_random_below(random, 5)]};
    function.source = random_factor(random);
    function.destination = random_factor(random);
    return function;
}

static double limited(const trial *test, double value) {
    return fmin(fmax(value, test->limits[0]), test->limits[1]);
}

static double value_of(const trial *test, operand which, int channel) {
    return limited(test, test->colors[which][channel]);
}

/* One minus a negative value is not clamped again: see docs/framebuffers.md. */
static double weight_of(const trial *test, GLenum factor, int channel) {
    for (operand which = SOURCE; which < OPERAND_COUNT; which++) {
        for (int kind = 0; kind < 4; kind++) {
            if (factors_of[which][kind] == factor) {
                double value = value_of(test, which, kind < 2 ? channel : ALPHA);
                return kind % 2 ? 1 - value : value;
            }
        }
    }
    if (factor == GL_SRC_ALPHA_SATURATE && channel != ALPHA) {
        return fmin(value_of(test, SOURCE, ALPHA), 1 - value_of(test, DESTINATION, ALPHA));
    }
    return factor != GL_ZERO;
}

static double blended(const trial *test, int channel) {
    blend_function function = channel == ALPHA ? test->alpha : test->color;
    double source = value_of(test, SOURCE, channel);
    double destination = value_of(test, DESTINATION, channel);
    double source_term = source * weight_of(test, function.source, channel);
    double destination_term = destination * weight_of(test, function.destination, channel);
    switch (function.equation) {
    case GL_MIN:
        return fmin(source, destination);
    case GL_MAX:
        return fmax(source, destination);
    case GL_FUNC_ADD:
        return source_term + destination_term;
    case GL_FUNC_SUBTRACT:
        return source_term - destination_term;
    default:
        return destination_term - source_term;
    }
}

static void draw(const trial *test) {
    const float *constant = test->colors[CONSTANT];
    glClearBufferfv(GL_COLOR, 0, test->colors[DESTINATION]);
    glUniform4fv(test_uniform("sources"), 2, (const float *)test->colors);
    glBlendColor(constant[0], constant[1], constant[2], constant[3]);
    glBlendEquationSeparate(test->color.equation, test->alpha.equation);
    glBlendFuncSeparate(test->color.source, test->color.destination, test->alpha.source,
                        test->alpha.destination);
    test_draw_screen();
}

static void check(const trial *test, int round) {
    float pixel[4];
    glReadPixels(1, 1, 1, 1, GL_RGBA, GL_FLOAT, pixel);
    for (int channel = 0; channel < 4; channel++) {
        double wanted = limited(test, blended(test, channel));
        if (!(fabs(pixel[channel] - wanted) < 1e-4)) {
            fail_msg("round %d: channel %d is %f, and not %f", round, channel, pixel[channel],
                     wanted);
        }
    }
}

static void compare_with_tables(GLenum format, float lowest, float highest) {
    test_random random = {format};
    test_framebuffer(format, 4, 4);
    test_screen_program(GLSL_330 "uniform vec4 sources[2];\n"
                                 "layout(location = 0, index = 0) out vec4 first;\n"
                                 "layout(location = 0, index = 1) out vec4 second;\n"
                                 "void main() { first = sources[0]; second = sources[1]; }\n");
    glEnable(GL_BLEND);
    glClampColor(GL_CLAMP_READ_COLOR, GL_FALSE);
    for (int round = 0; round < ROUNDS; round++) {
        trial test = {.limits = {lowest, highest}};
        test.color = random_function(&random);
        test.alpha = random_function(&random);
        for (int i = 0; i < 4 * OPERAND_COUNT; i++) {
            test.colors[i / 4][i % 4] = test_random_between(&random, -1.25F, 1.25F);
        }
        draw(&test);
        check(&test, round);
    }
}

static void unsigned_formats_blend_within_zero_and_one(void **state) {
    (void)state;
    compare_with_tables(GL_RGBA16, 0, 1);
}

static void signed_formats_blend_negative_values(void **state) {
    (void)state;
    compare_with_tables(GL_RGBA16_SNORM, -1, 1);
}

static void floats_blend_unclamped(void **state) {
    (void)state;
    compare_with_tables(GL_RGBA32F, -INFINITY, INFINITY);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(unsigned_formats_blend_within_zero_and_one),
        gl_test(signed_formats_blend_negative_values),
        gl_test(floats_blend_unclamped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
