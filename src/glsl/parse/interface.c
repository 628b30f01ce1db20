/* The rules for each storage: the qualifiers and the types that it takes. */
#include "glsl/parse/parser.h"

typedef struct storage_rule {
    const char *subject;
    glsl_qualifier_set qualifiers; /* Besides a precision, and "precise". */
    uint32_t barred_contents;
} storage_rule;

enum {
    NOT_DATA = GLSL_HAS_BOOL | GLSL_HAS_OPAQUE
};

static storage_rule attribute_rule(const glsl_language *language) {
    bool takes_doubles = GLSL_HAS(language, GLSL_ABSORBED(410, 0, ARB_vertex_attrib_64bit));
    return (storage_rule){"a vertex shader's input",
                          GLSL_ONLY(ATTRIBUTE) | GLSL_ONLY(IN) | GLSL_ONLY(LOCATION),
                          NOT_DATA | GLSL_HAS_STRUCT | (takes_doubles ? 0 : GLSL_HAS_DOUBLE) |
                              (GLSL_HAS(language, GLSL_DESKTOP(150)) ? 0 : GLSL_HAS_ARRAY)};
}

static storage_rule varying_rule(const glsl_language *language, glsl_storage storage) {
    glsl_qualifier_set qualifiers =
        GLSL_ONLY(VARYING) | GLSL_RANGE(IN, OUT) | GLSL_RANGE(INVARIANT, SAMPLE);
    if (language->stage == (storage == GLSL_OUTPUT ? IR_STAGE_CONTROL : IR_STAGE_EVALUATION)) {
        qualifiers |= GLSL_ONLY(PATCH);
    }
    if (language->number == 300 && storage == GLSL_INPUT) {
        qualifiers &= ~GLSL_ONLY(INVARIANT);
    }
    qualifiers |= storage == GLSL_OUTPUT ? GLSL_ONLY(STREAM) : 0;
    qualifiers |= GLSL_HAS(language, GLSL_SEPARABLE) ? GLSL_ONLY(LOCATION) : 0;
    return (storage_rule){"a variable passed between stages", qualifiers,
                          NOT_DATA | (language->version < 150 ? GLSL_HAS_STRUCT : 0)};
}

static storage_rule rule_for(const glsl_language *language, const glsl_variable *variable) {
    switch (variable->storage) {
    case GLSL_INPUT:
        return language->stage == IR_STAGE_VERTEX ? attribute_rule(language)
                                                  : varying_rule(language, GLSL_INPUT);
    case GLSL_OUTPUT:
        if (language->stage != IR_STAGE_FRAGMENT) {
            return varying_rule(language, GLSL_OUTPUT);
        }
        return (storage_rule){"a fragment shader's output",
                              GLSL_ONLY(OUT) | GLSL_ONLY(INVARIANT) | GLSL_RANGE(LOCATION, INDEX),
                              NOT_DATA | GLSL_HAS_STRUCT | GLSL_HAS_MATRIX | GLSL_HAS_DOUBLE};
    case GLSL_UNIFORM:
        if (variable->block) {
            return (storage_rule){"a member of a uniform block",
                                  GLSL_ONLY(UNIFORM) | GLSL_MATRIX_ORDERS, GLSL_HAS_OPAQUE};
        }
        return (storage_rule){"this uniform",
                              GLSL_ONLY(UNIFORM) | glsl_opaque_qualifiers(variable->type),
                              GLSL_HAS_SUBROUTINE};
    case GLSL_SUBROUTINE:
        return (storage_rule){"a subroutine uniform", GLSL_ONLY(UNIFORM) | GLSL_ONLY(SUBROUTINE),
                              ~(uint32_t)(GLSL_HAS_SUBROUTINE | GLSL_HAS_ARRAY)};
    default:
        return (storage_rule){"a variable that is not a uniform", GLSL_ONLY(CONST),
                              GLSL_HAS_OPAQUE};
    }
}

