/* A geometry worker's memory, and the steps that share it. For use inside src/geometry.
 *
 * The pieces of one draw in a chunk are a group, and go through the steps together:
 *
 *     vertices.c   indices -> the vertices to shade, and corners that point into them
 *     shared.c     the vertices of a scattered mesh, which many chunks use
 *     patches.c    the tessellation shaders, around tessellator.c
 *     amplify.c    the geometry shader
 *     output.c     tallies, culling, and the list of survivors
 *     clip.c       primitives that cross a plane
 *     outline.c    polygons drawn as lines or points, and lines measured or made rectangles
 */
#pragma once

#include "geometry/cull.h"
#include "geometry/geometry.h"

enum {
    /* Primitives with more corners weigh more. */
    GEOMETRY_MAX_CORNERS = 3 * GEOMETRY_MAX_CHUNK_PRIMITIVES,
    GEOMETRY_CORNER_ROOM = GEOMETRY_MAX_CORNERS + GEOMETRY_CORNER_SLACK,
    GEOMETRY_POINT_ROOM = GEOMETRY_MAX_PATTERN_POINTS + 2 * IR_MAX_LANES - 1,
    /* On their way to being outlined, triangles have their inner edges in their ids. */
    GEOMETRY_INNER_EDGE_SHIFT = 28,
    /* And the first line of each strip has this, where geometry_follows_strips. */
    GEOMETRY_STARTS_STRIP = 1 << GEOMETRY_INNER_EDGE_SHIFT,
    GEOMETRY_CACHE_SIZE = 2048,
};

_Static_assert((int)ROUTINE_MAX_LIST >= GEOMETRY_MAX_CHUNK_PRIMITIVES, "a list holds any batch");

/* Vertices are numbered on from group to group, so an old entry is known by its number. */
typedef struct geometry_cache_entry {
    uint32_t element;
    uint32_t number;
} geometry_cache_entry;

typedef struct geometry_bytes {
    uint8_t *bytes;
    uint32_t capacity;
} geometry_bytes;

/* Points of tessellated patches, gathered to be evaluated together. */
typedef struct geometry_points {
    uint32_t count, corner_count;
    float u[GEOMETRY_POINT_ROOM], v[GEOMETRY_POINT_ROOM];
    uint32_t patch_offsets[GEOMETRY_POINT_ROOM];
    uint32_t point_ids[GEOMETRY_POINT_ROOM];
    uint32_t corners[GEOMETRY_MAX_PATTERN_CORNERS + IR_MAX_LANES];
    uint32_t primitive_ids[GEOMETRY_MAX_PATTERN_CORNERS / 2 + IR_MAX_LANES];
    uint32_t patch_ids[GEOMETRY_MAX_CHUNK_PRIMITIVES];
} geometry_points;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there is one for each thread. */
struct geometry_worker {
    const geometry_index_kernels *indices;
    geometry_cull_function *cull;
    geometry_sink *sink;
    geometry_tally **last_tally;
    bool has_failed;

    /* The group. */
    const geometry_draw *draw;
    const geometry_state *state;
    uint32_t range; /* Its first piece's. */
    uint32_t vertex_count, corner_count, primitive_count;
    uint32_t first_number; /* Of the group's first vertex. */
    bool uses_shared;      /* Its vertices are the draw's shared ones, and are shaded already. */
    uint32_t records;      /* A heap offset. */
    float (*record_positions)[4];

    /* The viewport of the primitives being sent. */
    const routine_viewport *viewport;
    const geometry_cull_state *cull_state;
    const void *raster_state;
    float line_distance; /* Along the strip that is being measured. */
    bool starts_strip;   /* None of that strip's lines has been sent yet. */

    routine_primitive_list list;
    geometry_bytes shader_inputs, shader_outputs, patches;
    geometry_tessellator tessellator;

