/* The tiles that an area of a surface touches, numbered along rows. They are the jobs of clears and
 * transfers. Plain values: any thread may call. */
#pragma once

#include "raster/surface.h"

uint32_t render_area_tile_count(base_rectangle area);
raster_tile_place render_area_tile(base_rectangle area, uint32_t number);
/* The part of the area that lies in that tile. */
base_rectangle render_area_piece(base_rectangle area, uint32_t number);

/* All of a tile's pixels. */
base_rectangle render_tile_area(raster_tile_place place);
