#include "raster/surface.h"

typedef uint32_t row_of_words __attribute__((vector_size(16), may_alias));

raster_surface_tile raster_surface_tile_at(const raster_surface *surface, raster_tile_place place) {
    uint32_t left = place.column * FORMAT_TILE_SIDE;
    uint32_t bottom = place.row * FORMAT_TILE_SIDE;
    size_t row = (size_t)place.layer * raster_tiles_across(surface->height) + place.row;
    size_t number = row * raster_tiles_across(surface->width) + place.column;

    raster_surface_tile tile = {
        .plane = surface->plane,
        .pixels.right = base_min((int32_t)(surface->width - left), FORMAT_TILE_SIDE),
        .pixels.top = base_min((int32_t)(surface->height - bottom), FORMAT_TILE_SIDE),
        .samples = surface->samples,
        .clear = surface->clears ? surface->clears + number : NULL,
        .merged = surface->merged ? surface->merged + number * RASTER_TILE_BLOCKS : NULL,
    };
    tile.plane.pixels = format_block_at(&surface->plane, left, bottom) +
                        (size_t)place.layer * surface->layer_stride;
    return tile;
}

/* Narrow pixels are repeated to fill a word. */
static uint32_t filling_word(uint32_t word, uint32_t pixel_size) {
    return pixel_size == 1   ? (word & 0xff) * 0x01010101U
           : pixel_size == 2 ? (word & 0xffff) * 0x00010001U
                             : word;
}

static void fill_blocks(uint8_t *blocks, size_t count, uint32_t pixel_size, const uint32_t *words) {
    row_of_words *rows = (row_of_words *)blocks;
    if (pixel_size <= 4) {
        row_of_words row = (row_of_words){0} + filling_word(words[0], pixel_size);
#pragma GCC unroll 4
        for (size_t i = 0; i < count * pixel_size; i++) {
            rows[i] = row;
        }
        return;
    }
    for (size_t block = 0; block < count; block++) {
        for (size_t i = 0; i < pixel_size; i++) {
            *rows++ = (row_of_words){0} + words[i / 4];
        }
    }
}

/* Prefetches miss the cache many at a time, where stores and dependent loads wait their turn. */
static void prefetch_sample(const raster_surface_tile *tile, size_t sample) {
    const format_plane *plane = &tile->plane;
    size_t size = base_align((size_t)tile->pixels.right, FORMAT_BLOCK_SIDE) * FORMAT_BLOCK_SIDE *
                  plane->pixel_size;
    for (int32_t y = 0; y < tile->pixels.top; y += FORMAT_BLOCK_SIDE) {
        base_prefetch(format_block_at(plane, 0, (uint32_t)y) + sample * plane->sample_stride, size);
    }
}

static void fill(const raster_surface_tile *tile, const uint32_t *words) {
    const format_plane *plane = &tile->plane;
    size_t columns = (size_t)(tile->pixels.right + FORMAT_BLOCK_SIDE - 1) / FORMAT_BLOCK_SIDE;
    size_t samples = tile->merged ? 1 : tile->samples;
    for (size_t sample = 0; sample < samples; sample++) {
        prefetch_sample(tile, sample);
        for (int32_t y = 0; y < tile->pixels.top; y += FORMAT_BLOCK_SIDE) {
            uint8_t *row = format_block_at(plane, 0, (uint32_t)y) + sample * plane->sample_stride;
            fill_blocks(row, columns, plane->pixel_size, words);
        }
    }
    for (int32_t y = 0; tile->merged && y < tile->pixels.top; y += FORMAT_BLOCK_SIDE) {
        memset(tile->merged + y / FORMAT_BLOCK_SIDE * RASTER_TILE_SIDE_BLOCKS, 1, columns);
    }
}

static void carry_out_clear(const raster_surface_tile *tile) {
    raster_tile_clear *clear = tile->clear;
    if (clear && clear->is_pending) {
        if (!clear->is_in_memory) {
            fill(tile, clear->words);
        }
        clear->is_pending = false;
        clear->is_in_memory = !tile->merged;
    }
}

void raster_write_clear(const raster_surface_tile *tile) {
    carry_out_clear(tile);
    if (tile->clear) {
        tile->clear->is_in_memory = false;
    }
}

