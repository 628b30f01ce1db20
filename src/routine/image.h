/* Image loads, stores and atomics as IR, specialised by the image unit's format. */
#pragma once

#include "routine/texture.h"

/* What the code depends on. */
typedef struct routine_image_key {
    uint8_t format; /* A format_id. With FORMAT_NONE, every access is invalid. */
} routine_image_key;

/* What the code reads as it runs: a texture of one level. */
typedef routine_texture_data routine_image_data;
