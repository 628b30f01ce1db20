/* Identities of integer arithmetic, shifts and comparisons. */
#include "ir/evaluate.h"
#include "ir/fold/fold.h"

/* (x op c) op d, for an associative operation. */
static ir_value join_constants(ir_builder *builder, const ir_instruction *instruction) {
    ir_value x;
    uint32_t bits[3] = {0};
    if (ir_match_with_constant(builder, instruction->operands[0], instruction->opcode, &x, bits) &&
        ir_match_constant(builder, instruction->operands[1], &bits[1])) {
        uint32_t joined = ir_evaluate_instruction(instruction, bits);
        return ir_binary_word(builder, instruction->opcode, x, joined);
    }
    return IR_NONE;
}

ir_value ir_fold_add(ir_builder *builder, ir_instruction *instruction) {
    const ir_value *operands = instruction->operands;
    if (ir_match_bits(builder, operands[1], 0)) {
        return operands[0];
    }
    for (uint32_t i = 0; i < 2; i++) {
        const ir_instruction *term = ir_at(builder, operands[i]);
        if (term->opcode == IR_SUB && term->operands[1] == operands[1 - i]) {
            return term->operands[0];
        }
        if (term->opcode == IR_SUB && ir_match_bits(builder, term->operands[0], 0)) {
            return ir_binary(builder, IR_SUB, operands[1 - i], term->operands[1]);
        }
    }
    return join_constants(builder, instruction);
}

ir_value ir_fold_subtract(ir_builder *builder, ir_instruction *instruction) {
    ir_value a = instruction->operands[0];
    ir_value b = instruction->operands[1];
    uint32_t bits;
    if (a == b) {
        return ir_word(builder, 0);
    }
    if (ir_match_constant(builder, b, &bits)) {
        return ir_binary_word(builder, IR_ADD, a, 0U - bits);
    }
    const ir_instruction *sum = ir_at(builder, a);
    if (sum->opcode == IR_ADD && (sum->operands[0] == b || sum->operands[1] == b)) {
        return sum->operands[sum->operands[0] == b];
    }
    const ir_instruction *negation = ir_at(builder, b);
    if (negation->opcode == IR_SUB && ir_match_bits(builder, negation->operands[0], 0)) {
        return ir_binary(builder, IR_ADD, a, negation->operands[1]);
    }
    return IR_NONE;
}

ir_value ir_fold_multiply(ir_builder *builder, ir_instruction *instruction) {
    ir_value a = instruction->operands[0];
    uint32_t factor;
    if (!ir_match_constant(builder, instruction->operands[1], &factor)) {
        return IR_NONE;
    }
    if (factor == 0) {
        return instruction->operands[1];
    }
    if (factor == UINT32_MAX) {
        return ir_binary(builder, IR_SUB, ir_word(builder, 0), a);
    }
    if (!(factor & (factor - 1))) {
        return ir_binary_word(builder, IR_SHIFT_LEFT, a, (uint32_t)__builtin_ctz(factor));
    }
    return join_constants(builder, instruction);
}

/* The range of a value, with signed order mapped onto unsigned. */
typedef struct range {
    uint32_t low, high;
} range;

static range range_of(const ir_builder *builder, ir_value value, bool is_signed) {
    uint32_t bias = is_signed ? IR_SIGN_BIT : 0;
    uint32_t bits;
    if (ir_match_constant(builder, value, &bits)) {
        return (range){bits ^ bias, bits ^ bias};
    }
    bits = ir_highest_value(builder, value);
    return bits & bias ? (range){0, UINT32_MAX} : (range){bias, bits ^ bias};
}

ir_value ir_fold_extreme(ir_builder *builder, ir_instruction *instruction) {
    ir_value a = instruction->operands[0];
    ir_value b = instruction->operands[1];
    ir_opcode opcode = instruction->opcode;
    if (a == b) {
        return a;
    }
    if (ir_at(builder, b)->opcode != IR_CONSTANT) {
        return IR_NONE;
    }
    bool is_signed = opcode == IR_SMIN || opcode == IR_SMAX;
    bool takes_least = opcode == IR_SMIN || opcode == IR_UMIN;
    range first = range_of(builder, a, is_signed);
    range second = range_of(builder, b, is_signed);
    if (first.high <= second.low) {
        return takes_least ? a : b;
    }
    if (second.high <= first.low) {
        return takes_least ? b : a;
    }
    return join_constants(builder, instruction);
}