void raster_unmerge_block(const raster_surface_tile *tile, uint32_t block) {
    const format_plane *plane = &tile->plane;
    uint8_t *first = format_block_at(plane, block % RASTER_TILE_SIDE_BLOCKS * FORMAT_BLOCK_SIDE,
                                     block / RASTER_TILE_SIDE_BLOCKS * FORMAT_BLOCK_SIDE);
    for (size_t sample = 1; sample < tile->samples; sample++) {
        row_of_words *rows = (row_of_words *)(first + sample * plane->sample_stride);
        for (size_t i = 0; i < plane->pixel_size; i++) {
            rows[i] = ((const row_of_words *)first)[i];
        }
    }
    tile->merged[block] = 0;
}

void raster_settle_tile(const raster_surface_tile *tile) {
    carry_out_clear(tile);
    for (uint32_t block = 0; tile->merged && block < RASTER_TILE_BLOCKS; block++) {
        if (tile->merged[block]) {
            raster_unmerge_block(tile, block);
        }
    }
}

static bool covers(const raster_surface_tile *tile, base_rectangle area) {
    return area.left <= 0 && area.bottom <= 0 && area.right >= tile->pixels.right &&
           area.top >= tile->pixels.top;
}

bool raster_can_put_off_clear(const raster_surface_tile *tile, base_rectangle area,
                              const raster_clear_value *value) {
    return tile->clear && covers(tile, area) && (value->is_whole || tile->clear->is_pending);
}

static uint32_t merge_word(uint32_t stored, const raster_clear_value *value, size_t word) {
    return (stored & ~value->masks[word]) | (value->words[word] & value->masks[word]);
}

static void clear_pixel(uint8_t *pixel, uint32_t size, const raster_clear_value *value) {
    if (size < 4) {
        for (uint32_t i = 0; i < size; i++) {
            pixel[i] = (uint8_t)(merge_word((uint32_t)pixel[i] << 8 * i, value, 0) >> 8 * i);
        }
        return;
    }
    for (size_t word = 0; word < size / 4; word++) {
        uint32_t *stored = (uint32_t *)(pixel + word * FORMAT_WORD_STRIDE);
        *stored = merge_word(*stored, value, word);
    }
}

static void clear_block(const raster_surface_tile *tile, base_rectangle area, size_t sample,
                        const raster_clear_value *value) {
    format_plane plane = tile->plane;
    plane.pixels += sample * plane.sample_stride;
    if (value->is_whole && area.right - area.left == FORMAT_BLOCK_SIDE &&
        area.top - area.bottom == FORMAT_BLOCK_SIDE) {
        fill_blocks(format_block_at(&plane, (uint32_t)area.left, (uint32_t)area.bottom), 1,
                    plane.pixel_size, value->words);
        return;
    }
    for (int32_t y = area.bottom; y < area.top; y++) {
        for (int32_t x = area.left; x < area.right; x++) {
            clear_pixel(format_pixel_at(&plane, (uint32_t)x, (uint32_t)y), plane.pixel_size, value);
        }
    }
}

/* Every sample gets the same change, so a merged block stays merged. */
static void clear_area(const raster_surface_tile *tile, base_rectangle area,
                       const raster_clear_value *value) {
    int32_t side = FORMAT_BLOCK_SIDE;
    for (int32_t y = area.bottom / side * side; y < area.top; y += side) {
        for (int32_t x = area.left / side * side; x < area.right; x += side) {
            base_rectangle part = base_intersect(area, (base_rectangle){x, y, x + side, y + side});
            bool is_merged =
                tile->merged && tile->merged[y / side * RASTER_TILE_SIDE_BLOCKS + x / side];
            for (size_t sample = 0; sample < (is_merged ? 1 : tile->samples); sample++) {
                clear_block(tile, part, sample, value);
            }
        }
    }
}

void raster_clear_tile(const raster_surface_tile *tile, base_rectangle area,
                       const raster_clear_value *value) {
    if (raster_can_put_off_clear(tile, area, value)) {
        for (size_t word = 0; word < BASE_COUNT(value->words); word++) {
            uint32_t merged = merge_word(tile->clear->words[word], value, word);
            tile->clear->is_in_memory &= merged == tile->clear->words[word];
            tile->clear->words[word] = merged;
        }
        tile->clear->is_pending = true;
        return;
    }
    raster_write_clear(tile);
    clear_area(tile, base_intersect(area, tile->pixels), value);
}
