/* The geometry stage: from a chunk of draws to shaded vertices and the primitives that may be seen.
 *
 * Each thread has a worker of its own. What a worker makes lies in the batch's heap, and a chunk
 * has no other effect, so one that does not fit can be run again. */
#pragma once

#include "base/heap.h"
#include "base/memory.h"
#include "geometry/chunk.h"

/* Each plane can add a corner to a triangle. */
enum {
    GEOMETRY_MAX_POLYGON = 3 + ROUTINE_PLANE_COUNT
};

/* What queries and feedback need to know of some primitives, before clipping. Or else one observed
 * point, line or polygon, whose whole records are captured. */
typedef struct geometry_tally {
    struct geometry_tally *next;
    const void *counting_state;
    const routine_layout *observed; /* The records' layout, or NULL for the first kind. */
    bool is_back, starts_strip;
    uint32_t stream;
    uint32_t primitive_count, corner_count;
    uint32_t captured[]; /* The stream's capture, for each corner of each primitive. */
} geometry_tally;

typedef struct geometry_sink {
    base_heap_share *share;
    void *scratch; /* For routines. */
    /* Returns false if the heap is full. */
    bool (*take)(void *data, const routine_primitive_list *output);
    void *data;
    geometry_tally *tallies; /* Written: the chunk's, in order. */
} geometry_sink;

typedef struct geometry_worker geometry_worker;

geometry_worker *geometry_worker_create(base_budget *budget, base_instruction_set instructions);
void geometry_worker_destroy(geometry_worker *worker);

/* Returns false if memory ran out, or the work was cancelled. The chunk's output is then not to be
 * used. */
bool geometry_run_chunk(geometry_worker *worker, const geometry_chunk *chunk, geometry_sink *sink);
