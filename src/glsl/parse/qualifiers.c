/* The grammar of qualifiers, with a table of their spellings, order and availability. */
#include "glsl/parse/parser.h"

#include <strings.h>

/* There is at most one qualifier of each rank, and before GLSL 4.20 they come in this order. */
typedef enum rank {
    UNRANKED,
    RANK_PRECISE,
    RANK_INVARIANCE,
    RANK_INTERPOLATION,
    RANK_AUXILIARY,
    RANK_CONST,
    RANK_STORAGE,
    RANK_PRECISION,
} rank;

/* clang-format off */
#define WORD(name, text, rank_) [GLSL_QUALIFIER_##name] = {text, .rank = (rank_)}
#define LAYOUT(name, text, ...) [GLSL_QUALIFIER_##name] = {text, .availability = __VA_ARGS__}

#define GEOMETRY GLSL_STAGES(150, GLSL_GEOMETRY)
#define EVALUATION GLSL_PATCHES(GLSL_EVALUATION)

static const struct {
    char text[27];
    uint8_t rank;
    glsl_availability availability; /* The keyword table has it for those outside layout(...). */
} rows[GLSL_QUALIFIER_COUNT] = {
    WORD(PRECISE, "precise", RANK_PRECISE),
    WORD(INVARIANT, "invariant", RANK_INVARIANCE),
    WORD(SMOOTH, "smooth", RANK_INTERPOLATION),
    WORD(FLAT, "flat", RANK_INTERPOLATION),
    WORD(NOPERSPECTIVE, "noperspective", RANK_INTERPOLATION),
    WORD(CENTROID, "centroid", RANK_AUXILIARY),
    WORD(SAMPLE, "sample", RANK_AUXILIARY),
    WORD(PATCH, "patch", RANK_AUXILIARY),
    WORD(CONST, "const", RANK_CONST),
    WORD(ATTRIBUTE, "attribute", RANK_STORAGE),
    WORD(VARYING, "varying", RANK_STORAGE),
    WORD(UNIFORM, "uniform", RANK_STORAGE),
    WORD(IN, "in", RANK_STORAGE),
    WORD(OUT, "out", RANK_STORAGE),
    WORD(INOUT, "inout", RANK_STORAGE),
    WORD(LOWP, "lowp", RANK_PRECISION),
    WORD(MEDIUMP, "mediump", RANK_PRECISION),
    WORD(HIGHP, "highp", RANK_PRECISION),
    WORD(COHERENT, "coherent", UNRANKED),
    WORD(VOLATILE, "volatile", UNRANKED),
    WORD(RESTRICT, "restrict", UNRANKED),
    WORD(READONLY, "readonly", UNRANKED),
    WORD(WRITEONLY, "writeonly", UNRANKED),
    WORD(SUBROUTINE, "subroutine", UNRANKED),
    WORD(FORMAT, "layout(format)", UNRANKED),

    LAYOUT(LOCATION, "location", {330, 0, GLSL_ES_300, GLSL_WITH(ARB_explicit_attrib_location) | GLSL_WITH(ARB_separate_shader_objects)}),
    LAYOUT(INDEX, "index", GLSL_ABSORBED(330, 0, ARB_explicit_attrib_location)),
    LAYOUT(BINDING, "binding", {420, 0, GLSL_NOT_ES, GLSL_WITH(ARB_shading_language_420pack) | GLSL_WITH(ARB_shader_atomic_counters)}),
    LAYOUT(OFFSET, "offset", GLSL_COUNTERS),
    LAYOUT(STREAM, "stream", GLSL_ABSORBED(400, GLSL_GEOMETRY, ARB_gpu_shader5)),
    LAYOUT(MAX_VERTICES, "max_vertices", GEOMETRY),
    LAYOUT(INVOCATIONS, "invocations", GLSL_ABSORBED(400, GLSL_GEOMETRY, ARB_gpu_shader5)),
    LAYOUT(VERTICES, "vertices", GLSL_PATCHES(GLSL_CONTROL)),
    LAYOUT(SHARED, "shared", GLSL_UNIFORM_BLOCKS),
    LAYOUT(PACKED, "packed", GLSL_UNIFORM_BLOCKS),
    LAYOUT(STD140, "std140", GLSL_UNIFORM_BLOCKS),
    LAYOUT(ROW_MAJOR, "row_major", GLSL_UNIFORM_BLOCKS),
    LAYOUT(COLUMN_MAJOR, "column_major", GLSL_UNIFORM_BLOCKS),
    LAYOUT(ORIGIN_UPPER_LEFT, "origin_upper_left", GLSL_COORDINATE_CONVENTIONS),
    LAYOUT(PIXEL_CENTER_INTEGER, "pixel_center_integer", GLSL_COORDINATE_CONVENTIONS),
    LAYOUT(DEPTH_ANY, "depth_any", GLSL_DEPTH_LAYOUTS),
    LAYOUT(DEPTH_GREATER, "depth_greater", GLSL_DEPTH_LAYOUTS),
    LAYOUT(DEPTH_LESS, "depth_less", GLSL_DEPTH_LAYOUTS),
    LAYOUT(DEPTH_UNCHANGED, "depth_unchanged", GLSL_DEPTH_LAYOUTS),
    LAYOUT(EARLY_FRAGMENT_TESTS, "early_fragment_tests", GLSL_ABSORBED(420, GLSL_FRAGMENT, ARB_shader_image_load_store)),
    LAYOUT(POINTS, "points", GEOMETRY),
    LAYOUT(LINES, "lines", GEOMETRY),
    LAYOUT(TRIANGLES, "triangles", GLSL_STAGES(150, GLSL_GEOMETRY | GLSL_EVALUATION)),
    LAYOUT(LINES_ADJACENCY, "lines_adjacency", GEOMETRY),
    LAYOUT(TRIANGLES_ADJACENCY, "triangles_adjacency", GEOMETRY),
    LAYOUT(LINE_STRIP, "line_strip", GEOMETRY),
    LAYOUT(TRIANGLE_STRIP, "triangle_strip", GEOMETRY),
    LAYOUT(QUADS, "quads", EVALUATION),
    LAYOUT(ISOLINES, "isolines", EVALUATION),
    LAYOUT(EQUAL_SPACING, "equal_spacing", EVALUATION),
    LAYOUT(FRACTIONAL_EVEN_SPACING, "fractional_even_spacing", EVALUATION),
    LAYOUT(FRACTIONAL_ODD_SPACING, "fractional_odd_spacing", EVALUATION),
    LAYOUT(CW, "cw", EVALUATION),
    LAYOUT(CCW, "ccw", EVALUATION),
    LAYOUT(POINT_MODE, "point_mode", EVALUATION),
};
/* clang-format on */

