/* The steps of one texture request, shared by the files of this folder.
 *
 *   request.c  the entry point, fetches and sizes
 *   image.c    image loads, stores and atomics, which find texels as fetches do
 *   detail.c   the level of detail, and the line of anisotropic probes
 *   cube.c     faces, and the texels beyond their edges
 *   wrap.c     from a coordinate to the texels on either side of it
 *   texel.c    from a level and texel indices to the texel's bits
 *   filter.c   blending texels, levels and probes
 *   taps.c     reading the texels under a filter, and gathering them
 *
 * Every index is forced into its level, whatever the coordinates, since inactive lanes load too.
 * Whatever a request does not need is built all the same, and left for dead-code removal. */
#pragma once

#include "routine/frame.h"
#include "routine/texture.h"

enum {
    ROUTINE_MAX_TAPS = 8,
    ROUTINE_CUBE_FACES = 6,
    /* The bits of a weight, where texels are filtered as packed 16-bit halves. */
    ROUTINE_WEIGHT_BITS = 8,
    ROUTINE_BOTH_HALVES = 0x00010001,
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
    bool reads_cells;   /* Levels and offsets are those of the cells. */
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
/* The same for the cell that starts at a texel, and the words of one of that cell's four taps. */
ir_value routine_cell_offset(const routine_sampling *sampling, const routine_level *level,
                             const ir_value indices[3]);
void routine_load_from_cell(const routine_sampling *sampling, ir_value offset, uint32_t tap,
                            ir_value words[4]);
/* The words of a pixel are `word_stride` bytes apart. */
void routine_load_texel(const routine_sampling *sampling, ir_address address, uint32_t word_stride,
                        ir_value words[4]);

static inline ir_value routine_texture_pixels(const routine_sampling *sampling) {
    return ir_pointer_field(sampling->builder, sampling->data,
                            offsetof(routine_texture_data, pixels));
}

/* The texel that a request's integer coordinates name, or one that exists if that does not. */
typedef struct routine_place {
    ir_address address;
    uint32_t word_stride;
    ir_value exists;
} routine_place;

routine_place routine_find_place(routine_sampling *sampling);

/* The two texels on either side of a position along one axis. Without linear filtering only the
 * first counts. */
typedef struct routine_texel_span {
    ir_value indices[2];
    ir_value cell;         /* From -1 on: the cell that has whichever of them are inside. */
    ir_value is_inside[2]; /* False beyond the edge; IR_NONE where that cannot be. */
    ir_value weight;       /* Of the second: a float, or when packed, a word's low bits. */
} routine_texel_span;

/* `is_nearest` marks the lanes that take one texel while others filter, or is IR_NONE. */
routine_texel_span routine_wrap_axis(const routine_sampling *sampling, const routine_level *level,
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
/* The whole cubes in a number of layers. */
ir_value routine_count_cubes(ir_builder *builder, ir_value layers);
/* Turns a small change of direction into the change of the face's two coordinates. */
void routine_project_change(ir_builder *builder, const routine_face *face, ir_value change[3]);

/* A position in a texture. */
typedef struct routine_probe {
    ir_value coordinates[3];
    ir_value layer; /* An integer, or IR_NONE. Each face of a cube is a layer. */
    ir_value face;
    ir_value is_nearest;
} routine_probe;

/* Moves the offsets of the four taps that lie beyond an edge onto the next face. */
void routine_cross_edges(const routine_sampling *sampling, const routine_level *level,
                         const routine_probe *at, const routine_texel_span spans[2],
                         ir_value offsets[4]);

typedef struct routine_detail {
    ir_value level;       /* A float within the levels, whole unless they blend; or IR_NONE. */
    ir_value lambda;      /* Biased, and not yet clamped. */
    ir_value is_nearest;  /* IR_NONE unless the two filters differ. */
    ir_value probe_count; /* A float; IR_NONE unless anisotropic. */
    ir_value line[3];     /* The change of the coordinates that the probes are spread over. */
} routine_detail;

/* Also sets the sampling's `level_scope`. */
routine_detail routine_find_detail(routine_sampling *sampling);

/* The level of detail's two floats, as textureQueryLod gives them. */
void routine_query_detail(routine_sampling *sampling, ir_value result[2]);

/* Four channels; or when packed, red with blue and green with alpha. */
typedef struct routine_texel {
    ir_value values[4];
} routine_texel;

static inline bool routine_has_value(const routine_sampling *sampling, uint32_t index) {
    return sampling->is_packed ? index < 2
                               : sampling->layout->channels[index].number != FORMAT_ABSENT;
}

/* The texels under a filter. Bit n of a tap's number chooses its side along axis n. */
typedef struct routine_taps {
    uint32_t count;
    routine_texel texels[ROUTINE_MAX_TAPS];
    routine_texel_span spans[3];
    ir_value level_index;
    ir_value offsets[ROUTINE_MAX_TAPS];
} routine_taps;

/* Settles the sampling's other fields, for a request with float coordinates. */
void routine_plan_taps(routine_sampling *sampling, bool is_linear, bool is_packed);
/* `coordinates` stand in for the request's own, the layer apart. */
routine_probe routine_place_probe(const routine_sampling *sampling, const ir_value coordinates[3]);
/* The first finds where the taps are, and the second fills in their texels. */
routine_taps routine_find_taps(const routine_sampling *sampling, const routine_probe *at,
                               ir_value level_index);
void routine_read_taps(const routine_sampling *sampling, const routine_probe *at,
                       routine_taps *taps);

/* Each leaves `result` as it is for a channel that the format lacks. */
void routine_filter_texture(routine_sampling *sampling, ir_value result[4]);
void routine_gather_channel(routine_sampling *sampling, uint32_t channel, ir_value result[4]);

static inline bool routine_is_array(ir_texture_target target) {
    return target == IR_TEXTURE_1D_ARRAY || target == IR_TEXTURE_2D_ARRAY ||
           target == IR_TEXTURE_2D_MULTISAMPLE_ARRAY || target == IR_TEXTURE_CUBE_ARRAY;
}

/* The coordinates that come before the layer. */
static inline uint32_t routine_coordinate_count(const routine_sampling *sampling) {
    return routine_is_cube(sampling->request->target) ? 3 : sampling->dimensions;
}

/* Either may be IR_NONE, for true. */
static inline ir_value routine_both(ir_builder *builder, ir_value a, ir_value b) {
    return a && b ? ir_binary(builder, IR_AND, a, b) : a | b;
}
