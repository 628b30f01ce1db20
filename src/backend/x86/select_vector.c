/* Selects the operations that work on every lane. */
#include "backend/x86/selection.h"

#include "ir/evaluate.h"

/* Immediates. The float predicates are the quiet ones, and rounding raises no exception. */
enum {
    FLOATS_EQUAL = 0x00,
    FLOATS_DIFFER_OR_UNORDERED = 0x04,
    FLOAT_LESS = 0x11,
    FLOAT_LESS_EQUAL = 0x12,
    INTEGER_LESS = 0x01,

    TO_NEAREST = 0x08,
    DOWNWARD = 0x09,
    UPWARD = 0x0a,
    TOWARD_ZERO = 0x0b,
    HALF_TO_NEAREST = 0x00,
};

typedef struct rule {
    uint8_t opcode;
    uint8_t immediate;
    uint8_t special; /* For masks, or for a constant count. */
} rule;

static const rule rules[IR_OPCODE_COUNT] = {
    [IR_FADD] = {.opcode = X86_VADDPS},
    [IR_FSUB] = {.opcode = X86_VSUBPS},
    [IR_FMUL] = {.opcode = X86_VMULPS},
    [IR_FDIV] = {.opcode = X86_VDIVPS},
    [IR_FMA] = {.opcode = X86_VFMADD132PS},
    [IR_FMS] = {.opcode = X86_VFMSUB132PS},
    [IR_FNMA] = {.opcode = X86_VFNMADD132PS},
    [IR_FMIN] = {.opcode = X86_VMINPS},
    [IR_FMAX] = {.opcode = X86_VMAXPS},
    [IR_FSQRT] = {.opcode = X86_VSQRTPS},
    [IR_FLOOR] = {.opcode = X86_VROUNDPS, .immediate = DOWNWARD},
    [IR_CEIL] = {.opcode = X86_VROUNDPS, .immediate = UPWARD},
    [IR_TRUNCATE] = {.opcode = X86_VROUNDPS, .immediate = TOWARD_ZERO},
    [IR_ROUND] = {.opcode = X86_VROUNDPS, .immediate = TO_NEAREST},
    [IR_FLOAT_TO_INT] = {.opcode = X86_VCVTTPS2DQ},
    [IR_ROUND_TO_INT] = {.opcode = X86_VCVTPS2DQ},
    [IR_INT_TO_FLOAT] = {.opcode = X86_VCVTDQ2PS},
    [IR_ADD] = {.opcode = X86_VPADDD},
    [IR_SUB] = {.opcode = X86_VPSUBD},
    [IR_MUL] = {.opcode = X86_VPMULLD},
    [IR_SMIN] = {.opcode = X86_VPMINSD},
    [IR_SMAX] = {.opcode = X86_VPMAXSD},
    [IR_UMIN] = {.opcode = X86_VPMINUD},
    [IR_UMAX] = {.opcode = X86_VPMAXUD},
    [IR_SHIFT_LEFT] = {.opcode = X86_VPSLLVD, .special = X86_VPSLLD},
    [IR_SHIFT_RIGHT] = {.opcode = X86_VPSRLVD, .special = X86_VPSRLD},
    [IR_SHIFT_RIGHT_SIGNED] = {.opcode = X86_VPSRAVD, .special = X86_VPSRAD},
    [IR_AND] = {.opcode = X86_VANDPS, .special = X86_KANDW},
    [IR_OR] = {.opcode = X86_VORPS, .special = X86_KORW},
    [IR_XOR] = {.opcode = X86_VXORPS, .special = X86_KXORW},
    [IR_AND_NOT] = {.opcode = X86_VANDNPS, .special = X86_KANDNW},
    [IR_HALVES_ADD] = {.opcode = X86_VPADDW},
    [IR_HALVES_SUB] = {.opcode = X86_VPSUBW},
    [IR_HALVES_MUL] = {.opcode = X86_VPMULLW},
    [IR_HALVES_MUL_HIGH] = {.opcode = X86_VPMULHUW},
    [IR_HALVES_MUL_ROUND] = {.opcode = X86_VPMULHRSW},
    [IR_HALVES_SHIFT_RIGHT] = {.opcode = X86_VPSRLW},
    [IR_FEQUAL] = {.opcode = X86_VCMPPS, .immediate = FLOATS_EQUAL},
    [IR_FNOT_EQUAL] = {.opcode = X86_VCMPPS, .immediate = FLOATS_DIFFER_OR_UNORDERED},
    [IR_FLESS] = {.opcode = X86_VCMPPS, .immediate = FLOAT_LESS},
    [IR_FLESS_EQUAL] = {.opcode = X86_VCMPPS, .immediate = FLOAT_LESS_EQUAL},
    [IR_EQUAL] = {.opcode = X86_VPCMPEQD},
    [IR_SLESS] = {.opcode = X86_VPCMPD, .immediate = INTEGER_LESS},
    [IR_ULESS] = {.opcode = X86_VPCMPUD, .immediate = INTEGER_LESS},
    [IR_SHUFFLE] = {.opcode = X86_VSHUFPS},
    [IR_INTERLEAVE_LOW] = {.opcode = X86_VUNPCKLPS},
    [IR_INTERLEAVE_HIGH] = {.opcode = X86_VUNPCKHPS},
    [IR_PAIR_ADD] = {.opcode = X86_VADDPD},
    [IR_PAIR_SUB] = {.opcode = X86_VSUBPD},
    [IR_PAIR_MUL] = {.opcode = X86_VMULPD},
    [IR_PAIR_DIV] = {.opcode = X86_VDIVPD},
    [IR_PAIR_FMA] = {.opcode = X86_VFMADD132PD},
    [IR_PAIR_SQRT] = {.opcode = X86_VSQRTPD},
};

