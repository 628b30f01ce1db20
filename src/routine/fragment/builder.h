/* The parts of the fragment routine's builder. For use inside src/routine/fragment. */
#pragma once

#include "routine/fragment.h"
#include "routine/frame.h"

typedef struct fragment_routine {
    routine_frame frame;
    const routine_fragment_key *key;

    /* Where the vector's lanes are. In spans, `setup`, `row` and `pixel` are uniform. */
    ir_value setup;
    ir_value row, pixel;
    ir_value x, y; /* As floats, in the tile. */
    ir_value coverage;
    uint32_t sample; /* The one being shaded, where each has a run of the shader to itself. */

    ir_variable outputs; /* By ir_fragment_slot. */
    ir_variable is_discarded;
    ir_variable passed;
} fragment_routine;

static inline ir_value fragment_data(const fragment_routine *fragment, size_t field) {
    return ir_field(fragment->frame.builder, fragment->frame.data, field);
}

static inline bool fragment_sets_depth(const fragment_routine *fragment) {
    const routine_stage *stage = fragment->frame.stage;
    return stage->usage.writes[IR_SLOT_DEPTH] && !stage->shader.fragment.tests_early;
}

static inline ir_value fragment_output(const fragment_routine *fragment, uint32_t slot) {
    ir_builder *builder = fragment->frame.builder;
    return ir_get_element(builder, fragment->outputs, ir_word(builder, slot));
}

/* inputs.c: the hooks of ir_shader_hooks, and what the tests need to know of the primitive. */
ir_value routine_fragment_input(void *data, uint32_t slot, ir_value vertex);
ir_value routine_fragment_input_at(void *fragment, uint32_t slot, ir_value x, ir_value y);
ir_value routine_fragment_input_at_sample(void *fragment, uint32_t slot, ir_value sample);
ir_value routine_fragment_system(void *data, ir_system_value value);
ir_value routine_fragment_is_back(const fragment_routine *fragment);
/* The part of each pixel that a smooth line covers. */
ir_value routine_fragment_line_coverage(const fragment_routine *fragment);
ir_value routine_fragment_depth(const fragment_routine *fragment, uint32_t sample);

/* target.c: one sample of each lane's pixel, as words. */
typedef struct fragment_target {
    uint32_t number;
    format_id format;
    uint32_t sample;
} fragment_target;

void routine_target_load(const fragment_routine *fragment, fragment_target target, ir_value *words);
void routine_target_store(const fragment_routine *fragment, fragment_target target,
                          const ir_value *words);

/* tests.c: returns the lanes of `is_covered` that pass the stencil and depth tests. */
ir_value routine_test_sample(const fragment_routine *fragment, uint32_t sample,
                             ir_value is_covered);

/* blend.c */
void routine_write_color(const fragment_routine *fragment, uint32_t target, uint32_t sample,
                         ir_value is_covered);
