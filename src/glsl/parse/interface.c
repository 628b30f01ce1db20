/* The rules for each storage: the qualifiers and types that it takes, and its layouts. */
#include "glsl/parse/parser.h"

#define BETWEEN_STAGES (GLSL_ONLY(INVARIANT) | GLSL_INTERPOLATIONS | GLSL_ONLY(CENTROID))

typedef struct storage_rule {
    const char *subject;
    glsl_qualifier_set qualifiers; /* Besides a precision. */
    uint32_t barred_contents;
    uint32_t contents_from_150; /* Barred before GLSL 1.50. */
} storage_rule;

static const storage_rule *rule_for(ir_stage stage, glsl_storage storage) {
    enum {
        NOT_DATA = GLSL_HAS_BOOL | GLSL_HAS_SAMPLER
    };
    static const storage_rule plain = {"a variable that is not a uniform", GLSL_ONLY(CONST),
                                       GLSL_HAS_SAMPLER, 0};
    static const storage_rule uniform = {"a uniform", GLSL_ONLY(UNIFORM), 0, 0};
    static const storage_rule attribute = {
        "a vertex shader's input", GLSL_ONLY(ATTRIBUTE) | GLSL_ONLY(IN) | GLSL_ONLY(LOCATION),
        NOT_DATA | GLSL_HAS_STRUCT, GLSL_HAS_ARRAY};
    static const storage_rule varying = {"a variable passed between stages",
                                         GLSL_ONLY(VARYING) | GLSL_RANGE(IN, OUT) | BETWEEN_STAGES,
                                         NOT_DATA, GLSL_HAS_STRUCT};
    static const storage_rule color = {"a fragment shader's output",
                                       GLSL_ONLY(OUT) | GLSL_ONLY(INVARIANT) |
                                           GLSL_RANGE(LOCATION, INDEX),
                                       NOT_DATA | GLSL_HAS_STRUCT | GLSL_HAS_MATRIX, 0};

    if (storage == GLSL_INPUT) {
        return stage == IR_STAGE_VERTEX ? &attribute : &varying;
    }
    if (storage == GLSL_OUTPUT) {
        return stage == IR_STAGE_FRAGMENT ? &color : &varying;
    }
    return storage == GLSL_UNIFORM ? &uniform : &plain;
}

glsl_storage glsl_storage_of(glsl_parser *parser, const glsl_qualifiers *qualifiers) {
    static const glsl_availability in_and_out = {130, 0,
                                                 GLSL_WITH(ARB_explicit_attrib_location) |
                                                     GLSL_WITH(ARB_fragment_coord_conventions)};
    glsl_qualifier_set set = qualifiers->set;
    ir_stage stage = parser->language.stage;
    if (set & GLSL_RANGE(IN, OUT) && !glsl_is_available(&parser->language, in_and_out)) {
        glsl_require_version(parser, qualifiers->position, 130, "a global 'in' or 'out'");
    }
    if (set & GLSL_ONLY(VARYING)) {
        glsl_allow_qualifiers(parser, qualifiers, ~GLSL_INTERPOLATIONS, "a 'varying'");
        if (stage == IR_STAGE_GEOMETRY) {
            glsl_fail(parser->job, qualifiers->position, "a geometry shader cannot use 'varying'");
        }
        return stage == IR_STAGE_VERTEX ? GLSL_OUTPUT : GLSL_INPUT;
    }
    if (set & (GLSL_ONLY(ATTRIBUTE) | GLSL_RANGE(IN, OUT))) {
        return set & GLSL_ONLY(OUT) ? GLSL_OUTPUT : GLSL_INPUT;
    }
    if (set & (GLSL_ONLY(UNIFORM) | GLSL_ONLY(CONST))) {
        return set & GLSL_ONLY(UNIFORM) ? GLSL_UNIFORM : GLSL_CONSTANT;
    }
    return parser->scope_depth ? GLSL_LOCAL : GLSL_GLOBAL;
}

static void check_type(glsl_parser *parser, const glsl_variable *variable,
                       const storage_rule *rule) {
    uint32_t version = parser->language.version;
    bool is_passed = variable->storage == GLSL_INPUT || variable->storage == GLSL_OUTPUT;
    uint32_t barred = rule->barred_contents | (version < 150 ? rule->contents_from_150 : 0) |
                      (version < 130 && is_passed ? GLSL_HAS_INTEGER : 0) |
                      (variable->block ? GLSL_HAS_SAMPLER : 0);
    const glsl_type *type = variable->type;
    if (type->kind == GLSL_TYPE_VOID || type->contents & barred) {
        glsl_fail(parser->job, variable->position, "'%s' cannot have type '%s', as %s in GLSL %u",
                  variable->name, glsl_type_name(parser->job, type),
                  variable->block ? "a member of this block" : rule->subject, version);
    }
    if (parser->language.stage == IR_STAGE_FRAGMENT && variable->storage == GLSL_INPUT &&
        type->contents & GLSL_HAS_INTEGER && !(variable->interpolation & IR_FLAT)) {
        glsl_fail(parser->job, variable->position,
                  "the input '%s' has integers, so it must be flat", variable->name);
    }
}

