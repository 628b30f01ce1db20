/* Qualifiers, layout ones included. They are read in one way everywhere, and then each kind of
 * declaration says which of them it allows. */
#pragma once

#include "glsl/preprocess/preprocess.h"

typedef enum glsl_qualifier {
    GLSL_QUALIFIER_PRECISE,
    GLSL_QUALIFIER_INVARIANT,
    GLSL_QUALIFIER_SMOOTH,
    GLSL_QUALIFIER_FLAT,
    GLSL_QUALIFIER_NOPERSPECTIVE,
    GLSL_QUALIFIER_CENTROID,
    GLSL_QUALIFIER_SAMPLE,
    GLSL_QUALIFIER_PATCH,
    GLSL_QUALIFIER_CONST,
    GLSL_QUALIFIER_ATTRIBUTE,
    GLSL_QUALIFIER_VARYING,
    GLSL_QUALIFIER_UNIFORM,
    GLSL_QUALIFIER_IN,
    GLSL_QUALIFIER_OUT,
    GLSL_QUALIFIER_INOUT,
    GLSL_QUALIFIER_LOWP,
    GLSL_QUALIFIER_MEDIUMP,
    GLSL_QUALIFIER_HIGHP,
    GLSL_QUALIFIER_COHERENT, /* These five are in the order of glsl_access. */
    GLSL_QUALIFIER_VOLATILE,
    GLSL_QUALIFIER_RESTRICT,
    GLSL_QUALIFIER_READONLY,
    GLSL_QUALIFIER_WRITEONLY,
    GLSL_QUALIFIER_SUBROUTINE,

    /* The rest go inside layout(...), and the first of those have values. */
    GLSL_QUALIFIER_LOCATION,
    GLSL_QUALIFIER_INDEX,
    GLSL_QUALIFIER_BINDING,
    GLSL_QUALIFIER_OFFSET,
    GLSL_QUALIFIER_STREAM,
    GLSL_QUALIFIER_MAX_VERTICES,
    GLSL_QUALIFIER_INVOCATIONS,
    GLSL_QUALIFIER_VERTICES,

    GLSL_QUALIFIER_SHARED,
    GLSL_QUALIFIER_PACKED,
    GLSL_QUALIFIER_STD140,
    GLSL_QUALIFIER_ROW_MAJOR,
    GLSL_QUALIFIER_COLUMN_MAJOR,
    GLSL_QUALIFIER_ORIGIN_UPPER_LEFT, /* These two are in the order of glsl_convention. */
    GLSL_QUALIFIER_PIXEL_CENTER_INTEGER,
    GLSL_QUALIFIER_DEPTH_ANY,
    GLSL_QUALIFIER_DEPTH_GREATER,
    GLSL_QUALIFIER_DEPTH_LESS,
    GLSL_QUALIFIER_DEPTH_UNCHANGED,
    GLSL_QUALIFIER_EARLY_FRAGMENT_TESTS,
    GLSL_QUALIFIER_POINTS,
    GLSL_QUALIFIER_LINES,
    GLSL_QUALIFIER_TRIANGLES,
    GLSL_QUALIFIER_LINES_ADJACENCY,
    GLSL_QUALIFIER_TRIANGLES_ADJACENCY,
    GLSL_QUALIFIER_LINE_STRIP,
    GLSL_QUALIFIER_TRIANGLE_STRIP,
    GLSL_QUALIFIER_QUADS,
    GLSL_QUALIFIER_ISOLINES,
    GLSL_QUALIFIER_EQUAL_SPACING,
    GLSL_QUALIFIER_FRACTIONAL_EVEN_SPACING,
    GLSL_QUALIFIER_FRACTIONAL_ODD_SPACING,
    GLSL_QUALIFIER_CW,
    GLSL_QUALIFIER_CCW,
    GLSL_QUALIFIER_POINT_MODE,
    GLSL_QUALIFIER_FORMAT, /* Any format of an image. */
    GLSL_QUALIFIER_COUNT,
} glsl_qualifier;

typedef uint64_t glsl_qualifier_set;

#define GLSL_ONLY(name) ((glsl_qualifier_set)1 << GLSL_QUALIFIER_##name)
#define GLSL_RANGE(first, last) (2 * GLSL_ONLY(last) - GLSL_ONLY(first))
/* Those of the range that are in the set, as bits from the lowest. */
#define GLSL_BITS(set, first, last) \
    ((uint8_t)(((set)&GLSL_RANGE(first, last)) >> GLSL_QUALIFIER_##first))
#define GLSL_VALUE(qualifiers, name) \
    ((qualifiers)->values[GLSL_QUALIFIER_##name - GLSL_QUALIFIER_LOCATION])

#define GLSL_INTERPOLATIONS GLSL_RANGE(SMOOTH, NOPERSPECTIVE)
#define GLSL_STORAGES GLSL_RANGE(ATTRIBUTE, INOUT)
#define GLSL_PRECISIONS GLSL_RANGE(LOWP, HIGHP)
#define GLSL_ACCESSES GLSL_RANGE(COHERENT, WRITEONLY)
#define GLSL_VALUED GLSL_RANGE(LOCATION, VERTICES)
#define GLSL_PACKINGS GLSL_RANGE(SHARED, STD140)
#define GLSL_MATRIX_ORDERS GLSL_RANGE(ROW_MAJOR, COLUMN_MAJOR)
#define GLSL_CONVENTIONS GLSL_RANGE(ORIGIN_UPPER_LEFT, PIXEL_CENTER_INTEGER)
#define GLSL_DEPTHS GLSL_RANGE(DEPTH_ANY, DEPTH_UNCHANGED)
#define GLSL_PRIMITIVES GLSL_RANGE(POINTS, TRIANGLE_STRIP)

typedef struct glsl_qualifiers {
    glsl_position position;
    glsl_qualifier_set set;
    uint32_t values[GLSL_QUALIFIER_SHARED - GLSL_QUALIFIER_LOCATION];
    uint8_t format; /* From 1. */
    uint8_t format_scalar;
    const glsl_token *subroutine_types; /* The first name in subroutine(...), if there is one. */
} glsl_qualifiers;

struct glsl_parser;

bool glsl_starts_qualifiers(struct glsl_parser *parser);
glsl_qualifiers glsl_parse_qualifiers(struct glsl_parser *parser);
/* Fails if there is any other qualifier. `subject` is such as "a local variable". */
void glsl_allow_qualifiers(struct glsl_parser *parser, const glsl_qualifiers *qualifiers,
                           glsl_qualifier_set allowed, const char *subject);
/* Takes the packing and the matrix order from `outer`, where `inner` has none of its own. */
void glsl_inherit_layout(glsl_qualifiers *inner, const glsl_qualifiers *outer);
