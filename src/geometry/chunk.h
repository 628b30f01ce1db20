/* Cuts a list of draws into chunks of about equal work: big draws are split, and small draws and
 * instances are joined. A cursor is advanced by one thread at a time. */
#pragma once

#include "geometry/draw.h"
#include "geometry/indices.h"

enum {
    GEOMETRY_MAX_CHUNK_PRIMITIVES = 4096,
    GEOMETRY_MAX_PIECES = 512,
};

/* A place in a list of draws. A run is a stretch of a range with no restart in it. */
typedef struct geometry_cursor {
    const geometry_draw *draw; /* NULL at the end. */
    uint32_t range, instance;
    uint32_t run_start;
    uint32_t primitive; /* In the run. */
    uint32_t primitive_id;
} geometry_cursor;

/* Primitives of one run, repeated for one or more instances. */
typedef struct geometry_piece {
    geometry_cursor start;
    uint32_t run_length; /* Where the piece does not reach the run's end, at least this. */
    uint32_t primitive_count;
    uint32_t instance_count;
} geometry_piece;

typedef struct geometry_chunk {
    uint32_t piece_count;
    geometry_piece pieces[GEOMETRY_MAX_PIECES];
} geometry_chunk;

/* Takes pieces whose weights add up to `budget`, or one primitive if that is heavier. */
void geometry_cut_chunk(geometry_cursor *cursor, uint32_t budget,
                        const geometry_index_kernels *kernels, geometry_chunk *chunk);
