/* Finds where pixels may go and whether they can be stored directly, and queues those that cannot.
 */
#include "gl/legacy/pixel/target.h"

#include "gl/context.h"

#include <math.h>

bool gl_open_pixel_target(gl_context *context, gl_pixel_target *target) {
    const gl_framebuffer *framebuffer = gl_bound_framebuffer(context, GL_ROLE_DRAW);
    gl_framebuffer_shape shape;
    *target = (gl_pixel_target){0};
    if (!gl_check_complete(context, framebuffer, &shape) ||
        !gl_framebuffer_describe(context, framebuffer, &shape, &target->surfaces)) {
        return false;
    }
    if (!context->raster.discards && !context->queries.skips_rendering) {
        base_rectangle whole = {0, 0, (int32_t)shape.size.width, (int32_t)shape.size.height};
        target->bounds = base_intersect(whole, gl_scissor_rectangle(&context->raster));
    }
    return true;
}

bool gl_rasterises_pixels(gl_context *context, GLenum token) {
    if (!context->legacy.raster_position.is_valid) {
        return false;
    }
    if (context->legacy.render_mode != GL_RENDER) {
        gl_report_raster_position(context, token);
        return false;
    }
    return true;
}

double gl_raster_origin(const gl_context *context, uint32_t axis) {
    const double steps = 1 << RENDER_SUBPIXEL_BITS;
    return floor(context->legacy.raster_position.window[axis] * steps + 0.5) / steps;
}

/* The compatibility profile's own formats keep their channels in other places. */
static bool takes_plain_colors(gl_context *context, uint32_t index) {
    const gl_framebuffer *framebuffer = gl_bound_framebuffer(context, GL_ROLE_DRAW);
    const gl_format *format =
        gl_attachment_format(gl_color_attachment(framebuffer, framebuffer->draw_buffers[index]));
    const gl_output_state *output = &context->output;
    GLenum base = format->base;
    return (base == GL_RGBA || base == GL_RGB || base == GL_RG || base == GL_RED) &&
           !gl_format_is_integer(format) && !(output->converts_srgb && gl_format_is_srgb(format)) &&
           !output->blends[index] && output->color_masks[index] == 0xf;
}

bool gl_colors_pass_unchanged(gl_context *context, const gl_pixel_target *target) {
    const gl_output_state *output = &context->output;
    const render_framebuffer *surfaces = &target->surfaces;
    bool changes_samples = output->alpha_to_coverage || output->alpha_to_one ||
                           output->uses_coverage || output->uses_sample_mask;
    if ((output->tests_depth && surfaces->depth.image) ||
        (output->tests_stencil && surfaces->stencil.image) || output->uses_logic ||
        (changes_samples && surfaces->samples > 1) || context->queries.active[GL_SLOT_OCCLUSION]) {
        return false;
    }
    for (uint32_t index = 0; index < IR_MAX_COLORS; index++) {
        if (surfaces->colors[index].image && !takes_plain_colors(context, index)) {
            return false;
        }
    }
    return gl_fragments_are_unshaded(context);
}

void gl_start_fragments(gl_context *context, gl_fragment_queue *queue) {
    const gl_raster_position *position = &context->legacy.raster_position;
    queue->context = context;
    queue->count = 0;
    queue->model = (gl_fragment){.depth = position->window[2]};
    memcpy(queue->model.color, position->colors[0], sizeof queue->model.color);
}

gl_fragment *gl_queue_fragment(gl_fragment_queue *queue, int32_t x, int32_t y) {
    if (queue->count == GL_FRAGMENT_QUEUE_LENGTH) {
        gl_send_fragments(queue);
    }
    gl_fragment *fragment = &queue->fragments[queue->count++];
    *fragment = queue->model;
    fragment->x = (float)x;
    fragment->y = (float)y;
    return fragment;
}

void gl_send_fragments(gl_fragment_queue *queue) {
    if (queue->count) {
        gl_draw_fragments(queue->context, queue->fragments, queue->count);
    }
    queue->count = 0;
}
