/* The algebra of bits, bools and selects. */
#include "ir/evaluate.h"
#include "ir/fold/fold.h"

/* If `pair` is `opcode` of `one` and something, in either order, that thing. */
static ir_value other_of(const ir_builder *builder, ir_value pair, ir_opcode opcode, ir_value one) {
    const ir_instruction *instruction = ir_at(builder, pair);
    if (instruction->opcode != opcode) {
        return IR_NONE;
    }
    if (instruction->operands[0] == one) {
        return instruction->operands[1];
    }
    return instruction->operands[1] == one ? instruction->operands[0] : IR_NONE;
}

/* Whether every bit of `part` is plainly in `whole`. */
static bool is_within(const ir_builder *builder, ir_value part, ir_value whole) {
    const ir_instruction *instruction = ir_at(builder, part);
    return part == whole || other_of(builder, part, IR_AND, whole) ||
           other_of(builder, whole, IR_OR, part) ||
           (instruction->opcode == IR_AND_NOT && instruction->operands[0] == whole);
}

/* Whether `a` is made by clearing the bits of `b`. */
static bool excludes(const ir_builder *builder, ir_value a, ir_value b) {
    return ir_at(builder, a)->opcode == IR_AND_NOT && ir_at(builder, a)->operands[1] == b;
}

/* a & mask. Operations inside `a` that only touch cleared bits drop out. */
static ir_value fold_mask(ir_builder *builder, ir_value a, uint32_t mask) {
    uint32_t possible = ir_possible_bits(builder, a);
    if (!(possible & ~mask)) {
        return a;
    }
    if (!(possible & mask)) {
        return ir_word(builder, 0);
    }
    ir_instruction inner = *ir_at(builder, a);
    uint32_t bits;
    if (inner.opcode == IR_AND && ir_match_constant(builder, inner.operands[1], &bits)) {
        return ir_binary_word(builder, IR_AND, inner.operands[0], bits & mask);
    }
    for (uint32_t i = 0; i < 2 && (inner.opcode == IR_OR || inner.opcode == IR_XOR); i++) {
        if (!(ir_possible_bits(builder, inner.operands[i]) & mask)) {
            return ir_binary_word(builder, IR_AND, inner.operands[1 - i], mask);
        }
    }
    return IR_NONE;
}

ir_value ir_fold_and(ir_builder *builder, ir_instruction *instruction) {
    const ir_value *operands = instruction->operands;
    uint32_t mask;
    if (ir_match_constant(builder, operands[1], &mask)) {
        return instruction->type == IR_TYPE_BOOL ? operands[!mask]
                                                 : fold_mask(builder, operands[0], mask);
    }
    for (uint32_t i = 0; i < 2; i++) {
        ir_value a = operands[i];
        ir_value b = operands[1 - i];
        if (is_within(builder, a, b)) {
            return a;
        }
        if (excludes(builder, a, b)) {
            return ir_constant(builder, instruction->type, 0);
        }
        if (ir_match_not(builder, b)) {
            return ir_binary(builder, IR_AND_NOT, a, ir_match_not(builder, b));
        }
    }
    return IR_NONE;
}

ir_value ir_fold_and_not(ir_builder *builder, ir_instruction *instruction) {
    ir_value a = instruction->operands[0];
    ir_value b = instruction->operands[1];
    if (ir_match_bits(builder, a, 0) || is_within(builder, a, b)) {
        return ir_constant(builder, instruction->type, 0);
    }
    if (ir_match_bits(builder, a, ir_all_ones(instruction->type))) {
        return ir_not(builder, b);
    }
    if (ir_is_constant(builder, b, NULL) || ir_match_not(builder, b)) {
        return ir_binary(builder, IR_AND, a, ir_not(builder, b));
    }
    if (excludes(builder, a, b) || excludes(builder, b, a)) {
        return a;
    }
    if (ir_match_not(builder, a)) {
        return ir_not(builder, ir_binary(builder, IR_OR, ir_match_not(builder, a), b));
    }
    ir_value rest = other_of(builder, b, IR_AND, a);
    return rest ? ir_binary(builder, IR_AND_NOT, a, rest) : IR_NONE;
}

ir_value ir_fold_or(ir_builder *builder, ir_instruction *instruction) {
    const ir_value *operands = instruction->operands;
    uint32_t bits;
    if (ir_match_constant(builder, operands[1], &bits)) {
        ir_value x;
        uint32_t earlier;
        if (bits == 0 || bits == ir_all_ones(instruction->type)) {
            return operands[bits != 0];
        }
        if (ir_match_with_constant(builder, operands[0], IR_OR, &x, &earlier)) {
            return ir_binary_word(builder, IR_OR, x, earlier | bits);
        }
        return IR_NONE;
    }
    for (uint32_t i = 0; i < 2; i++) {
        ir_value a = operands[i];
        ir_value b = operands[1 - i];
        if (is_within(builder, a, b)) {
            return b;
        }
        if (excludes(builder, a, b)) {
            return ir_binary(builder, IR_OR, ir_at(builder, a)->operands[0], b);
        }
        /* The `not` moves outward, where a select or a mask can take it for nothing. */
        if (ir_match_not(builder, a)) {
            return ir_not(builder, ir_binary(builder, IR_AND_NOT, ir_match_not(builder, a), b));
        }
    }
    return IR_NONE;
}

