/* Selects what is done one lane at a time in general registers: atomics, and AVX2's scatter. */
#include "backend/x86/selection.h"

/* A loop over the set bits of a mask, from the lowest. */
typedef struct lane_loop {
    machine_value left; /* The phi of the bits. */
    machine_value lane;
} lane_loop;

static machine_value begin_loop(x86_selection *selection, machine_value initial) {
    x86_add_control(selection, MACHINE_LOOP, (x86_test){0});
    return x86_add_merge(selection, MACHINE_GENERAL, initial, MACHINE_NONE);
}

static void end_loop(x86_selection *selection, machine_value phi, machine_value next,
                     x86_test repeat) {
    selection->program.instructions[phi].operands[MACHINE_FROM_BODY] = next;
    x86_add_control(selection, MACHINE_END_LOOP, repeat);
}

static lane_loop begin_lane_loop(x86_selection *selection, machine_value mask) {
    machine_value all = x86_lane_bits(selection, mask);
    x86_add_control(selection, MACHINE_IF, x86_test_nonzero(selection, all));
    machine_value left = begin_loop(selection, all);
    return (lane_loop){left, x86_apply(selection, X86_TZCNT, MACHINE_GENERAL, left, MACHINE_NONE)};
}

static void end_lane_loop(x86_selection *selection, lane_loop loop) {
    machine_value rest = x86_apply(selection, X86_BLSR, MACHINE_GENERAL, loop.left, MACHINE_NONE);
    end_loop(selection, loop.left, rest, x86_test_nonzero(selection, rest));
    x86_end_if_without_else(selection);
}

static machine_instruction word_at(machine_instruction words, lane_loop loop) {
    words.operands[X86_INDEX] = loop.lane;
    words.variant = X86_SCALES_INDEX;
    return words;
}

static machine_value read_word(x86_selection *selection, machine_instruction words,
                               lane_loop loop) {
    return x86_add_load(selection, X86_MOV, MACHINE_GENERAL, word_at(words, loop));
}

static void store_chosen_lanes(x86_selection *selection, const ir_instruction *store) {
    machine_instruction offsets = x86_address_of_lanes(selection, store->operands[1]);
    machine_instruction values = x86_address_of_lanes(selection, store->operands[2]);
    machine_instruction target = x86_address(selection, store, IR_NONE);

    lane_loop loop = begin_lane_loop(selection, x86_vector(selection, store->operands[3]));
    target.operands[X86_INDEX] = read_word(selection, offsets, loop);
    x86_add_store(selection, X86_MOV_STORE, target, read_word(selection, values, loop));
    end_lane_loop(selection, loop);
}

void x86_store_by_lane(x86_selection *selection, const ir_instruction *store) {
    if (store->operands[3]) {
        store_chosen_lanes(selection, store);
        return;
    }
    for (uint32_t lane = 0; lane < selection->source->lanes; lane++) {
        machine_value value = x86_general_of_lane(selection, (x86_lane){store->operands[2], lane});
        x86_add_store(selection, X86_MOV_STORE, x86_address_in_lane(selection, store, lane), value);
    }
}

static machine_value fetch_and_add(x86_selection *selection, machine_instruction target,
                                   machine_value amount) {
    target.has_effect = true;
    target.operands[X86_FIRST] = amount;
    return x86_add_load(selection, X86_XADD, MACHINE_GENERAL, target);
}

/* The expected word goes in eax, and the old one comes out there. A copy has no other use, so the
 * result is sure to take its place. */
static machine_value compare_exchange(x86_selection *selection, machine_instruction target,
                                      machine_value expected, machine_value desired) {
    target.has_effect = true;
    target.confined = target.reusable = 1 << X86_THIRD;
    target.operands[X86_FIRST] = desired;
    target.operands[X86_THIRD] =
        x86_apply(selection, X86_MOV, MACHINE_GENERAL, expected, MACHINE_NONE);
    return x86_add_load(selection, X86_CMPXCHG, MACHINE_GENERAL, target);
}

static machine_value combine(x86_selection *selection, ir_atomic_operation operation,
                             machine_value old, machine_value operand) {
    static const ir_opcode opcodes[IR_ATOMIC_OPERATION_COUNT] = {
        [IR_ATOMIC_SMIN] = IR_SMIN, [IR_ATOMIC_UMIN] = IR_UMIN, [IR_ATOMIC_SMAX] = IR_SMAX,
        [IR_ATOMIC_UMAX] = IR_UMAX, [IR_ATOMIC_AND] = IR_AND,   [IR_ATOMIC_OR] = IR_OR,
        [IR_ATOMIC_XOR] = IR_XOR,
    };
    return operation == IR_ATOMIC_EXCHANGE
               ? operand
               : x86_combine_words(selection, opcodes[operation], old, operand);
}

/* Tries until no other thread has changed the word in the meantime. */
static machine_value update(x86_selection *selection, machine_instruction target,
                            ir_atomic_operation operation, machine_value operand) {
    machine_value expected =
        begin_loop(selection, x86_add_load(selection, X86_MOV, MACHINE_GENERAL, target));
    machine_value desired = combine(selection, operation, expected, operand);
    machine_value old = compare_exchange(selection, target, expected, desired);
    machine_value flags = x86_apply(selection, X86_CMP, MACHINE_NO_CLASS, old, expected);
    end_loop(selection, expected, old, (x86_test){flags, X86_NOT_EQUAL});
    return x86_add_merge(selection, MACHINE_GENERAL, old, MACHINE_NONE);
}

/* The old words collect in the slot of a vector of zeros that nothing else uses. */
machine_value x86_select_atomic(x86_selection *selection, const ir_instruction *atomic) {
    machine_instruction offsets = x86_address_of_lanes(selection, atomic->operands[1]);
    machine_instruction values = x86_address_of_lanes(selection, atomic->operands[2]);
    machine_instruction expected = x86_address_of_lanes(selection, atomic->operands[3]);
    machine_instruction results = x86_address_of_lanes(selection, IR_NONE);
    machine_instruction target = x86_address(selection, atomic, IR_NONE);

    machine_value minus_one = x86_constant(selection, MACHINE_VECTOR, UINT32_MAX);
    machine_value takes_part =
        x86_apply(selection, X86_VPCMPGTD, selection->is_avx512 ? MACHINE_MASK : MACHINE_VECTOR,
                  x86_vector(selection, atomic->operands[1]), minus_one);
    lane_loop loop = begin_lane_loop(selection, takes_part);
    target.operands[X86_INDEX] = read_word(selection, offsets, loop);
    machine_value value = read_word(selection, values, loop);

    machine_value old;
    if (atomic->lane == IR_ATOMIC_ADD) {
        old = fetch_and_add(selection, target, value);
    } else if (atomic->lane == IR_ATOMIC_COMPARE_EXCHANGE) {
        old = compare_exchange(selection, target, read_word(selection, expected, loop), value);
    } else {
        old = update(selection, target, atomic->lane, value);
    }
    x86_add_store(selection, X86_MOV_STORE, word_at(results, loop), old);
    end_lane_loop(selection, loop);
    return x86_add_load(selection, X86_VMOVUPS, MACHINE_VECTOR, results);
}
