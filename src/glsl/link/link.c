/* Linking: merge each stage's shaders, match the stages, lay out the uniforms, and then lower the
 * stages from the last to the first, so that each computes only what the next one really reads. */
#include "glsl/link/linker.h"

#include "ir/passes.h"

typedef struct owned_program {
    glsl_program program;
    base_arena arena;
} owned_program;

static void check_geometry_output(glsl_linker *linker, const ir_shader *shader,
                                  const ir_shader_usage *usage) {
    uint32_t words = 0;
    for (uint32_t slot = 0; slot < IR_SLOT_COUNT; slot++) {
        words += usage->writes[slot] ? shader->geometry.max_vertices : 0;
    }
    if (words > GLSL_MAX_GEOMETRY_WORDS) {
        glsl_link_fail(linker, "the geometry shader can emit %u components, over the limit of %d",
                       words, GLSL_MAX_GEOMETRY_WORDS);
    }
}

static void run_pass(glsl_linker *linker, ir_shader *shader, bool (*pass)(ir_program **program)) {
    if (pass(&shader->program)) {
        return;
    }
    if (shader->program->has_too_many_merges) {
        glsl_link_fail(linker,
                       "the %s shader's branches and loops carry out more than the limit of %d "
                       "values",
                       glsl_stage_name(shader->stage), IR_MAX_MERGES);
    }
    glsl_fail_for_memory(&linker->job);
}

/* A draw could only refuse these as out of memory, and after a long time. */
static void check_size(glsl_linker *linker, const ir_shader *shader) {
    ir_shader_usage usage;
    ir_shader_find_usage(shader->program, &usage);
    if (shader->stage == IR_STAGE_GEOMETRY) {
        check_geometry_output(linker, shader, &usage);
    }
    if ((uint64_t)usage.saved_words * shader->control_vertices > GLSL_MAX_SAVED_WORDS) {
        glsl_link_fail(linker, "a patch keeps more than the limit of %d scalars across barriers",
                       GLSL_MAX_SAVED_WORDS);
    }
    if (ir_expanded_size(shader, &usage) > GLSL_MAX_EXPANDED_SIZE) {
        glsl_link_fail(linker,
                       "with its lookups, indexing and barriers written out, the %s shader exceeds "
                       "the limit of %d instructions",
                       glsl_stage_name(shader->stage), GLSL_MAX_EXPANDED_SIZE);
    }
}

static void place_interface(glsl_linker *linker, glsl_stage *stage, const glsl_stage *next) {
    ir_stage kind = stage->plan.stage;
    if (kind == IR_STAGE_FRAGMENT) {
        glsl_place_colors(linker, stage);
    } else {
        bool is_rasterised =
            kind != IR_STAGE_CONTROL && (!next || next->plan.stage == IR_STAGE_FRAGMENT);
        glsl_place_outputs(linker, stage, is_rasterised, !next && linker->request->is_separable);
        if (is_rasterised) {
            glsl_capture_outputs(linker, stage);
        }
    }
    if (kind == IR_STAGE_VERTEX) {
        glsl_place_attributes(linker, stage);
    } else {
        glsl_place_inputs(linker, stage);
    }
    glsl_number_blocks(linker, stage);
    glsl_lay_out_subroutines(linker, stage);
}

static void build_stage(glsl_linker *linker, glsl_stage *stage, const glsl_stage *next) {
    glsl_linked_stage *result = stage->plan.result;
    ir_shader *shader = &result->shader;
    place_interface(linker, stage, next);
    glsl_lower_stage(&linker->job, &stage->plan);
    run_pass(linker, shader, ir_optimise);
    if (shader->stage != IR_STAGE_VERTEX) {
        glsl_compact_inputs(linker, stage);
    }
    run_pass(linker, shader, ir_contract);
    run_pass(linker, shader, ir_optimise);

    check_size(linker, shader);
    if (linker->request->is_separable) {
        result->inputs = glsl_list_ports(linker, stage, GLSL_INPUT);
        result->outputs = glsl_list_ports(linker, stage, GLSL_OUTPUT);
    }
}

static void link_program(void *context) {
    glsl_linker *linker = context;
    glsl_program *program = &GLSL_NEW(&linker->job.kept, owned_program, 1)->program;
    linker->program = program;

    glsl_stage *last = glsl_gather_stages(linker);
    glsl_lay_out_uniforms(linker);
    for (glsl_stage *stage = last, *next = NULL; stage; next = stage, stage = stage->previous) {
        build_stage(linker, stage, next);
    }
    if (program->captured.count != linker->request->captured_count) {
        glsl_link_fail(linker, "transform feedback needs a vertex, evaluation or geometry shader");
    }

    memcpy(program->stages, linker->results, sizeof program->stages);
    program->initial_uniforms = linker->default_block.items;
    program->uniform_word_count = linker->default_block.count;
}

static void destroy_stages(const glsl_linked_stage *stages) {
    for (ir_stage i = 0; i < IR_STAGE_COUNT; i++) {
        ir_program_destroy(stages[i].shader.program);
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
