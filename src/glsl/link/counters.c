/* Atomic counters, and the buffers that they lie in. */
#include "glsl/link/linker.h"

static bool is_counter(const glsl_global *global) {
    return global->type->contents & GLSL_HAS_COUNTER;
}

static void check_counts(glsl_linker *linker) {
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        uint32_t bytes = 0;
        for (uint32_t i = 0; i < linker->uniforms.count; i++) {
            const glsl_global *global = linker->uniforms.items[i];
            bytes += is_counter(global) && glsl_is_used_in(global, stage)
                         ? glsl_counter_bytes(global->type)
                         : 0;
        }
        if (bytes / 4 > GLSL_MAX_COUNTERS) {
            glsl_link_fail(linker, "the %s shader uses more than the limit of %d atomic counters",
                           glsl_stage_name(stage), GLSL_MAX_COUNTERS);
        }
    }
}

static void list_counter(glsl_linker *linker, const glsl_global *global) {
    glsl_resource_draft *list = &linker->active_uniforms;
    glsl_add_resource(linker, list, global->name, global->type, GLSL_UNDECLARED);
    glsl_resource *resource = &list->items[list->count - 1];
    resource->offset = global->offset;
    resource->array_stride = resource->array_length ? 4 : 0;
    resource->counter_buffer = linker->program->counter_buffer_count;
}

/* Returns a buffer with no members if no active counter has this binding. */
static glsl_block list_buffer(glsl_linker *linker, uint32_t binding) {
    glsl_block buffer = {.binding = binding};
    glsl_word_list members = {0};
    bool *is_taken = NULL;
    for (uint32_t i = 0; i < linker->uniforms.count; i++) {
        glsl_global *global = linker->uniforms.items[i];
        if (!is_counter(global) || global->binding != (int32_t)binding) {
            continue;
        }
        global->offset = global->variable->offset;
        uint32_t bytes = glsl_counter_bytes(global->type);
        is_taken = is_taken ? is_taken : GLSL_NEW(&linker->job.scratch, bool, GLSL_MAX_COUNTERS);
        if (memchr(is_taken + global->offset / 4, true, bytes / 4)) {
            glsl_link_fail(linker, "the atomic counter '%s' overlaps another", global->name);
        }
        memset(is_taken + global->offset / 4, true, bytes / 4);

        if (global->stages) {
            GLSL_APPEND(&linker->job.kept, members, linker->active_uniforms.count);
            list_counter(linker, global);
            buffer.size = base_max_unsigned(buffer.size, global->offset + bytes);
            buffer.stages |= global->stages;
        }
    }
    buffer.members = members.items;
    buffer.member_count = members.count;
    return buffer;
}

void glsl_list_counters(glsl_linker *linker) {
    GLSL_LIST(glsl_block) buffers = {0};
    for (uint32_t binding = 0; binding < IR_MAX_COUNTER_BUFFERS; binding++) {
        glsl_block buffer = list_buffer(linker, binding);
        if (buffer.member_count) {
            GLSL_APPEND(&linker->job.kept, buffers, buffer);
        }
        /* list_counter takes this as the index of the next buffer. */
        linker->program->counter_buffer_count = buffers.count;
    }
    linker->program->counter_buffers = buffers.items;
    check_counts(linker);
}
