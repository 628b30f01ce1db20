/* Selects the work in general registers, the tests that branches make, and the conversions between
 * a uniform value's two forms. */
#include "backend/x86/selection.h"

typedef struct rule {
    uint8_t opcode;
    uint8_t with_immediate;
    uint8_t condition; /* Under which a comparison holds, or a minimum or maximum is operand a. */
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
    [IR_SMIN] = {.condition = X86_LESS},
    [IR_SMAX] = {.condition = X86_GREATER},
    [IR_UMIN] = {.condition = X86_BELOW},
    [IR_UMAX] = {.condition = X86_ABOVE},
    [IR_EQUAL] = {.condition = X86_EQUAL},
    [IR_SLESS] = {.condition = X86_LESS},
    [IR_ULESS] = {.condition = X86_BELOW},
};

static machine_value apply_unary(x86_selection *selection, x86_opcode opcode, machine_class result,
                                 machine_value operand) {
    return x86_apply(selection, opcode, result, operand, MACHINE_NONE);
}

static machine_value apply_immediate(x86_selection *selection, x86_opcode opcode,
                                     machine_class result, machine_value operand, uint32_t bits) {
    return x86_add(selection, (machine_instruction){.opcode = (uint8_t)opcode,
                                                    .result = (uint8_t)result,
                                                    .immediate = bits,
                                                    .operands = {operand}});
}

x86_test x86_test_nonzero(x86_selection *selection, machine_value general) {
    return (x86_test){apply_immediate(selection, X86_CMP_IMMEDIATE, MACHINE_NO_CLASS, general, 0),
                      X86_NOT_EQUAL};
}

x86_test x86_test_any_lane(x86_selection *selection, ir_value condition) {
    machine_value lanes = x86_vector(selection, condition);
    x86_opcode opcode = selection->is_avx512 ? X86_KORTESTW : X86_VTESTPS;
    return (x86_test){x86_apply(selection, opcode, MACHINE_NO_CLASS, lanes, lanes), X86_NOT_EQUAL};
}

machine_value x86_lane_bits(x86_selection *selection, machine_value lanes) {
    x86_opcode opcode = selection->is_avx512 ? X86_KMOVW_OUT : X86_VMOVMSKPS;
    return apply_unary(selection, opcode, MACHINE_GENERAL, lanes);
}

static x86_test compare(x86_selection *selection, const ir_instruction *comparison) {
    ir_value a = comparison->operands[0];
    ir_value b = comparison->operands[1];
    x86_test test = {.condition = rules[comparison->opcode].condition};
    machine_value first = x86_general(selection, a);
    if (x86_is_constant(selection, b)) {
        test.flags = apply_immediate(selection, X86_CMP_IMMEDIATE, MACHINE_NO_CLASS, first,
                                     x86_bits(selection, b));
    } else {
        test.flags =
            x86_apply(selection, X86_CMP, MACHINE_NO_CLASS, first, x86_general(selection, b));
    }
    return test;
}

/* Testing again at the branch is cheaper than keeping a bool, unless that repeats it in a loop. */
static bool is_worth_fusing(const x86_selection *selection, ir_value condition) {
    return !x86_is_constant(selection, condition) && x86_is_in_this_loop(selection, condition);
}

static x86_test test_plain_bool(x86_selection *selection, ir_value condition) {
    const ir_instruction *instruction = &selection->instructions[condition];
    if (is_worth_fusing(selection, condition)) {
        if (!x86_is_scalar(selection, condition)) {
            return x86_test_any_lane(selection, condition);
        }
        if (instruction->opcode == IR_ANY_LANE) {
            return x86_test_any_lane(selection, instruction->operands[0]);
        }
        if (rules[instruction->opcode].condition) {
            return compare(selection, instruction);
        }
    }
    return x86_test_nonzero(selection, x86_general(selection, condition));
}

static machine_value choose(x86_selection *selection, x86_test test, machine_value if_true,
                            machine_value if_false) {
    return x86_add(selection, (machine_instruction){.opcode = X86_CMOV,
                                                    .result = MACHINE_GENERAL,
                                                    .condition = test.condition,
                                                    .operands = {if_false, if_true, test.flags}});
}

/* A counted loop that lanes may leave early ends on this: the lanes' bits, or zero if `other`
 * fails. */
static x86_test test_any_lane_and(x86_selection *selection, ir_value any, ir_value other) {
    machine_value lanes = x86_vector(selection, selection->instructions[any].operands[0]);
    machine_value bits = x86_lane_bits(selection, lanes);
    machine_value zero = x86_constant(selection, MACHINE_GENERAL, 0);
    x86_test fails = test_plain_bool(selection, other);
    fails.condition ^= 1;
    return x86_test_nonzero(selection, choose(selection, fails, zero, bits));
}

x86_test x86_test_bool(x86_selection *selection, ir_value condition) {
    const ir_instruction *instruction = &selection->instructions[condition];
    const ir_value *operands = instruction->operands;
    if (!x86_is_scalar(selection, condition)) {
        return test_plain_bool(selection, condition);
    }
    if (instruction->opcode == IR_XOR && x86_equals(selection, operands[1], UINT32_MAX)) {
        x86_test test = test_plain_bool(selection, operands[0]);
        test.condition ^= 1;
        return test;
    }
    for (uint32_t i = 0; i < 2 && instruction->opcode == IR_AND; i++) {
        if (selection->instructions[operands[i]].opcode == IR_ANY_LANE &&
            is_worth_fusing(selection, operands[i])) {
            return test_any_lane_and(selection, operands[i], operands[1 - i]);
        }
    }
    return test_plain_bool(selection, condition);
}

