/* The state of tessellation, clipping and rasterisation. */
#include "gl/context.h"

#include "format/number.h"
#include "gl/legacy/state/parameters.h"

void gl_raster_state_start(gl_raster_state *state) {
    *state = (gl_raster_state){
        .clip_origin = GL_LOWER_LEFT,
        .clip_depth = GL_NEGATIVE_ONE_TO_ONE,
        .outer_levels = {1, 1, 1, 1},
        .inner_levels = {1, 1},
        .multisamples = true,
        .cull_face = GL_BACK,
        .front_face = GL_CCW,
        .provoking_vertex = GL_LAST_VERTEX_CONVENTION,
        .polygon_modes = {GL_FILL, GL_FILL},
        .line_width = 1,
        .point_size = 1,
        .point_fade_size = 1,
        .point_origin = GL_UPPER_LEFT,
        .line_hint = GL_DONT_CARE,
        .polygon_hint = GL_DONT_CARE,
        .compression_hint = GL_DONT_CARE,
        .derivative_hint = GL_DONT_CARE,
    };
    for (size_t index = 0; index < IR_MAX_VIEWPORTS; index++) {
        state->views[index].depth_range[1] = 1;
    }
}

static geometry_polygon_mode polygon_mode_of(GLenum mode) {
    return mode == GL_FILL ? GEOMETRY_FILL : mode == GL_LINE ? GEOMETRY_OUTLINE : GEOMETRY_CORNERS;
}

void gl_raster_describe(const gl_raster_state *state, render_raster_state *description) {
    gl_views_describe(state, description->viewports);
    description->origin_is_upper = state->clip_origin == GL_UPPER_LEFT;
    description->depth_is_from_zero = state->clip_depth == GL_ZERO_TO_ONE;
    memcpy(description->outer_levels, state->outer_levels, sizeof state->outer_levels);
    memcpy(description->inner_levels, state->inner_levels, sizeof state->inner_levels);
    description->discards = state->discards;
    description->provokes_first = state->provoking_vertex == GL_FIRST_VERTEX_CONVENTION;
    description->clamps_depth = state->clamps_depth;
    description->multisamples = state->multisamples;
    description->smooths_lines = state->smooths_lines;
    for (uint32_t index = 0; index < IR_MAX_CLIP_DISTANCES; index++) {
        description->clip_distances |= (uint8_t)(state->clips[index] << index);
    }

    description->culls[0] = state->culls && state->cull_face != GL_BACK;
    description->culls[1] = state->culls && state->cull_face != GL_FRONT;
    description->front_is_clockwise = state->front_face == GL_CW;
    description->polygon_modes[0] = polygon_mode_of(state->polygon_modes[0]);
    description->polygon_modes[1] = polygon_mode_of(state->polygon_modes[1]);
    memcpy(description->offsets, state->offsets, sizeof state->offsets);
    description->offset_factor = state->offset_factor;
    description->offset_units = state->offset_units;

    description->line_width = format_clamp(state->line_width, 1, RENDER_MAX_LINE_WIDTH);
    description->point_size = format_clamp(state->point_size, 1, RENDER_MAX_POINT_SIZE);
    description->shader_sets_point_size = state->shader_sets_point_size;
    description->point_origin_is_lower = state->point_origin == GL_LOWER_LEFT;
}

static gl_raster_state *change(gl_context *context) {
    context->dirty |= GL_DIRTY_RASTER;
    return &context->raster;
}

GL_LOCK_FREE void gl_clip_control(gl_context *context, GLenum origin, GLenum depth) {
    if (gl_check_choice(context, "origin", origin, GL_LOWER_LEFT, GL_UPPER_LEFT) &&
        gl_check_choice(context, "depth", depth, GL_NEGATIVE_ONE_TO_ONE, GL_ZERO_TO_ONE)) {
        gl_raster_state *state = change(context);
        state->clip_origin = origin;
        state->clip_depth = depth;
    }
}

