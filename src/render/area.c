#include "render/area.h"

static base_rectangle tiles_of(base_rectangle area) {
    return (base_rectangle){area.left / FORMAT_TILE_SIDE, area.bottom / FORMAT_TILE_SIDE,
                            (area.right - 1) / FORMAT_TILE_SIDE + 1,
                            (area.top - 1) / FORMAT_TILE_SIDE + 1};
}

uint32_t render_area_tile_count(base_rectangle area) {
    base_rectangle tiles = tiles_of(area);
    return base_is_empty(area)
               ? 0
               : (uint32_t)((tiles.right - tiles.left) * (tiles.top - tiles.bottom));
}

raster_tile_place render_area_tile(base_rectangle area, uint32_t number) {
    base_rectangle tiles = tiles_of(area);
    uint32_t columns = (uint32_t)(tiles.right - tiles.left);
    return (raster_tile_place){.column = (uint32_t)tiles.left + number % columns,
                               .row = (uint32_t)tiles.bottom + number / columns};
}

base_rectangle render_tile_area(raster_tile_place place) {
    int32_t left = (int32_t)place.column * FORMAT_TILE_SIDE;
    int32_t bottom = (int32_t)place.row * FORMAT_TILE_SIDE;
    return (base_rectangle){left, bottom, left + FORMAT_TILE_SIDE, bottom + FORMAT_TILE_SIDE};
}

base_rectangle render_area_piece(base_rectangle area, uint32_t number) {
    return base_intersect(area, render_tile_area(render_area_tile(area, number)));
}
