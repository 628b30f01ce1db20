/* glBlitFramebuffer (section 4.3.2): its rules, and one blit for each destination.
 *
 * As from OpenGL 4.4, a multisampled blit may convert colours, and GL_FRAMEBUFFER_SRGB decides
 * whether the source is decoded as well as whether the destination is encoded. */
#include "gl/context.h"
#include "gl/es/images.h"

#include <stdlib.h>

enum {
    MAX_COPIES = GL_POINT_COUNT
};

typedef struct copy {
    const gl_attachment *source, *destination;
    gl_component component;
} copy;

typedef struct copy_list {
    copy items[MAX_COPIES];
    uint32_t count;
} copy_list;

/* A buffer that either side lacks is left out. */
static void add_copy(copy_list *copies, copy item) {
    if (item.source->image && item.destination->image) {
        copies->items[copies->count++] = item;
    }
}

static void list_copies(const gl_framebuffer *read, const gl_framebuffer *draw, GLbitfield mask,
                        copy_list *copies) {
    for (uint32_t index = 0; (mask & GL_COLOR_BUFFER_BIT) && index < IR_MAX_COLORS; index++) {
        add_copy(copies,
                 (copy){gl_color_attachment(read, read->read_buffer),
                        gl_color_attachment(draw, draw->draw_buffers[index]), GL_COMPONENT_RED});
    }
    if (mask & GL_DEPTH_BUFFER_BIT) {
        add_copy(copies, (copy){&read->attachments[GL_POINT_DEPTH],
                                &draw->attachments[GL_POINT_DEPTH], GL_COMPONENT_DEPTH});
    }
    if (mask & GL_STENCIL_BUFFER_BIT) {
        add_copy(copies, (copy){&read->attachments[GL_POINT_STENCIL],
                                &draw->attachments[GL_POINT_STENCIL], GL_COMPONENT_STENCIL});
    }
}

static bool are_convertible(const gl_format *from, const gl_format *to, gl_component component) {
    if (component != GL_COMPONENT_RED) {
        return !gl_format_has(from, GL_COMPONENT_DEPTH) || !gl_format_has(to, GL_COMPONENT_DEPTH) ||
               gl_format_storage(from) == gl_format_storage(to);
    }
    return (!gl_format_is_integer(from) && !gl_format_is_integer(to)) ||
           gl_format_type(from, component) == gl_format_type(to, component);
}

static bool check_copies(gl_context *context, const copy_list *copies, bool is_linear) {
    for (uint32_t index = 0; index < copies->count; index++) {
        const copy *item = &copies->items[index];
        const gl_format *from = gl_attachment_format(item->source);
        const gl_format *to = gl_attachment_format(item->destination);
        if (!are_convertible(from, to, item->component)) {
            return gl_fail(context, BLIT_FORMATS_DIFFER, from->name, to->name);
        }
        if (is_linear && gl_format_is_integer(from)) {
            return gl_fail(context, BLIT_NOT_FILTERABLE, "integer colours");
        }
    }
    return true;
}

static bool check_filter(gl_context *context, GLenum filter, GLbitfield mask) {
    if (filter != GL_NEAREST && filter != GL_LINEAR) {
        return gl_fail(context, BAD_ENUM, "filter", filter);
    }
    return filter == GL_NEAREST || !(mask & ~GL_COLOR_BUFFER_BIT) ||
           gl_fail(context, BLIT_NOT_FILTERABLE, "depth and stencil values");
}

static bool are_same_size(base_rectangle a, base_rectangle b) {
    return llabs((long long)a.right - a.left) == llabs((long long)b.right - b.left) &&
           llabs((long long)a.top - a.bottom) == llabs((long long)b.top - b.bottom);
}

bool gl_check_buffer_mask(gl_context *context, GLbitfield mask) {
    GLbitfield known = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;
    return !(mask & ~known) || gl_fail(context, BAD_BUFFER_MASK, mask);
}

static void run_copies(gl_context *context, const copy_list *copies, render_blit blit) {
    for (uint32_t index = 0; index < copies->count; index++) {
        const copy *item = &copies->items[index];
        gl_image_erase_spare_channels(context, item->source->image);
        blit.source = gl_attachment_surface(item->source, item->component);
        blit.destination = gl_attachment_surface(item->destination, item->component);
        if (!render_blit_pixels(context->renderer, &blit)) {
            gl_fail(context, OUT_OF_MEMORY);
            return;
        }
    }
}

static void blit_between(gl_context *context, const gl_framebuffer *read,
                         const gl_framebuffer *draw, GLbitfield mask, render_blit blit) {
    gl_framebuffer_shape from;
    gl_framebuffer_shape to;
    if (!gl_check_complete(context, read, &from) || !gl_check_complete(context, draw, &to)) {
        return;
    }
    if ((from.samples || to.samples) && !are_same_size(blit.source_area, blit.destination_area)) {
        gl_fail(context, BLIT_SCALES_SAMPLES);
        return;
    }

    if (context->profile == GL_PROFILE_ES && !gl_es_check_blit(context, read, draw, mask, &blit)) {
        return;
    }

    copy_list copies = {0};
    list_copies(read, draw, mask, &copies);
    if (check_copies(context, &copies, blit.is_linear) && !context->queries.skips_rendering) {
        base_rectangle bounds = {0, 0, (int32_t)to.size.width, (int32_t)to.size.height};
        blit.scissor = base_intersect(gl_scissor_rectangle(&context->raster), bounds);
        blit.converts_srgb = context->output.converts_srgb;
        run_copies(context, &copies, blit);
    }
}

void gl_blit_framebuffer(gl_context *context, GLint srcX0, GLint srcY0, GLint srcX1, GLint srcY1,
                         GLint dstX0, GLint dstY0, GLint dstX1, GLint dstY1, GLbitfield mask,
                         GLenum filter) {
    render_blit blit = {
        .source_area = {srcX0, srcY0, srcX1, srcY1},
        .destination_area = {dstX0, dstY0, dstX1, dstY1},
        .is_linear = filter == GL_LINEAR,
    };
    if (gl_check_buffer_mask(context, mask) && check_filter(context, filter, mask)) {
        blit_between(context, gl_bound_framebuffer(context, GL_ROLE_READ),
                     gl_bound_framebuffer(context, GL_ROLE_DRAW), mask, blit);
    }
}
