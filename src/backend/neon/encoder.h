/* Turns a row of instructions.def and its operands into a word, or into text. Any thread may call.
 */
#pragma once

#include "base/text.h"

typedef enum neon_flag {
    NEON_OVERWRITES = 1 << 0, /* D is also the first source. */
    NEON_STORES = 1 << 1,     /* D is only a source. */
    NEON_ADDRESSES = 1 << 2,  /* The first form of a load or store: see neon_address_form. */
} neon_flag;

/* Added to the opcode. */
typedef enum neon_address_form {
    NEON_SCALED,
    NEON_UNSCALED,
    NEON_INDEXED,
} neon_address_form;

/* The kinds of immediate. Offsets and distances are in bytes. */
typedef enum neon_immediate {
    NEON_IMMEDIATE_NONE,
    NEON_IMMEDIATE_TWELVE_BITS,
    NEON_IMMEDIATE_HALF,
    NEON_IMMEDIATE_BYTE,
    NEON_IMMEDIATE_COUNT,
    NEON_IMMEDIATE_ROTATION, /* A left shift, as a rotation and the highest bit that is kept. */
    NEON_IMMEDIATE_COUNT_DOWN,
    NEON_IMMEDIATE_HALF_COUNT_DOWN,
    NEON_IMMEDIATE_SOURCE_LANE,
    NEON_IMMEDIATE_NINE_BITS,
    NEON_IMMEDIATE_OFFSET_4,
    NEON_IMMEDIATE_OFFSET_8,
    NEON_IMMEDIATE_OFFSET_16,
    NEON_IMMEDIATE_NEAR,
    NEON_IMMEDIATE_FAR,
} neon_immediate;

typedef enum neon_opcode {
#define NEON(name, code, immediate, flags, syntax) NEON_##name,
#include "backend/neon/instructions.def"
#undef NEON
    NEON_OPCODE_COUNT
} neon_opcode;

typedef struct neon_row {
    uint32_t code;
    uint8_t immediate;
    uint8_t flags;
    char syntax[34];
} neon_row;

extern const neon_row neon_rows[NEON_OPCODE_COUNT];

/* Flipping the lowest bit gives the opposite. */
typedef enum neon_condition {
    NEON_EQUAL = 0x0,
    NEON_NOT_EQUAL = 0x1,
    NEON_LOWER = 0x3,
    NEON_LESS = 0xb,
    NEON_ALWAYS = 0xe,
} neon_condition;

enum {
    NEON_INSTRUCTION_SIZE = 4,
    NEON_STACK_POINTER = 31, /* As the base of a load or a store. */
};

/* What the row's syntax does not name is zero. */
typedef struct neon_instruction {
    uint8_t opcode;
    uint8_t d, n, m;
    uint8_t lane;
    uint8_t condition;
    int32_t immediate;
} neon_instruction;

/* Whether the row has room for this immediate. */
bool neon_fits(neon_opcode opcode, int64_t immediate);
uint32_t neon_encode(const neon_instruction *instruction);
void neon_print(const neon_instruction *instruction, base_text *text);
