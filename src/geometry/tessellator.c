#include "geometry/tessellator.h"

#include "base/hash.h"
#include "base/memory.h"

#include <math.h>

enum {
    /* Coordinates are multiples of 1 / ONE, so that 1 - x is exact in a float. */
    ONE = 1 << 23,
    MAX_STOPS = IR_MAX_TESSELLATION_LEVEL + 1,
};

/* An interval cut into segments. */
typedef struct division {
    uint32_t segments;
    int32_t stops[MAX_STOPS];
} division;

/* Points along one side of a ring, anticlockwise, with how far along the patch's side each is. */
typedef struct side {
    uint32_t segments;
    uint32_t points[MAX_STOPS];
    const int32_t *stops;
} side;

static uint32_t segments_for(float level, ir_spacing spacing) {
    uint32_t segments = (uint32_t)ceilf(level);
    if (spacing == IR_SPACING_EQUAL) {
        return segments;
    }
    return spacing == IR_SPACING_FRACTIONAL_ODD ? segments | 1 : segments + segments % 2;
}

/* With fractional spacing, the two segments nearest the middle are the short ones. */
static void divide(float level, ir_spacing spacing, division *result) {
    uint32_t segments = result->segments = segments_for(level, spacing);
    double length = spacing == IR_SPACING_EQUAL ? segments : (double)level;
    double shortfall = (segments - length) / 2;
    for (uint32_t i = 0; i <= segments / 2; i++) {
        double distance = i && i == segments / 2 ? i - shortfall : i;
        result->stops[i] = (int32_t)lrint(distance / length * ONE);
        result->stops[segments - i] = ONE - result->stops[i];
    }
}

static uint32_t add_point(geometry_pattern *pattern, int32_t u, int32_t v) {
    pattern->u[pattern->point_count] = (float)u / ONE;
    pattern->v[pattern->point_count] = (float)v / ONE;
    return pattern->point_count++;
}

/* The corners are given anticlockwise. */
static void add_triangle(geometry_pattern *pattern, uint32_t a, uint32_t b, uint32_t c) {
    uint32_t *corners = pattern->corners + pattern->corner_count;
    corners[0] = a;
    corners[1] = pattern->mode.is_clockwise ? c : b;
    corners[2] = pattern->mode.is_clockwise ? b : c;
    pattern->corner_count += 3;
}

/* Fills the band between two sides, always taking the segment whose middle comes first. */
static void stitch(geometry_pattern *pattern, const side *outer, const side *inner) {
    uint32_t i = 0;
    uint32_t k = 0;
    while (i < outer->segments || k < inner->segments) {
        bool takes_outer = k == inner->segments ||
                           (i < outer->segments && outer->stops[i] + outer->stops[i + 1] <=
                                                       inner->stops[k] + inner->stops[k + 1]);
        if (takes_outer) {
            add_triangle(pattern, outer->points[i], outer->points[i + 1], inner->points[k]);
            i++;
        } else {
            add_triangle(pattern, outer->points[i], inner->points[k + 1], inner->points[k]);
            k++;
        }
    }
}

static void close_ring(side *sides, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        sides[i].points[sides[i].segments] = sides[(i + 1) % count].points[0];
    }
}

/* One side of the triangle that lies `depth` stops in. Side 0 has v = 0, side 1 has w = 0 and
 * side 2 has u = 0. */
static void add_triangle_side(geometry_pattern *pattern, uint32_t number, const division *along,
                              uint32_t depth, side *result) {
    int32_t third = (along->stops[depth] + 1) / 3;
    result->segments = along->segments - 2 * depth;
    result->stops = along->stops + depth;
    for (uint32_t i = 0; i < result->segments; i++) {
        int32_t ahead = result->stops[i] - third;
        int32_t behind = ONE - result->stops[i] - third;
        const int32_t weights[3] = {ahead, 2 * third, behind};
        result->points[i] =
            add_point(pattern, weights[(3 - number) % 3], weights[(4 - number) % 3]);
    }
}

static void add_inner_triangle(geometry_pattern *pattern, const division *along, uint32_t depth,
                               side sides[3]) {
    for (uint32_t i = 0; i < 3; i++) {
        add_triangle_side(pattern, i, along, depth, &sides[i]);
    }
    if (!sides[0].segments) {
        sides[0].points[0] = sides[1].points[0] = sides[2].points[0] =
            add_point(pattern, (ONE + 1) / 3, (ONE + 1) / 3);
    }
    close_ring(sides, 3);
}

