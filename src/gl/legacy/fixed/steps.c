/* The fixed-function steps that follow the last vertex stage, and that surround the fragment
 * shader. */
#include "gl/legacy/fixed/adapter.h"

#include "ir/maths.h"

#define STATE(member) offsetof(gl_fixed_uniforms, member)

enum {
    ALPHA_SLOT = IR_SLOT_COLOR + 3
};

static bool is_among(uint32_t slot, uint32_t first, uint32_t end) {
    return slot >= first && slot < end;
}

static ir_value output_or_zero(const gl_adapter *adapter, uint32_t slot) {
    return adapter->outputs[slot] ? adapter->outputs[slot] : ir_word(adapter->builder, 0);
}

static bool writes_any(const ir_shader_usage *usage, uint32_t first, uint32_t count) {
    return memchr(usage->writes + first, true, count) != NULL;
}

/* A shader that gives no gl_ClipVertex is clipped by its position, as programs expect. */
static void add_clip_distances(gl_adapter *adapter) {
    ir_builder *builder = adapter->builder;
    bool has_vertex = writes_any(adapter->usage, IR_SLOT_CLIP_VERTEX, 4);
    uint32_t vertex = has_vertex ? IR_SLOT_CLIP_VERTEX : IR_SLOT_POSITION;
    for (uint32_t rest = adapter->key->clip_planes; rest; rest &= rest - 1) {
        uint32_t plane = (uint32_t)__builtin_ctz(rest);
        ir_value sum = ir_float(builder, 0);
        for (uint32_t i = 0; i < 4; i++) {
            ir_value factor = gl_adapter_state(adapter, STATE(built_in.clip_planes) +
                                                            sizeof(float) * (4 * plane + i));
            sum = ir_ternary(builder, IR_FMA, factor, output_or_zero(adapter, vertex + i), sum);
        }
        adapter->outputs[IR_SLOT_CLIP_DISTANCE + plane] = sum;
    }
}

void gl_finish_vertex(gl_adapter *adapter) {
    ir_builder *builder = adapter->builder;
    const gl_adapter_key *key = adapter->key;
    ir_value *outputs = adapter->outputs;
    if (!writes_any(adapter->usage, IR_SLOT_CLIP_DISTANCE, IR_MAX_CLIP_DISTANCES)) {
        add_clip_distances(adapter);
    }
    if (key->has_edge_flags && adapter->shader->stage == IR_STAGE_VERTEX) {
        outputs[IR_SLOT_EDGE_FLAG] =
            ir_input(builder, ir_attribute_slot(IR_ATTRIBUTE_EDGE_FLAG, 0), IR_NONE);
    }
    if (key->stipples_lines) {
        outputs[IR_SLOT_LINE_DISTANCE] = ir_float(builder, 0);
    }

    for (uint32_t slot = 0; slot < IR_SLOT_COUNT; slot++) {
        bool is_clamped = key->clamps_vertex_colors &&
                          is_among(slot, IR_SLOT_FRONT_COLOR, IR_SLOT_TEXTURE_COORDINATE);
        if (outputs[slot] && adapter->wanted[slot]) {
            ir_output(builder, slot,
                      is_clamped ? ir_saturate(builder, outputs[slot]) : outputs[slot]);
        }
        outputs[slot] = IR_NONE;
    }
}

static ir_value sprite_coordinate(ir_builder *builder, uint32_t component) {
    if (component < 2) {
        return ir_system(builder, component ? IR_SYSTEM_POINT_T : IR_SYSTEM_POINT_S);
    }
    return ir_float(builder, component == 3 ? 1 : 0);
}

ir_value gl_adapt_fragment_input(gl_adapter *adapter, uint32_t slot,
                                 const gl_input_request *request) {
    ir_builder *builder = adapter->builder;
    uint32_t coordinate = slot - IR_SLOT_TEXTURE_COORDINATE;
    if (is_among(slot, IR_SLOT_TEXTURE_COORDINATE, IR_SLOT_FOG) &&
        (adapter->key->sprite_coordinates >> coordinate / 4 & 1)) {
        return sprite_coordinate(builder, coordinate % 4);
    }
    ir_value value = request->read(builder, slot, request);
    if (adapter->key->is_two_sided && is_among(slot, IR_SLOT_FRONT_COLOR, IR_SLOT_BACK_COLOR)) {
        ir_value back =
            request->read(builder, slot + IR_SLOT_BACK_COLOR - IR_SLOT_FRONT_COLOR, request);
        ir_value is_back =
            ir_binary_word(builder, IR_EQUAL, ir_system(builder, IR_SYSTEM_FRONT_FACING), 0);
        value = ir_select(builder, is_back, back, value);
    }
    return value;
}

static void discard_unless(ir_builder *builder, ir_value is_kept) {
    ir_if(builder, ir_not(builder, is_kept));
    ir_effect(builder, IR_DISCARD, 0);
    ir_end_if(builder);
}

/* `position` is a float that is not negative, and `size` a power of two. */
static ir_value wrap(ir_builder *builder, ir_value position, uint32_t size) {
    return ir_binary_word(builder, IR_AND, ir_unary(builder, IR_FLOAT_TO_INT, position), size - 1);
}

