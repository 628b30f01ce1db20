/* Copies a stage through ir_inline, with hooks that move its uniforms and hold back its outputs
 * for steps.c. */
#include "gl/legacy/fixed/adapter.h"

#include "base/memory.h"
#include "ir/passes.h"

/* Returns the place of the first. */
static uint32_t append_state(gl_adapter *adapter, uint32_t first, uint32_t count) {
    gl_variant_stage *result = adapter->result;
    uint32_t place = result->state_count;
    if (!base_reserve(&result->state_words, &result->state_capacity, place + count,
                      sizeof(uint16_t))) {
        adapter->has_failed = true;
        return 0;
    }
    for (uint32_t word = first; word < first + count; word++) {
        result->state_words[result->state_count++] = (uint16_t)word;
        adapter->places[word] = (uint16_t)result->state_count;
    }
    return place;
}

static ir_value offset_of_place(const gl_adapter *adapter, uint32_t place) {
    return ir_word(adapter->builder,
                   (uint32_t)sizeof(uint32_t) * (adapter->result->own_count + place));
}

ir_value gl_adapter_state(gl_adapter *adapter, size_t offset) {
    uint32_t word = (uint32_t)base_min_size(offset / sizeof(uint32_t), GL_FIXED_WORDS - 1);
    uint32_t place =
        adapter->places[word] ? adapter->places[word] - 1U : append_state(adapter, word, 1);
    return ir_uniform(adapter->builder, 0, offset_of_place(adapter, place));
}

ir_value gl_adapter_state_element(gl_adapter *adapter, size_t offset, uint32_t count,
                                  ir_value index) {
    ir_builder *builder = adapter->builder;
    uint32_t first = (uint32_t)(offset / sizeof(uint32_t));
    bool is_there = adapter->places[first] != 0;
    for (uint32_t i = 1; i < count; i++) {
        is_there &= adapter->places[first + i] == adapter->places[first] + i;
    }
    uint32_t place = is_there ? adapter->places[first] - 1U : append_state(adapter, first, count);
    index = ir_binary_word(builder, IR_SHIFT_LEFT, index, 2);
    return ir_uniform(builder, 0,
                      ir_binary(builder, IR_ADD, index, offset_of_place(adapter, place)));
}

static ir_builder *builder_of(void *adapter) {
    return ((gl_adapter *)adapter)->builder;
}

/* Nothing says how far a dynamic index reaches, so it brings all of the built-in uniforms. */
static ir_value copy_uniform(void *data, uint32_t block, ir_value offset) {
    gl_adapter *adapter = data;
    ir_builder *builder = adapter->builder;
    uint32_t constant;
    if (block == 0) {
        offset = ir_binary_word(builder, IR_SUB, offset,
                                (uint32_t)sizeof(uint32_t) * adapter->result->first_own);
    }
    if (block != IR_FIXED_STATE_BLOCK) {
        return ir_uniform(builder, block, offset);
    }
    if (ir_is_constant(builder, offset, &constant)) {
        return gl_adapter_state(adapter, constant);
    }
    return gl_adapter_state_element(adapter, 0, sizeof(glsl_fixed_state) / sizeof(uint32_t),
                                    ir_binary_word(builder, IR_SHIFT_RIGHT, offset, 2));
}

static ir_value read_plainly(ir_builder *builder, uint32_t slot, const gl_input_request *request) {
    return ir_input(builder, slot, request->first);
}

static ir_value read_at_offset(ir_builder *builder, uint32_t slot,
                               const gl_input_request *request) {
    return ir_interpolate(builder, slot, request->first, request->second);
}

static ir_value read_at_sample(ir_builder *builder, uint32_t slot,
                               const gl_input_request *request) {
    return ir_interpolate_at_sample(builder, slot, request->first);
}

static ir_value copy_input(void *data, uint32_t slot, ir_value vertex) {
    gl_adapter *adapter = data;
    if (adapter->shader->stage != IR_STAGE_FRAGMENT) {
        return ir_input(adapter->builder, slot, vertex);
    }
    return gl_adapt_fragment_input(adapter, slot,
                                   &(gl_input_request){read_plainly, vertex, IR_NONE});
}

static ir_value copy_interpolation(void *adapter, uint32_t slot, ir_value x, ir_value y) {
    return gl_adapt_fragment_input(adapter, slot, &(gl_input_request){read_at_offset, x, y});
}

static ir_value copy_sample_interpolation(void *adapter, uint32_t slot, ir_value sample) {
    return gl_adapt_fragment_input(adapter, slot,
                                   &(gl_input_request){read_at_sample, sample, IR_NONE});
}

static void copy_output(void *data, uint32_t slot, ir_value value) {
    gl_adapter *adapter = data;
    if (adapter->wanted || adapter->shader->stage == IR_STAGE_FRAGMENT) {
        adapter->outputs[slot] = value;
    } else {
        ir_output(adapter->builder, slot, value);
    }
}

static void copy_effect(void *data, ir_opcode opcode, uint32_t immediate) {
    gl_adapter *adapter = data;
    if (opcode == IR_EMIT_VERTEX) {
        gl_finish_vertex(adapter);
    }
    ir_effect(adapter->builder, opcode, immediate);
}

static ir_value copy_system(void *adapter, ir_system_value value) {
    return ir_system(builder_of(adapter), value);
}

static void copy_texture(void *adapter, const ir_texture_request *request, ir_value result[4]) {
    ir_texture(builder_of(adapter), request, result);
}

static ir_value copy_read_output(void *adapter, uint32_t slot, ir_value vertex) {
    return ir_read_output(builder_of(adapter), slot, vertex);
}

static ir_value copy_counter(void *adapter, uint32_t binding, ir_value offset, int32_t amount) {
    return ir_counter(builder_of(adapter), binding, offset, amount);
}

static void copy_image(void *adapter, const ir_image_request *request, ir_value result[4]) {
    ir_image(builder_of(adapter), request, result);
}

ir_program *gl_adapt(gl_adapter *adapter) {
    static const ir_shader_hooks hooks = {
        .input = copy_input,
        .system = copy_system,
        .uniform = copy_uniform,
        .output = copy_output,
        .texture = copy_texture,
        .effect = copy_effect,
        .read_output = copy_read_output,
        .interpolate = copy_interpolation,
        .interpolate_at_sample = copy_sample_interpolation,
        .counter = copy_counter,
        .image = copy_image,
    };
    ir_stage stage = adapter->shader->stage;
    ir_inline(adapter->builder, adapter->shader->program, &hooks, adapter);
    if (stage == IR_STAGE_FRAGMENT) {
        gl_finish_fragment(adapter);
    } else if (adapter->wanted && stage != IR_STAGE_GEOMETRY) {
        gl_finish_vertex(adapter);
    }

    ir_program *program = ir_finish(adapter->builder);
    if (program && (adapter->has_failed || !ir_optimise(&program))) {
        ir_program_destroy(program);
        return NULL;
    }
    return program;
}
