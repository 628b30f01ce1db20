/* Compiling one shader: preprocess, then parse and check. */
#include "glsl/parse/parse.h"

typedef struct compilation {
    glsl_job job;
    ir_stage stage;
    const char *text;
    size_t length;
    const glsl_options *options;
    glsl_shader *shader;
} compilation;

static void compile(void *context) {
    compilation *work = context;
    glsl_source source = {.job = &work->job, .language.stage = work->stage};
    glsl_preprocess(&source, work->text, work->length, work->options);

    work->shader = GLSL_NEW(&work->job.kept, glsl_shader, 1);
    glsl_parse(&source, work->shader);

    /* Only now does the builder that folded the constants say whether it had enough memory. */
    if (work->job.builder) {
        ir_program_destroy(glsl_finish_builder(&work->job));
    }
}

glsl_shader *glsl_compile(ir_stage stage, const char *source, size_t length,
                          const glsl_options *options, base_text *log) {
    compilation work = {
        .job.log = log, .stage = stage, .text = source, .length = length, .options = options};
    if (!glsl_run_job(&work.job, compile, &work)) {
        return NULL;
    }
    work.shader->arena = work.job.kept;
    return work.shader;
}

void glsl_shader_destroy(glsl_shader *shader) {
    if (shader) {
        base_arena arena = shader->arena;
        base_arena_free(&arena);
    }
}
