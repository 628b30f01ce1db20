/* The small records that every kind of interface variable needs. */
#include "glsl/link/linker.h"

const char *glsl_keep_string(glsl_linker *linker, const char *text) {
    return base_arena_string(&linker->job.kept, text, strlen(text));
}

void glsl_add_resource(glsl_linker *linker, glsl_resource_draft *list, const char *name,
                       const glsl_type *type, int32_t location) {
    glsl_resource resource = {.name = glsl_keep_string(linker, name),
                              .type = glsl_reflect_type(glsl_without_array(type)),
                              .array_length = glsl_is_array(type) ? type->length : 0,
                              .location = location,
                              .block = -1};
    GLSL_APPEND(&linker->job.kept, *list, resource);
}

glsl_resource_list glsl_finish_resources(glsl_resource_draft list) {
    return (glsl_resource_list){list.items, list.count};
}

uint16_t *glsl_slots_of(glsl_linker *linker, glsl_global *global) {
    if (!global->slots) {
        global->slots = GLSL_NEW(&linker->job.scratch, uint16_t, glsl_passed_type(global)->words);
        for (uint32_t i = 0; i < glsl_passed_type(global)->words; i++) {
            global->slots[i] = GLSL_NO_SLOT;
        }
    }
    return global->slots;
}
