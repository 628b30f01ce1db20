/* Records calls as they are, with copies of what they point to, and errors for later. */
#include "gl/legacy/list/record.h"

#include "gl/legacy/list/code.h"

void gl_record(gl_context *context, const gl_call *call) {
    gl_append_call(gl_recording_of(context), GL_OPERATION_CALL, call);
}

/* A pointer stays one even with nothing behind it, so that the call fails for the right reason. */
static void *copy_of(const void *bytes, int64_t size) {
    return size > 0 ? base_duplicate(bytes, (size_t)size) : base_allocate(1);
}

void gl_record_copying(gl_context *context, const gl_call *call, const int64_t *sizes) {
    gl_recording *recording = gl_recording_of(context);
    gl_instruction *instruction = gl_append_call(recording, GL_OPERATION_CALL, call);
    for (uint32_t index = 0; instruction && index < instruction->length; index++) {
        if (gl_calls[call->opcode].kinds[index] != 'p') {
            continue;
        }
        gl_argument *operand = &instruction->operands[index];
        if (operand->pointer) {
            operand->pointer = copy_of(operand->pointer, *sizes);
            instruction->owned |= (uint16_t)(1U << index);
            recording->is_out_of_memory |= !operand->pointer;
        }
        sizes++;
    }
}

int64_t gl_type_size(GLenum type) {
    /* From GL_BYTE to GL_DOUBLE, with GL_2_BYTES and its like before the last. */
    static const uint8_t sizes[] = {1, 1, 2, 2, 4, 4, 4, 2, 3, 4, 8};
    return type - GL_BYTE < BASE_COUNT(sizes) ? sizes[type - GL_BYTE] : 0;
}

int64_t gl_parameter_length(GLenum pname) {
    switch (pname) {
    case GL_AMBIENT:
    case GL_AMBIENT_AND_DIFFUSE:
    case GL_COLOR:
    case GL_DIFFUSE:
    case GL_EMISSION:
    case GL_EYE_PLANE:
    case GL_FOG_COLOR:
    case GL_LIGHT_MODEL_AMBIENT:
    case GL_OBJECT_PLANE:
    case GL_PATCH_DEFAULT_OUTER_LEVEL:
    case GL_POSITION:
    case GL_SPECULAR:
    case GL_TEXTURE_BORDER_COLOR:
    case GL_TEXTURE_ENV_COLOR:
    case GL_TEXTURE_SWIZZLE_RGBA:
        return 4;
    case GL_COLOR_INDEXES:
    case GL_POINT_DISTANCE_ATTENUATION:
    case GL_SPOT_DIRECTION:
        return 3;
    case GL_PATCH_DEFAULT_INNER_LEVEL:
        return 2;
    default:
        return 1;
    }
}

void gl_defer_errors(gl_context *context) {
    gl_lock(context);
    context->debug.is_muted = true;
    context->debug.muted_rule = 0;
}

bool gl_record_deferred_error(gl_context *context) {
    context->debug.is_muted = false;
    gl_unlock(context);

    uint32_t rule = context->debug.muted_rule;
    if (rule) {
        gl_recording *recording = gl_recording_of(context);
        gl_argument name = {.pointer = context->call};
        gl_gathering_settle(recording);
        gl_append(recording, GL_OPERATION_FAIL, rule, &name, sizeof name);
    }
    return !rule;
}
