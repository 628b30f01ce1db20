#include "fuzz/calls/draws.h"

#include "render/batch/batch.h"
#include "render/draw.h"

enum {
    /* In vertices, of a plain draw to a framebuffer of one tile. */
    MOST_WORK = 20000,
    TILE_PIXELS = 64 * 64,
    TESSELLATION_COST = 50,
    MOST_IMAGES = 16,
};

typedef bool drawer(render_context *context, const render_state *state, uint32_t changes,
                    const render_draw_call *call);
drawer real_draw __asm__("__real_render_draw");
drawer watched_draw __asm__("__wrap_render_draw");
bool real_take_failure(render_context *context) __asm__("__real_render_take_failure");
bool watched_take_failure(render_context *context) __asm__("__wrap_render_take_failure");

typedef bool snapshotter(render_context *context, const render_state *state, ir_stage stage);
snapshotter real_snapshot __asm__("__real_render_snapshot_resources");
snapshotter watched_snapshot __asm__("__wrap_render_snapshot_resources");

static struct {
    transcript *results;
    bool allows_cells, drops_all;
    double work;
    render_image *images[MOST_IMAGES];
    uint32_t image_count;
} run;

void draws_begin(transcript *results, bool allows_cells, bool drops_all) {
    memset(&run, 0, sizeof run);
    run.allows_cells = allows_cells;
    run.drops_all = drops_all;
    run.results = results;
}

static double work_of(const render_state *state, const render_draw_call *call) {
    double vertices = 0;
    for (uint32_t index = 0; index < call->range_count; index++) {
        size_t count = call->ranges[index].count;
        if (call->index_size && call->elements) {
            count = base_min_size(count, render_buffer_size(call->elements) / call->index_size);
        }
        vertices += (double)count;
    }
    double tiles = (double)state->framebuffer.width * state->framebuffer.height / TILE_PIXELS;
    double cost = call->topology == GEOMETRY_PATCHES ? TESSELLATION_COST : 1;
    return vertices * call->instance_count * cost * (tiles > 1 ? tiles : 1);
}

static bool is_sampled(const render_state *state, const render_image *image) {
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        for (uint32_t unit = 0; unit < state->program->stages[stage].shader.sampler_count; unit++) {
            const render_image *texture = state->resources[stage].textures[unit].image;
            if (texture && (texture == image || texture->stencil == image)) {
                return true;
            }
        }
    }
    return false;
}

static void note_target(const render_state *state, render_image *image) {
    if (is_sampled(state, image)) {
        transcript_close(run.results);
    }
    for (uint32_t index = 0; index < run.image_count; index++) {
        if (run.images[index] == image) {
            return;
        }
    }
    if (run.image_count < MOST_IMAGES) {
        run.images[run.image_count++] = render_image_retain(image);
    }
}

bool watched_draw(render_context *context, const render_state *state, uint32_t changes,
                  const render_draw_call *call) {
    if (run.drops_all) {
        return true;
    }
    double work = run.work + work_of(state, call) + 1;
    if (work > MOST_WORK) {
        return false;
    }
    run.work = work;
    if (state->program->has_side_effects) {
        transcript_close(run.results);
    }
    for (uint32_t number = 0; number < ROUTINE_TARGET_COUNT; number++) {
        render_image *image = render_target_of(&state->framebuffer, number).image;
        if (image) {
            note_target(state, image);
        }
    }
    return real_draw(context, state, changes, call);
}

bool watched_snapshot(render_context *context, const render_state *state, ir_stage stage) {
    base_budget *budget = context->options.budget;
    context->options.budget = run.allows_cells ? NULL : budget;
    bool is_whole = real_snapshot(context, state, stage);
    context->options.budget = budget;
    return is_whole;
}

/* There is no telling which earlier results lack the work that was dropped. */
bool watched_take_failure(render_context *context) {
    bool has_failed = real_take_failure(context);
    if (has_failed) {
        transcript_free(run.results);
        *run.results = (transcript){.is_closed = true};
    }
    return has_failed;
}

bool draws_end(render_context *renderer) {
    for (uint32_t index = 0; index < run.image_count; index++) {
        render_image *image = run.images[index];
        const render_level *last = &image->levels[image->shape.levels - 1];
        render_image_prepare_read(renderer, image);
        transcript_add(run.results, "pixels", image->pixels,
                       last->offset + (size_t)last->layers * last->layer_stride,
                       format_layouts[image->shape.format].channels[0].number == FORMAT_FLOAT);
        render_image_release(image);
    }
    return run.work > 0;
}
