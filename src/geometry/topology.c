#include "geometry/topology.h"

#include "routine/vertex.h"

static const struct {
    uint8_t primitive; /* An ir_primitive, with its neighbours. */
    uint8_t drawn;     /* The same without them. */
    uint8_t first, step;
} topologies[GEOMETRY_TOPOLOGY_COUNT] = {
    [GEOMETRY_POINTS] = {IR_POINTS, IR_POINTS, 1, 1},
    [GEOMETRY_LINES] = {IR_LINES, IR_LINES, 2, 2},
    [GEOMETRY_LINE_LOOP] = {IR_LINES, IR_LINES, 2, 1},
    [GEOMETRY_LINE_STRIP] = {IR_LINES, IR_LINES, 2, 1},
    [GEOMETRY_TRIANGLES] = {IR_TRIANGLES, IR_TRIANGLES, 3, 3},
    [GEOMETRY_TRIANGLE_STRIP] = {IR_TRIANGLES, IR_TRIANGLES, 3, 1},
    [GEOMETRY_TRIANGLE_FAN] = {IR_TRIANGLES, IR_TRIANGLES, 3, 1},
    [GEOMETRY_LINES_ADJACENCY] = {IR_LINES_ADJACENCY, IR_LINES, 4, 4},
    [GEOMETRY_LINE_STRIP_ADJACENCY] = {IR_LINES_ADJACENCY, IR_LINES, 4, 1},
    [GEOMETRY_TRIANGLES_ADJACENCY] = {IR_TRIANGLES_ADJACENCY, IR_TRIANGLES, 6, 6},
    [GEOMETRY_TRIANGLE_STRIP_ADJACENCY] = {IR_TRIANGLES_ADJACENCY, IR_TRIANGLES, 6, 2},
    [GEOMETRY_QUADS] = {IR_TRIANGLES, IR_TRIANGLES, 4, 2},
    [GEOMETRY_QUAD_STRIP] = {IR_TRIANGLES, IR_TRIANGLES, 4, 1},
    [GEOMETRY_POLYGON] = {IR_TRIANGLES, IR_TRIANGLES, 3, 1},
};

geometry_shape geometry_shape_of(geometry_topology topology, uint32_t patch_vertices,
                                 bool keeps_neighbours) {
    if (topology == GEOMETRY_PATCHES) {
        uint8_t size = (uint8_t)patch_vertices;
        return (geometry_shape){GEOMETRY_PATCHES, size, size, size};
    }
    ir_primitive kept =
        keeps_neighbours ? topologies[topology].primitive : topologies[topology].drawn;
    return (geometry_shape){(uint8_t)topology, (uint8_t)routine_corner_count(kept),
                            topologies[topology].first, topologies[topology].step};
}

ir_primitive geometry_drawn_primitive(geometry_topology topology) {
    return topologies[topology].drawn;
}

enum {
    OPENING = INT8_MAX
};

/* The corners of an even and of an odd primitive, from its number times the step. */
typedef int8_t pattern[2][6];

/* OpenGL 4.2 core, sections 2.6.1 and 2.19. */
static const pattern in_order = {{0, 1, 2, 3, 4, 5}, {0, 1, 2, 3, 4, 5}};
static const pattern strip_with_neighbours = {{0, -2, 2, 6, 4, 3}, {2, -2, 0, 3, 4, 6}};
static const pattern middle_two = {{1, 2}, {1, 2}};
static const pattern every_other = {{0, 2, 4}, {0, 2, 4}};

/* These come as the last vertex provokes, then as the first does. */
static const pattern strip[2] = {{{0, 1, 2}, {1, 0, 2}}, {{0, 1, 2}, {0, 2, 1}}};
static const pattern wide_strip[2] = {{{0, 2, 4}, {2, 0, 4}}, {{0, 2, 4}, {0, 4, 2}}};
static const pattern quads[2] = {{{0, 1, 3}, {-1, 0, 1}}, {{0, 1, 2}, {-2, 0, 1}}};
static const pattern quad_strip[2] = {{{2, 0, 3}, {-1, 0, 2}}, {{0, 1, 3}, {-1, 2, 1}}};
static const pattern fan[2] = {{{OPENING, 1, 2}, {OPENING, 1, 2}},
                               {{1, 2, OPENING}, {1, 2, OPENING}}};

