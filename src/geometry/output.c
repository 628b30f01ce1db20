/* Assembled primitives on their way out: counted, captured, culled, clipped and listed. */
#include "geometry/worker.h"

static geometry_tally *add_tally(geometry_worker *worker, size_t words) {
    geometry_tally *added = geometry_allocate(worker, sizeof *added + sizeof(uint32_t) * words);
    if (added) {
        *added = (geometry_tally){.counting_state = worker->draw->counting_state};
        *worker->last_tally = added;
        worker->last_tally = &added->next;
    }
    return added;
}

static void observe(geometry_worker *worker, const geometry_polygon *polygon, uint32_t id) {
    size_t size = worker->state->layout->size;
    geometry_tally *added = add_tally(worker, polygon->count * size / sizeof(uint32_t));
    if (!added) {
        return;
    }
    added->observed = worker->state->layout;
    added->is_back = id & ROUTINE_BACK_FACING;
    added->starts_strip = worker->starts_strip;
    added->corner_count = polygon->count;
    for (size_t i = 0; i < polygon->count; i++) {
        memcpy((uint8_t *)added->captured + i * size,
               geometry_vertex_at(worker, polygon->vertices[i]), size);
    }
}

static void tally(geometry_worker *worker, const geometry_batch *batch) {
    const geometry_capture *captures = worker->state->captures;
    geometry_capture capture = captures ? captures[batch->stream] : (geometry_capture){0};
    uint32_t corner_count = geometry_corners_of(batch->kind);
    size_t corners = (size_t)batch->count * corner_count;
    geometry_tally *added = add_tally(worker, corners * capture.word_count);
    if (!added) {
        return;
    }
    added->stream = batch->stream;
    added->primitive_count = batch->count;
    added->corner_count = corner_count;

    uint32_t *captured = added->captured;
    for (size_t i = 0; capture.word_count && i < corners; i++) {
        const uint32_t *record =
            (const uint32_t *)geometry_vertex_at(worker, batch->base + batch->corners[i]);
        for (uint32_t k = 0; k < capture.word_count; k++) {
            *captured++ = capture.words[k] ? record[capture.words[k]] : 0;
        }
    }
}

void geometry_flush_list(geometry_worker *worker) {
    if (worker->list.count && !worker->has_failed) {
        worker->has_failed = !worker->sink->take(worker->sink->data, &worker->list);
    }
    worker->list.count = 0;
}

static bool list_takes(const geometry_worker *worker, routine_primitive_kind kind, uint32_t count) {
    const routine_primitive_list *list = &worker->list;
    return list->raster_state == worker->raster_state && list->kind == kind &&
           list->count + count <= ROUTINE_MAX_LIST;
}

/* The list goes on from draw to draw for as long as they are rasterised alike. */
static void open_list(geometry_worker *worker, routine_primitive_kind kind, uint32_t count) {
    if (!list_takes(worker, kind, count)) {
        geometry_flush_list(worker);
        worker->list.raster_state = worker->raster_state;
        worker->list.kind = kind;
    }
}

static bool makes_rectangles(const geometry_worker *worker, routine_primitive_kind kind) {
    return kind == ROUTINE_LINE && worker->state->rectangle_width > 0;
}

static void keep(geometry_worker *worker, routine_primitive_kind kind,
                 const routine_primitive *primitive, routine_tile_bounds bounds) {
    if (makes_rectangles(worker, kind)) {
        geometry_send_rectangle(worker, primitive);
        return;
    }
    open_list(worker, kind, 1);
    worker->primitives[worker->list.count] = *primitive;
    worker->bounds[worker->list.count++] = bounds;
}

/* Returns the number of primitives. */
static uint32_t polygon_corners(const geometry_polygon *polygon, routine_primitive_kind kind,
                                uint32_t *corners) {
    uint32_t corner_count = geometry_corners_of(kind);
    if (polygon->count < corner_count) {
        return 0;
    }
    uint32_t count = polygon->count + 1 - corner_count;
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t k = 0; k < corner_count; k++) {
            bool is_hub = corner_count == 3 && k == 0;
            *corners++ = polygon->vertices[is_hub ? 0 : i + k];
        }
    }
    return count;
}

void geometry_send_polygon(geometry_worker *worker, const geometry_polygon *polygon,
                           routine_primitive_kind kind, uint32_t id) {
    uint32_t corners[3 * GEOMETRY_MAX_POLYGON + GEOMETRY_CORNER_SLACK];
    geometry_batch batch = {kind, polygon_corners(polygon, kind, corners), 0, corners, .id = id};
    if (!batch.count || worker->has_failed) {
        return;
    }
    if (worker->state->observes) {
        observe(worker, polygon, id);
        return;
    }

    /* The kernel's spare lanes read the record at the base, so that must be a real one. */
    batch.base = polygon->vertices[0];
    for (uint32_t i = 1; i < polygon->count; i++) {
        batch.base = base_min_unsigned(batch.base, polygon->vertices[i]);
    }
    for (uint32_t i = 0; i < batch.count * geometry_corners_of(kind); i++) {
        corners[i] -= batch.base;
    }

    routine_primitive primitives[GEOMETRY_MAX_POLYGON + 1];
    routine_tile_bounds bounds[GEOMETRY_MAX_POLYGON + 1];
    geometry_survivors survivors = {.primitives = primitives, .bounds = bounds};
    worker->cull(worker->cull_state, worker->sink->share->heap->bytes, &batch, &survivors);
    for (uint32_t i = 0; i < survivors.count; i++) {
        keep(worker, kind, &primitives[i], bounds[i]);
    }
}

