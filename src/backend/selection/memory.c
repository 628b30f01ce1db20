/* Selects loads and stores. */
#include "backend/selection/selection.h"

static void load_word(selector *selection, const ir_instruction *load, selection_forms *forms) {
    if (!selection_is_uniform(selection, load->operands[1])) {
        forms->vector = selection->target->gather(selection, load);
        return;
    }
    machine_instruction address = selection_address(selection, load, load->operands[1]);
    forms->vector = selection_add_load(selection, selection->target->load_to_every_lane,
                                       MACHINE_VECTOR, address);
    if (forms->needs_general) {
        forms->general =
            selection_add_load(selection, selection->target->load_word, MACHINE_GENERAL, address);
    }
}

void selection_of_load(selector *selection, ir_value value) {
    const ir_instruction *load = &selection->instructions[value];
    selection_forms *forms = &selection->values[value];
    switch (load->opcode) {
    case IR_LOAD_POINTER:
        forms->general =
            selection_add_load(selection, selection->target->load_pointer, MACHINE_GENERAL,
                               selection_address(selection, load, IR_NONE));
        break;
    case IR_LOAD_LANES:
        forms->vector =
            selection_add_load(selection, selection->target->load_vector, MACHINE_VECTOR,
                               selection_address_of_vector(selection, load));
        break;
    case IR_LOAD_QUAD:
        forms->vector = selection->target->load_quads(selection, load);
        break;
    default:
        load_word(selection, load, forms);
    }
}

/* Every lane would store the same word in the same place. */
static void store_once(selector *selection, const ir_instruction *store) {
    ir_value value = store->operands[2];
    ir_value condition = store->operands[3];
    if (condition) {
        selection_add_control(selection, MACHINE_IF, selection_test_any_lane(selection, condition));
    }

    machine_instruction address = selection_address(selection, store, store->operands[1]);
    if (selection_is_constant(selection, value) || selection_is_scalar(selection, value)) {
        selection_add_store(selection, selection->target->store_word, address,
                            selection_general(selection, value));
    } else {
        selection_add_store(selection, selection->target->store_element, address,
                            selection_vector(selection, value));
    }

    if (condition) {
        selection_end_if_without_else(selection);
    }
}

void selection_of_store(selector *selection, ir_value value) {
    const ir_instruction *store = &selection->instructions[value];
    if (store->opcode == IR_STORE_LANES) {
        machine_instruction address = selection_address_of_vector(selection, store);
        selection_add_store(selection, selection->target->store_vector, address,
                            selection_vector(selection, store->operands[1]));
    } else if (store->opcode == IR_PREFETCH) {
        selection_add_store(selection, selection->target->prefetch,
                            selection_address(selection, store, IR_NONE), MACHINE_NONE);
    } else if (store->opcode == IR_STORE_QUAD) {
        selection->target->store_quads(selection, store);
    } else if (selection_is_uniform(selection, store->operands[1]) &&
               selection_is_uniform(selection, store->operands[2])) {
        store_once(selection, store);
    } else {
        selection->target->scatter(selection, store);
    }
}