static void apply_location(glsl_parser *parser, glsl_variable *variable,
                           const glsl_qualifiers *qualifiers) {
    if (qualifiers->set & GLSL_ONLY(LOCATION)) {
        variable->location = (int32_t)qualifiers->location;
        variable->index = qualifiers->index;
    } else if (qualifiers->set & GLSL_ONLY(INDEX)) {
        glsl_fail(parser->job, qualifiers->position, "'%s' has an index but no location",
                  variable->name);
    }
    if (variable->index > 1) {
        glsl_fail(parser->job, qualifiers->position, "the index of '%s' must be 0 or 1, not %u",
                  variable->name, variable->index);
    }
}

void glsl_qualify(glsl_parser *parser, glsl_variable *variable, const glsl_qualifiers *qualifiers) {
    const storage_rule *rule = rule_for(parser->language.stage, variable->storage);
    glsl_qualifier_set set = qualifiers->set;
    glsl_qualifier_set allowed = rule->qualifiers | GLSL_PRECISIONS;
    if (variable->block && variable->storage == GLSL_UNIFORM) {
        allowed |= GLSL_MATRIX_ORDERS;
    }
    glsl_allow_qualifiers(parser, qualifiers, allowed, rule->subject);
    if (set & GLSL_ONLY(ATTRIBUTE)) {
        glsl_allow_qualifiers(parser, qualifiers, ~GLSL_ONLY(LOCATION), "an 'attribute'");
    }

    variable->interpolation = (set & GLSL_ONLY(FLAT) ? IR_FLAT : 0) |
                              (set & GLSL_ONLY(NOPERSPECTIVE) ? IR_NO_PERSPECTIVE : 0) |
                              (set & GLSL_ONLY(CENTROID) ? IR_CENTROID : 0);
    variable->is_invariant |= (set & GLSL_ONLY(INVARIANT)) != 0;
    variable->is_row_major = set & GLSL_ONLY(ROW_MAJOR);
    apply_location(parser, variable, qualifiers);
    check_type(parser, variable, rule);

    if (parser->language.stage == IR_STAGE_GEOMETRY && variable->storage == GLSL_INPUT &&
        !variable->block) {
        glsl_size_geometry_input(parser, variable);
    }
}

void glsl_resize(glsl_parser *parser, glsl_position position, glsl_variable *variable,
                 uint32_t length) {
    if (length && length < variable->used_length) {
        glsl_fail(parser->job, position, "'%s' cannot have size %u after its index %u was used",
                  variable->name, length, variable->used_length - 1);
    }
    if (variable->builtin && length > IR_MAX_CLIP_DISTANCES) {
        glsl_fail(parser->job, position, "'%s' cannot be larger than %d", variable->name,
                  IR_MAX_CLIP_DISTANCES);
    }
    variable->type = glsl_array_type(parser->job, position, variable->type->element, length);
}

static void set_input_vertices(glsl_parser *parser, glsl_position position, uint32_t count) {
    if (parser->input_vertices && parser->input_vertices != count) {
        glsl_fail(parser->job, position, "the shader's inputs already have %u vertices, not %u",
                  parser->input_vertices, count);
    }
    parser->input_vertices = count;
}

void glsl_size_geometry_input(glsl_parser *parser, glsl_variable *variable) {
    if (!glsl_is_array(variable->type)) {
        glsl_fail(parser->job, variable->position,
                  "'%s' must be an array, as a geometry shader's input", variable->name);
    }
    if (variable->type->length) {
        set_input_vertices(parser, variable->position, variable->type->length);
    } else if (parser->shader->layout.input_primitive != GLSL_UNDECLARED) {
        glsl_resize(parser, variable->position, variable, parser->input_vertices);
    }
}

static void size_earlier_inputs(glsl_parser *parser, glsl_position position) {
    const glsl_shader *shader = parser->shader;
    for (uint32_t i = 0; i < shader->globals.count; i++) {
        glsl_variable *variable = shader->globals.items[i];
        if (variable->storage == GLSL_INPUT && !variable->block) {
            glsl_resize(parser, position, variable, parser->input_vertices);
        }
    }
    for (uint32_t i = 0; i < shader->blocks.count; i++) {
        if (shader->blocks.items[i]->storage == GLSL_INPUT) {
            glsl_resize(parser, position, shader->blocks.items[i]->instance,
                        parser->input_vertices);
        }
    }
}