GL_LOCK_FREE void gl_patch_parameteri(gl_context *context, GLenum pname, GLint value) {
    if (pname != GL_PATCH_VERTICES) {
        gl_fail(context, BAD_ENUM, "pname", pname);
    } else if (value < 1 || value > IR_MAX_PATCH_VERTICES) {
        gl_fail(context, PATCH_SIZE, value, IR_MAX_PATCH_VERTICES);
    } else {
        context->vertices.patch_vertices = value;
        context->dirty |= GL_DIRTY_VERTICES;
    }
}

GL_LOCK_FREE void gl_patch_parameterfv(gl_context *context, GLenum pname, const GLfloat *values) {
    if (!gl_check_choice(context, "pname", pname, GL_PATCH_DEFAULT_INNER_LEVEL,
                         GL_PATCH_DEFAULT_OUTER_LEVEL) ||
        !gl_check_pointer(context, "values", values)) {
        return;
    }
    gl_raster_state *state = change(context);
    if (pname == GL_PATCH_DEFAULT_OUTER_LEVEL) {
        memcpy(state->outer_levels, values, sizeof state->outer_levels);
    } else {
        memcpy(state->inner_levels, values, sizeof state->inner_levels);
    }
}

uint32_t gl_faces(gl_context *context, GLenum face) {
    uint32_t faces = face == GL_FRONT ? 1 : face == GL_BACK ? 2 : face == GL_FRONT_AND_BACK ? 3 : 0;
    if (!faces) {
        gl_fail(context, BAD_ENUM, "the face", face);
    }
    return faces;
}

GL_LOCK_FREE void gl_cull_face(gl_context *context, GLenum mode) {
    if (gl_faces(context, mode)) {
        change(context)->cull_face = mode;
    }
}

GL_LOCK_FREE void gl_front_face(gl_context *context, GLenum mode) {
    if (gl_check_choice(context, "mode", mode, GL_CW, GL_CCW)) {
        change(context)->front_face = mode;
    }
}

GL_LOCK_FREE void gl_provoking_vertex(gl_context *context, GLenum mode) {
    if (gl_check_choice(context, "mode", mode, GL_FIRST_VERTEX_CONVENTION,
                        GL_LAST_VERTEX_CONVENTION)) {
        change(context)->provoking_vertex = mode;
    }
}

GL_LOCK_FREE void gl_polygon_mode(gl_context *context, GLenum face, GLenum mode) {
    bool takes_face = context->profile == GL_PROFILE_COMPATIBILITY ||
                      gl_check_choice(context, "face", face, GL_FRONT_AND_BACK, GL_FRONT_AND_BACK);
    uint32_t faces = takes_face && gl_check_choice(context, "mode", mode, GL_POINT, GL_FILL)
                         ? gl_faces(context, face)
                         : 0;
    for (uint32_t index = 0; index < 2; index++) {
        if (faces >> index & 1) {
            change(context)->polygon_modes[index] = mode;
        }
    }
}

GL_LOCK_FREE void gl_polygon_offset(gl_context *context, GLfloat factor, GLfloat units) {
    gl_raster_state *state = change(context);
    state->offset_factor = factor;
    state->offset_units = units;
}

GL_LOCK_FREE void gl_line_width(gl_context *context, GLfloat width) {
    if (width <= 0) {
        gl_fail(context, SIZE_NOT_POSITIVE, "width", width);
    } else if (width > 1 && context->flags & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT) {
        gl_fail(context, WIDE_LINE_DEPRECATED, width);
    } else {
        change(context)->line_width = width;
    }
}

GL_LOCK_FREE void gl_point_size(gl_context *context, GLfloat size) {
    if (size <= 0) {
        gl_fail(context, SIZE_NOT_POSITIVE, "size", size);
    } else {
        change(context)->point_size = size;
    }
}

