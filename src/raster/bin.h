/* Sorts primitives by the tiles that they may touch. Each thread has a binner of its own. */
#pragma once

#include "base/heap.h"
#include "base/kernel.h"
#include "raster/state.h"

/* Primitives of one state and kind for one tile, in drawing order. */
typedef struct raster_run {
    struct raster_run *next;
    const raster_state *state;
    uint32_t primitives; /* A heap offset. */
    uint32_t count;
    uint32_t tile; /* Numbered along rows, then layers. */
    routine_primitive_kind kind;
} raster_run;

typedef struct raster_grid {
    uint32_t columns, rows, layers;
} raster_grid;

static inline size_t raster_grid_tiles(raster_grid grid) {
    return (size_t)grid.columns * grid.rows * grid.layers;
}

enum {
    RASTER_GROUP_SIZE = 16,
    RASTER_GROUP_SIDE = 3, /* In tiles. */
    /* Groups that are shorter than this, taking one with the next, are not worth making. */
    RASTER_SHORT_GROUP = 6,
    RASTER_MAX_PARCELS =
        (ROUTINE_MAX_LIST / RASTER_SHORT_GROUP + 2) * RASTER_GROUP_SIDE * RASTER_GROUP_SIDE,
};

/* Those of a group of neighbouring primitives that go to one tile. */
typedef struct raster_parcel {
    uint32_t tile;
    uint16_t first;
    uint16_t members; /* A bit for each. With none, a whole group's worth is sorted one by one. */
} raster_parcel;

/* Where one thread's runs go. */
typedef struct raster_run_sink {
    base_heap_share *primitives;
    /* The runs themselves are kept together, since one thread walks through all of them. */
    base_heap_share runs;
    raster_run *latest;
} raster_run_sink;

typedef struct raster_binner raster_binner;
typedef bool raster_sort_function(raster_binner *binner, const routine_primitive_list *input,
                                  raster_run_sink *sink);
BASE_DECLARE_KERNEL(raster_sort_function, raster_sort);

/* A zeroed binner is empty. */
struct raster_binner {
    raster_sort_function *sort;
    raster_grid grid;
    uint32_t *counts; /* For each tile. All zero between calls. */
    uint32_t *touched;
    uint32_t counts_capacity, touched_capacity;
    raster_parcel parcels[RASTER_MAX_PARCELS];
};

bool raster_binner_prepare(raster_binner *binner, raster_grid grid,
                           base_instruction_set instructions);
void raster_binner_free(raster_binner *binner);

/* Adds a run for each tile. Returns false when the heap is full. */
static inline bool raster_bin(raster_binner *binner, const routine_primitive_list *input,
                              raster_run_sink *sink) {
    return binner->sort(binner, input, sink);
}
