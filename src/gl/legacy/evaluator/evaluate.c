/* Evaluates the enabled maps, and gives the vertices that result. */
#include "gl/context.h"
#include "gl/legacy/vertex/immediate.h"
#include "gl/legacy/vertices.h"

#include <math.h>

/* A map's value, and its derivatives by u and v. */
typedef struct sample {
    double value[4], slopes[2][4];
} sample;

/* The Bernstein polynomials of one order at a point, and their derivatives. */
typedef struct basis {
    double weights[GL_LIMIT_MAP_ORDER], slopes[GL_LIMIT_MAP_ORDER];
} basis;

/* Each degree is made from the last, whose differences are also its derivatives. */
static void find_basis(const gl_map *map, uint32_t axis, float coordinate, basis *result) {
    double length = (double)map->domain[axis][1] - map->domain[axis][0];
    double t = ((double)coordinate - map->domain[axis][0]) / length;
    *result = (basis){.weights = {1}};
    for (GLint degree = 1; degree < map->orders[axis]; degree++) {
        for (GLint index = degree; index >= 0; index--) {
            double before = index ? result->weights[index - 1] : 0;
            result->slopes[index] = degree * (before - result->weights[index]) / length;
            result->weights[index] = t * before + (1 - t) * result->weights[index];
        }
    }
}

static sample sample_map(const gl_map *map, gl_map_kind kind, const float *coordinates) {
    basis u;
    basis v;
    find_basis(map, 0, coordinates[0], &u);
    find_basis(map, 1, coordinates[1], &v);

    uint32_t components = gl_map_components(kind);
    const float *point = gl_map_points(map, kind);
    sample result = {.value[3] = components < 4};
    for (GLint i = 0; i < map->orders[0]; i++) {
        for (GLint j = 0; j < map->orders[1]; j++, point += components) {
            for (uint32_t component = 0; component < components; component++) {
                result.value[component] += u.weights[i] * v.weights[j] * point[component];
                result.slopes[0][component] += u.slopes[i] * v.weights[j] * point[component];
                result.slopes[1][component] += u.weights[i] * v.slopes[j] * point[component];
            }
        }
    }
    return result;
}

static format_color value_of(const double *value) {
    return (format_color){
        .floats = {(float)value[0], (float)value[1], (float)value[2], (float)value[3]}};
}

/* The tangents are those of the projected surface, times the square of w. */
static format_color normal_of(const sample *position) {
    double tangents[2][3];
    for (uint32_t axis = 0; axis < 2; axis++) {
        for (uint32_t component = 0; component < 3; component++) {
            tangents[axis][component] = position->slopes[axis][component] * position->value[3] -
                                        position->value[component] * position->slopes[axis][3];
        }
    }
    double normal[4] = {[3] = 1};
    for (uint32_t component = 0; component < 3; component++) {
        uint32_t next = (component + 1) % 3;
        uint32_t last = (component + 2) % 3;
        normal[component] =
            tangents[0][next] * tangents[1][last] - tangents[0][last] * tangents[1][next];
    }
    double length = sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    for (uint32_t component = 0; length > 0 && component < 3; component++) {
        normal[component] /= length;
    }
    return value_of(normal);
}

enum {
    OUTPUT_COUNT = 4,
    NORMAL_OUTPUT = 0,
};

/* The attributes besides the position, with the kinds of map that may give each. */
static const struct {
    uint8_t location, first_kind, last_kind;
} outputs[OUTPUT_COUNT] = {
    {IR_ATTRIBUTE_NORMAL, GL_MAPS_NORMAL, GL_MAPS_NORMAL},
    {IR_ATTRIBUTE_COLOR, GL_MAPS_COLOR, GL_MAPS_COLOR},
    {IR_ATTRIBUTE_INDEX, GL_MAPS_INDEX, GL_MAPS_INDEX},
    {IR_ATTRIBUTE_TEXTURE, GL_MAPS_TEXTURE, GL_MAPS_VERTEX - 1},
};

