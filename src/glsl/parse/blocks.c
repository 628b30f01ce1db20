/* The grammar of interface blocks, and the built-in block gl_PerVertex. */
#include "glsl/parse/parser.h"

static const char per_vertex_name[] = "gl_PerVertex";

/* A block that is being declared. */
typedef struct draft {
    glsl_interface *block;
    glsl_type *type;
    glsl_qualifiers qualifiers;
    bool is_per_vertex;
} draft;

static draft start_block(glsl_parser *parser, const char *name, glsl_storage storage) {
    glsl_interface *block = GLSL_NEW(parser->arena, glsl_interface, 1);
    block->name = name;
    block->storage = storage;
    block->binding = block->location = GLSL_UNDECLARED;
    GLSL_APPEND(parser->arena, parser->shader->blocks, block);

    glsl_type *type = GLSL_NEW(parser->arena, glsl_type, 1);
    *type = (glsl_type){.kind = GLSL_TYPE_BLOCK, .contents = GLSL_HAS_BLOCK, .name = name};
    bool is_per_vertex = strcmp(name, per_vertex_name) == 0;
    if (is_per_vertex) {
        parser->vertex_arrays[storage == GLSL_OUTPUT].builtins = block;
    }
    return (draft){.block = block, .type = type, .is_per_vertex = is_per_vertex};
}

static glsl_token name_token(glsl_parser *parser, const glsl_variable *variable) {
    return (glsl_token){.name = glsl_intern(parser->source, variable->name),
                        .position = variable->position};
}

static void add_member(glsl_parser *parser, const draft *current, glsl_variable *member) {
    glsl_token name = name_token(parser, member);
    glsl_add_member(parser, current->type, &name, current->block->members.count);
    member->block = current->block;
    GLSL_APPEND(parser->arena, current->block->members, member);
}

static void declare(glsl_parser *parser, const draft *current, glsl_variable *variable) {
    if (current->is_per_vertex) {
        glsl_declare_builtin(parser, variable);
    } else {
        glsl_token name = name_token(parser, variable);
        glsl_declare(parser, &name)->variable = variable;
    }
}

static void declare_members(glsl_parser *parser, const draft *current) {
    for (uint32_t i = 0; i < current->block->members.count; i++) {
        declare(parser, current, current->block->members.items[i]);
    }
}

static bool is_vertex_array(const glsl_parser *parser, const draft *current) {
    return glsl_has_vertex_arrays(parser->language.stage, current->block->storage) &&
           !(current->qualifiers.set & GLSL_ONLY(PATCH));
}

/* gl_PerVertex's instance name, or "" where it has none. */
static const char *builtin_instance_name(const glsl_parser *parser, const draft *current) {
    return !is_vertex_array(parser, current)       ? ""
           : current->block->storage == GLSL_INPUT ? "gl_in"
                                                   : "gl_out";
}

static void declare_instance(glsl_parser *parser, const draft *current, const glsl_token *name,
                             const glsl_type *type) {
    glsl_variable *instance = glsl_new_variable(parser, name, type, current->block->storage);
    instance->block = current->block;
    current->block->instance = instance;
    declare(parser, current, instance);
    glsl_qualify_connection(parser, instance, &current->qualifiers);
    if (instance->is_per_vertex) {
        glsl_size_vertex_array(parser, instance);
    } else if (glsl_is_unsized(type)) {
        glsl_fail(parser->job, name->position, "the array of blocks '%s' needs a size",
                  instance->name);
    }
}

void glsl_declare_per_vertex(glsl_parser *parser, glsl_storage storage) {
    if (parser->vertex_arrays[storage == GLSL_OUTPUT].builtins) {
        return;
    }
    draft current = start_block(parser, per_vertex_name, storage);
    current.block->is_implicit = true;
    for (const glsl_builtin_variable *row = glsl_builtin_variables; row->name[0]; row++) {
        if (row->is_per_vertex && glsl_is_available(&parser->language, row->availability)) {
            glsl_variable *member = glsl_new_builtin(parser, row, storage);
            member->is_per_vertex = is_vertex_array(parser, &current);
            add_member(parser, &current, member);
        }
    }
    if (!is_vertex_array(parser, &current)) {
        declare_members(parser, &current);
        return;
    }
    glsl_token name = {.name =
                           glsl_intern(parser->source, builtin_instance_name(parser, &current))};
    declare_instance(parser, &current, &name,
                     glsl_array_type(parser->job, GLSL_NOWHERE, current.type, 0));
}

