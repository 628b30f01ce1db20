/* Recorded draws, as the geometry stage reads them. They do not change once recorded. */
#pragma once

#include "geometry/topology.h"
#include "routine/vertex.h"

enum {
    GEOMETRY_MAX_FEEDBACK_BUFFERS = 4
};

typedef struct geometry_cull_state {
    routine_extent_state extent;
    bool culls[2]; /* Front, back. */
    bool front_is_clockwise;
    bool provokes_first;
} geometry_cull_state;

/* The record words that feedback captures from each vertex, buffer after buffer. */
typedef struct geometry_capture {
    const uint8_t *words; /* Zero for one that the shader never writes. */
    uint32_t word_count;
} geometry_capture;

/* What many draws share. */
typedef struct geometry_state {
    const routine_stage *vertex_stage;
    const routine_stage *geometry_stage; /* NULL without a geometry shader. */
    const routine *vertex_routine, *geometry_routine;
    routine_vertex_data vertex_data, geometry_data;

    /* Of the records that reach the rasteriser. */
    const routine_layout *layout;
    const uint8_t *interpolation; /* ir_interpolation bits for each word. */
    bool has_flat_words;

    /* What a primitive costs in a chunk, where a plain one costs 1. */
    uint32_t weight;
    bool needs_primitive_ids;
    bool tallies;
    geometry_capture capture;

    bool discards;
    geometry_cull_state cull;
    bool has_polygon_modes;
    geometry_polygon_mode polygon_modes[2];
    bool offsets[GEOMETRY_POLYGON_MODE_COUNT];
    float offset_factor, offset_units;
    float depth_step; /* The least difference in depth, or zero where it is stored as a float. */
    float multisampled_line_width; /* Zero unless lines are rectangles. */
} geometry_state;

typedef struct geometry_range {
    const uint8_t *indices; /* ROUTINE_READ_SLACK bytes after them can be read. */
    uint32_t count;
    uint32_t base_vertex; /* An array draw's first vertex. */
} geometry_range;

typedef struct geometry_draw {
    const struct geometry_draw *next;
    const geometry_state *state;
    const uint32_t *vertex_uniforms, *geometry_uniforms;
    /* Passed on untouched, with the primitives and with the tallies. */
    const void *raster_state;
    const void *counting_state;

    uint8_t topology;
    uint8_t index_size;
    bool restarts;
    bool vertex_id_omits_base;
    uint32_t restart_index;
    uint32_t instance_count, base_instance;
    uint32_t range_count;
    geometry_range ranges[]; /* At least one, as there is at least one instance. */
} geometry_draw;
