/* Splits a texture into a key and data. State that cannot change a result is left out of the key,
 * so that it makes no new routines. */
#include "render/texture.h"

#include "format/number.h"

#include <math.h>

/* What an empty buffer texture's lanes load, before their results are replaced. */
static const uint8_t no_texels[16];

static void describe_buffer(const render_texture *texture, const uint8_t *bytes, size_t size,
                            routine_texture_data *data) {
    data->texel_count = bytes ? (uint32_t)(size / format_layouts[texture->format].size) : 0;
    data->pixels = data->texel_count ? bytes : no_texels;
}

static void describe_levels(const render_texture *texture, routine_texture_data *data) {
    const render_image *image = texture->image;
    const render_level *levels = image->levels + texture->base_level;
    data->pixels = image->pixels;
    data->samples = image->shape.samples;
    data->sample_stride = levels->sample_stride;
    data->size[0] = levels->width;
    data->size[1] = levels->height;
    data->size[2] = levels->layers;
    data->last_level = texture->level_count - 1;
    for (uint32_t i = 0; i < texture->level_count; i++) {
        data->levels[i] =
            (routine_texture_level){levels[i].pitch, levels[i].offset, levels[i].layer_stride, 0};
    }
}

static void describe_detail(const render_texture *texture, routine_texture_data *data) {
    data->lod_bias = texture->lod_bias;
    data->lowest_level = format_clamp(texture->min_lod, 0, (float)data->last_level);
    data->highest_level = format_clamp(texture->max_lod, 0, (float)data->last_level);
    if (texture->max_lod <= 0) {
        data->magnifies_up_to = INFINITY;
    } else if (texture->min_lod > 0) {
        data->magnifies_up_to = NAN;
    }
    data->max_anisotropy = ceilf(format_clamp(texture->max_anisotropy, 1, ROUTINE_MAX_ANISOTROPY));
}

static void describe_filters(const render_texture *texture, const routine_texture_data *data,
                             routine_texture_key *key) {
    const routine_sampler *sampler = &texture->sampler;
    const format_layout *layout = &format_layouts[texture->format];
    /* Integers cannot be blended. */
    uint8_t most = format_is_integer(layout) ? ROUTINE_FILTER_NEAREST : ROUTINE_FILTER_LINEAR;
    key->sampler.magnify = (uint8_t)base_min(sampler->magnify, most);
    key->sampler.minify = (uint8_t)base_min(sampler->minify, most);
    if (texture->level_count > 1) {
        key->sampler.between_levels = (uint8_t)base_min(sampler->between_levels, most);
    }
    key->is_anisotropic = data->max_anisotropy > 1 && key->sampler.minify == ROUTINE_FILTER_LINEAR;

    if (sampler->compares && (layout->flags & FORMAT_DEPTH)) {
        key->sampler.compares = true;
        key->sampler.compare = sampler->compare;
    }
}

static void describe_wraps(const render_texture *texture, ir_texture_target target,
                           routine_texture_key *key, routine_texture_data *data) {
    key->sampler.is_seamless = routine_is_cube(target) && texture->sampler.is_seamless;
    for (uint32_t axis = 0; axis < routine_texture_dimensions(target); axis++) {
        routine_wrap wrap =
            key->sampler.is_seamless ? ROUTINE_WRAP_CLAMP_TO_EDGE : texture->sampler.wrap[axis];
        key->sampler.wrap[axis] = (uint8_t)wrap;

        uint32_t last = data->size[axis] - 1;
        bool repeats = wrap == ROUTINE_WRAP_REPEAT || wrap == ROUTINE_WRAP_MIRRORED_REPEAT;
        if (repeats && (last & (last + 1)) == 0) {
            key->power_of_two |= (uint8_t)(1U << axis);
        }
        if (wrap == ROUTINE_WRAP_CLAMP_TO_BORDER || wrap == ROUTINE_WRAP_CLAMP) {
            format_pack(&format_layouts[texture->format], &texture->border, data->border);
        }
    }
}

void render_texture_describe(const render_texture *texture, ir_texture_target target,
                             const uint8_t *bytes, size_t size, routine_texture_key *key,
                             routine_texture_data *data) {
    memset(key, 0, sizeof *key);
    memset(data, 0, sizeof *data);
    key->is_integer = format_is_integer(&format_layouts[texture->format]);
    if (target == IR_TEXTURE_BUFFER ? !texture->buffer : !texture->image) {
        return;
    }

    key->format = (uint8_t)texture->format;
    memcpy(key->sampler.swizzle, texture->sampler.swizzle, sizeof key->sampler.swizzle);
    if (target == IR_TEXTURE_BUFFER) {
        describe_buffer(texture, bytes, size, data);
        return;
    }
    describe_levels(texture, data);
    describe_detail(texture, data);
    describe_filters(texture, data, key);
    describe_wraps(texture, target, key, data);
}
