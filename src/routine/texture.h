/* Texture sampling as IR, specialised by the texture's format and its sampler's state. */
#pragma once

#include "format/format.h"
#include "format/tiling.h"
#include "ir/shader.h"
#include "routine/state.h"

typedef enum routine_wrap {
    ROUTINE_WRAP_REPEAT,
    ROUTINE_WRAP_MIRRORED_REPEAT,
    ROUTINE_WRAP_CLAMP_TO_EDGE,
    ROUTINE_WRAP_CLAMP_TO_BORDER,
    ROUTINE_WRAP_MIRROR_CLAMP_TO_EDGE,
    ROUTINE_WRAP_CLAMP, /* To the texture's outline, where a linear filter is half border. */
} routine_wrap;

typedef enum routine_filter {
    ROUTINE_FILTER_NONE, /* Only between levels: no mipmapping. */
    ROUTINE_FILTER_NEAREST,
    ROUTINE_FILTER_LINEAR,
} routine_filter;

typedef enum routine_swizzle {
    ROUTINE_SWIZZLE_RED,
    ROUTINE_SWIZZLE_GREEN,
    ROUTINE_SWIZZLE_BLUE,
    ROUTINE_SWIZZLE_ALPHA,
    ROUTINE_SWIZZLE_ZERO,
    ROUTINE_SWIZZLE_ONE,
} routine_swizzle;

typedef struct routine_sampler {
    uint8_t wrap[3];
    uint8_t magnify, minify, between_levels;
    bool compares;
    uint8_t compare; /* How the reference must stand to the texel. */
    bool is_seamless;
    uint8_t swizzle[4];
} routine_sampler;

enum {
    ROUTINE_MAX_LOD_BIAS = 16,
    ROUTINE_MAX_ANISOTROPY = 16,
};

/* What the code depends on. It has no padding. */
typedef struct routine_texture_key {
    uint8_t format; /* A format_id. FORMAT_NONE reads as (0, 0, 0, 1). */
    routine_sampler sampler;
    uint8_t power_of_two; /* A bit for each axis that repeats by masking. */
    bool is_anisotropic;
    bool has_cells;
    bool is_integer; /* So the constant one is an integer, even with no format. */
} routine_texture_key;

/* Where a level is. It is one load for a quad. */
typedef struct routine_texture_level {
    uint32_t pitch, offset, layer_stride, unused;
} routine_texture_level;

/* What the code reads as it runs. Levels count from the base level. */
typedef struct routine_texture_data {
    const uint8_t *pixels;
    /* Where the key has cells: the texels again, in rows that each hold two rows of the level.
     * Texel (x, y) is followed by (x, y + 1), (x + 1, y) and (x + 1, y + 1), for x and y from -1
     * on. */
    const uint8_t *cells;
    const routine_texture_level *cell_levels;
    uint32_t texel_count; /* Of a buffer texture. */
    uint32_t samples, sample_stride;
    uint32_t size[3]; /* Of the base level: its width, height and layers. */
    uint32_t last_level;
    float lod_bias;
    float lowest_level, highest_level; /* The clamps, within the levels that exist. */
    float magnifies_up_to;             /* The same clamps, as they bear on the choice of filter. */
    float max_anisotropy;
    uint32_t border[4]; /* A pixel of the format. */
    routine_texture_level levels[FORMAT_MAX_LEVELS];
} routine_texture_data;

/* The coordinates that address texels in one layer or face. */
uint32_t routine_texture_dimensions(ir_texture_target target);

static inline bool routine_is_cube(ir_texture_target target) {
    return target == IR_TEXTURE_CUBE || target == IR_TEXTURE_CUBE_ARRAY;
}

/* `data` points to a routine_texture_data. The request's `sampler` is not used. */
void routine_sample(ir_builder *builder, const routine_texture_key *key, ir_value data,
                    const ir_texture_request *request, ir_value result[4]);
