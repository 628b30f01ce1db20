/* The calls that give a texture the caller's pixels, plain or compressed, or none (sections 3.9.3
 * to 3.9.5). Each checks everything before it changes anything. */
#include "gl/context.h"
#include "gl/es/images.h"
#include "gl/image/texture_request.h"
#include "gl/legacy/image/image.h"
#include "gl/legacy/pixel/texels.h"

/* The last arguments of a call with plain pixels. */
typedef struct pixel_source {
    GLenum format, type;
    const void *pointer;
} pixel_source;

/* And of one with compressed pixels. */
typedef struct block_source {
    GLenum format;
    GLsizei size;
    const void *pointer;
} block_source;

static bool find_transfer(gl_context *context, pixel_source source, gl_transfer *transfer) {
    *transfer = (gl_transfer){.direction = GL_DIRECTION_UNPACK, .memory.pointer = source.pointer};
    return gl_client_format_find(context, source.format, source.type, &transfer->format) &&
           (source.format != GL_STENCIL_INDEX || gl_fail(context, STENCIL_ALONE));
}

static void warn_of_no_pixels(gl_context *context, gl_region region, const void *found) {
    if (!found && !gl_extent_is_empty(region.size)) {
        gl_fail(context, NO_PIXELS_GIVEN);
    }
}

/* NULL if it reports an error. */
static const gl_format *choose_format(gl_context *context, GLint name, pixel_source source) {
    const gl_format *format = gl_format_choose(context, name);
    if (context->profile == GL_PROFILE_ES) {
        return gl_es_choose_format(context, name, source.format, source.type);
    }
    if (!format || format->base == GL_STENCIL_INDEX) {
        gl_fail(context, BAD_INTERNAL_FORMAT, name);
        return NULL;
    }
    return format;
}

static void write_pixels(gl_context *context, const gl_slot *slot, gl_region region,
                         const gl_client_pixels *pixels) {
    gl_image_write(context, gl_slot_image(slot), region, pixels);
    gl_legacy_note_new_texels(context, slot);
}

static void write_blocks(gl_context *context, const gl_slot *slot, gl_region region,
                         const gl_client_pixels *blocks) {
    gl_image_write_blocks(context, gl_slot_image(slot), region, blocks);
    gl_legacy_note_new_texels(context, slot);
}

static void define_from_values(gl_context *context, const gl_slot *slot, GLint internal_format,
                               gl_texture_box box, GLint border, pixel_source source) {
    gl_transfer transfer;
    const gl_format *format = find_transfer(context, source, &transfer)
                                  ? choose_format(context, internal_format, source)
                                  : NULL;
    gl_image_shape shape = {.format = format};
    gl_texture_box inside = gl_legacy_strip_border(context, slot, format, box, &border);
    if (!format || !gl_check_definition(context, slot, inside, border, &shape) ||
        !gl_client_format_check(context, &transfer.format, format)) {
        return;
    }

    gl_image *image = gl_slot_image(slot);
    gl_extent given = {(uint32_t)box.width, (uint32_t)box.height, (uint32_t)box.depth};
    gl_client_pixels pixels;
    if (slot->is_proxy) {
        image->shape = shape;
    } else if (gl_locate_texels(context, slot->texture, transfer,
                                gl_extent_for_caller(slot->texture, given), &pixels)) {
        gl_legacy_skip_border(inside, &pixels);
        bool lacks_stencil = format->base == GL_DEPTH_STENCIL && source.format != GL_DEPTH_STENCIL;
        if (gl_texture_define(context, slot, &shape, pixels.rows.first && !lacks_stencil)) {
            write_pixels(context, slot, gl_image_whole(image), &pixels);
        }
    }
}

static void change_from_values(gl_context *context, const gl_slot *slot, gl_texture_box box,
                               pixel_source source) {
    gl_image *image = gl_slot_image(slot);
    gl_transfer transfer;
    gl_region region;
    gl_client_pixels pixels;
    if (find_transfer(context, source, &transfer) && gl_check_region(context, slot, box, &region) &&
        gl_client_format_check(context, &transfer.format, image->shape.format) &&
        (context->profile != GL_PROFILE_ES ||
         gl_es_check_upload(context, image->shape.format, source.format, source.type)) &&
        gl_locate_texels(context, slot->texture, transfer, region.size, &pixels)) {
        warn_of_no_pixels(context, region, pixels.rows.first);
        write_pixels(context, slot, region, &pixels);
    }
}

