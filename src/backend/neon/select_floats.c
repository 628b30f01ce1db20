/* Selects the float operations whose result in the IR is not quite that of an instruction.
 *
 * A minimum, a maximum and a conversion to integers differ for NaN or out of range, and take a
 * comparison and a choice more. Most often a short look at the operand shows that they need not. */
#include "backend/neon/selection.h"

#include "ir/evaluate.h"

enum {
    SEARCH_DEPTH = 3
};

/* NaN for a value that is no constant. */
static float constant_of(const selector *selection, ir_value value) {
    return selection_is_constant(selection, value)
               ? base_bits_float(selection_bits(selection, value))
               : NAN;
}

/* Arithmetic never gives a signalling NaN, and a clamp gives no NaN at all. */
static bool is_quiet(const selector *selection, ir_value value) {
    const ir_instruction *source = &selection->instructions[value];
    if (source->opcode == IR_FMIN || source->opcode == IR_FMAX) {
        return !isnan(constant_of(selection, source->operands[1]));
    }
    return (source->opcode >= IR_FADD && source->opcode <= IR_ROUND) ||
           source->opcode == IR_INT_TO_FLOAT || source->opcode == IR_HALF_TO_FLOAT;
}

/* fminnm and fmaxnm also give the number in place of a quiet NaN, but they put -0 below +0. */
machine_value neon_select_extreme(selector *selection, const ir_instruction *extreme) {
    const ir_value *operands = extreme->operands;
    bool is_minimum = extreme->opcode == IR_FMIN;
    machine_value a = selection_vector(selection, operands[0]);
    machine_value b = selection_vector(selection, operands[1]);
    if (is_quiet(selection, operands[0]) && !isnan(constant_of(selection, operands[1])) &&
        !selection_equals(selection, operands[1], is_minimum ? 0 : IR_SIGN_BIT)) {
        return neon_apply(selection, is_minimum ? NEON_FMINNM : NEON_FMAXNM, a, b);
    }
    machine_value takes_a = is_minimum ? neon_apply(selection, NEON_FCMGT, b, a)
                                       : neon_apply(selection, NEON_FCMGT, a, b);
    return neon_blend(selection, takes_a, a, b);
}

/* A number that the value cannot exceed, or NaN if it might be anything, NaN included. */
static float upper_bound(const selector *selection, ir_value value, uint32_t depth) {
    const ir_instruction *source = &selection->instructions[value];
    float constant = constant_of(selection, source->operands[1]);
    if (source->opcode == IR_FMIN) {
        return constant;
    }
    if (depth && source->opcode == IR_FLOOR) {
        return upper_bound(selection, source->operands[0], depth - 1);
    }
    if (depth && source->opcode == IR_FMUL && constant > 0 && isfinite(constant)) {
        return upper_bound(selection, source->operands[0], depth - 1) * constant;
    }
    return NAN;
}

/* The instructions saturate, which is right for large negative numbers only. */
machine_value neon_select_to_int(selector *selection, const ir_instruction *conversion) {
    const float limit = 0x1p31F;
    machine_value number = selection_vector(selection, conversion->operands[0]);
    uint8_t opcode = conversion->opcode == IR_FLOAT_TO_INT ? NEON_FCVTZS : NEON_FCVTNS;
    machine_value whole = neon_apply(selection, opcode, number, MACHINE_NONE);
    if (upper_bound(selection, conversion->operands[0], SEARCH_DEPTH) < limit) {
        return whole;
    }
    machine_value fits =
        neon_apply(selection, NEON_FCMGT, neon_word(selection, base_float_bits(limit)), number);
    return neon_blend(selection, fits, whole, neon_word(selection, IR_SIGN_BIT));
}

/* The sum is the operand that is overwritten. */
machine_value neon_select_fused(selector *selection, const ir_instruction *fused) {
    ir_value term = fused->operands[2];
    machine_value sum = selection_vector(selection, term);
    if (fused->opcode == IR_FMS) {
        sum = selection_is_constant(selection, term)
                  ? neon_word(selection, selection_bits(selection, term) ^ IR_SIGN_BIT)
                  : neon_apply(selection, NEON_FNEG, sum, MACHINE_NONE);
    }
    machine_value a = selection_vector(selection, fused->operands[0]);
    machine_value b = selection_vector(selection, fused->operands[1]);
    uint8_t opcode = fused->opcode == IR_PAIR_FMA ? NEON_FMLA_PAIRS
                     : fused->opcode == IR_FNMA   ? NEON_FMLS
                                                  : NEON_FMLA;
    return selection_add(
        selection,
        (machine_instruction){.opcode = opcode, .result = MACHINE_VECTOR, .operands = {sum, a, b}});
}

machine_value neon_select_from_half(selector *selection, const ir_instruction *conversion) {
    ir_value word = conversion->operands[0];
    bool is_high = selection_strip_high_half(selection, &word);
    machine_value halves = neon_apply(selection, is_high ? NEON_SHRN : NEON_XTN,
                                      selection_vector(selection, word), MACHINE_NONE);
    return neon_apply(selection, NEON_FCVTL, halves, MACHINE_NONE);
}
