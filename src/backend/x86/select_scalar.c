/* Selects the work in general registers, and the ways between those and vectors. */
#include "backend/x86/selection.h"

typedef struct rule {
    uint8_t opcode;
    uint8_t with_immediate;
    uint8_t condition; /* Under which a comparison holds. */
} rule;

static const rule rules[IR_OPCODE_COUNT] = {
    [IR_SUB] = {.opcode = X86_SUB},
    [IR_MUL] = {.opcode = X86_IMUL, .with_immediate = X86_IMUL_IMMEDIATE},
    [IR_AND] = {.opcode = X86_AND, .with_immediate = X86_AND_IMMEDIATE},
    [IR_OR] = {.opcode = X86_OR, .with_immediate = X86_OR_IMMEDIATE},
    [IR_XOR] = {.opcode = X86_XOR, .with_immediate = X86_XOR_IMMEDIATE},
    [IR_SHIFT_LEFT] = {.with_immediate = X86_SHL},
    [IR_SHIFT_RIGHT] = {.with_immediate = X86_SHR},
    [IR_SHIFT_RIGHT_SIGNED] = {.with_immediate = X86_SAR},
    [IR_EQUAL] = {.condition = X86_EQUAL},
    [IR_SLESS] = {.condition = X86_LESS},
    [IR_ULESS] = {.condition = X86_BELOW},
};

static machine_value apply_unary(selector *selection, x86_opcode opcode, machine_class result,
                                 machine_value operand) {
    return selection_apply(selection, (uint8_t)opcode, result, operand, MACHINE_NONE);
}

/* Unlike add, lea leaves both of its operands alone. */
static machine_value sum(selector *selection, x86_opcode opcode, machine_value a, machine_value b) {
    machine_instruction address = {.operands[MACHINE_BASE] = a};
    uint32_t bits;
    if (selection_is_immediate(selection, b, &bits)) {
        address.displacement = (int32_t)bits;
    } else {
        address.operands[MACHINE_INDEX] = b;
    }
    return selection_add_load(selection, (uint8_t)opcode, MACHINE_GENERAL, address);
}

machine_value x86_combine(selector *selection, ir_opcode opcode, machine_value a, machine_value b) {
    if (opcode == IR_ADD || opcode == IR_POINTER_ADD) {
        return sum(selection, opcode == IR_ADD ? X86_LEA : X86_LEA_WIDE, a, b);
    }
    if (opcode == IR_AND_NOT) {
        return selection_apply(selection, X86_ANDN, MACHINE_GENERAL, b, a);
    }
    const rule *chosen = &rules[opcode];
    uint32_t bits;
    if (chosen->with_immediate && selection_is_immediate(selection, b, &bits)) {
        return selection_apply_immediate(selection, chosen->with_immediate, MACHINE_GENERAL, a,
                                         bits);
    }
    return selection_apply(selection, chosen->opcode, MACHINE_GENERAL, a, b);
}

selection_test x86_compare(selector *selection, ir_opcode opcode, machine_value a,
                           machine_value b) {
    uint32_t bits;
    machine_value flags =
        selection_is_immediate(selection, b, &bits)
            ? selection_apply_immediate(selection, X86_CMP_IMMEDIATE, MACHINE_NO_CLASS, a, bits)
            : selection_apply(selection, X86_CMP, MACHINE_NO_CLASS, a, b);
    return (selection_test){flags, rules[opcode].condition};
}

machine_value x86_choose(selector *selection, selection_test test, machine_value if_true,
                         machine_value if_false) {
    machine_instruction move = {.opcode = X86_CMOV,
                                .result = MACHINE_GENERAL,
                                .condition = test.condition,
                                .operands = {if_false, if_true, test.flags}};
    return selection_add(selection, move);
}

machine_value x86_bool_from_flags(selector *selection, selection_test test) {
    machine_instruction set = {.opcode = X86_SET,
                               .result = MACHINE_GENERAL,
                               .condition = test.condition,
                               .operands[MACHINE_C] = test.flags};
    machine_value byte = selection_add(selection, set);
    machine_value bit = apply_unary(selection, X86_MOVZX_BYTE, MACHINE_GENERAL, byte);
    return apply_unary(selection, X86_NEG, MACHINE_GENERAL, bit);
}

machine_value x86_lowest_bit(selector *selection, machine_value bits) {
    return apply_unary(selection, X86_TZCNT, MACHINE_GENERAL, bits);
}

machine_value x86_other_bits(selector *selection, machine_value bits) {
    return apply_unary(selection, X86_BLSR, MACHINE_GENERAL, bits);
}

selection_test x86_test_any_lane(selector *selection, machine_value lanes) {
    x86_opcode opcode = x86_has_masks(selection) ? X86_KORTESTW : X86_VTESTPS;
    return (selection_test){
        selection_apply(selection, (uint8_t)opcode, MACHINE_NO_CLASS, lanes, lanes), X86_NOT_EQUAL};
}

machine_value x86_lane_bits(selector *selection, machine_value lanes) {
    x86_opcode opcode = x86_has_masks(selection) ? X86_KMOVW_OUT : X86_VMOVMSKPS;
    return apply_unary(selection, opcode, MACHINE_GENERAL, lanes);
}

machine_value x86_spread(selector *selection, ir_value value) {
    machine_value general = selection->values[value].general;
    if (selection_vector_class(selection, value) == MACHINE_MASK) {
        return apply_unary(selection, X86_KMOVW_IN, MACHINE_MASK, general);
    }
    if (x86_has_masks(selection)) {
        return apply_unary(selection, X86_VPBROADCASTD, MACHINE_VECTOR, general);
    }
    machine_value low = apply_unary(selection, X86_VMOVD_IN, MACHINE_VECTOR, general);
    return apply_unary(selection, X86_VBROADCASTSS, MACHINE_VECTOR, low);
}

machine_value x86_extract(selector *selection, ir_value value) {
    machine_value vector = selection->values[value].vector;
    if (selection_vector_class(selection, value) == MACHINE_MASK) {
        machine_value bits = apply_unary(selection, X86_KMOVW_OUT, MACHINE_GENERAL, vector);
        return apply_unary(selection, X86_MOVSX_HALF, MACHINE_GENERAL, bits);
    }
    return apply_unary(selection, X86_VMOVD_OUT, MACHINE_GENERAL, vector);
}
