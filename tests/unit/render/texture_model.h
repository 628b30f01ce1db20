/* Texture sampling as the specification states it, in doubles, one pixel at a time. */
#pragma once

#include "render/texture.h"

typedef struct test_lookup {
    ir_texture_target target;
    double coordinates[4];
    int32_t offsets[3];
    double reference;
    bool gathers;
    uint32_t component;
    bool has_gradients;
    double gradients[2][3];
    double level; /* A bias with gradients; otherwise the level of detail. */
} test_lookup;

/* The least and the greatest that each channel is when positions move by a 400th of a texel and the
 * level of detail by a 100th, which is the freedom that softgl's precision takes. */
typedef struct test_color_range {
    double low[4], high[4];
} test_color_range;

test_color_range test_model_sample(const render_texture *texture, const test_lookup *lookup);