    _Alignas(BASE_CACHE_LINE) geometry_cache_entry cache[GEOMETRY_CACHE_SIZE];
    uint32_t corners[GEOMETRY_CORNER_ROOM];
    uint32_t elements[GEOMETRY_CORNER_ROOM];
    uint32_t vertex_ids[GEOMETRY_CORNER_ROOM];
    uint32_t instances[GEOMETRY_CORNER_ROOM];
    float positions[GEOMETRY_CORNER_ROOM][4];
    uint32_t primitive_ids[GEOMETRY_MAX_CHUNK_PRIMITIVES + IR_MAX_LANES];
    /* Indices on their way to being corners; later, the corners that a geometry shader makes. */
    uint32_t window[2 * GEOMETRY_CORNER_ROOM];

    geometry_points points;

    routine_primitive primitives[ROUTINE_MAX_LIST + IR_MAX_LANES];
    routine_tile_bounds bounds[ROUTINE_MAX_LIST + IR_MAX_LANES];
    routine_primitive held_primitives[GEOMETRY_MAX_CHUNK_PRIMITIVES];
    routine_tile_bounds held_bounds[GEOMETRY_MAX_CHUNK_PRIMITIVES];
};

static inline routine_vertex *geometry_vertex_at(const geometry_worker *worker, uint32_t offset) {
    return (routine_vertex *)(worker->sink->share->heap->bytes + offset);
}

static inline routine_primitive_kind geometry_kind_of(ir_primitive primitive) {
    return primitive == IR_POINTS  ? ROUTINE_POINT
           : primitive == IR_LINES ? ROUTINE_LINE
                                   : ROUTINE_TRIANGLE;
}

/* NULL, with the worker marked as failed, when the heap is full. */
void *geometry_allocate(geometry_worker *worker, size_t size);
bool geometry_grow(geometry_worker *worker, geometry_bytes *bytes, size_t size);

/* The worker fails if the work has been cancelled, which leaves the output unfinished. */
void geometry_run_shader(geometry_worker *worker, ir_stage stage, const void *job);

/* Room for what the last stage before any geometry shader makes, in whole vectors. Its records are
 * NULL if there is none. */
routine_vertex_output geometry_open_records(geometry_worker *worker, uint32_t count);
/* Passes on the worker's primitives, whose corners are in those records. */
void geometry_forward(geometry_worker *worker, ir_primitive primitive);

void geometry_gather_vertices(geometry_worker *worker, const geometry_piece *pieces,
                              uint32_t piece_count);
/* Whether the draw's shared vertices have a span of indices. If so, they are shaded on return. */
bool geometry_find_shared_vertices(geometry_worker *worker, geometry_span span);
void geometry_shade_vertices(geometry_worker *worker, routine_vertex_output output);
/* Spare lanes repeat the last value: on made-up input a shader's loop might never end. */
void geometry_pad(const geometry_worker *worker, void *words, uint32_t count);

void geometry_tessellate(geometry_worker *worker);
void geometry_amplify(geometry_worker *worker);

void geometry_send(geometry_worker *worker, const geometry_batch *batch);
void geometry_flush_list(geometry_worker *worker);

/* A convex polygon, or a line, whose vertices all have window positions. */
typedef struct geometry_polygon {
    uint32_t vertices[GEOMETRY_MAX_POLYGON];
    uint32_t count;
    uint32_t hidden_edges; /* A bit for each, by the vertex that it starts at. */
} geometry_polygon;

/* Sends on a point, a line, or a polygon as a fan of triangles. */
void geometry_send_polygon(geometry_worker *worker, const geometry_polygon *polygon,
                           routine_primitive_kind kind, uint32_t id);

/* A new record with the flat values of `provoking`. NULL when the heap is full. */
routine_vertex *geometry_copy_vertex(geometry_worker *worker, uint32_t vertex, uint32_t provoking,
                                     uint32_t *offset);

/* Cuts a line or a triangle down to what is inside every plane, which may be nothing. */
void geometry_clip(geometry_worker *worker, geometry_polygon *polygon, uint32_t provoking);

/* The slow way, for polygon modes, stipple and observers. */
void geometry_send_singly(geometry_worker *worker, const geometry_batch *batch);
void geometry_send_rectangle(geometry_worker *worker, const routine_primitive *line);