static machine_value select_by_rule(selector *selection, ir_value value) {
    const ir_instruction *instruction = &selection->instructions[value];
    const rule *chosen = &rules[instruction->opcode];
    bool has_own_immediate =
        instruction->opcode == IR_SHUFFLE || instruction->opcode == IR_HALVES_SHIFT_RIGHT;
    bool rounds_by_evex = chosen->opcode == X86_VROUNDPS && x86_has_masks(selection);
    machine_instruction operation = {
        .opcode = rounds_by_evex ? X86_VRNDSCALEPS : chosen->opcode,
        .result = (uint8_t)selection_vector_class(selection, value),
        .immediate = has_own_immediate ? instruction->immediate : chosen->immediate,
    };
    for (uint32_t i = 0; i < MACHINE_SOURCE_COUNT; i++) {
        operation.operands[i] = selection_vector(selection, instruction->operands[i]);
    }
    return selection_add(selection, operation);
}

static machine_value select_shift(selector *selection, ir_value value) {
    const ir_instruction *shift = &selection->instructions[value];
    if (!selection_is_constant(selection, shift->operands[1])) {
        return select_by_rule(selection, value);
    }
    machine_instruction operation = {
        .opcode = rules[shift->opcode].special,
        .result = MACHINE_VECTOR,
        .immediate = base_min_unsigned(selection_bits(selection, shift->operands[1]), 32),
        .operands = {selection_vector(selection, shift->operands[0])},
    };
    return selection_add(selection, operation);
}

/* The instructions for IR_AND_NOT invert their first source. */
static machine_value apply_logic(selector *selection, ir_opcode opcode, machine_class class,
                                 machine_value a, machine_value b) {
    x86_opcode chosen = class == MACHINE_MASK ? rules[opcode].special : rules[opcode].opcode;
    return opcode == IR_AND_NOT ? selection_apply(selection, (uint8_t)chosen, class, b, a)
                                : selection_apply(selection, (uint8_t)chosen, class, a, b);
}

/* An operation on words whose only user clears some of its lanes takes that mask itself. Returns
 * MACHINE_NONE for any other value. */
static machine_value redo_under_mask(selector *selection, machine_value value, machine_value mask) {
    const machine_instruction *operation = selection_movable(selection, value);
    if (!operation || !(x86_rows[operation->opcode].flags & X86_BROADCASTS) ||
        operation->operands[MACHINE_PREDICATE]) {
        return MACHINE_NONE;
    }
    machine_instruction masked = *operation;
    masked.operands[MACHINE_PREDICATE] = mask;
    masked.variant &= (uint8_t)~MACHINE_HAS_ONE_USER;
    masked.variant |= masked.result == MACHINE_VECTOR ? X86_ZEROES : 0;
    return machine_add(&selection->program, &masked);
}

static machine_value select_logic(selector *selection, ir_value value) {
    const ir_instruction *instruction = &selection->instructions[value];
    machine_class class = selection_vector_class(selection, value);
    machine_value a = selection_vector(selection, instruction->operands[0]);
    machine_value b = selection_vector(selection, instruction->operands[1]);

    if (class == MACHINE_MASK && instruction->opcode == IR_XOR &&
        selection_equals(selection, instruction->operands[1], UINT32_MAX)) {
        return selection_apply(selection, X86_KNOTW, class, a, MACHINE_NONE);
    }
    if (class == MACHINE_MASK && instruction->opcode == IR_AND) {
        machine_value masked =
            redo_under_mask(selection, base_max_unsigned(a, b), base_min_unsigned(a, b));
        if (masked) {
            return masked;
        }
    }
    return apply_logic(selection, instruction->opcode, class, a, b);
}

/* Flipping both signs turns an unsigned comparison into a signed one. */
static machine_value comparable(selector *selection, ir_opcode comparison, ir_value value) {
    if (comparison == IR_SLESS) {
        return selection_vector(selection, value);
    }
    if (selection_is_constant(selection, value)) {
        return selection_constant(selection, MACHINE_VECTOR,
                                  selection_bits(selection, value) ^ IR_SIGN_BIT);
    }
    machine_value sign = selection_constant(selection, MACHINE_VECTOR, IR_SIGN_BIT);
    return selection_apply(selection, X86_VXORPS, MACHINE_VECTOR,
                           selection_vector(selection, value), sign);
}