static void tessellate_triangle(geometry_pattern *pattern, const division *outer,
                                const division *inner) {
    side rings[2][3];
    for (uint32_t i = 0; i < 3; i++) {
        add_triangle_side(pattern, i, &outer[(i + 1) % 3], 0, &rings[0][i]);
    }
    close_ring(rings[0], 3);

    uint32_t last = inner->segments / 2;
    for (uint32_t depth = 1; depth <= last; depth++) {
        add_inner_triangle(pattern, inner, depth, rings[depth % 2]);
        for (uint32_t i = 0; i < 3; i++) {
            stitch(pattern, &rings[(depth + 1) % 2][i], &rings[depth % 2][i]);
        }
    }
    if (inner->segments % 2) {
        const side *middle = rings[last % 2];
        add_triangle(pattern, middle[0].points[0], middle[1].points[0], middle[2].points[0]);
    }
}

/* The sides are v = 0, u = 1, v = 1 and u = 0. */
static void add_quad_outline(geometry_pattern *pattern, const division *outer, side sides[4]) {
    for (uint32_t number = 0; number < 4; number++) {
        const division *along = &outer[(number + 1) % 4];
        sides[number].segments = along->segments;
        sides[number].stops = along->stops;
        for (uint32_t i = 0; i < along->segments; i++) {
            const int32_t places[4] = {along->stops[i], 0, ONE - along->stops[i], ONE};
            sides[number].points[i] =
                add_point(pattern, places[(4 - number) % 4], places[(5 - number) % 4]);
        }
    }
    close_ring(sides, 4);
}

/* The points inside the outline, row by row, and the cells between them. */
static void add_quad_grid(geometry_pattern *pattern, const division inner[2]) {
    uint32_t columns = inner[0].segments - 1;
    for (uint32_t row = 1; row < inner[1].segments; row++) {
        for (uint32_t column = 1; column <= columns; column++) {
            uint32_t point = add_point(pattern, inner[0].stops[column], inner[1].stops[row]);
            if (row > 1 && column > 1) {
                add_triangle(pattern, point - columns - 1, point - columns, point);
                add_triangle(pattern, point - columns - 1, point, point - 1);
            }
        }
    }
}

static void tessellate_quad(geometry_pattern *pattern, const division *outer,
                            const division inner[2]) {
    side outline[4];
    add_quad_outline(pattern, outer, outline);
    if (inner[0].segments == 1) {
        add_triangle(pattern, 0, 1, 2);
        add_triangle(pattern, 0, 2, 3);
        return;
    }

    uint32_t point = pattern->point_count;
    uint32_t columns = inner[0].segments - 1;
    const uint32_t steps[4] = {1, columns, -1U, -columns};
    add_quad_grid(pattern, inner);
    for (uint32_t number = 0; number < 4; number++) {
        const division *along = &inner[number % 2];
        side border = {.segments = along->segments - 2, .stops = along->stops + 1};
        for (uint32_t i = 0; i <= border.segments; i++) {
            border.points[i] = point + i * steps[number];
        }
        point = border.points[border.segments];
        stitch(pattern, &outline[number], &border);
    }
}

static void tessellate_isolines(geometry_pattern *pattern, const division *outer) {
    for (uint32_t line = 0; line < outer[0].segments; line++) {
        for (uint32_t i = 0; i <= outer[1].segments; i++) {
            uint32_t point = add_point(pattern, outer[1].stops[i], outer[0].stops[line]);
            if (i) {
                pattern->corners[pattern->corner_count++] = point - 1;
                pattern->corners[pattern->corner_count++] = point;
            }
        }
    }
}

static ir_spacing outer_spacing(ir_tessellation mode, uint32_t number) {
    return mode.domain == IR_DOMAIN_ISOLINES && number == 0 ? IR_SPACING_EQUAL : mode.spacing;
}

static bool make_room(geometry_pattern *pattern, const division divisions[6]) {
    size_t most = 0;
    for (uint32_t i = 0; i < 6; i++) {
        most = base_max_size(most, divisions[i].segments);
    }
    size_t points = (most + 1) * (most + 1) + IR_MAX_LANES;
    return base_reserve(&pattern->u, &pattern->u_capacity, points, sizeof(float)) &&
           base_reserve(&pattern->v, &pattern->v_capacity, points, sizeof(float)) &&
           base_reserve(&pattern->corners, &pattern->corners_capacity,
                        6 * most * most + IR_MAX_LANES, sizeof(uint32_t));
}

