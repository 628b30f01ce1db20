/* The routines of the stages before clipping: fetch, shade, project, and write vertex records. */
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
    format_layout layout; /* Doubles that stay doubles are FORMAT_UINT of 64 bits. */
} routine_attribute_key;

typedef struct routine_vertex_key {
    routine_key common;
    bool projects; /* The stage is the last before clipping. */
    bool clamps_depth;
    uint8_t clip_distances;
    routine_attribute_key attributes[IR_ATTRIBUTE_COUNT];
} routine_vertex_key;

typedef struct routine_attribute {
    const uint8_t *bytes;
    uint32_t stride;
    uint32_t first; /* The element at `bytes`. */
    uint32_t last;  /* Counting from there. Any other element reads as zero. */
    uint32_t divisor;
    format_color values[2]; /* A constant's. The second has the rest of four doubles. */
} routine_attribute;

/* From normalised device coordinates to the window: x and y in subpixels, then z. */
typedef struct routine_viewport {
    float scale[3], offset[3];
    float low[3], high[2]; /* The clip planes, as multiples of w. */
} routine_viewport;

typedef struct routine_vertex_data {
    routine_resources resources;
    const routine_viewport *viewports; /* All of them, if the shader chooses; otherwise one. */
} routine_vertex_data;

/* The start of a job that makes one vertex in each lane. In every job, an array with an entry for
 * each lane is read, or written, as far as the next multiple of IR_MAX_LANES. */
typedef struct routine_vertex_output {
    uint32_t count;
    uint8_t *records;
    float *positions; /* In clip space, four to a vertex, unless the records have them. */
} routine_vertex_output;

typedef struct routine_vertex_job {
    routine_vertex_output output;
    uint32_t base_vertex, base_instance, draw_id;
    const routine_attribute *attributes;
    const uint32_t *elements;
    const uint32_t *vertex_ids;
    const uint32_t *instances;
} routine_vertex_job;

/* A patch is its own record, followed by its vertices'. */
typedef struct routine_control_job {
    uint32_t count;
    uint32_t patch_vertices;
    const uint8_t *inputs;
    const uint32_t *corners; /* Offsets into `inputs`: each patch's, one after another. */
    const uint32_t *primitive_ids;
    uint8_t *patches; /* Zeroed. */
} routine_control_job;

typedef struct routine_evaluation_job {
    routine_vertex_output output;
    uint32_t patch_vertices;
    const uint8_t *patches;
    const uint32_t *patch_offsets;
    const uint32_t *primitive_ids;
    const float *u, *v;
} routine_evaluation_job;

enum {
    ROUTINE_STARTS_STRIP = 1,
    ROUTINE_STREAM_SHIFT = 1,
};

/* Invocations are numbered primitive by primitive. The job has `count` from `first` on, and each
 * has room for one record more than the shader's maximum. */
typedef struct routine_geometry_job {
    uint32_t first, count;
    const uint8_t *inputs;
    const uint32_t *corners; /* Offsets into `inputs`: each primitive's, one after another. */
    const uint32_t *primitive_ids;
    uint8_t *records;
    uint32_t *emitted;     /* How many vertices each invocation made. */
    uint32_t *strip_flags; /* For each record, its stream and whether it starts a strip. */
} routine_geometry_job;

static inline uint32_t routine_attribute_words(uint32_t location) {
    return location < IR_MAX_ATTRIBUTES ? 8 : 4;
}

static inline bool routine_reads_attribute(const ir_shader_usage *usage, uint32_t location) {
    bool is_read = false;
    for (uint32_t word = 0; word < routine_attribute_words(location); word++) {
        is_read |= usage->reads[ir_attribute_slot(location, word)];
    }
    return is_read;
}

static inline uint32_t routine_corner_count(ir_primitive primitive) {
    static const uint8_t counts[] = {1, 2, 3, 4, 6};
    return counts[primitive];
}

static inline uint32_t routine_invocation_count(const ir_shader *shader) {
    return base_max_unsigned(shader->geometry.invocations, 1);
}

/* Each takes a routine_vertex_key. */
void routine_build_vertex(ir_builder *builder, const routine_stage *stage, const routine_key *key);
void routine_build_control(ir_builder *builder, const routine_stage *stage, const routine_key *key);
void routine_build_evaluation(ir_builder *builder, const routine_stage *stage,
                              const routine_key *key);
void routine_build_geometry(ir_builder *builder, const routine_stage *stage,
                            const routine_key *key);
