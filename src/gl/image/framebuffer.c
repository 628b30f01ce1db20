/* Framebuffer objects and windows: their names, bindings, and draw and read buffers (sections
 * 4.2.1 and 4.4.1).
 *
 * A window has one colour image, which is all of its left buffers: a double-buffered window's front
 * is only ever seen by presenting the back. */
#include "gl/context.h"
#include "gl/es/images.h"

enum {
    COLOR_ATTACHMENT_NAMES = 32
};

static void destroy_framebuffer(void *object) {
    gl_framebuffer *framebuffer = object;
    for (uint32_t point = 0; point < GL_POINT_COUNT; point++) {
        gl_object_release(framebuffer->attachments[point].owner);
    }
}

gl_framebuffer *gl_bound_framebuffer(gl_context *context, gl_framebuffer_role role) {
    gl_framebuffer *object = context->image.framebuffers[role];
    return object ? object : &context->image.windows[role].framebuffer;
}

gl_framebuffer *gl_framebuffer_of_target(gl_context *context, GLenum target) {
    switch (target) {
    case GL_FRAMEBUFFER:
    case GL_DRAW_FRAMEBUFFER:
        return gl_bound_framebuffer(context, GL_ROLE_DRAW);
    case GL_READ_FRAMEBUFFER:
        return gl_bound_framebuffer(context, GL_ROLE_READ);
    default:
        gl_fail(context, BAD_ENUM, "target", target);
        return NULL;
    }
}

static void bind(gl_context *context, gl_framebuffer_role role, gl_framebuffer *framebuffer) {
    if (role == GL_ROLE_DRAW && context->image.framebuffers[role] != framebuffer) {
        context->dirty |= GL_DIRTY_FRAMEBUFFER;
    }
    gl_object_bind(&context->image.framebuffers[role], framebuffer);
}

void gl_gen_framebuffers(gl_context *context, GLsizei n, GLuint *framebuffers) {
    gl_names_generate(context, GL_KIND_FRAMEBUFFER, n, framebuffers);
}

static void unbind_framebuffer(gl_context *context, void *object) {
    for (gl_framebuffer_role role = 0; role < GL_ROLE_COUNT; role++) {
        if (context->image.framebuffers[role] == object) {
            bind(context, role, NULL);
        }
    }
}

void gl_delete_framebuffers(gl_context *context, GLsizei n, const GLuint *framebuffers) {
    gl_names_delete(context, GL_KIND_FRAMEBUFFER, n, framebuffers, unbind_framebuffer);
    gl_draw_release_images(&context->draw, gl_dirty_bits(context));
}

GLboolean gl_is_framebuffer(gl_context *context, GLuint framebuffer) {
    return gl_object_find(context, GL_KIND_FRAMEBUFFER, framebuffer) != NULL;
}

static gl_framebuffer *create_framebuffer(gl_context *context, GLuint name) {
    gl_framebuffer *framebuffer = gl_object_create(context, GL_KIND_FRAMEBUFFER, name,
                                                   sizeof *framebuffer, destroy_framebuffer);
    if (framebuffer) {
        framebuffer->draw_buffers[0] = GL_COLOR_ATTACHMENT0;
        framebuffer->read_buffer = GL_COLOR_ATTACHMENT0;
        framebuffer->is_of_es = context->profile == GL_PROFILE_ES;
    }
    return framebuffer;
}

void gl_bind_framebuffer(gl_context *context, GLenum target, GLuint framebuffer) {
    if (!gl_framebuffer_of_target(context, target)) {
        return;
    }
    gl_framebuffer *object = gl_object_find(context, GL_KIND_FRAMEBUFFER, framebuffer);
    if (framebuffer && !object) {
        object = create_framebuffer(context, framebuffer);
        if (!object) {
            return;
        }
    }
    if (target != GL_READ_FRAMEBUFFER) {
        bind(context, GL_ROLE_DRAW, object);
    }
    if (target != GL_DRAW_FRAMEBUFFER) {
        bind(context, GL_ROLE_READ, object);
    }
}