static void stipple(ir_builder *builder, ir_value pattern, ir_value bit) {
    ir_value shifted = ir_binary(builder, IR_SHIFT_RIGHT, pattern, bit);
    discard_unless(
        builder, ir_binary_word(builder, IR_EQUAL, ir_binary_word(builder, IR_AND, shifted, 1), 1));
}

static void stipple_polygon(gl_adapter *adapter) {
    ir_builder *builder = adapter->builder;
    ir_value row = wrap(builder, ir_system(builder, IR_SYSTEM_FRAGMENT_Y), GL_STIPPLE_SIDE);
    ir_value pattern =
        gl_adapter_state_element(adapter, STATE(polygon_stipple), GL_STIPPLE_SIDE, row);
    stipple(builder, pattern,
            wrap(builder, ir_system(builder, IR_SYSTEM_FRAGMENT_X), GL_STIPPLE_SIDE));
}

/* The nudge keeps a line that starts on a pixel's centre from rounding into the bit before. */
static void stipple_line(gl_adapter *adapter) {
    ir_builder *builder = adapter->builder;
    ir_value distance = ir_binary_float(builder, IR_FADD,
                                        ir_input(builder, IR_SLOT_LINE_DISTANCE, IR_NONE), 0x1p-6F);
    ir_value position =
        ir_binary(builder, IR_FMUL, distance, gl_adapter_state(adapter, STATE(line_stipple_step)));
    ir_value pattern = gl_adapter_state(adapter, STATE(line_stipple));
    stipple(builder, pattern, wrap(builder, position, 16));
}

/* A pixel's coverage falls from one to zero over the pixel's width that straddles the circle. */
static void smooth_point(gl_adapter *adapter) {
    ir_builder *builder = adapter->builder;
    ir_value s = ir_binary_float(builder, IR_FSUB, ir_system(builder, IR_SYSTEM_POINT_S), 0.5F);
    ir_value t = ir_binary_float(builder, IR_FSUB, ir_system(builder, IR_SYSTEM_POINT_T), 0.5F);
    ir_value square = ir_ternary(builder, IR_FMA, s, s, ir_binary(builder, IR_FMUL, t, t));
    ir_value radius = ir_unary(builder, IR_FSQRT, square);
    ir_value inside = ir_binary(builder, IR_FSUB, ir_float(builder, 0.5F), radius);
    inside = ir_binary(builder, IR_FDIV, inside, ir_derivative_x(builder, s));
    ir_value coverage = ir_saturate(builder, ir_binary_float(builder, IR_FADD, inside, 0.5F));

    discard_unless(builder, ir_binary(builder, IR_FLESS, ir_float(builder, 0), coverage));
    if (adapter->outputs[ALPHA_SLOT]) {
        adapter->outputs[ALPHA_SLOT] =
            ir_binary(builder, IR_FMUL, adapter->outputs[ALPHA_SLOT], coverage);
    }
}

static ir_value tested_alpha(const gl_adapter *adapter, ir_value alpha) {
    ir_builder *builder = adapter->builder;
    alpha = adapter->key->clamps_alpha ? ir_saturate(builder, alpha) : alpha;
    return adapter->key->rounds_alpha
               ? ir_unary(builder, IR_ROUND, ir_binary_float(builder, IR_FMUL, alpha, UINT8_MAX))
               : alpha;
}

static void test_alpha(gl_adapter *adapter) {
    ir_builder *builder = adapter->builder;
    ir_value alpha =
        tested_alpha(adapter, adapter->outputs[ALPHA_SLOT] ? adapter->outputs[ALPHA_SLOT]
                                                           : ir_float(builder, 1));
    ir_value reference = tested_alpha(adapter, gl_adapter_state(adapter, STATE(alpha_reference)));
    ir_value is_less = ir_binary(builder, IR_FLESS, alpha, reference);
    ir_value is_equal = ir_binary(builder, IR_FEQUAL, alpha, reference);
    const ir_value outcomes[] = {is_less, is_equal, ir_binary(builder, IR_FLESS, reference, alpha)};

    /* A function's distance from GL_NEVER has a bit for each outcome that passes. */
    ir_value passes = ir_bool(builder, false);
    for (uint32_t i = 0; i < BASE_COUNT(outcomes); i++) {
        if ((adapter->key->alpha_function - GL_NEVER) >> i & 1) {
            passes = ir_binary(builder, IR_OR, passes, outcomes[i]);
        }
    }
    discard_unless(builder, passes);
}

void gl_finish_fragment(gl_adapter *adapter) {
    const gl_adapter_key *key = adapter->key;
    if (key->stipples_polygons) {
        stipple_polygon(adapter);
    }
    if (key->stipples_lines) {
        stipple_line(adapter);
    }
    if (key->smooths_points) {
        smooth_point(adapter);
    }
    if (key->alpha_function) {
        test_alpha(adapter);
    }

    uint32_t clamped = adapter->shader->fragment.broadcasts_color ? key->clamped_targets != 0
                                                                  : key->clamped_targets;
    for (uint32_t slot = 0; slot < IR_FRAGMENT_SLOT_COUNT; slot++) {
        ir_value value = adapter->outputs[slot];
        if (value) {
            ir_output(adapter->builder, slot,
                      clamped >> slot / 4 & 1 ? ir_saturate(adapter->builder, value) : value);
        }
    }
}
