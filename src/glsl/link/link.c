/* Linking: merge each stage's shaders, match the stages, lay out the uniforms, and then lower the
 * stages from the last to the first, so that each computes only what the next one really reads. */
#include "glsl/link/linker.h"

#include "ir/passes.h"

typedef struct owned_program {
    glsl_program program;
    base_arena arena;
} owned_program;

static bool is_present(const glsl_stage *stage) {
    return stage->plan.units.count;
}

static void merge_layout_field(glsl_linker *linker, int32_t *merged, int32_t value,
                               const char *subject) {
    if (*merged != GLSL_UNDECLARED && value != GLSL_UNDECLARED && *merged != value) {
        glsl_link_fail(linker, "two shaders of one stage disagree on %s", subject);
    }
    *merged = base_max(*merged, value);
}

static void add_shader(glsl_linker *linker, const glsl_shader *shader) {
    glsl_stage *stage = &linker->stages[shader->language.stage];
    glsl_unit *unit = GLSL_NEW(&linker->job.scratch, glsl_unit, 1);
    unit->shader = shader;
    GLSL_APPEND(&linker->job.scratch, stage->plan.units, unit);
    glsl_merge_globals(linker, stage, unit);
    stage->version = base_max_unsigned(stage->version, shader->language.version);
    stage->is_all_invariant |= shader->language.is_all_invariant;

    glsl_stage_layout *merged = &stage->layout;
    const glsl_stage_layout *own = &shader->layout;
    merge_layout_field(linker, &merged->input_primitive, own->input_primitive,
                       "the input primitive");
    merge_layout_field(linker, &merged->output_primitive, own->output_primitive,
                       "the output primitive");
    merge_layout_field(linker, &merged->max_vertices, own->max_vertices, "max_vertices");
    merge_layout_field(linker, &merged->coordinate_conventions, own->coordinate_conventions,
                       "the layout of gl_FragCoord");
}

static const glsl_variable *find_builtin(const glsl_shader *shader, const char *name) {
    for (uint32_t i = 0; i < shader->globals.count; i++) {
        if (strcmp(shader->globals.items[i]->name, name) == 0) {
            return shader->globals.items[i];
        }
    }
    return NULL;
}

static void check_vertex_stage(glsl_linker *linker, const glsl_stage *stage) {
    const glsl_global *position = glsl_table_find(&stage->names.globals, "gl_Position");
    if (stage->version < 140 && !(position && position->is_written)) {
        glsl_link_fail(linker, "before GLSL 140, the vertex shader must write gl_Position");
    }
}

static void check_geometry_stage(glsl_linker *linker, const glsl_stage *stage) {
    const glsl_stage_layout *layout = &stage->layout;
    const char *missing = layout->input_primitive == GLSL_UNDECLARED    ? "its input primitive"
                          : layout->output_primitive == GLSL_UNDECLARED ? "its output primitive"
                          : layout->max_vertices == GLSL_UNDECLARED     ? "max_vertices"
                                                                        : NULL;
    if (missing) {
        glsl_link_fail(linker, "the geometry shader does not declare %s", missing);
    }
    if (!stage->previous) {
        glsl_link_fail(linker, "a program with a geometry shader needs a vertex shader");
    }
    ir_shader *shader = &stage->plan.result->shader;
    shader->geometry.input = (ir_primitive)layout->input_primitive;
    shader->geometry.output = (ir_primitive)layout->output_primitive;
    shader->geometry.max_vertices = (uint32_t)layout->max_vertices;
}

static void check_fragment_stage(glsl_linker *linker, const glsl_stage *stage) {
    int32_t conventions = stage->layout.coordinate_conventions;
    if (conventions == GLSL_UNDECLARED) {
        return;
    }
    for (uint32_t i = 0; i < stage->plan.units.count; i++) {
        const glsl_shader *shader = stage->plan.units.items[i]->shader;
        const glsl_variable *coordinates = find_builtin(shader, "gl_FragCoord");
        if (coordinates && coordinates->is_used &&
            shader->layout.coordinate_conventions == GLSL_UNDECLARED) {
            glsl_link_fail(linker,
                           "every shader that uses gl_FragCoord must redeclare it, if one does");
        }
    }
    ir_shader *shader = &stage->plan.result->shader;
    shader->fragment.origin_upper_left = conventions & GLSL_ORIGIN_UPPER_LEFT;
    shader->fragment.pixel_center_integer = conventions & GLSL_PIXEL_CENTER_INTEGER;
}

static void check_stage(glsl_linker *linker, glsl_stage *stage) {
    static void (*const checks[IR_STAGE_COUNT])(glsl_linker *, const glsl_stage *) = {
        [IR_STAGE_VERTEX] = check_vertex_stage,
        [IR_STAGE_GEOMETRY] = check_geometry_stage,
        [IR_STAGE_FRAGMENT] = check_fragment_stage,
    };
    glsl_resolve_calls(linker, stage);
    checks[stage->plan.stage](linker, stage);
    glsl_size_globals(linker, stage);
    if (stage->previous) {
        glsl_match_inputs(linker, stage);
    }
}

