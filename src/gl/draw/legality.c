/* Which modes the state allows a draw to use, and why it refuses the others. The same checks serve
 * both: muted to make the masks, and aloud to explain a refusal. */
#include "gl/context.h"

enum {
    POINT_MODES = 1 << GL_POINTS,
    LINE_MODES = 1 << GL_LINES | 1 << GL_LINE_LOOP | 1 << GL_LINE_STRIP,
    TRIANGLE_MODES = 1 << GL_TRIANGLES | 1 << GL_TRIANGLE_STRIP | 1 << GL_TRIANGLE_FAN,
    ADJACENT_LINE_MODES = 1 << GL_LINES_ADJACENCY | 1 << GL_LINE_STRIP_ADJACENCY,
    ADJACENT_TRIANGLE_MODES = 1 << GL_TRIANGLES_ADJACENCY | 1 << GL_TRIANGLE_STRIP_ADJACENCY,
    ALL_MODES =
        POINT_MODES | LINE_MODES | TRIANGLE_MODES | ADJACENT_LINE_MODES | ADJACENT_TRIANGLE_MODES,
};

static const struct {
    uint32_t as_geometry_input;
    uint32_t as_captured; /* With no geometry shader, the neighbours are dropped. */
} primitive_modes[] = {
    [IR_POINTS] = {POINT_MODES, POINT_MODES},
    [IR_LINES] = {LINE_MODES, LINE_MODES | ADJACENT_LINE_MODES},
    [IR_TRIANGLES] = {TRIANGLE_MODES, TRIANGLE_MODES | ADJACENT_TRIANGLE_MODES},
    [IR_LINES_ADJACENCY] = {.as_geometry_input = ADJACENT_LINE_MODES},
    [IR_TRIANGLES_ADJACENCY] = {.as_geometry_input = ADJACENT_TRIANGLE_MODES},
};

static const ir_shader *geometry_shader(const gl_context *context) {
    return gl_executable_stage(context->program.executable, IR_STAGE_GEOMETRY);
}

static uint32_t modes_for_geometry(const ir_shader *shader) {
    return shader ? primitive_modes[shader->geometry.input].as_geometry_input : ALL_MODES;
}

static uint32_t modes_for_feedback(const gl_feedback_state *feedback, const ir_shader *shader) {
    if (!feedback->vertices) {
        return ALL_MODES;
    }
    if (shader) {
        return shader->geometry.output == feedback->primitive ? ALL_MODES : 0;
    }
    return primitive_modes[feedback->primitive].as_captured;
}

static bool check_arrays(gl_context *context) {
    const gl_vertex_array *array = context->vertices.array;
    for (uint32_t left = array->enabled; left; left &= left - 1) {
        uint32_t index = __builtin_ctz(left);
        const gl_buffer *buffer = array->bindings[array->attributes[index].binding].buffer;
        if (gl_buffer_is_mapped(buffer)) {
            return gl_fail(context, DRAW_ARRAY_MAPPED, index, buffer->object.name);
        }
    }
    return gl_check_vertex_array(context);
}

static bool check_elements(gl_context *context) {
    const gl_buffer *buffer = context->vertices.array->elements;
    return !gl_buffer_is_mapped(buffer) ||
           gl_fail(context, DRAW_ELEMENTS_MAPPED, buffer->object.name);
}

static bool check_feedback_buffers(gl_context *context) {
    for (size_t index = 0; index < RENDER_MAX_FEEDBACK_BUFFERS; index++) {
        const gl_buffer *buffer = context->feedback.ranges[index].buffer;
        if (gl_buffer_is_mapped(buffer)) {
            return gl_fail(context, DRAW_FEEDBACK_MAPPED, buffer->object.name);
        }
    }
    return true;
}

static bool check_dual_source(gl_context *context) {
    const render_state *state = &context->draw.render;
    for (uint32_t buffer = GL_LIMIT_DUAL_SOURCE_BUFFERS; buffer < IR_MAX_COLORS; buffer++) {
        if (state->framebuffer.colors[buffer].image) {
            return !gl_output_uses_second_color(&state->output) ||
                   gl_fail(context, DRAW_DUAL_SOURCE_BUFFERS, buffer);
        }
    }
    return true;
}

/* The rules that hold whatever the mode. */
static bool check_state(gl_context *context) {
    const gl_draw_state *draw = &context->draw;
    return check_arrays(context) && check_feedback_buffers(context) &&
           (draw->conflicting_unit < 0 ||
            gl_fail(context, DRAW_SAMPLER_CONFLICT, draw->conflicting_unit)) &&
           (draw->framebuffer_is_complete || gl_fail(context, DRAW_FRAMEBUFFER_INCOMPLETE)) &&
           check_dual_source(context);
}

gl_legal_modes gl_find_legal_modes(gl_context *context) {
    const ir_shader *shader = geometry_shader(context);
    uint32_t modes = modes_for_geometry(shader) & modes_for_feedback(&context->feedback, shader);
    gl_legal_modes legal;
    context->debug.is_muted = true;
    legal.arrays = check_state(context) ? modes : 0;
    legal.indexed = check_elements(context) ? legal.arrays : 0;
    context->debug.is_muted = false;
    return legal;
}

static bool check_mode(gl_context *context, GLenum mode) {
    const ir_shader *shader = geometry_shader(context);
    if (!gl_mode_is_among(mode, ALL_MODES)) {
        return gl_fail(context, BAD_ENUM, "mode", mode);
    }
    if (shader && !gl_mode_is_among(mode, modes_for_geometry(shader))) {
        return gl_fail(context, DRAW_MODE_FOR_GEOMETRY, mode,
                       gl_primitive_name(shader->geometry.input));
    }
    return gl_mode_is_among(mode, modes_for_feedback(&context->feedback, shader)) ||
           gl_fail(context, DRAW_MODE_FOR_FEEDBACK, mode,
                   gl_primitive_name(context->feedback.primitive));
}

void gl_refuse_mode(gl_context *context, GLenum mode, bool is_indexed) {
    gl_lock(context);
    if (check_mode(context, mode) && check_state(context) && is_indexed) {
        check_elements(context);
    }
    gl_unlock(context);
}
