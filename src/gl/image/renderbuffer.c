/* Renderbuffers: their names, storage and queries (sections 4.4.2 and 6.1.14). */
#include "gl/context.h"
#include "gl/es/images.h"

static void destroy_renderbuffer(void *object) {
    gl_image_free(&((gl_renderbuffer *)object)->image);
}

void gl_gen_renderbuffers(gl_context *context, GLsizei n, GLuint *renderbuffers) {
    gl_names_generate(context, GL_KIND_RENDERBUFFER, n, renderbuffers);
}

static void unbind_renderbuffer(gl_context *context, void *object) {
    if (context->image.renderbuffer == object) {
        gl_object_bind(&context->image.renderbuffer, NULL);
    }
    gl_detach_from_bound_framebuffers(context, object);
}

void gl_delete_renderbuffers(gl_context *context, GLsizei n, const GLuint *renderbuffers) {
    gl_names_delete(context, GL_KIND_RENDERBUFFER, n, renderbuffers, unbind_renderbuffer);
    gl_draw_release_images(&context->draw, gl_dirty_bits(context));
}

GLboolean gl_is_renderbuffer(gl_context *context, GLuint renderbuffer) {
    return gl_object_find(context, GL_KIND_RENDERBUFFER, renderbuffer) != NULL;
}

static bool check_target(gl_context *context, GLenum target) {
    return target == GL_RENDERBUFFER || gl_fail(context, BAD_ENUM, "target", target);
}

void gl_bind_renderbuffer(gl_context *context, GLenum target, GLuint renderbuffer) {
    if (!check_target(context, target)) {
        return;
    }
    gl_renderbuffer *object = gl_object_find(context, GL_KIND_RENDERBUFFER, renderbuffer);
    if (renderbuffer && !object) {
        object = gl_object_create(context, GL_KIND_RENDERBUFFER, renderbuffer, sizeof *object,
                                  destroy_renderbuffer);
    }
    if (object || !renderbuffer) {
        gl_object_bind(&context->image.renderbuffer, object);
    }
}

/* NULL if it reports an error. */
static gl_renderbuffer *bound_renderbuffer(gl_context *context, GLenum target) {
    if (!check_target(context, target)) {
        return NULL;
    }
    if (!context->image.renderbuffer) {
        gl_fail(context, NO_RENDERBUFFER_BOUND);
    }
    return context->image.renderbuffer;
}

/* NULL if it reports an error. */
static const gl_format *find_renderable(gl_context *context, GLenum name) {
    const gl_format *format = gl_format_offered(context, name);
    bool is_es = context->profile == GL_PROFILE_ES;
    if (!gl_format_is_renderable(format) || gl_format_is_numbered(format) ||
        (is_es && (!gl_es_can_render(format) || (format->flags & GL_FORMAT_UNSIZED)))) {
        gl_fail(context, NOT_RENDERABLE, name);
        return NULL;
    }
    return format;
}

static int most_samples(const gl_context *context, const gl_format *format) {
    return context->profile == GL_PROFILE_ES && gl_format_is_integer(format) ? 0 : GL_LIMIT_SAMPLES;
}

bool gl_check_renderable(gl_context *context, GLenum internal_format, GLsizei samples,
                         gl_image_shape *shape) {
    shape->format = find_renderable(context, internal_format);
    shape->samples = samples ? GL_LIMIT_SAMPLES : 0;
    int most = most_samples(context, shape->format);
    return shape->format && gl_check_not_negative(context, "samples", samples) &&
           (samples <= most || gl_fail(context, TOO_MANY_SAMPLES, samples, most));
}

static bool check_side(gl_context *context, const char *what, GLsizei side) {
    return gl_check_not_negative(context, what, side) &&
           (side <= GL_LIMIT_IMAGE_SIDE ||
            gl_fail(context, IMAGE_TOO_LARGE, what, side, GL_LIMIT_IMAGE_SIDE));
}

static void define_storage(gl_context *context, gl_renderbuffer *renderbuffer,
                           const gl_image_shape *shape) {
    render_surface surface = {0};
    if (!gl_extent_is_empty(shape->size)) {
        render_image_shape storage = gl_image_storage_shape(shape);
        surface.image = gl_image_create_storage(context, &storage);
        if (!surface.image) {
            gl_fail_for_storage(context, storage);
            return;
        }
    }
    gl_image_free(&renderbuffer->image);
    renderbuffer->image = (gl_image){.shape = *shape, .surface = surface};
    gl_mark_shared(context, GL_DIRTY_FRAMEBUFFER);
}

void gl_renderbuffer_storage_multisample(gl_context *context, GLenum target, GLsizei samples,
                                         GLenum internalformat, GLsizei width, GLsizei height) {
    gl_renderbuffer *renderbuffer = bound_renderbuffer(context, target);
    gl_image_shape shape = {.size = {(uint32_t)width, (uint32_t)height, 1}};
    if (renderbuffer && gl_check_renderable(context, internalformat, samples, &shape) &&
        check_side(context, "width", width) && check_side(context, "height", height)) {
        define_storage(context, renderbuffer, &shape);
    }
}

void gl_renderbuffer_storage(gl_context *context, GLenum target, GLenum internalformat,
                             GLsizei width, GLsizei height) {
    gl_renderbuffer_storage_multisample(context, target, 0, internalformat, width, height);
}

static int64_t parameter_of(const gl_image_shape *shape, GLenum name) {
    if (name >= GL_RENDERBUFFER_RED_SIZE && name <= GL_RENDERBUFFER_STENCIL_SIZE) {
        return gl_format_reported(shape->format, name - GL_RENDERBUFFER_RED_SIZE).bits;
    }
    switch (name) {
    case GL_RENDERBUFFER_WIDTH:
        return shape->size.width;
    case GL_RENDERBUFFER_HEIGHT:
        return shape->size.height;
    case GL_RENDERBUFFER_SAMPLES:
        return shape->samples;
    case GL_RENDERBUFFER_INTERNAL_FORMAT:
        return shape->format ? shape->format->name : GL_RGBA;
    default:
        return GL_NO_PARAMETER;
    }
}

void gl_get_renderbuffer_parameteriv(gl_context *context, GLenum target, GLenum pname,
                                     GLint *params) {
    const gl_renderbuffer *renderbuffer = bound_renderbuffer(context, target);
    if (renderbuffer) {
        gl_parameter_return(context, pname, parameter_of(&renderbuffer->image.shape, pname),
                            GL_RESULT_INT, params);
    }
}

/* A format that can be multisampled has the one sample count, for each target. */
GL_LOCK_FREE void gl_get_internalformativ(gl_context *context, GLenum target, GLenum internalformat,
                                          GLenum pname, GLsizei count, GLint *params) {
    bool is_texture =
        target == GL_TEXTURE_2D_MULTISAMPLE || target == GL_TEXTURE_2D_MULTISAMPLE_ARRAY;
    if ((target != GL_RENDERBUFFER && !is_texture) || gl_es_lacks(context, target)) {
        gl_fail(context, BAD_ENUM, "target", target);
        return;
    }
    const gl_format *format = find_renderable(context, internalformat);
    if (!format) {
        return;
    }
    int most = most_samples(context, format);
    if (pname != GL_SAMPLES && pname != GL_NUM_SAMPLE_COUNTS) {
        gl_fail(context, BAD_ENUM, "pname", pname);
    } else if (gl_check_array(context, "count", count, params) && count > 0 &&
               (most || pname == GL_NUM_SAMPLE_COUNTS)) {
        *params = pname == GL_SAMPLES ? most : most != 0;
    }
}
