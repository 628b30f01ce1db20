/* What happens to fragments: depth, stencil, blending, multisampling and other targets. */
#include "scene.h"

static void draw_depth(uint32_t clamps) {
    scene_program((scene_shaders){0});
    glEnable(GL_DEPTH_TEST);
    if (clamps) {
        glEnable(GL_DEPTH_CLAMP);
    }
    scene_draw_random(GL_TRIANGLES, 150, 1.5F);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(-1.7F, -300);
    glDepthRange(0.1, 0.8);
    scene_draw_random(GL_TRIANGLES, 150, 0.6F);

    scene_fragment_program("void main() {\n"
                           "    if (color.r < 0.4) discard;\n"
                           "    gl_FragDepth = gl_FragCoord.z * color.g;\n"
                           "    result = color * gl_FragCoord.w;\n"
                           "}\n");
    scene_draw_random(GL_TRIANGLES, 60, 1);
}

static void draw_stencil(uint32_t variant) {
    (void)variant;
    scene_program((scene_shaders){0});
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_STENCIL_TEST);
    glStencilOpSeparate(GL_FRONT, GL_KEEP, GL_INCR_WRAP, GL_INVERT);
    glStencilOpSeparate(GL_BACK, GL_ZERO, GL_DECR_WRAP, GL_INCR);
    scene_draw_random(GL_TRIANGLES, 240, 1.2F);

    glDisable(GL_DEPTH_TEST);
    glStencilFunc(GL_LESS, 2, 0x07);
    glStencilOp(GL_REPLACE, GL_KEEP, GL_DECR);
    glStencilMask(0x3d);
    scene_draw_floor();
}

static void draw_blended(uint32_t variant) {
    static const GLenum modes[][3] = {
        {GL_FUNC_ADD, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA},
        {GL_FUNC_ADD, GL_ONE, GL_ONE_MINUS_SRC_COLOR},
        {GL_FUNC_REVERSE_SUBTRACT, GL_CONSTANT_COLOR, GL_DST_ALPHA},
        {GL_MAX, GL_ONE, GL_ONE},
        {GL_FUNC_SUBTRACT, GL_ONE_MINUS_DST_COLOR, GL_SRC_ALPHA_SATURATE},
    };
    (void)variant;
    scene_program((scene_shaders){0});
    glEnable(GL_FRAMEBUFFER_SRGB);
    glEnable(GL_BLEND);
    glBlendColor(0.3F, 0.1F, 0.7F, 0.2F);
    for (size_t i = 0; i < SCENE_COUNT(modes); i++) {
        glBlendEquation(modes[i][0]);
        glBlendFunc(modes[i][1], modes[i][2]);
        scene_draw_random(GL_TRIANGLES, 75, 1.2F);
    }
}

static void draw_logic(uint32_t operation) {
    scene_program((scene_shaders){0});
    scene_draw_floor();
    glEnable(GL_COLOR_LOGIC_OP);
    glLogicOp(operation);
    glColorMask(GL_TRUE, GL_FALSE, GL_TRUE, GL_TRUE);
    glEnable(GL_SCISSOR_TEST);
    glScissor(7, 5, 101, 66);
    scene_draw_random(GL_TRIANGLES, 90, 1.2F);
}

/* Blends into another format, and stretches that over the screen. */
static void draw_through(uint32_t format) {
    enum {
        WIDTH = 101,
        HEIGHT = 83
    };
    GLuint framebuffer;
    GLuint renderbuffer;
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, format, WIDTH, HEIGHT);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    glViewport(0, 0, WIDTH, HEIGHT);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_blended(0);

    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, WIDTH, HEIGHT, SCENE_WIDTH, 0, 0, SCENE_HEIGHT, GL_COLOR_BUFFER_BIT,
                      GL_LINEAR);
}

static void draw_samples(uint32_t variant) {
    (void)variant;
    glEnable(GL_DEPTH_TEST);
    scene_program((scene_shaders){0});
    glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    scene_draw_random(GL_TRIANGLES, 90, 1.2F);
    glDisable(GL_SAMPLE_ALPHA_TO_COVERAGE);

    scene_fragment_program("void main() {\n"
                           "    result = interpolateAtCentroid(color) * gl_SamplePosition.xyxy;\n"
                           "    result += interpolateAtOffset(color, color.xy - 0.5) / 2;\n"
                           "    gl_SampleMask[0] = gl_SampleMaskIn[0] & int(color.b * 99);\n"
                           "}\n");
    scene_draw_random(GL_TRIANGLES, 90, 1.2F);
}

const scene fragment_scenes[] = {
    {"depth_24", draw_depth, .variant = false},
    {"depth_32f_clamped", draw_depth, true, SOFTGL_COLOR_RGBA32F,
     .depth_format = SOFTGL_DEPTH_32F_STENCIL_8},
    {"stencil", draw_stencil, .variant = 0},
    {"blend_rgba8", draw_blended, .variant = 0},
    {"blend_srgb", draw_blended, .color_format = SOFTGL_COLOR_RGBA8_SRGB},
    {"blend_rgba32f", draw_blended, .color_format = SOFTGL_COLOR_RGBA32F},
    {"blend_rgba16f", draw_through, GL_RGBA16F, .color_format = SOFTGL_COLOR_RGBA32F},
    {"blend_r11f_g11f_b10f", draw_through, GL_R11F_G11F_B10F, .color_format = SOFTGL_COLOR_RGBA32F},
    {"blend_rgb10_a2", draw_through, .variant = GL_RGB10_A2},
    {"logic", draw_logic, GL_EQUIV, .color_format = SOFTGL_COLOR_BGRA8},
    {"multisample_depth", draw_depth, .samples = 4},
    {"multisample_stencil", draw_stencil, .samples = 4},
    {"multisample_blend_srgb", draw_blended, .color_format = SOFTGL_COLOR_RGBA8_SRGB, .samples = 4},
    {"multisample_shading", draw_samples, .color_format = SOFTGL_COLOR_RGBA32F, .samples = 4},
    {0},
};
