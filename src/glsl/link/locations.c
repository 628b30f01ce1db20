/* The locations of attributes and of fragment outputs. A layout qualifier comes first, then a
 * binding made through OpenGL, and the rest take the lowest free locations in declaration order. */
#include "glsl/link/linker.h"

typedef struct placer {
    glsl_linker *linker;
    const glsl_stage_plan *plan;
    glsl_storage storage;
    const char *noun;
    const glsl_binding *bindings;
    uint32_t binding_count;
    uint32_t limits[2]; /* For each blend index. */
    uint32_t taken[2];
} placer;

static bool is_es_300(const placer *state) {
    return state->plan->units.items[0]->shader->language.number == 300;
}

static bool needs_location(const placer *state, const glsl_global *global) {
    return global->variable->storage == state->storage && !global->variable->builtin &&
           glsl_is_used_in(global, state->plan->stage);
}

/* Each column or element has a location, even if it is a dvec4. */
static uint32_t location_words(const glsl_global *global) {
    const glsl_type *type = glsl_without_array(global->type);
    return type->words / type->columns;
}

static uint32_t location_count(const glsl_global *global) {
    return global->type->words / location_words(global);
}

/* An array may be bound by its own name or by its first element's. */
static void apply_binding(const placer *state, glsl_global *global) {
    size_t length = strlen(global->name);
    for (uint32_t i = 0; i < state->binding_count; i++) {
        const glsl_binding *binding = &state->bindings[i];
        if (strncmp(binding->name, global->name, length) == 0 &&
            (!binding->name[length] ||
             (glsl_is_array(global->type) && strcmp(binding->name + length, "[0]") == 0))) {
            global->location = (int32_t)binding->location;
            global->index = binding->index;
        }
    }
}

static uint32_t mask_of(const glsl_global *global, uint32_t location) {
    return ((1U << location_count(global)) - 1) << location;
}

/* Attributes may share a location, except in GLSL ES 3.00. Outputs may not. */
static void take_locations(placer *state, const glsl_global *global) {
    uint32_t location = (uint32_t)global->location;
    uint32_t limit = state->limits[global->index];
    if (location > limit || location_count(global) > limit - location) {
        glsl_link_fail(state->linker, "the %s '%s' does not fit within the limit of %u locations",
                       state->noun, global->name, limit);
    }
    bool may_share = state->storage == GLSL_INPUT && !is_es_300(state);
    if (!may_share && state->taken[global->index] & mask_of(global, location)) {
        glsl_link_fail(state->linker, "the %s '%s' shares a location with another", state->noun,
                       global->name);
    }
    state->taken[global->index] |= mask_of(global, location);
}

static int32_t find_room(const placer *state, const glsl_global *global) {
    uint32_t location = 0;
    while (location + location_count(global) <= state->limits[0] &&
           state->taken[0] & mask_of(global, location)) {
        location++;
    }
    return (int32_t)location;
}

static void choose_locations(placer *state) {
    const glsl_global_list *globals = &state->plan->globals;
    for (uint32_t i = 0; i < globals->count; i++) {
        glsl_global *global = globals->items[i];
        /* In GLSL ES 3.00, even variables that are not used must keep apart. */
        bool counts = needs_location(state, global) ||
                      (is_es_300(state) && global->variable->storage == state->storage &&
                       !global->variable->builtin);
        if (counts && global->location == GLSL_UNDECLARED) {
            apply_binding(state, global);
        }
        if (counts && global->location != GLSL_UNDECLARED) {
            take_locations(state, global);
        }
    }
    for (uint32_t i = 0; i < globals->count; i++) {
        glsl_global *global = globals->items[i];
        if (needs_location(state, global) && global->location == GLSL_UNDECLARED) {
            global->location = find_room(state, global);
            take_locations(state, global);
        }
    }
}

static void assign_attribute_slots(glsl_linker *linker, glsl_global *global, uint32_t location) {
    uint16_t *slots = glsl_slots_of(linker, global);
    uint32_t size = location_words(global);
    for (uint32_t i = 0; i < global->type->words; i++) {
        slots[i] = (uint16_t)ir_attribute_slot(location + i / size, i % size);
    }
}

