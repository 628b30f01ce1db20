/* OpenGL ES's formats, and what may be done with each (sections 3.7 and 3.8). */
#include "gl/context.h"
#include "gl/es/images.h"

static const struct {
    uint16_t internal_format, format, type, stored;
} uploads[] = {
#define UPLOAD(internal_format, format, type, stored) \
    {GL_##internal_format, GL_##format, GL_##type, GL_##stored},
#include "gl/es/uploads.def"
#undef UPLOAD
};

static bool is_internal_format(GLenum name) {
    for (size_t row = 0; row < BASE_COUNT(uploads); row++) {
        if (uploads[row].internal_format == name) {
            return true;
        }
    }
    return false;
}

/* Extensions bring every compressed format that is not already its own. */
bool gl_es_has_format(const gl_format *format) {
    return format->compression || format->name == GL_STENCIL_INDEX8 ||
           is_internal_format(format->name);
}

/* Table 3.13, with EXT_color_buffer_float and EXT_color_buffer_half_float. */
bool gl_es_can_render(const gl_format *format) {
    format_channel red = gl_format_channel(format, GL_COMPONENT_RED);
    if (!gl_format_is_renderable(format) || (format->flags & GL_FORMAT_LEGACY) ||
        red.number == FORMAT_SNORM) {
        return false;
    }
    return format->base != GL_RGB ||
           !(gl_format_is_integer(format) || gl_format_is_srgb(format) || red.bits == 32);
}

bool gl_es_can_make_mipmaps(const gl_format *format) {
    return gl_format_is_color(format) &&
           ((format->flags & GL_FORMAT_LEGACY) || gl_es_can_render(format));
}

/* The extensions of RGTC, S3TC and BPTC take plain pixels, in the one type that suits. ETC2 does
 * not. */
static bool is_compressible(const gl_format *stored, GLenum format, GLenum type) {
    if (!stored || !stored->compression || stored->compression >= FORMAT_ETC2_RGB) {
        return false;
    }
    GLenum kind = gl_format_type(stored, GL_COMPONENT_RED);
    GLenum suited = kind == GL_FLOAT               ? GL_FLOAT
                    : kind == GL_SIGNED_NORMALIZED ? GL_BYTE
                                                   : GL_UNSIGNED_BYTE;
    return format == stored->base && type == suited;
}

const gl_format *gl_es_choose_format(gl_context *context, GLenum internal_format, GLenum format,
                                     GLenum type) {
    for (size_t row = 0; row < BASE_COUNT(uploads); row++) {
        if (uploads[row].internal_format == internal_format && uploads[row].format == format &&
            uploads[row].type == type) {
            return gl_format_find(uploads[row].stored);
        }
    }
    const gl_format *named = gl_format_find(internal_format);
    if (is_compressible(named, format, type)) {
        return named;
    }
    if (is_internal_format(internal_format) || (named && named->compression)) {
        gl_fail(context, ES_UPLOAD_MISMATCH, internal_format, format, type);
    } else {
        gl_fail(context, BAD_INTERNAL_FORMAT, internal_format);
    }
    return NULL;
}

bool gl_es_check_upload(gl_context *context, const gl_format *stored, GLenum format, GLenum type) {
    for (size_t row = 0; row < BASE_COUNT(uploads); row++) {
        if (uploads[row].stored == stored->name && uploads[row].format == format &&
            uploads[row].type == type) {
            return true;
        }
    }
    return is_compressible(stored, format, type) ||
           gl_fail(context, ES_UPLOAD_MISMATCH, stored->name, format, type);
}

/* A copy may drop components, but not invent them or change their kind (section 3.8.5). */
bool gl_es_check_copy(gl_context *context, const gl_format *from, const gl_format *to) {
    bool suits = gl_format_is_color(to) && !to->compression &&
                 gl_format_is_srgb(from) == gl_format_is_srgb(to) &&
                 gl_format_type(from, GL_COMPONENT_RED) == gl_format_type(to, GL_COMPONENT_RED);
    for (gl_component component = GL_COMPONENT_GREEN; component <= GL_COMPONENT_ALPHA;
         component++) {
        suits = suits && (gl_format_has(from, component) || !gl_format_has(to, component));
    }
    return suits || gl_fail(context, ES_COPY_MISMATCH, from->name, to->name);
}
