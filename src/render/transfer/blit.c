/* Blits: clipping, and the choice between moving each tile as it is finished and stretching.
 *
 * A destination pixel whose centre maps outside the source is left alone. */
#include "render/transfer.h"

#include "base/cpu.h"
#include "render/transfer/blocks.h"
#include "render/transfer/resolve.h"
#include "render/transfer/stretch.h"

#include <math.h>

enum {
    SIDE = FORMAT_BLOCK_SIDE
};

/* An unscaled blit to one sample a pixel. It may turn the picture upside down. */
typedef struct move {
    render_resolver resolver;
    render_converter converter;
    format_plane destination;
    base_rectangle from, to;
    bool flips;
} move;

static base_rectangle moved_area(const move *job, base_rectangle area) {
    int32_t left = area.left - job->from.left + job->to.left;
    int32_t rows_below = job->flips ? job->from.top - area.top : area.bottom - job->from.bottom;
    int32_t bottom = job->to.bottom + rows_below;
    return (base_rectangle){left, bottom, left + area.right - area.left,
                            bottom + area.top - area.bottom};
}

static bool is_whole_blocks(base_rectangle area) {
    return (area.left | area.bottom | area.right | area.top) % SIDE == 0;
}

static void move_strip(const move *job, const render_tile_view *view, base_rectangle strip) {
    base_rectangle target = moved_area(job, strip);
    bool copies = job->converter.method == RENDER_BY_COPYING;
    if (copies && !job->flips && is_whole_blocks(strip) && is_whole_blocks(target)) {
        render_resolve_blocks(
            &job->resolver, view, strip,
            format_block_at(&job->destination, (uint32_t)target.left, (uint32_t)target.bottom));
        return;
    }

    _Alignas(BASE_CACHE_LINE) uint8_t rows[2][RENDER_STRIP_SIZE];
    int32_t height = strip.top - strip.bottom;
    render_resolve_rows(&job->resolver, view, strip, rows[0], RENDER_RUN_SIZE);
    for (ptrdiff_t y = 0; !copies && y < height; y++) {
        render_convert(&job->converter, &rows[0][y * RENDER_RUN_SIZE],
                       (uint32_t)(strip.right - strip.left), &rows[1][y * RENDER_RUN_SIZE]);
    }
    const uint8_t *first = &rows[!copies][job->flips ? (height - 1) * RENDER_RUN_SIZE : 0];
    render_tile(&job->destination, target, first, job->flips ? -RENDER_RUN_SIZE : RENDER_RUN_SIZE);
}

static void move_tile(void *data, const render_tile_view *view) {
    const move *job = data;
    base_rectangle area = view->area;
    if (view->solid) {
        uint8_t row[RENDER_RUN_SIZE];
        render_convert(&job->converter, view->solid, 1, row);
        render_repeat_pixel(row, job->converter.to.size, (uint32_t)(area.right - area.left));
        render_tile(&job->destination, moved_area(job, area), row, 0);
        return;
    }
    for (base_rectangle strip = area; strip.bottom < area.top; strip.bottom = strip.top) {
        strip.top = render_next_boundary(strip.bottom, SIDE, area.top);
        move_strip(job, view, strip);
    }
}

static base_rectangle bounds_of(render_surface surface) {
    const render_level *level = &surface.image->levels[surface.level];
    return (base_rectangle){0, 0, (int32_t)level->width, (int32_t)level->height};
}

static format_layout layout_of(const render_blit *blit, render_surface surface) {
    format_layout layout = format_layouts[surface.image->shape.format];
    return blit->converts_srgb ? layout : format_without_srgb(layout);
}

static bool maps_inside(const render_axis *axis, int32_t pixel) {
    double position = render_source_position(axis, pixel);
    return position >= 0 && position < axis->source_size;
}

/* Narrows [*low, *high), a range of the destination, to what the blit writes. */
static render_axis clip_axis(int32_t source_start, int32_t source_end, int32_t source_size,
                             int32_t start, int32_t end, int32_t *low, int32_t *high) {
    render_axis axis = {source_start, (double)source_end - source_start, start, (double)end - start,
                        source_size};
    *low = base_max(*low, base_min(start, end));
    *high = source_start == source_end ? *low : base_min(*high, base_max(start, end));
    while (*low < *high && !maps_inside(&axis, *low)) {
        ++*low;
    }
    while (*low < *high && !maps_inside(&axis, *high - 1)) {
        --*high;
    }
    return axis;
}

static render_stretch plan_blit(const render_blit *blit) {
    base_rectangle from = blit->source_area, to = blit->destination_area;
    base_rectangle bounds = bounds_of(blit->source);
    render_stretch plan = {
        .area = base_intersect(bounds_of(blit->destination), blit->scissor),
        .converter = render_make_converter(layout_of(blit, blit->source),
                                           layout_of(blit, blit->destination), false),
    };
    plan.x = clip_axis(from.left, from.right, bounds.right, to.left, to.right, &plan.area.left,
                       &plan.area.right);
    plan.y = clip_axis(from.bottom, from.top, bounds.top, to.bottom, to.top, &plan.area.bottom,
                       &plan.area.top);

    bool is_scaled = fabs(plan.x.source_length) != fabs(plan.x.destination_length) ||
                     fabs(plan.y.source_length) != fabs(plan.y.destination_length);
    plan.is_linear = blit->is_linear && is_scaled && !format_is_integer(&plan.converter.from) &&
                     !format_is_integer(&plan.converter.to);
    return plan;
}

