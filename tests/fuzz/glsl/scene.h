/* Compiles, links and draws an input in a context of its own. */
#pragma once

#include "chance.h"
#include "glsl/glsl.h"
#include "input.h"

enum {
    /* Whole blocks of pixels, and parts of blocks. */
    FUZZ_WIDTH = 9,
    FUZZ_HEIGHT = 6,
    FUZZ_FEEDBACK_WORDS = 256,
};

typedef enum fuzz_outcome {
    FUZZ_REFUSED,
    FUZZ_UNFINISHED, /* It is too large to draw, was cancelled, or ran out of memory. */
    FUZZ_UNORDERED,  /* The order of its atomics or image stores may show. */
    FUZZ_DRAWN,
} fuzz_outcome;

/* All that must be the same on every back end. */
typedef struct fuzz_picture {
    uint32_t colors[FUZZ_HEIGHT][FUZZ_WIDTH][4];
    uint32_t depths[FUZZ_HEIGHT][FUZZ_WIDTH];
    uint32_t feedback[FUZZ_FEEDBACK_WORDS];
    uint32_t samples_passed;
    uint32_t has_overrun;
} fuzz_picture;

fuzz_outcome fuzz_draw(const fuzz_input *input, const char *backend, fuzz_picture *picture);

/* resources.c: gives the program in use all that it reads, with random shapes and contents. */
void fuzz_bind_resources(fuzz_chance *chance, const glsl_program *program, bool has_fixed_arrays);
