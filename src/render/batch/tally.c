/* Primitive counts and transform feedback. Chunks only make tallies; they are applied here, on one
 * thread and in drawing order. */
#include "render/batch/batch.h"

static bool describe_feedback(render_context *context, const render_state *state,
                              render_counting *counting) {
    counting->capacity = UINT64_MAX;
    counting->word_counts = state->program->captured_counts;
    for (uint32_t i = 0; i < RENDER_MAX_FEEDBACK_BUFFERS; i++) {
        const render_buffer_range *range = &state->counting.feedback[i];
        if (!counting->word_counts[i]) {
            continue;
        }
        render_storage *storage = render_hold_buffer(context, range->buffer);
        if (!storage) {
            return false;
        }
        size_t offset = base_min_size(range->offset, storage->size);
        size_t size = base_min_size(range->size, storage->size - offset);
        counting->buffers[i] = storage->bytes + offset;
        counting->capacity =
            base_min_size(counting->capacity, size / sizeof(uint32_t) / counting->word_counts[i]);
    }
    return true;
}

bool render_snapshot_counting(render_context *context, const render_state *state) {
    const render_counting_state *source = &state->counting;
    context->snapshots.counting = NULL;
    if (!source->primitives_generated[0] && !source->feedback_vertices[0]) {
        return true;
    }

    render_counting *counting = base_arena_allocate(&context->batch.arena, sizeof *counting);
    if (!counting) {
        return false;
    }
    counting->generated = source->primitives_generated[0];
    counting->written = source->primitives_written[0];
    counting->vertices = source->feedback_vertices[0];
    context->snapshots.counting = counting;
    return render_hold_counter(context, counting->generated) &&
           render_hold_counter(context, counting->written) &&
           render_hold_counter(context, counting->vertices) &&
           (!counting->vertices || describe_feedback(context, state, counting));
}

static void add(render_counter *counter, uint64_t amount) {
    if (counter) {
        atomic_fetch_add(&counter->value, amount);
    }
}

/* Only whole primitives are written, and only while every buffer has room. */
static void write_feedback(const render_counting *counting, const geometry_tally *tally) {
    uint64_t first = atomic_load(&counting->vertices->value);
    uint64_t room = counting->capacity > first ? counting->capacity - first : 0;
    uint64_t primitives = base_min_size(tally->primitive_count, room / tally->corner_count);
    uint64_t end = first + primitives * tally->corner_count;

    const uint32_t *captured = tally->captured;
    for (uint64_t vertex = first; vertex < end; vertex++) {
        for (uint32_t i = 0; i < RENDER_MAX_FEEDBACK_BUFFERS; i++) {
            size_t size = sizeof(uint32_t) * counting->word_counts[i];
            if (size) {
                memcpy(counting->buffers[i] + vertex * size, captured, size);
                captured += counting->word_counts[i];
            }
        }
    }
    add(counting->vertices, end - first);
    add(counting->written, primitives);
}

void render_apply_tally(const geometry_tally *tally) {
    const render_counting *counting = tally->counting_state;
    add(counting->generated, tally->primitive_count);
    if (counting->vertices) {
        write_feedback(counting, tally);
    }
}
