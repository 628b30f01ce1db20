/* Every draw call. Each fills in one render_draw_call and takes the same path, which costs a few
 * dozen instructions and no lock while the state stays the same. */
#include "gl/context.h"

#include <assert.h>

#define RARELY(condition) __builtin_expect(!!(condition), 0)

static const uint8_t topologies[] = {
    [GL_POINTS] = GEOMETRY_POINTS,
    [GL_LINES] = GEOMETRY_LINES,
    [GL_LINE_LOOP] = GEOMETRY_LINE_LOOP,
    [GL_LINE_STRIP] = GEOMETRY_LINE_STRIP,
    [GL_TRIANGLES] = GEOMETRY_TRIANGLES,
    [GL_TRIANGLE_STRIP] = GEOMETRY_TRIANGLE_STRIP,
    [GL_TRIANGLE_FAN] = GEOMETRY_TRIANGLE_FAN,
    [GL_LINES_ADJACENCY] = GEOMETRY_LINES_ADJACENCY,
    [GL_LINE_STRIP_ADJACENCY] = GEOMETRY_LINE_STRIP_ADJACENCY,
    [GL_TRIANGLES_ADJACENCY] = GEOMETRY_TRIANGLES_ADJACENCY,
    [GL_TRIANGLE_STRIP_ADJACENCY] = GEOMETRY_TRIANGLE_STRIP_ADJACENCY,
};

/* For debug builds: it catches a change of state that set no dirty bit. */
__attribute__((unused)) static bool cached_modes_are_right(gl_context *context) {
    gl_lock(context);
    gl_legal_modes fresh = gl_find_legal_modes(context);
    bool are_right =
        gl_dirty_bits(context) || memcmp(&fresh, &context->draw.modes, sizeof fresh) == 0;
    gl_unlock(context);
    return are_right;
}

/* Starts the description of a draw. NULL after an error. */
BASE_INLINE render_draw_call *begin(gl_context *context, GLenum mode, bool is_indexed) {
    gl_draw_state *draw = &context->draw;
    if (RARELY(gl_dirty_bits(context))) {
        gl_draw_update(context);
    }
    assert(cached_modes_are_right(context));
    if (RARELY(!gl_mode_is_among(mode, is_indexed ? draw->modes.indexed : draw->modes.arrays))) {
        gl_refuse_mode(context, mode, is_indexed);
        return NULL;
    }
    render_draw_call *call = is_indexed ? &draw->indexed_call : &draw->array_call;
    call->topology = topologies[mode];
    return call;
}

/* The three types are two apart, and each is twice the size of the one before. */
BASE_INLINE render_draw_call *begin_indexed(gl_context *context, GLenum mode, GLenum type) {
    uint32_t step = type - GL_UNSIGNED_BYTE;
    if (RARELY(step > GL_UNSIGNED_INT - GL_UNSIGNED_BYTE || step % 2)) {
        gl_fail(context, BAD_ENUM, "type", type);
        return NULL;
    }
    render_draw_call *call = begin(context, mode, true);
    if (call) {
        call->index_size = 1U << step / 2;
    }
    return call;
}

/* Says what is legal, but will not give what the caller wants. */
static void warn(gl_context *context, const render_draw_call *call) {
    if (!context->draw.render.program) {
        gl_fail(context, DRAW_WITHOUT_PROGRAM);
        return;
    }
    const gl_raster_state *raster = &context->raster;
    if ((raster->smooths_lines || raster->smooths_polygons) &&
        !context->draw.has_warned_of_smoothing) {
        context->draw.has_warned_of_smoothing = true;
        gl_fail(context, DRAW_NOT_SMOOTHED, raster->smooths_lines ? "LINE" : "POLYGON");
    }
    for (uint32_t index = 0; call->elements && index < call->range_count; index++) {
        const render_range *range = &call->ranges[index];
        size_t size = render_buffer_size(call->elements);
        if (range->start > size || range->count > (size - range->start) / call->index_size) {
            gl_fail(context, DRAW_INDICES_PAST_END, range->count, (size_t)range->start, size);
            return;
        }
    }
}

