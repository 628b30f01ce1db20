/* Finds the samples that shapes cover.
 *
 * Most shapes cover a few footprints, and a loop that short ends on a mispredicted branch. So the
 * footprints of many shapes are first listed, and then tested in one long loop. Only the blocks
 * that a large shape fills are dealt with apart. */
#include "raster/listing.h"

enum {
    /* The list is tested at this length, so that later shapes can be rejected by what it drew. */
    LIST_LENGTH = 128,
    LIST_ROOM = LIST_LENGTH + RASTER_TILE_PIXELS / SIMD_LANES + SIMD_LANES,
    /* With fewer pixels in its box, a shape fills too few blocks to be worth emptying the list and
     * the queue for. */
    FILLING_AREA = 768,
    BLOCK_VECTORS = FORMAT_BLOCK_PIXELS / SIMD_LANES,
};

static cover_footprint *list_narrow(raster_worker *worker, size_t shape, cover_footprint *end) {
    return listing_large(worker, shape, 1, NULL, end);
}

static cover_footprint *list_wide(raster_worker *worker, size_t shape, cover_footprint *end) {
    return listing_large(worker, shape, ROW_VECTORS, NULL, end);
}

__attribute__((nonnull)) static cover_footprint *
list_filling(raster_worker *worker, size_t shape, raster_block_set *filled, cover_footprint *end) {
    return listing_large(worker, shape, ROW_VECTORS, filled, end);
}

BASE_INLINE int32_t farthest_in_block(const raster_worker *worker, size_t row, size_t column,
                                      size_t samples) {
    const format_plane *depths = &worker->targets[ROUTINE_DEPTH_TARGET].plane;
    simd_int farthest = simd_splat(0);
#pragma GCC unroll 16
    for (size_t i = 0; i < samples * BLOCK_VECTORS; i++) {
        size_t pixel = column * FORMAT_BLOCK_PIXELS + i % BLOCK_VECTORS * SIMD_LANES;
        farthest =
            simd_max(farthest, simd_load(cover_address(depths, 4, row, pixel, i / BLOCK_VECTORS)));
    }
    return simd_greatest(farthest);
}

BASE_INLINE bool is_empty(const raster_block_set *blocks) {
    uint64_t words[sizeof *blocks / sizeof(uint64_t)];
    memcpy(words, blocks, sizeof words);
    return !(words[0] | words[1] | words[2] | words[3]);
}

static void renew_farthest(raster_worker *worker) {
    if (is_empty(&worker->drawn_blocks)) {
        return;
    }
    simd_int in_tile = simd_splat(0);
    for (size_t row = 0; row < RASTER_TILE_SIDE_BLOCKS; row++) {
        int32_t *farthest = worker->farthest + row * RASTER_TILE_SIDE_BLOCKS;
        for (uint32_t rest = worker->drawn_blocks.rows[row]; rest; rest &= rest - 1) {
            size_t column = (size_t)__builtin_ctz(rest);
            farthest[column] = worker->samples == 1
                                   ? farthest_in_block(worker, row, column, 1)
                                   : farthest_in_block(worker, row, column, FORMAT_MAX_SAMPLES);
        }
    }
    for (size_t block = 0; block < RASTER_TILE_BLOCKS; block += SIMD_LANES) {
        in_tile = simd_max(in_tile, simd_load(worker->farthest + block));
    }
    worker->farthest_in_tile = simd_greatest(in_tile);
    worker->drawn_blocks = (raster_block_set){0};
}

BASE_INLINE uint32_t setup_of(const raster_worker *worker, size_t shape) {
    return worker->shapes.first_setup + (uint32_t)(shape * sizeof(routine_setup));
}

/* Blocks turn the order of their quads, so that an edge in any direction feeds all four columns.
 * The turns are a Latin square whose diagonals have no repeats either. */
BASE_INLINE size_t first_column_of(const cover_pixels *pixels) {
    size_t turn =
        pixels->first / FORMAT_BLOCK_PIXELS ^ IR_PATTERN(0, 2, 3, 1) >> 2 * (pixels->row % 4);
    return (pixels->first / IR_QUAD_LANES ^ turn) % RASTER_BLOCK_QUADS;
}

