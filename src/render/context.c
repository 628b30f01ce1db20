#include "render/context.h"

#include "base/pool.h"
#include "render/batch/batch.h"

enum {
    RECORD_BUDGET = 8 << 20,
    ORPHAN_BUDGET = 32 << 20,
    /* Under a memory limit, each of those is at most this part of it. */
    PARTS_OF_LIMIT = 16,
    /* Roughly what each thread keeps. The workers together get at most a part of the limit too. */
    THREAD_MEMORY = 3 << 19,
    WORKERS_PARTS_OF_LIMIT = 4,
};

/* The hand-written loops follow the back end, so that choosing one tests all of its code. */
static const base_instruction_set instruction_sets[BACKEND_KIND_COUNT] = {
    [BACKEND_INTERPRETER] = BASE_PORTABLE,
    [BACKEND_AVX2] = BASE_AVX2,
    [BACKEND_AVX512] = BASE_AVX512,
};

static uint32_t choose_threads(const render_options *options) {
    uint32_t wish = options->threads ? options->threads : base_cpu_count();
    size_t room = base_budget_share(options->budget, WORKERS_PARTS_OF_LIMIT, SIZE_MAX);
    return (uint32_t)base_min_size(base_min_unsigned(wish, BASE_MAX_THREADS),
                                   1 + room / THREAD_MEMORY);
}

render_context *render_create(const render_options *options) {
    render_context *context = base_allocate(sizeof *context);
    if (!context) {
        return NULL;
    }
    context->options = *options;
    context->options.threads = choose_threads(options);
    context->options.budget = base_budget_retain(options->budget);
    context->instructions = instruction_sets[options->backend];
    context->stale = RENDER_CHANGED_ALL;
    if (!options->loop_budget) {
        context->options.loop_budget = RENDER_USUAL_LOOP_BUDGET;
    }
    atomic_init(&context->watch.loop_budget, context->options.loop_budget);
    context->record_budget = base_budget_share(options->budget, PARTS_OF_LIMIT, RECORD_BUDGET);
    context->orphan_budget = base_budget_share(options->budget, PARTS_OF_LIMIT, ORPHAN_BUDGET);
    return context;
}

void render_destroy(render_context *context) {
    if (!context) {
        return;
    }
    render_flush(context);
    render_scheduler_destroy(context->scheduler);
    base_arena_free(&context->batch.arena);
    base_free(context->batch.held);
    base_budget_release(context->options.budget);
    base_free(context);
}

const render_options *render_options_of(const render_context *context) {
    return &context->options;
}

void render_flush(render_context *context) {
    render_run_batch(context, NULL);
}

bool render_take_failure(render_context *context) {
    bool has_failed = context->has_failed;
    context->has_failed = false;
    return has_failed;
}

/* To a loop, cancelling looks like a budget of nothing. */
uint32_t render_take_overruns(render_context *context) {
    uint32_t stages = atomic_load(&context->watch.overruns);
    if (stages) {
        atomic_store(&context->watch.overruns, 0);
    }
    return render_is_cancelled(context) ? 0 : stages;
}

void render_cancel(render_context *context) {
    atomic_store(&context->watch.loop_budget, 0);
}

bool render_is_cancelled(const render_context *context) {
    return routine_is_cancelled(&context->watch);
}

bool render_resume(render_context *context) {
    if (!render_is_cancelled(context)) {
        return false;
    }
    render_flush(context);
    atomic_store(&context->watch.overruns, 0);
    atomic_store(&context->watch.loop_budget, context->options.loop_budget);
    return true;
}

typedef struct parallel_job {
    render_job *job;
    void *data;
    uint32_t count;
    atomic_uint next;
} parallel_job;

static void claim_items(void *data, uint32_t worker) {
    parallel_job *parallel = data;
    (void)worker;
    for (uint32_t item = atomic_fetch_add(&parallel->next, 1); item < parallel->count;
         item = atomic_fetch_add(&parallel->next, 1)) {
        parallel->job(parallel->data, item);
    }
}

void render_parallel(render_context *context, uint32_t count, render_job *job, void *data) {
    parallel_job parallel = {.job = job, .data = data, .count = count};
    base_pool_run(base_min_unsigned(context->options.threads, count), claim_items, &parallel);
}