static glsl_variable *new_per_vertex_member(glsl_parser *parser, const glsl_token *name,
                                            const glsl_type *type, glsl_storage storage) {
    const glsl_builtin_variable *builtin =
        glsl_find_builtin_variable(&parser->language, name->name->text);
    if (!builtin || !builtin->is_per_vertex) {
        glsl_fail(parser->job, name->position, "gl_PerVertex has no member '%s'", name->name->text);
    }
    glsl_variable *member = glsl_new_builtin(parser, builtin, storage);
    if (glsl_is_array(member->type) && glsl_is_array(type)) {
        glsl_resize(parser, name->position, member, type->length);
    }
    if (!glsl_same_type(member->type, type)) {
        glsl_fail(parser->job, name->position, "'%s' must keep its type, '%s'", member->name,
                  glsl_type_name(parser->job, member->type));
    }
    return member;
}

static glsl_qualifiers parse_member_qualifiers(glsl_parser *parser, const glsl_qualifiers *outer) {
    glsl_qualifiers qualifiers = glsl_parse_qualifiers(parser);
    glsl_qualifier_set the_blocks = GLSL_STORAGES | GLSL_ONLY(PATCH);
    glsl_allow_qualifiers(parser, &qualifiers,
                          ~(the_blocks | GLSL_PACKINGS | GLSL_RANGE(LOCATION, OFFSET)) |
                              (outer->set & the_blocks),
                          "a member of this block");
    uint32_t stream =
        outer->set & GLSL_ONLY(STREAM) ? GLSL_VALUE(outer, STREAM) : parser->default_stream;
    if (qualifiers.set & GLSL_ONLY(STREAM) && GLSL_VALUE(&qualifiers, STREAM) != stream) {
        glsl_fail(parser->job, qualifiers.position, "a member must be in its block's stream, %u",
                  stream);
    }
    GLSL_VALUE(&qualifiers, STREAM) = stream;
    glsl_inherit_layout(&qualifiers, outer);
    qualifiers.set =
        (qualifiers.set & ~GLSL_PACKINGS) | (outer->set & (GLSL_ONLY(PATCH) | GLSL_ONLY(STREAM)));
    return qualifiers;
}

/* members: qualifiers type name array_suffix ("," name array_suffix)* ";" */
static void parse_members(glsl_parser *parser, const draft *current) {
    glsl_qualifiers qualifiers = parse_member_qualifiers(parser, &current->qualifiers);
    if (glsl_next_is(parser, "struct") && parser->language.number != 110) {
        glsl_fail(parser->job, parser->next->position, "a struct cannot be defined inside a block");
    }
    const glsl_type *base = glsl_parse_type(parser);
    glsl_check_precision(parser, &qualifiers, base);
    do {
        const glsl_token *name = glsl_expect_identifier(parser);
        const glsl_type *type = glsl_parse_array_suffix(parser, base);
        glsl_variable *member;
        if (current->is_per_vertex) {
            member = new_per_vertex_member(parser, name, type, current->block->storage);
        } else {
            glsl_check_new_name(parser, name);
            member = glsl_new_variable(parser, name, type, current->block->storage);
        }
        add_member(parser, current, member);
        glsl_qualify(parser, member, &qualifiers);
    } while (glsl_accept(parser, ","));
    glsl_expect(parser, ";");
}

