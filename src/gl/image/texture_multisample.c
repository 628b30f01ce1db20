/* Defines multisample textures, for now or for good (section 3.9.6, and
 * ARB_texture_storage_multisample). */
#include "gl/context.h"
#include "gl/image/texture_request.h"

typedef struct request {
    GLsizei samples;
    GLenum internal_format;
    gl_texture_box box;
    bool has_fixed_locations, is_immutable;
} request;

/* For a proxy, too many samples are no error, as too many pixels are not. */
static bool check_request(gl_context *context, const gl_slot *slot, const request *asked,
                          gl_image_shape *shape) {
    if (asked->samples == 0) {
        return gl_fail(context, NO_SAMPLES);
    }
    bool is_refused_proxy = slot->is_proxy && asked->samples > GL_LIMIT_SAMPLES;
    *shape = (gl_image_shape){.varies_sample_locations = !asked->has_fixed_locations};
    if (!gl_check_renderable(context, asked->internal_format, is_refused_proxy ? 1 : asked->samples,
                             shape) ||
        (asked->is_immutable && !gl_check_immutable(context, slot, 1, shape->format, asked->box)) ||
        !gl_check_definition(context, slot, asked->box, 0, shape)) {
        return false;
    }
    if (is_refused_proxy) {
        *shape = (gl_image_shape){0};
    }
    return true;
}

static void define_image(gl_context *context, const gl_slot *slot, const request *asked) {
    gl_image_shape shape;
    if (!check_request(context, slot, asked, &shape)) {
        return;
    }
    if (slot->is_proxy) {
        gl_slot_image(slot)->shape = shape;
    } else if (asked->is_immutable) {
        gl_texture_define_all(context, slot->texture, &shape, 1);
    } else {
        gl_texture_define(context, slot, &shape, false);
    }
}

static void define_bound(gl_context *context, GLenum target, uint32_t dimensions, request asked) {
    gl_slot slot;
    if (gl_slot_find(context, target, 0, dimensions | GL_TAKES_PROXY | GL_TAKES_ONLY_MULTISAMPLE,
                     &slot)) {
        define_image(context, &slot, &asked);
    }
}

void gl_tex_image_2d_multisample(gl_context *context, GLenum target, GLsizei samples,
                                 GLenum internalformat, GLsizei width, GLsizei height,
                                 GLboolean fixedsamplelocations) {
    gl_texture_box box = {0, 0, 0, width, height, 1};
    define_bound(context, target, 2,
                 (request){samples, internalformat, box, fixedsamplelocations, false});
}

void gl_tex_image_3d_multisample(gl_context *context, GLenum target, GLsizei samples,
                                 GLenum internalformat, GLsizei width, GLsizei height,
                                 GLsizei depth, GLboolean fixedsamplelocations) {
    gl_texture_box box = {0, 0, 0, width, height, depth};
    define_bound(context, target, 3,
                 (request){samples, internalformat, box, fixedsamplelocations, false});
}

void gl_tex_storage_2d_multisample(gl_context *context, GLenum target, GLsizei samples,
                                   GLenum internalformat, GLsizei width, GLsizei height,
                                   GLboolean fixedsamplelocations) {
    gl_texture_box box = {0, 0, 0, width, height, 1};
    define_bound(context, target, 2,
                 (request){samples, internalformat, box, fixedsamplelocations, true});
}

void gl_tex_storage_3d_multisample(gl_context *context, GLenum target, GLsizei samples,
                                   GLenum internalformat, GLsizei width, GLsizei height,
                                   GLsizei depth, GLboolean fixedsamplelocations) {
    gl_texture_box box = {0, 0, 0, width, height, depth};
    define_bound(context, target, 3,
                 (request){samples, internalformat, box, fixedsamplelocations, true});
}
