/* Index fetch: finds the vertices that a group's primitives use, so that each is shaded once.
 *
 * Where a piece's indices are dense, the whole span between its lowest and highest is shaded, and
 * an index needs only a subtraction. The span may have one gap, as between the rows of a wide grid.
 * Otherwise each index goes through a small cache, unless they are so scattered that the whole mesh
 * is better shaded at once: see shared.h. */
#include "geometry/worker.h"

enum {
    /* Spreads indices that differ by a multiple of the cache's size, as the rows of a grid may. */
    CACHE_SCATTER = 613,
    LAST_VERTEX_NUMBER = INT32_MAX,
};

static const geometry_range *range_of(const geometry_piece *piece) {
    return &piece->start.draw->ranges[piece->start.range];
}

/* An array draw's indices are 0, 1, 2 and so on. */
static void read_indices(const geometry_worker *worker, const geometry_piece *piece,
                         uint32_t position, uint32_t count, uint32_t *values) {
    uint32_t size = worker->draw->index_size;
    position += piece->start.run_start;
    if (size) {
        worker->indices->fetch(range_of(piece)->indices + (size_t)position * size, size, count,
                               values);
    } else {
        worker->indices->count_up(values, count, position, 1);
    }
}

static geometry_assembly assembly_of(const geometry_worker *worker, const geometry_piece *piece) {
    return (geometry_assembly){
        .shape = worker->draw->shape,
        .provokes_first = worker->state->culls->provokes_first,
        .length = piece->run_length,
        .first_primitive = piece->start.primitive,
        .primitive_count = piece->primitive_count,
    };
}

static void assemble(geometry_worker *worker, const geometry_piece *piece, uint32_t *corners) {
    geometry_shape shape = worker->draw->shape;
    uint32_t start = piece->start.primitive * shape.step;
    uint32_t length = piece->primitive_count * shape.step;
    if (shape.step == shape.corners) {
        read_indices(worker, piece, start, length, corners);
        return;
    }

    read_indices(worker, piece, 0, 1, worker->window);
    geometry_assembly assembly = assembly_of(worker, piece);
    assembly.opening = worker->window[0];
    uint32_t *window = worker->window + GEOMETRY_REACH_BEHIND;
    uint32_t behind = base_min_unsigned(start, GEOMETRY_REACH_BEHIND);
    length = base_min_unsigned(length + GEOMETRY_REACH_AHEAD, piece->run_length - start);
    read_indices(worker, piece, start - behind, behind + length, window - behind);
    geometry_assemble(&assembly, window, corners);
}

static uint32_t record_size(const geometry_worker *worker) {
    return worker->state->shaders[IR_STAGE_VERTEX]->stage->output.size;
}

static void take_span(geometry_worker *worker, uint32_t base_vertex, geometry_span span,
                      uint32_t *corners, uint32_t count) {
    uint32_t first = worker->vertex_count;
    uint32_t size = record_size(worker);
    worker->vertex_count += span.highest - span.lowest + 1;
    worker->indices->count_up(worker->elements + first, worker->vertex_count - first,
                              span.lowest + base_vertex, 1);
    worker->indices->transform(corners, corners, count, size, (first - span.lowest) * size);
}

/* Reuses vertices from `oldest` on. A hit is as likely as a miss, so there is no branch. */
static void take_through_cache(geometry_worker *worker, uint32_t base_vertex, uint32_t oldest,
                               uint32_t *corners, uint32_t count) {
    uint32_t first_number = worker->first_number;
    uint32_t oldest_number = first_number + oldest;
    uint32_t next = first_number + worker->vertex_count;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t element = corners[i] + base_vertex;
        uint32_t hash = element + element / GEOMETRY_CACHE_SIZE * CACHE_SCATTER;
        geometry_cache_entry *entry = &worker->cache[hash % GEOMETRY_CACHE_SIZE];
        uint32_t misses = (entry->element != element) | (entry->number < oldest_number);
        uint32_t number = entry->number + ((next - entry->number) & -misses);

        *entry = (geometry_cache_entry){element, number};
        worker->elements[next - first_number] = element;
        corners[i] = number;
        next += misses;
    }
    uint32_t size = record_size(worker);
    worker->indices->transform(corners, corners, count, size, -first_number * size);
    worker->vertex_count = next - first_number;
}

/* Whether to shade a whole span, when `count` corners lie in it. */
static bool is_dense(const geometry_worker *worker, geometry_span span, uint32_t count) {
    bool may_repeat = worker->draw->index_size && worker->draw->shape.corners > 1;
    uint32_t widest = may_repeat && count > IR_MAX_LANES ? count - count / 3 : count;
    return span.highest - span.lowest < widest && !worker->state->shades_only_used;
}

