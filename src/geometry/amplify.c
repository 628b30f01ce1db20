/* Runs the geometry shader on a group, and assembles the strips that it emits. */
#include "geometry/worker.h"

/* Records for one call of the routine: few enough to stay in cache. */
enum {
    USUAL_RECORDS = 1024
};

/* Adds the primitive that a vertex completes, given how many came before it in its strip. */
static void complete_primitive(const geometry_worker *worker, geometry_batch *batch,
                               uint32_t vertex, uint32_t position) {
    uint32_t corner_count = geometry_corners_of(batch->kind);
    if (position + 1 < corner_count) {
        return;
    }
    uint32_t size = worker->state->layout->size;
    uint32_t *corners = batch->corners + batch->count++ * corner_count;
    for (uint32_t i = 0; i < corner_count; i++) {
        corners[i] = (vertex + 1 - corner_count + i) * size;
    }

    /* Every other triangle of a strip turns over, about its provoking vertex. */
    if (corner_count == 3 && position % 2) {
        uint32_t *others = worker->state->cull.provokes_first ? corners + 1 : corners;
        uint32_t first = others[0];
        others[0] = others[1];
        others[1] = first;
    }
}

/* Packs the emitted records into the heap, and sends their primitives on. */
static void collect(geometry_worker *worker, const routine_geometry_job *job) {
    const ir_shader *shader = &worker->state->geometry_stage->shader;
    size_t size = worker->state->layout->size;
    size_t total = 0;
    for (uint32_t i = 0; i < job->count; i++) {
        total += job->emitted[i];
    }
    uint8_t *records = total ? geometry_allocate(worker, total * size) : NULL;
    if (!records) {
        return;
    }

    geometry_batch batch = {
        .kind = geometry_kind_of(shader->geometry.output),
        .base = base_heap_offset(worker->sink->share->heap, records),
        .corners = worker->window,
    };
    uint32_t vertex = 0;
    for (uint32_t i = 0; i < job->count; i++) {
        size_t first = i * (shader->geometry.max_vertices + (size_t)1);
        memcpy(records + vertex * size, job->records + first * size, job->emitted[i] * size);
        uint32_t position = 0;
        for (uint32_t k = 0; k < job->emitted[i]; k++) {
            position = job->strip_flags[first + k] ? 0 : position + 1;
            complete_primitive(worker, &batch, vertex++, position);
        }
    }
    if (batch.count) {
        geometry_send(worker, &batch);
    }
}

/* Spare lanes repeat the last primitive: on made-up input a shader's loop might never end. */
static void pad(geometry_worker *worker, uint32_t corner_count) {
    uint32_t *corners = worker->corners + worker->corner_count;
    for (uint32_t i = 0; i < IR_MAX_LANES * corner_count; i++) {
        corners[i] = (corners - corner_count)[i];
    }
    uint32_t *ids = worker->primitive_ids + worker->primitive_count;
    worker->indices->count_up(ids, IR_MAX_LANES, ids[-1], 0);
}

void geometry_amplify(geometry_worker *worker) {
    const geometry_state *state = worker->state;
    const routine_stage *stage = state->geometry_stage;
    uint32_t corner_count = routine_corner_count(stage->shader.geometry.input);
    uint32_t room = stage->shader.geometry.max_vertices + 1;
    uint32_t at_once = base_max_unsigned(USUAL_RECORDS / room / IR_MAX_LANES, 1) * IR_MAX_LANES;
    size_t records_size = (size_t)at_once * room * stage->output.size;
    size_t inputs_size = base_align(worker->vertex_count, IR_MAX_LANES) * stage->input.size;
    if (!geometry_grow(worker, &worker->shader_inputs, inputs_size) ||
        !geometry_grow(worker, &worker->shader_outputs,
                       records_size + sizeof(uint32_t) * at_once * (room + 1))) {
        return;
    }
    geometry_shade_vertices(worker, worker->shader_inputs.bytes);
    pad(worker, corner_count);

    routine_geometry_job job = {
        .inputs = worker->shader_inputs.bytes,
        .records = worker->shader_outputs.bytes,
        .emitted = (uint32_t *)(worker->shader_outputs.bytes + records_size),
    };
    job.strip_flags = job.emitted + at_once;
    for (uint32_t first = 0; first < worker->primitive_count && !worker->has_failed;
         first += at_once) {
        job.count = base_min_unsigned(at_once, worker->primitive_count - first);
        job.corners = worker->corners + first * corner_count;
        job.primitive_ids = worker->primitive_ids + first;
        routine_run(state->geometry_routine, &state->geometry_data, &job,
                    worker->draw->geometry_uniforms, worker->sink->scratch);
        collect(worker, &job);
    }
}
