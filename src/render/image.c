/* Lays an image's levels out in one allocation, and brings its memory up to date for others. */
#include "render/image.h"

#include "render/batch/batch.h"
#include "render/cells.h"

enum {
    /* Rows of blocks a multiple of this apart would fight over the same few cache sets. */
    CONFLICTING_PITCH = 2048,
    PITCH_PADDING = 5 * BASE_CACHE_LINE,
    PAGE_SIZE = 4096,
};

static uint32_t blocks_across(uint32_t pixels) {
    return (pixels + FORMAT_BLOCK_SIDE - 1) / FORMAT_BLOCK_SIDE;
}

static uint32_t side_at(uint32_t side, uint32_t level) {
    return base_max_unsigned(side >> level, 1);
}

/* Returns the size of all the levels, which is past INT32_MAX if they cannot be addressed. */
static size_t lay_out(render_image *image) {
    const render_image_shape *shape = &image->shape;
    size_t offset = 0;
    for (uint32_t number = 0; number < shape->levels && offset <= INT32_MAX; number++) {
        render_level *level = &image->levels[number];
        level->width = side_at(shape->width, number);
        level->height = side_at(shape->height, number);
        level->layers = shape->is_volume ? side_at(shape->layers, number) : shape->layers;
        level->offset = (uint32_t)offset;
        level->pitch =
            blocks_across(level->width) * FORMAT_BLOCK_PIXELS * format_layouts[shape->format].size;
        if (level->pitch % CONFLICTING_PITCH == 0 && level->height > FORMAT_BLOCK_SIDE) {
            level->pitch += PITCH_PADDING;
        }

        size_t plane =
            base_align((size_t)level->pitch * blocks_across(level->height), BASE_CACHE_LINE);
        if (shape->samples > 1 && plane % PAGE_SIZE == 0) {
            plane += PAGE_SIZE / FORMAT_MAX_SAMPLES;
        }
        level->sample_stride = (uint32_t)plane;
        level->layer_stride = (uint32_t)(plane * shape->samples);
        offset += plane * shape->samples * level->layers;
    }
    return offset + ROUTINE_READ_SLACK;
}

static size_t tiles_in_layer(const render_image_shape *shape) {
    return (size_t)raster_tiles_across(shape->width) * raster_tiles_across(shape->height);
}

bool render_image_is_addressable(const render_image_shape *shape) {
    return lay_out(&(render_image){.shape = *shape}) <= INT32_MAX;
}

/* Only level 0 has notes of clears and merged blocks: other levels are seldom drawn to. */
static bool allocate(render_image *image, base_budget *budget) {
    const render_image_shape *shape = &image->shape;
    size_t size = lay_out(image);
    if (size > INT32_MAX) {
        return false;
    }
    size_t tiles = tiles_in_layer(shape) * shape->layers;
    bool merges = shape->samples > 1 &&
                  !(format_layouts[shape->format].flags & (FORMAT_DEPTH | FORMAT_STENCIL));
    size_t clears_size = tiles * sizeof(raster_tile_clear);
    image->pixels =
        base_allocate_bulk(budget, size + clears_size + (merges ? tiles * RASTER_TILE_BLOCKS : 0));
    if (!image->pixels) {
        return false;
    }
    image->clears = (raster_tile_clear *)(image->pixels + size);
    image->merged_blocks = merges ? image->pixels + size + clears_size : NULL;
    return true;
}

static render_image *create_plane(base_budget *budget, const render_image_shape *shape) {
    render_image *image = base_allocate(sizeof *image);
    if (!image) {
        return NULL;
    }
    image->shape = *shape;
    if (!allocate(image, budget)) {
        base_free(image);
        return NULL;
    }
    atomic_init(&image->references, 1);
    return image;
}

render_image *render_image_create(base_budget *budget, const render_image_shape *shape) {
    render_image *image = create_plane(budget, shape);
    if (image && shape->has_stencil) {
        render_image_shape stencil = *shape;
        stencil.format = FORMAT_STENCIL8;
        stencil.has_stencil = false;
        image->stencil = create_plane(budget, &stencil);
        if (!image->stencil) {
            render_image_release(image);
            return NULL;
        }
    }
    return image;
}

render_image *render_image_retain(render_image *image) {
    if (image) {
        atomic_fetch_add(&image->references, 1);
    }
    return image;
}

void render_image_release(render_image *image) {
    while (image && atomic_fetch_sub(&image->references, 1) == 1) {
        render_image *stencil = image->stencil;
        render_cells_release(image->cells);
        base_free_bulk(image->pixels);
        base_free(image);
        image = stencil;
    }
}

format_plane render_surface_plane(render_surface surface) {
    const render_image *image = surface.image;
    const render_level *level = &image->levels[surface.level];
    return (format_plane){
        .pixels = image->pixels + level->offset + (size_t)surface.layer * level->layer_stride,
        .pitch = level->pitch,
        .sample_stride = level->sample_stride,
        .pixel_size = format_layouts[image->shape.format].size,
    };
}

raster_surface render_raster_surface(render_surface surface) {
    const render_image *image = surface.image;
    if (!image) {
        return (raster_surface){0};
    }
    const render_level *level = &image->levels[surface.level];
    size_t first_tile = tiles_in_layer(&image->shape) * surface.layer;
    return (raster_surface){
        .plane = render_surface_plane(surface),
        .layer_stride = level->layer_stride,
        .width = level->width,
        .height = level->height,
        .samples = image->shape.samples,
        .clears = surface.level == 0 ? image->clears + first_tile : NULL,
        .merged =
            image->merged_blocks ? image->merged_blocks + first_tile * RASTER_TILE_BLOCKS : NULL,
    };
}

static void settle_row_of_tiles(void *data, uint32_t item) {
    const raster_surface *surface = data;
    uint32_t rows = raster_tiles_across(surface->height);
    for (uint32_t column = 0; column < raster_tiles_across(surface->width); column++) {
        raster_tile_place place = {column, item % rows, item / rows};
        raster_surface_tile tile = raster_surface_tile_at(surface, place);
        raster_settle_tile(&tile);
    }
}

/* Several contexts may set out to read an image at once. */
static void settle(render_context *context, render_image *image) {
    if (!atomic_load(&image->is_unsettled)) {
        return;
    }
    base_spin_acquire(&image->settling);
    if (atomic_load(&image->is_unsettled)) {
        raster_surface surface = render_raster_surface((render_surface){.image = image});
        render_parallel(context, raster_tiles_across(surface.height) * image->shape.layers,
                        settle_row_of_tiles, &surface);
        atomic_store(&image->remembers_clears, true);
        atomic_store(&image->is_unsettled, false);
    }
    base_spin_release(&image->settling);
}

void render_image_prepare_read(render_context *context, render_image *image) {
    if (render_batch_draws_to(&context->batch, image)) {
        render_flush(context);
    }
    settle(context, image);
}

void render_image_forget_clears(render_image *image) {
    if (atomic_exchange(&image->remembers_clears, false)) {
        for (size_t i = 0; i < tiles_in_layer(&image->shape) * image->shape.layers; i++) {
            image->clears[i].is_in_memory = false;
        }
    }
}

void render_image_prepare_write(render_context *context, render_image *image) {
    if (atomic_load(&image->batch_uses)) {
        render_flush(context);
    }
    settle(context, image);
    render_image_forget_clears(image);
}
