/* Defines and reads the evaluators' maps. */
#include "gl/context.h"

static const struct {
    uint8_t components;
    float initial[4];
} kinds[GL_MAP_KIND_COUNT] = {
    {4, {1, 1, 1, 1}}, {1, {1}},          {3, {0, 0, 1}}, {1, {0}},          {2, {0}},
    {3, {0}},          {4, {0, 0, 0, 1}}, {3, {0}},       {4, {0, 0, 0, 1}},
};

uint32_t gl_map_components(gl_map_kind kind) {
    return kinds[kind].components;
}

const float *gl_map_points(const gl_map *map, gl_map_kind kind) {
    return map->points ? map->points : kinds[kind].initial;
}

void gl_evaluator_state_start(gl_evaluator_state *state) {
    for (uint32_t set = 0; set < 2; set++) {
        state->grids[set] = (gl_grid){{1, 1}, {{0, 1}, {0, 1}}};
        for (gl_map_kind kind = 0; kind < GL_MAP_KIND_COUNT; kind++) {
            state->maps[set][kind] = (gl_map){{1, 1}, {{0, 1}, {0, 1}}, NULL};
        }
    }
}

void gl_evaluator_state_free(gl_evaluator_state *state) {
    for (gl_map_kind kind = 0; kind < GL_MAP_KIND_COUNT; kind++) {
        base_free(state->maps[0][kind].points);
        base_free(state->maps[1][kind].points);
    }
}

/* GL_MAP_KIND_COUNT or more if `target` is not a map of so many dimensions. */
static uint32_t kind_of(GLenum target, uint32_t dimensions) {
    return target - (dimensions == 1 ? GL_MAP1_COLOR_4 : GL_MAP2_COLOR_4);
}

int64_t gl_map_span(GLenum target, gl_map_layout layout) {
    uint32_t kind = kind_of(target, layout.dimensions);
    if (kind >= GL_MAP_KIND_COUNT) {
        return 0;
    }
    int64_t span = kinds[kind].components;
    for (uint32_t axis = 0; axis < layout.dimensions; axis++) {
        GLint order = layout.orders[axis];
        if (order < 1 || order > GL_LIMIT_MAP_ORDER ||
            layout.strides[axis] < kinds[kind].components) {
            return 0;
        }
        span += (int64_t)(order - 1) * layout.strides[axis];
    }
    return span;
}

static bool check_map(gl_context *context, GLenum target, gl_map_layout layout, const gl_map *map) {
    if (kind_of(target, layout.dimensions) >= GL_MAP_KIND_COUNT) {
        return gl_fail(context, BAD_ENUM, "target", target);
    }
    if (map->domain[0][0] == map->domain[0][1] || map->domain[1][0] == map->domain[1][1]) {
        return gl_fail(context, MAP_DOMAIN_EMPTY);
    }
    if (!gl_map_span(target, layout)) {
        return gl_fail(context, MAP_LAYOUT, GL_LIMIT_MAP_ORDER);
    }
    return !context->image.active_unit || gl_fail(context, MAP_FOR_OTHER_UNIT);
}

/* `map` has its orders and domain. */
static void define_map(gl_context *context, GLenum target, gl_map_layout layout, gl_map map,
                       GLenum type, const void *points) {
    if (!check_map(context, target, layout, &map) || !gl_check_pointer(context, "points", points)) {
        return;
    }
    gl_map_kind kind = kind_of(target, layout.dimensions);
    size_t components = kinds[kind].components;
    size_t count = components * map.orders[0] * map.orders[1];
    map.points = base_allocate_array(count, sizeof(float));
    if (!map.points) {
        gl_fail(context, OUT_OF_MEMORY);
        return;
    }

    for (size_t index = 0; index < count; index++) {
        size_t point = index / components;
        size_t at = point / map.orders[1] * layout.strides[0] +
                    point % map.orders[1] * layout.strides[1] + index % components;
        map.points[index] = type == GL_FLOAT ? ((const GLfloat *)points)[at]
                                             : (float)((const GLdouble *)points)[at];
    }
    gl_map *kept = &context->legacy.evaluator.maps[layout.dimensions - 1][kind];
    base_free(kept->points);
    *kept = map;
}

GL_LOCK_FREE void gl_map1f(gl_context *context, GLenum target, GLfloat u1, GLfloat u2, GLint stride,
                           GLint order, const GLfloat *points) {
    gl_map map = {{order, 1}, {{u1, u2}, {0, 1}}, NULL};
    define_map(context, target, (gl_map_layout){1, {stride}, {order}}, map, GL_FLOAT, points);
}

