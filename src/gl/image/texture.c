/* Textures: their targets, names and bindings (sections 3.9.1 and 3.9.7). */
#include "gl/context.h"
#include "gl/es/images.h"

enum {
    SIDE = GL_LIMIT_IMAGE_SIDE,
    VOLUME_SIDE = GL_LIMIT_VOLUME_SIDE,
    LAYERS = GL_LIMIT_LAYERS,
    LEVELS = FORMAT_MAX_LEVELS,
    VOLUME_LEVELS = 12,
};

_Static_assert(1 << (LEVELS - 1) == SIDE && 1 << (VOLUME_LEVELS - 1) == VOLUME_SIDE,
               "the last level of the largest texture is one pixel");

#define NAMES(name) GL_TEXTURE_##name, GL_PROXY_TEXTURE_##name, GL_TEXTURE_BINDING_##name

const gl_target_traits gl_targets[IR_TEXTURE_TARGET_COUNT] = {
    [IR_TEXTURE_1D] = {NAMES(1D), 1, LEVELS, .largest = {SIDE, 1, 1}},
    [IR_TEXTURE_2D] = {NAMES(2D), 2, LEVELS, .takes_compression = true, .largest = {SIDE, SIDE, 1}},
    [IR_TEXTURE_3D] = {NAMES(3D), 3, VOLUME_LEVELS,
                       .largest = {VOLUME_SIDE, VOLUME_SIDE, VOLUME_SIDE}},
    [IR_TEXTURE_CUBE] = {NAMES(CUBE_MAP), 2, LEVELS, .takes_compression = true,
                         .largest = {SIDE, SIDE, 1}},
    [IR_TEXTURE_RECTANGLE] = {NAMES(RECTANGLE), 2, 1, .largest = {SIDE, SIDE, 1}},
    [IR_TEXTURE_1D_ARRAY] = {NAMES(1D_ARRAY), 2, LEVELS, .is_array = true,
                             .largest = {SIDE, 1, LAYERS}},
    [IR_TEXTURE_2D_ARRAY] = {NAMES(2D_ARRAY), 3, LEVELS, .is_array = true,
                             .takes_compression = true, .largest = {SIDE, SIDE, LAYERS}},
    [IR_TEXTURE_CUBE_ARRAY] = {NAMES(CUBE_MAP_ARRAY), 3, LEVELS, .is_array = true,
                               .takes_compression = true, .largest = {SIDE, SIDE, LAYERS}},
    [IR_TEXTURE_BUFFER] = {GL_TEXTURE_BUFFER, GL_NONE, GL_TEXTURE_BINDING_BUFFER, 0, 1,
                           .largest = {GL_LIMIT_BUFFER_TEXELS, 1, 1}},
    [IR_TEXTURE_2D_MULTISAMPLE] = {NAMES(2D_MULTISAMPLE), 2, 1, .is_multisample = true,
                                   .largest = {SIDE, SIDE, 1}},
    [IR_TEXTURE_2D_MULTISAMPLE_ARRAY] = {NAMES(2D_MULTISAMPLE_ARRAY), 3, 1, .is_array = true,
                                         .is_multisample = true, .largest = {SIDE, SIDE, LAYERS}},
};

bool gl_binding_target_find(GLenum name, ir_texture_target *target) {
    for (*target = 0; *target < IR_TEXTURE_TARGET_COUNT; ++*target) {
        if (gl_targets[*target].name == name) {
            return true;
        }
    }
    return false;
}

bool gl_target_find(GLenum name, gl_target_name *found) {
    uint32_t face = name - GL_TEXTURE_CUBE_MAP_POSITIVE_X;
    if (face < GL_CUBE_FACES) {
        *found = (gl_target_name){.target = IR_TEXTURE_CUBE, .face = face};
        return true;
    }
    for (ir_texture_target target = 0; name != GL_NONE && target < IR_TEXTURE_TARGET_COUNT;
         target++) {
        if (gl_targets[target].name == name || gl_targets[target].proxy == name) {
            *found = (gl_target_name){.target = target,
                                      .is_proxy = gl_targets[target].proxy == name,
                                      .is_whole_cube = name == GL_TEXTURE_CUBE_MAP};
            return true;
        }
    }
    return false;
}

bool gl_check_level(gl_context *context, ir_texture_target target, GLint level) {
    return gl_check_not_negative(context, "level", level) &&
           gl_check_index(context, "level", level, gl_targets[target].levels);
}

