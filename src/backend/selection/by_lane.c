/* Selects what is done one lane at a time in general registers: atomics, and scatters where the
 * processor has none. */
#include "backend/selection/selection.h"

/* A loop over the set bits of a mask, from the lowest. */
typedef struct lane_loop {
    machine_value left; /* The phi of the bits. */
    machine_value lane;
} lane_loop;

static machine_value begin_loop(selector *selection, machine_value initial) {
    selection_add_control(selection, MACHINE_LOOP, (selection_test){0});
    return selection_add_merge(selection, MACHINE_GENERAL, initial, MACHINE_NONE);
}

static void end_loop(selector *selection, machine_value phi, machine_value next,
                     selection_test repeat) {
    selection->program.instructions[phi].operands[MACHINE_FROM_BODY] = next;
    selection_add_control(selection, MACHINE_END_LOOP, repeat);
}

static lane_loop begin_lane_loop(selector *selection, machine_value mask) {
    machine_value all = selection->target->lane_bits(selection, mask);
    selection_add_control(selection, MACHINE_IF, selection_test_nonzero(selection, all));
    machine_value left = begin_loop(selection, all);
    return (lane_loop){left, selection->target->lowest_bit(selection, left)};
}

static void end_lane_loop(selector *selection, lane_loop loop) {
    machine_value rest = selection->target->other_bits(selection, loop.left);
    end_loop(selection, loop.left, rest, selection_test_nonzero(selection, rest));
    selection_end_if_without_else(selection);
}

static machine_instruction word_at(machine_instruction words, lane_loop loop) {
    words.operands[MACHINE_INDEX] = loop.lane;
    words.variant = MACHINE_SCALES_INDEX;
    return words;
}

static machine_value read_word(selector *selection, machine_instruction words, lane_loop loop) {
    return selection_add_load(selection, selection->target->load_word, MACHINE_GENERAL,
                              word_at(words, loop));
}

static void store_chosen_lanes(selector *selection, const ir_instruction *store) {
    machine_instruction offsets = selection_address_of_lanes(selection, store->operands[1]);
    machine_instruction values = selection_address_of_lanes(selection, store->operands[2]);
    machine_instruction address = selection_address(selection, store, IR_NONE);

    lane_loop loop = begin_lane_loop(selection, selection_vector(selection, store->operands[3]));
    address.operands[MACHINE_INDEX] = read_word(selection, offsets, loop);
    selection_add_store(selection, selection->target->store_word, address,
                        read_word(selection, values, loop));
    end_lane_loop(selection, loop);
}

void selection_store_by_lane(selector *selection, const ir_instruction *store) {
    if (store->operands[3]) {
        store_chosen_lanes(selection, store);
        return;
    }
    for (uint32_t lane = 0; lane < selection->source->lanes; lane++) {
        machine_value value =
            selection_general_of_lane(selection, (selection_lane){store->operands[2], lane});
        selection_add_store(selection, selection->target->store_word,
                            selection_address_in_lane(selection, store, lane), value);
    }
}

static machine_value combine(selector *selection, ir_atomic_operation operation, machine_value old,
                             machine_value operand) {
    static const ir_opcode opcodes[IR_ATOMIC_OPERATION_COUNT] = {
        [IR_ATOMIC_SMIN] = IR_SMIN, [IR_ATOMIC_UMIN] = IR_UMIN, [IR_ATOMIC_SMAX] = IR_SMAX,
        [IR_ATOMIC_UMAX] = IR_UMAX, [IR_ATOMIC_AND] = IR_AND,   [IR_ATOMIC_OR] = IR_OR,
        [IR_ATOMIC_XOR] = IR_XOR,
    };
    return operation == IR_ATOMIC_EXCHANGE
               ? operand
               : selection_combine(selection, opcodes[operation], old, operand);
}

/* Tries until no other thread has changed the word in the meantime. */
static machine_value update(selector *selection, machine_instruction address,
                            ir_atomic_operation operation, machine_value operand) {
    machine_value expected =
        begin_loop(selection, selection_add_load(selection, selection->target->load_word,
                                                 MACHINE_GENERAL, address));
    machine_value desired = combine(selection, operation, expected, operand);
    machine_value old = selection->target->compare_exchange(selection, address, expected, desired);
    selection_test is_unchanged = selection->target->compare(selection, IR_EQUAL, old, expected);
    end_loop(selection, expected, old, selection_opposite(is_unchanged));
    return selection_add_merge(selection, MACHINE_GENERAL, old, MACHINE_NONE);
}

/* The old words collect in the slot of a vector of zeros that nothing else uses. */
machine_value selection_of_atomic(selector *selection, const ir_instruction *atomic) {
    machine_instruction offsets = selection_address_of_lanes(selection, atomic->operands[1]);
    machine_instruction values = selection_address_of_lanes(selection, atomic->operands[2]);
    machine_instruction expected = selection_address_of_lanes(selection, atomic->operands[3]);
    machine_instruction results = selection_address_of_lanes(selection, IR_NONE);
    machine_instruction address = selection_address(selection, atomic, IR_NONE);

    machine_value minus_one = selection_constant(selection, MACHINE_VECTOR, UINT32_MAX);
    machine_value takes_part =
        selection_apply(selection, selection->target->signed_greater, selection->bool_class,
                        selection_vector(selection, atomic->operands[1]), minus_one);
    lane_loop loop = begin_lane_loop(selection, takes_part);
    address.operands[MACHINE_INDEX] = read_word(selection, offsets, loop);
    machine_value value = read_word(selection, values, loop);

    ir_atomic_operation operation = atomic->atomic;
    machine_value old;
    if (operation == IR_ATOMIC_ADD) {
        old = selection->target->fetch_and_add(selection, address, value);
    } else if (operation == IR_ATOMIC_COMPARE_EXCHANGE) {
        old = selection->target->compare_exchange(selection, address,
                                                  read_word(selection, expected, loop), value);
    } else {
        old = update(selection, address, operation, value);
    }
    selection_add_store(selection, selection->target->store_word, word_at(results, loop), old);
    end_lane_loop(selection, loop);
    return selection_add_load(selection, selection->target->load_vector, MACHINE_VECTOR, results);
}
