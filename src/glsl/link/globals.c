/* Merging the globals and blocks that several shaders declare, and sizing their arrays. */
#include "glsl/link/linker.h"

static const char *storage_word(glsl_storage storage) {
    return storage == GLSL_INPUT ? "in" : storage == GLSL_OUTPUT ? "out" : "uniform";
}

const char *glsl_block_key(glsl_linker *linker, const char *name, glsl_storage storage) {
    return glsl_print(&linker->job, "%s %s", storage_word(storage), name);
}

static const char *api_name(glsl_linker *linker, const glsl_variable *variable) {
    const glsl_interface *block = variable->block;
    return block && block->instance ? glsl_print(&linker->job, "%s.%s", block->name, variable->name)
                                    : variable->name;
}

const char *glsl_variable_key(glsl_linker *linker, const glsl_variable *variable) {
    if (!variable->block || !variable->block->instance) {
        return variable->name;
    }
    return glsl_block_key(linker, api_name(linker, variable), variable->storage);
}

static _Noreturn void fail_on(glsl_linker *linker, const char *name, const char *difference) {
    glsl_link_fail(linker, "the declarations of '%s' differ in %s", name, difference);
}

void glsl_fail_on_types(glsl_linker *linker, const char *name, const glsl_type *a,
                        const glsl_type *b) {
    glsl_link_fail(linker, "the declarations of '%s' differ in type: '%s' and '%s'", name,
                   glsl_type_name(&linker->job, a), glsl_type_name(&linker->job, b));
}

void glsl_check_blocks_match(glsl_linker *linker, const glsl_interface *a,
                             const glsl_interface *b) {
    if (a->is_implicit && b->is_implicit) {
        return;
    }
    if (a->members.count != b->members.count || a->packing != b->packing) {
        fail_on(linker, a->name, a->packing != b->packing ? "layout" : "their members");
    }
    for (uint32_t i = 0; i < a->members.count; i++) {
        const glsl_variable *first = a->members.items[i];
        const glsl_variable *second = b->members.items[i];
        if (strcmp(first->name, second->name) != 0) {
            fail_on(linker, a->name, "their members");
        }
        if ((first->interpolation ^ second->interpolation) & ~IR_CENTROID ||
            first->is_patch != second->is_patch ||
            (first->type->contents & GLSL_HAS_MATRIX &&
             first->is_row_major != second->is_row_major)) {
            fail_on(linker, first->name, "their qualifiers");
        }
    }
}

/* A declaration may leave out what another gives. */
static void merge_optional(glsl_linker *linker, const char *name, int32_t *merged, int32_t value,
                           const char *subject) {
    if (*merged != GLSL_UNDECLARED && value != GLSL_UNDECLARED && *merged != value) {
        fail_on(linker, name, subject);
    }
    *merged = base_max(*merged, value);
}

static glsl_name_space *name_space_of(glsl_linker *linker, glsl_stage *stage,
                                      glsl_storage storage) {
    return storage == GLSL_UNIFORM ? &linker->uniform_names : &stage->names;
}

static void merge_block(glsl_linker *linker, glsl_stage *stage, const glsl_interface *interface) {
    base_arena *arena = &linker->job.scratch;
    glsl_name_space *names = name_space_of(linker, stage, interface->storage);
    const char *key = glsl_block_key(linker, interface->name, interface->storage);
    const glsl_variable *instance = interface->instance;
    bool is_array = instance && glsl_is_array(instance->type);

    glsl_linked_block *block = glsl_table_find(&names->blocks, key);
    if (!block) {
        block = GLSL_NEW(arena, glsl_linked_block, 1);
        *block = (glsl_linked_block){
            .interface = interface, .is_array = is_array, .binding = GLSL_UNDECLARED};
        glsl_table_add(arena, &names->blocks, key, block);
        GLSL_APPEND(arena, names->block_list, block);
    }
    glsl_check_blocks_match(linker, block->interface, interface);
    merge_optional(linker, interface->name, &block->binding, interface->binding, "their bindings");
    uint32_t length = is_array ? instance->type->length : 0;
    if (!instance != !block->interface->instance || is_array != block->is_array ||
        (length && block->length && length != block->length)) {
        fail_on(linker, interface->name, "their instance names or array sizes");
    }
    block->length = base_max_unsigned(block->length, length);
    block->used_length =
        base_max_unsigned(block->used_length, is_array ? instance->used_length : 0);
}

