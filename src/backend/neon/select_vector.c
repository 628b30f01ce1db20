/* Selects the operations that work on every lane. */
#include "backend/neon/selection.h"

#include "ir/evaluate.h"

enum {
    WORD_BITS = 32
};

typedef machine_value special_case(selector *selection, const ir_instruction *instruction);

/* Opcode zero is none. */
typedef struct rule {
    uint8_t opcode;
    uint8_t then; /* Applied to the result. */
    bool swaps;   /* The operands. */
    special_case *special;
} rule;

static special_case select_shift, select_halves_shift, select_high_product, select_rounded_product,
    select_logic, select_choice, select_shuffle, select_lane_index;

static const rule rules[IR_OPCODE_COUNT] = {
    [IR_FADD] = {.opcode = NEON_FADD},
    [IR_FSUB] = {.opcode = NEON_FSUB},
    [IR_FMUL] = {.opcode = NEON_FMUL},
    [IR_FDIV] = {.opcode = NEON_FDIV},
    [IR_FMA] = {.special = neon_select_fused},
    [IR_FMS] = {.special = neon_select_fused},
    [IR_FNMA] = {.special = neon_select_fused},
    [IR_FMIN] = {.special = neon_select_extreme},
    [IR_FMAX] = {.special = neon_select_extreme},
    [IR_FSQRT] = {.opcode = NEON_FSQRT},
    [IR_FLOOR] = {.opcode = NEON_FRINTM},
    [IR_CEIL] = {.opcode = NEON_FRINTP},
    [IR_TRUNCATE] = {.opcode = NEON_FRINTZ},
    [IR_ROUND] = {.opcode = NEON_FRINTN},
    [IR_FLOAT_TO_INT] = {.special = neon_select_to_int},
    [IR_ROUND_TO_INT] = {.special = neon_select_to_int},
    [IR_INT_TO_FLOAT] = {.opcode = NEON_SCVTF},
    [IR_HALF_TO_FLOAT] = {.special = neon_select_from_half},
    [IR_FLOAT_TO_HALF] = {.opcode = NEON_FCVTN, .then = NEON_USHLL},
    [IR_ADD] = {.opcode = NEON_ADD_LANES},
    [IR_SUB] = {.opcode = NEON_SUB_LANES},
    [IR_MUL] = {.opcode = NEON_MUL_LANES},
    [IR_SMIN] = {.opcode = NEON_SMIN},
    [IR_SMAX] = {.opcode = NEON_SMAX},
    [IR_UMIN] = {.opcode = NEON_UMIN},
    [IR_UMAX] = {.opcode = NEON_UMAX},
    [IR_SHIFT_LEFT] = {.opcode = NEON_SHL, .special = select_shift},
    [IR_SHIFT_RIGHT] = {.opcode = NEON_USHR, .special = select_shift},
    [IR_SHIFT_RIGHT_SIGNED] = {.opcode = NEON_SSHR, .special = select_shift},
    [IR_AND] = {.opcode = NEON_AND_LANES, .special = select_logic},
    [IR_OR] = {.opcode = NEON_ORR_LANES},
    [IR_XOR] = {.opcode = NEON_EOR_LANES, .special = select_logic},
    [IR_AND_NOT] = {.opcode = NEON_BIC_LANES},
    [IR_HALVES_ADD] = {.opcode = NEON_ADD_HALVES},
    [IR_HALVES_SUB] = {.opcode = NEON_SUB_HALVES},
    [IR_HALVES_MUL] = {.opcode = NEON_MUL_HALVES},
    [IR_HALVES_MUL_HIGH] = {.special = select_high_product},
    [IR_HALVES_MUL_ROUND] = {.special = select_rounded_product},
    [IR_HALVES_SHIFT_RIGHT] = {.special = select_halves_shift},
    [IR_FEQUAL] = {.opcode = NEON_FCMEQ},
    [IR_FNOT_EQUAL] = {.opcode = NEON_FCMEQ, .then = NEON_MVN},
    [IR_FLESS] = {.opcode = NEON_FCMGT, .swaps = true},
    [IR_FLESS_EQUAL] = {.opcode = NEON_FCMGE, .swaps = true},
    [IR_EQUAL] = {.opcode = NEON_CMEQ},
    [IR_SLESS] = {.opcode = NEON_CMGT, .swaps = true},
    [IR_ULESS] = {.opcode = NEON_CMHI, .swaps = true},
    [IR_SELECT] = {.special = select_choice},
    [IR_LANE_INDEX] = {.special = select_lane_index},
    [IR_SHUFFLE] = {.special = select_shuffle},
    [IR_INTERLEAVE_LOW] = {.opcode = NEON_ZIP1},
    [IR_INTERLEAVE_HIGH] = {.opcode = NEON_ZIP2},
    [IR_PAIR_ADD] = {.opcode = NEON_FADD_PAIRS},
    [IR_PAIR_SUB] = {.opcode = NEON_FSUB_PAIRS},
    [IR_PAIR_MUL] = {.opcode = NEON_FMUL_PAIRS},
    [IR_PAIR_DIV] = {.opcode = NEON_FDIV_PAIRS},
    [IR_PAIR_FMA] = {.special = neon_select_fused},
    [IR_PAIR_SQRT] = {.opcode = NEON_FSQRT_PAIRS},
};

