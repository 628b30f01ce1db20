/* Clips lines and triangles in homogeneous coordinates. The guard band makes this rare.
 *
 * An edge is always cut from its inside end, so two triangles that share it get the same new
 * vertex, and a vertex that stays keeps its window position. No crack can open. */
#include "geometry/worker.h"

#include <math.h>

enum {
    NEW_VERTEX = 3
};

typedef struct clip_vertex {
    double position[4];
    double distances[IR_MAX_CLIP_DISTANCES];
    double weights[3]; /* Of the primitive's own vertices. */
    uint32_t source;   /* Which of those it is, or NEW_VERTEX. */
    uint32_t planes;   /* For one of those, the planes that the routine found it outside. */
    bool hides_edge;   /* The one that starts here. */
} clip_vertex;

typedef struct clip_polygon {
    clip_vertex vertices[GEOMETRY_MAX_POLYGON];
    uint32_t count;
} clip_polygon;

static float record_float(const geometry_worker *worker, uint32_t vertex, uint32_t word) {
    float value;
    memcpy(&value, (const uint8_t *)geometry_vertex_at(worker, vertex) + 4 * word, sizeof value);
    return value;
}

/* Returns false if the vertex has no finite position. */
static bool load_vertex(const geometry_worker *worker, uint32_t offset, uint32_t source,
                        clip_vertex *vertex) {
    const routine_layout *layout = worker->state->layout;
    const routine_vertex *record = geometry_vertex_at(worker, offset);
    *vertex = (clip_vertex){.source = source};
    vertex->weights[source] = 1;
    vertex->planes = record->x == ROUTINE_OUTSIDE ? (uint32_t)record->y : 0;

    bool is_finite = true;
    for (uint32_t i = 0; i < 4; i++) {
        uint32_t word = layout->words[IR_SLOT_POSITION + i];
        vertex->position[i] =
            word ? record_float(worker, offset, word)
                 : worker->record_positions[(offset - worker->records) / layout->size][i];
        is_finite &= isfinite(vertex->position[i]) != 0;
    }
    for (uint32_t i = 0; i < IR_MAX_CLIP_DISTANCES; i++) {
        uint32_t word = layout->words[IR_SLOT_CLIP_DISTANCE + i];
        double distance = word ? record_float(worker, offset, word) : 0;
        vertex->distances[i] = isinf(distance) ? copysign(0x1p127, distance) : distance;
    }
    return is_finite;
}

static double distance_to(const routine_viewport *viewport, routine_clip_plane plane,
                          const clip_vertex *vertex) {
    const double *position = vertex->position;
    if (plane >= ROUTINE_PLANE_USER) {
        return vertex->distances[plane - ROUTINE_PLANE_USER];
    }
    if (plane == ROUTINE_PLANE_NEAR) {
        return position[2] - viewport->low[2] * position[3];
    }
    if (plane == ROUTINE_PLANE_FAR) {
        return position[3] - position[2];
    }
    uint32_t axis = (plane - ROUTINE_PLANE_LEFT) / 2;
    if (plane == ROUTINE_PLANE_LEFT || plane == ROUTINE_PLANE_BOTTOM) {
        return position[axis] - viewport->low[axis] * position[3];
    }
    return viewport->high[axis] * position[3] - position[axis];
}

/* The routine's verdict stands where rounding here would give another. */
static double settled_distance(const routine_viewport *viewport, routine_clip_plane plane,
                               const clip_vertex *vertex) {
    double distance = distance_to(viewport, plane, vertex);
    if (vertex->source == NEW_VERTEX) {
        return distance;
    }
    if (vertex->planes >> plane & 1) {
        return distance < 0 ? distance : -0x1p-200;
    }
    return distance > 0 ? distance : 0;
}

static void mix(double *result, const double *from, const double *to, uint32_t count, double t) {
    for (uint32_t i = 0; i < count; i++) {
        result[i] = from[i] + t * (to[i] - from[i]);
    }
}

