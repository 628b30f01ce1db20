/* An image unit as a draw sees it: pixels that shaders load, store and change atomically. */
#pragma once

#include "render/buffer.h"
#include "render/image.h"
#include "routine/image.h"

/* With neither an image nor a buffer, or with FORMAT_NONE, loads give zero and nothing is written.
 * The same goes for a layer that the level lacks, and for a format of the wrong size. */
typedef struct render_image_unit {
    render_image *image;
    render_buffer *buffer; /* Its texels are side by side, not in blocks. */
    uint32_t level, layer;
    bool is_layered;  /* Coordinates reach every layer, and `layer` is not used. */
    format_id format; /* The unit's. It reads the image's bits in its own way. */
} render_image_unit;

/* Splits a unit into what code depends on and what it reads. `target` is the shader's. `bytes` and
 * `size` are the buffer's storage, which starts on a word and has 16 spare bytes after it. */
void render_image_unit_describe(const render_image_unit *unit, ir_texture_target target,
                                uint8_t *bytes, size_t size, routine_image_key *key,
                                routine_image_data *data);
