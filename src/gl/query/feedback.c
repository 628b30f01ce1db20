/* Transform feedback. The renderer fills the buffers, and counts how far it has got. */
#include "gl/context.h"

bool gl_check_feedback_inactive(gl_context *context) {
    return !context->feedback.vertices || gl_fail(context, FEEDBACK_ACTIVE);
}

static bool find_primitive(gl_context *context, GLenum mode, ir_primitive *primitive) {
    for (*primitive = IR_POINTS; *primitive <= IR_TRIANGLES; ++*primitive) {
        if (gl_primitive_name(*primitive) == mode) {
            return true;
        }
    }
    return gl_fail(context, BAD_ENUM, "primitiveMode", mode);
}

static bool check_buffers(gl_context *context, uint32_t count) {
    for (uint32_t index = 0; index < count; index++) {
        if (!context->buffers.feedback[index].buffer) {
            return gl_fail(context, FEEDBACK_WITHOUT_BUFFER, index);
        }
    }
    return count || gl_fail(context, FEEDBACK_NOTHING_CAPTURED);
}

void gl_begin_transform_feedback(gl_context *context, GLenum primitiveMode) {
    gl_feedback_state *state = &context->feedback;
    const gl_executable *executable = context->program.executable;
    uint32_t buffer_count = executable ? executable->linked->feedback_buffer_count : 0;
    ir_primitive primitive;
    if (!find_primitive(context, primitiveMode, &primitive) ||
        !gl_check_feedback_inactive(context) || !check_buffers(context, buffer_count)) {
        return;
    }
    state->vertices = render_counter_create();
    if (!state->vertices) {
        gl_fail(context, OUT_OF_MEMORY);
        return;
    }

    state->primitive = primitive;
    for (uint32_t index = 0; index < buffer_count; index++) {
        gl_buffer_range_set(&state->ranges[index], context->buffers.feedback[index]);
    }
    context->program.current->feedback_users++;
    context->dirty |= GL_DIRTY_COUNTING;
}

void gl_feedback_stop(gl_context *context) {
    gl_feedback_state *state = &context->feedback;
    if (!state->vertices) {
        return;
    }
    render_counter_release(state->vertices);
    state->vertices = NULL;
    for (size_t index = 0; index < BASE_COUNT(state->ranges); index++) {
        gl_buffer_range_set(&state->ranges[index], (gl_buffer_range){0});
    }
    context->program.current->feedback_users--;
    context->dirty |= GL_DIRTY_COUNTING;
}

void gl_end_transform_feedback(gl_context *context) {
    if (!context->feedback.vertices) {
        gl_fail(context, FEEDBACK_INACTIVE);
    }
    gl_feedback_stop(context);
}
