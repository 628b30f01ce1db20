/* From the shader's colour to a target's bits: blending, logic operations and write masks. */
#include "routine/fragment/builder.h"

#include "ir/maths.h"
#include "routine/pixel.h"

enum {
    ALPHA = 3
};

/* The colours that a factor can name. Each has two pairs of factors: its colour's and its alpha's.
 */
enum {
    SOURCE,
    DESTINATION,
    CONSTANT,
    SECOND,
    COLOR_COUNT
};

typedef struct blend_inputs {
    ir_builder *builder;
    ir_value colors[COLOR_COUNT][4];
    const format_layout *layout;
} blend_inputs;

/* Fixed-point targets blend values that are within their range. */
static ir_value clamp_for(const blend_inputs *inputs, ir_value value) {
    ir_builder *builder = inputs->builder;
    switch (inputs->layout->channels[0].number) {
    case FORMAT_UNORM:
        return ir_saturate(builder, value);
    case FORMAT_SNORM:
        return ir_fclamp(builder, value, ir_float(builder, -1), ir_float(builder, 1));
    default:
        return value;
    }
}

/* The value has been clamped and the result is not, so for a signed format it may reach two. */
static ir_value one_minus(const blend_inputs *inputs, ir_value value) {
    return ir_binary(inputs->builder, IR_FSUB, ir_float(inputs->builder, 1), value);
}

static ir_value factor_value(const blend_inputs *inputs, routine_blend_factor factor,
                             uint32_t channel) {
    ir_builder *builder = inputs->builder;
    if (factor == ROUTINE_FACTOR_ONE ||
        (factor == ROUTINE_FACTOR_ALPHA_SATURATE && channel == ALPHA)) {
        return ir_float(builder, 1);
    }
    if (factor == ROUTINE_FACTOR_ALPHA_SATURATE) {
        return ir_binary(builder, IR_FMIN, inputs->colors[SOURCE][ALPHA],
                         one_minus(inputs, inputs->colors[DESTINATION][ALPHA]));
    }
    uint32_t number = factor - ROUTINE_FACTOR_SOURCE_COLOR;
    ir_value value = inputs->colors[number / 4][number & 2 ? ALPHA : channel];
    return number & 1 ? one_minus(inputs, value) : value;
}

/* Adds or subtracts a weighted colour. A factor of zero drops its term, even an infinite one. */
static ir_value accumulate(const blend_inputs *inputs, ir_value sum, ir_opcode opcode,
                           ir_value color, routine_blend_factor factor, uint32_t channel) {
    ir_builder *builder = inputs->builder;
    if (factor == ROUTINE_FACTOR_ZERO) {
        return sum;
    }
    ir_value weight = factor_value(inputs, factor, channel);
    if (!sum && opcode == IR_FMA) {
        return factor == ROUTINE_FACTOR_ONE ? color : ir_binary(builder, IR_FMUL, color, weight);
    }
    return ir_ternary(builder, opcode, color, weight, sum ? sum : ir_float(builder, 0));
}

static ir_value blend_channel(const blend_inputs *inputs, routine_blend_function function,
                              uint32_t channel) {
    ir_value source = inputs->colors[SOURCE][channel];
    ir_value destination = inputs->colors[DESTINATION][channel];
    if (function.equation == ROUTINE_BLEND_MIN || function.equation == ROUTINE_BLEND_MAX) {
        ir_opcode opcode = function.equation == ROUTINE_BLEND_MIN ? IR_FMIN : IR_FMAX;
        return ir_binary(inputs->builder, opcode, source, destination);
    }

    ir_opcode source_sign = function.equation == ROUTINE_BLEND_REVERSE_SUBTRACT ? IR_FNMA : IR_FMA;
    ir_opcode destination_sign = function.equation == ROUTINE_BLEND_SUBTRACT ? IR_FNMA : IR_FMA;
    ir_value sum = accumulate(inputs, IR_NONE, source_sign, source, function.source, channel);
    sum = accumulate(inputs, sum, destination_sign, destination, function.destination, channel);
    return sum ? sum : ir_float(inputs->builder, 0);
}

/* Brings a blend of UNORM colours into their range. Most need less than a whole clamp. */
static ir_value limit_unorm(ir_builder *builder, routine_blend_function function, ir_value value) {
    bool weights_add_up_to_one = (function.source ^ function.destination) == 1;
    bool has_one_term =
        function.source == ROUTINE_FACTOR_ZERO || function.destination == ROUTINE_FACTOR_ZERO;
    if (function.equation != ROUTINE_BLEND_ADD) {
        return ir_saturate(builder, value);
    }
    return weights_add_up_to_one || has_one_term ? value
                                                 : ir_binary_float(builder, IR_FMIN, value, 1);
}

