/* Laying out the default block and the uniform blocks, and listing what is in them. */
#include "glsl/link/linker.h"
#include "glsl/std140.h"

enum {
    MOST_BLOCKS = 1024 /* Those that no stage uses are listed too, so this is the bound on them. */
};

typedef struct lister {
    glsl_linker *linker;
    glsl_resource_draft *uniforms;
    GLSL_LIST(glsl_block) blocks;
    int32_t block; /* That is being listed, or -1 for the default one. */
    bool is_row_major, is_builtin;
} lister;

static uint32_t stride_of(const lister *state, const glsl_type *element) {
    return state->block < 0 ? element->words * 4 : glsl_std140_stride(element, state->is_row_major);
}

static void list_leaf(lister *state, const char *name, const glsl_type *type, uint32_t offset) {
    glsl_add_resource(state->linker, state->uniforms, name, type, GLSL_UNDECLARED);
    glsl_resource *uniform = &state->uniforms->items[state->uniforms->count - 1];
    const glsl_type *element = glsl_without_array(type);
    uniform->block = state->block;
    uniform->offset = offset;
    uniform->array_stride = glsl_is_array(type) ? stride_of(state, element) : 0;
    if (glsl_is_matrix(element)) {
        uniform->matrix_stride = state->block < 0
                                     ? glsl_part_type(element)->words * 4
                                     : glsl_std140_matrix_stride(element, state->is_row_major);
        uniform->is_row_major = state->is_row_major;
    }
    if (state->block < 0 && !state->is_builtin) {
        glsl_program *program = state->linker->program;
        uniform->location = (int32_t)program->location_count;
        program->location_count += base_max_unsigned(uniform->array_length, 1);
    }
}

/* OpenGL sees each field of a struct, in each element of an array, as a uniform of its own. */
static void list_uniform(lister *state, const char *name, const glsl_type *type, uint32_t offset) {
    glsl_job *job = &state->linker->job;
    if (!(type->contents & GLSL_HAS_STRUCT)) {
        list_leaf(state, name, type, offset);
        return;
    }
    for (uint32_t i = 0; i < type->length; i++) {
        if (glsl_is_array(type)) {
            list_uniform(state, glsl_print(job, "%s[%u]", name, i), type->element,
                         offset + i * stride_of(state, type->element));
        } else {
            const glsl_field *field = &type->fields[i];
            uint32_t place = state->block < 0 ? field->first_word * 4
                                              : field->std140_offset[state->is_row_major];
            list_uniform(state, glsl_print(job, "%s.%s", name, field->name), field->type,
                         offset + place);
        }
    }
}

static bool is_in_default_block(const glsl_global *global) {
    return !global->block && !(global->type->contents & GLSL_HAS_COUNTER);
}

static void check_default_block(glsl_linker *linker, ir_stage stage) {
    uint64_t words = 0;
    for (uint32_t i = 0; i < linker->uniforms.count; i++) {
        const glsl_global *global = linker->uniforms.items[i];
        words +=
            is_in_default_block(global) && glsl_is_used_in(global, stage) ? global->type->words : 0;
    }
    if (words > GLSL_MAX_UNIFORM_WORDS) {
        glsl_link_fail(linker,
                       "the %s shader's uniforms have %llu components, over the limit of %d",
                       glsl_stage_name(stage), (unsigned long long)words, GLSL_MAX_UNIFORM_WORDS);
    }
}

/* An array is active up to the highest index that is used. */
static const glsl_type *active_type(glsl_linker *linker, const glsl_global *global) {
    if (!global->used_length || global->is_used_whole || global->constant) {
        return global->type;
    }
    return glsl_array_type(&linker->job, GLSL_NOWHERE, global->type->element, global->used_length);
}

static void add_to_default_block(lister *state, glsl_global *global) {
    glsl_linker *linker = state->linker;
    global->offset = linker->default_block.count;
    for (uint32_t i = 0; i < global->type->words; i++) {
        uint32_t unit = global->binding == GLSL_UNDECLARED ? 0 : (uint32_t)global->binding + i;
        GLSL_APPEND(&linker->job.kept, linker->default_block,
                    global->constant ? global->constant[i] : unit);
    }

    list_uniform(state, global->name, active_type(linker, global), global->offset * 4);
}

/* Each stage has its own global for a built-in, so their uses are gathered in the first. */
static void gather_builtins(glsl_linker *linker, const glsl_stage *stage, glsl_table *table,
                            glsl_global_list *list) {
    for (uint32_t i = 0; i < stage->plan.globals.count; i++) {
        glsl_global *global = stage->plan.globals.items[i];
        const glsl_builtin_variable *builtin = global->variable->builtin;
        if (!builtin || !global->stages ||
            (builtin->storage != GLSL_FIXED_STATE && !builtin->structure)) {
            continue;
        }
        glsl_global *first = glsl_table_find(table, global->name);
        if (first) {
            first->is_used_whole |= global->is_used_whole;
            first->used_length = base_max_unsigned(first->used_length, global->used_length);
        } else {
            glsl_table_add(&linker->job.scratch, table, global->name, global);
            GLSL_APPEND(&linker->job.scratch, *list, global);
        }
    }
}

/* Built-in uniforms have no locations. */
static void list_builtins(lister *state) {
    glsl_table table = {0};
    glsl_global_list builtins = {0};
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        gather_builtins(state->linker, &state->linker->stages[stage], &table, &builtins);
    }
    state->is_builtin = true;
    for (uint32_t i = 0; i < builtins.count; i++) {
        list_uniform(state, builtins.items[i]->name, active_type(state->linker, builtins.items[i]),
                     0);
    }
}

