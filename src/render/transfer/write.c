/* Writing a caller's rows into a surface. Each job is a band of tiles, so that it reads whole rows
 * in order. */
#include "render/transfer.h"

#include "render/area.h"
#include "render/transfer/blocks.h"
#include "render/transfer/convert.h"

typedef struct writing {
    render_converter converter;
    base_rectangle area;
    const render_rows *rows;
    format_plane plane;
    uint32_t samples;
} writing;

static const uint8_t *source_of(const writing *job, int32_t x, int32_t y) {
    return (const uint8_t *)job->rows->first + (y - job->area.bottom) * job->rows->stride +
           (ptrdiff_t)(x - job->area.left) * job->rows->layout.size;
}

static void store(const writing *job, base_rectangle area, const uint8_t *rows, ptrdiff_t stride) {
    for (uint32_t sample = 0; sample < job->samples; sample++) {
        format_plane plane = render_sample_plane(job->plane, sample);
        render_tile(&plane, area, rows, stride);
    }
}

static void convert_strip(const writing *job, base_rectangle strip) {
    _Alignas(BASE_CACHE_LINE) uint8_t rows[FORMAT_BLOCK_SIDE][RENDER_RUN_SIZE];
    uint8_t swapped[RENDER_RUN_SIZE];
    uint32_t count = (uint32_t)(strip.right - strip.left);

    for (int32_t y = strip.bottom; y < strip.top; y++) {
        const uint8_t *source = source_of(job, strip.left, y);
        if (job->rows->swapped_size) {
            size_t size = (size_t)count * job->rows->layout.size;
            memcpy(swapped, source, size);
            render_swap_bytes(swapped, size, job->rows->swapped_size);
            source = swapped;
        }
        render_convert(&job->converter, source, count, rows[y - strip.bottom]);
    }
    store(job, strip, (const uint8_t *)rows, sizeof rows[0]);
}

static base_rectangle first_column(base_rectangle area) {
    area.right = area.left + 1;
    return area;
}

static void write_band(void *data, uint32_t index) {
    const writing *job = data;
    base_rectangle band = render_area_piece(first_column(job->area), index);
    band.right = job->area.right;
    if (job->converter.method == RENDER_BY_COPYING && !job->rows->swapped_size) {
        store(job, band, source_of(job, band.left, band.bottom), job->rows->stride);
        return;
    }

    for (base_rectangle strip = band; strip.bottom < band.top; strip.bottom = strip.top) {
        strip.top = render_next_boundary(strip.bottom, FORMAT_BLOCK_SIDE, band.top);
        for (strip.left = band.left; strip.left < band.right; strip.left = strip.right) {
            strip.right = render_next_boundary(strip.left, FORMAT_TILE_SIDE, band.right);
            convert_strip(job, strip);
        }
    }
}

static void write_surface(render_context *context, render_surface surface, base_rectangle area,
                          const render_rows *rows, format_layout layout) {
    render_image_prepare_write(context, surface.image);

    format_layout stored = format_without_srgb(format_layouts[surface.image->shape.format]);
    bool clamps = rows->clamps || (stored.flags & FORMAT_DEPTH);
    writing job = {
        .converter = render_make_adjusting_converter(format_without_srgb(layout), stored, clamps,
                                                     rows->adjustment),
        .area = area,
        .rows = rows,
        .plane = render_surface_plane(surface),
        .samples = surface.image->shape.samples,
    };
    render_parallel(context, render_area_tile_count(first_column(area)), write_band, &job);
    render_image_finish_write(surface.image);
}

void render_write_pixels(render_context *context, render_surface surface, base_rectangle area,
                         const render_rows *rows) {
    if (base_is_empty(area)) {
        return;
    }
    if (!(rows->layout.flags & FORMAT_STENCIL)) {
        write_surface(context, surface, area, rows, rows->layout);
        return;
    }

    if (render_is_depth_stencil(&rows->layout)) {
        write_surface(context, surface, area, rows, render_depth_layout(rows->layout));
    }
    if (surface.image->stencil) {
        surface.image = surface.image->stencil;
    }
    if (surface.image->shape.format == FORMAT_STENCIL8) {
        write_surface(context, surface, area, rows, render_stencil_layout(rows->layout));
    }
}
