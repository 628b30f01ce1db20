/* How a run of vertices becomes primitives. Plain values: any thread may call. */
#pragma once

#include "base/basics.h"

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
    GEOMETRY_TOPOLOGY_COUNT,
} geometry_topology;

typedef enum geometry_polygon_mode {
    GEOMETRY_FILL,
    GEOMETRY_OUTLINE,
    GEOMETRY_CORNERS,
    GEOMETRY_POLYGON_MODE_COUNT,
} geometry_polygon_mode;
