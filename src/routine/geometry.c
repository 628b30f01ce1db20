/* The geometry routine. A lane is an input primitive, with a row of records of its own to fill. */
#include "routine/record.h"
#include "routine/vertex.h"

typedef struct geometry_routine {
    routine_frame frame;
    ir_value index;     /* Of lane 0 in the job. */
    ir_value primitive; /* Each lane's. */
    ir_variable starts_strip;
    ir_value outputs[IR_SLOT_COUNT];
} geometry_routine;

static ir_value job_pointer(const geometry_routine *geometry, size_t field) {
    return ir_pointer_field(geometry->frame.builder, geometry->frame.job, field);
}

static ir_value times_four(ir_builder *builder, ir_value value) {
    return ir_binary_word(builder, IR_SHIFT_LEFT, value, 2);
}

static ir_value read_input(void *data, uint32_t slot, ir_value corner) {
    const geometry_routine *geometry = data;
    ir_builder *builder = geometry->frame.builder;
    const routine_stage *stage = geometry->frame.stage;
    uint32_t word = stage->input.words[slot];
    if (!word) {
        return ir_word(builder, 0);
    }

    uint32_t corner_count = routine_corner_count(stage->shader.geometry.input);
    ir_value entry = ir_binary(builder, IR_ADD,
                               ir_binary_word(builder, IR_MUL, geometry->primitive, corner_count),
                               ir_binary_word(builder, IR_UMIN, corner, corner_count - 1));
    ir_address corners = {.pointer = job_pointer(geometry, offsetof(routine_geometry_job, corners)),
                          .offset = times_four(builder, entry)};
    ir_address row = {.pointer = job_pointer(geometry, offsetof(routine_geometry_job, inputs)),
                      .offset = ir_load(builder, corners),
                      .displacement = 4 * (word & ~3U)};
    ir_value words[4];
    routine_load_rows(builder, row, words);
    return words[word % 4];
}

static ir_value read_system(void *data, ir_system_value value) {
    const geometry_routine *geometry = data;
    if (value == IR_SYSTEM_PRIMITIVE_ID) {
        return routine_job_lanes(&geometry->frame, offsetof(routine_geometry_job, primitive_ids),
                                 geometry->index);
    }
    return routine_read_system(&geometry->frame, value);
}

static void write_output(void *data, uint32_t slot, ir_value value) {
    ((geometry_routine *)data)->outputs[slot] = value;
}

static ir_address emitted_counts(const geometry_routine *geometry, ir_value primitive) {
    return (ir_address){.pointer = job_pointer(geometry, offsetof(routine_geometry_job, emitted)),
                        .offset = times_four(geometry->frame.builder, primitive),
                        .is_mutable = true};
}

/* Rows are stored in every lane. The counts stay in memory, where only active lanes advance them,
 * so an inactive lane writes to a record that it has not emitted yet, and no harm is done. */
static void emit_vertex(geometry_routine *geometry) {
    ir_builder *builder = geometry->frame.builder;
    const routine_stage *stage = geometry->frame.stage;
    uint32_t maximum = stage->shader.geometry.max_vertices;

    ir_value count = ir_load_lanes(builder, emitted_counts(geometry, geometry->index));
    ir_value record = ir_binary(builder, IR_ADD, count,
                                ir_binary_word(builder, IR_MUL, geometry->primitive, maximum + 1));
    ir_address records = {.pointer = job_pointer(geometry, offsetof(routine_geometry_job, records)),
                          .offset = ir_binary_word(builder, IR_MUL, record, stage->output.size)};
    routine_store_record(&geometry->frame, geometry->outputs, records);

    ir_address flags = {.pointer =
                            job_pointer(geometry, offsetof(routine_geometry_job, strip_flags)),
                        .offset = times_four(builder, record)};
    ir_store(builder, flags, ir_get(builder, geometry->starts_strip), IR_NONE);
    ir_set(builder, geometry->starts_strip, ir_word(builder, 0));

    count = ir_binary_word(builder, IR_UMIN, ir_binary_word(builder, IR_ADD, count, 1), maximum);
    ir_store(builder, emitted_counts(geometry, geometry->primitive), count, IR_NONE);
    memset(geometry->outputs, 0, sizeof geometry->outputs);
}

static void act(void *data, ir_opcode opcode, uint32_t immediate) {
    (void)immediate;
    geometry_routine *geometry = data;
    if (opcode == IR_EMIT_VERTEX) {
        emit_vertex(geometry);
    } else {
        ir_builder *builder = geometry->frame.builder;
        ir_set(builder, geometry->starts_strip, ir_word(builder, 1));
    }
}

void routine_build_geometry(ir_builder *builder, const routine_stage *stage,
                            const routine_key *key) {
    static const ir_shader_hooks hooks = {
        .input = read_input,
        .system = read_system,
        .uniform = routine_read_uniform,
        .output = write_output,
        .texture = routine_read_texture,
        .effect = act,
    };
    geometry_routine geometry = {
        .frame = routine_frame_open(builder, stage, key, offsetof(routine_vertex_data, resources)),
        .starts_strip = ir_declare(builder, IR_TYPE_WORD, 1),
    };

    ir_value count = ir_field(builder, geometry.frame.job, offsetof(routine_geometry_job, count));
    routine_loop loop = routine_loop_open(builder, ir_word(builder, 0));
    geometry.index = loop.index;
    geometry.primitive = ir_binary(builder, IR_ADD, loop.index, ir_lane_index(builder));
    ir_set(builder, geometry.starts_strip, ir_word(builder, 1));
    ir_store_lanes(builder, emitted_counts(&geometry, loop.index), ir_word(builder, 0));
    ir_inline(builder, stage->shader.program, &hooks, &geometry);
    routine_loop_close(builder, loop, geometry.frame.lanes, count);
}
