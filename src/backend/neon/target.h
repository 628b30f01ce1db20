/* How an AArch64 instruction fills in a machine_instruction, and the stages that pass one on.
 *
 * The result and then the sources fill D, N and M, and a result that overwrites its first source
 * shares D with it. An address may be any sum: the assembler works out in the spare registers what
 * the instruction has no form for. */
#pragma once

#include "backend/allocator/allocator.h"
#include "backend/neon/encoder.h"
#include "backend/neon/neon.h"

/* Opcodes that the emitter spells out. */
enum {
    NEON_TAKE_ADDRESS = NEON_OPCODE_COUNT,
    NEON_FETCH_AND_ADD,    /* Of A. */
    NEON_COMPARE_EXCHANGE, /* Expects A, and stores B. */
};

/* `variant` holds an instruction's lane as a multiple of this. */
enum {
    NEON_LANE_UNIT = MACHINE_TARGET_VARIANT
};

enum {
    NEON_SCRATCH_REGISTER = 3, /* As it arrives. */
    NEON_POOL_REGISTER = 4,
    NEON_SPARE_ADDRESS = 16,
    NEON_SPARE_WORD = 17,
    /* In the allocator's numbering, the general registers come first. */
    NEON_FIRST_VECTOR = 32,
    NEON_LANES = 4,
    NEON_VECTOR_SIZE = 16,
};

/* Of those vector registers, only the low halves. */
#define NEON_CALLEE_SAVED (ALLOCATOR_RANGE(19, 10) | ALLOCATOR_RANGE(NEON_FIRST_VECTOR + 8, 8))

machine_program neon_select(const ir_program *program, base_arena *arena);

/* `listing` may be NULL. */
machine_routine neon_emit(const ir_program *source, const machine_program *program,
                          const allocator_plan *plan, base_text *listing);
