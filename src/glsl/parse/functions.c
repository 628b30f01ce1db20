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
                          GLSL_ONLY(CONST) | GLSL_RANGE(IN, INOUT) | GLSL_PRECISIONS |
                              GLSL_ONLY(PRECISE) | GLSL_ACCESSES,
                          "a parameter");
    glsl_token name = {.name = glsl_intern(parser->source, ""), .position = parser->next->position};
    const glsl_type *type = glsl_parse_type(parser);
    glsl_check_precision(parser, &qualifiers, type);
    if (!glsl_next_is(parser, ",") && !glsl_next_is(parser, ")")) {
        name = *glsl_expect_identifier(parser);
        type = glsl_parse_array_suffix(parser, type);
    }
    if (type->words == 0 || type->contents & GLSL_HAS_SUBROUTINE) {
        glsl_fail(parser->job, name.position, "a parameter cannot have type '%s'",
                  glsl_type_name(parser->job, type));
    }

    glsl_variable *parameter = glsl_new_variable(parser, &name, type, GLSL_LOCAL);
    parameter->direction = (uint8_t)direction_of(qualifiers.set);
    parameter->is_read_only = qualifiers.set & GLSL_ONLY(CONST);
    parameter->is_precise = qualifiers.set & GLSL_ONLY(PRECISE);
    parameter->access = GLSL_BITS(qualifiers.set, COHERENT, WRITEONLY);
    if (!(type->contents & GLSL_HAS_IMAGE)) {
        glsl_allow_qualifiers(parser, &qualifiers, ~GLSL_ACCESSES, "anything but an image");
    }
    if (parameter->is_read_only || type->contents & GLSL_HAS_OPAQUE) {
        glsl_allow_qualifiers(parser, &qualifiers, ~GLSL_RANGE(OUT, INOUT),
                              "a constant or opaque parameter");
    }
    if (parameter->direction & GLSL_PASS_OUT && glsl_is_array(type) && !parser->language.is_es) {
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

static glsl_function *new_prototype(glsl_parser *parser, const glsl_token *name,
                                    const glsl_type *result, glsl_variable_list parameters) {
    glsl_function *function = glsl_new_function(parser);
    function->name = name->name->text;
    function->signature = make_signature(parser, function->name, parameters);
    function->result = result;
    function->parameters = parameters;
    return function;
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

    glsl_function *function = new_prototype(parser, name, result, parameters);
    function->next_overload = name->name->overloads;
    name->name->overloads = function;
    return function;
}

static void check_name_and_result(glsl_parser *parser, const glsl_token *name,
                                  const glsl_type *result) {
    const glsl_name *word = name->name;
    glsl_check_new_name(parser, name);
    if (word->block_storages ||
        (word->symbol && (word->symbol->type || glsl_shares_name_space(parser)))) {
        glsl_fail(parser->job, name->position, "'%s' is already declared in this scope",
                  word->text);
    }
    if (parser->scope_depth && parser->language.number != 110) {
        glsl_fail(parser->job, name->position, "'%s' cannot be declared inside a function",
                  word->text);
    }
    if (result->contents &
        (GLSL_HAS_OPAQUE |
         (parser->language.number == 100 ? GLSL_HAS_ARRAY : GLSL_HAS_UNSIZED_ARRAY))) {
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
    parser->has_returned = false;
    function->parameters = parameters;
    function->body =
        glsl_parse_body(parser, GLSL_HAS(&parser->language, {120, 0, GLSL_ES_100, 0}) &&
                                    parser->language.version < 420);
    parser->function = outer;

    if (function->result->kind != GLSL_TYPE_VOID && !function->body->jumps) {
        glsl_fail(parser->job, name->position, "'%s' has no 'return'", function->signature);
    }
}

static void declare_subroutine_type(glsl_parser *parser, const glsl_token *name,
                                    glsl_function *prototype) {
    glsl_type *type = GLSL_NEW(parser->arena, glsl_type, 1);
    *type = (glsl_type){.kind = GLSL_TYPE_SUBROUTINE,
                        .contents = GLSL_HAS_SUBROUTINE,
                        .words = 1,
                        .name = prototype->name,
                        .prototype = prototype};
    prototype->is_subroutine_type = true;
    glsl_declare(parser, name)->type = type;
}

/* `names` is the first of a list with commas between. */
static void join_subroutine_types(glsl_parser *parser, glsl_function *function,
                                  const glsl_token *names) {
    for (const glsl_token *name = names; name == names || glsl_token_is(name - 1, ","); name += 2) {
        const glsl_symbol *symbol = name->name->symbol;
        const glsl_function *prototype = symbol && symbol->type ? symbol->type->prototype : NULL;
        if (!prototype) {
            glsl_fail(parser->job, name->position, "'%s' is not a subroutine type",
                      name->name->text);
        }
        if (!glsl_functions_agree(prototype, function)) {
            glsl_fail(parser->job, name->position, "'%s' does not have the form of '%s'",
                      function->signature, prototype->signature);
        }
        GLSL_APPEND(parser->arena, function->subroutine_types, prototype);
    }
}

/* GLSL ES 3.00 lets a shader neither replace a built-in nor overload one, and 1.00 only overload.
 */
static void check_against_builtins(glsl_parser *parser, const glsl_token *name,
                                   glsl_variable_list parameters) {
    glsl_signatures *found = &parser->signatures;
    glsl_find_signatures(&parser->language, name->name->text,
                         parameters.count ? parameters.items[0]->type : &glsl_void_type, found);
    bool clashes = found->is_name_known && parser->language.number == 300;
    for (uint32_t i = 0; i < found->count; i++) {
        bool is_same = found->items[i].count == parameters.count;
        for (uint32_t j = 0; is_same && j < parameters.count; j++) {
            is_same = glsl_same_type(found->items[i].parameters[j], parameters.items[j]->type);
        }
        clashes |= is_same;
    }
    if (clashes) {
        glsl_fail(parser->job, name->position, "GLSL ES does not let a shader redefine '%s'",
                  name->name->text);
    }
}

static void check_es_declaration(glsl_parser *parser, const glsl_token *name,
                                 glsl_function *function, bool is_new, uint8_t precision) {
    check_against_builtins(parser, name, function->parameters);
    if (!is_new && function->precision != precision) {
        glsl_fail(parser->job, name->position, "'%s' was declared with another precision",
                  function->signature);
    }
    if (!is_new && !function->body && parser->language.number == 100 && glsl_next_is(parser, ";")) {
        glsl_fail(parser->job, name->position, "'%s' already has a prototype", function->signature);
    }
    function->precision = precision;
}

static void parse_rest(glsl_parser *parser, const glsl_token *name,
                       const glsl_qualifiers *qualifiers, const glsl_type *result,
                       glsl_variable_list parameters) {
    if (glsl_token_is(name, "main") && (parameters.count || result->kind != GLSL_TYPE_VOID)) {
        glsl_fail(parser->job, name->position, "'main' must take nothing and return 'void'");
    }

    uint32_t known_count = parser->shader->functions.count;
    glsl_function *function = declare_function(parser, name, result, parameters);
    if (parser->language.is_es) {
        check_es_declaration(parser, name, function, function->number >= known_count,
                             glsl_check_precision(parser, qualifiers, result));
    }
    function->is_precise |= (qualifiers->set & GLSL_ONLY(PRECISE)) != 0;
    if (qualifiers->subroutine_types) {
        join_subroutine_types(parser, function, qualifiers->subroutine_types);
    }

    if (parser->scope_depth == 1 && glsl_next_is(parser, "{")) {
        parse_definition(parser, name, function, parameters);
    } else if (qualifiers->subroutine_types) {
        glsl_fail_expecting(parser, "the subroutine's body");
    } else {
        glsl_expect(parser, ";");
    }
}

/* function: qualifiers type name parameters (";" | body) */
void glsl_parse_function(glsl_parser *parser, const glsl_qualifiers *qualifiers,
                         const glsl_type *result) {
    glsl_allow_qualifiers(parser, qualifiers,
                          GLSL_PRECISIONS | GLSL_ONLY(PRECISE) | GLSL_ONLY(SUBROUTINE),
                          "a function's result");
    const glsl_token *name = glsl_expect_identifier(parser);
    check_name_and_result(parser, name, result);

    glsl_open_scope(parser);
    glsl_variable_list parameters = parse_parameters(parser);
    if (qualifiers->set & GLSL_ONLY(SUBROUTINE) && !qualifiers->subroutine_types) {
        glsl_close_scope(parser);
        glsl_expect(parser, ";");
        declare_subroutine_type(parser, name, new_prototype(parser, name, result, parameters));
    } else {
        parse_rest(parser, name, qualifiers, result, parameters);
        glsl_close_scope(parser);
    }
}
