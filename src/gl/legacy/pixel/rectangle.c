/* A rectangle is first clipped and zoomed, still in its own layout, to one pixel for each that it
 * covers. Those then go straight into the surfaces where nothing could tell, and otherwise become
 * fragments (compatibility 3.7.5 and 4.3.1). */
#include "gl/legacy/pixel/rectangle.h"

#include "gl/context.h"
#include "gl/legacy/pixel/transfer.h"
#include "render/transfer/blocks.h"
#include "render/transfer/convert.h"

#include <math.h>

typedef struct zoom_axis {
    double origin, factor;
    int32_t first, end; /* The rectangle's extent. */
} zoom_axis;

/* A pixel of the framebuffer for each of `area`. */
typedef struct placed_pixels {
    base_rectangle area;
    render_rows rows;
    void *copy; /* The memory of the rows, if it is not the rectangle's own. */
} placed_pixels;

/* The pixel of the rectangle that covers a centre. Left and bottom edges count as inside. */
static double source_of(const zoom_axis *axis, int32_t pixel) {
    double position = (pixel + 0.5 - axis->origin) / axis->factor;
    return axis->factor > 0 ? floor(position) : ceil(position) - 1;
}

static bool is_covered(const zoom_axis *axis, int32_t pixel) {
    double source = source_of(axis, pixel);
    return source >= axis->first && source < axis->end;
}

static uint32_t index_of(const zoom_axis *axis, int32_t pixel) {
    return (uint32_t)(source_of(axis, pixel) - axis->first);
}

static void clip_axis(const zoom_axis *axis, int32_t *low, int32_t *high) {
    while (*low < *high && !is_covered(axis, *low)) {
        ++*low;
    }
    while (*low < *high && !is_covered(axis, *high - 1)) {
        --*high;
    }
}

static uint8_t *pixel_of(const placed_pixels *pixels, int32_t x, int32_t y) {
    return (uint8_t *)pixels->rows.first + (y - pixels->area.bottom) * pixels->rows.stride +
           (ptrdiff_t)(x - pixels->area.left) * pixels->rows.layout.size;
}

static bool allocate_rows(gl_context *context, placed_pixels *pixels) {
    base_rectangle area = pixels->area;
    pixels->rows.stride = (ptrdiff_t)(area.right - area.left) * pixels->rows.layout.size;
    pixels->copy = base_allocate_bulk(gl_budget(context),
                                      (size_t)pixels->rows.stride * (area.top - area.bottom));
    pixels->rows.first = pixels->copy;
    return pixels->copy || gl_fail(context, OUT_OF_MEMORY);
}

static void zoom_row(const gl_pixel_rectangle *rectangle, const zoom_axis *columns, uint32_t row,
                     const placed_pixels *pixels, int32_t y) {
    size_t size = rectangle->rows.layout.size;
    for (int32_t x = pixels->area.left; x < pixels->area.right; x++) {
        uint32_t column = index_of(columns, x);
        if (rectangle->bits) {
            *pixel_of(pixels, x, y) = gl_bit_is_set(rectangle->bits, column, row);
        } else {
            const uint8_t *source = (uint8_t *)rectangle->rows.first + row * rectangle->rows.stride;
            memcpy(pixel_of(pixels, x, y), source + column * size, size);
        }
    }
}

/* Returns false if there is nothing to draw. */
static bool place(gl_context *context, const gl_pixel_rectangle *rectangle, placed_pixels *pixels) {
    const float *zoom = context->legacy.pixel.modes.zoom;
    base_rectangle extent = rectangle->extent, *area = &pixels->area;
    zoom_axis x = {gl_raster_origin(context, 0), zoom[0], extent.left, extent.right};
    zoom_axis y = {gl_raster_origin(context, 1), zoom[1], extent.bottom, extent.top};
    clip_axis(&x, &area->left, &area->right);
    clip_axis(&y, &area->bottom, &area->top);
    if (base_is_empty(*area)) {
        return false;
    }

    render_rows *rows = &pixels->rows;
    if (!rectangle->bits && zoom[0] == 1 && fabsf(zoom[1]) == 1) {
        rows->first = (uint8_t *)rows->first + index_of(&y, area->bottom) * rows->stride +
                      (size_t)index_of(&x, area->left) * rows->layout.size;
        rows->stride = zoom[1] < 0 ? -rows->stride : rows->stride;
        return true;
    }
    if (!allocate_rows(context, pixels)) {
        return false;
    }
    for (int32_t row = area->bottom; row < area->top; row++) {
        if (row > area->bottom && index_of(&y, row) == index_of(&y, row - 1)) {
            memcpy(pixel_of(pixels, area->left, row), pixel_of(pixels, area->left, row - 1),
                   (size_t)rows->stride);
        } else {
            zoom_row(rectangle, &x, index_of(&y, row), pixels, row);
        }
    }
    return true;
}

/* What is done with each run of pixels, once they are in the layout that it asked for. */
typedef void run_taker(void *data, int32_t x, int32_t y, const void *run, uint32_t count);

