/* Finds out which vertices a draw of GL_POINTS used, by having each light a pixel of its own.
 *
 * Element i of array 0 is TALLY_VALUE + i, and element i of array 1 is TALLY_OTHER + i. Values that
 * differ by a multiple of TEST_SIDE share a pixel, so one draw must not use both. */
#pragma once

#include "support/fixture.h"

enum {
    TALLY_VALUE = 100,
    TALLY_OTHER = 500,
    TALLY_ELEMENTS = 70000,
};

typedef enum tally_column {
    TALLY_VALUES = 1,
    TALLY_OTHERS,
    TALLY_VERTEX_IDS,
    TALLY_INSTANCE_IDS,
} tally_column;

/* The buffers of the two arrays. */
extern GLuint tally_buffers[2];

/* Sets up the framebuffer, the program and the arrays in the current context. */
void tally_begin(void);

/* Takes the record of what has been drawn, and starts a new one. */
void tally_take(void);
/* A column of that record, such as "102 100 101": by instance, and then in order of value. */
const char *tally_list(tally_column column);

#define assert_column(column, list) assert_string_equal(tally_list(column), list)
/* Takes the record, and checks its values. */
#define assert_drawn(values) (tally_take(), assert_column(TALLY_VALUES, values))
