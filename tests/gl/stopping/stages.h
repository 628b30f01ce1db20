/* Programs that call one function in the stage of a test's choice, and draw what it returns. */
#pragma once

#include "support/fixture.h"

typedef enum test_stage {
    TEST_VERTEX,
    TEST_CONTROL,
    TEST_EVALUATION,
    TEST_GEOMETRY,
    TEST_FRAGMENT,
    TEST_STAGE_COUNT,
} test_stage;

enum {
    TEST_ITEMS = 37 /* More than two vectors, and not a whole number of them. */
};

/* `body` is that of `int run(int item)`, which may read `uniform int huge`, the largest int. The
 * program takes patches of one vertex, and draws each item as one pixel of a row. It is put in
 * use, with a framebuffer of that row. */
void test_stage_program(test_stage stage, const char *body);
void test_draw_items(GLint results[TEST_ITEMS]);
