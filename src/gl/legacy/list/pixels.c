/* Records the calls that unpack pixels. The pixel store and the unpack buffer count as they are
 * when the list is compiled, so the list keeps a tightly packed copy. Conversion and pixel transfer
 * wait until it runs. */
#include "gl/legacy/list/code.h"
#include "gl/legacy/list/record.h"
#include "gl/legacy/pixel/memory.h"
#include "gl/legacy/pixel/texels.h"

static gl_transfer transfer_of(const gl_call *call, uint32_t dimensions, gl_extent size) {
    return (gl_transfer){
        .direction = GL_DIRECTION_UNPACK,
        .dimensions = dimensions,
        .width = size.width,
        .height = size.height,
        .depth = size.layers,
        .memory.pointer = gl_last_pointer(call),
    };
}

static uint8_t *allocate_copy(gl_context *context, size_t size) {
    uint8_t *copy = base_allocate_bulk(gl_budget(context), size);
    gl_recording_of(context)->is_out_of_memory |= !copy;
    return copy;
}

/* NULL if there are no pixels. `size` is in the layout's elements. */
static uint8_t *copy_rows(gl_context *context, const gl_client_pixels *pixels, gl_extent size) {
    size_t row_size = (size_t)size.width * pixels->rows.layout.size;
    uint8_t *copy =
        pixels->rows.first ? allocate_copy(context, row_size * size.height * size.layers) : NULL;
    for (size_t layer = 0; copy && layer < size.layers; layer++) {
        const uint8_t *image = (const uint8_t *)pixels->rows.first + layer * pixels->image_stride;
        for (size_t row = 0; row < size.height; row++) {
            memcpy(copy + (layer * size.height + row) * row_size, image + row * pixels->rows.stride,
                   row_size);
        }
    }
    return copy;
}

/* Ends what gl_defer_errors began. The list takes the copy, which may be NULL. */
static void append(gl_context *context, const gl_call *call, void *copy, bool is_swapped) {
    gl_operation operation = is_swapped ? GL_OPERATION_UNPACK_SWAPPED : GL_OPERATION_UNPACK;
    gl_instruction *instruction = gl_record_deferred_error(context)
                                      ? gl_append_call(gl_recording_of(context), operation, call)
                                      : NULL;
    if (instruction) {
        instruction->operands[instruction->length - 1].pointer = copy;
        instruction->owned = (uint16_t)(1U << (instruction->length - 1));
    } else {
        base_free_bulk(copy);
    }
}

static uint8_t *copy_bits(gl_context *context, const gl_bits *bits, gl_extent size) {
    gl_bits copy = {.stride = (size.width + 7) / 8};
    uint32_t rows = size.height * size.layers;
    copy.first = bits->first ? allocate_copy(context, (size_t)copy.stride * rows) : NULL;
    for (uint32_t row = 0; copy.first && row < rows; row++) {
        gl_bits image = gl_bits_of_image(*bits, row / size.height);
        for (uint32_t x = 0; x < size.width; x++) {
            if (gl_bit_is_set(&image, x, row % size.height)) {
                *gl_byte_of_bit(&copy, x, row) |= gl_mask_of_bit(&copy, x);
            }
        }
    }
    return copy.first;
}

static void record_bits(gl_context *context, const gl_call *call, uint32_t dimensions,
                        gl_extent size) {
    gl_bits bits;
    gl_defer_errors(context);
    bool is_found = gl_locate_bit_images(context, transfer_of(call, dimensions, size), &bits);
    append(context, call, is_found ? copy_bits(context, &bits, size) : NULL, false);
}

static bool is_possible(GLenum target, gl_extent size) {
    return target == GL_NONE ? size.width <= INT32_MAX && size.height <= INT32_MAX
                             : gl_could_be_texture_size(size);
}

/* Calls about proxies are never compiled. Returns whether this is one. */
static bool runs_at_once(gl_context *context, const gl_call *call, GLenum target) {
    gl_target_name name;
    bool is_proxy = target != GL_NONE && gl_target_find(target, &name) && name.is_proxy;
    if (is_proxy && context->legacy.lists.mode == GL_COMPILE) {
        gl_call_execute(context, call);
    }
    return is_proxy;
}

void gl_record_image(gl_context *context, const gl_call *call, GLenum target, uint32_t dimensions,
                     gl_extent size, GLenum format, GLenum type) {
    if (runs_at_once(context, call, target)) {
        return;
    }
    if (type == GL_BITMAP && is_possible(target, size)) {
        record_bits(context, call, dimensions, size);
        return;
    }
    gl_transfer transfer = transfer_of(call, dimensions, size);
    gl_client_pixels pixels;
    GLenum layout_name = format == GL_COLOR_INDEX ? GL_STENCIL_INDEX : format;

    gl_defer_errors(context);
    bool is_found = is_possible(target, size) &&
                    gl_client_format_find(context, layout_name, type, &transfer.format) &&
                    gl_locate_pixels(context, &transfer, &pixels);
    append(context, call, is_found ? copy_rows(context, &pixels, size) : NULL,
           context->image.stores[GL_DIRECTION_UNPACK].swaps_bytes);
}

void gl_record_blocks(gl_context *context, const gl_call *call, GLenum target, uint32_t dimensions,
                      gl_extent size, GLenum internal_format) {
    if (runs_at_once(context, call, target)) {
        return;
    }
    const gl_format *format = gl_format_find(internal_format);
    gl_transfer transfer = transfer_of(call, dimensions, size);
    gl_extent in_blocks = {gl_blocks_in(size.width), gl_blocks_in(size.height), size.layers};
    /* imageSize comes just before the data. If it is too small, so may the caller's memory be. */
    uint64_t claimed = call->arguments[strlen(gl_calls[call->opcode].kinds) - 2].integer;
    gl_client_pixels blocks;

    gl_defer_errors(context);
    bool is_found = format && format->compression && is_possible(target, size) &&
                    gl_compressed_size(format, size) == claimed &&
                    gl_locate_blocks(context, &transfer, format, &blocks);
    append(context, call, is_found ? copy_rows(context, &blocks, in_blocks) : NULL, false);
}

void gl_record_bitmap(gl_context *context, const gl_call *call, GLsizei width, GLsizei height) {
    record_bits(context, call, 2, (gl_extent){base_max(width, 0), base_max(height, 0), 1});
}

void gl_record_table(gl_context *context, const gl_call *call, GLsizei length, uint8_t entry_size) {
    gl_client_memory memory = {.pointer = gl_last_pointer(call)};
    void *entries;
    gl_defer_errors(context);
    bool is_found =
        length > 0 && length <= GL_LIMIT_PIXEL_MAP &&
        gl_locate_table(context, GL_DIRECTION_UNPACK, memory, length, entry_size, &entries);
    uint8_t *copy =
        is_found && entries ? allocate_copy(context, (size_t)length * entry_size) : NULL;
    if (copy) {
        memcpy(copy, entries, (size_t)length * entry_size);
    }
    append(context, call, copy, false);
}
