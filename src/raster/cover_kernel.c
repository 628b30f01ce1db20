/* Finds the footprints that shapes may cover, and tests them.
 *
 * Small shapes cover two or three footprints each, and a loop that short ends on a mispredicted
 * branch. So their footprints are first listed, without branches, and then tested in one long loop.
 * A large shape asks, for a row of blocks at a time, which it misses, which it fills, and which
 * already hold nothing as far away as it is. */
#include "raster/footprint.h"

enum {
    MOST_FOOTPRINTS = RASTER_SMALL_SIDE * RASTER_SMALL_SIDE / SIMD_LANES,
    COLUMN_VECTORS = RASTER_TILE_SIDE_BLOCKS / SIMD_LANES,
    /* With fewer pixels in its box, a primitive is not worth emptying the queue of quads for. */
    SPAN_AREA = 512,
};

/* A listed footprint has a byte for each of these. */
enum {
    LISTED_X = 0,
    LISTED_Y = 8,
    LISTED_SHAPE = 16
};

/* For each shape, how its box divides into footprints. */
typedef struct small_shapes {
    raster_integers first, columns, count;
    raster_integers column_reciprocal; /* With 16 bits of fraction, rounded up. */
    uint64_t are_small;
} small_shapes;

BASE_INLINE void measure_shapes(const raster_shapes *shapes, small_shapes *small) {
    small->are_small = 0;
    for (uint32_t i = 0; i < RASTER_MAX_SHAPES && shapes->present >> i; i += SIMD_LANES) {
        simd_int left = simd_load(shapes->box.left + i) & -FOOTPRINT_WIDTH;
        simd_int bottom = simd_load(shapes->box.bottom + i) & -FOOTPRINT_HEIGHT;
        simd_int width = simd_load(shapes->box.right + i) - left;
        simd_int height = simd_load(shapes->box.top + i) - bottom;
        simd_mask is_small = simd_less(simd_max(width, height), simd_splat(RASTER_SMALL_SIDE));
        small->are_small |= (uint64_t)simd_bits(is_small) << i;

        simd_int columns = simd_max(width, simd_splat(0)) / FOOTPRINT_WIDTH + 1;
        simd_int rows = simd_max(height, simd_splat(0)) / FOOTPRINT_HEIGHT + 1;
        simd_int shape = simd_lane_index() + (int32_t)i;
        simd_store(small->first + i, left + bottom * (1 << LISTED_Y) + shape * (1 << LISTED_SHAPE));
        simd_store(small->columns + i, columns);
        simd_store(small->count + i, columns * rows);
        simd_store(small->column_reciprocal + i, simd_round(65536.0F / simd_to_float(columns)) + 1);
    }
}

/* Writes whole vectors, and returns where the list now ends. */
BASE_INLINE uint32_t *list_footprints(const small_shapes *small, size_t shape, uint32_t *end) {
    int32_t count = small->count[shape];
    int32_t first = 0;
    do {
        simd_int number = simd_lane_index() + first;
        simd_int row = number * small->column_reciprocal[shape] >> 16;
        simd_int column = number - row * small->columns[shape];
        simd_store(end + first, small->first[shape] + column * FOOTPRINT_WIDTH +
                                    row * (FOOTPRINT_HEIGHT << LISTED_Y));
        first += SIMD_LANES;
    } while (first < count);
    return end + count;
}

BASE_INLINE uint32_t setup_of(const cover_pass *pass, size_t shape) {
    return pass->worker->shapes.first_setup + (uint32_t)(shape * sizeof(routine_setup));
}

BASE_INLINE void test_listed(const cover_pass *pass, uint32_t features, const uint32_t *list,
                             const uint32_t *end) {
    for (; list < end; list++) {
        uint32_t x = *list >> LISTED_X & 0xff;
        uint32_t y = *list >> LISTED_Y & 0xff;
        size_t shape = *list >> LISTED_SHAPE;
        uint32_t first = raster_pixel_in_row(x & -FOOTPRINT_WIDTH, y & -FOOTPRINT_HEIGHT);
        uint64_t coverage = cover_footprint(pass, features, shape, x, y, first);
        if ((features & COVER_QUEUES) && coverage) {
            raster_queue_quads(pass->worker, setup_of(pass, shape), y / FORMAT_BLOCK_SIDE, first,
                               coverage);
        }
    }
}

/* A bit for each block of a row. */
typedef struct block_row {
    uint32_t touched, filled;
} block_row;

