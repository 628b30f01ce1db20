/* Lists the footprints that a shape may cover, with no branch on any one of them. For
 * cover_kernel.c.
 *
 * A small shape tries a vector of its box's footprints at a time. A larger one tries a row of
 * cells, each a block wide, and also asks which already hold nothing as far away as it is, and
 * which it fills. Lists are written in whole vectors. */
#pragma once

#include "raster/footprint.h"

enum {
    SMALL_SIDE = 16,
    SMALL_FOOTPRINTS = SMALL_SIDE * SMALL_SIDE / SIMD_LANES,
    ROW_VECTORS = RASTER_TILE_SIDE_BLOCKS / SIMD_LANES,
};

/* What is worked out for all of the shapes at once, before any is listed. */
typedef struct small_shapes {
    raster_integers first;   /* The corner of its first footprint, as halves. */
    raster_integers pattern; /* Where its offsets start in the table. */
    raster_integers count;
    /* Each edge at the most inside sample of the footprint at the origin. */
    raster_integers most[3];
    uint64_t are_small, are_hidden;
} small_shapes;

/* How much an edge can gain from the centre of a cell's first pixel to any of its samples. */
BASE_INLINE simd_int listing_reach(simd_int per_x, simd_int per_y, int32_t width, int32_t height,
                                   bool multisamples) {
    simd_int zero = simd_splat(0);
    simd_int reach = simd_max(per_x, zero) * (width - 1) + simd_max(per_y, zero) * (height - 1);
    if (multisamples) {
        reach += ((simd_abs(per_x) + simd_abs(per_y)) >> 1) + 1;
    }
    return reach;
}

/* What to compare with the farthest depths. Zero is never rejected. */
BASE_INLINE simd_int listing_nearest(const raster_state *state, simd_float lowest_z) {
    simd_int depth = (simd_int)lowest_z;
    if (state->depth_scale != 0) {
        depth = simd_round(lowest_z * state->depth_scale);
    }
    return depth & (state->rejects_farther ? -1 : 0);
}

BASE_INLINE void listing_measure(const raster_worker *worker, uint32_t features,
                                 small_shapes *small) {
    const raster_shapes *shapes = &worker->shapes;
    small->are_small = small->are_hidden = 0;
    for (uint32_t i = 0; i < RASTER_MAX_SHAPES && shapes->present >> i; i += SIMD_LANES) {
        simd_int left = simd_load(shapes->box.left + i) & -FOOTPRINT_WIDTH;
        simd_int bottom = simd_load(shapes->box.bottom + i) & -FOOTPRINT_HEIGHT;
        simd_int width = simd_load(shapes->box.right + i) - left;
        simd_int height = simd_load(shapes->box.top + i) - bottom;
        simd_mask is_small = simd_less(simd_max(width, height), simd_splat(SMALL_SIDE));
        small->are_small |= (uint64_t)simd_bits(is_small) << i;
        simd_int nearest =
            listing_nearest(worker->state, (simd_float)simd_load(shapes->lowest_z + i));
        small->are_hidden |=
            (uint64_t)simd_bits(simd_less(simd_splat(worker->farthest_in_tile), nearest)) << i;

        simd_unsigned last_column = (simd_unsigned)width / FOOTPRINT_WIDTH;
        simd_unsigned last_row = (simd_unsigned)height / FOOTPRINT_HEIGHT;
        simd_store(small->first + i, left + (simd_int)((simd_unsigned)bottom * FOOTPRINT_Y));
        simd_store(small->pattern + i, (simd_int)(last_column * SMALL_FOOTPRINTS));
        simd_store(small->count + i, (simd_int)((last_column + 1) * (last_row + 1)));
#pragma GCC unroll 3
        for (int k = 0; k < 3; k++) {
            simd_int reach = listing_reach(simd_load(shapes->edges[k].per_x + i),
                                           simd_load(shapes->edges[k].per_y + i), FOOTPRINT_WIDTH,
                                           FOOTPRINT_HEIGHT, features & COVER_SAMPLES);
            simd_store(small->most[k] + i, simd_load(shapes->edges[k].at_origin + i) + reach);
        }
    }
}

