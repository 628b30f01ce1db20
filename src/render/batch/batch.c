/* The references that a batch holds. */
#include "render/batch/batch.h"

/* Comes before a reference is taken, so that failure leaves nothing to undo. */
static bool make_room(render_batch *batch) {
    return base_reserve(&batch->held, &batch->held_capacity, batch->held_count + 1,
                        sizeof(render_held));
}

static void note(render_batch *batch, render_held_kind kind, void *object) {
    batch->held[batch->held_count++] = (render_held){object, kind};
}

static bool hold_image(render_context *context, render_image *image, render_held_kind kind) {
    if (!image) {
        return true;
    }
    if (!make_room(&context->batch)) {
        return false;
    }
    atomic_fetch_add(&image->batch_uses, 1);
    note(&context->batch, kind, render_image_retain(image));
    return true;
}

bool render_hold_image(render_context *context, render_image *image) {
    return hold_image(context, image, RENDER_HELD_IMAGE);
}

bool render_hold_written_image(render_context *context, render_image *image) {
    return hold_image(context, image, RENDER_HELD_WRITTEN_IMAGE);
}

const render_cells *render_hold_cells(render_context *context, render_image *image,
                                      const render_cells_shape *shape) {
    render_batch *batch = &context->batch;
    uint64_t pixels = (uint64_t)batch->framebuffer.width * batch->framebuffer.height;
    render_cells *cells = make_room(batch) ? render_cells_get(context, image, shape, pixels) : NULL;
    if (cells) {
        note(batch, RENDER_HELD_CELLS, cells);
    }
    return cells;
}

bool render_hold_counter(render_context *context, render_counter *counter) {
    if (!counter) {
        return true;
    }
    if (!make_room(&context->batch)) {
        return false;
    }
    atomic_fetch_add(&counter->batch_uses, 1);
    note(&context->batch, RENDER_HELD_COUNTER, render_counter_retain(counter));
    return true;
}

bool render_hold_program(render_context *context, render_program *program) {
    if (!make_room(&context->batch)) {
        return false;
    }
    note(&context->batch, RENDER_HELD_PROGRAM, render_program_retain(program));
    return true;
}

render_storage *render_hold_buffer(render_context *context, render_buffer *buffer) {
    if (!make_room(&context->batch)) {
        return NULL;
    }
    render_storage *storage = render_buffer_retain_storage(buffer);
    note(&context->batch, RENDER_HELD_STORAGE, storage);
    return storage;
}

render_bytes render_hold_range(render_context *context, const render_buffer_range *range) {
    render_storage *storage = render_hold_buffer(context, range->buffer);
    if (!storage) {
        return (render_bytes){0};
    }
    size_t offset = base_min_size(range->offset, storage->size);
    return (render_bytes){storage->bytes + offset,
                          base_min_size(range->size, storage->size - offset)};
}

const routine *render_hold_routine(render_context *context, uint32_t slot, const routine_key *key,
                                   size_t key_size) {
    render_snapshots *snapshots = &context->snapshots;
    const routine *latest = snapshots->routines[slot];
    if (latest && memcmp(latest->key, key, key_size) == 0) {
        return latest;
    }
    if (!make_room(&context->batch)) {
        return NULL;
    }

    render_program *program = snapshots->program;
    routine *found =
        routine_get(&program->routines, &program->stages[key->stage], key, context->options.debug);
    if (found) {
        note(&context->batch, RENDER_HELD_ROUTINE, found);
        context->batch.scratch_size =
            base_max_size(context->batch.scratch_size, found->code->scratch_size);
        snapshots->routines[slot] = found;
    }
    return found;
}

bool render_framebuffer_has(const render_framebuffer *framebuffer, const render_image *image) {
    for (uint32_t number = 0; number < ROUTINE_TARGET_COUNT; number++) {
        if (render_target_of(framebuffer, number).image == image) {
            return true;
        }
    }
    return false;
}

bool render_batch_draws_to(const render_batch *batch, const render_image *image) {
    return batch->first_draw && render_framebuffer_has(&batch->framebuffer, image);
}

static void release(render_held held) {
    switch (held.kind) {
    case RENDER_HELD_STORAGE:
        render_storage_release(held.object);
        break;
    case RENDER_HELD_CELLS:
        render_cells_release(held.object);
        break;
    case RENDER_HELD_WRITTEN_IMAGE:
        render_image_finish_write(held.object);
        /* fall through */
    case RENDER_HELD_IMAGE:
        atomic_fetch_sub(&((render_image *)held.object)->batch_uses, 1);
        render_image_release(held.object);
        break;
    case RENDER_HELD_COUNTER:
        atomic_fetch_sub(&((render_counter *)held.object)->batch_uses, 1);
        render_counter_release(held.object);
        break;
    case RENDER_HELD_PROGRAM:
        render_program_release(held.object);
        break;
    case RENDER_HELD_ROUTINE:
        routine_release(held.object);
        break;
    }
}

void render_batch_reset(render_context *context) {
    render_batch *batch = &context->batch;
    for (uint32_t i = 0; i < batch->held_count; i++) {
        release(batch->held[i]);
    }
    /* One draw's indices may have made it far larger than the next batch will need. */
    if (batch->arena.used > 2 * context->record_budget) {
        base_arena_free(&batch->arena);
    }
    base_arena_reset(&batch->arena);
    *batch = (render_batch){
        .arena = batch->arena,
        .held = batch->held,
        .held_capacity = batch->held_capacity,
    };
    context->snapshots.program = NULL;
    context->snapshots.elements = NULL;
    context->stale = RENDER_CHANGED_ALL;
}
