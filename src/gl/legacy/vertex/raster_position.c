/* The raster position, and the fragments that are drawn from it. */
#include "gl/legacy/vertex/selection.h"

#include "gl/context.h"
#include "gl/legacy/fixed/pipeline.h"
#include "gl/legacy/state/parameters.h"
#include "gl/legacy/vertex/immediate.h"

#include <math.h>

void gl_observe_raster_position(void *data, const render_observed *point) {
    gl_context *context = data;
    gl_raster_position *position = &context->legacy.raster_position;
    const float *slots = point->vertices[0];
    const float *eye = slots + IR_SLOT_CLIP_VERTEX;
    position->is_valid = true;
    gl_window_coordinates(context, slots, position->window);
    memcpy(position->colors, slots + IR_SLOT_FRONT_COLOR, sizeof position->colors);
    memcpy(position->coordinates, slots + IR_SLOT_TEXTURE_COORDINATE, sizeof position->coordinates);

    bool has_own_fog =
        context->program.stages[IR_STAGE_VERTEX] || context->legacy.fog.source == GL_FOG_COORD;
    position->distance = has_own_fog ? slots[IR_SLOT_FOG]
                                     : sqrtf(eye[0] * eye[0] + eye[1] * eye[1] + eye[2] * eye[2]);
    gl_note_hit(context, position->window[2]);
}

/* OpenGL 4.6 compatibility, section 9.4.4. */
static bool check_framebuffer(gl_context *context) {
    gl_framebuffer_shape shape;
    gl_lock(context);
    bool is_complete =
        gl_check_complete(context, gl_bound_framebuffer(context, GL_ROLE_DRAW), &shape);
    gl_unlock(context);
    return is_complete;
}

/* It is whatever the vertex stages make of a point, if that is not clipped. */
void gl_set_raster_position(gl_context *context, GLint size, GLenum type, const void *values) {
    float vertex[4] = {0, 0, 0, 1};
    if (gl_take_numbers(context, (gl_numbers){type, true, values}, (uint32_t)size, vertex) &&
        check_framebuffer(context)) {
        context->legacy.raster_position.is_valid = false;
        gl_draw_own_points(context, &context->legacy.pipeline->purpose.finds_raster_position,
                           1U << IR_ATTRIBUTE_VERTEX, vertex, 1);
    }
}

void gl_set_window_position(gl_context *context, GLint size, GLenum type, const void *values) {
    gl_raster_position *position = &context->legacy.raster_position;
    format_color(*current)[2] = context->vertices.values;
    const float *range = context->raster.views[0].depth_range;
    float window[4] = {0, 0, 0, 1};
    if (!gl_take_numbers(context, (gl_numbers){type, true, values}, (uint32_t)size, window)) {
        return;
    }
    window[2] = range[0] + gl_saturate(window[2]) * (range[1] - range[0]);
    memcpy(position->window, window, sizeof window);
    position->is_valid = true;
    position->distance =
        context->legacy.fog.source == GL_FOG_COORD ? current[IR_ATTRIBUTE_FOG]->floats[0] : 0;

    bool clamps = context->legacy.lighting.vertex_clamping != GL_FALSE;
    for (size_t i = 0; i < 8; i++) {
        float channel = current[IR_ATTRIBUTE_COLOR + i / 4]->floats[i % 4];
        position->colors[i / 4][i % 4] = clamps ? gl_saturate(channel) : channel;
    }
    for (size_t unit = 0; unit < GLSL_MAX_TEXTURE_COORDINATES; unit++) {
        memcpy(position->coordinates[unit], current[IR_ATTRIBUTE_TEXTURE + unit],
               sizeof(format_color));
    }
    gl_note_hit(context, window[2]);
}

bool gl_get_raster_coordinates(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)name;
    (void)index;
    if (!gl_active_fixed_unit(context)) {
        return false;
    }
    *value = gl_floats_value(
        context->legacy.raster_position.coordinates[context->image.active_unit], 4, GL_VALUE_FLOAT);
    return true;
}

/* The raster position's values stand in for the current ones. */
static void lend_raster_values(gl_context *context) {
    const gl_raster_position *position = &context->legacy.raster_position;
    format_color(*current)[2] = context->vertices.values;
    memcpy(current[IR_ATTRIBUTE_SECONDARY_COLOR], position->colors[1], sizeof(format_color));
    current[IR_ATTRIBUTE_FOG]->floats[0] = position->distance;
    for (size_t unit = 0; unit < GLSL_MAX_TEXTURE_COORDINATES; unit++) {
        memcpy(current[IR_ATTRIBUTE_TEXTURE + unit], position->coordinates[unit],
               sizeof(format_color));
    }
}

void gl_draw_fragments(gl_context *context, const gl_fragment *fragments, uint32_t count) {
    gl_immediate *immediate = context->legacy.immediate;
    format_color kept[IR_ATTRIBUTE_COUNT][2];
    if (context->queries.skips_rendering) {
        return;
    }
    memcpy(kept, context->vertices.values, sizeof kept);
    lend_raster_values(context);
    immediate->source = GL_SOURCE_UNKNOWN;
    gl_draw_own_points(context, &context->legacy.pipeline->purpose.passes_fragments,
                       1U << IR_ATTRIBUTE_VERTEX | 1U << IR_ATTRIBUTE_COLOR, fragments, count);
    memcpy(context->vertices.values, kept, sizeof kept);
    immediate->source = GL_SOURCE_UNKNOWN;
}

bool gl_fragments_are_unshaded(gl_context *context) {
    const gl_legacy_state *legacy = &context->legacy;
    bool is_textured = false;
    for (size_t unit = 0; unit < GLSL_MAX_FIXED_TEXTURES; unit++) {
        is_textured |= memchr(legacy->texture.units[unit].enabled_targets, true,
                              IR_TEXTURE_TARGET_COUNT) != NULL;
    }
    const float *secondary = legacy->raster_position.colors[1];
    bool adds_color = secondary[0] != 0 || secondary[1] != 0 || secondary[2] != 0;
    return !context->program.stages[IR_STAGE_FRAGMENT] && !is_textured && !adds_color &&
           !legacy->fog.is_enabled && !legacy->color.tests_alpha;
}
