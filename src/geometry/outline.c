/* Primitives that are drawn as another kind: polygons as their edges or corners, and multisampled
 * or smooth lines as rectangles. Stippled lines and observed primitives also pass this way, one by
 * one. */
#include "geometry/worker.h"

#include <math.h>
#include <stdlib.h>

/* Twice the areas of a polygon's shadows along each axis: a normal to its plane. */
typedef struct polygon_normal {
    double x, y, z;
} polygon_normal;

static polygon_normal normal_of(const geometry_worker *worker, const geometry_polygon *polygon) {
    const routine_vertex *hub = geometry_vertex_at(worker, polygon->vertices[0]);
    polygon_normal normal = {0};
    for (uint32_t i = 1; i + 1 < polygon->count; i++) {
        const routine_vertex *a = geometry_vertex_at(worker, polygon->vertices[i]);
        const routine_vertex *b = geometry_vertex_at(worker, polygon->vertices[i + 1]);
        double first[3] = {a->x - hub->x, a->y - hub->y, (double)a->z - hub->z};
        double second[3] = {b->x - hub->x, b->y - hub->y, (double)b->z - hub->z};
        normal.x += first[1] * second[2] - first[2] * second[1];
        normal.y += first[2] * second[0] - first[0] * second[2];
        normal.z += first[0] * second[1] - first[1] * second[0];
    }
    return normal;
}

/* OpenGL 4.2 core, section 3.6.4. */
static float depth_offset(const geometry_worker *worker, const geometry_polygon *polygon,
                          polygon_normal normal) {
    const geometry_state *state = worker->state;
    double steeper = fabs(normal.x) > fabs(normal.y) ? fabs(normal.x) : fabs(normal.y);
    double slope = normal.z != 0 ? steeper * ROUTINE_SUBPIXELS / fabs(normal.z) : 0;

    float step = state->depth_step;
    for (uint32_t i = 0; state->depth_step == 0 && i < polygon->count; i++) {
        uint32_t bits = base_float_bits(geometry_vertex_at(worker, polygon->vertices[i])->z);
        float own_step = base_bits_float(bits & ROUTINE_EXPONENT_BITS) * ROUTINE_FLOAT_STEP;
        step = own_step > step ? own_step : step;
    }
    return (float)(slope * state->offset_factor + (double)step * state->offset_units);
}

static void give_own_vertices(geometry_worker *worker, geometry_polygon *polygon,
                              uint32_t provoking, float offset) {
    for (uint32_t i = 0; i < polygon->count; i++) {
        uint32_t *vertex = &polygon->vertices[i];
        routine_vertex *copy = geometry_copy_vertex(worker, *vertex, provoking, vertex);
        if (copy) {
            copy->z += offset;
        }
    }
}

static float *word_of(const geometry_worker *worker, uint32_t vertex, uint32_t slot) {
    return (float *)geometry_vertex_at(worker, vertex) + worker->state->layout->words[slot];
}

/* A line's length is in fragments, which are counted along its longer axis. */
static void send_line(geometry_worker *worker, geometry_polygon *line, uint32_t id) {
    const routine_vertex *start = geometry_vertex_at(worker, line->vertices[0]);
    const routine_vertex *end = geometry_vertex_at(worker, line->vertices[1]);
    float length =
        (float)base_max(abs(end->x - start->x), abs(end->y - start->y)) / ROUTINE_SUBPIXELS;
    if (worker->state->layout->words[IR_SLOT_LINE_DISTANCE]) {
        give_own_vertices(worker, line, line->vertices[!worker->cull_state->provokes_first], 0);
        for (uint32_t i = 0; i < 2 && !worker->has_failed; i++) {
            *word_of(worker, line->vertices[i], IR_SLOT_LINE_DISTANCE) =
                worker->line_distance + (float)i * length;
        }
    }
    geometry_send_polygon(worker, line, ROUTINE_LINE, id);
    worker->line_distance += length;
    worker->starts_strip = false;
}

static void send_boundary(geometry_worker *worker, const geometry_polygon *polygon,
                          geometry_polygon_mode mode, uint32_t id) {
    for (uint32_t i = 0; i < polygon->count; i++) {
        geometry_polygon part = {
            .vertices = {polygon->vertices[i], polygon->vertices[(i + 1) % polygon->count]},
            .count = mode == GEOMETRY_OUTLINE ? 2 : 1};
        if (polygon->hidden_edges >> i & 1) {
            continue;
        }
        if (mode == GEOMETRY_OUTLINE) {
            send_line(worker, &part, id);
        } else {
            geometry_send_polygon(worker, &part, ROUTINE_POINT, id);
        }
    }
}

static void send_by_mode(geometry_worker *worker, geometry_polygon *polygon, uint32_t provoking,
                         uint32_t id) {
    const geometry_state *state = worker->state;
    polygon_normal normal = normal_of(worker, polygon);
    bool is_back = worker->cull_state->front_is_clockwise ? normal.z >= 0 : normal.z <= 0;
    geometry_polygon_mode mode = state->polygon_modes[is_back];
    if (worker->cull_state->culls[is_back]) {
        return;
    }

    /* The rasteriser offsets a filled polygon for itself. */
    bool offsets = mode != GEOMETRY_FILL && state->offsets[mode];
    if (offsets || state->has_flat_words) {
        give_own_vertices(worker, polygon, provoking,
                          offsets ? depth_offset(worker, polygon, normal) : 0);
    }
    id |= is_back ? ROUTINE_BACK_FACING : 0;
    if (mode == GEOMETRY_FILL) {
        geometry_send_polygon(worker, polygon, ROUTINE_TRIANGLE, id);
    } else {
        send_boundary(worker, polygon, mode, id);
    }
}