BASE_INLINE void submit(gl_context *context, render_draw_call *call, const render_range *ranges,
                        uint32_t range_count, uint32_t instance_count, uint32_t base_instance) {
    gl_draw_state *draw = &context->draw;
    call->ranges = ranges;
    call->range_count = range_count;
    call->instance_count = instance_count;
    call->base_instance = base_instance;
    if (draw->has_effect) {
        uint32_t changes = draw->changes;
        draw->changes = 0;
        if (RARELY(!render_draw(context->renderer, &draw->render, changes, call))) {
            draw->changes = RENDER_CHANGED_ALL;
            gl_fail(context, OUT_OF_MEMORY);
            return;
        }
    }
    if (RARELY(gl_debug_is_heard(&context->debug))) {
        warn(context, call);
    }
}

BASE_INLINE bool check_counts(gl_context *context, GLsizei count, GLsizei instance_count) {
    return gl_check_not_negative(context, "count", count) &&
           gl_check_not_negative(context, "instancecount", instance_count);
}

BASE_INLINE bool check_indices(gl_context *context, const render_draw_call *call,
                               const void *indices) {
    return call->elements || indices || gl_fail(context, DRAW_NULL_INDICES);
}

GL_LOCK_FREE void gl_draw_arrays_instanced_base_instance(gl_context *context, GLenum mode,
                                                         GLint first, GLsizei count,
                                                         GLsizei instancecount,
                                                         GLuint baseinstance) {
    if (!check_counts(context, count, instancecount) ||
        !gl_check_not_negative(context, "first", first)) {
        return;
    }
    render_draw_call *call = begin(context, mode, false);
    if (call && count && instancecount) {
        submit(context, call, &(render_range){first, count, 0}, 1, instancecount, baseinstance);
    }
}

GL_LOCK_FREE void gl_draw_arrays_instanced(gl_context *context, GLenum mode, GLint first,
                                           GLsizei count, GLsizei instancecount) {
    gl_draw_arrays_instanced_base_instance(context, mode, first, count, instancecount, 0);
}

GL_LOCK_FREE void gl_draw_arrays(gl_context *context, GLenum mode, GLint first, GLsizei count) {
    gl_draw_arrays_instanced_base_instance(context, mode, first, count, 1, 0);
}

BASE_INLINE void draw_elements(gl_context *context, GLenum mode, GLsizei count, GLenum type,
                               const void *indices, GLsizei instance_count, GLint base_vertex,
                               GLuint base_instance) {
    render_range range = {(uintptr_t)indices, count, base_vertex};
    if (!check_counts(context, count, instance_count)) {
        return;
    }
    render_draw_call *call = begin_indexed(context, mode, type);
    if (call && check_indices(context, call, indices) && count && instance_count) {
        submit(context, call, &range, 1, instance_count, base_instance);
    }
}

GL_LOCK_FREE void gl_draw_elements_instanced_base_vertex_base_instance(
    gl_context *context, GLenum mode, GLsizei count, GLenum type, const void *indices,
    GLsizei instancecount, GLint basevertex, GLuint baseinstance) {
    draw_elements(context, mode, count, type, indices, instancecount, basevertex, baseinstance);
}

GL_LOCK_FREE void gl_draw_elements_instanced_base_vertex(gl_context *context, GLenum mode,
                                                         GLsizei count, GLenum type,
                                                         const void *indices, GLsizei instancecount,
                                                         GLint basevertex) {
    gl_draw_elements_instanced_base_vertex_base_instance(context, mode, count, type, indices,
                                                         instancecount, basevertex, 0);
}

GL_LOCK_FREE void gl_draw_elements_instanced_base_instance(gl_context *context, GLenum mode,
                                                           GLsizei count, GLenum type,
                                                           const void *indices,
                                                           GLsizei instancecount,
                                                           GLuint baseinstance) {
    gl_draw_elements_instanced_base_vertex_base_instance(context, mode, count, type, indices,
                                                         instancecount, 0, baseinstance);
}

GL_LOCK_FREE void gl_draw_elements_instanced(gl_context *context, GLenum mode, GLsizei count,
                                             GLenum type, const void *indices,
                                             GLsizei instancecount) {
    gl_draw_elements_instanced_base_vertex_base_instance(context, mode, count, type, indices,
                                                         instancecount, 0, 0);
}

