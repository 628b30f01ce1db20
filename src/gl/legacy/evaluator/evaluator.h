/* Evaluators: Bézier curves and surfaces that give vertices. One context's, on its thread. */
#pragma once

#include "gl/get/value.h"

enum {
    GL_LIMIT_MAP_ORDER = 30,
};

/* In the order of the enums from GL_MAP1_COLOR_4, and from GL_MAP2_COLOR_4. */
typedef enum gl_map_kind {
    GL_MAPS_COLOR,
    GL_MAPS_INDEX,
    GL_MAPS_NORMAL,
    GL_MAPS_TEXTURE, /* Of one component. Those of two to four follow. */
    GL_MAPS_VERTEX = GL_MAPS_TEXTURE + 4,
    GL_MAPS_HOMOGENEOUS,
    GL_MAP_KIND_COUNT,
} gl_map_kind;

/* A curve's is a surface's of order 1 in v. */
typedef struct gl_map {
    GLint orders[2];
    float domain[2][2];
    float *points; /* With v changing fastest. NULL for the initial point. */
} gl_map;

typedef struct gl_grid {
    GLint segments[2];
    float domain[2][2];
} gl_grid;

/* Arrays of two are for curves, and for surfaces. */
typedef struct gl_evaluator_state {
    bool enabled_maps[2][GL_MAP_KIND_COUNT];
    bool makes_normals;
    gl_grid grids[2];
    gl_map maps[2][GL_MAP_KIND_COUNT];
} gl_evaluator_state;

void gl_evaluator_state_start(gl_evaluator_state *state);
void gl_evaluator_state_free(gl_evaluator_state *state);

uint32_t gl_map_components(gl_map_kind kind);
const float *gl_map_points(const gl_map *map, gl_map_kind kind);

/* Where the control points of a glMap* call lie. */
typedef struct gl_map_layout {
    uint32_t dimensions;
    GLint strides[2], orders[2];
} gl_map_layout;

/* How many values such a call's points span. Zero if it is bound to fail. */
int64_t gl_map_span(GLenum target, gl_map_layout layout);

/* Every glEvalCoord*. */
void gl_evaluate(gl_context *context, GLint size, GLenum type, const void *values);