/* Returns the last stage. */
static glsl_stage *gather_stages(glsl_linker *linker) {
    for (ir_stage i = 0; i < IR_STAGE_COUNT; i++) {
        glsl_stage *stage = &linker->stages[i];
        stage->plan = (glsl_stage_plan){
            .stage = i, .result = &linker->results[i], .default_block = &linker->default_block};
        stage->layout = GLSL_UNDECLARED_LAYOUT;
        linker->results[i].shader.stage = i;
    }
    for (uint32_t i = 0; i < linker->request->shader_count; i++) {
        add_shader(linker, linker->request->shaders[i]);
    }

    glsl_stage *last = NULL;
    for (glsl_stage *stage = linker->stages; stage < linker->stages + IR_STAGE_COUNT; stage++) {
        if (is_present(stage)) {
            stage->previous = last;
            check_stage(linker, stage);
            last = stage;
        }
    }
    if (!last) {
        glsl_link_fail(linker, "the program has no shaders");
    }
    return last;
}

static void check_geometry_output(glsl_linker *linker, const ir_shader *shader) {
    ir_shader_usage usage;
    ir_shader_find_usage(shader->program, &usage);
    uint32_t words = 0;
    for (uint32_t slot = 0; slot < IR_SLOT_COUNT; slot++) {
        words += usage.writes[slot] ? shader->geometry.max_vertices : 0;
    }
    if (words > GLSL_MAX_GEOMETRY_WORDS) {
        glsl_link_fail(linker, "the geometry shader can emit %u components, over the limit of %d",
                       words, GLSL_MAX_GEOMETRY_WORDS);
    }
}

static void run_pass(glsl_linker *linker, ir_shader *shader, bool (*pass)(ir_program **program)) {
    if (!pass(&shader->program)) {
        glsl_fail_for_memory(&linker->job);
    }
}

static void place_interface(glsl_linker *linker, glsl_stage *stage) {
    ir_stage kind = stage->plan.stage;
    if (kind == IR_STAGE_FRAGMENT) {
        glsl_place_colors(linker, stage);
    } else if (kind == IR_STAGE_GEOMETRY || !is_present(&linker->stages[IR_STAGE_GEOMETRY])) {
        glsl_place_builtin_outputs(linker, stage);
        glsl_capture_outputs(linker, stage);
    }
    if (kind == IR_STAGE_VERTEX) {
        glsl_place_attributes(linker, stage);
    } else {
        glsl_place_inputs(linker, stage);
    }
    glsl_number_blocks(linker, stage);
}

static void build_stage(glsl_linker *linker, glsl_stage *stage) {
    ir_shader *shader = &stage->plan.result->shader;
    place_interface(linker, stage);
    glsl_lower_stage(&linker->job, &stage->plan);
    run_pass(linker, shader, ir_optimise);
    if (stage->previous) {
        glsl_compact_inputs(linker, stage);
    }
    run_pass(linker, shader, ir_contract);
    run_pass(linker, shader, ir_optimise);
    if (shader->stage == IR_STAGE_GEOMETRY) {
        check_geometry_output(linker, shader);
    }
}

static void link_program(void *context) {
    glsl_linker *linker = context;
    glsl_program *program = &GLSL_NEW(&linker->job.kept, owned_program, 1)->program;
    linker->program = program;

    glsl_stage *last = gather_stages(linker);
    if (linker->request->captured_count && !is_present(&linker->stages[IR_STAGE_VERTEX])) {
        glsl_link_fail(linker, "transform feedback needs a vertex shader");
    }
    glsl_lay_out_uniforms(linker);
    for (glsl_stage *stage = last; stage; stage = stage->previous) {
        build_stage(linker, stage);
    }

    memcpy(program->stages, linker->results, sizeof program->stages);
    program->initial_uniforms = linker->default_block.items;
    program->uniform_word_count = linker->default_block.count;
}

static void destroy_stages(const glsl_linked_stage *stages) {
    for (ir_stage i = 0; i < IR_STAGE_COUNT; i++) {
        if (stages[i].shader.program) {
            ir_program_destroy(stages[i].shader.program);
        }
    }
}

glsl_program *glsl_link(const glsl_link_request *request, base_text *log) {
    glsl_linker linker = {.job.log = log, .request = request};
    if (!glsl_run_job(&linker.job, link_program, &linker)) {
        destroy_stages(linker.results);
        return NULL;
    }
    ((owned_program *)linker.program)->arena = linker.job.kept;
    return linker.program;
}

void glsl_program_destroy(glsl_program *program) {
    if (program) {
        base_arena arena = ((owned_program *)program)->arena;
        destroy_stages(program->stages);
        base_arena_free(&arena);
    }
}