/* Writes every quad, and advances past those that are covered. */
BASE_INLINE void queue_quads(raster_worker *worker, uint32_t features, size_t shape,
                             const cover_pixels *pixels, simd_int coverage) {
    simd_int places = coverage + simd_load(worker->pixel_places + pixels->first) +
                      (int32_t)raster_row_place((uint32_t)pixels->row);
    uint32_t covered = simd_bits(simd_less(simd_splat(0), coverage));
    uint32_t setup = setup_of(worker, shape);
    uint32_t ends = 0;
#pragma GCC unroll 4
    for (size_t quad = 0; quad < SIMD_LANES / IR_QUAD_LANES; quad++) {
        size_t column = first_column_of(pixels) ^ quad;
        uint32_t end = worker->column_ends[column];
        worker->lane_setups[end + column * IR_QUAD_LANES] = setup;
        simd_store_group(worker->places + end + column * IR_QUAD_LANES, places, quad);
        end += covered >> IR_QUAD_LANES * quad & 0xf ? FORMAT_BLOCK_PIXELS : 0;
        worker->column_ends[column] = end;
        ends |= end;
    }
    if (features & COVER_SAMPLES) {
        worker->split_blocks.rows[pixels->row] |=
            (uint16_t)((covered != 0) << pixels->first / FORMAT_BLOCK_PIXELS);
    }
    if (__builtin_expect(ends >= RASTER_QUEUE_LANES, 0)) {
        raster_shade_columns(worker);
    }
}

BASE_INLINE void test_listed(const cover_pass *pass, uint32_t features, const cover_footprint *list,
                             const cover_footprint *end) {
    for (; list < end; list++) {
        cover_shape shape = cover_load_shape(&pass->worker->shapes, list->shape);
        cover_pixels pixels = cover_find_pixels(pass, features, list);
        simd_int coverage = cover_test(pass, features, &shape, &pixels);
        if (features & COVER_QUEUES) {
            queue_quads(pass->worker, features, shape.number, &pixels, coverage);
        }
    }
}

BASE_INLINE void test_filled_block(const cover_pass *pass, uint32_t features,
                                   const cover_shape *shape, uint32_t row, uint32_t column) {
    raster_worker *worker = pass->worker;
    cover_pixels pixels[BLOCK_VECTORS];
    simd_int coverage[BLOCK_VECTORS];
    simd_int all = simd_splat(((1 << cover_samples(features)) - 1) << ROUTINE_PLACE_COVERAGE);
    simd_int everywhere = all;
#pragma GCC unroll 4
    for (size_t vector = 0; vector < BLOCK_VECTORS; vector++) {
        size_t lane = vector * SIMD_LANES;
        pixels[vector] = cover_pixels_at(worker, column * FORMAT_BLOCK_SIDE + (lane >> 1 & 2),
                                         row * FORMAT_BLOCK_SIDE + (lane >> 2 & 2));
        coverage[vector] =
            cover_test(pass, features & ~(COVER_EDGES | COVER_LIMITS), shape, &pixels[vector]);
        everywhere &= coverage[vector];
    }
    if (!(features & COVER_QUEUES)) {
        return;
    }

    if (simd_bits(simd_equal(everywhere, all)) == SIMD_ALL_BITS &&
        (!(features & COVER_SAMPLES) ||
         raster_merge(worker, row * RASTER_TILE_SIDE_BLOCKS + column))) {
        raster_queue_blocks(worker, setup_of(worker, shape->number), row, column, 1);
        return;
    }
#pragma GCC unroll 4
    for (size_t vector = 0; vector < BLOCK_VECTORS; vector++) {
        queue_quads(worker, features, shape->number, &pixels[vector], coverage[vector]);
    }
}

/* Filled blocks that nothing can reject go straight to the routine. */
static void queue_filled(raster_worker *worker, size_t shape, const raster_block_set *filled) {
    for (uint32_t row = 0; row < RASTER_TILE_SIDE_BLOCKS; row++) {
        for (uint32_t rest = filled->rows[row]; rest;) {
            uint32_t first = (uint32_t)__builtin_ctz(rest);
            uint32_t count = (uint32_t)__builtin_ctz(~(rest >> first));
            raster_queue_blocks(worker, setup_of(worker, shape), row, first, count);
            rest &= ~0U << (first + count);
        }
    }
}