/* The offsets of a box's footprints in order, for a box of one column, then of two, and so on. */
#define LISTING_COLUMNS(index) ((index) / SMALL_FOOTPRINTS + 1)
#define LISTING_OFFSET(index)                                                \
    ((index) % SMALL_FOOTPRINTS % LISTING_COLUMNS(index) * FOOTPRINT_WIDTH + \
     (index) % SMALL_FOOTPRINTS / LISTING_COLUMNS(index) * FOOTPRINT_HEIGHT * FOOTPRINT_Y)

/* Returns where the list now ends. */
BASE_INLINE cover_footprint *listing_small(const raster_shapes *shapes, uint32_t features,
                                           const small_shapes *small, size_t shape,
                                           cover_footprint *end) {
    static const _Alignas(BASE_CACHE_LINE) int32_t offsets[] = {
        BASE_TABLE_256(LISTING_OFFSET, 0), BASE_TABLE_256(LISTING_OFFSET, 256)};
    int edge_count = features & COVER_EDGES ? 3 : 0;
    const int32_t *pattern = offsets + small->pattern[shape];
    uint32_t count = (uint32_t)small->count[shape];
    for (uint64_t wanted = UINT64_MAX >> (64 - count); wanted; wanted >>= SIMD_LANES) {
        simd_int xy = simd_load(pattern) + small->first[shape];
        simd_int outside = simd_splat(0);
#pragma GCC unroll 3
        for (int i = 0; i < edge_count; i++) {
            outside |= simd_wrapping_add(cover_edge_change(shapes, features, shape, i, xy),
                                         simd_splat(small->most[i][shape]));
        }
        uint32_t touched = (uint32_t)wanted & ~simd_sign_bits(outside) & SIMD_ALL_BITS;
        xy += (int32_t)shape * FOOTPRINT_SHAPE;
        if (edge_count) {
            xy = simd_pack(xy, touched);
        }
        simd_store(end, xy);
        end += __builtin_popcount(touched);
        pattern += SIMD_LANES;
    }
    return end;
}

/* A large shape's view of one row of cells, from the first column of its box. */
typedef struct cell_row {
    simd_int most[ROW_VECTORS][3]; /* Each edge, at the most inside sample of each cell. */
    simd_int per_row[3];
    simd_int spread[3]; /* From the most inside sample to the least. */
    simd_int nearest;   /* The shape's depth. */
    int32_t first_column;
    uint32_t columns; /* A bit for each that is in the box. */
} cell_row;

BASE_INLINE uint32_t listing_bits_between(int32_t first, int32_t last) {
    return first > last ? 0 : (2U << last) - (1U << first);
}

/* The blocks along one axis whose samples are all within the limits. */
BASE_INLINE uint32_t listing_within_limits(const raster_worker *worker, size_t shape, int axis) {
    enum {
        BLOCK = FORMAT_BLOCK_SIDE * ROUTINE_SUBPIXELS
    };
    int32_t low = worker->shapes.lower_limit[shape] >> 16 * axis & UINT16_MAX;
    int32_t high = worker->shapes.upper_limit[shape] >> 16 * axis & UINT16_MAX;
    int32_t margin = ROUTINE_PIXEL_CENTER - worker->state->extent.sample_reach;
    return listing_bits_between((low - margin + BLOCK - 1) / BLOCK, (high + margin) / BLOCK - 1);
}

BASE_INLINE cell_row listing_first_row(const raster_worker *worker, size_t shape, int32_t bottom,
                                       int32_t height, int32_t vectors) {
    const raster_shapes *shapes = &worker->shapes;
    const raster_state *state = worker->state;
    cell_row row;
    row.nearest = listing_nearest(state, simd_splat_float(shapes->lowest_z[shape]));
    row.first_column = shapes->box.left[shape] / FORMAT_BLOCK_SIDE;
    row.columns = (2U << (shapes->box.right[shape] / FORMAT_BLOCK_SIDE - row.first_column)) - 1;
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        simd_int per_x = simd_splat(shapes->edges[i].per_x[shape]);
        simd_int per_y = simd_splat(shapes->edges[i].per_y[shape]);
        simd_int reach =
            listing_reach(per_x, per_y, FORMAT_BLOCK_SIDE, height, state->multisamples);
        simd_int most = per_y * bottom + shapes->edges[i].at_origin[shape] + reach;
        row.per_row[i] = per_y * height;
        row.spread[i] =
            reach + listing_reach(-per_x, -per_y, FORMAT_BLOCK_SIDE, height, state->multisamples);
#pragma GCC unroll 4
        for (int32_t vector = 0; vector < vectors; vector++) {
            simd_int x =
                (simd_lane_index() + (row.first_column + vector * SIMD_LANES)) * FORMAT_BLOCK_SIDE;
            row.most[vector][i] =
                simd_wrapping_add((simd_int)((simd_unsigned)x * (simd_unsigned)per_x), most);
        }
    }
    return row;
}