static const pattern *pattern_for(const geometry_assembly *assembly) {
    bool keeps_neighbours = assembly->shape.corners == assembly->shape.first;
    switch (assembly->shape.topology) {
    case GEOMETRY_TRIANGLE_STRIP:
        return &strip[assembly->provokes_first];
    case GEOMETRY_TRIANGLE_FAN:
        return &fan[assembly->provokes_first];
    case GEOMETRY_POLYGON: /* Its opening vertex provokes, under either convention. */
        return &fan[!assembly->provokes_first];
    case GEOMETRY_QUADS:
        return &quads[assembly->provokes_first];
    case GEOMETRY_QUAD_STRIP:
        return &quad_strip[assembly->provokes_first];
    case GEOMETRY_LINES_ADJACENCY:
    case GEOMETRY_LINE_STRIP_ADJACENCY:
        return keeps_neighbours ? &in_order : &middle_two;
    case GEOMETRY_TRIANGLES_ADJACENCY:
        return keeps_neighbours ? &in_order : &every_other;
    case GEOMETRY_TRIANGLE_STRIP_ADJACENCY:
        return keeps_neighbours ? &strip_with_neighbours : &wide_strip[assembly->provokes_first];
    default:
        return &in_order;
    }
}

/* Puts the vertices that the ends of a run use where the pattern of its middle looks for them. */
static void extend_ends(const geometry_assembly *assembly, uint32_t *window) {
    size_t count = assembly->primitive_count;
    bool has_end = assembly->first_primitive + count ==
                   geometry_primitive_count(assembly->shape, assembly->length);
    if (assembly->shape.topology == GEOMETRY_LINE_LOOP && has_end) {
        window[count] = assembly->opening;
    }
    if (assembly->shape.topology == GEOMETRY_TRIANGLE_STRIP_ADJACENCY) {
        if (assembly->first_primitive == 0) {
            window[-2] = window[1];
        }
        if (has_end) {
            window[2 * count + 4] = window[2 * count + 3];
        }
    }
}

/* Strips and quads, an even and an odd triangle at a time. */
static void assemble_triangles(const pattern places, size_t parity, size_t step, size_t count,
                               const uint32_t *window, uint32_t *corners) {
    const uint32_t *sources[6];
    for (size_t i = 0; i < 6; i++) {
        sources[i] = window + i / 3 * step + places[(parity + i / 3) % 2][i % 3];
    }
    size_t triangle = 0;
    for (; triangle + 1 < count; triangle += 2) {
#pragma GCC unroll 6
        for (size_t i = 0; i < 6; i++) {
            corners[3 * triangle + i] = sources[i][triangle * step];
        }
    }
    for (size_t i = 0; triangle < count && i < 3; i++) {
        corners[3 * triangle + i] = sources[i][triangle * step];
    }
}

void geometry_assemble(const geometry_assembly *assembly, uint32_t *window, uint32_t *corners) {
    uint32_t corner_count = assembly->shape.corners;
    const pattern *chosen = pattern_for(assembly);
    size_t count = assembly->primitive_count;
    size_t step = assembly->shape.step;
    extend_ends(assembly, window);

    if (corner_count == 3 && chosen != &fan[0] && chosen != &fan[1]) {
        assemble_triangles(*chosen, assembly->first_primitive % 2, step, count, window, corners);
        return;
    }

    for (size_t start = 0; start < 2; start++) {
        for (size_t corner = 0; corner < corner_count; corner++) {
            int8_t place = (*chosen)[(assembly->first_primitive + start) % 2][corner];
            const uint32_t *source = place == OPENING ? &assembly->opening : window + place;
            size_t stride = place == OPENING ? 0 : step;
            for (size_t i = start; i < count; i += 2) {
                corners[i * corner_count + corner] = source[i * stride];
            }
        }
    }
}

uint32_t geometry_inner_edges(const geometry_assembly *assembly, uint32_t primitive) {
    bool provokes_first = assembly->provokes_first;
    if (assembly->shape.topology != GEOMETRY_POLYGON) {
        static const uint8_t diagonals[2][2] = {{1, 2}, {2, 0}};
        return 1U << diagonals[provokes_first][primitive % 2];
    }
    uint32_t leaves_opening = primitive != 0;
    uint32_t returns = primitive + 3 != assembly->length;
    return provokes_first ? leaves_opening | returns << 2 : leaves_opening << 2 | returns << 1;
}
