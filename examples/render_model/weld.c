/* Many formats repeat each vertex for every face that uses it, and many files have no normals. Both
 * are mended by finding the corners that share a position. */
#include "model.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* Bounds the work where thousands of corners meet. */
    MOST_NEIGHBOURS = 64
};

/* Faces that meet more sharply than 55 degrees keep their crease. */
static const float crease_cosine = 0.574F;

static int compare_floats(const float *a, const float *b, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (a[i] != b[i]) {
            return a[i] < b[i] ? -1 : 1;
        }
    }
    return 0;
}

static int compare_vectors(vec3 a, vec3 b) {
    return compare_floats((float[]){a.x, a.y, a.z}, (float[]){b.x, b.y, b.z}, 3);
}

static int compare_corners(const void *first, const void *second) {
    const mesh_vertex *a = *(const mesh_vertex *const *)first;
    const mesh_vertex *b = *(const mesh_vertex *const *)second;
    int order = compare_vectors(a->position, b->position);
    return order ? order : (a > b) - (a < b);
}

/* For each corner, the next at the same position. The links of a position run from each corner to
 * the one before it, and from the first round to the last. */
static int *link_corners(const mesh_vertex *corners, int count) {
    const void **sorted = example_resize(NULL, count, sizeof(void *));
    for (int i = 0; i < count; i++) {
        sorted[i] = &corners[i];
    }
    qsort(sorted, count, sizeof(void *), compare_corners);

    int *links = example_resize(NULL, count, sizeof *links);
    const mesh_vertex *first = NULL;
    for (int i = 0; i < count; i++) {
        const mesh_vertex *corner = sorted[i];
        if (first && compare_vectors(first->position, corner->position) == 0) {
            links[corner - corners] = links[first - corners];
        } else {
            first = corner;
        }
        links[first - corners] = (int)(corner - corners);
    }
    free(sorted);
    return links;
}

/* As long as twice the area of the corner's triangle, and then scaled up to stay clear of zero. */
static vec3 face_normal(const mesh_vertex *corners, int corner) {
    const mesh_vertex *face = &corners[corner - corner % 3];
    vec3 normal = vec3_cross(vec3_subtract(face[1].position, face[0].position),
                             vec3_subtract(face[2].position, face[0].position));
    return vec3_scale(normal, 1e6F);
}

static vec3 smooth_normal(const mesh_vertex *corners, const int *links, int corner) {
    vec3 sum = face_normal(corners, corner);
    vec3 own = vec3_normalize(sum);
    int other = links[corner];
    for (int step = 0; other != corner && step < MOST_NEIGHBOURS; step++, other = links[other]) {
        vec3 normal = face_normal(corners, other);
        if (vec3_dot(own, vec3_normalize(normal)) > crease_cosine) {
            sum = vec3_add(sum, normal);
        }
    }
    return vec3_normalize(sum);
}

static bool is_alike(const mesh_vertex *a, const mesh_vertex *b) {
    return vec3_dot(a->normal, b->normal) > 0.9999F && compare_floats(a->color, b->color, 4) == 0 &&
           compare_floats(a->uv, b->uv, 2) == 0;
}

/* An earlier corner that can stand for this one, or -1. */
static int find_twin(const mesh_vertex *corners, const int *links, int corner) {
    int other = links[corner];
    for (int step = 0; other < corner && step < MOST_NEIGHBOURS; step++) {
        if (is_alike(&corners[other], &corners[corner])) {
            return other;
        }
        other = links[other];
    }
    return -1;
}

void weld_triangles(mesh *geometry, mesh_vertex *corners, int count) {
    int *links = link_corners(corners, count);
    GLuint *indices = &geometry->indices[geometry->index_count];
    int base = geometry->vertex_count;

    for (int i = 0; i < count; i++) {
        if (vec3_dot(corners[i].normal, corners[i].normal) == 0) {
            corners[i].normal = smooth_normal(corners, links, i);
        }
        int twin = find_twin(corners, links, i);
        if (twin >= 0) {
            indices[i] = indices[twin];
        } else {
            indices[i] = geometry->vertex_count - base;
            geometry->vertices[geometry->vertex_count++] = corners[i];
        }
    }
    geometry->index_count += count;
    free(links);
}
