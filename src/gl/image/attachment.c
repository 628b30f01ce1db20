/* Attaches images to framebuffer objects, and reports what is attached (sections 4.4.2 and
 * 6.1.13). */
#include "gl/context.h"

/* An attachment point of a framebuffer object. */
typedef struct attachment_place {
    gl_framebuffer *framebuffer;
    gl_attachment_point point;
} attachment_place;

static bool find_place(gl_context *context, GLenum target, GLenum attachment,
                       attachment_place *found) {
    found->framebuffer = gl_framebuffer_of_target(context, target);
    if (!found->framebuffer) {
        return false;
    }
    if (gl_framebuffer_is_window(found->framebuffer)) {
        return gl_fail(context, ATTACHING_TO_WINDOW);
    }
    return gl_attachment_point_find(context, attachment, &found->point);
}

static void replace(gl_attachment *attachment, const gl_attachment *replacement) {
    gl_object_bind(&attachment->owner, replacement->owner);
    *attachment = *replacement;
}

static void attach(gl_context *context, attachment_place place, gl_attachment attachment) {
    gl_attachment *attachments = place.framebuffer->attachments;
    if (place.point == GL_POINT_DEPTH_AND_STENCIL) {
        replace(&attachments[GL_POINT_DEPTH], &attachment);
        replace(&attachments[GL_POINT_STENCIL], &attachment);
    } else {
        replace(&attachments[place.point], &attachment);
    }
    context->dirty |= GL_DIRTY_FRAMEBUFFER;
}

static void detach(gl_context *context, attachment_place place) {
    attach(context, place, (gl_attachment){0});
}

void gl_detach_from_bound_framebuffers(gl_context *context, const void *owner) {
    for (gl_framebuffer_role role = 0; role < GL_ROLE_COUNT; role++) {
        gl_framebuffer *framebuffer = gl_bound_framebuffer(context, role);
        for (gl_attachment_point point = 0; point < GL_POINT_COUNT; point++) {
            if (framebuffer->attachments[point].owner == owner) {
                detach(context, (attachment_place){framebuffer, point});
            }
        }
    }
}

void gl_framebuffer_renderbuffer(gl_context *context, GLenum target, GLenum attachment,
                                 GLenum renderbuffertarget, GLuint renderbuffer) {
    attachment_place place;
    if (!find_place(context, target, attachment, &place)) {
        return;
    }
    gl_renderbuffer *object = gl_object_find(context, GL_KIND_RENDERBUFFER, renderbuffer);
    if (renderbuffertarget != GL_RENDERBUFFER) {
        gl_fail(context, BAD_ENUM, "renderbuffertarget", renderbuffertarget);
    } else if (!renderbuffer) {
        detach(context, place);
    } else if (!object) {
        gl_fail(context, NO_SUCH_OBJECT, renderbuffer, "renderbuffer");
    } else {
        attach(context, place,
               (gl_attachment){.type = GL_RENDERBUFFER, .owner = object, .image = &object->image});
    }
}

/* `choice` has the face, layer and layering. */
static void attach_texture(gl_context *context, attachment_place place, gl_texture *texture,
                           GLint level, gl_attachment choice) {
    if (gl_check_level(context, texture->target, level)) {
        choice.type = GL_TEXTURE;
        choice.owner = texture;
        choice.level = level;
        choice.image = gl_texture_image(texture, choice.level, choice.face);
        attach(context, place, choice);
    }
}

/* NULL if that is the end of the call: the name is zero and has been attached, or is in error. */
static gl_texture *find_texture(gl_context *context, attachment_place place, GLuint name) {
    gl_texture *texture = gl_object_find(context, GL_KIND_TEXTURE, name);
    if (!name) {
        detach(context, place);
    } else if (!texture) {
        gl_fail(context, NO_SUCH_OBJECT, name, "texture");
    }
    return texture;
}

static bool fail_on_target(gl_context *context, const gl_texture *texture) {
    return gl_fail(context, TEXTURE_NOT_ATTACHABLE, gl_object_name(texture),
                   gl_target_traits_of(texture)->name);
}

