/* Runs a batch, in rounds of two parallel phases.
 *
 * First the threads cut chunks off the draws and run the geometry stage on them, until the draws
 * end or the heap is nearly full. Each chunk has its own runs, which are then linked tile by tile
 * in chunk order: that is the API's order, with no lock. Then the threads claim tiles. A chunk that
 * did not fit is dropped with all after it, and the next round starts from there.
 *
 * Cancelling makes chunks fail and tiles end early, and no further round begins. */
#include "render/batch/batch.h"

#include "base/claims.h"
#include "base/pool.h"
#include "base/spin.h"
#include "render/area.h"

enum {
    MAX_ROUND_CHUNKS = 2048,
    SMALLEST_CHUNK = 256,
    CHUNKS_PER_THREAD = 8,
    /* The heap starts small and grows to its budget as rounds fill it. */
    FIRST_HEAP_SIZE = 1 << 20,
    HEAP_GROWTH = 4,
    HEAP_BUDGET = 48 << 20,
    HEAP_BUDGET_PER_THREAD = 2 << 20,
    HEAP_PARTS_OF_LIMIT = 4,
    LARGE_CHUNK_SIZE = 1 << 20,
    LARGEST_HEAP = 1 << 30,
};

typedef struct thread_memory {
    geometry_worker *geometry;
    raster_worker *raster;
    raster_binner binner;
    void *scratch;
    size_t scratch_size;
    geometry_chunk chunk;
} thread_memory;

typedef struct chunk_result {
    geometry_cursor start;
    raster_run *runs; /* Latest first. */
    geometry_tally *tallies;
    bool fits;
} chunk_result;

struct render_scheduler {
    render_context *context;
    thread_memory *threads[BASE_MAX_THREADS];
    raster_framebuffer framebuffer;
    raster_grid grid;
    uint32_t chunk_budget;

    raster_run **tile_runs; /* For each tile. All NULL between rounds. */
    uint32_t *busy_tiles;
    uint32_t tile_runs_capacity, busy_tiles_capacity;
    uint32_t busy_count;
    const render_visit *visit;
    base_claims drawn_tiles, shown_tiles;

    base_heap heap;
    base_spin_lock lock; /* Over the cursor and the count of chunks. */
    geometry_cursor cursor;
    uint32_t chunk_count;
    chunk_result chunks[MAX_ROUND_CHUNKS];
};

void render_scheduler_destroy(render_scheduler *scheduler) {
    if (!scheduler) {
        return;
    }
    for (uint32_t i = 0; i < BASE_MAX_THREADS; i++) {
        thread_memory *memory = scheduler->threads[i];
        if (memory) {
            geometry_worker_destroy(memory->geometry);
            raster_worker_destroy(memory->raster);
            raster_binner_free(&memory->binner);
            base_free_bulk(memory->scratch);
            base_free(memory);
        }
    }
    base_free(scheduler->tile_runs);
    base_free(scheduler->busy_tiles);
    base_free_bulk(scheduler->heap.bytes);
    base_free(scheduler);
}

/* NULL if memory ran out. Any thread but the caller's can then simply stay out of the work. */
static thread_memory *memory_of(render_scheduler *scheduler, uint32_t thread) {
    const render_context *context = scheduler->context;
    base_budget *budget = context->options.budget;
    if (!scheduler->threads[thread]) {
        scheduler->threads[thread] = base_allocate(sizeof(thread_memory));
    }
    thread_memory *memory = scheduler->threads[thread];
    if (!memory) {
        return NULL;
    }
    if (!memory->geometry) {
        memory->geometry = geometry_worker_create(budget, context->instructions);
    }
    if (!memory->raster) {
        memory->raster = raster_worker_create(budget, context->instructions);
    }
    if (!memory->scratch || memory->scratch_size < context->batch.scratch_size) {
        base_free_bulk(memory->scratch);
        memory->scratch_size = context->batch.scratch_size;
        memory->scratch = base_allocate_bulk(budget, memory->scratch_size);
    }
    bool is_whole = memory->geometry && memory->raster && memory->scratch &&
                    raster_binner_prepare(&memory->binner, scheduler->grid, context->instructions);
    return is_whole ? memory : NULL;
}

/* The rest of the heap is for the chunks that are under way. */
static bool heap_is_nearly_full(const render_scheduler *scheduler) {
    const base_heap *heap = &scheduler->heap;
    size_t rest = base_min_size(heap->size / 4,
                                (size_t)scheduler->context->options.threads * LARGE_CHUNK_SIZE);
    return atomic_load_explicit(&heap->used, memory_order_relaxed) > heap->size - rest;
}

static chunk_result *claim_chunk(render_scheduler *scheduler, geometry_chunk *chunk) {
    chunk_result *result = NULL;
    base_spin_acquire(&scheduler->lock);
    if (scheduler->cursor.draw && scheduler->chunk_count < MAX_ROUND_CHUNKS &&
        !heap_is_nearly_full(scheduler) && !render_is_cancelled(scheduler->context)) {
        result = &scheduler->chunks[scheduler->chunk_count++];
        result->start = scheduler->cursor;
        geometry_cut_chunk(&scheduler->cursor, scheduler->chunk_budget,
                           BASE_CHOOSE_KERNEL(geometry_indices, scheduler->context->instructions),
                           chunk);
    }
    base_spin_release(&scheduler->lock);
    return result;
}