static bool passes_filter(const gl_target_name *name, uint32_t filter) {
    const gl_target_traits *traits = &gl_targets[name->target];
    uint32_t dimensions = filter & GL_TAKES_DIMENSIONS;
    bool is_cube = name->target == IR_TEXTURE_CUBE && !name->is_proxy;
    if ((is_cube && name->is_whole_cube != !!(filter & GL_TAKES_WHOLE_TEXTURE)) ||
        (name->is_proxy && !(filter & GL_TAKES_PROXY))) {
        return false;
    }
    return (filter & GL_TAKES_ANY_IMAGE) ||
           (name->target != IR_TEXTURE_BUFFER &&
            (!dimensions || dimensions == traits->dimensions) &&
            traits->is_multisample == !!(filter & GL_TAKES_ONLY_MULTISAMPLE));
}

bool gl_slot_find(gl_context *context, GLenum target, GLint level, uint32_t filter, gl_slot *slot) {
    gl_target_name name;
    if (!gl_target_find(target, &name) || !passes_filter(&name, filter) ||
        (name.is_proxy && context->profile == GL_PROFILE_ES) || gl_es_lacks(context, target)) {
        return gl_fail(context, BAD_ENUM, "target", target);
    }
    *slot = (gl_slot){
        .texture = name.is_proxy ? context->image.proxies[name.target]
                                 : gl_active_texture_of(context, name.target),
        .level = level,
        .face = name.face,
        .is_proxy = name.is_proxy,
    };
    return gl_check_level(context, name.target, level);
}

static size_t size_of_texture(ir_texture_target target) {
    return sizeof(gl_texture) +
           sizeof(gl_image) * gl_targets[target].levels * gl_target_faces(target);
}

static void destroy_texture(void *object) {
    gl_texture *texture = object;
    gl_texture_free_storage(texture);
    gl_object_release(texture->buffer);
}

/* Passes on NULL. */
static gl_texture *start_texture(gl_texture *texture, ir_texture_target target) {
    if (!texture) {
        return NULL;
    }
    texture->target = target;
    texture->sampling = gl_initial_sampling;
    texture->legacy.priority = 1;
    gl_texture_set_level_range(texture, 0, 1000);
    for (uint32_t channel = 0; channel < 4; channel++) {
        texture->swizzle[channel] = GL_RED + channel;
    }

    if (target == IR_TEXTURE_RECTANGLE) {
        texture->sampling.min_filter = GL_LINEAR;
        for (uint32_t axis = 0; axis < 3; axis++) {
            texture->sampling.wraps[axis] = GL_CLAMP_TO_EDGE;
        }
    } else if (target == IR_TEXTURE_BUFFER) {
        texture->images[0].shape.format = gl_format_find(GL_R8);
    }
    return texture;
}

gl_texture *gl_texture_allocate(ir_texture_target target) {
    return start_texture(gl_object_allocate(size_of_texture(target), destroy_texture), target);
}

gl_texture *gl_texture_of_unit(const gl_context *context, uint32_t unit, ir_texture_target target) {
    gl_texture *bound = context->image.units[unit].textures[target];
    return bound ? bound : context->image.default_textures[target];
}

const gl_sampling *gl_sampling_of_unit(const gl_context *context, uint32_t unit,
                                       const gl_texture *texture) {
    const gl_sampler *sampler = context->image.units[unit].sampler;
    return sampler ? &sampler->sampling : &texture->sampling;
}

gl_texture *gl_active_texture_of(const gl_context *context, ir_texture_target target) {
    return gl_texture_of_unit(context, context->image.active_unit, target);
}

GL_LOCK_FREE void gl_active_texture(gl_context *context, GLenum texture) {
    if (texture - GL_TEXTURE0 < GL_LIMIT_TEXTURE_UNITS) {
        context->image.active_unit = texture - GL_TEXTURE0;
    } else {
        gl_fail(context, BAD_ENUM, "texture", texture);
    }
}

void gl_gen_textures(gl_context *context, GLsizei n, GLuint *textures) {
    gl_names_generate(context, GL_KIND_TEXTURE, n, textures);
}

static void bind(gl_context *context, uint32_t unit, ir_texture_target target,
                 gl_texture *texture) {
    gl_texture **binding = &context->image.units[unit].textures[target];
    if (*binding != texture) {
        gl_object_bind(binding, texture);
        context->dirty |= GL_DIRTY_TEXTURES;
    }
}

