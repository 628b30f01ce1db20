/* Follows a tile's runs, hands their primitives to set-up and coverage, and decides when the pixels
 * of deferred draws are shaded. */
#include "raster/worker.h"

enum {
    LAST_ID = 1 << 30,
    SCOUTED_BATCHES = 2,
};

_Static_assert(offsetof(raster_worker, extra_setups) == ROUTINE_EXTRA_DISTANCE &&
                   sizeof(routine_extra_setup) == sizeof(routine_setup),
               "one offset finds both parts of a set-up");

/* Primitives from as many runs as share their state, with the last repeated to fill a vector. */
typedef struct primitive_batch {
    routine_primitive primitives[RASTER_MAX_SHAPES + IR_MAX_LANES];
    uint32_t count;
    routine_primitive_kind kind;
    const raster_state *state;
} primitive_batch;

typedef struct run_cursor {
    const uint8_t *heap;
    const raster_run *run;
    uint32_t taken;
} run_cursor;

static void number_pixels(raster_worker *worker) {
    for (uint32_t y = 0; y < FORMAT_BLOCK_SIDE; y++) {
        for (uint32_t x = 0; x < FORMAT_TILE_SIDE; x++) {
            uint32_t pixel = raster_pixel_in_row(x, y);
            worker->pixel_x[pixel] = (float)x;
            worker->pixel_y[pixel] = (float)y;
            worker->pixel_places[pixel] =
                x << ROUTINE_PLACE_X | y << ROUTINE_PLACE_Y | pixel << ROUTINE_PLACE_PIXEL;
        }
    }
    for (uint32_t y = 0; y < FORMAT_TILE_SIDE; y++) {
        for (uint32_t x = 0; x < FORMAT_BLOCK_SIDE; x++) {
            worker->block_y[y / FORMAT_BLOCK_SIDE][format_pixel_in_block(x, y)] = (float)y;
        }
        worker->rows[y].ids =
            &worker->ids[0][y / FORMAT_BLOCK_SIDE * ROUTINE_ROW_PIXELS + raster_pixel_in_row(0, y)];
        /* Addresses are worked out even where no depth is tested, and NULL allows no offset. */
        worker->rows[y].depths = worker->rows[y].ids;
    }
}

raster_worker *raster_worker_create(base_budget *budget, base_instruction_set instructions) {
    raster_worker *worker = base_allocate_bulk(budget, sizeof *worker);
    if (!worker) {
        return NULL;
    }
    worker->set_up = BASE_CHOOSE_KERNEL(raster_set_up, instructions);
    worker->cover = BASE_CHOOSE_KERNEL(raster_cover, instructions);
    worker->shade_visible = BASE_CHOOSE_KERNEL(raster_shade_visible, instructions);
    worker->first_id = 1;
    worker->job = (routine_fragment_job){
        .setups = worker->setups,
        .spans = worker->spans,
        .pixel_x = worker->pixel_x,
        .pixel_y = worker->pixel_y,
        .lane_setups = worker->lane_setups,
        .places = worker->places,
    };
    number_pixels(worker);
    return worker;
}

void raster_worker_destroy(raster_worker *worker) {
    base_free_bulk(worker);
}

static void set_farthest(raster_worker *worker, int32_t depth) {
    for (uint32_t block = 0; block < RASTER_TILE_BLOCKS; block++) {
        worker->farthest[block] = depth;
    }
    worker->farthest_in_tile = depth;
    worker->drawn_blocks = (raster_block_set){0};
}

static void prepare_depths(raster_worker *worker, const raster_surface_tile *target) {
    bool is_clear = target->clear && target->clear->is_pending;
    set_farthest(worker, is_clear ? (int32_t)target->clear->words[0] : INT32_MAX);
    for (uint32_t y = 0; y < base_align((uint32_t)target->pixels.top, FORMAT_BLOCK_SIDE); y += 2) {
        worker->rows[y].depths = (int32_t *)format_pixel_at(&target->plane, 0, y);
    }
}

