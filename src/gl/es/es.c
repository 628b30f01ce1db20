/* The stricter rules of OpenGL ES for buffers, vertices, queries and draws. */
#include "gl/context.h"

/* In the calls that ask. Those of textures and framebuffers have their own tables. */
static const uint16_t lacking[] = {
    /* Shaders. */
    GL_TESS_CONTROL_SHADER,
    GL_TESS_EVALUATION_SHADER,
    GL_GEOMETRY_SHADER,
    GL_PROGRAM_SEPARABLE,
    /* Buffers. */
    GL_TEXTURE_BUFFER,
    GL_ATOMIC_COUNTER_BUFFER,
    GL_DRAW_INDIRECT_BUFFER,
    GL_PARAMETER_BUFFER_ARB,
    /* Vertices. */
    GL_DOUBLE,
    GL_UNSIGNED_INT_10F_11F_11F_REV,
    GL_BGRA,
    /* Queries. */
    GL_SAMPLES_PASSED,
    GL_PRIMITIVES_GENERATED,
    GL_TIME_ELAPSED,
    /* Blending. */
    GL_SRC1_COLOR,
    GL_ONE_MINUS_SRC1_COLOR,
    GL_SRC1_ALPHA,
    GL_ONE_MINUS_SRC1_ALPHA,
};

bool gl_es_lacks(const gl_context *context, GLenum name) {
    for (size_t index = 0; context->profile == GL_PROFILE_ES && index < BASE_COUNT(lacking);
         index++) {
        if (lacking[index] == name) {
            return true;
        }
    }
    return false;
}

/* Feedback takes only array draws, in its very own mode. */
uint32_t gl_es_modes(const gl_context *context, bool is_indexed) {
    const gl_feedback *feedback = gl_feedback_capturing(&context->feedback);
    if (context->profile != GL_PROFILE_ES) {
        return UINT32_MAX;
    }
    if (feedback) {
        return is_indexed ? 0 : 1U << gl_primitive_name(feedback->primitive);
    }
    return (1U << (GL_TRIANGLE_FAN + 1)) - 1;
}

bool gl_es_check_mode(gl_context *context, GLenum mode, bool is_indexed) {
    if (context->profile != GL_PROFILE_ES ||
        gl_mode_is_among(mode, gl_es_modes(context, is_indexed))) {
        return true;
    }
    if (mode > GL_TRIANGLE_FAN) {
        return gl_fail(context, BAD_ENUM, "mode", mode);
    }
    return gl_fail(context, ES_DRAW_FOR_FEEDBACK,
                   gl_primitive_name(context->feedback.bound->primitive));
}

static size_t room_in_vertices(const gl_feedback *feedback) {
    const glsl_program *linked = feedback->program->installed->linked;
    size_t room = SIZE_MAX;
    for (uint32_t index = 0; index < linked->feedback_buffer_count; index++) {
        render_buffer_range range = gl_buffer_range_describe(&feedback->ranges[index]);
        size_t stride = linked->feedback[index].slot_count * sizeof(uint32_t);
        if (stride) {
            size_t whole = render_buffer_size(range.buffer);
            room = base_min_size(
                room,
                base_min_size(range.size, whole - base_min_size(range.offset, whole)) / stride);
        }
    }
    return room;
}

bool gl_es_reserve_capture(gl_context *context, const render_draw_call *call,
                           const render_range *ranges, uint32_t range_count,
                           uint32_t instance_count) {
    gl_feedback *feedback = context->feedback.bound;
    if (context->profile != GL_PROFILE_ES || !gl_feedback_capturing(&context->feedback)) {
        return true;
    }
    uint32_t corners = call->topology == GEOMETRY_TRIANGLES ? 3
                       : call->topology == GEOMETRY_LINES   ? 2
                                                            : 1;
    uint64_t total = feedback->reserved_vertices;
    for (uint32_t index = 0; index < range_count; index++) {
        total += (uint64_t)(ranges[index].count / corners * corners) * instance_count;
    }
    size_t room = room_in_vertices(feedback);
    if (total > room) {
        return gl_fail(context, ES_FEEDBACK_OVERFLOW, (unsigned long long)total, room);
    }
    feedback->reserved_vertices = total;
    return true;
}
