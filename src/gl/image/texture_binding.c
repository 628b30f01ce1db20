/* Tells the renderer what a shader's sampler reads from a texture unit.
 *
 * Routines are compiled for each routine_sampler, so state that cannot affect the result is left at
 * zero: two textures that behave alike then share their code. */
#include "gl/context.h"

static routine_wrap wrap_of(GLenum wrap) {
    switch (wrap) {
    case GL_REPEAT:
        return ROUTINE_WRAP_REPEAT;
    case GL_MIRRORED_REPEAT:
        return ROUTINE_WRAP_MIRRORED_REPEAT;
    case GL_CLAMP_TO_EDGE:
        return ROUTINE_WRAP_CLAMP_TO_EDGE;
    case GL_CLAMP_TO_BORDER:
        return ROUTINE_WRAP_CLAMP_TO_BORDER;
    default:
        return ROUTINE_WRAP_MIRROR_CLAMP_TO_EDGE;
    }
}

static routine_filter filter_within_level(GLenum filter) {
    bool is_linear = filter == GL_LINEAR || filter == GL_LINEAR_MIPMAP_NEAREST ||
                     filter == GL_LINEAR_MIPMAP_LINEAR;
    return is_linear ? ROUTINE_FILTER_LINEAR : ROUTINE_FILTER_NEAREST;
}

static routine_filter filter_between_levels(GLenum filter) {
    if (!gl_filter_uses_mipmaps(filter)) {
        return ROUTINE_FILTER_NONE;
    }
    bool is_linear = filter == GL_NEAREST_MIPMAP_LINEAR || filter == GL_LINEAR_MIPMAP_LINEAR;
    return is_linear ? ROUTINE_FILTER_LINEAR : ROUTINE_FILTER_NEAREST;
}

/* What section 3.9.14 asks of the sampling state. */
static bool can_sample(const gl_texture *texture, const gl_format *format, gl_chain chain,
                       const gl_sampling *sampling) {
    if (texture->target == IR_TEXTURE_RECTANGLE && !gl_sampling_suits_rectangle(sampling)) {
        return false;
    }
    bool is_nearest =
        sampling->mag_filter == GL_NEAREST &&
        (sampling->min_filter == GL_NEAREST || sampling->min_filter == GL_NEAREST_MIPMAP_NEAREST);
    return (chain.has_all_mipmaps || !gl_filter_uses_mipmaps(sampling->min_filter)) &&
           (is_nearest || !gl_format_is_integer(format));
}

/* A channel that the base format lacks is a constant, even in the border. Depth is in red. */
static void describe_swizzle(const GLenum swizzle[4], const gl_format *format,
                             routine_sampler *sampler) {
    for (uint32_t channel = 0; channel < 4; channel++) {
        GLenum source = swizzle[channel];
        bool is_constant = source == GL_ZERO || source == GL_ONE;
        if (source == GL_RED || (!is_constant && gl_format_has(format, source - GL_RED))) {
            sampler->swizzle[channel] = (uint8_t)(ROUTINE_SWIZZLE_RED + source - GL_RED);
        } else {
            bool is_one = source == GL_ONE || source == GL_ALPHA;
            sampler->swizzle[channel] = is_one ? ROUTINE_SWIZZLE_ONE : ROUTINE_SWIZZLE_ZERO;
        }
    }
}

static void describe_wraps(const gl_context *context, const gl_texture *texture,
                           const gl_sampling *sampling, routine_sampler *sampler) {
    const gl_target_traits *traits = gl_target_traits_of(texture);
    bool is_cube = texture->target == IR_TEXTURE_CUBE || texture->target == IR_TEXTURE_CUBE_ARRAY;
    bool is_seamless = is_cube && context->image.has_seamless_cubes;
    for (uint32_t axis = 0; axis + traits->is_array < traits->dimensions; axis++) {
        sampler->wrap[axis] =
            (uint8_t)wrap_of(is_seamless ? GL_CLAMP_TO_EDGE : sampling->wraps[axis]);
    }
    sampler->is_seamless = is_seamless && (sampler->magnify == ROUTINE_FILTER_LINEAR ||
                                           sampler->minify == ROUTINE_FILTER_LINEAR);
}

