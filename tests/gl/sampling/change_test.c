/* A texture that is filtered often gets a second copy. Every kind of change must reach both. */
#include "support/fixture.h"

enum {
    SIDE = 8,
    RED = 0xff0000ff,
    GREEN = 0x00ff00ff,
};

static GLuint texture, texture_framebuffer, sampling_program;

static void fill(uint32_t texels[SIDE * SIDE], uint32_t color) {
    for (int i = 0; i < SIDE * SIDE; i++) {
        texels[i] = color;
    }
}

static void upload(GLint level, uint32_t color) {
    uint32_t texels[SIDE * SIDE];
    fill(texels, color);
    glTexSubImage2D(GL_TEXTURE_2D, level, 0, 0, SIDE >> level, SIDE >> level, GL_RGBA,
                    GL_UNSIGNED_INT_8_8_8_8, texels);
}

static void by_upload(void) {
    upload(1, GREEN);
}

static void by_mipmaps(void) {
    glGenerateMipmap(GL_TEXTURE_2D);
}

static void by_clear(void) {
    glBindFramebuffer(GL_FRAMEBUFFER, texture_framebuffer);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void by_draw(void) {
    glBindFramebuffer(GL_FRAMEBUFFER, texture_framebuffer);
    test_screen_program(GLSL_330 "out vec4 color; void main() { color = vec4(0, 1, 0, 1); }");
    test_draw_screen();
}

static void by_blit(void) {
    glClear(GL_COLOR_BUFFER_BIT);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, texture_framebuffer);
    glBlitFramebuffer(0, 0, SIDE, SIDE, 0, 0, SIDE / 2, SIDE / 2, GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

static void by_copy(void) {
    glClear(GL_COLOR_BUFFER_BIT);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 1, 0, 0, 0, 0, SIDE / 2, SIDE / 2);
}

static void by_image_store(void) {
    glBindImageTexture(0, texture, 1, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA8);
    test_screen_program(
        "#version 420\n layout(rgba8) uniform writeonly image2D image;"
        "void main() { imageStore(image, ivec2(gl_FragCoord.xy), vec4(0, 1, 0, 1)); }");
    test_draw_screen();
    glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT);
}

/* Each draw has far more pixels than the texture has texels. */
static void assert_sampled(uint32_t color) {
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glUseProgram(sampling_program);
    for (int frame = 0; frame < 3; frame++) {
        test_draw_screen();
        assert_screen(color);
    }
}

static void every_change_is_seen_by_the_next_draw(void **state) {
    static void (*const changes[])(void) = {by_upload, by_mipmaps, by_clear,      by_draw,
                                            by_blit,   by_copy,    by_image_store};
    (void)state;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexStorage2D(GL_TEXTURE_2D, 2, GL_RGBA8, SIDE, SIDE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glGenFramebuffers(1, &texture_framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, texture_framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 1);
    sampling_program =
        test_screen_program(GLSL_330 "in vec2 uv; uniform sampler2D image; out vec4 color;"
                                     "void main() { color = textureLod(image, uv, 1.); }");
    glClearColor(0, 1, 0, 1);
    upload(0, GREEN);

    for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
        upload(1, RED);
        assert_sampled(RED);
        changes[i]();
        assert_sampled(GREEN);
    }
}

static void each_wrap_mode_finds_its_own_neighbour(void **state) {
    static const uint32_t texels[] = {RED, GREEN};
    (void)state;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 1, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    test_screen_program("#version 400\n uniform sampler2D image; out vec4 color;"
                        "void main() { color = textureGather(image, vec2(1, .5)); }");
    for (int turn = 0; turn < 4; turn++) {
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, turn % 2 ? GL_CLAMP_TO_EDGE : GL_REPEAT);
        test_draw_screen();
        assert_screen(turn % 2 ? 0 : 0x00ffff00);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(every_change_is_seen_by_the_next_draw),
        gl_test(each_wrap_mode_finds_its_own_neighbour),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
