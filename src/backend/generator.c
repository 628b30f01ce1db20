/* Runs a code generator in an arena of its own, and makes the result executable. */
#include "backend/generator.h"

#include "backend/executable.h"
#include "base/debug.h"

#include <stdio.h>

/* A function of its own, so that no local that the jump could lose is read after it. */
static backend_code *try_to_compile(backend_generator *generate, const ir_program *program,
                                    const backend_options *options, base_arena *arena,
                                    base_text *listing) {
    if (setjmp(*arena->on_failure)) {
        return NULL;
    }
    machine_routine routine = generate(program, arena, listing);
    if (!routine.bytes) {
        return NULL;
    }
    return backend_make_executable(routine.bytes, routine.size, routine.scratch_size, options);
}

backend_code *backend_generate(backend_generator *generate, const ir_program *program,
                               const backend_options *options) {
    jmp_buf on_failure;
    base_arena arena = {.on_failure = &on_failure};
    base_text listing = {0};
    bool lists = options->debug & BASE_DEBUG_ASSEMBLY;

    backend_code *code =
        try_to_compile(generate, program, options, &arena, lists ? &listing : NULL);
    if (code && lists) {
        fprintf(stderr, "softgl: machine code of %s\n%s", options->name ? options->name : "routine",
                base_text_string(&listing));
    }
    base_text_free(&listing);
    base_arena_free(&arena);
    return code;
}
