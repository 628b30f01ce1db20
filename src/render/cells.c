/* Makes cells, a band of rows at a time, and judges from counts of lookups when that pays. */
#include "render/cells.h"

#include "render/transfer/blocks.h"
#include "render/transfer/vector.h"
#include "routine/routine.h"

enum {
    LARGEST_TEXEL = 8,
    PROCESS_BUDGET = 256 << 20,

    /* A lookup saves about what it costs to copy a texel. A texture that changes must pay from the
     * lookups of each version, and is held to a wider margin. */
    LOOKUPS_PER_TEXEL = 1,
    LOOKUPS_PER_CHANGING_TEXEL = 2,
    /* A texture this small, outright or beside the framebuffer, gets its first cells unasked. That
     * costs less than compiling its routines a second time. */
    FEW_TEXELS = 8192,
    SMALL_SHARE_OF_FRAMEBUFFER = 16,

    PIECE_WIDTH = 64,
    BAND_HEIGHT = 32,
    PIECE_STRIDE = PIECE_WIDTH * LARGEST_TEXEL,
};

static atomic_size_t bytes_in_process;

bool render_cells_shape_for(const render_texture *texture, ir_texture_target target,
                            const routine_texture_key *key, render_cells_shape *shape) {
    const routine_sampler *sampler = &key->sampler;
    if (!texture->image || routine_texture_dimensions(target) < 2 ||
        texture->image->shape.samples > 1 || format_layouts[key->format].size > LARGEST_TEXEL ||
        (sampler->magnify != ROUTINE_FILTER_LINEAR && sampler->minify != ROUTINE_FILTER_LINEAR)) {
        return false;
    }
    *shape = (render_cells_shape){texture->base_level, texture->level_count, 0};
    for (uint32_t axis = 0; axis < 2; axis++) {
        if (sampler->wrap[axis] == ROUTINE_WRAP_MIRRORED_REPEAT ||
            sampler->wrap[axis] == ROUTINE_WRAP_MIRROR_CLAMP_TO_EDGE) {
            return false;
        }
        shape->repeats |= (uint32_t)(sampler->wrap[axis] == ROUTINE_WRAP_REPEAT) << axis;
    }
    return true;
}

void render_cells_describe(const render_cells *cells, routine_texture_key *key,
                           routine_texture_data *data) {
    key->has_cells = true;
    data->cells = cells->texels;
    data->cell_levels = cells->levels;
}

void render_cells_release(render_cells *cells) {
    if (cells && atomic_fetch_sub(&cells->references, 1) == 1) {
        atomic_fetch_sub(&bytes_in_process, cells->size);
        base_free_bulk(cells);
    }
}

/* Returns the size of all the levels. Past the budget, their offsets are of no use. */
static size_t lay_out(const render_image *image, const render_cells_shape *shape,
                      routine_texture_level *levels) {
    size_t column = 2 * (size_t)format_layouts[image->shape.format].size;
    size_t size = 0;
    for (uint32_t i = 0; i < shape->level_count; i++) {
        const render_level *level = &image->levels[shape->base_level + i];
        /* An odd number of cache lines spreads a column over all of the cache's sets. */
        size_t pitch = base_align((level->width + 2) * column, BASE_CACHE_LINE) | BASE_CACHE_LINE;
        size_t layer = pitch * (level->height + 1);
        levels[i].pitch = (uint32_t)pitch;
        levels[i].offset = (uint32_t)(size + pitch + column);
        levels[i].layer_stride = (uint32_t)layer;
        size += layer * level->layers;
    }
    return size + ROUTINE_READ_SLACK;
}

static render_cells *allocate(const render_image *image, const render_cells_shape *shape) {
    routine_texture_level levels[FORMAT_MAX_LEVELS] = {0};
    size_t size = lay_out(image, shape, levels);
    bool fits = atomic_fetch_add(&bytes_in_process, size) + size <= PROCESS_BUDGET;
    render_cells *cells = fits ? base_allocate_bulk(NULL, sizeof *cells + size) : NULL;
    if (!cells) {
        atomic_fetch_sub(&bytes_in_process, size);
        return NULL;
    }
    atomic_init(&cells->references, 1);
    cells->shape = *shape;
    cells->size = size;
    memcpy(cells->levels, levels, sizeof levels);
    return cells;
}

