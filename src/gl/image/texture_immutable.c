/* glTexStorage*: every level at once, never to be redefined (section 3.9.16). */
#include "gl/context.h"
#include "gl/image/texture_request.h"

bool gl_check_immutable(gl_context *context, const gl_slot *slot, GLsizei levels,
                        const gl_format *format, gl_texture_box box) {
    if (format->flags & GL_FORMAT_UNSIZED) {
        return gl_fail(context, BAD_ENUM, "internalformat", format->name);
    }
    if (levels < 1 || box.width < 1 || box.height < 1 || box.depth < 1) {
        return gl_fail(context, STORAGE_EMPTY);
    }
    gl_extent size = {(uint32_t)box.width, (uint32_t)box.height, (uint32_t)box.depth};
    uint32_t most =
        gl_texture_level_count(slot->texture, 0, gl_extent_for_caller(slot->texture, size));
    if ((uint32_t)levels > most) {
        return gl_fail(context, TOO_MANY_LEVELS, levels, most);
    }
    return slot->is_proxy || gl_object_name(slot->texture) ||
           gl_fail(context, DEFAULT_TEXTURE_MUTABLE);
}

static void define_proxy(gl_texture *proxy, const gl_image_shape *top, uint32_t levels) {
    gl_texture_free_storage(proxy);
    for (uint32_t level = 0; top->format && level < levels; level++) {
        gl_texture_image(proxy, level, 0)->shape = gl_texture_mipmap_shape(proxy, *top, level);
    }
}

static void define_storage(gl_context *context, const gl_slot *slot, GLsizei levels,
                           GLenum internal_format, gl_texture_box box) {
    gl_image_shape top = {.format = gl_format_offered(context, internal_format)};
    if (!top.format || top.format->base == GL_STENCIL_INDEX) {
        gl_fail(context, BAD_ENUM, "internalformat", internal_format);
        return;
    }
    if (!gl_check_immutable(context, slot, levels, top.format, box) ||
        !gl_check_definition(context, slot, box, 0, &top)) {
        return;
    }
    if (slot->is_proxy) {
        define_proxy(slot->texture, &top, levels);
    } else {
        gl_texture_define_all(context, slot->texture, &top, levels);
    }
}

void gl_tex_storage_1d(gl_context *context, GLenum target, GLsizei levels, GLenum internalformat,
                       GLsizei width) {
    gl_slot slot;
    if (gl_slot_find(context, target, 0, 1 | GL_TAKES_PROXY | GL_TAKES_WHOLE_TEXTURE, &slot)) {
        define_storage(context, &slot, levels, internalformat,
                       (gl_texture_box){0, 0, 0, width, 1, 1});
    }
}

void gl_tex_storage_2d(gl_context *context, GLenum target, GLsizei levels, GLenum internalformat,
                       GLsizei width, GLsizei height) {
    gl_slot slot;
    if (gl_slot_find(context, target, 0, 2 | GL_TAKES_PROXY | GL_TAKES_WHOLE_TEXTURE, &slot)) {
        define_storage(context, &slot, levels, internalformat,
                       (gl_texture_box){0, 0, 0, width, height, 1});
    }
}

void gl_tex_storage_3d(gl_context *context, GLenum target, GLsizei levels, GLenum internalformat,
                       GLsizei width, GLsizei height, GLsizei depth) {
    gl_slot slot;
    if (gl_slot_find(context, target, 0, 3 | GL_TAKES_PROXY | GL_TAKES_WHOLE_TEXTURE, &slot)) {
        define_storage(context, &slot, levels, internalformat,
                       (gl_texture_box){0, 0, 0, width, height, depth});
    }
}
