/* Vertex records: where each output goes, and the IR that projects a vertex and stores it. */
#include "routine/record.h"

#include "ir/maths.h"
#include "routine/vertex.h"

#include <float.h>

routine_layout routine_layout_for(const ir_shader_usage *usage, bool keeps_position) {
    routine_layout layout = {0};
    uint32_t next = ROUTINE_HEAD_WORDS;

    /* Varyings come first, so that the fragment routine reads the fewest rows. */
    for (uint32_t i = 0; i < IR_SLOT_OUTER_LEVEL; i++) {
        uint32_t slot = (IR_SLOT_VARYING + i) % IR_SLOT_OUTER_LEVEL;
        bool is_position = slot < IR_SLOT_POSITION + 4;
        if (is_position ? keeps_position : usage->writes[slot]) {
            layout.words[slot] = (uint8_t)next++;
        }
    }
    layout.size = (uint32_t)base_align(4 * next, 16);

    next = ROUTINE_LEVELS_WORD;
    for (uint32_t slot = IR_SLOT_OUTER_LEVEL; slot < IR_SLOT_COUNT; slot++) {
        if (slot < IR_SLOT_PATCH_VARYING || usage->writes[slot]) {
            layout.words[slot] = (uint8_t)next++;
        }
    }
    layout.patch_size = (uint32_t)base_align(4 * next, 16);
    return layout;
}

/* An index past the last viewport chooses the first. */
static ir_value viewport_field(const routine_frame *frame, const ir_value *slots, size_t field,
                               uint32_t axis) {
    ir_builder *builder = frame->builder;
    ir_value index = slots[IR_SLOT_VIEWPORT];
    index = ir_select(builder, ir_binary_word(builder, IR_ULESS, index, IR_MAX_VIEWPORTS), index,
                      ir_word(builder, 0));
    ir_address address = {
        .pointer = ir_pointer_field(builder, frame->data, offsetof(routine_vertex_data, viewports)),
        .displacement = (uint32_t)(field + sizeof(float) * axis),
    };
    address.offset = ir_binary_word(builder, IR_MUL, index, sizeof(routine_viewport));
    return ir_load(builder, address);
}

/* Each test asks whether the vertex is inside, so that a NaN is outside. */
static ir_value plane_bit(ir_builder *builder, routine_clip_plane plane, ir_value low,
                          ir_value high) {
    ir_value is_inside = ir_binary(builder, IR_FLESS_EQUAL, low, high);
    return ir_select(builder, is_inside, ir_word(builder, 0), ir_word(builder, 1U << plane));
}

static ir_value eye_bit(ir_builder *builder, ir_value w) {
    ir_value usable = ir_fclamp(builder, w, ir_float(builder, ROUTINE_SMALLEST_W),
                                ir_float(builder, ROUTINE_LARGEST_W));
    return ir_select(builder, ir_binary(builder, IR_EQUAL, w, usable), ir_word(builder, 0),
                     ir_word(builder, 1U << ROUTINE_PLANE_EYE));
}

static ir_value outside_planes(const routine_frame *frame, const ir_value *slots) {
    ir_builder *builder = frame->builder;
    const routine_vertex_key *key = (const routine_vertex_key *)frame->key;
    const ir_value *position = slots + IR_SLOT_POSITION;
    ir_value w = position[3];
    ir_value bits[ROUTINE_PLANE_COUNT];
    uint32_t count = 0;

    for (uint32_t axis = 0; axis < 2; axis++) {
        ir_value low = viewport_field(frame, slots, offsetof(routine_viewport, low), axis);
        ir_value high = viewport_field(frame, slots, offsetof(routine_viewport, high), axis);
        bits[count++] = plane_bit(builder, ROUTINE_PLANE_LEFT + 2 * axis,
                                  ir_binary(builder, IR_FMUL, low, w), position[axis]);
        bits[count++] = plane_bit(builder, ROUTINE_PLANE_RIGHT + 2 * axis, position[axis],
                                  ir_binary(builder, IR_FMUL, high, w));
    }
    if (!key->clamps_depth) {
        ir_value low = viewport_field(frame, slots, offsetof(routine_viewport, low), 2);
        bits[count++] = plane_bit(builder, ROUTINE_PLANE_NEAR, ir_binary(builder, IR_FMUL, low, w),
                                  position[2]);
        bits[count++] = plane_bit(builder, ROUTINE_PLANE_FAR, position[2], w);
    } else {
        /* Clipping then drops a depth that is not finite, as it does any other coordinate. */
        bits[count++] = plane_bit(builder, ROUTINE_PLANE_EYE, ir_fabs(builder, position[2]),
                                  ir_float(builder, FLT_MAX));
    }
    for (uint32_t i = 0; i < IR_MAX_CLIP_DISTANCES; i++) {
        if (key->clip_distances >> i & 1) {
            bits[count++] = plane_bit(builder, ROUTINE_PLANE_USER + i, ir_float(builder, 0),
                                      slots[IR_SLOT_CLIP_DISTANCE + i]);
        }
    }

    ir_value planes = eye_bit(builder, w);
    for (uint32_t i = 0; i < count; i++) {
        planes = ir_binary(builder, IR_OR, planes, bits[i]);
    }
    return planes;
}

