/* Texture parameters, borders and residency, as the compatibility profile has them. Every texture
 * is resident, so a priority is only kept. */
#include "gl/context.h"
#include "gl/legacy/image/image.h"

bool gl_legacy_has_texture_parameter(const gl_context *context, GLenum name) {
    return context->profile == GL_PROFILE_COMPATIBILITY &&
           (name == GL_DEPTH_TEXTURE_MODE || name == GL_GENERATE_MIPMAP ||
            name == GL_TEXTURE_PRIORITY || name == GL_TEXTURE_RESIDENT);
}

bool gl_legacy_set_texture_parameter(gl_context *context, gl_texture *texture,
                                     const gl_parameter *parameter) {
    GLenum choice = gl_parameter_integer(parameter, 0);
    switch (parameter->name) {
    case GL_TEXTURE_PRIORITY:
        texture->legacy.priority = gl_saturate(gl_parameter_float(parameter));
        return true;
    case GL_GENERATE_MIPMAP:
        texture->legacy.generates_mipmaps = gl_parameter_float(parameter) != 0;
        return true;
    case GL_DEPTH_TEXTURE_MODE:
        if (choice != GL_RED && choice != GL_LUMINANCE && choice != GL_INTENSITY &&
            choice != GL_ALPHA) {
            return gl_fail(context, BAD_ENUM, "param", choice);
        }
        texture->legacy.depth_mode = choice;
        return true;
    default:
        return gl_fail(context, BAD_ENUM, "pname", parameter->name);
    }
}

gl_value gl_legacy_texture_parameter(const gl_texture *texture, GLenum name) {
    const gl_legacy_texture *state = &texture->legacy;
    switch (name) {
    case GL_TEXTURE_PRIORITY:
        return (gl_value){GL_VALUE_NORMALIZED, 1, .floats = {state->priority}};
    case GL_GENERATE_MIPMAP:
        return (gl_value){.count = 1, .integers = {state->generates_mipmaps}};
    case GL_DEPTH_TEXTURE_MODE:
        return (gl_value){.count = 1,
                          .integers = {state->depth_mode ? state->depth_mode : GL_LUMINANCE}};
    default:
        return (gl_value){.count = 1, .integers = {GL_TRUE}};
    }
}

void gl_legacy_note_new_texels(gl_context *context, const gl_slot *slot) {
    gl_texture *texture = slot->texture;
    if (texture->legacy.generates_mipmaps && slot->level == texture->base_level &&
        gl_texture_has_level(texture, slot->level) &&
        !gl_format_is_integer(gl_slot_image(slot)->shape.format)) {
        gl_texture_build_mipmaps(context, texture);
    }
}

gl_texture_box gl_legacy_strip_border(const gl_context *context, const gl_slot *slot,
                                      const gl_format *format, gl_texture_box box, GLint *border) {
    const gl_target_traits *traits = gl_target_traits_of(slot->texture);
    int bordered = traits->dimensions - traits->is_array;
    gl_texture_box inside = {.x = 1, .y = bordered > 1, .z = bordered > 2};
    if (*border != 1 || context->profile != GL_PROFILE_COMPATIBILITY || traits->levels == 1 ||
        !format || format->compression || box.width < 2 || box.height < 2 * inside.y ||
        box.depth < 2 * inside.z) {
        return box;
    }
    *border = 0;
    inside.width = box.width - 2;
    inside.height = box.height - 2 * inside.y;
    inside.depth = box.depth - 2 * inside.z;
    return inside;
}

void gl_legacy_skip_border(gl_texture_box inside, gl_client_pixels *pixels) {
    render_rows *rows = &pixels->rows;
    if (rows->first) {
        size_t skipped = inside.z * pixels->image_stride + inside.y * rows->stride +
                         (size_t)inside.x * rows->layout.size;
        bool is_empty = !inside.width || !inside.height || !inside.depth;
        rows->first = is_empty ? NULL : (uint8_t *)rows->first + skipped;
    }
}

void gl_prioritize_textures(gl_context *context, GLsizei n, const GLuint *textures,
                            const GLfloat *priorities) {
    if (!gl_check_array(context, "n", n, textures) ||
        !gl_check_array(context, "n", n, priorities)) {
        return;
    }
    for (GLsizei index = 0; index < n; index++) {
        gl_texture *texture = gl_object_find(context, GL_KIND_TEXTURE, textures[index]);
        if (texture) {
            texture->legacy.priority = gl_saturate(priorities[index]);
        }
    }
}

/* When all are resident, `residences` is left alone. */
GLboolean gl_are_textures_resident(gl_context *context, GLsizei n, const GLuint *textures,
                                   GLboolean *residences) {
    if (!gl_check_array(context, "n", n, textures) ||
        !gl_check_array(context, "n", n, residences)) {
        return GL_FALSE;
    }
    for (GLsizei index = 0; index < n; index++) {
        if (!gl_object_find(context, GL_KIND_TEXTURE, textures[index])) {
            return gl_fail(context, BAD_OBJECT_NAME, textures[index], "texture");
        }
    }
    return GL_TRUE;
}
