/* The geometry routine. A lane is an invocation, with a row of records of its own to fill. */
#include "ir/maths.h"
#include "routine/record.h"
#include "routine/vertex.h"

#define JOB(field) offsetof(routine_geometry_job, field)

typedef struct geometry_routine {
    routine_frame frame;
    ir_value index; /* Of lane 0 in the job. */
    ir_value primitive, invocation;
    ir_variable starts_strip;
    ir_value outputs[IR_SLOT_COUNT];
} geometry_routine;

static ir_value read_input(void *data, uint32_t slot, ir_value corner) {
    const geometry_routine *geometry = data;
    const routine_frame *frame = &geometry->frame;
    ir_builder *builder = frame->builder;
    uint32_t corner_count = routine_corner_count(frame->stage->shader.geometry.input);
    ir_value entry = ir_binary_word(builder, IR_MUL, geometry->primitive, corner_count);
    entry = ir_binary(builder, IR_ADD, entry,
                      ir_binary_word(builder, IR_UMIN, corner, corner_count - 1));

    ir_address record = {.pointer = routine_job_pointer(frame, JOB(inputs))};
    record.offset = routine_job_element(frame, JOB(corners), entry);
    return routine_record_word(builder, record, frame->stage->input.words[slot]);
}

static ir_value read_system(void *data, ir_system_value value) {
    const geometry_routine *geometry = data;
    switch (value) {
    case IR_SYSTEM_PRIMITIVE_ID:
        return routine_job_element(&geometry->frame, JOB(primitive_ids), geometry->primitive);
    case IR_SYSTEM_INVOCATION_ID:
        return geometry->invocation;
    default:
        return routine_read_system(&geometry->frame, value);
    }
}

static void write_output(void *data, uint32_t slot, ir_value value) {
    ((geometry_routine *)data)->outputs[slot] = value;
}

/* An entry of an array that the routine writes. */
static ir_address entry_of(const routine_frame *frame, size_t field, ir_value index,
                           uint32_t size) {
    ir_value array = routine_job_pointer(frame, field);
    return (ir_address){array, ir_binary_word(frame->builder, IR_MUL, index, size), 0, true};
}

/* Rows are stored in every lane. The counts stay in memory, where only active lanes advance them,
 * so an inactive lane writes to a record that it has not emitted yet, and no harm is done. */
static void emit_vertex(geometry_routine *geometry, uint32_t stream) {
    const routine_frame *frame = &geometry->frame;
    ir_builder *builder = frame->builder;
    uint32_t maximum = frame->stage->shader.geometry.max_vertices;
    ir_value row = ir_binary(builder, IR_ADD, geometry->index, ir_lane_index(builder));
    ir_value count = ir_load_lanes(builder, entry_of(frame, JOB(emitted), geometry->index, 4));
    ir_value record =
        ir_binary(builder, IR_ADD, count, ir_binary_word(builder, IR_MUL, row, maximum + 1));
    routine_store_record(frame, geometry->outputs,
                         entry_of(frame, JOB(records), record, frame->stage->output.size));

    ir_value flags = ir_binary_word(builder, IR_OR, ir_get(builder, geometry->starts_strip),
                                    stream << ROUTINE_STREAM_SHIFT);
    ir_store(builder, entry_of(frame, JOB(strip_flags), record, 4), flags, IR_NONE);
    ir_set(builder, geometry->starts_strip, ir_word(builder, 0));

    count = ir_binary_word(builder, IR_UMIN, ir_binary_word(builder, IR_ADD, count, 1), maximum);
    ir_store(builder, entry_of(frame, JOB(emitted), row, 4), count, IR_NONE);
    memset(geometry->outputs, 0, sizeof geometry->outputs);
}

static void start_strip(const geometry_routine *geometry) {
    ir_builder *builder = geometry->frame.builder;
    ir_set(builder, geometry->starts_strip, ir_word(builder, ROUTINE_STARTS_STRIP));
}

static void act(void *geometry, ir_opcode opcode, uint32_t stream) {
    if (opcode == IR_EMIT_VERTEX) {
        emit_vertex(geometry, stream);
    } else {
        start_strip(geometry);
    }
}

static void find_invocation(geometry_routine *geometry, ir_value count) {
    const routine_frame *frame = &geometry->frame;
    ir_builder *builder = frame->builder;
    ir_value each = ir_word(builder, routine_invocation_count(&frame->stage->shader));
    ir_value number = routine_lane_item(frame, geometry->index, count);
    number = ir_binary(builder, IR_ADD, number, routine_job_word(frame, JOB(first)));
    geometry->primitive = ir_unsigned_divide(builder, number, each);
    geometry->invocation = ir_unsigned_remainder(builder, number, each);
}

void routine_build_geometry(ir_builder *builder, const routine_stage *stage,
                            const routine_key *key) {
    static const ir_shader_hooks hooks = {
        .input = read_input,
        .system = read_system,
        .output = write_output,
        .effect = act,
        ROUTINE_RESOURCE_HOOKS,
    };
    geometry_routine geometry = {
        .frame = routine_frame_open(builder, stage, key),
    };
    geometry.starts_strip = ir_declare(builder, IR_TYPE_WORD, 1);

    ir_value count = routine_job_word(&geometry.frame, JOB(count));
    routine_loop loop = routine_loop_open(builder, ir_word(builder, 0));
    geometry.index = loop.index;
    find_invocation(&geometry, count);
    start_strip(&geometry);
    ir_address emitted = entry_of(&geometry.frame, JOB(emitted), loop.index, 4);
    ir_store_lanes(builder, emitted, ir_word(builder, 0));
    ir_inline(builder, stage->shader.program, &hooks, &geometry);
    routine_loop_close(&geometry.frame, loop, geometry.frame.lanes, count);
}
