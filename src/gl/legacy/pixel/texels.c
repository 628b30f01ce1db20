/* Turns a texture call's colour indices into colours. */
#include "gl/legacy/pixel/texels.h"

#include "gl/context.h"
#include "gl/legacy/pixel/memory.h"
#include "gl/legacy/pixel/transfer.h"

/* One of the two has the indices. A bit is read as a byte. */
typedef struct index_source {
    gl_client_pixels pixels;
    gl_bits bits;
} index_source;

static bool locate(gl_context *context, const gl_transfer *transfer, GLenum type,
                   index_source *source) {
    *source = (index_source){.pixels.rows.layout = transfer->format.layout};
    return type == GL_BITMAP ? gl_locate_bit_images(context, *transfer, &source->bits)
                             : gl_locate_pixels(context, transfer, &source->pixels);
}

/* `row` counts through all of the images. */
static void read_index(const index_source *source, uint32_t height, uint32_t row, uint32_t x,
                       format_color *index) {
    const render_rows *rows = &source->pixels.rows;
    uint8_t bytes[sizeof(GLuint)] = {0};
    if (source->bits.first) {
        gl_bits image = gl_bits_of_image(source->bits, row / height);
        bytes[0] = gl_bit_is_set(&image, x, row % height);
    } else {
        size_t size = rows->layout.size;
        const uint8_t *first = (const uint8_t *)rows->first + x * size +
                               row / height * source->pixels.image_stride +
                               row % height * rows->stride;
        for (size_t at = 0; at < size; at++) {
            bytes[at] = first[rows->swapped_size ? size - 1 - at : at];
        }
    }
    format_unpack(&rows->layout, bytes, index);
}

static bool look_up(gl_context *context, const gl_transfer *transfer, const index_source *source,
                    format_color **colors) {
    uint32_t row_count = transfer->height * transfer->depth;
    size_t size = (size_t)transfer->width * row_count * sizeof(format_color);
    *colors = base_allocate_bulk(gl_budget(context), size);
    if (!*colors) {
        return gl_fail(context, OUT_OF_MEMORY);
    }

    for (uint32_t row = 0; row < row_count; row++) {
        format_color *run = *colors + (size_t)row * transfer->width;
        for (uint32_t x = 0; x < transfer->width; x++) {
            read_index(source, transfer->height, row, x, &run[x]);
        }
        gl_look_up_indices(&context->legacy.pixel, &transfer->format.layout, run, transfer->width);
    }
    return true;
}

static bool find_colors(gl_context *context, const gl_slot *slot, gl_transfer *transfer,
                        GLenum type, format_color **colors) {
    index_source source;
    if (!gl_client_format_find(context, GL_STENCIL_INDEX,
                               type == GL_BITMAP ? GL_UNSIGNED_BYTE : type, &transfer->format)) {
        return false;
    }
    gl_extent size = {transfer->width, transfer->height, transfer->depth};
    if (slot->is_proxy || !gl_could_be_texture_size(size)) {
        return true;
    }
    return locate(context, transfer, type, &source) &&
           ((!source.bits.first && !source.pixels.rows.first) ||
            look_up(context, transfer, &source, colors));
}

bool gl_indexed_texels_open(gl_context *context, const gl_slot *slot, gl_texture_box box,
                            GLenum type, const void *pixels, gl_indexed_texels *texels) {
    gl_pixel_store *store = &context->image.stores[GL_DIRECTION_UNPACK];
    gl_buffer **binding = &context->buffers.bound[GL_TARGET_PIXEL_UNPACK];
    gl_pixel_mode_group *modes = &context->legacy.pixel.modes;
    *texels = (gl_indexed_texels){NULL, *store, *binding, *modes};
    gl_transfer transfer = {.direction = GL_DIRECTION_UNPACK,
                            .dimensions = gl_target_traits_of(slot->texture)->dimensions,
                            .width = box.width,
                            .height = box.height,
                            .depth = box.depth,
                            .memory.pointer = pixels};
    if (!find_colors(context, slot, &transfer, type, &texels->colors)) {
        return false;
    }
    *store = (gl_pixel_store){.alignment = 1};
    *binding = NULL;
    *modes = (gl_pixel_mode_group){.scales = {1, 1, 1, 1, 1}};
    return true;
}

void gl_indexed_texels_close(gl_context *context, const gl_indexed_texels *texels) {
    context->image.stores[GL_DIRECTION_UNPACK] = texels->store;
    context->buffers.bound[GL_TARGET_PIXEL_UNPACK] = texels->buffer;
    context->legacy.pixel.modes = texels->modes;
    base_free_bulk(texels->colors);
}
