/* Gathering shaders into stages, and what each kind of stage must declare. */
#include "glsl/link/linker.h"

static void add_shader(glsl_linker *linker, const glsl_shader *shader) {
    const glsl_language *first = &linker->request->shaders[0]->language;
    if ((first->is_es || shader->language.is_es) && first->number != shader->language.number) {
        glsl_link_fail(linker, "GLSL ES shaders can be linked only with their own version");
    }
    linker->is_es = first->is_es;

    glsl_stage *stage = &linker->stages[shader->language.stage];
    glsl_unit *unit = GLSL_NEW(&linker->job.scratch, glsl_unit, 1);
    unit->shader = shader;
    GLSL_APPEND(&linker->job.scratch, stage->plan.units, unit);
    glsl_merge_globals(linker, stage, unit);
    stage->version = base_max_unsigned(stage->version, shader->language.version);
    stage->is_all_invariant |= shader->language.is_all_invariant;
    stage->streams |= shader->streams;

    for (glsl_layout_field i = 0; i < GLSL_LAYOUT_FIELD_COUNT; i++) {
        int32_t own = shader->layout[i];
        if (stage->layout[i] != GLSL_UNDECLARED && own != GLSL_UNDECLARED &&
            stage->layout[i] != own) {
            glsl_link_fail(linker, "two %s shaders disagree on the %s",
                           glsl_stage_name(stage->plan.stage), glsl_layout_field_name(i));
        }
        stage->layout[i] = base_max(stage->layout[i], own);
    }
}

static uint32_t required(glsl_linker *linker, const glsl_stage *stage, glsl_layout_field field) {
    if (stage->layout[field] == GLSL_UNDECLARED) {
        glsl_link_fail(linker, "the %s shader does not declare its %s",
                       glsl_stage_name(stage->plan.stage), glsl_layout_field_name(field));
    }
    return (uint32_t)stage->layout[field];
}

/* Each default is zero. */
static uint8_t optional(const glsl_stage *stage, glsl_layout_field field) {
    return (uint8_t)base_max(stage->layout[field], 0);
}

static bool writes(const glsl_stage *stage, const char *name) {
    const glsl_global *global = glsl_table_find(&stage->names.globals, name);
    return global && global->is_written;
}

static void finish_vertex_stage(glsl_linker *linker, const glsl_stage *stage, ir_shader *shader) {
    (void)shader;

    if (stage->version < 140 && !linker->is_es && !writes(stage, "gl_Position")) {
        glsl_link_fail(linker, "before GLSL 140, the vertex shader must write gl_Position");
    }
}

static void finish_control_stage(glsl_linker *linker, const glsl_stage *stage, ir_shader *shader) {
    shader->control_vertices = required(linker, stage, GLSL_PATCH_VERTICES);
    if (!linker->stages[IR_STAGE_EVALUATION].plan.units.count && !linker->request->is_separable) {
        glsl_link_fail(linker, "a tessellation control shader needs an evaluation shader");
    }
}

static void finish_evaluation_stage(glsl_linker *linker, const glsl_stage *stage,
                                    ir_shader *shader) {
    shader->tessellation =
        (ir_tessellation){.domain = (uint8_t)required(linker, stage, GLSL_DOMAIN),
                          .spacing = optional(stage, GLSL_SPACING),
                          .is_clockwise = optional(stage, GLSL_IS_CLOCKWISE),
                          .makes_points = optional(stage, GLSL_MAKES_POINTS)};
}

static void finish_geometry_stage(glsl_linker *linker, const glsl_stage *stage, ir_shader *shader) {
    shader->geometry.input = required(linker, stage, GLSL_INPUT_PRIMITIVE);
    shader->geometry.output = required(linker, stage, GLSL_OUTPUT_PRIMITIVE);
    shader->geometry.max_vertices = required(linker, stage, GLSL_OUTPUT_VERTICES);
    shader->geometry.invocations = base_max_unsigned(optional(stage, GLSL_INVOCATIONS), 1);
    if (stage->streams >> IR_MAX_STREAMS) {
        glsl_link_fail(linker, "the geometry shader emits to a stream outside 0 to %d",
                       IR_MAX_STREAMS - 1);
    }
    if (stage->streams > 1 && shader->geometry.output != IR_POINTS) {
        glsl_link_fail(linker, "a geometry shader can use streams past 0 only for points");
    }
}

