/* Writes the shader operations. */
#include "ir/shader.h"

static ir_value insert(ir_builder *builder, ir_opcode opcode, uint32_t immediate, ir_value a) {
    ir_instruction instruction = {
        .opcode = (uint8_t)opcode, .immediate = immediate, .operands = {a}};
    return ir_insert(builder, instruction);
}

ir_value ir_input(ir_builder *builder, uint32_t slot, ir_value vertex) {
    return insert(builder, IR_INPUT, slot, vertex);
}

ir_value ir_system(ir_builder *builder, ir_system_value value) {
    return insert(builder, IR_SYSTEM, value, IR_NONE);
}

ir_value ir_uniform(ir_builder *builder, uint32_t block, ir_value byte_offset) {
    return insert(builder, IR_UNIFORM, block, byte_offset);
}

void ir_output(ir_builder *builder, uint32_t slot, ir_value value) {
    insert(builder, IR_OUTPUT, slot, value);
}

void ir_effect(ir_builder *builder, ir_opcode opcode, uint32_t immediate) {
    insert(builder, opcode, immediate, IR_NONE);
}

ir_value ir_read_output(ir_builder *builder, uint32_t slot, ir_value vertex) {
    ir_instruction read = {
        .opcode = IR_READ_OUTPUT, .flags = IR_MUTABLE, .immediate = slot, .operands = {vertex}};
    return ir_insert(builder, read);
}

ir_value ir_interpolate(ir_builder *builder, uint32_t slot, ir_value x, ir_value y) {
    ir_instruction read = {.opcode = IR_INTERPOLATE, .immediate = slot, .operands = {x, y}};
    return ir_insert(builder, read);
}

ir_value ir_interpolate_at_sample(ir_builder *builder, uint32_t slot, ir_value sample) {
    return insert(builder, IR_INTERPOLATE_AT_SAMPLE, slot, sample);
}

ir_value ir_counter(ir_builder *builder, uint32_t binding, ir_value byte_offset, int32_t amount) {
    ir_instruction count = {.opcode = IR_COUNTER,
                            .immediate = binding,
                            .operands = {byte_offset, ir_word(builder, (uint32_t)amount)}};
    return ir_insert(builder, count);
}

ir_value ir_precise(ir_builder *builder, ir_value value) {
    return insert(builder, IR_PRECISE, 0, value);
}