glsl_storage glsl_storage_of(glsl_parser *parser, const glsl_qualifiers *qualifiers) {
    static const glsl_availability in_and_out = {
        130, 0, GLSL_ES_300,
        GLSL_WITH(ARB_explicit_attrib_location) | GLSL_WITH(ARB_fragment_coord_conventions) |
            GLSL_WITH(ARB_separate_shader_objects) | GLSL_WITH(ARB_conservative_depth)};
    glsl_qualifier_set set = qualifiers->set;
    ir_stage stage = parser->language.stage;
    if (set & GLSL_RANGE(IN, OUT) && !glsl_is_available(&parser->language, in_and_out)) {
        glsl_require_version(parser, qualifiers->position, 130, "a global 'in' or 'out'");
    }
    if (set & (GLSL_ONLY(VARYING) | GLSL_ONLY(ATTRIBUTE))) {
        glsl_allow_qualifiers(parser, qualifiers,
                              ~(GLSL_INTERPOLATIONS | GLSL_ONLY(LOCATION) | GLSL_ONLY(SAMPLE)),
                              "an 'attribute' or 'varying'");
    }
    if (set & GLSL_ONLY(VARYING)) {
        if (stage != IR_STAGE_VERTEX && stage != IR_STAGE_FRAGMENT &&
            !parser->language.sees_fixed_function) {
            glsl_fail(parser->job, qualifiers->position, "a %s shader cannot use 'varying'",
                      glsl_stage_name(stage));
        }
        return stage == IR_STAGE_FRAGMENT ? GLSL_INPUT : GLSL_OUTPUT;
    }
    if (set & (GLSL_ONLY(ATTRIBUTE) | GLSL_RANGE(IN, OUT))) {
        return set & GLSL_ONLY(OUT) ? GLSL_OUTPUT : GLSL_INPUT;
    }
    if (set & GLSL_ONLY(UNIFORM)) {
        return set & GLSL_ONLY(SUBROUTINE) ? GLSL_SUBROUTINE : GLSL_UNIFORM;
    }
    if (set & GLSL_ONLY(CONST)) {
        return GLSL_CONSTANT;
    }
    return parser->scope_depth ? GLSL_LOCAL : GLSL_GLOBAL;
}

static bool is_interpolated(const glsl_language *language, const glsl_variable *variable) {
    return language->stage == IR_STAGE_FRAGMENT
               ? variable->storage == GLSL_INPUT
               : variable->storage == GLSL_OUTPUT && language->is_es;
}

static void check_type(glsl_parser *parser, const glsl_variable *variable, storage_rule rule) {
    const glsl_language *language = &parser->language;
    bool is_passed = variable->storage == GLSL_INPUT || variable->storage == GLSL_OUTPUT;
    uint32_t barred =
        rule.barred_contents | (language->version < 130 && is_passed ? GLSL_HAS_INTEGER : 0);
    const glsl_type *type = variable->type;
    /* In GLSL ES, what passes between stages is nested only one deep. */
    if (type->kind == GLSL_TYPE_VOID || type->contents & barred ||
        (language->is_es && is_passed && type->depth > 1)) {
        glsl_fail(parser->job, variable->position, "'%s' cannot have type '%s', as %s in GLSL %u",
                  variable->name, glsl_type_name(parser->job, type), rule.subject,
                  language->number);
    }
    if (is_interpolated(language, variable) &&
        type->contents & (GLSL_HAS_INTEGER | GLSL_HAS_DOUBLE) &&
        !(variable->interpolation & IR_FLAT) && !variable->builtin) {
        glsl_fail(parser->job, variable->position, "'%s' has %s, so it must be flat",
                  variable->name, type->contents & GLSL_HAS_INTEGER ? "integers" : "doubles");
    }
}

static void apply_location(glsl_parser *parser, glsl_variable *variable,
                           const glsl_qualifiers *qualifiers) {
    if (qualifiers->set & GLSL_ONLY(LOCATION)) {
        variable->location = (int32_t)GLSL_VALUE(qualifiers, LOCATION);
        variable->index = GLSL_VALUE(qualifiers, INDEX);
    } else if (qualifiers->set & GLSL_ONLY(INDEX)) {
        glsl_fail(parser->job, qualifiers->position, "'%s' has an index but no location",
                  variable->name);
    }
    if (variable->index > 1) {
        glsl_fail(parser->job, qualifiers->position, "the index of '%s' must be 0 or 1, not %u",
                  variable->name, variable->index);
    }
}

void glsl_qualify_connection(glsl_parser *parser, glsl_variable *variable,
                             const glsl_qualifiers *qualifiers) {
    variable->is_patch = qualifiers->set & GLSL_ONLY(PATCH);
    variable->is_per_vertex =
        glsl_has_vertex_arrays(parser->language.stage, variable->storage) && !variable->is_patch;
    if (variable->storage == GLSL_OUTPUT && !variable->builtin) {
        uint32_t stream = qualifiers->set & GLSL_ONLY(STREAM) ? GLSL_VALUE(qualifiers, STREAM)
                                                              : parser->default_stream;
        variable->stream = glsl_check_stream(parser, qualifiers->position, stream);
    }
}

