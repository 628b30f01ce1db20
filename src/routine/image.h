/* Image loads, stores and atomics as IR, specialised by the image unit's format. */
#pragma once

#include "routine/texture.h"

/* What the code depends on. */
typedef struct routine_image_key {
    uint8_t format; /* A format_id. With FORMAT_NONE, every access is invalid. */
} routine_image_key;

/* What the code reads as it runs: a texture of one level. */
typedef routine_texture_data routine_image_data;

/* `data` points to a routine_image_data, and the request's `image` is not used. Stores and atomics
 * act only where the bool `is_allowed` holds; IR_NONE allows them everywhere. Outside the image,
 * loads and atomics give zero and nothing is written. */
void routine_access_image(ir_builder *builder, const routine_image_key *key, ir_value data,
                          const ir_image_request *request, ir_value is_allowed, ir_value result[4]);
