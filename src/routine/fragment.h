/* The fragment routine: interpolate, shade, test, blend and store, within one tile.
 *
 * It comes in three shapes, which differ only in how they find their inputs. All do the same
 * arithmetic, so a pixel does not depend on which of them shades it. */
#pragma once

#include "routine/routine.h"

typedef enum routine_shape {
    ROUTINE_SPANS,  /* Rows of whole blocks, each row from one primitive. Only sample 0. */
    ROUTINE_QUADS,  /* Scattered quads, each from one primitive. */
    ROUTINE_PIXELS, /* Scattered quads, with a primitive for each pixel. No derivatives. */
} routine_shape;

enum {
    ROUTINE_DEPTH_TARGET = IR_MAX_COLORS,
    ROUTINE_STENCIL_TARGET,
    ROUTINE_TARGET_COUNT,
};

enum {
    ROUTINE_COLOR_TARGETS = (1 << IR_MAX_COLORS) - 1, /* A bit for each. */
    ROUTINE_ALL_CHANNELS = 0xf,
};

typedef struct routine_color_key {
    uint8_t format; /* FORMAT_NONE if the target is not written. */
    routine_blend blend;
} routine_color_key;

typedef struct routine_fragment_key {
    routine_key common;
    uint8_t shape;
    bool is_deferred;  /* One call never has two different results for a sample. */
    uint8_t samples;   /* In the targets. */
    bool multisamples; /* If not, every sample is at the pixel's centre. */
    uint8_t sample_mask;
    bool alpha_to_coverage, alpha_to_one;
    bool smooths_lines;
    bool shades_each_sample;
    bool interpolates_at_samples; /* Every input does, whatever its qualifier. */

    /* The tests that the rasteriser cannot finish before shading. */
    uint8_t depth_format; /* FORMAT_NONE if there is no such depth test. */
    uint8_t depth_compare;
    bool writes_depth;
    bool tests_stencil;
    routine_stencil_face stencil[2];
    bool counts_samples;

    bool converts_srgb;
    bool uses_logic;
    uint8_t logic;
    routine_color_key colors[IR_MAX_COLORS];
} routine_fragment_key;

typedef struct routine_stencil_data {
    uint32_t reference, compare_mask, write_mask;
} routine_stencil_data;

typedef struct routine_fragment_data {
    routine_resources resources;
    float blend_color[4];
    routine_stencil_data stencil[2];
    float lowest_depth, highest_depth;
    float height; /* The framebuffer's. */
} routine_fragment_data;

/* A value over a primitive: at_origin + x * per_x + y * per_y, where the origin is the centre of
 * the tile's first pixel. */
typedef struct routine_plane {
    float per_x, per_y, at_origin;
} routine_plane;

/* A primitive as one tile sees it, in rows of four words. The vertices are a routine_primitive's.
 */
typedef struct routine_setup {
    routine_plane weight1; /* Vertex 1's barycentric weight, over w. */
    uint32_t vertex0;
    routine_plane weight2;
    uint32_t vertex1;
    routine_plane inverse_w;
    uint32_t vertex2;
} routine_setup;

/* What only some routines need. It stands ROUTINE_EXTRA_DISTANCE bytes after its routine_setup. */
typedef struct routine_extra_setup {
    routine_plane z;
    uint32_t id; /* The routine_primitive's. */
    float lowest_z, highest_z;
    float w1, w2;
    uint32_t unused[4];
} routine_extra_setup;

enum {
    ROUTINE_MAX_SETUPS = 2048,
    ROUTINE_EXTRA_DISTANCE = ROUTINE_MAX_SETUPS * sizeof(routine_setup),
    ROUTINE_ROW_PIXELS = FORMAT_TILE_SIDE * FORMAT_BLOCK_SIDE, /* In a tile's row of blocks. */
};

/* Pixels are numbered along a row of blocks in the order that they are stored. A span is whole
 * blocks, and a multiple of its routine's lanes. */
typedef struct routine_span {
    uint32_t setup; /* A byte offset. */
    uint32_t row;
    uint32_t first_pixel, end_pixel;
} routine_span;

/* The bytes of a lane's place. */
enum {
    ROUTINE_PLACE_X = 0,
    ROUTINE_PLACE_Y = 8,
    ROUTINE_PLACE_PIXEL = 16,    /* Its number in its row of blocks. */
    ROUTINE_PLACE_COVERAGE = 24, /* A bit for each sample. */
};

typedef struct routine_fragment_job {
    uint32_t passed[IR_MAX_LANES];              /* Written: samples that passed, lane by lane. */
    format_plane targets[ROUTINE_TARGET_COUNT]; /* From the tile's corner. */
    float left, bottom;                         /* The tile's corner. */
    const uint8_t *vertices;
    const routine_setup *setups;
    uint32_t count; /* Of spans, or of lanes in whole vectors. Not zero. */

    const routine_span *spans;
    const float *pixel_x, *pixel_y; /* Of each pixel in a row of blocks. */

    /* A word for each lane. No quad appears twice in one vector, unless both give the same. */
    const uint32_t *lane_setups; /* Byte offsets. ROUTINE_QUADS reads only a quad's first. */
    const uint32_t *places;
} routine_fragment_job;

/* The factor from a depth in [0, 1] to its stored integer, or zero if it is stored as a float. */
static inline float routine_depth_scale(format_id format) {
    const format_channel *channel = &format_layouts[format].channels[0];
    return channel->number == FORMAT_UNORM ? (float)((1U << channel->bits) - 1) : 0;
}

/* The bits of a pixel's word that belong to the channels in a write mask. */
static inline uint32_t routine_channel_bits(const format_layout *layout, uint32_t write_mask,
                                            uint32_t word) {
    uint32_t bits = 0;
    for (uint32_t i = 0; i < 4; i++) {
        const format_channel *channel = &layout->channels[i];
        if ((write_mask >> i & 1) && channel->bits && channel->offset / 32 == word) {
            bits |= (UINT32_MAX >> (32 - channel->bits)) << channel->offset % 32;
        }
    }
    return bits;
}

/* Logic operations leave floats alone, and colours that are being converted to sRGB. */
static inline bool routine_takes_logic(const format_layout *layout, bool converts_srgb) {
    return layout->channels[0].number != FORMAT_FLOAT &&
           !(converts_srgb && (layout->flags & FORMAT_SRGB));
}

void routine_build_fragment(ir_builder *builder, const routine_stage *stage,
                            const routine_key *key);
