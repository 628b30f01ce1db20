/* The rules of sections 3.9.3 to 3.9.6 that hold whatever the source of the pixels. */
#include "gl/image/texture_request.h"

#include "gl/context.h"

static bool check_sizes(gl_context *context, gl_texture_box box) {
    return gl_check_not_negative(context, "width", box.width) &&
           gl_check_not_negative(context, "height", box.height) &&
           gl_check_not_negative(context, "depth", box.depth);
}

static gl_extent size_of(gl_texture_box box) {
    return (gl_extent){(uint32_t)box.width, (uint32_t)box.height, (uint32_t)box.depth};
}

bool gl_check_format_suits_target(gl_context *context, const gl_texture *texture,
                                  const gl_format *format) {
    const gl_target_traits *traits = gl_target_traits_of(texture);
    bool is_volume = texture->target == IR_TEXTURE_3D;
    if (is_volume && (format->flags & GL_FORMAT_VOLUMES)) {
        return true;
    }
    if (is_volume && (format->compression || !gl_format_is_color(format))) {
        return gl_fail(context, FORMAT_NOT_FOR_VOLUMES, format->name);
    }
    return !format->compression || traits->takes_compression ||
           gl_fail(context, TARGET_NOT_COMPRESSIBLE, traits->name, format->name);
}

/* As the caller counts it. */
static gl_extent largest_at(const gl_slot *slot) {
    gl_extent largest = gl_target_traits_of(slot->texture)->largest;
    largest.width >>= slot->level;
    largest.height = base_max_unsigned(largest.height >> slot->level, 1);
    largest.layers >>= slot->texture->target == IR_TEXTURE_3D ? slot->level : 0;
    return gl_extent_for_caller(slot->texture, largest);
}

static bool check_side(gl_context *context, const char *what, GLsizei side, uint32_t limit) {
    return (uint32_t)side <= limit || gl_fail(context, IMAGE_TOO_LARGE, what, side, (int)limit);
}

bool gl_check_definition(gl_context *context, const gl_slot *slot, gl_texture_box box, GLint border,
                         gl_image_shape *shape) {
    const gl_texture *texture = slot->texture;
    if (!check_sizes(context, box) ||
        !gl_check_format_suits_target(context, texture, shape->format)) {
        return false;
    }
    if (texture->immutable_levels) {
        return gl_fail(context, TEXTURE_IMMUTABLE, gl_object_name(texture));
    }
    if (border) {
        return gl_fail(context, BORDER_NOT_ZERO, border);
    }
    if (texture->target == IR_TEXTURE_CUBE && box.width != box.height && !slot->is_proxy) {
        return gl_fail(context, FACE_NOT_SQUARE, box.width, box.height);
    }
    if (texture->target == IR_TEXTURE_CUBE_ARRAY &&
        (box.width != box.height || box.depth % GL_CUBE_FACES)) {
        return gl_fail(context, NOT_WHOLE_CUBES, box.width, box.height, box.depth);
    }

    gl_extent size = size_of(box);
    gl_extent largest = largest_at(slot);
    shape->size = gl_extent_for_caller(texture, size);
    if (!slot->is_proxy) {
        return check_side(context, "width", box.width, largest.width) &&
               check_side(context, "height", box.height, largest.height) &&
               check_side(context, "depth", box.depth, largest.layers);
    }
    if (size.width > largest.width || size.height > largest.height ||
        size.layers > largest.layers ||
        (texture->target == IR_TEXTURE_CUBE && size.width != size.height) ||
        !gl_texture_could_hold(texture->target, shape)) {
        *shape = (gl_image_shape){0};
    }
    return true;
}

static bool check_span(gl_context *context, char axis, GLint offset, GLsizei length,
                       uint32_t side) {
    return (offset >= 0 && (int64_t)offset + length <= side) ||
           gl_fail(context, REGION_OUTSIDE_IMAGE, axis, offset, (long long)offset + length, side);
}

static bool is_of_whole_blocks(uint32_t offset, uint32_t length, uint32_t side) {
    return offset % FORMAT_COMPRESSED_SIDE == 0 &&
           (length % FORMAT_COMPRESSED_SIDE == 0 || offset + length == side);
}

bool gl_check_region(gl_context *context, const gl_slot *slot, gl_texture_box box,
                     gl_region *region) {
    const gl_image_shape *shape = &gl_slot_image(slot)->shape;
    gl_extent size = gl_extent_for_caller(slot->texture, shape->size);
    if (!check_sizes(context, box)) {
        return false;
    }
    if (!shape->format) {
        return gl_fail(context, IMAGE_NOT_DEFINED, slot->level);
    }
    if (!check_span(context, 'x', box.x, box.width, size.width) ||
        !check_span(context, 'y', box.y, box.height, size.height) ||
        !check_span(context, 'z', box.z, box.depth, size.layers)) {
        return false;
    }
    if (shape->format->compression && (!is_of_whole_blocks(box.x, box.width, size.width) ||
                                       !is_of_whole_blocks(box.y, box.height, size.height))) {
        return gl_fail(context, REGION_SPLITS_BLOCKS, box.width, box.height, box.x, box.y);
    }

    gl_extent corner = {(uint32_t)box.x, (uint32_t)box.y, (uint32_t)box.z};
    corner = gl_extent_for_caller(slot->texture, corner);
    *region = (gl_region){corner.width, corner.height, corner.layers,
                          gl_extent_for_caller(slot->texture, size_of(box))};
    return true;
}

static gl_transfer with_sizes(gl_transfer transfer, const gl_texture *texture, gl_extent size) {
    size = gl_extent_for_caller(texture, size);
    transfer.dimensions = gl_target_traits_of(texture)->dimensions;
    transfer.width = size.width;
    transfer.height = size.height;
    transfer.depth = size.layers;
    return transfer;
}

bool gl_locate_texture_blocks(gl_context *context, const gl_texture *texture, gl_transfer transfer,
                              const gl_format *format, gl_extent size, gl_client_pixels *blocks) {
    transfer = with_sizes(transfer, texture, size);
    return gl_locate_blocks(context, &transfer, format, blocks);
}

bool gl_locate_texels(gl_context *context, const gl_texture *texture, gl_transfer transfer,
                      gl_extent size, gl_client_pixels *pixels) {
    transfer = with_sizes(transfer, texture, size);
    if (!gl_locate_pixels(context, &transfer, pixels)) {
        return false;
    }
    if (texture->target == IR_TEXTURE_1D_ARRAY) {
        pixels->image_stride = pixels->rows.stride;
    }
    return true;
}
