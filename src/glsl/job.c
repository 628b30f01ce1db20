/* Runs a job in softgl's floating-point mode, writes its log, and cleans up however it ends. */
#include "glsl/job.h"

#include "base/cpu.h"
#include "glsl/bounds.h"

#include <stdio.h>

/* What setjmp returns. An arena jumps with 1. */
enum {
    STARTED,
    OUT_OF_MEMORY,
    REPORTED
};

static bool try_work(glsl_job *job, void (*work)(void *context), void *context) {
    switch (setjmp(job->failure)) {
    case STARTED:
        work(context);
        return true;
    case OUT_OF_MEMORY:
        base_text_print(job->log, "error: out of memory\n");
        job->log->failed = true;
        return false;
    default:
        return false;
    }
}

bool glsl_run_job(glsl_job *job, void (*work)(void *context), void *context) {
    job->kept.on_failure = &job->failure;
    job->scratch.on_failure = &job->failure;

    base_float_mode mode = base_float_mode_enter();
    bool succeeded = try_work(job, work, context);
    base_float_mode_leave(mode);

    ir_builder_destroy(job->builder);
    base_arena_free(&job->scratch);
    job->kept.on_failure = NULL;
    if (!succeeded) {
        base_arena_free(&job->kept);
    }
    return succeeded;
}

BASE_PRINTF(4, 0)
static void report(base_text *log, glsl_position position, const char *severity, const char *format,
                   va_list arguments) {
    if (position.column) {
        base_text_print(log, "%u:%u(%u): ", position.source, position.line, position.column);
    }
    base_text_print(log, "%s: ", severity);
    base_text_print_list(log, format, arguments);
    base_text_append(log, "\n", 1);
}

void glsl_fail(glsl_job *job, glsl_position position, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(job->log, position, "error", format, arguments);
    va_end(arguments);
    longjmp(job->failure, REPORTED);
}

void glsl_fail_for_memory(glsl_job *job) {
    longjmp(job->failure, OUT_OF_MEMORY);
}

void glsl_warn(glsl_job *job, glsl_position position, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(job->log, position, "warning", format, arguments);
    va_end(arguments);
}

const char *glsl_print(glsl_job *job, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);

    job->printed_size += size;
    if (job->printed_size > GLSL_MAX_NAME_BYTES) {
        glsl_fail(job, GLSL_NOWHERE, "the names, written out in full, exceed the limit of %d bytes",
                  GLSL_MAX_NAME_BYTES);
    }
    char *text = base_arena_allocate(&job->scratch, size);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

ir_builder *glsl_open_builder(glsl_job *job) {
    if (!job->builder) {
        job->builder = ir_builder_create();
    }
    if (!job->builder) {
        glsl_fail_for_memory(job);
    }
    return job->builder;
}

ir_program *glsl_finish_builder(glsl_job *job) {
    ir_program *program = ir_finish(job->builder);
    job->builder = NULL;
    if (!program) {
        glsl_fail_for_memory(job);
    }
    return program;
}