static bool check_layer(gl_context *context, const gl_texture *texture, GLint layer) {
    return gl_check_not_negative(context, "layer", layer) &&
           gl_check_index(context, "layer", layer, gl_target_traits_of(texture)->largest.layers);
}

static bool check_image_target(gl_context *context, const gl_texture *texture, GLenum name,
                               uint32_t dimensions, uint32_t *face) {
    gl_target_name target;
    if (!gl_target_find(name, &target) || target.is_proxy || gl_es_lacks(context, name)) {
        return gl_fail(context, BAD_ENUM, "textarget", name);
    }
    const gl_target_traits *traits = &gl_targets[target.target];
    if (target.target != texture->target || traits->dimensions != dimensions || traits->is_array ||
        target.is_whole_cube) {
        return fail_on_target(context, texture);
    }
    *face = target.face;
    return true;
}

static void attach_image(gl_context *context, uint32_t dimensions, GLenum target, GLenum attachment,
                         GLenum image_target, GLuint name, GLint level, GLint layer) {
    attachment_place place;
    if (!find_place(context, target, attachment, &place)) {
        return;
    }
    gl_texture *texture = find_texture(context, place, name);
    gl_attachment choice = {.layer = (uint32_t)layer};
    if (texture && check_image_target(context, texture, image_target, dimensions, &choice.face) &&
        check_layer(context, texture, layer)) {
        attach_texture(context, place, texture, level, choice);
    }
}

void gl_framebuffer_texture_1d(gl_context *context, GLenum target, GLenum attachment,
                               GLenum textarget, GLuint texture, GLint level) {
    attach_image(context, 1, target, attachment, textarget, texture, level, 0);
}

void gl_framebuffer_texture_2d(gl_context *context, GLenum target, GLenum attachment,
                               GLenum textarget, GLuint texture, GLint level) {
    attach_image(context, 2, target, attachment, textarget, texture, level, 0);
}

void gl_framebuffer_texture_3d(gl_context *context, GLenum target, GLenum attachment,
                               GLenum textarget, GLuint texture, GLint level, GLint zoffset) {
    attach_image(context, 3, target, attachment, textarget, texture, level, zoffset);
}

static bool has_layers(const gl_texture *texture) {
    return gl_texture_is_layered(texture) && texture->target != IR_TEXTURE_CUBE;
}

void gl_framebuffer_texture_layer(gl_context *context, GLenum target, GLenum attachment,
                                  GLuint texture, GLint level, GLint layer) {
    attachment_place place;
    if (!find_place(context, target, attachment, &place)) {
        return;
    }
    gl_texture *object = find_texture(context, place, texture);
    if (object && (has_layers(object) || fail_on_target(context, object)) &&
        check_layer(context, object, layer)) {
        attach_texture(context, place, object, level, (gl_attachment){.layer = (uint32_t)layer});
    }
}

void gl_framebuffer_texture(gl_context *context, GLenum target, GLenum attachment, GLuint texture,
                            GLint level) {
    attachment_place place;
    if (!find_place(context, target, attachment, &place)) {
        return;
    }
    gl_texture *object = gl_object_find(context, GL_KIND_TEXTURE, texture);
    if (!texture) {
        detach(context, place);
    } else if (!object) {
        gl_fail(context, BAD_OBJECT_NAME, texture, "texture");
    } else if (object->target == IR_TEXTURE_BUFFER) {
        fail_on_target(context, object);
    } else {
        bool is_layered = gl_texture_is_layered(object);
        attach_texture(context, place, object, level, (gl_attachment){.is_layered = is_layered});
    }
}