BASE_INLINE void interleave_texels(const uint8_t *lower, const uint8_t *upper, size_t first,
                                   size_t count, size_t size, uint8_t *columns) {
    for (size_t i = first; i < count; i++) {
        memcpy(columns + 2 * i * size, lower + i * size, size);
        memcpy(columns + (2 * i + 1) * size, upper + i * size, size);
    }
}

static void interleave_words(const uint8_t *lower, const uint8_t *upper, size_t count,
                             uint8_t *columns) {
    size_t i = 0;
    for (render_words *next = (render_words *)columns; i + 4 <= count; i += 4) {
        render_words a = *(const render_words *)(lower + 4 * i);
        render_words b = *(const render_words *)(upper + 4 * i);
        *next++ = (render_words){a[0], b[0], a[1], b[1]};
        *next++ = (render_words){a[2], b[2], a[3], b[3]};
    }
    interleave_texels(lower, upper, i, count, 4, columns);
}

static void interleave(const uint8_t *lower, const uint8_t *upper, size_t count, size_t size,
                       uint8_t *columns) {
    switch (size) {
    case 1:
        interleave_texels(lower, upper, 0, count, 1, columns);
        break;
    case 2:
        interleave_texels(lower, upper, 0, count, 2, columns);
        break;
    case 4:
        interleave_words(lower, upper, count, columns);
        break;
    default:
        interleave_texels(lower, upper, 0, count, LARGEST_TEXEL, columns);
    }
}

/* Rows of cells across one layer of a level. */
typedef struct band {
    format_plane plane;
    uint8_t *origin; /* Cell (0, 0). */
    ptrdiff_t pitch;
    int32_t width, height;
    int32_t bottom, top;
    uint32_t repeats;
} band;

/* The texel that stands for one that may lie just beyond an end. */
static int32_t wrap(const band *rows, uint32_t axis, int32_t index) {
    int32_t size = axis ? rows->height : rows->width;
    return rows->repeats >> axis & 1 ? (index + size) % size : base_clamp(index, 0, size - 1);
}

static void fill_piece(const band *rows, int32_t left, int32_t right) {
    _Alignas(BASE_CACHE_LINE) uint8_t texels[BAND_HEIGHT + 2][PIECE_STRIDE];
    int32_t first = rows->bottom ? rows->bottom : -1;
    size_t size = rows->plane.pixel_size;
    if (first < 0) {
        int32_t below = wrap(rows, 1, first);
        render_untile(&rows->plane, (base_rectangle){left, below, right, below + 1}, texels[0], 0);
    }
    render_untile(&rows->plane, (base_rectangle){left, rows->bottom, right, rows->top},
                  texels[rows->bottom - first], PIECE_STRIDE);
    int32_t above = wrap(rows, 1, rows->top);
    render_untile(&rows->plane, (base_rectangle){left, above, right, above + 1},
                  texels[rows->top - first], 0);

    for (int32_t y = first; y < rows->top; y++) {
        interleave(texels[y - first], texels[y - first + 1], (size_t)(right - left), size,
                   rows->origin + y * rows->pitch + 2 * size * (size_t)left);
    }
}

static void fill_ends(const band *rows) {
    ptrdiff_t column = 2 * (ptrdiff_t)rows->plane.pixel_size;
    for (int32_t y = rows->bottom ? rows->bottom : -1; y < rows->top; y++) {
        uint8_t *row = rows->origin + y * rows->pitch;
        memcpy(row - column, row + wrap(rows, 0, -1) * column, column);
        memcpy(row + rows->width * column, row + wrap(rows, 0, rows->width) * column, column);
    }
}

typedef struct filling {
    render_image *image;
    render_cells *cells;
    uint32_t level; /* From the base level. */
    uint32_t bands_in_layer;
} filling;