/* Uniforms go in order of their first stage plus their last, so that each stage's own lie together
 * and a draw copies little else. */
static void lay_out_default_block(lister *state) {
    const glsl_global_list *uniforms = &state->linker->uniforms;
    for (int order = 0; order <= 2 * (IR_STAGE_COUNT - 1); order++) {
        for (uint32_t i = 0; i < uniforms->count; i++) {
            glsl_global *global = uniforms->items[i];
            if (is_in_default_block(global) && global->stages &&
                __builtin_ctz(global->stages) + 31 - __builtin_clz(global->stages) == order) {
                add_to_default_block(state, global);
            }
        }
    }
    /* Programs expect to find a uniform that has an initialiser, even if no shader uses it. */
    for (uint32_t i = 0; i < uniforms->count; i++) {
        glsl_global *global = uniforms->items[i];
        if (!global->stages && global->constant &&
            state->linker->default_block.count + global->type->words <= GLSL_MAX_UNIFORM_WORDS) {
            add_to_default_block(state, global);
        }
    }
}

/* Returns the block's size. */
static uint32_t lay_out_members(lister *state, const glsl_interface *interface) {
    glsl_linker *linker = state->linker;
    uint32_t end = 0;
    for (uint32_t i = 0; i < interface->members.count; i++) {
        const glsl_variable *member = interface->members.items[i];
        glsl_global *global =
            glsl_table_find(&linker->uniform_names.globals, glsl_variable_key(linker, member));
        const glsl_type *type = global->is_in_block_array ? global->type->element : global->type;
        state->is_row_major = member->is_row_major;
        global->offset = glsl_std140_place(type, member->is_row_major, &end);
        if (end > GLSL_MAX_BLOCK_BYTES) {
            glsl_link_fail(linker, "the uniform block '%s' is larger than the limit of %d bytes",
                           interface->name, GLSL_MAX_BLOCK_BYTES);
        }
        list_uniform(state, global->name, type, global->offset);
    }
    return (uint32_t)base_align(end, GLSL_STD140_ROW);
}

static void lay_out_block(lister *state, glsl_linked_block *block) {
    glsl_job *job = &state->linker->job;
    const char *name = block->interface->name;
    uint32_t elements = block->is_array ? block->length : 1;
    if (state->blocks.count + elements > MOST_BLOCKS) {
        glsl_link_fail(state->linker, "the program has more than the limit of %d uniform blocks",
                       MOST_BLOCKS);
    }
    block->first_index = state->blocks.count;
    state->block = (int32_t)block->first_index;

    uint32_t first_member = state->uniforms->count;
    glsl_block listed = {.size = lay_out_members(state, block->interface), .stages = block->stages};
    listed.member_count = state->uniforms->count - first_member;
    uint32_t *members = GLSL_NEW(&job->kept, uint32_t, listed.member_count);
    for (uint32_t i = 0; i < listed.member_count; i++) {
        members[i] = first_member + i;
    }
    listed.members = members;

    for (uint32_t i = 0; i < elements; i++) {
        const char *text = block->is_array ? glsl_print(job, "%s[%u]", name, i) : name;
        listed.name = glsl_keep_string(state->linker, text);
        listed.binding = block->binding == GLSL_UNDECLARED ? 0 : (uint32_t)block->binding + i;
        GLSL_APPEND(&job->kept, state->blocks, listed);
    }
}

void glsl_lay_out_uniforms(glsl_linker *linker) {
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        check_default_block(linker, stage);
    }
    lister state = {.linker = linker, .uniforms = &linker->active_uniforms, .block = -1};
    lay_out_default_block(&state);
    list_builtins(&state);

    /* A shared or std140 block is active, with all its members, even if nothing uses it. */
    for (uint32_t i = 0; i < linker->uniform_names.block_list.count; i++) {
        glsl_linked_block *block = linker->uniform_names.block_list.items[i];
        if (block->stages || block->interface->packing != GLSL_PACKED) {
            lay_out_block(&state, block);
        }
    }
    glsl_list_counters(linker);
    linker->program->uniforms = glsl_finish_resources(linker->active_uniforms);
    linker->program->blocks = state.blocks.items;
    linker->program->block_count = state.blocks.count;
}

void glsl_number_blocks(glsl_linker *linker, glsl_stage *stage) {
    glsl_linked_stage *result = stage->plan.result;
    uint32_t *numbers = GLSL_NEW(&linker->job.scratch, uint32_t, linker->program->block_count);
    for (uint32_t i = 0; i < linker->program->block_count; i++) {
        if (!(linker->program->blocks[i].stages >> stage->plan.stage & 1)) {
            continue;
        }
        if (result->shader.block_count == IR_MAX_UNIFORM_BLOCKS) {
            glsl_link_fail(linker, "the %s shader uses more than the limit of %d uniform blocks",
                           glsl_stage_name(stage->plan.stage), IR_MAX_UNIFORM_BLOCKS);
        }
        result->shader.block_sizes[result->shader.block_count] = linker->program->blocks[i].size;
        result->blocks[result->shader.block_count++] = i;
        numbers[i] = result->shader.block_count;
    }
    for (uint32_t i = 0; i < linker->uniforms.count; i++) {
        glsl_global *global = linker->uniforms.items[i];
        if (global->block && glsl_is_used_in(global, stage->plan.stage)) {
            global->block_number = numbers[global->block->first_index];
        }
    }
}
