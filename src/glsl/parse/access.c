/* Variables and their parts: references, indices, fields, swizzles, and writes to them. */
#include "glsl/parse/parser.h"

static uint32_t reach_of(const glsl_variable *variable) {
    return variable->storage == GLSL_LOCAL ? variable->number : 0;
}

glsl_expression *glsl_make_reference(glsl_parser *parser, glsl_position position,
                                     glsl_variable *variable) {
    glsl_expression *node =
        glsl_new_expression(parser, GLSL_EXPRESSION_VARIABLE, position, variable->type, NULL, NULL);
    node->variable = variable;
    variable->use_count++;

    if (variable->storage == GLSL_CONSTANT) {
        node->constant = variable->constant;
        return node;
    }
    parser->reach.read = base_min_unsigned(parser->reach.read, reach_of(variable));
    if (variable->storage != GLSL_LOCAL && !(variable->type->contents & GLSL_HAS_BLOCK) &&
        variable->last_user != parser->function) {
        variable->last_user = parser->function;
        GLSL_APPEND(parser->arena, parser->function->globals, variable);
    }
    return node;
}

glsl_variable *glsl_root_variable(const glsl_expression *node) {
    while (glsl_is_access(node)) {
        node = node->operands.items[0];
    }
    return node->kind == GLSL_EXPRESSION_VARIABLE ? node->variable : NULL;
}

static void check_constant_index(glsl_parser *parser, const glsl_expression *base,
                                 const glsl_expression *index) {
    glsl_variable *variable = glsl_root_variable(base);
    uint32_t count = glsl_part_count(base->type);
    bool grows = count == 0 && variable;
    if (grows) {
        _Static_assert(IR_MAX_CLIP_DISTANCES == IR_MAX_TEXTURE_COORDINATES,
                       "the unsized built-ins");
        count = variable->builtin ? IR_MAX_CLIP_DISTANCES : GLSL_MAX_TYPE_WORDS;
    }

    int64_t value = glsl_integer_value(index);
    if (value < 0 || value >= count) {
        glsl_fail(parser->job, index->position, "the index %lld is outside 0 to %u",
                  (long long)value, count - 1);
    }
    bool is_of_whole = base->kind == GLSL_EXPRESSION_VARIABLE && glsl_is_array(base->type);
    if (is_of_whole) {
        variable->element_use_count++;
    }
    if (grows || is_of_whole) {
        variable->used_length = base_max_unsigned(variable->used_length, (uint32_t)value + 1);
    }
}

static void check_dynamic_index(glsl_parser *parser, const glsl_expression *base,
                                const glsl_expression *index) {
    glsl_variable *variable = glsl_root_variable(base);
    const glsl_type *type = base->type;
    bool is_free = GLSL_HAS(&parser->language, GLSL_SHADER5);
    bool is_own_vertex = base->kind == GLSL_EXPRESSION_VARIABLE && variable->is_per_vertex &&
                         variable->storage == GLSL_OUTPUT;
    const char *subject = NULL;
    if (glsl_is_unsized(type) && !is_own_vertex) {
        subject = "an array with no size";
    } else if (type->contents & GLSL_HAS_BLOCK && variable->storage == GLSL_UNIFORM && !is_free) {
        subject = "an array of uniform blocks";
    } else if (glsl_without_array(type)->kind == GLSL_TYPE_SAMPLER &&
               parser->language.version >= 130 && !is_free) {
        subject = "an array of samplers";
    } else if (parser->language.number == 300 && variable && variable->storage == GLSL_OUTPUT &&
               parser->language.stage == IR_STAGE_FRAGMENT && glsl_is_array(type)) {
        subject = "an array of fragment outputs";
    }
    if (subject) {
        glsl_fail(parser->job, index->position, "the index into %s must be a constant expression",
                  subject);
    }
    if (variable && !glsl_is_vector(type)) {
        variable->is_indexed = true;
    }
}

glsl_expression *glsl_make_index(glsl_parser *parser, glsl_expression *base,
                                 glsl_expression *index) {
    const glsl_type *type = base->type;
    if (!glsl_is_array(type) && !glsl_is_matrix(type) && !glsl_is_vector(type)) {
        glsl_fail(parser->job, index->position, "'%s' cannot be indexed",
                  glsl_type_name(parser->job, type));
    }
    if (!glsl_is_scalar(index->type) || !glsl_is_integer(index->type)) {
        glsl_fail(parser->job, index->position, "an index must be an integer, not '%s'",
                  glsl_type_name(parser->job, index->type));
    }
    if (index->constant) {
        check_constant_index(parser, base, index);
    } else {
        check_dynamic_index(parser, base, index);
    }
    return glsl_fold(parser, glsl_new_expression(parser, GLSL_EXPRESSION_INDEX, base->position,
                                                 glsl_part_type(type), base, index));
}

