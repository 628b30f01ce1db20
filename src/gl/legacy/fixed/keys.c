/* Reduces the fixed-function state to the keys of the vertex shader, the fragment shader and the
 * adapter. */
#include "gl/legacy/fixed/keys.h"

#include "gl/context.h"
#include "gl/legacy/state/matrix.h"
#include "gl/legacy/state/parameters.h"
#include "gl/legacy/vertices.h"

static bool attenuates(const float factors[3]) {
    return factors[0] != 1 || factors[1] != 0 || factors[2] != 0;
}

static uint8_t traits_of(const glsl_light_parameters *light) {
    bool is_positional = light->position[3] != 0;
    return GL_LIGHT_IS_ON | (is_positional ? GL_LIGHT_IS_POSITIONAL : 0) |
           (light->spot_cutoff <= 90 ? GL_LIGHT_IS_SPOT : 0) |
           (is_positional && attenuates(light->attenuation) ? GL_LIGHT_ATTENUATES : 0);
}

static void find_lighting(const gl_lighting_group *lighting, const gl_draw_purpose *purpose,
                          gl_vertex_key *key) {
    key->lights = true;
    key->is_two_sided = lighting->is_two_sided;
    key->has_local_viewer = lighting->has_local_viewer;
    key->separates_specular = lighting->color_control == GL_SEPARATE_SPECULAR_COLOR;
    key->tracked_properties = (uint16_t)gl_tracked_properties(lighting);
    key->varying_properties = purpose->varying_properties;
    for (size_t index = 0; index < GLSL_MAX_LIGHTS; index++) {
        key->light_traits[index] =
            lighting->enabled_lights[index] ? traits_of(&lighting->lights[index]) : 0;
    }
}

void gl_find_vertex_key(const gl_context *context, const gl_draw_purpose *purpose,
                        gl_vertex_key *key) {
    const gl_legacy_state *legacy = &context->legacy;
    memset(key, 0, sizeof *key);
    key->passes_fragments = purpose->passes_fragments;
    if (key->passes_fragments) {
        return;
    }
    if (legacy->lighting.is_enabled) {
        find_lighting(&legacy->lighting, purpose, key);
    }
    key->normalizes = legacy->transform.normalizes;
    key->rescales_normals = legacy->transform.rescales_normals && !key->normalizes;
    key->uses_fog_coordinate = legacy->fog.source == GL_FOG_COORD;
    key->attenuates_points = attenuates(legacy->point.attenuation);
    for (uint32_t unit = 0; unit < GLSL_MAX_TEXTURE_COORDINATES; unit++) {
        bool is_identity =
            gl_matrix_is_identity(gl_current_matrix(legacy, GL_STACK_TEXTURE + unit));
        key->texture_matrices |= (uint8_t)(!is_identity << unit);
        for (size_t axis = 0; axis < 4; axis++) {
            const gl_generator *generator = &legacy->texture.units[unit].generators[axis];
            key->generators[unit][axis] = generator->is_enabled ? (uint16_t)generator->mode : 0;
        }
    }
}

static gl_combiner_key combine(GLenum operand, GLenum function, GLenum first, GLenum second,
                               GLenum weight) {
    return (gl_combiner_key){(uint16_t)function,
                             {(uint16_t)first, (uint16_t)second, GL_TEXTURE},
                             {(uint16_t)operand, (uint16_t)operand, (uint16_t)weight},
                             1};
}

/* The tables of OpenGL 4.6 compatibility, section 16.1. `operand` says if this is colour or alpha.
 */
static gl_combiner_key combiner_for_mode(GLenum mode, GLenum base, GLenum operand) {
    bool is_alpha = operand == GL_SRC_ALPHA;
    bool has_alpha =
        base == GL_ALPHA || base == GL_LUMINANCE_ALPHA || base == GL_INTENSITY || base == GL_RGBA;
    bool is_kept = is_alpha ? !has_alpha || mode == GL_DECAL : base == GL_ALPHA;
    if (is_kept) {
        return combine(operand, GL_REPLACE, GL_PREVIOUS, GL_PREVIOUS, operand);
    }
    if (is_alpha && mode != GL_REPLACE && base != GL_INTENSITY) {
        mode = GL_MODULATE;
    }
    switch (mode) {
    case GL_DECAL:
        return combine(operand, GL_INTERPOLATE, GL_TEXTURE, GL_PREVIOUS, GL_SRC_ALPHA);
    case GL_BLEND:
        return combine(operand, GL_INTERPOLATE, GL_CONSTANT, GL_PREVIOUS, operand);
    default:
        return combine(operand, mode, GL_TEXTURE, GL_PREVIOUS, operand);
    }
}

