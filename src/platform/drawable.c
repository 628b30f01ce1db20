#include "platform/drawable.h"

#include "base/cpu.h"

bool platform_drawable_create(gl_drawable *drawable, platform_pixel_format format, uint32_t width,
                              uint32_t height, base_budget *budget) {
    render_image_shape shape = {.format = format.color,
                                .width = width,
                                .height = height,
                                .layers = 1,
                                .levels = 1,
                                .samples = format.samples};
    *drawable =
        (gl_drawable){.color = render_image_create(budget, &shape), .is_double_buffered = true};
    if (!drawable->color || format.depth == FORMAT_NONE) {
        return drawable->color != NULL;
    }

    shape.format = format.depth;
    shape.has_stencil = format.has_stencil;
    drawable->depth_stencil = render_image_create(budget, &shape);
    if (!drawable->depth_stencil) {
        platform_drawable_free(drawable);
        return false;
    }
    return true;
}

void platform_drawable_free(gl_drawable *drawable) {
    render_image_release(drawable->color);
    render_image_release(drawable->depth_stencil);
    *drawable = (gl_drawable){0};
}

static base_rectangle whole_area(const render_image *image) {
    return (base_rectangle){0, 0, (int32_t)image->shape.width, (int32_t)image->shape.height};
}

void platform_read_image(render_context *renderer, render_image *image, const render_rows *rows) {
    base_float_mode mode = base_float_mode_enter();
    render_read_pixels(renderer, (render_surface){.image = image}, whole_area(image), rows);
    base_float_mode_leave(mode);
}

void platform_write_image(render_context *renderer, render_image *image, const render_rows *rows) {
    base_float_mode mode = base_float_mode_enter();
    render_write_pixels(renderer, (render_surface){.image = image}, whole_area(image), rows);
    base_float_mode_leave(mode);
}
