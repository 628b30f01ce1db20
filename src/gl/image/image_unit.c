/* Image units: their bindings, and what a shader's image reaches through one (section 3.9.20). */
#include "gl/context.h"

static void set_unit(gl_context *context, uint32_t index, const gl_image_unit *state) {
    gl_image_unit *unit = &context->image.image_units[index];
    gl_object_bind(&unit->texture, state->texture);
    *unit = *state;
    context->dirty |= GL_DIRTY_TEXTURES;
}

void gl_reset_image_units(gl_context *context, const gl_texture *texture) {
    gl_image_unit initial = {.access = GL_READ_ONLY, .format = gl_format_find(GL_R8)};
    for (uint32_t index = 0; index < GLSL_IMAGE_UNITS; index++) {
        if (context->image.image_units[index].texture == texture) {
            set_unit(context, index, &initial);
        }
    }
}

void gl_bind_image_texture(gl_context *context, GLuint unit, GLuint texture, GLint level,
                           GLboolean layered, GLint layer, GLenum access, GLenum format) {
    if (!gl_check_index(context, "unit", unit, GLSL_IMAGE_UNITS) ||
        !gl_check_not_negative(context, "level", level) ||
        !gl_check_not_negative(context, "layer", layer)) {
        return;
    }
    gl_image_unit state = {
        .texture = gl_object_find(context, GL_KIND_TEXTURE, texture),
        .level = level,
        .layer = layer,
        .is_layered = layered,
        .access = access,
        .format = gl_format_find(format),
    };
    if (texture && !state.texture) {
        gl_fail(context, BAD_OBJECT_NAME, texture, "texture");
    } else if (access < GL_READ_ONLY || access > GL_READ_WRITE) {
        gl_fail(context, BAD_IMAGE_ACCESS, access);
    } else if (!state.format || !(state.format->flags & GL_FORMAT_IMAGE)) {
        gl_fail(context, BAD_IMAGE_FORMAT, format);
    } else {
        set_unit(context, unit, &state);
    }
}

static int64_t parameter_of(const gl_image_unit *unit, GLenum name) {
    switch (name) {
    case GL_IMAGE_BINDING_NAME:
        return gl_object_name(unit->texture);
    case GL_IMAGE_BINDING_LEVEL:
        return unit->level;
    case GL_IMAGE_BINDING_LAYERED:
        return unit->is_layered;
    case GL_IMAGE_BINDING_LAYER:
        return unit->layer;
    case GL_IMAGE_BINDING_ACCESS:
        return unit->access;
    default:
        return unit->format->name;
    }
}

bool gl_get_image_unit(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    value->integers[0] = parameter_of(&context->image.image_units[index], name);
    return true;
}

static bool are_compatible(const gl_format *of_unit, const gl_format *of_texture) {
    return (of_texture->flags & GL_FORMAT_IMAGE) &&
           format_layouts[gl_format_storage(of_unit)].size ==
               format_layouts[gl_format_storage(of_texture)].size;
}

/* Filters play no part: a level may be used whenever some filter could sample it. */
static void describe_level(gl_context *context, const gl_image_unit *unit,
                           render_image_unit *description) {
    gl_texture *texture = unit->texture;
    gl_chain chain = gl_texture_validate(context, texture);
    if (unit->level - texture->base_level >= chain.level_count) {
        return;
    }
    const gl_image *image = gl_texture_image(texture, unit->level, 0);
    if (!are_compatible(unit->format, image->shape.format)) {
        return;
    }
    description->image = image->surface.image;
    description->level = image->surface.level;
    description->format = gl_format_storage(unit->format);
    if (gl_texture_is_layered(texture)) {
        description->is_layered = unit->is_layered;
        description->layer = unit->is_layered ? 0 : unit->layer;
    }
}

gl_buffer *gl_image_describe_unit(gl_context *context, uint32_t index,
                                  render_image_unit *description) {
    const gl_image_unit *unit = &context->image.image_units[index];
    const gl_texture *texture = unit->texture;
    if (texture && texture->target != IR_TEXTURE_BUFFER) {
        describe_level(context, unit, description);
    } else if (texture && texture->buffer && unit->level == 0 &&
               are_compatible(unit->format, texture->images[0].shape.format)) {
        description->buffer = texture->buffer->storage;
        description->format = gl_format_storage(unit->format);
        return texture->buffer;
    }
    return NULL;
}