GL_LOCK_FREE void gl_draw_elements_base_vertex(gl_context *context, GLenum mode, GLsizei count,
                                               GLenum type, const void *indices, GLint basevertex) {
    draw_elements(context, mode, count, type, indices, 1, basevertex, 0);
}

GL_LOCK_FREE void gl_draw_elements(gl_context *context, GLenum mode, GLsizei count, GLenum type,
                                   const void *indices) {
    gl_draw_elements_base_vertex(context, mode, count, type, indices, 0);
}

/* The range is only a hint, so indices outside it are drawn. */
GL_LOCK_FREE void gl_draw_range_elements_base_vertex(gl_context *context, GLenum mode, GLuint start,
                                                     GLuint end, GLsizei count, GLenum type,
                                                     const void *indices, GLint basevertex) {
    if (end < start) {
        gl_fail(context, DRAW_RANGE_REVERSED, end, start);
        return;
    }
    gl_draw_elements_base_vertex(context, mode, count, type, indices, basevertex);
}

GL_LOCK_FREE void gl_draw_range_elements(gl_context *context, GLenum mode, GLuint start, GLuint end,
                                         GLsizei count, GLenum type, const void *indices) {
    gl_draw_range_elements_base_vertex(context, mode, start, end, count, type, indices, 0);
}

/* One multi-draw. An array draw has `firsts`, and an indexed one `indices`. */
typedef struct draw_list {
    GLsizei length;
    const GLsizei *counts;
    const GLint *firsts;
    const void *const *indices;
    const GLint *base_vertices; /* May be NULL. */
} draw_list;

/* An empty entry keeps its place, so that each range's number is its entry's. */
static bool read_entry(gl_context *context, const render_draw_call *call, const draw_list *list,
                       GLsizei entry, render_range *range) {
    GLsizei count = list->counts[entry];
    if (count <= 0) {
        *range = (render_range){0};
        return context->reference_page_draws || gl_check_not_negative(context, "a count", count);
    }
    if (list->firsts) {
        *range = (render_range){list->firsts[entry], count, 0};
        return gl_check_not_negative(context, "a first", list->firsts[entry]);
    }
    GLint base_vertex = list->base_vertices ? list->base_vertices[entry] : 0;
    *range = (render_range){(uintptr_t)list->indices[entry], count, base_vertex};
    return check_indices(context, call, list->indices[entry]);
}

static void draw_many(gl_context *context, render_draw_call *call, const draw_list *list) {
    gl_draw_state *draw = &context->draw;
    if (!call || list->length == 0 || !gl_check_pointer(context, "count", list->counts)) {
        return;
    }
    if (!base_reserve(&draw->ranges, &draw->range_capacity, list->length, sizeof(render_range))) {
        gl_fail(context, OUT_OF_MEMORY);
        return;
    }
    for (GLsizei entry = 0; entry < list->length; entry++) {
        if (!read_entry(context, call, list, entry, &draw->ranges[entry])) {
            return;
        }
    }
    submit(context, call, draw->ranges, list->length, 1, 0);
}

GL_LOCK_FREE void gl_multi_draw_arrays(gl_context *context, GLenum mode, const GLint *first,
                                       const GLsizei *count, GLsizei drawcount) {
    if (gl_check_array(context, "drawcount", drawcount, first)) {
        draw_many(context, begin(context, mode, false),
                  &(draw_list){drawcount, count, .firsts = first});
    }
}

GL_LOCK_FREE void gl_multi_draw_elements_base_vertex(gl_context *context, GLenum mode,
                                                     const GLsizei *count, GLenum type,
                                                     const void *const *indices, GLsizei drawcount,
                                                     const GLint *basevertex) {
    if (gl_check_array(context, "drawcount", drawcount, indices)) {
        draw_list list = {drawcount, count, .indices = indices, .base_vertices = basevertex};
        draw_many(context, begin_indexed(context, mode, type), &list);
    }
}

GL_LOCK_FREE void gl_multi_draw_elements(gl_context *context, GLenum mode, const GLsizei *count,
                                         GLenum type, const void *const *indices,
                                         GLsizei drawcount) {
    gl_multi_draw_elements_base_vertex(context, mode, count, type, indices, drawcount, NULL);
}
