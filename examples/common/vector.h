/* Vectors and cameras. */
#pragma once

#include <math.h>

#define PI 3.14159265F

typedef struct vec3 {
    float x, y, z;
} vec3;

/* By columns, as OpenGL takes them. */
typedef struct mat4 {
    float elements[16];
} mat4;

static inline vec3 vec3_add(vec3 a, vec3 b) {
    return (vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline vec3 vec3_subtract(vec3 a, vec3 b) {
    return (vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline vec3 vec3_scale(vec3 a, float factor) {
    return (vec3){a.x * factor, a.y * factor, a.z * factor};
}

static inline float vec3_dot(vec3 a, vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline vec3 vec3_cross(vec3 a, vec3 b) {
    return (vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* Zero stays zero. */
static inline vec3 vec3_normalize(vec3 a) {
    float length = sqrtf(vec3_dot(a, a));
    return length > 0 ? vec3_scale(a, 1 / length) : a;
}

/* The point `turns` of the way round a level circle about the y axis. */
static inline vec3 vec3_around(float turns, float radius, float height) {
    return (vec3){radius * sinf(2 * PI * turns), height, radius * cosf(2 * PI * turns)};
}

/* The axes of a level camera that looks against `back`. */
typedef struct axes {
    vec3 right, up, back;
} axes;

static inline axes axes_from_back(vec3 back) {
    back = vec3_normalize(back);
    vec3 right = vec3_normalize(vec3_cross((vec3){0, 1, 0}, back));
    return (axes){right, vec3_cross(back, right), back};
}

/* Sets a row so that it gives dot(axis, point - origin) + offset. */
static inline void mat4_set_row(mat4 *matrix, int row, vec3 axis, vec3 origin, float offset) {
    matrix->elements[row] = axis.x;
    matrix->elements[row + 4] = axis.y;
    matrix->elements[row + 8] = axis.z;
    matrix->elements[row + 12] = offset - vec3_dot(axis, origin);
}

/* From the world to clip space, with no far plane. `zoom` is the cotangent of half the vertical
 * field of view, and `aspect` is width over height. */
static inline mat4 mat4_perspective(vec3 eye, vec3 target, float zoom, float aspect) {
    vec3 offset = vec3_subtract(eye, target);
    float near = sqrtf(vec3_dot(offset, offset)) / 32;
    axes view = axes_from_back(offset);
    mat4 matrix;
    mat4_set_row(&matrix, 0, vec3_scale(view.right, zoom / aspect), eye, 0);
    mat4_set_row(&matrix, 1, vec3_scale(view.up, zoom), eye, 0);
    mat4_set_row(&matrix, 2, vec3_scale(view.back, -1), eye, -2 * near);
    mat4_set_row(&matrix, 3, vec3_scale(view.back, -1), eye, 0);
    return matrix;
}

/* Fits a sphere into clip space, as seen from far away along `back`. */
static inline mat4 mat4_parallel(vec3 back, vec3 center, float radius) {
    axes view = axes_from_back(back);
    mat4 matrix;
    mat4_set_row(&matrix, 0, vec3_scale(view.right, 1 / radius), center, 0);
    mat4_set_row(&matrix, 1, vec3_scale(view.up, 1 / radius), center, 0);
    mat4_set_row(&matrix, 2, vec3_scale(view.back, -1 / radius), center, 0);
    mat4_set_row(&matrix, 3, (vec3){0, 0, 0}, center, 1);
    return matrix;
}
