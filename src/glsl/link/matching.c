/* Matching each input of a stage to an output of the stage before. */
#include "glsl/link/linker.h"

enum {
    LOCATIONS = IR_MAX_VARYINGS / 4
};

static uint32_t location_count(const glsl_type *type) {
    if (glsl_is_array(type)) {
        return type->length * location_count(type->element);
    }
    uint32_t count =
        glsl_is_numeric(type) ? type->columns * (type->words / type->columns > 4 ? 2U : 1U) : 0;
    for (uint32_t i = 0; i < type->length; i++) {
        count += location_count(type->fields[i].type);
    }
    return count;
}

static glsl_global *find(glsl_linker *linker, const glsl_stage *stage,
                         const glsl_variable *variable) {
    return glsl_table_find(&stage->names.globals, glsl_variable_key(linker, variable));
}

static void spread_block_location(glsl_linker *linker, const glsl_stage *stage,
                                  const glsl_interface *block) {
    uint32_t location = (uint32_t)block->location;
    for (uint32_t i = 0; i < block->members.count; i++) {
        glsl_global *member = find(linker, stage, block->members.items[i]);
        member->location = (int32_t)base_min_unsigned(location, LOCATIONS);
        location = (uint32_t)member->location + location_count(glsl_passed_type(member));
    }
}

static bool is_varying(ir_stage stage, const glsl_variable *variable) {
    return !variable->builtin && ((variable->storage == GLSL_INPUT && stage != IR_STAGE_VERTEX) ||
                                  (variable->storage == GLSL_OUTPUT && stage != IR_STAGE_FRAGMENT));
}

void glsl_check_varying_locations(glsl_linker *linker, glsl_stage *stage) {
    for (uint32_t i = 0; i < stage->names.block_list.count; i++) {
        if (stage->names.block_list.items[i]->interface->location != GLSL_UNDECLARED) {
            spread_block_location(linker, stage, stage->names.block_list.items[i]->interface);
        }
    }
    uint64_t taken[2][2] = {0};
    for (uint32_t i = 0; i < stage->plan.globals.count; i++) {
        const glsl_global *global = stage->plan.globals.items[i];
        if (!is_varying(stage->plan.stage, global->variable) ||
            global->location == GLSL_UNDECLARED) {
            continue;
        }
        uint32_t count = location_count(glsl_passed_type(global));
        if ((uint32_t)global->location + count > LOCATIONS) {
            glsl_link_fail(linker, "'%s' does not fit within the limit of %d locations",
                           global->name, LOCATIONS);
        }
        uint64_t mask = ((1ULL << count) - 1) << global->location;
        uint64_t *others =
            &taken[global->variable->storage == GLSL_OUTPUT][global->variable->is_patch];
        if (*others & mask) {
            glsl_link_fail(linker, "'%s' shares a location with another variable", global->name);
        }
        *others |= mask;
    }
}

/* Leaving aside an element for each vertex. */
static bool is_block_array(const glsl_linked_block *block) {
    return block->is_array && !block->interface->instance->is_per_vertex;
}

static void match_block(glsl_linker *linker, glsl_stage *stage, const glsl_linked_block *input) {
    const glsl_interface *interface = input->interface;
    const glsl_linked_block *output = glsl_table_find(
        &stage->previous->names.blocks, glsl_block_key(linker, interface->name, GLSL_OUTPUT));
    if (!output) {
        return;
    }
    glsl_check_blocks_match(linker, output->interface, interface);
    if (linker->request->is_separable && stage->previous->version >= 150 &&
        output->interface->is_implicit) {
        glsl_link_fail(
            linker,
            "stages of a separable program must redeclare the gl_PerVertex that they share");
    }
    if (is_block_array(output) != is_block_array(input)) {
        glsl_link_fail(linker, "the block '%s' is an array in only one of two stages",
                       interface->name);
    }
    for (uint32_t i = 0; i < interface->members.count; i++) {
        const glsl_variable *member = interface->members.items[i];
        if (!member->builtin) {
            find(linker, stage, member)->source =
                find(linker, stage->previous, output->interface->members.items[i]);
        }
    }
}

static void check_source(glsl_linker *linker, const glsl_stage *stage, const glsl_global *input) {
    const glsl_global *output = input->source;
    bool (*match)(const glsl_type *, const glsl_type *) =
        input->location == GLSL_UNDECLARED ? glsl_types_match : glsl_shapes_match;
    if (!match(glsl_passed_type(output), glsl_passed_type(input))) {
        glsl_fail_on_types(linker, input->name, glsl_passed_type(output), glsl_passed_type(input));
    }
    if (stage->version < 130 && !linker->is_es && input->stages && !output->is_written) {
        glsl_link_fail(linker, "before GLSL 130, the varying '%s' must be written if it is read",
                       input->name);
    }
    /* Later versions let "centroid" differ, and drivers do so for all. */
    if ((output->variable->interpolation ^ input->variable->interpolation) & ~IR_CENTROID ||
        output->variable->is_patch != input->variable->is_patch) {
        glsl_link_fail(linker, "'%s' is interpolated differently in two stages", input->name);
    }
    bool must_agree = linker->is_es ? stage->version < 330 : stage->version < 420;
    if (must_agree && output->is_invariant != input->is_invariant &&
        !stage->previous->is_all_invariant) {
        glsl_link_fail(linker, "'%s' is invariant in only one of two stages", input->name);
    }
    if (output->variable->stream) {
        glsl_link_fail(linker, "'%s' is not in stream 0, so the fragment shader cannot have it",
                       input->name);
    }
}

