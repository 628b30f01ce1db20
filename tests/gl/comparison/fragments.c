/* Draws a few triangles over a cleared framebuffer, each with random per-fragment state.
 *
 * Corners are on the sub-pixel grid, and a triangle has one depth and one colour, so coverage and
 * tests have one right answer. */
#include "comparison/scene.h"

#include <stdio.h>

enum {
    DRAW_COUNT = 3,
    SUBPIXELS = 256,
};

typedef struct setting {
    const test_format *format;
    GLenum depth_format;
    int samples;
    bool uses_logic, blends, has_second_color;
    GLuint program;
} setting;

/* Logic operations work on the stored bits, so there must be no doubt about those. For packed
 * integers, llvmpipe 22.3 gives the greatest value where inverting the bits does not. */
static bool suits_logic(const test_format *format) {
    bool is_linear_unorm = format->number == TEST_UNORM && !(format->flags & TEST_SRGB);
    return (test_format_is_integer(format) || is_linear_unorm) && format->bits[0] % 8 == 0;
}

static void pick_blending(scene *self, const setting *chosen) {
    static const GLenum equations[] = {
        GL_FUNC_ADD, GL_FUNC_ADD, GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT,
        GL_MIN,      GL_MAX};
    static const GLenum factors[] = {
        GL_ZERO,
        GL_ONE,
        GL_SRC_COLOR,
        GL_ONE_MINUS_SRC_COLOR,
        GL_SRC_ALPHA,
        GL_ONE_MINUS_SRC_ALPHA,
        GL_DST_COLOR,
        GL_ONE_MINUS_DST_COLOR,
        GL_DST_ALPHA,
        GL_ONE_MINUS_DST_ALPHA,
        GL_CONSTANT_COLOR,
        GL_ONE_MINUS_CONSTANT_COLOR,
        GL_CONSTANT_ALPHA,
        GL_ONE_MINUS_CONSTANT_ALPHA,
        GL_SRC_ALPHA_SATURATE,
        GL_SRC1_COLOR,
        GL_ONE_MINUS_SRC1_COLOR,
        GL_SRC1_ALPHA,
        GL_ONE_MINUS_SRC1_ALPHA,
    };
    size_t count = COUNT_OF(factors) - (chosen->has_second_color ? 0 : 4);
    GLenum picked[6];
    float constant[4];
    for (int index = 0; index < 4; index++) {
        picked[index] = scene_pick_from(self, "factor", factors, count);
        constant[index] = (float)scene_below(self, 256) / 255;
    }
    picked[4] = scene_pick(self, "equation", equations);
    picked[5] = scene_pick(self, "equation", equations);
    glEnable(GL_BLEND);
    glBlendFuncSeparate(picked[0], picked[1], picked[2], picked[3]);
    glBlendEquationSeparate(picked[4], picked[5]);
    glBlendColor(constant[0], constant[1], constant[2], constant[3]);
}

static void pick_stencil(scene *self, GLenum face) {
    static const GLenum operations[] = {GL_KEEP, GL_ZERO,   GL_REPLACE,   GL_INCR,
                                        GL_DECR, GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP};
    GLenum function = scene_pick_comparison(self, "stencil");
    GLint reference = scene_below(self, 4) * 85;
    glStencilFuncSeparate(face, function, reference, scene_chance(self, 2) ? 0xff : 0x3c);
    GLenum picked[3];
    for (int index = 0; index < 3; index++) {
        picked[index] = scene_pick(self, "operation", operations);
    }
    glStencilOpSeparate(face, picked[0], picked[1], picked[2]);
}

static void pick_masks(scene *self) {
    int colors = scene_chance(self, 4) ? scene_below(self, 16) : 15;
    scene_note(self, " mask=%x", colors);
    glColorMask(colors & 1, colors >> 1 & 1, colors >> 2 & 1, colors >> 3 & 1);
    glDepthMask(!scene_chance(self, 4));
    glStencilMask(scene_chance(self, 3) ? scene_below(self, 256) : 0xff);
    scene_pick_scissor(self);
}

static void pick_state(scene *self, const setting *chosen) {
    if (chosen->uses_logic) {
        GLenum operation = GL_CLEAR + scene_below(self, 16);
        scene_note(self, " logic=0x%x", operation);
        glEnable(GL_COLOR_LOGIC_OP);
        glLogicOp(operation);
    }
    if (chosen->blends) {
        pick_blending(self, chosen);
    }
    if (scene_toggle(self, "depth", GL_DEPTH_TEST, 2)) {
        glDepthFunc(scene_pick_comparison(self, "function"));
    }
    if (scene_toggle(self, "stencil", GL_STENCIL_TEST, 3)) {
        pick_stencil(self, GL_FRONT);
        pick_stencil(self, GL_BACK);
    }
    if (chosen->samples && scene_toggle(self, "sample_mask", GL_SAMPLE_MASK, 3)) {
        glSampleMaski(0, scene_below(self, 16));
    }
    pick_masks(self);
    /* llvmpipe 22.3 draws some samples just outside the scissor's left and bottom edges. */
    if (chosen->samples) {
        glDisable(GL_SCISSOR_TEST);
    }
}

