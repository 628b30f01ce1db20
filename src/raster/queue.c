/* The queues of quads and spans, which let one call of a routine shade many primitives. */
#include "raster/worker.h"

typedef uint32_t quad_words __attribute__((vector_size(16), aligned(4), may_alias));

static quad_words *quad_at(uint32_t *lanes, uint32_t first) {
    return (quad_words *)(lanes + first);
}

static void count_lookups(const raster_meter *meter, uint64_t pixels) {
    for (; meter; meter = meter->next) {
        atomic_fetch_add_explicit(meter->count, pixels * meter->per_pixel, memory_order_relaxed);
    }
}

static void call_routine(raster_worker *worker, const routine *called, uint32_t count) {
    const raster_state *state = worker->state;
    if (routine_is_cancelled(state->data.resources.watch)) {
        return;
    }
    worker->job.count = count;
    routine_run(called, &state->data, &worker->job, state->uniforms, worker->tile->scratch);
    for (uint32_t lane = 0; state->routine_counts && lane < called->lanes; lane++) {
        worker->samples_passed += worker->job.passed[lane];
    }
}

/* Drawing a deferred quad twice changes nothing, so the last one fills its vector. */
void raster_shade_lanes(raster_worker *worker, uint32_t count) {
    const routine *called = worker->state->quad_routine;
    for (; count % called->lanes; count += IR_QUAD_LANES) {
        *quad_at(worker->lane_setups, count) = *quad_at(worker->lane_setups, count - IR_QUAD_LANES);
        *quad_at(worker->places, count) = *quad_at(worker->places, count - IR_QUAD_LANES);
    }
    if (count) {
        call_routine(worker, called, count);
        count_lookups(worker->state->meters, count);
    }
}

/* A routine writes back even what it does not cover, so a column's filler is a quad that belongs in
 * it. The tile's first block always exists, and has one for each. */
static void fill_column(raster_worker *worker, uint32_t column, uint32_t longest) {
    uint32_t lane = column * IR_QUAD_LANES;
    for (uint32_t row = worker->column_ends[column]; row < worker->column_ends[longest];
         row += FORMAT_BLOCK_PIXELS) {
        worker->lane_setups[row + lane] = worker->lane_setups[row + longest * IR_QUAD_LANES];
        *quad_at(worker->places, row + lane) = *quad_at(worker->pixel_places, lane);
    }
}

static void unmerge_split_blocks(raster_worker *worker) {
    for (uint32_t row = 0; row < RASTER_TILE_SIDE_BLOCKS; row++) {
        for (uint32_t rest = worker->split_blocks.rows[row]; rest; rest &= rest - 1) {
            raster_unmerge(worker, row * RASTER_TILE_SIDE_BLOCKS + (uint32_t)__builtin_ctz(rest));
        }
    }
    worker->split_blocks = (raster_block_set){0};
}

void raster_shade_columns(raster_worker *worker) {
    const uint32_t *ends = worker->column_ends;
    uint32_t longest = 0;
    for (uint32_t column = 1; column < RASTER_BLOCK_QUADS; column++) {
        longest = ends[column] > ends[longest] ? column : longest;
    }
    if (!ends[longest]) {
        return;
    }

    for (uint32_t column = 0; column < RASTER_BLOCK_QUADS; column++) {
        fill_column(worker, column, longest);
    }
    if (worker->samples > 1) {
        unmerge_split_blocks(worker);
    }
    call_routine(worker, worker->state->quad_routine, ends[longest]);
    count_lookups(worker->state->meters, ends[longest]);
    memset(worker->column_ends, 0, sizeof worker->column_ends);
}

void raster_shade_spans(raster_worker *worker) {
    if (!worker->span_count) {
        return;
    }
    call_routine(worker, worker->state->span_routine, worker->span_count);
    uint32_t pixels = 0;
    for (uint32_t i = 0; worker->state->meters && i < worker->span_count; i++) {
        pixels += worker->spans[i].end_pixel - worker->spans[i].first_pixel;
    }
    count_lookups(worker->state->meters, pixels);
    worker->span_count = 0;
}

void raster_unmerge(raster_worker *worker, uint32_t block) {
    for (uint32_t rest = worker->state->targets & ROUTINE_COLOR_TARGETS; rest; rest &= rest - 1) {
        const raster_surface_tile *target = &worker->targets[__builtin_ctz(rest)];
        if (target->merged[block]) {
            raster_unmerge_block(target, block);
        }
    }
}

bool raster_merge(raster_worker *worker, uint32_t block) {
    for (uint32_t rest = worker->state->targets & ROUTINE_COLOR_TARGETS; rest; rest &= rest - 1) {
        uint8_t *merged = &worker->targets[__builtin_ctz(rest)].merged[block];
        if (!*merged && !worker->state->defers) {
            return false;
        }
        *merged = 1;
    }
    return true;
}