/* Samples the last enabled map among some kinds. Returns whether there is one. */
static bool sample_last(const gl_evaluator_state *state, uint32_t set, int first_kind,
                        int last_kind, const float *coordinates, sample *result) {
    for (int kind = last_kind; kind >= first_kind; kind--) {
        if (state->enabled_maps[set][kind]) {
            *result = sample_map(&state->maps[set][kind], kind, coordinates);
            return true;
        }
    }
    return false;
}

typedef struct evaluated_vertex {
    format_color position, values[OUTPUT_COUNT];
    bool has_value[OUTPUT_COUNT];
} evaluated_vertex;

static bool find_vertex(const gl_evaluator_state *state, uint32_t set, const float *coordinates,
                        evaluated_vertex *vertex) {
    sample found;
    for (uint32_t output = 0; output < OUTPUT_COUNT; output++) {
        vertex->has_value[output] = sample_last(state, set, outputs[output].first_kind,
                                                outputs[output].last_kind, coordinates, &found);
        if (vertex->has_value[output]) {
            vertex->values[output] = value_of(found.value);
        }
    }
    if (!sample_last(state, set, GL_MAPS_VERTEX, GL_MAPS_HOMOGENEOUS, coordinates, &found)) {
        return false;
    }
    vertex->position = value_of(found.value);
    if (set == 1 && state->makes_normals) {
        vertex->values[NORMAL_OUTPUT] = normal_of(&found);
        vertex->has_value[NORMAL_OUTPUT] = true;
    }
    return true;
}

static void exchange_with_current(gl_context *context, evaluated_vertex *vertex) {
    for (uint32_t output = 0; output < OUTPUT_COUNT; output++) {
        if (vertex->has_value[output]) {
            format_color current = context->vertices.values[outputs[output].location][0];
            gl_set_current(context, outputs[output].location, &vertex->values[output]);
            vertex->values[output] = current;
        }
    }
}

/* What the maps give is for this vertex only: the current values stay. */
static void evaluate(gl_context *context, uint32_t set, float u, float v) {
    evaluated_vertex vertex;
    bool is_vertex = find_vertex(&context->legacy.evaluator, set, (const float[]){u, v}, &vertex);
    if (is_vertex) {
        exchange_with_current(context, &vertex);
        gl_set_current(context, IR_ATTRIBUTE_VERTEX, &vertex.position);
        exchange_with_current(context, &vertex);
    }
}

void gl_evaluate(gl_context *context, GLint size, GLenum type, const void *values) {
    if (gl_check_pointer(context, "u", values)) {
        format_color coordinates = gl_attribute_value(size, type, GL_READ_SCALED, values);
        evaluate(context, size - 1, coordinates.floats[0], coordinates.floats[1]);
    }
}

/* The last is exactly the end of the domain, so that neighbouring meshes meet. */
static float grid_coordinate(const gl_grid *grid, uint32_t axis, int64_t index) {
    const float *ends = grid->domain[axis];
    double step = ((double)ends[1] - ends[0]) / grid->segments[axis];
    float coordinate = (float)((double)index * step + ends[0]);
    return index == grid->segments[axis] ? ends[1] : coordinate;
}

static void evaluate_on_grid(gl_context *context, uint32_t set, int64_t i, int64_t j) {
    const gl_grid *grid = &context->legacy.evaluator.grids[set];
    evaluate(context, set, grid_coordinate(grid, 0, i), grid_coordinate(grid, 1, j));
}

GL_LOCK_FREE void gl_eval_point1(gl_context *context, GLint i) {
    evaluate_on_grid(context, 0, i, 0);
}

GL_LOCK_FREE void gl_eval_point2(gl_context *context, GLint i, GLint j) {
    evaluate_on_grid(context, 1, i, j);
}

/* A rectangle of grid points, ends included. */
typedef struct grid_area {
    int64_t i1, i2, j1, j2;
} grid_area;

/* Four numbers can ask for 2^64 vertices. */
static bool may_go_on(const gl_context *context) {
    return !context->legacy.immediate->has_failed && !render_is_cancelled(context->renderer);
}