static glsl_global *new_global(glsl_linker *linker, glsl_name_space *names,
                               const glsl_variable *variable) {
    glsl_global *global = GLSL_NEW(&linker->job.scratch, glsl_global, 1);
    *global = (glsl_global){.name = api_name(linker, variable),
                            .variable = variable,
                            .type = variable->type,
                            .location = GLSL_UNDECLARED,
                            .binding = GLSL_UNDECLARED};
    if (variable->block) {
        global->block = glsl_table_find(
            &names->blocks, glsl_block_key(linker, variable->block->name, variable->storage));
    }
    return global;
}

/* A uniform is filed both in its stage and in the program. */
static glsl_global *find_global(glsl_linker *linker, glsl_stage *stage,
                                const glsl_variable *variable) {
    base_arena *arena = &linker->job.scratch;
    const char *key = glsl_variable_key(linker, variable);
    glsl_global *global = glsl_table_find(&stage->names.globals, key);
    if (global) {
        return global;
    }

    glsl_name_space *names = name_space_of(linker, stage, variable->storage);
    global = glsl_table_find(&names->globals, key);
    if (!global) {
        global = new_global(linker, names, variable);
        if (variable->storage == GLSL_UNIFORM) {
            glsl_table_add(arena, &names->globals, key, global);
            GLSL_APPEND(arena, linker->uniforms, global);
        }
    }
    glsl_table_add(arena, &stage->names.globals, key, global);
    GLSL_APPEND(arena, stage->plan.globals, global);
    return global;
}

static void merge_type(glsl_linker *linker, glsl_global *global, const glsl_variable *variable) {
    const glsl_type *a = global->type;
    const glsl_type *b = variable->type;
    bool is_open = glsl_is_array(a) && glsl_is_array(b) && (!a->length || !b->length);
    if (is_open ? !glsl_types_match(a->element, b->element) : !glsl_types_match(a, b)) {
        glsl_fail_on_types(linker, global->name, a, b);
    }
    global->type = glsl_is_unsized(a) ? b : a;
    global->used_length = base_max_unsigned(global->used_length, variable->used_length);
}

static bool have_same_qualifiers(const glsl_variable *a, const glsl_variable *b, uint32_t version) {
    /* GLSL ES 1.00 lets precisions differ where only one shader uses the uniform. */
    bool precision_counts = (a->use_count && b->use_count) || version > 110;
    return a->storage == b->storage && (a->builtin || a->interpolation == b->interpolation) &&
           a->is_patch == b->is_patch && a->stream == b->stream && a->format == b->format &&
           a->offset == b->offset && (a->builtin || a->is_invariant == b->is_invariant) &&
           (a->precision == b->precision || !precision_counts);
}

static void merge_qualifiers(glsl_linker *linker, glsl_global *global,
                             const glsl_variable *variable) {
    const glsl_variable *first = global->variable;
    if (!have_same_qualifiers(first, variable, linker->request->shaders[0]->language.version)) {
        fail_on(linker, global->name, "their qualifiers");
    }
    if (!first->block != !variable->block ||
        (first->block && strcmp(first->block->name, variable->block->name) != 0)) {
        fail_on(linker, global->name, "the block that they belong to");
    }
    global->is_invariant |= variable->is_invariant;
    global->is_precise |= variable->is_precise;

    if (global->location != GLSL_UNDECLARED && variable->location != GLSL_UNDECLARED &&
        global->index != variable->index) {
        fail_on(linker, global->name, "their indices");
    }
    global->index |= variable->index;
    merge_optional(linker, global->name, &global->location, variable->location, "their locations");
    merge_optional(linker, global->name, &global->binding, variable->binding, "their bindings");
}

