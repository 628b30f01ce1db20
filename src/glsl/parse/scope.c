/* Names and their scopes. Each name points to its innermost symbol, so no lookup searches. */
#include "glsl/parse/parser.h"

#include <stdio.h>

/* A member's key is its owner's address, and that of its interned name. */
#define MEMBER_KEY "%p %p"

enum {
    MEMBER_KEY_SIZE = 48
};

void glsl_open_scope(glsl_parser *parser) {
    parser->scope_depth++;
}

void glsl_close_scope(glsl_parser *parser) {
    while (parser->last_local && parser->last_local->depth == parser->scope_depth) {
        parser->last_local->name->symbol = parser->last_local->hidden;
        parser->last_local = parser->last_local->previous;
    }
    parser->scope_depth--;
}

static glsl_symbol *add_symbol(glsl_parser *parser, glsl_name *name, uint32_t depth) {
    glsl_symbol *symbol = GLSL_NEW(&parser->job->scratch, glsl_symbol, 1);
    *symbol = (glsl_symbol){.name = name, .depth = depth, .hidden = name->symbol};
    name->symbol = symbol;
    if (depth) {
        symbol->previous = parser->last_local;
        parser->last_local = symbol;
    }
    return symbol;
}

static bool has_reserved_prefix(const char *name) {
    return strncmp(name, "gl_", 3) == 0;
}

void glsl_check_new_name(glsl_parser *parser, const glsl_token *name) {
    if (has_reserved_prefix(name->name->text)) {
        glsl_fail(parser->job, name->position, "cannot declare '%s': 'gl_' names are reserved",
                  name->name->text);
    }
}

glsl_symbol *glsl_declare(glsl_parser *parser, const glsl_token *name) {
    glsl_check_new_name(parser, name);
    const glsl_name *word = name->name;

    bool is_function = word->overloads && glsl_shares_name_space(parser);
    if ((word->symbol && word->symbol->depth == parser->scope_depth) ||
        (parser->scope_depth == 0 && (is_function || word->block_storages))) {
        glsl_fail(parser->job, name->position, "'%s' is already declared in this scope",
                  word->text);
    }
    return add_symbol(parser, name->name, parser->scope_depth);
}

glsl_symbol *glsl_declare_hidden(glsl_parser *parser, glsl_name *name) {
    bool exists = name->symbol && name->symbol->depth == parser->scope_depth;
    return exists ? name->symbol : add_symbol(parser, name, parser->scope_depth);
}

void glsl_declare_builtin(glsl_parser *parser, glsl_variable *variable) {
    add_symbol(parser, glsl_intern(parser->source, variable->name), 0)->variable = variable;
}

glsl_variable *glsl_new_variable(glsl_parser *parser, const glsl_token *name, const glsl_type *type,
                                 glsl_storage storage) {
    glsl_shader *shader = parser->shader;
    glsl_variable *variable = GLSL_NEW(parser->arena, glsl_variable, 1);
    *variable = (glsl_variable){
        .name = name->name->text,
        .type = type,
        .position = name->position,
        .number = shader->variable_count++,
        .storage = storage,
        .is_read_only = storage != GLSL_LOCAL && storage != GLSL_GLOBAL && storage != GLSL_OUTPUT,
        .location = GLSL_UNDECLARED,
        .binding = GLSL_UNDECLARED,
    };
    bool is_global = storage == GLSL_CONSTANT ? parser->scope_depth == 0 : storage != GLSL_LOCAL;
    if (is_global && !(type->contents & GLSL_HAS_BLOCK)) {
        GLSL_APPEND(parser->arena, shader->globals, variable);
    }
    return variable;
}

static const glsl_type *type_of_builtin(glsl_parser *parser, const glsl_builtin_variable *builtin) {
    const glsl_type *type =
        builtin->structure
            ? glsl_look_up(
                  parser, glsl_intern(parser->source, glsl_builtin_struct_name(builtin->structure)))
                  ->type
            : glsl_matrix_type(builtin->scalar, builtin->is_matrix ? builtin->rows : 1,
                               builtin->rows);
    return builtin->length ? glsl_array_type(parser->job, GLSL_NOWHERE, type,
                                             (uint32_t)base_max(builtin->length, 0))
                           : type;
}

