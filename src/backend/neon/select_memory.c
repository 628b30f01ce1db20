/* Selects quads, gathers and atomics. */
#include "backend/neon/selection.h"

machine_value neon_load_quads(selector *selection, const ir_instruction *load) {
    machine_instruction address = selection_address_in_lane(selection, load, load->lane);
    return selection_add_load(selection, NEON_LOAD_VECTOR, MACHINE_VECTOR, address);
}

void neon_store_quads(selector *selection, const ir_instruction *store) {
    machine_instruction address = selection_address_in_lane(selection, store, store->lane);
    selection_add_store(selection, NEON_STORE_VECTOR, address,
                        selection_vector(selection, store->operands[2]));
}

/* The first load writes the whole register, so that nothing waits for its old value. */
machine_value neon_gather(selector *selection, const ir_instruction *load) {
    machine_value words = MACHINE_NONE;
    for (uint32_t lane = 0; lane < NEON_LANES; lane++) {
        machine_instruction address = selection_address_in_lane(selection, load, lane);
        address.operands[MACHINE_A] = words;
        address.variant = (uint8_t)(lane * NEON_LANE_UNIT);
        words = selection_add_load(selection, lane ? NEON_LD1 : NEON_LOAD_ELEMENT, MACHINE_VECTOR,
                                   address);
    }
    return words;
}

static machine_value add_atomic(selector *selection, uint8_t opcode, machine_instruction address,
                                machine_value a, machine_value b) {
    address.has_effect = true;
    address.writes_early = true;
    address.operands[MACHINE_A] = a;
    address.operands[MACHINE_B] = b;
    return selection_add_load(selection, opcode, MACHINE_GENERAL, address);
}

machine_value neon_fetch_and_add(selector *selection, machine_instruction address,
                                 machine_value amount) {
    return add_atomic(selection, NEON_FETCH_AND_ADD, address, amount, MACHINE_NONE);
}

machine_value neon_compare_exchange(selector *selection, machine_instruction address,
                                    machine_value expected, machine_value desired) {
    return add_atomic(selection, NEON_COMPARE_EXCHANGE, address, expected, desired);
}
