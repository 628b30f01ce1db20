/* The grammar of function prototypes and definitions. */
#include "glsl/parse/parser.h"

glsl_function *glsl_new_function(glsl_parser *parser) {
    glsl_function *function = GLSL_NEW(parser->arena, glsl_function, 1);
    function->number = parser->shader->functions.count;
    GLSL_APPEND(parser->arena, parser->shader->functions, function);
    return function;
}

static glsl_direction direction_of(glsl_qualifier_set set) {
    if (set & GLSL_ONLY(INOUT)) {
        return GLSL_PASS_IN | GLSL_PASS_OUT;
    }
    return set & GLSL_ONLY(OUT) ? GLSL_PASS_OUT : GLSL_PASS_IN;
}

/* parameter: qualifiers type (name array_suffix)? */
static glsl_variable *parse_parameter(glsl_parser *parser) {
    glsl_qualifiers qualifiers = glsl_parse_qualifiers(parser);
    glsl_allow_qualifiers(parser, &qualifiers,
                          GLSL_ONLY(CONST) | GLSL_RANGE(IN, INOUT) | GLSL_PRECISIONS,
                          "a parameter");
    glsl_token name = {.name = glsl_intern(parser->source, ""), .position = parser->next->position};
    const glsl_type *type = glsl_parse_type(parser);
    glsl_check_precision(parser, &qualifiers, type);
    if (!glsl_next_is(parser, ",") && !glsl_next_is(parser, ")")) {
        name = *glsl_expect_identifier(parser);
        type = glsl_parse_array_suffix(parser, type);
    }
    if (type->words == 0) {
        glsl_fail(parser->job, name.position, "a parameter cannot have type '%s'",
                  glsl_type_name(parser->job, type));
    }

    glsl_variable *parameter = glsl_new_variable(parser, &name, type, GLSL_LOCAL);
    parameter->direction = (uint8_t)direction_of(qualifiers.set);
    parameter->is_read_only = qualifiers.set & GLSL_ONLY(CONST);
    if (parameter->is_read_only || type->contents & GLSL_HAS_SAMPLER) {
        glsl_allow_qualifiers(parser, &qualifiers, ~GLSL_RANGE(OUT, INOUT),
                              "a constant or sampler parameter");
    }
    if (parameter->direction & GLSL_PASS_OUT && glsl_is_array(type)) {
        glsl_require_version(parser, name.position, 120, "an 'out' array");
    }
    if (name.name->text[0]) {
        glsl_declare(parser, &name)->variable = parameter;
    }
    return parameter;
}

/* parameters: "(" ("void" | parameter ("," parameter)*)? ")" */
static glsl_variable_list parse_parameters(glsl_parser *parser) {
    glsl_variable_list parameters = {0};
    glsl_expect(parser, "(");
    if (glsl_next_is(parser, "void") && glsl_token_is(parser->next + 1, ")")) {
        glsl_take(parser);
    } else if (!glsl_next_is(parser, ")")) {
        do {
            glsl_variable *parameter = parse_parameter(parser);
            GLSL_APPEND(parser->arena, parameters, parameter);
        } while (glsl_accept(parser, ","));
    }
    if (parameters.count > GLSL_MAX_PARAMETERS) {
        glsl_fail(parser->job, parser->next->position,
                  "the function has more than the limit of %d parameters", GLSL_MAX_PARAMETERS);
    }
    glsl_expect(parser, ")");
    return parameters;
}

static const char *make_signature(glsl_parser *parser, const char *name,
                                  glsl_variable_list parameters) {
    const char **types = GLSL_NEW(&parser->job->scratch, const char *, parameters.count);
    size_t size = strlen(name) + sizeof "()";
    for (uint32_t i = 0; i < parameters.count; i++) {
        types[i] = glsl_type_name(parser->job, parameters.items[i]->type);
        size += strlen(types[i]) + strlen(", ");
    }
    char *signature = base_arena_allocate(parser->arena, size);
    char *next = stpcpy(stpcpy(signature, name), "(");
    for (uint32_t i = 0; i < parameters.count; i++) {
        next = stpcpy(stpcpy(next, i ? ", " : ""), types[i]);
    }
    *next = ')';
    return signature;
}

static bool same_parameter_types(glsl_variable_list a, glsl_variable_list b) {
    bool are_same = a.count == b.count;
    for (uint32_t i = 0; are_same && i < a.count; i++) {
        are_same = glsl_same_type(a.items[i]->type, b.items[i]->type);
    }
    return are_same;
}

