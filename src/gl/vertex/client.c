/* Arrays in the caller's own memory, which OpenGL ES and the compatibility profile allow. A draw
 * copies the elements that its indices and instances use into the context's stream buffer. */
#include "gl/context.h"

enum {
    STREAM_SIZE = 1 << 20,
    STREAM_ALIGNMENT = 16,
};

uint8_t *gl_stream_reserve(gl_context *context, size_t size, size_t multiple, size_t *offset) {
    gl_draw_state *draw = &context->draw;
    if (!draw->stream) {
        draw->stream = render_buffer_create();
    }
    *offset = (draw->stream_used + multiple - 1) / multiple * multiple;
    if (draw->stream && *offset + size > render_buffer_size(draw->stream)) {
        bool has_grown = render_buffer_define(context->renderer, draw->stream,
                                              base_max_size(size, STREAM_SIZE), NULL);
        *offset = has_grown ? 0 : SIZE_MAX;
    }
    if (!draw->stream || *offset == SIZE_MAX) {
        gl_fail(context, OUT_OF_MEMORY);
        return NULL;
    }
    draw->stream_used = *offset + size;
    return render_buffer_access(context->renderer, draw->stream, RENDER_UNSYNCHRONISED) + *offset;
}

/* Elements, both ends included. Empty if the first is past the last. */
typedef struct element_span {
    int64_t first, last;
} element_span;

static uint32_t index_at(const uint8_t *indices, uint32_t size, size_t position) {
    uint16_t narrow;
    uint32_t wide;
    if (size == 1) {
        return indices[position];
    }
    if (size == 2) {
        memcpy(&narrow, indices + 2 * position, sizeof narrow);
        return narrow;
    }
    memcpy(&wide, indices + 4 * position, sizeof wide);
    return wide;
}

/* An element that a negative sum names is left out, and so reads as zero. */
static void include_indices(gl_context *context, const render_draw_call *call,
                            const render_range *range, element_span *span) {
    const uint8_t *indices = (const uint8_t *)range->start;
    size_t count = range->count;
    if (call->elements) {
        size_t size = render_buffer_size(call->elements);
        size_t start = base_min_size(range->start, size);
        indices = render_buffer_access(context->renderer, call->elements, RENDER_READ) + start;
        count = base_min_size(count, (size - start) / call->index_size);
    }
    for (size_t position = 0; position < count; position++) {
        uint32_t index = index_at(indices, call->index_size, position);
        int64_t element = (int32_t)(index + (uint32_t)range->base_vertex);
        if (element >= 0 && !(call->restarts && index == call->restart_index)) {
            span->first = element < span->first ? element : span->first;
            span->last = element > span->last ? element : span->last;
        }
    }
}

static element_span vertices_of(gl_context *context, const render_draw_call *call) {
    element_span span = {INT64_MAX, -1};
    for (const render_range *range = call->ranges; range < call->ranges + call->range_count;
         range++) {
        if (call->index_size) {
            include_indices(context, call, range, &span);
        } else if (range->count) {
            span.first = (int64_t)base_min_size((size_t)span.first, range->start);
            span.last =
                (int64_t)base_max_size((size_t)(span.last + 1), range->start + range->count) - 1;
        }
    }
    return span;
}

/* Bytes of the caller's that one or several interleaved arrays lie in. */
typedef struct stretch {
    uintptr_t begin, end;
    size_t offset; /* In the copy of all the stretches. */
} stretch;

typedef struct upload {
    stretch stretches[IR_ATTRIBUTE_COUNT];
    uint32_t count;
    uint8_t owners[IR_ATTRIBUTE_COUNT]; /* The stretch of each array. */
} upload;

static uint8_t add_stretch(upload *plan, uintptr_t begin, uintptr_t end) {
    uint8_t index = 0;
    while (index < plan->count &&
           (end < plan->stretches[index].begin || begin > plan->stretches[index].end)) {
        index++;
    }
    stretch *joined = &plan->stretches[index];
    if (index == plan->count) {
        plan->count++;
        *joined = (stretch){begin, end, 0};
    }
    joined->begin = base_min_size(joined->begin, begin);
    joined->end = base_max_size(joined->end, end);
    return index;
}

/* Moves each array's offset, which is an address, to its first element. Returns those in use. */
static uint32_t plan_upload(gl_context *context, const render_draw_call *call, uint32_t arrays,
                            upload *plan) {
    /* Another context must not replace the element buffer's storage while it is read. */
    gl_lock_only(context);
    element_span vertices = vertices_of(context, call);
    gl_unlock_only(context);
    if (vertices.first > vertices.last) {
        return 0;
    }
    for (uint32_t rest = arrays; rest; rest &= rest - 1) {
        uint32_t location = (uint32_t)__builtin_ctz(rest);
        render_attribute *array = &context->draw.render.attributes[location];
        element_span span = vertices;
        if (array->divisor) {
            span = (element_span){call->base_instance,
                                  (int64_t)call->base_instance +
                                      (call->instance_count - 1) / array->divisor};
        }
        array->first = (uint32_t)span.first;
        array->offset += (size_t)span.first * array->stride;
        plan->owners[location] = add_stretch(
            plan, array->offset,
            array->offset + (size_t)(span.last - span.first) * array->stride + array->layout.size);
    }
    return arrays;
}

bool gl_upload_client_arrays(gl_context *context, const render_draw_call *call) {
    gl_draw_state *draw = &context->draw;
    upload plan = {.count = 0};
    uint32_t arrays = draw->client_arrays & render_program_attributes(draw->render.program);
    gl_vertex_describe(context, draw->render.attributes);
    draw->changes |= RENDER_CHANGED_ATTRIBUTES;
    arrays = arrays ? plan_upload(context, call, arrays, &plan) : 0;

    size_t size = 0;
    for (stretch *each = plan.stretches; each < plan.stretches + plan.count; each++) {
        each->offset = size;
        size += base_align(each->end - each->begin, STREAM_ALIGNMENT);
    }
    size_t start = 0;
    uint8_t *bytes = size ? gl_stream_reserve(context, size, STREAM_ALIGNMENT, &start) : NULL;
    if (!bytes) {
        return size == 0;
    }

    for (const stretch *each = plan.stretches; each < plan.stretches + plan.count; each++) {
        memcpy(bytes + each->offset, (const void *)each->begin, each->end - each->begin);
    }
    for (; arrays; arrays &= arrays - 1) {
        uint32_t location = (uint32_t)__builtin_ctz(arrays);
        const stretch *owner = &plan.stretches[plan.owners[location]];
        render_attribute *array = &draw->render.attributes[location];
        array->buffer = draw->stream;
        array->offset = start + owner->offset + (array->offset - owner->begin);
    }
    return true;
}
