/* Framebuffers. Each belongs to one context, but the images attached to it may be shared, so those
 * are used under the share group's lock.
 *
 * An attachment points at its image, not at the image's storage, and nothing derived is kept here.
 * So a texture or renderbuffer that is redefined need not know where it is attached: it only sets
 * GL_DIRTY_FRAMEBUFFER, which renews what draws have cached. */
#pragma once

#include "gl/image/renderbuffer.h"
#include "gl/image/texture.h"
#include "render/state.h"

/* Colour attachments are the points from zero. */
typedef enum gl_attachment_point {
    GL_POINT_DEPTH = IR_MAX_COLORS,
    GL_POINT_STENCIL,
    GL_POINT_COUNT,
    GL_POINT_DEPTH_AND_STENCIL = GL_POINT_COUNT,
} gl_attachment_point;

typedef struct gl_attachment {
    GLenum type;     /* GL_NONE, GL_TEXTURE, GL_RENDERBUFFER or GL_FRAMEBUFFER_DEFAULT. */
    void *owner;     /* The texture or renderbuffer, holding a reference. */
    gl_image *image; /* Inside the owner. For a whole cube, its first face. */
    uint32_t level, face, layer;
    bool is_layered;
} gl_attachment;

typedef struct gl_framebuffer {
    gl_object object; /* A window's has no name, and is not counted. */
    gl_attachment attachments[GL_POINT_COUNT];
    GLenum draw_buffers[IR_MAX_COLORS];
    GLenum read_buffer;
    bool is_double_buffered;
    bool is_of_es;
} gl_framebuffer;

/* Framebuffer 0, as one of a context's two drawables makes it. */
typedef struct gl_window {
    gl_framebuffer framebuffer;
    gl_image color, depth_stencil;
    bool has_had_drawable;
} gl_window;

typedef enum gl_framebuffer_role {
    GL_ROLE_DRAW,
    GL_ROLE_READ,
    GL_ROLE_COUNT,
} gl_framebuffer_role;

/* What the attachments of a complete framebuffer have in common. */
typedef struct gl_framebuffer_shape {
    gl_extent size;
    uint32_t samples; /* 0, or GL_LIMIT_SAMPLES. */
    bool is_layered;
} gl_framebuffer_shape;

static inline bool gl_framebuffer_is_window(const gl_framebuffer *framebuffer) {
    return framebuffer->object.name == 0;
}

gl_framebuffer *gl_bound_framebuffer(gl_context *context, gl_framebuffer_role role);
/* NULL if it reports an error. */
gl_framebuffer *gl_framebuffer_of_target(gl_context *context, GLenum target);

/* Of a framebuffer object. Returns false if it reports an error. */
bool gl_attachment_point_find(gl_context *context, GLenum name, gl_attachment_point *point);
/* For a texture or renderbuffer that is being deleted. */
void gl_detach_from_bound_framebuffers(gl_context *context, const void *owner);

/* What a draw or read buffer selects. Like every attachment, it may have no image. */
const gl_attachment *gl_color_attachment(const gl_framebuffer *framebuffer, GLenum buffer);

/* NULL where there is no image. */
static inline const gl_format *gl_attachment_format(const gl_attachment *attachment) {
    return attachment->image ? attachment->image->shape.format : NULL;
}

/* Of a complete framebuffer. No surface where there is no image. */
render_surface gl_attachment_surface(const gl_attachment *attachment, gl_component component);

/* What glCheckFramebufferStatus gives. The shape is zero unless that is GL_FRAMEBUFFER_COMPLETE. */
GLenum gl_framebuffer_status(const gl_framebuffer *framebuffer, gl_framebuffer_shape *shape);
/* Returns false if it reports that the framebuffer is not complete. */
bool gl_check_complete(gl_context *context, const gl_framebuffer *framebuffer,
                       gl_framebuffer_shape *shape);
/* The same, for glReadPixels and the copies to textures, which only a window resolves for. */
bool gl_check_readable(gl_context *context, const gl_framebuffer *framebuffer,
                       gl_framebuffer_shape *shape);
/* Where a component is read from. NULL if it reports that there is no such buffer. */
const gl_attachment *gl_read_attachment(gl_context *context, const gl_framebuffer *framebuffer,
                                        gl_component component);

typedef struct gl_read_format {
    GLenum format, type;
} gl_read_format;

/* Of a colour format: GL_IMPLEMENTATION_COLOR_READ_FORMAT and its type. */
gl_read_format gl_preferred_read_format(const gl_format *format);

/* The part of a rectangle that lies inside the framebuffer. It may be empty. */
base_rectangle gl_clip_to_framebuffer(const gl_framebuffer_shape *shape, GLint x, GLint y,
                                      uint32_t width, uint32_t height);
/* The `mask` of a clear or a blit. Returns false if it reports an error. */
bool gl_check_buffer_mask(gl_context *context, GLbitfield mask);

/* Fills in the zeroed description of a complete framebuffer. Returns false if it reports that
 * memory ran out. */
bool gl_framebuffer_describe(gl_context *context, const gl_framebuffer *framebuffer,
                             const gl_framebuffer_shape *shape, render_framebuffer *description);
