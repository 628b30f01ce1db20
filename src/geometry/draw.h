/* Recorded draws, as the geometry stage reads them. They do not change once recorded. */
#pragma once

#include "geometry/shared.h"
#include "geometry/tessellator.h"
#include "geometry/topology.h"
#include "routine/vertex.h"

typedef struct geometry_cull_state {
    routine_extent_state extent;
    bool culls[2]; /* Front, back. */
    bool front_is_clockwise;
    bool provokes_first;
} geometry_cull_state;

/* The record words that feedback captures from each vertex of a stream, buffer after buffer. */
typedef struct geometry_capture {
    const uint8_t *words; /* Zero for one that the shader never writes. */
    uint32_t word_count;
} geometry_capture;

typedef struct geometry_shader {
    const routine_stage *stage;
    const routine *routine;
    routine_vertex_data data;
} geometry_shader;

/* The stages before rasterisation. */
enum {
    GEOMETRY_STAGE_COUNT = IR_STAGE_FRAGMENT
};

/* What many draws share. */
typedef struct geometry_state {
    const geometry_shader *shaders[GEOMETRY_STAGE_COUNT]; /* NULL where absent. */
    geometry_levels default_levels;

    /* Of the records that reach the rasteriser. */
    const routine_layout *layout;
    const uint8_t *interpolation; /* ir_interpolation bits for each word. */
    bool has_flat_words;

    /* What a primitive costs in a chunk, where a plain one costs 1. */
    uint32_t weight;
    bool needs_primitive_ids;
    bool needs_draw_parameters;
    bool shades_only_used; /* The vertex shader has side effects. */
    bool tallies;
    bool observes; /* Clipped and culled primitives become tallies, and are not drawn. */
    const geometry_capture *captures; /* For each stream, or NULL without feedback. */

    bool discards;
    /* One of each; or where a shader chooses its viewport, one for each viewport. A draw's raster
     * states are then an array too. */
    const routine_viewport *viewports;
    const geometry_cull_state *culls;
    size_t raster_state_size;
    bool has_polygon_modes;
    geometry_polygon_mode polygon_modes[2];
    bool offsets[GEOMETRY_POLYGON_MODE_COUNT];
    float offset_factor, offset_units;
    float depth_step; /* The least difference in depth, or zero where it is stored as a float. */
    float rectangle_width; /* Zero unless lines are rectangles. */
    bool smooths_lines;    /* Their rectangles grow by half a pixel all round. */
} geometry_state;

typedef struct geometry_range {
    const uint8_t *indices; /* ROUTINE_READ_SLACK bytes after them can be read. */
    uint32_t count;
    uint32_t base_vertex; /* An array draw's first vertex. */
} geometry_range;

typedef struct geometry_draw {
    const struct geometry_draw *next;
    const geometry_state *state;
    const uint32_t *uniforms[GEOMETRY_STAGE_COUNT];
    const routine_attribute *attributes;
    /* Passed on untouched, with the primitives and with the tallies. */
    const void *raster_state;
    const void *counting_state;
    geometry_shared_vertices *shared; /* The one part that changes. See geometry_may_share. */

    geometry_shape shape;
    uint8_t index_size;
    bool restarts;
    bool vertex_id_omits_base;
    uint32_t restart_index;
    uint32_t instance_count, base_instance;
    uint32_t first_draw_id;
    uint32_t range_count;
    geometry_range ranges[]; /* At least one, as there is at least one instance. */
} geometry_draw;

/* Whether the draw's indices make strips or loops of lines, and it matters where each starts: to a
 * stipple pattern, or to an observer. */
static inline bool geometry_follows_strips(const geometry_draw *draw) {
    const geometry_state *state = draw->state;
    return draw->shape.corners == 2 && draw->shape.step == 1 &&
           !state->shaders[IR_STAGE_GEOMETRY] &&
           (state->observes || state->layout->words[IR_SLOT_LINE_DISTANCE]);
}

/* Whether the draw should have `shared`, which is otherwise NULL. */
static inline bool geometry_may_share(const geometry_draw *draw) {
    const geometry_state *state = draw->state;
    return draw->ranges[0].count >= GEOMETRY_FEWEST_SHARING_INDICES && draw->index_size &&
           draw->range_count == 1 && draw->instance_count == 1 && !draw->vertex_id_omits_base &&
           !state->shades_only_used && !state->shaders[IR_STAGE_EVALUATION] &&
           !state->shaders[IR_STAGE_GEOMETRY];
}
