/* glReadPixels (section 4.3.1). Pixels outside the framebuffer leave the caller's memory alone. */
#include "gl/context.h"
#include "gl/draw/stopping.h"
#include "gl/es/images.h"
#include "gl/legacy/image/image.h"

void gl_clamp_color(gl_context *context, GLenum target, GLenum clamp) {
    GLenum *state = target == GL_CLAMP_READ_COLOR ? &context->image.read_clamping
                                                  : gl_legacy_clamping_of(context, target);
    if (!state) {
        gl_fail(context, BAD_ENUM, "target", target);
    } else if (clamp != GL_TRUE && clamp != GL_FALSE && clamp != GL_FIXED_ONLY) {
        gl_fail(context, BAD_ENUM, "clamp", clamp);
    } else {
        *state = clamp;
        if (target != GL_CLAMP_READ_COLOR) {
            gl_legacy_touch_all(context);
        }
    }
}

static bool clamps_colors(const gl_context *context, const gl_format *format) {
    GLenum type = gl_format_type(format, GL_COMPONENT_RED);
    GLenum clamping = context->image.read_clamping;
    return ((type == GL_SIGNED_NORMALIZED || type == GL_UNSIGNED_NORMALIZED) &&
            clamping != GL_FALSE) ||
           (type == GL_FLOAT && clamping == GL_TRUE);
}

base_rectangle gl_clip_to_framebuffer(const gl_framebuffer_shape *shape, GLint x, GLint y,
                                      uint32_t width, uint32_t height) {
    int64_t right = (int64_t)x + width;
    int64_t top = (int64_t)y + height;
    return (base_rectangle){
        .left = base_max(x, 0),
        .bottom = base_max(y, 0),
        .right = (int32_t)(right < shape->size.width ? right : shape->size.width),
        .top = (int32_t)(top < shape->size.height ? top : shape->size.height),
    };
}

/* Reading runs the batch, so other contexts get the lock meanwhile. They may then redefine the
 * image or the pack buffer: the one is retained, and with the other the lock is kept. */
static void read_surface(gl_context *context, render_surface surface, base_rectangle area,
                         const render_rows *rows) {
    bool unlocks = !context->buffers.bound[GL_TARGET_PIXEL_PACK];
    render_image_retain(surface.image);
    if (unlocks) {
        gl_unlock(context);
    }
    render_read_pixels(context->renderer, surface, area, rows);
    if (unlocks) {
        gl_lock(context);
    }
    render_image_release(surface.image);
}

/* For depth and stencil attachments that are not one image: reads the depths, and then puts each
 * stencil value into its byte. */
static void read_apart(gl_context *context, render_surface depth, render_surface stencil,
                       base_rectangle area, render_rows rows) {
    size_t width = area.right - area.left;
    size_t height = area.top - area.bottom;
    uint8_t *values = base_allocate_array(width, height);
    if (!values) {
        gl_fail(context, OUT_OF_MEMORY);
        return;
    }
    size_t byte = (rows.layout.channels[1].offset / 8) ^ (rows.swapped_size ? 3 : 0);
    render_rows plane = {.first = values, .stride = (ptrdiff_t)width};
    plane.layout = format_layouts[FORMAT_STENCIL8];
    plane.adjustment = rows.adjustment;
    gl_layout_drop_stencil(&rows.layout);
    render_read_pixels(context->renderer, depth, area, &rows);
    render_read_pixels(context->renderer, stencil, area, &plane);

    for (size_t y = 0; y < height; y++) {
        uint8_t *row = (uint8_t *)rows.first + y * rows.stride;
        for (size_t x = 0; x < width; x++) {
            row[x * rows.layout.size + byte] = values[y * width + x];
        }
    }
    base_free(values);
}

typedef struct read_source {
    const gl_attachment *attachment;
    gl_component component;
    const gl_attachment *stencil; /* Set only for a combined read. */
    bool is_luminance;
} read_source;

static bool find_source(gl_context *context, const gl_framebuffer *framebuffer,
                        const gl_client_format *client, read_source *source) {
    *source = (read_source){.component = gl_client_format_component(client),
                            .is_luminance = client->is_luminance};
    source->attachment = gl_read_attachment(context, framebuffer, source->component);
    if (!source->attachment) {
        return false;
    }
    if (client->name == GL_DEPTH_STENCIL) {
        source->stencil = gl_read_attachment(context, framebuffer, GL_COMPONENT_STENCIL);
        return source->stencil != NULL;
    }
    return gl_client_format_check(context, client, gl_attachment_format(source->attachment));
}