static void check_redeclaration(glsl_parser *parser, const glsl_token *name,
                                const glsl_function *earlier, const glsl_type *result,
                                glsl_variable_list parameters) {
    if (!glsl_same_type(earlier->result, result)) {
        glsl_fail(parser->job, name->position, "'%s' is already declared to return '%s'",
                  earlier->signature, glsl_type_name(parser->job, earlier->result));
    }
    for (uint32_t i = 0; i < parameters.count; i++) {
        const glsl_variable *old = earlier->parameters.items[i];
        if (old->direction != parameters.items[i]->direction ||
            old->is_read_only != parameters.items[i]->is_read_only) {
            glsl_fail(parser->job, parameters.items[i]->position,
                      "parameter %u of '%s' was declared with other qualifiers", i + 1,
                      earlier->signature);
        }
    }
}

static glsl_function *declare_function(glsl_parser *parser, const glsl_token *name,
                                       const glsl_type *result, glsl_variable_list parameters) {
    uint32_t overload_count = 0;
    for (glsl_function *next = name->name->overloads; next; next = next->next_overload) {
        if (same_parameter_types(next->parameters, parameters)) {
            check_redeclaration(parser, name, next, result, parameters);
            return next;
        }
        overload_count++;
    }
    if (overload_count == GLSL_MAX_OVERLOADS) {
        glsl_fail(parser->job, name->position, "'%s' has more than the limit of %d overloads",
                  name->name->text, GLSL_MAX_OVERLOADS);
    }

    glsl_function *function = glsl_new_function(parser);
    function->name = name->name->text;
    function->signature = make_signature(parser, function->name, parameters);
    function->result = result;
    function->position = name->position;
    function->parameters = parameters;
    function->next_overload = name->name->overloads;
    name->name->overloads = function;
    return function;
}

static void check_name_and_result(glsl_parser *parser, const glsl_token *name,
                                  const glsl_type *result) {
    const glsl_name *word = name->name;
    glsl_check_new_name(parser, name);
    if (word->block_storages ||
        (word->symbol && (word->symbol->type || parser->language.version >= 120))) {
        glsl_fail(parser->job, name->position, "'%s' is already declared in this scope",
                  word->text);
    }
    if (parser->scope_depth && parser->language.version >= 120) {
        glsl_fail(parser->job, name->position, "'%s' cannot be declared inside a function",
                  word->text);
    }
    if (result->contents & (GLSL_HAS_UNSIZED_ARRAY | GLSL_HAS_SAMPLER)) {
        glsl_fail(parser->job, name->position, "'%s' cannot return '%s'", word->text,
                  glsl_type_name(parser->job, result));
    }
}

static void parse_definition(glsl_parser *parser, const glsl_token *name, glsl_function *function,
                             glsl_variable_list parameters) {
    if (function->body) {
        glsl_fail(parser->job, name->position, "'%s' is already defined", function->signature);
    }
    for (uint32_t i = 0; i < parameters.count; i++) {
        if (!parameters.items[i]->name[0]) {
            glsl_fail(parser->job, parameters.items[i]->position,
                      "parameter %u of '%s' needs a name", i + 1, function->signature);
        }
    }
    glsl_function *outer = parser->function;
    parser->function = function;
    function->parameters = parameters;
    function->body = glsl_parse_body(parser, parser->language.version >= 120);
    parser->function = outer;

    if (function->result->kind != GLSL_TYPE_VOID && !function->body->jumps) {
        glsl_fail(parser->job, name->position, "'%s' has no 'return'", function->signature);
    }
}

/* function: qualifiers type name parameters (";" | compound) */
void glsl_parse_function(glsl_parser *parser, const glsl_qualifiers *qualifiers,
                         const glsl_type *result) {
    glsl_allow_qualifiers(parser, qualifiers, GLSL_PRECISIONS, "a function's result");
    bool is_global = parser->scope_depth == 0;
    const glsl_token *name = glsl_expect_identifier(parser);
    check_name_and_result(parser, name, result);

    glsl_open_scope(parser);
    glsl_variable_list parameters = parse_parameters(parser);
    if (glsl_token_is(name, "main") && (parameters.count || result->kind != GLSL_TYPE_VOID)) {
        glsl_fail(parser->job, name->position, "'main' must take nothing and return 'void'");
    }
    glsl_function *function = declare_function(parser, name, result, parameters);
    if (is_global && glsl_next_is(parser, "{")) {
        parse_definition(parser, name, function, parameters);
    } else {
        glsl_expect(parser, ";");
    }
    glsl_close_scope(parser);
}
