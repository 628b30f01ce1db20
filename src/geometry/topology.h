/* How a run of vertices becomes primitives. Plain values: any thread may call. */
#pragma once

#include "routine/primitive.h"

typedef enum geometry_topology {
    GEOMETRY_POINTS,
    GEOMETRY_LINES,
    GEOMETRY_LINE_LOOP,
    GEOMETRY_LINE_STRIP,
    GEOMETRY_TRIANGLES,
    GEOMETRY_TRIANGLE_STRIP,
    GEOMETRY_TRIANGLE_FAN,
    GEOMETRY_LINES_ADJACENCY,
    GEOMETRY_LINE_STRIP_ADJACENCY,
    GEOMETRY_TRIANGLES_ADJACENCY,
    GEOMETRY_TRIANGLE_STRIP_ADJACENCY,
    GEOMETRY_PATCHES,
    /* These are cut into triangles, each of which counts as a primitive here. */
    GEOMETRY_QUADS,
    GEOMETRY_QUAD_STRIP,
    GEOMETRY_POLYGON,
    GEOMETRY_TOPOLOGY_COUNT,
} geometry_topology;

typedef enum geometry_polygon_mode {
    GEOMETRY_FILL,
    GEOMETRY_OUTLINE,
    GEOMETRY_CORNERS,
    GEOMETRY_POLYGON_MODE_COUNT,
} geometry_polygon_mode;

/* How a draw's vertices divide into primitives. */
typedef struct geometry_shape {
    uint8_t topology;
    uint8_t corners; /* In each primitive that goes on. */
    uint8_t first;   /* The vertices that the first primitive takes. */
    uint8_t step;    /* And each one after it. */
} geometry_shape;

/* Only a geometry shader keeps the neighbours of the adjacency topologies. */
geometry_shape geometry_shape_of(geometry_topology topology, uint32_t patch_vertices,
                                 bool keeps_neighbours);
/* Points, lines or triangles. The topology is not that of patches. */
ir_primitive geometry_drawn_primitive(geometry_topology topology);

static inline uint32_t geometry_primitive_count(geometry_shape shape, uint32_t vertices) {
    if (vertices < shape.first) {
        return 0;
    }
    switch (shape.topology) {
    case GEOMETRY_LINE_LOOP:
        return vertices;
    case GEOMETRY_QUADS:
        return vertices / 4 * 2;
    case GEOMETRY_QUAD_STRIP:
        return (vertices - 2) / 2 * 2;
    default:
        return (vertices - shape.first) / shape.step + 1;
    }
}

enum {
    /* How far a primitive's corners reach behind and ahead of its number times the step. */
    GEOMETRY_REACH_BEHIND = 2,
    GEOMETRY_REACH_AHEAD = 7,
};

/* Some of the primitives of one unbroken run of vertices. */
typedef struct geometry_assembly {
    geometry_shape shape; /* Not that of patches, whose corners are just their indices. */
    bool provokes_first;
    uint32_t length; /* Of the whole run. */
    uint32_t first_primitive, primitive_count;
    uint32_t opening; /* The run's first vertex, which fans and loops come back to. */
} geometry_assembly;

/* Lists each primitive's corners, with the provoking one first or last and the winding kept.
 * `window` holds the run from first_primitive * step on, as far as the primitives reach on both
 * sides. Where that is beyond the run, it is scratch space. */
void geometry_assemble(const geometry_assembly *assembly, uint32_t *window, uint32_t *corners);

/* A bit for each edge of a triangle, by the corner that it starts at, that is inside its polygon.
 */
uint32_t geometry_inner_edges(const geometry_assembly *assembly, uint32_t primitive);