GL_LOCK_FREE void gl_point_parameterf(gl_context *context, GLenum pname, GLfloat param) {
    if (gl_set_legacy_point(context, pname, GL_FLOAT, false, &param)) {
        return;
    }
    if (pname == GL_POINT_SPRITE_COORD_ORIGIN) {
        GLenum origin = param >= 0 && param <= UINT16_MAX ? (GLenum)param : GL_NONE;
        if (gl_check_choice(context, "param", origin, GL_LOWER_LEFT, GL_UPPER_LEFT)) {
            change(context)->point_origin = origin;
        }
    } else if (pname != GL_POINT_FADE_THRESHOLD_SIZE) {
        gl_fail(context, BAD_ENUM, "pname", pname);
    } else if (param < 0) {
        gl_fail(context, FADE_SIZE_NEGATIVE, param);
    } else {
        context->raster.point_fade_size = param;
    }
}

GL_LOCK_FREE void gl_point_parameteri(gl_context *context, GLenum pname, GLint param) {
    gl_point_parameterf(context, pname, (GLfloat)param);
}

GL_LOCK_FREE void gl_point_parameterfv(gl_context *context, GLenum pname, const GLfloat *params) {
    if (!gl_set_legacy_point(context, pname, GL_FLOAT, true, params) &&
        gl_check_pointer(context, "params", params)) {
        gl_point_parameterf(context, pname, *params);
    }
}

GL_LOCK_FREE void gl_point_parameteriv(gl_context *context, GLenum pname, const GLint *params) {
    if (!gl_set_legacy_point(context, pname, GL_INT, true, params) &&
        gl_check_pointer(context, "params", params)) {
        gl_point_parameteri(context, pname, *params);
    }
}

static bool is_hint(GLenum name) {
    return (name >= GL_PERSPECTIVE_CORRECTION_HINT && name <= GL_FOG_HINT) ||
           name == GL_GENERATE_MIPMAP_HINT || name == GL_TEXTURE_COMPRESSION_HINT ||
           name == GL_FRAGMENT_SHADER_DERIVATIVE_HINT;
}

GL_LOCK_FREE void gl_hint(gl_context *context, GLenum target, GLenum mode) {
    GLenum *hint = is_hint(target) || gl_fail(context, BAD_ENUM, "target", target)
                       ? gl_field_find(context, target)
                       : NULL;
    if (hint && gl_check_choice(context, "mode", mode, GL_DONT_CARE, GL_NICEST)) {
        *hint = mode;
    }
}

bool gl_get_size_limit(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)context;
    (void)index;
    switch (name) {
    case GL_MAX_VIEWPORT_DIMS:
        *value =
            (gl_value){.count = 2, .integers = {GL_LIMIT_VIEWPORT_SIDE, GL_LIMIT_VIEWPORT_SIDE}};
        break;
    case GL_VIEWPORT_BOUNDS_RANGE:
        *value = (gl_value){.count = 2,
                            .integers = {-GL_LIMIT_VIEWPORT_BOUND, GL_LIMIT_VIEWPORT_BOUND - 1}};
        break;
    case GL_MIN_FRAGMENT_INTERPOLATION_OFFSET:
        *value = (gl_value){GL_VALUE_FLOAT, 1, .floats = {-0.5}};
        break;
    case GL_MAX_FRAGMENT_INTERPOLATION_OFFSET:
        *value = (gl_value){GL_VALUE_FLOAT, 1, .floats = {0.5}};
        break;
    case GL_POINT_SIZE_RANGE:
    case GL_ALIASED_POINT_SIZE_RANGE:
        *value = (gl_value){.count = 2, .integers = {1, RENDER_MAX_POINT_SIZE}};
        break;
    case GL_ALIASED_LINE_WIDTH_RANGE:
    case GL_SMOOTH_LINE_WIDTH_RANGE:
        *value = (gl_value){.count = 2, .integers = {1, RENDER_MAX_LINE_WIDTH}};
        break;
    default:
        /* A granularity. Each side is half the size from the centre. */
        *value = (gl_value){GL_VALUE_FLOAT, 1, .floats = {2.0 / (1 << RENDER_SUBPIXEL_BITS)}};
    }
    return true;
}
