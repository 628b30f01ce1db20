/* Primitive counts and transform feedback. Chunks only make tallies; they are applied here, on one
 * thread and in drawing order. */
#include "render/batch/batch.h"

#include "base/cpu.h"

static bool describe_feedback(render_context *context, const render_state *state,
                              render_counting *counting) {
    counting->layouts = state->program->feedback;
    for (uint32_t i = 0; i < RENDER_MAX_FEEDBACK_BUFFERS; i++) {
        const render_feedback_layout *layout = &counting->layouts[i];
        if (!layout->word_count) {
            continue;
        }
        render_bytes held = render_hold_range(context, &state->counting.feedback[i]);
        if (!held.bytes) {
            return false;
        }
        render_stream *stream = &counting->streams[layout->stream];
        counting->buffers[i] = held.bytes;
        stream->capacity =
            base_min_size(stream->capacity, held.size / sizeof(uint32_t) / layout->word_count);
    }
    return true;
}

static bool counts_primitives(const render_counting_state *source) {
    bool counts = source->feedback_vertices[0] || source->observer;
    for (uint32_t i = 0; i < IR_MAX_STREAMS; i++) {
        counts |= source->primitives_generated[i] != NULL;
    }
    return counts;
}

bool render_snapshot_counting(render_context *context, const render_state *state) {
    const render_counting_state *source = &state->counting;
    context->snapshots.counting = NULL;
    if (!counts_primitives(source)) {
        return true;
    }

    render_counting *counting = base_arena_allocate(&context->batch.arena, sizeof *counting);
    if (!counting) {
        return false;
    }
    counting->observer = source->observer;
    counting->observer_data = source->observer_data;
    bool is_whole = true;
    context->snapshots.counting = counting;
    for (uint32_t i = 0; is_whole && i < IR_MAX_STREAMS; i++) {
        render_stream *stream = &counting->streams[i];
        bool captures = source->feedback_vertices[0] && state->program->captures[i].word_count;
        *stream = (render_stream){source->primitives_generated[i], source->primitives_written[i],
                                  captures ? source->feedback_vertices[i] : NULL, UINT64_MAX};
        is_whole = render_hold_counter(context, stream->generated) &&
                   render_hold_counter(context, stream->written) &&
                   render_hold_counter(context, stream->vertices);
    }
    return is_whole &&
           (!source->feedback_vertices[0] || describe_feedback(context, state, counting));
}

static void add(render_counter *counter, uint64_t amount) {
    if (counter) {
        atomic_fetch_add(&counter->value, amount);
    }
}

static void write_vertex(const render_feedback_layout *layout, const uint32_t *captured,
                         uint8_t *bytes) {
    if (!layout->are_skipped) {
        memcpy(bytes, captured, sizeof(uint32_t) * layout->word_count);
        return;
    }
    for (size_t word = 0; word < layout->word_count; word++) {
        if (!layout->are_skipped[word]) {
            memcpy(bytes + sizeof(uint32_t) * word, captured + word, sizeof(uint32_t));
        }
    }
}

/* Only whole primitives are written, and only while each of the stream's buffers has room. */
static void write_feedback(const render_counting *counting, const geometry_tally *tally) {
    const render_stream *stream = &counting->streams[tally->stream];
    uint64_t first = atomic_load(&stream->vertices->value);
    uint64_t room = stream->capacity > first ? stream->capacity - first : 0;
    uint64_t primitives = base_min_size(tally->primitive_count, room / tally->corner_count);
    uint64_t end = first + primitives * tally->corner_count;

    const uint32_t *captured = tally->captured;
    for (uint64_t vertex = first; vertex < end; vertex++) {
        for (uint32_t i = 0; i < RENDER_MAX_FEEDBACK_BUFFERS; i++) {
            const render_feedback_layout *layout = &counting->layouts[i];
            if (layout->word_count && layout->stream == tally->stream) {
                write_vertex(layout, captured,
                             counting->buffers[i] + vertex * sizeof(uint32_t) * layout->word_count);
                captured += layout->word_count;
            }
        }
    }
    add(stream->vertices, end - first);
    add(stream->written, primitives);
}

static void show_observer(const render_counting *counting, const geometry_tally *tally) {
    float vertices[GEOMETRY_MAX_POLYGON][IR_SLOT_VARYING];
    const routine_layout *layout = tally->observed;
    for (size_t i = 0; i < tally->corner_count; i++) {
        const uint32_t *record = tally->captured + i * layout->size / sizeof(uint32_t);
        for (uint32_t slot = 0; slot < IR_SLOT_VARYING; slot++) {
            vertices[i][slot] =
                layout->words[slot] ? base_bits_float(record[layout->words[slot]]) : 0;
        }
    }
    render_observed primitive = {tally->corner_count, tally->is_back, tally->starts_strip,
                                 vertices};
    base_float_mode mode = base_float_mode_enter();
    counting->observer(counting->observer_data, &primitive);
    base_float_mode_leave(mode);
}

void render_apply_tally(const geometry_tally *tally) {
    const render_counting *counting = tally->counting_state;
    if (tally->observed) {
        show_observer(counting, tally);
        return;
    }
    const render_stream *stream = &counting->streams[tally->stream];
    add(stream->generated, tally->primitive_count);
    if (stream->vertices) {
        write_feedback(counting, tally);
    }
}