static void unbind_texture(gl_context *context, void *object) {
    const gl_texture *texture = object;
    for (uint32_t unit = 0; unit < GL_LIMIT_TEXTURE_UNITS; unit++) {
        if (context->image.units[unit].textures[texture->target] == texture) {
            bind(context, unit, texture->target, NULL);
        }
    }
    gl_reset_image_units(context, texture);
    gl_detach_from_bound_framebuffers(context, texture);
}

void gl_delete_textures(gl_context *context, GLsizei n, const GLuint *textures) {
    gl_names_delete(context, GL_KIND_TEXTURE, n, textures, unbind_texture);
    gl_draw_release_images(&context->draw, gl_dirty_bits(context));
}

GLboolean gl_is_texture(gl_context *context, GLuint texture) {
    return gl_object_find(context, GL_KIND_TEXTURE, texture) != NULL;
}

/* The texture that a name has or now gets. NULL if it reports an error. */
static gl_texture *texture_for_binding(gl_context *context, GLuint name, ir_texture_target target) {
    gl_texture *texture = gl_object_find(context, GL_KIND_TEXTURE, name);
    if (!texture) {
        size_t size = size_of_texture(target);
        return start_texture(
            gl_object_create(context, GL_KIND_TEXTURE, name, size, destroy_texture), target);
    }
    if (texture->target != target) {
        gl_fail(context, TEXTURE_TARGET_DIFFERS, name, gl_target_traits_of(texture)->name);
        return NULL;
    }
    return texture;
}

void gl_bind_texture(gl_context *context, GLenum target, GLuint texture) {
    ir_texture_target found;
    if (!gl_binding_target_find(target, &found) || gl_es_lacks(context, target)) {
        gl_fail(context, BAD_ENUM, "target", target);
        return;
    }
    gl_texture *object = texture ? texture_for_binding(context, texture, found) : NULL;
    if (object || !texture) {
        bind(context, context->image.active_unit, found, object);
    }
}

static void attach_buffer(gl_context *context, gl_texture *texture, GLenum internal_format,
                          GLuint name) {
    const gl_format *format = gl_format_offered(context, internal_format);
    gl_buffer *buffer = gl_object_find(context, GL_KIND_BUFFER, name);
    if (!format || !(format->flags & GL_FORMAT_BUFFER)) {
        gl_fail(context, BAD_ENUM, "internalformat", internal_format);
    } else if (name && !buffer) {
        gl_fail(context, NO_SUCH_OBJECT, name, "buffer");
    } else {
        gl_object_bind(&texture->buffer, buffer);
        texture->images[0].shape.format = format;
        gl_mark_shared(context, GL_DIRTY_TEXTURES);
    }
}

void gl_tex_buffer(gl_context *context, GLenum target, GLenum internalformat, GLuint buffer) {
    if (target == GL_TEXTURE_BUFFER) {
        attach_buffer(context, gl_active_texture_of(context, IR_TEXTURE_BUFFER), internalformat,
                      buffer);
    } else {
        gl_fail(context, BAD_ENUM, "target", target);
    }
}

static void generate_mipmaps(gl_context *context, gl_texture *texture) {
    if (texture->base_level >= texture->max_level) {
        return;
    }
    if (!gl_texture_has_level(texture, texture->base_level)) {
        if (texture->target == IR_TEXTURE_CUBE) {
            gl_fail(context, CUBE_NOT_COMPLETE);
        } else {
            gl_fail(context, NO_BASE_LEVEL, texture->base_level);
        }
        return;
    }
    const gl_format *format = gl_texture_image(texture, texture->base_level, 0)->shape.format;
    if (gl_format_is_integer(format) || gl_format_has(format, GL_COMPONENT_STENCIL) ||
        (context->profile == GL_PROFILE_ES && !gl_es_can_make_mipmaps(format))) {
        gl_fail(context, NOT_FILTERABLE, format->name);
    } else {
        gl_texture_build_mipmaps(context, texture);
    }
}

void gl_generate_mipmap(gl_context *context, GLenum target) {
    ir_texture_target found;
    if (gl_binding_target_find(target, &found) && !gl_es_lacks(context, target) &&
        gl_targets[found].levels > 1) {
        generate_mipmaps(context, gl_active_texture_of(context, found));
    } else {
        gl_fail(context, BAD_ENUM, "target", target);
    }
}
