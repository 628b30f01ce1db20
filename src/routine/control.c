/* The tessellation control routine. A lane is a patch, and its invocations take turns.
 *
 * All of them run up to a barrier before any goes past it. They always take the same order, so even
 * a shader whose invocations race gives the same result at every vector width. */
#include "routine/frame.h"
#include "routine/vertex.h"

#define JOB(field) offsetof(routine_control_job, field)

typedef struct control_routine {
    routine_frame frame;
    ir_value patch;  /* The input that each lane reads. */
    ir_value output; /* The offset of the patch that it writes. */
    ir_value invocation;
    ir_variable saved; /* What each invocation carries across a barrier. */
} control_routine;

static ir_value read_input(void *data, uint32_t slot, ir_value vertex) {
    const control_routine *control = data;
    const routine_frame *frame = &control->frame;
    ir_builder *builder = frame->builder;
    ir_value count = routine_job_word(frame, JOB(patch_vertices));
    vertex = ir_binary(builder, IR_UMIN, vertex, ir_binary_word(builder, IR_SUB, count, 1));
    ir_value entry =
        ir_binary(builder, IR_ADD, vertex, ir_binary(builder, IR_MUL, control->patch, count));

    ir_address record = {.pointer = routine_job_pointer(frame, JOB(inputs))};
    record.offset = routine_job_element(frame, JOB(corners), entry);
    return routine_record_word(builder, record, frame->stage->input.words[slot]);
}

static ir_value read_system(void *data, ir_system_value value) {
    const control_routine *control = data;
    switch (value) {
    case IR_SYSTEM_PRIMITIVE_ID:
        return routine_job_element(&control->frame, JOB(primitive_ids), control->patch);
    case IR_SYSTEM_INVOCATION_ID:
        return control->invocation;
    case IR_SYSTEM_PATCH_VERTICES:
        return routine_job_word(&control->frame, JOB(patch_vertices));
    default:
        return routine_read_system(&control->frame, value);
    }
}

static ir_address output_address(const control_routine *control, uint32_t slot, ir_value vertex) {
    ir_builder *builder = control->frame.builder;
    const routine_stage *stage = control->frame.stage;
    ir_address address = {routine_job_pointer(&control->frame, JOB(patches)), control->output,
                          4U * stage->output.words[slot], true};
    if (slot < IR_SLOT_OUTER_LEVEL) {
        vertex = ir_binary_word(builder, IR_UMIN, vertex, stage->shader.control_vertices - 1);
        address.offset = ir_binary(builder, IR_ADD, address.offset,
                                   ir_binary_word(builder, IR_MUL, vertex, stage->output.size));
        address.displacement += stage->output.patch_size;
    }
    return address;
}

static void write_output(void *data, uint32_t slot, ir_value value) {
    const control_routine *control = data;
    ir_store(control->frame.builder, output_address(control, slot, control->invocation), value,
             IR_NONE);
}

/* A slot that is never written has word 0, which stays zero. */
static ir_value read_output(void *data, uint32_t slot, ir_value vertex) {
    const control_routine *control = data;
    return ir_load(control->frame.builder, output_address(control, slot, vertex));
}

static ir_value saved_index(const control_routine *control, uint32_t number) {
    return ir_binary_word(control->frame.builder, IR_ADD, control->invocation,
                          number * control->frame.stage->shader.control_vertices);
}

static void save(void *data, uint32_t number, ir_value word) {
    const control_routine *control = data;
    ir_set_element(control->frame.builder, control->saved, saved_index(control, number), word);
}

static ir_value restore(void *data, uint32_t number) {
    const control_routine *control = data;
    return ir_get_element(control->frame.builder, control->saved, saved_index(control, number));
}

static void run_phase(control_routine *control, uint32_t phase) {
    static const ir_shader_hooks hooks = {
        .input = read_input,
        .system = read_system,
        .output = write_output,
        .read_output = read_output,
        .save = save,
        .restore = restore,
        ROUTINE_RESOURCE_HOOKS,
    };
    ir_builder *builder = control->frame.builder;
    const ir_shader *shader = &control->frame.stage->shader;
    routine_loop loop = routine_loop_open(builder, ir_word(builder, 0));
    control->invocation = loop.index;
    ir_inline_phase(builder, shader->program, phase, &hooks, control);
    routine_loop_close(&control->frame, loop, 1, ir_word(builder, shader->control_vertices));
}

void routine_build_control(ir_builder *builder, const routine_stage *stage,
                           const routine_key *key) {
    control_routine control = {
        .frame = routine_frame_open(builder, stage, key),
    };
    uint32_t vertices = stage->shader.control_vertices;
    uint32_t patch_size = stage->output.patch_size + vertices * stage->output.size;
    control.saved = ir_declare(builder, IR_TYPE_WORD,
                               base_max_unsigned(stage->usage.saved_words * vertices, 1));

    ir_value count = routine_job_word(&control.frame, JOB(count));
    routine_loop loop = routine_loop_open(builder, ir_word(builder, 0));
    control.patch = routine_lane_item(&control.frame, loop.index, count);
    control.output =
        ir_binary_word(builder, IR_MUL,
                       ir_binary(builder, IR_ADD, loop.index, ir_lane_index(builder)), patch_size);
    for (uint32_t phase = 0, end = ir_phase_count(stage->shader.program); phase < end; phase++) {
        run_phase(&control, phase);
    }
    routine_loop_close(&control.frame, loop, control.frame.lanes, count);
}
