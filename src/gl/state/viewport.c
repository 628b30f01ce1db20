/* The array of viewports, each with its depth range and scissor box. A call with no index sets them
 * all. */
#include "gl/context.h"

#include "format/number.h"

static int32_t clamp_to_framebuffers(int64_t position) {
    return position < 0 ? 0 : position > FORMAT_MAX_SIDE ? FORMAT_MAX_SIDE : (int32_t)position;
}

static base_rectangle scissor_of(const gl_raster_state *state, size_t index) {
    if (!state->tests_scissor[index]) {
        return (base_rectangle){0, 0, FORMAT_MAX_SIDE, FORMAT_MAX_SIDE};
    }
    const gl_box *box = &state->views[index].scissor;
    return (base_rectangle){clamp_to_framebuffers(box->x), clamp_to_framebuffers(box->y),
                            clamp_to_framebuffers((int64_t)box->x + box->width),
                            clamp_to_framebuffers((int64_t)box->y + box->height)};
}

base_rectangle gl_scissor_rectangle(const gl_raster_state *state) {
    return scissor_of(state, 0);
}

void gl_views_describe(const gl_raster_state *state, render_viewport *descriptions) {
    for (size_t index = 0; index < IR_MAX_VIEWPORTS; index++) {
        const gl_view *view = &state->views[index];
        descriptions[index] = (render_viewport){
            view->area[0],        view->area[1],        view->area[2],           view->area[3],
            view->depth_range[0], view->depth_range[1], scissor_of(state, index)};
    }
}

static gl_view *change(gl_context *context, GLuint index) {
    context->dirty |= GL_DIRTY_RASTER;
    return &context->raster.views[index];
}

static void copy_first_to_all(gl_context *context, size_t offset, size_t size) {
    gl_view *views = context->raster.views;
    for (size_t index = 1; index < IR_MAX_VIEWPORTS; index++) {
        memcpy((char *)&views[index] + offset, (char *)views + offset, size);
    }
}

static bool check_run(gl_context *context, GLuint first, GLsizei count, const void *values) {
    return gl_check_array(context, "count", count, values) &&
           ((uint64_t)first + count <= IR_MAX_VIEWPORTS ||
            gl_fail(context, VIEWPORT_RUN, count, first, IR_MAX_VIEWPORTS));
}

static bool check_sides(gl_context *context, double width, double height) {
    return !(width < 0 || height < 0) || gl_fail(context, NEGATIVE_SIDE, width, height);
}

static bool set_viewports(gl_context *context, GLuint first, GLsizei count, const GLfloat *values) {
    if (!check_run(context, first, count, values)) {
        return false;
    }
    for (GLsizei index = 0; index < count; index++) {
        if (!check_sides(context, values[4 * index + 2], values[4 * index + 3])) {
            return false;
        }
    }
    for (GLsizei index = 0; index < count; index++, values += 4) {
        GLfloat *area = change(context, first + index)->area;
        for (size_t axis = 0; axis < 2; axis++) {
            area[axis] =
                format_clamp(values[axis], -GL_LIMIT_VIEWPORT_BOUND, GL_LIMIT_VIEWPORT_BOUND - 1);
            area[2 + axis] = format_clamp(values[2 + axis], 0, GL_LIMIT_VIEWPORT_SIDE);
        }
    }
    return true;
}

GL_LOCK_FREE void gl_viewport_arrayv(gl_context *context, GLuint first, GLsizei count,
                                     const GLfloat *v) {
    set_viewports(context, first, count, v);
}

GL_LOCK_FREE void gl_viewport_indexedfv(gl_context *context, GLuint index, const GLfloat *v) {
    set_viewports(context, index, 1, v);
}

GL_LOCK_FREE void gl_viewport_indexedf(gl_context *context, GLuint index, GLfloat x, GLfloat y,
                                       GLfloat w, GLfloat h) {
    set_viewports(context, index, 1, (const GLfloat[]){x, y, w, h});
}

GL_LOCK_FREE void gl_viewport(gl_context *context, GLint x, GLint y, GLsizei width,
                              GLsizei height) {
    if (context->notice_viewport) {
        context->notice_viewport();
    }
    const GLfloat area[] = {(GLfloat)x, (GLfloat)y, (GLfloat)width, (GLfloat)height};
    if (set_viewports(context, 0, 1, area)) {
        copy_first_to_all(context, offsetof(gl_view, area), sizeof area);
    }
}

static bool set_scissors(gl_context *context, GLuint first, GLsizei count, const GLint *values) {
    if (!check_run(context, first, count, values)) {
        return false;
    }
    for (GLsizei index = 0; index < count; index++) {
        if (!check_sides(context, values[4 * index + 2], values[4 * index + 3])) {
            return false;
        }
    }
    for (GLsizei index = 0; index < count; index++, values += 4) {
        change(context, first + index)->scissor =
            (gl_box){values[0], values[1], values[2], values[3]};
    }
    return true;
}

GL_LOCK_FREE void gl_scissor_arrayv(gl_context *context, GLuint first, GLsizei count,
                                    const GLint *v) {
    set_scissors(context, first, count, v);
}

GL_LOCK_FREE void gl_scissor_indexedv(gl_context *context, GLuint index, const GLint *v) {
    set_scissors(context, index, 1, v);
}

GL_LOCK_FREE void gl_scissor_indexed(gl_context *context, GLuint index, GLint left, GLint bottom,
                                     GLsizei width, GLsizei height) {
    set_scissors(context, index, 1, (const GLint[]){left, bottom, width, height});
}

GL_LOCK_FREE void gl_scissor(gl_context *context, GLint x, GLint y, GLsizei width, GLsizei height) {
    if (set_scissors(context, 0, 1, (const GLint[]){x, y, width, height})) {
        copy_first_to_all(context, offsetof(gl_view, scissor), sizeof(gl_box));
    }
}

GL_LOCK_FREE void gl_depth_range_arrayv(gl_context *context, GLuint first, GLsizei count,
                                        const GLdouble *v) {
    if (!check_run(context, first, count, v)) {
        return;
    }
    for (GLsizei index = 0; index < count; index++) {
        GLfloat *range = change(context, first + index)->depth_range;
        range[0] = gl_saturate(v[2 * index]);
        range[1] = gl_saturate(v[2 * index + 1]);
    }
}

GL_LOCK_FREE void gl_depth_range_indexed(gl_context *context, GLuint index, GLdouble n,
                                         GLdouble f) {
    gl_depth_range_arrayv(context, index, 1, (const GLdouble[]){n, f});
}

GL_LOCK_FREE void gl_depth_range(gl_context *context, GLdouble n, GLdouble f) {
    gl_depth_range_indexed(context, 0, n, f);
    copy_first_to_all(context, offsetof(gl_view, depth_range), 2 * sizeof(GLfloat));
}

GL_LOCK_FREE void gl_depth_rangef(gl_context *context, GLfloat n, GLfloat f) {
    gl_depth_range(context, n, f);
}
