/* Mipmap generation, by a box filter.
 *
 * An even side takes pairs. An odd side takes threes, each weighted by the length that it has under
 * the new pixel, so that every old pixel counts equally. sRGB is filtered as linear light, and
 * integers keep the first pixel. */
#include "render/transfer.h"

#include "base/cpu.h"
#include "format/number.h"
#include "render/area.h"
#include "render/transfer/blocks.h"
#include "render/transfer/convert.h"
#include "render/transfer/vector.h"

enum {
    RUN = FORMAT_TILE_SIDE,
    SOURCE_RUN = 2 * RUN + 1,
};

typedef struct reduction {
    render_image *image;
    const format_layout *layout;
    uint32_t level; /* The one being made. */
    base_rectangle area;
    float srgb_values[256];
} reduction;

typedef struct box {
    uint32_t first, count;
    float weights[3];
} box;

static box box_of(uint32_t pixel, uint32_t size, uint32_t source_size) {
    if (source_size == size) {
        return (box){pixel, 1, {1}};
    }
    if (source_size % 2 == 0) {
        return (box){2 * pixel, 2, {0.5F, 0.5F}};
    }
    float whole = (float)source_size;
    return (box){2 * pixel,
                 3,
                 {(float)(size - pixel) / whole, (float)size / whole, (float)(pixel + 1) / whole}};
}

static format_plane plane_of(const reduction *job, uint32_t level, uint32_t layer) {
    return render_surface_plane((render_surface){job->image, level, layer});
}

static void load_row(const reduction *job, uint32_t layer, base_rectangle row,
                     format_color *colors) {
    uint8_t bytes[SOURCE_RUN * RENDER_MAX_PIXEL_SIZE];
    uint32_t count = (uint32_t)(row.right - row.left);
    format_plane plane = plane_of(job, job->level - 1, layer);
    render_untile(&plane, row, bytes, 0);

    if (!(job->layout->flags & FORMAT_SRGB)) {
        format_unpack_row(job->layout, bytes, count, colors);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const uint8_t *codes = &bytes[4 * i];
        colors[i] =
            (format_color){.floats = {job->srgb_values[codes[0]], job->srgb_values[codes[1]],
                                      job->srgb_values[codes[2]], (float)codes[3] / 255}};
    }
}

/* Adds one row of the source, filtered across and then weighted, to the sums. */
static void add_row(const box *columns, uint32_t count, const format_color *colors, float weight,
                    format_color *sums) {
    for (uint32_t i = 0; i < count; i++) {
        const format_color *taps = &colors[columns[i].first - columns[0].first];
        render_floats sum = {0};
        for (uint32_t tap = 0; tap < columns[i].count; tap++) {
            sum += *(const render_floats *)&taps[tap] * columns[i].weights[tap];
        }
        *(render_floats *)&sums[i] += sum * weight;
    }
}

static void reduce_row(const reduction *job, const box *columns, uint32_t count, box rows,
                       box layers, format_color *sums) {
    format_color colors[SOURCE_RUN];
    base_rectangle row = {.left = (int32_t)columns[0].first,
                          .right = (int32_t)(columns[count - 1].first + columns[count - 1].count)};
    memset(sums, 0, count * sizeof *sums);

    for (uint32_t tap = 0; tap < layers.count * rows.count; tap++) {
        uint32_t z = tap / rows.count, y = tap % rows.count;
        row.bottom = (int32_t)(rows.first + y);
        row.top = row.bottom + 1;
        load_row(job, layers.first + z, row, colors);
        if (format_is_integer(job->layout)) {
            for (uint32_t i = 0; i < count; i++) {
                sums[i] = colors[columns[i].first - columns[0].first];
            }
            return;
        }
        add_row(columns, count, colors, layers.weights[z] * rows.weights[y], sums);
    }
}

