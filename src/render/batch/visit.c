/* Shows tiles to visitors: as the batch finishes each, or all at once. */
#include "render/batch/batch.h"

#include "render/area.h"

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
