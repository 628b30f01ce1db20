/* Adapts each stage, from the last to the first so that outputs which nothing reads are left out,
 * and joins them for the renderer. */
#include "gl/legacy/fixed/variant.h"

#include "base/memory.h"
#include "gl/legacy/fixed/adapter.h"

typedef struct adaptation {
    gl_variant *variant;
    const gl_adapter_key *key;
    ir_shader shaders[IR_STAGE_COUNT];
    bool wanted[IR_SLOT_COUNT];
} adaptation;

static void destroy_variant(void *object) {
    gl_variant *variant = object;
    render_program_release(variant->render);
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        base_free(variant->stages[stage].state_words);
        base_free(variant->stages[stage].uniforms);
    }
}

/* Words that only dead code read stay in the list: they cost a copy each, and no more. */
static bool lay_out_uniforms(gl_variant *variant, gl_variant_stage *stage, ir_shader *shader) {
    shader->first_uniform = 0;
    shader->uniform_count = stage->own_count + stage->state_count;
    for (uint32_t index = 0; index < stage->state_count; index++) {
        variant->derived |= gl_derived_of_word(stage->state_words[index]);
    }
    if (stage->state_count) {
        stage->uniforms = base_allocate_array(shader->uniform_count, sizeof(uint32_t));
    }
    return !stage->state_count || stage->uniforms;
}

static bool adapt_stage(adaptation *work, const ir_shader *original, const bool *wanted) {
    gl_variant_stage *result = &work->variant->stages[original->stage];
    ir_shader *shader = &work->shaders[original->stage];
    ir_shader_usage usage = {0};
    ir_shader_find_usage(original->program, &usage);
    *result = (gl_variant_stage){.first_own = original->first_uniform,
                                 .own_count = original->uniform_count};

    gl_adapter adapter = {ir_builder_create(), work->key, original, &usage, result,
                          .wanted = wanted};
    *shader = *original;
    shader->program = adapter.builder ? gl_adapt(&adapter) : NULL;
    return shader->program && lay_out_uniforms(work->variant, result, shader);
}

static void choose_interpolation(const gl_adapter_key *key, uint8_t interpolation[IR_SLOT_COUNT]) {
    for (uint32_t slot = IR_SLOT_FRONT_COLOR; slot < IR_SLOT_BACK_COLOR; slot++) {
        if (key->is_flat && (key->is_observed || (interpolation[slot] & IR_BY_SHADE_MODEL))) {
            interpolation[slot] = IR_FLAT;
        }
        interpolation[slot + IR_SLOT_BACK_COLOR - IR_SLOT_FRONT_COLOR] = interpolation[slot];
    }
    interpolation[IR_SLOT_LINE_DISTANCE] = IR_NO_PERSPECTIVE;
}

/* The linker has already removed the user's own varyings that nothing reads. */
static void find_wanted_slots(adaptation *work, const glsl_program *linked) {
    const ir_program *fragment = work->shaders[IR_STAGE_FRAGMENT].program;
    ir_shader_usage usage = {0};
    if (fragment) {
        ir_shader_find_usage(fragment, &usage);
    }
    for (uint32_t slot = 0; slot < IR_SLOT_COUNT; slot++) {
        bool is_optional = slot >= IR_SLOT_FRONT_COLOR && slot < IR_SLOT_EDGE_FLAG;
        work->wanted[slot] = !is_optional || usage.reads[slot] || work->key->is_observed;
    }
    for (uint32_t buffer = 0; buffer < linked->feedback_buffer_count; buffer++) {
        for (uint32_t index = 0; index < linked->feedback[buffer].slot_count; index++) {
            uint32_t slot = linked->feedback[buffer].slots[index];
            if (slot < IR_SLOT_COUNT) {
                work->wanted[slot] = true;
            }
        }
    }
}

static bool adapt_stages(adaptation *work, gl_executable *const stages[IR_STAGE_COUNT]) {
    ir_shader *fragment = &work->shaders[IR_STAGE_FRAGMENT];
    fragment->stage = IR_STAGE_FRAGMENT;
    if (!work->key->is_observed &&
        !adapt_stage(work, gl_executable_stage(stages[IR_STAGE_FRAGMENT], IR_STAGE_FRAGMENT),
                     NULL)) {
        return false;
    }
    choose_interpolation(work->key, fragment->fragment.interpolation);

    bool is_last = true;
    for (ir_stage stage = IR_STAGE_FRAGMENT; stage-- > 0;) {
        if (!stages[stage]) {
            continue;
        }
        if (is_last) {
            find_wanted_slots(work, stages[stage]->linked);
        }
        if (!adapt_stage(work, gl_executable_stage(stages[stage], stage),
                         is_last ? work->wanted : NULL)) {
            return false;
        }
        is_last = false;
    }
    return true;
}

static bool uses_fixed_state(const ir_program *program, const gl_adapter_key *key, bool is_last) {
    ir_shader_usage usage = {0};
    ir_shader_find_usage(program, &usage);
    bool uses = is_last && key->clip_planes &&
                !memchr(usage.writes + IR_SLOT_CLIP_DISTANCE, true, IR_MAX_CLIP_DISTANCES);
    for (uint32_t slot = IR_SLOT_FRONT_COLOR; is_last && slot < IR_SLOT_VARYING; slot++) {
        uses |= usage.writes[slot];
    }
    for (uint32_t index = 0; index < program->count; index++) {
        const ir_instruction *instruction = &program->instructions[index];
        uses |= instruction->opcode == IR_UNIFORM && instruction->immediate == IR_FIXED_STATE_BLOCK;
    }
    return uses;
}

/* A program that would do as well in the core profile keeps its own routines. */
static bool needs_adapting(gl_executable *const stages[IR_STAGE_COUNT], const gl_adapter_key *key) {
    bool is_needed = key->alpha_function || key->clamped_targets || key->sprite_coordinates ||
                     key->has_edge_flags || key->stipples_polygons || key->stipples_lines ||
                     key->smooths_points || key->is_observed;
    bool is_last = true;
    for (ir_stage stage = IR_STAGE_COUNT; !is_needed && stage-- > 0;) {
        const ir_shader *shader = gl_executable_stage(stages[stage], stage);
        const gl_executable *first = stages[IR_STAGE_VERTEX];
        is_needed = shader ? stages[stage] != first ||
                                 uses_fixed_state(shader->program, key,
                                                  is_last && stage != IR_STAGE_FRAGMENT)
                           : gl_executable_stage(first, stage) != NULL;
        is_last &= !shader || stage == IR_STAGE_FRAGMENT;
    }
    return is_needed;
}

gl_variant *gl_variant_create(gl_executable *const stages[IR_STAGE_COUNT],
                              const gl_adapter_key *key) {
    adaptation work = {.variant = gl_object_allocate(sizeof(gl_variant), destroy_variant),
                       .key = key};
    if (!work.variant) {
        return NULL;
    }
    if (!needs_adapting(stages, key)) {
        work.variant->render = render_program_retain(stages[IR_STAGE_VERTEX]->render);
    } else if (adapt_stages(&work, stages)) {
        work.variant->render = gl_stages_join_adapted(stages, work.shaders, key->is_observed);
    }
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        ir_program_destroy(work.shaders[stage].program);
    }
    if (!work.variant->render) {
        gl_object_release(work.variant);
        return NULL;
    }
    return work.variant;
}
