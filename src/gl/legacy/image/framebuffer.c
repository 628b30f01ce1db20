/* Framebuffers and reading them, as the compatibility profile and its extensions have them. */
#include "gl/context.h"
#include "gl/legacy/image/image.h"
#include "gl/legacy/state/parameters.h"

/* These differ from the core's only in taking any name, as this profile does anyway. */
void gl_bind_framebuffer_ext(gl_context *context, GLenum target, GLuint framebuffer) {
    gl_bind_framebuffer(context, target, framebuffer);
}

void gl_bind_renderbuffer_ext(gl_context *context, GLenum target, GLuint renderbuffer) {
    gl_bind_renderbuffer(context, target, renderbuffer);
}

GLenum *gl_legacy_clamping_of(gl_context *context, GLenum target) {
    if (context->profile != GL_PROFILE_COMPATIBILITY) {
        return NULL;
    }
    return target == GL_CLAMP_VERTEX_COLOR     ? &context->legacy.lighting.vertex_clamping
           : target == GL_CLAMP_FRAGMENT_COLOR ? &context->legacy.color.fragment_clamping
                                               : NULL;
}

gl_value gl_legacy_color_value(gl_context *context, const float color[4]) {
    if (context->profile == GL_PROFILE_COMPATIBILITY) {
        return gl_fragment_color_value(context, color, 4);
    }
    return (gl_value){GL_VALUE_NORMALIZED, 4, .floats = {color[0], color[1], color[2], color[3]}};
}

bool gl_get_output_color(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)index;
    *value =
        gl_legacy_color_value(context, name == GL_BLEND_COLOR ? context->output.blend_color
                                                              : context->image.clear_color.floats);
    return true;
}

/* GL_RED_BITS to GL_STENCIL_BITS, which OpenGL ES has too. */
bool gl_get_buffer_bits(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)index;
    const gl_framebuffer *framebuffer = gl_bound_framebuffer(context, GL_ROLE_DRAW);
    gl_component component = name - GL_RED_BITS;
    const gl_attachment *attachment =
        component == GL_COMPONENT_DEPTH ? &framebuffer->attachments[GL_POINT_DEPTH]
        : component == GL_COMPONENT_STENCIL
            ? &framebuffer->attachments[GL_POINT_STENCIL]
            : gl_color_attachment(framebuffer, framebuffer->draw_buffers[0]);
    if (!attachment->image && component < GL_COMPONENT_DEPTH) {
        attachment = &framebuffer->attachments[0];
    }
    value->integers[0] = gl_format_reported(gl_attachment_format(attachment), component).bits;
    return true;
}

static void sum_colors(format_color *color, format_number number) {
    int64_t sum = 0;
    for (uint32_t channel = 0; channel < 3; channel++) {
        sum += number == FORMAT_SINT ? (int64_t)color->integers[channel]
                                     : (int64_t)color->words[channel];
    }
    if (number == FORMAT_FLOAT) {
        color->floats[0] = color->floats[0] + color->floats[1] + color->floats[2];
    } else if (number == FORMAT_SINT) {
        color->integers[0] = sum > INT32_MAX   ? INT32_MAX
                             : sum < INT32_MIN ? INT32_MIN
                                               : (int32_t)sum;
    } else {
        color->words[0] = sum > UINT32_MAX ? UINT32_MAX : (uint32_t)sum;
    }
}

/* The sums go through an image of their own, so that they are packed as any pixels are. */
void gl_legacy_read_luminance(gl_context *context, render_surface surface, base_rectangle area,
                              const render_rows *rows) {
    uint8_t number = format_layouts[surface.image->shape.format].channels[0].number;
    format_id wide = number == FORMAT_UINT   ? FORMAT_RGBA32_UINT
                     : number == FORMAT_SINT ? FORMAT_RGBA32_SINT
                                             : FORMAT_RGBA32_FLOAT;
    base_rectangle whole = {0, 0, area.right - area.left, area.top - area.bottom};
    render_image_shape shape = {.format = wide,
                                .width = whole.right,
                                .height = whole.top,
                                .layers = 1,
                                .levels = 1,
                                .samples = 1};
    size_t count = (size_t)shape.width * shape.height;
    format_color *colors = base_allocate_bulk(gl_budget(context), count * sizeof *colors);
    render_surface sums = {.image =
                               colors ? render_image_create(gl_budget(context), &shape) : NULL};
    if (sums.image) {
        render_rows between = {.first = colors,
                               .stride = (ptrdiff_t)(shape.width * sizeof *colors),
                               .layout = format_layouts[wide]};
        /* Pixel transfer comes before the sum. */
        render_rows adjusted = between;
        render_rows packed = *rows;
        adjusted.adjustment = rows->adjustment;
        packed.adjustment = between.adjustment;
        render_read_pixels(context->renderer, surface, area, &adjusted);
        for (size_t pixel = 0; pixel < count; pixel++) {
            sum_colors(&colors[pixel], between.layout.channels[0].number);
        }
        render_write_pixels(context->renderer, sums, whole, &between);
        render_read_pixels(context->renderer, sums, whole, &packed);
        render_image_release(sums.image);
    } else {
        gl_fail(context, OUT_OF_MEMORY);
    }
    base_free_bulk(colors);
}
