/* Clears. They never enter a batch: a whole tile's is only noted, and the rest are done at once. */
#include "render/batch/batch.h"

#include "format/number.h"
#include "render/area.h"

#include <math.h>

typedef struct clear_job {
    raster_surface surface;
    base_rectangle area;
    uint32_t tiles_in_layer;
    raster_clear_value value;
} clear_job;

static raster_surface_tile tile_of(const clear_job *job, uint32_t item, base_rectangle *area) {
    raster_tile_place place = render_area_tile(job->area, item % job->tiles_in_layer);
    place.layer = item / job->tiles_in_layer;
    base_rectangle corner = render_tile_area(place);
    *area = (base_rectangle){job->area.left - corner.left, job->area.bottom - corner.bottom,
                             job->area.right - corner.left, job->area.top - corner.bottom};
    return raster_surface_tile_at(&job->surface, place);
}

static void clear_tile(void *data, uint32_t item) {
    const clear_job *job = data;
    base_rectangle area;
    raster_surface_tile tile = tile_of(job, item, &area);
    raster_clear_tile(&tile, area, &job->value);
}

/* Making notes is not worth waking a thread for. Returns the first tile that needs more. */
static uint32_t put_off_tiles(const clear_job *job, uint32_t count) {
    for (uint32_t item = 0; item < count; item++) {
        base_rectangle area;
        raster_surface_tile tile = tile_of(job, item, &area);
        if (!raster_can_put_off_clear(&tile, area, &job->value)) {
            return item;
        }
        raster_clear_tile(&tile, area, &job->value);
    }
    return count;
}

static void clear_surface(render_context *context, const render_framebuffer *framebuffer,
                          render_surface surface, const render_clear_call *call,
                          raster_clear_value value) {
    base_rectangle whole = {0, 0, (int32_t)framebuffer->width, (int32_t)framebuffer->height};
    clear_job job = {render_raster_surface(surface), base_intersect(call->scissor, whole),
                     .value = value};
    job.tiles_in_layer = render_area_tile_count(job.area);
    uint32_t layers = call->reaches_last_layer
                          ? surface.image->levels[surface.level].layers - surface.layer
                          : framebuffer->layers;
    uint32_t count = job.tiles_in_layer * layers;
    if (put_off_tiles(&job, count) < count) {
        render_parallel(context, count, clear_tile, &job);
    }
    atomic_store(&surface.image->is_unsettled, true);
    render_image_finish_write(surface.image);
}

static raster_clear_value color_value(format_id format, const render_clear_call *call,
                                      uint32_t mask) {
    format_layout layout = format_layouts[format];
    if (!call->converts_srgb) {
        layout = format_without_srgb(layout);
    }
    raster_clear_value value = {.is_whole = true};
    format_pack(&layout, &call->color, value.words);
    for (uint32_t word = 0; word < BASE_COUNT(value.masks); word++) {
        value.masks[word] = routine_channel_bits(&layout, mask, word);
        value.is_whole &=
            value.masks[word] == routine_channel_bits(&layout, ROUTINE_ALL_CHANNELS, word);
    }
    return value;
}

/* Rounds as a fragment's depth is rounded, so that the two can be equal. */
static raster_clear_value depth_value(format_id format, float depth) {
    depth = format_clamp(depth, 0, 1);
    float scale = routine_depth_scale(format);
    uint32_t word = scale != 0 ? (uint32_t)lrintf(depth * scale) : base_float_bits(depth);
    return (raster_clear_value){{word}, {UINT32_MAX}, true};
}

void render_clear(render_context *context, const render_framebuffer *framebuffer,
                  const render_clear_call *call) {
    render_flush(context);
    base_float_mode mode = base_float_mode_enter();
    for (uint32_t i = 0; i < IR_MAX_COLORS; i++) {
        render_surface surface = framebuffer->colors[i];
        if (surface.image && call->color_masks[i]) {
            clear_surface(context, framebuffer, surface, call,
                          color_value(surface.image->shape.format, call, call->color_masks[i]));
        }
    }
    if (framebuffer->depth.image && call->clears_depth) {
        clear_surface(context, framebuffer, framebuffer->depth, call,
                      depth_value(framebuffer->depth.image->shape.format, call->depth));
    }
    if (framebuffer->stencil.image && call->stencil_mask) {
        raster_clear_value value = {
            {call->stencil}, {call->stencil_mask}, call->stencil_mask == UINT8_MAX};
        clear_surface(context, framebuffer, framebuffer->stencil, call, value);
    }
    base_float_mode_leave(mode);
}
