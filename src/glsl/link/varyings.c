/* What passes between stages: matching inputs to outputs, and numbering the words that are live. */
#include "glsl/link/linker.h"

/* The type that the previous stage has for the input. */
static const glsl_type *passed_type(const glsl_stage *stage, const glsl_global *input) {
    return stage->plan.stage == IR_STAGE_GEOMETRY ? input->type->element : input->type;
}

static bool is_input(const glsl_global *global) {
    return global->variable->storage == GLSL_INPUT;
}

static glsl_global *find_output(glsl_linker *linker, const glsl_stage *stage,
                                const glsl_variable *variable) {
    return glsl_table_find(&stage->previous->names.globals, glsl_variable_key(linker, variable));
}

static void match_block(glsl_linker *linker, glsl_stage *stage, const glsl_linked_block *input) {
    const glsl_interface *interface = input->interface;
    const glsl_linked_block *output = glsl_table_find(
        &stage->previous->names.blocks, glsl_block_key(linker, interface->name, GLSL_OUTPUT));
    if (!output) {
        return;
    }
    glsl_check_blocks_match(linker, output->interface, interface);
    bool is_array = input->is_array && stage->plan.stage != IR_STAGE_GEOMETRY;
    if (output->is_array != is_array) {
        glsl_link_fail(linker, "the block '%s' is an array in only one of two stages",
                       interface->name);
    }
    for (uint32_t i = 0; i < interface->members.count; i++) {
        const glsl_variable *member = interface->members.items[i];
        if (!member->builtin) {
            glsl_global *global =
                glsl_table_find(&stage->names.globals, glsl_variable_key(linker, member));
            global->source = find_output(linker, stage, output->interface->members.items[i]);
        }
    }
}

static void check_source(glsl_linker *linker, const glsl_stage *stage, const glsl_global *input) {
    const glsl_global *output = input->source;
    if (!glsl_types_match(output->type, passed_type(stage, input))) {
        glsl_fail_on_types(linker, input->name, output->type, passed_type(stage, input));
    }
    if (stage->version < 130 && input->stages && !output->is_written) {
        glsl_link_fail(linker, "before GLSL 130, the varying '%s' must be written if it is read",
                       input->name);
    }
    /* Later versions let "centroid" differ, and drivers do so for all. The input's counts. */
    if ((output->variable->interpolation ^ input->variable->interpolation) & ~IR_CENTROID) {
        glsl_link_fail(linker, "'%s' is interpolated differently in two stages", input->name);
    }
    if (output->is_invariant != input->is_invariant && !stage->previous->is_all_invariant) {
        glsl_link_fail(linker, "'%s' is invariant in only one of two stages", input->name);
    }
}

static void match_input(glsl_linker *linker, const glsl_stage *stage, glsl_global *input) {
    const glsl_variable *variable = input->variable;
    if (!variable->block || variable->builtin) {
        glsl_global *output = glsl_table_find(&stage->previous->names.globals, variable->name);
        if (output && output->variable->storage == GLSL_OUTPUT &&
            (!output->block || variable->builtin)) {
            input->source = output;
        }
    }
    if (variable->builtin) {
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

void glsl_match_inputs(glsl_linker *linker, glsl_stage *stage) {
    for (uint32_t i = 0; i < stage->names.block_list.count; i++) {
        const glsl_linked_block *block = stage->names.block_list.items[i];
        if (block->interface->storage == GLSL_INPUT) {
            match_block(linker, stage, block);
        }
    }
    for (uint32_t i = 0; i < stage->plan.globals.count; i++) {
        if (is_input(stage->plan.globals.items[i])) {
            match_input(linker, stage, stage->plan.globals.items[i]);
        }
    }
}

static uint16_t next_varying(glsl_linker *linker, const glsl_stage *stage, uint32_t *count,
                             const char *direction) {
    if (*count == IR_MAX_VARYINGS) {
        glsl_link_fail(linker, "the %s shader's %s have more than the limit of %d components",
                       glsl_stage_name(stage->plan.stage), direction, IR_MAX_VARYINGS);
    }
    return (uint16_t)(IR_SLOT_VARYING + (*count)++);
}

uint16_t glsl_claim_slot(glsl_linker *linker, glsl_stage *stage, glsl_global *output,
                         uint32_t word) {
    uint16_t *slots = glsl_slots_of(linker, output);
    const glsl_builtin_variable *builtin = output->variable->builtin;
    if (slots[word] == GLSL_NO_SLOT) {
        slots[word] = builtin ? (uint16_t)(builtin->place + word)
                              : next_varying(linker, stage, &stage->varying_count, "outputs");
    }
    return slots[word];
}

static bool is_produced(const glsl_global *output) {
    return output && output->stages && output->is_written;
}

void glsl_place_builtin_outputs(glsl_linker *linker, glsl_stage *stage) {
    for (uint32_t i = 0; i < stage->plan.globals.count; i++) {
        glsl_global *global = stage->plan.globals.items[i];
        for (uint32_t word = 0;
             global->variable->builtin && is_produced(global) && word < global->type->words;
             word++) {
            glsl_claim_slot(linker, stage, global, word);
        }
    }
}

/* An input that the previous stage never writes gets no slots, and so is the constant zero. */
void glsl_place_inputs(glsl_linker *linker, glsl_stage *stage) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < stage->plan.globals.count; i++) {
        glsl_global *input = stage->plan.globals.items[i];
        if (!is_input(input) || !input->stages || !is_produced(input->source)) {
            continue;
        }
        const glsl_builtin_variable *builtin = input->variable->builtin;
        uint16_t *slots = glsl_slots_of(linker, input);
        uint32_t words =
            base_min_unsigned(passed_type(stage, input)->words, input->source->type->words);
        for (uint32_t word = 0; word < words; word++) {
            slots[word] = builtin ? (uint16_t)(builtin->place + word)
                                  : next_varying(linker, stage, &count, "inputs");
        }
    }
}

void glsl_compact_inputs(glsl_linker *linker, glsl_stage *stage) {
    ir_shader *shader = &stage->plan.result->shader;
    ir_shader_usage usage;
    ir_shader_find_usage(shader->program, &usage);

    uint16_t final_slots[IR_SLOT_COUNT] = {0};
    for (uint32_t i = 0; i < stage->plan.globals.count; i++) {
        const glsl_global *input = stage->plan.globals.items[i];
        for (uint32_t word = 0; is_input(input) && input->slots && word < input->type->words;
             word++) {
            uint16_t slot = input->slots[word];
            if (slot != GLSL_NO_SLOT && usage.reads[slot]) {
                final_slots[slot] = glsl_claim_slot(linker, stage->previous, input->source, word);
                shader->fragment.interpolation[final_slots[slot]] = input->variable->interpolation;
            }
        }
    }

    for (uint32_t i = 0; i < shader->program->count; i++) {
        ir_instruction *instruction = &shader->program->instructions[i];
        if (instruction->opcode == IR_INPUT) {
            instruction->immediate = final_slots[instruction->immediate];
        }
    }
}
