/* Converts and checks the values of fixed-function calls, and notes what they make stale. */
#include "gl/legacy/state/parameters.h"

#include "gl/context.h"
#include "gl/legacy/vertices.h"

static double number_at(gl_numbers numbers, size_t index) {
    switch (numbers.type) {
    case GL_SHORT:
        return ((const GLshort *)numbers.values)[index];
    case GL_INT:
        return ((const GLint *)numbers.values)[index];
    case GL_DOUBLE:
        return ((const GLdouble *)numbers.values)[index];
    default:
        return ((const GLfloat *)numbers.values)[index];
    }
}

bool gl_take_numbers(gl_context *context, gl_numbers numbers, uint32_t count, float *results) {
    if (count > 1 && !numbers.is_vector) {
        return gl_fail(context, PARAMETER_IS_VECTOR, count);
    }
    if (!gl_check_pointer(context, "the values", numbers.values)) {
        return false;
    }
    for (size_t index = 0; index < count; index++) {
        results[index] = (float)number_at(numbers, index);
    }
    return true;
}

bool gl_take_color(gl_context *context, gl_numbers numbers, float results[4]) {
    if (!gl_take_numbers(context, numbers, 4, results)) {
        return false;
    }
    for (size_t index = 0; numbers.type == GL_INT && index < 4; index++) {
        results[index] *= 0x1p-31F;
    }
    return true;
}

bool gl_take_between(gl_context *context, gl_numbers numbers, float low, float high,
                     float *result) {
    float value;
    if (!gl_take_numbers(context, numbers, 1, &value)) {
        return false;
    }
    if (!(value >= low && value <= high)) {
        return gl_fail(context, PARAMETER_OUT_OF_RANGE, value, low, high);
    }
    *result = value;
    return true;
}

bool gl_take_choice(gl_context *context, gl_numbers numbers, const uint16_t *choices,
                    GLenum *result) {
    float value;
    if (!gl_take_numbers(context, numbers, 1, &value)) {
        return false;
    }
    for (; *choices != GL_INVALID_ENUM; choices++) {
        if (value == (float)*choices) {
            *result = *choices;
            return true;
        }
    }
    return gl_fail(context, BAD_ENUM, "the value",
                   value >= 0 && value <= UINT16_MAX ? (GLenum)value : UINT32_MAX);
}

bool gl_take_flag(gl_context *context, gl_numbers numbers, bool *result) {
    float value;
    if (!gl_take_numbers(context, numbers, 1, &value)) {
        return false;
    }
    *result = value != 0;
    return true;
}

gl_value gl_floats_value(const float *floats, uint32_t count, gl_value_kind kind) {
    gl_value value = {.kind = kind, .count = count};
    for (size_t index = 0; index < count; index++) {
        value.floats[index] = floats[index];
    }
    return value;
}

void gl_floats_return(gl_context *context, const float *floats, uint32_t count, gl_value_kind kind,
                      gl_result_type type, void *results) {
    gl_value value = gl_floats_value(floats, count, kind);
    gl_value_return(context, &value, type, results);
}

gl_value gl_fragment_color_value(gl_context *context, const float *floats, uint32_t count) {
    gl_value value = gl_floats_value(floats, count, GL_VALUE_NORMALIZED);
    for (size_t index = 0; gl_clamps_fragment_colors(context) && index < count; index++) {
        value.floats[index] = gl_saturate(value.floats[index]);
    }
    return value;
}

/* Any dirty bit makes the next draw choose its shaders again, and this one asks for nothing else.
 */
void gl_legacy_touch(gl_context *context, uint32_t stale) {
    context->legacy.stale |= stale;
    context->dirty |= GL_DIRTY_LEGALITY;
}

void gl_legacy_touch_all(gl_context *context) {
    context->legacy.stale = GL_DERIVED_ALL;
    context->dirty = GL_DIRTY_ALL;
}

gl_fixed_unit *gl_active_fixed_unit(gl_context *context) {
    GLuint unit = context->image.active_unit;
    if (unit >= GLSL_MAX_FIXED_TEXTURES) {
        gl_fail(context, UNIT_NOT_FIXED, unit, GLSL_MAX_FIXED_TEXTURES);
        return NULL;
    }
    return &context->legacy.texture.units[unit];
}
