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

/* What the code depends on. It has no padding. */
typedef struct routine_texture_key {
    uint8_t format; /* A format_id. FORMAT_NONE reads as (0, 0, 0, 1). */
    routine_sampler sampler;
} routine_texture_key;

/* What the code reads as it runs. */
typedef struct routine_texture_data {
    const uint8_t *pixels;
} routine_texture_data;

/* `data` points to a routine_texture_data. The request's `sampler` is not used. */
void routine_sample(ir_builder *builder, const routine_texture_key *key, ir_value data,
                    const ir_texture_request *request, ir_value result[4]);
