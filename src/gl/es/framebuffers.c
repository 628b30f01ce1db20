/* OpenGL ES's rules for framebuffers (chapter 4), and its calls that invalidate them. */
#include "gl/context.h"
#include "gl/es/images.h"

/* By storage, since a window has one gl_image for drawing and another for reading. */
static bool are_same_image(const gl_attachment *a, const gl_attachment *b) {
    render_surface first = gl_attachment_surface(a, GL_COMPONENT_RED);
    render_surface second = gl_attachment_surface(b, GL_COMPONENT_RED);
    return first.image == second.image && first.level == second.level &&
           first.layer == second.layer;
}

GLenum gl_es_framebuffer_status(const gl_framebuffer *framebuffer) {
    const gl_attachment *attachments = framebuffer->attachments;
    for (gl_attachment_point point = 0; point < GL_POINT_COUNT; point++) {
        if (attachments[point].image &&
            !gl_es_can_render(gl_attachment_format(&attachments[point]))) {
            return GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT;
        }
    }
    const gl_attachment *depth = &attachments[GL_POINT_DEPTH];
    const gl_attachment *stencil = &attachments[GL_POINT_STENCIL];
    bool are_apart = depth->image && stencil->image && !are_same_image(depth, stencil);
    return are_apart ? GL_FRAMEBUFFER_UNSUPPORTED : GL_FRAMEBUFFER_COMPLETE;
}

bool gl_es_check_draw_buffers(gl_context *context, const gl_framebuffer *framebuffer, GLsizei count,
                              const GLenum *buffers) {
    bool is_window = gl_framebuffer_is_window(framebuffer);
    if (is_window && count != 1) {
        return gl_fail(context, ES_DRAW_BUFFER_OUT_OF_PLACE);
    }
    for (GLsizei index = 0; index < count; index++) {
        GLenum buffer = buffers[index];
        GLenum own = is_window ? GL_BACK : (GLenum)(GL_COLOR_ATTACHMENT0 + index);
        bool is_known =
            buffer == GL_BACK || (buffer >= GL_COLOR_ATTACHMENT0 && buffer < GL_DEPTH_ATTACHMENT);
        if (is_known && buffer != own) {
            return gl_fail(context, ES_DRAW_BUFFER_OUT_OF_PLACE);
        }
    }
    return true;
}

bool gl_es_check_read(gl_context *context, const gl_framebuffer *framebuffer, GLenum format,
                      GLenum type) {
    const gl_attachment *attachment = gl_read_attachment(context, framebuffer, GL_COMPONENT_RED);
    if (!attachment) {
        return false;
    }
    const gl_format *stored = gl_attachment_format(attachment);
    gl_read_format preferred = gl_preferred_read_format(stored);
    bool is_normalized = gl_format_type(stored, GL_COMPONENT_RED) == GL_UNSIGNED_NORMALIZED;
    return (format == preferred.format && type == preferred.type) ||
           (is_normalized && (format == GL_RGBA || format == GL_BGRA) &&
            type == GL_UNSIGNED_BYTE) ||
           (stored->name == GL_RGB10_A2 && format == GL_RGBA &&
            type == GL_UNSIGNED_INT_2_10_10_10_REV) ||
           gl_fail(context, ES_READ_MISMATCH, stored->name, format, type);
}

static bool check_pair(gl_context *context, const gl_attachment *from, const gl_attachment *to,
                       const render_blit *blit) {
    if (!from->image || !to->image) {
        return true;
    }
    if (are_same_image(from, to)) {
        return gl_fail(context, ES_BLIT_REFUSED, "the source and the destination are one image");
    }
    if (to->image->shape.samples) {
        return gl_fail(context, ES_BLIT_REFUSED, "the destination is multisampled");
    }
    bool changes =
        gl_format_storage(gl_attachment_format(from)) !=
            gl_format_storage(gl_attachment_format(to)) ||
        memcmp(&blit->source_area, &blit->destination_area, sizeof blit->source_area) != 0;
    return !from->image->shape.samples || !changes ||
           gl_fail(context, ES_BLIT_REFUSED, "a resolve would change the format or the place");
}

bool gl_es_check_blit(gl_context *context, const gl_framebuffer *read, const gl_framebuffer *draw,
                      GLbitfield mask, const render_blit *blit) {
    for (uint32_t index = 0; (mask & GL_COLOR_BUFFER_BIT) && index < IR_MAX_COLORS; index++) {
        if (!check_pair(context, gl_color_attachment(read, read->read_buffer),
                        gl_color_attachment(draw, draw->draw_buffers[index]), blit)) {
            return false;
        }
    }
    const gl_attachment *from = read->attachments;
    const gl_attachment *to = draw->attachments;
    return (!(mask & GL_DEPTH_BUFFER_BIT) ||
            check_pair(context, &from[GL_POINT_DEPTH], &to[GL_POINT_DEPTH], blit)) &&
           (!(mask & GL_STENCIL_BUFFER_BIT) ||
            check_pair(context, &from[GL_POINT_STENCIL], &to[GL_POINT_STENCIL], blit));
}

static bool check_attachment(gl_context *context, const gl_framebuffer *framebuffer, GLenum name) {
    gl_attachment_point point;
    if (!gl_framebuffer_is_window(framebuffer)) {
        return gl_attachment_point_find(context, name, &point);
    }
    return name == GL_COLOR || name == GL_DEPTH || name == GL_STENCIL ||
           gl_fail(context, BAD_ENUM, "the attachment", name);
}

/* This only permits losing pixels. They are kept, so that they are the same everywhere. */
void gl_invalidate_framebuffer(gl_context *context, GLenum target, GLsizei numAttachments,
                               const GLenum *attachments) {
    const gl_framebuffer *framebuffer = gl_framebuffer_of_target(context, target);
    bool is_valid =
        framebuffer && gl_check_array(context, "numAttachments", numAttachments, attachments);
    for (GLsizei index = 0; is_valid && index < numAttachments; index++) {
        is_valid = check_attachment(context, framebuffer, attachments[index]);
    }
}

void gl_invalidate_sub_framebuffer(gl_context *context, GLenum target, GLsizei numAttachments,
                                   const GLenum *attachments, GLint x, GLint y, GLsizei width,
                                   GLsizei height) {
    (void)x;
    (void)y;
    if (gl_check_not_negative(context, "width", width) &&
        gl_check_not_negative(context, "height", height)) {
        gl_invalidate_framebuffer(context, target, numAttachments, attachments);
    }
}