static bool has_indices(const gl_context *context, pixel_source source) {
    return source.format == GL_COLOR_INDEX && context->profile == GL_PROFILE_COMPATIBILITY;
}

static void define_from_pixels(gl_context *context, const gl_slot *slot, GLint internal_format,
                               gl_texture_box box, GLint border, pixel_source source) {
    gl_indexed_texels texels;
    if (!has_indices(context, source)) {
        define_from_values(context, slot, internal_format, box, border, source);
    } else if (gl_indexed_texels_open(context, slot, box, source.type, source.pointer, &texels)) {
        define_from_values(context, slot, internal_format, box, border,
                           (pixel_source){GL_RGBA, GL_FLOAT, texels.colors});
        gl_indexed_texels_close(context, &texels);
    }
}

static void change_from_pixels(gl_context *context, const gl_slot *slot, gl_texture_box box,
                               pixel_source source) {
    gl_indexed_texels texels;
    if (!has_indices(context, source)) {
        change_from_values(context, slot, box, source);
    } else if (gl_indexed_texels_open(context, slot, box, source.type, source.pointer, &texels)) {
        change_from_values(context, slot, box, (pixel_source){GL_RGBA, GL_FLOAT, texels.colors});
        gl_indexed_texels_close(context, &texels);
    }
}

/* NULL if it reports an error. */
static const gl_format *find_compressed_format(gl_context *context, GLenum name) {
    const gl_format *format = gl_format_offered(context, name);
    if (!format || !format->compression) {
        gl_fail(context, BAD_ENUM, "the compressed format", name);
        return NULL;
    }
    return format;
}

static bool locate_blocks(gl_context *context, const gl_slot *slot, const gl_format *format,
                          gl_extent size, block_source source, gl_client_pixels *blocks) {
    size_t needed = gl_compressed_size(format, size);
    if (source.size < 0 || (size_t)source.size != needed) {
        return gl_fail(context, COMPRESSED_SIZE_WRONG, source.size, needed);
    }
    gl_transfer transfer = {.direction = GL_DIRECTION_UNPACK, .memory.pointer = source.pointer};
    return gl_locate_texture_blocks(context, slot->texture, transfer, format, size, blocks);
}

static void define_from_blocks(gl_context *context, const gl_slot *slot, gl_texture_box box,
                               GLint border, block_source source) {
    gl_image_shape shape = {.format = find_compressed_format(context, source.format)};
    if (!shape.format || !gl_check_definition(context, slot, box, border, &shape)) {
        return;
    }
    gl_image *image = gl_slot_image(slot);
    gl_client_pixels blocks;
    if (slot->is_proxy) {
        image->shape = shape;
    } else if (locate_blocks(context, slot, shape.format, shape.size, source, &blocks) &&
               gl_texture_define(context, slot, &shape, blocks.rows.first != NULL)) {
        write_blocks(context, slot, gl_image_whole(image), &blocks);
    }
}

static void change_from_blocks(gl_context *context, const gl_slot *slot, gl_texture_box box,
                               block_source source) {
    const gl_format *format = find_compressed_format(context, source.format);
    gl_image *image = gl_slot_image(slot);
    gl_region region;
    gl_client_pixels blocks;
    if (!format || !gl_check_format_suits_target(context, slot->texture, format) ||
        !gl_check_region(context, slot, box, &region)) {
        return;
    }
    if (format != image->shape.format) {
        gl_fail(context, COMPRESSED_FORMAT_DIFFERS, format->name, image->shape.format->name);
    } else if (locate_blocks(context, slot, format, region.size, source, &blocks)) {
        warn_of_no_pixels(context, region, blocks.rows.first);
        write_blocks(context, slot, region, &blocks);
    }
}

static gl_texture_box box_of_size(GLsizei width, GLsizei height, GLsizei depth) {
    return (gl_texture_box){0, 0, 0, width, height, depth};
}

void gl_tex_image_1d(gl_context *context, GLenum target, GLint level, GLint internalformat,
                     GLsizei width, GLint border, GLenum format, GLenum type, const void *pixels) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 1 | GL_TAKES_PROXY, &slot)) {
        define_from_pixels(context, &slot, internalformat, box_of_size(width, 1, 1), border,
                           (pixel_source){format, type, pixels});
    }
}

void gl_tex_image_2d(gl_context *context, GLenum target, GLint level, GLint internalformat,
                     GLsizei width, GLsizei height, GLint border, GLenum format, GLenum type,
                     const void *pixels) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 2 | GL_TAKES_PROXY, &slot)) {
        define_from_pixels(context, &slot, internalformat, box_of_size(width, height, 1), border,
                           (pixel_source){format, type, pixels});
    }
}

