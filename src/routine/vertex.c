/* The vertex routine. A lane is a vertex, and may belong to any instance. */
#include "routine/vertex.h"

#include "ir/maths.h"
#include "routine/pixel.h"
#include "routine/record.h"

enum {
    HIGH_WORD_OF_ONE = 0x3ff00000,
    USUAL_STRIDE = 32,
};

typedef struct vertex_routine {
    routine_frame frame;
    ir_value index; /* Of lane 0 in the job. */
    ir_value inputs[IR_SLOT_COUNT];
    ir_value outputs[IR_SLOT_COUNT];
} vertex_routine;

static ir_value job_lanes(const vertex_routine *vertex, size_t field) {
    return routine_job_lanes(&vertex->frame, field, vertex->index);
}

static ir_value element_of(const vertex_routine *vertex, routine_attribute_rate rate,
                           ir_value attribute) {
    ir_builder *builder = vertex->frame.builder;
    if (rate == ROUTINE_EACH_VERTEX) {
        return job_lanes(vertex, offsetof(routine_vertex_job, elements));
    }
    ir_value element = job_lanes(vertex, offsetof(routine_vertex_job, instances));
    if (rate == ROUTINE_DIVIDED) {
        ir_value divisor = ir_field(builder, attribute, offsetof(routine_attribute, divisor));
        element = ir_unsigned_divide(builder, element, divisor);
    }
    ir_value base =
        ir_field(builder, vertex->frame.job, offsetof(routine_vertex_job, base_instance));
    return ir_binary(builder, IR_ADD, element, base);
}

/* An element that the array lacks gets the address of its last. */
static ir_address locate(ir_builder *builder, ir_value attribute, ir_value element,
                         ir_value *is_inside) {
    element = ir_binary(builder, IR_SUB, element,
                        ir_field(builder, attribute, offsetof(routine_attribute, first)));
    ir_value last = ir_field(builder, attribute, offsetof(routine_attribute, last));
    ir_value stride = ir_field(builder, attribute, offsetof(routine_attribute, stride));
    ir_value clamped = ir_binary(builder, IR_UMIN, element, last);
    *is_inside = ir_binary(builder, IR_EQUAL, element, clamped);
    return (ir_address){
        .pointer = ir_pointer_field(builder, attribute, offsetof(routine_attribute, bytes)),
        .offset = ir_binary(builder, IR_MUL, clamped, stride),
    };
}

/* Elements mostly rise, so later vectors will want what lies some way past this one's first. */
static void prefetch_array(const vertex_routine *vertex, ir_value attribute) {
    const routine_frame *frame = &vertex->frame;
    ir_value first =
        routine_job_element(frame, offsetof(routine_vertex_job, elements), vertex->index);
    ir_value is_inside;
    ir_address later = locate(frame->builder, attribute, first, &is_inside);
    later.displacement = BASE_PREFETCH_DISTANCE;
    ir_prefetch(frame->builder, later, frame->lanes * USUAL_STRIDE);
}

static void fetch_array(const vertex_routine *vertex, const routine_attribute_key *key,
                        ir_value attribute, ir_value *components) {
    ir_builder *builder = vertex->frame.builder;
    if (key->rate == ROUTINE_EACH_VERTEX) {
        prefetch_array(vertex, attribute);
    }

    ir_value is_inside;
    ir_address address =
        locate(builder, attribute, element_of(vertex, key->rate, attribute), &is_inside);
    ir_value words[ROUTINE_MAX_PIXEL_WORDS];
    for (uint32_t word = 0; 4 * word < key->layout.size; word++) {
        if (word % 4 == 0) {
            address.displacement = 4 * word;
            routine_load_rows(builder, address, words + word);
        }
        words[word] = ir_select(builder, is_inside, words[word], ir_word(builder, 0));
    }
    if (key->layout.channels[0].bits == 64 && format_is_integer(&key->layout)) {
        memcpy(components, words, sizeof(ir_value) * key->layout.size / 4);
    } else {
        routine_unpack(builder, &key->layout, words, components);
    }
}

static void fetch(vertex_routine *vertex, uint32_t location) {
    const routine_frame *frame = &vertex->frame;
    ir_builder *builder = frame->builder;
    const routine_attribute_key *key =
        &((const routine_vertex_key *)frame->key)->attributes[location];

    ir_value attributes = routine_job_pointer(frame, offsetof(routine_vertex_job, attributes));
    ir_value attribute = ir_binary_word(builder, IR_POINTER_ADD, attributes,
                                        location * (uint32_t)sizeof(routine_attribute));

    ir_value words[ROUTINE_MAX_PIXEL_WORDS];
    for (uint32_t i = 0; i < ROUTINE_MAX_PIXEL_WORDS; i++) {
        words[i] = key->rate == ROUTINE_CONSTANT
                       ? ir_field(builder, attribute, offsetof(routine_attribute, values) + 4 * i)
                       : ir_word(builder, i == ROUTINE_MAX_PIXEL_WORDS - 1 ? HIGH_WORD_OF_ONE : 0);
    }
    if (key->rate != ROUTINE_CONSTANT) {
        fetch_array(vertex, key, attribute, words);
    }
    for (uint32_t i = 0; i < routine_attribute_words(location); i++) {
        vertex->inputs[ir_attribute_slot(location, i)] = words[i];
    }
}

static ir_value read_input(void *data, uint32_t slot, ir_value corner) {
    (void)corner;
    return ((const vertex_routine *)data)->inputs[slot];
}

static ir_value read_system(void *data, ir_system_value value) {
    const vertex_routine *vertex = data;
    switch (value) {
    case IR_SYSTEM_VERTEX_ID:
        return job_lanes(vertex, offsetof(routine_vertex_job, vertex_ids));
    case IR_SYSTEM_INSTANCE_ID:
        return job_lanes(vertex, offsetof(routine_vertex_job, instances));
    case IR_SYSTEM_BASE_VERTEX:
        return routine_job_word(&vertex->frame, offsetof(routine_vertex_job, base_vertex));
    case IR_SYSTEM_BASE_INSTANCE:
        return routine_job_word(&vertex->frame, offsetof(routine_vertex_job, base_instance));
    case IR_SYSTEM_DRAW_ID:
        return routine_job_word(&vertex->frame, offsetof(routine_vertex_job, draw_id));
    default:
        return routine_read_system(&vertex->frame, value);
    }
}

static void write_output(void *data, uint32_t slot, ir_value value) {
    ((vertex_routine *)data)->outputs[slot] = value;
}

void routine_build_vertex(ir_builder *builder, const routine_stage *stage, const routine_key *key) {
    static const ir_shader_hooks hooks = {
        .input = read_input,
        .system = read_system,
        .output = write_output,
        ROUTINE_RESOURCE_HOOKS,
    };
    vertex_routine vertex = {
        .frame = routine_frame_open(builder, stage, key),
    };
    ir_value count = routine_job_word(&vertex.frame, offsetof(routine_vertex_output, count));
    routine_loop loop = routine_loop_open(builder, ir_word(builder, 0));
    vertex.index = loop.index;
    routine_lane_item(&vertex.frame, loop.index, count);
    for (uint32_t location = 0; location < IR_ATTRIBUTE_COUNT; location++) {
        if (routine_reads_attribute(&stage->usage, location)) {
            fetch(&vertex, location);
        }
    }
    ir_inline(builder, stage->shader.program, &hooks, &vertex);
    routine_store_vertex(&vertex.frame, vertex.outputs, loop.index);
    routine_loop_close(&vertex.frame, loop, vertex.frame.lanes, count);
}
