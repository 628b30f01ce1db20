/* The types that operators take and give. */
#include "glsl/parse/parser.h"

static bool is_arithmetic(const glsl_type *type) {
    return glsl_is_numeric(type) && type->scalar != GLSL_BOOL;
}

static bool is_bool(const glsl_type *type) {
    return type == glsl_scalar_type(GLSL_BOOL);
}

static void check_version(glsl_parser *parser, glsl_position position, glsl_operator operation) {
    const glsl_operator_info *info = &glsl_operators[operation];
    if ((info->kind == GLSL_INTEGRAL || info->kind == GLSL_SHIFT) &&
        parser->language.version < 130) {
        glsl_require_version(parser, position, 130, glsl_print(parser->job, "'%s'", info->text));
    }
}

glsl_expression *glsl_make_unary(glsl_parser *parser, glsl_position position,
                                 glsl_operator operation, glsl_expression *operand) {
    check_version(parser, position, operation);
    const glsl_type *type = operand->type;
    bool fits = operation == GLSL_NOT          ? is_bool(type)
                : operation == GLSL_COMPLEMENT ? glsl_is_integer(type)
                                               : is_arithmetic(type);
    if (!fits) {
        glsl_fail(parser->job, position, "'%s' cannot be applied to '%s'",
                  glsl_operators[operation].text, glsl_type_name_of(parser, operand));
    }
    glsl_expression *node =
        glsl_new_expression(parser, GLSL_EXPRESSION_UNARY, position, type, operand, NULL);
    node->operation = (uint8_t)operation;
    return glsl_fold(parser, node);
}

/* Gives `value` the scalar type of `other`, if an implicit conversion does that. */
static glsl_expression *promote(glsl_parser *parser, glsl_expression *value,
                                const glsl_type *other) {
    bool converts = glsl_is_numeric(value->type) && glsl_is_numeric(other) &&
                    glsl_scalar_converts(parser, value->type->scalar, other->scalar);
    return converts ? glsl_try_convert(parser, value, glsl_with_scalar(value->type, other->scalar))
                    : value;
}

static const glsl_type *arithmetic_type(glsl_operator operation, const glsl_type *a,
                                        const glsl_type *b) {
    if (!is_arithmetic(a) || !is_arithmetic(b) || a->scalar != b->scalar) {
        return NULL;
    }
    if (glsl_is_scalar(a) || glsl_is_scalar(b)) {
        return glsl_is_scalar(a) ? b : a;
    }
    if (operation == GLSL_MULTIPLY && glsl_is_matrix(a)) {
        return a->columns == b->rows ? glsl_matrix_type(a->scalar, b->columns, a->rows) : NULL;
    }
    if (operation == GLSL_MULTIPLY && glsl_is_matrix(b)) {
        return a->rows == b->rows ? glsl_vector_type(a->scalar, b->columns) : NULL;
    }
    return a == b ? a : NULL;
}

/* Whether values of the type can be copied and compared whole. */
static bool is_first_class(const glsl_parser *parser, const glsl_type *type) {
    uint32_t barred = GLSL_HAS_OPAQUE | (parser->language.number == 100 ? GLSL_HAS_ARRAY : 0);
    return type->words && !(type->contents & barred) &&
           (parser->language.version >= 120 || !glsl_is_array(type));
}

/* NULL where the operator does not take these types. */
static const glsl_type *binary_type(const glsl_parser *parser, glsl_operator operation,
                                    const glsl_type *a, const glsl_type *b) {
    const glsl_type *truth = glsl_scalar_type(GLSL_BOOL);
    bool are_integers = glsl_is_integer(a) && glsl_is_integer(b);
    switch (glsl_operators[operation].kind) {
    case GLSL_ARITHMETIC:
        return arithmetic_type(operation, a, b);
    case GLSL_INTEGRAL:
        return are_integers ? arithmetic_type(operation, a, b) : NULL;
    case GLSL_SHIFT:
        return are_integers && (b->rows == 1 || b->rows == a->rows) ? a : NULL;
    case GLSL_ORDERING:
        return a == b && is_arithmetic(a) && glsl_is_scalar(a) ? truth : NULL;
    case GLSL_EQUALITY:
        return glsl_same_type(a, b) && is_first_class(parser, a) ? truth : NULL;
    case GLSL_LOGICAL:
        return is_bool(a) && is_bool(b) ? truth : NULL;
    default:
        return glsl_is_unsized(b) ? NULL : b;
    }
}

