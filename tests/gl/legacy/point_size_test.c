/* The rounding of a point's size (compatibility 3.4.1 and 3.4.3). */
#include "support/fixture.h"

static void draw_point(void) {
    glBegin(GL_POINTS);
    glVertex2f(1.0F / TEST_SIDE, 1.0F / TEST_SIDE);
    glEnd();
}

/* A size of 1.4 at a pixel's centre reaches one sample of the pixel beside it. */
static void only_a_multisampled_point_keeps_the_fraction_of_its_size(void **state) {
    (void)state;
    test_replace_context((softgl_context_desc){.width = TEST_SIDE,
                                               .height = TEST_SIDE,
                                               .samples = 4,
                                               .profile = SOFTGL_PROFILE_COMPATIBILITY});
    glPointSize(1.4F);
    test_framebuffer(GL_RGBA8, TEST_SIDE, TEST_SIDE);
    draw_point();
    assert_pixel(TEST_SIDE / 2, TEST_SIDE / 2, 0xffffffff);
    assert_pixel(TEST_SIDE / 2 + 1, TEST_SIDE / 2, 0);

    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    draw_point();
    assert_pixel(TEST_SIDE / 2 + 1, TEST_SIDE / 2, 0x40404040);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(only_a_multisampled_point_keeps_the_fraction_of_its_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