/* Fills a routine_vertex. */
static void project(const routine_frame *frame, const ir_value *slots, ir_value head[4]) {
    ir_builder *builder = frame->builder;
    const ir_value *position = slots + IR_SLOT_POSITION;
    head[3] = ir_binary(builder, IR_FDIV, ir_float(builder, 1), position[3]);
    for (uint32_t axis = 0; axis < 3; axis++) {
        ir_value normalised = ir_binary(builder, IR_FMUL, position[axis], head[3]);
        head[axis] =
            ir_ternary(builder, IR_FMA, normalised,
                       viewport_field(frame, slots, offsetof(routine_viewport, scale), axis),
                       viewport_field(frame, slots, offsetof(routine_viewport, offset), axis));
    }

    ir_value planes = outside_planes(frame, slots);
    ir_value is_inside = ir_binary_word(builder, IR_EQUAL, planes, 0);
    head[0] = ir_select(builder, is_inside, ir_unary(builder, IR_ROUND_TO_INT, head[0]),
                        ir_word(builder, (uint32_t)ROUTINE_OUTSIDE));
    head[1] = ir_select(builder, is_inside, ir_unary(builder, IR_ROUND_TO_INT, head[1]), planes);
}

void routine_store_record(const routine_frame *frame, const ir_value slots[IR_SLOT_COUNT],
                          ir_address address) {
    ir_builder *builder = frame->builder;
    const routine_layout *layout = &frame->stage->output;
    bool projects = ((const routine_vertex_key *)frame->key)->projects;
    ir_value zero = ir_word(builder, 0);

    ir_value values[IR_SLOT_OUTER_LEVEL];
    ir_value words[ROUTINE_MAX_RECORD_WORDS];
    for (uint32_t word = 0; word < ROUTINE_MAX_RECORD_WORDS; word++) {
        words[word] = zero;
    }
    for (uint32_t slot = 0; slot < IR_SLOT_OUTER_LEVEL; slot++) {
        values[slot] = slots[slot] ? slots[slot] : zero;
        if (layout->words[slot]) {
            words[layout->words[slot]] = values[slot];
        }
    }
    if (projects) {
        project(frame, values, words);
    }

    for (uint32_t word = projects ? 0 : ROUTINE_HEAD_WORDS; 4 * word < layout->size; word += 4) {
        address.displacement = 4 * word;
        routine_store_rows(builder, address, words + word);
    }
}

/* Each lane's place in an array of `size` bytes to a vertex, which the job holds at `field`. */
static ir_address output_address(const routine_frame *frame, size_t field, ir_value index,
                                 uint32_t size) {
    ir_builder *builder = frame->builder;
    ir_value start = ir_binary_word(builder, IR_MUL, index, size);
    ir_value first = ir_binary(builder, IR_POINTER_ADD, routine_job_pointer(frame, field), start);
    return (ir_address){.pointer = first,
                        .offset = ir_binary_word(builder, IR_MUL, ir_lane_index(builder), size)};
}

void routine_store_vertex(const routine_frame *frame, const ir_value slots[IR_SLOT_COUNT],
                          ir_value index) {
    const routine_layout *layout = &frame->stage->output;
    if (!layout->words[IR_SLOT_POSITION]) {
        ir_value position[4];
        for (uint32_t i = 0; i < 4; i++) {
            position[i] = slots[IR_SLOT_POSITION + i] ? slots[IR_SLOT_POSITION + i]
                                                      : ir_word(frame->builder, 0);
        }
        routine_store_rows(frame->builder,
                           output_address(frame, offsetof(routine_vertex_output, positions), index,
                                          sizeof(float[4])),
                           position);
    }
    ir_address records =
        output_address(frame, offsetof(routine_vertex_output, records), index, layout->size);
    /* Records go to memory that no cache holds, in an order that the processor cannot follow. */
    ir_address later = {.pointer = records.pointer, .displacement = BASE_PREFETCH_DISTANCE};
    ir_prefetch(frame->builder, later, frame->lanes * layout->size);
    routine_store_record(frame, slots, records);
}
