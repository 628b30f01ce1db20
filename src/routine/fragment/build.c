/* The fragment routine's loops, and the order of its steps. */
#include "routine/fragment/builder.h"

#include "ir/maths.h"

static void write_output(void *data, uint32_t slot, ir_value value) {
    const fragment_routine *fragment = data;
    ir_builder *builder = fragment->frame.builder;
    ir_set_element(builder, fragment->outputs, ir_word(builder, slot), value);
}

static void discard(void *data, ir_opcode opcode, uint32_t immediate) {
    const fragment_routine *fragment = data;
    ir_builder *builder = fragment->frame.builder;
    (void)opcode;
    (void)immediate;
    ir_set(builder, fragment->is_discarded, ir_bool(builder, true));
    ir_set(builder, fragment->frame.may_act, ir_bool(builder, false));
}

/* The lanes whose results are needed, by their own pixel or by a derivative in their quad. */
static ir_value is_needed(const fragment_routine *fragment) {
    ir_builder *builder = fragment->frame.builder;
    ir_value coverage = fragment->coverage;
    if (routine_needs_quads(fragment->frame.stage, fragment->frame.key)) {
        coverage = ir_binary(builder, IR_OR, coverage,
                             ir_shuffle(builder, coverage, coverage, IR_PATTERN(1, 0, 3, 2)));
        coverage = ir_binary(builder, IR_OR, coverage,
                             ir_shuffle(builder, coverage, coverage, IR_PATTERN(2, 3, 0, 1)));
    }
    return routine_has_bits(builder, coverage, 0xff);
}

static void run_shader(fragment_routine *fragment) {
    static const ir_shader_hooks hooks = {
        .input = routine_fragment_input,
        .system = routine_fragment_system,
        .output = write_output,
        .effect = discard,
        .interpolate = routine_fragment_input_at,
        .interpolate_at_sample = routine_fragment_input_at_sample,
        ROUTINE_RESOURCE_HOOKS,
    };
    ir_builder *builder = fragment->frame.builder;
    const routine_stage *stage = fragment->frame.stage;
    ir_set(builder, fragment->is_discarded, ir_bool(builder, false));
    ir_set(builder, fragment->frame.may_act, routine_has_bits(builder, fragment->coverage, 0xff));
    for (uint32_t slot = 0; slot < IR_FRAGMENT_SLOT_COUNT; slot++) {
        bool is_alpha = slot < IR_SLOT_DEPTH && slot % 4 == 3;
        write_output(fragment, slot, ir_float(builder, is_alpha ? 1 : 0));
    }
    if (!stage->shader.program) {
        return;
    }

    /* Outside its primitive a lane's inputs may be wild, and keep a loop going for no one. */
    bool is_guarded = stage->usage.has_loops && fragment->key->shape != ROUTINE_SPANS;
    if (is_guarded) {
        ir_if(builder, is_needed(fragment));
    }
    ir_inline(builder, stage->shader.program, &hooks, fragment);
    if (is_guarded) {
        ir_end_if(builder);
    }
}

static ir_value sample_is_covered(const fragment_routine *fragment, uint32_t sample) {
    ir_builder *builder = fragment->frame.builder;
    const routine_fragment_key *key = fragment->key;
    ir_value is_covered = routine_has_bits(builder, fragment->coverage, 1U << sample);
    if (key->multisamples && fragment->frame.stage->usage.writes[IR_SLOT_SAMPLE_MASK]) {
        ir_value mask = fragment_output(fragment, IR_SLOT_SAMPLE_MASK);
        is_covered =
            ir_binary(builder, IR_AND, is_covered, routine_has_bits(builder, mask, 1U << sample));
    }
    if (key->alpha_to_coverage) {
        float threshold = ((float)sample + 0.5F) / (float)key->samples;
        ir_value is_opaque = ir_binary(builder, IR_FLESS, ir_float(builder, threshold),
                                       fragment_output(fragment, IR_SLOT_COLOR + 3));
        is_covered = ir_binary(builder, IR_AND, is_covered, is_opaque);
    }
    return ir_binary(builder, IR_AND_NOT, is_covered, ir_get(builder, fragment->is_discarded));
}

static ir_value test_and_count(const fragment_routine *fragment, uint32_t sample,
                               ir_value is_covered) {
    ir_builder *builder = fragment->frame.builder;
    ir_value passes = routine_test_sample(fragment, sample, is_covered);
    if (fragment->key->counts_samples) {
        ir_value one = ir_select(builder, passes, ir_word(builder, 1), ir_word(builder, 0));
        ir_set(builder, fragment->passed,
               ir_binary(builder, IR_ADD, ir_get(builder, fragment->passed), one));
    }
    return passes;
}

/* Leaves in the coverage only the samples that pass. */
static void test_early(fragment_routine *fragment, uint32_t samples) {
    ir_builder *builder = fragment->frame.builder;
    ir_value coverage = ir_word(builder, 0);
    for (uint32_t rest = samples; rest; rest &= rest - 1) {
        uint32_t sample = (uint32_t)__builtin_ctz(rest);
        ir_value passes = test_and_count(
            fragment, sample, routine_has_bits(builder, fragment->coverage, 1U << sample));
        ir_value bit =
            ir_select(builder, passes, ir_word(builder, 1U << sample), ir_word(builder, 0));
        coverage = ir_binary(builder, IR_OR, coverage, bit);
    }
    fragment->coverage = coverage;
}

static void finish_sample(const fragment_routine *fragment, uint32_t sample) {
    ir_value passes = sample_is_covered(fragment, sample);
    if (!fragment->frame.stage->shader.fragment.tests_early) {
        passes = test_and_count(fragment, sample, passes);
    }
    for (uint32_t target = 0; target < IR_MAX_COLORS; target++) {
        if (fragment->key->colors[target].format != FORMAT_NONE) {
            routine_write_color(fragment, target, sample, passes);
        }
    }
}

