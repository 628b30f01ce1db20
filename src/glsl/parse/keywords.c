/* The keywords and reserved words of each version. */
#include "glsl/parse/parser.h"

#define SYNTAX(text, since)                                        \
    {                                                              \
        text, GLSL_KEYWORD_SYNTAX, .availability = { since, 0, 0 } \
    }
#define QUALIFIER(text, since, name) \
    { text, GLSL_KEYWORD_QUALIFIER, {since, 0, 0}, .qualifier = GLSL_QUALIFIER_##name }
#define NUMERIC(text, since, scalar, columns_, rows_) \
    { text, GLSL_KEYWORD_NUMERIC, {since, 0, 0}, scalar, .columns = (columns_), .rows = (rows_) }
#define VECTORS(name, prefix, since, scalar)                                         \
    NUMERIC(name, since, scalar, 1, 1), NUMERIC(prefix "vec2", since, scalar, 1, 2), \
        NUMERIC(prefix "vec3", since, scalar, 1, 3), NUMERIC(prefix "vec4", since, scalar, 1, 4)
#define MATRICES(columns)                                          \
    NUMERIC("mat" #columns, 110, GLSL_FLOAT, columns, columns),    \
        NUMERIC("mat" #columns "x2", 120, GLSL_FLOAT, columns, 2), \
        NUMERIC("mat" #columns "x3", 120, GLSL_FLOAT, columns, 3), \
        NUMERIC("mat" #columns "x4", 120, GLSL_FLOAT, columns, 4)
#define SAMPLER(text, since, extensions, scalar, name, is_shadow_)                               \
    {                                                                                            \
        text, GLSL_KEYWORD_SAMPLER, {since, 0, extensions}, scalar, .target = IR_TEXTURE_##name, \
                                                                    .is_shadow = (is_shadow_)    \
    }
#define FLOAT_SAMPLER(suffix, since, extensions, name) \
    SAMPLER("sampler" suffix, since, extensions, GLSL_FLOAT, name, false)
#define SHADOW_SAMPLER(suffix, since, extensions, name) \
    SAMPLER("sampler" suffix "Shadow", since, extensions, GLSL_FLOAT, name, true)
#define INTEGER_SAMPLERS(suffix, since, extensions, name)                 \
    SAMPLER("isampler" suffix, since, extensions, GLSL_INT, name, false), \
        SAMPLER("usampler" suffix, since, extensions, GLSL_UINT, name, false)

enum {
    ARRAYS = GLSL_WITH(EXT_texture_array),
    RECTANGLES = GLSL_WITH(ARB_texture_rectangle),
    MULTISAMPLES = GLSL_WITH(ARB_texture_multisample),
    LAYOUTS = GLSL_WITH(ARB_explicit_attrib_location) | GLSL_WITH(ARB_uniform_buffer_object) |
              GLSL_WITH(ARB_fragment_coord_conventions),
};

static const glsl_keyword keywords[] = {
    SYNTAX("break", 110),
    SYNTAX("continue", 110),
    SYNTAX("do", 110),
    SYNTAX("for", 110),
    SYNTAX("while", 110),
    SYNTAX("if", 110),
    SYNTAX("else", 110),
    SYNTAX("discard", 110),
    SYNTAX("return", 110),
    SYNTAX("struct", 110),
    SYNTAX("true", 110),
    SYNTAX("false", 110),
    SYNTAX("switch", 130),
    SYNTAX("case", 130),
    SYNTAX("default", 130),
    SYNTAX("precision", 130),
    {"layout", GLSL_KEYWORD_SYNTAX, .availability = {140, 0, LAYOUTS}},

    QUALIFIER("const", 110, CONST),
    QUALIFIER("attribute", 110, ATTRIBUTE),
    QUALIFIER("varying", 110, VARYING),
    QUALIFIER("uniform", 110, UNIFORM),
    QUALIFIER("in", 110, IN),
    QUALIFIER("out", 110, OUT),
    QUALIFIER("inout", 110, INOUT),
    QUALIFIER("centroid", 120, CENTROID),
    QUALIFIER("invariant", 120, INVARIANT),
    QUALIFIER("smooth", 130, SMOOTH),
    QUALIFIER("flat", 130, FLAT),
    QUALIFIER("noperspective", 130, NOPERSPECTIVE),
    QUALIFIER("lowp", 130, LOWP),
    QUALIFIER("mediump", 130, MEDIUMP),
    QUALIFIER("highp", 130, HIGHP),

    {"void", GLSL_KEYWORD_VOID, .availability = {110, 0, 0}},
    VECTORS("float", "", 110, GLSL_FLOAT),
    VECTORS("int", "i", 110, GLSL_INT),
    VECTORS("uint", "u", 130, GLSL_UINT),
    VECTORS("bool", "b", 110, GLSL_BOOL),
    MATRICES(2),
    MATRICES(3),
    MATRICES(4),

    FLOAT_SAMPLER("1D", 110, 0, 1D),
    FLOAT_SAMPLER("2D", 110, 0, 2D),
    FLOAT_SAMPLER("3D", 110, 0, 3D),
    FLOAT_SAMPLER("Cube", 110, 0, CUBE),
    FLOAT_SAMPLER("1DArray", 130, ARRAYS, 1D_ARRAY),
    FLOAT_SAMPLER("2DArray", 130, ARRAYS, 2D_ARRAY),
    FLOAT_SAMPLER("2DRect", 140, RECTANGLES, RECTANGLE),
    FLOAT_SAMPLER("Buffer", 140, 0, BUFFER),
    FLOAT_SAMPLER("2DMS", 150, MULTISAMPLES, 2D_MULTISAMPLE),
    FLOAT_SAMPLER("2DMSArray", 150, MULTISAMPLES, 2D_MULTISAMPLE_ARRAY),
    SHADOW_SAMPLER("1D", 110, 0, 1D),
    SHADOW_SAMPLER("2D", 110, 0, 2D),
    SHADOW_SAMPLER("Cube", 130, 0, CUBE),
    SHADOW_SAMPLER("1DArray", 130, ARRAYS, 1D_ARRAY),
    SHADOW_SAMPLER("2DArray", 130, ARRAYS, 2D_ARRAY),
    SHADOW_SAMPLER("2DRect", 140, RECTANGLES, RECTANGLE),
    INTEGER_SAMPLERS("1D", 130, 0, 1D),
    INTEGER_SAMPLERS("2D", 130, 0, 2D),
    INTEGER_SAMPLERS("3D", 130, 0, 3D),
    INTEGER_SAMPLERS("Cube", 130, 0, CUBE),
    INTEGER_SAMPLERS("1DArray", 130, 0, 1D_ARRAY),
    INTEGER_SAMPLERS("2DArray", 130, 0, 2D_ARRAY),
    INTEGER_SAMPLERS("2DRect", 140, 0, RECTANGLE),
    INTEGER_SAMPLERS("Buffer", 140, 0, BUFFER),
    INTEGER_SAMPLERS("2DMS", 150, MULTISAMPLES, 2D_MULTISAMPLE),
    INTEGER_SAMPLERS("2DMSArray", 150, MULTISAMPLES, 2D_MULTISAMPLE_ARRAY),
};

/* Each word has a space on both sides. It is reserved only where it is not a keyword. */
static const struct {
    uint32_t since;
    const char *words;
} reserved_words[] = {
    {110, " asm class union enum typedef template this packed goto switch default inline noinline"
          " volatile public static extern external interface long short double half fixed unsigned"
          " input output hvec2 hvec3 hvec4 dvec2 dvec3 dvec4 fvec2 fvec3 fvec4 sampler2DRect"
          " sampler3DRect sampler2DRectShadow sizeof cast namespace using "},
    {120, " lowp mediump highp precision "},
    {130, " common partition active superp filter row_major samplerBuffer image1D image2D image3D"
          " imageCube iimage1D iimage2D iimage3D iimageCube uimage1D uimage2D uimage3D uimageCube"
          " image1DArray image2DArray iimage1DArray iimage2DArray uimage1DArray uimage2DArray"
          " image1DShadow image2DShadow image1DArrayShadow image2DArrayShadow imageBuffer"
          " iimageBuffer uimageBuffer "},
};

static bool is_listed(const char *words, const char *text) {
    size_t length = strlen(text);
    for (const char *found = strstr(words, text); found; found = strstr(found + 1, text)) {
        if (found[-1] == ' ' && found[length] == ' ') {
            return true;
        }
    }
    return false;
}

static const glsl_keyword *classify(const glsl_language *language, const char *text) {
    static const glsl_keyword reserved = {.kind = GLSL_KEYWORD_RESERVED};
    for (const glsl_keyword *row = keywords; row < keywords + BASE_COUNT(keywords); row++) {
        if (row->text[0] == text[0] && strcmp(row->text, text) == 0 &&
            glsl_is_available(language, row->availability)) {
            return row;
        }
    }
    for (size_t i = 0; i < BASE_COUNT(reserved_words); i++) {
        if (language->version >= reserved_words[i].since &&
            is_listed(reserved_words[i].words, text)) {
            return &reserved;
        }
    }
    return NULL;
}

const glsl_keyword *glsl_keyword_of(glsl_parser *parser, const glsl_token *token) {
    glsl_name *name = token->name;
    if (token->kind == GLSL_TOKEN_WORD && !name->is_classified) {
        name->keyword = classify(&parser->language, name->text);
        name->is_classified = true;
    }
    return name->keyword;
}
