/* The exact result of each operation that works on one lane, for the folder and the interpreter.
 *
 * A bool is 0 or 1. Nothing here branches on a value, so that a loop over lanes with a constant
 * opcode becomes vector code. */
#pragma once

#include "ir/ir.h"

#include <math.h>

#define IR_SIGN_BIT 0x80000000U

/* The operations that ir_evaluate knows. */
static inline bool ir_is_arithmetic(ir_opcode opcode) {
    return opcode >= IR_FADD && opcode <= IR_SELECT;
}

BASE_INLINE uint32_t ir_choose(bool condition, uint32_t if_true, uint32_t if_false) {
    uint32_t mask = 0U - condition;
    return (if_true & mask) | (if_false & ~mask);
}

/* From 2^23 on every float is whole, so adding that much drops the fraction. */
BASE_INLINE uint32_t ir_evaluate_round(uint32_t a) {
    float size = base_bits_float(a & ~IR_SIGN_BIT);
    uint32_t whole = base_float_bits((size + 0x1p23F) - 0x1p23F);
    return ir_choose(size < 0x1p23F, whole | (a & IR_SIGN_BIT), a);
}

BASE_INLINE uint32_t ir_evaluate_floor(uint32_t a) {
    uint32_t nearest = ir_evaluate_round(a);
    float x = base_bits_float(nearest);
    return ir_choose(x > base_bits_float(a), base_float_bits(x - 1), nearest);
}

BASE_INLINE uint32_t ir_evaluate_to_int(uint32_t a) {
    bool fits = (int32_t)(a & ~IR_SIGN_BIT) < (int32_t)base_float_bits(0x1p31F);
    return (uint32_t)(int32_t)base_bits_float(ir_choose(fits, a, base_float_bits(-0x1p31F)));
}

enum {
    IR_HALF_SIGN = 0x8000,
    IR_HALF_INFINITY = 0x7c00,
    IR_HALF_QUIET = 0x200,
    IR_HALF_SMALLEST_NORMAL = 0x400,
    /* What a binary32 has more of. */
    IR_EXTRA_MANTISSA_BITS = 13,
    IR_EXTRA_EXPONENT_BIAS = (127 - 15) << 23,
};

BASE_INLINE uint32_t ir_evaluate_from_half(uint32_t a) {
    int32_t size = (int32_t)(a & (IR_HALF_SIGN - 1));
    size |= size > IR_HALF_INFINITY ? IR_HALF_QUIET : 0;
    uint32_t moved = (uint32_t)size << IR_EXTRA_MANTISSA_BITS;
    uint32_t large = ir_choose(size < IR_HALF_INFINITY, moved + IR_EXTRA_EXPONENT_BIAS,
                               moved | base_float_bits(INFINITY));
    uint32_t tiny = base_float_bits((float)size * 0x1p-24F);
    return ir_choose(size < IR_HALF_SMALLEST_NORMAL, tiny, large) | (a & IR_HALF_SIGN) << 16;
}

BASE_INLINE uint32_t ir_evaluate_to_half(uint32_t a) {
    uint32_t size = a & ~IR_SIGN_BIT;
    uint32_t kept = size >> IR_EXTRA_MANTISSA_BITS;
    uint32_t rounded = size + (kept & 1) + (1U << (IR_EXTRA_MANTISSA_BITS - 1)) - 1;
    uint32_t normal = (rounded - IR_EXTRA_EXPONENT_BIAS) >> IR_EXTRA_MANTISSA_BITS;
    /* The last place of 0.5 is that of a denormal half, so the addition does the rounding. */
    uint32_t tiny = base_float_bits(base_bits_float(size) + 0.5F) - base_float_bits(0.5F);
    uint32_t number = ir_choose(base_bits_float(size) < 0x1p-14F, tiny,
                                base_min_unsigned(normal, IR_HALF_INFINITY));
    uint32_t nan = (kept & (IR_HALF_SIGN - 1)) | IR_HALF_QUIET;
    return ir_choose(size > base_float_bits(INFINITY), nan, number) | (a >> 16 & IR_HALF_SIGN);
}

BASE_INLINE uint32_t ir_evaluate_float(ir_opcode opcode, uint32_t a, uint32_t b, uint32_t c) {
    float x = base_bits_float(a);
    float y = base_bits_float(b);
    float z = base_bits_float(c);
    /* clang-format off */
    switch (opcode) {
    case IR_FADD: return base_float_bits(x + y);
    case IR_FSUB: return base_float_bits(x - y);
    case IR_FMUL: return base_float_bits(x * y);
    case IR_FDIV: return base_float_bits(x / y);
    case IR_FMA: return base_float_bits(fmaf(x, y, z));
    case IR_FMS: return base_float_bits(fmaf(x, y, -z));
    case IR_FNMA: return base_float_bits(fmaf(-x, y, z));
    case IR_FMIN: return ir_choose(x < y, a, b);
    case IR_FMAX: return ir_choose(x > y, a, b);
    case IR_FSQRT: return base_float_bits(sqrtf(x));
    case IR_FLOOR: return ir_evaluate_floor(a);
    case IR_CEIL: return ir_evaluate_floor(a ^ IR_SIGN_BIT) ^ IR_SIGN_BIT;
    case IR_TRUNCATE: return ir_evaluate_floor(a & ~IR_SIGN_BIT) | (a & IR_SIGN_BIT);
    case IR_ROUND: return ir_evaluate_round(a);
    case IR_FLOAT_TO_INT: return ir_evaluate_to_int(a);
    case IR_ROUND_TO_INT: return ir_evaluate_to_int(ir_evaluate_round(a));
    case IR_INT_TO_FLOAT: return base_float_bits((float)(int32_t)a);
    case IR_HALF_TO_FLOAT: return ir_evaluate_from_half(a);
    case IR_FLOAT_TO_HALF: return ir_evaluate_to_half(a);
    case IR_FEQUAL: return x == y;
    case IR_FNOT_EQUAL: return x != y;
    case IR_FLESS: return x < y;
    default: return x <= y;
    }
    /* clang-format on */
}

