/* The vertex and geometry routines: fetch, shade, project, and write vertex records. */
#pragma once

#include "routine/routine.h"

typedef enum routine_attribute_rate {
    ROUTINE_CONSTANT,
    ROUTINE_EACH_VERTEX,
    ROUTINE_EACH_INSTANCE,
    ROUTINE_DIVIDED, /* By a divisor over one. */
} routine_attribute_rate;

typedef struct routine_attribute_key {
    uint8_t rate;
    format_layout layout;
} routine_attribute_key;

typedef struct routine_vertex_key {
    routine_key common;
    bool projects; /* The stage is the last before clipping. */
    bool clamps_depth;
    uint8_t clip_distances;
    routine_attribute_key attributes[IR_MAX_ATTRIBUTES];
} routine_vertex_key;

typedef struct routine_attribute {
    const uint8_t *bytes;
    uint32_t stride;
    uint32_t last; /* Later elements read as zero. */
    uint32_t divisor;
    format_color value; /* A constant's. */
} routine_attribute;

/* From normalised device coordinates to the window: x and y in subpixels, then z. */
typedef struct routine_viewport {
    float scale[3], offset[3];
    float low[2], high[2]; /* The clip planes of x and y, as multiples of w. */
} routine_viewport;

typedef struct routine_vertex_data {
    routine_resources resources;
    routine_viewport viewport;
    const routine_attribute *attributes;
} routine_vertex_data;

/* Every array is read, or written, as far as the next multiple of IR_MAX_LANES. */
typedef struct routine_vertex_job {
    uint32_t count;
    uint32_t base_instance;
    const uint32_t *elements;
    const uint32_t *vertex_ids;
    const uint32_t *instances;
    uint8_t *records;
    float *positions; /* In clip space, four to a vertex, unless the records have them. */
} routine_vertex_job;

/* Each of `count` primitives has room for one record more than the shader's maximum. */
typedef struct routine_geometry_job {
    uint32_t count;
    const uint8_t *inputs;
    const uint32_t *corners; /* Offsets into `inputs`: each primitive's, one after another. */
    const uint32_t *primitive_ids;
    uint8_t *records;
    uint32_t *emitted;     /* How many vertices each primitive made. */
    uint32_t *strip_flags; /* For each record, whether it starts a strip. */
} routine_geometry_job;

static inline uint32_t routine_corner_count(ir_primitive primitive) {
    static const uint8_t counts[] = {1, 2, 3, 4, 6};
    return counts[primitive];
}

/* Both take a routine_vertex_key. */
void routine_build_vertex(ir_builder *builder, const routine_stage *stage, const routine_key *key);
void routine_build_geometry(ir_builder *builder, const routine_stage *stage,
                            const routine_key *key);
