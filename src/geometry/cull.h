/* Drops the primitives that cannot be seen, a vector at a time, and finds the tiles of the rest. */
#pragma once

#include "base/kernel.h"
#include "geometry/draw.h"

/* Assembled primitives. */
typedef struct geometry_batch {
    routine_primitive_kind kind;
    uint32_t count;
    uint32_t base; /* The heap offset that the corners count from. */
    /* In bytes, and followed by room for GEOMETRY_CORNER_SLACK more. */
    uint32_t *corners;
    const uint32_t *ids; /* If NULL, every primitive has `id`. */
    uint32_t id;
    uint32_t stream;
    bool is_scattered; /* Its vertices are not likely to be in cache. */
} geometry_batch;

enum {
    GEOMETRY_CORNER_SLACK = 6 * IR_MAX_LANES
};

static inline uint32_t geometry_corners_of(routine_primitive_kind kind) {
    return kind == ROUTINE_POINT ? 1 : kind == ROUTINE_LINE ? 2 : 3;
}

/* Marks a primitive that crosses a clip plane. Its facing is not yet known. */
static inline bool geometry_needs_clipping(routine_tile_bounds bounds) {
    return bounds.left > bounds.right;
}

typedef struct geometry_survivors {
    /* Each has room for one more than the batch's count. */
    routine_primitive *primitives;
    routine_tile_bounds *bounds;
    uint32_t count;
    bool need_clipping;
} geometry_survivors;

typedef void geometry_cull_function(const geometry_cull_state *state, const uint8_t *heap,
                                    const geometry_batch *batch, geometry_survivors *survivors);

BASE_DECLARE_KERNEL(geometry_cull_function, geometry_cull);