static void merge_initializer(glsl_linker *linker, glsl_global *global,
                              const glsl_variable *variable) {
    if (!variable->has_initializer) {
        return;
    }
    if (global->has_initializer && (!global->constant || !variable->constant ||
                                    memcmp(global->constant, variable->constant,
                                           variable->type->words * sizeof(uint32_t)) != 0)) {
        fail_on(linker, global->name, "their initializers");
    }
    global->has_initializer = true;
    global->constant = variable->constant;
}

static void count_global_words(glsl_linker *linker, uint32_t words) {
    linker->global_words += words;
    if (linker->global_words > GLSL_MAX_GLOBAL_WORDS) {
        glsl_link_fail(linker, "the program's global variables exceed the limit of %d scalars",
                       GLSL_MAX_GLOBAL_WORDS);
    }
}

void glsl_merge_globals(glsl_linker *linker, glsl_stage *stage, glsl_unit *unit) {
    const glsl_shader *shader = unit->shader;
    for (uint32_t i = 0; i < shader->blocks.count; i++) {
        merge_block(linker, stage, shader->blocks.items[i]);
    }

    unit->globals = GLSL_NEW(&linker->job.scratch, glsl_global *, shader->variable_count);
    for (uint32_t i = 0; i < shader->globals.count; i++) {
        const glsl_variable *variable = shader->globals.items[i];
        const glsl_type *type = variable->type;
        count_global_words(linker, (glsl_is_unsized(type) ? type->element : type)->words);
        glsl_global *global = find_global(linker, stage, variable);
        merge_qualifiers(linker, global, variable);
        merge_type(linker, global, variable);
        merge_initializer(linker, global, variable);
        global->is_read |= variable->use_count > variable->overwrite_count;
        global->is_written |= variable->write_count > 0;
        global->is_indexed |= variable->is_indexed;
        global->is_used_whole |= variable->use_count > variable->element_use_count;
        unit->globals[variable->number] = global;
    }
}

/* `required` is zero unless the stage dictates the size. */
static uint32_t settle_length(glsl_linker *linker, const char *name, uint32_t declared,
                              uint32_t used, uint32_t required) {
    if (declared && required && declared != required) {
        glsl_link_fail(linker, "'%s' has size %u, but there are %u vertices", name, declared,
                       required);
    }
    uint32_t length = base_max_unsigned(declared, required);
    if (length && used > length) {
        glsl_link_fail(linker, "'%s' has size %u, but its index %u is used", name, length,
                       used - 1);
    }
    return length ? length : base_max_unsigned(used, 1);
}

static void size_global(glsl_linker *linker, glsl_global *global, uint32_t vertices) {
    const glsl_type *type = global->type;
    glsl_linked_block *block = global->block;
    if (glsl_is_array(type)) {
        uint32_t length = settle_length(linker, global->name, type->length, global->used_length,
                                        block ? 0 : vertices);
        type = type->length ? type
                            : glsl_array_type(&linker->job, GLSL_NOWHERE, type->element, length);
    }
    if (block && block->is_array) {
        block->length = settle_length(linker, block->interface->name, block->length,
                                      block->used_length, vertices);
        type = glsl_array_type(&linker->job, GLSL_NOWHERE, type, block->length);
        global->is_in_block_array = true;
    }
    count_global_words(linker, type->words - global->type->words);
    global->type = type;
}

/* Zero for a variable that has no element for each vertex. */
static uint32_t vertex_count(const glsl_stage *stage, const glsl_variable *variable) {
    if (!variable->is_per_vertex) {
        return 0;
    }
    if (stage->plan.stage == IR_STAGE_GEOMETRY) {
        return glsl_primitive_vertices((ir_primitive)stage->layout[GLSL_INPUT_PRIMITIVE]);
    }
    return variable->storage == GLSL_INPUT ? IR_MAX_PATCH_VERTICES
                                           : (uint32_t)stage->layout[GLSL_PATCH_VERTICES];
}

void glsl_size_globals(glsl_linker *linker, glsl_stage *stage) {
    for (uint32_t i = 0; i < stage->plan.globals.count; i++) {
        glsl_global *global = stage->plan.globals.items[i];
        /* A uniform comes up again in each stage that declares it. */
        if (!global->is_in_block_array) {
            size_global(linker, global, vertex_count(stage, global->variable));
        }
    }
}
