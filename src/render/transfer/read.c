/* Reading pixels into a caller's rows, from each tile while it is in cache. */
#include "render/transfer.h"

#include "render/transfer/blocks.h"
#include "render/transfer/convert.h"
#include "render/transfer/resolve.h"

typedef struct reading {
    render_resolver resolver;
    render_converter converter;
    base_rectangle area;
    const render_rows *rows;
    /* The stencil values of a depth-stencil layout go into this byte of the finished depths. */
    bool joins_depths;
    uint32_t stencil_byte;
} reading;

static uint8_t *destination_of(const reading *job, int32_t x, int32_t y) {
    return (uint8_t *)job->rows->first + (y - job->area.bottom) * job->rows->stride +
           (ptrdiff_t)(x - job->area.left) * job->rows->layout.size;
}

static void join_depths(const reading *job, const uint8_t *row, uint32_t count,
                        uint8_t *destination) {
    uint8_t stencils[FORMAT_TILE_SIDE];
    render_convert(&job->converter, row, count, stencils);
    for (size_t i = 0; i < count; i++) {
        destination[i * job->rows->layout.size + job->stencil_byte] = stencils[i];
    }
}

static void convert_row(const reading *job, const uint8_t *row, uint32_t count,
                        uint8_t *destination) {
    if (job->joins_depths) {
        join_depths(job, row, count, destination);
        return;
    }
    render_convert(&job->converter, row, count, destination);
    render_swap_bytes(destination, (size_t)count * job->rows->layout.size, job->rows->swapped_size);
}

static void read_solid(const reading *job, const render_tile_view *view) {
    base_rectangle area = view->area;
    uint32_t count = (uint32_t)(area.right - area.left);
    uint8_t row[RENDER_RUN_SIZE];
    if (job->joins_depths) {
        memset(row, *(const uint8_t *)view->solid, count);
    } else {
        convert_row(job, view->solid, 1, row);
        render_repeat_pixel(row, job->rows->layout.size, count);
    }

    for (int32_t y = area.bottom; y < area.top; y++) {
        uint8_t *destination = destination_of(job, area.left, y);
        if (job->joins_depths) {
            join_depths(job, row, count, destination);
        } else {
            memcpy(destination, row, (size_t)count * job->rows->layout.size);
        }
    }
}

static void read_strip(const reading *job, const render_tile_view *view, base_rectangle strip) {
    if (job->converter.method == RENDER_BY_COPYING && !job->rows->swapped_size &&
        !job->joins_depths) {
        render_resolve_rows(&job->resolver, view, strip,
                            destination_of(job, strip.left, strip.bottom), job->rows->stride);
        return;
    }

    _Alignas(BASE_CACHE_LINE) uint8_t rows[FORMAT_BLOCK_SIDE][RENDER_RUN_SIZE];
    render_resolve_rows(&job->resolver, view, strip, (uint8_t *)rows, sizeof rows[0]);
    for (int32_t y = strip.bottom; y < strip.top; y++) {
        convert_row(job, rows[y - strip.bottom], (uint32_t)(strip.right - strip.left),
                    destination_of(job, strip.left, y));
    }
}

/* A tile's rows are far apart and too short for the processor to see them coming. */
static void prefetch_destination(const reading *job, base_rectangle area) {
    size_t size = (size_t)(area.right - area.left) * job->rows->layout.size;
    for (int32_t y = area.bottom; y < area.top; y++) {
        base_prefetch(destination_of(job, area.left, y), size);
    }
}

static void read_tile(void *data, const render_tile_view *view) {
    prefetch_destination(data, view->area);
    if (view->solid) {
        read_solid(data, view);
        return;
    }
    base_rectangle area = view->area;
    for (base_rectangle strip = area; strip.bottom < area.top; strip.bottom = strip.top) {
        strip.top = render_next_boundary(strip.bottom, FORMAT_BLOCK_SIDE, area.top);
        read_strip(data, view, strip);
    }
}

static void read_surface(render_context *context, render_surface surface, format_layout layout,
                         reading job) {
    format_layout stored = format_without_srgb(format_layouts[surface.image->shape.format]);
    job.resolver = render_make_resolver(stored, surface.image->shape.samples);
    job.converter = render_make_adjusting_converter(stored, format_without_srgb(layout),
                                                    job.rows->clamps, job.rows->adjustment);
    render_visit_tiles(context, surface, job.area, read_tile, &job);
}

void render_read_pixels(render_context *context, render_surface surface, base_rectangle area,
                        const render_rows *rows) {
    if (base_is_empty(area)) {
        return;
    }
    reading job = {.area = area, .rows = rows};
    if (!(rows->layout.flags & FORMAT_STENCIL)) {
        read_surface(context, surface, rows->layout, job);
        return;
    }

    format_layout stencil = render_stencil_layout(rows->layout);
    if (render_is_depth_stencil(&rows->layout)) {
        read_surface(context, surface, render_depth_layout(rows->layout), job);
        job.joins_depths = true;
        job.stencil_byte =
            stencil.channels[0].offset / 8U ^ (base_max_unsigned(rows->swapped_size, 1) - 1);
        stencil = format_layouts[FORMAT_STENCIL8];
    }
    if (surface.image->stencil) {
        surface.image = surface.image->stencil;
    }
    if (surface.image->shape.format == FORMAT_STENCIL8) {
        read_surface(context, surface, stencil, job);
    }
}