/* A target that no draw in the tile uses, as stencil often is, is never touched. */
static void prepare_targets(raster_worker *worker, uint32_t targets) {
    for (uint32_t rest = targets & ~worker->ready_targets; rest; rest &= rest - 1) {
        uint32_t number = (uint32_t)__builtin_ctz(rest);
        raster_surface_tile *target = &worker->targets[number];
        *target = raster_surface_tile_at(&worker->tile->framebuffer->targets[number],
                                         worker->tile->place);
        worker->job.targets[number] = target->plane;
        if (number == ROUTINE_DEPTH_TARGET) {
            prepare_depths(worker, target);
        }
        raster_write_clear(target);
    }
    worker->ready_targets |= targets;
}

/* Afterwards no set-up is in use. */
static void shade_everything(raster_worker *worker) {
    const raster_state *current = worker->state;
    raster_shade_columns(worker);
    for (uint32_t i = 0; i < worker->deferred_count; i++) {
        worker->state = worker->deferred[i].state;
        prepare_targets(worker, worker->state->targets);
        worker->shade_visible(worker, &worker->deferred[i]);
    }
    worker->state = current;

    worker->first_id += (int32_t)(worker->setup_count * sizeof(routine_setup));
    if (worker->first_id > LAST_ID) {
        memset(worker->ids, 0, sizeof worker->ids);
        worker->first_id = 1;
    }
    worker->deferred_count = 0;
    worker->setup_count = 0;
}

static void leave_state(raster_worker *worker) {
    raster_shade_columns(worker);
    if (worker->samples_passed) {
        atomic_fetch_add_explicit(worker->state->samples_passed, worker->samples_passed,
                                  memory_order_relaxed);
        worker->samples_passed = 0;
    }
}

/* Deferred pixels can wait while later draws either hide them wholly or leave colours alone. */
static bool needs_deferred_pixels(const raster_worker *worker, const raster_state *state) {
    uint32_t colors = state->targets & ROUTINE_COLOR_TARGETS;
    if (!worker->deferred_count || !colors) {
        return false;
    }
    return !state->defers || colors != (worker->deferred[0].state->targets & ROUTINE_COLOR_TARGETS);
}

static void enter_state(raster_worker *worker, const raster_state *state) {
    leave_state(worker);
    if (needs_deferred_pixels(worker, state)) {
        shade_everything(worker);
    }
    worker->state = state;
    prepare_targets(worker,
                    state->defers ? state->targets & ~ROUTINE_COLOR_TARGETS : state->targets);
    if (state->may_move_farther) {
        set_farthest(worker, INT32_MAX);
    }
}

static void defer_shapes(raster_worker *worker) {
    const raster_shapes *shapes = &worker->shapes;
    uint32_t count = worker->deferred_count;
    if (!count || worker->deferred[count - 1].state != worker->state) {
        worker->deferred[worker->deferred_count++] = (raster_deferred){
            .state = worker->state, .first_setup = shapes->first_setup, .extent = shapes->extent};
    }

    raster_deferred *last = &worker->deferred[worker->deferred_count - 1];
    last->end_setup = worker->setup_count * (uint32_t)sizeof(routine_setup);
    last->extent = (base_rectangle){
        base_min(last->extent.left, shapes->extent.left),
        base_min(last->extent.bottom, shapes->extent.bottom),
        base_max(last->extent.right, shapes->extent.right),
        base_max(last->extent.top, shapes->extent.top),
    };
}