/* The edges of a large shape at the most and least inside samples of each block in row 0. */
typedef struct block_edges {
    simd_int most[COLUMN_VECTORS][3];
    int32_t spread[3]; /* From the most to the least. */
    uint32_t first_vector, last_vector;
    block_row columns;
    int32_t nearest;
} block_edges;

BASE_INLINE uint32_t bits_between(int32_t first, int32_t last) {
    return first > last ? 0 : (2U << last) - (1U << first);
}

/* The blocks along one axis whose samples are all within the limits. */
BASE_INLINE uint32_t blocks_within(int32_t low, int32_t high, int32_t reach) {
    enum {
        BLOCK = FORMAT_BLOCK_SIDE * ROUTINE_SUBPIXELS
    };
    int32_t margin = ROUTINE_PIXEL_CENTER - reach;
    return bits_between((low - margin + BLOCK - 1) / BLOCK, (high + margin) / BLOCK - 1);
}

BASE_INLINE void find_block_edges(const cover_pass *pass, uint32_t features, size_t shape,
                                  block_edges *blocks) {
    const raster_shapes *shapes = &pass->worker->shapes;
    int edge_count = cover_edge_count(features);
    int32_t reach = pass->worker->state->extent.sample_reach;
    int32_t first = shapes->box.left[shape] / FORMAT_BLOCK_SIDE;
    int32_t last = shapes->box.right[shape] / FORMAT_BLOCK_SIDE;
    blocks->first_vector = (uint32_t)first / SIMD_LANES;
    blocks->last_vector = (uint32_t)last / SIMD_LANES;
    blocks->columns.touched = bits_between(first, last);
    blocks->columns.filled =
        blocks_within(shapes->limits.left[shape], shapes->limits.right[shape], reach);
    blocks->nearest =
        cover_depth_word(pass, features, simd_splat_float(shapes->lowest_z[shape]))[0];

#pragma GCC unroll 3
    for (int i = 0; i < edge_count; i++) {
        int32_t per_x = shapes->edges[i].per_x[shape];
        int32_t per_y = shapes->edges[i].per_y[shape];
        int32_t steepness = __builtin_abs(per_x) + __builtin_abs(per_y);
        int32_t slack = reach ? steepness / 2 + 1 : 0;
        int32_t most = shapes->edges[i].at_origin[shape] + slack +
                       (FORMAT_BLOCK_SIDE - 1) * (base_max(per_x, 0) + base_max(per_y, 0));
        blocks->spread[i] = (FORMAT_BLOCK_SIDE - 1) * steepness + 2 * slack;
        for (uint32_t vector = 0; vector < COLUMN_VECTORS; vector++) {
            simd_int x = (simd_lane_index() + (int32_t)(vector * SIMD_LANES)) * FORMAT_BLOCK_SIDE;
            blocks->most[vector][i] = (x - shapes->origin_x[shape]) * per_x + most;
        }
    }
}

BASE_INLINE block_row classify_row(const cover_pass *pass, uint32_t features, size_t shape,
                                   const block_edges *blocks, uint32_t row) {
    const raster_worker *worker = pass->worker;
    int32_t y = (int32_t)row * FORMAT_BLOCK_SIDE - worker->shapes.origin_y[shape];
    int edge_count = cover_edge_count(features);
    uint32_t missed = 0;
    uint32_t cut = 0;
    for (uint32_t vector = blocks->first_vector; vector <= blocks->last_vector; vector++) {
        simd_int most = simd_splat(0);
        simd_int least = most;
#pragma GCC unroll 3
        for (int i = 0; i < edge_count; i++) {
            simd_int value = blocks->most[vector][i] + y * worker->shapes.edges[i].per_y[shape];
            most |= value;
            least |= value - blocks->spread[i];
        }
        if (worker->state->rejects_farther) {
            const int32_t *farthest = worker->farthest + row * RASTER_TILE_SIDE_BLOCKS;
            most |= simd_load(farthest + vector * SIMD_LANES) - blocks->nearest;
        }
        missed |= simd_bits(simd_less(most, simd_splat(0))) << vector * SIMD_LANES;
        cut |= simd_bits(simd_less(least, simd_splat(0))) << vector * SIMD_LANES;
    }
    uint32_t touched = blocks->columns.touched & ~missed;
    return (block_row){touched, touched & blocks->columns.filled & ~cut};
}

