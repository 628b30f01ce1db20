#include "glsl/parse/parser.h"

#include <strings.h>

/* Qualifiers must come in this order, and at most one of each rank. */
typedef enum rank {
    RANK_NONE,
    RANK_INVARIANCE,
    RANK_INTERPOLATION,
    RANK_CENTROID,
    RANK_CONST,
    RANK_STORAGE,
    RANK_PRECISION,
} rank;

#define LOCATIONS \
    { 330, 0, GLSL_WITH(ARB_explicit_attrib_location) }
#define BLOCKS \
    { 140, 0, GLSL_WITH(ARB_uniform_buffer_object) }
#define CONVENTIONS \
    { 150, GLSL_FRAGMENT, GLSL_WITH(ARB_fragment_coord_conventions) }
#define GEOMETRY \
    { 150, GLSL_GEOMETRY, 0 }

static const struct {
    char text[23];
    uint8_t rank;
    glsl_availability availability; /* The keyword table has it for those outside layout(...). */
} rows[GLSL_QUALIFIER_COUNT] = {
    [GLSL_QUALIFIER_INVARIANT] = {"invariant", .rank = RANK_INVARIANCE},
    [GLSL_QUALIFIER_SMOOTH] = {"smooth", .rank = RANK_INTERPOLATION},
    [GLSL_QUALIFIER_FLAT] = {"flat", .rank = RANK_INTERPOLATION},
    [GLSL_QUALIFIER_NOPERSPECTIVE] = {"noperspective", .rank = RANK_INTERPOLATION},
    [GLSL_QUALIFIER_CENTROID] = {"centroid", .rank = RANK_CENTROID},
    [GLSL_QUALIFIER_CONST] = {"const", .rank = RANK_CONST},
    [GLSL_QUALIFIER_ATTRIBUTE] = {"attribute", .rank = RANK_STORAGE},
    [GLSL_QUALIFIER_VARYING] = {"varying", .rank = RANK_STORAGE},
    [GLSL_QUALIFIER_UNIFORM] = {"uniform", .rank = RANK_STORAGE},
    [GLSL_QUALIFIER_IN] = {"in", .rank = RANK_STORAGE},
    [GLSL_QUALIFIER_OUT] = {"out", .rank = RANK_STORAGE},
    [GLSL_QUALIFIER_INOUT] = {"inout", .rank = RANK_STORAGE},
    [GLSL_QUALIFIER_LOWP] = {"lowp", .rank = RANK_PRECISION},
    [GLSL_QUALIFIER_MEDIUMP] = {"mediump", .rank = RANK_PRECISION},
    [GLSL_QUALIFIER_HIGHP] = {"highp", .rank = RANK_PRECISION},
    [GLSL_QUALIFIER_LOCATION] = {"location", .availability = LOCATIONS},
    [GLSL_QUALIFIER_INDEX] = {"index", .availability = LOCATIONS},
    [GLSL_QUALIFIER_MAX_VERTICES] = {"max_vertices", .availability = GEOMETRY},
    [GLSL_QUALIFIER_SHARED] = {"shared", .availability = BLOCKS},
    [GLSL_QUALIFIER_PACKED] = {"packed", .availability = BLOCKS},
    [GLSL_QUALIFIER_STD140] = {"std140", .availability = BLOCKS},
    [GLSL_QUALIFIER_ROW_MAJOR] = {"row_major", .availability = BLOCKS},
    [GLSL_QUALIFIER_COLUMN_MAJOR] = {"column_major", .availability = BLOCKS},
    [GLSL_QUALIFIER_ORIGIN_UPPER_LEFT] = {"origin_upper_left", .availability = CONVENTIONS},
    [GLSL_QUALIFIER_PIXEL_CENTER_INTEGER] = {"pixel_center_integer", .availability = CONVENTIONS},
    [GLSL_QUALIFIER_POINTS] = {"points", .availability = GEOMETRY},
    [GLSL_QUALIFIER_LINES] = {"lines", .availability = GEOMETRY},
    [GLSL_QUALIFIER_TRIANGLES] = {"triangles", .availability = GEOMETRY},
    [GLSL_QUALIFIER_LINES_ADJACENCY] = {"lines_adjacency", .availability = GEOMETRY},
    [GLSL_QUALIFIER_TRIANGLES_ADJACENCY] = {"triangles_adjacency", .availability = GEOMETRY},
    [GLSL_QUALIFIER_LINE_STRIP] = {"line_strip", .availability = GEOMETRY},
    [GLSL_QUALIFIER_TRIANGLE_STRIP] = {"triangle_strip", .availability = GEOMETRY},
};

