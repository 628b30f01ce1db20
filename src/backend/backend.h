/* Turns an IR program into something callable.
 *
 * Every back end gives the same bits. Any thread may compile, and any number of threads may run
 * one piece of code, each with its own scratch memory and in softgl's floating-point mode. */
#pragma once

#include "ir/ir.h"

typedef enum backend_kind {
    BACKEND_INTERPRETER,
    BACKEND_NEON,
    BACKEND_AVX2,
    BACKEND_AVX512,
    BACKEND_KIND_COUNT,
} backend_kind;

/* The name that SOFTGL_BACKEND and GL_RENDERER use. */
const char *backend_name(backend_kind kind);
/* The lanes of an ordinary routine: 8 or 16. */
uint32_t backend_lanes(backend_kind kind);
/* The most that its registers hold well, for a routine that gains from more vectors side by side.
 */
uint32_t backend_widest_lanes(backend_kind kind);
/* Whether this processor runs it, and the system grants it executable memory. */
bool backend_is_available(backend_kind kind);
backend_kind backend_best(void);

typedef struct backend_options {
    backend_kind kind;
    uint32_t debug;   /* base_debug_flag bits. */
    const char *name; /* For those reports. */
} backend_options;

typedef struct backend_code backend_code;
typedef void backend_entry(const void *first, const void *second, const void *third, void *scratch,
                           const backend_code *code);

struct backend_code {
    backend_entry *entry;
    void (*destroy)(backend_code *code);
    /* Spills and local arrays live in scratch memory, so that the stack stays small. */
    size_t scratch_size;
};

/* Optimises, vectorises and compiles a program with no shader operations, and destroys it.
 * Returns NULL when memory runs out, or `program` is NULL. */
backend_code *backend_compile(ir_program *program, const backend_options *options);
/* For a program written for the back end's lanes, or for more: see ir_split. */
backend_code *backend_compile_for(ir_program *program, uint32_t lanes,
                                  const backend_options *options);
void backend_destroy(backend_code *code);

/* The three pointers are the program's IR_ARGUMENTs. `scratch` is aligned to a cache line, and may
 * hold anything. */
static inline void backend_run(const backend_code *code, const void *first, const void *second,
                               const void *third, void *scratch) {
    code->entry(first, second, third, scratch, code);
}