static clip_vertex cut_edge(const clip_vertex *inside, const clip_vertex *outside,
                            double inside_distance, double outside_distance, bool hides_edge) {
    double t = inside_distance / (inside_distance - outside_distance);
    clip_vertex cut = {.source = NEW_VERTEX, .hides_edge = hides_edge};
    mix(cut.position, inside->position, outside->position, 4, t);
    mix(cut.distances, inside->distances, outside->distances, IR_MAX_CLIP_DISTANCES, t);
    mix(cut.weights, inside->weights, outside->weights, 3, t);
    return cut;
}

/* Between ends that are far beyond the guard band, rounding would put the cut anywhere. */
static clip_vertex moved_onto(const routine_viewport *viewport, routine_clip_plane plane,
                              clip_vertex cut) {
    if (plane >= ROUTINE_PLANE_LEFT && plane <= ROUTINE_PLANE_TOP) {
        uint32_t axis = (plane - ROUTINE_PLANE_LEFT) / 2;
        bool is_low = plane == ROUTINE_PLANE_LEFT || plane == ROUTINE_PLANE_BOTTOM;
        cut.position[axis] = (is_low ? viewport->low : viewport->high)[axis] * cut.position[3];
    }
    return cut;
}

/* Rounding can leave a polygon not quite convex, and with more crossings than there is room for. */
static void append(clip_polygon *polygon, clip_vertex vertex) {
    if (polygon->count < GEOMETRY_MAX_POLYGON) {
        polygon->vertices[polygon->count++] = vertex;
    }
}

static void clip_to_plane(const routine_viewport *viewport, routine_clip_plane plane, bool is_line,
                          const clip_polygon *polygon, clip_polygon *result) {
    result->count = 0;
    for (uint32_t i = 0; i < polygon->count; i++) {
        const clip_vertex *from = &polygon->vertices[i];
        const clip_vertex *to = &polygon->vertices[(i + 1) % polygon->count];
        double from_distance = settled_distance(viewport, plane, from);
        double to_distance = settled_distance(viewport, plane, to);
        if (from_distance >= 0) {
            append(result, *from);
        }
        if (is_line && i == 1) {
            break;
        }
        if (from_distance > 0 && to_distance < 0) {
            clip_vertex cut = cut_edge(from, to, from_distance, to_distance, false);
            append(result, moved_onto(viewport, plane, cut));
        } else if (from_distance < 0 && to_distance > 0) {
            clip_vertex cut = cut_edge(to, from, to_distance, from_distance, from->hides_edge);
            append(result, moved_onto(viewport, plane, cut));
        }
    }
}

static double clamp(double value, double low, double high) {
    return value > low ? (value < high ? value : high) : low;
}

static void project(const routine_viewport *viewport, const double position[4],
                    routine_vertex *record) {
    double window[3];
    for (uint32_t axis = 0; axis < 3; axis++) {
        window[axis] =
            position[axis] / position[3] * viewport->scale[axis] + viewport->offset[axis];
    }
    double low = (double)ROUTINE_GUARD_LOW * ROUTINE_SUBPIXELS;
    double high = (double)ROUTINE_GUARD_HIGH * ROUTINE_SUBPIXELS;
    record->x = (int32_t)lrint(clamp(window[0], low, high));
    record->y = (int32_t)lrint(clamp(window[1], low, high));
    record->z = (float)clamp(window[2], -ROUTINE_LARGEST_W, ROUTINE_LARGEST_W);
    record->inverse_w = (float)clamp(1 / position[3], ROUTINE_SMALLEST_W, ROUTINE_LARGEST_W);
}