/* Each element starts a location of four slots. */
static void assign_slots(glsl_linker *linker, glsl_global *global, uint32_t first_slot) {
    uint16_t *slots = glsl_slots_of(linker, global);
    uint32_t size = location_words(global);
    for (uint32_t i = 0; i < global->type->words; i++) {
        slots[i] = (uint16_t)(first_slot + i / size * 4 + i % size);
    }
}

void glsl_place_attributes(glsl_linker *linker, glsl_stage *stage) {
    /* gl_Vertex stands for generic attribute 0, which then goes only to one that asks for it. */
    const glsl_global *vertex = glsl_table_find(&stage->names.globals, "gl_Vertex");
    placer state = {.linker = linker,
                    .plan = &stage->plan,
                    .storage = GLSL_INPUT,
                    .noun = "attribute",
                    .bindings = linker->request->attribute_bindings,
                    .binding_count = linker->request->attribute_binding_count,
                    .limits = {IR_MAX_ATTRIBUTES},
                    .taken = {vertex && vertex->stages}};
    choose_locations(&state);

    glsl_resource_draft list = {0};
    for (uint32_t i = 0; i < stage->plan.globals.count; i++) {
        glsl_global *global = stage->plan.globals.items[i];
        const glsl_variable *variable = global->variable;
        bool is_input = variable->storage == GLSL_INPUT;
        if (global->stages && is_input) {
            assign_attribute_slots(
                linker, global,
                (uint32_t)(variable->builtin ? variable->builtin->place : global->location));
        }
        if (global->stages &&
            (is_input || (variable->storage == GLSL_SYSTEM && glsl_is_numeric(global->type)))) {
            glsl_add_resource(linker, &list, global->name, global->type, global->location);
        }
    }
    linker->program->attributes = glsl_finish_resources(list);
}

static void check_colors(glsl_linker *linker, const glsl_stage *stage) {
    const glsl_variable *earlier = NULL;
    uint32_t own_count = 0;
    bool has_unplaced = false;
    for (uint32_t i = 0; i < stage->plan.globals.count; i++) {
        const glsl_global *global = stage->plan.globals.items[i];
        const glsl_variable *variable = global->variable;
        if (glsl_is_color(variable) && !variable->builtin) {
            own_count++;
            has_unplaced |= global->location == GLSL_UNDECLARED;
        }
        if (linker->is_es && own_count > 1 && has_unplaced) {
            glsl_link_fail(linker, "in GLSL ES, several outputs each need a location");
        }
        if (!global->is_written || !glsl_is_color(variable)) {
            continue;
        }
        if (earlier && earlier->builtin != variable->builtin) {
            glsl_link_fail(linker, "the fragment shaders write both '%s' and '%s'", earlier->name,
                           variable->name);
        }
        earlier = variable;
    }
}

void glsl_place_colors(glsl_linker *linker, glsl_stage *stage) {
    placer state = {.linker = linker,
                    .plan = &stage->plan,
                    .storage = GLSL_OUTPUT,
                    .noun = "output",
                    .bindings = linker->request->output_bindings,
                    .binding_count = linker->request->output_binding_count,
                    .limits = {IR_MAX_COLORS, 1}};
    check_colors(linker, stage);
    choose_locations(&state);
    if (state.taken[1] && state.taken[0] > 1) {
        glsl_link_fail(linker, "with an output of index 1, all outputs must be at location 0");
    }

    glsl_resource_draft list = {0};
    for (uint32_t i = 0; i < stage->plan.globals.count; i++) {
        glsl_global *global = stage->plan.globals.items[i];
        if (needs_location(&state, global)) {
            assign_slots(linker, global,
                         global->index ? IR_SLOT_SECOND_COLOR : 4 * (uint32_t)global->location);
            glsl_add_resource(linker, &list, global->name, global->type, global->location);
            list.items[list.count - 1].index = global->index;
        } else if (global->variable->storage == GLSL_OUTPUT && global->stages &&
                   global->is_written) {
            assign_slots(linker, global, (uint32_t)global->variable->builtin->place);
            stage->plan.result->shader.fragment.broadcasts_color |=
                strcmp(global->name, "gl_FragColor") == 0;
        }
    }
    linker->program->outputs = glsl_finish_resources(list);
}
