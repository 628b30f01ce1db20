#include "backend/x86/x86.h"

#include "backend/executable.h"
#include "backend/x86/target.h"
#include "base/debug.h"

#include <stdio.h>

#define RANGE(first, count) ((((allocator_registers)1 << (count)) - 1) << (first))
#define GENERAL (RANGE(0, 16) & ~RANGE(X86_RSP, 1) & ~RANGE(X86_SCRATCH_REGISTER, 1))
#define CALLER_SAVED (RANGE(X86_RAX, 3) | RANGE(X86_RSI, 6))
/* For cmpxchg, and for the indices of gathers and scatters. */
#define CONFINED (RANGE(X86_RAX, 1) | RANGE(X86_FIRST_VECTOR, 16))

/* The first eight vector registers fit the two-byte VEX prefix. */
static const allocator_target avx2 = {
    .registers = {[MACHINE_GENERAL] = GENERAL, [MACHINE_VECTOR] = RANGE(X86_FIRST_VECTOR, 16)},
    .cheap = CALLER_SAVED | RANGE(X86_FIRST_VECTOR, 8),
    .confined = CONFINED,
    .slot_sizes = {[MACHINE_GENERAL] = 8, [MACHINE_VECTOR] = 32, [MACHINE_MASK] = 2},
};

/* k0 cannot mask an instruction. */
static const allocator_target avx512 = {
    .registers = {[MACHINE_GENERAL] = GENERAL,
                  [MACHINE_VECTOR] = RANGE(X86_FIRST_VECTOR, 32),
                  [MACHINE_MASK] = RANGE(X86_FIRST_MASK + 1, 7)},
    .cheap = CALLER_SAVED,
    .confined = CONFINED,
    .slot_sizes = {[MACHINE_GENERAL] = 8, [MACHINE_VECTOR] = 64, [MACHINE_MASK] = 2},
};

x86_routine x86_generate(const ir_program *program, base_arena *arena, base_text *listing) {
    machine_program selected = x86_select(program, arena);
    allocator_plan plan = allocator_run(&selected, x86_is_avx512(program) ? &avx512 : &avx2);
    return x86_emit(program, &selected, &plan, listing);
}

/* A function of its own, so that no local that the jump could lose is read after it. */
static backend_code *try_to_compile(const ir_program *program, const backend_options *options,
                                    base_arena *arena, base_text *listing) {
    if (setjmp(*arena->on_failure)) {
        return NULL;
    }
    x86_routine routine = x86_generate(program, arena, listing);
    return backend_make_executable(routine.bytes, routine.size, routine.scratch_size, options);
}

backend_code *backend_x86_compile(const ir_program *vectorised, const backend_options *options) {
    jmp_buf on_failure;
    base_arena arena = {.on_failure = &on_failure};
    base_text listing = {0};
    bool lists = options->debug & BASE_DEBUG_ASSEMBLY;

    backend_code *code = try_to_compile(vectorised, options, &arena, lists ? &listing : NULL);
    if (code && lists) {
        fprintf(stderr, "softgl: machine code of %s\n%s", options->name ? options->name : "routine",
                base_text_string(&listing));
    }
    base_text_free(&listing);
    base_arena_free(&arena);
    return code;
}