static void reduce_colors(const reduction *job, uint32_t layer, base_rectangle area) {
    const render_level *level = &job->image->levels[job->level];
    const render_level *source = level - 1;
    uint32_t count = (uint32_t)(area.right - area.left);
    box columns[RUN] = {0};
    for (uint32_t i = 0; i < count; i++) {
        columns[i] = box_of((uint32_t)area.left + i, level->width, source->width);
    }

    format_plane plane = plane_of(job, job->level, layer);
    for (int32_t y = area.bottom; y < area.top; y++) {
        format_color sums[RUN];
        uint8_t bytes[RENDER_RUN_SIZE];
        reduce_row(job, columns, count, box_of((uint32_t)y, level->height, source->height),
                   box_of(layer, level->layers, source->layers), sums);
        format_pack_row(job->layout, sums, count, bytes);
        render_tile(&plane, (base_rectangle){area.left, y, area.right, y + 1}, bytes, 0);
    }
}

/* Each quad of a block becomes one pixel of a quad. */
static void reduce_block(const uint8_t *block, size_t pixel_size, uint8_t *quad) {
    if (pixel_size == sizeof(uint32_t)) {
        const render_words *quads = (const render_words *)block;
        render_words a = quads[0], b = quads[1], c = quads[2], d = quads[3];
        *(render_words *)quad = render_average_bytes(
            (render_words){a[0], b[0], c[0], d[0]}, (render_words){a[1], b[1], c[1], d[1]},
            (render_words){a[2], b[2], c[2], d[2]}, (render_words){a[3], b[3], c[3], d[3]});
        return;
    }
    for (size_t pixel = 0; pixel < 4; pixel++, block += 4 * pixel_size) {
        for (size_t i = 0; i < pixel_size; i++) {
            const uint8_t *first = &block[i];
            int32_t sum =
                first[0] + first[pixel_size] + first[2 * pixel_size] + first[3 * pixel_size];
            *quad++ = (uint8_t)((sum + 2) / 4);
        }
    }
}

/* At an odd edge, padding is made from padding. */
static void reduce_bytes(const reduction *job, uint32_t layer, base_rectangle area) {
    format_plane source = plane_of(job, job->level - 1, layer);
    format_plane plane = plane_of(job, job->level, layer);
    for (uint32_t y = (uint32_t)area.bottom; y < (uint32_t)area.top; y += 2) {
        for (uint32_t x = (uint32_t)area.left; x < (uint32_t)area.right; x += 2) {
            reduce_block(format_block_at(&source, 2 * x, 2 * y), plane.pixel_size,
                         format_pixel_at(&plane, x, y));
        }
    }
}

static void reduce_piece(void *data, uint32_t index) {
    const reduction *job = data;
    const render_level *level = &job->image->levels[job->level];
    const render_level *source = level - 1;
    uint32_t pieces = render_area_tile_count(job->area);
    base_rectangle area = render_area_piece(job->area, index % pieces);

    if (format_has_linear_bytes(job->layout) && source->width % 2 == 0 && source->height % 2 == 0 &&
        source->layers == level->layers) {
        reduce_bytes(job, index / pieces, area);
    } else {
        reduce_colors(job, index / pieces, area);
    }
}

void render_generate_mipmaps(render_context *context, render_image *image, uint32_t base_level,
                             uint32_t last_level) {
    render_image_prepare_write(context, image);
    reduction job = {.image = image, .layout = &format_layouts[image->shape.format]};
    if (job.layout->flags & FORMAT_SRGB) {
        base_float_mode mode = base_float_mode_enter();
        for (uint32_t code = 0; code < BASE_COUNT(job.srgb_values); code++) {
            job.srgb_values[code] = format_srgb_decode(code);
        }
        base_float_mode_leave(mode);
    }

    for (job.level = base_level + 1; job.level <= last_level; job.level++) {
        const render_level *level = &image->levels[job.level];
        job.area = (base_rectangle){0, 0, (int32_t)level->width, (int32_t)level->height};
        render_parallel(context, render_area_tile_count(job.area) * level->layers, reduce_piece,
                        &job);
    }
    render_image_finish_write(image);
}