void gl_tex_image_3d(gl_context *context, GLenum target, GLint level, GLint internalformat,
                     GLsizei width, GLsizei height, GLsizei depth, GLint border, GLenum format,
                     GLenum type, const void *pixels) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 3 | GL_TAKES_PROXY, &slot)) {
        define_from_pixels(context, &slot, internalformat, box_of_size(width, height, depth),
                           border, (pixel_source){format, type, pixels});
    }
}

void gl_tex_sub_image_1d(gl_context *context, GLenum target, GLint level, GLint xoffset,
                         GLsizei width, GLenum format, GLenum type, const void *pixels) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 1, &slot)) {
        change_from_pixels(context, &slot, (gl_texture_box){xoffset, 0, 0, width, 1, 1},
                           (pixel_source){format, type, pixels});
    }
}

void gl_tex_sub_image_2d(gl_context *context, GLenum target, GLint level, GLint xoffset,
                         GLint yoffset, GLsizei width, GLsizei height, GLenum format, GLenum type,
                         const void *pixels) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 2, &slot)) {
        change_from_pixels(context, &slot, (gl_texture_box){xoffset, yoffset, 0, width, height, 1},
                           (pixel_source){format, type, pixels});
    }
}

void gl_tex_sub_image_3d(gl_context *context, GLenum target, GLint level, GLint xoffset,
                         GLint yoffset, GLint zoffset, GLsizei width, GLsizei height, GLsizei depth,
                         GLenum format, GLenum type, const void *pixels) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 3, &slot)) {
        change_from_pixels(context, &slot,
                           (gl_texture_box){xoffset, yoffset, zoffset, width, height, depth},
                           (pixel_source){format, type, pixels});
    }
}

void gl_compressed_tex_image_1d(gl_context *context, GLenum target, GLint level,
                                GLenum internalformat, GLsizei width, GLint border,
                                GLsizei imageSize, const void *data) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 1 | GL_TAKES_PROXY, &slot)) {
        define_from_blocks(context, &slot, box_of_size(width, 1, 1), border,
                           (block_source){internalformat, imageSize, data});
    }
}

void gl_compressed_tex_image_2d(gl_context *context, GLenum target, GLint level,
                                GLenum internalformat, GLsizei width, GLsizei height, GLint border,
                                GLsizei imageSize, const void *data) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 2 | GL_TAKES_PROXY, &slot)) {
        define_from_blocks(context, &slot, box_of_size(width, height, 1), border,
                           (block_source){internalformat, imageSize, data});
    }
}

void gl_compressed_tex_image_3d(gl_context *context, GLenum target, GLint level,
                                GLenum internalformat, GLsizei width, GLsizei height, GLsizei depth,
                                GLint border, GLsizei imageSize, const void *data) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 3 | GL_TAKES_PROXY, &slot)) {
        define_from_blocks(context, &slot, box_of_size(width, height, depth), border,
                           (block_source){internalformat, imageSize, data});
    }
}

void gl_compressed_tex_sub_image_1d(gl_context *context, GLenum target, GLint level, GLint xoffset,
                                    GLsizei width, GLenum format, GLsizei imageSize,
                                    const void *data) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 1, &slot)) {
        change_from_blocks(context, &slot, (gl_texture_box){xoffset, 0, 0, width, 1, 1},
                           (block_source){format, imageSize, data});
    }
}

void gl_compressed_tex_sub_image_2d(gl_context *context, GLenum target, GLint level, GLint xoffset,
                                    GLint yoffset, GLsizei width, GLsizei height, GLenum format,
                                    GLsizei imageSize, const void *data) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 2, &slot)) {
        change_from_blocks(context, &slot, (gl_texture_box){xoffset, yoffset, 0, width, height, 1},
                           (block_source){format, imageSize, data});
    }
}

void gl_compressed_tex_sub_image_3d(gl_context *context, GLenum target, GLint level, GLint xoffset,
                                    GLint yoffset, GLint zoffset, GLsizei width, GLsizei height,
                                    GLsizei depth, GLenum format, GLsizei imageSize,
                                    const void *data) {
    gl_slot slot;
    if (gl_slot_find(context, target, level, 3, &slot)) {
        change_from_blocks(context, &slot,
                           (gl_texture_box){xoffset, yoffset, zoffset, width, height, depth},
                           (block_source){format, imageSize, data});
    }
}
