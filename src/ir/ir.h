/* The IR: scalar SSA in a flat array, with structured control flow.
 *
 * A program says what one lane does; a back end runs it on a vector of lanes at once. Words are
 * untyped 32-bit values, and the operation says whether they are floats or integers. A finished
 * program is immutable, and any number of threads may read it.
 *
 * A lane that an `if` or a loop has left out is inactive. It still computes each operation exactly,
 * but what it gets from a variable or a merge is unspecified: so make an address safe with a
 * minimum or a select, never with an `if`. */
#pragma once

#include "base/basics.h"
#include "base/text.h"

/* The index of the instruction that makes a value. */
typedef uint32_t ir_value;

enum {
    IR_NONE = 0,
    IR_WORD_SIZE = 4, /* In bytes. */
    IR_MAX_OPERANDS = 4,
    IR_MAX_ARGUMENTS = 3,
    IR_QUAD_LANES = 4,
    IR_MAX_LANES = 16,                     /* Of a vector. */
    IR_MAX_SPLIT_LANES = 2 * IR_MAX_LANES, /* Of a program that ir_split is to divide. */
    IR_MAX_MERGES = 1 << 19,               /* That ir_optimise makes of variables. */
};

/* The immediate of an IR_SHUFFLE. */
#define IR_PATTERN(i, j, k, l) ((uint32_t)((i) | (j) << 2 | (k) << 4 | (l) << 6))

typedef enum ir_type {
    IR_TYPE_VOID,
    IR_TYPE_WORD,
    IR_TYPE_BOOL,
    IR_TYPE_POINTER,
    IR_TYPE_PACK,
    IR_TYPE_ANY, /* Only in the opcode table: the instruction says. */
} ir_type;

typedef enum ir_property {
    IR_COMMUTES = 1 << 0,     /* In its first two operands. */
    IR_PER_LANE = 1 << 1,     /* Never uniform, whatever its operands. */
    IR_ACROSS_LANES = 1 << 2, /* A lane's result depends on other lanes' operands. */
    IR_READS = 1 << 3,        /* Memory, or a variable. */
    IR_EFFECT = 1 << 4,       /* It matters even if nothing uses its value. */
    IR_CONTROL = 1 << 5,      /* It opens or closes an arm or a loop. */
    IR_MERGES = 1 << 6,       /* A PHI, a LOOP_PHI or a LOOP_RESULT. */
    IR_SHADER = 1 << 7,       /* ir_inline replaces it, so no back end sees it. */
} ir_property;

typedef enum ir_opcode {
#define IR_OPCODE(name, type, operands, properties) IR_##name,
#include "ir/opcodes.def"
#undef IR_OPCODE
    IR_OPCODE_COUNT
} ir_opcode;

typedef struct ir_opcode_info {
    const char *name;
    const char *operands;
    ir_type type;
    uint32_t properties;
} ir_opcode_info;

extern const ir_opcode_info ir_opcodes[IR_OPCODE_COUNT];

typedef enum ir_flag {
    IR_MUTABLE = 1 << 0,    /* A load of memory that the program also writes: it stays in order. */
    IR_IS_UNIFORM = 1 << 1, /* The same in every lane. Set by ir_vectorise. */
    IR_EXACT = 1 << 2,      /* ir_contract leaves it as it is. */
} ir_flag;

typedef enum ir_atomic_operation {
    IR_ATOMIC_ADD,
    IR_ATOMIC_SMIN,
    IR_ATOMIC_UMIN,
    IR_ATOMIC_SMAX,
    IR_ATOMIC_UMAX,
    IR_ATOMIC_AND,
    IR_ATOMIC_OR,
    IR_ATOMIC_XOR,
    IR_ATOMIC_EXCHANGE,
    IR_ATOMIC_COMPARE_EXCHANGE,
    IR_ATOMIC_OPERATION_COUNT,
} ir_atomic_operation;

typedef struct ir_instruction {
    uint8_t opcode;
    uint8_t type;
    uint8_t flags;
    union {
        uint8_t lane;   /* Of each quad: it gives IR_LOAD_QUAD and IR_STORE_QUAD their offset. */
        uint8_t atomic; /* The ir_atomic_operation of an IR_ATOMIC. */
    };
    uint32_t immediate;
    ir_value operands[IR_MAX_OPERANDS];
} ir_instruction;

/* A lane's own array of words or bools, zero when the program starts. */
typedef struct ir_variable_info {
    ir_type type;
    uint32_t length;
} ir_variable_info;

typedef struct ir_program {
    ir_instruction *instructions;
    uint32_t count;
    ir_variable_info *variables;
    uint32_t variable_count;
    uint32_t frame_size; /* Set by ir_vectorise, as is `lanes`. */
    uint32_t lanes;
    bool has_too_many_merges; /* Why a pass failed, where it was not for lack of memory. */
} ir_program;

ir_program *ir_program_copy(const ir_program *program);
void ir_program_destroy(ir_program *program);

void ir_print(const ir_program *program, base_text *text);

/* Returns whether the program is well formed. If not, `text` says why. */
bool ir_check(const ir_program *program, base_text *text);