/* The node is not yet folded. */
static glsl_expression *check_binary(glsl_parser *parser, glsl_position position,
                                     glsl_operator operation, glsl_expression *left,
                                     glsl_expression *right) {
    check_version(parser, position, operation);
    bool promotes = operation != GLSL_COMMA && glsl_operators[operation].kind != GLSL_SHIFT;
    glsl_expression *a = promotes ? promote(parser, left, right->type) : left;
    glsl_expression *b = promotes ? promote(parser, right, left->type) : right;
    const glsl_type *type = binary_type(parser, operation, a->type, b->type);
    if (!type) {
        glsl_fail(parser->job, position, "'%s' cannot be applied to '%s' and '%s'",
                  glsl_operators[operation].text, glsl_type_name_of(parser, left),
                  glsl_type_name_of(parser, right));
    }
    glsl_expression *node =
        glsl_new_expression(parser, GLSL_EXPRESSION_BINARY, left->position, type, a, b);
    node->operation = (uint8_t)operation;
    return node;
}

glsl_expression *glsl_make_binary(glsl_parser *parser, glsl_position position,
                                  glsl_operator operation, glsl_expression *left,
                                  glsl_expression *right) {
    glsl_expression *node = check_binary(parser, position, operation, left, right);
    return operation == GLSL_COMMA && parser->language.number == 300 ? node
                                                                     : glsl_fold(parser, node);
}

glsl_expression *glsl_make_assignment(glsl_parser *parser, glsl_position position,
                                      glsl_operator operation, glsl_expression *target,
                                      glsl_expression *value) {
    glsl_note_write(parser, target);
    if (!is_first_class(parser, target->type)) {
        glsl_fail(parser->job, position, "'%s' cannot be assigned",
                  glsl_type_name_of(parser, target));
    }

    glsl_expression *node;
    if (operation) {
        node = check_binary(parser, position, operation, target, value);
        if (node->type != target->type) {
            glsl_fail(parser->job, position, "'%s=' gives '%s', which cannot be stored in '%s'",
                      glsl_operators[operation].text, glsl_type_name_of(parser, node),
                      glsl_type_name_of(parser, target));
        }
    } else {
        value = glsl_convert(parser, value, target->type, "the assigned value");
        glsl_root_variable(target)->overwrite_count++;
        node = glsl_new_expression(parser, GLSL_EXPRESSION_ASSIGN, target->position, target->type,
                                   target, value);
    }
    node->kind = GLSL_EXPRESSION_ASSIGN;
    node->needs_branch = true;
    return node;
}

glsl_expression *glsl_make_increment(glsl_parser *parser, const glsl_token *token,
                                     glsl_expression *target, bool is_postfix) {
    if (!is_arithmetic(target->type)) {
        glsl_fail(parser->job, token->position, "'%s' cannot be applied to '%s'", token->name->text,
                  glsl_type_name_of(parser, target));
    }
    glsl_expression *one = glsl_make_scalar(parser, token->position, GLSL_INT, &(uint32_t){1});
    one = glsl_make_constructor(parser, token->position, glsl_scalar_type(target->type->scalar),
                                (glsl_expression_list){&one, 1});
    glsl_operator operation = glsl_token_is(token, "++") ? GLSL_ADD : GLSL_SUBTRACT;
    glsl_expression *node = glsl_make_assignment(parser, token->position, operation, target, one);
    node->is_postfix = is_postfix;
    return node;
}

glsl_expression *glsl_check_condition(glsl_parser *parser, glsl_expression *condition) {
    return glsl_convert(parser, condition, glsl_scalar_type(GLSL_BOOL), "a condition");
}

glsl_expression *glsl_make_conditional(glsl_parser *parser, glsl_expression *condition,
                                       glsl_expression *first, glsl_expression *second) {
    glsl_check_condition(parser, condition);
    glsl_expression *a = promote(parser, first, second->type);
    glsl_expression *b = promote(parser, second, first->type);
    if (!glsl_same_type(a->type, b->type) ||
        (a->type->kind != GLSL_TYPE_VOID && !is_first_class(parser, a->type))) {
        glsl_fail(parser->job, first->position, "'?:' cannot choose between '%s' and '%s'",
                  glsl_type_name_of(parser, first), glsl_type_name_of(parser, second));
    }
    glsl_expression *node = glsl_new_expression(parser, GLSL_EXPRESSION_CONDITIONAL,
                                                condition->position, a->type, condition, a);
    glsl_add_operand(parser, node, b);
    return glsl_fold(parser, node);
}
