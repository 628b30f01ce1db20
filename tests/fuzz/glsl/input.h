/* The fuzzer's input, which is text:
 *
 *     anything      The first line seeds the choice of context, state, textures and uniforms.
 *     @v            A line like this starts a shader. v, c, e, g and f are the stages.
 *     @F            A capital puts the grammar's prelude in front of it.
 *     @x            Names to capture by transform feedback.
 */
#pragma once

#include "ir/shader.h"

enum {
    FUZZ_MAX_SECTIONS = 8,
    FUZZ_CAPTURES = IR_STAGE_COUNT,
};

typedef struct fuzz_section {
    uint32_t kind; /* An ir_stage, or FUZZ_CAPTURES. */
    bool has_prelude;
    const char *text;
    size_t length;
} fuzz_section;

typedef struct fuzz_input {
    uint64_t seed;
    fuzz_section sections[FUZZ_MAX_SECTIONS];
    uint32_t section_count;
} fuzz_input;

/* The result points into the text. Any bytes are an input. */
fuzz_input fuzz_parse_input(const char *text, size_t length);
