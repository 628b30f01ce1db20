#include "raster/bin.h"

#include "base/memory.h"

bool raster_binner_prepare(raster_binner *binner, raster_grid grid,
                           base_instruction_set instructions) {
    size_t tiles = raster_grid_tiles(grid);
    binner->grid = grid;
    binner->sort = BASE_CHOOSE_KERNEL(raster_sort, instructions);
    return base_reserve(&binner->counts, &binner->counts_capacity, tiles, sizeof(uint32_t)) &&
           base_reserve(&binner->touched, &binner->touched_capacity, tiles + 1, sizeof(uint32_t));
}

void raster_binner_free(raster_binner *binner) {
    base_free(binner->counts);
    base_free(binner->touched);
}