/* An image is read in the format of its unit, so all that matters here is a format's scalar type,
 * which its ending shows, and that shaders agree. */
static const char formats[][15] = {
    "rgba32f",     "rgba16f",    "rg32f",     "rg16f",     "r11f_g11f_b10f",
    "r32f",        "r16f",       "rgba16",    "rgb10_a2",  "rgba8",
    "rg16",        "rg8",        "r16",       "r8",        "rgba16_snorm",
    "rgba8_snorm", "rg16_snorm", "rg8_snorm", "r16_snorm", "r8_snorm",
    "rgba32i",     "rgba16i",    "rgba8i",    "rg32i",     "rg16i",
    "rg8i",        "r32i",       "r16i",      "r8i",       "rgba32ui",
    "rgba16ui",    "rgb10_a2ui", "rgba8ui",   "rg32ui",    "rg16ui",
    "rg8ui",       "r32ui",      "r16ui",     "r8ui"};

static bool is_spelt(const glsl_parser *parser, const glsl_token *name, const char *text) {
    return (parser->language.is_es ? strcmp : strcasecmp)(name->name->text, text) == 0;
}

static bool take_format(glsl_parser *parser, const glsl_token *name, glsl_qualifiers *qualifiers) {
    for (size_t i = 0; GLSL_HAS(&parser->language, GLSL_IMAGES) && i < BASE_COUNT(formats); i++) {
        if (is_spelt(parser, name, formats[i])) {
            const char *end = formats[i] + strlen(formats[i]);
            qualifiers->format = (uint8_t)(i + 1);
            qualifiers->format_scalar = end[-1] != 'i'   ? GLSL_FLOAT
                                        : end[-2] == 'u' ? GLSL_UINT
                                                         : GLSL_INT;
            return true;
        }
    }
    return false;
}

