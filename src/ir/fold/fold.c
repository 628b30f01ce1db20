/* Chooses an instruction's folds; evaluates constants; simplifies addresses and lane operations. */
#include "ir/fold/fold.h"

#include "ir/evaluate.h"

enum {
    /* Folds insert instructions, which fold in turn. This bounds the stack. */
    MAX_FOLD_DEPTH = 12,
};

uint32_t ir_evaluate_instruction(const ir_instruction *instruction, const uint32_t operands[3]) {
    return ir_evaluate(instruction->opcode, operands[0], operands[1], operands[2],
                       instruction->immediate);
}

static ir_value fold_any_lane(ir_builder *builder, ir_instruction *instruction) {
    ir_opcode source = ir_at(builder, instruction->operands[0])->opcode;
    return source == IR_CONSTANT || source == IR_ANY_LANE ? instruction->operands[0] : IR_NONE;
}

/* Interleaving the even and the odd lanes of two values gives those back, as between two
 * operations on doubles. */
static ir_value fold_reunion(const ir_builder *builder, const ir_instruction *instruction) {
    const ir_instruction *even = ir_at(builder, instruction->operands[0]);
    const ir_instruction *odd = ir_at(builder, instruction->operands[1]);
    bool reunites = instruction->opcode != IR_SHUFFLE && even->opcode == IR_SHUFFLE &&
                    odd->opcode == IR_SHUFFLE && even->immediate == IR_PATTERN(0, 2, 0, 2) &&
                    odd->immediate == IR_PATTERN(1, 3, 1, 3) &&
                    even->operands[0] == odd->operands[0] && even->operands[1] == odd->operands[1];
    return reunites ? even->operands[instruction->opcode == IR_INTERLEAVE_HIGH] : IR_NONE;
}

static ir_value fold_precise(ir_builder *builder, ir_instruction *instruction) {
    ir_opcode source = ir_at(builder, instruction->operands[0])->opcode;
    return source == IR_CONSTANT || source == IR_PRECISE ? instruction->operands[0] : IR_NONE;
}

static ir_value fold_shuffle(ir_builder *builder, ir_instruction *instruction) {
    ir_value a = instruction->operands[0];
    if (a != instruction->operands[1]) {
        return fold_reunion(builder, instruction);
    }
    bool keeps_order =
        instruction->opcode == IR_SHUFFLE && instruction->immediate == IR_PATTERN(0, 1, 2, 3);
    return keeps_order || ir_at(builder, a)->opcode == IR_CONSTANT ? a : IR_NONE;
}

static ir_value fold_pointer_add(ir_builder *builder, ir_instruction *instruction) {
    return ir_match_bits(builder, instruction->operands[1], 0) ? instruction->operands[0] : IR_NONE;
}

static bool displace(ir_instruction *access, uint32_t bytes) {
    bool fits = (uint64_t)access->immediate + bytes <= INT32_MAX;
    access->immediate += fits ? bytes : 0;
    return fits;
}

/* An offset may only lose a constant if what is left is an offset too: one under 2^31. */
static ir_value strip_constant(ir_builder *builder, ir_instruction *access, ir_value offset) {
    ir_value rest;
    uint32_t bytes;
    if (ir_match_with_constant(builder, offset, IR_ADD, &rest, &bytes) &&
        ir_highest_value(builder, rest) <= INT32_MAX && displace(access, bytes)) {
        return rest;
    }
    return offset;
}

static ir_value fold_address(ir_builder *builder, ir_instruction *access) {
    ir_value *operands = access->operands;
    ir_value base;
    uint32_t bytes;
    if (ir_match_with_constant(builder, operands[0], IR_POINTER_ADD, &base, &bytes) &&
        displace(access, bytes)) {
        operands[0] = base;
    }
    ir_opcode opcode = access->opcode;
    if (!operands[1] || opcode == IR_STORE_LANES) {
        return IR_NONE;
    }
    operands[1] = strip_constant(builder, access, operands[1]);
    if ((opcode == IR_LOAD || opcode == IR_STORE) &&
        ir_match_constant(builder, operands[1], &bytes) && displace(access, bytes)) {
        operands[1] = IR_NONE;
    }
    return IR_NONE;
}

static ir_value fold_store(ir_builder *builder, ir_instruction *store) {
    if (ir_match_bits(builder, store->operands[3], false)) {
        store->opcode = IR_NOTHING;
        return IR_NONE;
    }
    if (ir_match_bits(builder, store->operands[3], true)) {
        store->operands[3] = IR_NONE;
    }
    return fold_address(builder, store);
}

static ir_value fold_element(ir_builder *builder, ir_instruction *access) {
    uint32_t index;
    if (!ir_match_constant(builder, access->operands[0], &index) ||
        index < builder->program.variables[access->immediate].length) {
        return IR_NONE;
    }
    if (access->opcode == IR_GET) {
        return ir_constant(builder, access->type, 0);
    }
    access->opcode = IR_NOTHING;
    return IR_NONE;
}

