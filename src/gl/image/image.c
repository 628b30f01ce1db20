/* Moves pixels in and out of an image, layer by layer.
 *
 * A compressed image is held twice: decoded for sampling, and as blocks. The two are kept in step a
 * strip of blocks at a time, through a buffer on the stack, so that no step can fail. */
#include "gl/context.h"

#include "render/draw.h"

enum {
    STRIP_BYTES = 16384
};

/* Images that only the batch keeps alive may be all that stands in the way. */
render_image *gl_image_create_storage(gl_context *context, const render_image_shape *shape) {
    render_image *storage = render_image_create(gl_budget(context), shape);
    if (!storage) {
        render_flush(context->renderer);
        storage = render_image_create(gl_budget(context), shape);
    }
    return storage;
}

bool gl_fail_for_storage(gl_context *context, render_image_shape shape) {
    if (render_image_is_addressable(&shape)) {
        return gl_fail(context, OUT_OF_MEMORY);
    }
    return gl_failed(gl_report(context, GL_RULE_OUT_OF_MEMORY,
                               "the image, with its levels and faces, reaches the limit of 2 GiB"));
}

render_image_shape gl_image_storage_shape(const gl_image_shape *shape) {
    return (render_image_shape){
        .format = gl_format_storage(shape->format),
        .width = shape->size.width,
        .height = shape->size.height,
        .layers = shape->size.layers,
        .levels = 1,
        .samples = base_max_unsigned(shape->samples, 1),
        .has_stencil = shape->format->base == GL_DEPTH_STENCIL,
    };
}

void gl_image_place(gl_image *image, render_surface surface) {
    if (surface.image) {
        render_image_retain(surface.image);
    }
    render_image_release(image->surface.image);
    image->surface = surface;
}

void gl_image_free(gl_image *image) {
    gl_image_place(image, (render_surface){0});
    base_free_bulk(image->blocks);
    *image = (gl_image){0};
}

render_surface gl_image_surface(const gl_image *image, uint32_t layer, gl_component component) {
    render_surface surface = image->surface;
    surface.layer += layer;
    if (component == GL_COMPONENT_STENCIL && surface.image->stencil) {
        surface.image = surface.image->stencil;
    }
    return surface;
}

static void erase_channels(gl_context *context, const gl_image *image, uint8_t color_mask) {
    const gl_format *format = image->shape.format;
    gl_extent size = image->shape.size;
    render_framebuffer target = {.width = size.width, .height = size.height, .layers = size.layers};
    target.samples = image->surface.image->shape.samples;
    if (gl_format_is_color(format)) {
        target.colors[0] = image->surface;
    }
    if (gl_format_has(format, GL_COMPONENT_DEPTH)) {
        target.depth = image->surface;
    }
    if (gl_format_has(format, GL_COMPONENT_STENCIL)) {
        target.stencil = gl_image_surface(image, 0, GL_COMPONENT_STENCIL);
    }

    render_clear_call everything = {
        .scissor = {0, 0, (int32_t)size.width, (int32_t)size.height},
        .color_masks = {color_mask},
        .clears_depth = true,
        .stencil_mask = 0xff,
    };
    /* Without the memory to record this, the image keeps its own old pixels, as OpenGL allows. */
    render_clear(context->renderer, &target, &everything);
}

void gl_image_erase(gl_context *context, gl_image *image) {
    erase_channels(context, image, 0xf);
}

void gl_image_erase_spare_channels(gl_context *context, const gl_image *image) {
    const gl_format *format = image->shape.format;
    bool has_spare = format->base == GL_ALPHA || format->base == GL_LUMINANCE_ALPHA ||
                     (format->base == GL_LUMINANCE && gl_format_is_srgb(format));
    if (has_spare && image->surface.image) {
        erase_channels(context, image, format->base == GL_ALPHA ? 0x7 : 0x6);
    }
}

static base_rectangle area_of(gl_region region) {
    return (base_rectangle){(int32_t)region.x, (int32_t)region.y,
                            (int32_t)(region.x + region.size.width),
                            (int32_t)(region.y + region.size.height)};
}

static render_rows rows_of_layer(const gl_client_pixels *pixels, uint32_t layer) {
    render_rows rows = pixels->rows;
    rows.first = (uint8_t *)rows.first + layer * pixels->image_stride;
    return rows;
}

void gl_image_write(gl_context *context, gl_image *image, gl_region region,
                    const gl_client_pixels *pixels) {
    if (!pixels->rows.first) {
        return;
    }
    for (uint32_t layer = 0; layer < region.size.layers; layer++) {
        render_rows rows = rows_of_layer(pixels, layer);
        gl_apply_pixel_transfer(context, &rows);
        if (!image->surface.image->stencil) {
            gl_layout_drop_stencil(&rows.layout);
        }
        render_surface surface = gl_image_surface(image, region.layer + layer, GL_COMPONENT_RED);
        render_write_pixels(context->renderer, surface, area_of(region), &rows);
    }
    gl_image_compress(context, image, region);
}