BASE_INLINE void test_filled(const cover_pass *pass, uint32_t features, size_t number,
                             const raster_block_set *filled) {
    raster_worker *worker = pass->worker;
    bool has_tests =
        (features & COVER_SAMPLES) || pass->tests_depth || pass->stencil || pass->counts;
    if ((features & COVER_QUEUES) && !has_tests) {
        queue_filled(worker, number, filled);
        return;
    }
    cover_shape shape = cover_load_shape(&worker->shapes, number);
    for (uint32_t row = 0; row < RASTER_TILE_SIDE_BLOCKS; row++) {
        for (uint32_t rest = filled->rows[row]; rest; rest &= rest - 1) {
            test_filled_block(pass, features, &shape, row, (uint32_t)__builtin_ctz(rest));
        }
    }
}

BASE_INLINE bool may_fill_blocks(const raster_worker *worker, uint32_t features, size_t shape) {
    const raster_shapes *shapes = &worker->shapes;
    int32_t width = shapes->box.right[shape] - shapes->box.left[shape];
    int32_t height = shapes->box.top[shape] - shapes->box.bottom[shape];
    return width * height >= FILLING_AREA && shapes->kind != ROUTINE_LINE &&
           (!(features & COVER_QUEUES) || worker->state->span_routine);
}

typedef struct listed_shapes {
    cover_footprint *end;
    uint64_t rest;           /* The shapes that are still to be listed. */
    raster_block_set filled; /* By the last that was. */
    size_t last;
} listed_shapes;

/* Lists shapes until the list is long enough, or one of them fills blocks. */
BASE_INLINE void list_shapes(raster_worker *worker, uint32_t features, const small_shapes *small,
                             const cover_footprint *limit, listed_shapes *listed) {
    const raster_shapes *shapes = &worker->shapes;
    bool is_farthest_renewed = !worker->state->rejects_farther;
    while (listed->rest && listed->end < limit) {
        size_t shape = listed->last = (size_t)__builtin_ctzll(listed->rest);
        listed->rest &= listed->rest - 1;
        if (__builtin_expect(small->are_small >> shape & 1, 1)) {
            listed->end = listing_small(shapes, features, small, shape, listed->end);
            continue;
        }

        if (!is_farthest_renewed) {
            renew_farthest(worker);
            is_farthest_renewed = true;
        }
        if (may_fill_blocks(worker, features, shape)) {
            raster_block_set filled = {0};
            listed->end = list_filling(worker, shape, &filled, listed->end);
            if (!is_empty(&filled)) {
                listed->filled = filled;
                return;
            }
        } else {
            int32_t columns = shapes->box.right[shape] / FORMAT_BLOCK_SIDE -
                              shapes->box.left[shape] / FORMAT_BLOCK_SIDE;
            listed->end =
                (columns < SIMD_LANES ? list_narrow : list_wide)(worker, shape, listed->end);
        }
    }
}

BASE_INLINE cover_pass open_pass(raster_worker *worker, uint32_t features) {
    const raster_state *state = worker->state;
    simd_int lane = simd_lane_index();
    cover_pass pass = {
        .worker = worker,
        .lane_xy =
            ((lane & 1) | (lane >> 1 & 2)) + ((lane >> 1 & 1) | (lane >> 2 & 2)) * FOOTPRINT_Y,
        .sign_bias = simd_splat(state->depth_test.sign_bias),
        .depth_scale = simd_splat_float(state->depth_scale),
        .stencil = state->stencil,
        .depth_sample_stride =
            worker->targets[ROUTINE_DEPTH_TARGET].plane.sample_stride / sizeof(int32_t),
        .tests_depth = state->tests_depth,
        .writes_depth = state->writes_depth,
        .orders_depth = state->depth_test.is_ordering,
        .scales_depth = state->depth_scale != 0,
        .writes_ids = state->defers,
        .counts = state->samples_passed && !state->routine_counts,
        .multisamples = state->multisamples,
    };
    for (uint32_t i = 0; (features & COVER_SAMPLES) && i < 2 * FORMAT_MAX_SAMPLES; i++) {
        pass.sample_places[i / 2][i % 2] =
            (float)raster_sample_offset(state->multisamples, i / 2, i % 2) / ROUTINE_SUBPIXELS;
    }
    return pass;
}

