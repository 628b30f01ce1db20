/* Bitmaps and tables are located as images of plain elements, under a pixel store made for them. */
#include "gl/legacy/pixel/memory.h"

#include "gl/context.h"

static bool locate_elements(gl_context *context, gl_pixel_store store, gl_transfer transfer,
                            uint8_t size, gl_client_pixels *pixels) {
    transfer.format = (gl_client_format){.layout.size = size, .element_size = size};
    gl_pixel_store *current = &context->image.stores[transfer.direction];
    gl_pixel_store saved = *current;
    *current = store;
    *pixels = (gl_client_pixels){0};
    bool is_found = gl_locate_pixels(context, &transfer, pixels);
    *current = saved;
    return is_found;
}

static uint32_t bytes_for(uint64_t bits) {
    return (uint32_t)((bits + 7) / 8);
}

bool gl_locate_bit_images(gl_context *context, gl_transfer transfer, gl_bits *bits) {
    gl_pixel_store store = context->image.stores[transfer.direction];
    uint32_t width = transfer.width;
    uint32_t skipped = (uint32_t)store.skip_pixels % 8;
    store.row_length = (GLint)bytes_for(store.row_length ? (uint32_t)store.row_length : width);
    store.skip_pixels /= 8;

    transfer.width = width ? bytes_for((uint64_t)width + skipped) : 0;
    gl_client_pixels pixels;
    bool is_found = locate_elements(context, store, transfer, 1, &pixels);
    *bits = (gl_bits){pixels.rows.first, pixels.rows.stride, pixels.image_stride, skipped,
                      store.lsb_first};
    return is_found;
}

static gl_transfer flat_transfer(gl_direction direction, gl_client_memory memory, uint32_t width,
                                 uint32_t height) {
    return (gl_transfer){direction, .dimensions = 2, width, height, .depth = 1, memory};
}

bool gl_locate_bits(gl_context *context, gl_direction direction, gl_client_memory memory,
                    uint32_t width, uint32_t height, gl_bits *bits) {
    return gl_locate_bit_images(context, flat_transfer(direction, memory, width, height), bits);
}

bool gl_locate_table(gl_context *context, gl_direction direction, gl_client_memory memory,
                     uint32_t length, uint8_t entry_size, void **entries) {
    gl_client_pixels pixels;
    bool is_found =
        locate_elements(context, (gl_pixel_store){.alignment = 1},
                        flat_transfer(direction, memory, length, 1), entry_size, &pixels);
    *entries = pixels.rows.first;
    return is_found;
}