typedef struct binning {
    raster_binner *binner;
    raster_run_sink sink;
} binning;

static bool bin_output(void *data, const routine_primitive_list *output) {
    binning *own = data;
    return raster_bin(own->binner, output, &own->sink);
}

static void run_chunks(void *data, uint32_t thread) {
    render_scheduler *scheduler = data;
    thread_memory *memory = memory_of(scheduler, thread);
    if (!memory) {
        return;
    }
    base_heap_share share = {.heap = &scheduler->heap};
    binning own = {&memory->binner, {.primitives = &share, .runs.heap = &scheduler->heap}};
    geometry_sink sink = {&share, memory->scratch, bin_output, &own, NULL};
    for (bool fits = true; fits;) {
        chunk_result *result = claim_chunk(scheduler, &memory->chunk);
        if (!result) {
            return;
        }
        own.sink.latest = NULL;
        fits = result->fits = geometry_run_chunk(memory->geometry, &memory->chunk, &sink);
        result->runs = own.sink.latest;
        result->tallies = sink.tallies;
    }
}

/* Winds the cursor back to the first chunk that did not fit. */
static void drop_unfit_chunks(render_scheduler *scheduler) {
    for (uint32_t i = 0; i < scheduler->chunk_count; i++) {
        if (!scheduler->chunks[i].fits) {
            scheduler->cursor = scheduler->chunks[i].start;
            scheduler->chunk_count = i;
        }
    }
}

static void link_runs(render_scheduler *scheduler) {
    for (uint32_t i = scheduler->chunk_count; i--;) {
        for (raster_run *run = scheduler->chunks[i].runs, *next; run; run = next) {
            next = run->next;
            run->next = scheduler->tile_runs[run->tile];
            scheduler->tile_runs[run->tile] = run;
        }
    }
    scheduler->busy_count = 0;
    for (uint32_t tile = 0; tile < raster_grid_tiles(scheduler->grid); tile++) {
        if (scheduler->tile_runs[tile]) {
            scheduler->busy_tiles[scheduler->busy_count++] = tile;
        }
    }
}

static void draw_tile(render_scheduler *scheduler, const thread_memory *memory, uint32_t tile) {
    raster_grid grid = scheduler->grid;
    raster_tile_job job = {
        .framebuffer = &scheduler->framebuffer,
        .place = {tile % grid.columns, tile / grid.columns % grid.rows,
                  tile / grid.columns / grid.rows},
        .runs = scheduler->tile_runs[tile],
        .heap = scheduler->heap.bytes,
        .scratch = memory->scratch,
    };
    if (!render_is_cancelled(scheduler->context)) {
        raster_draw_tile(memory->raster, &job);
    }
    if (scheduler->visit) {
        render_show_tile(scheduler->visit, job.place);
    }
}

static void show_if_idle(const render_scheduler *scheduler, uint32_t number) {
    raster_grid grid = scheduler->grid;
    raster_tile_place place = render_area_tile(scheduler->visit->area, number);
    if (place.column >= grid.columns || place.row >= grid.rows ||
        !scheduler->tile_runs[place.row * grid.columns + place.column]) {
        render_show_tile(scheduler->visit, place);
    }
}

/* The tiles that are only shown come last, where their small size evens the threads out. */
static void run_tiles(void *data, uint32_t thread) {
    render_scheduler *scheduler = data;
    const thread_memory *memory = memory_of(scheduler, thread);
    if (!memory) {
        return;
    }
    uint32_t item;
    base_claimant own = base_claimant_for(&scheduler->drawn_tiles, thread);
    while (base_claim(&scheduler->drawn_tiles, &own, &item)) {
        draw_tile(scheduler, memory, scheduler->busy_tiles[item]);
    }
    own = base_claimant_for(&scheduler->shown_tiles, thread);
    while (base_claim(&scheduler->shown_tiles, &own, &item)) {
        show_if_idle(scheduler, item);
    }
}

static void finish_round(render_scheduler *scheduler, const render_visit *visit) {
    link_runs(scheduler);
    scheduler->visit = visit;
    uint32_t shown = visit ? render_area_tile_count(visit->area) : 0;
    uint32_t threads = base_min_unsigned(scheduler->context->options.threads,
                                         base_max_unsigned(scheduler->busy_count + shown, 1));
    base_claims_open(&scheduler->drawn_tiles, scheduler->busy_count, threads);
    base_claims_open(&scheduler->shown_tiles, shown, threads);
    base_pool_run(threads, run_tiles, scheduler);

    for (uint32_t i = 0; i < scheduler->busy_count; i++) {
        scheduler->tile_runs[scheduler->busy_tiles[i]] = NULL;
    }
    for (uint32_t i = 0; i < scheduler->chunk_count; i++) {
        for (const geometry_tally *tally = scheduler->chunks[i].tallies; tally;
             tally = tally->next) {
            render_apply_tally(tally);
        }
    }
}