/* The shader takes a colour's bits, whatever their type. */
static GLuint make_program(const setting *chosen) {
    const char *prefix = scene_prefix(chosen->format);
    char source[512];
    snprintf(source, sizeof source,
             "uniform uvec4 bits; layout(location = 0) out %svec4 color; %s"
             "void main() { color = %s(bits); %s }",
             prefix,
             chosen->has_second_color ? "layout(location = 0, index = 1) out vec4 second;" : "",
             !*prefix         ? "uintBitsToFloat"
             : *prefix == 'u' ? "uvec4"
                              : "ivec4",
             chosen->has_second_color ? "second = color.gbar;" : "");
    return scene_program("uniform vec3 corners[3];"
                         "void main() { gl_Position = vec4(corners[gl_VertexID], 1); }",
                         source);
}

static void draw_triangle(scene *self, const setting *chosen) {
    int half = SCENE_SIDE * SUBPIXELS / 2;
    float depth = (float)scene_below(self, 3) * 0.6F - 0.55F;
    float corners[3][3];
    for (int corner = 0; corner < 3; corner++) {
        for (int axis = 0; axis < 2; axis++) {
            corners[corner][axis] = (float)(scene_below(self, 2 * half) - half) / (float)half;
        }
        corners[corner][2] = depth;
    }
    uint32_t color[4];
    scene_pick_color(self, chosen->format, color);
    glUniform3fv(glGetUniformLocation(chosen->program, "corners"), 3, corners[0]);
    glUniform4uiv(glGetUniformLocation(chosen->program, "bits"), 1, color);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

static void clear(scene *self, const test_format *format) {
    uint32_t color[4];
    scene_pick_color(self, format, color);
    if (format->number == TEST_UINT) {
        glClearBufferuiv(GL_COLOR, 0, color);
    } else if (format->number == TEST_SINT) {
        glClearBufferiv(GL_COLOR, 0, (const GLint *)color);
    } else {
        glClearBufferfv(GL_COLOR, 0, (const GLfloat *)color);
    }
    float depth = (float)scene_below(self, 4) / 3;
    glClearBufferfi(GL_DEPTH_STENCIL, 0, depth, scene_below(self, 4) * 85);
}

static void read_depth_and_stencil(scene *self) {
    static struct {
        float depth;
        uint32_t stencil;
    } values[SCENE_PIXELS];
    glReadPixels(0, 0, SCENE_SIDE, SCENE_SIDE, GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV,
                 values);
    for (int pixel = 0; pixel < SCENE_PIXELS; pixel++) {
        self->pixels[pixel][SCENE_DEPTH] = values[pixel].depth;
        self->pixels[pixel][SCENE_STENCIL] = values[pixel].stencil & 0xff;
    }
}

/* Both implementations resolve depth, stencil and integers to sample 0. */
static void read_results(scene *self, const setting *chosen, GLuint framebuffer) {
    glDisable(GL_SCISSOR_TEST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    if (chosen->samples) {
        GLuint resolved = scene_framebuffer(chosen->format->name, chosen->depth_format, 0);
        glBlitFramebuffer(0, 0, SCENE_SIDE, SCENE_SIDE, 0, 0, SCENE_SIDE, SCENE_SIDE,
                          GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT,
                          GL_NEAREST);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved);
    }
    scene_read_colors(self, chosen->format);
    read_depth_and_stencil(self);
}

/* Each blend may round both of its products, and a later blend may double an earlier error. Factors
 * come from any channel, so the coarsest one counts. */
static void set_tolerances(scene *self, const setting *chosen) {
    double coarsest = 0;
    for (int channel = 0; channel < 4; channel++) {
        double step = scene_step(chosen->format, channel);
        coarsest = step > coarsest ? step : coarsest;
    }
    for (int channel = 0; channel < 4; channel++) {
        double step = scene_step(chosen->format, channel);
        self->tolerances[channel] = chosen->blends ? 2 * DRAW_COUNT * coarsest : 1.01 * step;
    }
    self->tolerances[SCENE_DEPTH] = 1e-6;
    self->allowed_outliers = 1;
}

void scene_draw_fragments(scene *self) {
    static const GLenum depth_formats[] = {GL_DEPTH24_STENCIL8, GL_DEPTH32F_STENCIL8};
    scene_note(self, "fragments");
    setting chosen = {.format = scene_pick_format(self, true)};
    chosen.depth_format = scene_pick(self, "depth_format", depth_formats);
    chosen.samples = scene_chance(self, 3) ? 4 : 0;
    chosen.uses_logic = suits_logic(chosen.format) && scene_chance(self, 3);
    chosen.blends = !scene_chance(self, 4);
    chosen.has_second_color =
        chosen.blends && !test_format_is_integer(chosen.format) && scene_chance(self, 4);
    scene_note(self, " samples=%d", chosen.samples);
    scene_toggle(self, "srgb", GL_FRAMEBUFFER_SRGB, 2);
    glDisable(GL_DITHER);

    GLuint framebuffer =
        scene_framebuffer(chosen.format->name, chosen.depth_format, chosen.samples);
    chosen.program = make_program(&chosen);
    clear(self, chosen.format);
    pick_masks(self);
    clear(self, chosen.format);
    for (int draw = 0; draw < DRAW_COUNT; draw++) {
        scene_note(self, "\n  draw:");
        pick_state(self, &chosen);
        draw_triangle(self, &chosen);
    }
    read_results(self, &chosen, framebuffer);
    set_tolerances(self, &chosen);
}
