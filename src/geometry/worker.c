/* Takes a chunk through the steps that worker.h lists, a group of pieces at a time. */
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
        base_free(worker->patches.bytes);
        geometry_tessellator_free(&worker->tessellator);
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

void geometry_run_shader(geometry_worker *worker, ir_stage stage, const void *job) {
    const geometry_shader *shader = worker->state->shaders[stage];
    routine_run(shader->routine, &shader->data, job, worker->draw->uniforms[stage],
                worker->sink->scratch);
    worker->has_failed |= routine_is_cancelled(shader->data.resources.watch);
}

routine_vertex_output geometry_open_records(geometry_worker *worker, uint32_t count) {
    routine_vertex_output output = {.count = count, .positions = worker->positions[0]};
    const geometry_shader *amplifier = worker->state->shaders[IR_STAGE_GEOMETRY];
    size_t size = amplifier ? amplifier->stage->input.size : worker->state->layout->size;
    size_t room = base_align(count, IR_MAX_LANES) * size;
    if (amplifier) {
        output.records = geometry_grow(worker, &worker->shader_inputs, room)
                             ? worker->shader_inputs.bytes
                             : NULL;
        return output;
    }
    worker->has_failed |= !base_heap_reserve(worker->sink->share, room);
    worker->records = worker->sink->share->next;
    worker->record_positions = worker->positions;
    output.records = geometry_allocate(worker, count * size);
    return output;
}

void geometry_forward(geometry_worker *worker, ir_primitive primitive) {
    if (worker->state->shaders[IR_STAGE_GEOMETRY]) {
        geometry_amplify(worker);
        return;
    }
    geometry_batch batch = {
        .kind = geometry_kind_of(primitive),
        .count = worker->primitive_count,
        .base = worker->records,
        .corners = worker->corners,
        .is_scattered = worker->uses_shared,
        .ids = worker->state->needs_primitive_ids ? worker->primitive_ids : NULL,
    };
    geometry_send(worker, &batch);
}

static void shade_and_forward(geometry_worker *worker) {
    base_heap_share *share = worker->sink->share;
    routine_vertex_output output = geometry_open_records(worker, worker->vertex_count);
    if (!output.records) {
        return;
    }
    geometry_shade_vertices(worker, output);
    uint32_t end = share->next;
    uint32_t listed = worker->list.count;
    geometry_forward(worker, geometry_drawn_primitive(worker->draw->shape.topology));

    /* Vertices of which nothing is seen give their memory back, while it is still in cache. */
    if (!worker->state->shaders[IR_STAGE_GEOMETRY] && share->next == end &&
        worker->list.count == listed) {
        share->next = worker->records;
    }
}

static void forward_shared(geometry_worker *worker) {
    const geometry_shared_vertices *shared = worker->draw->shared;
    worker->records = base_heap_offset(worker->sink->share->heap, shared->records);
    worker->record_positions = shared->positions;
    geometry_forward(worker, geometry_drawn_primitive(worker->draw->shape.topology));
}

static void run_group(geometry_worker *worker, const geometry_piece *pieces, uint32_t count) {
    worker->draw = pieces->start.draw;
    worker->state = worker->draw->state;
    worker->range = pieces->start.range;
    geometry_gather_vertices(worker, pieces, count);
    if (worker->state->shaders[IR_STAGE_EVALUATION]) {
        geometry_tessellate(worker);
    } else if (worker->uses_shared) {
        forward_shared(worker);
    } else {
        shade_and_forward(worker);
    }
}

/* Whether one call of the vertex routine can serve both. */
static bool can_join(const geometry_cursor *first, const geometry_cursor *second) {
    return first->draw == second->draw &&
           (first->range == second->range || !first->draw->state->needs_draw_parameters);
}

bool geometry_run_chunk(geometry_worker *worker, const geometry_chunk *chunk, geometry_sink *sink) {
    worker->sink = sink;
    worker->has_failed = false;
    sink->tallies = NULL;
    worker->last_tally = &sink->tallies;

    const geometry_piece *pieces = chunk->pieces;
    uint32_t end = 0;
    for (uint32_t first = 0; first < chunk->piece_count && !worker->has_failed; first = end) {
        while (end < chunk->piece_count && can_join(&pieces[first].start, &pieces[end].start)) {
            end++;
        }
        run_group(worker, pieces + first, end - first);
    }
    geometry_flush_list(worker);
    return !worker->has_failed;
}
