/* Selects the work in general registers, and the tests that branches make. */
#include "backend/selection/selection.h"

selection_test selection_test_nonzero(selector *selection, machine_value general) {
    machine_value zero = selection_constant(selection, MACHINE_GENERAL, 0);
    return selection_opposite(selection->target->compare(selection, IR_EQUAL, general, zero));
}

selection_test selection_test_any_lane(selector *selection, ir_value condition) {
    return selection->target->test_any_lane(selection, selection_vector(selection, condition));
}

static bool is_comparison(ir_opcode opcode) {
    return opcode == IR_EQUAL || opcode == IR_SLESS || opcode == IR_ULESS;
}

static selection_test compare(selector *selection, const ir_instruction *comparison) {
    machine_value a = selection_general(selection, comparison->operands[0]);
    machine_value b = selection_general(selection, comparison->operands[1]);
    return selection->target->compare(selection, comparison->opcode, a, b);
}

/* Testing again at the branch is cheaper than keeping a bool, unless that repeats it in a loop. */
static bool is_worth_fusing(const selector *selection, ir_value condition) {
    return !selection_is_constant(selection, condition) &&
           selection_is_in_this_loop(selection, condition);
}

static selection_test test_plain_bool(selector *selection, ir_value condition) {
    const ir_instruction *instruction = &selection->instructions[condition];
    if (is_worth_fusing(selection, condition)) {
        if (!selection_is_scalar(selection, condition)) {
            return selection_test_any_lane(selection, condition);
        }
        if (instruction->opcode == IR_ANY_LANE) {
            return selection_test_any_lane(selection, instruction->operands[0]);
        }
        if (is_comparison(instruction->opcode)) {
            return compare(selection, instruction);
        }
    }
    return selection_test_nonzero(selection, selection_general(selection, condition));
}

/* A counted loop that lanes may leave early ends on this: the lanes' bits, or zero if `other`
 * fails. */
static selection_test test_any_lane_and(selector *selection, ir_value any, ir_value other) {
    machine_value lanes = selection_vector(selection, selection->instructions[any].operands[0]);
    machine_value bits = selection->target->lane_bits(selection, lanes);
    machine_value zero = selection_constant(selection, MACHINE_GENERAL, 0);
    selection_test fails = selection_opposite(test_plain_bool(selection, other));
    return selection_test_nonzero(selection,
                                  selection->target->choose(selection, fails, zero, bits));
}

selection_test selection_test_bool(selector *selection, ir_value condition) {
    const ir_instruction *instruction = &selection->instructions[condition];
    const ir_value *operands = instruction->operands;
    if (!selection_is_scalar(selection, condition)) {
        return test_plain_bool(selection, condition);
    }
    if (instruction->opcode == IR_XOR && selection_equals(selection, operands[1], UINT32_MAX)) {
        return selection_opposite(test_plain_bool(selection, operands[0]));
    }
    for (uint32_t i = 0; i < 2 && instruction->opcode == IR_AND; i++) {
        if (selection->instructions[operands[i]].opcode == IR_ANY_LANE &&
            is_worth_fusing(selection, operands[i])) {
            return test_any_lane_and(selection, operands[i], operands[1 - i]);
        }
    }
    return test_plain_bool(selection, condition);
}

static machine_value select_choice(selector *selection, const ir_value *operands) {
    machine_value if_true = selection_general(selection, operands[1]);
    machine_value if_false = selection_general(selection, operands[2]);
    return selection->target->choose(selection, selection_test_bool(selection, operands[0]),
                                     if_true, if_false);
}

machine_value selection_combine(selector *selection, ir_opcode opcode, machine_value a,
                                machine_value b) {
    const selection_target *target = selection->target;
    if (opcode < IR_SMIN || opcode > IR_UMAX) {
        return target->combine(selection, opcode, a, b);
    }
    bool is_signed = opcode == IR_SMIN || opcode == IR_SMAX;
    bool is_minimum = opcode == IR_SMIN || opcode == IR_UMIN;
    selection_test is_less = target->compare(selection, is_signed ? IR_SLESS : IR_ULESS, a, b);
    return target->choose(selection, is_minimum ? is_less : selection_opposite(is_less), a, b);
}

machine_value selection_of_scalar(selector *selection, ir_value value) {
    const selection_target *target = selection->target;
    const ir_instruction *instruction = &selection->instructions[value];
    const ir_value *operands = instruction->operands;
    if (instruction->opcode == IR_FRAME) {
        machine_instruction frame = {.variant = MACHINE_IS_FRAME};
        return selection_add_load(selection, target->take_address, MACHINE_GENERAL, frame);
    }
    if (instruction->opcode == IR_SELECT) {
        return select_choice(selection, operands);
    }
    if (instruction->opcode == IR_ANY_LANE) {
        return target->bool_from_flags(selection, selection_test_any_lane(selection, operands[0]));
    }
    if (is_comparison(instruction->opcode)) {
        return target->bool_from_flags(selection, compare(selection, instruction));
    }
    machine_value a = selection_general(selection, operands[0]);
    machine_value b = selection_general(selection, operands[1]);
    return selection_combine(selection, instruction->opcode, a, b);
}
