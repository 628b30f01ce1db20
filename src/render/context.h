/* The renderer: it records draws and clears into a batch, and runs the batch on the thread pool.
 *
 * One thread at a time calls a context. A batch runs inside whichever call needs its results, so
 * nothing is in flight between calls. */
#pragma once

#include "backend/backend.h"
#include "base/memory.h"

typedef struct render_context render_context;

enum {
    RENDER_USUAL_LOOP_BUDGET = 1 << 22
};

typedef struct render_options {
    backend_kind backend;
    uint32_t threads;     /* Counting the caller's. Zero is one for each processor. */
    uint32_t loop_budget; /* Up to IR_MAX_LOOP_BUDGET. Zero is RENDER_USUAL_LOOP_BUDGET. */
    uint32_t debug;       /* base_debug_flag bits. */
    base_budget *budget;  /* May be NULL. The context takes its own reference. */
} render_options;

render_context *render_create(const render_options *options);
/* Runs what is recorded first. */
void render_destroy(render_context *context);
const render_options *render_options_of(const render_context *context);

/* Runs everything recorded. */
void render_flush(render_context *context);

/* Whether recorded work was dropped for lack of memory since this was last asked. */
bool render_take_failure(render_context *context);

/* A bit for each stage in which a loop has reached its budget since this was last asked. */
uint32_t render_take_overruns(render_context *context);

/* Stops the batch that is running, and drops every draw until render_resume. Any thread may call
 * this one, and so may a signal handler. */
void render_cancel(render_context *context);
bool render_is_cancelled(const render_context *context);
/* Drops what is recorded, if the context was cancelled, and returns whether it was. */
bool render_resume(render_context *context);

/* Calls `job` for each item below `count`, on the context's threads and in softgl's floating-point
 * mode, and returns when all are done. */
typedef void render_job(void *data, uint32_t item);
void render_parallel(render_context *context, uint32_t count, render_job *job, void *data);
