/* The register allocator that every code generator shares.
 *
 * One walk over a machine program gives each value a register, and takes registers back from the
 * values whose next use is furthest away. A value that is ever wanted from memory is stored once,
 * where it is made, so giving up a register costs nothing. The result is a list of steps with plain
 * labels and jumps, which the target encodes in order.
 *
 * It keeps nothing between runs, so threads may compile at once. */
#pragma once

#include "backend/machine.h"

/* The registers of all classes share one numbering, so that a set of them is one word. */
typedef uint64_t allocator_registers;

enum {
    ALLOCATOR_REGISTER_COUNT = 64,
    ALLOCATOR_IN_MEMORY = 0xff, /* In place of a register: the value's slot, or a constant. */
};

typedef struct allocator_target {
    allocator_registers registers[MACHINE_CLASS_COUNT];
    allocator_registers cheap;    /* Taken first: those that need no saving, or encode shorter. */
    allocator_registers confined; /* For the operands that cannot take every register. */
    uint32_t slot_sizes[MACHINE_CLASS_COUNT]; /* Powers of two. A vector's is the largest. */
} allocator_target;

typedef enum allocator_step_kind {
    /* After either of these two, the target stores `result` if `value` is spilled. */
    ALLOCATOR_OPERATE, /* The instruction `value`. */
    ALLOCATOR_DEFINE,  /* The argument or merge `value` is now in `result`. */

    /* Copies `source` from operands[0] to `value` in `result`. At most one is in memory. A move may
     * come between a comparison and its user, and must keep the condition flags. */
    ALLOCATOR_MOVE,

    /* A label is named by `value`, which is the index of a control instruction. */
    ALLOCATOR_LABEL,
    ALLOCATOR_HOT_LABEL, /* The head of an innermost loop. */
    ALLOCATOR_JUMP,
    ALLOCATOR_JUMP_IF, /* By the condition of the instruction `source`. */
    ALLOCATOR_JUMP_UNLESS,
} allocator_step_kind;

typedef struct allocator_step {
    uint8_t kind;
    uint8_t moved_class;
    uint8_t result;
    uint8_t temporary;
    uint8_t operands[MACHINE_MAX_OPERANDS];
    machine_value value;
    machine_value source;
} allocator_step;

typedef struct allocator_plan {
    allocator_step *steps;
    uint32_t step_count;
    bool *is_spilled;  /* By value. */
    uint32_t *slots;   /* By value: the offset of its slot, aligned to its size. */
    size_t slot_bytes; /* A multiple of the vector's slot size. */
    allocator_registers used;
} allocator_plan;

/* The plan lives in the program's arena. */
allocator_plan allocator_run(machine_program *program, const allocator_target *target);

/* Under which an ALLOCATOR_JUMP_IF or ALLOCATOR_JUMP_UNLESS is taken. */
static inline uint8_t allocator_jump_condition(const allocator_step *jump,
                                               const machine_instruction *instructions) {
    return instructions[jump->source].condition ^ (jump->kind == ALLOCATOR_JUMP_UNLESS);
}

static inline allocator_registers allocator_bit(uint32_t number) {
    return (allocator_registers)1 << number;
}

static inline uint8_t allocator_first(allocator_registers registers) {
    return (uint8_t)__builtin_ctzll(registers);
}

#define ALLOCATOR_RANGE(first, count) ((((allocator_registers)1 << (count)) - 1) << (first))

#define ALLOCATOR_EACH(number, registers)                                    \
    for (allocator_registers number##_rest = (registers), (number) = 0;      \
         number##_rest && ((number) = allocator_first(number##_rest), true); \
         number##_rest &= number##_rest - 1)
