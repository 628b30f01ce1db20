/* What a separable stage keeps of its inputs and outputs, and matching stages by that. */
#include "glsl/link/linker.h"

typedef struct glsl_port {
    const char *name;
    const char *type;
    int32_t location;
    bool is_patch;
    uint32_t words; /* For one vertex. */
    const uint16_t *slots;
} glsl_port;

glsl_port_list glsl_list_ports(glsl_linker *linker, const glsl_stage *stage, glsl_storage storage) {
    glsl_job *job = &linker->job;
    GLSL_LIST(glsl_port) ports = {0};
    for (uint32_t i = 0; i < stage->plan.globals.count; i++) {
        glsl_global *global = stage->plan.globals.items[i];
        const glsl_variable *variable = global->variable;
        if (variable->storage != storage || variable->builtin ||
            (storage == GLSL_INPUT && !global->slots)) {
            continue;
        }
        const glsl_type *type = glsl_passed_type(global);
        const char *name = variable->block
                               ? glsl_print(job, "%s.%s", variable->block->name, variable->name)
                               : variable->name;
        glsl_port port = {.name = glsl_keep_string(linker, name),
                          .type = glsl_keep_string(linker, glsl_type_name(job, type)),
                          .location = global->location,
                          .is_patch = variable->is_patch,
                          .words = type->words,
                          .slots = base_arena_duplicate(&job->kept, glsl_slots_of(linker, global),
                                                        type->words * sizeof(uint16_t))};
        GLSL_APPEND(&job->kept, ports, port);
    }
    return (glsl_port_list){ports.items, ports.count};
}

static const glsl_port *find_source(glsl_port_list outputs, const glsl_port *input) {
    for (const glsl_port *output = outputs.items; output < outputs.items + outputs.count;
         output++) {
        if (output->location == input->location && output->is_patch == input->is_patch &&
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