/* `block.member` is the member's variable, and `block[i].member` is `member[i]`. */
static glsl_expression *select_member(glsl_parser *parser, const glsl_expression *base,
                                      uint32_t number) {
    glsl_variable *member = glsl_root_variable(base)->block->members.items[number];
    glsl_expression *node = glsl_make_reference(parser, base->position, member);
    if (base->kind == GLSL_EXPRESSION_VARIABLE) {
        return node;
    }
    glsl_expression *index = base->operands.items[1];
    member->is_indexed |= !index->constant;
    return glsl_new_expression(parser, GLSL_EXPRESSION_INDEX, base->position, member->type, node,
                               index);
}

static bool read_swizzle(const char *text, uint32_t rows, uint8_t swizzle[4]) {
    static const char letters[] = "xyzwrgbastpq";
    const char *first = strchr(letters, text[0]);
    for (uint32_t i = 0; text[i]; i++) {
        const char *letter = strchr(letters, text[i]);
        if (i == 4 || !letter || (letter - letters) / 4 != (first - letters) / 4 ||
            (uint32_t)(letter - letters) % 4 >= rows) {
            return false;
        }
        swizzle[i] = (uint8_t)((letter - letters) % 4);
    }
    return true;
}

glsl_expression *glsl_make_selection(glsl_parser *parser, glsl_expression *base,
                                     const glsl_token *name) {
    const glsl_type *type = base->type;
    const char *text = name->name->text;
    uint8_t swizzle[4] = {0};
    uint32_t number;
    glsl_expression *node;
    bool has_components =
        glsl_is_vector(type) || (glsl_is_scalar(type) && GLSL_HAS(&parser->language, GLSL_420PACK));
    if (has_components && read_swizzle(text, type->rows, swizzle)) {
        type = glsl_vector_type(type->scalar, (uint32_t)strlen(text));
        node =
            glsl_new_expression(parser, GLSL_EXPRESSION_SWIZZLE, base->position, type, base, NULL);
        memcpy(node->swizzle, swizzle, sizeof swizzle);
    } else if (!glsl_find_member(parser, type, name->name, &number)) {
        glsl_fail(parser->job, name->position, "'%s' has no member '%s'",
                  glsl_type_name(parser->job, type), text);
    } else if (type->kind == GLSL_TYPE_BLOCK) {
        return select_member(parser, base, number);
    } else {
        type = type->fields[number].type;
        node = glsl_new_expression(parser, GLSL_EXPRESSION_FIELD, base->position, type, base, NULL);
        node->field = number;
    }
    return glsl_fold(parser, node);
}

glsl_expression *glsl_make_length(glsl_parser *parser, glsl_expression *base) {
    glsl_require_version(parser, base->position, 120, "length()");
    const glsl_type *type = base->type;
    bool has_parts =
        (glsl_is_vector(type) || glsl_is_matrix(type)) && GLSL_HAS(&parser->language, GLSL_420PACK);
    if (!has_parts && (!glsl_is_array(type) || glsl_is_unsized(type))) {
        glsl_fail(parser->job, base->position, "length() needs an array with a size, not '%s'",
                  glsl_type_name(parser->job, type));
    }
    return glsl_make_scalar(parser, base->position, GLSL_INT, &(uint32_t){glsl_part_count(type)});
}

/* Whether it is part of `array[gl_InvocationID]`. */
static bool is_of_own_vertex(const glsl_expression *node) {
    while (glsl_is_access(node) && glsl_is_access(node->operands.items[0])) {
        node = node->operands.items[0];
    }
    const glsl_expression *index =
        node->kind == GLSL_EXPRESSION_INDEX ? node->operands.items[1] : NULL;
    return index && index->kind == GLSL_EXPRESSION_VARIABLE &&
           strcmp(index->variable->name, "gl_InvocationID") == 0;
}

static bool repeats_component(const glsl_expression *swizzle) {
    uint32_t seen = 0;
    for (uint32_t i = 0; i < swizzle->type->rows; i++) {
        seen |= 1U << swizzle->swizzle[i];
    }
    return __builtin_popcount(seen) < swizzle->type->rows;
}

void glsl_note_write(glsl_parser *parser, const glsl_expression *target) {
    glsl_variable *variable = glsl_root_variable(target);
    if (!variable) {
        glsl_fail(parser->job, target->position, "only a variable or its parts can be written");
    }
    if (variable->is_read_only || target->type->contents & GLSL_HAS_OPAQUE) {
        glsl_fail(parser->job, target->position, "'%s' is read-only", variable->name);
    }
    if (variable->is_per_vertex && !is_of_own_vertex(target)) {
        glsl_fail(parser->job, target->position,
                  "'%s' can be written only at the index gl_InvocationID", variable->name);
    }
    if (glsl_is_array(target->type) && !parser->language.is_es) {
        glsl_require_version(parser, target->position, 120, "writing a whole array");
    }
    for (const glsl_expression *node = target; glsl_is_access(node);
         node = node->operands.items[0]) {
        if (node->kind == GLSL_EXPRESSION_SWIZZLE && repeats_component(node)) {
            glsl_fail(parser->job, node->position,
                      "a swizzle of '%s' that repeats a component cannot be written",
                      variable->name);
        }
    }
    variable->write_count++;
    parser->reach.written = base_min_unsigned(parser->reach.written, reach_of(variable));
}
