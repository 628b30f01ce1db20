/* Precision qualifiers. They change no result, but GLSL ES demands them and has shaders agree. */
#include "glsl/parse/parser.h"

enum {
    LOW = 1,
    MEDIUM = 2,
    HIGH = 4
};

/* The type whose default applies, or NULL for one that has no precision. */
static const glsl_type *governing_type(const glsl_type *type) {
    type = glsl_without_array(type);
    if (!glsl_is_numeric(type)) {
        return type->contents & GLSL_HAS_OPAQUE && type->kind != GLSL_TYPE_STRUCT ? type : NULL;
    }
    if (type->scalar == GLSL_BOOL || type->scalar == GLSL_DOUBLE) {
        return NULL;
    }
    return glsl_scalar_type(type->scalar == GLSL_FLOAT ? GLSL_FLOAT : GLSL_INT);
}

/* A default is kept as a symbol, so that it has a scope. */
static glsl_name *default_name(glsl_parser *parser, const glsl_type *type) {
    const char *text = glsl_print(parser->job, "precision %s", glsl_type_name(parser->job, type));
    return glsl_intern(parser->source, text);
}

static uint8_t initial_default(ir_stage stage, const glsl_type *type) {
    if (type->kind == GLSL_TYPE_SAMPLER) {
        bool is_basic = type->target == IR_TEXTURE_2D || type->target == IR_TEXTURE_CUBE;
        return is_basic && type->scalar == GLSL_FLOAT && !type->is_shadow ? LOW : 0;
    }
    if (stage == IR_STAGE_FRAGMENT) {
        return type->scalar == GLSL_INT ? MEDIUM : 0;
    }
    return HIGH;
}

/* precision: "precision" precision_qualifier type ";" */
void glsl_parse_default_precision(glsl_parser *parser) {
    glsl_qualifiers qualifiers = glsl_parse_qualifiers(parser);
    glsl_allow_qualifiers(parser, &qualifiers, GLSL_PRECISIONS, "a default precision");
    if (!qualifiers.set) {
        glsl_fail_expecting(parser, "'lowp', 'mediump' or 'highp'");
    }
    const glsl_type *type = glsl_parse_type(parser);
    if (governing_type(type) != type) {
        glsl_fail(parser->job, qualifiers.position, "'%s' cannot have a default precision",
                  glsl_type_name(parser->job, type));
    }
    glsl_expect(parser, ";");
    glsl_declare_hidden(parser, default_name(parser, type))->precision =
        GLSL_BITS(qualifiers.set, LOWP, HIGHP);
}

uint8_t glsl_check_precision(glsl_parser *parser, const glsl_qualifiers *qualifiers,
                             const glsl_type *type) {
    uint8_t precision = GLSL_BITS(qualifiers->set, LOWP, HIGHP);
    const glsl_type *governing = governing_type(type);
    if (precision && !governing) {
        glsl_fail(parser->job, qualifiers->position, "'%s' cannot have a precision",
                  glsl_type_name(parser->job, type));
    }
    if (!parser->language.is_es || !governing) {
        return 0;
    }
    if (!precision) {
        const glsl_symbol *symbol = default_name(parser, governing)->symbol;
        precision = symbol ? symbol->precision : initial_default(parser->language.stage, governing);
    }
    if (!precision) {
        glsl_fail(parser->job, qualifiers->position,
                  "'%s' has no default precision here, so it needs one",
                  glsl_type_name(parser->job, governing));
    }
    return precision;
}