/* Of the low halves of a and b. */
BASE_INLINE uint32_t ir_evaluate_half(ir_opcode opcode, uint32_t a, uint32_t b) {
    /* clang-format off */
    switch (opcode) {
    case IR_HALVES_ADD: return (a + b) & 0xffff;
    case IR_HALVES_SUB: return (a - b) & 0xffff;
    case IR_HALVES_MUL: return (a * b) & 0xffff;
    case IR_HALVES_MUL_HIGH: return ((a & 0xffff) * (b & 0xffff)) >> 16;
    default: return ((uint32_t)((int16_t)a * (int16_t)b + 0x4000) >> 15) & 0xffff;
    }
    /* clang-format on */
}

BASE_INLINE uint32_t ir_evaluate(ir_opcode opcode, uint32_t a, uint32_t b, uint32_t c,
                                 uint32_t immediate) {
    /* clang-format off */
    switch (opcode) {
    case IR_ADD: return a + b;
    case IR_SUB: return a - b;
    case IR_MUL: return a * b;
    case IR_SMIN: return (uint32_t)base_min((int32_t)a, (int32_t)b);
    case IR_SMAX: return (uint32_t)base_max((int32_t)a, (int32_t)b);
    case IR_UMIN: return base_min_unsigned(a, b);
    case IR_UMAX: return base_max_unsigned(a, b);
    case IR_SHIFT_LEFT: return ir_choose(b < 32, a << (b & 31), 0);
    case IR_SHIFT_RIGHT: return ir_choose(b < 32, a >> (b & 31), 0);
    case IR_SHIFT_RIGHT_SIGNED: return (uint32_t)((int32_t)a >> base_min_unsigned(b, 31));
    case IR_AND: return a & b;
    case IR_OR: return a | b;
    case IR_XOR: return a ^ b;
    case IR_AND_NOT: return a & ~b;
    case IR_HALVES_ADD:
    case IR_HALVES_SUB:
    case IR_HALVES_MUL:
    case IR_HALVES_MUL_HIGH:
    case IR_HALVES_MUL_ROUND:
        return ir_evaluate_half(opcode, a, b) | ir_evaluate_half(opcode, a >> 16, b >> 16) << 16;
    case IR_HALVES_SHIFT_RIGHT: return (a >> immediate) & ((0xffffU >> immediate) * 0x10001U);
    case IR_EQUAL: return a == b;
    case IR_SLESS: return (int32_t)a < (int32_t)b;
    case IR_ULESS: return a < b;
    case IR_SELECT: return ir_choose(a != 0, b, c);
    default: return ir_evaluate_float(opcode, a, b, c);
    }
    /* clang-format on */
}

BASE_INLINE double ir_evaluate_pair(ir_opcode opcode, double a, double b, double c) {
    /* clang-format off */
    switch (opcode) {
    case IR_PAIR_ADD: return a + b;
    case IR_PAIR_SUB: return a - b;
    case IR_PAIR_MUL: return a * b;
    case IR_PAIR_DIV: return a / b;
    case IR_PAIR_FMA: return fma(a, b, c);
    default: return sqrt(a);
    }
    /* clang-format on */
}

static inline double ir_words_double(uint32_t low, uint32_t high) {
    uint64_t bits = (uint64_t)high << 32 | low;
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline uint64_t ir_double_bits(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* The word that an atomic operation leaves in place of `old`. */
static inline uint32_t ir_evaluate_atomic(ir_atomic_operation operation, uint32_t old,
                                          uint32_t value, uint32_t compare) {
    /* clang-format off */
    switch (operation) {
    case IR_ATOMIC_ADD: return old + value;
    case IR_ATOMIC_SMIN: return (uint32_t)base_min((int32_t)old, (int32_t)value);
    case IR_ATOMIC_UMIN: return base_min_unsigned(old, value);
    case IR_ATOMIC_SMAX: return (uint32_t)base_max((int32_t)old, (int32_t)value);
    case IR_ATOMIC_UMAX: return base_max_unsigned(old, value);
    case IR_ATOMIC_AND: return old & value;
    case IR_ATOMIC_OR: return old | value;
    case IR_ATOMIC_XOR: return old ^ value;
    case IR_ATOMIC_EXCHANGE: return value;
    default: return old == compare ? value : old;
    }
    /* clang-format on */
}

/* ir_evaluate out of line, for an opcode that is only known at run time. */
uint32_t ir_evaluate_instruction(const ir_instruction *instruction, const uint32_t operands[3]);
