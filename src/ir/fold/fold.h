/* The rewrites that happen as an instruction is inserted. None changes a bit of any lane.
 *
 * A fold returns the value that stands for the instruction, or IR_NONE to have it inserted. It may
 * have changed the instruction, to IR_NOTHING if it has no effect. A commuting operation has any
 * constant second, and `not` is an XOR with all ones. */
#pragma once

#include "ir/builder_state.h"

ir_value ir_fold(ir_builder *builder, ir_instruction *instruction);

typedef ir_value ir_fold_rule(ir_builder *builder, ir_instruction *instruction);
ir_fold_rule ir_fold_add, ir_fold_subtract, ir_fold_multiply, ir_fold_extreme, ir_fold_shift;
ir_fold_rule ir_fold_halves, ir_fold_equal, ir_fold_less;
ir_fold_rule ir_fold_and, ir_fold_or, ir_fold_xor, ir_fold_and_not, ir_fold_select;
ir_fold_rule ir_fold_float_sum, ir_fold_float_multiply, ir_fold_float_divide, ir_fold_fused;
ir_fold_rule ir_fold_float_extreme, ir_fold_rounding, ir_fold_compare;

static inline bool ir_match_constant(const ir_builder *builder, ir_value value, uint32_t *bits) {
    *bits = ir_at(builder, value)->immediate;
    return ir_at(builder, value)->opcode == IR_CONSTANT;
}

static inline bool ir_match_bits(const ir_builder *builder, ir_value value, uint32_t bits) {
    return ir_at(builder, value)->opcode == IR_CONSTANT && ir_at(builder, value)->immediate == bits;
}

/* Whether the value is `opcode` of something and a constant. */
static inline bool ir_match_with_constant(const ir_builder *builder, ir_value value,
                                          ir_opcode opcode, ir_value *other, uint32_t *bits) {
    const ir_instruction *instruction = ir_at(builder, value);
    *other = instruction->operands[0];
    *bits = 0;
    return instruction->opcode == opcode &&
           ir_match_constant(builder, instruction->operands[1], bits);
}

static inline uint32_t ir_all_ones(ir_type type) {
    return type == IR_TYPE_BOOL ? 1 : UINT32_MAX;
}

/* If the value is the XOR of something and `bits`, that thing. */
static inline ir_value ir_match_flipped(const ir_builder *builder, ir_value value, uint32_t bits) {
    const ir_instruction *instruction = ir_at(builder, value);
    bool matches =
        instruction->opcode == IR_XOR && ir_match_bits(builder, instruction->operands[1], bits);
    return matches ? instruction->operands[0] : IR_NONE;
}

static inline ir_value ir_match_not(const ir_builder *builder, ir_value value) {
    return ir_match_flipped(builder, value, ir_all_ones(ir_at(builder, value)->type));
}