static void check_redeclarations(glsl_linker *linker, const glsl_stage *stage,
                                 glsl_layout_field field, const char *name) {
    for (uint32_t i = 0; stage->layout[field] != GLSL_UNDECLARED && i < stage->plan.units.count;
         i++) {
        const glsl_shader *shader = stage->plan.units.items[i]->shader;
        for (uint32_t j = 0; shader->layout[field] == GLSL_UNDECLARED && j < shader->globals.count;
             j++) {
            if (shader->globals.items[j]->use_count &&
                strcmp(shader->globals.items[j]->name, name) == 0) {
                glsl_link_fail(linker, "every shader that uses %s must redeclare it, if one does",
                               name);
            }
        }
    }
}

static void finish_fragment_stage(glsl_linker *linker, const glsl_stage *stage, ir_shader *shader) {
    check_redeclarations(linker, stage, GLSL_COORDINATE_LAYOUT, "gl_FragCoord");
    check_redeclarations(linker, stage, GLSL_DEPTH_LAYOUT, "gl_FragDepth");
    uint32_t conventions = optional(stage, GLSL_COORDINATE_LAYOUT);
    shader->fragment.origin_upper_left = conventions & GLSL_ORIGIN_UPPER_LEFT;
    shader->fragment.pixel_center_integer = conventions & GLSL_PIXEL_CENTER_INTEGER;
    shader->fragment.tests_early = optional(stage, GLSL_TESTS_EARLY);

    for (uint32_t i = 0; i < stage->plan.globals.count; i++) {
        const glsl_global *global = stage->plan.globals.items[i];
        bool is_of_sample = global->variable->interpolation & IR_AT_SAMPLE ||
                            strcmp(global->name, "gl_SampleID") == 0 ||
                            strcmp(global->name, "gl_SamplePosition") == 0;
        shader->fragment.runs_for_each_sample |= is_of_sample && global->stages;
    }
}

static void finish_stage(glsl_linker *linker, glsl_stage *stage) {
    static void (*const finishers[IR_STAGE_COUNT])(glsl_linker *, const glsl_stage *,
                                                   ir_shader *) = {
        [IR_STAGE_VERTEX] = finish_vertex_stage,
        [IR_STAGE_CONTROL] = finish_control_stage,
        [IR_STAGE_EVALUATION] = finish_evaluation_stage,
        [IR_STAGE_GEOMETRY] = finish_geometry_stage,
        [IR_STAGE_FRAGMENT] = finish_fragment_stage,
    };
    ir_stage kind = stage->plan.stage;
    if (!stage->previous && !linker->request->is_separable && kind != IR_STAGE_VERTEX &&
        kind != IR_STAGE_FRAGMENT) {
        glsl_link_fail(linker, "a program with a %s shader needs a vertex shader",
                       glsl_stage_name(kind));
    }
    if (writes(stage, "gl_ClipVertex") && writes(stage, "gl_ClipDistance")) {
        glsl_link_fail(linker, "a stage cannot write both gl_ClipVertex and gl_ClipDistance");
    }
    glsl_resolve_calls(linker, stage);
    finishers[kind](linker, stage, &stage->plan.result->shader);
    glsl_size_globals(linker, stage);
    glsl_check_varying_locations(linker, stage);
    if (stage->previous) {
        glsl_match_inputs(linker, stage);
    }
}

static void start_stage(glsl_linker *linker, ir_stage kind) {
    glsl_stage *stage = &linker->stages[kind];
    stage->plan = (glsl_stage_plan){
        .stage = kind, .result = &linker->results[kind], .default_block = &linker->default_block};
    stage->plan.result->shader.stage = kind;
    for (int i = 0; i < GLSL_LAYOUT_FIELD_COUNT; i++) {
        stage->layout[i] = GLSL_UNDECLARED;
    }
}

glsl_stage *glsl_gather_stages(glsl_linker *linker) {
    for (ir_stage kind = 0; kind < IR_STAGE_COUNT; kind++) {
        start_stage(linker, kind);
    }
    for (uint32_t i = 0; i < linker->request->shader_count; i++) {
        add_shader(linker, linker->request->shaders[i]);
    }

    glsl_stage *last = NULL;
    for (glsl_stage *stage = linker->stages; stage < linker->stages + IR_STAGE_COUNT; stage++) {
        if (stage->plan.units.count) {
            stage->previous = last;
            finish_stage(linker, stage);
            last = stage;
        }
    }
    if (!last && linker->request->profile != GLSL_PROFILE_COMPATIBILITY) {
        glsl_link_fail(linker, "the program has no shaders");
    }
    if (last && linker->is_es && !last->previous && !linker->request->is_separable) {
        glsl_link_fail(linker, "a GLSL ES program needs both a vertex and a fragment shader");
    }
    return last;
}