glsl_variable *glsl_new_builtin(glsl_parser *parser, const glsl_builtin_variable *builtin,
                                glsl_storage storage) {
    glsl_token name = {.name = glsl_intern(parser->source, builtin->name),
                       .position = parser->next->position};
    const glsl_type *type = type_of_builtin(parser, builtin);
    glsl_variable *variable = glsl_new_variable(parser, &name, type, storage);
    variable->builtin = builtin;
    variable->is_patch =
        (storage == GLSL_INPUT || storage == GLSL_OUTPUT) && builtin->place >= IR_SLOT_OUTER_LEVEL;
    variable->interpolation =
        glsl_is_fixed_color(parser->language.stage, variable) ? IR_BY_SHADE_MODEL : 0;
    if (storage == GLSL_CONSTANT) {
        int32_t value = builtin->place;
        variable->constant = base_arena_duplicate(parser->arena, &value, sizeof value);
    }
    return variable;
}

static void declare_builtin_struct(glsl_parser *parser, glsl_name *name) {
    const glsl_type *type = glsl_new_builtin_struct(parser->job, &parser->language, name->text);
    if (!type) {
        return;
    }
    add_symbol(parser, name, 0)->type = type;
    for (uint32_t i = 0; i < type->length; i++) {
        glsl_token field = {.name = glsl_intern(parser->source, type->fields[i].name)};
        glsl_add_member(parser, type, &field, i);
    }
}

static void declare_on_demand(glsl_parser *parser, glsl_name *name) {
    const glsl_builtin_variable *builtin =
        glsl_find_builtin_variable(&parser->language, name->text);
    ir_stage stage = parser->language.stage;
    if (builtin && builtin->is_per_vertex) {
        if (stage != IR_STAGE_CONTROL) {
            glsl_declare_per_vertex(parser, GLSL_OUTPUT);
        }
    } else if (builtin) {
        glsl_declare_builtin(parser, glsl_new_builtin(parser, builtin, builtin->storage));
    } else if (strcmp(name->text, "gl_in") == 0 && glsl_has_vertex_arrays(stage, GLSL_INPUT)) {
        glsl_declare_per_vertex(parser, GLSL_INPUT);
    } else if (strcmp(name->text, "gl_out") == 0 && glsl_has_vertex_arrays(stage, GLSL_OUTPUT)) {
        glsl_declare_per_vertex(parser, GLSL_OUTPUT);
    } else {
        declare_builtin_struct(parser, name);
    }
}

glsl_symbol *glsl_look_up(glsl_parser *parser, glsl_name *name) {
    if (!name->symbol && has_reserved_prefix(name->text)) {
        declare_on_demand(parser, name);
    }
    return name->symbol;
}

bool glsl_find_member(const glsl_parser *parser, const glsl_type *owner, const glsl_name *name,
                      uint32_t *number) {
    char key[MEMBER_KEY_SIZE];
    (void)snprintf(key, sizeof key, MEMBER_KEY, (const void *)owner, (const void *)name);
    const uint32_t *found = glsl_table_find(&parser->members, key);
    if (found) {
        *number = *found;
    }
    return found != NULL;
}

void glsl_add_member(glsl_parser *parser, const glsl_type *owner, const glsl_token *name,
                     uint32_t number) {
    glsl_job *job = parser->job;
    const char *key = glsl_print(job, MEMBER_KEY, (const void *)owner, (const void *)name->name);
    if (glsl_table_find(&parser->members, key)) {
        glsl_fail(job, name->position, "'%s' already has a member named '%s'", owner->name,
                  name->name->text);
    }
    glsl_table_add(&job->scratch, &parser->members, key,
                   base_arena_duplicate(&job->scratch, &number, sizeof number));
}
