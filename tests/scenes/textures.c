/* Formats, filters and kinds of texture. Each scene has several frames, since a texture that is
 * sampled often may move to another layout. */
#include "scene.h"

enum {
    /* Too large to start in that layout, and small enough to reach it half way through. */
    SIDE = 128,
    ODD_WIDTH = 93,
    ODD_HEIGHT = 57,
    SMALL_SIDE = 16,
    FRAMES = 4,
};

static float noise[SIDE * SIDE * 4];

static void draw_frames(GLuint program) {
    for (int frame = 0; frame < FRAMES; frame++) {
        if (frame) {
            scene_record();
        }
        glUniform1f(glGetUniformLocation(program, "zoom"), 0.4F + 0.9F * (float)frame);
        scene_draw_floor();
        scene_draw_random(GL_TRIANGLES, 24, 0.5F);
    }
}

static void draw_plain_frames(void) {
    draw_frames(scene_fragment_program(
        "uniform sampler2D image; uniform float zoom;\n"
        "void main() { result = texture(image, color.xy * zoom - 0.2); }\n"));
}

static void set_sampling(GLenum target, GLenum filter, GLenum wrap) {
    static const float border[] = {0.3F, 0.6F, 0.9F, 0.5F};
    bool is_nearest = filter == GL_NEAREST || filter == GL_NEAREST_MIPMAP_LINEAR;
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, (GLint)filter);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, is_nearest ? GL_NEAREST : GL_LINEAR);
    glTexParameteri(target, GL_TEXTURE_WRAP_S, (GLint)wrap);
    glTexParameteri(target, GL_TEXTURE_WRAP_T, (GLint)wrap);
    glTexParameterfv(target, GL_TEXTURE_BORDER_COLOR, border);
}

static void make_image(GLenum format, GLsizei width, GLsizei height) {
    scene_fill(noise, SCENE_COUNT(noise), -0.2F, 1.2F);
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format, width, height, 0, GL_RGBA, GL_FLOAT, noise);
    glGenerateMipmap(GL_TEXTURE_2D);
}

static void draw_format(uint32_t format) {
    make_image(format, SIDE, SIDE);
    set_sampling(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_LINEAR, GL_REPEAT);
    draw_plain_frames();
}

static void draw_filter(uint32_t filter) {
    make_image(GL_RGBA8, SIDE, SIDE);
    set_sampling(GL_TEXTURE_2D, filter, GL_CLAMP_TO_EDGE);
    draw_plain_frames();
}

static void draw_wrap(uint32_t wrap) {
    make_image(GL_RGBA8, ODD_WIDTH, ODD_HEIGHT);
    set_sampling(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_NEAREST, wrap);
    draw_plain_frames();
}

static void draw_anisotropic(uint32_t most) {
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, (float)most);
    draw_format(GL_RGBA8);
}

/* Any bytes are valid blocks. */
static void draw_compressed(uint32_t format) {
    static uint8_t blocks[SIDE * SIDE];
    scene_fill_bytes(blocks, sizeof blocks);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, SIDE, SIDE, 0, sizeof blocks, blocks);
    set_sampling(GL_TEXTURE_2D, GL_LINEAR, GL_REPEAT);
    draw_plain_frames();
}

static void draw_cube(uint32_t variant) {
    (void)variant;
    for (GLenum face = 0; face < 6; face++) {
        scene_fill(noise, (size_t)SMALL_SIDE * SMALL_SIDE * 4, 0, 1);
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA8, SMALL_SIDE, SMALL_SIDE, 0,
                     GL_RGBA, GL_FLOAT, noise);
    }
    glGenerateMipmap(GL_TEXTURE_CUBE_MAP);
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    set_sampling(GL_TEXTURE_CUBE_MAP, GL_LINEAR_MIPMAP_LINEAR, GL_CLAMP_TO_EDGE);
    draw_frames(scene_fragment_program(
        "uniform samplerCube image; uniform float zoom;\n"
        "void main() { result = texture(image, color.xyz - 0.2 * zoom); }\n"));
}

static void draw_layers(uint32_t target) {
    scene_fill(noise, SCENE_COUNT(noise), 0, 1);
    glTexImage3D(target, 0, GL_RGBA8, 2 * SMALL_SIDE, SMALL_SIDE, SMALL_SIDE, 0, GL_RGBA, GL_FLOAT,
                 noise);
    glGenerateMipmap(target);
    set_sampling(target, GL_LINEAR_MIPMAP_LINEAR, GL_REPEAT);
    draw_frames(scene_fragment_program(
        target == GL_TEXTURE_3D
            ? "uniform sampler3D image; uniform float zoom;\n"
              "void main() { result = texture(image, color.xyz * zoom); }\n"
            : "uniform sampler2DArray image; uniform float zoom;\n"
              "void main() { result = texture(image, color.xyz * vec3(zoom, zoom, 17)); }\n"));
}

