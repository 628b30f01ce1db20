/* Selects the work in general registers, and the ways between those and vectors. */
#include "backend/neon/selection.h"

/* Opcode zero is no form with an immediate. */
typedef struct rule {
    uint8_t opcode;
    uint8_t with_immediate;
    uint8_t with_negated; /* Takes the immediate's negative. */
    uint8_t condition;    /* Under which a comparison holds. */
} rule;

static const rule rules[IR_OPCODE_COUNT] = {
    [IR_ADD] = {NEON_ADD, NEON_ADD_IMMEDIATE, .with_negated = NEON_SUB_IMMEDIATE},
    [IR_SUB] = {NEON_SUB, NEON_SUB_IMMEDIATE, .with_negated = NEON_ADD_IMMEDIATE},
    [IR_POINTER_ADD] = {NEON_ADD_WIDE, .with_immediate = NEON_ADD_BYTES},
    [IR_MUL] = {.opcode = NEON_MUL},
    [IR_AND] = {.opcode = NEON_AND},
    [IR_OR] = {.opcode = NEON_ORR},
    [IR_XOR] = {.opcode = NEON_EOR},
    [IR_AND_NOT] = {.opcode = NEON_BIC},
    [IR_SHIFT_LEFT] = {.with_immediate = NEON_LSL},
    [IR_SHIFT_RIGHT] = {.with_immediate = NEON_LSR},
    [IR_SHIFT_RIGHT_SIGNED] = {.with_immediate = NEON_ASR},
    [IR_EQUAL] = {NEON_CMP, NEON_CMP_IMMEDIATE, .condition = NEON_EQUAL},
    [IR_SLESS] = {NEON_CMP, NEON_CMP_IMMEDIATE, .condition = NEON_LESS},
    [IR_ULESS] = {NEON_CMP, NEON_CMP_IMMEDIATE, .condition = NEON_LOWER},
};

static machine_value apply_rule(selector *selection, const rule *chosen, machine_class result,
                                machine_value a, machine_value b) {
    uint32_t bits;
    if (selection_is_immediate(selection, b, &bits)) {
        if (chosen->with_immediate && neon_fits(chosen->with_immediate, bits)) {
            return selection_apply_immediate(selection, chosen->with_immediate, result, a, bits);
        }
        if (chosen->with_negated && neon_fits(chosen->with_negated, 0 - bits)) {
            return selection_apply_immediate(selection, chosen->with_negated, result, a, 0 - bits);
        }
    }
    return selection_apply(selection, chosen->opcode, result, a, b);
}

machine_value neon_combine(selector *selection, ir_opcode opcode, machine_value a,
                           machine_value b) {
    return apply_rule(selection, &rules[opcode], MACHINE_GENERAL, a, b);
}

selection_test neon_compare(selector *selection, ir_opcode opcode, machine_value a,
                            machine_value b) {
    const rule *chosen = &rules[opcode];
    return (selection_test){apply_rule(selection, chosen, MACHINE_NO_CLASS, a, b),
                            chosen->condition};
}

static machine_value apply_test(selector *selection, uint8_t opcode, selection_test test,
                                machine_value a, machine_value b) {
    machine_instruction operation = {.opcode = opcode,
                                     .result = MACHINE_GENERAL,
                                     .condition = test.condition,
                                     .operands = {a, b, test.flags}};
    return selection_add(selection, operation);
}

machine_value neon_choose(selector *selection, selection_test test, machine_value if_true,
                          machine_value if_false) {
    return apply_test(selection, NEON_CSEL, test, if_true, if_false);
}

machine_value neon_bool_from_flags(selector *selection, selection_test test) {
    return apply_test(selection, NEON_CSETM, test, MACHINE_NONE, MACHINE_NONE);
}

machine_value neon_lowest_bit(selector *selection, machine_value bits) {
    machine_value reversed =
        selection_apply(selection, NEON_RBIT, MACHINE_GENERAL, bits, MACHINE_NONE);
    return selection_apply(selection, NEON_CLZ, MACHINE_GENERAL, reversed, MACHINE_NONE);
}

machine_value neon_other_bits(selector *selection, machine_value bits) {
    machine_value less =
        selection_apply_immediate(selection, NEON_SUB_IMMEDIATE, MACHINE_GENERAL, bits, 1);
    return selection_apply(selection, NEON_AND, MACHINE_GENERAL, bits, less);
}

machine_value neon_spread(selector *selection, ir_value value) {
    return neon_apply(selection, NEON_DUP, selection->values[value].general, MACHINE_NONE);
}

machine_value neon_extract_lane(selector *selection, machine_value vector, uint32_t lane) {
    machine_instruction move = {.opcode = NEON_UMOV,
                                .result = MACHINE_GENERAL,
                                .variant = (uint8_t)(lane * NEON_LANE_UNIT),
                                .operands = {vector}};
    return selection_add(selection, move);
}

machine_value neon_extract(selector *selection, ir_value value) {
    return neon_extract_lane(selection, selection->values[value].vector, 0);
}

selection_test neon_test_any_lane(selector *selection, machine_value lanes) {
    machine_value greatest = neon_apply(selection, NEON_UMAXV, lanes, MACHINE_NONE);
    return selection_test_nonzero(selection, neon_extract_lane(selection, greatest, 0));
}

machine_value neon_lane_bits(selector *selection, machine_value lanes) {
    machine_value bits = neon_apply(selection, NEON_AND_LANES, lanes,
                                    selection_pattern(selection, MACHINE_LANE_BITS));
    return neon_extract_lane(selection, neon_apply(selection, NEON_ADDV, bits, MACHINE_NONE), 0);
}
