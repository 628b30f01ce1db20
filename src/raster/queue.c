/* The queues of quads and spans, which let one call of a routine shade many primitives. */
#include "raster/worker.h"

enum {
    POSITION_BITS = (1 << ROUTINE_PLACE_COVERAGE) - 1
};

typedef uint32_t quad_words __attribute__((vector_size(16), aligned(4), may_alias));

static void run(raster_worker *worker, const routine *called, uint32_t count) {
    const raster_state *state = worker->state;
    worker->job.count = count;
    routine_run(called, &state->data, &worker->job, state->uniforms, worker->tile->scratch);
    for (uint32_t lane = 0; state->routine_counts && lane < called->lanes; lane++) {
        worker->samples_passed += worker->job.passed[lane];
    }
}

static uint32_t last_lane(const raster_worker *worker) {
    return worker->state->quad_routine->lanes - 1;
}

static bool is_in_open_vector(const raster_worker *worker, uint32_t place) {
    bool is_found = false;
    for (uint32_t lane = worker->lane_count & ~last_lane(worker); lane < worker->lane_count;
         lane += IR_QUAD_LANES) {
        is_found |= (worker->places[lane] & POSITION_BITS) == place;
    }
    return is_found;
}

static void append(raster_worker *worker, uint32_t setup, quad_words places) {
    *(quad_words *)(worker->lane_setups + worker->lane_count) = (quad_words){0} + setup;
    *(quad_words *)(worker->places + worker->lane_count) = places;
    worker->lane_count += IR_QUAD_LANES;
}

/* A routine writes back even what it does not cover, so the filler is a quad that the vector does
 * not have. The tile's first block always exists, and has one to spare. */
static void close_vector(raster_worker *worker) {
    const uint32_t *filler = worker->pixel_places;
    while (is_in_open_vector(worker, *filler)) {
        filler += IR_QUAD_LANES;
    }
    while (worker->lane_count & last_lane(worker)) {
        append(worker, worker->lane_setups[worker->lane_count - 1], *(const quad_words *)filler);
    }
}

void raster_run_quads(raster_worker *worker) {
    if (worker->lane_count) {
        close_vector(worker);
        run(worker, worker->state->quad_routine, worker->lane_count);
        worker->lane_count = 0;
    }
}

void raster_run_spans(raster_worker *worker) {
    if (worker->span_count) {
        run(worker, worker->state->span_routine, worker->span_count);
        worker->span_count = 0;
    }
}

static quad_words lane_coverage(uint64_t coverage, uint32_t samples) {
    quad_words lanes = {0};
    for (uint32_t sample = 0; sample < samples; sample++) {
        uint32_t bits = (uint32_t)(coverage >> FORMAT_BLOCK_PIXELS * sample);
        quad_words is_covered = (quad_words)(((quad_words){1, 2, 4, 8} & bits) != 0);
        lanes |= is_covered & 1U << (ROUTINE_PLACE_COVERAGE + sample);
    }
    return lanes;
}

void raster_queue_quads(raster_worker *worker, uint32_t setup, uint32_t row, uint32_t pixel,
                        uint64_t coverage) {
    if (worker->samples > 1) {
        raster_unmerge(worker, row * RASTER_TILE_SIDE_BLOCKS + pixel / FORMAT_BLOCK_PIXELS);
    }
    uint64_t pixels = coverage | coverage >> 32;
    pixels |= pixels >> 16;
    pixels |= pixels >> 2;
    for (uint32_t quads = (pixels | pixels >> 1) & 0x1111; quads; quads &= quads - 1) {
        uint32_t first = (uint32_t)__builtin_ctz(quads);
        quad_words places =
            *(const quad_words *)(worker->pixel_places + pixel + first) + raster_row_place(row);
        if (is_in_open_vector(worker, places[0])) {
            close_vector(worker);
        }
        append(worker, setup, places | lane_coverage(coverage >> first, worker->samples));
        if (worker->lane_count >= RASTER_QUEUE_LANES) {
            raster_run_quads(worker);
        }
    }
}

void raster_unmerge(raster_worker *worker, uint32_t block) {
    for (uint32_t rest = worker->state->targets & RASTER_COLOR_TARGETS; rest; rest &= rest - 1) {
        const raster_surface_tile *target = &worker->targets[__builtin_ctz(rest)];
        if (target->merged[block]) {
            raster_unmerge_block(target, block);
        }
    }
}

bool raster_merge(raster_worker *worker, uint32_t block) {
    for (uint32_t rest = worker->state->targets & RASTER_COLOR_TARGETS; rest; rest &= rest - 1) {
        uint8_t *merged = &worker->targets[__builtin_ctz(rest)].merged[block];
        if (!*merged && !worker->state->defers) {
            return false;
        }
        *merged = 1;
    }
    return true;
}
