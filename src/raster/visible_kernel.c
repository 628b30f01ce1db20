/* Shades the samples where a deferred draw's primitives were the last to arrive.
 *
 * Blocks that one primitive fills become spans, and the rest quads. A quad that has to be shaded
 * for several primitives takes one of them in each round, so it is never twice in one vector. */
#include "raster/worker.h"

#include "base/simd.h"

enum {
    BLOCK_VECTORS = FORMAT_BLOCK_PIXELS / SIMD_LANES
};

typedef struct visible_pass {
    raster_worker *worker;
    int32_t first_id; /* The worker's. */
    int32_t low, end; /* The draw's ids. */
    uint32_t samples;
    bool by_pixel;
    uint32_t span_step;  /* The blocks that the span routine takes at once: one or two. */
    uint32_t lane_count; /* In the queue. */
} visible_pass;

BASE_INLINE simd_int *ids_at(const visible_pass *pass, uint32_t sample, uint32_t block,
                             uint32_t vector) {
    return (simd_int *)&pass->worker->ids[sample][block * FORMAT_BLOCK_PIXELS] + vector;
}

/* Zero where a sample is not this draw's. */
BASE_INLINE simd_int own_ids(const visible_pass *pass, simd_int ids) {
    simd_mask is_own =
        simd_and_not(simd_less(ids, simd_splat(pass->end)), simd_less(ids, simd_splat(pass->low)));
    return simd_select(is_own, ids, simd_splat(0));
}

BASE_INLINE bool has_one_id(const visible_pass *pass, uint32_t block, int32_t id) {
    simd_int differences = simd_splat(0);
#pragma GCC unroll 4
    for (uint32_t sample = 0; sample < pass->samples; sample++) {
#pragma GCC unroll 4
        for (uint32_t vector = 0; vector < BLOCK_VECTORS; vector++) {
            differences |= *ids_at(pass, sample, block, vector) ^ id;
        }
    }
    return simd_bits(simd_equal(differences, simd_splat(0))) == SIMD_ALL_BITS;
}

/* Writes every quad, and advances past those that are covered. */
BASE_INLINE uint32_t append_quads(raster_worker *worker, uint32_t count, simd_int setups,
                                  simd_int places, uint32_t covered) {
#pragma GCC unroll 4
    for (size_t quad = 0; quad < SIMD_LANES / IR_QUAD_LANES; quad++) {
        simd_store_group(worker->lane_setups + count, setups, quad);
        simd_store_group(worker->places + count, places, quad);
        count += covered >> IR_QUAD_LANES * quad & 0xf ? IR_QUAD_LANES : 0;
    }
    return count;
}

/* Takes one primitive's samples from each pixel or quad. Returns the lanes that have more. */
BASE_INLINE uint32_t take_vector(const visible_pass *pass, uint32_t block, uint32_t vector,
                                 uint32_t *count) {
    simd_int zero = simd_splat(0);
    simd_int own[FORMAT_MAX_SAMPLES];
    simd_int chosen = zero;
#pragma GCC unroll 4
    for (uint32_t sample = 0; sample < pass->samples; sample++) {
        own[sample] = own_ids(pass, *ids_at(pass, sample, block, vector));
        chosen = simd_max(chosen, own[sample]);
    }
    chosen = pass->by_pixel ? chosen : simd_group_max(chosen);
    uint32_t covered = simd_bits(simd_less(zero, chosen));
    chosen = simd_max(chosen, simd_splat(pass->low));

    uint32_t pixel = block % RASTER_TILE_SIDE_BLOCKS * FORMAT_BLOCK_PIXELS + vector * SIMD_LANES;
    simd_int places = simd_load(pass->worker->pixel_places + pixel) +
                      (int32_t)raster_row_place(block / RASTER_TILE_SIDE_BLOCKS);
    simd_int others = zero;
#pragma GCC unroll 4
    for (uint32_t sample = 0; sample < pass->samples; sample++) {
        simd_mask is_taken = simd_equal(own[sample], chosen);
        places |= simd_select(is_taken, simd_splat(1 << (ROUTINE_PLACE_COVERAGE + sample)), zero);
        if (pass->samples > 1 || !pass->by_pixel) {
            simd_int *ids = ids_at(pass, sample, block, vector);
            *ids = simd_select(is_taken, zero, *ids);
            others |= simd_select(is_taken, zero, own[sample]);
        }
    }
    *count = append_quads(pass->worker, *count, chosen - pass->first_id, places, covered);
    return simd_bits(simd_less(zero, others));
}

