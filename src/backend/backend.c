/* The table of back ends, and the passes that a program goes through on its way to one. */
#include "backend/backend.h"

#include "backend/executable.h"
#include "backend/interpreter.h"
#include "backend/x86/x86.h"
#include "base/cpu.h"
#include "base/debug.h"
#include "ir/passes.h"

#include <stdio.h>

typedef struct backend_info {
    const char *name;
    uint32_t lanes;
    base_instruction_set needs;
    backend_code *(*compile)(const ir_program *vectorised, const backend_options *options);
} backend_info;

/* From the slowest to the fastest. */
static const backend_info backends[BACKEND_KIND_COUNT] = {
    [BACKEND_INTERPRETER] = {"interpreter", BACKEND_INTERPRETER_LANES, BASE_PORTABLE,
                             backend_interpreter_compile},
    [BACKEND_AVX2] = {"avx2", 8, BASE_AVX2, backend_x86_compile},
    [BACKEND_AVX512] = {"avx512", 16, BASE_AVX512, backend_x86_compile},
};

const char *backend_name(backend_kind kind) {
    return backends[kind].name;
}

uint32_t backend_lanes(backend_kind kind) {
    return backends[kind].lanes;
}

bool backend_is_available(backend_kind kind) {
    return kind == BACKEND_INTERPRETER || (base_cpu_instruction_set() >= backends[kind].needs &&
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

backend_code *backend_compile_for(ir_program *program, uint32_t lanes,
                                  const backend_options *options) {
    const backend_info *backend = &backends[options->kind];
    backend_code *code = NULL;
    if (program && ir_optimise(&program) && ir_vectorise(&program, lanes) &&
        (lanes == backend->lanes || ir_split(&program))) {
        if (options->debug & BASE_DEBUG_IR) {
            report(program, options);
        }
        code = backend->compile(program, options);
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
