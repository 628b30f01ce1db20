/* The builder's short ways to write ir_insert. */
#include "ir/builder_state.h"

ir_value ir_word(ir_builder *builder, uint32_t bits) {
    return ir_constant(builder, IR_TYPE_WORD, bits);
}

ir_value ir_float(ir_builder *builder, float value) {
    return ir_word(builder, base_float_bits(value));
}

ir_value ir_bool(ir_builder *builder, bool value) {
    return ir_constant(builder, IR_TYPE_BOOL, value);
}

ir_value ir_ternary(ir_builder *builder, ir_opcode opcode, ir_value a, ir_value b, ir_value c) {
    return ir_insert(builder, (ir_instruction){.opcode = (uint8_t)opcode, .operands = {a, b, c}});
}

ir_value ir_unary(ir_builder *builder, ir_opcode opcode, ir_value a) {
    return ir_ternary(builder, opcode, a, IR_NONE, IR_NONE);
}

ir_value ir_binary(ir_builder *builder, ir_opcode opcode, ir_value a, ir_value b) {
    return ir_ternary(builder, opcode, a, b, IR_NONE);
}

ir_value ir_binary_word(ir_builder *builder, ir_opcode opcode, ir_value a, uint32_t b) {
    return ir_binary(builder, opcode, a, ir_word(builder, b));
}

ir_value ir_binary_float(ir_builder *builder, ir_opcode opcode, ir_value a, float b) {
    return ir_binary(builder, opcode, a, ir_float(builder, b));
}

ir_value ir_exact(ir_builder *builder, ir_opcode opcode, ir_value a, ir_value b) {
    ir_instruction exact = {.opcode = (uint8_t)opcode, .flags = IR_EXACT, .operands = {a, b}};
    return ir_insert(builder, exact);
}

ir_value ir_not(ir_builder *builder, ir_value a) {
    bool is_bool = ir_type_of(builder, a) == IR_TYPE_BOOL;
    return ir_binary(builder, IR_XOR, a, is_bool ? ir_bool(builder, true) : ir_word(builder, ~0U));
}

ir_value ir_select(ir_builder *builder, ir_value condition, ir_value if_true, ir_value if_false) {
    return ir_ternary(builder, IR_SELECT, condition, if_true, if_false);
}

ir_value ir_lane_index(ir_builder *builder) {
    return ir_unary(builder, IR_LANE_INDEX, IR_NONE);
}

static ir_value with_immediate(ir_builder *builder, ir_opcode opcode, ir_value a, ir_value b,
                               uint32_t immediate) {
    ir_instruction instruction = {
        .opcode = (uint8_t)opcode, .immediate = immediate, .operands = {a, b}};
    return ir_insert(builder, instruction);
}

ir_value ir_shuffle(ir_builder *builder, ir_value a, ir_value b, uint32_t pattern) {
    return with_immediate(builder, IR_SHUFFLE, a, b, pattern);
}

void ir_transpose(ir_builder *builder, const ir_value rows[4], ir_value columns[4]) {
    ir_value low_01 = ir_binary(builder, IR_INTERLEAVE_LOW, rows[0], rows[1]);
    ir_value high_01 = ir_binary(builder, IR_INTERLEAVE_HIGH, rows[0], rows[1]);
    ir_value low_23 = ir_binary(builder, IR_INTERLEAVE_LOW, rows[2], rows[3]);
    ir_value high_23 = ir_binary(builder, IR_INTERLEAVE_HIGH, rows[2], rows[3]);

    columns[0] = ir_shuffle(builder, low_01, low_23, IR_PATTERN(0, 1, 0, 1));
    columns[1] = ir_shuffle(builder, low_01, low_23, IR_PATTERN(2, 3, 2, 3));
    columns[2] = ir_shuffle(builder, high_01, high_23, IR_PATTERN(0, 1, 0, 1));
    columns[3] = ir_shuffle(builder, high_01, high_23, IR_PATTERN(2, 3, 2, 3));
}

ir_value ir_argument(ir_builder *builder, uint32_t number) {
    return with_immediate(builder, IR_ARGUMENT, IR_NONE, IR_NONE, number);
}

ir_value ir_field(ir_builder *builder, ir_value pointer, size_t displacement) {
    return with_immediate(builder, IR_LOAD, pointer, IR_NONE, (uint32_t)displacement);
}

ir_value ir_pointer_field(ir_builder *builder, ir_value pointer, size_t displacement) {
    return with_immediate(builder, IR_LOAD_POINTER, pointer, IR_NONE, (uint32_t)displacement);
}

