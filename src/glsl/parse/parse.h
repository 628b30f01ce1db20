/* Tokens to a checked tree, in one pass. */
#pragma once

#include "glsl/preprocess/preprocess.h"
#include "glsl/tree.h"

/* Fills in a zeroed shader, from the job's kept arena. */
void glsl_parse(glsl_source *source, glsl_shader *shader);
