/* What tests of the compatibility profile share. */
#pragma once

#include "support/fixture.h"

/* As gl_test, but the context is of the compatibility profile, vertex array 0 is bound, and the
 * projection makes a unit of x or y one pixel. */
#define legacy_test(function) \
    cmocka_unit_test_setup_teardown(function, test_set_up_legacy, test_tear_down)

static inline int test_set_up_legacy(void **state) {
    (void)state;
    test_replace_context((softgl_context_desc){
        .width = TEST_SIDE, .height = TEST_SIDE, .profile = SOFTGL_PROFILE_COMPATIBILITY});
    glBindVertexArray(0);
    glMatrixMode(GL_PROJECTION);
    glOrtho(0, TEST_SIDE, 0, TEST_SIDE, -1, 1);
    glMatrixMode(GL_MODELVIEW);
    return 0;
}

/* The first value of a piece of state. */
static inline GLint test_get_integer(GLenum name) {
    GLint values[16] = {0};
    glGetIntegerv(name, values);
    return values[0];
}
