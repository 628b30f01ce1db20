/* The stricter rules of OpenGL ES for enums and draws. */
#include "gl/context.h"

/* Only the enums that some call asks about. Formats and state have their own tables. */
bool gl_es_lacks(const gl_context *context, GLenum name) {
    if (context->profile != GL_PROFILE_ES) {
        return false;
    }
    switch (name) {
    /* Shaders. */
    case GL_TESS_CONTROL_SHADER:
    case GL_TESS_EVALUATION_SHADER:
    case GL_GEOMETRY_SHADER:
    case GL_PROGRAM_SEPARABLE:
    /* Buffers. */
    case GL_TEXTURE_BUFFER:
    case GL_ATOMIC_COUNTER_BUFFER:
    case GL_DRAW_INDIRECT_BUFFER:
    case GL_PARAMETER_BUFFER_ARB:
    /* Vertices. */
    case GL_DOUBLE:
    case GL_UNSIGNED_INT_10F_11F_11F_REV:
    case GL_BGRA:
    /* Queries. */
    case GL_SAMPLES_PASSED:
    case GL_PRIMITIVES_GENERATED:
    case GL_TIME_ELAPSED:
    /* Blending. */
    case GL_SRC1_COLOR:
    case GL_ONE_MINUS_SRC1_COLOR:
    case GL_SRC1_ALPHA:
    case GL_ONE_MINUS_SRC1_ALPHA:
    /* Textures and samplers. */
    case GL_TEXTURE_1D:
    case GL_TEXTURE_1D_ARRAY:
    case GL_TEXTURE_RECTANGLE:
    case GL_TEXTURE_CUBE_MAP_ARRAY:
    case GL_TEXTURE_2D_MULTISAMPLE:
    case GL_TEXTURE_2D_MULTISAMPLE_ARRAY:
    case GL_TEXTURE_LOD_BIAS:
    case GL_TEXTURE_SWIZZLE_RGBA:
    case GL_CLAMP_TO_BORDER:
    case GL_MIRROR_CLAMP_TO_EDGE:
    /* A window's buffers. */
    case GL_FRONT_LEFT:
    case GL_FRONT_RIGHT:
    case GL_BACK_LEFT:
    case GL_BACK_RIGHT:
    case GL_FRONT:
    case GL_LEFT:
    case GL_RIGHT:
    case GL_FRONT_AND_BACK:
    /* Pixel storage. */
    case GL_PACK_IMAGE_HEIGHT:
    case GL_PACK_SKIP_IMAGES:
    case GL_PACK_SWAP_BYTES:
    case GL_PACK_LSB_FIRST:
    case GL_PACK_COMPRESSED_BLOCK_WIDTH:
    case GL_PACK_COMPRESSED_BLOCK_HEIGHT:
    case GL_PACK_COMPRESSED_BLOCK_DEPTH:
    case GL_PACK_COMPRESSED_BLOCK_SIZE:
    case GL_UNPACK_SWAP_BYTES:
    case GL_UNPACK_LSB_FIRST:
    case GL_UNPACK_COMPRESSED_BLOCK_WIDTH:
    case GL_UNPACK_COMPRESSED_BLOCK_HEIGHT:
    case GL_UNPACK_COMPRESSED_BLOCK_DEPTH:
    case GL_UNPACK_COMPRESSED_BLOCK_SIZE:
        return true;
    default:
        return false;
    }
}

/* Feedback takes only array draws, in its very own mode. */
uint32_t gl_es_modes(const gl_context *context, bool is_indexed) {
    const gl_feedback *feedback = gl_feedback_capturing(&context->feedback);
    if (context->profile != GL_PROFILE_ES || !feedback) {
        return UINT32_MAX;
    }
    return is_indexed ? 0 : 1U << gl_primitive_name(feedback->primitive);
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
