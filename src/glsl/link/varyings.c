/* Numbering the words that pass between stages. Only those that are live get slots. */
#include "glsl/link/linker.h"

/* `counts` has the slots given out so far, for a vertex and for a patch. */
static uint16_t new_slot(glsl_linker *linker, const glsl_stage *stage,
                         const glsl_variable *variable, uint32_t word, uint32_t counts[2]) {
    if (variable->builtin) {
        return (uint16_t)(variable->builtin->place + word);
    }
    uint32_t limit = variable->is_patch ? IR_MAX_PATCH_VARYINGS : IR_MAX_VARYINGS;
    if (counts[variable->is_patch] == limit) {
        glsl_link_fail(linker, "the %s shader's %s%s have more than the limit of %u components",
                       glsl_stage_name(stage->plan.stage), variable->is_patch ? "patch " : "",
                       variable->storage == GLSL_INPUT ? "inputs" : "outputs", limit);
    }
    return (uint16_t)((variable->is_patch ? IR_SLOT_PATCH_VARYING : IR_SLOT_VARYING) +
                      counts[variable->is_patch]++);
}

uint16_t glsl_claim_slot(glsl_linker *linker, glsl_stage *stage, glsl_global *output,
                         uint32_t word) {
    uint16_t *slots = glsl_slots_of(linker, output);
    if (slots[word] == GLSL_NO_SLOT) {
        slots[word] = new_slot(linker, stage, output->variable, word, stage->output_counts);
    }
    return slots[word];
}

static bool is_produced(const glsl_global *output) {
    return output && output->variable->storage == GLSL_OUTPUT && output->stages &&
           output->is_written;
}

void glsl_place_outputs(glsl_linker *linker, glsl_stage *stage, bool is_rasterised, bool is_open) {
    for (uint32_t i = 0; i < stage->plan.globals.count; i++) {
        glsl_global *global = stage->plan.globals.items[i];
        const glsl_variable *variable = global->variable;
        /* The tessellator reads the levels, and a control shader may read back its own outputs. */
        bool is_needed = is_open || (variable->builtin && (is_rasterised || variable->is_patch)) ||
                         (stage->plan.stage == IR_STAGE_CONTROL && global->is_read) ||
                         glsl_is_fixed_varying(stage->plan.stage, variable);
        for (uint32_t word = 0;
             is_needed && is_produced(global) && word < glsl_passed_type(global)->words; word++) {
            glsl_claim_slot(linker, stage, global, word);
        }
    }
}

/* How many of an input's words come from anywhere. The rest get no slots, and are the constant
 * zero. Tessellation levels have defaults, and fixed function can supply a built-in, so those come.
 */
static uint32_t supplied_words(const glsl_linker *linker, const glsl_stage *stage,
                               const glsl_global *input) {
    uint32_t words = glsl_passed_type(input)->words;
    const glsl_variable *variable = input->variable;
    if ((!stage->previous && (linker->request->is_separable || variable->builtin)) ||
        (variable->builtin && variable->is_patch) ||
        glsl_is_fixed_varying(stage->plan.stage, variable)) {
        return words;
    }
    return is_produced(input->source)
               ? base_min_unsigned(words, glsl_passed_type(input->source)->words)
               : 0;
}

void glsl_place_inputs(glsl_linker *linker, glsl_stage *stage) {
    uint32_t counts[2] = {0};
    for (uint32_t i = 0; i < stage->plan.globals.count; i++) {
        glsl_global *input = stage->plan.globals.items[i];
        uint32_t words = input->variable->storage == GLSL_INPUT && input->stages
                             ? supplied_words(linker, stage, input)
                             : 0;
        for (uint32_t word = 0; word < words; word++) {
            glsl_slots_of(linker, input)[word] =
                new_slot(linker, stage, input->variable, word, counts);
        }
    }
}

static void renumber(ir_program *program, const uint16_t *final_slots) {
    for (uint32_t i = 0; i < program->count; i++) {
        ir_instruction *instruction = &program->instructions[i];
        if (instruction->opcode == IR_INPUT || instruction->opcode == IR_INTERPOLATE ||
            instruction->opcode == IR_INTERPOLATE_AT_SAMPLE) {
            instruction->immediate = final_slots[instruction->immediate];
        }
    }
}

void glsl_compact_inputs(glsl_linker *linker, glsl_stage *stage) {
    ir_shader *shader = &stage->plan.result->shader;
    ir_shader_usage usage;
    ir_shader_find_usage(shader->program, &usage);

    uint16_t final_slots[IR_SLOT_COUNT] = {0};
    uint32_t counts[2] = {0};
    for (uint32_t i = 0; i < stage->plan.globals.count; i++) {
        const glsl_global *input = stage->plan.globals.items[i];
        uint32_t words = input->variable->storage == GLSL_INPUT && input->slots
                             ? glsl_passed_type(input)->words
                             : 0;
        for (uint32_t word = 0; word < words; word++) {
            uint16_t slot = input->slots[word];
            input->slots[word] = GLSL_NO_SLOT;
            if (slot != GLSL_NO_SLOT && usage.reads[slot]) {
                final_slots[slot] =
                    is_produced(input->source)
                        ? glsl_claim_slot(linker, stage->previous, input->source, word)
                        : new_slot(linker, stage, input->variable, word, counts);
                input->slots[word] = final_slots[slot];
                shader->fragment.interpolation[final_slots[slot]] = input->variable->interpolation;
            }
        }
    }
    renumber(shader->program, final_slots);
}
