/* The stencil and depth tests, where they have to follow the shader. */
#include "routine/fragment/builder.h"

#include "ir/maths.h"

enum {
    STENCIL_MAXIMUM = 0xff
};

static ir_value compare(ir_builder *builder, routine_compare function, ir_value value,
                        ir_value stored) {
    if (function & ROUTINE_GREATER && function != ROUTINE_GREATER) {
        return ir_not(builder, compare(builder, function ^ ROUTINE_ALWAYS, value, stored));
    }
    switch (function) {
    case ROUTINE_LESS:
        return ir_binary(builder, IR_SLESS, value, stored);
    case ROUTINE_EQUAL:
        return ir_binary(builder, IR_EQUAL, value, stored);
    case ROUTINE_LESS_EQUAL:
        return ir_not(builder, ir_binary(builder, IR_SLESS, stored, value));
    case ROUTINE_GREATER:
        return ir_binary(builder, IR_SLESS, stored, value);
    default:
        return ir_bool(builder, false);
    }
}

static ir_value depth_word(const fragment_routine *fragment, uint32_t sample) {
    ir_builder *builder = fragment->frame.builder;
    ir_value depth;
    if (fragment_sets_depth(fragment)) {
        ir_value lowest = fragment_data(fragment, offsetof(routine_fragment_data, lowest_depth));
        ir_value highest = fragment_data(fragment, offsetof(routine_fragment_data, highest_depth));
        depth = ir_fclamp(builder, fragment_output(fragment, IR_SLOT_DEPTH), lowest, highest);
    } else {
        depth = routine_fragment_depth(fragment, sample);
    }

    float scale = routine_depth_scale(fragment->key->depth_format);
    if (scale == 0) {
        return depth;
    }
    return ir_unary(builder, IR_ROUND_TO_INT, ir_binary_float(builder, IR_FMUL, depth, scale));
}

/* Returns where the comparison holds, and writes the depth in those of the candidates. */
static ir_value test_depth(const fragment_routine *fragment, uint32_t sample,
                           ir_value is_candidate) {
    ir_builder *builder = fragment->frame.builder;
    const routine_fragment_key *key = fragment->key;
    if (key->depth_format == FORMAT_NONE) {
        return ir_bool(builder, true);
    }

    fragment_target target = {ROUTINE_DEPTH_TARGET, key->depth_format, sample};
    ir_value stored;
    routine_target_load(fragment, target, &stored);
    ir_value depth = depth_word(fragment, sample);
    ir_value passes = compare(builder, key->depth_compare, depth, stored);
    if (key->writes_depth) {
        stored =
            ir_select(builder, ir_binary(builder, IR_AND, is_candidate, passes), depth, stored);
        routine_target_store(fragment, target, &stored);
    }
    return passes;
}

static ir_value stencil_data(const fragment_routine *fragment, uint32_t face, size_t field) {
    return fragment_data(fragment, offsetof(routine_fragment_data, stencil) +
                                       face * sizeof(routine_stencil_data) + field);
}

static ir_value stencil_passes(const fragment_routine *fragment, uint32_t face, ir_value stored) {
    ir_builder *builder = fragment->frame.builder;
    ir_value mask = stencil_data(fragment, face, offsetof(routine_stencil_data, compare_mask));
    ir_value reference = stencil_data(fragment, face, offsetof(routine_stencil_data, reference));
    reference = ir_binary(builder, IR_AND, reference, mask);
    return compare(builder, fragment->key->stencil[face].compare, reference,
                   ir_binary(builder, IR_AND, stored, mask));
}

/* Bits over the eighth are left for the write mask to drop. */
static ir_value operate(const fragment_routine *fragment, uint32_t face,
                        routine_stencil_operation operation, ir_value stored) {
    ir_builder *builder = fragment->frame.builder;
    ir_value more = ir_binary_word(builder, IR_ADD, stored, 1);
    ir_value less = ir_binary_word(builder, IR_SUB, stored, 1);
    switch (operation) {
    case ROUTINE_STENCIL_ZERO:
        return ir_word(builder, 0);
    case ROUTINE_STENCIL_REPLACE:
        return stencil_data(fragment, face, offsetof(routine_stencil_data, reference));
    case ROUTINE_STENCIL_INCREMENT:
        return ir_binary_word(builder, IR_SMIN, more, STENCIL_MAXIMUM);
    case ROUTINE_STENCIL_DECREMENT:
        return ir_binary_word(builder, IR_SMAX, less, 0);
    case ROUTINE_STENCIL_INVERT:
        return ir_not(builder, stored);
    case ROUTINE_STENCIL_INCREMENT_WRAP:
        return more;
    case ROUTINE_STENCIL_DECREMENT_WRAP:
        return less;
    default:
        return stored;
    }
}

/* The bits of the stored value that a face's operations turn over. */
static ir_value stencil_change(const fragment_routine *fragment, uint32_t face, ir_value stored,
                               ir_value passes_stencil, ir_value passes_depth) {
    ir_builder *builder = fragment->frame.builder;
    const routine_stencil_face *state = &fragment->key->stencil[face];
    ir_value on_pass = operate(fragment, face, state->on_pass, stored);
    ir_value on_depth_fail = operate(fragment, face, state->on_depth_fail, stored);
    ir_value on_stencil_fail = operate(fragment, face, state->on_stencil_fail, stored);

    ir_value value = ir_select(builder, passes_depth, on_pass, on_depth_fail);
    value = ir_select(builder, passes_stencil, value, on_stencil_fail);
    ir_value mask = stencil_data(fragment, face, offsetof(routine_stencil_data, write_mask));
    return ir_binary(builder, IR_AND, ir_binary(builder, IR_XOR, value, stored), mask);
}

ir_value routine_test_sample(const fragment_routine *fragment, uint32_t sample,
                             ir_value is_covered) {
    ir_builder *builder = fragment->frame.builder;
    const routine_fragment_key *key = fragment->key;
    if (!key->tests_stencil) {
        return ir_binary(builder, IR_AND, is_covered, test_depth(fragment, sample, is_covered));
    }

    fragment_target target = {ROUTINE_STENCIL_TARGET, FORMAT_STENCIL8, sample};
    ir_value stored;
    routine_target_load(fragment, target, &stored);
    ir_value is_back = routine_fragment_is_back(fragment);
    ir_value front = stencil_passes(fragment, 0, stored);
    ir_value passes = ir_select(builder, is_back, stencil_passes(fragment, 1, stored), front);
    ir_value is_candidate = ir_binary(builder, IR_AND, is_covered, passes);
    ir_value passes_depth = test_depth(fragment, sample, is_candidate);

    if (routine_writes_stencil(key->stencil[0]) || routine_writes_stencil(key->stencil[1])) {
        front = stencil_change(fragment, 0, stored, passes, passes_depth);
        ir_value back = stencil_change(fragment, 1, stored, passes, passes_depth);
        ir_value change = ir_select(builder, is_back, back, front);
        change = ir_select(builder, is_covered, change, ir_word(builder, 0));
        stored = ir_binary(builder, IR_XOR, stored, change);
        routine_target_store(fragment, target, &stored);
    }
    return ir_binary(builder, IR_AND, is_candidate, passes_depth);
}