static machine_value select_less(selector *selection, ir_value value) {
    if (x86_has_masks(selection)) {
        return select_by_rule(selection, value);
    }
    const ir_instruction *less = &selection->instructions[value];
    machine_value a = comparable(selection, less->opcode, less->operands[0]);
    machine_value b = comparable(selection, less->opcode, less->operands[1]);
    return selection_apply(selection, X86_VPCMPGTD, MACHINE_VECTOR, b, a);
}

static machine_value blend_by_mask(selector *selection, const ir_value *operands) {
    machine_value mask = selection_vector(selection, operands[0]);
    machine_value if_true = selection_vector(selection, operands[1]);
    machine_instruction blend = {.result = MACHINE_VECTOR, .operands[MACHINE_PREDICATE] = mask};
    if (!selection_equals(selection, operands[2], 0)) {
        blend.opcode = X86_VBLENDMPS;
        blend.operands[MACHINE_A] = selection_vector(selection, operands[2]);
        blend.operands[MACHINE_B] = if_true;
        return selection_add(selection, blend);
    }

    blend.opcode = X86_VMOVUPS;
    blend.variant = X86_ZEROES;
    blend.operands[MACHINE_A] = if_true;
    machine_value masked = redo_under_mask(selection, if_true, mask);
    return masked ? masked : selection_add(selection, blend);
}

static machine_value select_choice(selector *selection, ir_value value) {
    const ir_value *operands = selection->instructions[value].operands;
    machine_class class = selection_vector_class(selection, value);
    if (x86_has_masks(selection) && class == MACHINE_VECTOR) {
        return blend_by_mask(selection, operands);
    }

    machine_value condition = selection_vector(selection, operands[0]);
    machine_value if_true = selection_vector(selection, operands[1]);
    machine_value if_false = selection_vector(selection, operands[2]);
    if (selection_equals(selection, operands[2], 0)) {
        return apply_logic(selection, IR_AND, class, condition, if_true);
    }
    if (selection_equals(selection, operands[1], 0)) {
        return apply_logic(selection, IR_AND_NOT, class, if_false, condition);
    }
    if (selection_equals(selection, operands[1], UINT32_MAX)) {
        return apply_logic(selection, IR_OR, class, condition, if_false);
    }
    if (class == MACHINE_MASK) {
        machine_value taken = apply_logic(selection, IR_AND, class, condition, if_true);
        machine_value left = apply_logic(selection, IR_AND_NOT, class, if_false, condition);
        return apply_logic(selection, IR_OR, class, taken, left);
    }
    return selection_add(selection,
                         (machine_instruction){.opcode = X86_VBLENDVPS,
                                               .result = MACHINE_VECTOR,
                                               .operands = {if_false, if_true, condition}});
}

static machine_value convert(selector *selection, x86_opcode opcode, machine_value vector,
                             uint32_t immediate) {
    return selection_apply_immediate(selection, (uint8_t)opcode, MACHINE_VECTOR, vector, immediate);
}

/* The eight binary16s, side by side. The two halves of a word share the first shuffle, and the high
 * one needs no shift. */
static machine_value collect_halves(selector *selection, ir_value word) {
    bool is_high = selection_strip_high_half(selection, &word);
    machine_value *apart = &selection->values[word].derived;
    if (*apart <= selection->last_control) {
        *apart = selection_apply(selection, X86_VPSHUFB, MACHINE_VECTOR,
                                 selection_vector(selection, word),
                                 selection_pattern(selection, MACHINE_HALVES_APART));
    }
    return convert(selection, X86_VPERMQ, *apart,
                   is_high ? IR_PATTERN(1, 3, 1, 3) : IR_PATTERN(0, 2, 0, 2));
}

static machine_value select_from_half(selector *selection, ir_value word) {
    machine_value halves = x86_has_masks(selection) ? convert(selection, X86_VPMOVDW,
                                                              selection_vector(selection, word), 0)
                                                    : collect_halves(selection, word);
    return convert(selection, X86_VCVTPH2PS, halves, 0);
}

static machine_value select_to_half(selector *selection, ir_value number) {
    machine_value halves =
        convert(selection, X86_VCVTPS2PH, selection_vector(selection, number), HALF_TO_NEAREST);
    return convert(selection, X86_VPMOVZXWD, halves, 0);
}

machine_value x86_select_vector(selector *selection, ir_value value) {
    switch (selection->instructions[value].opcode) {
    case IR_SHIFT_LEFT:
    case IR_SHIFT_RIGHT:
    case IR_SHIFT_RIGHT_SIGNED:
        return select_shift(selection, value);
    case IR_AND:
    case IR_OR:
    case IR_XOR:
    case IR_AND_NOT:
        return select_logic(selection, value);
    case IR_SLESS:
    case IR_ULESS:
        return select_less(selection, value);
    case IR_SELECT:
        return select_choice(selection, value);
    case IR_LANE_INDEX:
        return selection_pattern(selection, MACHINE_LANE_NUMBERS);
    case IR_HALF_TO_FLOAT:
        return select_from_half(selection, selection->instructions[value].operands[0]);
    case IR_FLOAT_TO_HALF:
        return select_to_half(selection, selection->instructions[value].operands[0]);
    default:
        return select_by_rule(selection, value);
    }
}