static ir_value fold_constant_shift(ir_builder *builder, ir_opcode opcode, ir_value a,
                                    uint32_t count) {
    ir_value x;
    uint32_t earlier;
    if (ir_match_with_constant(builder, a, opcode, &x, &earlier) && earlier < 32) {
        return ir_binary_word(builder, opcode, x, earlier + count);
    }
    if (opcode == IR_SHIFT_LEFT && ir_match_with_constant(builder, a, IR_MUL, &x, &earlier)) {
        return ir_binary_word(builder, IR_MUL, x, earlier << count);
    }
    uint32_t possible = ir_possible_bits(builder, a);
    if (opcode == IR_SHIFT_RIGHT_SIGNED) {
        return possible & IR_SIGN_BIT ? IR_NONE : ir_binary_word(builder, IR_SHIFT_RIGHT, a, count);
    }
    bool goes_left = opcode == IR_SHIFT_LEFT;
    if (!(goes_left ? possible << count : possible >> count)) {
        return ir_word(builder, 0);
    }
    ir_opcode opposite = goes_left ? IR_SHIFT_RIGHT : IR_SHIFT_LEFT;
    if (ir_match_with_constant(builder, a, opposite, &x, &earlier) && earlier == count) {
        return ir_binary_word(builder, IR_AND, x, goes_left ? ~0U << count : ~0U >> count);
    }
    /* A mask that only clears what the shift drops. */
    uint32_t mask;
    if (ir_match_with_constant(builder, a, IR_AND, &x, &mask) &&
        !(goes_left ? ~mask << count : ~mask >> count)) {
        return ir_binary_word(builder, opcode, x, count);
    }
    return IR_NONE;
}

ir_value ir_fold_shift(ir_builder *builder, ir_instruction *instruction) {
    ir_value a = instruction->operands[0];
    uint32_t count;
    if (ir_match_bits(builder, a, 0) || ir_match_bits(builder, instruction->operands[1], 0)) {
        return a;
    }
    if (!ir_match_constant(builder, instruction->operands[1], &count)) {
        return IR_NONE;
    }
    if (count < 32) {
        return fold_constant_shift(builder, instruction->opcode, a, count);
    }
    return instruction->opcode == IR_SHIFT_RIGHT_SIGNED
               ? ir_binary_word(builder, IR_SHIFT_RIGHT_SIGNED, a, 31)
               : ir_word(builder, 0);
}

ir_value ir_fold_halves(ir_builder *builder, ir_instruction *instruction) {
    ir_opcode opcode = instruction->opcode;
    if (opcode == IR_HALVES_SHIFT_RIGHT) {
        return instruction->immediate ? IR_NONE : instruction->operands[0];
    }
    if (!ir_match_bits(builder, instruction->operands[1], 0)) {
        return IR_NONE;
    }
    return instruction->operands[opcode != IR_HALVES_ADD && opcode != IR_HALVES_SUB];
}

ir_value ir_fold_equal(ir_builder *builder, ir_instruction *instruction) {
    ir_value a = instruction->operands[0];
    ir_value b = instruction->operands[1];
    uint32_t bits;
    if (a == b) {
        return ir_bool(builder, true);
    }
    if (ir_match_constant(builder, b, &bits) && (bits & ~ir_possible_bits(builder, a))) {
        return ir_bool(builder, false);
    }
    return ir_fold_compare(builder, instruction);
}

ir_value ir_fold_less(ir_builder *builder, ir_instruction *instruction) {
    ir_value a = instruction->operands[0];
    ir_value b = instruction->operands[1];
    bool is_signed = instruction->opcode == IR_SLESS;
    range first = range_of(builder, a, is_signed);
    range second = range_of(builder, b, is_signed);
    if (a == b || first.low >= second.high) {
        return ir_bool(builder, false);
    }
    if (first.high < second.low) {
        return ir_bool(builder, true);
    }
    /* AVX2 only compares signed numbers. */
    if (!is_signed && (first.high | second.high) <= INT32_MAX) {
        return ir_binary(builder, IR_SLESS, a, b);
    }
    return ir_fold_compare(builder, instruction);
}