GL_LOCK_FREE void gl_map1d(gl_context *context, GLenum target, GLdouble u1, GLdouble u2,
                           GLint stride, GLint order, const GLdouble *points) {
    gl_map map = {{order, 1}, {{(float)u1, (float)u2}, {0, 1}}, NULL};
    define_map(context, target, (gl_map_layout){1, {stride}, {order}}, map, GL_DOUBLE, points);
}

GL_LOCK_FREE void gl_map2f(gl_context *context, GLenum target, GLfloat u1, GLfloat u2,
                           GLint ustride, GLint uorder, GLfloat v1, GLfloat v2, GLint vstride,
                           GLint vorder, const GLfloat *points) {
    gl_map_layout layout = {2, {ustride, vstride}, {uorder, vorder}};
    gl_map map = {{uorder, vorder}, {{u1, u2}, {v1, v2}}, NULL};
    define_map(context, target, layout, map, GL_FLOAT, points);
}

GL_LOCK_FREE void gl_map2d(gl_context *context, GLenum target, GLdouble u1, GLdouble u2,
                           GLint ustride, GLint uorder, GLdouble v1, GLdouble v2, GLint vstride,
                           GLint vorder, const GLdouble *points) {
    gl_map_layout layout = {2, {ustride, vstride}, {uorder, vorder}};
    gl_map map = {{uorder, vorder}, {{(float)u1, (float)u2}, {(float)v1, (float)v2}}, NULL};
    define_map(context, target, layout, map, GL_DOUBLE, points);
}

static void return_numbers(gl_context *context, const float *numbers, size_t count,
                           gl_result_type type, GLsizei capacity, void *results) {
    size_t size = type == GL_RESULT_DOUBLE ? sizeof(GLdouble) : sizeof(GLfloat);
    if (capacity < 0 || count * size > (size_t)capacity) {
        gl_fail(context, MAP_DOES_NOT_FIT, capacity, count * size);
    } else if (gl_check_pointer(context, "v", results)) {
        for (size_t index = 0; index < count; index++) {
            gl_value value = {.kind = GL_VALUE_FLOAT, .count = 1, .floats = {numbers[index]}};
            gl_value_return(context, &value, type, (char *)results + index * size);
        }
    }
}

static void read_map(gl_context *context, GLenum target, GLenum query, gl_result_type type,
                     GLsizei capacity, void *results) {
    size_t dimensions = target < GL_MAP2_COLOR_4 ? 1 : 2;
    uint32_t kind = kind_of(target, (uint32_t)dimensions);
    if (kind >= GL_MAP_KIND_COUNT) {
        gl_fail(context, BAD_ENUM, "target", target);
        return;
    }

    const gl_map *map = &context->legacy.evaluator.maps[dimensions - 1][kind];
    if (query == GL_COEFF) {
        size_t count = (size_t)kinds[kind].components * map->orders[0] * map->orders[1];
        return_numbers(context, gl_map_points(map, kind), count, type, capacity, results);
    } else if (query == GL_ORDER) {
        float orders[] = {(float)map->orders[0], (float)map->orders[1]};
        return_numbers(context, orders, dimensions, type, capacity, results);
    } else if (query == GL_DOMAIN) {
        float ends[] = {map->domain[0][0], map->domain[0][1], map->domain[1][0], map->domain[1][1]};
        return_numbers(context, ends, 2 * dimensions, type, capacity, results);
    } else {
        gl_fail(context, BAD_ENUM, "query", query);
    }
}

GL_LOCK_FREE void gl_get_mapfv(gl_context *context, GLenum target, GLenum query, GLfloat *v) {
    read_map(context, target, query, GL_RESULT_FLOAT, INT32_MAX, v);
}

GL_LOCK_FREE void gl_getn_mapfv_arb(gl_context *context, GLenum target, GLenum query,
                                    GLsizei bufSize, GLfloat *v) {
    read_map(context, target, query, GL_RESULT_FLOAT, bufSize, v);
}

GL_LOCK_FREE void gl_get_mapdv(gl_context *context, GLenum target, GLenum query, GLdouble *v) {
    read_map(context, target, query, GL_RESULT_DOUBLE, INT32_MAX, v);
}

GL_LOCK_FREE void gl_getn_mapdv_arb(gl_context *context, GLenum target, GLenum query,
                                    GLsizei bufSize, GLdouble *v) {
    read_map(context, target, query, GL_RESULT_DOUBLE, bufSize, v);
}

GL_LOCK_FREE void gl_get_mapiv(gl_context *context, GLenum target, GLenum query, GLint *v) {
    read_map(context, target, query, GL_RESULT_INT, INT32_MAX, v);
}

GL_LOCK_FREE void gl_getn_mapiv_arb(gl_context *context, GLenum target, GLenum query,
                                    GLsizei bufSize, GLint *v) {
    read_map(context, target, query, GL_RESULT_INT, bufSize, v);
}