static bool comes_straight_from_indices(const geometry_worker *worker) {
    return !worker->state->shaders[IR_STAGE_EVALUATION] &&
           !worker->state->shaders[IR_STAGE_GEOMETRY];
}

/* Edge flags count only where primitives share no edges: not in strips and fans. */
static uint32_t flagged_edges(const geometry_worker *worker, const geometry_polygon *polygon) {
    geometry_topology topology = worker->draw->shape.topology;
    bool has_flags = worker->state->layout->words[IR_SLOT_EDGE_FLAG] &&
                     (topology == GEOMETRY_TRIANGLES || topology == GEOMETRY_QUADS ||
                      topology == GEOMETRY_POLYGON);
    uint32_t hidden = 0;
    for (uint32_t i = 0; has_flags && i < polygon->count; i++) {
        hidden |= (uint32_t)(*word_of(worker, polygon->vertices[i], IR_SLOT_EDGE_FLAG) == 0) << i;
    }
    return hidden;
}

static bool continues_strip(const geometry_worker *worker, const geometry_batch *batch,
                            size_t primitive) {
    if (batch->kind != ROUTINE_LINE || !primitive ||
        batch->corners[2 * primitive] != batch->corners[2 * primitive - 1]) {
        return false;
    }
    return !comes_straight_from_indices(worker) ||
           (geometry_follows_strips(worker->draw) &&
            !(batch->ids[primitive] & GEOMETRY_STARTS_STRIP));
}

static void send_one(geometry_worker *worker, const geometry_batch *batch, uint32_t primitive) {
    uint32_t id = batch->ids ? batch->ids[primitive] : batch->id;
    geometry_polygon polygon = {.count = geometry_corners_of(batch->kind)};
    bool is_outside = false;
    for (uint32_t k = 0; k < polygon.count; k++) {
        polygon.vertices[k] = batch->base + batch->corners[polygon.count * primitive + k];
        is_outside |= geometry_vertex_at(worker, polygon.vertices[k])->x == ROUTINE_OUTSIDE;
    }
    uint32_t provoking =
        polygon.vertices[worker->cull_state->provokes_first ? 0 : polygon.count - 1];
    polygon.hidden_edges = id >> GEOMETRY_INNER_EDGE_SHIFT | flagged_edges(worker, &polygon);
    id &= (1U << GEOMETRY_INNER_EDGE_SHIFT) - 1;
    if (is_outside && batch->kind != ROUTINE_POINT) {
        geometry_clip(worker, &polygon, provoking);
    }

    if (batch->kind == ROUTINE_POINT && !is_outside) {
        geometry_send_polygon(worker, &polygon, ROUTINE_POINT, id);
    } else if (batch->kind == ROUTINE_LINE && polygon.count) {
        send_line(worker, &polygon, id);
    } else if (batch->kind == ROUTINE_TRIANGLE && polygon.count) {
        send_by_mode(worker, &polygon, provoking, id);
    }
}

void geometry_send_singly(geometry_worker *worker, const geometry_batch *batch) {
    for (uint32_t i = 0; i < batch->count && !worker->has_failed; i++) {
        if (!continues_strip(worker, batch, i)) {
            worker->line_distance = 0;
            worker->starts_strip = true;
        }
        send_one(worker, batch, i);
    }
}

/* The corner with the right angle is the provoking one, so that the fragment routine can find it.
 */
static void send_half(geometry_worker *worker, const uint32_t corners[4], uint32_t right_angle,
                      uint32_t id) {
    uint32_t first = worker->cull_state->provokes_first ? 0 : 2;
    geometry_polygon half = {.count = 3};
    half.vertices[first] = corners[right_angle];
    half.vertices[(first + 1) % 3] = corners[(right_angle + 1) % 4];
    half.vertices[(first + 2) % 3] = corners[right_angle - 1];
    geometry_send_polygon(worker, &half, ROUTINE_HALF_LINE, id);
}

/* OpenGL 4.2 core, sections 3.5.2 and 3.5.4. */
void geometry_send_rectangle(geometry_worker *worker, const routine_primitive *line) {
    const routine_vertex *start = geometry_vertex_at(worker, line->vertices[1]);
    const routine_vertex *end = geometry_vertex_at(worker, line->vertices[2]);
    double along_x = end->x - start->x;
    double along_y = end->y - start->y;
    double length = sqrt(along_x * along_x + along_y * along_y);
    if (length == 0) {
        return;
    }
    double margin = worker->state->smooths_lines ? ROUTINE_PIXEL_CENTER : 0;
    double half_width = (double)worker->state->rectangle_width * ROUTINE_PIXEL_CENTER + margin;
    int32_t beyond_x = (int32_t)lrint(along_x / length * margin);
    int32_t beyond_y = (int32_t)lrint(along_y / length * margin);
    int32_t across_x = (int32_t)lrint(-along_y / length * half_width);
    int32_t across_y = (int32_t)lrint(along_x / length * half_width);

    uint32_t corners[4];
    for (uint32_t i = 0; i < 4; i++) {
        bool is_at_start = i == 0 || i == 3;
        uint32_t source = line->vertices[is_at_start ? 1 : 2];
        routine_vertex *corner =
            geometry_copy_vertex(worker, source, line->vertices[0], &corners[i]);
        if (!corner) {
            return;
        }
        corner->x += (i < 2 ? -across_x : across_x) + (is_at_start ? -beyond_x : beyond_x);
        corner->y += (i < 2 ? -across_y : across_y) + (is_at_start ? -beyond_y : beyond_y);
    }
    send_half(worker, corners, 1, line->id);
    send_half(worker, corners, 3, line->id);
}
