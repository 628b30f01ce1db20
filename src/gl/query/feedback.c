/* Transform feedback. The renderer fills the buffers, and counts how far it has got. */
#include "gl/context.h"

static void release_counters(render_counter *counters[IR_MAX_STREAMS]) {
    for (size_t stream = 0; stream < IR_MAX_STREAMS; stream++) {
        render_counter_release(counters[stream]);
        counters[stream] = NULL;
    }
}

static bool create_counters(render_counter *counters[IR_MAX_STREAMS]) {
    for (size_t stream = 0; stream < IR_MAX_STREAMS; stream++) {
        counters[stream] = render_counter_create();
        if (!counters[stream]) {
            release_counters(counters);
            return false;
        }
    }
    return true;
}

/* It is inactive by now. */
static void destroy_feedback(void *object) {
    gl_feedback *feedback = object;
    gl_buffer_ranges_release(feedback->bindings, RENDER_MAX_FEEDBACK_BUFFERS, NULL);
    release_counters(feedback->captured);
}

static void stop(gl_context *context, void *object) {
    gl_feedback *feedback = object;
    if (!feedback->program) {
        return;
    }
    release_counters(feedback->captured);
    memcpy(feedback->captured, feedback->vertices, sizeof feedback->captured);
    memset(feedback->vertices, 0, sizeof feedback->vertices);
    gl_buffer_ranges_release(feedback->ranges, RENDER_MAX_FEEDBACK_BUFFERS, NULL);
    feedback->program->feedback_users--;
    gl_program_hold(context, &feedback->program, NULL);
    feedback->is_paused = false;
    context->dirty |= GL_DIRTY_COUNTING;
}

bool gl_feedback_state_start(gl_feedback_state *state) {
    state->default_object = gl_object_allocate(sizeof(gl_feedback), destroy_feedback);
    state->bound = state->default_object;
    return state->bound;
}

void gl_feedback_state_free(gl_context *context) {
    gl_names_visit(context, GL_KIND_FEEDBACK, stop);
    if (context->feedback.default_object) {
        stop(context, context->feedback.default_object);
        gl_object_release(context->feedback.default_object);
    }
}

bool gl_check_feedback_inactive(gl_context *context, const gl_feedback *feedback) {
    return !feedback->program || gl_fail(context, FEEDBACK_ACTIVE);
}

bool gl_check_not_capturing(gl_context *context) {
    return !gl_feedback_capturing(&context->feedback) || gl_fail(context, FEEDBACK_ACTIVE);
}

gl_feedback *gl_feedback_find(gl_context *context, GLuint name) {
    return name ? gl_object_find(context, GL_KIND_FEEDBACK, name)
                : context->feedback.default_object;
}

GL_LOCK_FREE void gl_gen_transform_feedbacks(gl_context *context, GLsizei n, GLuint *ids) {
    gl_names_generate(context, GL_KIND_FEEDBACK, n, ids);
}

GL_LOCK_FREE GLboolean gl_is_transform_feedback(gl_context *context, GLuint id) {
    return id && gl_feedback_find(context, id);
}

GL_LOCK_FREE void gl_bind_transform_feedback(gl_context *context, GLenum target, GLuint id) {
    if (target != GL_TRANSFORM_FEEDBACK) {
        gl_fail(context, BAD_ENUM, "target", target);
        return;
    }
    if (!gl_check_not_capturing(context)) {
        return;
    }
    gl_feedback *feedback = gl_feedback_find(context, id);
    if (!feedback) {
        feedback =
            gl_object_create(context, GL_KIND_FEEDBACK, id, sizeof *feedback, destroy_feedback);
    }
    if (feedback) {
        context->feedback.bound = feedback;
    }
}

static void unbind_feedback(gl_context *context, void *feedback) {
    if (context->feedback.bound == feedback) {
        context->feedback.bound = context->feedback.default_object;
    }
}

void gl_delete_transform_feedbacks(gl_context *context, GLsizei n, const GLuint *ids) {
    for (GLsizei index = 0; ids && index < n; index++) {
        const gl_feedback *feedback = gl_object_find(context, GL_KIND_FEEDBACK, ids[index]);
        if (feedback && !gl_check_feedback_inactive(context, feedback)) {
            return;
        }
    }
    gl_names_delete(context, GL_KIND_FEEDBACK, n, ids, unbind_feedback);
}

static bool find_primitive(gl_context *context, GLenum mode, ir_primitive *primitive) {
    for (*primitive = IR_POINTS; *primitive <= IR_TRIANGLES; ++*primitive) {
        if (gl_primitive_name(*primitive) == mode) {
            return true;
        }
    }
    return gl_fail(context, BAD_ENUM, "primitiveMode", mode);
}

static bool check_buffers(gl_context *context, const gl_feedback *feedback,
                          const gl_program *program) {
    const glsl_program *linked = program ? program->installed->linked : NULL;
    if (!linked || !linked->feedback_buffer_count) {
        return gl_fail(context, FEEDBACK_NOTHING_CAPTURED);
    }
    for (uint32_t index = 0; index < linked->feedback_buffer_count; index++) {
        if (linked->feedback[index].slot_count && !feedback->bindings[index].buffer) {
            return gl_fail(context, FEEDBACK_WITHOUT_BUFFER, index);
        }
    }
    return true;
}

void gl_begin_transform_feedback(gl_context *context, GLenum primitiveMode) {
    gl_feedback *feedback = context->feedback.bound;
    gl_program *program = gl_program_captured(&context->program);
    ir_primitive primitive;
    if (!find_primitive(context, primitiveMode, &primitive) ||
        !gl_check_feedback_inactive(context, feedback) ||
        !check_buffers(context, feedback, program)) {
        return;
    }
    if (!create_counters(feedback->vertices)) {
        gl_fail(context, OUT_OF_MEMORY);
        return;
    }

    feedback->primitive = primitive;
    feedback->reserved_vertices = 0;
    for (uint32_t index = 0; index < program->installed->linked->feedback_buffer_count; index++) {
        gl_buffer_range_set(&feedback->ranges[index], feedback->bindings[index]);
    }
    gl_program_hold(context, &feedback->program, program);
    program->feedback_users++;
    context->dirty |= GL_DIRTY_COUNTING;
}

void gl_end_transform_feedback(gl_context *context) {
    if (!context->feedback.bound->program) {
        gl_fail(context, FEEDBACK_INACTIVE, "active");
    }
    stop(context, context->feedback.bound);
}

GL_LOCK_FREE void gl_pause_transform_feedback(gl_context *context) {
    if (!gl_feedback_capturing(&context->feedback)) {
        gl_fail(context, FEEDBACK_INACTIVE, "capturing");
        return;
    }
    context->feedback.bound->is_paused = true;
    context->dirty |= GL_DIRTY_COUNTING;
}

void gl_resume_transform_feedback(gl_context *context) {
    gl_feedback *feedback = context->feedback.bound;
    if (!feedback->is_paused) {
        gl_fail(context, FEEDBACK_NOT_PAUSED);
    } else if (feedback->program != gl_program_captured(&context->program)) {
        gl_fail(context, FEEDBACK_OTHER_PROGRAM, gl_object_name(feedback->program));
    } else {
        feedback->is_paused = false;
        context->dirty |= GL_DIRTY_COUNTING;
    }
}

bool gl_get_feedback_status(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)index;
    const gl_feedback *feedback = context->feedback.bound;
    value->integers[0] = name == GL_TRANSFORM_FEEDBACK_BUFFER_PAUSED ? feedback->is_paused
                                                                     : feedback->program != NULL;
    return true;
}