static void settle(glsl_parser *parser, const glsl_qualifiers *qualifiers, int32_t *field,
                   uint32_t value, const char *subject) {
    if (*field != GLSL_UNDECLARED && *field != (int32_t)value) {
        glsl_fail(parser->job, qualifiers->position, "an earlier layout gives another %s", subject);
    }
    *field = (int32_t)value;
}

static void apply_input_layout(glsl_parser *parser, const glsl_qualifiers *qualifiers) {
    glsl_allow_qualifiers(parser, qualifiers,
                          GLSL_ONLY(IN) | GLSL_RANGE(POINTS, TRIANGLES_ADJACENCY),
                          "a shader's inputs as a whole");
    if (!(qualifiers->set & GLSL_PRIMITIVES)) {
        return;
    }
    /* The qualifiers are in the order of ir_primitive. */
    ir_primitive primitive =
        (ir_primitive)__builtin_ctzll(qualifiers->set & GLSL_PRIMITIVES) - GLSL_QUALIFIER_POINTS;
    int32_t *declared = &parser->shader->layout.input_primitive;
    bool is_first = *declared == GLSL_UNDECLARED;
    settle(parser, qualifiers, declared, primitive, "input primitive");
    if (is_first) {
        set_input_vertices(parser, qualifiers->position, glsl_primitive_vertices(primitive));
        size_earlier_inputs(parser, qualifiers->position);
    }
}

static void apply_output_layout(glsl_parser *parser, const glsl_qualifiers *qualifiers) {
    glsl_stage_layout *layout = &parser->shader->layout;
    glsl_qualifier_set set = qualifiers->set;
    glsl_allow_qualifiers(parser, qualifiers,
                          GLSL_ONLY(OUT) | GLSL_ONLY(MAX_VERTICES) | GLSL_ONLY(POINTS) |
                              GLSL_RANGE(LINE_STRIP, TRIANGLE_STRIP),
                          "a shader's outputs as a whole");
    if (set & GLSL_PRIMITIVES) {
        ir_primitive strip = set & GLSL_ONLY(LINE_STRIP) ? IR_LINES : IR_TRIANGLES;
        settle(parser, qualifiers, &layout->output_primitive,
               set & GLSL_ONLY(POINTS) ? IR_POINTS : strip, "output primitive");
    }
    if (qualifiers->max_vertices > GLSL_MAX_GEOMETRY_VERTICES) {
        glsl_fail(parser->job, qualifiers->position, "max_vertices is %u, above the limit of %d",
                  qualifiers->max_vertices, GLSL_MAX_GEOMETRY_VERTICES);
    }
    if (set & GLSL_ONLY(MAX_VERTICES)) {
        settle(parser, qualifiers, &layout->max_vertices, qualifiers->max_vertices, "max_vertices");
    }
}

void glsl_apply_default_layout(glsl_parser *parser, const glsl_qualifiers *qualifiers) {
    if (!(qualifiers->set & ~GLSL_STORAGES)) {
        glsl_fail(parser->job, qualifiers->position, "the declaration has no type and no layout");
    }
    if (qualifiers->set & GLSL_ONLY(IN)) {
        apply_input_layout(parser, qualifiers);
    } else if (qualifiers->set & GLSL_ONLY(OUT)) {
        apply_output_layout(parser, qualifiers);
    } else {
        glsl_allow_qualifiers(parser, qualifiers,
                              GLSL_ONLY(UNIFORM) | GLSL_PACKINGS | GLSL_MATRIX_ORDERS,
                              "the defaults of uniform blocks");
        glsl_qualifiers defaults = *qualifiers;
        glsl_inherit_layout(&defaults, &parser->block_defaults);
        parser->block_defaults = defaults;
    }
}

static bool can_be_invariant(ir_stage stage, const glsl_variable *variable) {
    if (variable->storage == GLSL_SYSTEM) {
        return stage == IR_STAGE_FRAGMENT && glsl_is_numeric(variable->type);
    }
    return rule_for(stage, variable->storage)->qualifiers & GLSL_ONLY(INVARIANT);
}

/* names: name ("," name)* */
void glsl_parse_invariant_list(glsl_parser *parser) {
    do {
        const glsl_token *name = glsl_expect_identifier(parser);
        const glsl_symbol *symbol = glsl_look_up(parser, name->name);
        glsl_variable *variable = symbol ? symbol->variable : NULL;
        if (!variable || !can_be_invariant(parser->language.stage, variable)) {
            glsl_fail(parser->job, name->position,
                      "'%s' cannot be invariant, as it is not passed between stages",
                      name->name->text);
        }
        if (variable->is_used) {
            glsl_fail(parser->job, name->position, "'%s' is made invariant after its first use",
                      variable->name);
        }
        variable->is_invariant = true;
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
