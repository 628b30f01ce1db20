/* A routine after instruction selection: a target's instructions, still in SSA.
 *
 * The layout is the IR's: a flat array with structured control flow, in which a value is the
 * index of the instruction that makes it. The allocator reads only the classes, the operands and
 * the constraints. A machine program lives in the arena of one compile, on that compile's
 * thread. */
#pragma once

#include "base/arena.h"

typedef uint32_t machine_value;

enum {
    MACHINE_NONE = 0,
    /* Values that no instruction makes. The allocator parks registers in their slots. */
    MACHINE_CYCLE_SPARE = 1,
    MACHINE_BORROW_SPARE = 2,
    MACHINE_FIRST_VALUE = 3,

    MACHINE_MAX_OPERANDS = 6,
};

typedef enum machine_class {
    MACHINE_NO_CLASS, /* No result, or condition flags for the very next instruction. */
    MACHINE_GENERAL,
    MACHINE_VECTOR,
    MACHINE_MASK,
    MACHINE_CLASS_COUNT,
} machine_class;

typedef enum machine_kind {
    MACHINE_NOTHING,
    /* Stands anywhere and is seen everywhere. The target can make it in a register at any time. */
    MACHINE_CONSTANT,
    MACHINE_ARGUMENT, /* Arrives in register `immediate`. Stands before every operation. */
    MACHINE_OPERATION,
    MACHINE_IF,
    MACHINE_ELSE,
    MACHINE_END_IF,
    MACHINE_LOOP,
    MACHINE_END_LOOP,
    /* A phi after END_IF or LOOP, or a loop's result after END_LOOP, with the IR's operands. */
    MACHINE_MERGE,
} machine_kind;

/* The operands of a merge. A loop's result has only the first. */
enum {
    MACHINE_FROM_THEN = 0,
    MACHINE_FROM_ELSE = 1,
    MACHINE_FROM_ENTRY = 0,
    MACHINE_FROM_BODY = 1,
    MACHINE_FROM_EXIT = 0,
};

/* The roles of an operation's operands, which selection and the emitters agree on. An address is
 * base + index + displacement. A base that is read from its slot means the address of that slot. */
enum {
    MACHINE_A,
    MACHINE_B,
    MACHINE_C, /* Also the comparison whose flags an instruction reads. */
    MACHINE_BASE,
    MACHINE_INDEX,
    MACHINE_PREDICATE,
    MACHINE_SOURCE_COUNT = MACHINE_BASE,
};

/* Bits of `variant`. */
enum {
    MACHINE_SCALES_INDEX = 1 << 0, /* By the size of a word. */
    MACHINE_IS_FRAME = 1 << 1,     /* The address is the frame's. */
    MACHINE_IS_PATTERN = 1 << 2,   /* Of a constant: `immediate` is a machine_pattern. */
    MACHINE_HAS_ONE_USER = 1 << 3,
    MACHINE_TARGET_VARIANT = 1 << 4, /* This bit and those above are the target's. */
};

/* The constants whose lanes differ. */
typedef enum machine_pattern {
    MACHINE_LANE_NUMBERS,
    MACHINE_LANE_BITS,
    MACHINE_HALVES_APART, /* Numbers of bytes: a quad's low halves, and then its high ones. */
    MACHINE_PATTERN_COUNT,
} machine_pattern;

typedef struct machine_instruction {
    uint8_t kind;
    uint8_t result;    /* A machine_class. */
    uint8_t temporary; /* The class of a register to work in, apart from all the others. */
    bool has_effect;
    bool writes_early; /* The result shares no register with an operand. */

    /* Sets of operands, a bit each. */
    uint8_t foldable; /* Any one of these may stay in memory. */
    uint8_t reusable; /* The result must overwrite one of these, or a copy of it. */
    uint8_t in_slot;  /* These are always read from their slots. None is a constant. */
    uint8_t confined; /* These take only the target's `confined` registers. */

    /* For the emitter. */
    uint8_t opcode;
    uint8_t condition;
    uint8_t variant;
    uint32_t immediate;
    int32_t displacement;

    machine_value operands[MACHINE_MAX_OPERANDS];
} machine_instruction;

/* Everything is allocated from `arena`, which must jump when memory runs out. */
typedef struct machine_program {
    base_arena *arena;
    machine_instruction *instructions;
    uint32_t count;
    uint32_t capacity;
} machine_program;

/* What an emitter makes of it, in the same arena. */
typedef struct machine_routine {
    const uint8_t *bytes; /* The code, and then its constants. */
    uint32_t size;
    uint32_t code_size;
    size_t scratch_size;
} machine_routine;

machine_program machine_begin(base_arena *arena, uint32_t expected_count);
machine_value machine_add(machine_program *program, const machine_instruction *instruction);

uint32_t machine_constant_word(const machine_instruction *constant, uint32_t lane);

/* Turns what nothing uses into MACHINE_NOTHING, so that selection may offer values freely. */
void machine_remove_unused(machine_program *program);

/* The merge that follows a control instruction or another merge, or MACHINE_NONE. */
machine_value machine_next_merge(const machine_program *program, machine_value previous);

#define MACHINE_EACH_MERGE(merge, program, control)                         \
    for (machine_value merge = machine_next_merge(program, control); merge; \
         (merge) = machine_next_merge(program, merge))

/* Returns an arena array with room for `needed` elements: `array` itself, or a larger copy. */
static inline void *machine_reserve(base_arena *arena, void *array, uint32_t *capacity,
                                    size_t needed, size_t element_size) {
    if (needed <= *capacity) {
        return array;
    }
    size_t count = base_max_size(needed, (size_t)*capacity * 2);
    void *larger = base_arena_array(arena, count <= INT32_MAX ? count : SIZE_MAX, element_size);
    if (array) {
        memcpy(larger, array, *capacity * element_size);
    }
    *capacity = (uint32_t)count;
    return larger;
}
