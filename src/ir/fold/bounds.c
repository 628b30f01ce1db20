/* What a short look at a word's making tells of its bits and its size. */
#include "ir/fold/fold.h"

enum {
    POSSIBLE_BITS_DEPTH = 4,
    HIGHEST_VALUE_DEPTH = 6,
};

/* Every bit that a number no greater than `limit` may have. */
static uint32_t bits_up_to(uint64_t limit) {
    return limit > UINT32_MAX ? UINT32_MAX : (uint32_t)(UINT64_MAX >> __builtin_clzll(limit | 1));
}

static uint32_t possible_bits(const ir_builder *builder, ir_value value, uint32_t depth);

static uint32_t possible_bits_of_pair(const ir_builder *builder, const ir_instruction *instruction,
                                      uint32_t depth) {
    uint32_t first = instruction->opcode == IR_SELECT;
    uint32_t a = possible_bits(builder, instruction->operands[first], depth);
    uint32_t b = possible_bits(builder, instruction->operands[first + 1], depth);
    switch (instruction->opcode) {
    case IR_AND:
        return a & b;
    case IR_AND_NOT:
        return a;
    case IR_UMIN:
        return (a | b) & bits_up_to(base_min_unsigned(a, b));
    case IR_ADD:
        return bits_up_to((uint64_t)a + b);
    case IR_MUL:
        return bits_up_to((uint64_t)a * b);
    default:
        return a | b;
    }
}

static uint32_t possible_bits(const ir_builder *builder, ir_value value, uint32_t depth) {
    const ir_instruction *instruction = ir_at(builder, value);
    const ir_value *operands = instruction->operands;
    uint32_t count;
    if (instruction->opcode == IR_CONSTANT) {
        return instruction->immediate;
    }
    switch (depth ? instruction->opcode : IR_NOTHING) {
    case IR_LANE_INDEX:
        return IR_MAX_SPLIT_LANES - 1;
    case IR_FLOAT_TO_HALF:
        return UINT16_MAX;
    case IR_HALVES_SHIFT_RIGHT:
        return (0xffffU >> instruction->immediate) * 0x10001U;
    case IR_FMAX:
        /* Only a number above the constant can replace it. */
        return ir_match_constant(builder, operands[1], &count) && count <= INT32_MAX ? INT32_MAX
                                                                                     : UINT32_MAX;
    case IR_SHIFT_LEFT:
    case IR_SHIFT_RIGHT:
        if (ir_match_constant(builder, operands[1], &count) && count < 32) {
            uint32_t bits = possible_bits(builder, operands[0], depth - 1);
            return instruction->opcode == IR_SHIFT_LEFT ? bits << count : bits >> count;
        }
        return UINT32_MAX;
    case IR_AND:
    case IR_AND_NOT:
    case IR_OR:
    case IR_XOR:
    case IR_UMIN:
    case IR_ADD:
    case IR_MUL:
    case IR_FMIN:
    case IR_SELECT:
        return possible_bits_of_pair(builder, instruction, depth - 1);
    default:
        return UINT32_MAX;
    }
}

uint32_t ir_possible_bits(const ir_builder *builder, ir_value value) {
    return possible_bits(builder, value, POSSIBLE_BITS_DEPTH);
}

/* Follows first operands alone, as an array's clamped index becomes an offset. */
static uint32_t highest_value(const ir_builder *builder, ir_value value, uint32_t depth) {
    const ir_instruction *instruction = ir_at(builder, value);
    ir_opcode opcode = instruction->opcode;
    uint32_t bits;
    if (!depth || !ir_match_constant(builder, instruction->operands[1], &bits) ||
        !(opcode == IR_UMIN || opcode == IR_ADD || opcode == IR_MUL ||
          (opcode == IR_SHIFT_LEFT && bits < 32))) {
        return ir_possible_bits(builder, value);
    }
    uint64_t highest = highest_value(builder, instruction->operands[0], depth - 1);
    if (opcode == IR_UMIN) {
        return base_min_unsigned((uint32_t)highest, bits);
    }
    highest = opcode == IR_ADD   ? highest + bits
              : opcode == IR_MUL ? highest * bits
                                 : highest << bits;
    return highest > UINT32_MAX ? UINT32_MAX : (uint32_t)highest;
}

uint32_t ir_highest_value(const ir_builder *builder, ir_value value) {
    return highest_value(builder, value, HIGHEST_VALUE_DEPTH);
}