/* The heap is empty. Failure leaves it as it was. */
static bool resize_heap(render_scheduler *scheduler, size_t size) {
    uint8_t *bytes =
        size <= LARGEST_HEAP ? base_allocate_bulk(scheduler->context->options.budget, size) : NULL;
    if (bytes) {
        base_free_bulk(scheduler->heap.bytes);
        scheduler->heap.bytes = bytes;
        scheduler->heap.size = size - ROUTINE_READ_SLACK - 2 * BASE_CACHE_LINE;
    }
    return bytes != NULL;
}

static bool grow_heap_within_budget(render_scheduler *scheduler) {
    size_t threads = scheduler->context->options.threads;
    size_t budget = base_budget_share(scheduler->context->options.budget, HEAP_PARTS_OF_LIMIT,
                                      base_max_size(HEAP_BUDGET, threads * HEAP_BUDGET_PER_THREAD));
    size_t size = base_align(scheduler->heap.size, FIRST_HEAP_SIZE);
    return size < budget && resize_heap(scheduler, base_min_size(size * HEAP_GROWTH, budget));
}

/* After a round in which not even the first chunk fitted. Returns false if nothing can help. */
static bool make_room(render_scheduler *scheduler, uint32_t threads) {
    if (grow_heap_within_budget(scheduler) || threads > 1) {
        return true;
    }
    if (scheduler->chunk_budget > 1) {
        scheduler->chunk_budget /= 2;
        return true;
    }
    return resize_heap(scheduler, 2 * base_align(scheduler->heap.size, FIRST_HEAP_SIZE));
}

/* Returns false if it gave up before the last round. */
static bool run_rounds(render_scheduler *scheduler, const render_visit *visit) {
    const render_context *context = scheduler->context;
    size_t chunks = context->batch.weight / scheduler->chunk_budget + 1;
    uint32_t usual_threads = (uint32_t)base_min_size(context->options.threads, chunks);
    for (uint32_t threads = usual_threads; scheduler->cursor.draw;) {
        base_heap_empty(&scheduler->heap);
        scheduler->chunk_count = 0;
        base_pool_run(threads, run_chunks, scheduler);
        if (render_is_cancelled(context)) {
            return false;
        }
        drop_unfit_chunks(scheduler);
        if (!scheduler->chunk_count) {
            if (!make_room(scheduler, threads)) {
                return false;
            }
            threads = 1;
            continue;
        }

        finish_round(scheduler, scheduler->cursor.draw ? NULL : visit);
        if (scheduler->cursor.draw && heap_is_nearly_full(scheduler)) {
            grow_heap_within_budget(scheduler);
        }
        threads = usual_threads;
    }
    return true;
}

static void describe_framebuffer(render_scheduler *scheduler, const render_framebuffer *source) {
    for (uint32_t number = 0; number < ROUTINE_TARGET_COUNT; number++) {
        render_surface surface = render_target_of(source, number);
        scheduler->framebuffer.targets[number] = render_raster_surface(surface);
        if (surface.image && surface.image->merged_blocks) {
            atomic_store(&surface.image->is_unsettled, true);
        }
    }
    scheduler->framebuffer.samples = source->samples;
    scheduler->grid = (raster_grid){raster_tiles_across(source->width),
                                    raster_tiles_across(source->height), source->layers};
}

static bool prepare(render_context *context) {
    if (!context->scheduler) {
        context->scheduler = base_allocate(sizeof *context->scheduler);
    }
    render_scheduler *scheduler = context->scheduler;
    if (!scheduler) {
        return false;
    }
    const render_batch *batch = &context->batch;
    size_t share = batch->weight / context->options.threads / CHUNKS_PER_THREAD;
    scheduler->context = context;
    scheduler->cursor = (geometry_cursor){.draw = batch->first_draw};
    scheduler->chunk_budget = (uint32_t)base_min_size(base_max_size(share, SMALLEST_CHUNK),
                                                      GEOMETRY_MAX_CHUNK_PRIMITIVES);
    describe_framebuffer(scheduler, &batch->framebuffer);

    size_t tiles = raster_grid_tiles(scheduler->grid);
    return base_reserve(&scheduler->tile_runs, &scheduler->tile_runs_capacity, tiles,
                        sizeof(void *)) &&
           base_reserve(&scheduler->busy_tiles, &scheduler->busy_tiles_capacity, tiles,
                        sizeof(uint32_t)) &&
           (scheduler->heap.bytes || resize_heap(scheduler, FIRST_HEAP_SIZE)) &&
           memory_of(scheduler, 0);
}

void render_run_batch(render_context *context, const render_visit *visit) {
    bool has_run =
        context->batch.first_draw && prepare(context) && run_rounds(context->scheduler, visit);
    context->has_failed |= context->batch.first_draw && !has_run && !render_is_cancelled(context);
    if (visit && !has_run) {
        render_show_all_tiles(context, visit);
    }
    render_batch_reset(context);
}
