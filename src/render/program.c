#include "render/program.h"

#include "render/batch/batch.h"

static bool copy_stage(routine_stage *stage, ir_stage kind, const ir_shader *shader) {
    if (!shader || !shader->program) {
        stage->shader.stage = kind;
        return true;
    }
    stage->shader = *shader;
    stage->shader.program = ir_program_copy(shader->program);
    ir_shader_find_usage(shader->program, &stage->usage);
    return stage->shader.program != NULL;
}

static bool captures_position(const render_program_source *source) {
    for (uint32_t buffer = 0; buffer < RENDER_MAX_FEEDBACK_BUFFERS; buffer++) {
        for (uint32_t i = 0; i < source->feedback[buffer].slot_count; i++) {
            if (source->feedback[buffer].slots[i] < IR_SLOT_POSITION + 4) {
                return true;
            }
        }
    }
    return false;
}

static void connect_stages(render_program *program, const render_program_source *source) {
    routine_stage *vertex = &program->stages[IR_STAGE_VERTEX];
    routine_stage *geometry = &program->stages[IR_STAGE_GEOMETRY];
    bool has_geometry = geometry->shader.program != NULL;
    vertex->output = routine_layout_for(&vertex->usage, has_geometry || captures_position(source));
    geometry->input = vertex->output;
    geometry->output = routine_layout_for(&geometry->usage, true);
    program->last_vertex_stage = has_geometry ? geometry : vertex;
    program->stages[IR_STAGE_FRAGMENT].input = program->last_vertex_stage->output;
}

static void find_interpolation(render_program *program) {
    const routine_stage *fragment = &program->stages[IR_STAGE_FRAGMENT];
    for (uint32_t slot = 0; slot < IR_SLOT_COUNT; slot++) {
        uint32_t word = fragment->input.words[slot];
        bool is_number = slot == IR_SLOT_LAYER || slot == IR_SLOT_PRIMITIVE_ID;
        if (word) {
            program->interpolation[word] =
                is_number ? (uint8_t)IR_FLAT : fragment->shader.fragment.interpolation[slot];
            program->has_flat_words |= (program->interpolation[word] & IR_FLAT) != 0;
        }
    }
}

static bool find_captured_words(render_program *program, const render_program_source *source) {
    for (uint32_t buffer = 0; buffer < RENDER_MAX_FEEDBACK_BUFFERS; buffer++) {
        program->captured_counts[buffer] = source->feedback[buffer].slot_count;
        program->captured_total += source->feedback[buffer].slot_count;
    }
    uint8_t *word = program->captured_words = base_allocate(program->captured_total);
    for (uint32_t buffer = 0; word && buffer < RENDER_MAX_FEEDBACK_BUFFERS; buffer++) {
        for (uint32_t i = 0; i < source->feedback[buffer].slot_count; i++) {
            *word++ = program->last_vertex_stage->output.words[source->feedback[buffer].slots[i]];
        }
    }
    return word != NULL;
}

render_program *render_program_create(const render_program_source *source) {
    render_program *program = base_allocate(sizeof *program);
    if (!program) {
        return NULL;
    }
    atomic_init(&program->references, 1);
    routine_cache_initialise(&program->routines);

    bool is_whole = true;
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        is_whole &= copy_stage(&program->stages[stage], stage, source->stages[stage]);
    }
    connect_stages(program, source);
    find_interpolation(program);
    if (!is_whole || !find_captured_words(program, source)) {
        render_program_release(program);
        return NULL;
    }
    return program;
}

render_program *render_program_retain(render_program *program) {
    if (program) {
        atomic_fetch_add(&program->references, 1);
    }
    return program;
}

void render_program_release(render_program *program) {
    if (!program || atomic_fetch_sub(&program->references, 1) != 1) {
        return;
    }
    routine_cache_free(&program->routines);
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        ir_program_destroy(program->stages[stage].shader.program);
    }
    base_free(program->captured_words);
    base_free(program);
}
