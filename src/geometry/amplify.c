/* Runs the geometry shader on a group, and assembles the strips that it emits. */
#include "geometry/worker.h"

/* Records for one call of the routine: few enough to stay in cache. A call has at least a vector of
 * invocations, and all that they can emit must fit in GEOMETRY_MAX_CHUNK_PRIMITIVES. */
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
        uint32_t *others = worker->state->culls->provokes_first ? corners + 1 : corners;
        uint32_t first = others[0];
        others[0] = others[1];
        others[1] = first;
    }
}

static const ir_shader *shader_of(const geometry_worker *worker) {
    return &worker->state->shaders[IR_STAGE_GEOMETRY]->stage->shader;
}

/* Packs the emitted records into the heap. NULL if there are none, or no room for them. */
static const uint8_t *pack(geometry_worker *worker, const routine_geometry_job *job) {
    size_t size = worker->state->layout->size;
    size_t room = shader_of(worker)->geometry.max_vertices + 1;
    size_t total = 0;
    for (uint32_t i = 0; i < job->count; i++) {
        total += job->emitted[i];
    }
    uint8_t *records = total ? geometry_allocate(worker, total * size) : NULL;
    uint8_t *next = records;
    for (uint32_t i = 0; records && i < job->count; i++) {
        memcpy(next, job->records + i * room * size, job->emitted[i] * size);
        next += job->emitted[i] * size;
    }
    return records;
}

/* Sends one stream's primitives on, and returns a bit for each stream that has any vertex. */
static uint32_t send_stream(geometry_worker *worker, const routine_geometry_job *job,
                            const uint8_t *records, uint32_t stream) {
    const ir_shader *shader = shader_of(worker);
    geometry_batch batch = {
        .kind = geometry_kind_of(shader->geometry.output),
        .base = base_heap_offset(worker->sink->share->heap, records),
        .corners = worker->window,
        .stream = stream,
    };
    uint32_t streams = 0;
    uint32_t vertex = 0;
    for (size_t i = 0; i < job->count; i++) {
        const uint32_t *flags = job->strip_flags + i * (shader->geometry.max_vertices + 1);
        uint32_t position = 0;
        for (uint32_t k = 0; k < job->emitted[i]; k++, vertex++) {
            position = flags[k] & ROUTINE_STARTS_STRIP ? 0 : position + 1;
            streams |= 1U << (flags[k] >> ROUTINE_STREAM_SHIFT);
            if (flags[k] >> ROUTINE_STREAM_SHIFT == stream) {
                complete_primitive(worker, &batch, vertex, position);
            }
        }
    }
    if (batch.count) {
        geometry_send(worker, &batch);
    }
    return streams;
}

static void collect(geometry_worker *worker, const routine_geometry_job *job) {
    const uint8_t *records = pack(worker, job);
    uint32_t streams = records != NULL;
    for (uint32_t stream = 0; stream < IR_MAX_STREAMS; stream++) {
        if (streams >> stream & 1) {
            streams = send_stream(worker, job, records, stream);
        }
    }
}

void geometry_amplify(geometry_worker *worker) {
    const ir_shader *shader = shader_of(worker);
    uint32_t room = shader->geometry.max_vertices + 1;
    uint32_t at_once = base_max_unsigned(USUAL_RECORDS / room / IR_MAX_LANES, 1) * IR_MAX_LANES;
    size_t records_size = (size_t)at_once * room * worker->state->layout->size;
    if (!geometry_grow(worker, &worker->shader_outputs,
                       records_size + sizeof(uint32_t) * at_once * (room + 1))) {
        return;
    }

    routine_geometry_job job = {
        .inputs = worker->shader_inputs.bytes,
        .corners = worker->corners,
        .primitive_ids = worker->primitive_ids,
        .records = worker->shader_outputs.bytes,
        .emitted = (uint32_t *)(worker->shader_outputs.bytes + records_size),
    };
    job.strip_flags = job.emitted + at_once;
    uint32_t total = worker->primitive_count * routine_invocation_count(shader);
    for (; job.first < total && !worker->has_failed; job.first += at_once) {
        job.count = base_min_unsigned(at_once, total - job.first);
        geometry_run_shader(worker, IR_STAGE_GEOMETRY, &job);
        collect(worker, &job);
    }
}