static machine_value select_choice(x86_selection *selection, const ir_value *operands) {
    machine_value if_true = x86_general(selection, operands[1]);
    machine_value if_false = x86_general(selection, operands[2]);
    return choose(selection, x86_test_bool(selection, operands[0]), if_true, if_false);
}

static machine_value bool_from_flags(x86_selection *selection, x86_test test) {
    machine_value byte =
        x86_add(selection, (machine_instruction){.opcode = X86_SET,
                                                 .result = MACHINE_GENERAL,
                                                 .condition = test.condition,
                                                 .operands[X86_THIRD] = test.flags});
    machine_value bit = apply_unary(selection, X86_MOVZX_BYTE, MACHINE_GENERAL, byte);
    return apply_unary(selection, X86_NEG, MACHINE_GENERAL, bit);
}

/* Unlike add, lea leaves both of its operands alone. */
static machine_value select_sum(x86_selection *selection, const ir_instruction *sum) {
    machine_instruction address = {
        .opcode = sum->opcode == IR_POINTER_ADD ? X86_LEA_WIDE : X86_LEA,
        .result = MACHINE_GENERAL,
        .operands[X86_BASE] = x86_general(selection, sum->operands[0]),
    };
    if (x86_is_constant(selection, sum->operands[1])) {
        address.displacement = (int32_t)x86_bits(selection, sum->operands[1]);
    } else {
        address.operands[X86_INDEX] = x86_general(selection, sum->operands[1]);
    }
    return x86_add(selection, address);
}

machine_value x86_combine_words(x86_selection *selection, ir_opcode opcode, machine_value a,
                                machine_value b) {
    if (!rules[opcode].condition) {
        return x86_apply(selection, rules[opcode].opcode, MACHINE_GENERAL, a, b);
    }
    machine_value flags = x86_apply(selection, X86_CMP, MACHINE_NO_CLASS, a, b);
    return choose(selection, (x86_test){flags, rules[opcode].condition}, a, b);
}

static machine_value select_by_rule(x86_selection *selection, const ir_instruction *instruction) {
    const rule *chosen = &rules[instruction->opcode];
    machine_value a = x86_general(selection, instruction->operands[0]);
    ir_value b = instruction->operands[1];
    if (chosen->with_immediate && x86_is_constant(selection, b)) {
        return apply_immediate(selection, chosen->with_immediate, MACHINE_GENERAL, a,
                               x86_bits(selection, b));
    }
    return x86_combine_words(selection, instruction->opcode, a, x86_general(selection, b));
}

machine_value x86_select_scalar(x86_selection *selection, ir_value value) {
    const ir_instruction *instruction = &selection->instructions[value];
    const ir_value *operands = instruction->operands;
    switch (instruction->opcode) {
    case IR_FRAME:
        return x86_add(selection, (machine_instruction){.opcode = X86_LEA_WIDE,
                                                        .result = MACHINE_GENERAL,
                                                        .variant = X86_IS_FRAME});
    case IR_ADD:
    case IR_POINTER_ADD:
        return select_sum(selection, instruction);
    case IR_AND_NOT: {
        machine_value inverted = x86_general(selection, operands[1]);
        return x86_apply(selection, X86_ANDN, MACHINE_GENERAL, inverted,
                         x86_general(selection, operands[0]));
    }
    case IR_SELECT:
        return select_choice(selection, operands);
    case IR_EQUAL:
    case IR_SLESS:
    case IR_ULESS:
        return bool_from_flags(selection, compare(selection, instruction));
    case IR_ANY_LANE:
        return bool_from_flags(selection, x86_test_any_lane(selection, operands[0]));
    default:
        return select_by_rule(selection, instruction);
    }
}

machine_value x86_spread(x86_selection *selection, ir_value value) {
    machine_value general = selection->values[value].general;
    if (x86_vector_class(selection, value) == MACHINE_MASK) {
        return apply_unary(selection, X86_KMOVW_IN, MACHINE_MASK, general);
    }
    if (selection->is_avx512) {
        return apply_unary(selection, X86_VPBROADCASTD, MACHINE_VECTOR, general);
    }
    machine_value low = apply_unary(selection, X86_VMOVD_IN, MACHINE_VECTOR, general);
    return apply_unary(selection, X86_VBROADCASTSS, MACHINE_VECTOR, low);
}

machine_value x86_extract(x86_selection *selection, ir_value value) {
    machine_value vector = selection->values[value].vector;
    if (x86_vector_class(selection, value) == MACHINE_MASK) {
        machine_value bits = apply_unary(selection, X86_KMOVW_OUT, MACHINE_GENERAL, vector);
        return apply_unary(selection, X86_MOVSX_HALF, MACHINE_GENERAL, bits);
    }
    return apply_unary(selection, X86_VMOVD_OUT, MACHINE_GENERAL, vector);
}
