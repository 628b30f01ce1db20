/* The registers that the allocator may use on AArch64, and the generator's three stages. */
#include "backend/neon/target.h"

/* Left out besides our own four: x18 is the platform's, x29 the frame pointer, x30 the link. */
#define GENERAL (ALLOCATOR_RANGE(0, 3) | ALLOCATOR_RANGE(5, 11) | ALLOCATOR_RANGE(19, 10))

static const allocator_target target = {
    .registers =
        {[MACHINE_GENERAL] = GENERAL, [MACHINE_VECTOR] = ALLOCATOR_RANGE(NEON_FIRST_VECTOR, 32)},
    .cheap = ~NEON_CALLEE_SAVED,
    .slot_sizes = {[MACHINE_GENERAL] = 8, [MACHINE_VECTOR] = NEON_VECTOR_SIZE, [MACHINE_MASK] = 1},
};

machine_routine neon_generate(const ir_program *program, base_arena *arena, base_text *listing) {
    machine_program selected = neon_select(program, arena);
    allocator_plan plan = allocator_run(&selected, &target);
    return neon_emit(program, &selected, &plan, listing);
}
