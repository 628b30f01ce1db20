/* Areas as tiles, and showing them to visitors. */
#include "render/batch/batch.h"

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

void render_show_tile(const render_visit *visit, raster_tile_place place) {
    render_tile_view view = {
        .area = base_intersect(visit->area, render_tile_area(place)),
        .plane = visit->surface.plane,
    };
    if (base_is_empty(view.area)) {
        return;
    }
    raster_surface_tile tile = raster_surface_tile_at(&visit->surface, place);
    view.solid = tile.clear && tile.clear->is_pending ? tile.clear->words : NULL;
    view.merged_blocks = tile.merged;
    visit->visitor(visit->data, &view);
}

static void show_numbered_tile(void *data, uint32_t number) {
    const render_visit *visit = data;
    render_show_tile(visit, render_area_tile(visit->area, number));
}

void render_show_all_tiles(render_context *context, const render_visit *visit) {
    render_visit shared = *visit;
    render_parallel(context, render_area_tile_count(visit->area), show_numbered_tile, &shared);
}

void render_visit_tiles(render_context *context, render_surface surface, base_rectangle area,
                        render_tile_visitor *visitor, void *data) {
    render_visit visit = {render_raster_surface(surface), area, visitor, data};
    if (render_batch_draws_to(&context->batch, surface.image)) {
        if (context->batch.framebuffer.layers == 1) {
            render_run_batch(context, &visit);
            return;
        }
        render_flush(context);
    }
    render_show_all_tiles(context, &visit);
}
