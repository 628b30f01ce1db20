/* The vertices of a mesh whose triangles come in no useful order, shaded once for all its chunks.
 *
 * A chunk of such a mesh uses few of its own vertices twice, and its indices span nearly the whole.
 * So the first chunk to find that out claims that span, and every chunk that falls inside it helps
 * to shade it, piece by piece, before going on. It lasts until the heap is emptied. */
#pragma once

#include "base/spin.h"

enum {
    /* A draw with fewer indices is no more than a chunk or so. */
    GEOMETRY_FEWEST_SHARING_INDICES = 12000
};

/* It starts as zero. */
typedef struct geometry_shared_vertices {
    base_spin_lock lock; /* Over the fields that are not atomic. */
    uint32_t generation; /* The heap's, when they were claimed. */
    uint32_t first_index, count;
    uint8_t *records; /* NULL if they did not fit. */
    float (*positions)[4];
    atomic_uint next_piece, finished_pieces;
} geometry_shared_vertices;