static void blend(const fragment_routine *fragment, const routine_blend *state,
                  const format_layout *layout, const ir_value *stored, ir_value color[4]) {
    blend_inputs inputs = {.builder = fragment->frame.builder, .layout = layout};
    routine_unpack(inputs.builder, layout, stored, inputs.colors[DESTINATION]);
    for (uint32_t i = 0; i < 4; i++) {
        size_t constant = offsetof(routine_fragment_data, blend_color) + sizeof(float) * i;
        inputs.colors[SOURCE][i] = clamp_for(&inputs, color[i]);
        inputs.colors[CONSTANT][i] = clamp_for(&inputs, fragment_data(fragment, constant));
        inputs.colors[SECOND][i] =
            clamp_for(&inputs, fragment_output(fragment, IR_SLOT_SECOND_COLOR + i));
    }
    if (fragment->key->alpha_to_one) {
        inputs.colors[SECOND][ALPHA] = ir_float(inputs.builder, 1);
    }
    for (uint32_t i = 0; i < 4; i++) {
        routine_blend_function function = i == ALPHA ? state->alpha : state->color;
        color[i] = blend_channel(&inputs, function, i);
        if (layout->channels[i].number == FORMAT_UNORM) {
            color[i] = limit_unorm(inputs.builder, function, color[i]);
        }
    }
}

static ir_value apply_logic(ir_builder *builder, uint32_t logic, ir_value source,
                            ir_value destination) {
    ir_value result = ir_word(builder, 0);
    for (uint32_t term = 0; term < 4; term++) {
        if (logic >> term & 1) {
            ir_value first = term & 2 ? ir_not(builder, source) : source;
            ir_value both = ir_binary(builder, term & 1 ? IR_AND_NOT : IR_AND, first, destination);
            result = ir_binary(builder, IR_OR, result, both);
        }
    }
    return result;
}

static void shader_color(const fragment_routine *fragment, uint32_t target,
                         const format_layout *layout, ir_value color[4]) {
    const routine_stage *stage = fragment->frame.stage;
    uint32_t first = IR_SLOT_COLOR + (stage->shader.fragment.broadcasts_color ? 0 : 4 * target);
    for (uint32_t i = 0; i < 4; i++) {
        color[i] = fragment_output(fragment, first + i);
    }
    if (format_is_integer(layout)) {
        if (!stage->usage.writes[first + ALPHA]) {
            color[ALPHA] = ir_word(fragment->frame.builder, 1);
        }
    } else if (fragment->key->alpha_to_one) {
        color[ALPHA] = ir_float(fragment->frame.builder, 1);
    }
}

void routine_write_color(const fragment_routine *fragment, uint32_t target, uint32_t sample,
                         ir_value is_covered) {
    ir_builder *builder = fragment->frame.builder;
    const routine_fragment_key *key = fragment->key;
    const routine_blend *state = &key->colors[target].blend;
    fragment_target place = {target, key->colors[target].format, sample};
    format_layout layout = format_layouts[place.format];
    bool uses_logic = key->uses_logic && routine_takes_logic(&layout, key->converts_srgb);
    if (!key->converts_srgb) {
        layout = format_without_srgb(layout);
    }

    ir_value color[4];
    ir_value stored[4];
    ir_value words[ROUTINE_MAX_PIXEL_WORDS];
    shader_color(fragment, target, &layout, color);
    if (key->smooths_lines && !format_is_integer(&layout)) {
        color[ALPHA] =
            ir_binary(builder, IR_FMUL, color[ALPHA], routine_fragment_line_coverage(fragment));
    }
    routine_target_load(fragment, place, stored);
    if (state->enabled) {
        blend(fragment, state, &layout, stored, color);
        routine_pack_in_range(builder, &layout, color, words);
    } else {
        routine_pack(builder, &layout, color, words);
    }

    for (uint32_t i = 0; 4 * i < layout.size; i++) {
        uint32_t written = routine_channel_bits(&layout, state->write_mask, i);
        if (uses_logic) {
            words[i] = apply_logic(builder, key->logic, words[i], stored[i]);
        }
        if (uses_logic || written != routine_channel_bits(&layout, ROUTINE_ALL_CHANNELS, i)) {
            ir_value change = ir_binary(builder, IR_XOR, words[i], stored[i]);
            change = ir_binary_word(builder, IR_AND, change, written);
            words[i] = ir_binary(builder, IR_XOR, stored[i], change);
        }
        words[i] = ir_select(builder, is_covered, words[i], stored[i]);
    }
    routine_target_store(fragment, place, words);
}