void gl_image_read(gl_context *context, const gl_image *image, const gl_client_pixels *pixels) {
    gl_image_erase_spare_channels(context, image);
    for (uint32_t layer = 0; pixels->rows.first && layer < image->shape.size.layers; layer++) {
        render_rows rows = rows_of_layer(pixels, layer);
        render_surface surface = gl_image_surface(image, layer, GL_COMPONENT_RED);
        render_read_pixels(context->renderer, surface, area_of(gl_image_whole(image)), &rows);
    }
}

size_t gl_compressed_size(const gl_format *format, gl_extent size) {
    return format_compressed_size(format->compression, size.width, size.height) * size.layers;
}

/* The block whose bottom left pixel is the region's. */
static uint8_t *block_at(const gl_image *image, gl_region region) {
    format_compression compression = image->shape.format->compression;
    gl_extent size = image->shape.size;
    return image->blocks +
           format_compressed_size(compression, size.width, size.height) * region.layer +
           format_compressed_size(compression, size.width, region.y) +
           format_compressed_size(compression, region.x, 1);
}

/* Takes a strip's blocks from `source`, or with NULL by encoding its pixels, and decodes them. */
static void update_strip(gl_context *context, gl_image *image, gl_region strip,
                         const uint8_t *source) {
    const gl_format *format = image->shape.format;
    uint8_t pixels[STRIP_BYTES];
    size_t stride = STRIP_BYTES / FORMAT_COMPRESSED_SIDE;
    render_rows rows = {.first = pixels, .stride = (ptrdiff_t)stride};
    rows.layout = format_layouts[format_decoded_format(format->compression)];
    render_surface surface = gl_image_surface(image, strip.layer, GL_COMPONENT_RED);
    uint8_t *blocks = block_at(image, strip);
    gl_extent size = strip.size;

    if (source) {
        memcpy(blocks, source, gl_compressed_size(format, size));
    } else {
        render_read_pixels(context->renderer, surface, area_of(strip), &rows);
        format_encode(format->compression, pixels, stride, size.width, size.height, blocks);
    }
    format_decode(format->compression, blocks, size.width, size.height, pixels, stride);
    render_write_pixels(context->renderer, surface, area_of(strip), &rows);
}

/* The caller's block at a place that is relative to the transfer. NULL for no transfer. */
static uint8_t *client_block_at(const gl_client_pixels *blocks, uint32_t x, uint32_t y,
                                uint32_t layer) {
    if (!blocks) {
        return NULL;
    }
    render_rows rows = rows_of_layer(blocks, layer);
    return (uint8_t *)rows.first + y / FORMAT_COMPRESSED_SIDE * rows.stride +
           (size_t)x / FORMAT_COMPRESSED_SIDE * rows.layout.size;
}

static void update_blocks(gl_context *context, gl_image *image, gl_region region,
                          const gl_client_pixels *source) {
    const gl_format *format = image->shape.format;
    uint32_t pixel_size = format_layouts[gl_format_storage(format)].size;
    uint32_t widest = STRIP_BYTES / FORMAT_COMPRESSED_SIDE / pixel_size;
    gl_extent size = region.size;

    for (uint32_t layer = 0; layer < size.layers; layer++) {
        for (uint32_t y = 0; y < size.height; y += FORMAT_COMPRESSED_SIDE) {
            for (uint32_t x = 0; x < size.width; x += widest) {
                gl_region strip = {region.x + x, region.y + y, region.layer + layer, {0, 0, 1}};
                strip.size.width = base_min_unsigned(size.width - x, widest);
                strip.size.height = base_min_unsigned(size.height - y, FORMAT_COMPRESSED_SIDE);
                update_strip(context, image, strip, client_block_at(source, x, y, layer));
            }
        }
    }
}

void gl_image_write_blocks(gl_context *context, gl_image *image, gl_region region,
                           const gl_client_pixels *blocks) {
    if (blocks->rows.first) {
        update_blocks(context, image, region, blocks);
    }
}

void gl_image_read_blocks(const gl_image *image, const gl_client_pixels *blocks) {
    gl_extent size = image->shape.size;
    size_t row_size = format_compressed_size(image->shape.format->compression, size.width, 1);
    for (uint32_t layer = 0; blocks->rows.first && layer < size.layers; layer++) {
        for (uint32_t y = 0; y < size.height; y += FORMAT_COMPRESSED_SIDE) {
            memcpy(client_block_at(blocks, 0, y, layer),
                   block_at(image, (gl_region){.y = y, .layer = layer}), row_size);
        }
    }
}

void gl_image_compress(gl_context *context, gl_image *image, gl_region region) {
    if (image->blocks) {
        update_blocks(context, image, region, NULL);
    }
}
