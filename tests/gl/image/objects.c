#include "image/objects.h"

#include <stdio.h>
#include <stdlib.h>

GLuint image_texture(GLenum target) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    if (target != GL_TEXTURE_BUFFER && target != GL_TEXTURE_2D_MULTISAMPLE &&
        target != GL_TEXTURE_2D_MULTISAMPLE_ARRAY) {
        glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    }
    return texture;
}

GLuint image_renderbuffer(GLenum format, int samples, int width, int height) {
    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, width, height);
    return renderbuffer;
}

GLuint image_framebuffer(void) {
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    return framebuffer;
}

GLuint image_attach(GLenum attachment, GLenum format, int samples) {
    GLuint renderbuffer = image_renderbuffer(format, samples, TEST_SIDE, TEST_SIDE);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
    return renderbuffer;
}

void image_fill(GLenum target, int level, int width, int height, uint32_t color) {
    size_t count = (size_t)width * height;
    uint32_t *texels = calloc(count + 1, sizeof *texels);
    assert_non_null(texels);
    for (size_t index = 0; texels && index < count; index++) {
        texels[index] = color;
    }
    glTexImage2D(target, level, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                 texels);
    free(texels);
}

void image_check(GLenum target, int level, uint32_t color) {
    size_t count = (size_t)image_level_parameter(target, level, GL_TEXTURE_WIDTH) *
                   image_level_parameter(target, level, GL_TEXTURE_HEIGHT);
    uint32_t *texels = calloc(count + 1, sizeof *texels);
    assert_true(texels && count);
    glGetTexImage(target, level, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    for (size_t index = 0; texels && index < count; index++) {
        assert_int_equal(texels[index], color);
    }
    free(texels);
}

void image_draw(const char *sampler_type, const char *expression) {
    char source[512];
    snprintf(source, sizeof source,
             GLSL_330 "uniform %s image; in vec2 uv; out vec4 color; void main() { color = %s; }",
             sampler_type, expression);
    glDeleteProgram(test_screen_program(source));
    test_draw_screen();
}

GLint image_integer(GLenum name) {
    GLint value = -1;
    glGetIntegerv(name, &value);
    return value;
}

GLint image_level_parameter(GLenum target, int level, GLenum name) {
    GLint value = -1;
    glGetTexLevelParameteriv(target, level, name, &value);
    return value;
}

GLint image_attachment_parameter(GLenum attachment, GLenum name) {
    GLint value = -1;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachment, name, &value);
    return value;
}