routine_vertex *geometry_copy_vertex(geometry_worker *worker, uint32_t vertex, uint32_t provoking,
                                     uint32_t *offset) {
    const geometry_state *state = worker->state;
    uint32_t *record = geometry_allocate(worker, state->layout->size);
    if (!record) {
        return NULL;
    }
    memcpy(record, geometry_vertex_at(worker, vertex), state->layout->size);
    const uint32_t *flat = (const uint32_t *)geometry_vertex_at(worker, provoking);
    for (uint32_t word = 0; state->has_flat_words && word < state->layout->size / 4; word++) {
        if (state->interpolation[word] & IR_FLAT) {
            memcpy(record + word, flat + word, sizeof *record);
        }
    }
    *offset = base_heap_offset(worker->sink->share->heap, record);
    return (routine_vertex *)record;
}

static void interpolate(const geometry_worker *worker, const geometry_polygon *original,
                        const double *original_w, const clip_vertex *vertex, uint8_t *record) {
    const geometry_state *state = worker->state;
    for (uint32_t word = ROUTINE_HEAD_WORDS; word < state->layout->size / 4; word++) {
        uint32_t interpolation = state->interpolation[word];
        if (interpolation & IR_FLAT) {
            continue;
        }
        double first = record_float(worker, original->vertices[0], word);
        double sum = first;
        for (uint32_t i = 1; i < original->count; i++) {
            double weight = vertex->weights[i];
            if (interpolation & IR_NO_PERSPECTIVE) {
                weight *= original_w[i] / vertex->position[3];
            }
            sum += weight * (record_float(worker, original->vertices[i], word) - first);
        }
        float value = (float)sum;
        memcpy(record + 4 * word, &value, sizeof value);
    }
}

/* Returns false if the polygon is to be dropped. */
static bool store_vertex(geometry_worker *worker, const geometry_polygon *original,
                         const double *original_w, const clip_vertex *vertex, uint32_t provoking,
                         uint32_t *offset) {
    /* Inside the side planes w is zero only at the eye, from where the polygon is seen edge on. */
    if (!(vertex->position[3] > 0)) {
        return false;
    }
    bool is_new = vertex->source == NEW_VERTEX;
    routine_vertex *record = geometry_copy_vertex(
        worker, original->vertices[is_new ? 0 : vertex->source], provoking, offset);
    if (!record) {
        return false;
    }
    if (is_new) {
        interpolate(worker, original, original_w, vertex, (uint8_t *)record);
    }
    if (is_new || vertex->planes) {
        project(worker->viewport, vertex->position, record);
    }
    return true;
}

void geometry_clip(geometry_worker *worker, geometry_polygon *polygon, uint32_t provoking) {
    geometry_polygon original = *polygon;
    clip_polygon polygons[2];
    double original_w[3];
    uint32_t planes = 0;
    polygon->count = polygon->hidden_edges = 0;
    polygons[0].count = original.count;
    for (uint32_t i = 0; i < original.count; i++) {
        if (!load_vertex(worker, original.vertices[i], i, &polygons[0].vertices[i])) {
            return;
        }
        polygons[0].vertices[i].hides_edge = original.hidden_edges >> i & 1;
        planes |= polygons[0].vertices[i].planes;
        original_w[i] = polygons[0].vertices[i].position[3];
    }

    uint32_t current = 0;
    for (uint32_t plane = 0; plane < ROUTINE_PLANE_COUNT; plane++) {
        if (plane != ROUTINE_PLANE_EYE && (planes >> plane & 1)) {
            clip_to_plane(worker->viewport, plane, original.count == 2, &polygons[current],
                          &polygons[!current]);
            current = !current;
        }
        if (polygons[current].count < original.count) {
            return;
        }
    }

    for (uint32_t i = 0; i < polygons[current].count; i++) {
        if (!store_vertex(worker, &original, original_w, &polygons[current].vertices[i], provoking,
                          &polygon->vertices[i])) {
            return;
        }
        polygon->hidden_edges |= (uint32_t)polygons[current].vertices[i].hides_edge << i;
    }
    polygon->count = polygons[current].count;
}
