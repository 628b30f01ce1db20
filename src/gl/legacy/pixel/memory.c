/* Bitmaps and tables are located as images of plain elements, under a pixel store made for them. */
#include "gl/legacy/pixel/memory.h"

#include "gl/context.h"

static bool locate_elements(gl_context *context, gl_pixel_store store, gl_transfer transfer,
                            uint8_t size, render_rows *rows) {
    transfer.format.layout.size = transfer.format.element_size = size;
    transfer.dimensions = 2;
    transfer.depth = 1;

    gl_pixel_store *current = &context->image.stores[transfer.direction];
    gl_pixel_store saved = *current;
    *current = store;
    gl_client_pixels pixels = {0};
    bool is_found = gl_locate_pixels(context, &transfer, &pixels);
    *current = saved;
    *rows = pixels.rows;
    return is_found;
}

static uint32_t bytes_for(uint64_t bits) {
    return (uint32_t)((bits + 7) / 8);
}

bool gl_locate_bits(gl_context *context, gl_direction direction, gl_client_memory memory,
                    uint32_t width, uint32_t height, gl_bits *bits) {
    gl_pixel_store store = context->image.stores[direction];
    uint32_t skipped = (uint32_t)store.skip_pixels % 8;
    store.row_length = (GLint)bytes_for(store.row_length ? (uint32_t)store.row_length : width);
    store.skip_pixels /= 8;

    gl_transfer transfer = {.direction = direction, .height = height, .memory = memory};
    transfer.width = width ? bytes_for((uint64_t)width + skipped) : 0;
    render_rows rows;
    bool is_found = locate_elements(context, store, transfer, 1, &rows);
    *bits = (gl_bits){rows.first, rows.stride, skipped, store.lsb_first};
    return is_found;
}

bool gl_locate_table(gl_context *context, gl_direction direction, gl_client_memory memory,
                     uint32_t length, uint8_t entry_size, void **entries) {
    gl_transfer transfer = {.direction = direction, .width = length, .height = 1, .memory = memory};
    render_rows rows;
    bool is_found =
        locate_elements(context, (gl_pixel_store){.alignment = 1}, transfer, entry_size, &rows);
    *entries = rows.first;
    return is_found;
}