/* Returns false, having taken nothing, unless the span is dense but for a gap at its middle. */
static bool take_around_gap(geometry_worker *worker, uint32_t base_vertex, geometry_span span,
                            uint32_t *corners, uint32_t count) {
    uint32_t middle = span.lowest + (span.highest - span.lowest) / 2;
    geometry_span gap = worker->indices->find_gap(corners, count, middle);
    uint32_t above = span.highest - gap.highest + 1;
    geometry_span closed = {span.lowest, gap.lowest + above};
    if (!is_dense(worker, closed, count)) {
        return false;
    }
    worker->indices->close_gap(corners, count, gap);
    take_span(worker, base_vertex, closed, corners, count);
    worker->indices->count_up(worker->elements + worker->vertex_count - above, above,
                              gap.highest + base_vertex, 1);
    return true;
}

/* These turn indices into the offsets of their records. This one may return false instead. */
static bool take_if_dense(geometry_worker *worker, uint32_t base_vertex, geometry_span span,
                          uint32_t *corners, uint32_t count) {
    if (is_dense(worker, span, count)) {
        take_span(worker, base_vertex, span, corners, count);
        return true;
    }
    return span.lowest < span.highest && take_around_gap(worker, base_vertex, span, corners, count);
}

static void take_vertices(geometry_worker *worker, uint32_t base_vertex, uint32_t oldest,
                          uint32_t *corners, uint32_t count) {
    geometry_span span = worker->indices->measure(corners, count);
    if (!take_if_dense(worker, base_vertex, span, corners, count)) {
        take_through_cache(worker, base_vertex, oldest, corners, count);
    }
}

static void number_primitives(const geometry_worker *worker, const geometry_piece *piece,
                              uint32_t *ids) {
    geometry_topology topology = worker->draw->shape.topology;
    if (topology < GEOMETRY_QUADS) {
        worker->indices->count_up(ids, piece->primitive_count, piece->start.primitive_id, 1);
        if (geometry_follows_strips(worker->draw)) {
            ids[0] |= GEOMETRY_STARTS_STRIP;
        }
        return;
    }
    geometry_assembly assembly = assembly_of(worker, piece);
    for (uint32_t i = 0; i < piece->primitive_count; i++) {
        ids[i] = topology == GEOMETRY_POLYGON ? 0 : (piece->start.primitive_id + i) / 2;
        if (worker->state->has_polygon_modes) {
            ids[i] |= geometry_inner_edges(&assembly, piece->start.primitive + i)
                      << GEOMETRY_INNER_EDGE_SHIFT;
        }
    }
}

/* Fills in what the piece's new vertices and primitives know of their instance. */
static void describe_instance(geometry_worker *worker, const geometry_piece *piece,
                              uint32_t instance, uint32_t first_vertex) {
    const geometry_index_kernels *kernels = worker->indices;
    uint32_t count = worker->vertex_count - first_vertex;
    kernels->count_up(worker->instances + first_vertex, count, piece->start.instance + instance, 0);
    if (worker->draw->vertex_id_omits_base) {
        kernels->transform(worker->vertex_ids + first_vertex, worker->elements + first_vertex,
                           count, 1, -range_of(piece)->base_vertex);
    }
    if (worker->state->needs_primitive_ids) {
        number_primitives(worker, piece, worker->primitive_ids + worker->primitive_count);
    }
    worker->primitive_count += piece->primitive_count;
}

static void gather_piece(geometry_worker *worker, const geometry_piece *piece, uint32_t oldest) {
    const geometry_index_kernels *kernels = worker->indices;
    uint32_t corner_count = piece->primitive_count * worker->draw->shape.corners;
    uint32_t *corners = worker->corners + worker->corner_count;
    uint32_t first_vertex = worker->vertex_count;

    assemble(worker, piece, corners);
    take_vertices(worker, range_of(piece)->base_vertex, oldest, corners, corner_count);
    describe_instance(worker, piece, 0, first_vertex);

    /* Later instances have the same shape, and vertices of their own. */
    uint32_t vertex_count = worker->vertex_count - first_vertex;
    for (uint32_t instance = 1; instance < piece->instance_count; instance++) {
        uint32_t next_vertex = worker->vertex_count;
        kernels->transform(worker->elements + next_vertex, worker->elements + first_vertex,
                           vertex_count, 1, 0);
        kernels->transform(corners + instance * corner_count, corners, corner_count, 1,
                           (next_vertex - first_vertex) * record_size(worker));
        worker->vertex_count += vertex_count;
        describe_instance(worker, piece, instance, next_vertex);
    }
    worker->corner_count += corner_count * piece->instance_count;
}

