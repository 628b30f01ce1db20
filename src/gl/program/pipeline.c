/* Program pipelines, which take each stage from a separable program. */
#include "gl/context.h"

/* Any use of a generated name makes its object. NULL after an error. */
static gl_pipeline *find_pipeline(gl_context *context, GLuint name) {
    gl_pipeline *pipeline = gl_object_find(context, GL_KIND_PIPELINE, name);
    if (!name) {
        gl_fail(context, NAME_NOT_GENERATED, name);
    } else if (!pipeline) {
        pipeline = gl_object_create(context, GL_KIND_PIPELINE, name, sizeof *pipeline, NULL);
    }
    return pipeline;
}

static void bind(gl_context *context, gl_pipeline *pipeline) {
    context->program.pipeline = pipeline;
    if (!context->program.current) {
        gl_program_refresh(context);
    }
}

void gl_pipeline_empty(gl_context *context, void *pipeline) {
    gl_pipeline *object = pipeline;
    if (context->program.pipeline == object) {
        bind(context, NULL);
    }
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        gl_program_hold(context, &object->stages[stage], NULL);
    }
    gl_program_hold(context, &object->active, NULL);
}

GL_LOCK_FREE void gl_gen_program_pipelines(gl_context *context, GLsizei n, GLuint *pipelines) {
    gl_names_generate(context, GL_KIND_PIPELINE, n, pipelines);
}

void gl_delete_program_pipelines(gl_context *context, GLsizei n, const GLuint *pipelines) {
    gl_names_delete(context, GL_KIND_PIPELINE, n, pipelines, gl_pipeline_empty);
}

GL_LOCK_FREE GLboolean gl_is_program_pipeline(gl_context *context, GLuint pipeline) {
    return gl_object_find(context, GL_KIND_PIPELINE, pipeline) != NULL;
}

void gl_bind_program_pipeline(gl_context *context, GLuint pipeline) {
    if (!gl_check_not_capturing(context)) {
        return;
    }
    gl_pipeline *object = pipeline ? find_pipeline(context, pipeline) : NULL;
    if (object || !pipeline) {
        bind(context, object);
    }
}

static bool check_stage_bits(gl_context *context, GLbitfield bits) {
    GLbitfield unknown = bits;
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        unknown &= ~(GLbitfield)gl_stage_names[stage].bit;
    }
    return !unknown || bits == GL_ALL_SHADER_BITS || gl_fail(context, UNKNOWN_STAGE_BITS, bits);
}

static bool check_separable(gl_context *context, GLuint program) {
    const gl_executable *executable = gl_executable_find(context, program);
    return executable &&
           (executable->is_separable || gl_fail(context, PROGRAM_NOT_SEPARABLE, program));
}

void gl_use_program_stages(gl_context *context, GLuint pipeline, GLbitfield stages,
                           GLuint program) {
    gl_pipeline *object = find_pipeline(context, pipeline);
    bool is_in_use = object == context->program.pipeline && !context->program.current;
    if (!object || !check_stage_bits(context, stages) ||
        (program && !check_separable(context, program)) ||
        (is_in_use && !gl_check_not_capturing(context))) {
        return;
    }
    gl_program *source = gl_object_find(context, GL_KIND_PROGRAM, program);
    /* A deleted program may have no user but the stages that it is about to leave. */
    gl_program *held = NULL;
    gl_program_hold(context, &held, source);
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        if (stages & gl_stage_names[stage].bit) {
            bool has_stage = source && gl_executable_stage(source->installed, stage);
            gl_program_hold(context, &object->stages[stage], has_stage ? source : NULL);
        }
    }
    gl_program_hold(context, &held, NULL);
    if (is_in_use) {
        gl_program_refresh(context);
    }
}

void gl_active_shader_program(gl_context *context, GLuint pipeline, GLuint program) {
    gl_pipeline *object = find_pipeline(context, pipeline);
    if (object && (!program || gl_executable_find(context, program))) {
        gl_program_hold(context, &object->active,
                        gl_object_find(context, GL_KIND_PROGRAM, program));
        gl_program_refresh_uniforms(context);
    }
}

void gl_pipeline_stages(const gl_pipeline *pipeline, gl_executable *stages[IR_STAGE_COUNT]) {
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        gl_executable *executable =
            pipeline->stages[stage] ? pipeline->stages[stage]->installed : NULL;
        stages[stage] = gl_executable_stage(executable, stage) ? executable : NULL;
    }
}

void gl_validate_program_pipeline(gl_context *context, GLuint pipeline) {
    gl_pipeline *object = find_pipeline(context, pipeline);
    if (!object) {
        return;
    }
    gl_executable *stages[IR_STAGE_COUNT];
    gl_pipeline_stages(object, stages);
    object->fault = gl_stages_fault(stages);
    if (!object->fault && gl_stages_conflicting_unit(stages) >= 0) {
        object->fault = "samplers of two types use one texture unit";
    }
    object->is_validated = !object->fault;
}

static int64_t read_parameter(const gl_pipeline *pipeline, GLenum name) {
    ir_stage stage = gl_stage_of(name);
    switch (name) {
    case GL_ACTIVE_PROGRAM:
        return gl_object_name(pipeline->active);
    case GL_VALIDATE_STATUS:
        return pipeline->is_validated;
    case GL_INFO_LOG_LENGTH:
        return pipeline->fault ? (int64_t)strlen(pipeline->fault) + 1 : 0;
    default:
        return stage < IR_STAGE_COUNT ? gl_object_name(pipeline->stages[stage]) : GL_NO_PARAMETER;
    }
}

void gl_get_program_pipelineiv(gl_context *context, GLuint pipeline, GLenum pname, GLint *params) {
    const gl_pipeline *object = find_pipeline(context, pipeline);
    if (object) {
        gl_parameter_return(context, pname, read_parameter(object, pname), GL_RESULT_INT, params);
    }
}

void gl_get_program_pipeline_info_log(gl_context *context, GLuint pipeline, GLsizei bufSize,
                                      GLsizei *length, GLchar *infoLog) {
    const gl_pipeline *object = find_pipeline(context, pipeline);
    if (object) {
        gl_string_return(context, object->fault ? object->fault : "", "", bufSize, length, infoLog);
    }
}
