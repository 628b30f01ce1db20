/* The pixel storage modes, and the addressing of section 3.7.2.
 *
 * Each mode may be as large as an int, so sizes are computed with saturation: a transfer that would
 * wrap round memory is one that no buffer can hold. */
#include "gl/context.h"

typedef struct mode_row {
    uint16_t names[2]; /* By gl_direction. */
    uint8_t offset;
    bool is_flag;
} mode_row;

#define MODE(name, member, is_flag) \
    { {GL_UNPACK_##name, GL_PACK_##name}, offsetof(gl_pixel_store, member), is_flag }

static const mode_row mode_rows[] = {
    MODE(ALIGNMENT, alignment, false),       MODE(ROW_LENGTH, row_length, false),
    MODE(IMAGE_HEIGHT, image_height, false), MODE(SKIP_PIXELS, skip_pixels, false),
    MODE(SKIP_ROWS, skip_rows, false),       MODE(SKIP_IMAGES, skip_images, false),
    MODE(SWAP_BYTES, swaps_bytes, true),     MODE(LSB_FIRST, lsb_first, true),
};

static void set_mode(gl_context *context, gl_direction direction, const mode_row *mode,
                     GLint integer, bool flag) {
    char *member = (char *)&context->image.stores[direction] + mode->offset;
    bool is_alignment = mode->offset == offsetof(gl_pixel_store, alignment);
    if (mode->is_flag) {
        memcpy(member, &flag, sizeof flag);
    } else if (is_alignment && integer != 1 && integer != 2 && integer != 4 && integer != 8) {
        gl_fail(context, BAD_ALIGNMENT, integer);
    } else if (gl_check_not_negative(context, "param", integer)) {
        memcpy(member, &integer, sizeof integer);
    }
}

static void store_mode(gl_context *context, GLenum name, GLint integer, bool flag) {
    for (size_t row = 0; row < BASE_COUNT(mode_rows); row++) {
        for (gl_direction way = GL_DIRECTION_UNPACK; way <= GL_DIRECTION_PACK; way++) {
            if (mode_rows[row].names[way] == name) {
                set_mode(context, way, &mode_rows[row], integer, flag);
                return;
            }
        }
    }
    gl_fail(context, BAD_ENUM, "pname", name);
}

GL_LOCK_FREE void gl_pixel_storei(gl_context *context, GLenum pname, GLint param) {
    store_mode(context, pname, param, param != 0);
}

GL_LOCK_FREE void gl_pixel_storef(gl_context *context, GLenum pname, GLfloat param) {
    store_mode(context, pname, gl_round_parameter(param), param != 0);
}

/* a * b + c, or SIZE_MAX. */
static size_t multiply_add(size_t a, size_t b, size_t c) {
    size_t result;
    if (__builtin_mul_overflow(a, b, &result) || __builtin_add_overflow(result, c, &result)) {
        return SIZE_MAX;
    }
    return result;
}

static bool locate_in_buffer(gl_context *context, gl_direction direction, gl_buffer *buffer,
                             size_t offset, size_t size, uint8_t **bytes) {
    size_t capacity = render_buffer_size(buffer->storage);
    if (gl_buffer_is_mapped(buffer)) {
        return gl_fail(context, PIXEL_BUFFER_MAPPED, gl_object_name(buffer));
    }
    if (!size) {
        return true;
    }
    if (offset > capacity || size > capacity - offset) {
        return gl_fail(context, PIXEL_BUFFER_TOO_SMALL, size, offset, capacity);
    }
    render_access access = direction == GL_DIRECTION_PACK ? RENDER_WRITE : RENDER_READ;
    *bytes = render_buffer_access(context->renderer, buffer->storage, access) + offset;
    return true;
}

static gl_buffer *bound_buffer(const gl_context *context, gl_direction direction) {
    bool packs = direction == GL_DIRECTION_PACK;
    return context->buffers.bound[packs ? GL_TARGET_PIXEL_PACK : GL_TARGET_PIXEL_UNPACK];
}

bool gl_locate_bytes(gl_context *context, gl_direction direction, const void *pointer, size_t size,
                     uint8_t **bytes) {
    *bytes = NULL;
    gl_buffer *buffer = bound_buffer(context, direction);
    if (buffer) {
        return locate_in_buffer(context, direction, buffer, (uintptr_t)pointer, size, bytes);
    }
    if (!size || (!pointer && direction == GL_DIRECTION_UNPACK)) {
        return true;
    }
    if (size > PTRDIFF_MAX) {
        return gl_fail(context, TRANSFER_TOO_LARGE);
    }
    *bytes = (uint8_t *)pointer;
    return gl_check_pointer(context, "pixels", pointer);
}

/* In bytes. `start` and `end` are from the caller's pointer. */
typedef struct addressing {
    size_t row_stride, image_stride, start, end;
} addressing;

static addressing address(const gl_pixel_store *store, const gl_transfer *transfer) {
    size_t pixel = transfer->format.layout.size;
    size_t row_length = store->row_length ? (size_t)store->row_length : transfer->width;
    size_t padding = (size_t)store->alignment - 1;
    bool has_images = transfer->dimensions == 3;
    size_t rows =
        has_images && store->image_height ? (size_t)store->image_height : transfer->height;

    addressing result;
    result.row_stride = multiply_add(row_length, pixel, padding) & ~padding;
    result.image_stride = multiply_add(result.row_stride, rows, 0);
    result.start = multiply_add(store->skip_pixels, pixel, 0);
    result.start = multiply_add(store->skip_rows, result.row_stride, result.start);
    if (has_images) {
        result.start = multiply_add(store->skip_images, result.image_stride, result.start);
    }

    result.end = multiply_add(transfer->width, pixel, result.start);
    result.end = multiply_add(transfer->height - 1, result.row_stride, result.end);
    result.end = multiply_add(transfer->depth - 1, result.image_stride, result.end);
    return result;
}

bool gl_locate_pixels(gl_context *context, const gl_transfer *transfer, gl_client_pixels *pixels) {
    const gl_pixel_store *store = &context->image.stores[transfer->direction];
    uint8_t element_size = transfer->format.element_size;
    size_t offset = (uintptr_t)transfer->pointer;
    if (bound_buffer(context, transfer->direction) && offset % element_size) {
        return gl_fail(context, PIXEL_BUFFER_MISALIGNED, offset, element_size);
    }

    bool is_empty = !transfer->width || !transfer->height || !transfer->depth;
    addressing span = is_empty ? (addressing){0} : address(store, transfer);
    uint8_t *bytes;
    if (!gl_locate_bytes(context, transfer->direction, transfer->pointer, span.end, &bytes)) {
        return false;
    }

    *pixels = (gl_client_pixels){
        .rows.first = bytes ? bytes + span.start : NULL,
        .rows.stride = (ptrdiff_t)span.row_stride,
        .rows.layout = transfer->format.layout,
        .rows.swapped_size = store->swaps_bytes && element_size > 1 ? element_size : 0,
        .image_stride = span.image_stride,
    };
    return true;
}
