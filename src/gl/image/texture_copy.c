/* Copies from the read framebuffer to a texture (section 3.9.4), as blits that convert no sRGB.
 * A texel whose source lies outside the framebuffer keeps what it had. */
#include "gl/context.h"
#include "gl/es/images.h"
#include "gl/image/texture_request.h"
#include "gl/legacy/image/image.h"

typedef struct copy_source {
    /* Colour or depth, and then stencil. Each holds a reference, since the image that is read may
     * be the very one that the call redefines. */
    render_surface surfaces[2];
    GLint x, y;
    base_rectangle inside; /* The part of the area that the framebuffer has. */
} copy_source;

static bool check_colors_convert(gl_context *context, const gl_format *from, const gl_format *to) {
    if (context->profile == GL_PROFILE_ES) {
        return gl_es_check_copy(context, from, to);
    }
    return gl_format_is_integer(from) == gl_format_is_integer(to) ||
           gl_fail(context, INTEGER_MISMATCH, to->name, from->name);
}

static bool open_source(gl_context *context, const gl_format *format, GLint x, GLint y,
                        gl_texture_box box, copy_source *source) {
    const gl_framebuffer *framebuffer = gl_bound_framebuffer(context, GL_ROLE_READ);
    gl_framebuffer_shape shape;
    if (!gl_check_readable(context, framebuffer, &shape)) {
        return false;
    }
    *source = (copy_source){.x = x, .y = y};
    source->inside = gl_clip_to_framebuffer(&shape, x, y, box.width, box.height);

    gl_component components[] = {gl_format_is_color(format) ? GL_COMPONENT_RED : GL_COMPONENT_DEPTH,
                                 GL_COMPONENT_STENCIL};
    uint32_t count = gl_format_has(format, GL_COMPONENT_STENCIL) ? 2 : 1;
    for (uint32_t index = 0; index < count; index++) {
        const gl_attachment *from = gl_read_attachment(context, framebuffer, components[index]);
        if (!from || !check_colors_convert(context, gl_attachment_format(from), format)) {
            return false;
        }
        source->surfaces[index] = gl_attachment_surface(from, components[index]);
    }
    for (uint32_t index = 0; index < count; index++) {
        render_image_retain(source->surfaces[index].image);
    }
    return true;
}

static void close_source(const copy_source *source) {
    for (uint32_t index = 0; index < 2 && source->surfaces[index].image; index++) {
        render_image_release(source->surfaces[index].image);
    }
}

/* `from` is inside the framebuffer, and its bottom left pixel goes to (x, y). */
static bool copy_area(gl_context *context, const copy_source *source, base_rectangle from,
                      const gl_image *image, uint32_t x, uint32_t y, uint32_t layer) {
    base_rectangle to = {(int32_t)x, (int32_t)y, (int32_t)x + from.right - from.left,
                         (int32_t)y + from.top - from.bottom};
    render_blit blit = {.source_area = from, .destination_area = to, .scissor = to};
    for (uint32_t index = 0; index < 2 && source->surfaces[index].image; index++) {
        blit.source = source->surfaces[index];
        blit.destination =
            gl_image_surface(image, layer, index ? GL_COMPONENT_STENCIL : GL_COMPONENT_RED);
        if (!gl_blit_with_pixel_transfer(context, &blit)) {
            return gl_fail(context, OUT_OF_MEMORY);
        }
    }
    return true;
}

static void copy_to_region(gl_context *context, const copy_source *source, const gl_slot *slot,
                           gl_region region) {
    gl_image *image = gl_slot_image(slot);
    base_rectangle from = source->inside;
    if (base_is_empty(from)) {
        return;
    }
    uint32_t x = region.x + (from.left - source->x);
    uint32_t skipped_rows = from.bottom - source->y;
    if (slot->texture->target != IR_TEXTURE_1D_ARRAY) {
        copy_area(context, source, from, image, x, region.y + skipped_rows, region.layer);
        gl_image_compress(context, image, region);
        return;
    }

    uint32_t layer = region.layer + skipped_rows;
    for (int32_t y = from.bottom; y < from.top; y++, layer++) {
        base_rectangle row = {from.left, y, from.right, y + 1};
        if (!copy_area(context, source, row, image, x, 0, layer)) {
            return;
        }
    }
}

