/* Turns a row of instructions.def and its operands into bytes. Any thread may call. */
#pragma once

#include "base/basics.h"

typedef enum x86_flag {
    X86_VEX = 1 << 0,
    X86_EVEX = 1 << 1,
    X86_WIDE = 1 << 2,     /* 64-bit operands or elements. */
    X86_NARROW = 1 << 3,   /* The vector length field is zero. */
    X86_LOW_BYTE = 1 << 4, /* ModRM.rm names a byte register. */
    X86_CONDITIONAL = 1 << 5,

    /* The immediate. */
    X86_BYTE = 1 << 6,
    X86_WORD = 1 << 7,
    X86_SHRINKS = 1 << 8, /* A word, or a signed byte with bit 1 of the opcode set. */

    /* What EVEX reads from memory, where that is not a whole vector. */
    X86_ELEMENT = 1 << 9,
    X86_QUAD = 1 << 10,
    X86_BROADCASTS = 1 << 11, /* On request, one element for every lane. */

    /* For selection and the emitter. */
    X86_COMMUTES = 1 << 12,   /* A comparison does so by mirroring its predicate. */
    X86_OVERWRITES = 1 << 13, /* The first source is also the destination. */
    X86_REVERSED = 1 << 14,   /* The destination is in ModRM.rm, and the source in ModRM.reg. */
    X86_FUSED = 1 << 15,

    X86_BOTH = X86_VEX | X86_EVEX,
    X86_LANES = X86_BOTH | X86_BROADCASTS,
} x86_flag;

typedef enum x86_opcode {
#define X86(name, mnemonic, fields, code, flags) X86_##name,
#include "backend/x86/instructions.def"
#undef X86
    X86_OPCODE_COUNT
} x86_opcode;

/* Indices into a row's `fields`. */
enum {
    X86_REG_FIELD,
    X86_VVVV_FIELD,
    X86_RM_FIELD,
};

typedef struct x86_row {
    char mnemonic[14];
    char fields[4];
    uint16_t flags;
    uint32_t code;
} x86_row;

extern const x86_row x86_rows[X86_OPCODE_COUNT];

/* Flipping the lowest bit gives the opposite. */
typedef enum x86_condition {
    X86_BELOW = 0x2,
    X86_EQUAL = 0x4,
    X86_NOT_EQUAL = 0x5,
    X86_LESS = 0xc,
} x86_condition;

typedef enum x86_general_register {
    X86_RAX,
    X86_RCX,
    X86_RDX,
    X86_RBX,
    X86_RSP,
    X86_RBP,
    X86_RSI,
    X86_RDI,
    X86_RIP = 0xfe,
    X86_NO_REGISTER = 0xff,
} x86_general_register;

/* A register, or memory at base + (index << scale) + displacement. */
typedef struct x86_operand {
    bool is_memory;
    bool is_broadcast;
    uint8_t number; /* The register, or the base. */
    uint8_t index;
    uint8_t scale;
    int32_t displacement;
} x86_operand;

typedef struct x86_instruction {
    x86_opcode opcode;
    uint8_t reg, vvvv;
    x86_operand rm;
    uint8_t condition;
    uint8_t mask; /* k1 to k7, or zero for none. */
    bool zeroes;  /* The lanes that the mask leaves out. */
    uint32_t immediate;
} x86_instruction;

enum {
    X86_LONGEST_INSTRUCTION = 15,
    X86_LONGEST_NOP = 8,
};

typedef struct x86_encoding {
    uint8_t length;
    uint8_t displacement_at;
} x86_encoding;

/* Vectors have 512 bits if `is_avx512`, and otherwise 256. */
x86_encoding x86_encode(uint8_t *bytes, const x86_instruction *instruction, bool is_avx512);
void x86_encode_nop(uint8_t *bytes, uint32_t length);

static inline x86_operand x86_register(uint8_t number) {
    return (x86_operand){.number = number, .index = X86_NO_REGISTER};
}

static inline x86_operand x86_memory(uint8_t base, int32_t displacement) {
    return (x86_operand){
        .is_memory = true, .number = base, .index = X86_NO_REGISTER, .displacement = displacement};
}

static inline bool x86_field_is_operand(char field) {
    return field >= 'A';
}

static inline bool x86_field_takes_memory(char field) {
    return field >= 'A' && field <= 'Z';
}
