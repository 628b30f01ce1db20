/* Whether a framebuffer is complete (section 4.4.4), and its surfaces when it is.
 *
 * Every combination of renderable formats is supported, except for intensities. As from OpenGL
 * 4.1, a draw or read buffer with no image does not make a framebuffer incomplete. */
#include "gl/context.h"
#include "gl/es/images.h"

static bool is_whole_cube(const gl_attachment *attachment) {
    return attachment->is_layered &&
           ((const gl_texture *)attachment->owner)->target == IR_TEXTURE_CUBE;
}

static bool is_attachment_complete(const gl_attachment *attachment, gl_attachment_point point) {
    const gl_image_shape *shape = &attachment->image->shape;
    gl_component needed = point == GL_POINT_DEPTH     ? GL_COMPONENT_DEPTH
                          : point == GL_POINT_STENCIL ? GL_COMPONENT_STENCIL
                                                      : GL_COMPONENT_RED;
    return !gl_extent_is_empty(shape->size) && attachment->layer < shape->size.layers &&
           gl_format_is_renderable(shape->format) && gl_format_has(shape->format, needed) &&
           (!is_whole_cube(attachment) ||
            gl_texture_has_level(attachment->owner, attachment->level));
}

/* Attachments are compared with the first, which is a colour one if any is. */
static GLenum compare_attachments(const gl_attachment *first, const gl_attachment *other,
                                  bool is_color) {
    const gl_image_shape *a = &first->image->shape;
    const gl_image_shape *b = &other->image->shape;
    /* Its alpha would have to blend as its red does. */
    if (b->format->base == GL_INTENSITY) {
        return GL_FRAMEBUFFER_UNSUPPORTED;
    }
    if (a->samples != b->samples || a->varies_sample_locations != b->varies_sample_locations) {
        return GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE;
    }
    if (first->is_layered != other->is_layered ||
        (first->is_layered && is_color &&
         gl_target_traits_of(first->owner) != gl_target_traits_of(other->owner))) {
        return GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS;
    }
    return GL_FRAMEBUFFER_COMPLETE;
}

static void shrink_to(gl_extent *size, const gl_attachment *attachment) {
    gl_extent own = attachment->image->shape.size;
    own.layers = is_whole_cube(attachment) ? GL_CUBE_FACES
                 : attachment->is_layered  ? own.layers
                                           : 1;
    size->width = base_min_unsigned(size->width, own.width);
    size->height = base_min_unsigned(size->height, own.height);
    size->layers = base_min_unsigned(size->layers, own.layers);
}

GLenum gl_framebuffer_status(const gl_framebuffer *framebuffer, gl_framebuffer_shape *shape) {
    *shape = (gl_framebuffer_shape){0};
    const gl_attachment *first = NULL;
    gl_extent size = {UINT32_MAX, UINT32_MAX, UINT32_MAX};

    for (gl_attachment_point point = 0; point < GL_POINT_COUNT; point++) {
        const gl_attachment *attachment = &framebuffer->attachments[point];
        if (!attachment->image) {
            continue;
        }
        first = first ? first : attachment;
        GLenum status = is_attachment_complete(attachment, point)
                            ? compare_attachments(first, attachment, point < GL_POINT_DEPTH)
                            : GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT;
        if (status != GL_FRAMEBUFFER_COMPLETE) {
            return status;
        }
        shrink_to(&size, attachment);
    }

    if (!first) {
        return gl_framebuffer_is_window(framebuffer) ? GL_FRAMEBUFFER_UNDEFINED
                                                     : GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT;
    }
    GLenum status =
        framebuffer->is_of_es ? gl_es_framebuffer_status(framebuffer) : GL_FRAMEBUFFER_COMPLETE;
    if (status != GL_FRAMEBUFFER_COMPLETE) {
        return status;
    }
    *shape = (gl_framebuffer_shape){size, first->image->shape.samples, first->is_layered};
    return GL_FRAMEBUFFER_COMPLETE;
}

GLenum gl_check_framebuffer_status(gl_context *context, GLenum target) {
    const gl_framebuffer *framebuffer = gl_framebuffer_of_target(context, target);
    gl_framebuffer_shape shape;
    return framebuffer ? gl_framebuffer_status(framebuffer, &shape) : 0;
}

bool gl_check_complete(gl_context *context, const gl_framebuffer *framebuffer,
                       gl_framebuffer_shape *shape) {
    GLenum status = gl_framebuffer_status(framebuffer, shape);
    return status == GL_FRAMEBUFFER_COMPLETE ||
           gl_fail(context, FRAMEBUFFER_NOT_COMPLETE, gl_object_name(framebuffer), status);
}

bool gl_check_readable(gl_context *context, const gl_framebuffer *framebuffer,
                       gl_framebuffer_shape *shape) {
    return gl_check_complete(context, framebuffer, shape) &&
           (!shape->samples || gl_framebuffer_is_window(framebuffer) ||
            gl_fail(context, READING_SAMPLES, gl_object_name(framebuffer)));
}

const gl_attachment *gl_read_attachment(gl_context *context, const gl_framebuffer *framebuffer,
                                        gl_component component) {
    const gl_attachment *attachment = gl_color_attachment(framebuffer, framebuffer->read_buffer);
    const char *what = "colour";
    if (component == GL_COMPONENT_DEPTH) {
        attachment = &framebuffer->attachments[GL_POINT_DEPTH];
        what = "depth";
    } else if (component == GL_COMPONENT_STENCIL) {
        attachment = &framebuffer->attachments[GL_POINT_STENCIL];
        what = "stencil";
    }
    if (!attachment->image) {
        gl_fail(context, NOTHING_TO_READ, gl_object_name(framebuffer), what);
        return NULL;
    }
    gl_image_erase_spare_channels(context, attachment->image);
    return attachment;
}

render_surface gl_attachment_surface(const gl_attachment *attachment, gl_component component) {
    if (!attachment->image) {
        return (render_surface){0};
    }
    return gl_image_surface(attachment->image, attachment->layer, component);
}

bool gl_framebuffer_describe(gl_context *context, const gl_framebuffer *framebuffer,
                             const gl_framebuffer_shape *shape, render_framebuffer *description) {
    const gl_attachment *attachments = framebuffer->attachments;
    for (gl_attachment_point point = 0; point < GL_POINT_COUNT; point++) {
        if (is_whole_cube(&attachments[point]) &&
            !gl_texture_gather(context, attachments[point].owner, attachments[point].level, 1)) {
            return false;
        }
    }

    for (uint32_t index = 0; index < IR_MAX_COLORS; index++) {
        const gl_attachment *color =
            gl_color_attachment(framebuffer, framebuffer->draw_buffers[index]);
        description->colors[index] = gl_attachment_surface(color, GL_COMPONENT_RED);
    }
    description->depth = gl_attachment_surface(&attachments[GL_POINT_DEPTH], GL_COMPONENT_DEPTH);
    description->stencil =
        gl_attachment_surface(&attachments[GL_POINT_STENCIL], GL_COMPONENT_STENCIL);
    description->width = shape->size.width;
    description->height = shape->size.height;
    description->layers = shape->size.layers;
    description->samples = base_max_unsigned(shape->samples, 1);
    return true;
}

bool gl_image_describe_framebuffer(gl_context *context, render_framebuffer *description) {
    const gl_framebuffer *framebuffer = gl_bound_framebuffer(context, GL_ROLE_DRAW);
    gl_framebuffer_shape shape;
    return gl_framebuffer_status(framebuffer, &shape) == GL_FRAMEBUFFER_COMPLETE &&
           gl_framebuffer_describe(context, framebuffer, &shape, description);
}