static gl_combiner_key combiner_as_given(const gl_combiner *combiner) {
    gl_combiner_key key = {.function = (uint16_t)combiner->function,
                           .scale = (uint16_t)combiner->scale};
    for (size_t index = 0; index < 3; index++) {
        key.sources[index] = (uint16_t)combiner->sources[index];
        key.operands[index] = (uint16_t)combiner->operands[index];
    }
    return key;
}

static bool compares(const gl_context *context, uint32_t number, ir_texture_target target) {
    gl_texture *texture = gl_texture_of_unit(context, number, target);
    return gl_sampling_of_unit(context, number, texture)->compare_mode != GL_NONE &&
           gl_format_has(gl_texture_image(texture, texture->base_level, 0)->shape.format,
                         GL_COMPONENT_DEPTH);
}

/* The enabled target that comes first here is the unit's, and if it is incomplete the unit is off.
 */
static void find_unit(gl_context *context, uint32_t number, gl_unit_key *key) {
    static const uint8_t targets[] = {IR_TEXTURE_CUBE, IR_TEXTURE_3D, IR_TEXTURE_RECTANGLE,
                                      IR_TEXTURE_2D, IR_TEXTURE_1D};
    const gl_fixed_unit *unit = &context->legacy.texture.units[number];
    size_t index = 0;
    while (index < BASE_COUNT(targets) && !unit->enabled_targets[targets[index]]) {
        index++;
    }
    GLenum base = index < BASE_COUNT(targets)
                      ? gl_image_base_format(context, number, targets[index])
                      : GL_NONE;
    if (base == GL_NONE) {
        return;
    }

    key->base_format = (uint16_t)base;
    key->target = targets[index];
    key->compares = compares(context, number, key->target);
    for (size_t is_alpha = 0; is_alpha < 2; is_alpha++) {
        key->combiners[is_alpha] =
            unit->mode == GL_COMBINE
                ? combiner_as_given(&unit->combiners[is_alpha])
                : combiner_for_mode(unit->mode, base, is_alpha ? GL_SRC_ALPHA : GL_SRC_COLOR);
    }
}

static const format_layout *color_layout(const gl_context *context, size_t target) {
    const render_image *image = context->draw.render.framebuffer.colors[target].image;
    return image ? &format_layouts[image->shape.format] : NULL;
}

static bool clamping_applies(const gl_context *context, GLenum clamping) {
    bool are_all_fixed = true;
    for (size_t target = 0; target < IR_MAX_COLORS; target++) {
        const format_layout *layout = color_layout(context, target);
        are_all_fixed &= !layout || layout->channels[0].number != FORMAT_FLOAT;
    }
    return clamping == GL_FIXED_ONLY ? are_all_fixed : clamping == GL_TRUE;
}

bool gl_clamps_fragment_colors(gl_context *context) {
    if (gl_dirty_bits(context) & GL_DIRTY_FRAMEBUFFER) {
        gl_draw_update(context);
    }
    return clamping_applies(context, context->legacy.color.fragment_clamping);
}

void gl_find_fragment_key(gl_context *context, gl_fragment_key *key) {
    const gl_legacy_state *legacy = &context->legacy;
    memset(key, 0, sizeof *key);
    for (uint32_t unit = 0; unit < GLSL_MAX_FIXED_TEXTURES; unit++) {
        find_unit(context, unit, &key->units[unit]);
    }
    bool is_lit = legacy->lighting.is_enabled && !context->program.stages[IR_STAGE_VERTEX];
    key->fog_mode = legacy->fog.is_enabled ? (uint16_t)legacy->fog.mode : 0;
    key->sums_colors = is_lit ? legacy->lighting.color_control == GL_SEPARATE_SPECULAR_COLOR
                              : legacy->fog.sums_colors;
    key->clamps = clamping_applies(context, context->legacy.color.fragment_clamping);
}

