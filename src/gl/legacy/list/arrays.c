/* Records array draws. A list keeps the vertices that the arrays hold when it is compiled, so each
 * draw is gathered as if it were glBegin, glArrayElement and glEnd. */
#include "gl/legacy/list/code.h"
#include "gl/legacy/list/record.h"

static void gather_attribute(gl_context *context, uint32_t location, uint32_t element) {
    format_color value;
    gl_read_array(context, location, element, &value);
    gl_gather_value(gl_recording_of(context), location, &value);
}

/* Generic array 0 takes the place of the vertex array. With neither, a draw has no vertices. */
static uint32_t position_arrays(const gl_context *context) {
    return context->vertices.array->enabled & (1U | 1U << IR_ATTRIBUTE_VERTEX);
}

static bool gathers_vertices(gl_context *context) {
    return position_arrays(context) && !gl_recording_of(context)->is_out_of_memory;
}

static void gather_element(gl_context *context, uint32_t element) {
    uint32_t enabled = context->vertices.array->enabled;
    uint32_t positions = position_arrays(context);
    for (uint32_t left = enabled & ~positions; left; left &= left - 1) {
        gather_attribute(context, __builtin_ctz(left), element);
    }
    if (positions) {
        gather_attribute(context, __builtin_ctz(positions), element);
    }
}

static void restart_primitive(gl_recording *recording) {
    gl_listed_draw draw = recording->gathering.draw;
    gl_gather_end(recording);
    gl_gather_begin(recording, draw.mode, draw.is_from_arrays);
}

void gl_record_array_element(gl_context *context, GLint element) {
    gl_recording *recording = gl_recording_of(context);
    const gl_vertex_state *state = &context->vertices;
    gl_defer_errors(context);
    if (state->restarts && (GLuint)element == state->restart_index) {
        if (recording->gathering.is_open) {
            restart_primitive(recording);
        }
    } else if (gl_check_not_negative(context, "i", element) && gl_check_arrays_unmapped(context)) {
        gather_element(context, element);
    }
    gl_record_deferred_error(context);
}

static bool check_draws(gl_context *context, GLenum mode, const GLsizei *counts,
                        GLsizei draw_count) {
    if (!gl_check_array(context, "drawcount", draw_count, counts)) {
        return false;
    }
    for (GLsizei draw = 0; draw < draw_count; draw++) {
        if (!gl_check_not_negative(context, "count", counts[draw])) {
            return false;
        }
    }
    return (mode <= GL_PATCHES || gl_fail(context, BAD_ENUM, "mode", mode)) &&
           gl_check_arrays_unmapped(context);
}

static bool check_firsts(gl_context *context, const GLint *firsts, GLsizei draw_count) {
    bool are_good = gl_check_array(context, "drawcount", draw_count, firsts);
    for (GLsizei draw = 0; are_good && draw < draw_count; draw++) {
        are_good = gl_check_not_negative(context, "first", firsts[draw]);
    }
    return are_good;
}

void gl_record_arrays(gl_context *context, GLenum mode, const GLint *firsts, const GLsizei *counts,
                      GLsizei draw_count) {
    gl_recording *recording = gl_recording_of(context);
    gl_defer_errors(context);
    bool is_good =
        check_draws(context, mode, counts, draw_count) && check_firsts(context, firsts, draw_count);
    for (GLsizei draw = 0; is_good && draw < draw_count; draw++) {
        gl_gather_begin(recording, mode, true);
        for (GLsizei index = 0; index < counts[draw] && gathers_vertices(context); index++) {
            gather_element(context, (uint32_t)firsts[draw] + index);
        }
        gl_gather_end(recording);
    }
    gl_record_deferred_error(context);
}

typedef struct index_run {
    const uint8_t *bytes;
    uint32_t size; /* Of one. */
    size_t count;
    GLint base_vertex;
} index_run;

/* Indices past the end of the element buffer are not drawn. */
static void move_into_buffer(gl_context *context, render_buffer *buffer, index_run *run) {
    size_t offset = (uintptr_t)run->bytes;
    size_t size = render_buffer_size(buffer);
    size_t available = offset < size ? (size - offset) / run->size : 0;
    run->count = run->count < available ? run->count : available;
    if (run->count) {
        run->bytes = render_buffer_access(context->renderer, buffer, RENDER_READ) + offset;
    }
}

static void gather_indexed(gl_context *context, GLenum mode, index_run run) {
    gl_recording *recording = gl_recording_of(context);
    const gl_vertex_state *state = &context->vertices;
    if (state->array->elements) {
        move_into_buffer(context, state->array->elements->storage, &run);
    }
    bool restarts = state->restarts || state->restarts_at_greatest;
    uint32_t restart_index = gl_restart_index(state, run.size);

    gl_gather_begin(recording, mode, true);
    for (size_t at = 0; at < run.count && gathers_vertices(context); at++) {
        uint32_t index = 0;
        memcpy(&index, run.bytes + at * run.size, run.size);
        if (restarts && index == restart_index) {
            restart_primitive(recording);
        } else {
            gather_element(context, index + (uint32_t)run.base_vertex);
        }
    }
    gl_gather_end(recording);
}

static bool check_indices(gl_context *context, const GLsizei *counts, GLenum type,
                          const void *const *indices, GLsizei draw_count) {
    const gl_buffer *buffer = context->vertices.array->elements;
    if (type != GL_UNSIGNED_BYTE && type != GL_UNSIGNED_SHORT && type != GL_UNSIGNED_INT) {
        return gl_fail(context, BAD_ENUM, "type", type);
    }
    bool are_good = gl_check_elements_unmapped(context) &&
                    gl_check_array(context, "drawcount", draw_count, indices);
    for (GLsizei draw = 0; are_good && draw < draw_count; draw++) {
        are_good = buffer || indices[draw] || !counts[draw] || gl_fail(context, DRAW_NULL_INDICES);
    }
    return are_good;
}

void gl_record_elements(gl_context *context, GLenum mode, const GLsizei *counts, GLenum type,
                        const void *const *indices, GLsizei draw_count,
                        const GLint *base_vertices) {
    gl_defer_errors(context);
    bool is_good = check_draws(context, mode, counts, draw_count) &&
                   check_indices(context, counts, type, indices, draw_count);
    for (GLsizei draw = 0; is_good && draw < draw_count; draw++) {
        index_run run = {indices[draw], 1U << (type - GL_UNSIGNED_BYTE) / 2, counts[draw],
                         base_vertices ? base_vertices[draw] : 0};
        gather_indexed(context, mode, run);
    }
    gl_record_deferred_error(context);
}

bool gl_record_index_range(gl_context *context, GLuint start, GLuint end) {
    gl_defer_errors(context);
    if (end < start) {
        gl_fail(context, DRAW_RANGE_REVERSED, end, start);
    }
    return gl_record_deferred_error(context);
}
