#include "geometry/shared.h"

#include "geometry/worker.h"

enum {
    PIECE_VERTICES = 2048,
    /* A chunk's indices are a sample of the mesh's, so its span is a little short at each end. */
    MARGIN_SHARE = 256,
    /* With fewer indices to a vertex, too much of the span may never be used. */
    INDICES_PER_VERTEX = 3,
};

static size_t bytes_for(const geometry_worker *worker, size_t count) {
    return base_align(count, IR_MAX_LANES) * (worker->state->layout->size + sizeof(float[4]));
}

/* Leaves them unclaimed where sharing would not pay, or would leave no room for primitives. */
static void claim(geometry_worker *worker, geometry_shared_vertices *shared, geometry_span span) {
    const base_heap *heap = worker->sink->share->heap;
    uint32_t margin = (span.highest - span.lowest) / MARGIN_SHARE;
    uint32_t first = span.lowest - base_min_unsigned(span.lowest, margin);
    uint64_t count = (uint64_t)span.highest + margin + 1 - first;
    if (count * INDICES_PER_VERTEX > worker->draw->ranges[0].count ||
        bytes_for(worker, count) > heap->size - heap->size / 3) {
        return;
    }
    shared->generation = heap->generation;
    shared->first_index = first;
    shared->count = (uint32_t)count;
    shared->records = geometry_allocate(worker, bytes_for(worker, count));
    if (shared->records) {
        shared->positions = (void *)(shared->records +
                                     base_align(count, IR_MAX_LANES) * worker->state->layout->size);
    }
    atomic_store(&shared->next_piece, 0);
    atomic_store(&shared->finished_pieces, 0);
}

static void shade_piece(geometry_worker *worker, const geometry_shared_vertices *shared,
                        uint32_t piece) {
    uint32_t first = piece * PIECE_VERTICES;
    routine_vertex_output output = {
        .count = base_min_unsigned(shared->count - first, PIECE_VERTICES),
        .records = shared->records + (size_t)first * worker->state->layout->size,
        .positions = shared->positions[first],
    };
    worker->indices->count_up(worker->elements, output.count,
                              shared->first_index + first + worker->draw->ranges[0].base_vertex, 1);
    worker->indices->count_up(worker->instances, output.count, 0, 0);
    geometry_shade_vertices(worker, output);
}

static void help_to_shade(geometry_worker *worker, geometry_shared_vertices *shared) {
    uint32_t pieces = (shared->count + PIECE_VERTICES - 1) / PIECE_VERTICES;
    while (atomic_load(&shared->next_piece) < pieces) {
        uint32_t piece = atomic_fetch_add(&shared->next_piece, 1);
        if (piece < pieces) {
            shade_piece(worker, shared, piece);
            atomic_fetch_add(&shared->finished_pieces, 1);
        }
    }
    while (atomic_load(&shared->finished_pieces) < pieces) {
        sched_yield();
    }
    worker->has_failed |=
        routine_is_cancelled(worker->state->shaders[IR_STAGE_VERTEX]->data.resources.watch);
}

bool geometry_find_shared_vertices(geometry_worker *worker, geometry_span span) {
    geometry_shared_vertices *shared = worker->draw->shared;
    uint32_t generation = worker->sink->share->heap->generation;
    base_spin_acquire(&shared->lock);
    if (shared->generation != generation) {
        claim(worker, shared, span);
    }
    bool has_span = shared->generation == generation && shared->records &&
                    span.lowest >= shared->first_index &&
                    span.highest - shared->first_index < shared->count;
    base_spin_release(&shared->lock);

    if (has_span) {
        help_to_shade(worker, shared);
    }
    return has_span;
}
