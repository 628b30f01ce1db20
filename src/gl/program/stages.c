/* A set of stages, from one program or several: whether they go together, and joining them. */
#include "gl/context.h"

_Static_assert((int)GLSL_NO_SLOT == (int)RENDER_NO_SLOT, "slots go to the renderer as they are");

const ir_shader *gl_executable_stage(const gl_executable *executable, ir_stage stage) {
    const ir_shader *shader = executable ? &executable->linked->stages[stage].shader : NULL;
    return shader && shader->program ? shader : NULL;
}

void gl_executable_stages(gl_executable *executable, gl_executable *stages[IR_STAGE_COUNT]) {
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        stages[stage] = gl_executable_stage(executable, stage) ? executable : NULL;
    }
}

static void describe_feedback(const glsl_program *linked, render_program_source *source) {
    for (uint32_t buffer = 0; buffer < linked->feedback_buffer_count; buffer++) {
        source->feedback[buffer].slots = linked->feedback[buffer].slots;
        source->feedback[buffer].slot_count = linked->feedback[buffer].slot_count;
        source->feedback[buffer].stream = linked->feedback[buffer].stream;
    }
}

/* An input that nothing feeds is no error: it reads zero. */
render_program *gl_stages_join_adapted(gl_executable *const stages[IR_STAGE_COUNT],
                                       const ir_shader *shaders, bool is_observed) {
    if (!stages[IR_STAGE_VERTEX]) {
        return NULL;
    }
    uint16_t input_sources[IR_STAGE_COUNT][IR_SLOT_COUNT];
    render_program_source source = {.is_observed = is_observed};
    ir_stage previous = IR_STAGE_VERTEX;
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        source.stages[stage] =
            shaders && stages[stage] ? &shaders[stage] : gl_executable_stage(stages[stage], stage);
        if (stages[stage] && stages[stage] != stages[previous]) {
            glsl_match_stages(&stages[previous]->linked->stages[previous],
                              &stages[stage]->linked->stages[stage], input_sources[stage]);
            source.input_sources[stage] = input_sources[stage];
        }
        previous = stages[stage] && stage != IR_STAGE_FRAGMENT ? stage : previous;
    }
    describe_feedback(stages[previous]->linked, &source);
    return render_program_create(&source);
}

render_program *gl_stages_join(gl_executable *const stages[IR_STAGE_COUNT]) {
    return gl_stages_join_adapted(stages, NULL, false);
}

int32_t gl_stages_conflicting_unit(gl_executable *const stages[IR_STAGE_COUNT]) {
    uint16_t unit_types[GL_LIMIT_TEXTURE_UNITS] = {0};
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        const glsl_linked_stage *linked =
            stages[stage] ? &stages[stage]->linked->stages[stage] : NULL;
        for (uint32_t sampler = 0; linked && sampler < linked->shader.sampler_count; sampler++) {
            uint32_t unit = stages[stage]->uniforms[linked->sampler_words[sampler]];
            GLenum type = gl_type_name(&linked->sampler_types[sampler]);
            if (unit_types[unit] && unit_types[unit] != type) {
                return (int32_t)unit;
            }
            unit_types[unit] = (uint16_t)type;
        }
    }
    return -1;
}

static const char *executable_fault(gl_executable *const stages[IR_STAGE_COUNT],
                                    const gl_executable *executable) {
    bool has_begun = false;
    bool is_interrupted = false;
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        if (!gl_executable_stage(executable, stage)) {
            is_interrupted |= has_begun && stages[stage];
        } else if (stages[stage] != executable) {
            return "a program is used for only some of the stages that it was linked with";
        } else if (is_interrupted) {
            return "a program's stage lies between two stages of another";
        } else {
            has_begun = true;
        }
    }
    return executable->is_separable ? NULL
                                    : "a program was linked again, and is no longer separable";
}

const char *gl_stages_fault(gl_executable *const stages[IR_STAGE_COUNT]) {
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        const char *fault = stages[stage] ? executable_fault(stages, stages[stage]) : NULL;
        if (fault) {
            return fault;
        }
    }
    if (stages[IR_STAGE_VERTEX]) {
        return NULL;
    }
    if (stages[IR_STAGE_CONTROL] || stages[IR_STAGE_EVALUATION] || stages[IR_STAGE_GEOMETRY]) {
        return "it has a tessellation or geometry shader, and no vertex shader";
    }
    return stages[IR_STAGE_FRAGMENT] ? NULL : "it has no stages";
}
