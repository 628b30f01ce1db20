/* A stage's subroutines, and the default-block words that hold its subroutine uniforms. */
#include "glsl/link/linker.h"

static void check_not_overloaded(glsl_linker *linker, const glsl_stage_plan *plan,
                                 const glsl_function *subroutine) {
    for (uint32_t i = 0; i < plan->units.count; i++) {
        const glsl_shader *shader = plan->units.items[i]->shader;
        for (uint32_t j = 1; j < shader->functions.count; j++) {
            const glsl_function *other = shader->functions.items[j];
            if (other != subroutine && other->body && strcmp(other->name, subroutine->name) == 0) {
                glsl_link_fail(linker, "the subroutine '%s' cannot be overloaded",
                               subroutine->name);
            }
        }
    }
}

void glsl_gather_subroutines(glsl_linker *linker, glsl_stage *stage) {
    glsl_stage_plan *plan = &stage->plan;
    for (uint32_t i = 0; i < plan->units.count; i++) {
        const glsl_unit *unit = plan->units.items[i];
        for (uint32_t j = 0; j < unit->shader->functions.count; j++) {
            const glsl_function *function = unit->shader->functions.items[j];
            if (!function->subroutine_types.count) {
                continue;
            }
            if (plan->subroutines.count == GLSL_MAX_SUBROUTINES) {
                glsl_link_fail(linker, "the %s shader has more than the limit of %d subroutines",
                               glsl_stage_name(plan->stage), GLSL_MAX_SUBROUTINES);
            }
            check_not_overloaded(linker, plan, function);
            GLSL_APPEND(&linker->job.scratch, plan->subroutines, unit->definitions[j]);
        }
    }
}

static glsl_subroutine_uniform lay_out_uniform(glsl_linker *linker, const glsl_stage_plan *plan,
                                               glsl_global *global) {
    glsl_word_list compatible = {0};
    for (uint32_t i = 0; i < plan->subroutines.count; i++) {
        if (glsl_is_subroutine_of(plan->subroutines.items[i]->function,
                                  glsl_without_array(global->type)->prototype)) {
            GLSL_APPEND(&linker->job.kept, compatible, i);
        }
    }
    if (!compatible.count) {
        glsl_link_fail(linker, "no subroutine suits the uniform '%s'", global->name);
    }

    glsl_subroutines *result = &plan->result->subroutines;
    uint32_t location = result->location_count;
    result->location_count += global->type->words;
    if (result->location_count > GLSL_MAX_SUBROUTINE_LOCATIONS) {
        glsl_link_fail(linker, "the %s shader has more than the limit of %d subroutine uniforms",
                       glsl_stage_name(plan->stage), GLSL_MAX_SUBROUTINE_LOCATIONS);
    }
    global->offset = linker->default_block.count;
    for (uint32_t i = 0; i < global->type->words; i++) {
        GLSL_APPEND(&linker->job.kept, linker->default_block, compatible.items[0]);
    }
    return (glsl_subroutine_uniform){.name = glsl_keep_string(linker, global->name),
                                     .array_length = global->type->length,
                                     .location = location,
                                     .compatible = compatible.items,
                                     .compatible_count = compatible.count};
}

void glsl_lay_out_subroutines(glsl_linker *linker, glsl_stage *stage) {
    const glsl_stage_plan *plan = &stage->plan;
    glsl_subroutines *result = &plan->result->subroutines;
    const char **names = GLSL_NEW(&linker->job.kept, const char *, plan->subroutines.count);
    for (uint32_t i = 0; i < plan->subroutines.count; i++) {
        names[i] = glsl_keep_string(linker, plan->subroutines.items[i]->function->name);
    }
    result->names = names;
    result->count = plan->subroutines.count;
    result->first_word = linker->default_block.count;

    GLSL_LIST(glsl_subroutine_uniform) uniforms = {0};
    for (uint32_t i = 0; i < plan->globals.count; i++) {
        glsl_global *global = plan->globals.items[i];
        if (global->variable->storage == GLSL_SUBROUTINE && global->stages) {
            glsl_subroutine_uniform uniform = lay_out_uniform(linker, plan, global);
            GLSL_APPEND(&linker->job.kept, uniforms, uniform);
        }
    }
    result->uniforms = uniforms.items;
    result->uniform_count = uniforms.count;
}