static machine_value operand_of(selector *selection, const ir_instruction *instruction,
                                uint32_t index) {
    return selection_vector(selection, instruction->operands[index]);
}

static machine_value apply_to_operands(selector *selection, uint8_t opcode,
                                       const ir_instruction *instruction) {
    machine_value a = operand_of(selection, instruction, 0);
    machine_value b = operand_of(selection, instruction, 1);
    return rules[instruction->opcode].swaps ? neon_apply(selection, opcode, b, a)
                                            : neon_apply(selection, opcode, a, b);
}

/* The instructions cannot shift left by 32, or right by nothing. */
static machine_value shift_by(selector *selection, uint8_t opcode, machine_value vector,
                              uint32_t count) {
    if (neon_fits(opcode, count)) {
        return selection_apply_immediate(selection, opcode, MACHINE_VECTOR, vector, count);
    }
    return count ? neon_word(selection, 0)
                 : neon_apply(selection, NEON_MOV_LANES, vector, MACHINE_NONE);
}

/* A count in a register is a signed byte, and negative for the right. */
static machine_value select_shift(selector *selection, const ir_instruction *shift) {
    machine_value vector = operand_of(selection, shift, 0);
    if (selection_is_constant(selection, shift->operands[1])) {
        uint32_t count =
            base_min_unsigned(selection_bits(selection, shift->operands[1]), WORD_BITS);
        return shift_by(selection, rules[shift->opcode].opcode, vector, count);
    }
    machine_value count = neon_apply(selection, NEON_UMIN, operand_of(selection, shift, 1),
                                     neon_word(selection, WORD_BITS));
    if (shift->opcode != IR_SHIFT_LEFT) {
        count = neon_apply(selection, NEON_NEG, count, MACHINE_NONE);
    }
    return neon_apply(selection, shift->opcode == IR_SHIFT_RIGHT_SIGNED ? NEON_SSHL : NEON_USHL,
                      vector, count);
}

static machine_value select_halves_shift(selector *selection, const ir_instruction *shift) {
    return shift_by(selection, NEON_USHR_HALVES, operand_of(selection, shift, 0), shift->immediate);
}

static machine_value select_high_product(selector *selection, const ir_instruction *product) {
    machine_value lower = apply_to_operands(selection, NEON_UMULL, product);
    machine_value upper = apply_to_operands(selection, NEON_UMULL2, product);
    return neon_apply(selection, NEON_UZP2_HALVES, lower, upper);
}

/* sqrdmulh would do it at once, but saturates where the IR wraps. */
static machine_value select_rounded_product(selector *selection, const ir_instruction *product) {
    machine_value lower = apply_to_operands(selection, NEON_SMULL, product);
    machine_value upper = apply_to_operands(selection, NEON_SMULL2, product);
    lower = neon_apply(selection, NEON_RSHRN, lower, MACHINE_NONE);
    return neon_apply(selection, NEON_RSHRN2, lower, upper);
}

/* Three common constants need no register. fabs and fneg touch only the sign, even a NaN's. */
static machine_value select_logic(selector *selection, const ir_instruction *logic) {
    static const struct {
        uint8_t operation, opcode;
        uint32_t bits;
    } idioms[] = {{IR_XOR, NEON_MVN, UINT32_MAX},
                  {IR_XOR, NEON_FNEG, IR_SIGN_BIT},
                  {IR_AND, NEON_FABS, ~IR_SIGN_BIT}};
    for (size_t i = 0; i < BASE_COUNT(idioms); i++) {
        if (logic->opcode == idioms[i].operation &&
            selection_equals(selection, logic->operands[1], idioms[i].bits)) {
            return neon_apply(selection, idioms[i].opcode, operand_of(selection, logic, 0),
                              MACHINE_NONE);
        }
    }
    return apply_to_operands(selection, rules[logic->opcode].opcode, logic);
}

static bool is_word(const selector *selection, machine_value vector, uint32_t bits) {
    const machine_instruction *source = &selection->program.instructions[vector];
    return source->kind == MACHINE_CONSTANT && !(source->variant & MACHINE_IS_PATTERN) &&
           source->immediate == bits;
}