BASE_INLINE void note_farthest(const cover_pass *pass, uint32_t features, uint32_t row,
                               uint32_t column) {
    simd_int farthest = simd_splat(0);
    for (uint32_t sample = 0; sample < cover_samples(features); sample++) {
#pragma GCC unroll 4
        for (uint32_t lane = 0; lane < FORMAT_BLOCK_PIXELS; lane += SIMD_LANES) {
            uint32_t pixel = column * FORMAT_BLOCK_PIXELS + lane;
            farthest = simd_max(farthest, *cover_depths_at(pass, row, pixel, sample));
        }
    }
    pass->worker->farthest[row * RASTER_TILE_SIDE_BLOCKS + column] = simd_greatest(farthest);
}

BASE_INLINE void queue_block(const cover_pass *pass, uint32_t features, size_t shape, uint32_t row,
                             uint32_t column, uint64_t coverage, bool takes_spans) {
    raster_worker *worker = pass->worker;
    uint64_t all = features & COVER_SAMPLES ? UINT64_MAX : UINT16_MAX;
    if (takes_spans && coverage == all &&
        (!(features & COVER_SAMPLES) ||
         raster_merge(worker, row * RASTER_TILE_SIDE_BLOCKS + column))) {
        raster_queue_blocks(worker, setup_of(pass, shape), row, column, 1);
    } else if (coverage) {
        raster_queue_quads(worker, setup_of(pass, shape), row, column * FORMAT_BLOCK_PIXELS,
                           coverage);
    }
}

BASE_INLINE void test_blocks(const cover_pass *pass, uint32_t features, size_t shape, uint32_t row,
                             uint32_t columns, bool takes_spans) {
    bool notes_farthest = pass->worker->state->rejects_farther;
    for (; columns; columns &= columns - 1) {
        uint32_t column = (uint32_t)__builtin_ctz(columns);
        uint64_t coverage = 0;
#pragma GCC unroll 2
        for (uint32_t lane = 0; lane < FORMAT_BLOCK_PIXELS; lane += SIMD_LANES) {
            uint32_t x = column * FORMAT_BLOCK_SIDE + (lane >> 1 & 2);
            uint32_t y = row * FORMAT_BLOCK_SIDE + (lane >> 2 & 2);
            uint32_t first = column * FORMAT_BLOCK_PIXELS + lane;
            coverage |= cover_footprint(pass, features, shape, x, y, first) << lane;
        }
        if (notes_farthest) {
            note_farthest(pass, features, row, column);
        }
        if (features & COVER_QUEUES) {
            queue_block(pass, features, shape, row, column, coverage, takes_spans);
        }
    }
}

/* Filled blocks that nothing can reject go straight to the routine. */
BASE_INLINE void queue_filled(const cover_pass *pass, size_t shape, uint32_t row, uint32_t filled) {
    while (filled) {
        uint32_t first = (uint32_t)__builtin_ctz(filled);
        uint32_t count = (uint32_t)__builtin_ctz(~(filled >> first));
        raster_queue_blocks(pass->worker, setup_of(pass, shape), row, first, count);
        filled &= ~0U << (first + count);
    }
}

BASE_INLINE void cover_large(const cover_pass *pass, uint32_t features, size_t shape) {
    raster_worker *worker = pass->worker;
    const raster_shapes *shapes = &worker->shapes;
    int32_t bottom = shapes->box.bottom[shape];
    int32_t top = shapes->box.top[shape];
    int32_t area = (shapes->box.right[shape] - shapes->box.left[shape]) * (top - bottom);
    bool takes_spans =
        (features & COVER_QUEUES) && worker->state->span_routine && area >= SPAN_AREA;
    bool skips_tests =
        takes_spans && !(features & COVER_SAMPLES) && !pass->tests_depth && !pass->counts;
    uint32_t whole_rows = blocks_within(shapes->limits.bottom[shape], shapes->limits.top[shape],
                                        worker->state->extent.sample_reach);
    block_edges blocks;
    find_block_edges(pass, features, shape, &blocks);

    for (uint32_t row = (uint32_t)bottom / FORMAT_BLOCK_SIDE;
         row <= (uint32_t)top / FORMAT_BLOCK_SIDE; row++) {
        block_row found = classify_row(pass, features, shape, &blocks, row);
        uint32_t filled = whole_rows >> row & 1 ? found.filled : 0;
        if (skips_tests) {
            queue_filled(pass, shape, row, filled);
        } else {
            test_blocks(pass, features & ~(COVER_EDGES | COVER_LIMITS), shape, row, filled,
                        takes_spans);
        }
        test_blocks(pass, features, shape, row, found.touched & ~filled, takes_spans);
    }

    /* Quads from earlier primitives may lie under these spans. */
    if ((features & COVER_QUEUES) && worker->span_count) {
        raster_run_quads(worker);
        raster_run_spans(worker);
    }
}

