/* The float identities that hold for every value, signed zeros and infinities included. */
#include "ir/evaluate.h"
#include "ir/fold/fold.h"

enum {
    MANTISSA_BITS = 0x7fffff,
    LARGEST_EXACT_INTEGER = 1 << 24,
};

static bool is_float(const ir_builder *builder, ir_value value, float constant) {
    return ir_match_bits(builder, value, base_float_bits(constant));
}

static ir_value match_negated(const ir_builder *builder, ir_value value) {
    return ir_match_flipped(builder, value, IR_SIGN_BIT);
}

static ir_value insert_like(ir_builder *builder, const ir_instruction *model, ir_opcode opcode,
                            ir_value a, ir_value b) {
    ir_instruction instruction = {
        .opcode = (uint8_t)opcode, .flags = model->flags, .operands = {a, b}};
    return ir_insert(builder, instruction);
}

ir_value ir_fold_float_sum(ir_builder *builder, ir_instruction *instruction) {
    ir_value a = instruction->operands[0];
    ir_value b = instruction->operands[1];
    bool adds = instruction->opcode == IR_FADD;
    if (is_float(builder, b, adds ? -0.0F : 0.0F)) {
        return a;
    }
    if (match_negated(builder, b)) {
        ir_opcode opposite = adds ? IR_FSUB : IR_FADD;
        return insert_like(builder, instruction, opposite, a, match_negated(builder, b));
    }
    if (adds && match_negated(builder, a)) {
        return insert_like(builder, instruction, IR_FSUB, b, match_negated(builder, a));
    }
    return IR_NONE;
}

/* Cancels the signs of a product or a quotient, or moves one into a constant. */
static void absorb_signs(ir_builder *builder, ir_instruction *instruction) {
    ir_value *operands = instruction->operands;
    ir_value a = match_negated(builder, operands[0]);
    if (a && (match_negated(builder, operands[1]) || ir_is_constant(builder, operands[1], NULL))) {
        operands[0] = a;
        operands[1] = ir_binary_word(builder, IR_XOR, operands[1], IR_SIGN_BIT);
    }
}

ir_value ir_fold_float_multiply(ir_builder *builder, ir_instruction *instruction) {
    absorb_signs(builder, instruction);
    if (is_float(builder, instruction->operands[1], 1)) {
        return instruction->operands[0];
    }
    if (is_float(builder, instruction->operands[1], -1)) {
        return ir_binary_word(builder, IR_XOR, instruction->operands[0], IR_SIGN_BIT);
    }
    return IR_NONE;
}

ir_value ir_fold_float_divide(ir_builder *builder, ir_instruction *instruction) {
    absorb_signs(builder, instruction);
    uint32_t bits;
    if (ir_match_constant(builder, instruction->operands[1], &bits) && !(bits & MANTISSA_BITS)) {
        float reciprocal = 1 / base_bits_float(bits);
        if (isnormal(reciprocal)) {
            return ir_binary_float(builder, IR_FMUL, instruction->operands[0], reciprocal);
        }
    }
    return IR_NONE;
}

static ir_value absorb_fused_signs(ir_builder *builder, const ir_instruction *instruction) {
    const ir_value *operands = instruction->operands;
    ir_opcode opcode = instruction->opcode;
    for (uint32_t i = 0; i < 2 && opcode != IR_FMS; i++) {
        ir_value factor = match_negated(builder, operands[i]);
        if (factor) {
            return ir_ternary(builder, opcode == IR_FMA ? IR_FNMA : IR_FMA, factor, operands[1 - i],
                              operands[2]);
        }
    }
    ir_value term = match_negated(builder, operands[2]);
    if (term && opcode != IR_FNMA) {
        return ir_ternary(builder, opcode == IR_FMA ? IR_FMS : IR_FMA, operands[0], operands[1],
                          term);
    }
    return IR_NONE;
}