/* A bit for each cell of a row. */
typedef struct cell_verdict {
    uint32_t touched, inside;
} cell_verdict;

/* Also moves on to the next row. */
BASE_INLINE cell_verdict listing_judge_row(cell_row *row, const int32_t *farthest,
                                           int32_t vectors) {
    uint32_t missed = 0;
    uint32_t cut = 0;
#pragma GCC unroll 4
    for (int32_t vector = 0; vector < vectors; vector++) {
        simd_int most =
            simd_load(farthest + row->first_column + vector * SIMD_LANES) - row->nearest;
        simd_int least = simd_splat(0);
#pragma GCC unroll 3
        for (int i = 0; i < 3; i++) {
            most |= row->most[vector][i];
            least |= simd_wrapping_subtract(row->most[vector][i], row->spread[i]);
            row->most[vector][i] = simd_wrapping_add(row->most[vector][i], row->per_row[i]);
        }
        missed |= simd_sign_bits(most) << vector * SIMD_LANES;
        cut |= simd_sign_bits(least) << vector * SIMD_LANES;
    }
    return (cell_verdict){row->columns & ~missed, ~cut};
}

/* `corners` are the first footprints of a vector of cells. */
BASE_INLINE cover_footprint *listing_cells(simd_int corners, uint32_t cells, int32_t height,
                                           cover_footprint *end) {
    corners = simd_pack(corners, cells);
#pragma GCC unroll 2
    for (int32_t y = 0; y < height; y += FOOTPRINT_HEIGHT) {
#pragma GCC unroll 2
        for (int32_t x = 0; x < FORMAT_BLOCK_SIDE; x += FOOTPRINT_WIDTH) {
            simd_store(end, corners + (x + y * FOOTPRINT_Y));
            end += __builtin_popcount(cells);
        }
    }
    return end;
}

/* Where `filled` is not NULL, the blocks that the shape fills go there and not on the list. The
 * shape's box is at most `vectors` of cells wide. */
BASE_INLINE cover_footprint *listing_large(raster_worker *worker, size_t shape, int32_t vectors,
                                           raster_block_set *filled, cover_footprint *end) {
    int32_t height = filled ? FORMAT_BLOCK_SIDE : FOOTPRINT_HEIGHT;
    int32_t bottom = worker->shapes.box.bottom[shape] & -height;
    int32_t top = worker->shapes.box.top[shape];
    cell_row row = listing_first_row(worker, shape, bottom, height, vectors);
    uint32_t whole_columns = listing_within_limits(worker, shape, 0) >> row.first_column;
    uint32_t whole_rows = listing_within_limits(worker, shape, 1);
    uint32_t changed =
        worker->state->rejects_farther && worker->state->changes_depth ? UINT16_MAX : 0;
    simd_int corners = (simd_lane_index() + row.first_column) * FORMAT_BLOCK_SIDE +
                       (bottom * FOOTPRINT_Y + (int32_t)shape * FOOTPRINT_SHAPE);

    for (uint32_t y = (uint32_t)bottom; y <= (uint32_t)top; y += (uint32_t)height) {
        size_t number = y / FORMAT_BLOCK_SIDE;
        cell_verdict cells =
            listing_judge_row(&row, worker->farthest + number * RASTER_TILE_SIDE_BLOCKS, vectors);
        worker->drawn_blocks.rows[number] |=
            (uint16_t)(cells.touched << row.first_column & changed);
        if (filled) {
            uint32_t whole =
                cells.touched & cells.inside & whole_columns & -(whole_rows >> number & 1);
            filled->rows[number] = (uint16_t)(whole << row.first_column);
            cells.touched &= ~whole;
        }
#pragma GCC unroll 4
        for (int32_t vector = 0; vector < vectors; vector++) {
            end = listing_cells(corners + vector * SIMD_LANES * FORMAT_BLOCK_SIDE,
                                cells.touched >> vector * SIMD_LANES & SIMD_ALL_BITS, height, end);
        }
        corners += height * FOOTPRINT_Y;
    }
    return end;
}