static void fill_band(void *data, uint32_t item) {
    const filling *job = data;
    const routine_texture_level *level = &job->cells->levels[job->level];
    uint32_t number = job->cells->shape.base_level + job->level;
    uint32_t layer = item / job->bands_in_layer;
    band rows = {
        .plane = render_surface_plane((render_surface){job->image, number, layer}),
        .origin = job->cells->texels + level->offset + (size_t)layer * level->layer_stride,
        .pitch = level->pitch,
        .width = (int32_t)job->image->levels[number].width,
        .height = (int32_t)job->image->levels[number].height,
        .bottom = (int32_t)(item % job->bands_in_layer) * BAND_HEIGHT,
        .repeats = job->cells->shape.repeats,
    };
    rows.top = base_min(rows.bottom + BAND_HEIGHT, rows.height);
    for (int32_t left = 0; left < rows.width; left += PIECE_WIDTH) {
        fill_piece(&rows, left, base_min(left + PIECE_WIDTH, rows.width));
    }
    fill_ends(&rows);
}

static void fill(render_context *context, render_image *image, render_cells *cells) {
    filling job = {.image = image, .cells = cells};
    for (; job.level < cells->shape.level_count; job.level++) {
        const render_level *level = &image->levels[cells->shape.base_level + job.level];
        job.bands_in_layer = (level->height + BAND_HEIGHT - 1) / BAND_HEIGHT;
        render_parallel(context, job.bands_in_layer * level->layers, fill_band, &job);
    }
}

static uint64_t count_texels(const render_image *image, const render_cells_shape *shape) {
    const render_level *base = &image->levels[shape->base_level];
    return (uint64_t)base->width * base->height * base->layers;
}

static bool would_pay(const render_image *image, const render_cells_shape *shape,
                      uint64_t framebuffer_pixels) {
    uint64_t texels = count_texels(image, shape);
    bool is_small =
        texels <= FEW_TEXELS || texels <= framebuffer_pixels / SMALL_SHARE_OF_FRAMEBUFFER;
    return (is_small && !image->has_had_cells) ||
           atomic_load(&image->lookups) >= texels * LOOKUPS_PER_TEXEL ||
           image->earlier_lookups >= texels * LOOKUPS_PER_CHANGING_TEXEL;
}

atomic_uint_least64_t *render_cells_counter(render_image *image, const render_cells_shape *shape) {
    uint64_t enough = count_texels(image, shape) * LOOKUPS_PER_CHANGING_TEXEL;
    return atomic_load(&image->lookups) < enough ? &image->lookups : NULL;
}

static bool has_shape(const render_cells *cells, const render_cells_shape *shape) {
    return memcmp(&cells->shape, shape, sizeof *shape) == 0;
}

/* Old cells that no batch reads are filled again, which saves faulting in new pages. */
static render_cells *renew(render_context *context, render_image *image, render_cells *cells,
                           const render_cells_shape *shape, bool is_wanted) {
    if (!is_wanted || !cells || !has_shape(cells, shape) || atomic_load(&cells->references) > 1) {
        render_cells_release(cells);
        cells = is_wanted ? allocate(image, shape) : NULL;
    }
    if (cells) {
        image->has_had_cells = true;
        fill(context, image, cells);
    }
    return cells;
}

/* An image has one set at a time. A second sampler that wants another shape goes without. */
render_cells *render_cells_get(render_context *context, render_image *image,
                               const render_cells_shape *shape, uint64_t framebuffer_pixels) {
    base_spin_acquire(&image->settling);
    render_cells *old = NULL;
    if (atomic_load(&image->has_changed)) {
        old = image->cells;
        image->cells = NULL;
        image->earlier_lookups = atomic_exchange(&image->lookups, 0);
        atomic_exchange(&image->has_changed, false);
    }
    if (!image->cells) {
        image->cells =
            renew(context, image, old, shape, would_pay(image, shape, framebuffer_pixels));
    }
    render_cells *cells = image->cells && has_shape(image->cells, shape) ? image->cells : NULL;
    if (cells) {
        atomic_fetch_add(&cells->references, 1);
    }
    base_spin_release(&image->settling);
    return cells;
}