static glsl_qualifier find_layout_name(glsl_parser *parser, const glsl_token *name) {
    for (glsl_qualifier i = GLSL_QUALIFIER_LOCATION; i < GLSL_QUALIFIER_COUNT; i++) {
        if (strcasecmp(rows[i].text, name->name->text) == 0 &&
            glsl_is_available(&parser->language, rows[i].availability)) {
            return i;
        }
    }
    glsl_fail(parser->job, name->position,
              "'%s' is not a layout qualifier of %s shaders in GLSL %u", name->name->text,
              glsl_stage_name(parser->language.stage), parser->language.version);
}

static uint32_t *value_of(glsl_qualifiers *qualifiers, glsl_qualifier qualifier) {
    switch (qualifier) {
    case GLSL_QUALIFIER_LOCATION:
        return &qualifiers->location;
    case GLSL_QUALIFIER_INDEX:
        return &qualifiers->index;
    case GLSL_QUALIFIER_MAX_VERTICES:
        return &qualifiers->max_vertices;
    default:
        return NULL;
    }
}

static uint32_t parse_layout_value(glsl_parser *parser) {
    glsl_expect(parser, "=");
    if (parser->next->kind == GLSL_TOKEN_NUMBER) {
        glsl_number number = glsl_read_number(parser->job, parser->next);
        if (!number.is_float && !number.is_too_large && number.bits <= INT32_MAX) {
            glsl_take(parser);
            return number.bits;
        }
    }
    glsl_fail_expecting(parser, "an integer literal");
}

/* layout_item: name ("=" integer)? */
static void parse_layout_item(glsl_parser *parser, glsl_qualifiers *qualifiers) {
    if (parser->next->kind != GLSL_TOKEN_WORD) {
        glsl_fail_expecting(parser, "a layout qualifier");
    }
    const glsl_token *name = glsl_take(parser);
    glsl_qualifier qualifier = find_layout_name(parser, name);
    glsl_qualifier_set bit = (glsl_qualifier_set)1 << qualifier;
    uint32_t *value = value_of(qualifiers, qualifier);
    if (value) {
        *value = parse_layout_value(parser);
    }
    if (bit & GLSL_PRIMITIVES && qualifiers->set & GLSL_PRIMITIVES) {
        glsl_fail(parser->job, name->position, "'%s' is the layout's second primitive",
                  name->name->text);
    }

    glsl_qualifiers item = {.set = bit};
    glsl_inherit_layout(&item, qualifiers);
    qualifiers->set = (qualifiers->set & ~(GLSL_PACKINGS | GLSL_MATRIX_ORDERS)) | item.set;
}

/* layout: "layout" "(" layout_item ("," layout_item)* ")" */
static void parse_layout(glsl_parser *parser, glsl_qualifiers *qualifiers) {
    glsl_expect(parser, "(");
    do {
        parse_layout_item(parser, qualifiers);
    } while (glsl_accept(parser, ","));
    glsl_expect(parser, ")");
}

bool glsl_starts_qualifiers(glsl_parser *parser) {
    const glsl_keyword *keyword = glsl_keyword_of(parser, parser->next);
    return keyword && (keyword->kind == GLSL_KEYWORD_QUALIFIER ||
                       glsl_is_keyword(parser, parser->next, "layout"));
}

/* qualifiers: (layout | qualifier)*, with the layout anywhere before the storage */
glsl_qualifiers glsl_parse_qualifiers(glsl_parser *parser) {
    glsl_qualifiers qualifiers = {.position = parser->next->position};
    rank last_rank = RANK_NONE;
    bool has_layout = false;
    while (glsl_starts_qualifiers(parser)) {
        const glsl_token *token = glsl_take(parser);
        bool is_layout = glsl_token_is(token, "layout");
        glsl_qualifier qualifier = glsl_keyword_of(parser, token)->qualifier;
        if (is_layout ? has_layout || last_rank >= RANK_CONST : rows[qualifier].rank <= last_rank) {
            glsl_fail(parser->job, token->position,
                      "'%s' is out of order, or repeats an earlier kind of qualifier",
                      token->name->text);
        }
        if (is_layout) {
            parse_layout(parser, &qualifiers);
            has_layout = true;
        } else {
            qualifiers.set |= (glsl_qualifier_set)1 << qualifier;
            last_rank = rows[qualifier].rank;
        }
    }
    return qualifiers;
}

void glsl_allow_qualifiers(glsl_parser *parser, const glsl_qualifiers *qualifiers,
                           glsl_qualifier_set allowed, const char *subject) {
    glsl_qualifier_set others = qualifiers->set & ~allowed;
    if (others) {
        glsl_fail(parser->job, qualifiers->position, "'%s' cannot qualify %s",
                  rows[__builtin_ctzll(others)].text, subject);
    }
}

void glsl_inherit_layout(glsl_qualifiers *inner, const glsl_qualifiers *outer) {
    if (!(inner->set & GLSL_PACKINGS)) {
        inner->set |= outer->set & GLSL_PACKINGS;
    }
    if (!(inner->set & GLSL_MATRIX_ORDERS)) {
        inner->set |= outer->set & GLSL_MATRIX_ORDERS;
    }
}
