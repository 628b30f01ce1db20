/* The renderer shows each clipped primitive to an observer here, which writes hits or tokens to the
 * caller's array. */
#include "gl/legacy/vertex/selection.h"

#include "gl/context.h"
#include "gl/legacy/fixed/pipeline.h"
#include "gl/legacy/state/parameters.h"
#include "gl/legacy/vertices.h"

gl_selection *gl_selection_create(void) {
    gl_selection *selection = base_allocate(sizeof *selection);
    if (selection) {
        selection->feedback_type = GL_2D;
    }
    return selection;
}

static void append(gl_report_buffer *buffer, const void *words, size_t count) {
    for (size_t i = 0; i < count; i++, buffer->used++) {
        if (buffer->used < (size_t)buffer->size) {
            memcpy((uint32_t *)buffer->words + buffer->used,
                   (const char *)words + sizeof(uint32_t) * i, sizeof(uint32_t));
        }
    }
}

void gl_window_coordinates(const gl_context *context, const float *slots, float window[4]) {
    const gl_view *view = &context->raster.views[0];
    const float *clip = slots + IR_SLOT_POSITION;
    float upward = context->raster.clip_origin == GL_UPPER_LEFT ? -1 : 1;
    float depth = context->raster.clip_depth == GL_ZERO_TO_ONE ? clip[2] / clip[3]
                                                               : clip[2] / clip[3] / 2 + 0.5F;
    window[0] = view->area[0] + view->area[2] / 2 + clip[0] / clip[3] * view->area[2] / 2;
    window[1] = view->area[1] + view->area[3] / 2 + upward * clip[1] / clip[3] * view->area[3] / 2;
    window[2] =
        view->depth_range[0] + gl_saturate(depth) * (view->depth_range[1] - view->depth_range[0]);
    window[3] = clip[3];
}

void gl_note_hit(gl_context *context, float depth) {
    gl_selection *selection = context->legacy.selection;
    if (context->legacy.render_mode == GL_SELECT) {
        selection->nearest =
            selection->has_hit && selection->nearest < depth ? selection->nearest : depth;
        selection->farthest =
            selection->has_hit && selection->farthest > depth ? selection->farthest : depth;
        selection->has_hit = true;
    }
}

static void observe_hit(void *context, const render_observed *primitive) {
    for (uint32_t i = 0; i < primitive->count; i++) {
        float window[4];
        gl_window_coordinates(context, primitive->vertices[i], window);
        gl_note_hit(context, window[2]);
    }
}

static void report_number(gl_selection *selection, float number) {
    append(&selection->feedback, &number, 1);
}

static void report_vertex(gl_selection *selection, const float window[4], const float *color,
                          const float *coordinates) {
    GLenum type = selection->feedback_type;
    append(&selection->feedback, window, type == GL_2D ? 2 : type == GL_4D_COLOR_TEXTURE ? 4 : 3);
    append(&selection->feedback, color, type >= GL_3D_COLOR ? 4 : 0);
    append(&selection->feedback, coordinates, type >= GL_3D_COLOR_TEXTURE ? 4 : 0);
}

static void observe_feedback(void *data, const render_observed *primitive) {
    gl_context *context = data;
    gl_selection *selection = context->legacy.selection;
    if (primitive->count > 2) {
        report_number(selection, GL_POLYGON_TOKEN);
        report_number(selection, (float)primitive->count);
    } else if (primitive->count == 2) {
        report_number(selection, primitive->starts_strip ? GL_LINE_RESET_TOKEN : GL_LINE_TOKEN);
    } else {
        report_number(selection, GL_POINT_TOKEN);
    }

    uint32_t color = primitive->is_back && gl_colors_are_two_sided(context) ? IR_SLOT_BACK_COLOR
                                                                            : IR_SLOT_FRONT_COLOR;
    for (uint32_t i = 0; i < primitive->count; i++) {
        const float *slots = primitive->vertices[i];
        float window[4];
        gl_window_coordinates(context, slots, window);
        report_vertex(selection, window, slots + color, slots + IR_SLOT_TEXTURE_COORDINATE);
    }
}

render_observer *gl_choose_observer(const gl_context *context) {
    GLenum mode = context->legacy.render_mode;
    if (context->legacy.pipeline->purpose.finds_raster_position) {
        return gl_observe_raster_position;
    }
    return mode == GL_SELECT ? observe_hit : mode == GL_FEEDBACK ? observe_feedback : NULL;
}

void gl_report_raster_position(gl_context *context, GLenum token) {
    const gl_raster_position *position = &context->legacy.raster_position;
    if (context->legacy.render_mode == GL_FEEDBACK && position->is_valid) {
        report_number(context->legacy.selection, (float)token);
        report_vertex(context->legacy.selection, position->window, position->colors[0],
                      position->coordinates[0]);
    }
}

