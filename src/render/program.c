/* Joins each stage's outputs to the next one's inputs, and finds what feedback captures. */
#include "render/program.h"

#include "render/batch/batch.h"

static bool copy_stage(routine_stage *stage, ir_stage kind, const ir_shader *shader) {
    stage->shader = shader ? *shader : (ir_shader){.stage = kind};
    if (!stage->shader.program) {
        return true;
    }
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
    return source->is_observed;
}

static bool is_varying(uint32_t slot) {
    return slot >= IR_SLOT_PATCH_VARYING || (slot >= IR_SLOT_VARYING && slot < IR_SLOT_OUTER_LEVEL);
}

static void connect(const routine_stage *earlier, const uint16_t *sources, routine_stage *later) {
    later->input = earlier->output;
    for (uint32_t slot = 0; sources && slot < IR_SLOT_COUNT; slot++) {
        if (is_varying(slot)) {
            later->input.words[slot] =
                sources[slot] < IR_SLOT_COUNT ? earlier->output.words[sources[slot]] : 0;
        }
    }
}

static void connect_stages(render_program *program, const render_program_source *source) {
    routine_stage *last = &program->stages[IR_STAGE_VERTEX];
    for (ir_stage number = IR_STAGE_VERTEX + 1; number < IR_STAGE_COUNT; number++) {
        routine_stage *next = &program->stages[number];
        bool is_fragment = number == IR_STAGE_FRAGMENT;
        if (!next->shader.program && !is_fragment) {
            continue;
        }
        /* A geometry shader's records are moved, and the positions must go with them. */
        bool keeps_position =
            !is_fragment || last->shader.stage == IR_STAGE_GEOMETRY || captures_position(source);
        last->output = routine_layout_for(&last->usage, keeps_position);
        connect(last, source->input_sources[number], next);
        next->is_affine = !last->usage.has_perspective;
        program->last_vertex_stage = last;
        last = next;
    }
}

static void find_interpolation(render_program *program) {
    const routine_stage *fragment = &program->stages[IR_STAGE_FRAGMENT];
    for (uint32_t slot = 0; slot < IR_SLOT_OUTER_LEVEL; slot++) {
        uint32_t word = fragment->input.words[slot];
        bool is_number =
            slot == IR_SLOT_LAYER || slot == IR_SLOT_VIEWPORT || slot == IR_SLOT_PRIMITIVE_ID;
        if (word) {
            program->interpolation[word] |=
                is_number ? (uint8_t)IR_FLAT : fragment->shader.fragment.interpolation[slot];
            program->has_flat_words |= (program->interpolation[word] & IR_FLAT) != 0;
        }
    }
}

/* Fills `words` and `are_skipped`, which have an entry for each slot. */
static void describe_buffer(render_program *program, const uint16_t *slots,
                            render_feedback_layout *layout, uint8_t *words, uint8_t *are_skipped) {
    for (uint32_t i = 0; i < layout->word_count; i++) {
        if (slots[i] == RENDER_NO_SLOT) {
            are_skipped[i] = true;
            layout->are_skipped = are_skipped;
        } else {
            words[i] = program->last_vertex_stage->output.words[slots[i]];
        }
    }
}

static bool find_captures(render_program *program, const render_program_source *source) {
    size_t total = 0;
    for (uint32_t i = 0; i < RENDER_MAX_FEEDBACK_BUFFERS; i++) {
        program->feedback[i].stream = source->feedback[i].stream;
        program->feedback[i].word_count = source->feedback[i].slot_count;
        total += source->feedback[i].slot_count;
    }

    uint8_t *words = program->capture_memory = base_allocate(2 * total);
    for (uint32_t stream = 0; words && stream < IR_MAX_STREAMS; stream++) {
        program->captures[stream].words = words;
        for (uint32_t i = 0; i < RENDER_MAX_FEEDBACK_BUFFERS; i++) {
            render_feedback_layout *layout = &program->feedback[i];
            if (layout->stream == stream) {
                describe_buffer(program, source->feedback[i].slots, layout, words, words + total);
                program->captures[stream].word_count += layout->word_count;
                words += layout->word_count;
            }
        }
    }
    return words != NULL;
}

render_program *render_program_create(const render_program_source *source) {
    render_program *program = base_allocate(sizeof *program);
    if (!program) {
        return NULL;
    }
    atomic_init(&program->references, 1);

    bool is_whole = true;
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        is_whole &= copy_stage(&program->stages[stage], stage, source->stages[stage]);
        program->has_side_effects |= program->stages[stage].usage.has_side_effects;
    }
    for (uint32_t location = 0; location < IR_ATTRIBUTE_COUNT; location++) {
        bool is_read = routine_reads_attribute(&program->stages[IR_STAGE_VERTEX].usage, location);
        program->read_attributes |= (uint32_t)is_read << location;
    }
    connect_stages(program, source);
    find_interpolation(program);
    if (!is_whole || !find_captures(program, source)) {
        render_program_release(program);
        return NULL;
    }
    return program;
}

uint32_t render_program_attributes(const render_program *program) {
    return program->read_attributes;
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
    base_free(program->capture_memory);
    base_free(program);
}