static void describe_filters(const gl_sampling *sampling, render_texture *description) {
    routine_sampler *sampler = &description->sampler;
    sampler->magnify = (uint8_t)filter_within_level(sampling->mag_filter);
    sampler->minify = (uint8_t)filter_within_level(sampling->min_filter);
    if (description->level_count > 1) {
        sampler->between_levels = (uint8_t)filter_between_levels(sampling->min_filter);
    }

    GLfloat bias = sampling->lod_bias;
    description->lod_bias = bias > GL_LIMIT_LOD_BIAS    ? GL_LIMIT_LOD_BIAS
                            : bias < -GL_LIMIT_LOD_BIAS ? -GL_LIMIT_LOD_BIAS
                                                        : bias;
    description->min_lod = sampling->min_lod;
    description->max_lod = sampling->max_lod;
    description->max_anisotropy = sampling->max_anisotropy;
    description->border = sampling->border;
}

/* The result is undefined unless the shader and the state agree about comparing, so then the texel
 * itself is returned. */
static void describe_comparison(const gl_sampling *sampling, const gl_format *format,
                                bool is_shadow, routine_sampler *sampler) {
    if (is_shadow && sampling->compare_mode != GL_NONE &&
        gl_format_has(format, GL_COMPONENT_DEPTH)) {
        sampler->compares = true;
        sampler->compare = (uint8_t)(ROUTINE_NEVER + sampling->compare_function - GL_NEVER);
    }
}

static gl_buffer *describe_buffer(gl_texture *texture, render_texture *description) {
    if (texture->buffer) {
        const gl_format *format = texture->images[0].shape.format;
        description->buffer = texture->buffer->storage;
        description->format = gl_format_storage(format);
        describe_swizzle(texture->swizzle, format, &description->sampler);
    }
    return texture->buffer;
}

static void describe_images(gl_context *context, gl_texture *texture, const gl_sampling *sampling,
                            bool is_shadow, render_texture *description) {
    gl_chain chain = gl_texture_validate(context, texture);
    if (!chain.level_count) {
        return;
    }
    const gl_image *base = gl_texture_image(texture, texture->base_level, 0);
    const gl_format *format = base->shape.format;
    bool is_filtered = !gl_target_traits_of(texture)->is_multisample;
    if (is_filtered && !can_sample(texture, format, chain, sampling)) {
        return;
    }

    description->image = base->surface.image;
    description->base_level = base->surface.level;
    description->level_count = chain.level_count;
    description->format = base->surface.image->shape.format;
    describe_swizzle(texture->swizzle, format, &description->sampler);
    if (is_filtered) {
        describe_filters(sampling, description);
        describe_wraps(context, texture, sampling, &description->sampler);
        describe_comparison(sampling, format, is_shadow, &description->sampler);
    }
}

gl_buffer *gl_image_describe_texture(gl_context *context, uint32_t unit,
                                     const glsl_reflected_type *type, render_texture *description) {
    gl_texture *texture = gl_texture_of_unit(context, unit, type->target);
    /* Until the texture proves complete: the one in (0, 0, 0, 1) is of the sampler's own type. */
    description->format = type->scalar == GLSL_FLOAT ? FORMAT_NONE : FORMAT_R8_UINT;
    if (type->target == IR_TEXTURE_BUFFER) {
        return describe_buffer(texture, description);
    }
    const gl_sampler *sampler = context->image.units[unit].sampler;
    describe_images(context, texture, sampler ? &sampler->sampling : &texture->sampling,
                    type->is_shadow, description);
    return NULL;
}

GLenum gl_image_base_format(gl_context *context, uint32_t unit, ir_texture_target target) {
    render_texture description = {0};
    gl_image_describe_texture(context, unit, &(glsl_reflected_type){.target = target},
                              &description);
    if (!description.image) {
        return GL_NONE;
    }
    gl_texture *texture = gl_texture_of_unit(context, unit, target);
    const gl_format *format = gl_texture_image(texture, texture->base_level, 0)->shape.format;
    return gl_format_has(format, GL_COMPONENT_DEPTH) ? GL_LUMINANCE : format->base;
}
