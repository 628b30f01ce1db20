/* How an x86-64 instruction fills in a machine_instruction, and the stages that pass one on.
 *
 * A general register holds a pointer, or a word with zeros above it. A bool is a word of all ones
 * or all zeros there, a vector of such words on AVX2, and a mask register on AVX-512. */
#pragma once

#include "backend/allocator/allocator.h"
#include "backend/x86/encoder.h"
#include "ir/ir.h"

/* The roles of the operands. Sources fill the row's fields in order, after the result. Where there
 * is a base, the address stands for the first source that is left out. A base that is read from its
 * slot means the address of that slot. */
enum {
    X86_FIRST,
    X86_SECOND,
    X86_THIRD, /* Also the comparison whose flags an instruction reads. */
    X86_BASE,
    X86_INDEX,
    X86_MASK,
    X86_SOURCE_COUNT = X86_BASE,
};

/* Bits of `variant`. */
enum {
    X86_SCALES_INDEX = 1 << 0,  /* By the size of a word. */
    X86_ZEROES = 1 << 1,        /* The lanes that the mask leaves out. */
    X86_READS_ELEMENT = 1 << 2, /* The address holds one word, for every lane. */
    X86_IS_FRAME = 1 << 3,      /* The address is the frame's. */
    X86_IS_PATTERN = 1 << 4,    /* Of a constant: `immediate` is an x86_pattern. */
    X86_HAS_ONE_USER = 1 << 5,
};

/* The constants whose lanes differ. */
typedef enum x86_pattern {
    X86_LANE_NUMBERS,
    X86_HALVES_APART, /* For vpshufb: a quad's low halves, and then its high ones. */
    X86_PATTERN_COUNT,
} x86_pattern;

/* In the allocator's numbering, the general registers come first. */
enum {
    X86_FIRST_MASK = 16,
    X86_FIRST_VECTOR = 32,
    X86_SCRATCH_REGISTER = X86_RCX,
};

machine_program x86_select(const ir_program *program, base_arena *arena);

typedef struct x86_routine {
    const uint8_t *bytes; /* The code, and then its constants. */
    uint32_t size;
    uint32_t code_size;
    size_t scratch_size;
} x86_routine;

/* `listing` may be NULL. */
x86_routine x86_emit(const ir_program *source, const machine_program *program,
                     const allocator_plan *plan, base_text *listing);

/* All three stages. The routine lives in `arena`, which must jump when memory runs out. */
x86_routine x86_generate(const ir_program *program, base_arena *arena, base_text *listing);

static inline bool x86_is_avx512(const ir_program *program) {
    return program->lanes == 16;
}
