/* Layouts of a whole stage, and the sizes that they give to arrays of vertices. */
#include "glsl/parse/parser.h"

typedef struct layout_rule {
    uint8_t qualifier;
    uint8_t stage;
    uint8_t storage;
    uint8_t field;
    uint16_t value; /* For a qualifier that has its own value, the lowest that it can be. */
    uint16_t highest;
} layout_rule;

/* clang-format off */
#define RULE(name, stage, storage, field, ...) \
    {GLSL_QUALIFIER_##name, IR_STAGE_##stage, GLSL_##storage, GLSL_##field, .value = __VA_ARGS__}

static const layout_rule rules[] = {
    RULE(VERTICES, CONTROL, OUTPUT, PATCH_VERTICES, 1, .highest = IR_MAX_PATCH_VERTICES),
    RULE(TRIANGLES, EVALUATION, INPUT, DOMAIN, IR_DOMAIN_TRIANGLES),
    RULE(QUADS, EVALUATION, INPUT, DOMAIN, IR_DOMAIN_QUADS),
    RULE(ISOLINES, EVALUATION, INPUT, DOMAIN, IR_DOMAIN_ISOLINES),
    RULE(EQUAL_SPACING, EVALUATION, INPUT, SPACING, IR_SPACING_EQUAL),
    RULE(FRACTIONAL_EVEN_SPACING, EVALUATION, INPUT, SPACING, IR_SPACING_FRACTIONAL_EVEN),
    RULE(FRACTIONAL_ODD_SPACING, EVALUATION, INPUT, SPACING, IR_SPACING_FRACTIONAL_ODD),
    RULE(CW, EVALUATION, INPUT, IS_CLOCKWISE, true),
    RULE(CCW, EVALUATION, INPUT, IS_CLOCKWISE, false),
    RULE(POINT_MODE, EVALUATION, INPUT, MAKES_POINTS, true),
    RULE(POINTS, GEOMETRY, INPUT, INPUT_PRIMITIVE, IR_POINTS),
    RULE(LINES, GEOMETRY, INPUT, INPUT_PRIMITIVE, IR_LINES),
    RULE(TRIANGLES, GEOMETRY, INPUT, INPUT_PRIMITIVE, IR_TRIANGLES),
    RULE(LINES_ADJACENCY, GEOMETRY, INPUT, INPUT_PRIMITIVE, IR_LINES_ADJACENCY),
    RULE(TRIANGLES_ADJACENCY, GEOMETRY, INPUT, INPUT_PRIMITIVE, IR_TRIANGLES_ADJACENCY),
    RULE(INVOCATIONS, GEOMETRY, INPUT, INVOCATIONS, 1, .highest = GLSL_MAX_GEOMETRY_INVOCATIONS),
    RULE(POINTS, GEOMETRY, OUTPUT, OUTPUT_PRIMITIVE, IR_POINTS),
    RULE(LINE_STRIP, GEOMETRY, OUTPUT, OUTPUT_PRIMITIVE, IR_LINES),
    RULE(TRIANGLE_STRIP, GEOMETRY, OUTPUT, OUTPUT_PRIMITIVE, IR_TRIANGLES),
    RULE(MAX_VERTICES, GEOMETRY, OUTPUT, OUTPUT_VERTICES, 0, .highest = GLSL_MAX_GEOMETRY_VERTICES),
    RULE(EARLY_FRAGMENT_TESTS, FRAGMENT, INPUT, TESTS_EARLY, true),
};
/* clang-format on */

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

static glsl_vertex_arrays *set_vertex_count(glsl_parser *parser, glsl_position position,
                                            glsl_storage storage, uint32_t count) {
    glsl_vertex_arrays *arrays = &parser->vertex_arrays[storage == GLSL_OUTPUT];
    if (arrays->length && arrays->length != count) {
        glsl_fail(parser->job, position, "the shader's %s already have %u vertices, not %u",
                  storage == GLSL_INPUT ? "inputs" : "outputs", arrays->length, count);
    }
    arrays->length = count;
    return arrays;
}

void glsl_size_vertex_array(glsl_parser *parser, glsl_variable *variable) {
    const glsl_vertex_arrays *arrays = &parser->vertex_arrays[variable->storage == GLSL_OUTPUT];
    if (!glsl_is_array(variable->type)) {
        glsl_fail(parser->job, variable->position,
                  "'%s' must be an array, with an element for each vertex", variable->name);
    }
    if (variable->type->length) {
        set_vertex_count(parser, variable->position, variable->storage, variable->type->length);
    } else if (arrays->is_dictated) {
        glsl_resize(parser, variable->position, variable, arrays->length);
    }
}

static void dictate_vertex_count(glsl_parser *parser, glsl_position position, glsl_storage storage,
                                 uint32_t count) {
    const glsl_shader *shader = parser->shader;
    glsl_vertex_arrays *arrays = set_vertex_count(parser, position, storage, count);
    if (arrays->is_dictated) {
        return;
    }
    arrays->is_dictated = true;
    for (uint32_t i = 0; i < shader->globals.count; i++) {
        glsl_variable *variable = shader->globals.items[i];
        glsl_variable *array = variable->block ? variable->block->instance : variable;
        if (variable->storage == storage && variable->is_per_vertex) {
            glsl_resize(parser, position, array, count);
        }
    }
}

static void settle(glsl_parser *parser, glsl_position position, glsl_layout_field field,
                   uint32_t value) {
    int32_t *declared = &parser->shader->layout[field];
    if (*declared != GLSL_UNDECLARED && *declared != (int32_t)value) {
        glsl_fail(parser->job, position, "an earlier layout gives another %s",
                  glsl_layout_field_name(field));
    }
    *declared = (int32_t)value;
}

static void apply_rule(glsl_parser *parser, const layout_rule *rule,
                       const glsl_qualifiers *qualifiers) {
    uint32_t value = rule->value;
    if (rule->highest) {
        value = qualifiers->values[rule->qualifier - GLSL_QUALIFIER_LOCATION];
        if (value < rule->value || value > rule->highest) {
            glsl_fail(parser->job, qualifiers->position, "%s must be %d to %d, not %u",
                      glsl_layout_field_name(rule->field), rule->value, rule->highest, value);
        }
    }
    settle(parser, qualifiers->position, rule->field, value);
    if (rule->field == GLSL_INPUT_PRIMITIVE) {
        dictate_vertex_count(parser, qualifiers->position, GLSL_INPUT,
                             glsl_primitive_vertices(value));
    } else if (rule->field == GLSL_PATCH_VERTICES) {
        dictate_vertex_count(parser, qualifiers->position, GLSL_OUTPUT, value);
    }
}

uint8_t glsl_check_stream(glsl_parser *parser, glsl_position position, uint32_t stream) {
    if (stream >= IR_MAX_STREAMS) {
        glsl_fail(parser->job, position, "the stream %u is outside 0 to %d", stream,
                  IR_MAX_STREAMS - 1);
    }
    return (uint8_t)stream;
}

static void apply_stage_layout(glsl_parser *parser, const glsl_qualifiers *qualifiers,
                               glsl_storage storage) {
    glsl_qualifier_set allowed =
        GLSL_RANGE(IN, OUT) | (storage == GLSL_OUTPUT ? GLSL_ONLY(STREAM) : 0);
    for (const layout_rule *rule = rules; rule < rules + BASE_COUNT(rules); rule++) {
        if (rule->stage == parser->language.stage && rule->storage == storage &&
            qualifiers->set >> rule->qualifier & 1) {
            apply_rule(parser, rule, qualifiers);
            allowed |= (glsl_qualifier_set)1 << rule->qualifier;
        }
    }
    glsl_allow_qualifiers(parser, qualifiers, allowed,
                          storage == GLSL_INPUT ? "a shader's inputs as a whole"
                                                : "a shader's outputs as a whole");
    if (qualifiers->set & GLSL_ONLY(STREAM)) {
        parser->default_stream =
            glsl_check_stream(parser, qualifiers->position, GLSL_VALUE(qualifiers, STREAM));
    }
}

void glsl_apply_default_layout(glsl_parser *parser, const glsl_qualifiers *qualifiers) {
    if (!(qualifiers->set & ~GLSL_STORAGES)) {
        glsl_fail(parser->job, qualifiers->position, "the declaration has no type and no layout");
    }
    if (qualifiers->set & GLSL_RANGE(IN, OUT)) {
        apply_stage_layout(parser, qualifiers,
                           qualifiers->set & GLSL_ONLY(IN) ? GLSL_INPUT : GLSL_OUTPUT);
        return;
    }
    /* Drivers accept this, but only a declaration that names atomic_uint moves an offset. */
    if (qualifiers->set & GLSL_ONLY(OFFSET)) {
        glsl_allow_qualifiers(parser, qualifiers, GLSL_ONLY(UNIFORM) | GLSL_RANGE(BINDING, OFFSET),
                              "the defaults of counters");
        return;
    }
    glsl_allow_qualifiers(parser, qualifiers,
                          GLSL_ONLY(UNIFORM) | GLSL_PACKINGS | GLSL_MATRIX_ORDERS,
                          "the defaults of uniform blocks");
    glsl_qualifiers defaults = *qualifiers;
    glsl_inherit_layout(&defaults, &parser->block_defaults);
    parser->block_defaults = defaults;
}

bool glsl_redeclare_with_layout(glsl_parser *parser, const glsl_variable *variable,
                                const glsl_qualifiers *qualifiers) {
    const glsl_language *language = &parser->language;
    bool is_depth =
        strcmp(variable->name, "gl_FragDepth") == 0 && GLSL_HAS(language, GLSL_DEPTH_LAYOUTS);
    if (!is_depth && !(strcmp(variable->name, "gl_FragCoord") == 0 &&
                       GLSL_HAS(language, GLSL_COORDINATE_CONVENTIONS))) {
        return false;
    }
    glsl_allow_qualifiers(parser, qualifiers,
                          GLSL_RANGE(IN, OUT) | GLSL_PRECISIONS |
                              (is_depth ? GLSL_DEPTHS : GLSL_CONVENTIONS | GLSL_ONLY(VARYING)),
                          variable->name);
    glsl_layout_field field = is_depth ? GLSL_DEPTH_LAYOUT : GLSL_COORDINATE_LAYOUT;
    if (parser->shader->layout[field] == GLSL_UNDECLARED && variable->use_count) {
        glsl_fail(parser->job, qualifiers->position, "%s must be redeclared before its first use",
                  variable->name);
    }
    if (__builtin_popcountll(qualifiers->set & GLSL_DEPTHS) > 1) {
        glsl_fail(parser->job, qualifiers->position, "gl_FragDepth can have only one layout");
    }
    settle(parser, qualifiers->position, field,
           is_depth ? GLSL_BITS(qualifiers->set, DEPTH_GREATER, DEPTH_UNCHANGED)
                    : GLSL_BITS(qualifiers->set, ORIGIN_UPPER_LEFT, PIXEL_CENTER_INTEGER));
    return true;
}