static const gl_attachment *queried_in_window(gl_context *context, const gl_framebuffer *window,
                                              GLenum name) {
    if (context->profile == GL_PROFILE_ES && name == GL_BACK) {
        return gl_color_attachment(window, name);
    }
    switch (gl_es_lacks(context, name) ? GL_NONE : name) {
    case GL_DEPTH:
        return &window->attachments[GL_POINT_DEPTH];
    case GL_STENCIL:
        return &window->attachments[GL_POINT_STENCIL];
    case GL_FRONT_LEFT:
        return gl_color_attachment(window, name);
    case GL_BACK_LEFT:
        return gl_color_attachment(window, window->is_double_buffered ? name : GL_NONE);
    case GL_FRONT_RIGHT:
    case GL_BACK_RIGHT:
        return gl_color_attachment(window, GL_NONE);
    default:
        gl_fail(context, BAD_ENUM, "attachment", name);
        return NULL;
    }
}

static const gl_attachment *queried_in_object(gl_context *context,
                                              const gl_framebuffer *framebuffer, GLenum name) {
    gl_attachment_point point;
    if (!gl_attachment_point_find(context, name, &point)) {
        return NULL;
    }
    const gl_attachment *attachments = framebuffer->attachments;
    if (point != GL_POINT_DEPTH_AND_STENCIL) {
        return &attachments[point];
    }
    if (attachments[GL_POINT_DEPTH].owner != attachments[GL_POINT_STENCIL].owner) {
        gl_fail(context, DEPTH_AND_STENCIL_DIFFER);
        return NULL;
    }
    return &attachments[GL_POINT_DEPTH];
}

static int64_t texture_parameter(const gl_attachment *attachment, GLenum name) {
    const gl_texture *texture = attachment->owner;
    bool is_face = texture->target == IR_TEXTURE_CUBE && !attachment->is_layered;
    switch (name) {
    case GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL:
        return attachment->level;
    case GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE:
        return is_face ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + attachment->face : GL_NONE;
    case GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER:
        return attachment->layer;
    case GL_FRAMEBUFFER_ATTACHMENT_LAYERED:
        return attachment->is_layered;
    default:
        return GL_NO_PARAMETER;
    }
}

static int64_t parameter_of(const gl_attachment *attachment, gl_component component, GLenum name) {
    const gl_format *format = gl_attachment_format(attachment);
    if (name >= GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE &&
        name <= GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE) {
        return gl_format_reported(format, name - GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE).bits;
    }
    switch (name) {
    case GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE:
        return attachment->type;
    case GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME:
        return attachment->type == GL_FRAMEBUFFER_DEFAULT
                   ? GL_NO_PARAMETER
                   : (int64_t)gl_object_name(attachment->owner);
    case GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE:
        return gl_format_type(format, component);
    case GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING:
        return gl_format_is_srgb(format) ? GL_SRGB : GL_LINEAR;
    default:
        return attachment->type == GL_TEXTURE ? texture_parameter(attachment, name)
                                              : GL_NO_PARAMETER;
    }
}

static gl_component component_at(const gl_framebuffer *framebuffer,
                                 const gl_attachment *attachment) {
    return attachment == &framebuffer->attachments[GL_POINT_DEPTH]     ? GL_COMPONENT_DEPTH
           : attachment == &framebuffer->attachments[GL_POINT_STENCIL] ? GL_COMPONENT_STENCIL
                                                                       : GL_COMPONENT_RED;
}

void gl_get_framebuffer_attachment_parameteriv(gl_context *context, GLenum target,
                                               GLenum attachment, GLenum pname, GLint *params) {
    const gl_framebuffer *framebuffer = gl_framebuffer_of_target(context, target);
    if (!framebuffer) {
        return;
    }
    const gl_attachment *queried = gl_framebuffer_is_window(framebuffer)
                                       ? queried_in_window(context, framebuffer, attachment)
                                       : queried_in_object(context, framebuffer, attachment);
    if (!queried) {
        return;
    }

    int64_t value = parameter_of(queried, component_at(framebuffer, queried), pname);
    if (queried->type == GL_NONE && pname != GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE &&
        pname != GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME) {
        gl_fail(context, NOTHING_ATTACHED, attachment);
    } else if (attachment == GL_DEPTH_STENCIL_ATTACHMENT &&
               pname == GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) {
        gl_fail(context, TWO_COMPONENT_TYPES);
    } else {
        gl_parameter_return(context, pname, value, GL_RESULT_INT, params);
    }
}
