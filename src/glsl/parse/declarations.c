/* The grammar of declarations, and of a whole shader. */
#include "glsl/parse/parser.h"

/* A type followed by "(", with or without brackets between them, starts a constructor instead. */
bool glsl_starts_declaration(glsl_parser *parser) {
    const glsl_token *token = parser->next;
    if (glsl_starts_qualifiers(parser) || glsl_token_is(token, "struct") ||
        glsl_is_keyword(parser, token, "precision")) {
        return true;
    }
    if (!glsl_is_type_name(parser, token)) {
        /* Two names in a row can only be a declaration whose type is misspelt. */
        return glsl_is_identifier(parser, token) && glsl_is_identifier(parser, token + 1);
    }
    token++;
    for (uint32_t depth = 0; token->kind != GLSL_TOKEN_END && (depth || glsl_token_is(token, "["));
         token++) {
        depth += glsl_token_is(token, "[");
        depth -= glsl_token_is(token, "]");
    }
    return !glsl_token_is(token, "(");
}

static bool can_be_sized(const glsl_variable *variable, const glsl_type *type) {
    return glsl_is_unsized(variable->type) && glsl_is_array(type) &&
           glsl_same_type(type->element, variable->type->element) &&
           (!variable->block || variable->block->is_implicit);
}

/* Returns whether it is one of the built-ins that can be redeclared as they are. */
static bool redeclare_builtin(glsl_parser *parser, glsl_variable *variable, const glsl_type *type,
                              const glsl_qualifiers *qualifiers) {
    /* The sample masks have one element whether or not a shader says so. */
    if (strncmp(variable->name, "gl_SampleMask", strlen("gl_SampleMask")) == 0) {
        return glsl_is_array(type) && type->length <= 1 && type->element == variable->type->element;
    }
    if (type != variable->type) {
        return false;
    }
    if (glsl_is_fixed_color(parser->language.stage, variable) && parser->language.version >= 130) {
        glsl_qualify(parser, variable, qualifiers);
        return true;
    }
    return glsl_redeclare_with_layout(parser, variable, qualifiers);
}

/* Returns the variable, if this is a legal second declaration of one in the current scope. */
static glsl_variable *redeclare(glsl_parser *parser, const glsl_token *name, const glsl_type *type,
                                const glsl_qualifiers *qualifiers, bool has_value) {
    const glsl_symbol *symbol = glsl_look_up(parser, name->name);
    if (!symbol || !symbol->variable || symbol->depth != parser->scope_depth ||
        parser->language.is_es) {
        return NULL;
    }
    glsl_variable *variable = symbol->variable;
    glsl_storage storage = glsl_storage_of(parser, qualifiers);
    bool is_alike = storage == (variable->storage == GLSL_SYSTEM ? GLSL_INPUT : variable->storage);
    if (is_alike && variable->builtin && !has_value &&
        redeclare_builtin(parser, variable, type, qualifiers)) {
        return variable;
    }
    if (!is_alike || !can_be_sized(variable, type)) {
        return NULL;
    }
    glsl_resize(parser, name->position, variable, type->length);
    glsl_qualify(parser, variable, qualifiers);
    return variable;
}

static void initialize(glsl_parser *parser, glsl_variable *variable, glsl_expression **value) {
    glsl_job *job = parser->job;
    glsl_storage storage = variable->storage;
    if (storage == GLSL_INPUT || storage == GLSL_OUTPUT ||
        variable->type->contents & GLSL_HAS_OPAQUE ||
        (storage == GLSL_UNIFORM && parser->language.is_es)) {
        glsl_fail(job, variable->position, "'%s' cannot have an initializer", variable->name);
    }
    if (storage == GLSL_UNIFORM || glsl_is_array(variable->type)) {
        glsl_require_version(parser, variable->position, 120, "this initializer");
    }
    const glsl_type *given = (*value)->type;
    if (glsl_is_unsized(variable->type) && glsl_is_array(given)) {
        glsl_resize(parser, variable->position, variable, base_max_unsigned(given->length, 1));
    }

    *value = glsl_convert(parser, *value, variable->type, "the initializer");
    bool needs_constant =
        storage != GLSL_LOCAL && (storage != GLSL_GLOBAL || parser->language.is_es);
    if (needs_constant && !(*value)->constant) {
        glsl_fail(job, (*value)->position, "the initializer of '%s' must be a constant expression",
                  variable->name);
    }
    variable->has_initializer = true;
    variable->constant = storage == GLSL_LOCAL ? NULL : (*value)->constant;
}

static glsl_variable *declare_variable(glsl_parser *parser, const glsl_token *name,
                                       const glsl_type *type, const glsl_qualifiers *qualifiers) {
    glsl_variable *variable =
        glsl_new_variable(parser, name, type, glsl_storage_of(parser, qualifiers));
    glsl_declare(parser, name)->variable = variable;
    glsl_qualify(parser, variable, qualifiers);

    return variable;
}

static void add_declaration(glsl_parser *parser, const glsl_variable *variable,
                            const glsl_expression *value) {
    glsl_statement *statement = glsl_new_statement(parser, GLSL_STATEMENT_DECLARATION);
    statement->variable = variable;
    statement->expression = value;
    glsl_add_statement(parser, statement);
}

/* declarator: name array_suffix ("=" initializer)?
 * The name's scope starts after the initialiser. */