/* Whether the copy will write every texel, or would read what erasing them destroys. */
static bool needs_no_erasing(const copy_source *source, const gl_image *image, gl_texture_box box) {
    base_rectangle inside = source->inside;
    return source->surfaces[0].image == image->surface.image ||
           (!base_is_empty(inside) && inside.right - inside.left == box.width &&
            inside.top - inside.bottom == box.height);
}

static void define_from_framebuffer(gl_context *context, const gl_slot *slot,
                                    GLenum internal_format, GLint x, GLint y, gl_texture_box box,
                                    GLint border) {
    gl_image_shape shape = {.format = gl_format_choose(context, internal_format)};
    if (!shape.format || shape.format->base == GL_STENCIL_INDEX ||
        gl_format_is_numbered(shape.format)) {
        gl_fail(context, BAD_ENUM, "internalformat", internal_format);
        return;
    }
    box = gl_legacy_strip_border(context, slot, shape.format, box, &border);
    x = base_min(x, INT32_MAX - 1) + box.x;
    y = base_min(y, INT32_MAX - 1) + box.y;
    copy_source source;
    if (!gl_check_definition(context, slot, box, border, &shape) ||
        !open_source(context, shape.format, x, y, box, &source)) {
        return;
    }
    const gl_image *image = gl_slot_image(slot);
    if (gl_texture_define(context, slot, &shape, needs_no_erasing(&source, image, box))) {
        copy_to_region(context, &source, slot, gl_image_whole(image));
        gl_legacy_note_new_texels(context, slot);
    }
    close_source(&source);
}

static void change_from_framebuffer(gl_context *context, const gl_slot *slot, gl_texture_box box,
                                    GLint x, GLint y) {
    gl_region region;
    copy_source source;
    if (gl_check_region(context, slot, box, &region) &&
        open_source(context, gl_slot_image(slot)->shape.format, x, y, box, &source)) {
        copy_to_region(context, &source, slot, region);
        gl_legacy_note_new_texels(context, slot);
        close_source(&source);
    }
}

void gl_copy_tex_image_1d(gl_context *context, GLenum target, GLint level, GLenum internalformat,
                          GLint x, GLint y, GLsizei width, GLint border) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 1, &slot)) {
        define_from_framebuffer(context, &slot, internalformat, x, y,
                                (gl_texture_box){0, 0, 0, width, 1, 1}, border);
    }
}

void gl_copy_tex_image_2d(gl_context *context, GLenum target, GLint level, GLenum internalformat,
                          GLint x, GLint y, GLsizei width, GLsizei height, GLint border) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 2, &slot)) {
        define_from_framebuffer(context, &slot, internalformat, x, y,
                                (gl_texture_box){0, 0, 0, width, height, 1}, border);
    }
}

void gl_copy_tex_sub_image_1d(gl_context *context, GLenum target, GLint level, GLint xoffset,
                              GLint x, GLint y, GLsizei width) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 1, &slot)) {
        change_from_framebuffer(context, &slot, (gl_texture_box){xoffset, 0, 0, width, 1, 1}, x, y);
    }
}

void gl_copy_tex_sub_image_2d(gl_context *context, GLenum target, GLint level, GLint xoffset,
                              GLint yoffset, GLint x, GLint y, GLsizei width, GLsizei height) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 2, &slot)) {
        change_from_framebuffer(context, &slot,
                                (gl_texture_box){xoffset, yoffset, 0, width, height, 1}, x, y);
    }
}

void gl_copy_tex_sub_image_3d(gl_context *context, GLenum target, GLint level, GLint xoffset,
                              GLint yoffset, GLint zoffset, GLint x, GLint y, GLsizei width,
                              GLsizei height) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 3, &slot)) {
        change_from_framebuffer(
            context, &slot, (gl_texture_box){xoffset, yoffset, zoffset, width, height, 1}, x, y);
    }
}
