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
    MODE(ALIGNMENT, alignment, false),
    MODE(ROW_LENGTH, row_length, false),
    MODE(IMAGE_HEIGHT, image_height, false),
    MODE(SKIP_PIXELS, skip_pixels, false),
    MODE(SKIP_ROWS, skip_rows, false),
    MODE(SKIP_IMAGES, skip_images, false),
    MODE(SWAP_BYTES, swaps_bytes, true),
    MODE(LSB_FIRST, lsb_first, true),
    MODE(COMPRESSED_BLOCK_WIDTH, block_width, false),
    MODE(COMPRESSED_BLOCK_HEIGHT, block_height, false),
    MODE(COMPRESSED_BLOCK_DEPTH, block_depth, false),
    MODE(COMPRESSED_BLOCK_SIZE, block_size, false),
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
            if (mode_rows[row].names[way] == name && !gl_es_lacks(context, name)) {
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
    *bytes = gl_buffer_open(context, buffer, access) + offset;
    return true;
}

static gl_buffer *bound_buffer(const gl_context *context, gl_direction direction) {
    bool packs = direction == GL_DIRECTION_PACK;
    return context->buffers.bound[packs ? GL_TARGET_PIXEL_PACK : GL_TARGET_PIXEL_UNPACK];
}

static bool locate_bytes(gl_context *context, const gl_transfer *transfer, size_t size,
                         uint8_t **bytes) {
    const gl_client_memory *memory = &transfer->memory;
    gl_direction direction = transfer->direction;
    gl_buffer *buffer = bound_buffer(context, direction);
    *bytes = NULL;
    if (buffer) {
        return locate_in_buffer(context, direction, buffer, (uintptr_t)memory->pointer, size,
                                bytes);
    }
    if (!size || (!memory->pointer && direction == GL_DIRECTION_UNPACK)) {
        return true;
    }
    if (memory->is_bounded && size > (size_t)base_max(memory->capacity, 0)) {
        return gl_fail(context, PIXELS_DO_NOT_FIT, memory->capacity, size);
    }
    if (size > PTRDIFF_MAX) {
        return gl_fail(context, TRANSFER_TOO_LARGE);
    }
    *bytes = (uint8_t *)memory->pointer;
    return gl_check_pointer(context, "pixels", memory->pointer);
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

static bool locate(gl_context *context, const gl_pixel_store *store, const gl_transfer *transfer,
                   gl_client_pixels *pixels) {
    bool is_empty = !transfer->width || !transfer->height || !transfer->depth;
    addressing span = is_empty ? (addressing){0} : address(store, transfer);
    uint8_t *bytes;
    if (!locate_bytes(context, transfer, span.end, &bytes)) {
        return false;
    }

    uint8_t element_size = transfer->format.element_size;
    *pixels = (gl_client_pixels){
        .rows.first = bytes ? bytes + span.start : NULL,
        .rows.stride = (ptrdiff_t)span.row_stride,
        .rows.layout = transfer->format.layout,
        .rows.swapped_size = store->swaps_bytes && element_size > 1 ? element_size : 0,
        .image_stride = span.image_stride,
    };
    if (transfer->format.is_luminance && transfer->direction == GL_DIRECTION_UNPACK) {
        format_channel *channels = pixels->rows.layout.channels;
        channels[GL_COMPONENT_GREEN] = channels[GL_COMPONENT_RED];
        channels[GL_COMPONENT_BLUE] = channels[GL_COMPONENT_RED];
    }
    return true;
}

bool gl_locate_pixels(gl_context *context, const gl_transfer *transfer, gl_client_pixels *pixels) {
    uint8_t element_size = transfer->format.element_size;
    size_t offset = (uintptr_t)transfer->memory.pointer;
    if (bound_buffer(context, transfer->direction) && offset % element_size) {
        return gl_fail(context, PIXEL_BUFFER_MISALIGNED, offset, element_size);
    }
    return locate(context, &context->image.stores[transfer->direction], transfer, pixels);
}

/* The modes in units of blocks. Those of an axis count only once the caller has described the
 * blocks along it (section 3.9.5). */
static bool find_block_modes(gl_context *context, const gl_pixel_store *store, uint32_t dimensions,
                             gl_pixel_store *modes) {
    *modes = (gl_pixel_store){.alignment = 1};
    bool has_columns = store->block_size && store->block_width;
    bool has_rows = store->block_size && store->block_height;
    bool has_images = store->block_size && store->block_depth && dimensions == 3;
    if ((has_columns && store->skip_pixels % store->block_width) ||
        (has_rows && store->skip_rows % store->block_height) ||
        (has_images && store->skip_images % store->block_depth)) {
        return gl_fail(context, SKIP_SPLITS_BLOCKS);
    }

    if (has_columns) {
        modes->row_length = (GLint)gl_blocks_in(store->row_length);
        modes->skip_pixels = (GLint)gl_blocks_in(store->skip_pixels);
    }
    if (has_rows) {
        modes->image_height = (GLint)gl_blocks_in(store->image_height);
        modes->skip_rows = (GLint)gl_blocks_in(store->skip_rows);
    }
    modes->skip_images = has_images ? store->skip_images : 0;
    return true;
}

bool gl_locate_blocks(gl_context *context, const gl_transfer *transfer, const gl_format *format,
                      gl_client_pixels *blocks) {
    gl_transfer of_blocks = *transfer;
    of_blocks.format.layout.size = (uint8_t)format_compressed_block_size(format->compression);
    of_blocks.width = gl_blocks_in(transfer->width);
    of_blocks.height = gl_blocks_in(transfer->height);
    gl_pixel_store modes;
    return find_block_modes(context, &context->image.stores[transfer->direction],
                            transfer->dimensions, &modes) &&
           locate(context, &modes, &of_blocks, blocks);
}
