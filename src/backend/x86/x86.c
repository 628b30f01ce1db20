/* The registers that the allocator may use on x86-64, and the generator's three stages. */
#include "backend/x86/x86.h"

#include "backend/x86/target.h"

#define GENERAL                                              \
    (ALLOCATOR_RANGE(0, 16) & ~ALLOCATOR_RANGE(X86_RSP, 1) & \
     ~ALLOCATOR_RANGE(X86_SCRATCH_REGISTER, 1))
#define CALLER_SAVED (ALLOCATOR_RANGE(X86_RAX, 3) | ALLOCATOR_RANGE(X86_RSI, 6))
/* For cmpxchg, and for the indices of gathers and scatters. */
#define CONFINED (ALLOCATOR_RANGE(X86_RAX, 1) | ALLOCATOR_RANGE(X86_FIRST_VECTOR, 16))

/* The first eight vector registers fit the two-byte VEX prefix. */
static const allocator_target avx2 = {
    .registers =
        {[MACHINE_GENERAL] = GENERAL, [MACHINE_VECTOR] = ALLOCATOR_RANGE(X86_FIRST_VECTOR, 16)},
    .cheap = CALLER_SAVED | ALLOCATOR_RANGE(X86_FIRST_VECTOR, 8),
    .confined = CONFINED,
    .slot_sizes = {[MACHINE_GENERAL] = 8, [MACHINE_VECTOR] = 32, [MACHINE_MASK] = 2},
};

/* k0 cannot mask an instruction. */
static const allocator_target avx512 = {
    .registers = {[MACHINE_GENERAL] = GENERAL,
                  [MACHINE_VECTOR] = ALLOCATOR_RANGE(X86_FIRST_VECTOR, 32),
                  [MACHINE_MASK] = ALLOCATOR_RANGE(X86_FIRST_MASK + 1, 7)},
    .cheap = CALLER_SAVED,
    .confined = CONFINED,
    .slot_sizes = {[MACHINE_GENERAL] = 8, [MACHINE_VECTOR] = 64, [MACHINE_MASK] = 2},
};

machine_routine x86_generate(const ir_program *program, base_arena *arena, base_text *listing) {
    machine_program selected = x86_select(program, arena);
    allocator_plan plan = allocator_run(&selected, x86_is_avx512(program) ? &avx512 : &avx2);
    return x86_emit(program, &selected, &plan, listing);
}
