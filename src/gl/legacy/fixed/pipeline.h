/* Chooses the shaders that a compatibility context draws with, and feeds them the fixed-function
 * state. One context's, on its thread.
 *
 * A missing vertex or fragment shader is written in GLSL from the state, and compiled like any
 * other. Then the stages are adapted: see variant.h. Both steps are cached by key. */
#pragma once

#include "gl/legacy/fixed/cache.h"
#include "gl/legacy/fixed/uniforms.h"
#include "gl/legacy/fixed/variant.h"
#include "render/draw.h"

typedef struct gl_fixed_pipeline {
    gl_draw_purpose purpose;
    gl_cache vertex_shaders, fragment_shaders, variants;
    /* The caches keep these alive, for they are the most recently used. */
    gl_executable *stages[IR_STAGE_COUNT];
    gl_variant *variant;
    gl_fixed_uniforms uniforms;
} gl_fixed_pipeline;

gl_fixed_pipeline *gl_fixed_pipeline_create(void);
void gl_fixed_pipeline_destroy(gl_fixed_pipeline *pipeline);
/* Empties the caches. gl_fixed_update must follow. */
void gl_fixed_forget_programs(gl_fixed_pipeline *pipeline);

/* Follows the core's own updates for the gl_dirty bits in `dirty`, and may ask for more of them. */
void gl_fixed_update(gl_context *context, uint32_t dirty);
void gl_fixed_adjust_raster(const gl_context *context, render_raster_state *description);

/* The last step before a draw. Returns false if there is nothing to draw. */
bool gl_fixed_prepare(gl_context *context, geometry_topology topology);