/* The source pixels that a blit reads. */
static base_rectangle footprint_of(const render_stretch *plan) {
    int32_t x0 = (int32_t)render_source_position(&plan->x, plan->area.left);
    int32_t x1 = (int32_t)render_source_position(&plan->x, plan->area.right - 1);
    int32_t y0 = (int32_t)render_source_position(&plan->y, plan->area.bottom);
    int32_t y1 = (int32_t)render_source_position(&plan->y, plan->area.top - 1);
    int32_t margin = plan->is_linear;
    base_rectangle footprint = {base_min(x0, x1) - margin, base_min(y0, y1) - margin,
                                base_max(x0, x1) + 1 + margin, base_max(y0, y1) + 1 + margin};
    return base_intersect(footprint,
                          (base_rectangle){0, 0, plan->x.source_size, plan->y.source_size});
}

static bool is_same_surface(render_surface a, render_surface b) {
    return a.image == b.image && a.level == b.level && a.layer == b.layer;
}

static void move_tiles(render_context *context, const render_blit *blit,
                       const render_stretch *plan) {
    render_image_prepare_write(context, blit->destination.image);
    move job = {
        .resolver = render_make_resolver(plan->converter.from, blit->source.image->shape.samples),
        .converter = plan->converter,
        .destination = render_surface_plane(blit->destination),
        .from = footprint_of(plan),
        .to = plan->area,
        .flips = plan->y.source_length != plan->y.destination_length,
    };
    render_visit_tiles(context, blit->source, job.from, move_tile, &job);
}

/* Sample to sample, or one sample to all. */
static void stretch_samples(render_context *context, const render_blit *blit,
                            render_stretch *plan) {
    render_image_prepare_write(context, blit->destination.image);
    render_image_prepare_read(context, blit->source.image);
    for (uint32_t sample = 0; sample < blit->destination.image->shape.samples; sample++) {
        plan->source = render_sample_plane(render_surface_plane(blit->source),
                                           sample % blit->source.image->shape.samples);
        plan->destination = render_sample_plane(render_surface_plane(blit->destination), sample);
        render_run_stretch(context, plan);
    }
}

static bool can_move_tiles(const render_blit *blit, const render_stretch *plan) {
    return blit->destination.image->shape.samples == 1 &&
           plan->x.source_length == plan->x.destination_length &&
           fabs(plan->y.source_length) == fabs(plan->y.destination_length);
}

/* A stretch cannot resolve; and no blit may read what it writes, or threads would decide pixels. */
static bool needs_staging(const render_blit *blit, const render_stretch *plan) {
    if (is_same_surface(blit->source, blit->destination)) {
        return !base_is_empty(base_intersect(footprint_of(plan), plan->area));
    }
    return blit->source.image->shape.samples > blit->destination.image->shape.samples &&
           !can_move_tiles(blit, plan);
}

static void run_blit(render_context *context, const render_blit *blit, render_stretch *plan) {
    if (can_move_tiles(blit, plan)) {
        move_tiles(context, blit, plan);
    } else {
        stretch_samples(context, blit, plan);
    }
    render_image_finish_write(blit->destination.image);
}

static void copy_area(render_context *context, render_surface source, render_surface destination,
                      base_rectangle area, bool converts_srgb) {
    render_blit blit = {source, destination, area, area, area, false, converts_srgb};
    render_stretch plan = plan_blit(&blit);
    run_blit(context, &blit, &plan);
}

static bool run_staged_blit(render_context *context, render_blit blit, render_stretch *plan) {
    render_image_shape shape = {
        .format = blit.source.image->shape.format,
        .width = (uint32_t)plan->x.source_size,
        .height = (uint32_t)plan->y.source_size,
        .layers = 1,
        .levels = 1,
        .samples = blit.destination.image->shape.samples,
    };
    render_surface stage = {.image =
                                render_image_create(render_options_of(context)->budget, &shape)};
    if (!stage.image) {
        return false;
    }

    copy_area(context, blit.source, stage, footprint_of(plan), blit.converts_srgb);
    blit.source = stage;
    run_blit(context, &blit, plan);
    render_image_release(stage.image);
    return true;
}

bool render_blit_pixels(render_context *context, const render_blit *blit) {
    base_float_mode mode = base_float_mode_enter();
    render_stretch plan = plan_blit(blit);
    bool succeeded = true;
    if (!base_is_empty(plan.area)) {
        if (needs_staging(blit, &plan)) {
            succeeded = run_staged_blit(context, *blit, &plan);
        } else {
            run_blit(context, blit, &plan);
        }
    }
    base_float_mode_leave(mode);
    return succeeded;
}

void render_copy_surface(render_context *context, render_surface source,
                         render_surface destination) {
    while (source.image && destination.image && !is_same_surface(source, destination)) {
        copy_area(context, source, destination, bounds_of(source), false);
        source.image = source.image->stencil;
        destination.image = destination.image->stencil;
    }
}