static void adopt_storage(gl_image *image, render_image *storage) {
    gl_image_place(image, (render_surface){.image = storage});
    image->shape = (gl_image_shape){0};
    if (storage) {
        const render_image_shape *shape = &storage->shape;
        image->shape.format = gl_format_of_storage(shape->format, shape->has_stencil);
        image->shape.size = (gl_extent){shape->width, shape->height, 1};
        image->shape.samples = shape->samples > 1 ? GL_LIMIT_SAMPLES : 0;
    }
}

static gl_attachment window_attachment(gl_image *image, gl_component component) {
    if (!gl_format_has(image->shape.format, component)) {
        return (gl_attachment){0};
    }
    return (gl_attachment){.type = GL_FRAMEBUFFER_DEFAULT, .image = image};
}

static void set_drawable(gl_window *window, const gl_drawable *drawable, bool is_es) {
    adopt_storage(&window->color, drawable ? drawable->color : NULL);
    adopt_storage(&window->depth_stencil, drawable ? drawable->depth_stencil : NULL);

    gl_framebuffer *framebuffer = &window->framebuffer;
    gl_attachment *attachments = framebuffer->attachments;
    attachments[0] = window_attachment(&window->color, GL_COMPONENT_RED);
    attachments[GL_POINT_DEPTH] = window_attachment(&window->depth_stencil, GL_COMPONENT_DEPTH);
    attachments[GL_POINT_STENCIL] = window_attachment(&window->depth_stencil, GL_COMPONENT_STENCIL);
    /* OpenGL ES calls any window's colours the back buffer. */
    framebuffer->is_double_buffered = drawable && (drawable->is_double_buffered || is_es);

    if (attachments[0].image && !window->has_had_drawable) {
        window->has_had_drawable = true;
        framebuffer->read_buffer = framebuffer->is_double_buffered ? GL_BACK : GL_FRONT;
        framebuffer->draw_buffers[0] = framebuffer->read_buffer;
    }
}

void gl_image_set_drawables(gl_context *context, const gl_drawable *draw, const gl_drawable *read) {
    bool is_es = context->profile == GL_PROFILE_ES;
    set_drawable(&context->image.windows[GL_ROLE_DRAW], draw, is_es);
    set_drawable(&context->image.windows[GL_ROLE_READ], read, is_es);
    context->dirty |= GL_DIRTY_FRAMEBUFFER;
}

static bool is_attachment_name(GLenum buffer) {
    return buffer - GL_COLOR_ATTACHMENT0 < COLOR_ATTACHMENT_NAMES;
}

/* From GL_FRONT_LEFT to GL_BACK_RIGHT they name one buffer, and after that several. */
static bool is_window_buffer_name(GLenum buffer) {
    return buffer >= GL_FRONT_LEFT && buffer <= GL_FRONT_AND_BACK;
}

const gl_attachment *gl_color_attachment(const gl_framebuffer *framebuffer, GLenum buffer) {
    static const gl_attachment nothing = {0};
    if (buffer == GL_NONE) {
        return &nothing;
    }
    uint32_t point = is_attachment_name(buffer) ? buffer - GL_COLOR_ATTACHMENT0 : 0;
    return &framebuffer->attachments[point];
}

static bool window_has(const gl_framebuffer *window, GLenum buffer) {
    switch (buffer) {
    case GL_FRONT_LEFT:
    case GL_FRONT:
    case GL_LEFT:
    case GL_FRONT_AND_BACK:
        return true;
    case GL_BACK_LEFT:
    case GL_BACK:
        return window->is_double_buffered;
    default:
        return false;
    }
}

static bool check_buffer(gl_context *context, const gl_framebuffer *framebuffer, GLenum buffer) {
    if (buffer == GL_NONE) {
        return true;
    }
    bool is_auxiliary =
        context->profile == GL_PROFILE_COMPATIBILITY && buffer >= GL_AUX0 && buffer <= GL_AUX3;
    if ((!is_attachment_name(buffer) && !is_window_buffer_name(buffer) && !is_auxiliary) ||
        gl_es_lacks(context, buffer)) {
        return gl_fail(context, BAD_ENUM, "the buffer", buffer);
    }
    bool exists = gl_framebuffer_is_window(framebuffer)
                      ? window_has(framebuffer, buffer)
                      : buffer - GL_COLOR_ATTACHMENT0 < IR_MAX_COLORS;
    return exists || gl_fail(context, NO_SUCH_BUFFER, gl_object_name(framebuffer), buffer);
}