BASE_INLINE void cover(raster_worker *worker, uint32_t features) {
    cover_pass pass = open_pass(worker, features);
    _Alignas(BASE_CACHE_LINE) small_shapes small;
    cover_footprint list[LIST_ROOM];
    listing_measure(worker, features, &small);

    for (uint64_t rest = worker->shapes.present & ~small.are_hidden; rest;) {
        listed_shapes listed = {.end = list, .rest = rest};
        list_shapes(worker, features, &small, list + LIST_LENGTH, &listed);
        test_listed(&pass, features, list, listed.end);
        rest = listed.rest;
        if (is_empty(&listed.filled)) {
            continue;
        }

        /* Quads from earlier shapes may lie under this one's spans. */
        if (features & COVER_QUEUES) {
            raster_shade_columns(worker);
        }
        test_filled(&pass, features, listed.last, &listed.filled);
        if (features & COVER_QUEUES) {
            raster_shade_spans(worker);
        }
    }
}

/* The common cases have loops of their own, and the general ones serve the rest. */
#define COVER_VARIANT(name, features)         \
    static void name(raster_worker *worker) { \
        cover(worker, features);              \
    }

enum {
    ANY_SHAPE = COVER_EDGES | COVER_LONG_EDGES | COVER_LIMITS
};

COVER_VARIANT(plain_triangles, COVER_EDGES | COVER_PLAIN)
COVER_VARIANT(plain_long_triangles, COVER_EDGES | COVER_LONG_EDGES | COVER_PLAIN)
COVER_VARIANT(plain_limited, COVER_EDGES | COVER_LIMITS | COVER_PLAIN)
COVER_VARIANT(plain_points, COVER_LIMITS | COVER_PLAIN)
COVER_VARIANT(plain_samples, COVER_EDGES | COVER_SAMPLES | COVER_PLAIN)
COVER_VARIANT(general_triangles, COVER_EDGES)
COVER_VARIANT(general, ANY_SHAPE)
COVER_VARIANT(general_samples, ANY_SHAPE | COVER_SAMPLES)
COVER_VARIANT(queued_triangles, COVER_EDGES | COVER_QUEUES)
COVER_VARIANT(queued, ANY_SHAPE | COVER_QUEUES)
COVER_VARIANT(queued_triangle_samples, COVER_EDGES | COVER_QUEUES | COVER_SAMPLES)
COVER_VARIANT(queued_samples, ANY_SHAPE | COVER_QUEUES | COVER_SAMPLES)

static raster_cover_function *choose_plain_variant(const raster_shapes *shapes) {
    if (shapes->kind == ROUTINE_POINT) {
        return plain_points;
    }
    if (shapes->has_long_edges) {
        return shapes->needs_limits ? general : plain_long_triangles;
    }
    return shapes->needs_limits ? plain_limited : plain_triangles;
}

static raster_cover_function *choose_variant(const raster_worker *worker) {
    const raster_state *state = worker->state;
    const raster_shapes *shapes = &worker->shapes;
    bool are_simple = !shapes->needs_limits && !shapes->has_long_edges;
    bool is_plain = state->tests_depth && state->writes_depth && state->depth_test.is_ordering &&
                    state->depth_scale != 0 && !state->stencil && !state->samples_passed;
    if (state->quad_routine && !state->defers) {
        if (worker->samples > 1) {
            return are_simple ? queued_triangle_samples : queued_samples;
        }
        return are_simple ? queued_triangles : queued;
    }
    if (worker->samples > 1) {
        return is_plain && are_simple ? plain_samples : general_samples;
    }
    if (is_plain) {
        return choose_plain_variant(shapes);
    }
    return are_simple ? general_triangles : general;
}

void SIMD_NAME(raster_cover)(raster_worker *worker) {
    choose_variant(worker)(worker);
}