static void clip_and_send(geometry_worker *worker, routine_primitive_kind kind,
                          const routine_primitive *primitive) {
    geometry_polygon polygon = {.count = geometry_corners_of(kind)};
    memcpy(polygon.vertices, primitive->vertices + 3 - polygon.count,
           sizeof(uint32_t) * polygon.count);
    geometry_clip(worker, &polygon, primitive->vertices[0]);
    geometry_send_polygon(worker, &polygon, kind, primitive->id);
}

/* Some survivors turn into others, so they leave the list and come back in order. */
static void keep_one_by_one(geometry_worker *worker, routine_primitive_kind kind,
                            const geometry_survivors *survivors) {
    memcpy(worker->held_primitives, survivors->primitives,
           sizeof(routine_primitive) * survivors->count);
    memcpy(worker->held_bounds, survivors->bounds, sizeof(routine_tile_bounds) * survivors->count);
    for (uint32_t i = 0; i < survivors->count && !worker->has_failed; i++) {
        if (geometry_needs_clipping(worker->held_bounds[i])) {
            clip_and_send(worker, kind, &worker->held_primitives[i]);
        } else {
            keep(worker, kind, &worker->held_primitives[i], worker->held_bounds[i]);
        }
    }
}

static void send_to_viewport(geometry_worker *worker, const geometry_batch *batch,
                             uint32_t viewport) {
    const geometry_state *state = worker->state;
    worker->viewport = &state->viewports[viewport];
    worker->cull_state = &state->culls[viewport];
    worker->raster_state =
        (const char *)worker->draw->raster_state + viewport * state->raster_state_size;
    if (base_is_empty(worker->cull_state->extent.scissor) && !state->observes) {
        return;
    }
    if (state->observes || (batch->kind == ROUTINE_TRIANGLE && state->has_polygon_modes) ||
        (batch->kind == ROUTINE_LINE && state->layout->words[IR_SLOT_LINE_DISTANCE])) {
        geometry_send_singly(worker, batch);
        return;
    }

    open_list(worker, batch->kind, batch->count);
    geometry_survivors survivors = {
        .primitives = worker->primitives + worker->list.count,
        .bounds = worker->bounds + worker->list.count,
    };
    worker->cull(worker->cull_state, worker->sink->share->heap->bytes, batch, &survivors);
    if (survivors.need_clipping || makes_rectangles(worker, batch->kind)) {
        keep_one_by_one(worker, batch->kind, &survivors);
    } else {
        worker->list.count += survivors.count;
    }
}

static uint32_t viewport_of(const geometry_worker *worker, const geometry_batch *batch,
                            uint32_t primitive) {
    uint32_t corner_count = geometry_corners_of(batch->kind);
    uint32_t provoking = worker->state->culls->provokes_first ? 0 : corner_count - 1;
    const uint32_t *record = (const uint32_t *)geometry_vertex_at(
        worker, batch->base + batch->corners[primitive * corner_count + provoking]);
    uint32_t viewport = record[worker->state->layout->words[IR_SLOT_VIEWPORT]];
    return viewport < IR_MAX_VIEWPORTS ? viewport : 0;
}

static void send_by_viewport(geometry_worker *worker, const geometry_batch *batch) {
    uint32_t corner_count = geometry_corners_of(batch->kind);
    for (uint32_t first = 0, end = 0; first < batch->count; first = end) {
        uint32_t viewport = viewport_of(worker, batch, first);
        while (end < batch->count && viewport_of(worker, batch, end) == viewport) {
            end++;
        }
        geometry_batch part = *batch;
        part.count = end - first;
        part.corners += first * corner_count;
        part.ids = batch->ids ? batch->ids + first : NULL;

        /* Culling writes over the slack, which here is the next part. */
        uint32_t slack[GEOMETRY_CORNER_SLACK];
        memcpy(slack, batch->corners + end * corner_count, sizeof slack);
        send_to_viewport(worker, &part, viewport);
        memcpy(batch->corners + end * corner_count, slack, sizeof slack);
    }
}

void geometry_send(geometry_worker *worker, const geometry_batch *batch) {
    const geometry_state *state = worker->state;
    if (state->tallies) {
        tally(worker, batch);
    }
    if (state->discards || batch->stream || worker->has_failed) {
        return;
    }
    if (state->layout->words[IR_SLOT_VIEWPORT]) {
        send_by_viewport(worker, batch);
    } else {
        send_to_viewport(worker, batch, 0);
    }
}
