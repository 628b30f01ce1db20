/* The call graph of a stage: definitions, recursion, and what main() reaches. */
#include "glsl/link/linker.h"

static void add_definitions(glsl_linker *linker, glsl_unit *unit, glsl_table *definitions) {
    base_arena *arena = &linker->job.scratch;
    const glsl_shader *shader = unit->shader;
    unit->definitions = GLSL_NEW(arena, glsl_definition *, shader->functions.count);
    for (uint32_t i = 0; i < shader->functions.count; i++) {
        const glsl_function *function = shader->functions.items[i];
        if (!function->body) {
            continue;
        }
        glsl_definition *definition = GLSL_NEW(arena, glsl_definition, 1);
        *definition = (glsl_definition){.unit = unit, .function = function};
        unit->definitions[i] = definition;
        if (!function->signature) {
            continue;
        }
        if (glsl_table_find(definitions, function->signature)) {
            glsl_link_fail(linker, "'%s' is defined in more than one shader", function->signature);
        }
        glsl_table_add(arena, definitions, function->signature, definition);
    }
}

static void resolve_prototypes(glsl_linker *linker, glsl_unit *unit,
                               const glsl_table *definitions) {
    for (uint32_t i = 0; i < unit->shader->functions.count; i++) {
        const glsl_function *function = unit->shader->functions.items[i];
        if (function->body || function->is_subroutine_type) {
            continue;
        }
        unit->definitions[i] = glsl_table_find(definitions, function->signature);
        if (unit->definitions[i] &&
            !glsl_functions_agree(function, unit->definitions[i]->function)) {
            glsl_link_fail(linker, "'%s' is declared differently in two shaders",
                           function->signature);
        }
    }
}

static void mark_globals(const glsl_definition *definition, uint32_t stages) {
    const glsl_variable_list *globals = &definition->function->globals;
    for (uint32_t i = 0; i < globals->count; i++) {
        glsl_global *global = definition->unit->globals[globals->items[i]->number];
        global->stages |= stages;
        if (global->block) {
            global->block->stages |= stages;
        }
    }
}

/* `stages` is the stage's bit where the function can run, and otherwise zero. */
static void visit(glsl_linker *linker, const glsl_stage_plan *plan, glsl_definition *definition,
                  uint32_t stages, uint32_t depth) {
    const glsl_function *function = definition->function;
    if (definition->is_being_visited) {
        glsl_link_fail(linker, "'%s' is recursive, which GLSL forbids", function->signature);
    }
    if (definition->is_visited) {
        return;
    }
    if (depth > GLSL_MAX_CALL_DEPTH) {
        glsl_link_fail(linker, "calls of '%s' are nested deeper than the limit of %d",
                       function->signature, GLSL_MAX_CALL_DEPTH);
    }

    mark_globals(definition, stages);
    definition->is_being_visited = true;
    for (uint32_t i = 0; i < function->callees.count; i++) {
        const glsl_function *callee = function->callees.items[i];
        glsl_definition *target = definition->unit->definitions[callee->number];
        if (target) {
            visit(linker, plan, target, stages, depth + 1);
        }
        for (uint32_t j = 0; callee->is_subroutine_type && j < plan->subroutines.count; j++) {
            if (glsl_is_subroutine_of(plan->subroutines.items[j]->function, callee)) {
                visit(linker, plan, plan->subroutines.items[j], stages, depth + 1);
            }
        }
    }
    definition->is_being_visited = false;
    definition->is_visited = true;
}

void glsl_resolve_calls(glsl_linker *linker, glsl_stage *stage) {
    glsl_stage_plan *plan = &stage->plan;
    glsl_table definitions = {0};
    for (uint32_t i = 0; i < plan->units.count; i++) {
        add_definitions(linker, plan->units.items[i], &definitions);
    }
    for (uint32_t i = 0; i < plan->units.count; i++) {
        resolve_prototypes(linker, plan->units.items[i], &definitions);
    }
    glsl_definition *entry = glsl_table_find(&definitions, "main()");
    if (!entry) {
        glsl_link_fail(linker, "the %s shader has no 'main'", glsl_stage_name(plan->stage));
    }
    plan->main = entry;
    glsl_gather_subroutines(linker, stage);

    visit(linker, plan, entry, 1U << plan->stage, 0);
    for (uint32_t i = 0; i < plan->units.count; i++) {
        visit(linker, plan, plan->units.items[i]->definitions[0], 1U << plan->stage, 0);
    }
    /* Recursion is an error even where it can never run. */
    for (uint32_t i = 0; i < plan->units.count; i++) {
        const glsl_unit *unit = plan->units.items[i];
        for (uint32_t j = 0; j < unit->shader->functions.count; j++) {
            if (unit->definitions[j]) {
                visit(linker, plan, unit->definitions[j], 0, 0);
            }
        }
    }
}