ir_value ir_fold_fused(ir_builder *builder, ir_instruction *instruction) {
    ir_value a = instruction->operands[0];
    ir_value b = instruction->operands[1];
    ir_value c = instruction->operands[2];
    ir_opcode opcode = instruction->opcode;
    if (is_float(builder, b, 1)) {
        return opcode == IR_FNMA ? ir_exact(builder, IR_FSUB, c, a)
                                 : ir_exact(builder, opcode == IR_FMA ? IR_FADD : IR_FSUB, a, c);
    }
    if (opcode != IR_FNMA && is_float(builder, c, opcode == IR_FMA ? -0.0F : 0.0F)) {
        return ir_binary(builder, IR_FMUL, a, b);
    }
    return absorb_fused_signs(builder, instruction);
}

/* Whether the value is a number that the constant limit of an FMIN or FMAX leaves as it is. */
static bool is_within(const ir_builder *builder, ir_value value, ir_opcode opcode, uint32_t limit) {
    ir_value inner;
    uint32_t bits;
    ir_opcode opposite = opcode == IR_FMIN ? IR_FMAX : IR_FMIN;
    if (ir_match_with_constant(builder, value, opposite, &inner, &bits) &&
        (opcode == IR_FMIN ? base_bits_float(bits) < base_bits_float(limit)
                           : base_bits_float(bits) > base_bits_float(limit))) {
        value = inner;
    }
    return ir_match_with_constant(builder, value, opcode, &inner, &bits) && bits == limit &&
           !isnan(base_bits_float(limit));
}

ir_value ir_fold_float_extreme(ir_builder *builder, ir_instruction *instruction) {
    ir_value a = instruction->operands[0];
    ir_value b = instruction->operands[1];
    uint32_t limit;
    bool is_clamped =
        ir_match_constant(builder, b, &limit) && is_within(builder, a, instruction->opcode, limit);
    return a == b || is_clamped ? a : IR_NONE;
}

ir_value ir_fold_rounding(ir_builder *builder, ir_instruction *instruction) {
    ir_instruction source = *ir_at(builder, instruction->operands[0]);
    bool is_converted = source.opcode == IR_INT_TO_FLOAT;
    if (instruction->opcode != IR_FLOAT_TO_INT && instruction->opcode != IR_ROUND_TO_INT) {
        bool is_whole = is_converted || (source.opcode >= IR_FLOOR && source.opcode <= IR_ROUND);
        return is_whole ? instruction->operands[0] : IR_NONE;
    }
    if (source.opcode == IR_TRUNCATE || source.opcode == IR_ROUND) {
        ir_opcode direct = source.opcode == IR_ROUND ? IR_ROUND_TO_INT : IR_FLOAT_TO_INT;
        return ir_unary(builder, direct, source.operands[0]);
    }
    if (is_converted && ir_possible_bits(builder, source.operands[0]) <= LARGEST_EXACT_INTEGER) {
        return source.operands[0];
    }
    return IR_NONE;
}

/* Comparing a choice of two constants with a third is a function of the choice alone. That undoes
 * a bool's trip through a word. */
ir_value ir_fold_compare(ir_builder *builder, ir_instruction *instruction) {
    for (uint32_t side = 0; side < 2; side++) {
        const ir_instruction *choice = ir_at(builder, instruction->operands[side]);
        uint32_t if_true[3] = {0};
        uint32_t if_false[3] = {0};
        if (choice->opcode == IR_SELECT &&
            ir_match_constant(builder, instruction->operands[1 - side], &if_true[1 - side]) &&
            ir_match_constant(builder, choice->operands[1], &if_true[side]) &&
            ir_match_constant(builder, choice->operands[2], &if_false[side])) {
            ir_value condition = choice->operands[0];
            if_false[1 - side] = if_true[1 - side];
            ir_value first = ir_bool(builder, ir_evaluate_instruction(instruction, if_true));
            ir_value second = ir_bool(builder, ir_evaluate_instruction(instruction, if_false));
            return ir_select(builder, condition, first, second);
        }
    }
    return IR_NONE;
}
