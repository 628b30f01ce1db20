/* What scenes share. Their objects are left to die with their context. */
#include "comparison/scene.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

void scene_note(scene *self, const char *format, ...) {
    size_t used = strlen(self->description);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->description + used, sizeof self->description - used, format, arguments);
    va_end(arguments);
}

int scene_below(scene *self, int limit) {
    return (int)test_random_below(&self->random, limit);
}

bool scene_chance(scene *self, int times) {
    return scene_below(self, times) == 0;
}

GLenum scene_pick_from(scene *self, const char *what, const GLenum *choices, size_t count) {
    GLenum choice = choices[scene_below(self, (int)count)];
    scene_note(self, " %s=0x%x", what, choice);
    return choice;
}

GLenum scene_pick_comparison(scene *self, const char *what) {
    static const GLenum functions[] = {GL_NEVER,   GL_LESS,     GL_EQUAL,  GL_LEQUAL,
                                       GL_GREATER, GL_NOTEQUAL, GL_GEQUAL, GL_ALWAYS};
    return scene_pick(self, what, functions);
}

bool scene_toggle(scene *self, const char *what, GLenum capability, int times) {
    bool is_on = scene_chance(self, times);
    if (is_on) {
        scene_note(self, " %s", what);
        glEnable(capability);
    } else {
        glDisable(capability);
    }
    return is_on;
}

void scene_pick_scissor(scene *self) {
    if (scene_toggle(self, "scissor", GL_SCISSOR_TEST, 4)) {
        int box[4];
        for (int index = 0; index < 4; index++) {
            box[index] = scene_below(self, SCENE_SIDE / 2) + (index < 2 ? -4 : SCENE_SIDE / 2);
        }
        scene_note(self, "=%d,%d,%dx%d", box[0], box[1], box[2], box[3]);
        glScissor(box[0], box[1], box[2], box[3]);
    }
}

bool scene_can_render(const test_format *format) {
    /* Mesa has no renderbuffers of the unsized sRGB formats. */
    return !(format->flags & TEST_NOT_RENDERABLE) && format->name != GL_SRGB &&
           format->name != GL_SRGB_ALPHA;
}

const test_format *scene_pick_format(scene *self, bool must_be_renderable) {
    const test_format *format;
    do {
        format = &test_formats[scene_below(self, (int)test_format_count)];
    } while ((must_be_renderable && !scene_can_render(format)) ||
             (test_format_is_integer(format) && !scene_chance(self, 3)));
    scene_note(self, " format=0x%x", format->name);
    return format;
}

static float pick_fraction(scene *self, const test_format *format, int bits) {
    if (format->number == TEST_FLOAT) {
        return (float)scene_below(self, 33) / 32;
    }
    int greatest = (1 << (bits - (format->number == TEST_SNORM))) - 1;
    float sign = format->number == TEST_SNORM && scene_chance(self, 2) ? -1 : 1;
    return sign * (float)scene_below(self, greatest + 1) / (float)greatest;
}

void scene_pick_color(scene *self, const test_format *format, uint32_t color[4]) {
    for (int channel = 0; channel < 4; channel++) {
        int bits = format->bits[channel] ? format->bits[channel] : 8;
        if (format->number == TEST_UINT) {
            color[channel] = test_random_word(&self->random) >> (32 - bits);
        } else if (format->number == TEST_SINT) {
            color[channel] = (int32_t)test_random_word(&self->random) >> (32 - bits);
        } else {
            float fraction = pick_fraction(self, format, bits);
            memcpy(&color[channel], &fraction, sizeof fraction);
        }
    }
}

double scene_step(const test_format *format, int channel) {
    int bits = format->bits[channel];
    if (test_format_is_integer(format) || !bits) {
        return 0;
    }
    if (format->number == TEST_FLOAT) {
        return ldexp(1, bits == 32 ? -20 : bits == 16 ? -10 : 5 - bits);
    }
    return 1 / (ldexp(1, bits - (format->number == TEST_SNORM)) - 1);
}

const char *scene_prefix(const test_format *format) {
    return format->number == TEST_UINT ? "u" : format->number == TEST_SINT ? "i" : "";
}

void scene_fill_level(scene *self, GLenum target, int level, const test_format *format,
                      const int size[3]) {
    static uint32_t texels[16 * 16 * 16][4];
    for (int texel = 0; texel < size[0] * size[1] * size[2]; texel++) {
        scene_pick_color(self, format, texels[texel]);
    }
    GLint name = (GLint)format->name;
    GLenum layout = name == GL_DEPTH_COMPONENT32F ? GL_DEPTH_COMPONENT : test_wide_format(format);
    GLenum type = test_wide_type(format);
    if (target == GL_TEXTURE_1D) {
        glTexImage1D(target, level, name, size[0], 0, layout, type, texels);
    } else if (target == GL_TEXTURE_3D || target == GL_TEXTURE_2D_ARRAY) {
        glTexImage3D(target, level, name, size[0], size[1], size[2], 0, layout, type, texels);
    } else {
        glTexImage2D(target, level, name, size[0], size[1], 0, layout, type, texels);
    }
}

GLuint scene_program(const char *vertex, const char *fragment) {
    GLuint program = glCreateProgram();
    for (int stage = 0; stage < 2; stage++) {
        const char *parts[] = {"#version 330 core\n", stage ? fragment : vertex};
        GLuint shader = glCreateShader(stage ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(shader, 2, parts, NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
    }
    glLinkProgram(program);
    glUseProgram(program);
    return program;
}

static void attach(GLenum attachment, GLenum format, int samples) {
    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, SCENE_SIDE, SCENE_SIDE);
    glFramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
}

GLuint scene_framebuffer(GLenum color_format, GLenum depth_format, int samples) {
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
    attach(GL_COLOR_ATTACHMENT0, color_format, samples);
    if (depth_format != GL_NONE) {
        attach(GL_DEPTH_STENCIL_ATTACHMENT, depth_format, samples);
    }
    glViewport(0, 0, SCENE_SIDE, SCENE_SIDE);
    return framebuffer;
}

void scene_read_colors(scene *self, const test_format *format) {
    static union {
        float number;
        int32_t integer;
        uint32_t bits;
    } words[SCENE_PIXELS][4];
    glClampColor(GL_CLAMP_READ_COLOR, GL_FALSE);
    glReadPixels(0, 0, SCENE_SIDE, SCENE_SIDE, test_wide_format(format), test_wide_type(format),
                 words);
    for (int pixel = 0; pixel < SCENE_PIXELS; pixel++) {
        for (int channel = 0; channel < 4; channel++) {
            self->pixels[pixel][channel] =
                format->number == TEST_UINT   ? (double)words[pixel][channel].bits
                : format->number == TEST_SINT ? (double)words[pixel][channel].integer
                                              : (double)words[pixel][channel].number;
        }
    }
}
