/* A second copy of a texture, in which the four texels under a linear filter lie side by side.
 *
 * Sampling it takes one load where the image takes four, and gives the same bits. It is twice the
 * image's size, so a texture gets one only when it has been sampled enough to pay for the making.
 * routine/texture.h has the layout. Cells are counted by reference, and any thread may call. */
#pragma once

#include "render/texture.h"

/* What cells are made for. It has no padding. */
typedef struct render_cells_shape {
    uint32_t base_level, level_count;
    /* A bit for each axis that goes round. Beyond the ends of any other is its nearest texel. */
    uint32_t repeats;
} render_cells_shape;

typedef struct render_cells {
    atomic_uint references;
    render_cells_shape shape;
    size_t size;
    routine_texture_level levels[FORMAT_MAX_LEVELS];
    _Alignas(BASE_CACHE_LINE) uint8_t texels[];
} render_cells;

/* Whether the code for a key can use cells. If so, `shape` says which. */
bool render_cells_shape_for(const render_texture *texture, ir_texture_target target,
                            const routine_texture_key *key, render_cells_shape *shape);

/* Finds the cells of an image that is prepared for reading, or makes them if that is likely to pay.
 * The caller releases them. NULL, which is no failure, where there are none. */
render_cells *render_cells_get(render_context *context, render_image *image,
                               const render_cells_shape *shape, uint64_t framebuffer_pixels);
void render_cells_release(render_cells *cells);

/* Where to count the image's lookups, or NULL if more of them would decide nothing. */
atomic_uint_least64_t *render_cells_counter(render_image *image, const render_cells_shape *shape);

void render_cells_describe(const render_cells *cells, routine_texture_key *key,
                           routine_texture_data *data);
