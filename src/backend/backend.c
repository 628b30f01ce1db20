/* The table of back ends, and the passes that a program goes through on its way to one. */
#include "backend/backend.h"

#include "backend/executable.h"
#include "backend/interpreter.h"
#include "backend/neon/neon.h"
#include "backend/x86/x86.h"
#include "base/cpu.h"
#include "base/debug.h"
#include "ir/passes.h"

#include <stdio.h>

/* A library holds only its own processor's generator. */
#if defined(__x86_64__)
#define X86_GENERATOR x86_generate
#else
#define X86_GENERATOR NULL
#endif
#if defined(__AARCH64EL__)
#define NEON_GENERATOR neon_generate
#else
#define NEON_GENERATOR NULL
#endif

enum {
    /* No routine is narrower, so that the work around it is shared by two quads at least. */
    FEWEST_LANES = 8,
    /* With fewer registers for each of the vectors that run side by side, spills cost more than is
     * gained. It takes twice as many where an instruction cannot read its operand from a slot. */
    FEWEST_REGISTERS = 8,
};

typedef struct backend_info {
    const char *name;
    uint32_t vector_lanes;
    uint32_t registers;
    bool has_memory_operands;
    base_instruction_set needs;
    backend_generator *generate;
} backend_info;

/* From the slowest to the fastest. */
static const backend_info backends[BACKEND_KIND_COUNT] = {
    [BACKEND_INTERPRETER] = {"interpreter", BACKEND_INTERPRETER_LANES, 0, true, BASE_PORTABLE,
                             NULL},
    [BACKEND_NEON] = {"neon", 4, 32, false, BASE_PORTABLE, NEON_GENERATOR},
    [BACKEND_AVX2] = {"avx2", 8, 16, true, BASE_AVX2, X86_GENERATOR},
    [BACKEND_AVX512] = {"avx512", 16, 32, true, BASE_AVX512, X86_GENERATOR},
};

const char *backend_name(backend_kind kind) {
    return backends[kind].name;
}

uint32_t backend_lanes(backend_kind kind) {
    return base_max_unsigned(backends[kind].vector_lanes, FEWEST_LANES);
}

uint32_t backend_widest_lanes(backend_kind kind) {
    const backend_info *backend = &backends[kind];
    uint32_t vectors =
        backend->registers / FEWEST_REGISTERS / (backend->has_memory_operands ? 1 : 2);
    uint32_t lanes = base_min_unsigned(vectors * backend->vector_lanes, IR_MAX_SPLIT_LANES);
    return base_max_unsigned(lanes, backend_lanes(kind));
}

bool backend_is_available(backend_kind kind) {
    const backend_info *backend = &backends[kind];
    return kind == BACKEND_INTERPRETER ||
           (backend->generate && base_cpu_instruction_set() >= backend->needs &&
            backend_executable_memory_works());
}

backend_kind backend_best(void) {
    backend_kind kind = BACKEND_KIND_COUNT - 1;
    while (!backend_is_available(kind)) {
        kind--;
    }
    return kind;
}

/* In one write, so that threads do not interleave their reports. */
static void report(const ir_program *program, const backend_options *options) {
    base_text text = {0};
    base_text_print(&text, "softgl: IR of %s, %u instructions on %u lanes\n",
                    options->name ? options->name : "a routine", program->count - 1,
                    program->lanes);
    ir_print(program, &text);
    fputs(base_text_string(&text), stderr);
    base_text_free(&text);
}

static bool fit_to_vectors(ir_program **program, uint32_t lanes) {
    bool is_whole = true;
    while (is_whole && (*program)->lanes > lanes) {
        is_whole = ir_split(program);
    }
    return is_whole;
}

backend_code *backend_compile_for(ir_program *program, uint32_t lanes,
                                  const backend_options *options) {
    const backend_info *backend = &backends[options->kind];
    backend_code *code = NULL;
    if (program && ir_optimise(&program) && ir_vectorise(&program, lanes) &&
        fit_to_vectors(&program, backend->vector_lanes)) {
        if (options->debug & BASE_DEBUG_IR) {
            report(program, options);
        }
        code = backend->generate ? backend_generate(backend->generate, program, options)
                                 : backend_interpreter_compile(program);
    }
    ir_program_destroy(program);
    return code;
}

backend_code *backend_compile(ir_program *program, const backend_options *options) {
    return backend_compile_for(program, backend_lanes(options->kind), options);
}

void backend_destroy(backend_code *code) {
    if (code) {
        code->destroy(code);
    }
}
