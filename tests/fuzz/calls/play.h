/* Runs a script in new contexts. */
#pragma once

#include "fuzz/calls/transcript.h"

/* The last argument of `context`. */
typedef enum play_option {
    PLAY_WITHOUT_DEBUG = 1 << 0,
    PLAY_ON_THREADS = 1 << 1,
    PLAY_GUARDING_STARTS = 1 << 2, /* Of allocations, and not their ends. */
    PLAY_ON_AVX2 = 1 << 3,         /* Where the JIT would be another. */
    PLAY_BY_REFERENCE_PAGES = 1 << 4,
    PLAY_TO_OWN_PIXELS = 1 << 5,
    /* Draws are checked and then dropped, so that far more calls fit in a second. */
    PLAY_WITHOUT_DRAWING = 1 << 6,
} play_option;

/* Returns whether it drew. A statement that cannot be read is the end of the program. */
bool play_script(script_text script, bool interprets, transcript *results);