/* Polygons become lines or points only if every face that is not culled does. */
static ir_primitive rasterised_as(const render_raster_state *raster, ir_primitive assembled) {
    static const uint8_t by_mode[] = {IR_TRIANGLES, IR_LINES, IR_POINTS};
    geometry_polygon_mode front = raster->polygon_modes[raster->culls[0]];
    geometry_polygon_mode back = raster->polygon_modes[!raster->culls[1]];
    return assembled == IR_TRIANGLES && front == back ? by_mode[front] : assembled;
}

static uint8_t bits_of(const bool flags[8]) {
    uint32_t bits = 0;
    for (uint32_t index = 0; index < 8; index++) {
        bits |= (uint32_t)flags[index] << index;
    }
    return (uint8_t)bits;
}

static void find_rasterisation(const gl_context *context, const gl_draw_purpose *purpose,
                               gl_adapter_key *key) {
    const gl_legacy_state *legacy = &context->legacy;
    const render_raster_state *raster = &context->draw.render.raster;
    ir_primitive drawn = rasterised_as(raster, purpose->assembled);
    bool multisamples = raster->multisamples && context->draw.render.framebuffer.samples > 1;
    key->stipples_polygons = drawn == IR_TRIANGLES && legacy->stipples_polygons;
    key->stipples_lines = drawn == IR_LINES && legacy->line.is_stippled;
    if (drawn == IR_POINTS && legacy->point.makes_sprites) {
        key->sprite_coordinates = bits_of(legacy->point.replaces_coordinates);
    } else if (drawn == IR_POINTS) {
        key->smooths_points = legacy->point.is_smooth && !multisamples;
    }
}

bool gl_colors_are_two_sided(const gl_context *context) {
    const gl_legacy_state *legacy = &context->legacy;
    return context->program.stages[IR_STAGE_VERTEX]
               ? legacy->has_two_sided_programs
               : legacy->lighting.is_enabled && legacy->lighting.is_two_sided;
}

static void find_vertex_steps(const gl_context *context, const gl_draw_purpose *purpose,
                              gl_adapter_key *key) {
    const gl_legacy_state *legacy = &context->legacy;
    const render_raster_state *raster = &context->draw.render.raster;
    key->clamps_vertex_colors = clamping_applies(context, legacy->lighting.vertex_clamping);
    key->clip_planes = raster->clip_distances;
    key->is_flat = legacy->lighting.shade_model == GL_FLAT;
    key->is_two_sided = gl_colors_are_two_sided(context) && purpose->assembled == IR_TRIANGLES;
    key->has_edge_flags =
        purpose->assembled == IR_TRIANGLES &&
        (raster->polygon_modes[0] != GEOMETRY_FILL || raster->polygon_modes[1] != GEOMETRY_FILL);
}

/* An unsigned fixed-point target clamps for itself, and an integer one is never clamped. */
static void find_color_steps(const gl_context *context, gl_adapter_key *key) {
    const gl_color_group *color = &context->legacy.color;
    bool clamps = clamping_applies(context, context->legacy.color.fragment_clamping);
    for (uint32_t target = 0; clamps && target < IR_MAX_COLORS; target++) {
        const format_layout *layout = color_layout(context, target);
        bool needs_clamp =
            layout && !format_is_integer(layout) && layout->channels[0].number != FORMAT_UNORM;
        key->clamped_targets |= (uint8_t)(needs_clamp << target);
    }

    const format_layout *first = color_layout(context, 0);
    if (color->tests_alpha && color->alpha_function != GL_ALWAYS &&
        !(first && format_is_integer(first))) {
        key->alpha_function = (uint16_t)color->alpha_function;
        key->clamps_alpha = clamps;
        key->rounds_alpha = clamps && first && first->channels[0].number == FORMAT_UNORM &&
                            first->channels[0].bits == 8;
    }
}

void gl_find_adapter_key(gl_context *context, const gl_draw_purpose *purpose, gl_adapter_key *key) {
    memset(key, 0, sizeof *key);
    key->is_observed = purpose->finds_raster_position || context->legacy.render_mode != GL_RENDER;
    if (!key->is_observed) {
        find_color_steps(context, key);
    }
    if (!purpose->passes_fragments) {
        find_vertex_steps(context, purpose, key);
    }
    if (!purpose->passes_fragments && !key->is_observed) {
        find_rasterisation(context, purpose, key);
    }
}
