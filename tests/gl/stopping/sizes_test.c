/* Storage past a limit is refused with a message that names the limit. */
#include "support/fixture.h"

static void a_buffer_has_a_limit(void **state) {
    (void)state;
    test_buffer(GL_ARRAY_BUFFER, 0x7fff0001, NULL);
    assert_gl_error(GL_OUT_OF_MEMORY, "limit of 2147418112 bytes");
}

static void an_image_has_a_limit(void **state) {
    (void)state;
    GLuint name;
    glGenTextures(1, &name);
    glBindTexture(GL_TEXTURE_2D, name);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16F, 16384, 16384, 0, GL_RGBA, GL_FLOAT, NULL);
    assert_gl_error(GL_OUT_OF_MEMORY, "limit of 2 GiB");
    /* Only its mipmaps take this one past. */
    glTexStorage2D(GL_TEXTURE_2D, 2, GL_RGBA16F, 16384, 16000);
    assert_gl_error(GL_OUT_OF_MEMORY, "limit of 2 GiB");

    glGenRenderbuffers(1, &name);
    glBindRenderbuffer(GL_RENDERBUFFER, name);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 16384, 16384);
    assert_gl_error(GL_OUT_OF_MEMORY, "limit of 2 GiB");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(a_buffer_has_a_limit),
        gl_test(an_image_has_a_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
