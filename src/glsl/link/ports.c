/* Matching stages that were linked apart. */
#include "glsl/link/ports.h"

static const glsl_port *find_source(glsl_port_list outputs, const glsl_port *input) {
    for (const glsl_port *output = outputs.items; output < outputs.items + outputs.count;
         output++) {
        if (output->location == input->location &&
            (input->location >= 0 || strcmp(output->name, input->name) == 0)) {
            return output;
        }
    }
    return NULL;
}

bool glsl_match_stages(const glsl_linked_stage *producer, const glsl_linked_stage *consumer,
                       uint16_t sources[IR_SLOT_COUNT]) {
    for (uint32_t slot = 0; slot < IR_SLOT_COUNT; slot++) {
        bool is_builtin =
            slot < IR_SLOT_VARYING || (slot >= IR_SLOT_OUTER_LEVEL && slot < IR_SLOT_PATCH_VARYING);
        sources[slot] = is_builtin ? (uint16_t)slot : GLSL_NO_SLOT;
    }

    bool is_exact = true;
    for (uint32_t i = 0; i < consumer->inputs.count; i++) {
        const glsl_port *input = &consumer->inputs.items[i];
        const glsl_port *output =
            producer->outputs.count ? find_source(producer->outputs, input) : NULL;
        is_exact &= output && strcmp(output->type, input->type) == 0;
        for (uint32_t word = 0; output && word < base_min_unsigned(input->words, output->words);
             word++) {
            if (input->slots[word] != GLSL_NO_SLOT) {
                sources[input->slots[word]] = output->slots[word];
            }
        }
    }
    return is_exact;
}