static ir_instruction access_at(ir_opcode opcode, ir_address address) {
    bool is_load = ir_opcodes[opcode].properties & IR_READS;
    return (ir_instruction){.opcode = (uint8_t)opcode,
                            .flags = is_load && address.is_mutable ? IR_MUTABLE : 0,
                            .immediate = address.displacement,
                            .operands = {address.pointer, address.offset}};
}

static ir_address without_offset(ir_builder *builder, ir_address address) {
    if (address.offset) {
        address.pointer = ir_binary(builder, IR_POINTER_ADD, address.pointer, address.offset);
        address.offset = IR_NONE;
    }
    return address;
}

static ir_instruction quad_access_at(ir_builder *builder, ir_opcode opcode, ir_address address,
                                     uint32_t lane) {
    if (!address.offset) {
        address.offset = ir_word(builder, 0);
    }
    ir_instruction access = access_at(opcode, address);
    access.lane = (uint8_t)lane;
    return access;
}

ir_value ir_load(ir_builder *builder, ir_address address) {
    return ir_insert(builder, access_at(IR_LOAD, address));
}

ir_value ir_load_lanes(ir_builder *builder, ir_address address) {
    return ir_insert(builder, access_at(IR_LOAD_LANES, without_offset(builder, address)));
}

ir_value ir_load_quad(ir_builder *builder, ir_address address, uint32_t lane) {
    return ir_insert(builder, quad_access_at(builder, IR_LOAD_QUAD, address, lane));
}

void ir_store(ir_builder *builder, ir_address address, ir_value value, ir_value condition) {
    ir_instruction store = access_at(IR_STORE, address);
    store.operands[2] = value;
    store.operands[3] = condition;
    ir_insert(builder, store);
}

void ir_store_lanes(ir_builder *builder, ir_address address, ir_value value) {
    ir_instruction store = access_at(IR_STORE_LANES, without_offset(builder, address));
    store.operands[1] = value;
    ir_insert(builder, store);
}

void ir_store_quad(ir_builder *builder, ir_address address, uint32_t lane, ir_value value) {
    ir_instruction store = quad_access_at(builder, IR_STORE_QUAD, address, lane);
    store.operands[2] = value;
    ir_insert(builder, store);
}

void ir_prefetch(ir_builder *builder, ir_address address, uint32_t size) {
    address = without_offset(builder, address);
    for (uint32_t done = 0; done < size; done += BASE_CACHE_LINE) {
        ir_insert(builder, access_at(IR_PREFETCH, address));
        address.displacement += BASE_CACHE_LINE;
    }
}

ir_value ir_atomic(ir_builder *builder, ir_address address, ir_atomic_operation operation,
                   ir_value value, ir_value compare, ir_value condition) {
    if (!address.offset) {
        address.offset = ir_word(builder, 0);
    }
    if (condition) {
        address.offset =
            ir_select(builder, condition, address.offset, ir_word(builder, UINT32_MAX));
    }
    ir_instruction access = access_at(IR_ATOMIC, address);
    access.atomic = (uint8_t)operation;
    access.operands[2] = value;
    access.operands[3] = operation == IR_ATOMIC_COMPARE_EXCHANGE ? compare : IR_NONE;
    return ir_insert(builder, access);
}

ir_value ir_get(ir_builder *builder, ir_variable variable) {
    return ir_get_element(builder, variable, ir_word(builder, 0));
}

void ir_set(ir_builder *builder, ir_variable variable, ir_value value) {
    ir_set_element(builder, variable, ir_word(builder, 0), value);
}

ir_value ir_get_element(ir_builder *builder, ir_variable variable, ir_value index) {
    return with_immediate(builder, IR_GET, index, IR_NONE, variable);
}

void ir_set_element(ir_builder *builder, ir_variable variable, ir_value index, ir_value value) {
    with_immediate(builder, IR_SET, index, value, variable);
}

void ir_if(ir_builder *builder, ir_value condition) {
    ir_unary(builder, IR_IF, condition);
}

void ir_else(ir_builder *builder) {
    ir_unary(builder, IR_ELSE, IR_NONE);
}

void ir_loop(ir_builder *builder) {
    ir_unary(builder, IR_LOOP, IR_NONE);
}

void ir_end_loop(ir_builder *builder, ir_value repeat) {
    ir_unary(builder, IR_END_LOOP, repeat);
}