static ir_fold_rule *const rules[IR_OPCODE_COUNT] = {
    [IR_FADD] = ir_fold_float_sum,
    [IR_FSUB] = ir_fold_float_sum,
    [IR_FMUL] = ir_fold_float_multiply,
    [IR_FDIV] = ir_fold_float_divide,
    [IR_FMA] = ir_fold_fused,
    [IR_FMS] = ir_fold_fused,
    [IR_FNMA] = ir_fold_fused,
    [IR_FMIN] = ir_fold_float_extreme,
    [IR_FMAX] = ir_fold_float_extreme,
    [IR_FLOOR] = ir_fold_rounding,
    [IR_CEIL] = ir_fold_rounding,
    [IR_TRUNCATE] = ir_fold_rounding,
    [IR_ROUND] = ir_fold_rounding,
    [IR_FLOAT_TO_INT] = ir_fold_rounding,
    [IR_ROUND_TO_INT] = ir_fold_rounding,
    [IR_ADD] = ir_fold_add,
    [IR_SUB] = ir_fold_subtract,
    [IR_MUL] = ir_fold_multiply,
    [IR_SMIN] = ir_fold_extreme,
    [IR_SMAX] = ir_fold_extreme,
    [IR_UMIN] = ir_fold_extreme,
    [IR_UMAX] = ir_fold_extreme,
    [IR_SHIFT_LEFT] = ir_fold_shift,
    [IR_SHIFT_RIGHT] = ir_fold_shift,
    [IR_SHIFT_RIGHT_SIGNED] = ir_fold_shift,
    [IR_AND] = ir_fold_and,
    [IR_OR] = ir_fold_or,
    [IR_XOR] = ir_fold_xor,
    [IR_AND_NOT] = ir_fold_and_not,
    [IR_HALVES_ADD] = ir_fold_halves,
    [IR_HALVES_SUB] = ir_fold_halves,
    [IR_HALVES_MUL] = ir_fold_halves,
    [IR_HALVES_MUL_HIGH] = ir_fold_halves,
    [IR_HALVES_MUL_ROUND] = ir_fold_halves,
    [IR_HALVES_SHIFT_RIGHT] = ir_fold_halves,
    [IR_FEQUAL] = ir_fold_compare,
    [IR_FNOT_EQUAL] = ir_fold_compare,
    [IR_FLESS] = ir_fold_compare,
    [IR_FLESS_EQUAL] = ir_fold_compare,
    [IR_EQUAL] = ir_fold_equal,
    [IR_SLESS] = ir_fold_less,
    [IR_ULESS] = ir_fold_less,
    [IR_SELECT] = ir_fold_select,
    [IR_ANY_LANE] = fold_any_lane,
    [IR_SHUFFLE] = fold_shuffle,
    [IR_INTERLEAVE_LOW] = fold_shuffle,
    [IR_INTERLEAVE_HIGH] = fold_shuffle,
    [IR_POINTER_ADD] = fold_pointer_add,
    [IR_LOAD_POINTER] = fold_address,
    [IR_LOAD] = fold_address,
    [IR_LOAD_LANES] = fold_address,
    [IR_LOAD_QUAD] = fold_address,
    [IR_STORE] = fold_store,
    [IR_STORE_LANES] = fold_address,
    [IR_STORE_QUAD] = fold_address,
    [IR_GET] = fold_element,
    [IR_SET] = fold_element,
    [IR_PRECISE] = fold_precise,
};

static ir_value evaluate_constants(ir_builder *builder, const ir_instruction *instruction) {
    uint32_t bits[3] = {0};
    for (uint32_t i = 0; i < 3 && instruction->operands[i]; i++) {
        if (!ir_match_constant(builder, instruction->operands[i], &bits[i])) {
            return IR_NONE;
        }
    }
    return ir_constant(builder, instruction->type, ir_evaluate_instruction(instruction, bits));
}

/* A sum keeps its order, since that decides which product ir_contract fuses. */
static void order_operands(const ir_builder *builder, ir_instruction *instruction) {
    ir_value a = instruction->operands[0];
    ir_value b = instruction->operands[1];
    if (ir_at(builder, b)->opcode == IR_CONSTANT) {
        return;
    }
    if (ir_at(builder, a)->opcode == IR_CONSTANT || (a > b && instruction->opcode != IR_FADD)) {
        instruction->operands[0] = b;
        instruction->operands[1] = a;
    }
}

ir_value ir_fold(ir_builder *builder, ir_instruction *instruction) {
    if (ir_at(builder, instruction->operands[0])->opcode == IR_CONSTANT &&
        ir_is_arithmetic(instruction->opcode)) {
        ir_value constant = evaluate_constants(builder, instruction);
        if (constant) {
            return constant;
        }
    }
    if (ir_has(instruction, IR_COMMUTES)) {
        order_operands(builder, instruction);
    }
    ir_fold_rule *rule = rules[instruction->opcode];
    if (!rule || builder->fold_depth == MAX_FOLD_DEPTH) {
        return IR_NONE;
    }
    builder->fold_depth++;
    ir_value folded = rule(builder, instruction);
    builder->fold_depth--;
    return folded;
}