/* Returns how many blocks from this one on it has queued, which may be none. */
BASE_INLINE uint32_t take_span(const visible_pass *pass, uint32_t row, uint32_t column) {
    raster_worker *worker = pass->worker;
    uint32_t block = row * RASTER_TILE_SIDE_BLOCKS + column;
    int32_t id = worker->ids[0][block * FORMAT_BLOCK_PIXELS];
    if (!has_one_id(pass, block, id) || id < pass->low || id >= pass->end) {
        return 0;
    }
    if (pass->span_step > 1 &&
        (column + 1 == RASTER_TILE_SIDE_BLOCKS || !has_one_id(pass, block + 1, id))) {
        return 0;
    }
    for (uint32_t i = 0; pass->samples > 1 && i < pass->span_step; i++) {
        raster_merge(worker, block + i);
    }
    raster_queue_blocks(worker, (uint32_t)(id - pass->first_id), row, column, pass->span_step);
    return pass->span_step;
}

/* Returns whether the block needs another round. */
BASE_INLINE bool take_quads(visible_pass *pass, uint32_t block) {
    raster_worker *worker = pass->worker;
    uint32_t count = pass->lane_count;
    uint32_t more = 0;
#pragma GCC unroll 2
    for (uint32_t vector = 0; vector < BLOCK_VECTORS; vector++) {
        more |= take_vector(pass, block, vector, &count);
    }
    if (pass->samples > 1 && count != pass->lane_count) {
        raster_unmerge(worker, block);
    }
    if (count >= RASTER_QUEUE_LANES) {
        raster_shade_lanes(worker, count);
        count = 0;
    }
    pass->lane_count = count;
    return more != 0;
}

/* Both have a bit for each block of the row that needs a round. */
BASE_INLINE uint32_t take_row(visible_pass *pass, uint32_t row, uint32_t waiting) {
    uint32_t again = 0;
    for (; waiting; waiting &= waiting - 1) {
        uint32_t column = (uint32_t)__builtin_ctz(waiting);
        uint32_t spanned = take_span(pass, row, column);
        if (!spanned) {
            again |= (uint32_t)take_quads(pass, row * RASTER_TILE_SIDE_BLOCKS + column) << column;
        } else if (spanned > 1) {
            waiting &= ~(2U << column);
        }
    }
    return again;
}

BASE_INLINE void shade_visible(raster_worker *worker, const raster_deferred *deferred,
                               uint32_t samples, bool by_pixel) {
    uint32_t span_lanes = deferred->state->span_routine->lanes;
    visible_pass pass = {
        .worker = worker,
        .first_id = worker->first_id,
        .low = worker->first_id + (int32_t)deferred->first_setup,
        .end = worker->first_id + (int32_t)deferred->end_setup,
        .samples = samples,
        .by_pixel = by_pixel,
        .span_step = span_lanes > FORMAT_BLOCK_PIXELS ? 2 : 1,
    };
    base_rectangle extent = deferred->extent;
    uint32_t first_row = (uint32_t)extent.bottom / FORMAT_BLOCK_SIDE;
    uint32_t last_row = (uint32_t)(extent.top - 1) / FORMAT_BLOCK_SIDE;
    uint32_t waiting[RASTER_TILE_SIDE_BLOCKS];
    for (uint32_t row = first_row; row <= last_row; row++) {
        waiting[row] = (2U << (extent.right - 1) / FORMAT_BLOCK_SIDE) -
                       (1U << extent.left / FORMAT_BLOCK_SIDE);
    }

    for (uint32_t any = 1; any;) {
        any = 0;
        for (uint32_t row = first_row; row <= last_row; row++) {
            waiting[row] = take_row(&pass, row, waiting[row]);
            any |= waiting[row];
        }
        raster_shade_lanes(worker, pass.lane_count);
        pass.lane_count = 0;
    }
    raster_shade_spans(worker);
}

void SIMD_NAME(raster_shade_visible)(raster_worker *worker, const raster_deferred *deferred) {
    bool by_pixel = deferred->state->shades_by_pixel;
    if (worker->samples > 1) {
        shade_visible(worker, deferred, FORMAT_MAX_SAMPLES, by_pixel);
    } else if (by_pixel) {
        shade_visible(worker, deferred, 1, true);
    } else {
        shade_visible(worker, deferred, 1, false);
    }
}
