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
    case GL_CLAMP:
        return ROUTINE_WRAP_CLAMP;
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
static bool can_sample(const gl_context *context, const gl_texture *texture,
                       const gl_format *format, gl_chain chain, const gl_sampling *sampling) {
    if (texture->target == IR_TEXTURE_RECTANGLE && !gl_sampling_suits_rectangle(sampling)) {
        return false;
    }
    bool is_nearest =
        sampling->mag_filter == GL_NEAREST &&
        (sampling->min_filter == GL_NEAREST || sampling->min_filter == GL_NEAREST_MIPMAP_NEAREST);
    bool is_plain_es_depth = context->profile == GL_PROFILE_ES && !gl_format_is_color(format) &&
                             !(format->flags & GL_FORMAT_UNSIZED) &&
                             sampling->compare_mode == GL_NONE;
    return (chain.has_all_mipmaps || !gl_filter_uses_mipmaps(sampling->min_filter)) &&
           (is_nearest || !(gl_format_is_integer(format) || is_plain_es_depth));
}

/* The base format that a texture's values are read as. */
static GLenum base_when_sampled(const gl_context *context, const gl_texture *texture,
                                const gl_format *format) {
    if (gl_format_is_color(format)) {
        return format->base;
    }
    bool starts_as_luminance =
        context->profile == GL_PROFILE_COMPATIBILITY ||
        (context->profile == GL_PROFILE_ES && (format->flags & GL_FORMAT_UNSIZED));
    GLenum initial = starts_as_luminance ? GL_LUMINANCE : GL_RED;
    return texture->legacy.depth_mode ? texture->legacy.depth_mode : initial;
}

/* Where a base format has one of the values that a swizzle may name. A channel that it lacks is a
 * constant, even in the border. `alpha` is the channel that holds its alpha, if it has any. */
static routine_swizzle source_in(GLenum base, routine_swizzle alpha, GLenum source) {
    bool is_grey = base == GL_LUMINANCE || base == GL_LUMINANCE_ALPHA || base == GL_INTENSITY;
    bool has_alpha = base == GL_RGBA || base == GL_ALPHA || base == GL_LUMINANCE_ALPHA;
    if (source == GL_ZERO || source == GL_ONE) {
        return source == GL_ONE ? ROUTINE_SWIZZLE_ONE : ROUTINE_SWIZZLE_ZERO;
    }
    if (source == GL_ALPHA && base != GL_INTENSITY) {
        return has_alpha ? alpha : ROUTINE_SWIZZLE_ONE;
    }
    uint32_t channel = source - GL_RED;
    uint32_t count = base == GL_ALPHA ? 0 : base == GL_RED ? 1 : base == GL_RG ? 2 : 3;
    return is_grey           ? ROUTINE_SWIZZLE_RED
           : channel < count ? (routine_swizzle)channel
                             : ROUTINE_SWIZZLE_ZERO;
}

/* Alpha is the last channel that the storage has: of a depth, or in a buffer, not the fourth. */
static void describe_swizzle(const gl_texture *texture, GLenum base, render_texture *description) {
    routine_swizzle alpha = ROUTINE_SWIZZLE_ALPHA;
    while (alpha && !format_layouts[description->format].channels[alpha].bits) {
        alpha--;
    }
    for (uint32_t channel = 0; channel < 4; channel++) {
        description->sampler.swizzle[channel] =
            (uint8_t)source_in(base, alpha, texture->swizzle[channel]);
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

static void describe_filters(const gl_sampling *sampling, GLfloat unit_bias,
                             render_texture *description) {
    routine_sampler *sampler = &description->sampler;
    sampler->magnify = (uint8_t)filter_within_level(sampling->mag_filter);
    sampler->minify = (uint8_t)filter_within_level(sampling->min_filter);
    if (description->level_count > 1) {
        sampler->between_levels = (uint8_t)filter_between_levels(sampling->min_filter);
    }

    GLfloat bias = sampling->lod_bias + unit_bias;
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
        description->format = gl_format_buffer_storage(format);
        describe_swizzle(texture, format->base, description);
    }
    return texture->buffer;
}

/* NULL if the texture is not complete, as this unit samples it. */
static const gl_image *complete_base(gl_context *context, uint32_t unit, gl_texture *texture) {
    gl_chain chain = gl_texture_validate(context, texture);
    if (!chain.level_count) {
        return NULL;
    }
    const gl_image *base = gl_texture_image(texture, texture->base_level, 0);
    bool is_complete = gl_target_traits_of(texture)->is_multisample ||
                       can_sample(context, texture, base->shape.format, chain,
                                  gl_sampling_of_unit(context, unit, texture));
    return is_complete ? base : NULL;
}

GLenum gl_image_base_format(gl_context *context, uint32_t unit, ir_texture_target target) {
    gl_texture *texture = gl_texture_of_unit(context, unit, target);
    const gl_image *base = complete_base(context, unit, texture);
    return base ? base_when_sampled(context, texture, base->shape.format) : GL_NONE;
}

static void describe_images(gl_context *context, uint32_t unit, gl_texture *texture,
                            const glsl_reflected_type *type, render_texture *description) {
    const gl_image *base = complete_base(context, unit, texture);
    if (!base) {
        return;
    }
    const gl_format *format = base->shape.format;
    description->image = base->surface.image;
    description->base_level = base->surface.level;
    description->level_count = texture->chain.level_count;
    description->format = base->surface.image->shape.format;
    /* A look-up that gives one number gives red, which would be zero in the depth mode GL_ALPHA. */
    GLenum sampled = base_when_sampled(context, texture, format);
    bool needs_red = sampled == GL_ALPHA && type->compares_to_scalar;
    describe_swizzle(texture, needs_red ? GL_INTENSITY : sampled, description);

    if (!gl_target_traits_of(texture)->is_multisample) {
        const gl_sampling *sampling = gl_sampling_of_unit(context, unit, texture);
        describe_filters(sampling, context->legacy.texture.lod_biases[unit], description);
        describe_wraps(context, texture, sampling, &description->sampler);
        describe_comparison(sampling, format, type->is_shadow, &description->sampler);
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
    describe_images(context, unit, texture, type, description);
    return NULL;
}
