/* The tessellation evaluation routine. A lane is a point of the domain, and may be any patch's. */
#include "routine/record.h"
#include "routine/vertex.h"

#define JOB(field) offsetof(routine_evaluation_job, field)

typedef struct evaluation_routine {
    routine_frame frame;
    ir_value index; /* Of lane 0 in the job. */
    ir_value outputs[IR_SLOT_COUNT];
} evaluation_routine;

static ir_value job_lanes(const evaluation_routine *evaluation, size_t field) {
    return routine_job_lanes(&evaluation->frame, field, evaluation->index);
}

static ir_value read_input(void *data, uint32_t slot, ir_value vertex) {
    const evaluation_routine *evaluation = data;
    const routine_frame *frame = &evaluation->frame;
    const routine_layout *layout = &frame->stage->input;
    ir_builder *builder = frame->builder;
    ir_address record = {.pointer = routine_job_pointer(frame, JOB(patches))};
    record.offset = job_lanes(evaluation, JOB(patch_offsets));
    if (slot < IR_SLOT_OUTER_LEVEL) {
        ir_value last =
            ir_binary_word(builder, IR_SUB, routine_job_word(frame, JOB(patch_vertices)), 1);
        vertex = ir_binary(builder, IR_UMIN, vertex, last);
        record.offset = ir_binary(builder, IR_ADD, record.offset,
                                  ir_binary_word(builder, IR_MUL, vertex, layout->size));
        record.displacement = layout->patch_size;
    }
    return routine_record_word(builder, record, layout->words[slot]);
}

static ir_value third_coordinate(const evaluation_routine *evaluation) {
    ir_builder *builder = evaluation->frame.builder;
    if (evaluation->frame.stage->shader.tessellation.domain != IR_DOMAIN_TRIANGLES) {
        return ir_float(builder, 0);
    }
    ir_value u = job_lanes(evaluation, JOB(u));
    ir_value rest = ir_binary(builder, IR_FSUB, ir_float(builder, 1), u);
    return ir_binary(builder, IR_FSUB, rest, job_lanes(evaluation, JOB(v)));
}

static ir_value read_system(void *data, ir_system_value value) {
    const evaluation_routine *evaluation = data;
    switch (value) {
    case IR_SYSTEM_TESSELLATION_U:
        return job_lanes(evaluation, JOB(u));
    case IR_SYSTEM_TESSELLATION_V:
        return job_lanes(evaluation, JOB(v));
    case IR_SYSTEM_TESSELLATION_W:
        return third_coordinate(evaluation);
    case IR_SYSTEM_PRIMITIVE_ID:
        return job_lanes(evaluation, JOB(primitive_ids));
    case IR_SYSTEM_PATCH_VERTICES:
        return routine_job_word(&evaluation->frame, JOB(patch_vertices));
    default:
        return routine_read_system(&evaluation->frame, value);
    }
}

static void write_output(void *data, uint32_t slot, ir_value value) {
    ((evaluation_routine *)data)->outputs[slot] = value;
}

void routine_build_evaluation(ir_builder *builder, const routine_stage *stage,
                              const routine_key *key) {
    static const ir_shader_hooks hooks = {
        .input = read_input,
        .system = read_system,
        .output = write_output,
        ROUTINE_RESOURCE_HOOKS,
    };
    evaluation_routine evaluation = {
        .frame = routine_frame_open(builder, stage, key),
    };
    ir_value count = routine_job_word(&evaluation.frame, offsetof(routine_vertex_output, count));
    routine_loop loop = routine_loop_open(builder, ir_word(builder, 0));
    evaluation.index = loop.index;
    routine_lane_item(&evaluation.frame, loop.index, count);
    ir_inline(builder, stage->shader.program, &hooks, &evaluation);
    routine_store_vertex(&evaluation.frame, evaluation.outputs, loop.index);
    routine_loop_close(&evaluation.frame, loop, evaluation.frame.lanes, count);
}