static void read_area(gl_context *context, const read_source *source, base_rectangle area,
                      render_rows rows) {
    const gl_attachment *attachment = source->attachment;
    const gl_attachment *stencil = source->stencil;
    render_surface surface = gl_attachment_surface(attachment, source->component);
    rows.clamps = clamps_colors(context, gl_attachment_format(attachment));
    gl_apply_pixel_transfer(context, &rows);
    if (stencil && (stencil->image != attachment->image || stencil->layer != attachment->layer)) {
        read_apart(context, surface, gl_attachment_surface(stencil, GL_COMPONENT_STENCIL), area,
                   rows);
    } else if (source->is_luminance) {
        gl_legacy_read_luminance(context, surface, area, &rows);
    } else {
        read_surface(context, surface, area, &rows);
    }
}

static void read_to_memory(gl_context *context, GLint x, GLint y, GLsizei width, GLsizei height,
                           GLenum format, GLenum type, gl_client_memory memory) {
    const gl_framebuffer *framebuffer = gl_bound_framebuffer(context, GL_ROLE_READ);
    gl_transfer transfer = {.direction = GL_DIRECTION_PACK, .dimensions = 2, .memory = memory};
    transfer.width = width;
    transfer.height = height;
    transfer.depth = 1;
    gl_framebuffer_shape shape;
    read_source source;
    gl_client_pixels located;
    if (!gl_check_not_negative(context, "width", width) ||
        !gl_check_not_negative(context, "height", height) ||
        !gl_client_format_find(context, format, type, &transfer.format) ||
        !gl_check_readable(context, framebuffer, &shape) ||
        (context->profile == GL_PROFILE_ES &&
         !gl_es_check_read(context, framebuffer, format, type)) ||
        !find_source(context, framebuffer, &transfer.format, &source) ||
        !gl_locate_pixels(context, &transfer, &located)) {
        return;
    }

    base_rectangle area = gl_clip_to_framebuffer(&shape, x, y, width, height);
    if (!base_is_empty(area)) {
        render_rows rows = located.rows;
        rows.first = (uint8_t *)rows.first + ((ptrdiff_t)area.bottom - y) * rows.stride +
                     ((ptrdiff_t)area.left - x) * rows.layout.size;
        read_area(context, &source, area, rows);
        gl_report_stopped_draws(context);
    }
}

void gl_read_pixels(gl_context *context, GLint x, GLint y, GLsizei width, GLsizei height,
                    GLenum format, GLenum type, void *pixels) {
    read_to_memory(context, x, y, width, height, format, type,
                   (gl_client_memory){.pointer = pixels});
}

void gl_readn_pixels(gl_context *context, GLint x, GLint y, GLsizei width, GLsizei height,
                     GLenum format, GLenum type, GLsizei bufSize, void *data) {
    read_to_memory(context, x, y, width, height, format, type,
                   (gl_client_memory){data, true, bufSize});
}

/* A type that loses nothing. */
static GLenum preferred_type(const gl_format *format) {
    format_channel red = gl_format_channel(format, GL_COMPONENT_RED);
    switch (red.number) {
    case FORMAT_UNORM:
        return red.bits > 8 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE;
    case FORMAT_SNORM:
        return red.bits > 8 ? GL_SHORT : GL_BYTE;
    default:
        return gl_format_type(format, GL_COMPONENT_RED);
    }
}

gl_read_format gl_preferred_read_format(const gl_format *format) {
    if (gl_format_storage(format) == FORMAT_RGB565_UNORM) {
        return (gl_read_format){GL_RGB, GL_UNSIGNED_SHORT_5_6_5};
    }
    return (gl_read_format){gl_format_is_integer(format) ? GL_RGBA_INTEGER : GL_RGBA,
                            preferred_type(format)};
}

bool gl_get_read_format(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)index;
    const gl_framebuffer *framebuffer = gl_bound_framebuffer(context, GL_ROLE_READ);
    const gl_format *format =
        gl_attachment_format(gl_color_attachment(framebuffer, framebuffer->read_buffer));
    if (!gl_format_is_color(format)) {
        return gl_fail(context, NOTHING_TO_READ, gl_object_name(framebuffer), "colour");
    }
    gl_read_format preferred = gl_preferred_read_format(format);
    value->integers[0] =
        name == GL_IMPLEMENTATION_COLOR_READ_TYPE ? preferred.type : preferred.format;
    return true;
}