static void check_storage(glsl_parser *parser, const glsl_qualifiers *qualifiers) {
    const glsl_language *language = &parser->language;
    bool is_uniform = qualifiers->set & GLSL_ONLY(UNIFORM);
    if (is_uniform ? !GLSL_HAS(language, GLSL_UNIFORM_BLOCKS)
                   : !GLSL_HAS(language, GLSL_DESKTOP(150))) {
        glsl_fail(parser->job, qualifiers->position, "GLSL %u has no %s blocks", language->number,
                  is_uniform ? "uniform" : "input or output");
    }
    glsl_qualifier_set allowed = GLSL_ONLY(UNIFORM) | GLSL_PACKINGS | GLSL_MATRIX_ORDERS |
                                 (GLSL_HAS(language, GLSL_420PACK) ? GLSL_ONLY(BINDING) : 0);
    if (!is_uniform) {
        allowed = (language->stage == IR_STAGE_VERTEX ? 0 : GLSL_ONLY(IN)) |
                  (language->stage == IR_STAGE_FRAGMENT ? 0 : GLSL_ONLY(OUT)) |
                  (GLSL_HAS(language, GLSL_SEPARABLE) ? GLSL_ONLY(LOCATION) : 0) |
                  GLSL_ONLY(PATCH) | GLSL_ONLY(STREAM);
    }
    glsl_allow_qualifiers(parser, qualifiers, allowed,
                          is_uniform ? "a uniform block" : "a block in this stage");
}

static void claim_name(glsl_parser *parser, const glsl_token *name, glsl_storage storage) {
    glsl_name *word = name->name;
    if (glsl_token_is(name, per_vertex_name) && storage != GLSL_UNIFORM &&
        parser->language.stage != IR_STAGE_FRAGMENT) {
        if (parser->vertex_arrays[storage == GLSL_OUTPUT].builtins) {
            glsl_fail(parser->job, name->position,
                      "gl_PerVertex can be redeclared only once, and before its members come up");
        }
        return;
    }
    glsl_check_new_name(parser, name);
    if (word->symbol || word->overloads || word->block_storages >> storage & 1) {
        glsl_fail(parser->job, name->position, "'%s' is already declared in this scope",
                  word->text);
    }
    word->block_storages |= (uint8_t)(1 << storage);
}

/* instance: (name array_suffix)? */
static void parse_instance(glsl_parser *parser, const draft *current) {
    const glsl_token *name = parser->next;
    bool has_name = !glsl_next_is(parser, ";");
    const char *builtin_name = builtin_instance_name(parser, current);
    if (current->is_per_vertex && strcmp(has_name ? name->name->text : "", builtin_name) != 0) {
        glsl_fail(parser->job, name->position, "this gl_PerVertex must have %s%s",
                  builtin_name[0] ? "the name " : "no name", builtin_name);
    }
    const glsl_type *type = current->type;
    if (has_name) {
        glsl_require_version(parser, name->position, 150, "a block's instance name");
        glsl_expect_identifier(parser);
        type = glsl_parse_array_suffix(parser, type);
        declare_instance(parser, current, name, type);
    } else if (is_vertex_array(parser, current)) {
        glsl_fail(parser->job, name->position,
                  "the block '%s' must be an array, with an element for each vertex",
                  current->block->name);
    } else {
        declare_members(parser, current);
    }
    current->block->binding =
        glsl_check_binding(parser, &current->qualifiers, type, GLSL_BLOCK_BINDINGS);
    if (current->qualifiers.set & GLSL_ONLY(LOCATION)) {
        current->block->location = (int32_t)GLSL_VALUE(&current->qualifiers, LOCATION);
    }
}

/* block: qualifiers name "{" members+ "}" instance ";" */
void glsl_parse_block(glsl_parser *parser, const glsl_qualifiers *qualifiers) {
    check_storage(parser, qualifiers);
    glsl_storage storage = glsl_storage_of(parser, qualifiers);
    const glsl_token *name = glsl_take(parser);
    claim_name(parser, name, storage);

    draft current = start_block(parser, name->name->text, storage);
    current.qualifiers = *qualifiers;
    if (storage == GLSL_UNIFORM) {
        glsl_inherit_layout(&current.qualifiers, &parser->block_defaults);
    }
    if (current.qualifiers.set & GLSL_RANGE(PACKED, STD140)) {
        current.block->packing =
            current.qualifiers.set & GLSL_ONLY(PACKED) ? GLSL_PACKED : GLSL_STD140;
    }

    glsl_expect(parser, "{");
    do {
        parse_members(parser, &current);
    } while (!glsl_accept(parser, "}"));
    parse_instance(parser, &current);
    glsl_expect(parser, ";");
}