/* Runs the shader once, for a set of samples. */
static void shade_samples(fragment_routine *fragment, uint32_t samples) {
    if (fragment->frame.stage->shader.fragment.tests_early) {
        test_early(fragment, samples);
    }
    run_shader(fragment);
    for (uint32_t rest = samples; rest; rest &= rest - 1) {
        finish_sample(fragment, (uint32_t)__builtin_ctz(rest));
    }
}

static void shade_vector(fragment_routine *fragment) {
    const routine_fragment_key *key = fragment->key;
    if (!key->shades_each_sample) {
        shade_samples(fragment, key->shape == ROUTINE_SPANS ? 1 : key->sample_mask);
        return;
    }
    ir_value coverage = fragment->coverage;
    for (uint32_t rest = key->sample_mask; rest; rest &= rest - 1) {
        fragment->sample = (uint32_t)__builtin_ctz(rest);
        fragment->coverage =
            ir_binary_word(fragment->frame.builder, IR_AND, coverage, 1U << fragment->sample);
        shade_samples(fragment, 1U << fragment->sample);
    }
}

static void shade_span(fragment_routine *fragment, ir_value span) {
    const routine_frame *frame = &fragment->frame;
    ir_builder *builder = frame->builder;
    fragment->setup = ir_field(builder, span, offsetof(routine_span, setup));
    fragment->row = ir_field(builder, span, offsetof(routine_span, row));
    fragment->coverage = ir_word(builder, (1U << fragment->key->samples) - 1);
    ir_value row_y = ir_unary(builder, IR_INT_TO_FLOAT,
                              ir_binary_word(builder, IR_MUL, fragment->row, FORMAT_BLOCK_SIDE));
    ir_value end = ir_field(builder, span, offsetof(routine_span, end_pixel));

    routine_loop loop =
        routine_loop_open(builder, ir_field(builder, span, offsetof(routine_span, first_pixel)));
    fragment->pixel = loop.index;
    fragment->x = routine_job_lanes(frame, offsetof(routine_fragment_job, pixel_x), loop.index);
    fragment->y = routine_job_lanes(frame, offsetof(routine_fragment_job, pixel_y), loop.index);
    fragment->y = ir_binary(builder, IR_FADD, fragment->y, row_y);
    shade_vector(fragment);
    routine_loop_close(frame, loop, frame->lanes, end);
}

static void shade_spans(fragment_routine *fragment, ir_value count) {
    ir_builder *builder = fragment->frame.builder;
    ir_value spans =
        ir_pointer_field(builder, fragment->frame.job, offsetof(routine_fragment_job, spans));
    routine_loop loop = routine_loop_open(builder, ir_word(builder, 0));
    ir_value offset = ir_binary_word(builder, IR_MUL, loop.index, sizeof(routine_span));
    shade_span(fragment, ir_binary(builder, IR_POINTER_ADD, spans, offset));
    routine_loop_close(&fragment->frame, loop, 1, count);
}

static ir_value place_byte(ir_builder *builder, ir_value place, uint32_t shift) {
    return ir_binary_word(builder, IR_AND, ir_binary_word(builder, IR_SHIFT_RIGHT, place, shift),
                          0xff);
}

static void shade_quads(fragment_routine *fragment, ir_value count) {
    const routine_frame *frame = &fragment->frame;
    ir_builder *builder = frame->builder;
    routine_loop loop = routine_loop_open(builder, ir_word(builder, 0));
    ir_value place = routine_job_lanes(frame, offsetof(routine_fragment_job, places), loop.index);
    ir_value y = place_byte(builder, place, ROUTINE_PLACE_Y);

    fragment->setup =
        routine_job_lanes(frame, offsetof(routine_fragment_job, lane_setups), loop.index);
    fragment->row = ir_binary_word(builder, IR_SHIFT_RIGHT, y, 2);
    fragment->pixel = place_byte(builder, place, ROUTINE_PLACE_PIXEL);
    fragment->x = ir_unary(builder, IR_INT_TO_FLOAT, place_byte(builder, place, ROUTINE_PLACE_X));
    fragment->y = ir_unary(builder, IR_INT_TO_FLOAT, y);
    fragment->coverage = ir_binary_word(builder, IR_SHIFT_RIGHT, place, ROUTINE_PLACE_COVERAGE);
    shade_vector(fragment);
    routine_loop_close(frame, loop, frame->lanes, count);
}

void routine_build_fragment(ir_builder *builder, const routine_stage *stage,
                            const routine_key *key) {
    fragment_routine fragment = {
        .frame = routine_frame_open(builder, stage, key),
        .key = (const routine_fragment_key *)key,
    };
    fragment.outputs = ir_declare(builder, IR_TYPE_WORD, IR_FRAGMENT_SLOT_COUNT);
    fragment.is_discarded = ir_declare(builder, IR_TYPE_BOOL, 1);
    fragment.passed = ir_declare(builder, IR_TYPE_WORD, 1);

    ir_value count = ir_field(builder, fragment.frame.job, offsetof(routine_fragment_job, count));
    if (fragment.key->shape == ROUTINE_SPANS) {
        shade_spans(&fragment, count);
    } else {
        shade_quads(&fragment, count);
    }

    if (fragment.key->counts_samples) {
        ir_address passed = {.pointer = fragment.frame.job,
                             .displacement = offsetof(routine_fragment_job, passed)};
        ir_store_lanes(builder, passed, ir_get(builder, fragment.passed));
    }
}
