/* A texture as a draw sees it: pixels, and how to sample them. */
#pragma once

#include "render/buffer.h"
#include "render/image.h"
#include "routine/texture.h"

/* With neither an image nor a buffer, the texture is incomplete and reads as (0, 0, 0, 1): as
 * integers if the format is an integer one. */
typedef struct render_texture {
    render_image *image; /* A 1D array has height 1 and layers; each cube is six layers. */
    uint32_t base_level, level_count;
    render_buffer *buffer; /* Its texels are side by side, not in blocks. */
    format_id format;      /* The image's, or one with the same bits; or that of the buffer's. */

    routine_sampler sampler;
    float min_lod, max_lod, lod_bias, max_anisotropy;
    format_color border;
} render_texture;

/* Splits a texture into what code depends on and what it reads. `bytes` and `size` are the storage
 * of a buffer texture, and may be read 16 bytes past their end. */
void render_texture_describe(const render_texture *texture, ir_texture_target target,
                             const uint8_t *bytes, size_t size, routine_texture_key *key,
                             routine_texture_data *data);
