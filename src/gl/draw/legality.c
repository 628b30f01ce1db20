/* Which modes the state allows a draw to use, and why it refuses the others. The same checks serve
 * both: muted to make the masks, and aloud to explain a refusal. */
#include "gl/context.h"

#include "geometry/tessellator.h"

enum {
    POINT_MODES = 1 << GL_POINTS,
    LINE_MODES = 1 << GL_LINES | 1 << GL_LINE_LOOP | 1 << GL_LINE_STRIP,
    TRIANGLE_MODES = 1 << GL_TRIANGLES | 1 << GL_TRIANGLE_STRIP | 1 << GL_TRIANGLE_FAN,
    ADJACENT_LINE_MODES = 1 << GL_LINES_ADJACENCY | 1 << GL_LINE_STRIP_ADJACENCY,
    ADJACENT_TRIANGLE_MODES = 1 << GL_TRIANGLES_ADJACENCY | 1 << GL_TRIANGLE_STRIP_ADJACENCY,
    POLYGON_MODES = 1 << GL_QUADS | 1 << GL_QUAD_STRIP | 1 << GL_POLYGON,
    PATCH_MODES = 1 << GL_PATCHES,
    ALL_MODES = PATCH_MODES | POLYGON_MODES | POINT_MODES | LINE_MODES | TRIANGLE_MODES |
                ADJACENT_LINE_MODES | ADJACENT_TRIANGLE_MODES,
};

static const struct {
    uint32_t as_geometry_input;
    uint32_t as_captured; /* With no geometry shader, the neighbours are dropped. */
} primitive_modes[] = {
    [IR_POINTS] = {POINT_MODES, POINT_MODES},
    [IR_LINES] = {LINE_MODES, LINE_MODES | ADJACENT_LINE_MODES},
    [IR_TRIANGLES] = {TRIANGLE_MODES, TRIANGLE_MODES | ADJACENT_TRIANGLE_MODES | POLYGON_MODES},
    [IR_LINES_ADJACENCY] = {.as_geometry_input = ADJACENT_LINE_MODES},
    [IR_TRIANGLES_ADJACENCY] = {.as_geometry_input = ADJACENT_TRIANGLE_MODES},
};

static const ir_shader *shader_at(const gl_context *context, ir_stage stage) {
    return gl_executable_stage(context->program.stages[stage], stage);
}

static uint32_t modes_of_api(const gl_context *context) {
    static const uint32_t modes[] = {
        [GL_PROFILE_CORE] = ALL_MODES & ~POLYGON_MODES,
        [GL_PROFILE_COMPATIBILITY] = ALL_MODES,
        [GL_PROFILE_ES] = POINT_MODES | LINE_MODES | TRIANGLE_MODES,
    };
    return modes[context->profile];
}

static uint32_t modes_for_tessellation(const gl_context *context) {
    if (shader_at(context, IR_STAGE_EVALUATION)) {
        return PATCH_MODES;
    }
    return shader_at(context, IR_STAGE_CONTROL) ? 0 : ALL_MODES & ~PATCH_MODES;
}

static uint32_t modes_for_geometry(const gl_context *context) {
    const ir_shader *geometry = shader_at(context, IR_STAGE_GEOMETRY);
    const ir_shader *evaluation = shader_at(context, IR_STAGE_EVALUATION);
    if (geometry && evaluation) {
        return geometry_tessellated_primitive(evaluation->tessellation) == geometry->geometry.input
                   ? ALL_MODES
                   : 0;
    }
    return geometry ? primitive_modes[geometry->geometry.input].as_geometry_input : ALL_MODES;
}

static uint32_t modes_for_feedback(const gl_context *context) {
    const gl_feedback *feedback = gl_feedback_capturing(&context->feedback);
    if (!feedback) {
        return ALL_MODES;
    }
    const ir_shader *geometry = shader_at(context, IR_STAGE_GEOMETRY);
    const ir_shader *evaluation = shader_at(context, IR_STAGE_EVALUATION);
    if (!geometry && !evaluation) {
        return primitive_modes[feedback->primitive].as_captured;
    }
    ir_primitive made = geometry ? geometry->geometry.output
                                 : geometry_tessellated_primitive(evaluation->tessellation);
    return made == feedback->primitive ? ALL_MODES : 0;
}

static bool check_feedback_buffers(gl_context *context) {
    const gl_feedback *feedback = gl_feedback_capturing(&context->feedback);
    for (size_t index = 0; feedback && index < RENDER_MAX_FEEDBACK_BUFFERS; index++) {
        const gl_buffer *buffer = feedback->ranges[index].buffer;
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
    return (!draw->pipeline_fault ||
            gl_fail(context, DRAW_PIPELINE_INVALID, draw->pipeline_fault)) &&
           gl_check_arrays_unmapped(context) && gl_check_vertex_array(context) &&
           check_feedback_buffers(context) &&
           (draw->conflicting_unit < 0 ||
            gl_fail(context, DRAW_SAMPLER_CONFLICT, draw->conflicting_unit)) &&
           (draw->framebuffer_is_complete || gl_fail(context, DRAW_FRAMEBUFFER_INCOMPLETE)) &&
           check_dual_source(context);
}

gl_legal_modes gl_find_legal_modes(gl_context *context) {
    uint32_t modes = modes_of_api(context) & modes_for_tessellation(context) &
                     modes_for_geometry(context) & modes_for_feedback(context);
    gl_legal_modes legal;
    context->debug.is_muted = true;
    legal.arrays = check_state(context) ? modes : 0;
    legal.indexed = gl_check_elements_unmapped(context) ? legal.arrays : 0;
    context->debug.is_muted = false;
    legal.arrays &= gl_es_modes(context, false);
    legal.indexed &= gl_es_modes(context, true);
    return legal;
}

static bool check_mode(gl_context *context, GLenum mode, bool is_indexed) {
    if (!gl_mode_is_among(mode, modes_of_api(context))) {
        return gl_fail(context, BAD_ENUM, "mode", mode);
    }
    if (!gl_mode_is_among(mode, gl_es_modes(context, is_indexed))) {
        return gl_fail(context, ES_DRAW_FOR_FEEDBACK,
                       gl_primitive_name(context->feedback.bound->primitive));
    }
    if (!gl_mode_is_among(mode, modes_for_tessellation(context))) {
        return mode == GL_PATCHES ? gl_fail(context, DRAW_PATCHES_WITHOUT_EVALUATION)
                                  : gl_fail(context, DRAW_MODE_FOR_TESSELLATION, mode);
    }
    if (!gl_mode_is_among(mode, modes_for_geometry(context))) {
        GLenum input = gl_primitive_name(shader_at(context, IR_STAGE_GEOMETRY)->geometry.input);
        return mode == GL_PATCHES ? gl_fail(context, DRAW_TESSELLATION_FOR_GEOMETRY, input)
                                  : gl_fail(context, DRAW_MODE_FOR_GEOMETRY, mode, input);
    }
    return gl_mode_is_among(mode, modes_for_feedback(context)) ||
           gl_fail(context, DRAW_MODE_FOR_FEEDBACK, mode,
                   gl_primitive_name(context->feedback.bound->primitive));
}

void gl_refuse_mode(gl_context *context, GLenum mode, bool is_indexed) {
    gl_lock(context);
    if (check_mode(context, mode, is_indexed) && check_state(context) && is_indexed) {
        gl_check_elements_unmapped(context);
    }
    gl_unlock(context);
}