/* Whether an element is the same vertex in both. Side effects happen for every draw. */
static bool have_same_vertices(const geometry_worker *worker, const geometry_piece *earlier,
                               const geometry_piece *later) {
    return !worker->state->shades_only_used && earlier->instance_count == 1 &&
           later->instance_count == 1 && earlier->start.instance == later->start.instance &&
           !later->start.draw->vertex_id_omits_base;
}

/* Turns indices into offsets among the draw's shared vertices, if those have them. */
static bool take_shared(geometry_worker *worker, geometry_span span, uint32_t *corners,
                        uint32_t count) {
    worker->uses_shared = worker->draw->shared && geometry_find_shared_vertices(worker, span);
    if (worker->uses_shared) {
        uint32_t size = record_size(worker);
        worker->indices->transform(corners, corners, count, size,
                                   -worker->draw->shared->first_index * size);
    }
    return worker->uses_shared;
}

/* For pieces in which an element is always the same vertex. They are judged as one, since strips
 * and tiles of a mesh may be dense together where none is alone. Returns false, having taken
 * nothing, if they must be taken one by one. */
static bool gather_together(geometry_worker *worker, const geometry_piece *pieces,
                            uint32_t piece_count) {
    uint32_t *corners = worker->corners;
    uint32_t base_vertex = range_of(pieces)->base_vertex;
    uint32_t count = 0;
    for (uint32_t i = 0; i < piece_count; i++) {
        uint32_t own_count = pieces[i].primitive_count * worker->draw->shape.corners;
        uint32_t change = range_of(&pieces[i])->base_vertex - base_vertex;
        assemble(worker, &pieces[i], corners + count);
        if (change) {
            worker->indices->transform(corners + count, corners + count, own_count, 1, change);
        }
        count += own_count;
    }

    geometry_span span = worker->indices->measure(corners, count);
    if (!take_if_dense(worker, base_vertex, span, corners, count) &&
        !take_shared(worker, span, corners, count)) {
        return false;
    }
    worker->corner_count = count;
    for (uint32_t i = 0; i < piece_count; i++) {
        describe_instance(worker, &pieces[i], 0, i ? worker->vertex_count : 0);
    }
    return true;
}

static bool may_gather_together(const geometry_worker *worker, const geometry_piece *pieces,
                                uint32_t piece_count) {
    bool may = piece_count > 1 || worker->draw->shared;
    for (uint32_t i = 1; may && i < piece_count; i++) {
        may = have_same_vertices(worker, &pieces[i - 1], &pieces[i]);
    }
    return may;
}

void geometry_gather_vertices(geometry_worker *worker, const geometry_piece *pieces,
                              uint32_t piece_count) {
    worker->first_number += worker->vertex_count;
    if (worker->first_number > LAST_VERTEX_NUMBER) {
        memset(worker->cache, 0, sizeof worker->cache);
        worker->first_number = 1;
    }
    worker->vertex_count = worker->corner_count = worker->primitive_count = 0;
    worker->uses_shared = false;
    if (may_gather_together(worker, pieces, piece_count) &&
        gather_together(worker, pieces, piece_count)) {
        return;
    }

    uint32_t oldest = 0;
    for (uint32_t i = 0; i < piece_count; i++) {
        if (i && !have_same_vertices(worker, &pieces[i - 1], &pieces[i])) {
            oldest = worker->vertex_count;
        }
        gather_piece(worker, &pieces[i], oldest);
    }
}

void geometry_pad(const geometry_worker *worker, void *words, uint32_t count) {
    uint32_t *end = (uint32_t *)words + count;
    uint32_t last;
    memcpy(&last, end - 1, sizeof last);
    worker->indices->count_up(end, IR_MAX_LANES, last, 0);
}

void geometry_shade_vertices(geometry_worker *worker, routine_vertex_output output) {
    const geometry_draw *draw = worker->draw;
    geometry_pad(worker, worker->elements, output.count);
    geometry_pad(worker, worker->instances, output.count);
    if (draw->vertex_id_omits_base) {
        geometry_pad(worker, worker->vertex_ids, output.count);
    }

    routine_vertex_job job = {
        .output = output,
        .base_vertex = draw->index_size ? draw->ranges[worker->range].base_vertex : 0,
        .base_instance = draw->base_instance,
        .draw_id = draw->first_draw_id + worker->range,
        .attributes = draw->attributes,
        .elements = worker->elements,
        .vertex_ids = draw->vertex_id_omits_base ? worker->vertex_ids : worker->elements,
        .instances = worker->instances,
    };
    geometry_run_shader(worker, IR_STAGE_VERTEX, &job);
}
