/* Adds instructions to the machine program, and folds loads into their users on the way. */
#include "backend/x86/selection.h"

#include "base/hash.h"

enum {
    FIRST_CONSTANT_CAPACITY = 64
};

static machine_value *find_constant(const x86_selection *selection, machine_class class,
                                    uint32_t bits) {
    for (uint64_t hash = base_hash_mix(class, bits);; hash++) {
        machine_value *entry = &selection->constants[hash & (selection->constant_capacity - 1)];
        const machine_instruction *constant = &selection->program.instructions[*entry];
        if (!*entry || (constant->result == class && constant->immediate == bits)) {
            return entry;
        }
    }
}

static void grow_constants(x86_selection *selection) {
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

machine_value x86_constant(x86_selection *selection, machine_class class, uint32_t bits) {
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

machine_value x86_vector(x86_selection *selection, ir_value value) {
    if (x86_is_constant(selection, value)) {
        return x86_constant(selection, x86_vector_class(selection, value),
                            x86_bits(selection, value));
    }
    return selection->values[value].vector;
}

machine_value x86_vector_or_zero(x86_selection *selection, ir_value value) {
    return value ? x86_vector(selection, value) : x86_constant(selection, MACHINE_VECTOR, 0);
}

machine_value x86_general(x86_selection *selection, ir_value value) {
    if (x86_is_constant(selection, value)) {
        return x86_constant(selection, MACHINE_GENERAL, x86_bits(selection, value));
    }
    return selection->values[value].general;
}

const machine_instruction *x86_movable(const x86_selection *selection, machine_value value) {
    const machine_instruction *operation = &selection->program.instructions[value];
    bool is_movable = value > selection->last_barrier && operation->kind == MACHINE_OPERATION &&
                      operation->variant & X86_HAS_ONE_USER;
    return is_movable ? operation : NULL;
}

static bool fold_load(const x86_selection *selection, machine_instruction *user, uint32_t operand) {
    const machine_instruction *load = x86_movable(selection, user->operands[operand]);
    if (!load || !load->operands[X86_BASE] || load->operands[X86_MASK] || load->in_slot) {
        return false;
    }
    bool broadcasts = load->opcode == X86_VBROADCASTSS && selection->is_avx512 &&
                      x86_rows[user->opcode].flags & X86_BROADCASTS;
    if (load->opcode != X86_VMOVUPS && !broadcasts) {
        return false;
    }

    user->operands[operand] = MACHINE_NONE;
    user->operands[X86_BASE] = load->operands[X86_BASE];
    user->operands[X86_INDEX] = load->operands[X86_INDEX];
    user->displacement = load->displacement;
    user->variant |= broadcasts ? X86_READS_ELEMENT : 0;
    user->foldable = 0;
    user->reusable &= (uint8_t) ~(1U << operand);
    return true;
}

static void constrain(machine_instruction *operation) {
    const x86_row *row = &x86_rows[operation->opcode];
    uint8_t first = 1 << X86_FIRST;
    uint8_t both = first | 1 << X86_SECOND;
    uint8_t last = operation->operands[X86_SECOND] ? 1 << X86_SECOND : first;

    if (row->flags & X86_FUSED) {
        operation->foldable = operation->reusable = both | 1 << X86_THIRD;
        return;
    }
    if (row->flags & X86_OVERWRITES) {
        operation->reusable = row->flags & X86_COMMUTES ? both : first;
    }
    if (x86_field_takes_memory(row->fields[X86_RM_FIELD]) && operation->operands[X86_FIRST] &&
        !operation->operands[X86_BASE]) {
        operation->foldable = row->flags & X86_COMMUTES ? both : last;
    }
}

machine_value x86_add(x86_selection *selection, machine_instruction operation) {
    operation.kind = MACHINE_OPERATION;
    constrain(&operation);
    ALLOCATOR_EACH(operand, operation.foldable) {
        if (fold_load(selection, &operation, (uint32_t)operand)) {
            break;
        }
    }

    machine_value value = machine_add(&selection->program, &operation);
    if (operation.has_effect) {
        selection->last_barrier = value;
    }
    return value;
}

machine_value x86_apply(x86_selection *selection, x86_opcode opcode, machine_class result,
                        machine_value first, machine_value second) {
    return x86_add(selection, (machine_instruction){.opcode = (uint8_t)opcode,
                                                    .result = (uint8_t)result,
                                                    .operands = {first, second}});
}

machine_value x86_add_load(x86_selection *selection, x86_opcode opcode, machine_class result,
                           machine_instruction address) {
    address.opcode = (uint8_t)opcode;
    address.result = (uint8_t)result;
    return x86_add(selection, address);
}

void x86_add_store(x86_selection *selection, x86_opcode opcode, machine_instruction address,
                   machine_value value) {
    address.opcode = (uint8_t)opcode;
    address.has_effect = true;
    address.operands[X86_FIRST] = value;
    x86_add(selection, address);
}

void x86_add_control(x86_selection *selection, machine_kind kind, x86_test test) {
    machine_instruction control = {
        .kind = (uint8_t)kind, .condition = test.condition, .operands[X86_THIRD] = test.flags};
    selection->last_control = machine_add(&selection->program, &control);
    selection->last_barrier = selection->last_control;
}

void x86_end_if_without_else(x86_selection *selection) {
    x86_add_control(selection, MACHINE_ELSE, (x86_test){0});
    x86_add_control(selection, MACHINE_END_IF, (x86_test){0});
}

machine_value x86_add_merge(x86_selection *selection, machine_class class, machine_value first,
                            machine_value second) {
    machine_instruction merge = {
        .kind = MACHINE_MERGE, .result = (uint8_t) class, .operands = {first, second}};
    return machine_add(&selection->program, &merge);
}
