/* Reads a texture's images back, and reports their shapes (sections 6.1.3 and 6.1.4). */
#include "gl/context.h"
#include "gl/image/texture_request.h"

static void read_image(gl_context *context, const gl_slot *slot, GLenum format, GLenum type,
                       gl_client_memory memory) {
    const gl_image *image = gl_slot_image(slot);
    const gl_format *stored = image->shape.format;
    gl_transfer transfer = {.direction = GL_DIRECTION_PACK, .memory = memory};
    gl_client_pixels pixels;
    /* An image that was never defined has no pixels to give, and that is no error. */
    if (!gl_client_format_find(context, format, type, &transfer.format) || !stored) {
        return;
    }
    if (format == GL_STENCIL_INDEX) {
        gl_fail(context, BAD_ENUM, "format", format);
    } else if (format == GL_DEPTH_STENCIL && stored->base != GL_DEPTH_STENCIL) {
        gl_fail(context, COMPONENTS_MISMATCH, format, stored->name);
    } else if (gl_client_format_check(context, &transfer.format, stored) &&
               gl_locate_texels(context, slot->texture, transfer, image->shape.size, &pixels)) {
        gl_image_read(context, image, &pixels);
    }
}

void gl_get_tex_image(gl_context *context, GLenum target, GLint level, GLenum format, GLenum type,
                      void *pixels) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 0, &slot)) {
        read_image(context, &slot, format, type, (gl_client_memory){.pointer = pixels});
    }
}

void gl_getn_tex_image_arb(gl_context *context, GLenum target, GLint level, GLenum format,
                           GLenum type, GLsizei bufSize, void *img) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 0, &slot)) {
        read_image(context, &slot, format, type, (gl_client_memory){img, true, bufSize});
    }
}

static bool check_compressed(gl_context *context, const gl_slot *slot) {
    const gl_format *format = gl_slot_image(slot)->shape.format;
    return (format && format->compression && !slot->is_proxy) ||
           gl_fail(context, NOT_COMPRESSED, slot->level);
}

static void read_blocks(gl_context *context, const gl_slot *slot, gl_client_memory memory) {
    const gl_image *image = gl_slot_image(slot);
    gl_transfer transfer = {.direction = GL_DIRECTION_PACK, .memory = memory};
    gl_client_pixels blocks;
    if (check_compressed(context, slot) &&
        gl_locate_texture_blocks(context, slot->texture, transfer, image->shape.format,
                                 image->shape.size, &blocks)) {
        gl_image_read_blocks(image, &blocks);
    }
}

void gl_get_compressed_tex_image(gl_context *context, GLenum target, GLint level, void *img) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 0, &slot)) {
        read_blocks(context, &slot, (gl_client_memory){.pointer = img});
    }
}

void gl_getn_compressed_tex_image_arb(gl_context *context, GLenum target, GLint lod,
                                      GLsizei bufSize, void *img) {
    gl_slot slot;
    if (gl_slot_find(context, target, lod, 0, &slot)) {
        read_blocks(context, &slot, (gl_client_memory){img, true, bufSize});
    }
}

static gl_extent reported_size(const gl_slot *slot) {
    const gl_texture *texture = slot->texture;
    const gl_image_shape *shape = &gl_slot_image(slot)->shape;
    if (!texture->buffer) {
        return gl_extent_for_caller(texture, shape->size);
    }
    size_t texels = render_buffer_size(texture->buffer->storage) /
                    format_layouts[gl_format_buffer_storage(shape->format)].size;
    return (gl_extent){(uint32_t)base_min_size(texels, GL_LIMIT_BUFFER_TEXELS), 1, 1};
}