BASE_INLINE cover_pass open_pass(raster_worker *worker) {
    const raster_state *state = worker->state;
    simd_int lane = simd_lane_index();
    return (cover_pass){
        .worker = worker,
        .lane_x = (lane & 1) | (lane >> 1 & 2),
        .lane_y = (lane >> 1 & 1) | (lane >> 2 & 2),
        .depth_bias = simd_splat(state->depth_test.bias),
        .depth_limit = simd_splat(state->depth_test.limit),
        .depth_scale = simd_splat_float(state->depth_scale),
        .depths = worker->targets[ROUTINE_DEPTH_TARGET].plane,
        .first_id = worker->first_id + (int32_t)worker->shapes.first_setup,
        .tests_depth = state->tests_depth,
        .writes_depth = state->writes_depth,
        .scales_depth = state->depth_scale != 0,
        .writes_ids = state->defers,
        .counts = state->samples_passed && !state->routine_counts,
        .multisamples = state->multisamples,
    };
}

BASE_INLINE void cover(raster_worker *worker, uint32_t features) {
    cover_pass pass = open_pass(worker);
    for (uint32_t i = 0; (features & COVER_SAMPLES) && i < 2 * FORMAT_MAX_SAMPLES; i++) {
        pass.sample_places[i / 2][i % 2] =
            (float)cover_sample_offset(&pass, features, i / 2, i % 2) / ROUTINE_SUBPIXELS;
    }
    small_shapes small;
    uint32_t list[RASTER_MAX_SHAPES * MOST_FOOTPRINTS + SIMD_LANES];
    measure_shapes(&worker->shapes, &small);

    for (uint64_t rest = worker->shapes.present; rest;) {
        uint64_t large = rest & ~small.are_small;
        uint64_t before_large = rest & ((large & -large) - 1);
        uint32_t *end = list;
        for (uint64_t listed = before_large; listed; listed &= listed - 1) {
            end = list_footprints(&small, (size_t)__builtin_ctzll(listed), end);
        }
        test_listed(&pass, features, list, end);

        rest &= ~before_large;
        if (rest) {
            cover_large(&pass, features, (size_t)__builtin_ctzll(rest));
            rest &= rest - 1;
        }
    }
}

/* The common cases have loops of their own, and the general ones serve the rest. */
#define COVER_VARIANT(name, features)         \
    static void name(raster_worker *worker) { \
        cover(worker, features);              \
    }

COVER_VARIANT(plain_triangles, COVER_EDGES | COVER_PLAIN_DEPTH)
COVER_VARIANT(plain_limited, COVER_EDGES | COVER_LIMITS | COVER_PLAIN_DEPTH)
COVER_VARIANT(plain_points, COVER_LIMITS | COVER_PLAIN_DEPTH)
COVER_VARIANT(plain_samples, COVER_EDGES | COVER_SAMPLES | COVER_PLAIN_DEPTH)
COVER_VARIANT(general, COVER_EDGES | COVER_LIMITS)
COVER_VARIANT(general_samples, COVER_EDGES | COVER_LIMITS | COVER_SAMPLES)
COVER_VARIANT(queued, COVER_EDGES | COVER_LIMITS | COVER_QUEUES)
COVER_VARIANT(queued_samples, COVER_EDGES | COVER_LIMITS | COVER_QUEUES | COVER_SAMPLES)

static raster_cover_function *choose_variant(const raster_worker *worker) {
    const raster_state *state = worker->state;
    const raster_shapes *shapes = &worker->shapes;
    bool is_plain = state->tests_depth && state->writes_depth && state->depth_scale != 0 &&
                    !state->samples_passed;
    if (state->quad_routine && !state->defers) {
        return worker->samples > 1 ? queued_samples : queued;
    }
    if (worker->samples > 1) {
        return is_plain && !shapes->needs_limits ? plain_samples : general_samples;
    }
    if (!is_plain) {
        return general;
    }
    if (!shapes->has_edges) {
        return plain_points;
    }
    return shapes->needs_limits ? plain_limited : plain_triangles;
}

void SIMD_NAME(raster_cover)(raster_worker *worker) {
    choose_variant(worker)(worker);
}
