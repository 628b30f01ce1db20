/* Primitives that are drawn as another kind: polygons as their edges or corners, and multisampled
 * lines as rectangles. */
#include "geometry/worker.h"

#include <math.h>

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

static void send_by_mode(geometry_worker *worker, geometry_polygon *polygon, uint32_t provoking,
                         uint32_t id) {
    const geometry_state *state = worker->state;
    polygon_normal normal = normal_of(worker, polygon);
    bool is_back = worker->cull_state->front_is_clockwise ? normal.z >= 0 : normal.z <= 0;
    geometry_polygon_mode mode = state->polygon_modes[is_back];
    if (worker->cull_state->culls[is_back]) {
        return;
    }
    if (mode == GEOMETRY_FILL) {
        geometry_send_polygon(worker, polygon, ROUTINE_TRIANGLE, id);
        return;
    }

    if (state->offsets[mode] || state->has_flat_words) {
        give_own_vertices(worker, polygon, provoking,
                          state->offsets[mode] ? depth_offset(worker, polygon, normal) : 0);
    }
    geometry_send_polygon(worker, polygon, mode == GEOMETRY_OUTLINE ? ROUTINE_LINE : ROUTINE_POINT,
                          is_back ? id | ROUTINE_BACK_FACING : id);
}

void geometry_send_by_polygon_mode(geometry_worker *worker, const geometry_batch *batch) {
    for (uint32_t i = 0; i < batch->count && !worker->has_failed; i++) {
        geometry_polygon polygon = {.count = 3};
        bool needs_clipping = false;
        for (uint32_t k = 0; k < 3; k++) {
            polygon.vertices[k] = batch->base + batch->corners[3 * i + k];
            needs_clipping |= geometry_vertex_at(worker, polygon.vertices[k])->x == ROUTINE_OUTSIDE;
        }
        uint32_t provoking = polygon.vertices[worker->cull_state->provokes_first ? 0 : 2];
        if (needs_clipping) {
            geometry_clip(worker, &polygon, provoking);
        }
        if (polygon.count) {
            send_by_mode(worker, &polygon, provoking, batch->ids ? batch->ids[i] : batch->id);
        }
    }
}

/* OpenGL 4.2 core, section 3.5.4. */
void geometry_send_rectangle(geometry_worker *worker, const routine_primitive *line) {
    const routine_vertex *start = geometry_vertex_at(worker, line->vertices[1]);
    const routine_vertex *end = geometry_vertex_at(worker, line->vertices[2]);
    double along_x = end->x - start->x;
    double along_y = end->y - start->y;
    double length = sqrt(along_x * along_x + along_y * along_y);
    if (length == 0) {
        return;
    }
    double half_width = (double)worker->state->multisampled_line_width * ROUTINE_PIXEL_CENTER;
    int32_t across_x = (int32_t)lrint(-along_y / length * half_width);
    int32_t across_y = (int32_t)lrint(along_x / length * half_width);

    geometry_polygon rectangle = {.count = 4};
    for (uint32_t i = 0; i < 4; i++) {
        uint32_t source = line->vertices[i == 0 || i == 3 ? 1 : 2];
        routine_vertex *corner =
            geometry_copy_vertex(worker, source, line->vertices[0], &rectangle.vertices[i]);
        if (!corner) {
            return;
        }
        corner->x += i < 2 ? -across_x : across_x;
        corner->y += i < 2 ? -across_y : across_y;
    }
    geometry_send_polygon(worker, &rectangle, ROUTINE_HALF_LINE, line->id);
}
