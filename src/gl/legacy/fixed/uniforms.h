/* The fixed-function state as shaders read it. One context's, on its thread. */
#pragma once

#include "gl/legacy/state.h"

/* GLSL's built-in uniforms, and then what only the adapters read. */
typedef struct gl_fixed_uniforms {
    glsl_fixed_state built_in;
    float alpha_reference;
    float line_stipple_step; /* Bits of the pattern to a pixel. */
    uint32_t line_stipple;
    uint32_t polygon_stipple[GL_STIPPLE_SIDE];
} gl_fixed_uniforms;

enum {
    GL_FIXED_WORDS = sizeof(gl_fixed_uniforms) / sizeof(uint32_t)
};

/* The gl_derived bit of a word. */
uint32_t gl_derived_of_word(uint32_t word);
void gl_derive_uniforms(gl_context *context, uint32_t derived, gl_fixed_uniforms *uniforms);