static void convert_runs(const placed_pixels *pixels, format_layout from, format_layout to,
                         run_taker *take, void *data) {
    render_converter converter =
        render_make_adjusting_converter(from, to, pixels->rows.clamps, pixels->rows.adjustment);
    base_rectangle area = pixels->area;
    for (int32_t y = area.bottom; y < area.top; y++) {
        for (int32_t x = area.left; x < area.right; x += FORMAT_TILE_SIDE) {
            uint32_t count = (uint32_t)base_min(area.right - x, FORMAT_TILE_SIDE);
            uint8_t source[RENDER_RUN_SIZE];
            memcpy(source, pixel_of(pixels, x, y), (size_t)count * from.size);
            render_swap_bytes(source, (size_t)count * from.size, pixels->rows.swapped_size);

            format_color run[FORMAT_TILE_SIDE];
            render_convert(&converter, source, count, (uint8_t *)run);
            take(data, x, y, run, count);
        }
    }
}

static void take_colors(void *queue, int32_t x, int32_t y, const void *run, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        gl_fragment *fragment = gl_queue_fragment(queue, x + (int32_t)i, y);
        memcpy(fragment->color, (const format_color *)run + i, sizeof fragment->color);
    }
}

static void take_depths(void *queue, int32_t x, int32_t y, const void *run, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        gl_queue_fragment(queue, x + (int32_t)i, y)->depth = ((const float *)run)[i];
    }
}

static void draw_as_fragments(gl_context *context, const placed_pixels *pixels, format_id format,
                              run_taker *take) {
    gl_fragment_queue queue;
    gl_start_fragments(context, &queue);
    convert_runs(pixels, pixels->rows.layout, format_layouts[format], take, &queue);
    gl_send_fragments(&queue);
}

static void draw_colors(gl_context *context, const gl_pixel_target *target, placed_pixels *pixels) {
    pixels->rows.clamps = gl_clamps_fragment_colors(context);
    if (!gl_colors_pass_unchanged(context, target)) {
        draw_as_fragments(context, pixels, FORMAT_RGBA32_FLOAT, take_colors);
        return;
    }
    for (uint32_t i = 0; i < IR_MAX_COLORS; i++) {
        if (target->surfaces.colors[i].image) {
            render_write_pixels(context->renderer, target->surfaces.colors[i], pixels->area,
                                &pixels->rows);
        }
    }
}

typedef struct index_lookup {
    const gl_pixel_state *state;
    format_layout layout;
    placed_pixels colors;
} index_lookup;

static void take_indices(void *data, int32_t x, int32_t y, const void *run, uint32_t count) {
    index_lookup *lookup = data;
    format_color *colors = (format_color *)pixel_of(&lookup->colors, x, y);
    format_unpack_row(&lookup->layout, run, count, colors);
    gl_look_up_indices(lookup->state, &lookup->layout, colors, count);
}

static void draw_indices(gl_context *context, const gl_pixel_target *target,
                         const placed_pixels *pixels) {
    index_lookup lookup = {&context->legacy.pixel, pixels->rows.layout, {.area = pixels->area}};
    lookup.colors.rows.layout = format_layouts[FORMAT_RGBA32_FLOAT];
    if (allocate_rows(context, &lookup.colors)) {
        convert_runs(pixels, lookup.layout, lookup.layout, take_indices, &lookup);
        draw_colors(context, target, &lookup.colors);
        base_free_bulk(lookup.colors.copy);
    }
}

typedef struct stencil_write {
    format_plane plane;
    uint32_t samples;
    uint8_t mask;
} stencil_write;

static void take_stencils(void *data, int32_t x, int32_t y, const void *run, uint32_t count) {
    const stencil_write *write = data;
    for (uint32_t sample = 0; sample < write->samples; sample++) {
        format_plane plane = render_sample_plane(write->plane, sample);
        for (uint32_t i = 0; i < count; i++) {
            uint8_t *stored = format_pixel_at(&plane, (uint32_t)x + i, (uint32_t)y);
            *stored ^= (*stored ^ ((const uint8_t *)run)[i]) & write->mask;
        }
    }
}

/* Stencil values, and any depths with them, meet only the scissor and the masks. */
static void draw_stencils(gl_context *context, const gl_pixel_target *target,
                          const placed_pixels *pixels) {
    render_surface surface = target->surfaces.stencil;
    render_image_prepare_write(context->renderer, surface.image);
    stencil_write write = {render_surface_plane(surface), surface.image->shape.samples,
                           (uint8_t)context->output.stencil[0].write_mask};
    convert_runs(pixels, render_stencil_layout(pixels->rows.layout),
                 format_layouts[FORMAT_STENCIL8], take_stencils, &write);

    if ((pixels->rows.layout.flags & FORMAT_DEPTH) && context->output.writes_depth) {
        render_rows depths = pixels->rows;
        depths.layout = render_depth_layout(depths.layout);
        render_write_pixels(context->renderer, target->surfaces.depth, pixels->area, &depths);
    }
}

void gl_draw_pixel_rectangle(gl_context *context, const gl_pixel_target *target,
                             const gl_pixel_rectangle *rectangle) {
    placed_pixels pixels = {.area = target->bounds, .rows = rectangle->rows};
    if (!place(context, rectangle, &pixels)) {
        return;
    }

    if (rectangle->has_color_indices) {
        draw_indices(context, target, &pixels);
    } else {
        gl_apply_pixel_transfer(context, &pixels.rows);
        if (pixels.rows.layout.flags & FORMAT_STENCIL) {
            draw_stencils(context, target, &pixels);
        } else if (pixels.rows.layout.flags & FORMAT_DEPTH) {
            pixels.rows.clamps = true;
            draw_as_fragments(context, &pixels, FORMAT_DEPTH32_FLOAT, take_depths);
        } else {
            draw_colors(context, target, &pixels);
        }
    }
    base_free_bulk(pixels.copy);
}