void glsl_qualify(glsl_parser *parser, glsl_variable *variable, const glsl_qualifiers *qualifiers) {
    storage_rule rule = rule_for(&parser->language, variable);
    glsl_qualifier_set set = qualifiers->set;
    glsl_allow_qualifiers(parser, qualifiers,
                          rule.qualifiers | GLSL_PRECISIONS | GLSL_ONLY(PRECISE), rule.subject);
    if (qualifiers->subroutine_types) {
        glsl_fail(parser->job, qualifiers->position, "only a function can list subroutine types");
    }

    variable->interpolation = (set & GLSL_ONLY(FLAT) ? IR_FLAT : 0) |
                              (set & GLSL_ONLY(NOPERSPECTIVE) ? IR_NO_PERSPECTIVE : 0) |
                              (set & GLSL_ONLY(CENTROID) ? IR_CENTROID : 0) |
                              (set & GLSL_ONLY(SAMPLE) ? IR_AT_SAMPLE : 0);
    if (glsl_is_fixed_color(parser->language.stage, variable) && !(set & GLSL_INTERPOLATIONS)) {
        variable->interpolation |= IR_BY_SHADE_MODEL;
    }
    variable->is_invariant |= (set & GLSL_ONLY(INVARIANT)) != 0;
    variable->is_precise |= (set & GLSL_ONLY(PRECISE)) != 0;
    variable->is_row_major = set & GLSL_ONLY(ROW_MAJOR);
    variable->precision = glsl_check_precision(parser, qualifiers, variable->type);
    apply_location(parser, variable, qualifiers);
    check_type(parser, variable, rule);

    if (variable->storage == GLSL_UNIFORM) {
        glsl_qualify_opaque(parser, variable, qualifiers);
    }
    glsl_qualify_connection(parser, variable, qualifiers);
    if (variable->is_per_vertex && !variable->block) {
        glsl_size_vertex_array(parser, variable);
    }
}

static void make_invariant(glsl_parser *parser, const glsl_token *name, glsl_variable *variable) {
    const glsl_language *language = &parser->language;
    bool is_allowed = variable->storage == GLSL_SYSTEM
                          ? language->stage == IR_STAGE_FRAGMENT &&
                                glsl_is_numeric(variable->type) && language->number != 300 &&
                                !(language->is_es && variable->type->scalar == GLSL_BOOL)
                          : rule_for(language, variable).qualifiers & GLSL_ONLY(INVARIANT);
    if (!is_allowed) {
        glsl_fail(parser->job, name->position,
                  "'%s' cannot be invariant, as it is not passed between stages", variable->name);
    }
    variable->is_invariant = true;
}

/* names: name ("," name)* ";" */
void glsl_parse_requalification(glsl_parser *parser, const glsl_qualifiers *qualifiers) {
    do {
        const glsl_token *name = glsl_expect_identifier(parser);
        const glsl_symbol *symbol = glsl_look_up(parser, name->name);
        glsl_variable *variable = symbol ? symbol->variable : NULL;
        /* A function's body may give a qualifier to a parameter. */
        if (!variable || symbol->depth + (variable->direction != 0) < parser->scope_depth) {
            glsl_fail(parser->job, name->position, "'%s' is not a variable of this scope",
                      name->name->text);
        }
        if (variable->use_count) {
            glsl_fail(parser->job, name->position, "'%s' gets a qualifier after its first use",
                      variable->name);
        }
        if (qualifiers->set & GLSL_ONLY(INVARIANT)) {
            make_invariant(parser, name, variable);
        }
        variable->is_precise |= (qualifiers->set & GLSL_ONLY(PRECISE)) != 0;
    } while (glsl_accept(parser, ","));
    glsl_expect(parser, ";");
}

void glsl_check_fragment_outputs(glsl_parser *parser) {
    const glsl_variable *earlier = NULL;
    for (uint32_t i = 0; i < parser->shader->globals.count; i++) {
        const glsl_variable *variable = parser->shader->globals.items[i];
        if (parser->language.stage != IR_STAGE_FRAGMENT || !glsl_is_color(variable) ||
            !variable->write_count) {
            continue;
        }
        if (earlier && earlier->builtin != variable->builtin) {
            glsl_fail(parser->job, variable->position, "a shader cannot write both '%s' and '%s'",
                      earlier->name, variable->name);
        }
        earlier = variable;
    }
}