static void set_draw_buffers(gl_context *context, gl_framebuffer *framebuffer, GLsizei count,
                             const GLenum *buffers) {
    for (GLsizei index = 0; index < IR_MAX_COLORS; index++) {
        framebuffer->draw_buffers[index] = index < count ? buffers[index] : GL_NONE;
    }
    context->dirty |= GL_DIRTY_FRAMEBUFFER;
}

GL_LOCK_FREE void gl_draw_buffer(gl_context *context, GLenum buf) {
    gl_framebuffer *framebuffer = gl_bound_framebuffer(context, GL_ROLE_DRAW);
    if (check_buffer(context, framebuffer, buf)) {
        set_draw_buffers(context, framebuffer, 1, &buf);
    }
}

static bool check_draw_buffers(gl_context *context, const gl_framebuffer *framebuffer,
                               GLsizei count, const GLenum *buffers) {
    for (GLsizei index = 0; index < count; index++) {
        GLenum buffer = buffers[index];
        /* OpenGL 4.5 allows GL_BACK alone, and programs have come to rely on it. */
        bool is_lone_back =
            buffer == GL_BACK && count == 1 && gl_framebuffer_is_window(framebuffer);
        if (is_window_buffer_name(buffer) && buffer > GL_BACK_RIGHT && !is_lone_back) {
            return gl_fail(context, BAD_ENUM, "the buffer", buffer);
        }
        if (!is_lone_back && !check_buffer(context, framebuffer, buffer)) {
            return false;
        }
        for (GLsizei earlier = 0; buffer != GL_NONE && earlier < index; earlier++) {
            if (buffers[earlier] == buffer) {
                return gl_fail(context, DRAW_BUFFER_REPEATED, buffer);
            }
        }
    }
    return true;
}

GL_LOCK_FREE void gl_draw_buffers(gl_context *context, GLsizei n, const GLenum *bufs) {
    gl_framebuffer *framebuffer = gl_bound_framebuffer(context, GL_ROLE_DRAW);
    if (gl_check_array(context, "n", n, bufs) &&
        gl_check_index(context, "n", n, IR_MAX_COLORS + 1) &&
        (context->profile != GL_PROFILE_ES ||
         gl_es_check_draw_buffers(context, framebuffer, n, bufs)) &&
        check_draw_buffers(context, framebuffer, n, bufs)) {
        set_draw_buffers(context, framebuffer, n, bufs);
    }
}

GL_LOCK_FREE void gl_read_buffer(gl_context *context, GLenum src) {
    gl_framebuffer *framebuffer = gl_bound_framebuffer(context, GL_ROLE_READ);
    if (check_buffer(context, framebuffer, src)) {
        framebuffer->read_buffer = src;
    }
}

bool gl_attachment_point_find(gl_context *context, GLenum name, gl_attachment_point *point) {
    switch (name) {
    case GL_DEPTH_ATTACHMENT:
        *point = GL_POINT_DEPTH;
        return true;
    case GL_STENCIL_ATTACHMENT:
        *point = GL_POINT_STENCIL;
        return true;
    case GL_DEPTH_STENCIL_ATTACHMENT:
        *point = GL_POINT_DEPTH_AND_STENCIL;
        return true;
    default:
        break;
    }
    if (!is_attachment_name(name)) {
        return gl_fail(context, BAD_ENUM, "attachment", name);
    }
    uint32_t index = name - GL_COLOR_ATTACHMENT0;
    *point = index;
    return index < IR_MAX_COLORS || gl_fail(context, NO_SUCH_ATTACHMENT, index, IR_MAX_COLORS);
}
