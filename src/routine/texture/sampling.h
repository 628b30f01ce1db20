/* The steps of one texture request, shared by the files of this folder.
 *
 *   request.c  the entry point, fetches and sizes
 *   detail.c   the level of detail, and the line of anisotropic probes
 *   cube.c     faces, and the texels beyond their edges
 *   wrap.c     from a coordinate to the texels on either side of it
 *   texel.c    from a level and texel indices to the texel's bits
 *   filter.c   blending texels, levels and probes
 *
 * Every index is forced into its level, whatever the coordinates, since inactive lanes load too.
 * Whatever a request does not need is built all the same, and left for dead-code removal. */
#pragma once

#include "routine/texture.h"

enum {
    ROUTINE_MAX_TAPS = 8,
    /* The bits of a weight, where texels are filtered as packed 16-bit halves. */
    ROUTINE_WEIGHT_BITS = 8,
};

/* The lanes that are known to choose the same level. */
typedef enum routine_level_scope {
    ROUTINE_LEVEL_OF_ALL,
    ROUTINE_LEVEL_OF_QUAD,
    ROUTINE_LEVEL_OF_LANE,
} routine_level_scope;

typedef struct routine_sampling {
    ir_builder *builder;
    const routine_texture_key *key;
    const ir_texture_request *request;
    const format_layout *layout;
    ir_value data;
    uint32_t dimensions;
    routine_level_scope level_scope;
    bool is_linear;     /* In some lanes, at least. */
    bool is_seamless;   /* Taps may cross the edge of a cube's face. */
    bool is_packed;     /* Filtering is in 16-bit halves, and not in floats. */
    ir_value reference; /* In the depth format's own bits, where texels are compared. */
} routine_sampling;

#define ROUTINE_TEXTURE_FIELD(sampling, field) \
    ir_field((sampling)->builder, (sampling)->data, offsetof(routine_texture_data, field))

/* A routine_texture_level, in each lane. */
typedef struct routine_level {
    ir_value size[3]; /* Floats. */
    ir_value last[3];
    ir_value pitch, offset, layer_stride;
} routine_level;

/* `index` is within the texture's levels, or IR_NONE for the first. */
routine_level routine_load_level(const routine_sampling *sampling, ir_value index);
/* `indices` are a column, a row and a layer in the level. The last two may be IR_NONE. */
ir_value routine_texel_offset(const routine_sampling *sampling, const routine_level *level,
                              const ir_value indices[3]);
void routine_load_texel(const routine_sampling *sampling, ir_value offset, ir_value words[4]);
/* Each lane's own four words, from pointer + offset + displacement. */
void routine_load_four(ir_builder *builder, ir_address address, ir_value words[4]);

/* The two texels on either side of a position along one axis. Without linear filtering only the
 * first counts. */
typedef struct routine_span {
    ir_value indices[2];
    ir_value is_inside[2]; /* False beyond the edge; IR_NONE where that cannot be. */
    ir_value weight;       /* Of the second: a float, or when packed, a word's low bits. */
} routine_span;

/* `is_nearest` marks the lanes that take one texel while others filter, or is IR_NONE. */
routine_span routine_wrap_axis(const routine_sampling *sampling, const routine_level *level,
                               uint32_t axis, ir_value coordinate, ir_value is_nearest);

/* Where a direction meets the cube. */
typedef struct routine_face {
    ir_value number;
    ir_value coordinates[2];
    ir_value is_x, is_z, sign; /* The major axis, and its sign bit. */
    ir_value ratios[2];        /* The coordinates from -1 to 1. */
    ir_value reciprocal;       /* Of the major component's magnitude. */
} routine_face;

routine_face routine_choose_face(ir_builder *builder, const ir_value direction[3]);
/* Turns a small change of direction into the change of the face's two coordinates. */
void routine_project_change(ir_builder *builder, const routine_face *face, ir_value change[3]);
/* Moves the offsets of the four taps that lie beyond an edge onto the next face. */
void routine_cross_edges(const routine_sampling *sampling, const routine_level *level,
                         ir_value face, const routine_span spans[2], ir_value offsets[4]);

typedef struct routine_detail {
    ir_value level;       /* A float within the levels; IR_NONE without mipmaps. */
    ir_value is_nearest;  /* IR_NONE unless the two filters differ. */
    ir_value probe_count; /* A float; IR_NONE unless anisotropic. */
    ir_value line[3];     /* The change of the coordinates that the probes are spread over. */
} routine_detail;

/* Also sets the sampling's `level_scope`. */
routine_detail routine_find_detail(routine_sampling *sampling);

/* Samples, up to but not including the swizzle. */
void routine_filter_texture(routine_sampling *sampling, ir_value color[4]);

static inline bool routine_is_array(ir_texture_target target) {
    return target == IR_TEXTURE_1D_ARRAY || target == IR_TEXTURE_2D_ARRAY ||
           target == IR_TEXTURE_2D_MULTISAMPLE_ARRAY;
}

/* The coordinates that come before the layer. */
static inline uint32_t routine_coordinate_count(const routine_sampling *sampling) {
    return sampling->request->target == IR_TEXTURE_CUBE ? 3 : sampling->dimensions;
}

/* Either may be IR_NONE, for true. */
static inline ir_value routine_both(ir_builder *builder, ir_value a, ir_value b) {
    return a && b ? ir_binary(builder, IR_AND, a, b) : a | b;
}