static void draw_primitives(raster_worker *worker, const primitive_batch *batch) {
    uint32_t count = batch->count;
    if (batch->state != worker->state) {
        enter_state(worker, batch->state);
    }
    if (worker->setup_count + RASTER_MAX_SHAPES > ROUTINE_MAX_SETUPS ||
        worker->deferred_count == RASTER_MAX_DEFERRED) {
        shade_everything(worker);
    }
    worker->shapes.first_setup = worker->setup_count * (uint32_t)sizeof(routine_setup);
    worker->set_up(worker, batch->kind, batch->primitives, count);
    if (!worker->shapes.present) {
        return;
    }

    if (worker->state->quad_routine) {
        worker->setup_count += count;
    }
    if (worker->state->defers) {
        defer_shapes(worker);
    }
    worker->cover(worker);
}

/* The next primitives of the cursor's run, and at most `most`. */
static const routine_primitive *take(run_cursor *cursor, uint32_t most, uint32_t *count) {
    const routine_primitive *first =
        (const routine_primitive *)(cursor->heap + cursor->run->primitives) + cursor->taken;
    *count = base_min_unsigned(cursor->run->count - cursor->taken, most);
    cursor->taken += *count;
    if (cursor->taken == cursor->run->count) {
        cursor->run = cursor->run->next;
        cursor->taken = 0;
    }
    return first;
}

/* Runs were written a phase ago, perhaps by another core. A second cursor goes ahead of the first
 * and asks for them. */
static void scout_ahead(run_cursor *scout, uint32_t distance) {
    for (uint32_t count; distance && scout->run; distance -= count) {
        __builtin_prefetch(scout->run->next);
        base_prefetch(scout->run->state, sizeof(raster_state));
        const routine_primitive *first = take(scout, distance, &count);
        base_prefetch(first, count * sizeof *first);
    }
    __builtin_prefetch(scout->run);
}

/* Asking for the vertices a batch ahead hides the wait for them. */
static void fill_batch(run_cursor *cursor, primitive_batch *batch) {
    const uint8_t *heap = cursor->heap;
    routine_primitive *next = batch->primitives;
    batch->count = 0;
    if (!cursor->run) {
        return;
    }
    batch->kind = cursor->run->kind;
    batch->state = cursor->run->state;
    __builtin_prefetch(batch->state->uniforms);
    do {
        uint32_t count;
        const routine_primitive *source = take(cursor, RASTER_MAX_SHAPES - batch->count, &count);
        for (uint32_t i = 0; i < count; i++) {
            __builtin_prefetch(heap + source[i].vertices[0]);
            __builtin_prefetch(heap + source[i].vertices[1]);
            __builtin_prefetch(heap + source[i].vertices[2]);
            *next++ = source[i];
        }
        batch->count += count;
    } while (batch->count < RASTER_MAX_SHAPES && cursor->run &&
             cursor->run->state == batch->state && cursor->run->kind == batch->kind);

    for (uint32_t i = 0; i < IR_MAX_LANES - 1; i++) {
        next[i] = next[-1];
    }
}

static bool has_work(const primitive_batch *batch) {
    return batch->count && !routine_is_cancelled(batch->state->data.resources.watch);
}

void raster_draw_tile(raster_worker *worker, const raster_tile_job *job) {
    worker->tile = job;
    worker->state = NULL;
    worker->samples = job->framebuffer->samples;
    worker->ready_targets = 0;
    worker->job.left = (float)(job->place.column * FORMAT_TILE_SIDE);
    worker->job.bottom = (float)(job->place.row * FORMAT_TILE_SIDE);
    worker->job.vertices = job->heap;

    run_cursor cursor = {job->heap, job->runs, 0};
    primitive_batch batches[2];
    run_cursor scout = cursor;
    scout_ahead(&scout, (1 + SCOUTED_BATCHES) * RASTER_MAX_SHAPES);
    fill_batch(&cursor, &batches[0]);
    for (uint32_t current = 0; has_work(&batches[current]); current = !current) {
        fill_batch(&cursor, &batches[!current]);
        scout_ahead(&scout, batches[current].count);
        draw_primitives(worker, &batches[current]);
    }
    leave_state(worker);
    shade_everything(worker);
}