static int64_t component_parameter(const gl_context *context, const gl_format *format,
                                   GLenum name) {
    static const struct {
        uint16_t size, type;
    } names[] = {
        [GL_COMPONENT_RED] = {GL_TEXTURE_RED_SIZE, GL_TEXTURE_RED_TYPE},
        [GL_COMPONENT_GREEN] = {GL_TEXTURE_GREEN_SIZE, GL_TEXTURE_GREEN_TYPE},
        [GL_COMPONENT_BLUE] = {GL_TEXTURE_BLUE_SIZE, GL_TEXTURE_BLUE_TYPE},
        [GL_COMPONENT_ALPHA] = {GL_TEXTURE_ALPHA_SIZE, GL_TEXTURE_ALPHA_TYPE},
        [GL_COMPONENT_DEPTH] = {GL_TEXTURE_DEPTH_SIZE, GL_TEXTURE_DEPTH_TYPE},
        [GL_COMPONENT_STENCIL] = {GL_TEXTURE_STENCIL_SIZE, GL_NONE},
        [GL_COMPONENT_LUMINANCE] = {GL_TEXTURE_LUMINANCE_SIZE, GL_TEXTURE_LUMINANCE_TYPE},
        [GL_COMPONENT_INTENSITY] = {GL_TEXTURE_INTENSITY_SIZE, GL_TEXTURE_INTENSITY_TYPE},
    };
    size_t count = context->profile == GL_PROFILE_CORE ? GL_COMPONENT_LUMINANCE : BASE_COUNT(names);
    for (gl_component component = 0; name != GL_NONE && component < count; component++) {
        if (name == names[component].size) {
            return gl_format_reported(format, component).bits;
        }
        if (name == names[component].type) {
            return gl_channel_type(gl_format_reported(format, component));
        }
    }
    return GL_NO_PARAMETER;
}

static int64_t level_parameter(const gl_context *context, const gl_slot *slot, GLenum name) {
    const gl_image_shape *shape = &gl_slot_image(slot)->shape;
    const gl_format *format = shape->format;
    switch (name) {
    case GL_TEXTURE_WIDTH:
        return reported_size(slot).width;
    case GL_TEXTURE_HEIGHT:
        return reported_size(slot).height;
    case GL_TEXTURE_DEPTH:
        return reported_size(slot).layers;
    case GL_TEXTURE_INTERNAL_FORMAT:
        return format ? format->name : GL_RGBA;
    case GL_TEXTURE_SAMPLES:
        return shape->samples;
    case GL_TEXTURE_FIXED_SAMPLE_LOCATIONS:
        return !shape->varies_sample_locations;
    case GL_TEXTURE_SHARED_SIZE:
        return format && format->name == GL_RGB9_E5 ? 5 : 0;
    case GL_TEXTURE_COMPRESSED:
        return format && format->compression;
    case GL_TEXTURE_COMPRESSED_IMAGE_SIZE:
        return (int64_t)gl_compressed_size(format, shape->size);
    case GL_TEXTURE_BUFFER_DATA_STORE_BINDING:
        return gl_object_name(slot->texture->buffer);
    case GL_TEXTURE_BORDER:
        return context->profile == GL_PROFILE_CORE ? GL_NO_PARAMETER : 0;
    default:
        return component_parameter(context, format, name);
    }
}

static void get_level_parameter(gl_context *context, GLenum target, GLint level, GLenum name,
                                gl_result_type type, void *result) {
    gl_slot slot;
    if (!gl_slot_find(context, target, level, GL_TAKES_PROXY | GL_TAKES_ANY_IMAGE, &slot) ||
        (name == GL_TEXTURE_COMPRESSED_IMAGE_SIZE && !check_compressed(context, &slot))) {
        return;
    }
    gl_parameter_return(context, name, level_parameter(context, &slot, name), type, result);
}

void gl_get_tex_level_parameteriv(gl_context *context, GLenum target, GLint level, GLenum pname,
                                  GLint *params) {
    get_level_parameter(context, target, level, pname, GL_RESULT_INT, params);
}

void gl_get_tex_level_parameterfv(gl_context *context, GLenum target, GLint level, GLenum pname,
                                  GLfloat *params) {
    get_level_parameter(context, target, level, pname, GL_RESULT_FLOAT, params);
}
