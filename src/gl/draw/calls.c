/* The draw calls whose parameters are their arguments. */
#include "gl/draw/path.h"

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
    render_draw_call *call = gl_draw_begin_arrays(context, mode);
    render_range range = {first, count, 0};
    if (call && count && instancecount &&
        gl_es_reserve_capture(context, call, &range, 1, instancecount)) {
        gl_draw_submit(context, call, &range, 1, instancecount, baseinstance);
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
    render_draw_call *call = gl_draw_begin_indexed(context, mode, type);
    if (call && check_indices(context, call, indices) && count && instance_count) {
        gl_draw_submit(context, call, &range, 1, instance_count, base_instance);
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
    if (gl_es_reserve_capture(context, call, draw->ranges, list->length, 1)) {
        gl_draw_submit(context, call, draw->ranges, list->length, 1, 0);
    }
}

GL_LOCK_FREE void gl_multi_draw_arrays(gl_context *context, GLenum mode, const GLint *first,
                                       const GLsizei *count, GLsizei drawcount) {
    if (gl_check_array(context, "drawcount", drawcount, first)) {
        draw_many(context, gl_draw_begin_arrays(context, mode),
                  &(draw_list){drawcount, count, .firsts = first});
    }
}

GL_LOCK_FREE void gl_multi_draw_elements_base_vertex(gl_context *context, GLenum mode,
                                                     const GLsizei *count, GLenum type,
                                                     const void *const *indices, GLsizei drawcount,
                                                     const GLint *basevertex) {
    if (gl_check_array(context, "drawcount", drawcount, indices)) {
        draw_list list = {drawcount, count, .indices = indices, .base_vertices = basevertex};
        draw_many(context, gl_draw_begin_indexed(context, mode, type), &list);
    }
}

GL_LOCK_FREE void gl_multi_draw_elements(gl_context *context, GLenum mode, const GLsizei *count,
                                         GLenum type, const void *const *indices,
                                         GLsizei drawcount) {
    gl_multi_draw_elements_base_vertex(context, mode, count, type, indices, drawcount, NULL);
}
