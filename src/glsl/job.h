/* One compile or link: its memory, its log, and the way out at the first error.
 *
 * glsl_fail and running out of memory both jump back to glsl_run_job, so the code in between
 * checks no results, and owns nothing but what is in the job.
 *
 * A job stays on one thread. Jobs share nothing that changes, so any number may run at once. */
#pragma once

#include "base/arena.h"
#include "ir/builder.h"

typedef struct glsl_position {
    uint32_t source; /* The string number, which only #line changes. */
    uint32_t line;
    uint32_t column; /* From 1. Zero stands for no position. */
} glsl_position;

#define GLSL_NOWHERE ((glsl_position){0})

typedef struct glsl_job {
    base_arena kept;    /* Goes to the result. */
    base_arena scratch; /* Ends with the job, as does the builder. */
    ir_builder *builder;
    uint32_t lowered_size; /* Against GLSL_MAX_INLINED_SIZE. */
    size_t printed_size;   /* Against GLSL_MAX_NAME_BYTES. */
    base_text *log;
    jmp_buf failure;
} glsl_job;

/* Calls `work`, and returns whether it came to its end. If it did, the caller owns `job->kept`. */
bool glsl_run_job(glsl_job *job, void (*work)(void *context), void *context);

_Noreturn void glsl_fail(glsl_job *job, glsl_position position, const char *format, ...)
    BASE_PRINTF(3, 4);
_Noreturn void glsl_fail_for_memory(glsl_job *job);
void glsl_warn(glsl_job *job, glsl_position position, const char *format, ...) BASE_PRINTF(3, 4);

/* A new string in the scratch arena. */
const char *glsl_print(glsl_job *job, const char *format, ...) BASE_PRINTF(2, 3);

/* Gives the job a builder, if it has none. */
ir_builder *glsl_open_builder(glsl_job *job);
/* The caller owns the program. */
ir_program *glsl_finish_builder(glsl_job *job);