static ir_value negate_comparison(ir_builder *builder, ir_instruction comparison) {
    ir_opcode opcode = comparison.opcode;
    ir_value a = comparison.operands[0];
    ir_value b = comparison.operands[1];
    if (opcode == IR_FEQUAL || opcode == IR_FNOT_EQUAL) {
        return ir_binary(builder, opcode == IR_FEQUAL ? IR_FNOT_EQUAL : IR_FEQUAL, a, b);
    }
    if (opcode != IR_SLESS && opcode != IR_ULESS) {
        return IR_NONE;
    }
    uint32_t least = opcode == IR_SLESS ? IR_SIGN_BIT : 0;
    uint32_t bits;
    if (ir_match_constant(builder, b, &bits) && bits != least) {
        return ir_binary(builder, opcode, ir_word(builder, bits - 1), a);
    }
    if (ir_match_constant(builder, a, &bits) && bits + 1 != least) {
        return ir_binary_word(builder, opcode, b, bits + 1);
    }
    return IR_NONE;
}

ir_value ir_fold_xor(ir_builder *builder, ir_instruction *instruction) {
    ir_value a = instruction->operands[0];
    ir_value b = instruction->operands[1];
    uint32_t bits;
    if (a == b) {
        return ir_constant(builder, instruction->type, 0);
    }
    if (!ir_match_constant(builder, b, &bits)) {
        ir_value rest = other_of(builder, a, IR_XOR, b);
        return rest ? rest : other_of(builder, b, IR_XOR, a);
    }
    if (bits == 0) {
        return a;
    }
    ir_value x;
    uint32_t earlier;
    if (ir_match_with_constant(builder, a, IR_XOR, &x, &earlier)) {
        return ir_binary(builder, IR_XOR, x,
                         ir_constant(builder, instruction->type, earlier ^ bits));
    }
    return negate_comparison(builder, *ir_at(builder, a));
}

static ir_value fold_bool_select(ir_builder *builder, ir_value condition, ir_value a, ir_value b) {
    if (a == condition || ir_match_bits(builder, a, true)) {
        return ir_binary(builder, IR_OR, condition, b);
    }
    if (b == condition || ir_match_bits(builder, b, false)) {
        return ir_binary(builder, IR_AND, condition, a);
    }
    if (ir_match_bits(builder, a, false)) {
        return ir_binary(builder, IR_AND_NOT, b, condition);
    }
    if (ir_match_bits(builder, b, true)) {
        return ir_not(builder, ir_binary(builder, IR_AND_NOT, condition, a));
    }
    /* A flag that one arm may raise. */
    ir_value raised = other_of(builder, a, IR_OR, b);
    if (raised) {
        return ir_binary(builder, IR_OR, b, ir_binary(builder, IR_AND, condition, raised));
    }
    raised = other_of(builder, b, IR_OR, a);
    if (raised) {
        return ir_binary(builder, IR_OR, a, ir_binary(builder, IR_AND_NOT, raised, condition));
    }
    return IR_NONE;
}

/* Two selects that choose between only two values are one, and a cheaper operation on bools. */
static ir_value fold_nested_select(ir_builder *builder, ir_value condition, ir_value a,
                                   ir_value b) {
    ir_instruction inner = *ir_at(builder, a);
    const ir_value *choice = inner.operands;
    if (inner.opcode == IR_SELECT) {
        if (is_within(builder, condition, choice[0])) {
            return ir_select(builder, condition, choice[1], b);
        }
        if (choice[1] == b || choice[2] == b) {
            ir_opcode both = choice[2] == b ? IR_AND : IR_AND_NOT;
            return ir_select(builder, ir_binary(builder, both, condition, choice[0]),
                             choice[choice[2] == b ? 1 : 2], b);
        }
    }
    inner = *ir_at(builder, b);
    if (inner.opcode == IR_SELECT) {
        if (is_within(builder, choice[0], condition)) {
            return ir_select(builder, condition, a, choice[2]);
        }
        if (choice[1] == a) {
            return ir_select(builder, ir_binary(builder, IR_OR, condition, choice[0]), a,
                             choice[2]);
        }
        if (choice[2] == a) {
            return ir_select(builder, ir_binary(builder, IR_AND_NOT, choice[0], condition),
                             choice[1], a);
        }
    }
    return IR_NONE;
}

static ir_value fold_select_to_extreme(ir_builder *builder, ir_value condition, ir_value a,
                                       ir_value b) {
    ir_instruction test = *ir_at(builder, condition);
    bool takes_least = test.operands[0] == a && test.operands[1] == b;
    bool takes_most = test.operands[0] == b && test.operands[1] == a;
    switch (takes_least || takes_most ? test.opcode : IR_NOTHING) {
    case IR_FLESS:
        return ir_binary(builder, takes_least ? IR_FMIN : IR_FMAX, a, b);
    case IR_SLESS:
        return ir_binary(builder, takes_least ? IR_SMIN : IR_SMAX, a, b);
    case IR_ULESS:
        return ir_binary(builder, takes_least ? IR_UMIN : IR_UMAX, a, b);
    case IR_EQUAL:
        return b;
    default:
        return IR_NONE;
    }
}

ir_value ir_fold_select(ir_builder *builder, ir_instruction *instruction) {
    ir_value condition = instruction->operands[0];
    ir_value a = instruction->operands[1];
    ir_value b = instruction->operands[2];
    if (a == b || ir_match_bits(builder, condition, true)) {
        return a;
    }
    if (ir_match_bits(builder, condition, false)) {
        return b;
    }
    if (ir_match_not(builder, condition)) {
        return ir_select(builder, ir_match_not(builder, condition), b, a);
    }
    ir_value folded = instruction->type == IR_TYPE_BOOL
                          ? fold_bool_select(builder, condition, a, b)
                          : fold_select_to_extreme(builder, condition, a, b);
    return folded ? folded : fold_nested_select(builder, condition, a, b);
}