static glsl_qualifier find_layout_name(glsl_parser *parser, const glsl_token *name,
                                       glsl_qualifiers *qualifiers) {
    for (glsl_qualifier i = GLSL_QUALIFIER_LOCATION; i < GLSL_QUALIFIER_COUNT; i++) {
        if (is_spelt(parser, name, rows[i].text) &&
            glsl_is_available(&parser->language, rows[i].availability)) {
            return i;
        }
    }
    if (take_format(parser, name, qualifiers)) {
        return GLSL_QUALIFIER_FORMAT;
    }
    glsl_fail(parser->job, name->position,
              "'%s' is not a layout qualifier of %s shaders in GLSL %u", name->name->text,
              glsl_stage_name(parser->language.stage), parser->language.number);
}

static uint32_t parse_layout_value(glsl_parser *parser) {
    glsl_expect(parser, "=");
    if (parser->next->kind == GLSL_TOKEN_NUMBER) {
        glsl_literal number = glsl_read_literal(parser->job, parser->next);
        if (!glsl_is_real(number.scalar) && !number.is_too_large && number.words[0] <= INT32_MAX) {
            glsl_take(parser);
            return number.words[0];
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
    glsl_qualifier qualifier = find_layout_name(parser, name, qualifiers);
    glsl_qualifier_set bit = (glsl_qualifier_set)1 << qualifier;
    if (bit & GLSL_VALUED) {
        qualifiers->values[qualifier - GLSL_QUALIFIER_LOCATION] = parse_layout_value(parser);
    }
    glsl_qualifier_set rivals = bit & GLSL_PRIMITIVES && parser->language.stage == IR_STAGE_GEOMETRY
                                    ? GLSL_PRIMITIVES
                                    : bit & GLSL_VALUED & ~GLSL_RANGE(BINDING, OFFSET);
    if (qualifiers->set & rivals && !GLSL_HAS(&parser->language, GLSL_420PACK)) {
        glsl_fail(parser->job, name->position, "'%s' repeats what the layout already says",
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

/* subroutine_types: ("(" name ("," name)* ")")? */
static void parse_subroutine_types(glsl_parser *parser, glsl_qualifiers *qualifiers) {
    if (qualifiers->set & GLSL_ONLY(SUBROUTINE)) {
        glsl_fail(parser->job, qualifiers->position, "'subroutine' can come only once");
    }
    if (glsl_accept(parser, "(")) {
        qualifiers->subroutine_types = parser->next;
        do {
            glsl_expect_identifier(parser);
        } while (glsl_accept(parser, ","));
        glsl_expect(parser, ")");
    }
}

bool glsl_starts_qualifiers(glsl_parser *parser) {
    const glsl_keyword *keyword = glsl_keyword_of(parser, parser->next);
    return keyword && (keyword->kind == GLSL_KEYWORD_QUALIFIER ||
                       glsl_is_keyword(parser, parser->next, "layout"));
}

/* `ranks` has a bit for each rank so far. A layout has the bit of UNRANKED. */
static bool may_come_next(const glsl_parser *parser, uint32_t ranks, bool is_layout, rank own) {
    bool is_ordered = !GLSL_HAS(&parser->language, GLSL_420PACK);
    if (is_layout) {
        return !is_ordered || !(ranks & 1 << UNRANKED || ranks >> RANK_CONST);
    }
    return own == UNRANKED || !(is_ordered ? ranks >> own : ranks & 1U << own);
}

/* qualifiers: (layout | "subroutine" subroutine_types | qualifier)* */
glsl_qualifiers glsl_parse_qualifiers(glsl_parser *parser) {
    glsl_qualifiers qualifiers = {.position = parser->next->position};
    uint32_t ranks = 0;
    while (glsl_starts_qualifiers(parser)) {
        const glsl_token *token = glsl_take(parser);
        bool is_layout = glsl_token_is(token, "layout");
        glsl_qualifier qualifier = glsl_keyword_of(parser, token)->qualifier;
        if (!may_come_next(parser, ranks, is_layout, rows[qualifier].rank)) {
            glsl_fail(parser->job, token->position,
                      "'%s' is out of order, or repeats an earlier kind of qualifier",
                      token->name->text);
        }
        if (is_layout) {
            parse_layout(parser, &qualifiers);
            ranks |= 1 << UNRANKED;
            continue;
        }
        if (qualifier == GLSL_QUALIFIER_SUBROUTINE) {
            parse_subroutine_types(parser, &qualifiers);
        }
        qualifiers.set |= (glsl_qualifier_set)1 << qualifier;
        ranks |= rows[qualifier].rank ? 1U << rows[qualifier].rank : 0;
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
