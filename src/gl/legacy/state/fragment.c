/* Fog, the alpha test, line stipple, points, and what is left of colour-index mode. */
#include "gl/context.h"

#include "gl/legacy/state/parameters.h"

#include <math.h>

void gl_set_fog(gl_context *context, GLenum pname, GLenum type, bool is_vector,
                const void *values) {
    static const uint16_t modes[] = {GL_LINEAR, GL_EXP, GL_EXP2, GL_INVALID_ENUM};
    static const uint16_t sources[] = {GL_FRAGMENT_DEPTH, GL_FOG_COORD, GL_INVALID_ENUM};
    gl_fog_group *fog = &context->legacy.fog;
    gl_numbers numbers = {type, is_vector, values};
    switch (pname) {
    case GL_FOG_MODE:
        gl_take_choice(context, numbers, modes, &fog->mode);
        break;
    case GL_FOG_COORD_SRC:
        gl_take_choice(context, numbers, sources, &fog->source);
        break;
    case GL_FOG_DENSITY:
        gl_take_between(context, numbers, 0, INFINITY, &fog->parameters.density);
        break;
    case GL_FOG_START:
    case GL_FOG_END:
        gl_take_numbers(context, numbers, 1,
                        pname == GL_FOG_END ? &fog->parameters.end : &fog->parameters.start);
        break;
    case GL_FOG_INDEX:
        gl_take_numbers(context, numbers, 1, &fog->index);
        break;
    case GL_FOG_COLOR:
        gl_take_color(context, numbers, fog->parameters.color);
        break;
    default:
        gl_fail(context, BAD_ENUM, "pname", pname);
    }
    gl_legacy_touch(context, GL_DERIVED_REST);
}

GL_LOCK_FREE void gl_alpha_func(gl_context *context, GLenum func, GLfloat ref) {
    if (gl_check_choice(context, "func", func, GL_NEVER, GL_ALWAYS)) {
        context->legacy.color.alpha_function = func;
        context->legacy.color.alpha_reference = ref;
        gl_legacy_touch(context, GL_DERIVED_REST);
    }
}

bool gl_get_fragment_color(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    const gl_legacy_state *legacy = &context->legacy;
    (void)index;
    *value = name == GL_FOG_COLOR
                 ? gl_fragment_color_value(context, legacy->fog.parameters.color, 4)
                 : gl_fragment_color_value(context, &legacy->color.alpha_reference, 1);
    return true;
}

GL_LOCK_FREE void gl_line_stipple(gl_context *context, GLint factor, GLushort pattern) {
    context->legacy.line.stipple_factor = base_clamp(factor, 1, 256);
    context->legacy.line.stipple_pattern = pattern;
    context->legacy.stale |= GL_DERIVED_REST;
}

bool gl_set_legacy_point(gl_context *context, GLenum pname, GLenum type, bool is_vector,
                         const void *values) {
    gl_point_group *point = &context->legacy.point;
    gl_numbers numbers = {type, is_vector, values};
    if (context->profile != GL_PROFILE_COMPATIBILITY) {
        return false;
    }
    context->legacy.stale |= GL_DERIVED_REST;
    context->dirty |= GL_DIRTY_RASTER;
    if (pname == GL_POINT_DISTANCE_ATTENUATION) {
        gl_take_numbers(context, numbers, 3, point->attenuation);
        return true;
    }
    if (pname == GL_POINT_SIZE_MIN || pname == GL_POINT_SIZE_MAX) {
        gl_take_between(context, numbers, 0, INFINITY,
                        pname == GL_POINT_SIZE_MIN ? &point->smallest : &point->largest);
        return true;
    }
    return false;
}

GL_LOCK_FREE void gl_clear_index(gl_context *context, GLfloat c) {
    context->legacy.color.clear_index = c;
}

GL_LOCK_FREE void gl_index_mask(gl_context *context, GLuint mask) {
    context->legacy.color.index_mask = mask;
}