static bool build(geometry_pattern *pattern) {
    division divisions[6];
    const division *inner = divisions + 4;
    for (uint32_t i = 0; i < 6; i++) {
        divide(i < 4 ? pattern->levels.outer[i] : pattern->levels.inner[i - 4],
               i < 4 ? outer_spacing(pattern->mode, i) : pattern->mode.spacing, &divisions[i]);
    }
    pattern->point_count = pattern->corner_count = 0;
    if (!make_room(pattern, divisions)) {
        return false;
    }

    if (pattern->mode.domain == IR_DOMAIN_TRIANGLES) {
        tessellate_triangle(pattern, divisions, inner);
    } else if (pattern->mode.domain == IR_DOMAIN_QUADS) {
        tessellate_quad(pattern, divisions, inner);
    } else {
        tessellate_isolines(pattern, divisions);
    }
    if (pattern->mode.makes_points) {
        pattern->corner_count = pattern->point_count;
        for (uint32_t i = 0; i < pattern->point_count; i++) {
            pattern->corners[i] = i;
        }
    }
    return true;
}

/* Levels that give the same pattern become the same number. */
static float effective_level(float level, ir_spacing spacing) {
    float lowest = spacing == IR_SPACING_FRACTIONAL_EVEN ? 2 : 1;
    float highest = IR_MAX_TESSELLATION_LEVEL - (spacing == IR_SPACING_FRACTIONAL_ODD ? 1.0F : 0);
    level = level > lowest ? (level < highest ? level : highest) : lowest;
    return spacing == IR_SPACING_EQUAL ? ceilf(level) : level;
}

/* Returns false if the patch is discarded. */
static bool find_effective_levels(ir_tessellation mode, const geometry_levels *given,
                                  geometry_levels *levels) {
    static const uint8_t outer_counts[] = {3, 4, 2};
    static const uint8_t inner_counts[] = {1, 2, 0};
    bool is_kept = true;
    bool is_divided = false;
    for (uint32_t i = 0; i < 4; i++) {
        float level = i < outer_counts[mode.domain] ? given->outer[i] : 1;
        is_kept &= level > 0;
        is_divided |= level > 1;
        levels->outer[i] = effective_level(level, outer_spacing(mode, i));
    }
    for (uint32_t i = 0; i < inner_counts[mode.domain]; i++) {
        is_divided |= given->inner[i] > 1;
    }

    /* Where anything is divided, an inner level of one counts as a little more. */
    float least = is_divided ? 1 + 0x1p-16F : 1;
    for (uint32_t i = 0; i < 2; i++) {
        bool counts = i < inner_counts[mode.domain] && given->inner[i] > least;
        levels->inner[i] = effective_level(counts ? given->inner[i] : least, mode.spacing);
    }
    return is_kept;
}

static bool is_for(const geometry_pattern *pattern, ir_tessellation mode,
                   const geometry_levels *levels) {
    bool is_same = pattern->point_count && memcmp(&pattern->mode, &mode, sizeof mode) == 0;
    for (uint32_t i = 0; i < 4; i++) {
        is_same &= pattern->levels.outer[i] == levels->outer[i] &&
                   pattern->levels.inner[i % 2] == levels->inner[i % 2];
    }
    return is_same;
}

const geometry_pattern *geometry_find_pattern(geometry_tessellator *tessellator,
                                              ir_tessellation mode, const geometry_levels *levels) {
    static const geometry_pattern discarded;
    geometry_levels effective;
    if (!find_effective_levels(mode, levels, &effective)) {
        return &discarded;
    }

    uint64_t hash = base_hash(&effective, sizeof effective);
    geometry_pattern *pattern = &tessellator->patterns[(hash >> 40) % GEOMETRY_CACHED_PATTERNS];
    if (is_for(pattern, mode, &effective)) {
        return pattern;
    }
    pattern->mode = mode;
    pattern->levels = effective;
    return build(pattern) ? pattern : NULL;
}

void geometry_tessellator_free(geometry_tessellator *tessellator) {
    for (uint32_t i = 0; i < GEOMETRY_CACHED_PATTERNS; i++) {
        base_free(tessellator->patterns[i].u);
        base_free(tessellator->patterns[i].v);
        base_free(tessellator->patterns[i].corners);
    }
}