/* One primitive, column by column. Returns false if there is no point in another. */
static bool draw_area(gl_context *context, uint32_t set, GLenum mode, grid_area area) {
    gl_begin(context, mode);
    if (!context->legacy.is_between_begin_and_end) {
        return false;
    }
    const bool *maps = context->legacy.evaluator.enabled_maps[set];
    bool has_vertices = (maps[GL_MAPS_VERTEX] || maps[GL_MAPS_HOMOGENEOUS]) && area.i1 <= area.i2 &&
                        area.j1 <= area.j2;
    for (int64_t i = area.i1; has_vertices && i <= area.i2 && may_go_on(context); i++) {
        for (int64_t j = area.j1; j <= area.j2 && may_go_on(context); j++) {
            evaluate_on_grid(context, set, i, j);
        }
    }
    gl_end(context);
    return has_vertices && may_go_on(context);
}

/* A primitive for each row, or with a `height` of 1 for each pair of rows. */
static void draw_rows(gl_context *context, GLenum mode, grid_area area, int64_t height) {
    for (int64_t j = area.j1; j + height <= area.j2; j++) {
        if (!draw_area(context, 1, mode, (grid_area){area.i1, area.i2, j, j + height})) {
            return;
        }
    }
}

static void draw_columns(gl_context *context, grid_area area) {
    for (int64_t i = area.i1; i <= area.i2; i++) {
        if (!draw_area(context, 1, GL_LINE_STRIP, (grid_area){i, i, area.j1, area.j2})) {
            return;
        }
    }
}

GL_LOCK_FREE void gl_eval_mesh1(gl_context *context, GLenum mode, GLint i1, GLint i2) {
    if (gl_check_choice(context, "mode", mode, GL_POINT, GL_LINE)) {
        draw_area(context, 0, mode == GL_POINT ? GL_POINTS : GL_LINE_STRIP,
                  (grid_area){i1, i2, 0, 0});
    }
}

GL_LOCK_FREE void gl_eval_mesh2(gl_context *context, GLenum mode, GLint i1, GLint i2, GLint j1,
                                GLint j2) {
    grid_area area = {i1, i2, j1, j2};
    if (mode == GL_FILL) {
        draw_rows(context, GL_QUAD_STRIP, area, 1);
    } else if (mode == GL_LINE) {
        draw_rows(context, GL_LINE_STRIP, area, 0);
        draw_columns(context, area);
    } else if (mode == GL_POINT) {
        draw_rows(context, GL_POINTS, area, 0);
    } else {
        gl_fail(context, BAD_ENUM, "mode", mode);
    }
}

static void set_grid(gl_context *context, uint32_t set, gl_grid grid) {
    if (grid.segments[0] < 1 || grid.segments[1] < 1) {
        gl_fail(context, GRID_EMPTY);
    } else {
        context->legacy.evaluator.grids[set] = grid;
    }
}

GL_LOCK_FREE void gl_map_grid1f(gl_context *context, GLint un, GLfloat u1, GLfloat u2) {
    set_grid(context, 0, (gl_grid){{un, 1}, {{u1, u2}, {0, 1}}});
}

GL_LOCK_FREE void gl_map_grid1d(gl_context *context, GLint un, GLdouble u1, GLdouble u2) {
    gl_map_grid1f(context, un, (float)u1, (float)u2);
}

GL_LOCK_FREE void gl_map_grid2f(gl_context *context, GLint un, GLfloat u1, GLfloat u2, GLint vn,
                                GLfloat v1, GLfloat v2) {
    set_grid(context, 1, (gl_grid){{un, vn}, {{u1, u2}, {v1, v2}}});
}

GL_LOCK_FREE void gl_map_grid2d(gl_context *context, GLint un, GLdouble u1, GLdouble u2, GLint vn,
                                GLdouble v1, GLdouble v2) {
    gl_map_grid2f(context, un, (float)u1, (float)u2, vn, (float)v1, (float)v2);
}
