/* Writes GLSL that is well typed, given the declarations of the prelude. */
#pragma once

#include "base/text.h"
#include "chance.h"
#include "ir/shader.h"

extern const char fuzz_prelude[];

/* Appends `pattern`, with each "$" and letter replaced at random: see grammar.def. */
void fuzz_expand(fuzz_chance *chance, ir_stage stage, const char *pattern, base_text *text);