static void draw_shadow(uint32_t format) {
    scene_fill(noise, SCENE_COUNT(noise), 0, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format, SIDE, SIDE, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                 noise);
    set_sampling(GL_TEXTURE_2D, GL_LINEAR, GL_CLAMP_TO_BORDER);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    draw_frames(scene_fragment_program(
        "uniform sampler2DShadow image; uniform float zoom;\n"
        "void main() {\n"
        "    result = textureGather(image, color.xy, color.z) / 4;\n"
        "    result.r += textureProj(image, vec4(color.xyz, zoom + color.w));\n"
        "}\n"));
}

static void draw_lookups(uint32_t format) {
    make_image(format, SIDE, SIDE);
    set_sampling(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_LINEAR, GL_REPEAT);
    draw_frames(scene_fragment_program(
        "uniform sampler2D image; uniform float zoom;\n"
        "void main() {\n"
        "    vec2 place = color.xy * zoom;\n"
        "    result = textureLodOffset(image, place, color.z * 5, ivec2(3, -2));\n"
        "    result += textureGrad(image, place, color.zw / 30, color.wx / 20);\n"
        "    result += textureGather(image, place, 2) + texelFetch(image, ivec2(place * 40), 1);\n"
        "    result = result / 4 + textureQueryLod(image, place).xyxy / 64;\n"
        "}\n"));
}

const scene texture_scenes[] = {
    {"texture_rgba8", draw_format, .variant = GL_RGBA8},
    {"texture_rgba8_to_floats", draw_format, GL_RGBA8, .color_format = SOFTGL_COLOR_RGBA32F},
    {"texture_r8", draw_format, .variant = GL_R8},
    {"texture_srgb", draw_format, GL_SRGB8_ALPHA8, .color_format = SOFTGL_COLOR_RGBA32F},
    {"texture_rgb565", draw_format, .variant = GL_RGB565},
    {"texture_rgb10_a2", draw_format, GL_RGB10_A2, .color_format = SOFTGL_COLOR_RGBA32F},
    {"texture_rg16_snorm", draw_format, GL_RG16_SNORM, .color_format = SOFTGL_COLOR_RGBA32F},
    {"texture_rgba16f", draw_format, GL_RGBA16F, .color_format = SOFTGL_COLOR_RGBA32F},
    {"texture_rgba32f", draw_format, GL_RGBA32F, .color_format = SOFTGL_COLOR_RGBA32F},
    {"texture_r11f_g11f_b10f", draw_format, GL_R11F_G11F_B10F,
     .color_format = SOFTGL_COLOR_RGBA32F},
    {"texture_rgb9_e5", draw_format, GL_RGB9_E5, .color_format = SOFTGL_COLOR_RGBA32F},
    {"texture_nearest", draw_filter, .variant = GL_NEAREST},
    {"texture_linear", draw_filter, .variant = GL_LINEAR},
    {"texture_nearest_mipmap_linear", draw_filter, .variant = GL_NEAREST_MIPMAP_LINEAR},
    {"texture_odd_repeat", draw_wrap, .variant = GL_REPEAT},
    {"texture_odd_mirrored", draw_wrap, .variant = GL_MIRRORED_REPEAT},
    {"texture_odd_border", draw_wrap, .variant = GL_CLAMP_TO_BORDER},
    {"texture_anisotropic", draw_anisotropic, .variant = 8},
    {"texture_rgtc", draw_compressed, .variant = GL_COMPRESSED_RG_RGTC2},
    {"texture_bptc", draw_compressed, .variant = GL_COMPRESSED_RGBA_BPTC_UNORM},
    {"texture_etc2", draw_compressed, .variant = GL_COMPRESSED_RGBA8_ETC2_EAC},
    {"texture_cube", draw_cube, .color_format = SOFTGL_COLOR_RGBA32F},
    {"texture_3d", draw_layers, .variant = GL_TEXTURE_3D},
    {"texture_array", draw_layers, .variant = GL_TEXTURE_2D_ARRAY},
    {"texture_shadow", draw_shadow, GL_DEPTH_COMPONENT24, .color_format = SOFTGL_COLOR_RGBA32F},
    {"texture_lookups", draw_lookups, GL_RGBA8, .color_format = SOFTGL_COLOR_RGBA32F},
    {0},
};
