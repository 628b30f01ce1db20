/* The keywords and reserved words of each version. */
#include "glsl/parse/parser.h"

/* The last argument of each of these is a glsl_availability. */
/* clang-format off */
#define WORD(text, kind, ...) {text, GLSL_KEYWORD_##kind, .availability = __VA_ARGS__}
#define QUALIFIER(text, name, ...) \
    {text, GLSL_KEYWORD_QUALIFIER, __VA_ARGS__, .qualifier = GLSL_QUALIFIER_##name}
#define NUMERIC(text, scalar, columns_, rows_, ...) \
    {text, GLSL_KEYWORD_NUMERIC, __VA_ARGS__, scalar, .columns = (columns_), .rows = (rows_)}
#define VECTORS(name, prefix, scalar, ...)               \
    NUMERIC(name, scalar, 1, 1, __VA_ARGS__),            \
    NUMERIC(prefix "vec2", scalar, 1, 2, __VA_ARGS__),   \
    NUMERIC(prefix "vec3", scalar, 1, 3, __VA_ARGS__),   \
    NUMERIC(prefix "vec4", scalar, 1, 4, __VA_ARGS__)
#define MATRICES(name, scalar, columns, ...)             \
    NUMERIC(name "x2", scalar, columns, 2, __VA_ARGS__), \
    NUMERIC(name "x3", scalar, columns, 3, __VA_ARGS__), \
    NUMERIC(name "x4", scalar, columns, 4, __VA_ARGS__)
#define TEXTURE(text, kind, scalar, name, is_shadow_, ...) \
    {text, GLSL_KEYWORD_##kind, __VA_ARGS__, scalar, .target = IR_TEXTURE_##name, .is_shadow = (is_shadow_)}
#define FLOAT_SAMPLER(suffix, name, ...) \
    TEXTURE("sampler" suffix, SAMPLER, GLSL_FLOAT, name, false, __VA_ARGS__)
#define SHADOW_SAMPLER(suffix, name, ...) \
    TEXTURE("sampler" suffix "Shadow", SAMPLER, GLSL_FLOAT, name, true, __VA_ARGS__)
#define INTEGER_SAMPLERS(suffix, name, ...)                                  \
    TEXTURE("isampler" suffix, SAMPLER, GLSL_INT, name, false, __VA_ARGS__), \
    TEXTURE("usampler" suffix, SAMPLER, GLSL_UINT, name, false, __VA_ARGS__)
#define IMAGES(suffix, name)                                              \
    TEXTURE("image" suffix, IMAGE, GLSL_FLOAT, name, false, GLSL_IMAGES), \
    TEXTURE("iimage" suffix, IMAGE, GLSL_INT, name, false, GLSL_IMAGES),  \
    TEXTURE("uimage" suffix, IMAGE, GLSL_UINT, name, false, GLSL_IMAGES)

#define ALWAYS GLSL_SINCE(110)
#define PRECISIONS {130, 0, GLSL_ALL_ES, 0}
#define ARRAYS(es) {130, 0, es, GLSL_WITH(EXT_texture_array)}
#define RECTANGLES GLSL_ABSORBED(140, 0, ARB_texture_rectangle)
#define MULTISAMPLES GLSL_ABSORBED(150, 0, ARB_texture_multisample)
#define CUBE_ARRAYS GLSL_ABSORBED(400, 0, ARB_texture_cube_map_array)
#define LAYOUTS {140, 0, GLSL_ES_300,                                                     \
    GLSL_WITH(ARB_explicit_attrib_location) | GLSL_WITH(ARB_uniform_buffer_object) |      \
    GLSL_WITH(ARB_fragment_coord_conventions) | GLSL_WITH(ARB_conservative_depth) |       \
    GLSL_WITH(ARB_separate_shader_objects) | GLSL_WITH(ARB_shading_language_420pack) |    \
    GLSL_WITH(ARB_shader_image_load_store) | GLSL_WITH(ARB_shader_atomic_counters) |      \
    GLSL_WITH(ARB_tessellation_shader)}
/* clang-format on */

static const glsl_keyword keywords[] = {
    WORD("break", SYNTAX, ALWAYS),
    WORD("continue", SYNTAX, ALWAYS),
    WORD("do", SYNTAX, ALWAYS),
    WORD("for", SYNTAX, ALWAYS),
    WORD("while", SYNTAX, ALWAYS),
    WORD("if", SYNTAX, ALWAYS),
    WORD("else", SYNTAX, ALWAYS),
    WORD("discard", SYNTAX, ALWAYS),
    WORD("return", SYNTAX, ALWAYS),
    WORD("struct", SYNTAX, ALWAYS),
    WORD("true", SYNTAX, ALWAYS),
    WORD("false", SYNTAX, ALWAYS),
    WORD("switch", SYNTAX, GLSL_SINCE(130)),
    WORD("case", SYNTAX, GLSL_SINCE(130)),
    WORD("default", SYNTAX, GLSL_SINCE(130)),
    WORD("precision", SYNTAX, PRECISIONS),
    WORD("layout", SYNTAX, LAYOUTS),

    QUALIFIER("const", CONST, ALWAYS),
    QUALIFIER("uniform", UNIFORM, ALWAYS),
    QUALIFIER("in", IN, ALWAYS),
    QUALIFIER("out", OUT, ALWAYS),
    QUALIFIER("inout", INOUT, ALWAYS),
    QUALIFIER("attribute", ATTRIBUTE, {110, 0, GLSL_ES_100, 0}),
    QUALIFIER("varying", VARYING, {110, 0, GLSL_ES_100, 0}),
    QUALIFIER("centroid", CENTROID, GLSL_SINCE(120)),
    QUALIFIER("invariant", INVARIANT, {120, 0, GLSL_ALL_ES, 0}),
    QUALIFIER("smooth", SMOOTH, GLSL_SINCE(130)),
    QUALIFIER("flat", FLAT, GLSL_SINCE(130)),
    QUALIFIER("noperspective", NOPERSPECTIVE, GLSL_DESKTOP(130)),
    QUALIFIER("lowp", LOWP, PRECISIONS),
    QUALIFIER("mediump", MEDIUMP, PRECISIONS),
    QUALIFIER("highp", HIGHP, PRECISIONS),
    QUALIFIER("precise", PRECISE, GLSL_SHADER5),
    QUALIFIER("sample", SAMPLE, GLSL_SHADER5),
    QUALIFIER("patch", PATCH, GLSL_PATCHES(0)),
    QUALIFIER("subroutine", SUBROUTINE, GLSL_SUBROUTINES),
    QUALIFIER("coherent", COHERENT, GLSL_IMAGES),
    QUALIFIER("volatile", VOLATILE, GLSL_IMAGES),
    QUALIFIER("restrict", RESTRICT, GLSL_IMAGES),
    QUALIFIER("readonly", READONLY, GLSL_IMAGES),
    QUALIFIER("writeonly", WRITEONLY, GLSL_IMAGES),

    WORD("void", VOID, ALWAYS),
    WORD("atomic_uint", COUNTER, GLSL_COUNTERS),
    VECTORS("float", "", GLSL_FLOAT, ALWAYS),
    VECTORS("int", "i", GLSL_INT, ALWAYS),
    VECTORS("uint", "u", GLSL_UINT, GLSL_SINCE(130)),
    VECTORS("bool", "b", GLSL_BOOL, ALWAYS),
    VECTORS("double", "d", GLSL_DOUBLE, GLSL_DOUBLES),
    NUMERIC("mat2", GLSL_FLOAT, 2, 2, ALWAYS),
    MATRICES("mat2", GLSL_FLOAT, 2, GLSL_SINCE(120)),
    NUMERIC("mat3", GLSL_FLOAT, 3, 3, ALWAYS),
    MATRICES("mat3", GLSL_FLOAT, 3, GLSL_SINCE(120)),
    NUMERIC("mat4", GLSL_FLOAT, 4, 4, ALWAYS),
    MATRICES("mat4", GLSL_FLOAT, 4, GLSL_SINCE(120)),
    NUMERIC("dmat2", GLSL_DOUBLE, 2, 2, GLSL_DOUBLES),
    MATRICES("dmat2", GLSL_DOUBLE, 2, GLSL_DOUBLES),
    NUMERIC("dmat3", GLSL_DOUBLE, 3, 3, GLSL_DOUBLES),
    MATRICES("dmat3", GLSL_DOUBLE, 3, GLSL_DOUBLES),
    NUMERIC("dmat4", GLSL_DOUBLE, 4, 4, GLSL_DOUBLES),
    MATRICES("dmat4", GLSL_DOUBLE, 4, GLSL_DOUBLES),

    FLOAT_SAMPLER("1D", 1D, GLSL_DESKTOP(110)),
    FLOAT_SAMPLER("2D", 2D, ALWAYS),
    FLOAT_SAMPLER("3D", 3D, {110, 0, GLSL_ES_300, 0}),
    FLOAT_SAMPLER("Cube", CUBE, ALWAYS),
    FLOAT_SAMPLER("1DArray", 1D_ARRAY, ARRAYS(GLSL_NOT_ES)),
    FLOAT_SAMPLER("2DArray", 2D_ARRAY, ARRAYS(GLSL_ES_300)),
    FLOAT_SAMPLER("CubeArray", CUBE_ARRAY, CUBE_ARRAYS),
    FLOAT_SAMPLER("2DRect", RECTANGLE, RECTANGLES),
    FLOAT_SAMPLER("Buffer", BUFFER, GLSL_DESKTOP(140)),
    FLOAT_SAMPLER("2DMS", 2D_MULTISAMPLE, MULTISAMPLES),
    FLOAT_SAMPLER("2DMSArray", 2D_MULTISAMPLE_ARRAY, MULTISAMPLES),
    SHADOW_SAMPLER("1D", 1D, GLSL_DESKTOP(110)),
    SHADOW_SAMPLER("2D", 2D, {110, 0, GLSL_ES_300, 0}),
    SHADOW_SAMPLER("Cube", CUBE, GLSL_SINCE(130)),
    SHADOW_SAMPLER("1DArray", 1D_ARRAY, ARRAYS(GLSL_NOT_ES)),
    SHADOW_SAMPLER("2DArray", 2D_ARRAY, ARRAYS(GLSL_ES_300)),
    SHADOW_SAMPLER("CubeArray", CUBE_ARRAY, CUBE_ARRAYS),
    SHADOW_SAMPLER("2DRect", RECTANGLE, RECTANGLES),
    INTEGER_SAMPLERS("1D", 1D, GLSL_DESKTOP(130)),
    INTEGER_SAMPLERS("2D", 2D, GLSL_SINCE(130)),
    INTEGER_SAMPLERS("3D", 3D, GLSL_SINCE(130)),
    INTEGER_SAMPLERS("Cube", CUBE, GLSL_SINCE(130)),
    INTEGER_SAMPLERS("1DArray", 1D_ARRAY, GLSL_DESKTOP(130)),
    INTEGER_SAMPLERS("2DArray", 2D_ARRAY, GLSL_SINCE(130)),
    INTEGER_SAMPLERS("CubeArray", CUBE_ARRAY, CUBE_ARRAYS),
    INTEGER_SAMPLERS("2DRect", RECTANGLE, GLSL_DESKTOP(140)),
    INTEGER_SAMPLERS("Buffer", BUFFER, GLSL_DESKTOP(140)),
    INTEGER_SAMPLERS("2DMS", 2D_MULTISAMPLE, MULTISAMPLES),
    INTEGER_SAMPLERS("2DMSArray", 2D_MULTISAMPLE_ARRAY, MULTISAMPLES),

    IMAGES("1D", 1D),
    IMAGES("2D", 2D),
    IMAGES("3D", 3D),
    IMAGES("Cube", CUBE),
    IMAGES("1DArray", 1D_ARRAY),
    IMAGES("2DArray", 2D_ARRAY),
    IMAGES("CubeArray", CUBE_ARRAY),
    IMAGES("2DRect", RECTANGLE),
    IMAGES("Buffer", BUFFER),
    IMAGES("2DMS", 2D_MULTISAMPLE),
    IMAGES("2DMSArray", 2D_MULTISAMPLE_ARRAY),
};

/* Each word has a space on both sides. It is reserved only where it is not a keyword. */
static const struct {
    glsl_availability availability;
    const char *words;
} reserved_words[] = {
    {ALWAYS,
     " asm class union enum typedef template this goto switch default inline noinline"
     " volatile public static extern external interface long short double half fixed unsigned"
     " input output hvec2 hvec3 hvec4 dvec2 dvec3 dvec4 fvec2 fvec3 fvec4 sampler2DRect"
     " sampler3DRect sampler2DRectShadow sizeof cast namespace using "},
    {{110, 0, GLSL_ES_100, 0}, " packed "},
    {GLSL_SINCE(120), " lowp mediump highp precision "},
    {GLSL_DESKTOP(130), " row_major "},
    {GLSL_SINCE(130),
     " common partition active superp filter samplerBuffer image1D image2D image3D"
     " imageCube iimage1D iimage2D iimage3D iimageCube uimage1D uimage2D uimage3D uimageCube"
     " image1DArray image2DArray iimage1DArray iimage2DArray uimage1DArray uimage2DArray"
     " image1DShadow image2DShadow image1DArrayShadow image2DArrayShadow imageBuffer"
     " iimageBuffer uimageBuffer "},
    {{420, 0, GLSL_ES_300, 0}, " resource "},
    {{0, 0, GLSL_ALL_ES, 0}, " flat superp sampler1D sampler3D sampler1DShadow sampler2DShadow "},
    {{0, 0, GLSL_ES_300, 0},
     " attribute varying coherent restrict readonly writeonly atomic_uint noperspective"
     " patch sample subroutine sampler1DArray sampler1DArrayShadow isampler1D isampler1DArray"
     " usampler1D usampler1DArray isampler2DRect usampler2DRect isamplerBuffer usamplerBuffer"
     " sampler2DMS isampler2DMS usampler2DMS sampler2DMSArray isampler2DMSArray"
     " usampler2DMSArray "},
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
        if (glsl_is_available(language, reserved_words[i].availability) &&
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
