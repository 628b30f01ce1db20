/* The stages that a context draws with: those of its current program, or else of its pipeline. */
#include "gl/context.h"

void gl_program_hold(gl_context *context, gl_program **holder, gl_program *program) {
    gl_program *previous = *holder;
    *holder = program;
    if (program) {
        program->code.users++;
    }
    if (previous) {
        gl_code_drop_user(context, &previous->code);
    }
}

gl_program *gl_program_at(const gl_program_state *state, ir_stage stage) {
    if (state->current) {
        return state->stages[stage] ? state->current : NULL;
    }
    return state->pipeline ? state->pipeline->stages[stage] : NULL;
}

gl_program *gl_program_captured(const gl_program_state *state) {
    for (ir_stage stage = IR_STAGE_FRAGMENT; stage-- > 0;) {
        if (state->stages[stage]) {
            return gl_program_at(state, stage);
        }
    }
    return NULL;
}

void gl_program_refresh_uniforms(gl_context *context) {
    gl_program_state *state = &context->program;
    const gl_program *program =
        state->current || !state->pipeline ? state->current : state->pipeline->active;
    gl_executable *executable = program ? program->installed : NULL;
    gl_object_bind(&state->executable, executable);
    state->locations = executable ? executable->locations : NULL;
    state->location_count = executable ? executable->linked->location_count : 0;
}

void gl_program_refresh(gl_context *context) {
    gl_program_state *state = &context->program;
    gl_executable *stages[IR_STAGE_COUNT];
    if (state->current || !state->pipeline) {
        gl_executable_stages(state->current ? state->current->installed : NULL, stages);
    } else {
        gl_pipeline_stages(state->pipeline, stages);
    }

    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        if (state->stages[stage] != stages[stage]) {
            gl_object_bind(&state->stages[stage], stages[stage]);
            context->dirty |= GL_DIRTY_PROGRAM | GL_DIRTY_TEXTURES | GL_DIRTY_BLOCKS;
        }
        if (stages[stage]) {
            gl_subroutines_reset(state, stage);
        }
    }
    gl_program_refresh_uniforms(context);
    /* The same stages may be legal as a program and not as a pipeline, and another context may have
     * set their uniforms. */
    context->dirty |= state->pipeline || context->draw.pipeline_fault ? GL_DIRTY_PROGRAM : 0;
    context->draw.changes |= RENDER_CHANGED_UNIFORMS;
}

void gl_use_program(gl_context *context, GLuint program) {
    if (gl_check_not_capturing(context) && (!program || gl_executable_find(context, program))) {
        gl_program_hold(context, &context->program.current,
                        gl_object_find(context, GL_KIND_PROGRAM, program));
        gl_program_refresh(context);
    }
}

static void forget_mixture(gl_mixture *mixture) {
    render_program_release(mixture->render);
    *mixture = (gl_mixture){0};
}

void gl_program_forget_mixtures(gl_program_state *state) {
    for (size_t index = 0; index < GL_KEPT_MIXTURES; index++) {
        forget_mixture(&state->mixtures[index]);
    }
}

/* Recent mixtures are kept, since each has its own compiled routines. */
static render_program *find_mixture(gl_program_state *state) {
    gl_mixture wanted = {0};
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        wanted.serials[stage] = state->stages[stage] ? state->stages[stage]->serial : 0;
    }
    for (size_t index = 0; index < GL_KEPT_MIXTURES; index++) {
        if (memcmp(state->mixtures[index].serials, wanted.serials, sizeof wanted.serials) == 0) {
            return state->mixtures[index].render;
        }
    }

    wanted.render = gl_stages_join(state->stages);
    if (wanted.render) {
        forget_mixture(&state->mixtures[state->next_mixture]);
        state->mixtures[state->next_mixture] = wanted;
        state->next_mixture = (state->next_mixture + 1) % GL_KEPT_MIXTURES;
    }
    return wanted.render;
}

render_program *gl_program_for_renderer(gl_context *context) {
    gl_program_state *state = &context->program;
    const gl_executable *first = state->stages[IR_STAGE_VERTEX];
    if (!first || state->current) {
        return first ? first->render : NULL;
    }
    render_program *mixture = find_mixture(state);
    if (!mixture) {
        gl_fail(context, OUT_OF_MEMORY);
    }
    return mixture;
}

void gl_program_state_free(gl_context *context) {
    gl_program_state *state = &context->program;
    gl_names_visit(context, GL_KIND_PIPELINE, gl_pipeline_empty);
    gl_program_hold(context, &state->current, NULL);
    gl_program_refresh(context);
    gl_program_forget_mixtures(state);
}
