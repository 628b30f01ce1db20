/* How an x86-64 instruction fills in a machine_instruction, and the stages that pass one on.
 *
 * Sources fill the row's fields in order, after the result. Where there is a base, the address
 * stands for the first source that is left out. A bool is a mask register on AVX-512. */
#pragma once

#include "backend/allocator/allocator.h"
#include "backend/x86/encoder.h"
#include "backend/x86/x86.h"

/* Bits of `variant`. */
enum {
    /* It zeroes the lanes that the mask leaves out. */
    X86_ZEROES = MACHINE_TARGET_VARIANT,
    /* The address holds one word, for every lane. */
    X86_READS_ELEMENT = MACHINE_TARGET_VARIANT << 1,
};

/* In the allocator's numbering, the general registers come first. */
enum {
    X86_FIRST_MASK = 16,
    X86_FIRST_VECTOR = 32,
    X86_SCRATCH_REGISTER = X86_RCX,
};

machine_program x86_select(const ir_program *program, base_arena *arena);

/* `listing` may be NULL. */
machine_routine x86_emit(const ir_program *source, const machine_program *program,
                         const allocator_plan *plan, base_text *listing);

static inline bool x86_is_avx512(const ir_program *program) {
    return program->lanes == 16;
}
