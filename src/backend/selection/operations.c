/* Adds instructions to the machine program. */
#include "backend/selection/selection.h"

#include "base/hash.h"

enum {
    FIRST_CONSTANT_CAPACITY = 64
};

static machine_value *find_constant(const selector *selection, machine_class class, uint32_t bits) {
    for (uint64_t hash = base_hash_mix(class, bits);; hash++) {
        machine_value *entry = &selection->constants[hash & (selection->constant_capacity - 1)];
        const machine_instruction *constant = &selection->program.instructions[*entry];
        if (!*entry || (constant->result == class && constant->immediate == bits)) {
            return entry;
        }
    }
}

static void grow_constants(selector *selection) {
    const machine_value *old = selection->constants;
    uint32_t old_capacity = selection->constant_capacity;
    selection->constant_capacity = base_max_unsigned(old_capacity * 2, FIRST_CONSTANT_CAPACITY);
    selection->constants =
        base_arena_array(selection->program.arena, selection->constant_capacity, sizeof *old);
    for (uint32_t i = 0; i < old_capacity; i++) {
        if (old[i]) {
            const machine_instruction *constant = &selection->program.instructions[old[i]];
            *find_constant(selection, constant->result, constant->immediate) = old[i];
        }
    }
}

machine_value selection_constant(selector *selection, machine_class class, uint32_t bits) {
    if (selection->constant_count * 2 >= selection->constant_capacity) {
        grow_constants(selection);
    }
    machine_value *entry = find_constant(selection, class, bits);
    if (!*entry) {
        machine_instruction constant = {
            .kind = MACHINE_CONSTANT, .result = (uint8_t) class, .immediate = bits};
        *entry = machine_add(&selection->program, &constant);
        selection->constant_count++;
    }
    return *entry;
}

machine_value selection_pattern(selector *selection, machine_pattern which) {
    machine_instruction constant = {.kind = MACHINE_CONSTANT,
                                    .result = MACHINE_VECTOR,
                                    .variant = MACHINE_IS_PATTERN,
                                    .immediate = which};
    if (!selection->patterns[which]) {
        selection->patterns[which] = machine_add(&selection->program, &constant);
    }
    return selection->patterns[which];
}

machine_value selection_vector(selector *selection, ir_value value) {
    if (selection_is_constant(selection, value)) {
        return selection_constant(selection, selection_vector_class(selection, value),
                                  selection_bits(selection, value));
    }
    return selection->values[value].vector;
}

machine_value selection_vector_or_zero(selector *selection, ir_value value) {
    return value ? selection_vector(selection, value)
                 : selection_constant(selection, MACHINE_VECTOR, 0);
}

machine_value selection_general(selector *selection, ir_value value) {
    if (selection_is_constant(selection, value)) {
        return selection_constant(selection, MACHINE_GENERAL, selection_bits(selection, value));
    }
    return selection->values[value].general;
}

const machine_instruction *selection_movable(const selector *selection, machine_value value) {
    const machine_instruction *operation = &selection->program.instructions[value];
    bool is_movable = value > selection->last_barrier && operation->kind == MACHINE_OPERATION &&
                      operation->variant & MACHINE_HAS_ONE_USER;
    return is_movable ? operation : NULL;
}

machine_value selection_add(selector *selection, machine_instruction operation) {
    operation.kind = MACHINE_OPERATION;
    selection->target->constrain(selection, &operation);

    machine_value value = machine_add(&selection->program, &operation);
    if (operation.has_effect) {
        selection->last_barrier = value;
    }
    return value;
}

machine_value selection_apply(selector *selection, uint8_t opcode, machine_class result,
                              machine_value first, machine_value second) {
    return selection_add(selection, (machine_instruction){.opcode = opcode,
                                                          .result = (uint8_t)result,
                                                          .operands = {first, second}});
}

machine_value selection_apply_immediate(selector *selection, uint8_t opcode, machine_class result,
                                        machine_value operand, uint32_t immediate) {
    return selection_add(selection, (machine_instruction){.opcode = opcode,
                                                          .result = (uint8_t)result,
                                                          .immediate = immediate,
                                                          .operands = {operand}});
}

machine_value selection_add_load(selector *selection, uint8_t opcode, machine_class result,
                                 machine_instruction address) {
    address.opcode = opcode;
    address.result = (uint8_t)result;
    return selection_add(selection, address);
}

void selection_add_store(selector *selection, uint8_t opcode, machine_instruction address,
                         machine_value value) {
    address.opcode = opcode;
    address.has_effect = true;
    address.operands[MACHINE_A] = value;
    selection_add(selection, address);
}

void selection_add_control(selector *selection, machine_kind kind, selection_test test) {
    machine_instruction control = {
        .kind = (uint8_t)kind, .condition = test.condition, .operands[MACHINE_C] = test.flags};
    selection->last_control = machine_add(&selection->program, &control);
    selection->last_barrier = selection->last_control;
}

void selection_end_if_without_else(selector *selection) {
    selection_add_control(selection, MACHINE_ELSE, (selection_test){0});
    selection_add_control(selection, MACHINE_END_IF, (selection_test){0});
}

machine_value selection_add_merge(selector *selection, machine_class class, machine_value first,
                                  machine_value second) {
    machine_instruction merge = {
        .kind = MACHINE_MERGE, .result = (uint8_t) class, .operands = {first, second}};
    return machine_add(&selection->program, &merge);
}
