/* glDrawPixels and glCopyPixels: their checks, and finding their pixels. */
#include "gl/context.h"
#include "gl/legacy/pixel/rectangle.h"
#include "render/transfer.h"

/* `flags` are a layout's. */
static bool check_buffers(gl_context *context, const gl_pixel_target *target, uint32_t flags) {
    GLuint name = gl_object_name(gl_bound_framebuffer(context, GL_ROLE_DRAW));
    if ((flags & FORMAT_DEPTH) && !target->surfaces.depth.image) {
        return gl_fail(context, NOTHING_TO_DRAW_TO, name, "depth");
    }
    return !(flags & FORMAT_STENCIL) || target->surfaces.stencil.image ||
           gl_fail(context, NOTHING_TO_DRAW_TO, name, "stencil");
}

static bool check_size(gl_context *context, GLsizei width, GLsizei height) {
    return gl_check_not_negative(context, "width", width) &&
           gl_check_not_negative(context, "height", height);
}

/* A format of integers is refused as such, even with a type that it cannot have. */
static bool check_not_integers(gl_context *context, GLenum format) {
    gl_client_format probe;
    return format == GL_DEPTH_STENCIL ||
           (gl_client_format_find(context, format, GL_INT, &probe) &&
            (!probe.is_integer || gl_fail(context, DRAWING_INTEGERS)));
}

/* Colour indices are laid out as stencil values are, and a bit of either becomes a byte. */
static bool find_format(gl_context *context, GLenum format, GLenum type, gl_client_format *client) {
    GLenum layout_name = format == GL_COLOR_INDEX ? GL_STENCIL_INDEX : format;
    bool is_bitmap = type == GL_BITMAP && layout_name == GL_STENCIL_INDEX;
    return check_not_integers(context, layout_name) &&
           gl_client_format_find(context, layout_name, is_bitmap ? GL_UNSIGNED_BYTE : type, client);
}

void gl_draw_pixels(gl_context *context, GLsizei width, GLsizei height, GLenum format, GLenum type,
                    const void *pixels) {
    gl_transfer transfer = {.direction = GL_DIRECTION_UNPACK,
                            .dimensions = 2,
                            .width = width,
                            .height = height,
                            .depth = 1,
                            .memory.pointer = pixels};
    gl_pixel_rectangle rectangle = {.has_color_indices = format == GL_COLOR_INDEX,
                                    .extent = {0, 0, width, height}};
    gl_pixel_target target;
    if (!check_size(context, width, height) ||
        !find_format(context, format, type, &transfer.format) ||
        !gl_open_pixel_target(context, &target) ||
        !check_buffers(context, &target,
                       rectangle.has_color_indices ? 0 : transfer.format.layout.flags)) {
        return;
    }

    gl_bits bits = {0};
    gl_client_pixels located = {.rows.layout = transfer.format.layout};
    if (type == GL_BITMAP
            ? !gl_locate_bits(context, transfer.direction, transfer.memory, width, height, &bits)
            : !gl_locate_pixels(context, &transfer, &located)) {
        return;
    }
    rectangle.rows = located.rows;
    rectangle.bits = bits.first ? &bits : NULL;
    if (gl_rasterises_pixels(context, GL_DRAW_PIXEL_TOKEN) && (bits.first || located.rows.first)) {
        gl_draw_pixel_rectangle(context, &target, &rectangle);
    }
}

/* Colour, depth or stencil; or depth and then stencil. */
typedef struct copy_sources {
    uint32_t count;
    render_surface surfaces[2];
} copy_sources;

static bool add_source(gl_context *context, const gl_pixel_target *target, gl_component component,
                       copy_sources *sources) {
    const gl_framebuffer *framebuffer = gl_bound_framebuffer(context, GL_ROLE_READ);
    const gl_attachment *attachment = gl_read_attachment(context, framebuffer, component);
    if (!attachment) {
        return false;
    }
    if (gl_format_is_integer(gl_attachment_format(attachment))) {
        return gl_fail(context, DRAWING_INTEGERS);
    }
    render_surface surface = gl_attachment_surface(attachment, component);
    sources->surfaces[sources->count++] = surface;
    return check_buffers(context, target, format_layouts[surface.image->shape.format].flags);
}

static bool find_sources(gl_context *context, const gl_pixel_target *target, GLenum type,
                         copy_sources *sources) {
    sources->count = 0;
    if (type == GL_COLOR) {
        return add_source(context, target, GL_COMPONENT_RED, sources);
    }
    return (type == GL_STENCIL || add_source(context, target, GL_COMPONENT_DEPTH, sources)) &&
           (type == GL_DEPTH || add_source(context, target, GL_COMPONENT_STENCIL, sources));
}

/* The pixels keep their stored bits. Stencil values go in a word after their depths. */
static bool read_sources(gl_context *context, const copy_sources *sources, base_rectangle area,
                         render_rows *rows) {
    size_t width = area.right - area.left, count = width * (area.top - area.bottom);
    rows->layout = format_without_srgb(format_layouts[sources->surfaces[0].image->shape.format]);
    rows->layout.size = (uint8_t)(rows->layout.size * sources->count);
    rows->stride = (ptrdiff_t)(width * rows->layout.size);
    size_t size = count * rows->layout.size;
    uint8_t *bytes = base_allocate_bulk(gl_budget(context), size + (sources->count - 1) * count);
    if (!bytes) {
        return gl_fail(context, OUT_OF_MEMORY);
    }
    rows->first = bytes;
    render_read_pixels(context->renderer, sources->surfaces[0], area, rows);

    if (sources->count == 2) {
        render_rows stencils = {.first = bytes + size,
                                .stride = (ptrdiff_t)width,
                                .layout = format_layouts[FORMAT_STENCIL8]};
        render_read_pixels(context->renderer, sources->surfaces[1], area, &stencils);
        for (size_t i = 0; i < count; i++) {
            bytes[i * rows->layout.size + sizeof(uint32_t)] = bytes[size + i];
        }
        rows->layout.flags |= FORMAT_STENCIL;
        rows->layout.channels[1] = (format_channel){FORMAT_UINT, 8, 32};
    }
    return true;
}

/* Everything is read before anything is drawn, so the two areas may overlap. What lies outside the
 * read framebuffer is not drawn. */
void gl_copy_pixels(gl_context *context, GLint x, GLint y, GLsizei width, GLsizei height,
                    GLenum type) {
    gl_pixel_target target;
    gl_framebuffer_shape shape;
    copy_sources sources;
    if (!check_size(context, width, height) ||
        (type != GL_DEPTH_STENCIL &&
         !gl_check_choice(context, "type", type, GL_COLOR, GL_STENCIL)) ||
        !gl_open_pixel_target(context, &target) ||
        !gl_check_readable(context, gl_bound_framebuffer(context, GL_ROLE_READ), &shape) ||
        !find_sources(context, &target, type, &sources) ||
        !gl_rasterises_pixels(context, GL_COPY_PIXEL_TOKEN)) {
        return;
    }

    base_rectangle area = gl_clip_to_framebuffer(&shape, x, y, width, height);
    gl_pixel_rectangle rectangle = {0};
    if (!base_is_empty(area) && read_sources(context, &sources, area, &rectangle.rows)) {
        rectangle.extent =
            (base_rectangle){area.left - x, area.bottom - y, area.right - x, area.top - y};
        gl_draw_pixel_rectangle(context, &target, &rectangle);
        base_free_bulk(rectangle.rows.first);
    }
}