static glsl_global *find_by_location(const glsl_stage *previous, const glsl_global *input) {
    for (uint32_t i = 0; i < previous->plan.globals.count; i++) {
        glsl_global *output = previous->plan.globals.items[i];
        if (output->variable->storage == GLSL_OUTPUT && output->location == input->location &&
            output->variable->is_patch == input->variable->is_patch) {
            return output;
        }
    }
    return NULL;
}

static glsl_global *find_by_name(glsl_linker *linker, const glsl_stage *previous,
                                 const glsl_variable *input) {
    const char *key = input->name;
    if (input->builtin && input->is_per_vertex && previous->plan.stage == IR_STAGE_CONTROL) {
        key = glsl_block_key(linker, glsl_print(&linker->job, "%s.%s", input->block->name, key),
                             GLSL_OUTPUT);
    }
    glsl_global *output = glsl_table_find(&previous->names.globals, key);
    bool fits = output && output->variable->storage == GLSL_OUTPUT &&
                (input->builtin || (!input->block && !output->block));
    return fits ? output : NULL;
}

/* gl_Color has the qualifiers of gl_FrontColor and gl_BackColor, and so for the secondary one. */
static void check_color_sources(glsl_linker *linker, const glsl_stage *stage,
                                const glsl_global *input) {
    static const char *const faces[] = {"Front", "Back"};
    for (int i = 0; i < 2; i++) {
        const char *name =
            glsl_print(&linker->job, "gl_%s%s", faces[i], input->name + strlen("gl_"));
        const glsl_global *output = glsl_table_find(&stage->previous->names.globals, name);
        if (input->stages && output && output->is_written &&
            (output->variable->interpolation ^ input->variable->interpolation) & ~IR_CENTROID) {
            glsl_link_fail(linker, "%s and %s are interpolated differently", name, input->name);
        }
    }
}

static void match_input(glsl_linker *linker, const glsl_stage *stage, glsl_global *input) {
    if (glsl_is_fixed_varying(stage->plan.stage, input->variable)) {
        check_color_sources(linker, stage, input);
        return;
    }
    if (!input->source) {
        input->source = input->location == GLSL_UNDECLARED
                            ? find_by_name(linker, stage->previous, input->variable)
                            : find_by_location(stage->previous, input);
    }
    if (input->variable->builtin) {
        return;
    }
    if (input->source) {
        check_source(linker, stage, input);
    } else if (input->stages) {
        glsl_link_fail(linker, "the %s shader reads '%s', which is not an output of the %s shader",
                       glsl_stage_name(stage->plan.stage), input->name,
                       glsl_stage_name(stage->previous->plan.stage));
    }
}

/* GLSL ES 1.00 lets some built-in inputs be invariant, where the outputs that they follow are. */
static void check_builtin_invariance(glsl_linker *linker, const glsl_stage *stage,
                                     const char *input_name, const char *output_name) {
    const glsl_global *input = glsl_table_find(&stage->names.globals, input_name);
    const glsl_global *output = glsl_table_find(&stage->previous->names.globals, output_name);
    if (input && input->is_invariant && !(output && output->is_invariant) &&
        !stage->previous->is_all_invariant) {
        glsl_link_fail(linker, "%s can be invariant only if %s is", input_name, output_name);
    }
}

void glsl_match_inputs(glsl_linker *linker, glsl_stage *stage) {
    if (linker->is_es) {
        check_builtin_invariance(linker, stage, "gl_FragCoord", "gl_Position");
        check_builtin_invariance(linker, stage, "gl_PointCoord", "gl_PointSize");
    }
    for (uint32_t i = 0; i < stage->names.block_list.count; i++) {
        const glsl_linked_block *block = stage->names.block_list.items[i];
        /* The members of a block that has a location meet by location instead. */
        if (block->interface->storage == GLSL_INPUT &&
            block->interface->location == GLSL_UNDECLARED) {
            match_block(linker, stage, block);
        }
    }
    for (uint32_t i = 0; i < stage->plan.globals.count; i++) {
        if (stage->plan.globals.items[i]->variable->storage == GLSL_INPUT) {
            match_input(linker, stage, stage->plan.globals.items[i]);
        }
    }
}
