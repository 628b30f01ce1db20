/* A set of stages, adapted to the fixed-function steps that stand between and after shaders.
 *
 * Clip planes, two-sided and flat colours, point sprites, stipple and the alpha test become part of
 * the shaders' IR, so the renderer knows nothing of them. Each stage's uniforms become its own
 * range of the default block, followed by just the words of fixed-function state that it reads. */
#pragma once

#include "gl/legacy/fixed/keys.h"
#include "gl/program/program.h"

typedef struct gl_variant_stage {
    uint32_t first_own, own_count;
    uint16_t *state_words; /* Numbers of words in gl_fixed_uniforms. */
    uint32_t state_count, state_capacity;
    uint32_t *uniforms; /* Room for all of them. NULL if there are no state words. */
} gl_variant_stage;

typedef struct gl_variant {
    gl_object object;
    render_program *render;
    uint32_t derived; /* The gl_derived bits of what it reads. */
    gl_variant_stage stages[IR_STAGE_COUNT];
} gl_variant;

/* NULL when memory runs out. */
gl_variant *gl_variant_create(gl_executable *const stages[IR_STAGE_COUNT],
                              const gl_adapter_key *key);