machine_value neon_blend(selector *selection, machine_value condition, machine_value if_true,
                         machine_value if_false) {
    if (is_word(selection, if_false, 0)) {
        return neon_apply(selection, NEON_AND_LANES, condition, if_true);
    }
    if (is_word(selection, if_true, 0)) {
        return neon_apply(selection, NEON_BIC_LANES, if_false, condition);
    }
    if (is_word(selection, if_true, UINT32_MAX)) {
        return neon_apply(selection, NEON_ORR_LANES, condition, if_false);
    }
    machine_instruction blend = {
        .opcode = NEON_BSL, .result = MACHINE_VECTOR, .operands = {condition, if_true, if_false}};
    return selection_add(selection, blend);
}

static machine_value select_choice(selector *selection, const ir_instruction *choice) {
    machine_value condition = operand_of(selection, choice, 0);
    machine_value if_true = operand_of(selection, choice, 1);
    return neon_blend(selection, condition, if_true, operand_of(selection, choice, 2));
}

typedef struct permutation {
    uint8_t pattern, opcode;
    uint8_t lane;
    uint8_t register_count; /* That the instruction reads. */
    bool needs_one_source;
} permutation;

static const permutation permutations[] = {
    {IR_PATTERN(0, 2, 0, 2), NEON_UZP1, 0, 2, false},
    {IR_PATTERN(1, 3, 1, 3), NEON_UZP2, 0, 2, false},
    {IR_PATTERN(0, 1, 0, 1), NEON_ZIP1_PAIRS, 0, 2, false},
    {IR_PATTERN(2, 3, 2, 3), NEON_ZIP2_PAIRS, 0, 2, false},
    {IR_PATTERN(2, 3, 0, 1), NEON_EXT, 0, 2, false},
    {IR_PATTERN(0, 0, 2, 2), NEON_TRN1, 0, 2, true},
    {IR_PATTERN(1, 1, 3, 3), NEON_TRN2, 0, 2, true},
    {IR_PATTERN(1, 0, 3, 2), NEON_REV64, 0, 1, true},
    {IR_PATTERN(0, 0, 0, 0), NEON_DUP_LANE, 0, 1, true},
    {IR_PATTERN(1, 1, 1, 1), NEON_DUP_LANE, 1, 1, true},
    {IR_PATTERN(2, 2, 2, 2), NEON_DUP_LANE, 2, 1, true},
    {IR_PATTERN(3, 3, 3, 3), NEON_DUP_LANE, 3, 1, true},
};

static machine_value apply_in_lane(selector *selection, uint8_t opcode, uint32_t lane,
                                   uint32_t immediate, machine_value a, machine_value b) {
    machine_instruction operation = {.opcode = opcode,
                                     .result = MACHINE_VECTOR,
                                     .variant = (uint8_t)(lane * NEON_LANE_UNIT),
                                     .immediate = immediate,
                                     .operands = {a, b}};
    return selection_add(selection, operation);
}

/* Any other pattern spreads its first lane, and inserts those that differ. */
static machine_value select_shuffle(selector *selection, const ir_instruction *shuffle) {
    machine_value a = operand_of(selection, shuffle, 0);
    machine_value b = operand_of(selection, shuffle, 1);
    for (const permutation *each = permutations; each < permutations + BASE_COUNT(permutations);
         each++) {
        if (each->pattern == shuffle->immediate && (a == b || !each->needs_one_source)) {
            return apply_in_lane(selection, each->opcode, each->lane, 0, a,
                                 each->register_count == 2 ? b : MACHINE_NONE);
        }
    }

    uint32_t first = shuffle->immediate % NEON_LANES;
    machine_value result = apply_in_lane(selection, NEON_DUP_LANE, first, 0, a, MACHINE_NONE);
    for (uint32_t lane = 1; lane < NEON_LANES; lane++) {
        machine_value source = lane < NEON_LANES / 2 ? a : b;
        uint32_t place = (shuffle->immediate >> 2 * lane) % NEON_LANES;
        if (source != a || place != first) {
            result = apply_in_lane(selection, NEON_INS, lane, place, result, source);
        }
    }
    return result;
}

static machine_value select_lane_index(selector *selection, const ir_instruction *instruction) {
    (void)instruction;
    return selection_pattern(selection, MACHINE_LANE_NUMBERS);
}

machine_value neon_select_vector(selector *selection, ir_value value) {
    const ir_instruction *instruction = &selection->instructions[value];
    const rule *chosen = &rules[instruction->opcode];
    if (chosen->special) {
        return chosen->special(selection, instruction);
    }
    machine_value result = apply_to_operands(selection, chosen->opcode, instruction);
    return chosen->then ? neon_apply(selection, chosen->then, result, MACHINE_NONE) : result;
}