GL_LOCK_FREE void gl_pass_through(gl_context *context, GLfloat token) {
    if (context->legacy.render_mode == GL_FEEDBACK) {
        report_number(context->legacy.selection, GL_PASS_THROUGH_TOKEN);
        report_number(context->legacy.selection, token);
    }
}

static void record_hit(gl_selection *selection) {
    if (selection->has_hit) {
        const GLuint record[] = {selection->name_count,
                                 (GLuint)((double)selection->nearest * UINT32_MAX + 0.5),
                                 (GLuint)((double)selection->farthest * UINT32_MAX + 0.5)};
        append(&selection->hits, record, BASE_COUNT(record));
        append(&selection->hits, selection->names, selection->name_count);
        selection->hit_count++;
        selection->has_hit = false;
    }
}

/* Returns what glRenderMode does. */
static GLint leave_mode(gl_selection *selection, GLenum mode) {
    record_hit(selection);
    gl_report_buffer *buffer = mode == GL_SELECT ? &selection->hits : &selection->feedback;
    GLint count = mode == GL_SELECT ? selection->hit_count : (GLint)buffer->used;
    GLint result = buffer->used > (size_t)buffer->size ? -1 : count;
    buffer->used = 0;
    selection->hit_count = 0;
    selection->name_count = 0;
    return result;
}

GL_LOCK_FREE GLint gl_render_mode(gl_context *context, GLenum mode) {
    gl_selection *selection = context->legacy.selection;
    if (!gl_check_choice(context, "mode", mode, GL_RENDER, GL_SELECT)) {
        return 0;
    }
    if ((mode == GL_SELECT && !selection->hits.is_given) ||
        (mode == GL_FEEDBACK && !selection->feedback.is_given)) {
        gl_fail(context, RENDER_MODE_WITHOUT_BUFFER, mode == GL_SELECT ? "Select" : "Feedback");
        return 0;
    }
    GLint result = leave_mode(selection, context->legacy.render_mode);
    context->legacy.render_mode = mode;
    gl_legacy_touch(context, 0);
    return result;
}

static bool check_buffer(gl_context *context, GLenum mode, GLsizei size, const void *words) {
    return gl_check_array(context, "size", size, words) &&
           (context->legacy.render_mode != mode || gl_fail(context, REPORT_BUFFER_IN_USE));
}

GL_LOCK_FREE void gl_select_buffer(gl_context *context, GLsizei size, GLuint *buffer) {
    if (check_buffer(context, GL_SELECT, size, buffer)) {
        context->legacy.selection->hits = (gl_report_buffer){buffer, size, 0, true};
    }
}

GL_LOCK_FREE void gl_feedback_buffer(gl_context *context, GLsizei size, GLenum type,
                                     GLfloat *buffer) {
    if (gl_check_choice(context, "type", type, GL_2D, GL_4D_COLOR_TEXTURE) &&
        check_buffer(context, GL_FEEDBACK, size, buffer)) {
        context->legacy.selection->feedback = (gl_report_buffer){buffer, size, 0, true};
        context->legacy.selection->feedback_type = type;
    }
}

/* The name stack is ignored outside selection mode. Changing it ends the hit so far. */
static bool is_selecting(const gl_context *context) {
    return context->legacy.render_mode == GL_SELECT;
}

GL_LOCK_FREE void gl_init_names(gl_context *context) {
    gl_selection *selection = context->legacy.selection;
    if (is_selecting(context)) {
        record_hit(selection);
        selection->name_count = 0;
    }
}

GL_LOCK_FREE void gl_push_name(gl_context *context, GLuint name) {
    gl_selection *selection = context->legacy.selection;
    if (is_selecting(context) && (selection->name_count < GL_LIMIT_NAME_DEPTH ||
                                  gl_fail(context, NAME_OVERFLOW, GL_LIMIT_NAME_DEPTH))) {
        record_hit(selection);
        selection->names[selection->name_count++] = name;
    }
}

GL_LOCK_FREE void gl_pop_name(gl_context *context) {
    gl_selection *selection = context->legacy.selection;
    if (is_selecting(context) && (selection->name_count || gl_fail(context, NAME_UNDERFLOW))) {
        record_hit(selection);
        selection->name_count--;
    }
}

GL_LOCK_FREE void gl_load_name(gl_context *context, GLuint name) {
    gl_selection *selection = context->legacy.selection;
    if (is_selecting(context) && (selection->name_count || gl_fail(context, NAME_STACK_EMPTY))) {
        record_hit(selection);
        selection->names[selection->name_count - 1] = name;
    }
}

bool gl_get_selection_parameter(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    const gl_selection *selection = context->legacy.selection;
    (void)index;
    switch (name) {
    case GL_NAME_STACK_DEPTH:
        value->integers[0] = selection->name_count;
        return true;
    case GL_FEEDBACK_BUFFER_TYPE:
        value->integers[0] = selection->feedback_type;
        return true;
    default:
        value->integers[0] =
            name == GL_SELECTION_BUFFER_SIZE ? selection->hits.size : selection->feedback.size;
        return true;
    }
}
