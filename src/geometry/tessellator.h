/* The fixed-function tessellator: from a patch's levels to points in its domain, and the primitives
 * that join them. OpenGL 4.2 core, section 2.12.2.
 *
 * The points of an edge depend on its own level alone and are exactly symmetric, so patches that
 * share an edge leave no crack. Each thread has a tessellator of its own. */
#pragma once

#include "routine/primitive.h"

enum {
    GEOMETRY_MAX_PATTERN_POINTS = (IR_MAX_TESSELLATION_LEVEL + 1) * (IR_MAX_TESSELLATION_LEVEL + 1),
    GEOMETRY_MAX_PATTERN_CORNERS = 6 * IR_MAX_TESSELLATION_LEVEL * IR_MAX_TESSELLATION_LEVEL,
    GEOMETRY_CACHED_PATTERNS = 32,
};

typedef struct geometry_levels {
    float outer[4], inner[2];
} geometry_levels;

/* Each array can be read IR_MAX_LANES words past its end. */
typedef struct geometry_pattern {
    ir_tessellation mode;
    geometry_levels levels; /* As they take effect. */
    uint32_t point_count, corner_count;
    float *u, *v;
    uint32_t *corners; /* Numbers of points. */
    uint32_t u_capacity, v_capacity, corners_capacity;
} geometry_pattern;

/* A zeroed one is ready. */
typedef struct geometry_tessellator {
    geometry_pattern patterns[GEOMETRY_CACHED_PATTERNS];
} geometry_tessellator;

static inline ir_primitive geometry_tessellated_primitive(ir_tessellation mode) {
    if (mode.makes_points) {
        return IR_POINTS;
    }
    return mode.domain == IR_DOMAIN_ISOLINES ? IR_LINES : IR_TRIANGLES;
}

/* The pattern lasts until the next call, and has no points if the patch is discarded. NULL when
 * memory runs out. */
const geometry_pattern *geometry_find_pattern(geometry_tessellator *tessellator,
                                              ir_tessellation mode, const geometry_levels *levels);
void geometry_tessellator_free(geometry_tessellator *tessellator);