static void parse_declarator(glsl_parser *parser, const glsl_qualifiers *qualifiers,
                             const glsl_type *base) {
    const glsl_token *name = glsl_expect_identifier(parser);
    const glsl_type *type = glsl_parse_array_suffix(parser, base);
    glsl_expression *value = glsl_accept(parser, "=") ? glsl_parse_initializer(parser, type) : NULL;
    glsl_variable *variable = redeclare(parser, name, type, qualifiers, value);
    if (variable && !value) {
        return;
    }
    if (!variable) {
        variable = declare_variable(parser, name, type, qualifiers);
    }

    /* From GLSL 4.20 a local "const" may be set at run time, and is then just read-only. */
    if (variable->storage == GLSL_CONSTANT && parser->scope_depth && value && !value->constant &&
        GLSL_HAS(&parser->language, GLSL_420PACK)) {
        variable->storage = GLSL_LOCAL;
    }
    if (value) {
        initialize(parser, variable, &value);
    } else if (parser->language.is_es && glsl_is_unsized(type)) {
        glsl_fail(parser->job, name->position, "in GLSL ES, the array '%s' needs a size",
                  variable->name);
    } else if (variable->storage == GLSL_CONSTANT) {
        glsl_fail(parser->job, name->position, "the constant '%s' needs an initializer",
                  variable->name);
    }
    if (variable->storage == GLSL_LOCAL) {
        add_declaration(parser, variable, value);
    } else if (value && !value->constant) {
        glsl_make_reference(parser, name->position, variable);
        add_declaration(parser, variable, value);
    }
}

glsl_expression *glsl_parse_condition_declaration(glsl_parser *parser) {
    glsl_qualifiers qualifiers = glsl_parse_qualifiers(parser);
    glsl_allow_qualifiers(parser, &qualifiers, 0, "a condition's variable");
    const glsl_type *type = glsl_parse_type(parser);
    const glsl_token *name = glsl_expect_identifier(parser);
    glsl_expect(parser, "=");
    glsl_expression *value = glsl_parse_assignment(parser);

    glsl_variable *variable = declare_variable(parser, name, type, &qualifiers);
    add_declaration(parser, variable, NULL);
    return glsl_make_assignment(parser, name->position, GLSL_NO_OPERATOR,
                                glsl_make_reference(parser, name->position, variable), value);
}

/* typed: type (function | (declarator ("," declarator)*)? ";") */
static void parse_typed(glsl_parser *parser, const glsl_qualifiers *qualifiers) {
    const glsl_type *type = glsl_parse_type(parser);
    glsl_check_precision(parser, qualifiers, type);
    if (glsl_is_identifier(parser, parser->next) && glsl_token_is(parser->next + 1, "(")) {
        glsl_parse_function(parser, qualifiers, type);
        return;
    }
    if (type->contents & GLSL_HAS_COUNTER) {
        glsl_set_counter_offset(parser, qualifiers);
    }
    if (!glsl_next_is(parser, ";")) {
        do {
            parse_declarator(parser, qualifiers, type);
        } while (glsl_accept(parser, ","));
    }
    glsl_expect(parser, ";");
}

/* declaration: precision | qualifiers (";" | block | names | typed) */
void glsl_parse_declaration(glsl_parser *parser) {
    if (glsl_accept_keyword(parser, "precision")) {
        glsl_parse_default_precision(parser);
        return;
    }
    glsl_qualifiers qualifiers = glsl_parse_qualifiers(parser);
    if (parser->scope_depth) {
        glsl_allow_qualifiers(parser, &qualifiers,
                              GLSL_ONLY(CONST) | GLSL_PRECISIONS | GLSL_ONLY(PRECISE),
                              "anything inside a function");
    }

    bool is_name = glsl_is_identifier(parser, parser->next);
    if (qualifiers.set & GLSL_STORAGES && glsl_accept(parser, ";")) {
        glsl_apply_default_layout(parser, &qualifiers);
    } else if (qualifiers.set & GLSL_STORAGES && is_name && glsl_token_is(parser->next + 1, "{")) {
        glsl_parse_block(parser, &qualifiers);
    } else if (qualifiers.set && !(qualifiers.set & ~GLSL_RANGE(PRECISE, INVARIANT)) && is_name &&
               !glsl_is_type_name(parser, parser->next)) {
        glsl_parse_requalification(parser, &qualifiers);
    } else {
        parse_typed(parser, &qualifiers);
    }
}

/* shader: (declaration | ";")* */
void glsl_parse(glsl_source *source, glsl_shader *shader) {
    shader->language = source->language;
    for (int i = 0; i < GLSL_LAYOUT_FIELD_COUNT; i++) {
        shader->layout[i] = GLSL_UNDECLARED;
    }
    shader->variable_count = 1;
    glsl_parser parser = {.job = source->job,
                          .arena = &source->job->kept,
                          .source = source,
                          .language = source->language,
                          .shader = shader,
                          .next = source->tokens.items};

    if (1 << shader->language.stage & GLSL_TESSELLATION) {
        parser.vertex_arrays[0] =
            (glsl_vertex_arrays){.length = IR_MAX_PATCH_VERTICES, .is_dictated = true};
    }
    parser.function = glsl_new_function(&parser);
    glsl_open_sequence(&parser, GLSL_STATEMENT_BLOCK);
    parser.function->body = parser.sequence.block;
    while (parser.next->kind != GLSL_TOKEN_END) {
        if (!glsl_accept(&parser, ";")) {
            glsl_parse_declaration(&parser);
        }
    }
    glsl_check_fragment_outputs(&parser);
}
