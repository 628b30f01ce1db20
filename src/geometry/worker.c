#include "geometry/worker.h"

geometry_worker *geometry_worker_create(base_budget *budget, base_instruction_set instructions) {
    geometry_worker *worker = base_allocate_bulk(budget, sizeof *worker);
    if (worker) {
        worker->indices = BASE_CHOOSE_KERNEL(geometry_indices, instructions);
        worker->cull = BASE_CHOOSE_KERNEL(geometry_cull, instructions);
        worker->first_number = 1;
        worker->list.primitives = worker->primitives;
        worker->list.bounds = worker->bounds;
    }
    return worker;
}

void geometry_worker_destroy(geometry_worker *worker) {
    if (worker) {
        base_free(worker->shader_inputs.bytes);
        base_free(worker->shader_outputs.bytes);
        base_free_bulk(worker);
    }
}

void *geometry_allocate(geometry_worker *worker, size_t size) {
    void *memory = worker->has_failed ? NULL : base_heap_allocate(worker->sink->share, size);
    worker->has_failed = !memory;
    return memory;
}

bool geometry_grow(geometry_worker *worker, geometry_bytes *bytes, size_t size) {
    worker->has_failed |= !base_reserve(&bytes->bytes, &bytes->capacity, size, 1);
    return !worker->has_failed;
}

static void shade_into_heap(geometry_worker *worker) {
    base_heap_share *share = worker->sink->share;
    size_t size = worker->state->layout->size;
    if (!base_heap_reserve(share, base_align(worker->vertex_count, IR_MAX_LANES) * size)) {
        worker->has_failed = true;
        return;
    }
    worker->records = share->next;
    geometry_shade_vertices(worker, geometry_allocate(worker, worker->vertex_count * size));

    geometry_batch batch = {
        .kind = geometry_kind_of(geometry_topologies[worker->draw->topology].drawn),
        .count = worker->primitive_count,
        .base = worker->records,
        .corners = worker->corners,
        .ids = worker->state->needs_primitive_ids ? worker->primitive_ids : NULL,
    };
    uint32_t end = share->next;
    uint32_t listed = worker->list.count;
    geometry_send(worker, &batch);

    /* Vertices of which nothing is seen give their memory back, while it is still in cache. */
    if (share->next == end && worker->list.count == listed) {
        share->next = worker->records;
    }
}

static void run_group(geometry_worker *worker, const geometry_piece *pieces, uint32_t count) {
    worker->draw = pieces->start.draw;
    worker->state = worker->draw->state;
    geometry_gather_vertices(worker, pieces, count);
    if (worker->state->geometry_stage) {
        geometry_amplify(worker);
    } else {
        shade_into_heap(worker);
    }
}

bool geometry_run_chunk(geometry_worker *worker, const geometry_chunk *chunk, geometry_sink *sink) {
    worker->sink = sink;
    worker->has_failed = false;
    sink->tallies = NULL;
    worker->last_tally = &sink->tallies;

    const geometry_piece *pieces = chunk->pieces;
    uint32_t end = 0;
    for (uint32_t first = 0; first < chunk->piece_count && !worker->has_failed; first = end) {
        while (end < chunk->piece_count && pieces[end].start.draw == pieces[first].start.draw) {
            end++;
        }
        run_group(worker, pieces + first, end - first);
    }
    geometry_flush_list(worker);
    return !worker->has_failed;
}
