/* Converts runs of pixels from one layout to another, by the quickest method that is exact. */
#pragma once

#include "render/transfer.h"

typedef enum render_method {
    RENDER_BY_COPYING,
    RENDER_BY_SHIFTING,  /* Pixels of a word or less, whose channels only move. */
    RENDER_BY_DIVIDING,  /* A wide normalised depth to a float. */
    RENDER_BY_RESCALING, /* Between normalised depths, which can be wider than a float. */
    RENDER_BY_COLORS,
} render_method;

/* Adds (pixel << left >> right) & mask to the result. */
typedef struct render_shift {
    uint32_t left, right, mask;
} render_shift;

typedef struct render_converter {
    format_layout from, to;
    render_method method;
    bool clamps;
    render_adjustment adjustment;
    uint32_t shift_count;
    render_shift shifts[4];
    uint32_t fill; /* The bits of an alpha that the source lacks. */
} render_converter;

/* Both layouts' FORMAT_SRGB flags are honoured. `clamps` keeps floats within [0, 1]. */
render_converter render_make_converter(format_layout from, format_layout to, bool clamps);
render_converter render_make_adjusting_converter(format_layout from, format_layout to, bool clamps,
                                                 render_adjustment adjustment);

/* `count` is at most FORMAT_TILE_SIDE. The two runs do not overlap. */
void render_convert(const render_converter *converter, const uint8_t *from, uint32_t count,
                    uint8_t *to);

/* Reverses each `unit` bytes of a run. */
void render_swap_bytes(uint8_t *bytes, size_t size, uint32_t unit);

static inline bool render_is_depth_stencil(const format_layout *layout) {
    return (layout->flags & FORMAT_DEPTH) && (layout->flags & FORMAT_STENCIL);
}

/* The depth or the stencil value of a layout that has it, alone as channel 0. */
format_layout render_depth_layout(format_layout layout);
format_layout render_stencil_layout(format_layout layout);
