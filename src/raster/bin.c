/* A counting sort, so that each run is one array of just the right size. */
#include "raster/bin.h"

#include "base/memory.h"

bool raster_binner_prepare(raster_binner *binner, raster_grid grid) {
    size_t tiles = raster_grid_tiles(grid);
    binner->grid = grid;
    return base_reserve(&binner->counts, &binner->counts_capacity, tiles, sizeof(uint32_t)) &&
           base_reserve(&binner->touched, &binner->touched_capacity, tiles + 1, sizeof(uint32_t));
}

void raster_binner_free(raster_binner *binner) {
    base_free(binner->counts);
    base_free(binner->touched);
    *binner = (raster_binner){0};
}

/* A primitive for a layer that does not exist goes to the first. */
static uint32_t first_tile_of_layer(raster_grid grid, const uint8_t *heap, uint32_t layer_word,
                                    const routine_primitive *primitive) {
    uint32_t layer;
    memcpy(&layer, heap + primitive->vertices[0] + 4 * layer_word, sizeof layer);
    return layer < grid.layers ? layer * grid.rows * grid.columns : 0;
}

BASE_INLINE bool is_one_tile(const routine_tile_bounds *bounds) {
    uint16_t corners[2];
    memcpy(corners, bounds, sizeof corners);
    return corners[0] == corners[1];
}

/* Returns the new end of the touched tiles. */
BASE_INLINE uint32_t *put(uint32_t *counts, uint32_t tile, const routine_primitive *primitive,
                          routine_primitive *sorted, uint32_t *touched) {
    uint32_t position = counts[tile]++;
    if (sorted) {
        sorted[position] = *primitive;
        return touched;
    }
    *touched = tile;
    return touched + (position == 0);
}

/* Counts each tile's primitives where `sorted` is NULL, and returns how many tiles have any.
 * Otherwise the counts have become positions in `sorted`, and the primitives go there. */
BASE_INLINE uint32_t distribute(const raster_binner *binner, const uint8_t *heap,
                                const routine_primitive_list *input, routine_primitive *sorted) {
    raster_grid grid = binner->grid;
    const raster_state *state = input->raster_state;
    uint32_t layer_word = grid.layers > 1 ? state->layer_word : 0;
    uint32_t *counts = binner->counts;
    uint32_t *touched = binner->touched;
    const routine_tile_bounds *all_bounds = input->bounds;
    const routine_primitive *primitives = input->primitives;

    for (size_t i = 0, count = input->count; i < count; i++) {
        const routine_tile_bounds *bounds = &all_bounds[i];
        if (__builtin_expect(is_one_tile(bounds) && !layer_word, 1)) {
            touched = put(counts, bounds->bottom * grid.columns + bounds->left, primitives + i,
                          sorted, touched);
            continue;
        }
        uint32_t first =
            layer_word ? first_tile_of_layer(grid, heap, layer_word, primitives + i) : 0;
        for (uint32_t row = bounds->bottom; row <= bounds->top; row++) {
            for (uint32_t column = bounds->left; column <= bounds->right; column++) {
                touched = put(counts, first + row * grid.columns + column, primitives + i, sorted,
                              touched);
            }
        }
    }
    return (uint32_t)(touched - binner->touched);
}

bool raster_bin(raster_binner *binner, base_heap_share *share, const routine_primitive_list *input,
                raster_run **runs) {
    const uint8_t *heap = share->heap->bytes;
    uint32_t tile_count = distribute(binner, heap, input, NULL);
    size_t total = 0;
    for (uint32_t i = 0; i < tile_count; i++) {
        total += binner->counts[binner->touched[i]];
    }

    raster_run *added =
        base_heap_allocate(share, tile_count * sizeof *added + total * sizeof(routine_primitive));
    if (added) {
        routine_primitive *sorted = (routine_primitive *)(added + tile_count);
        uint32_t position = 0;
        for (uint32_t i = 0; i < tile_count; i++) {
            uint32_t tile = binner->touched[i];
            uint32_t count = binner->counts[tile];
            uint32_t offset = base_heap_offset(share->heap, sorted + position);
            added[i] = (raster_run){*runs, input->raster_state, offset, count, tile, input->kind};
            *runs = &added[i];
            binner->counts[tile] = position;
            position += count;
        }
        distribute(binner, heap, input, sorted);
    }

    for (uint32_t i = 0; i < tile_count; i++) {
        binner->counts[binner->touched[i]] = 0;
    }
    return added != NULL;
}
